//! Terms and derivations a million deep, on the small stack of a test thread.

use crwlf_check::format::{Step, Term};

use crate::accepted;
use crate::builder::certificate;
use crate::records::{PRUNED, check, file};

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

/// `big` is the numeral 2^18, which `up` makes by doubling.
const NUMERALS: &str = "up(z) -> z. up(s(X)) -> s(s(up(X))). id(X) -> X. \
                        list(z) -> nil. list(s(X)) -> p(a, list(X)). \
                        down(z) -> z. down(s(X)) -> id(down(X)).";
const DOUBLINGS: usize = 18;

/// An expression for the numeral 2^18, and its hints.
fn big() -> (String, String) {
    let hints = (0..DOUBLINGS).map(|n| "derive ".repeat((1 << n) + 1)).collect();
    (format!("{}s(z){}", "up(".repeat(DOUBLINGS), ")".repeat(DOUBLINGS)), hints)
}

#[test]
#[cfg(feature = "evaluations")]
fn deep_calls_are_derived_and_cut() {
    let ((big, hints), depth) = (big(), 1 << DOUBLINGS);
    let record = format!("evaluation {{list({big})}} {hints} cut {} {}", depth - 1, "derive ".repeat(depth + 1));
    let checked = check(&file(PRUNED, NUMERALS, &[&record])).unwrap();
    let text = checked.print_conclusion(checked.statements()[0], usize::MAX);
    assert!(text.ends_with(&format!(" <~ {{{}#bot{}}}", "p(a,".repeat(depth - 1), ")".repeat(depth - 1))));
}

#[test]
#[cfg(all(feature = "evaluations", feature = "runs"))]
fn deep_runs_are_followed_and_read() {
    let ((big, hints), depth) = (big(), 1 << DOUBLINGS);
    let number = format!("evaluation {{{big}}} {hints}");
    let list =
        format!("run {{list({big})}} 0 unfold inspect 0 lemma $0 {} end", "probe 0 unfold inspect 0 ".repeat(depth));
    let down =
        format!("run {{down({big})}} 0 unfold inspect 0 lemma $0 {} end", "unfold unfold inspect 0 ".repeat(depth));
    let checked = check(&file(PRUNED, NUMERALS, &[&number, &list, &down, "rule3 :p 2 $1 $2"])).unwrap();
    let text = checked.print_conclusion(checked.statements()[0], usize::MAX);
    assert!(text.ends_with(&format!(" <| {{p({}nil{},z)}}", "p(a,".repeat(depth), ")".repeat(depth))));
}

#[test]
#[cfg(all(feature = "evaluations", feature = "runs"))]
fn deep_forks_are_followed_in_linear_time() {
    // Each branch returns through every cell that the one before it left busy.
    let ((big, hints), depth) = (big(), 1 << DOUBLINGS);
    let program = format!("{NUMERALS} any(s(X)) -> or(a, any(X)). or(X, Y) -> X. or(X, Y) -> Y.");
    let number = format!("evaluation {{{big}}} {hints}");
    let run = format!(
        "run {{any({big})}} 0 unfold inspect 0 lemma $0 {} end",
        "unfold fork 2 end unfold inspect 0 ".repeat(depth)
    );
    let checked = check(&file(PRUNED, &program, &[&number, &run])).unwrap();
    assert!(checked.print_conclusion(checked.statements()[0], 200).ends_with(" <| {a}"));
}
