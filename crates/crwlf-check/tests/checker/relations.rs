//! The four relations of Definition 1, beside their definitions on trees.

use crwlf_check::{Fault, Relation};

use crate::builder::certificate;
use crate::notation::Tree;

pub const TERMS: [&str; 20] = [
    "#bot",
    "#fail",
    "X",
    "Y",
    "z",
    "true",
    "s(#bot)",
    "s(#fail)",
    "s(X)",
    "s(z)",
    "s(s(z))",
    "s(s(#bot))",
    "p(z, z)",
    "p(z, true)",
    "p(#bot, z)",
    "p(z, #fail)",
    "p(#fail, true)",
    "p(X, s(z))",
    "p(s(z), X)",
    "p(s(#bot), s(#fail))",
];

pub fn is_constructor(t: &Tree) -> bool {
    !t.is_variable() && !t.name.starts_with('#')
}

fn holds(t: &Tree, name: &str) -> bool {
    t.name == name || t.arguments.iter().any(|argument| holds(argument, name))
}

fn clash(t: &Tree, u: &Tree) -> bool {
    let inside = || t.arguments.iter().zip(&u.arguments).any(|(t, u)| clash(t, u));
    is_constructor(t) && is_constructor(u) && (t.name != u.name || inside())
}

fn agree(t: &Tree, u: &Tree) -> bool {
    let inside = || t.arguments.iter().zip(&u.arguments).all(|(t, u)| agree(t, u));
    t.name == "#fail" || u.name == "#fail" || (t.name == u.name && t.name != "#bot" && inside())
}

#[track_caller]
fn compare(rule: &str, definition: fn(&Tree, &Tree) -> bool) {
    for t in TERMS {
        for u in TERMS {
            let related = match crwlf_check::check(&certificate("", &[&format!("{rule}({t}, {u})")]).encode()) {
                Ok(_) => true,
                Err(error) if matches!(error.fault, Fault::SideCondition(..)) => false,
                Err(error) => panic!("{error}"),
            };
            assert_eq!(related, definition(&Tree::parse(t), &Tree::parse(u)), "{rule} on {t} and {u}");
        }
    }
}

#[test]
fn joining_is_being_the_same_total_term() {
    compare("r9", |t, u| t == u && !holds(t, "#bot") && !holds(t, "#fail"));
}

#[test]
fn diverging_is_a_clash_of_constructors() {
    compare("r10", clash);
}

#[test]
fn failing_to_join_is_a_clash_or_a_failure_inside() {
    compare("r11", |t, u| holds(t, "#fail") || holds(u, "#fail") || clash(t, u));
}

#[test]
fn failing_to_diverge_is_agreement_up_to_failure() {
    compare("r12", agree);
}

#[test]
fn complements_come_in_pairs() {
    for (a, b) in [(Relation::Joinable, Relation::NotJoinable), (Relation::Divergent, Relation::NotDivergent)] {
        assert_eq!((a.complement(), b.complement()), (b, a));
    }
}
