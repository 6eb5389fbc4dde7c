//! Judges goals by a certificate that anybody may have made.

use crwlf_check::Checked;
use hashbrown::HashSet;

use crate::judge::{Finding, Judge};
use crate::{Calculus, Certificate, Difference, Judgement, Options, Question, Sas, Source, calculus};

/// The result of [`verify`].
#[derive(Debug)]
#[non_exhaustive]
pub struct Verified {
    /// The certificate.
    pub certificate: Certificate,
    /// What it says of the goals. A refutation is a valid certificate too, so look at the verdicts.
    pub findings: Findings,
}

/// What a certificate says of some goals.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Findings {
    /// One for each goal, in order, by the most decisive statement about it.
    pub judgements: Vec<Judgement>,
    /// The statements that decide no goal, and are no partial result for a goal `e`.
    pub unasked: Vec<u32>,
    /// Whether the maker of the certificate chose the calculus, while one in another may give the opposite verdict:
    /// `fails` is in reach of a goal, or a goal names a set. Name the calculus to rule that out.
    pub chose_calculus: bool,
}

/// Why a certificate says nothing about the goals of a source.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Rejection {
    /// The checker does not accept it, stopped at a limit, or met a family of rules that is not allowed.
    #[error(transparent)]
    Invalid(#[from] crwlf_check::Error),
    /// Its rules are not those of the source.
    #[error("the certificate is about another program")]
    OtherProgram(Difference),
    /// It is not in the calculus that is named.
    #[error("the certificate is in the {found} calculus, but the {wanted} calculus is asked for")]
    #[allow(missing_docs)]
    OtherCalculus { found: Calculus, wanted: Calculus },
    /// It is in the wellfounded calculus, which neither the options nor the source name.
    #[error(
        "the certificate is in the wellfounded calculus, whose failure need not be finite, and that is not asked for"
    )]
    Wellfounded,
}

/// Checks a certificate, sees that it is about the program of the source, and judges each goal by it.
///
/// # Errors
///
/// If it is invalid, about another program, or in a calculus that is not asked for.
pub fn verify(bytes: &[u8], source: &Source, options: &Options) -> Result<Verified, Rejection> {
    let certificate = Certificate::check_allowing(bytes, options.limits, options.allow)?;
    if let Some(difference) = certificate.difference(source) {
        return Err(Rejection::OtherProgram(difference));
    }
    Ok(Verified { findings: judge(&certificate, source, options)?, certificate })
}

/// The last part of [`verify`]: judges the goals as goals about the certificate's own program.
///
/// The rules of the source play no part. See to [`Certificate::difference`] if they should.
///
/// # Errors
///
/// If the certificate is in a calculus that is not asked for. Without goals, any will do unless one is named.
pub fn judge(certificate: &Certificate, source: &Source, options: &Options) -> Result<Findings, Rejection> {
    findings(certificate.checked(), source, options)
}

pub(crate) fn findings(checked: &Checked, source: &Source, options: &Options) -> Result<Findings, Rejection> {
    let (found, named) = (Calculus::of(checked), options.named_calculus(source));
    match named {
        Some(wanted) if wanted != found => return Err(Rejection::OtherCalculus { found, wanted }),
        None if found == Calculus::Wellfounded && !source.goals.is_empty() => return Err(Rejection::Wellfounded),
        _ => {}
    }

    let mut judge = Judge::new(checked, &source.program, options.limits.max_work);
    let (mut judgements, mut asked) = (Vec::new(), HashSet::new());
    for question in &source.goals {
        let findings = judge.findings(question);
        asked.extend(findings.iter().filter(|(finding, _)| finding.answers(&question.goal)).map(|&(_, step)| step));
        judgements.push(match findings.first() {
            Some(&(finding, step)) => Judgement { verdict: finding.verdict(), step: Some(step) },
            None => Judgement { verdict: Finding::Unrelated.verdict(), step: None },
        });
    }
    let is_free = named.is_none() && source.default_calculus != Some(found);
    let depends = |(question, judgement): (&Question, &Judgement)| {
        judgement.step.is_some_and(|step| {
            judge.reaches_fails(step)
                || calculus::can_change_set(&source.program, &question.goal, Sas::of(checked, step))
        })
    };
    Ok(Findings {
        chose_calculus: is_free && source.goals.iter().zip(&judgements).any(depends),
        unasked: checked.statements().iter().copied().filter(|step| !asked.contains(step)).collect(),
        judgements,
    })
}
