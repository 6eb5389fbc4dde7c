//! A run at work, and its main loop. The modules after this one each add the steps of some states.

use hashbrown::HashSet;

use super::heap::Heap;
use super::memory::{Habits, Memory};
use super::outcome::Outcome;
use super::run::Run;
use super::state::{Stacks, State, Style};
use crate::budget::{Halt, Holding, Recursive};
use crate::code::SiteId;
use crate::eval::Demand;
use crate::proofs::Subject;
use crate::store::Store;

/// What a run shares with the runs that it starts for its lemmas.
pub struct Space {
    pub heap: Heap,
    pub stacks: Stacks,
    pub style: Style,
    /// Present in a survey.
    pub demand: Option<Demand>,
    /// The lemmas being proved.
    pub active: HashSet<Subject>,
    pub holding: Holding,
}

pub struct Lazy<'r, 'a, 'o> {
    pub store: &'r mut Store<'a, 'o>,
    pub memory: &'r mut Memory,
    pub space: &'r mut Space,
    pub run: &'r mut Run,
}

impl Recursive for Lazy<'_, '_, '_> {
    fn holding(&self) -> Holding {
        self.store.holding()
    }
}

impl Lazy<'_, '_, '_> {
    /// A step that halts has changed nothing. It never halts between two branches, so one is always in hand.
    pub(super) fn execute(&mut self) -> Result<Outcome, Halt> {
        let mut state = self.run.state;
        loop {
            let paid = if let State::Backtrack = state { Ok(()) } else { self.spend() };
            match paid.and_then(|()| self.step(state)) {
                Ok(State::Done) => return Ok(self.run.conclude()),
                Ok(next) => state = next,
                Err(halt) => {
                    self.run.state = state;
                    return Err(halt);
                }
            }
        }
    }

    #[inline(always)]
    fn step(&mut self, state: State) -> Result<State, Halt> {
        Ok(match state {
            State::Start(closure) => self.start(closure),
            State::Enter(closure) => self.enter(closure)?,
            State::Return(node) => self.give(node),
            State::Match(matching) => self.choose_column(matching),
            State::Inspect(matching, test) => self.inspect(matching, test),
            State::Rows(rows) => self.next_row(rows)?,
            State::Row(instance, offset) => self.lone_row(instance, offset)?,
            State::Compare(comparison) => self.compare(comparison),
            State::Pair(pair) => self.pair(pair),
            State::Negate(closure) => self.negate(closure)?,
            State::Vouch(cell) => self.vouch(cell)?,
            State::Result(wanted) => self.refine_result(wanted)?,
            State::Backtrack => self.backtrack(),
            State::Done => State::Done,
        })
    }

    #[inline(always)]
    fn spend(&mut self) -> Result<(), Halt> {
        self.store.budget.charge(1);
        if self.store.budget.is_due() {
            self.report();
            self.store.poll()?;
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn habits(&mut self, site: SiteId) -> &mut Habits {
        self.memory.habits(self.store, self.space.style, site)
    }

    pub(super) fn report(&mut self) {
        let Space { heap, stacks, demand, holding, .. } = self.space;
        holding.set(heap.bytes() + stacks.bytes() + demand.as_ref().map_or(0, Demand::bytes) + self.run.bytes());
    }
}
