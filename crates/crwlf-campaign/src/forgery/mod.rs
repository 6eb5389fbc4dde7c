//! Attacks the path from a valid certificate to what is shown as checked.
//!
//! A forged certificate is read beside an honest source, as `verify --program`, `audit` and `show` do. Each claim that
//! comes out as checked is then taken at its word: its text alone is asked of that source, and the results must agree.

mod choices;
mod forger;
mod subject;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::io;

use arbitrary::Unstructured;
use crwlf::{Calculus, Certificate, LoadError, Options, Question, Reading, Sas, Verdict};
use crwlf_check::Checked;
use crwlf_check::format::Kind;
use crwlf_notation::Notation;
use crwlf_notation::readable::Printer;
use crwlf_syntax::Goal;

use crate::model::{Fault, Planted};
use crate::{Findings, Property, panics};
use choices::Choices;
use subject::Subject;

/// One case in so many has this test too.
pub(crate) const ODDS: u64 = 16;
/// More bytes than a subject and one forgery read, and the forgeries of a case.
const BYTES: usize = 256;
const FORGERIES: usize = 4;
const STEPS: u64 = 3_000;
/// The characters of a term that are compared.
const WIDTH: usize = 2_000;

/// Draws an honest source from the bytes, and a forged certificate for it, and tests [`Property::Claims`].
pub fn examine_forgery(bytes: &[u8]) -> Findings {
    panics::guard(|findings| attack(bytes, Planted::default(), findings))
}

/// Tests some forgeries, with sources that need no front end.
pub(crate) fn examine(seed: u64, planted: Planted, findings: &mut Findings) {
    random_bytes(seed).for_each(|bytes| attack(&bytes, planted, findings));
}

/// The same with a Curry source.
pub(crate) fn examine_curry(seed: u64, planted: Planted, findings: &mut Findings) -> io::Result<()> {
    let subject = Subject::curry()?;
    random_bytes(seed).for_each(|bytes| judge(&subject, &mut Choices(Unstructured::new(&bytes)), planted, findings));
    Ok(())
}

fn random_bytes(seed: u64) -> impl Iterator<Item = [u8; BYTES]> {
    let mut rng = fastrand::Rng::with_seed(seed);
    (0..FORGERIES).map(move |_| std::array::from_fn(|_| rng.u8(..)))
}

fn attack(bytes: &[u8], planted: Planted, findings: &mut Findings) {
    let mut choices = Choices(Unstructured::new(bytes));
    if let Some(subject) = Subject::draw(&mut choices) {
        judge(&subject, &mut choices, planted, findings);
    }
}

fn options(calculus: Option<Calculus>) -> Options {
    let mut options = Options::default();
    (options.calculus, options.max_steps, options.timeout, options.limits.max_memory) = (calculus, STEPS, None, 1024);
    options
}

fn judge(subject: &Subject, choices: &mut Choices, planted: Planted, findings: &mut Findings) {
    let options = options(None);
    let Some(forgery) = forger::forge(subject, &options, choices) else { return };
    let asked = match choices.below(4) {
        0 | 1 => Vec::new(),
        2 => forgery.goals.clone(),
        _ => vec![choices.pick(&subject.goals)],
    };
    let request = subject.request(&asked);
    let Ok(loaded) = crwlf::load(&request) else { return };
    let certificate = Certificate::check(&forgery.bytes, options.limits).expect("a forgery is valid");
    let (checked, is_credulous) = (certificate.checked(), planted.is(Fault::CertificateIsBelieved));
    let reading = match () {
        _ if is_credulous => Reading::alone(checked, &asked, &options),
        _ if choices.one_in(4) => Reading::exact(checked, &loaded, &request, &options),
        _ => Reading::new(checked, &loaded, &request, &options),
    };
    findings.forgeries += 1;
    findings.require(Property::Claims, true, String::new);
    let Ok(reading) = reading else { return };

    // Curry means the same in any calculus that a claim about it may rest on.
    let is_curry = loaded.is_translated() && certificate.calculus() == Calculus::Paper;
    let calculus = if is_curry { Calculus::Pruned } else { certificate.calculus() };
    let claims = shown(&reading, checked, is_credulous || planted.is(Fault::UncheckedMarkIsLost));
    findings.forged_claims += claims.len() as u64;
    for claim in claims {
        let fault = match truth(subject, &claim.goal, calculus) {
            Ok(truth) if truth.bears_out(&claim) => continue,
            Ok(truth) => format!("the source has {truth:?}"),
            Err(error) if !error.is_in_source() => continue,
            Err(error) => format!("the source has no such goal: {error}"),
        };
        let (story, text) = (forgery.story.join(", and "), &subject.text);
        let detail = || {
            format!("{claim:?} is shown as checked ({calculus}), but {fault}.\n{story}; {asked:?} are asked of\n{text}")
        };
        findings.require(Property::Claims, false, detail);
    }
}

