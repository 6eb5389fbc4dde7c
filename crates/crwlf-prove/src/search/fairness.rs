//! The strategies that start again and again, each time going further. No endless alternative can hold them up.

use hashbrown::HashSet;

use super::inquiry::Inquiry;
use super::runs::{self, Ended, Ending};
use crate::budget::{Activity, Halt, unless_stopped};
use crate::eval::{Bound, Bounded, Evaluation, Horizon, Tabled};
use crate::lazy::{Memory, Style};
use crate::store::Store;
use crate::terms::{Call, Set};
use crate::tuning::{ATTEMPTS, EVEN_DEPTH, FIRST_HORIZON, FIRST_STRIDE, STRIDES};

/// Lazy runs that abandon long branches, and take arguments and conditions in ever other orders.
pub struct Deepening {
    forks: u32,
    /// The bound of the latest run that ended, its work, and what was added to the bound after it.
    reached: (u32, u64, u32),
    stride: u64,
    runs: u64,
    /// If only the first values are wanted, those of the shallower runs. No deeper one may take their place.
    earlier: Set,
}

impl Deepening {
    pub fn new() -> Self {
        Deepening { forks: 1, reached: (0, 0, 1), stride: FIRST_STRIDE, runs: 0, earlier: Set::BOTTOM }
    }

    pub fn advance(
        &mut self,
        store: &mut Store,
        memory: &mut Memory,
        inquiry: &mut Inquiry,
        fuel: u64,
    ) -> Result<(), Halt> {
        let end = store.budget.work().saturating_add(fuel);
        while inquiry.is_open() && !inquiry.enough.is_some_and(|enough| enough.is_fair) && store.budget.work() < end {
            // Every other run keeps the order of the program.
            let seed = if self.runs.is_multiple_of(2) { 0 } else { self.runs.div_ceil(2) };
            let (style, start) = (Style { forks: self.forks, stride: self.stride, seed }, store.budget.work());
            self.runs += 1;
            let mut run = inquiry.start_run(store, style, runs::prefers_paper(store), self.earlier);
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
                let set = store.records[record].set;
                if inquiry.most_values(store).is_some() && store.count_values(set) > store.count_values(self.earlier) {
                    self.earlier = set;
                }
                ending.offer(store, inquiry, record, true)?;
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
    /// The bound for the next slice, unless no greater one can help.
    bound: Option<Bound>,
}

impl Widening {
    pub fn new(bound: Bound) -> Self {
        Widening { bound: Some(bound) }
    }

    pub fn is_over(&self) -> bool {
        self.bound.is_none()
    }

    pub fn advance(&mut self, store: &mut Store, inquiry: &mut Inquiry, fuel: u64) -> Result<(), Halt> {
        let (end, mut next) = (store.budget.work().saturating_add(fuel), self.bound);
        while let Some(bound) = next.filter(|_| inquiry.is_open() && store.budget.work() < end) {
            // The fewer constructors it may unfold, the more it depends on finishing calls outright.
            let attempt = if let Bound::Constructors(depth) = bound {
                fuel / ATTEMPTS / (1 + u64::from(depth)).pow(2)
            } else {
                0
            };
            let mut evaluation = Evaluation::new(store, inquiry.subject, Bounded::with_attempts(bound, attempt));
            let result = store.within(Activity::Bounded, end - store.budget.work(), |store| evaluation.advance(store));
            if result == Err(Halt::Product)
                && (matches!(bound, Bound::Calls(_)) || store.budget.options.strategy.is_some())
            {
                self.bound = None;
            }
            let Some(record) = unless_stopped(result)? else { break };
            let is_cut = evaluation.policy().is_cut;
            inquiry.offer(store, record, !is_cut && matches!(bound, Bound::Calls(_)))?;
            next = match bound {
                Bound::Calls(depth) => depth.checked_add(1 + depth / EVEN_DEPTH).map(Bound::Calls),
                Bound::Constructors(depth) => depth.checked_add(1).map(Bound::Constructors),
            }
            .filter(|_| is_cut);
            // A bound on constructors starts low in each slice, because more fuel finishes more calls.
            if next.is_none() || matches!(bound, Bound::Calls(_)) {
                self.bound = next;
            }
            store.spend(1)?;
        }
        Ok(())
    }
}

/// Tabled evaluations within a horizon that recedes. Only the table closes cycles, so it must not stop at infinities.
pub struct Closing {
    horizon: Option<Horizon>,
    paused: Option<Evaluation<Tabled>>,
    evaluations: u32,
    /// The calls that found no room in the evaluations so far.
    owed: HashSet<Call>,
}

impl Closing {
    pub fn new(store: &Store) -> Self {
        let horizon = store.budget.options.wellfounded.then_some(Horizon { levels: 0, open_calls: FIRST_HORIZON });
        Closing { horizon, paused: None, evaluations: 0, owed: HashSet::new() }
    }

    pub fn is_over(&self) -> bool {
        self.horizon.is_none()
    }

    pub fn advance(&mut self, store: &mut Store, inquiry: &mut Inquiry, fuel: u64) -> Result<(), Halt> {
        let end = store.budget.work().saturating_add(fuel);
        while let Some(Horizon { levels, open_calls }) =
            self.horizon.filter(|_| inquiry.is_open() && store.budget.work() < end)
        {
            let evaluation = self.paused.get_or_insert_with(|| {
                let policy = Tabled::with_horizon(self.horizon, std::mem::take(&mut self.owed));
                Evaluation::new(store, inquiry.subject, policy)
            });
            let result = store.within(Activity::Tabled, end - store.budget.work(), |store| evaluation.advance(store));
            if result == Err(Halt::Fuel) {
                break;
            }
            let is_crowded = evaluation.policy().is_crowded();
            self.owed = evaluation.policy().debts();
            (self.paused, self.horizon, self.evaluations) = (None, None, self.evaluations + 1);
            let Some(record) = unless_stopped(result)? else { break };
            inquiry.offer(store, record, false)?;
            // A further level can square the sets, so a large graph gets its room first.
            let levels = levels.checked_add((!is_crowded || self.evaluations.is_power_of_two()).into());
            self.horizon = levels.map(|levels| Horizon { levels, open_calls: open_calls << u8::from(is_crowded) });
        }
        Ok(())
    }
}
