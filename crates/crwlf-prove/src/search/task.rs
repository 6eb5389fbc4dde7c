//! Works on one goal, a round at a time.
//!
//! Tabled evaluation is quickest when it ends, and a lazy run ends for most goals that need laziness. Each round gives
//! every strategy a share of fuel, and the fuel doubles: whichever suits the goal loses only a constant factor.

use super::aim::Aim;
use super::fairness::{Closing, Deepening, Widening};
use super::inquiry::Inquiry;
use super::reasons;
use super::refuting::Refuting;
use super::runs::DepthFirst;
use crate::api::{Claim, Reason, Strategy};
use crate::budget::{Activity, Halt};
use crate::eval::{Bound, Bounded, Evaluation, Tabled};
use crate::lazy::Memory;
use crate::paper::ExactSearch;
use crate::proofs::Method;
use crate::store::Store;
use crate::tuning::{DOUBTFUL_SHARE, FAIRNESS_SHARE, RELUCTANT_SHARE, TABLED_SHARE, WIDE, WRAP_UP};

pub struct Task {
    pub inquiry: Inquiry,
    /// They are made when the goal has its first turn, and freed when it is concluded.
    strategies: Option<Box<Strategies>>,
    /// The share of tabled evaluation. It is zero once that has nothing more to give.
    tabled_share: u64,
    /// Tabled evaluation has met an infinite value.
    is_endless: bool,
}

struct Strategies {
    tabled: Option<Evaluation<Tabled>>,
    closing: Closing,
    depth_first: DepthFirst,
    deepening: Deepening,
    bounded: [Widening; 2],
    exact: ExactSearch,
    refuting: Refuting,
}

fn share(fuel: u64, sixteenths: u64) -> u64 {
    fuel.saturating_mul(sixteenths) / 16
}

impl Task {
    pub fn new(store: &mut Store, aim: Aim, is_tabling: bool) -> Self {
        let is_tabling = is_tabling && matches!(store.budget.options.strategy, None | Some(Strategy::Tabled));
        Task {
            inquiry: Inquiry::new(store, aim),
            strategies: None,
            tabled_share: if is_tabling { TABLED_SHARE } else { 0 },
            is_endless: false,
        }
    }

    pub fn is_open(&self) -> bool {
        self.inquiry.conclusion.is_none()
    }

    /// Whether it was given up where smaller SASs might decide it.
    pub fn has_outgrown(&self) -> bool {
        matches!(self.inquiry.conclusion, Some((_, Claim::Undecided(Reason::Product))))
    }

    pub fn is_mostly_tabling(&self) -> bool {
        self.tabled_share >= DOUBTFUL_SHARE
    }

    /// Fails only if the whole search must stop.
    pub fn advance(&mut self, store: &mut Store, memory: &mut Memory, fuel: u64) -> Result<(), Halt> {
        let before = store.budget.work();
        let mut strategies = self.strategies.take().unwrap_or_else(|| {
            Box::new(Strategies {
                tabled: None,
                closing: Closing::new(store),
                depth_first: DepthFirst::new(),
                deepening: Deepening::new(),
                bounded: [Bound::Calls(1), Bound::Constructors(0)].map(Widening::new),
                exact: ExactSearch::new(),
                refuting: Refuting::default(),
            })
        });
        let result =
            self.work(&mut strategies, store, memory, fuel).and_then(|()| self.review(&mut strategies, store, fuel));
        // A strategy may wait for more fuel, but not if there is no more.
        if result.is_ok() && self.is_open() && fuel == u64::MAX && store.budget.work() == before {
            self.stop(store, Reason::Steps);
        }
        self.strategies = self.is_open().then_some(strategies);
        result
    }

    fn work(
        &mut self,
        strategies: &mut Strategies,
        store: &mut Store,
        memory: &mut Memory,
        fuel: u64,
    ) -> Result<(), Halt> {
        let (forced, before) = (store.budget.options.strategy, store.budget.work());
        let may_use = |inquiry: &Inquiry, strategy| inquiry.is_open() && forced.is_none_or(|only| only == strategy);
        if self.inquiry.is_open() && self.tabled_share > 0 {
            self.table(&mut strategies.tabled, store, share(fuel, self.tabled_share))?;
        }
        if may_use(&self.inquiry, Strategy::Tabled) {
            let sixteenths = if self.tabled_share == 0 { DOUBTFUL_SHARE } else { FAIRNESS_SHARE };
            strategies.closing.advance(store, &mut self.inquiry, share(fuel, sixteenths))?;
        }
        if may_use(&self.inquiry, Strategy::Lazy) {
            strategies.depth_first.advance(store, memory, &mut self.inquiry, fuel)?;
            // The first values are to be the shallowest.
            let fuel = if self.inquiry.most_values(store).is_some() { fuel } else { share(fuel, FAIRNESS_SHARE) };
            strategies.deepening.advance(store, memory, &mut self.inquiry, fuel)?;
        }
        if forced == Some(Strategy::Deepening) {
            strategies.deepening.advance(store, memory, &mut self.inquiry, fuel)?;
        }
        if may_use(&self.inquiry, Strategy::Bounded) {
            let fuel = share(fuel, FAIRNESS_SHARE);
            strategies.bounded.iter_mut().try_for_each(|bounded| bounded.advance(store, &mut self.inquiry, fuel))?;
        }
        if self.inquiry.is_open() {
            let work = if Refuting::is_alone(store) { fuel } else { store.budget.work() - before };
            strategies.refuting.advance(store, &mut self.inquiry, work)?;
        }
        Ok(())
    }

