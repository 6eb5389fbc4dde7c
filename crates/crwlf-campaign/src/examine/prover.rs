//! Runs the prover in many ways, as the library `crwlf` does, and sees that it decides what it should.

use crwlf::{Calculus, InternalError, Options, Verdict};
use crwlf_check::format::VERSION;
use crwlf_prove::{Attempt, Claim, Strategy};

use super::setting::Setting;
use super::verdicts::{Finder, Ruling};
use super::{CALCULI, Examination};
use crate::Property;
use crate::case::{Goal, Statement};
use crate::findings::Origin;
use crate::term::Head;

/// The steps within which the prover must match a derivation of the model.
const PATIENT_STEPS: u64 = 10_000_000;
/// Enough for the prover to take up the derived rules unforced, and for the paper's SASs to outgrow what `auto` allows.
const LONG_STEPS: u64 = 1_000_000;
/// A long attempt costs as much as a hundred cases, so of the cases that could use one, only one in so many gets it.
const LONG_ODDS: u32 = 64;

/// An attempt whose certificate bears it out.
struct Tried {
    goals: Vec<Goal>,
    setting: Setting,
    calculus: Calculus,
    verdicts: Vec<Verdict>,
    attempt: Attempt,
}

fn is_same(one: &Attempt, other: &Attempt) -> bool {
    (one.calculus, &one.certificate, &one.outcomes) == (other.calculus, &other.certificate, &other.outcomes)
}

fn is_at_limit(verdict: &Verdict) -> bool {
    matches!(verdict, Verdict::Undecided(reason) if reason.is_limit())
}

