//! Says why a goal has no value, in terms of the user's source. No verdict rests on any of this.
//!
//! | Module | Job |
//! | --- | --- |
//! | `heap`, `replay` | follow the rules from the goal, and remember which call made which |
//! | `guide`, `words` | say where a rule stands, and how a call is written |
//! | `blame`, `trail`, `cause` | tell the end of one branch |
//! | `survey` | shares out the work, and groups the branches |

mod blame;
mod cause;
mod guide;
mod heap;
mod replay;
mod survey;
mod trail;
mod words;

use std::time::Instant;

pub use cause::{Cause, Causes};
use crwlf_check::Checked;
use crwlf_check::format::{self, Step};
use crwlf_syntax::{Goal, TermId};
use guide::Guide;
use survey::Survey;
use words::Words;

use crate::{Certificate, Loaded, Options, Question, Reading, Reason, Report, Sas, Verdict};

/// The steps that a replay may take however small the proof is, and after which any cause will do. Curry takes more
/// for the same work, and its front end is slow beside them.
const STEPS: usize = 1 << 17;
const TRANSLATED_STEPS: usize = 1 << 20;
/// While it has found nothing, it may take this many times as much, and one step for each unit of the checker's work.
const PATIENCE: usize = 8;
/// What a step may add to the memory, with room for the lists to grow.
const BYTES_PER_STEP: u64 = 128;
/// What each goal adds to the steps that all may take together.
const STEPS_PER_GOAL: usize = 1 << 12;
/// The most characters in a statement that is read again as a goal.
const STATEMENT_WIDTH: usize = 1 << 16;

/// An expression to explain, and whether it runs into an error.
type Subject = (TermId, bool);

impl Report {
    /// For each goal, why it has no value or runs into an error. `loaded` has the source that was searched.
    ///
    /// With `internals`, the chains of calls go through libraries and every step of a recursion.
    pub fn causes(&self, loaded: &Loaded, options: &Options, internals: bool) -> Vec<Causes> {
        self.causes_of(0..self.judgements.len(), loaded, options, internals)
    }

    /// The same for the goals at some positions.
    pub(crate) fn causes_of(
        &self,
        goals: impl IntoIterator<Item = usize>,
        loaded: &Loaded,
        options: &Options,
        internals: bool,
    ) -> Vec<Causes> {
        let subjects = goals.into_iter().map(|goal| {
            let (question, judgement) = (&loaded.source.goals[goal], &self.judgements[goal]);
            let is_error =
                matches!(&judgement.verdict, Verdict::Undecided(Reason::Opaque(why)) if guide::error_in(why).is_some());
            let is_due = is_error || self.sas(question, judgement).is_some_and(has_no_value);
            Some((expression(question).filter(|_| is_due)?, is_error))
        });
        let checked = self.certificate.as_ref().map(Certificate::checked);
        explain(loaded, checked, &Vec::from_iter(subjects), options, internals)
    }
}

impl Reading<'_> {
    /// As [`Report::causes`], for each statement. There are none unless the source bears out the statement.
    pub fn causes(&self, options: &Options, internals: bool) -> Vec<Causes> {
        let (checked, mut loaded) = (self.checked(), std::borrow::Cow::Borrowed(self.loaded()));
        let subjects = Vec::from_iter(self.claims().map(|claim| {
            let is_sourced = claim.is_checked && self.basis() == crate::Basis::Rules;
            Sas::of(checked, claim.step).filter(|&sas| is_sourced && has_no_value(sas))?;
            let crwlf_check::Statement::Sas(e, _) = checked.conclusion(claim.step) else { return None };
            if let Some((question, _)) = claim.goal {
                return Some((expression(question)?, false));
            }
            let source = &mut loaded.to_mut().source;
            source.ask(&checked.print_term(e, STATEMENT_WIDTH)).ok()?;
            Some((expression(source.goals.last()?)?, false))
        }));
        explain(&loaded, Some(checked), &subjects, options, internals)
    }
}

fn has_no_value(sas: Sas) -> bool {
    sas.members().iter().all(|&member| sas.checked().has_fail(member))
}

fn expression(question: &Question) -> Option<TermId> {
    if let Goal::Evaluate(e) | Goal::Sas(e, _) = question.goal { Some(e) } else { None }
}

fn explain(
    loaded: &Loaded,
    checked: Option<&Checked>,
    subjects: &[Option<Subject>],
    options: &Options,
    internals: bool,
) -> Vec<Causes> {
    let is_any_due = subjects.iter().any(Option::is_some);
    let bare = (is_any_due && checked.is_none()).then(|| without_proof(loaded, options)).flatten();
    let Some(checked) = checked.or(bare.as_ref().map(Certificate::checked)).filter(|_| is_any_due) else {
        return vec![Causes::default(); subjects.len()];
    };
    let (guide, notation) = (Guide::new(loaded), loaded.notation(checked));
    let words = Words::new(&guide, checked, &*notation, internals);
    let enough = if loaded.is_translated() { TRANSLATED_STEPS } else { STEPS };
    // The positions of a replay have 32 bits.
    let room = (options.limits.max_memory.saturating_mul(1 << 20) / BYTES_PER_STEP).min(1 << 26);
    let most = ((PATIENCE * enough) as u64).saturating_add(checked.spent().work).min(room) as usize;
    let deadline = options.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
    let (mut left, may_loop) = (4 * most, checked.is_wellfounded());
    let causes = subjects.iter().map(|subject| {
        let Some((goal, is_error)) = *subject else { return Causes::default() };
        left += STEPS_PER_GOAL;
        let mut survey = Survey { words: &words, goal, enough, most: most.min(left / 2), deadline, may_loop, spent: 0 };
        let causes = if is_error { survey.error() } else { survey.failures() };
        left = left.saturating_sub(survey.spent + words.printer.work.take());
        Causes { are_due: true, ..causes }
    });
    causes.collect()
}

/// Terms are written by the symbols of a certificate. Where there is none, this one has them, and says `⊥ ◁ {⊥}`.
fn without_proof(loaded: &Loaded, options: &Options) -> Option<Certificate> {
    let certificate = format::Certificate {
        program: crwlf_prove::encode_program(&loaded.source.program),
        calculus: format::Calculus::Pruned,
        symbols: Vec::new(),
        steps: vec![Step::Rule1 { symbol: format::BOTTOM, arguments: Vec::new() }],
        statements: vec![0],
    };
    Certificate::check(&certificate.encode(), options.limits).ok()
}
