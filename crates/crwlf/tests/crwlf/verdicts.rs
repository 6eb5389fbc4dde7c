//! The table of verdicts: what each kind of statement says of each kind of goal.

use crwlf::syntax::Goal;
use crwlf::{Certificate, Options, Question};

use crate::support::{BASICS, findings, holds, source, stating, word};

#[test]
fn a_complete_sas() {
    holds(
        &stating(BASICS, &["coin <| {z, s(z)}"]),
        &[
            ("coin", "proved"),
            ("coin <| {1, 0}", "proved"),
            ("coin <| {z}", "refuted"),
            ("coin <| {z, 1, 2}", "refuted"),
            ("coin <| {z, 2}", "refuted"),
            ("coin <| {#fail}", "refuted"),
            ("coin <| {z, s(#bot)}", "open"),
            ("coin <| {z, 1, #bot}", "open"),
            ("coin <| {#bot}", "open"),
            ("coin -> 2", "refuted"),
            ("coin -> s(s(#bot))", "refuted"),
            ("coin -> 1", "open"),
            ("coin -> #bot", "open"),
            ("coin == z", "unrelated"),
            ("h", "unrelated"),
            ("h <| {z, 1}", "unrelated"),
            ("h -> z", "unrelated"),
        ],
    );
}

#[test]
fn a_partial_sas() {
    holds(
        &stating(BASICS, &["h <| {s(#bot)}"]),
        &[
            ("h", "open"),
            ("h <| {s(#bot)}", "proved"),
            ("h <| {1, s(s(#bot))}", "open"),
            ("h <| {s(#bot), z}", "refuted"),
            ("h <| {#fail}", "refuted"),
            ("h -> 1", "open"),
            ("h -> z", "refuted"),
        ],
    );
}

#[test]
fn every_argument_counts_in_a_comparison() {
    holds(
        &stating(BASICS, &["p(z, k(z), h) <| {p(z, #fail, s(#bot))}"]),
        &[
            ("p(z, k(z), h) <| {p(z, #fail, 1)}", "open"),
            ("p(z, k(z), h) <| {p(1, #fail, 1)}", "refuted"),
            ("p(z, k(z), h) <| {p(z, z, 1)}", "refuted"),
            ("p(z, k(z), h) <| {p(z, #fail, z)}", "refuted"),
            ("p(1, k(z), h)", "unrelated"),
            ("p(z, k(z), coin)", "unrelated"),
        ],
    );
}

#[test]
fn constraints() {
    let bytes = stating(BASICS, &["coin == z", "coin <> 1", "coin >/< 2", "z </> id(z)"]);
    holds(
        &bytes,
        &[
            ("coin == z", "proved"),
            ("coin >/< z", "refuted"),
            ("coin <> 1", "proved"),
            ("coin </> 1", "refuted"),
            ("coin >/< 2", "proved"),
            ("coin == 2", "refuted"),
            ("z </> id(z)", "proved"),
            ("z <> id(z)", "refuted"),
            ("coin <> z", "unrelated"),
            ("coin == 1", "unrelated"),
            ("z == coin", "unrelated"),
            ("coin", "unrelated"),
        ],
    );
}

#[test]
fn a_reduction_proves_only_itself() {
    holds(
        &stating(BASICS, &["coin -> s(#bot)"]),
        &[
            ("coin -> s(#bot)", "proved"),
            ("coin -> 1", "unrelated"),
            ("coin -> #bot", "unrelated"),
            ("coin", "unrelated"),
            ("h -> s(#bot)", "unrelated"),
        ],
    );
}

#[test]
fn a_failure_to_join_refutes_a_reduction_to_a_total_term() {
    let bytes = stating(BASICS, &["coin >/< 2", "h >/< p(#bot)", "coin <> z", "id(z) </> z", "id(1) == 1"]);
    holds(
        &bytes,
        &[
            ("coin -> 2", "refuted"),
            ("coin -> 3", "unrelated"),
            ("h -> p(#bot)", "unrelated"),
            ("coin -> z", "unrelated"),
            ("id(z) -> z", "unrelated"),
            ("id(1) -> 1", "unrelated"),
        ],
    );
}

