//! Which calculus is used, and which is accepted.

use crwlf::Calculus::{Paper, Pruned, Wellfounded};
use crwlf::{Rejection, Source, Verdict};

use crate::support::{BASICS, produce, source, within};

const DEFAULT: &str = "add(z, Y) -> Y. add(s(X), Y) -> s(add(X, Y)). f(0) -> 0. default f(X) -> 1.";

#[test]
fn the_options_come_before_the_directive_and_that_before_the_default() {
    let used = |source: &Source, calculus| crwlf::produce(source, &within(calculus)).unwrap().report.calculus;
    let mut source = source("f -> a.", &["f"]);
    assert_eq!(used(&source, None), Paper);
    source.default_calculus = Some(Pruned);
    assert_eq!(used(&source, None), Pruned);
    source.calculus = Some(Paper);
    assert_eq!(used(&source, None), Paper);
    assert_eq!(used(&source, Some(Pruned)), Pruned);
}

#[test]
fn a_source_takes_its_calculus_and_goals_from_the_program() {
    let directed = source("calculus pruned. f -> a. ?- f == a.", &[]);
    assert_eq!(
        (directed.calculus, directed.default_calculus, &*directed.goals[0].text),
        (Some(Pruned), None, "f == a")
    );
    let rec = "REC-SPEC R SORTS S CONS a : -> S OPNS VARS RULES END-SPEC";
    let rec = Source::new(crwlf::syntax::parse_rec("r.rec", rec).unwrap().program);
    assert_eq!((rec.calculus, rec.default_calculus), (None, Some(Pruned)));
    assert_eq!([Paper, Pruned, Wellfounded].map(|it| it.to_string()), ["paper", "pruned", "wellfounded"]);
}

#[test]
fn a_calculus_that_is_named_is_required() {
    let bytes = produce("f -> a.", &["f"], Pruned).bytes.unwrap();
    let rejection = |program, calculus| crwlf::verify(&bytes, &source(program, &[]), &within(calculus)).err();
    assert_eq!(rejection("f -> a.", None), None);
    assert_eq!(rejection("calculus pruned. f -> a.", None), None);
    assert_eq!(rejection("calculus paper. f -> a.", Some(Pruned)), None);
    assert_eq!(
        rejection("calculus paper. f -> a.", None),
        Some(Rejection::OtherCalculus { found: Pruned, wanted: Paper })
    );
    assert_eq!(rejection("f -> a.", Some(Paper)), Some(Rejection::OtherCalculus { found: Pruned, wanted: Paper }));
}

#[test]
fn a_certificate_that_chose_its_calculus_is_marked_where_that_matters() {
    for (goal, calculus) in [("f(add(0, 0)) == 1", Paper), ("1 >/< f(add(0, 0))", Pruned)] {
        let (bytes, mut source) = (produce(DEFAULT, &[goal], calculus).bytes.unwrap(), source(DEFAULT, &[goal]));
        let found = crwlf::verify(&bytes, &source, &within(None)).unwrap().findings;
        assert_eq!((&found.judgements[0].verdict, found.chose_calculus), (&Verdict::Proved, true));
        assert!(!crwlf::verify(&bytes, &source, &within(Some(calculus))).unwrap().findings.chose_calculus);
        source.default_calculus = Some(Pruned);
        let found = crwlf::verify(&bytes, &source, &within(None)).unwrap().findings;
        assert_eq!(found.chose_calculus, calculus == Paper);
    }
    let bytes = produce(BASICS, &["coin", "far"], Pruned).bytes.unwrap();
    assert!(!crwlf::verify(&bytes, &source(BASICS, &["coin"]), &within(None)).unwrap().findings.chose_calculus);
}

#[test]
fn the_wellfounded_calculus_is_asked_for_and_never_assumed() {
    let (program, goals) = ("loop -> loop.", ["loop <| {#fail}"]);
    let produced = produce(program, &goals, Wellfounded);
    assert_eq!((produced.report.calculus, &produced.report.judgements[0].verdict), (Wellfounded, &Verdict::Proved));
    let bytes = produced.bytes.unwrap();
    let rejection = |source: &Source, calculus| crwlf::verify(&bytes, source, &within(calculus)).err();
    assert_eq!(rejection(&source(program, &goals), None), Some(Rejection::Wellfounded));
    assert_eq!(rejection(&source(program, &goals), Some(Wellfounded)), None);
    assert_eq!(rejection(&source("calculus wellfounded. loop -> loop.", &goals), None), None);
    assert_eq!(rejection(&source(program, &[]), None), None);
    let other = Rejection::OtherCalculus { found: Wellfounded, wanted: Pruned };
    assert_eq!(rejection(&source(program, &goals), Some(Pruned)), Some(other));

    let source = source(program, &goals);
    assert_eq!(crwlf::produce(&source, &within(None)).unwrap().report.judgements[0].verdict.name(), "undecided");
    let mut asked = within(Some(Wellfounded));
    asked.derived_rules = false;
    let unasked = crwlf::certify(&crwlf::search(&source, &asked), &source, &within(None));
    assert_eq!(unasked.unwrap_err(), crwlf::InternalError::OtherCalculus(Wellfounded));
}

#[test]
fn only_the_families_that_are_allowed_are_accepted() {
    let (source, mut options) = (source("loop -> loop.", &["loop"]), within(Some(Wellfounded)));
    options.allow = "paper,evaluations,runs".parse().unwrap();
    let bytes = crwlf::produce(&source, &options).unwrap().bytes.unwrap();
    let Err(Rejection::Invalid(error)) = crwlf::verify(&bytes, &source, &options) else { panic!("not refused") };
    assert_eq!(error.fault, crwlf::check::Fault::NotAllowed("cycles"));
    options.allow = "paper,evaluations,cycles".parse().unwrap();
    assert_eq!(crwlf::verify(&bytes, &source, &options).unwrap().findings.judgements[0].verdict, Verdict::Proved);
}
