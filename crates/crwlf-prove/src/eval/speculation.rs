//! Tries tabled evaluation on behalf of another strategy, for as long as that pays.

use crate::budget::{Activity, Halt, unless_stopped};
use crate::store::Store;
use crate::tuning::{CREDIT, FIRST_ATTEMPT, PATIENCE};

/// When to make the next attempt at some site or function, by the work of the strategy that asks.
#[derive(Clone, Copy, Default)]
pub struct Odds {
    not_before: u64,
    /// How often an attempt has run out of fuel.
    doublings: u8,
    /// The further fuel that the successes since the last failure have earned.
    credit: u64,
}

impl Odds {
    /// The table has given what was wanted, after this much work.
    pub fn reward(&mut self, work: u64) {
        self.credit += CREDIT + work / 4;
    }
}

pub struct Speculator {
    client: Activity,
    first_attempt: u64,
    /// The number of sites or functions that have been a disappointment.
    failing: u64,
}

impl Speculator {
    pub fn new(client: Activity, least_fuel: u64) -> Self {
        Speculator { client, first_attempt: least_fuel.max(FIRST_ATTEMPT), failing: 0 }
    }

    #[inline(always)]
    pub fn is_due(&self, store: &Store, odds: Odds) -> bool {
        (odds.not_before == 0 || store.budget.spent(self.client) >= odds.not_before)
            && store.budget.options.strategy.is_none()
    }

    /// `evaluate` gives `None` if its result is of no use.
    pub fn attempt<T>(
        &mut self,
        store: &mut Store,
        odds: &mut Odds,
        evaluate: impl FnOnce(&mut Store) -> Result<Option<T>, Halt>,
    ) -> Result<Option<T>, Halt> {
        let (fuel, start) = (self.first_attempt << odds.doublings, store.budget.work());
        // The end of a slice says nothing about the call, and an attempt must not take all that is left of it. But where
        // attempts have paid, one left out can make a number lazy, and with it all that are computed from that.
        let result = match odds.credit > 0 {
            true => store.without_pause(|store| store.within(Activity::Speculation, fuel + odds.credit, evaluate)),
            false if store.budget.fuel() / 2 < fuel => return Ok(None),
            false => store.within(Activity::Speculation, fuel, evaluate),
        };
        if let Ok(Some(_)) = result {
            odds.reward(store.budget.work() - start);
        } else {
            odds.credit = 0;
            self.failing += u64::from(odds.not_before == 0);
            odds.doublings += u8::from(matches!(result, Err(Halt::Fuel)));
            let cost = (store.budget.work() - start).max(FIRST_ATTEMPT / 4);
            odds.not_before = store.budget.spent(self.client) + cost * PATIENCE * self.failing;
        }
        Ok(unless_stopped(result)?.flatten())
    }
}
