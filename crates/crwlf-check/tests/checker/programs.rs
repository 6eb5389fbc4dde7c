//! The conditions on a program: that it is well formed, and in its one encoding.

use crwlf_check::Place;
use crwlf_check::format::{Certificate, Condition, Kind, Term};

use crate::builder::{certificate, symbol};
use crate::{accepted, rejected};

#[test]
fn well_formed_programs_print_back() {
    let rules = [
        "f(X1,p(X2,s(X3)),z,z) -> g(p(X3,X1)) <= fails(g(X2)) == true, X1 <> false.",
        "g(true) -> g(true).",
        "g(true) -> g(true).",
        "f(X1,X2,X3,X4) -> X4.",
    ];
    let checked = accepted(&certificate(&rules.concat(), &["true"]));
    assert_eq!(checked.rules().iter().map(|rule| checked.print_rule(rule, 80)).collect::<Vec<_>>(), rules);
}

#[test]
fn ill_formed_rules() {
    let rows = [
        ("f(X, X) -> z.", "NotLinear", "the variables of f(X1,X1) are not distinct and in order"),
        ("f(s(X), s(X)) -> z.", "NotLinear", "the variables of f(s(X1),s(X1)) are not distinct and in order"),
        ("f(X, p(Y, X)) -> z.", "NotLinear", "the variables of f(X1,p(X2,X1)) are not distinct and in order"),
        ("f -> X.", "ExtraVariable", "X1 has a variable that the head has not"),
        ("f(X) -> p(Y, X).", "ExtraVariable", "p(X2,X1) has a variable that the head has not"),
        ("f(X) -> z <= s(Y) == X.", "ExtraVariable", "s(X2) has a variable that the head has not"),
        ("f(X) -> z <= X == X, X <> Y.", "ExtraVariable", "X2 has a variable that the head has not"),
        ("f(g) -> z.", "Expected", "expected a pattern without calls, found g"),
        ("f(z, s(g)) -> z.", "Expected", "expected a pattern without calls, found s(g)"),
        ("f(fails(X)) -> z.", "Expected", "expected a pattern without calls, found fails(X1)"),
        ("X -> z.", "Expected", "expected a declared function in the head, found X1"),
        ("fails(X) -> z.", "Expected", "expected a declared function in the head, found fails(X1)"),
        ("true -> z.", "Expected", "expected a declared function in the head, found true"),
        ("false -> z.", "Expected", "expected a declared function in the head, found false"),
    ];
    for (rule, fault, message) in rows {
        let bytes = certificate(&format!("g -> z. {rule}"), &["true"]).encode();
        rejected(&bytes, Place::ProgramRule(1), fault, &format!("program rule 1: {message}"));
    }
}

#[test]
fn no_rule_holds_bottom_or_failure() {
    for (program, found) in [("f -> #bot.", "#bot"), ("f -> #fail.", "#fail"), ("f -> f <= s(#fail) == f.", "#fail")] {
        let message = format!("program term 1: expected a term without #bot, #fail or a free variable, found {found}");
        rejected(&certificate(program, &["true"]).encode(), Place::Term(1), "Expected", &message);
    }
}

/// Edits a program with the symbols 5 `k`, 6 `z`, 7 `s` and the terms 0 `X`, 1 `k(X)`, 2 `z`, 3 `s(z)`.
fn edited(edit: Edit) -> Vec<u8> {
    let mut certificate = certificate("k(X) -> z <= X == s(z).", &["true"]);
    edit(&mut certificate);
    certificate.encode()
}

type Edit = fn(&mut Certificate);
type Row = (Edit, Place, &'static str, &'static str);

