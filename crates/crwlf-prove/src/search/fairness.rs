//! The strategies that start again and again, each time going further. No endless alternative can hold them up.

use super::inquiry::Inquiry;
use super::runs::{self, Ended, Ending};
use crate::budget::{Activity, Halt, unless_stopped};
use crate::eval::{Bound, Bounded, Evaluation};
use crate::lazy::{LazyRun, Memory, Style};
use crate::store::Store;
use crate::tuning::{EVEN_DEPTH, FIRST_STRIDE, STRIDES};

/// Lazy runs that abandon long branches, and take arguments and conditions in ever other orders.
pub struct Deepening {
    forks: u32,
    /// The bound of the latest run that ended, its work, and what was added to the bound after it.
    reached: (u32, u64, u32),
    stride: u64,
    runs: u64,
}

impl Deepening {
    pub fn new() -> Self {
        Deepening { forks: 1, reached: (0, 0, 1), stride: FIRST_STRIDE, runs: 0 }
    }

    pub fn advance(
        &mut self,
        store: &mut Store,
        memory: &mut Memory,
        inquiry: &mut Inquiry,
        fuel: u64,
    ) -> Result<(), Halt> {
        let end = store.budget.work().saturating_add(fuel);
        while inquiry.is_open() && inquiry.enough.is_none() && store.budget.work() < end {
            // Every other run keeps the order of the program.
            let seed = if self.runs.is_multiple_of(2) { 0 } else { self.runs.div_ceil(2) };
            let (style, start) = (Style { forks: self.forks, stride: self.stride, seed }, store.budget.work());
            self.runs += 1;
            let mut run =
                LazyRun::new(store, inquiry.lazy_subject, inquiry.question, style, runs::prefers_paper(store));
            let result = store.within(Activity::Lazy, end - start, |store| run.advance(store, memory));
            let Some(outcome) = unless_stopped(result)? else {
                self.forks = self.forks.midpoint(self.reached.0 + 1).max(1);
                return Ok(());
            };
            let (cuts, work, ending) = (outcome.cuts, store.budget.work() - start, Ending::from(&outcome));
            if outcome.is_final || !outcome.yields.is_empty() || run.is_survey() {
                let ended = Ended::new(store, inquiry, run, outcome)
                    .and_then(|mut ended| ended.record(store, work.max(fuel / 16)));
                let Some(record) = unless_stopped(ended)? else {
                    self.forks = self.forks.midpoint(self.reached.0 + 1).max(1);
                    return Ok(());
                };
                runs::offer(store, inquiry, record, ending)?;
            }
            if cuts.stride && self.stride < fuel / STRIDES {
                self.stride *= 2;
            }
            if cuts.forks {
                // The bound grows about so fast that the work doubles.
                let (_, earlier, added) = self.reached;
                let added =
                    if work < 2 * earlier { added.saturating_mul(2) } else { added.div_ceil(2) }.min(self.forks);
                (self.reached, self.forks) =
                    ((self.forks, work, added), self.forks.saturating_add(added).min(u32::MAX / 2));
            }
            store.spend(1)?;
        }
        Ok(())
    }
}

/// Evaluations with arguments first, to a bound that grows.
pub struct Widening {
    bound: Option<Bound>,
    paused: Option<Box<Evaluation<Bounded>>>,
}

impl Widening {
    pub fn new(bound: Bound) -> Self {
        Widening { bound: Some(bound), paused: None }
    }

    pub fn is_over(&self) -> bool {
        self.bound.is_none()
    }

    pub fn advance(&mut self, store: &mut Store, inquiry: &mut Inquiry, fuel: u64) -> Result<(), Halt> {
        let end = store.budget.work().saturating_add(fuel);
        while let Some(bound) = self.bound.filter(|_| inquiry.is_open() && store.budget.work() < end) {
            let evaluation = self
                .paused
                .get_or_insert_with(|| Box::new(Evaluation::new(store, inquiry.subject, Bounded::new(bound))));
            let result = store.within(Activity::Bounded, end - store.budget.work(), |store| evaluation.advance(store));
            if result == Err(Halt::Fuel) {
                break;
            }
            let is_cut = evaluation.policy().is_cut;
            (self.paused, self.bound) = (None, None);
            let Some(record) = unless_stopped(result)? else { break };
            inquiry.offer(store, record, !is_cut && matches!(bound, Bound::Calls(_)))?;
            self.bound = match bound {
                Bound::Calls(depth) => depth.checked_add(1 + depth / EVEN_DEPTH).map(Bound::Calls),
                Bound::Constructors(depth) => depth.checked_add(1).map(Bound::Constructors),
            }
            .filter(|_| is_cut);
            store.spend(1)?;
        }
        Ok(())
    }
}
