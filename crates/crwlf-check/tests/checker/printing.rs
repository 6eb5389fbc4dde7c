//! Terms, sets and statements as text.

use crwlf_check::{Place, Statement};

use crate::builder::certificate;
use crate::tables::accepts;
use crate::{accepted, rejected};

fn printed(program: &str, term: &str, width: usize) -> String {
    let checked = accepted(&certificate(program, &[term]));
    let Statement::Sas(e, _) = checked.conclusion(checked.statements()[0]) else { panic!("not a SAS") };
    checked.print_term(e, width)
}

#[test]
fn lists_are_written_in_brackets() {
    let rows = [
        ("'[]'", "[]"),
        ("'[|]'(a, '[]')", "[a]"),
        ("'[|]'(a, '[|]'(b, '[]'))", "[a,b]"),
        ("'[|]'(a, '[|]'(b, X))", "[a,b|X]"),
        ("'[|]'(a, #bot)", "[a|#bot]"),
        ("'[|]'(a, p(a, b))", "[a|p(a,b)]"),
        ("'[|]'('[|]'(a, '[]'), '[|]'('[]', '[]'))", "[[a],[]]"),
        ("'[|]'(a)", "`[|]`(a)"),
        ("'[|]'(a, b, c)", "`[|]`(a,b,c)"),
        ("'[|]'(a, '[]'(b))", "[a|`[]`(b)]"),
    ];
    for (term, text) in rows {
        assert_eq!(printed("", term, 80), text);
    }
}

#[test]
fn functions_are_never_written_as_lists() {
    assert_eq!(printed("'[|]'(X, Y) -> X.", "'[|]'(a, '[]')", 80), "`[|]`(a,[])");
    assert_eq!(printed("'[]' -> a.", "'[|]'(a, '[]')", 80), "[a|`[]`]");
}

#[test]
fn a_cut_is_marked_counts_characters_and_splits_no_name() {
    let rows = [(10, "p(ñu,s(z))"), (9, "p(ñu,s(z)…"), (4, "p(ñu…"), (3, "p(…"), (0, "…"), (usize::MAX, "p(ñu,s(z))")];
    for (width, text) in rows {
        assert_eq!(printed("", "p(ñu, s(z))", width), text);
    }
}

#[test]
fn each_term_and_set_is_cut_on_its_own() {
    let checked = accepted(&certificate("f(s(s(X))) -> s(s(X)) <= s(s(X)) <> z.", &["s(s(z))"]));
    assert_eq!(checked.print_conclusion(2, 4), "s(s(… <| {s(s(…}");
    assert_eq!(checked.print_rule(&checked.rules()[0], 4), "f(s(… -> s(s(… <= s(s(… <> z.");
}

#[test]
fn a_long_rule_gives_up_its_conditions_once_it_is_past_the_width() {
    let mut long = certificate(&format!("f -> z <= {} == z.", "n".repeat(1000)), &["z"]);
    let conditions = &mut long.program.rules[0].conditions;
    *conditions = vec![conditions[0]; 1100];
    let checked = accepted(&long);
    let printed = |width| checked.print_rule(&checked.rules()[0], width);
    let whole = printed(usize::MAX);
    let last = whole.rfind(", ").unwrap() + 2;
    assert!(printed(last) == whole && printed(last - 1) == format!("{}….", &whole[..last]));
}

#[test]
fn values_come_first_in_a_set() {
    let mixed = "r4(twice, [either(#bot, z)], [r6(twice#1, [#bot], p(#bot, #bot), []), r6(twice#1, [z], p(z, z), [])])";
    let failing = "r4(zero, [s(#fail)], [r6(zero#2, [s(#fail)], false, [])])";
    accepts(
        &[crwlf_check::format::Calculus::Paper],
        &[
            (mixed, "twice(or(#bot,z)) <| {p(z,z),p(#bot,#bot)}"),
            (failing, "zero(s(#fail)) <| {false,#fail}"),
            ("either(s(#fail), a)", "or(s(#fail),a) <| {a,s(#fail)}"),
            ("either(#fail, s(#fail))", "or(#fail,s(#fail)) <| {s(#fail),#fail}"),
            ("either(#bot, s(#fail))", "or(#bot,s(#fail)) <| {s(#fail),#bot}"),
        ],
    );
}

#[test]
fn terms_in_errors_are_cut() {
    let bytes = certificate("", &[&format!("r13({}z{})", "s(".repeat(101), ")".repeat(101))]).encode();
    let message = format!("step 102, rule 13 of Table 2: needs the SAS {{#fail}}, but has {{{}…}}", "s(".repeat(100));
    rejected(&bytes, Place::Step { step: 102, table: 2, rule: 13 }, "SideCondition", &message);
}

#[test]
fn a_shared_subterm_is_printed_whole_or_cut_wherever_it_stands() {
    let name = "ñ".repeat(40);
    let list = format!("'[|]'({name}, '[|]'({name}, '[]'))");
    let whole = format!("w([{name},{name}],[a,{name},{name}],s([{name},{name}]))");
    let term = format!("w({list}, '[|]'(a, {list}), s({list}))");
    let length = whole.chars().count();
    assert_eq!(printed("", &term, length), whole);
    assert_eq!(printed("", &term, length - 3), format!("{}…", whole.strip_suffix("]))").unwrap()));
}
