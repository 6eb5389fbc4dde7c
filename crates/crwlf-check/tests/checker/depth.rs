//! Terms and derivations a million deep, on the small stack of a test thread.

use crwlf_check::format::{Step, Term};

use crate::accepted;
use crate::builder::certificate;

const DEPTH: u32 = 1_000_000;

#[test]
fn deep_terms_are_derived_compared_and_printed() {
    let mut certificate = certificate("", &["z", "#fail", "s(z)", "s(#fail)"]);
    let successor = Step::Rule3 { constructor: 6, premises: vec![2] };
    certificate.steps.extend(std::iter::repeat_n(successor, 2 * DEPTH as usize - 2));
    certificate.steps.push(Step::Rule12 { left: 2, right: 1 });
    certificate.statements = vec![2 * DEPTH + 2];
    let text = accepted(&certificate).print_conclusion(2 * DEPTH + 2, usize::MAX);
    let (open, close) = ("s(".repeat(DEPTH as usize), ")".repeat(DEPTH as usize));
    assert!(text == format!("{open}z{close} </> {open}#fail{close}"));
}

#[test]
fn deep_patterns_and_bodies_are_matched() {
    // f(s(…s(X)…)) -> s(…s(X)…), called on the numeral of that depth.
    let mut certificate = certificate("f(s(X)) -> s(X).", &["z"]);
    certificate.program.terms.splice(1..2, vec![Term::Apply(5, vec![1]); DEPTH as usize]);
    (certificate.program.rules[0].head, certificate.program.rules[0].body) = (DEPTH + 1, DEPTH);
    certificate.steps.extend(std::iter::repeat_n(Step::Rule3 { constructor: 5, premises: vec![1] }, DEPTH as usize));
    certificate.steps.extend([
        Step::Rule6 { rule: 0, tuple: vec![1], body: 1, conditions: vec![] },
        Step::Rule4 { function: 6, premises: vec![2], contributions: vec![1] },
    ]);
    certificate.statements = vec![DEPTH + 2];
    assert_eq!(accepted(&certificate).print_conclusion(DEPTH + 2, 6), "f(s(s(… <| {s(s(s(…}");
}
