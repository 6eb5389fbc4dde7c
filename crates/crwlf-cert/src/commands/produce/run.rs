//! One search, and the verdicts that its certificate bears out.

use crwlf_check::format::Calculus;
use crwlf_check::{Checked, Fault, Limits, Statement, TermId};
use crwlf_prove::{Attempt, Claim, Options, Reason};
use crwlf_syntax::{Goal, Program};
use indicatif::{HumanBytes, HumanCount};

use crate::input::Accepted;
use crate::judge::{Finding, Judge};
use crate::status::{Failure, Status};
use crate::{interrupt, progress};

#[derive(Clone, PartialEq, Eq)]
pub enum Verdict {
    Proved,
    Refuted,
    Undecided { reason: String, limit_reached: bool },
}

impl Verdict {
    pub fn name(&self) -> &'static str {
        match self {
            Verdict::Proved => "proved",
            Verdict::Refuted => "refuted",
            Verdict::Undecided { .. } => "undecided",
        }
    }

    pub fn status(&self) -> Status {
        match self {
            Verdict::Proved => Status::Success,
            Verdict::Refuted => Status::Negative,
            Verdict::Undecided { .. } => Status::Undecided,
        }
    }

    fn gave_up(reason: &Reason) -> Self {
        Verdict::Undecided { reason: reason.to_string(), limit_reached: reason.is_limit() }
    }

    fn past_limit(reason: String) -> Self {
        Verdict::Undecided { reason, limit_reached: true }
    }
}

pub struct Answer {
    pub verdict: Verdict,
    /// The step that concludes this goal's statement.
    pub step: Option<u32>,
}

pub struct Run {
    pub calculus: Calculus,
    pub accepted: Option<Accepted>,
    /// One for each goal.
    pub answers: Vec<Answer>,
}

/// Runs the prover, within reach of Ctrl-C and in view of the user.
pub fn search(program: &Program, goals: &[Goal], options: &Options, activity: &str) -> Attempt {
    let control = &options.control;
    interrupt::watch(control);
    progress::during(
        || format!("{activity}: {} steps, {}", HumanCount(control.steps()), HumanBytes(control.memory())),
        || crwlf_prove::prove(program, goals, options),
    )
}

impl Run {
    /// Checks the prover's certificate and judges each goal by it.
    pub fn new(
        attempt: &Attempt,
        program: &mut Program,
        program_sha256: &str,
        goals: &[Goal],
        limits: Limits,
    ) -> Result<Run, Failure> {
        if attempt.outcomes.len() != goals.len() {
            return Err(Failure::internal("the prover did not answer every goal"));
        }
        let check = |bytes| progress::during(|| "checking the certificate".into(), || Accepted::new(bytes, limits));
        let accepted = match attempt.certificate.as_deref().map(check) {
            Some(Ok(accepted)) => accepted,
            Some(Err(error)) if matches!(error.fault, Fault::Limit(..)) => {
                return Run::uncertified(attempt, Some(&error));
            }
            Some(Err(error)) => {
                return Err(Failure::internal(format!("the checker rejects what the prover wrote: {error}")));
            }
            None => return Run::uncertified(attempt, None),
        };
        let checked = &accepted.checked;
        if checked.program_sha256() != program_sha256 {
            return Err(Failure::internal("the prover wrote a certificate about another program"));
        }
        if !attempt.outcomes.iter().filter_map(|outcome| outcome.statement).eq(0..checked.statements().len()) {
            return Err(Failure::internal("the statements of the certificate are not those of the goals"));
        }

        let mut judge = Judge::new(checked, program, limits.max_work);
        let mut answers = Vec::new();
        for (goal, outcome) in goals.iter().zip(&attempt.outcomes) {
            let step = outcome.statement.map(|position| checked.statements()[position]);
            let verdict = match (step.map(|step| judge.finding(goal, step)), &outcome.claim) {
                (Some(Finding::Proves), _) => Verdict::Proved,
                (Some(Finding::Refutes), _) => Verdict::Refuted,
                (Some(Finding::LeavesOpen | Finding::TooLarge) | None, Claim::Undecided(reason)) => {
                    Verdict::gave_up(reason)
                }
                (Some(Finding::TooLarge), _) => {
                    Verdict::past_limit("comparing the goal with its statement needs more work (--max-work)".into())
                }
                _ => {
                    let number = answers.len() + 1;
                    return Err(Failure::internal(format!(
                        "the certificate does not bear out the claim on goal {number}"
                    )));
                }
            };
            answers.push(Answer { verdict, step });
        }
        Ok(Run { calculus: checked.calculus(), accepted: Some(accepted), answers })
    }