/// What a reader is told.
#[derive(Debug)]
struct Told {
    goal: String,
    /// Whether the goal holds, if that is decided.
    holds: Option<bool>,
    /// For a goal `e`: its values or answers as they are written, and whether they are all.
    values: Option<(BTreeSet<String>, bool)>,
}

impl Told {
    fn new(question: &Question, verdict: &Verdict, sas: Option<Sas>, notation: &dyn Notation) -> Told {
        let values = sas.filter(|_| matches!(question.goal, Goal::Evaluate(_))).and_then(|sas| {
            // A statement may call the variables of a goal otherwise.
            sas.checked().symbols().iter().all(|symbol| symbol.kind != Kind::Variable).then_some(())?;
            let printer = Printer::new(sas.checked()).with(notation);
            let written = |value| match sas.answer(question, value).filter(|_| !question.unknowns.is_empty()) {
                Some(answer) => {
                    let names = question.unknowns.iter().map(String::as_str).chain(["value"]);
                    let parts = names.zip(answer.bindings.iter().chain([&answer.value]));
                    parts.map(|(name, &term)| Some(format!("{name} = {}; ", printer.whole(term, WIDTH)?))).collect()
                }
                None => printer.whole(value, WIDTH),
            };
            Some((sas.values().map(written).collect::<Option<_>>()?, sas.is_complete()))
        });
        let holds = (!matches!(verdict, Verdict::Undecided(_))).then(|| *verdict == Verdict::Proved);
        Told { goal: question.text.clone(), holds, values }
    }

    /// Whether nothing in this true result contradicts another.
    fn bears_out(&self, claim: &Told) -> bool {
        let values_fit =
            self.values.as_ref().zip(claim.values.as_ref()).is_none_or(|((these, all), (those, claimed))| {
                (!all || those.is_subset(these)) && (!claimed || these.is_subset(those))
            });
        values_fit && self.holds.zip(claim.holds).is_none_or(|(this, that)| this == that)
    }
}

/// The verdicts on the goals that were asked, and each claim that is checked.
fn shown(reading: &Reading, checked: &Checked, with_unchecked: bool) -> Vec<Told> {
    let notation = reading.notation();
    let told = |question, verdict, step| Told::new(question, verdict, Sas::of(checked, step), &*notation);
    let asked = reading.loaded().source.goals.iter().zip(&reading.findings().judgements);
    let asked = asked.filter_map(|(question, judgement)| Some(told(question, &judgement.verdict, judgement.step?)));
    let claims = reading.claims().filter(|claim| claim.is_checked || with_unchecked).map(|claim| match claim.goal {
        Some((question, verdict)) => told(question, verdict, claim.step),
        // An approximation is consistent with every SAS, so as a goal it is never refuted.
        None => {
            let goal = checked.print_conclusion(claim.step, usize::MAX).replace("<~", "<|");
            Told { goal, holds: Some(true), values: None }
        }
    });
    asked.chain(claims).collect()
}

/// What the user gets by asking just this goal.
fn truth(subject: &Subject, goal: &str, calculus: Calculus) -> Result<Told, LoadError> {
    let loaded = crwlf::load(&subject.request(&[goal.to_owned()]))?;
    let report = crwlf::produce(&loaded.source, &options(Some(calculus))).expect("the prover is sound").report;
    let (checked, judgement) = (report.certificate.as_ref().map(Certificate::checked), &report.judgements[0]);
    Ok(match checked.zip(judgement.step) {
        Some((checked, step)) => {
            Told::new(&loaded.source.goals[0], &judgement.verdict, Sas::of(checked, step), &*loaded.notation(checked))
        }
        None => Told { goal: goal.into(), holds: None, values: None },
    })
}
