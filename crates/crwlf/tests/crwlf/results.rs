//! What `produce` returns, and how its sets are read.

use std::time::Duration;

use crwlf::prove::Reason::{Depth, Interrupted, Steps, Timeout};
use crwlf::{Calculus, Certificate, Options, Reason, Sas, Verdict};

use crate::support::{BASICS, source, stating, within};

#[test]
fn a_set_tells_its_values_from_the_rest() {
    let statements = ["coin", "k(coin)", "k(z)", "p(k(z))", "k(k(h)) <| {s(#bot)}", "coin == z"];
    let certificate = Certificate::check(&stating(BASICS, &statements), Default::default()).unwrap();
    let checked = certificate.checked();
    let read = |&step: &u32| {
        let sas = Sas::of(checked, step)?;
        assert!(!sas.is_approximate());
        let values = Vec::from_iter(sas.values().map(|value| sas.checked().print_term(value, 20))).join(" ");
        Some((sas.members().len(), values, sas.is_complete(), sas.is_failure()))
    };
    assert_eq!(
        Vec::from_iter(checked.statements().iter().map(read)),
        [
            Some((2, "z s(z)".into(), true, false)),
            Some((2, "z".into(), true, false)),
            Some((1, "".into(), true, true)),
            Some((1, "".into(), true, false)),
            Some((1, "".into(), false, false)),
            None,
        ]
    );
}

#[test]
fn a_constraint_without_an_answer_is_refuted() {
    let mut source = source(BASICS, &["answer(coin, true)", "answer(k(z), true)", "answer(k(z), true)"]);
    for (question, is_constraint) in source.goals.iter_mut().zip([true, true, false]) {
        (question.unknowns, question.is_constraint) = (vec!["X".into()], is_constraint);
    }
    let report = crwlf::produce(&source, &within(Some(Calculus::Pruned))).unwrap().report;
    assert_eq!(Vec::from_iter(report.judgements.iter().map(|it| it.verdict.name())), ["proved", "refuted", "proved"]);

    let checked = report.certificate.as_ref().unwrap().checked();
    let sas = Sas::of(checked, report.judgements[0].step.unwrap()).unwrap();
    let answers = sas.values().map(|value| sas.answer(&source.goals[0], value).unwrap());
    let texts = answers.map(|answer| [answer.bindings[0], answer.value].map(|term| checked.print_term(term, 20)));
    assert_eq!(Vec::from_iter(texts), [["z", "true"], ["s(z)", "true"]]);
    source.goals[0].unknowns.push("Y".into());
    assert_eq!(sas.answer(&source.goals[0], sas.members()[0]), None);
}

#[test]
fn each_limit_reaches_the_search() {
    let stopped = |limit: fn(&mut Options)| {
        let mut options = Options::default();
        limit(&mut options);
        let produced = crwlf::produce(&source(BASICS, &["h"]), &options).unwrap();
        assert_eq!(produced.bytes.is_some(), produced.report.certificate.is_some());
        match &produced.report.judgements[0].verdict {
            Verdict::Undecided(whole @ Reason::Search(reason)) if whole.is_limit() => reason.clone(),
            other => panic!("{other:?}"),
        }
    };
    assert_eq!(stopped(|options| options.depth = Some(3)), Depth);
    assert_eq!(stopped(|options| options.max_steps = 1000), Steps);
    assert_eq!(stopped(|options| options.timeout = Some(Duration::ZERO)), Timeout);
    assert_eq!(stopped(|options| options.control.interrupt()), Interrupted);
}

#[test]
fn values_are_compared_between_certificates() {
    let certificates = ["coin", "k(s(coin))", "k(coin)", "s(coin)", "id(p(z, 1))", "p(1, z)"]
        .map(|goal| Certificate::check(&stating(BASICS, &[goal]), Default::default()).unwrap());
    let sets = certificates.each_ref().map(|it| Sas::of(it.checked(), it.checked().statements()[0]).unwrap());
    assert_eq!(sets.map(|sas| sas.differs_in_values(sets[0])), [false, false, true, true, true, true]);
    assert!(sets[4].differs_in_values(sets[5]));
}