    fn table(&mut self, paused: &mut Option<Evaluation<Tabled>>, store: &mut Store, fuel: u64) -> Result<(), Halt> {
        let evaluation = paused.get_or_insert_with(|| Evaluation::new(store, self.inquiry.subject, Tabled::new()));
        match store.within(Activity::Tabled, fuel, |store| evaluation.advance(store)) {
            Err(Halt::Stop) => return Err(Halt::Stop),
            Err(Halt::Fuel) if evaluation.widest() > WIDE || evaluation.is_unwinding() => {
                self.tabled_share = RELUCTANT_SHARE
            }
            Err(Halt::Fuel) if evaluation.feeds_partial_reader(store) => self.tabled_share = DOUBTFUL_SHARE,
            Err(Halt::Fuel) => self.tabled_share = TABLED_SHARE,
            result => {
                (*paused, self.tabled_share, self.is_endless) = (None, 0, result == Err(Halt::Endless));
                result.map_or(Ok(()), |record| self.inquiry.offer(store, record, true))?;
            }
        }
        Ok(())
    }

    /// Concludes the goal if nothing is left to try.
    fn review(&mut self, strategies: &mut Strategies, store: &mut Store, fuel: u64) -> Result<(), Halt> {
        let inquiry = &mut self.inquiry;
        let is_over = match store.budget.options.strategy {
            Some(Strategy::Tabled) => self.tabled_share == 0 && strategies.closing.is_over(),
            Some(Strategy::Bounded) => strategies.bounded.iter().all(Widening::is_over),
            Some(Strategy::Deepening) => inquiry.enough.is_some(),
            Some(Strategy::ClosedSets | Strategy::Models | Strategy::Induction) => strategies.refuting.is_over(),
            _ => self.tabled_share == 0 && strategies.depth_first.is_too_wide && strategies.depth_first.is_over(),
        };
        if inquiry.conclusion.is_none() && (is_over || inquiry.best.is_some() && !inquiry.stops_short()) {
            strategies.refuting.last_try(store, inquiry)?;
        }
        if inquiry.conclusion.is_some() {
            return Ok(());
        }
        if let Some(members) = inquiry.aim.partial_sas(store, inquiry.best)? {
            match strategies.exact.advance(store, inquiry.aim.site, members, fuel)? {
                Some(Some(derived)) => {
                    let record = store.records.add(inquiry.subject, derived.set, Method::Paper(derived.premise), None);
                    inquiry.conclusion = Some((Some(record), Claim::Proved));
                }
                Some(None) if inquiry.best.is_some() => inquiry.give_up(inquiry.best, Reason::Underivable),
                _ => {}
            }
        } else if let Some(best) = inquiry.best {
            inquiry.give_up(Some(best), reasons::reason(store, &inquiry.aim, best));
        } else if let Some(enough) = inquiry.enough.filter(|enough| store.budget.work() >= enough.until || is_over) {
            inquiry.give_up(Some(enough.record), Reason::Values);
        } else if is_over {
            let is_wide = !self.is_endless || strategies.depth_first.is_too_wide;
            inquiry.give_up(inquiry.partial(), if is_wide { Reason::Product } else { Reason::Steps });
        }
        Ok(())
    }

    /// Ends at a limit, with the best partial result.
    pub fn stop(&mut self, store: &mut Store, reason: Reason) {
        let (strategies, inquiry) = (self.strategies.take(), &mut self.inquiry);
        // Whatever this does not get to is merely left out.
        let _ = store.within(Activity::Other, WRAP_UP, |store| {
            if let (Some(strategies), None) = (strategies, inquiry.enough) {
                strategies.depth_first.salvage(store, inquiry)?;
            }
            if inquiry.conclusion.is_none() {
                inquiry.settle_for_enough(store);
            }
            if inquiry.partial().is_none() && inquiry.conclusion.is_none() {
                let record = Evaluation::new(store, inquiry.subject, Bounded::new(Bound::Calls(0))).advance(store)?;
                inquiry.offer(store, record, false)?;
            }
            Ok::<(), Halt>(())
        });
        if inquiry.conclusion.is_none() {
            inquiry.give_up(inquiry.partial(), reason);
        }
    }
}
