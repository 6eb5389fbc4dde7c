//! The lazy run that goes depth first, and the way from any run to a statement.

use super::inquiry::Inquiry;
use crate::budget::{Activity, Halt, unless_stopped};
use crate::eval::{Demand, Evaluation, Guided};
use crate::lazy::{LazyRun, Memory, Outcome, Style};
use crate::proofs::{Obstacle, RecordId};
use crate::store::Store;
use crate::terms::Set;
use crate::tuning::{FOLLOWING, SMALL_SEARCH};

/// Whether a new run should survey, so that its proof has only the paper's rules.
pub fn prefers_paper(store: &Store) -> bool {
    let options = store.budget.options;
    let is_small = store.budget.work() < SMALL_SEARCH && options.strategy.is_none() && options.max_values.is_none();
    !store.may_derive() || is_small
}

/// A run that has ended.
pub enum Ended {
    Traced(RecordId),
    /// The derivation that follows a survey.
    Surveyed(Box<Evaluation<Guided<Demand>>>),
}

impl Ended {
    pub fn new(store: &mut Store, inquiry: &Inquiry, run: LazyRun, outcome: Outcome) -> Result<Ended, Halt> {
        Ok(match run.into_demand() {
            Some((demand, root)) => {
                Ended::Surveyed(Box::new(Evaluation::new(store, inquiry.lazy_subject, Guided::new(demand, root))))
            }
            None => Ended::Traced(outcome.into_record(store, inquiry.lazy_subject)?),
        })
    }

    /// `fuel` is that of the run.
    pub fn record(&mut self, store: &mut Store, fuel: u64) -> Result<RecordId, Halt> {
        match self {
            Ended::Traced(record) => Ok(*record),
            Ended::Surveyed(evaluation) => {
                store.within(Activity::Following, fuel.saturating_mul(FOLLOWING), |store| evaluation.advance(store))
            }
        }
    }
}

/// What a run knows beyond its statement.
#[derive(Clone, Copy)]
pub struct Ending {
    is_final: bool,
    is_stuck: bool,
    obstacle: Option<Obstacle>,
}

impl Ending {
    pub fn offer(self, store: &mut Store, inquiry: &mut Inquiry, record: RecordId, is_fair: bool) -> Result<(), Halt> {
        store.records.blame(record, self.obstacle);
        // A run that was stuck nowhere must have decided the goal, unless it was told to stop short.
        inquiry.offer_from(store, record, self.is_final && (self.is_stuck || inquiry.stops_short()), is_fair)
    }
}

impl From<&Outcome> for Ending {
    fn from(outcome: &Outcome) -> Self {
        Ending { is_final: outcome.is_final, is_stuck: outcome.is_stuck, obstacle: outcome.obstacle }
    }
}

enum Stage {
    Waiting,
    Running(Box<LazyRun>),
    Ended(Ended, Ending),
    Over,
}

pub struct DepthFirst {
    stage: Stage,
    /// Whether it has had its try as a trace, and as a survey. Each can decide what the other cannot.
    has_traced: bool,
    has_surveyed: bool,
    pub is_too_wide: bool,
}

impl DepthFirst {
    pub fn new() -> Self {
        DepthFirst { stage: Stage::Waiting, has_traced: false, has_surveyed: false, is_too_wide: false }
    }

    pub fn advance(
        &mut self,
        store: &mut Store,
        memory: &mut Memory,
        inquiry: &mut Inquiry,
        fuel: u64,
    ) -> Result<(), Halt> {
        // A survey that is not small after all makes way for a trace.
        let is_surveying = match &self.stage {
            Stage::Running(run) => run.is_survey(),
            stage => matches!(stage, Stage::Ended(..)),
        };
        if is_surveying && !self.has_traced && !prefers_paper(store) {
            (self.stage, self.has_surveyed) = (Stage::Waiting, false);
        }
        match self.work(store, memory, inquiry, fuel) {
            Err(Halt::Product) => {
                unless_stopped(self.salvage(store, inquiry))?;
                (self.stage, self.is_too_wide) = (Stage::Waiting, true);
            }
            Err(Halt::Stop) => return Err(Halt::Stop),
            Ok(()) | Err(Halt::Fuel | Halt::Endless) => {}
        }
        Ok(())
    }

    fn work(&mut self, store: &mut Store, memory: &mut Memory, inquiry: &mut Inquiry, fuel: u64) -> Result<(), Halt> {
        if let Stage::Waiting = self.stage {
            let may_trace = store.may_derive() && !self.has_traced;
            let is_survey = !self.has_surveyed && (prefers_paper(store) || !may_trace);
            self.stage = match is_survey || may_trace {
                true => Stage::Running(Box::new(inquiry.start_run(store, Style::DEPTH_FIRST, is_survey, Set::BOTTOM))),
                false => Stage::Over,
            };
            *(if is_survey { &mut self.has_surveyed } else { &mut self.has_traced }) = true;
        }
        if let Stage::Running(run) = &mut self.stage {
            let result = store.within(Activity::Lazy, fuel, |store| run.advance(store, memory));
            let has_enough = inquiry.enough.is_none() && inquiry.most_values(store) == Some(run.values());
            if has_enough && !run.is_survey() && matches!(result, Err(Halt::Fuel)) {
                let record = run.interim(run.yields()).into_record(store, inquiry.lazy_subject)?;
                inquiry.offer_from(store, record, false, false)?;
            }
            let outcome = result?;
            let Stage::Running(run) = std::mem::replace(&mut self.stage, Stage::Waiting) else { unreachable!() };
            let ending = Ending::from(&outcome);
            self.stage = Stage::Ended(Ended::new(store, inquiry, *run, outcome)?, ending);
        }
        if let Stage::Ended(ended, ending) = &mut self.stage {
            let (record, ending) = (ended.record(store, fuel)?, *ending);
            self.stage = Stage::Waiting;
            ending.offer(store, inquiry, record, false)?;
        }
        Ok(())
    }

    pub fn is_over(&self) -> bool {
        matches!(self.stage, Stage::Over)
    }

    /// Offers what a trace that has not ended has found. It may be too much to keep, so half of it comes first.
    pub fn salvage(&self, store: &mut Store, inquiry: &mut Inquiry) -> Result<(), Halt> {
        let Stage::Running(run) = &self.stage else { return Ok(()) };
        for count in (0..usize::BITS).rev().map(|halvings| run.yields() >> halvings) {
            if !run.is_survey() && inquiry.is_open() && inquiry.has_use_for(store, count) {
                let record = run.interim(count).into_record(store, inquiry.lazy_subject)?;
                inquiry.offer_from(store, record, false, false)?;
            }
        }
        Ok(())
    }
}
