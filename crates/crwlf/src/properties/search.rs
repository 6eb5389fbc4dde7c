//! Tries one claim about a property after another: ever larger sizes, narrowing without a bound, induction,
//! closed sets and models.
//!
//! The work goes in rounds of ever more steps, so that no attempt which cannot end holds up the others.

use crwlf_curry::properties::{Case, Claim, Denial, Domain, MAX_SIZE, Module, Property, SHOWN, Subject};
use crwlf_prove::{Reason as Stop, Strategy};
use crwlf_syntax::{Goal, SymbolId};

use super::claim::{Claimed, Finding};
use super::induction::Attempts;
use super::rounds::{Effort, Rounds};
use super::verdict::{Outcome, Verdict, Way};
use crate::{Calculus, Causes, InternalError, Options, Produced, Reason, Source};

/// The steps of the first round.
const FIRST_ROUND: u64 = 20_000;
/// The rounds of [`Effort::Fixed`], which take about a second, and those for finitely many arguments.
const ROUNDS: (u32, u32) = (6, 8);
/// The strategy that has reached the largest size gets a round's steps, and each other search this fraction of them.
const MINOR: u64 = 4;
/// An induction gets so many times the steps of a round.
const INDUCTION: u64 = 2;
/// The first and the last round for closed sets and models. Induction shows more, so it has a start on them.
const DENIAL: (u32, u32) = (4, 8);
/// The steps of [`Effort::Fixed`] for the smallest arguments, if no round has tested them.
const LAST_RESORT: u64 = 20_000_000;
/// The least steps for finding what the sides of a refuted property give.
const EXPLAINING: u64 = 1_000_000;
/// A size may loop if it takes this many times the steps of the one before.
const SUSPECT: u64 = 1000;

/// The result of [`check`], or of [`failures::decide`](crate::failures::decide).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Checked {
    /// The verdict, and its words.
    pub outcome: Outcome,
    /// The certificate that it was read from.
    pub bytes: Option<Vec<u8>>,
    /// What the search has noticed, which is not certified.
    pub notes: Vec<String>,
    /// Why a side or a call has no value, or how it runs into an error.
    pub causes: Causes,
    /// Whether more memory might have given another verdict.
    pub wants_memory: bool,
}

/// Decides a property of a module as far as it can. The limits of `options` are for all of that together.
///
/// # Errors
///
/// Only if the prover is at fault.
pub fn check(
    module: &Module,
    property: &Property,
    options: &Options,
    effort: Effort,
) -> Result<Checked, InternalError> {
    let (mut notes, mut causes, mut wants_memory, mut way) = (Vec::new(), Causes::default(), false, Way::Search);
    let end = match &property.subject {
        Subject::Pure(domain) => {
            let mut search =
                Search { module, property, domain, rounds: Rounds::new(options), causes: &mut causes, way: &mut way };
            let end = search.run(effort, &mut notes)?;
            let is_tested = matches!(end, End::Verdict(Verdict::Tested(_), _));
            wants_memory =
                search.rounds.was_cramped && (matches!(end, End::Open(_)) || is_tested && effort == Effort::Fixed);
            end
        }
        Subject::Unsupported(reason) => End::Verdict(Verdict::Undecided(reason.clone()), None),
        _ => End::Verdict(Verdict::Skipped, None),
    };
    let (verdict, bytes) = match end {
        End::Verdict(verdict @ Verdict::Undecided(_), _) => (verdict, None),
        End::Verdict(verdict, bytes) => (verdict, bytes),
        End::Open(reason) => (Verdict::Undecided(reason.to_string()), None),
        End::Counterexample(_) => unreachable!("a counterexample is followed up"),
    };
    let is_due = if causes.is_error { bytes.is_none() } else { matches!(verdict, Verdict::Refuted(_)) };
    let causes = if is_due { causes } else { Causes::default() };
    Ok(Checked {
        outcome: Outcome::new(module, property, verdict).by(way, property),
        bytes,
        notes,
        causes,
        wants_memory,
    })
}