impl Examination<'_> {
    pub(super) fn run_prover(&mut self) {
        let calculi = [Calculus::Paper, Calculus::Pruned, Calculus::Wellfounded];
        let goals = calculi.map(|calculus| self.goals(calculus));
        let mut settings = Vec::new();
        for (index, calculus) in calculi.into_iter().enumerate() {
            self.judge_drawn(&goals[index], calculus);
            let derived_rules = calculus == Calculus::Wellfounded || self.rng.bool();
            settings.push((index, Setting { derived_rules, ..Setting::new(calculus) }));
        }
        // All strategies get the same calculus, so that they can be compared.
        let index = self.rng.u32(..3) as usize;
        for strategy in [Strategy::Tabled, Strategy::Lazy, Strategy::Bounded].map(Some) {
            let derived_rules = calculi[index] == Calculus::Wellfounded || self.rng.u32(..4) > 0;
            settings.push((index, Setting { strategy, derived_rules, ..Setting::new(calculi[index]) }));
        }
        let mut tried: Vec<Tried> =
            settings.iter().filter_map(|&(index, setting)| self.attempt(&goals[index], setting)).collect();
        if let Some(one) = self.choose(&tried) {
            let longer = self.vary(one);
            tried.extend(longer);
        }
        tried.iter().for_each(|tried| self.judge(tried));
    }

    /// Tries the same again, or with one option changed. It gives an attempt that had more steps.
    fn vary(&mut self, tried: &Tried) -> Option<Tried> {
        let (goals, setting) = (&tried.goals[..], tried.setting);
        match self.rng.u32(..4) {
            0 => {
                let same = is_same(&self.search(goals, &setting.options()), &tried.attempt);
                self.findings.require(Property::Determinism, same, || format!("two runs differ ({setting})"));
            }
            1 => {
                let (depth, max_values) = (Some(self.rng.u32(..3)), Some(self.rng.u64(1..4)));
                let limited =
                    if self.rng.bool() { Setting { depth, ..setting } } else { Setting { max_values, ..setting } };
                self.attempt(&self.case.goals, limited);
            }
            _ if setting.calculus == Some(Calculus::Paper) => {
                let same =
                    is_same(&self.search(goals, &Setting { calculus: None, ..setting }.options()), &tried.attempt);
                let detail = || format!("it does not start as the paper calculus does ({setting})");
                self.findings.require(Property::Auto, same, detail);
            }
            _ => {}
        }
        let goals = &self.case.goals;
        if !tried.verdicts.iter().take(goals.len()).any(is_at_limit) || self.rng.u32(..LONG_ODDS) > 0 {
            return None;
        }
        let calculus = setting.calculus.filter(|&calculus| !CALCULI.contains(&calculus) || self.rng.bool());
        let long = self.attempt(goals, Setting { calculus, max_steps: LONG_STEPS, ..setting })?;
        if calculus.is_none() {
            // The library has refused pruning with `fails` in reach.
            let may_prune = goals.iter().all(|goal| !matches!(goal, Goal::Sas(_, set) if !set.is(Head::Fail)));
            let allowed = may_prune || long.calculus == Calculus::Paper;
            self.findings.require(Property::Auto, allowed, || "the pruned calculus was chosen".into());
        }
        Some(long)
    }

    /// The goals of the case, with an `e <| C` and an `e -> t` that are known to be derivable.
    fn goals(&mut self, calculus: Calculus) -> Vec<Goal> {
        let (mut exact, mut reductions) = (Vec::new(), Vec::new());
        for fact in &self.facts {
            match &fact.statement {
                Statement::Sas(_, set) if set.is(Head::Bottom) || fact.is_derived && !set.is_complete() => {}
                Statement::Sas(e, set) if fact.calculus == calculus => exact.push(Goal::Sas(e.clone(), set.clone())),
                Statement::Reduces(e, t) => reductions.push(Goal::Reduce(e.clone(), t.clone())),
                _ => {}
            }
        }
        let mut goals = self.case.goals.clone();
        goals.extend([self.choose(&exact), self.choose(&reductions)].into_iter().flatten().cloned());
        goals
    }

    fn search(&mut self, goals: &[Goal], options: &Options) -> Attempt {
        let attempt = crwlf::search(self.oracle.asking(goals), options);
        self.findings.prover_steps += options.control.steps();
        attempt
    }

    /// Runs the prover, has its certificate checked and judged, and learns what that states.
    fn attempt(&mut self, goals: &[Goal], setting: Setting) -> Option<Tried> {
        let (case, options) = (self.case, setting.options());
        let attempt = self.search(goals, &options);
        let calculus = setting.calculus.unwrap_or(attempt.calculus.into());
        let all = || goals.iter().map(|goal| case.text(goal)).collect::<Vec<_>>().join("; ");
        let mut stated = Vec::new();
        if let Some(bytes) = &attempt.certificate {
            let accepted = self.accept(Origin::Prover, calculus, bytes).and_then(|stated| {
                let is_allowed =
                    setting.derived_rules || crwlf_check::header(bytes).is_ok_and(|it| it.version == VERSION);
                if is_allowed { Ok(stated) } else { Err("the certificate is not of version 1".into()) }
            });
            let detail = || format!("{}, for the goals {} ({setting})", accepted.as_ref().err().unwrap(), all());
            self.findings.require(Property::ProvedAccepted, accepted.is_ok(), detail);
            stated = accepted.ok()?;
        }
        for fact in stated.iter().filter_map(|(_, fact)| fact.clone()) {
            self.learn(fact);
        }

        let report = crwlf::certify(&attempt, self.oracle.asking(goals), &options);
        let property =
            if let Err(InternalError::OtherCalculus(_)) = report { Property::Auto } else { Property::Verdicts };
        let detail = || format!("{}, of {} ({setting})", report.as_ref().err().unwrap(), all());
        self.findings.require(property, report.is_ok(), detail);
        let judgements = report.ok()?.judgements;
        for ((goal, outcome), judgement) in goals.iter().zip(&attempt.outcomes).zip(&judgements) {
            let agrees = matches!(
                (&outcome.claim, &judgement.verdict),
                (Claim::Proved, Verdict::Proved)
                    | (Claim::Refuted, Verdict::Refuted)
                    | (Claim::Undecided(_), Verdict::Undecided(_))
            );
            let verdict = judgement.verdict.name();
            let detail = || format!("{} is {verdict}, yet claimed as {:?} ({setting})", case.text(goal), outcome.claim);
            self.findings.require(Property::Verdicts, agrees, detail);
            self.note(goal, calculus, &judgement.verdict, Finder::Prover(setting));
        }
        let verdicts = judgements.into_iter().map(|judgement| judgement.verdict).collect();
        Some(Tried { goals: goals.to_vec(), setting, calculus, verdicts, attempt })
    }

    /// A goal that some derivation decides must not stay undecided.
    fn judge(&mut self, Tried { goals, setting, calculus, verdicts, .. }: &Tried) {
        // One strategy alone promises nothing.
        if setting.strategy.is_some() {
            return;
        }
        for (goal, verdict) in goals.iter().zip(verdicts) {
            let witness = self.witness(goal, *calculus);
            let is_due = witness.as_ref().is_some_and(|witness| self.is_within_reach(witness));
            let (mut verdict, mut setting) = (verdict.clone(), *setting);
            if is_due && is_at_limit(&verdict) {
                // The prover gets the rules that the witness had: without them a proof can be exponentially larger.
                setting.derived_rules |= witness.as_ref().is_some_and(|witness| witness.finder.may_derive());
                setting = Setting { calculus: Some(*calculus), max_steps: PATIENT_STEPS, ..setting };
                let Some(patient) = self.attempt(std::slice::from_ref(goal), setting) else { continue };
                verdict = patient.verdicts[0].clone();
            }
            let case = self.case;
            let detail = |reason: &crwlf::Reason| {
                let witness = witness.as_ref().map(Ruling::to_string).unwrap_or_default();
                format!("{} is undecided ({setting}): {reason}; yet it is {witness}", case.text(goal))
            };
            match &verdict {
                Verdict::Undecided(reason) if !reason.is_limit() => {
                    self.findings.require(Property::NothingLeft, witness.is_none(), || detail(reason));
                }
                Verdict::Undecided(reason) if is_due => {
                    self.findings.require(Property::Completeness, false, || detail(reason))
                }
                _ if is_due => self.findings.require(Property::Completeness, true, String::new),
                _ => {}
            }
        }
    }

    /// Whether a limit is no excuse. Fairness sets no bound, so it takes a small witness, as those of the model are.
    fn is_within_reach(&self, witness: &Ruling) -> bool {
        match &witness.goal {
            // The SASs to choose from can be exponentially many.
            Goal::Sas(e, set) if witness.is_proved && !set.is_complete() => {
                self.listed.contains(&(witness.calculus, Statement::Sas(e.clone(), set.clone())))
            }
            _ => witness.finder.setting().is_none(),
        }
    }
}