#[test]
fn ill_formed_tables() {
    let rows: [Row; 14] = [
        (
            |c| c.program.terms[3] = Term::Apply(7, vec![]),
            Place::Term(3),
            "Count",
            "program term 3: needs 1 arguments, but has 0",
        ),
        (
            |c| c.program.terms[2] = Term::Apply(6, vec![1]),
            Place::Term(2),
            "Count",
            "program term 2: needs 0 arguments, but has 1",
        ),
        (
            |c| c.program.terms[3] = Term::Apply(8, vec![1]),
            Place::Term(3),
            "Unknown",
            "program term 3: there is no symbol 8",
        ),
        (
            |c| c.program.terms[3] = Term::Apply(7, vec![0]),
            Place::Term(3),
            "Reference",
            "program term 3: the distance 0 does not lead to an earlier entry",
        ),
        (
            |c| c.program.terms[3] = Term::Apply(7, vec![4]),
            Place::Term(3),
            "Reference",
            "program term 3: the distance 4 does not lead to an earlier entry",
        ),
        (
            |c| c.program.symbols[1].kind = Kind::Variable,
            Place::Term(2),
            "Expected",
            "program term 2: expected a term without #bot, #fail or a free variable, found _`z`",
        ),
        (|c| c.program.rules[0].head = 4, Place::ProgramRule(0), "Unknown", "program rule 0: there is no term 4"),
        (|c| c.program.rules[0].body = 4, Place::ProgramRule(0), "Unknown", "program rule 0: there is no term 4"),
        (
            |c| c.program.rules[0].conditions[0] = Condition::Divergent(0, 9),
            Place::ProgramRule(0),
            "Unknown",
            "program rule 0: there is no term 9",
        ),
        (
            |c| c.program.symbols[0].kind = Kind::Constructor,
            Place::ProgramRule(0),
            "Expected",
            "program rule 0: expected a declared function in the head, found k(X1)",
        ),
        (
            |c| c.program.terms[0] = Term::Variable(1),
            Place::ProgramRule(0),
            "NotLinear",
            "program rule 0: the variables of k(X2) are not distinct and in order",
        ),
        (
            |c| c.program.terms[0] = Term::Variable(u32::MAX),
            Place::ProgramRule(0),
            "NotLinear",
            "program rule 0: the variables of k(X4294967296) are not distinct and in order",
        ),
        (
            |c| c.program.symbols[1].kind = Kind::Function,
            Place::Symbol(6),
            "NoRules",
            "symbol 6: the function z has no rule",
        ),
        (
            |c| c.symbols.push(symbol("none", Kind::Function, 0)),
            Place::Symbol(8),
            "NoRules",
            "symbol 8: the function none has no rule",
        ),
    ];
    rows.into_iter().for_each(|(edit, place, fault, message)| rejected(&edited(edit), place, fault, message));
}

#[test]
fn a_program_has_one_encoding() {
    let rows: [Row; 7] = [
        (
            |c| c.program.terms.push(Term::Apply(7, vec![2])),
            Place::Term(4),
            "Duplicate",
            "program term 4: s(z) is given twice",
        ),
        (
            |c| c.program.terms.push(Term::Apply(5, vec![4])),
            Place::Term(4),
            "Duplicate",
            "program term 4: k(X1) is given twice",
        ),
        (|c| c.program.terms.push(Term::Variable(0)), Place::Term(4), "Duplicate", "program term 4: X1 is given twice"),
        (
            |c| c.program.terms.push(Term::Apply(7, vec![1])),
            Place::Term(4),
            "Unused",
            "program term 4: nothing uses it",
        ),
        (
            |c| c.program.symbols.push(symbol("a", Kind::Constructor, 0)),
            Place::Symbol(8),
            "Unused",
            "symbol 8: nothing uses it",
        ),
        (
            |c| {
                c.program.symbols.swap(1, 2);
                c.program.terms[2] = Term::Apply(7, vec![]);
                c.program.terms[3] = Term::Apply(6, vec![1]);
            },
            Place::Term(2),
            "Order",
            "program term 2: entries are out of their canonical order",
        ),
        (
            |c| {
                c.program.terms[3] = Term::Apply(7, vec![3]);
                c.program.rules[0].body = 3;
                c.program.rules[0].conditions[0] = Condition::Joinable(0, 2);
            },
            Place::ProgramRule(0),
            "Order",
            "program rule 0: entries are out of their canonical order",
        ),
    ];
    rows.into_iter().for_each(|(edit, place, fault, message)| rejected(&edited(edit), place, fault, message));
}

#[test]
fn arguments_sides_and_rules_are_visited_from_left_to_right() {
    let edits: [(&str, Edit); 3] = [
        ("f -> p(a, b).", |c| c.program.terms[3] = Term::Apply(8, vec![1, 2])),
        ("f -> f <= a == b.", |c| c.program.rules[0].conditions[0] = Condition::Joinable(2, 1)),
        ("f -> f. g -> g.", |c| c.program.rules.swap(0, 1)),
    ];
    for (program, edit) in edits {
        let mut certificate = certificate(program, &["true"]);
        accepted(&certificate);
        edit(&mut certificate);
        let message = "program rule 0: entries are out of their canonical order";
        rejected(&certificate.encode(), Place::ProgramRule(0), "Order", message);
    }
}

#[test]
fn the_program_hash_covers_the_program_alone() {
    let hash = |program, goal| accepted(&certificate(program, &[goal])).program_sha256().to_owned();
    assert_eq!(hash("f(X) -> X.", "true"), hash("f(Y) -> Y.", "s(f(X))"));
    assert_ne!(hash("f(X) -> X.", "true"), hash("g(X) -> X.", "true"));
}