    /// A run without an accepted certificate decides nothing.
    fn uncertified(attempt: &Attempt, limit: Option<&crwlf_check::Error>) -> Result<Run, Failure> {
        let answer = |outcome: &crwlf_prove::Outcome| {
            let verdict = match (&outcome.claim, limit) {
                (Claim::Undecided(reason), _) => Verdict::gave_up(reason),
                (_, Some(error)) => {
                    Verdict::past_limit(format!("a derivation was found, but the checker stopped: {error}"))
                }
                (_, None) => return Err(Failure::internal("the prover claims a verdict without a certificate")),
            };
            Ok(Answer { verdict, step: None })
        };
        let calculus =
            if attempt.calculus == crwlf_syntax::Calculus::Paper { Calculus::Paper } else { Calculus::Pruned };
        Ok(Run { calculus, accepted: None, answers: attempt.outcomes.iter().map(answer).collect::<Result<_, _>>()? })
    }

    /// The certificate and the step of an answer's statement.
    pub fn statement(&self, answer: &Answer) -> Option<(&Checked, u32)> {
        Some((&self.accepted.as_ref()?.checked, answer.step?))
    }

    /// The certified SAS of a goal `e` or `e <| C`.
    pub fn sas(&self, goal: &Goal, answer: &Answer) -> Option<(&Checked, &[TermId])> {
        let (checked, step) = self.statement(answer)?;
        match (goal, checked.conclusion(step)) {
            (Goal::Evaluate(_) | Goal::Sas(..), Statement::Sas(_, members)) => Some((checked, members)),
            _ => None,
        }
    }
}

/// A faulty prover cannot be had through the binary, so its answers are forged here.
#[cfg(test)]
mod tests {
    use super::*;
    use crate::difference;

    const PROGRAM: &str = "coin -> z. coin -> s(z).";

    fn read(source: &str, goal: &str) -> (Program, [Goal; 1]) {
        let mut program = crwlf_syntax::parse("test.crwl", source).unwrap().program;
        let goal = program.parse_goal(goal).unwrap().0;
        (program, [goal])
    }

    fn attempt(source: &str, goal: &str) -> Attempt {
        let (program, goals) = read(source, goal);
        crwlf_prove::prove(&program, &goals, &Options::default())
    }

    /// The verdict on a goal about [`PROGRAM`], or the internal error.
    fn judged(attempt: &Attempt, goal: &str) -> String {
        let (mut program, goals) = read(PROGRAM, goal);
        let hash = difference::program_sha256(&program);
        match Run::new(attempt, &mut program, &hash, &goals, Limits::default()) {
            Ok(run) => run.answers[0].verdict.name().into(),
            Err(Failure::Message(Status::Internal, message)) => message,
            Err(other) => panic!("{other:?}"),
        }
    }

    #[test]
    fn the_certificate_decides_and_not_the_claim() {
        let mut joinable = attempt(PROGRAM, "coin == z");
        assert_eq!(judged(&joinable, "coin >/< z"), "refuted");
        joinable.outcomes[0].claim = Claim::Undecided(Reason::Timeout);
        assert_eq!(judged(&joinable, "coin == z"), "proved");
    }

    #[test]
    fn a_proof_of_something_else_is_an_internal_error() {
        assert!(judged(&attempt(PROGRAM, "coin == z"), "coin == 2").contains("does not bear out"));
        assert!(judged(&attempt(PROGRAM, "coin <| {#bot}"), "coin").contains("does not bear out"));
        assert!(judged(&attempt("coin -> z.", "coin"), "coin").contains("another program"));
    }

    #[test]
    fn a_missing_or_rejected_certificate_is_an_internal_error() {
        let forged = |forge: fn(&mut Attempt)| {
            let mut attempt = attempt(PROGRAM, "coin");
            forge(&mut attempt);
            judged(&attempt, "coin")
        };
        assert!(forged(|attempt| attempt.certificate.as_mut().unwrap().push(0)).contains("the checker rejects"));
        assert!(forged(|attempt| attempt.certificate = None).contains("without a certificate"));
        assert!(forged(|attempt| attempt.outcomes[0].statement = Some(1)).contains("not those of the goals"));
        assert!(forged(|attempt| attempt.outcomes.clear()).contains("every goal"));
    }
}
