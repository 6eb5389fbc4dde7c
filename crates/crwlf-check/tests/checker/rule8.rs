//! Rule 8, which the checker establishes for every pair that a rule 4 leaves out.

use crwlf_check::Fault;

use crate::builder::Builder;
use crate::notation::Tree;
use crate::relations::{TERMS, is_constructor};
use crate::tables::{BOTH, accepts, rejects};

#[test]
fn only_constructors_and_failure_clash() {
    accepts(
        BOTH,
        &[
            ("r4(pred, [z], [])", "pred(z) <| {#fail}"),
            ("r4(zero, [#fail], [])", "zero(#fail) <| {#fail}"),
            ("r4(zero, [a], [])", "zero(a) <| {#fail}"),
            ("r4(both, [#bot, s(#bot)], [])", "both(#bot,s(#bot)) <| {#fail}"),
            ("r4(both, [#fail, X], [])", "both(#fail,X) <| {#fail}"),
        ],
    );
    let missing =
        |rule, call| format!("program rule {rule} does not clash with {call}, yet its contribution is missing");
    rejects(
        BOTH,
        &[
            ("r4(pred, [#bot], [])", "MissingContribution", &missing(4, "pred(#bot)")),
            ("r4(pred, [coin], [])", "MissingContribution", &missing(4, "pred(#bot)")),
            ("r4(pred, [X], [])", "MissingContribution", &missing(4, "pred(X)")),
            ("r4(pred, [s(#fail)], [])", "MissingContribution", &missing(4, "pred(s(#fail))")),
            ("r4(twice, [#fail], [])", "MissingContribution", &missing(8, "twice(#fail)")),
            ("r4(both, [X, #bot], [])", "MissingContribution", &missing(7, "both(X,#bot)")),
            ("r4(swap, [#bot], [])", "MissingContribution", &missing(9, "swap(#bot)")),
        ],
    );
}

fn clash(t: &Tree, pattern: &Tree) -> bool {
    let inside = || t.arguments.iter().zip(&pattern.arguments).any(|(t, pattern)| clash(t, pattern));
    (is_constructor(t) || t.name == "#fail") && !pattern.is_variable() && (t.name != pattern.name || inside())
}

#[test]
fn exactly_the_rules_that_clash_may_be_left_out() {
    let heads = [
        "f(A, z)",
        "f(z, A)",
        "f(s(A), z)",
        "f(s(z), s(A))",
        "f(s(s(A)), true)",
        "f(p(A, B), z)",
        "f(p(z, A), s(B))",
        "f(p(s(A), z), B)",
        "f(A, z)",
    ];
    let start = Builder::new(&heads.map(|head| format!("{head} -> z.")).concat());
    for t in TERMS {
        for u in ["#bot", "#fail", "z", "s(X)"] {
            let check = |rules: &[usize]| {
                let listed: Vec<String> = rules.iter().map(|rule| format!("r5(@{rule}, [{t}, {u}])")).collect();
                let mut builder = start.clone();
                let step = builder.derive(&format!("r4(f, [{t}, {u}], [{}])", listed.join(", ")));
                builder.certificate.statements.push(step);
                crwlf_check::check(&builder.certificate.encode()).map(|_| ()).map_err(|error| error.fault)
            };
            let call = format!("f({t},{u})").replace(' ', "");
            let needed: Vec<usize> =
                (0..heads.len()).filter(|&rule| !clash(&Tree::parse(&call), &Tree::parse(heads[rule]))).collect();
            assert_eq!(check(&needed), Ok(()), "{call}");
            for index in 0..needed.len() {
                let mut fewer = needed.clone();
                let rule = fewer.remove(index) as u32;
                assert_eq!(check(&fewer), Err(Fault::MissingContribution { call: call.clone(), rule }));
            }
        }
    }
}
