//! Works on one goal, a slice at a time.
//!
//! Evaluating everything is quickest when it ends, and a lazy run ends whenever anything does. So each slice gives
//! both some fuel, and the fuel doubles: whichever suits the goal loses only a constant factor to the other.

use crate::api::{Claim, Reason};
use crate::demand::Demand;
use crate::evaluator::{Evaluator, Outlook, Paused, Root};
use crate::exact::{self, ExactSearch};
use crate::goal::{Aim, Finding};
use crate::lazy::LazyRun;
use crate::meter::{Halt, Metered};
use crate::report;
use crate::store::{Derived, Proof};

/// The fuel for full evaluation, in eighths of that for the lazy run.
const EAGER: u64 = 192;
/// When it may be unfolding far more than is needed.
const DOUBTFUL: u64 = 8;
/// When it looks like generate and test.
const RELUCTANT: u64 = 1;
/// Even evaluation is for SASs that outgrow any limit within a few levels.
const SHALLOW: u32 = 12;
/// The work allowed for finding a partial result after a limit was reached.
const WRAP_UP: u64 = 2_000_000;

/// The statement for a goal, if there is one, and what it shows.
pub type Conclusion = (Option<Proof>, Claim);

pub struct Task {
    site: u32,
    aim: Aim,
    /// Zero once full evaluation is hopeless.
    eagerness: u64,
    paused: Option<Paused>,
    lazy: Option<LazyRun>,
    lazy_work: u64,
    /// The lazy run has ended, and its demand is all there is.
    explored: bool,
    /// No derivation bears more on the goal than this one.
    best: Option<Derived>,
    exact: ExactSearch,
    /// How deep to evaluate evenly next.
    depth: u32,
    blame: Option<crate::terms::Term>,
    pub conclusion: Option<Conclusion>,
}

impl Task {
    pub fn new(site: u32, aim: Aim, is_eager: bool) -> Self {
        let (paused, lazy, best, blame, conclusion) = Default::default();
        let exact = ExactSearch::new();
        Task {
            site,
            aim,
            eagerness: if is_eager { EAGER } else { 0 },
            paused,
            lazy,
            lazy_work: 0,
            explored: false,
            best,
            exact,
            depth: 1,
            blame,
            conclusion,
        }
    }

    /// Whether it is undecided, with full evaluation getting most of its fuel.
    pub fn is_eager(&self) -> bool {
        self.conclusion.is_none() && self.best.is_none() && self.eagerness == EAGER
    }

    /// Fails only if the whole search must stop.
    pub fn advance(&mut self, evaluator: &mut Evaluator, fuel: u64) -> Result<(), Halt> {
        let earlier = evaluator.store.blame.take();
        let result = self.work(evaluator, fuel);
        self.blame = evaluator.store.blame.or(self.blame);
        evaluator.store.blame = evaluator.store.blame.or(earlier);
        if result? {
            let reason = match (&self.aim, evaluator.store.meter.options.depth) {
                (Aim::Evaluate, Some(_)) if self.explored && self.reaches_depth(evaluator) => Reason::Depth,
                _ => report::obstacle(evaluator, self.site, self.blame),
            };
            self.give_up(self.best, reason);
        }
        if self.conclusion.is_some() {
            self.release(evaluator);
            self.lazy = None;
        }
        Ok(())
    }

    /// Says whether nothing is left to refine.
    fn work(&mut self, evaluator: &mut Evaluator, fuel: u64) -> Result<bool, Halt> {
        if self.best.is_none() && self.eagerness > 0 {
            self.evaluate_fully(evaluator, fuel)?;
        }
        if self.best.is_none() {
            self.evaluate_evenly(evaluator, fuel / 8)?;
        }
        if self.best.is_none() && self.conclusion.is_none() {
            self.evaluate_lazily(evaluator, fuel)?;
        }
        if self.conclusion.is_some() {
            return Ok(false);
        }
        let Some(members) = self.aim.partial_sas(&mut evaluator.store, self.best.map(|best| best.set))? else {
            return Ok(self.best.is_some());
        };
        match self.exact.advance(evaluator, self.site, members, fuel)? {
            Some(Some(derived)) => self.conclusion = Some((Some(derived.proof), Claim::Proved)),
            Some(None) if self.best.is_some() => self.give_up(self.best, Reason::Underivable),
            _ => {}
        }
        Ok(false)
    }

    fn evaluate_fully(&mut self, evaluator: &mut Evaluator, fuel: u64) -> Result<(), Halt> {
        let fuel = fuel.saturating_mul(self.eagerness) / 8;

        self.eagerness = match evaluator.evaluate_from(Root::Site(self.site), fuel, &mut self.paused) {
            Ok(derived) => return self.consider(evaluator, derived, true),
            Err(Halt::Stop) => return Err(Halt::Stop),
            Err(Halt::Endless | Halt::Product) => 0,
            Err(Halt::Fuel) => match evaluator.outlook {
                Outlook::Wide => RELUCTANT,
                _ if self.eagerness == RELUCTANT => RELUCTANT,
                Outlook::RunningAway => DOUBTFUL,
                Outlook::Promising => EAGER,
            },
        };
        Ok(())
    }

