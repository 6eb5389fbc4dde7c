//! Searches for a proof, and believes only what its certificate bears out.

use crwlf_check::{Fault, format};
use crwlf_prove::{Attempt, Claim, Outcome, Stats};
use crwlf_syntax::Goal;

use crate::judge::{Finding, Judge};
use crate::{Calculus, Certificate, Judgement, Options, Question, Reason, Sas, Source, Verdict};

/// The result of [`produce`].
#[derive(Debug)]
#[non_exhaustive]
pub struct Produced {
    /// The verdicts.
    pub report: Report,
    /// The file of [`Report::certificate`].
    pub bytes: Option<Vec<u8>>,
    /// Where the work of the search went.
    pub stats: Stats,
}

/// The verdicts that a search came to.
#[derive(Debug)]
#[non_exhaustive]
pub struct Report {
    /// The calculus that was used.
    pub calculus: Calculus,
    /// The certificate, unless no goal has a statement or the checker stopped at a limit.
    pub certificate: Option<Certificate>,
    /// One for each goal, in order.
    pub judgements: Vec<Judgement>,
}

impl Report {
    /// The certified set of a goal `e` or `e <| C`.
    pub fn sas(&self, question: &Question, judgement: &Judgement) -> Option<Sas<'_>> {
        let sas = Sas::of(self.certificate.as_ref()?.checked(), judgement.step?);
        sas.filter(|_| matches!(question.goal, Goal::Evaluate(_) | Goal::Sas(..)))
    }
}

/// A fault of the prover, and not of the program. There is no verdict.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum InternalError {
    #[error("the prover did not answer every goal")]
    Unanswered,
    #[error("the checker rejects what the prover wrote: {0}")]
    Rejected(crwlf_check::Error),
    #[error("the prover claims a verdict without a certificate")]
    NoCertificate,
    #[error("the prover wrote a certificate about another program")]
    OtherProgram,
    #[error("the prover wrote a certificate in the {0} calculus, which was not asked for")]
    OtherCalculus(Calculus),
    #[error("the statements of the certificate are not those of the goals")]
    OtherStatements,
    /// The position of the goal, from 0.
    #[error("the certificate does not bear out the claim on goal {}", .0 + 1)]
    NotBorneOut(usize),
}

/// Tries to decide each goal of the source, in one certificate that the checker has accepted.
///
/// This is [`search`] followed by [`certify`].
///
/// # Errors
///
/// Only if the prover is at fault. A goal that is too hard is [`Verdict::Undecided`].
pub fn produce(source: &Source, options: &Options) -> Result<Produced, InternalError> {
    let attempt = search(source, options);
    let report = certify(&attempt, source, options)?;
    let bytes = attempt.certificate.filter(|_| report.certificate.is_some());
    Ok(Produced { report, bytes, stats: attempt.stats })
}

/// Runs the prover. Nothing in the result is to be believed before [`certify`] has seen it.
pub fn search(source: &Source, options: &Options) -> Attempt {
    let goals: Vec<Goal> = source.goals.iter().map(|question| question.goal.clone()).collect();
    let mut attempt = crwlf_prove::prove(&source.program, &goals, &options.for_prover(source));
    attempt.certificate = attempt.certificate.map(|bytes| format::with_labels(bytes, &source.all_labels()));
    attempt
}

/// Checks the certificate of a search, and judges each goal by it.
///
/// # Errors
///
/// If the attempt is not what an honest prover gives for this source and these options.
pub fn certify(attempt: &Attempt, source: &Source, options: &Options) -> Result<Report, InternalError> {
    if attempt.outcomes.len() != source.goals.len() {
        return Err(InternalError::Unanswered);
    }
    let certificate = match attempt.certificate.as_deref().map(|bytes| Certificate::check(bytes, options.limits)) {
        Some(Ok(certificate)) => certificate,
        Some(Err(error)) if matches!(error.fault, Fault::Limit(..)) => {
            return uncertified(attempt, source, options, Some(error));
        }
        Some(Err(error)) => return Err(InternalError::Rejected(error)),
        None => return uncertified(attempt, source, options, None),
    };
    let (checked, calculus) = (certificate.checked(), certificate.calculus());
    if certificate.difference(source).is_some() {
        return Err(InternalError::OtherProgram);
    }
    if !may_use(calculus, source, options) {
        return Err(InternalError::OtherCalculus(calculus));
    }
    if !attempt.outcomes.iter().filter_map(|outcome| outcome.statement).eq(0..checked.statements().len()) {
        return Err(InternalError::OtherStatements);
    }

    let mut judge = Judge::new(checked, &source.program, options.limits.max_work);
    let mut judgements = Vec::new();
    for (question, outcome) in source.goals.iter().zip(&attempt.outcomes) {
        let step = outcome.statement.map(|position| checked.statements()[position]);
        let verdict = match (step.map(|step| judge.finding(question, step)), &outcome.claim) {
            (Some(Finding::LeavesOpen | Finding::TooLarge) | None, Claim::Undecided(reason)) => gave_up(reason, source),
            (Some(finding @ (Finding::Proves | Finding::Refutes | Finding::TooLarge)), _) => finding.verdict(),
            _ => return Err(InternalError::NotBorneOut(judgements.len())),
        };
        judgements.push(Judgement { verdict, step });
    }
    Ok(Report { calculus, certificate: Some(certificate), judgements })
}

/// Left to itself, the prover may prune only where that cannot change a value.
fn may_use(calculus: Calculus, source: &Source, options: &Options) -> bool {
    match (options.search_calculus(source), calculus) {
        (Some(wanted), _) => wanted == calculus,
        (None, Calculus::Paper) => true,
        (None, Calculus::Pruned) => !source.goals.iter().any(|question| source.program.reaches_fails(&question.goal)),
        (None, Calculus::Wellfounded) => false,
    }
}

/// A search without an accepted certificate decides nothing.
fn uncertified(
    attempt: &Attempt,
    source: &Source,
    options: &Options,
    limit: Option<crwlf_check::Error>,
) -> Result<Report, InternalError> {
    let judgement = |outcome: &Outcome| {
        let verdict = match &outcome.claim {
            Claim::Undecided(reason) => gave_up(reason, source),
            _ => Verdict::Undecided(Reason::Checker(limit.clone().ok_or(InternalError::NoCertificate)?)),
        };
        Ok(Judgement { verdict, step: None })
    };
    Ok(Report {
        calculus: options.search_calculus(source).unwrap_or(attempt.calculus.into()),
        certificate: None,
        judgements: attempt.outcomes.iter().map(judgement).collect::<Result<_, _>>()?,
    })
}

fn gave_up(reason: &crwlf_prove::Reason, source: &Source) -> Verdict {
    let is_needed = |function| matches!(*reason, crwlf_prove::Reason::Opaque(needed, _) if needed == function);
    Verdict::Undecided(match source.opaque.iter().find(|&&(function, _)| is_needed(function)) {
        Some((_, why)) => Reason::Opaque(why.clone()),
        None => Reason::Search(reason.clone()),
    })
}
