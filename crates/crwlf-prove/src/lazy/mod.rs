//! Runs a goal as a lazy functional logic program: with sharing, one branch at a time, backtracking over choices.
//!
//! It is the machine of `spec/format-2.md`, and its trace is the proof. Where only the paper's rules may be used, it
//! *surveys* instead: it notes which calls it needs, for a derivation to follow.

// Each module imports only from the groups above it, and `rows` from `lemmas`.
mod backoff;
mod heap;

mod outcome;
mod tree;

mod state;

mod memory;
mod run;

mod machine;

mod branches;
mod comparison;
mod forcing;
mod guards;
mod lemmas;
mod matching;
mod reading;
mod results;
mod rows;
mod selection;
mod watching;

use hashbrown::HashSet;
pub use memory::Memory;
pub use outcome::Outcome;
pub use state::{Question, Style};

use crate::budget::{Halt, Recursive};
use crate::eval::{Block, Demand};
use crate::proofs::Subject;
use crate::store::Store;
use crate::terms::{Holds, Set, Term};
use heap::{Closure, Heap, Node};
use machine::{Lazy, Space};
use run::{Quota, Run};
use state::Stacks;

/// A lazy run of one goal, kept between slices.
pub struct LazyRun {
    space: Space,
    run: Run,
    root: Block,
}

impl LazyRun {
    pub fn new(store: &Store, subject: Subject, question: Question, style: Style, is_survey: bool) -> Self {
        let (site, mut heap, mut stacks) = (store.records.site(subject), Heap::default(), Stacks::default());
        let mut demand = is_survey.then(Demand::default);
        let root = demand.as_mut().map(|demand| demand.add_root(store.code, site)).unwrap_or_default();
        let env = heap.add_nodes(store.records.values(subject).iter().map(|&value| Node::of(value)));
        let run = Run::new(Closure { site, env, block: root }, question, &heap, &mut stacks, 0);
        let space = Space { heap, stacks, style, demand, active: HashSet::new(), holding: store.holding() };
        LazyRun { space, run, root }
    }

    pub fn is_survey(&self) -> bool {
        self.space.demand.is_some()
    }

    /// After running out of fuel it can be called again.
    pub fn advance(&mut self, store: &mut Store, memory: &mut Memory) -> Result<Outcome, Halt> {
        let mut lazy = Lazy { store, memory, space: &mut self.space, run: &mut self.run };
        let result = lazy.execute();
        lazy.report();
        result
    }

    /// Lets the run yield `most` values, with room kept for those among `earlier`.
    pub fn limit_values(&mut self, store: &Store, most: u64, earlier: Set) {
        let is_value = |member: &Term| !store.terms.has(*member, Holds::BOTTOM_OR_FAIL);
        let reserved: HashSet<Term> = store.sets.members(&earlier).iter().copied().filter(is_value).collect();
        self.run.quota = Quota { others: most.saturating_sub(reserved.len() as u64), reserved };
    }

    pub fn values(&self) -> u64 {
        self.run.tally.values.into()
    }

    /// The number of members that it has found, partial ones included.
    pub fn yields(&self) -> usize {
        self.run.yields.len()
    }

    /// The first `count` members that the run has found, with all its other branches abandoned.
    pub fn interim(&self, count: usize) -> Outcome {
        self.run.interim(count)
    }

    /// What a survey has needed, and the places of the goal in it.
    pub fn into_demand(self) -> Option<(Demand, Block)> {
        Some((self.space.demand?, self.root))
    }
}

#[cfg(test)]
mod tests;
