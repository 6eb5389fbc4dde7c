//! The strategies that start again and again, each time going further. No endless alternative can hold them up.

use hashbrown::HashSet;

use super::inquiry::Inquiry;
use super::runs::{self, Ended, Ending};
use crate::api::Strategy;
use crate::budget::{Activity, Halt, unless_stopped};
use crate::eval::{Bound, Bounded, Evaluation, Horizon, Tabled};
use crate::lazy::{Memory, Style};
use crate::store::Store;
use crate::terms::{Call, Set};
use crate::tuning::{ATTEMPTS, CALLS_PER_ROUND, EVEN_DEPTH, FEW_ROUNDS, FIRST_HORIZON, FIRST_STRIDE, STRIDES};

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
            // Every other run keeps the order of the program. Narrowing needs that order to prune, so it always does.
            let is_alone = store.budget.options.strategy == Some(Strategy::Deepening);
            let seed = if is_alone || self.runs.is_multiple_of(2) { 0 } else { self.runs.div_ceil(2) };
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
///
/// With `k -> b.  k -> node(b, k) <= k == g.` on a cycle, each round can double the values of `k`, and so the calls on
/// them. If the rounds grow with the room for calls, as a long cycle needs, there is never room for all those calls.
/// So once both have been lacking, a second series starts beside the first, in which the room grows far faster.
pub struct Closing {
    brisk: Series,
    sparing: Option<Series>,
}

impl Closing {
    pub fn new(store: &Store) -> Self {
        let horizon = Horizon { levels: 0, open_calls: FIRST_HORIZON, rounds: FIRST_HORIZON / CALLS_PER_ROUND };
        Closing { brisk: Series::new(store.budget.options.wellfounded.then_some(horizon), false), sparing: None }
    }

    pub fn is_over(&self) -> bool {
        self.brisk.horizon.is_none() && self.sparing.as_ref().is_none_or(|sparing| sparing.horizon.is_none())
    }

    pub fn advance(&mut self, store: &mut Store, inquiry: &mut Inquiry, fuel: u64) -> Result<(), Halt> {
        self.brisk.advance(store, inquiry, fuel)?;
        if self.brisk.has_lacked_both {
            let horizon = Horizon { levels: 0, open_calls: FIRST_HORIZON, rounds: FEW_ROUNDS };
            self.sparing.get_or_insert_with(|| Series::new(Some(horizon), true)).advance(store, inquiry, fuel / 2)?;
        }
        Ok(())
    }
}

struct Series {
    horizon: Option<Horizon>,
    is_sparing: bool,
    paused: Option<Evaluation<Tabled>>,
    evaluations: u32,
    /// The calls that found no room in the evaluations so far.
    owed: HashSet<Call>,
    /// Some evaluation had neither room nor rounds enough.
    has_lacked_both: bool,
}

impl Series {
    fn new(horizon: Option<Horizon>, is_sparing: bool) -> Self {
        Series { horizon, is_sparing, paused: None, evaluations: 0, owed: HashSet::new(), has_lacked_both: false }
    }

    fn advance(&mut self, store: &mut Store, inquiry: &mut Inquiry, fuel: u64) -> Result<(), Halt> {
        let end = store.budget.work().saturating_add(fuel);
        while let Some(horizon) = self.horizon.filter(|_| inquiry.is_open() && store.budget.work() < end) {
            let evaluation = self.paused.get_or_insert_with(|| {
                let policy = Tabled::with_horizon(self.horizon, std::mem::take(&mut self.owed));
                Evaluation::new(store, inquiry.subject, policy)
            });
            let result = store.within(Activity::Tabled, end - store.budget.work(), |store| evaluation.advance(store));
            if result == Err(Halt::Fuel) {
                break;
            }
            let (lacks_room, lacks_rounds) = (evaluation.policy().lacks_room(), evaluation.policy().lacks_rounds());
            self.has_lacked_both |= lacks_room && lacks_rounds;
            self.owed = evaluation.policy().debts();
            (self.paused, self.horizon, self.evaluations) = (None, None, self.evaluations + 1);
            let Some(record) = unless_stopped(result)? else { break };
            inquiry.offer(store, record, false)?;
            self.horizon = self.recede(horizon, lacks_room, lacks_rounds);
        }
        Ok(())
    }

    fn recede(&self, horizon: Horizon, lacks_room: bool, lacks_rounds: bool) -> Option<Horizon> {
        let is_crowded = lacks_room || (lacks_rounds && !self.is_sparing);
        let open_calls = horizon.open_calls << u8::from(is_crowded);
        // A further level or round can square the sets, so a large graph gets its room first.
        let goes_further = !is_crowded || self.evaluations.is_power_of_two();
        let rounds =
            if self.is_sparing { horizon.rounds + usize::from(goes_further) } else { open_calls / CALLS_PER_ROUND };
        Some(Horizon { levels: horizon.levels.checked_add(goes_further.into())?, open_calls, rounds })
    }
}
