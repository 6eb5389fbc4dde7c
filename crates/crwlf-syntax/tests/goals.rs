//! Goals, in a program and on their own.

mod common;

use common::{BASICS, assert_error, program};
use crwlf_syntax::Kind;

#[test]
fn every_form() {
    let mut program = program(BASICS);
    for (text, printed) in [
        ("?- double( coin ).", "double(coin)"),
        ("coin<|{z,s(⊥),0}", "coin <| {z, s(#bot)}"),
        ("[a|X]<|{[a|X]}", "[a|X] <| {[a|X]}"),
        ("coin ◁ {#fail}", "coin <| {#fail}"),
        ("coin ⊲ {X}", "coin <| {X}"),
        ("coin >< X", "coin == X"),
        ("coin /= #fail", "coin <> #fail"),
        ("coin>/<2", "coin >/< 2"),
        ("coin</>2", "coin </> 2"),
        ("add(#bot, X) → s(⊥)", "add(#bot, X) -> s(#bot)"),
        ("t(_, _1, _, `_2`)", "t(_2, _1, _3, `_2`)"),
        ("add(_, _)", "add(_1, _2)"),
    ] {
        let goal = program.parse_goal(text).unwrap().0;
        assert_eq!(program.goal_text(&goal, usize::MAX), printed);
        assert_eq!(program.parse_goal(printed).unwrap().0, goal);
    }
}

#[test]
fn variables_have_their_own_names() {
    let mut program = program("f -> `X`");
    program.parse_goal("X == `X`").unwrap();
    let named = program.symbols().iter().filter(|symbol| symbol.name == "X");
    assert_eq!(named.map(|symbol| symbol.kind).collect::<Vec<_>>(), [Kind::Constructor, Kind::Variable]);
}

#[test]
fn a_goal_in_a_program_keeps_its_text_and_sees_later_rules() {
    let program = program("?- f( 1,\t% why\r\n\u{a0} `a  b`) ⋈ X.\nf(X, Y) -> fails(X)");
    let [query] = program.goals() else { panic!("one goal") };
    assert_eq!(query.text, "f( 1, `a  b`) ⋈ X");
    assert!(program.reaches_fails(&query.goal));
}

#[test]
fn reach_of_fails() {
    let mut program = program(&format!("{BASICS} a -> b. b -> a. b -> z <= c(outside(z, [])) == z. loop -> loop."));
    for (text, expected) in [
        ("double(coin)", false),
        ("loop", false),
        ("member(z, [100000]) <| {#fail}", false),
        ("s(fails(z))", true),
        ("outside(z, [])", true),
        ("z <> sign(z)", true),
        ("a", true),
    ] {
        let goal = program.parse_goal(text).unwrap().0;
        assert_eq!(program.reaches_fails(&goal), expected, "{text}");
    }
}

#[test]
fn a_refused_goal_leaves_no_trace() {
    let mut program = program(BASICS);
    let before = (program.symbols().to_vec(), program.terms().len());
    for (text, place, words) in [
        ("", "1:1", "expected a term"),
        ("coin coin", "1:6", "end of the goal"),
        ("coin, coin", "1:5", "several goals"),
        ("coin = z", "1:6", "`X == Y`"),
        ("p(add(z))", "1:3", "`add(_, _)`"),
        ("p(X, q, q(7))", "1:9", "one arity"),
        ("#bot(a)", "1:1", "no arguments"),
        ("#bottom", "1:1", "`#bot` and `#fail`"),
        ("coin <| z", "1:9", "braces"),
        ("coin <| { }", "1:9", "empty"),
        ("p(X) <| {s(coin)}", "1:12", "constructor terms"),
        ("z <| {fails(z)}", "1:7", "constructor terms"),
        ("z -> coin", "1:6", "constructor term"),
        ("s(#fail) -> z", "1:3", "CRWL"),
        ("z -> #fail", "1:6", "CRWL"),
        ("fails(z) -> true", "1:1", "CRWL"),
        ("p(outside(z, [])) -> true", "1:3", "`outside` leads to `fails`"),
        ("sign(z) -> zero", "1:1", "`default`"),
    ] {
        assert_error(text, program.parse_goal(text).err(), place, words);
        assert_eq!((program.symbols().to_vec(), program.terms().len()), before, "{text}");
    }
    assert_eq!(program.lookup("p"), None);
}
