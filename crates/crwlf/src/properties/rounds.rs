//! Shares out the limits among searches that take turns, in rounds of ever more steps.

use std::time::Instant;

use crate::{Calculus, Options};

/// How many times as many steps each round has as the one before.
const GROWTH: u64 = 3;

/// How long to look for a counterexample or a proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effort {
    /// A fixed number of steps, so that every run has the same result.
    Fixed,
    /// Until [`Options::timeout`] or another limit is reached.
    UpToLimits,
}

pub struct Rounds {
    /// The limits for all rounds together, with the pruned calculus.
    pub options: Options,
    pub spent: u64,
    /// Whether an attempt has run out of memory.
    pub was_cramped: bool,
    start: Instant,
}

impl Rounds {
    pub fn new(options: &Options) -> Self {
        Rounds { options: options.within(Calculus::Pruned), spent: 0, was_cramped: false, start: Instant::now() }
    }

    /// The steps of each round.
    pub fn steps(first: u64) -> impl Iterator<Item = u64> {
        std::iter::successors(Some(first), |steps| steps.checked_mul(GROWTH))
    }

    /// The options for one turn.
    pub fn share(&self, steps: u64) -> Options {
        let timeout = self.options.timeout.map(|timeout| timeout.saturating_sub(self.start.elapsed()));
        let max_steps = steps.min(self.options.max_steps.saturating_sub(self.spent));
        Options { max_steps, timeout, ..self.options.clone() }
    }

    /// Counts steps, and says whether any are left.
    pub fn spend(&mut self, steps: u64) -> bool {
        self.spent = self.spent.saturating_add(steps);
        self.spent < self.options.max_steps
    }
}