/// The parser refuses such a goal, so it is put together here.
#[test]
fn nothing_refutes_a_reduction_where_fails_is_in_reach() {
    for expression in ["fails(coin)", "no", "far", "guarded"] {
        for (statement, expected) in [(expression.into(), "open"), (format!("{expression} >/< 2"), "unrelated")] {
            let mut source = source(BASICS, &[&format!("{expression} == 2")]);
            let Goal::Constraint(sides) = source.goals[0].goal else { unreachable!() };
            source.goals = vec![Question::new("", Goal::Reduce(sides.left, sides.right))];
            let verified = crwlf::verify(&stating(BASICS, &[&statement]), &source, &Options::default()).unwrap();
            assert_eq!(word(&verified.findings.judgements[0]), expected, "{statement}");
        }
    }
}

#[test]
fn free_variables_may_be_named_differently_but_not_merged_or_split() {
    let bytes =
        stating(BASICS, &["p(X, id(Y), X)", "q(X, X)", "id(X) == X", "r(X, Y) -> r(X, #bot)", "w(X, z) >/< w(Y, 1)"]);
    holds(
        &bytes,
        &[
            ("p(A, id(B), A)", "proved"),
            ("p(Y, id(X), Y) <| {p(Y, X, Y)}", "proved"),
            ("p(Y, id(X), Y) <| {p(X, Y, X)}", "refuted"),
            ("p(Y, id(X), Y) <| {p(Y, Z, Y)}", "refuted"),
            ("p(Y, id(X), Y) <| {p(Y, #bot, Y)}", "open"),
            ("p(Y, id(X), Y) -> p(Y, X, Y)", "open"),
            ("p(A, id(A), A)", "unrelated"),
            ("p(A, id(B), C)", "unrelated"),
            ("p(A, id(B), C) <| {p(A, B, C)}", "unrelated"),
            ("p(A, id(B), C) -> z", "unrelated"),
            ("p(`X`, id(Y), `X`)", "unrelated"),
            ("q(Y, Y)", "proved"),
            ("q(X, Y)", "unrelated"),
            ("id(B) == B", "proved"),
            ("id(A) == B", "unrelated"),
            ("r(B, A) -> r(B, #bot)", "proved"),
            ("r(B, A) -> r(A, #bot)", "unrelated"),
            ("r(A, A) -> r(A, #bot)", "unrelated"),
            ("w(A, z) -> w(B, 1)", "refuted"),
            ("w(A, z) -> w(A, 1)", "unrelated"),
        ],
    );
}

#[test]
fn members_that_differ_only_in_their_variables_are_told_apart() {
    let program = "either(X, Y) -> X. either(X, Y) -> Y.";
    let bytes = stating(program, &["either(X, Y)"]);
    let goals = ["either(B, A) <| {A, B}", "either(B, A) <| {B, A}", "either(B, A) <| {A}", "either(B, A) <| {A, C}"];
    let verified = crwlf::verify(&bytes, &source(program, &goals), &Options::default()).unwrap();
    let words = Vec::from_iter(verified.findings.judgements.iter().map(word));
    assert_eq!(words, ["proved", "proved", "refuted", "refuted"]);
}

#[test]
fn a_name_is_the_same_only_with_its_kind_and_arity() {
    let certificate = Certificate::check(&stating("f -> c(a).", &["f <| {c(a)}"]), Default::default()).unwrap();
    for (program, goal, expected) in [
        ("f -> z.", "f <| {c(a)}", "proved"),
        ("f -> z.", "f <| {c(a, a)}", "refuted"),
        ("f -> z.", "f <| {c}", "refuted"),
        ("g -> z.", "f", "unrelated"),
    ] {
        let findings = crwlf::judge(&certificate, &source(program, &[goal]), &Options::default()).unwrap();
        assert_eq!(word(&findings.judgements[0]), expected, "{program} {goal}");
    }
}

#[test]
fn the_most_decisive_statement_counts_and_the_rest_is_unasked() {
    let bytes = stating(BASICS, &["coin <| {#bot}", "coin <| {z, 1}", "h <| {s(#bot)}", "coin == z"]);
    let steps = Certificate::check(&bytes, Default::default()).unwrap().checked().statements().to_vec();
    let found = findings(&bytes, &["coin"]);
    assert_eq!((found.judgements[0].step, &found.unasked[..]), (Some(steps[1]), &steps[2..]));
    assert_eq!(findings(&bytes, &["coin <| {z}", "h -> 1"]).unasked, [steps[0], steps[2], steps[3]]);
    assert_eq!(findings(&bytes, &["h", "coin == z"]).unasked, steps[..2]);
}

