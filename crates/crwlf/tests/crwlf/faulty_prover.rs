//! Nothing that the prover claims is believed. Its answers are forged here.

use crwlf::prove::{self, Attempt, Claim};
use crwlf::{Calculus, InternalError, Options, Reason, Verdict};

use crate::support::{BASICS, source, within};

fn attempt(goal: &str) -> Attempt {
    crwlf::search(&source(BASICS, &[goal]), &within(None))
}

fn judged(attempt: &Attempt, goal: &str, options: &Options) -> Result<Verdict, InternalError> {
    Ok(crwlf::certify(attempt, &source(BASICS, &[goal]), options)?.judgements[0].verdict.clone())
}

#[test]
fn the_certificate_decides_and_not_the_claim() {
    let mut joinable = attempt("coin == z");
    assert_eq!(judged(&joinable, "coin >/< z", &within(None)), Ok(Verdict::Refuted));
    joinable.outcomes[0].claim = Claim::Undecided(prove::Reason::Timeout);
    assert_eq!(judged(&joinable, "coin == z", &within(None)), Ok(Verdict::Proved));
    assert_eq!(judged(&joinable, "coin == 2", &within(None)), Err(InternalError::NotBorneOut(0)));
}

#[test]
fn a_proof_of_something_else_is_an_internal_error() {
    let error = judged(&attempt("coin <| {#bot}"), "coin", &within(None)).unwrap_err();
    assert_eq!(error.to_string(), "the certificate does not bear out the claim on goal 1");
    let other = crwlf::search(&source("coin -> z.", &["coin"]), &within(None));
    assert_eq!(judged(&other, "coin", &within(None)), Err(InternalError::OtherProgram));
}

#[test]
fn a_free_variable_stands_only_for_a_free_variable() {
    assert_eq!(judged(&attempt("id(X)"), "id(Y)", &within(None)), Ok(Verdict::Proved));
    for (proved, asked) in [("id(X)", "id(a)"), ("id(a)", "id(X)")] {
        assert_eq!(judged(&attempt(proved), asked, &within(None)), Err(InternalError::NotBorneOut(0)), "{asked}");
    }
}

#[test]
fn a_search_that_wrote_nothing_keeps_its_reason() {
    let mut attempt = attempt("coin");
    (attempt.certificate, attempt.outcomes[0].statement) = (None, None);
    attempt.outcomes[0].claim = Claim::Undecided(prove::Reason::Timeout);
    assert_eq!(judged(&attempt, "coin", &within(None)), Ok(Verdict::Undecided(Reason::Search(prove::Reason::Timeout))));
}

#[test]
fn the_prover_may_prune_unasked_only_without_fails() {
    let pruned = |goal| crwlf::search(&source(BASICS, &[goal]), &within(Some(Calculus::Pruned)));
    let unasked = Err(InternalError::OtherCalculus(Calculus::Pruned));
    assert_eq!(judged(&pruned("coin"), "coin", &within(None)), Ok(Verdict::Proved));
    assert_eq!(judged(&pruned("far"), "far", &within(None)), unasked);
    assert_eq!(judged(&pruned("coin"), "coin", &within(Some(Calculus::Paper))), unasked);
}

#[test]
fn a_missing_or_rejected_certificate_is_an_internal_error() {
    let forged = |forge: fn(&mut Attempt)| {
        let mut attempt = attempt("coin");
        forge(&mut attempt);
        judged(&attempt, "coin", &within(None)).unwrap_err()
    };
    assert!(matches!(forged(|attempt| attempt.certificate.as_mut().unwrap().push(0)), InternalError::Rejected(_)));
    assert_eq!(forged(|attempt| attempt.certificate = None), InternalError::NoCertificate);
    assert_eq!(forged(|attempt| attempt.outcomes[0].statement = Some(1)), InternalError::OtherStatements);
    assert_eq!(forged(|attempt| attempt.outcomes.clear()), InternalError::Unanswered);
}

#[test]
fn a_proof_that_the_checker_cannot_finish_decides_nothing() {
    let (goal, mut options) = ("p(coin, coin, coin)", within(None));
    options.limits.max_product = 1;
    let report = crwlf::certify(&attempt(goal), &source(BASICS, &[goal]), &options).unwrap();
    let Verdict::Undecided(reason @ Reason::Checker(_)) = &report.judgements[0].verdict else { panic!("{report:?}") };
    assert!(reason.is_limit() && reason.to_string().contains("--max-product"));
    assert!(report.certificate.is_none() && report.judgements[0].step.is_none() && report.calculus == Calculus::Paper);
}

#[test]
fn a_comparison_that_is_too_large_decides_nothing() {
    let mut options = within(None);
    options.limits.max_work = 0;
    let verdict = judged(&attempt("coin"), "coin <| {z}", &options).unwrap();
    assert_eq!(verdict, Verdict::Undecided(Reason::Comparison));
    assert!(Reason::Comparison.is_limit() && !Reason::LeftOpen.is_limit());
}

#[test]
fn an_opaque_function_gives_its_own_reason() {
    let (mut source, mut attempt) = (source(BASICS, &["h"]), attempt("h <| {#bot}"));
    let [h, k] = ["h", "k"].map(|name| source.program.lookup(name).unwrap());
    source.opaque = vec![(k, "not this".into()), (h, "h has no translation".into())];
    attempt.outcomes[0].claim = Claim::Undecided(prove::Reason::Opaque(h, "h".into()));
    let report = crwlf::certify(&attempt, &source, &within(None)).unwrap();
    assert_eq!(report.judgements[0].verdict, Verdict::Undecided(Reason::Opaque("h has no translation".into())));
}
