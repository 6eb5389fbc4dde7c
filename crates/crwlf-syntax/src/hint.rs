//! Explains text that is no token, often the notation of another language.

use crate::decode::undecoded_byte;
use crate::limits::MAX_NAME_BYTES;
use crate::name::{continues_name, is_forbidden, quoted};
use crate::report::{Fault, Source, Span};

pub(crate) const EQUATION: &str =
    "a rule is written with `->`: the Curry equation `f x | c = e` becomes `f(X) -> e <= c.`";
const COMMENT: &str = "a comment starts with `%` and runs to the end of the line";

/// The fault in a stray token.
pub(crate) fn stray(source: Source<'_>, span: Span) -> Fault {
    let text = source.slice(span);
    if let Some((offset, c)) = text.char_indices().find(|&(_, c)| is_forbidden(c)) {
        let at = span.start as usize + offset;
        return forbidden(c, Span::new(at, at + c.len_utf8()));
    }
    let name = text.strip_prefix('`').map(|rest| rest.strip_suffix('`'));
    let (message, help) = match name {
        Some(None) => ("this backtick is not closed".into(), "end the name with a backtick on the same line"),
        Some(Some("")) => ("this name is empty".into(), "put at least one character between the backticks"),
        _ if text.len() > MAX_NAME_BYTES => {
            (format!("{} is longer than the limit of {MAX_NAME_BYTES} bytes", quoted(text)), "shorten it")
        }
        _ if text != "'" && text.starts_with(continues_name) => (
            format!("{} is neither a numeral nor a name", quoted(text)),
            "a numeral is a whole number in the digits 0 to 9; a name that starts with a digit goes in backticks",
        ),
        _ => (format!("unexpected {}", quoted(text)), notation(text)),
    };
    Fault::new(span, message, help)
}

fn forbidden(c: char, span: Span) -> Fault {
    match undecoded_byte(c) {
        Some(byte) => Fault::new(
            span,
            format!("the byte 0x{byte:02X} is not UTF-8, and the file does not say which code page it is in"),
            "save the file as UTF-8; Latin-1, Windows-1252 and other code pages are only accepted in comments",
        ),
        None if c == char::REPLACEMENT_CHARACTER => Fault::new(
            span,
            "a character was lost here, in a conversion between encodings",
            "type it again, and save the file as UTF-8",
        ),
        None => Fault::new(
            span,
            format!("the invisible or control character U+{:04X} is not allowed here", u32::from(c)),
            "delete it",
        ),
    }
}

fn notation(text: &str) -> &'static str {
    match text {
        ":-" => "the Prolog clause `p(X) :- q(X), r(X).` is written `p(X) -> true <= q(X), r(X).`",
        "=" => "the Curry equation `f (S x) = e` is written `f(s(X)) -> e.`, and a test for equality `X == Y`",
        "=>" | "-->" | ":=" | "⇒" | "⟶" | "−" | "–" | "—" => "the arrow of a rule is `->` or `→`",
        "<-" | "=<" | "←" | "≤" | "⟸" => "conditions start with `<=` or `⇐`",
        "=:=" => "joinability is written `==`",
        "!=" | "\\=" | "\\==" | "=/=" | "=\\=" | "≠" => "divergence is written `<>`",
        "\\+" | "~" | "¬" => "negation as failure is written `fails(e)`",
        "!" => "there is no cut: every rule that applies is used, and a `default` rule applies when no other does",
        "::" => "there are no type declarations: delete this one",
        ":" => "a list with head `X` and tail `Xs` is written `[X|Xs]`",
        ";" => "arguments and conditions are separated by `,`, and alternatives are separate rules",
        "&" | "&&" | "∧" => "conditions are separated by `,`",
        "?" => "a goal starts with `?-`, and a choice is a function with several rules",
        "'" | "\"" | "‘" | "“" | "”" => "there are no strings; an unusual name goes in backticks",
        "’" | "′" | "´" => "a prime is written with the ASCII apostrophe `'`",
        "+" | "-" | "*" | "/" | "++" | "<" | ">" | ">=" => {
            "there is no built-in arithmetic: define a function over `z` and `s`, and call it as in `add(X, Y)`"
        }
        _ if text.starts_with('#') => "the only words with `#` are `#bot` and `#fail`; a comment starts with `%`",
        _ if ["--", "//", "/*"].iter().any(|start| text.starts_with(start)) => COMMENT,
        _ => "delete it, or put the name that holds it in backticks",
    }
}
