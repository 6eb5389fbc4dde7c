//! What lazy runs learn about a program, and pass on to later ones.

use super::tree::Trees;
use crate::budget::Activity;
use crate::code::{Code, SiteId};
use crate::eval::{Odds, Speculator};
use crate::ids::Id;
use crate::store::Store;

/// Makes tries ever rarer while they fail.
#[derive(Clone, Copy, Default)]
pub struct Backoff {
    /// The chances still to let pass, and how many that were after the last failure.
    skips: u32,
    pub wait: u32,
}

impl Backoff {
    #[inline(always)]
    pub fn is_due(&mut self) -> bool {
        let is_due = self.skips == 0;
        self.skips -= u32::from(!is_due);
        is_due
    }

    #[inline(always)]
    pub fn note(&mut self, has_worked: bool) {
        self.wait = if has_worked { 0 } else { self.wait.saturating_mul(2).max(1) };
        self.skips = self.wait;
    }
}

#[derive(Clone, Copy, Default)]
pub struct Habits {
    /// For taking the expression from the table.
    pub odds: Odds,
    /// For finding that its variables stand for c-terms.
    pub reading: Backoff,
    /// For deciding a condition without a fork, before the other rules.
    pub trial: Backoff,
    /// Evaluating it in place has not done: it forks and then fails, or as a condition it passes in several ways.
    pub needs_lemma: bool,
}

pub struct Memory {
    pub(super) trees: Trees,
    pub(super) speculator: Speculator,
    habits: Vec<Habits>,
}

impl Memory {
    pub fn new(store: &Store) -> Self {
        Memory { trees: Trees::new(store), speculator: Speculator::new(Activity::Lazy, 0), habits: Vec::new() }
    }

    #[inline(always)]
    pub(super) fn habits(&mut self, code: &Code, site: SiteId) -> &mut Habits {
        if self.habits.is_empty() {
            self.habits.resize(code.sites.len(), Habits::default());
        }
        &mut self.habits[site.index()]
    }
}
