//! Errors and warnings about `.crwl` programs.

mod common;

use common::{BASICS, assert_error, program};
use crwlf_syntax::parse;

#[test]
fn errors_give_the_place_and_the_remedy() {
    for (source, place, words) in [
        ("same(X, X) -> true", "1:9", "X == X'"),
        ("f(X) -> Y <= Y == X", "1:9", "where Y free"),
        ("f(Xs) -> XS", "1:10", "did you mean `Xs`"),
        ("f(X) -> True", "1:9", "did you mean `true`"),
        ("g -> a. f(g) -> a", "1:11", "in a pattern"),
        ("f(c(g)) -> a.\ng -> a", "1:5", "in a pattern"),
        ("f(f(X)) -> a", "1:3", "in a pattern"),
        ("f(fails(X)) -> a", "1:3", "in a pattern"),
        ("f -> c(a).\r\ng -> c.", "2:6", "1 argument on line 1"),
        ("f -> a.\rg -> fails(a, a).", "2:6", "`fails(_)`"),
        ("f -> true(a)", "1:6", "no arguments"),
        ("fails(X) -> a", "1:1", "built in"),
        ("`false` -> a", "1:1", "built-in constructor"),
        ("[X|Y] -> a", "1:1", "builds lists"),
        ("f -> `[]`(a)", "1:6", "list constructor"),
        ("X -> a", "1:1", "variable"),
        ("1 -> a", "1:1", "numeral"),
        ("F(X) -> X", "1:1", "cannot take arguments"),
        ("f -> ⊥", "1:6", "only be used in goals"),
        ("f -> a <= a </> b", "1:13", "only be used in goals"),
        ("f -> 10000001", "1:6", "10,000,000"),
        ("f -> 99999999999999999999", "1:6", "10,000,000"),
        ("f -> 1.5", "1:6", "whole number"),
        ("f -> 2x", "1:6", "backticks"),
        ("f -> 1. s(X) -> X", "1:6", "`s` is a function"),
        ("z -> a. f -> 0", "1:14", "`z` is a function"),
        ("f -> p(s, 1)", "1:11", "`s` has no arguments"),
        ("f -> p(1, z(a))", "1:11", "in the numeral on line 1"),
        ("default f -> a\ndefault f -> b", "2:1", "on line 1"),
        ("f -> a <= p,\ndefault f -> b", "1:13", "delete the comma"),
        ("calculus paper. calculus pruned.", "1:26", "other calculus"),
        ("calculus auto.", "1:10", "`paper`, `pruned` or `wellfounded`"),
        ("f -> c(a\ng -> b", "1:9", "not closed"),
        ("f -> [a|b, c]", "1:10", "rest of the list"),
        ("f() -> a", "1:3", "without parentheses"),
        ("f(X) -> s X.", "1:11", "in parentheses"),
        ("f(X) -> a if X == a.", "1:11", "`<=`"),
        ("f -> `a", "1:6", "not closed"),
        ("f -> ``", "1:6", "empty"),
        ("f -> `a\u{202e}b`", "1:8", "U+202E"),
        ("é -> a\u{200b}b", "1:7", "U+200B"),
        ("f -> \u{3164}", "1:6", "U+3164"),
        ("f(X’) -> a", "1:4", "apostrophe"),
        ("p(X) :- q(X).", "1:6", "Prolog"),
        ("p('A') :- q.", "1:8", "Prolog"),
        ("edge(a, b).", "1:11", "Prolog"),
        ("f(X) = X", "1:6", "Curry"),
        ("add Z y = y", "1:5", "Curry"),
        ("add (S x) y = y", "1:13", "Curry"),
        ("// note", "1:1", "`%`"),
        ("REC-SPEC A", "1:1", "`.rec`"),
    ] {
        assert_error(source, parse("test.crwl", source).err(), place, words);
    }
}

#[test]
fn limits_are_exact() {
    let name = |bytes| "a".repeat(bytes);
    let wide = |arity| format!("f -> c({})", vec!["a"; arity].join(","));
    let default = |bytes| format!("default {0} -> a. {0} -> b.", name(bytes));
    for (within, past, place, words) in [
        (format!("f -> {}", name(1024)), format!("f -> {}", name(1025)), "1:6", "1024 bytes"),
        (format!("f -> `{}`", name(1024)), format!("f -> `{}`", name(1025)), "1:6", "1024 bytes"),
        (wide(65_535), wide(65_536), "1:6", "65,535"),
        (default(1023), default(1024), "1:1", "shorten"),
    ] {
        program(&within);
        assert_error(words, parse("test.crwl", &past).err(), place, words);
    }
}