/// How the search for one claim ended.
enum End {
    /// With the certificate.
    Verdict(Verdict, Option<Vec<u8>>),
    Counterexample(Case),
    Open(Reason),
}

/// How far the sizes have been tried.
struct Ladder {
    /// The smallest size that is not tested, and how many are to be tried at once.
    next: u32,
    stride: u32,
    /// The one that has tested the largest size comes first. Each is dropped when more steps cannot help it.
    strategies: Vec<Strategy>,
    /// The verdict on the largest size, and its steps.
    tested: Option<End>,
    cost: u64,
    /// What no limit can get past at the next size, such as `error`.
    obstacle: Option<End>,
    /// A counterexample, while there may be a smaller one.
    found: Option<Case>,
}

struct Search<'a> {
    module: &'a Module,
    property: &'a Property,
    domain: &'a Domain,
    rounds: Rounds,
    /// Those of the last attempt that had any.
    causes: &'a mut Causes,
    /// That of the verdict.
    way: &'a mut Way,
}

impl Search<'_> {
    fn run(&mut self, effort: Effort, notes: &mut Vec<String>) -> Result<End, InternalError> {
        if self.domain.types.is_empty() && !self.domain.is_partial {
            // What a finite search decides is the stronger claim, so that comes first.
            for steps in Rounds::steps(FIRST_ROUND).take(self.domain.denial.map_or(0, |_| ROUNDS.0 as usize)) {
                match self
                    .attempt(Claim::Case(Case::none()), &Options { max_values: Some(1), ..self.within(steps, None) })?
                {
                    End::Open(Reason::Search(_)) => {}
                    _ => break,
                }
                if let Some(proved) = self.deny(steps)? {
                    return Ok(proved);
                }
            }
            return self.decide(Case::none());
        }
        let end = match self.take_turns(effort, notes)? {
            Some(end) => end,
            // Even the smallest arguments take long, or need a strategy that the rounds do without.
            None => {
                let steps = if effort == Effort::Fixed { LAST_RESORT } else { u64::MAX };
                match self.attempt(self.up_to(self.domain.smallest), &self.within(steps, None))? {
                    End::Open(Reason::Search(Stop::Steps)) if self.rounds.spend(0) => {
                        let reason =
                            "even the smallest arguments take long, so it may loop; --timeout gives it more time";
                        End::Verdict(Verdict::Undecided(reason.into()), None)
                    }
                    end => end,
                }
            }
        };
        if let End::Counterexample(case) = end { self.decide(case) } else { Ok(end) }
    }

    fn take_turns(&mut self, effort: Effort, notes: &mut Vec<String>) -> Result<Option<End>, InternalError> {
        let (next, strategies) = (self.domain.smallest, vec![Strategy::Tabled, Strategy::Lazy]);
        let mut ladder = Ladder { next, stride: 1, strategies, tested: None, cost: 0, obstacle: None, found: None };
        let fixed = if self.domain.largest.is_some() { ROUNDS.1 } else { ROUNDS.0 };
        let (mut most, mut is_narrowing, mut induction) = (0, true, None);
        for (round, steps) in (1..).zip(Rounds::steps(FIRST_ROUND)) {
            most = steps;
            for (rank, strategy) in ladder.strategies.clone().into_iter().enumerate() {
                if let Some(end) = self.climb(&mut ladder, strategy, if rank == 0 { steps } else { steps / MINOR })? {
                    return Ok(Some(end));
                }
            }
            if is_narrowing && ladder.found.is_none() {
                let options = Options { max_values: Some(1), ..self.within(steps / MINOR, Some(Strategy::Deepening)) };
                match self.attempt(Claim::All, &options)? {
                    proved @ End::Verdict(Verdict::Proved, _) => return Ok(Some(proved)),
                    End::Counterexample(case) => ladder.found = Some(case),
                    end => is_narrowing = matches!(end, End::Open(Reason::Search(Stop::Steps))),
                }
            }
            // Each attempt starts afresh, so with a fixed effort there are few.
            let is_inducting = effort != Effort::Fixed || round % 2 == 0;
            if is_inducting && ladder.found.is_none() && self.property.for_induction().is_some() {
                let attempts = induction.get_or_insert_with(|| Attempts::new(self.module, self.property));
                if let Some(bytes) = attempts.advance(&mut self.rounds, steps.saturating_mul(INDUCTION))? {
                    *self.way = Way::Induction;
                    return Ok(Some(End::Verdict(Verdict::Proved, Some(bytes))));
                }
            }
            // That it is never False would mislead, if that is because it loops.
            let is_fair =
                self.domain.denial == Some(Denial::Failing) || !induction.as_ref().is_some_and(Attempts::may_loop);
            let is_denying = self.domain.denial.is_some() && is_fair && ladder.obstacle.is_none() && round <= DENIAL.1;
            if is_denying
                && ladder.found.is_none()
                && round >= DENIAL.0
                && let Some(proved) = self.deny(steps / MINOR)?
            {
                return Ok(Some(proved));
            }
            let is_proving = is_denying
                || is_narrowing
                || induction.as_ref().map_or(self.property.for_induction().is_some(), |it| !it.is_over());
            let has_work = !ladder.strategies.is_empty() || is_proving && ladder.found.is_none();
            let has_time = round < fixed || effort == Effort::UpToLimits && ladder.found.is_none();
            if !(has_work && has_time && self.rounds.spend(0)) {
                break;
            }
        }
        let Ladder { next, strategies, tested, cost, obstacle, found, .. } = ladder;
        if found.is_none() && tested.is_some() && !strategies.is_empty() && most / SUSPECT > cost {
            notes.push(format!("size {next} takes far more steps than the smaller ones, so it may loop"));
        }
        if let Some(attempts) = induction.filter(|_| found.is_none() && obstacle.is_none()) {
            notes.extend(attempts.note(&self.rounds.options)?);
        }
        Ok(found.map(End::Counterexample).or(obstacle).or(tested))
    }

    /// Looks for a closed set, and for a model, that leaves no witness against the property.
    fn deny(&mut self, steps: u64) -> Result<Option<End>, InternalError> {
        for strategy in [Strategy::ClosedSets, Strategy::Models] {
            let options = self.within(steps, Some(strategy)).within(Calculus::Wellfounded);
            if let proved @ End::Verdict(Verdict::Proved, _) = self.attempt(Claim::NoWitness, &options)? {
                *self.way = Way::Refutation;
                return Ok(Some(proved));
            }
        }
        Ok(None)
    }

    /// Tests ever larger sizes while the steps last. It has a result only if that settles the property.
    fn climb(&mut self, ladder: &mut Ladder, strategy: Strategy, steps: u64) -> Result<Option<End>, InternalError> {
        let until = self.rounds.spent.saturating_add(steps);
        while ladder.strategies.contains(&strategy) && self.rounds.spent < until.min(self.rounds.options.max_steps) {
            let (size, before) = (MAX_SIZE.max(ladder.next).min(ladder.next + ladder.stride - 1), self.rounds.spent);
            match self.attempt(self.up_to(size), &self.within(until - self.rounds.spent, Some(strategy)))? {
                tested @ End::Verdict(Verdict::Tested(_), _) => {
                    // The stride is about such that the work doubles.
                    let cost = self.rounds.spent - before;
                    ladder.stride = match cost / ladder.cost.max(1) {
                        0..2 if ladder.found.is_none() => ladder.stride * 2,
                        0..4 => ladder.stride,
                        _ => ladder.stride.div_ceil(2),
                    };
                    (ladder.next, ladder.tested, ladder.cost) = (size + 1, Some(tested), cost);
                    ladder.strategies.sort_by_key(|&other| other != strategy);
                    ladder.strategies.retain(|_| size < MAX_SIZE);
                }
                End::Counterexample(case) if size > ladder.next => {
                    (ladder.found, ladder.stride) = (Some(case), (size - ladder.next).div_ceil(2));
                }
                settled @ (End::Counterexample(_) | End::Verdict(Verdict::Proved, _)) => return Ok(Some(settled)),
                _ if size > ladder.next => ladder.stride = (size - ladder.next).div_ceil(2),
                End::Open(Reason::Search(Stop::Steps)) => break,
                End::Open(reason) if reason.is_limit() => ladder.strategies.retain(|&other| other != strategy),
                obstacle => (ladder.obstacle, ladder.strategies) = (Some(obstacle), Vec::new()),
            }
        }
        Ok(None)
    }

    /// The claim about a size, which is about all arguments if there are no larger ones.
    fn up_to(&self, size: u32) -> Claim {
        let is_all = !self.domain.is_partial && self.domain.largest.is_some_and(|largest| largest <= size);
        if is_all { Claim::All } else { Claim::UpTo(size) }
    }

    /// The options for a part of the search.
    fn within(&self, steps: u64, strategy: Option<Strategy>) -> Options {
        Options { strategy, ..self.rounds.share(steps) }
    }

    /// Decides the property for one case. It has the limits afresh, since finding the case may have used them up.
    fn decide(&mut self, case: Case) -> Result<End, InternalError> {
        let before = self.rounds.spent;
        // To claim that there is no flaw ends the search at the first.
        let end = self.attempt_with(Claim::Case(case.clone()), &self.rounds.options.clone(), |source| {
            source.goals.truncate(1);
            if let Goal::Evaluate(call) = source.goals[0].goal {
                source.goals[0].goal = Goal::Sas(call, vec![source.program.apply(SymbolId::FAIL, &[])]);
            }
        })?;
        if !matches!(end, End::Verdict(Verdict::Refuted(_), _)) {
            return Ok(end);
        }
        let max_steps =
            (self.rounds.spent - before).saturating_mul(16).max(EXPLAINING).min(self.rounds.options.max_steps);
        let options = Options { max_steps, max_values: Some(SHOWN as u64 + 1), ..self.rounds.options.clone() };
        Ok(match self.attempt(Claim::Case(case), &options)? {
            with_sides @ End::Verdict(Verdict::Refuted(_), _) => with_sides,
            _ => end,
        })
    }

    fn attempt(&mut self, claim: Claim, options: &Options) -> Result<End, InternalError> {
        self.attempt_with(claim, options, |_| {})
    }

    /// `aim` may change the goals that the prover is given. The certificate is read by those of the claim.
    fn attempt_with(
        &mut self,
        claim: Claim,
        options: &Options,
        aim: impl FnOnce(&mut Source),
    ) -> Result<End, InternalError> {
        let claimed = match Claimed::new(self.module, &self.property.name, self.domain, claim) {
            Ok(claimed) => claimed,
            Err(error) => return Ok(End::Verdict(Verdict::Undecided(error.to_string()), None)),
        };
        let mut asked = claimed.posed.asked();
        aim(&mut asked.source);
        let Produced { report, bytes, stats } = crate::produce(&asked.source, options)?;
        let steps = stats.work.iter().map(|activity| activity.1).sum::<u64>();
        self.rounds.spent += steps.max(1);
        let reason = match &report.judgements[0].verdict {
            crate::Verdict::Undecided(reason) => asked.reword(reason),
            _ => Reason::LeftOpen,
        };
        self.rounds.was_cramped |= matches!(reason, Reason::Search(Stop::Memory) | Reason::Checker(_));

        let finding = report.certificate.as_ref().map(|certificate| claimed.read(certificate.checked(), options));
        let end = match finding.transpose().map_err(|_| InternalError::OtherCalculus(report.calculus))? {
            Some(Finding::Verdict(verdict)) => End::Verdict(verdict, bytes),
            Some(Finding::Counterexample(case)) => End::Counterexample(case),
            _ => End::Open(reason),
        };
        let to_explain = match &end {
            End::Verdict(Verdict::Refuted(refutation), _) => {
                refutation.failing.filter(|&it| it < report.judgements.len())
            }
            End::Open(Reason::Opaque(_)) => Some(0),
            _ => None,
        };
        report
            .causes_of(to_explain, &asked, &self.rounds.options, false)
            .into_iter()
            .for_each(|found| *self.causes = found);
        Ok(end)
    }
}