/// The least work with which the last goal is judged.
fn work(statements: &[&str], goals: &[&str]) -> u64 {
    let (bytes, source) = (stating(BASICS, statements), source(BASICS, goals));
    let certificate = Certificate::check(&bytes, Default::default()).unwrap();
    let suffices = |&work: &u64| {
        let mut options = Options::default();
        options.limits.max_work = work;
        word(crwlf::judge(&certificate, &source, &options).unwrap().judgements.last().unwrap()) != "too large"
    };
    (0..1000).find(suffices).unwrap()
}

#[test]
fn only_work_that_can_be_repeated_is_charged() {
    assert_eq!(work(&["id(100)"], &["id(100) <| {100}", "id(100)"]), 0);
    // One pair of roots, and then each argument.
    assert_eq!(work(&["id(100)"], &["id(100) -> 100"]), 1 + 100);
    // The second goal may name its variables in another way, so the three nodes of the first are seen again.
    assert_eq!(work(&["p(X, z)"], &["p(X, z)", "p(Y, z)"]), 3);
    // A chain that comes again is followed only to the next link that is remembered.
    let again = work(&["p(X, 100, 100)"], &["p(X, 100, 100)", "p(Y, 100, 100)"]) - (2 + 101);
    assert!((2..=16).contains(&again), "{again}");
    // A fork that comes again is not followed at all: each is met twice, and its two arguments once.
    let forks = |x| format!("p({x}, q(a, b), q(a, b), r(a, b), r(a, b))");
    assert_eq!(work(&[&forks("X")], &[&forks("X"), &forks("Y")]), 2 + 2 * (2 + 2));
    // The root, the last argument and the one that differs, and the one that was waiting.
    assert_eq!(work(&["p(z, X, X)"], &["p(z, X, Y)"]), 4);
}

#[test]
fn shared_subterms_are_compared_once() {
    let program = "d(X) -> p(X, X).";
    let mut source = source(program, &[&format!("{}z{}", "d(".repeat(60), ")".repeat(60)), "p(#bot, z)"]);
    let (Goal::Evaluate(e), Goal::Evaluate(sample)) = (source.goals[0].goal.clone(), source.goals[1].goal.clone())
    else {
        unreachable!()
    };
    source.goals.truncate(1);
    let bytes = crwlf::produce(&source, &Options::default()).unwrap().bytes.unwrap();
    let crwlf::syntax::Node::Apply(pair, &[bottom, zero]) = source.program.node(sample) else { unreachable!() };
    let trees = [zero, bottom].map(|leaf| (0..60).fold(leaf, |tree, _| source.program.apply(pair, &[tree, tree])));
    source.goals = trees.map(|tree| Question::new("", Goal::Sas(e, vec![tree]))).into();
    let verified = crwlf::verify(&bytes, &source, &Options::default()).unwrap();
    assert_eq!(Vec::from_iter(verified.findings.judgements.iter().map(word)), ["proved", "open"]);
}

#[test]
fn an_approximation_refutes_but_does_not_prove() {
    let (program, mut options) = ("nat(N) -> p(N). nat(N) -> p(nat(s(N))).", Options::default());
    (options.calculus, options.max_values) = (Some(crwlf::Calculus::Pruned), Some(300));
    let produced = crwlf::produce(&source(program, &["nat(0)"]), &options).unwrap();
    let (certificate, step) = (produced.report.certificate.unwrap(), produced.report.judgements[0].step.unwrap());
    assert!(crwlf::Sas::of(certificate.checked(), step).unwrap().is_approximate());

    let itself = certificate.checked().print_conclusion(step, usize::MAX).replace("<~", "<|");
    let found =
        crwlf::judge(&certificate, &source(program, &[&itself, "nat(0) <| {#fail}", "nat(0)"]), &options).unwrap();
    assert_eq!(Vec::from_iter(found.judgements.iter().map(word)), ["open", "refuted", "open"]);
}
