//! Goals with free variables add rules, which a certificate must have just as they are.

use crwlf::{Calculus, Certificate, Options, Rejection, Source};

use crate::support::{produce, source, word};

const LISTS: &str = "
    append([], Ys) -> Ys.
    append([X|Xs], Ys) -> [X|append(Xs, Ys)].
    last(Xs) -> E <= append(Ys, [E]) == Xs where Ys, E free.
    no(X) -> true <= X <> false, fails(X) == false.";
const SPLIT: &str = "append(X, Y) == [a] where X, Y free";

fn check(bytes: &[u8]) -> Certificate {
    Certificate::check(bytes, Default::default()).unwrap()
}

#[test]
fn a_question_names_its_unknowns_and_its_domain() {
    let source = source(LISTS, &[SPLIT, "append([], []) == []", "last([b]) where X free"]);
    let names = |goal: usize| Some(source.goals[goal].domain.as_ref()?.iter().map(|&c| &source.program.symbol(c).name));
    assert!(names(0).unwrap().any(|name| name == "a") && names(0).unwrap().all(|name| name != "b"));
    assert!(names(1).is_none());
    let shapes = source.goals.iter().map(|question| (question.unknowns.join(" "), question.is_constraint));
    assert_eq!(Vec::from_iter(shapes), [("X Y".into(), true), ("".into(), false), ("X".into(), false)]);
}

#[test]
fn a_certificate_answers_any_of_its_goals_and_no_other() {
    let bytes = produce(LISTS, &["last([b])", SPLIT], Calculus::Pruned).bytes.unwrap();
    let certificate = check(&bytes);
    let given = Source::for_certificate(source(LISTS, &[]).program, certificate.checked());
    for mut source in [given, Source::of_certificate(certificate.checked()).unwrap()] {
        assert_eq!(Vec::from_iter(source.goals.iter().map(|question| &question.text)), ["last([b])", SPLIT]);
        for goal in
            ["append(U, V) == [a] where U, V free", "last([b]) <| {b}", "last([c])", "last([c])", "X where X free"]
        {
            source.ask(goal).unwrap();
        }
        let judgements = crwlf::verify(&bytes, &source, &Options::default()).unwrap().findings.judgements;
        assert_eq!(Vec::from_iter(judgements.iter().map(word)), [["proved"; 4].as_slice(), &["unrelated"; 3]].concat());
    }
}

#[test]
fn a_certificate_with_a_smaller_domain_proves_nothing() {
    // The translation is written out as a program, and the rule that generates `b` is taken from it.
    let honest = source(LISTS, &["last([b])"]);
    let (goal, text) = (honest.program.goal_text(&honest.goals[0].goal, usize::MAX), honest.program.to_string());
    let (left_out, kept): (Vec<_>, Vec<_>) =
        text.lines().partition(|rule| rule.starts_with("`#free") && rule.ends_with("-> b."));
    assert_eq!(left_out.len(), 1);
    let produced = produce(&kept.join("\n"), &[&format!("{goal} <| {{#fail}}")], Calculus::Pruned);
    assert_eq!(word(&produced.report.judgements[0]), "proved");

    let bytes = produced.bytes.unwrap();
    let mut fitted = Source::for_certificate(source(LISTS, &[]).program, check(&bytes).checked());
    fitted.ask("last([b]) <| {#fail}").unwrap();
    for source in [fitted, source(LISTS, &["last([b]) <| {#fail}"])] {
        assert!(matches!(crwlf::verify(&bytes, &source, &Options::default()), Err(Rejection::OtherProgram(_))));
    }
    assert!(Source::of_certificate(check(&bytes).checked()).is_none());
}

#[test]
fn a_plain_certificate_needs_no_source() {
    let certificate = check(&produce("f(X, a) -> g. g -> b.", &["f(g, a)"], Calculus::Pruned).bytes.unwrap());
    let mut source = Source::of_certificate(certificate.checked()).unwrap();
    for goal in ["f(g, a) <| {b}", "f(X, a) where X free"] {
        source.ask(goal).unwrap();
    }
    let findings = crwlf::judge(&certificate, &source, &Options::default()).unwrap();
    assert_eq!(Vec::from_iter(findings.judgements.iter().map(word)), ["proved", "unrelated"]);
}
