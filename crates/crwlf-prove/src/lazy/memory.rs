//! What lazy runs learn about a program, and pass on to later ones.

use super::backoff::Backoff;
use super::state::Style;
use super::tree::Trees;
use crate::budget::Activity;
use crate::code::SiteId;
use crate::eval::{Odds, Speculator};
use crate::ids::Id;
use crate::store::Store;

/// How much a site wants a lemma, instead of being evaluated in place.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Wish {
    #[default]
    None,
    /// It is a condition that has passed in several ways. No cell is forced for the lemma: that would keep a branch for
    /// each value with which the condition does not pass yet, and so multiply the choices that a run in place adds up.
    IfAtHand,
    /// In place it forks and then fails, gets stuck, or finds one difference after another.
    Needed,
}

#[derive(Clone, Copy, Default)]
pub struct Habits {
    /// For taking the expression from the table.
    pub odds: Odds,
    /// The visits since it last took a lemma that was known already, or worth having.
    pub slight: u32,
    /// For finding that its variables stand for c-terms.
    pub reading: Backoff,
    /// For deciding a condition without a fork, before the other rules.
    pub trial: Backoff,
    pub lemma: Wish,
}

pub struct Memory {
    pub(super) trees: Trees,
    pub(super) speculator: Speculator,
    /// For depth-first runs, and for bounded ones. A bound makes a run retreat where one without it need not.
    habits: [Vec<Habits>; 2],
}

impl Memory {
    pub fn new(store: &Store) -> Self {
        Memory { trees: Trees::new(store), speculator: Speculator::new(Activity::Lazy, 0), habits: Default::default() }
    }

    #[inline(always)]
    pub(super) fn habits(&mut self, store: &Store, style: Style, site: SiteId) -> &mut Habits {
        let habits = &mut self.habits[usize::from(style.is_bounded())];
        if habits.is_empty() {
            habits.resize(store.code.sites.len(), Habits::default());
        }
        &mut habits[site.index()]
    }
}