    /// Where SASs square from one level to the next, only a shallow one is in reach, and the lazy run may ask for more.
    fn evaluate_evenly(&mut self, evaluator: &mut Evaluator, fuel: u64) -> Result<(), Halt> {
        let (end, blame) = (evaluator.store.meter.work + fuel, evaluator.store.blame);
        while self.conclusion.is_none() && self.depth <= SHALLOW {
            let fuel = end.saturating_sub(evaluator.store.meter.work);
            let Some(derived) = exact::to_depth(evaluator, self.site, self.depth, fuel)? else { break };
            self.consider(evaluator, derived, false)?;
            self.depth += 1;
        }
        evaluator.store.blame = blame;
        Ok(())
    }

    fn evaluate_lazily(&mut self, evaluator: &mut Evaluator, fuel: u64) -> Result<(), Halt> {
        let lazy = self.lazy.get_or_insert_with(|| {
            let sites = self.site + 1 - evaluator.code.site(self.site).first;
            LazyRun::new(self.site, sites, self.aim.question(evaluator.store.meter.options.depth))
        });
        if !self.explored {
            let start = evaluator.store.meter.work;
            self.explored = lazy.advance(evaluator, fuel)?;
            self.lazy_work += evaluator.store.meter.work - start;
        }
        if self.explored {
            lazy.release(evaluator.held());
        } else if !matches!(self.aim, Aim::Sas(_)) {
            return Ok(());
        }
        // A SAS can lack a member that the goal names, and show it long before the lazy run ends.
        let fuel = if self.explored { fuel.max(self.lazy_work).saturating_mul(16) } else { fuel };
        match follow(evaluator, self.site, &lazy.demand, fuel) {
            Ok(derived) => self.consider(evaluator, derived, self.explored)?,
            Err(Halt::Stop) => return Err(Halt::Stop),
            Err(Halt::Product) if self.explored => self.stop(evaluator, Reason::Product),
            Err(_) => {}
        }
        Ok(())
    }

    fn consider(&mut self, evaluator: &mut Evaluator, derived: Derived, is_best: bool) -> Result<(), Halt> {
        self.best = is_best.then_some(derived);
        self.conclusion = match self.aim.judge(&mut evaluator.store, derived)? {
            Finding::Proved(proof) => Some((Some(proof), Claim::Proved)),
            Finding::Refuted(proof) => Some((Some(proof), Claim::Refuted)),
            Finding::Open => None,
        };
        Ok(())
    }

    fn reaches_depth(&self, evaluator: &Evaluator) -> bool {
        let depth = evaluator.store.meter.options.depth.unwrap_or(0);
        self.best.is_some_and(|best| report::has_bottom_below(&evaluator.store, best.set, depth))
    }

    fn give_up(&mut self, partial: Option<Derived>, reason: Reason) {
        let statement = partial.filter(|_| matches!(self.aim, Aim::Evaluate | Aim::Sas(_)));
        self.conclusion = Some((statement.map(|derived| derived.proof), Claim::Undecided(reason)));
    }

    pub fn release(&mut self, evaluator: &mut Evaluator) {
        self.paused.take().into_iter().for_each(|paused| paused.release(evaluator.held()));
        self.lazy.iter_mut().for_each(|lazy| lazy.release(evaluator.held()));
    }

    /// Ends at a limit, with the latest SAS of the lazy run that is small enough to read.
    pub fn stop(&mut self, evaluator: &mut Evaluator, reason: Reason) {
        let mut partial = self.best;
        if partial.is_none() && matches!(self.aim, Aim::Evaluate | Aim::Sas(_)) {
            let sites = self.site + 1 - evaluator.code.site(self.site).first;
            let mut demand = self.lazy.take().map_or_else(|| Demand::new(sites), |lazy| lazy.demand);
            let end = evaluator.store.meter.work + WRAP_UP + 4 * u64::from(sites);
            for horizon in 0..=demand.now() {
                demand.horizon = horizon;
                let fuel = end.saturating_sub(evaluator.store.meter.work);
                let Ok(derived) = follow(evaluator, self.site, &demand, fuel) else { break };
                let store = &evaluator.store;
                if !report::is_readable(store, derived.set) {
                    break;
                } else if partial.is_none_or(|old| store.members(&old.set) != store.members(&derived.set)) {
                    partial = Some(derived);
                }
            }
        }
        // What was cut short may have come far enough after all.
        let outer = evaluator.store.meter.slice(WRAP_UP);
        let judged = partial.map_or(Ok(()), |derived| self.consider(evaluator, derived, false));
        evaluator.store.meter.set_until(outer);
        if self.conclusion.is_none() {
            self.give_up(partial.filter(|_| judged.is_ok()), reason);
        }
    }
}

fn follow(evaluator: &mut Evaluator, site: u32, demand: &Demand, fuel: u64) -> Result<Derived, Halt> {
    evaluator.follow(Root::Site(site), site - evaluator.code.site(site).first, demand, fuel)
}