#[test]
fn several_errors_come_in_source_order() {
    let source = "f(g) -> a\nh(X -> a\nk(X, X) -> Y\ng -> a.\n?- g(a).";
    let refused = parse("test.crwl", source).unwrap_err();
    let places: Vec<_> = refused.errors().iter().map(|error| (error.line, error.column)).collect();
    assert_eq!(places, [(1, 3), (2, 5), (3, 6), (3, 12), (5, 4)]);

    let many = parse("test.crwl", &"f -> X.\n".repeat(1000)).unwrap_err();
    assert_eq!(many.errors().len(), 20);
    assert!(many.to_string().ends_with("more errors than these 20"));
}

#[test]
fn rendering() {
    let refused = parse("dir/x.crwl", "% é\n\tf(é) -> g(é, X). % \u{1b}[2J").unwrap_err();
    let plain = refused.render(false);
    let lines: Vec<_> = plain.lines().collect();
    assert_eq!(
        lines[..5],
        [
            "error: the extra variable `X` does not occur in the head",
            " --> dir/x.crwl:2:15",
            "  |",
            "2 |  f(é) -> g(é, X). % \u{fffd}[2J",
            "  |               ^",
        ]
    );
    assert!(!plain.contains('\u{1b}'));
    let coloured = refused.render(true);
    assert!(coloured.contains('\u{1b}') && coloured.contains("dir/x.crwl:2:15") && coloured.contains("help"));
}

#[test]
fn a_long_line_is_shown_in_part() {
    let filler = "a, ".repeat(500_000);
    let shown = parse("x", &format!("f -> [{filler}X, {filler}a]")).unwrap_err().to_string();
    assert!(shown.len() < 600 && shown.contains("x:1:1500007") && shown.contains("a, X, a"), "{shown}");
}

#[test]
fn slips_get_the_nearest_name() {
    let known = format!("{BASICS} winMove(X) -> X. permutation(nil) -> nil.");
    for (text, meant) in [
        ("doubel(coin)", "double"),
        ("winmove(z)", "winMove"),
        ("win_move(z)", "winMove"),
        ("membr(z, [])", "member"),
        ("nember(z, [])", "member"),
        ("ad(z, z)", "add"),
        ("s(cion)", "coin"),
        ("fail(coin)", "fails"),
        ("premutaton(nil)", "permutation"),
        ("s(ture)", "true"),
        ("s(nill)", "nil"),
    ] {
        let in_goal = program(&known).parse_goal(text).unwrap().1;
        let in_body = parse("test.crwl", &format!("{known} main -> {text}.")).unwrap().warnings;
        let in_query = parse("test.crwl", &format!("?- {text}. {known}")).unwrap().warnings;
        for warnings in [in_goal, in_body, in_query] {
            let helps: Vec<_> = warnings.iter().map(|warning| warning.help.as_str()).collect();
            assert_eq!(helps, [format!("did you mean `{meant}`?")], "{text}");
        }
    }
    let warnings = program(BASICS).parse_goal("fibonacci(10)").unwrap().1;
    assert!(warnings[0].to_string().starts_with("warning: `fibonacci` does not occur"));
}

#[test]
fn names_that_are_alike_on_purpose_get_no_warning() {
    let numbered: String =
        (0..20_000).map(|n| format!("next(node{n}) -> leaf{n}. next(n{n}) -> n{}.\n", n + 1)).collect();
    for source in [
        BASICS,
        &numbered,
        "f(X) -> t. g(a) -> b. h -> k(c).",
        "state(none) -> done. state(lift) -> none. go(lift) -> left.",
        "aux(X) -> aux2(X). step(X) -> step'(X).",
        "coin -> join. pairs(X) -> pair(X, X).",
        "eval(add(X, Y)) -> and(X, Y). odd(X) -> eval(X).",
        "coin -> z. ?- pair(coin, coin). ?- [1]. ?- p(a) == p(b).",
    ] {
        assert_eq!(parse("test.crwl", source).unwrap().warnings, []);
    }
}
