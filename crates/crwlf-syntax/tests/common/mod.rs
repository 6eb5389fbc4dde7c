//! What several test files need.
#![allow(dead_code, reason = "each test file uses a part")]

use crwlf_syntax::{Diagnostics, Program, parse};

pub const BASICS: &str = "
coin -> z.
coin -> s(z).
add(z, Y) -> Y.
add(s(X), Y) -> s(add(X, Y)).
double(X) -> add(X, X).
member(X, [Y|Ys]) -> true <= X == Y.
member(X, [Y|Ys]) -> member(X, Ys).
outside(X, Ys) -> fails(member(X, Ys)).
sign(z) -> zero.
default sign(X) -> positive.
";

pub fn program(text: &str) -> Program {
    parse("test.crwl", text).unwrap().program
}

/// Asserts that there is one error, at `line:column`, whose message or help holds the words.
#[track_caller]
pub fn assert_error(input: &str, refused: Option<Diagnostics>, place: &str, words: &str) {
    let refused = refused.unwrap_or_else(|| panic!("{input:?} was accepted"));
    let [error] = refused.errors() else {
        panic!("{input:?} has several errors:\n{refused}");
    };
    assert_eq!(format!("{}:{}", error.line, error.column), place, "{input:?}\n{error}");
    assert!(error.message.contains(words) || error.help.contains(words), "{input:?} lacks {words:?}:\n{error}");
}
