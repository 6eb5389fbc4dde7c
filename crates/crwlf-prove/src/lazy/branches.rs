//! Forks, backtracking, and the ways in which a branch can end without a result.

use super::heap::{CellId, Node};
use super::machine::Lazy;
use super::run::{Alternatives, Choice, Tail};
use super::state::{Comparison, Frame, InstanceId, Matching, Purpose, State};
use crate::ids::Id;
use crate::proofs::{Move, Obstacle};
use crate::terms::{Term, Test};

impl Lazy<'_, '_, '_> {
    #[inline(always)]
    pub(super) fn fork(&mut self, alternatives: Alternatives, count: usize) -> State {
        if count == 1 {
            return self.alternative(alternatives, 0);
        }
        self.refuse_fork().unwrap_or_else(|| {
            self.run.trace.push_with(Move::Fork, count);
            self.add_choice(alternatives, count)
        })
    }

    /// The state to go on with, if the branch may not fork.
    pub(super) fn refuse_fork(&mut self) -> Option<State> {
        if let Some(fragile) = self.run.context.fragile {
            return Some(self.retreat(fragile));
        }
        (self.run.context.forks >= self.space.style.forks).then(|| {
            self.run.cuts.forks = true;
            self.give_up()
        })
    }

    /// Takes the first branch of a fork that is in the trace.
    pub(super) fn add_choice(&mut self, alternatives: Alternatives, count: usize) -> State {
        (self.run.context.forks, self.run.stride) = (self.run.context.forks + 1, 0);
        let (before, here) =
            (self.space.stacks.snapshot(self.run.context, &self.space.heap), self.run.trace.len() as u32);
        let (count, left_before) = (count as u32, self.run.branches_left());
        self.run.choices.push(Choice {
            alternatives,
            before,
            taken: 0,
            count,
            left_before,
            forked_at: here,
            taken_at: here,
        });
        self.alternative(alternatives, 0)
    }

    pub(super) fn backtrack(&mut self) -> State {
        while self.run.choices.pop_if(|choice| choice.taken + 1 == choice.count).is_some() {}
        let Some(choice) = self.run.choices.last_mut() else { return State::Done };
        self.store.budget.charge(1);
        (choice.taken, choice.taken_at) = (choice.taken + 1, self.run.trace.len() as u32);
        self.space.stacks.restore(&choice.before, &mut self.space.heap);
        let (alternatives, taken) = (choice.alternatives, choice.taken);
        (self.run.context, self.run.stride) = (choice.before.context, 0);
        (self.run.tail, self.run.skipped) = (Tail::default(), None);
        self.alternative(alternatives, taken as usize)
    }

    fn alternative(&mut self, alternatives: Alternatives, index: usize) -> State {
        match alternatives {
            Alternatives::Members(set) => self.force(Node::of(self.store.sets.members(&set)[index])),
            Alternatives::Split(matching, test) => State::Match(Matching {
                tree: self.memory.trees.split(self.store, matching.tree, test)[index],
                ..matching
            }),
            Alternatives::Rows(start) => self.alone(self.space.stacks.instances[InstanceId::at(start.index() + index)]),
            Alternatives::Arguments(sides) => {
                let pair = self.space.stacks.pairs.add((sides.map(|side| self.argument(side, index)), None));
                State::Compare(Comparison { test: Test::Diverge, pairs: Some(pair) })
            }
            Alternatives::Vouch(cell) if index == 0 => {
                self.space.heap.update(cell, Node::of(Term::FAIL));
                State::Return(Node::of(Term::FAIL))
            }
            Alternatives::Vouch(cell) => self.force_vouched(cell),
        }
    }

    /// Ends the branch where the machine ends it.
    pub(super) fn end(&mut self) -> State {
        self.run.trace.push(Move::End);
        State::Backtrack
    }

    /// Ends the branch as unknown.
    pub(super) fn abandon(&mut self) -> State {
        self.run.trace.push(Move::Abandon);
        self.run.tally.unknown += 1;
        State::Backtrack
    }

    /// The branch needs a cell of the run that asked for this one, which only that run can force.
    pub(super) fn hole(&mut self, cell: CellId) -> State {
        self.run.hole.get_or_insert(cell);
        self.abandon()
    }

    pub(super) fn cut_stride(&mut self) -> State {
        self.run.cuts.stride = true;
        match self.run.context.fragile {
            Some(fragile) if self.run.context.forks < self.space.style.forks => {
                let instead = self.retreat_from(fragile, 1);
                self.run.stride = 0;
                instead
            }
            fragile => {
                self.run.cuts.forks |= fragile.is_some();
                self.give_up()
            }
        }
    }

    /// The branch cannot go on. `is_certain` if no other order would have got the call in hand any further.
    pub(super) fn stuck(&mut self, obstacle: Option<Obstacle>, is_certain: bool) -> State {
        if let Some(fragile) = self.run.context.fragile {
            return self.retreat(fragile);
        }
        if !matches!(self.run.obstacle, Some(Obstacle::Opaque(_))) {
            self.run.obstacle = obstacle.or(self.run.obstacle);
        }
        self.run.is_stuck = true;
        self.run.tally.is_doubtful = self.run.tally.is_doubtful || !is_certain || !self.is_strict();
        self.give_up()
    }

    /// Leaves the part of the result that is in hand at ⊥, or else the whole branch.
    fn give_up(&mut self) -> State {
        self.skip_part().unwrap_or_else(|| self.abandon())
    }

    /// Whether a ⊥ for the expression in hand is sure to reach the result.
    fn is_strict(&mut self) -> bool {
        let mut next = self.run.context.frame;
        loop {
            let (frame, below) = self.space.stacks.frames[next];
            self.store.budget.charge(1);
            let passes_on = match frame {
                Frame::Root => return true,
                Frame::Update(_) | Frame::Resume(State::Result(_)) => true,
                Frame::Resume(State::Inspect(matching, test)) => self.some_row_waits_only_for(matching, test),
                Frame::Resume(State::Pair(pair)) => self.is_last_hope(pair),
                Frame::Resume(_) => false,
                Frame::Leave(scope) => match self.space.stacks.scopes[scope].purpose {
                    // Another branch of a condition might pass, and another condition might fail.
                    Purpose::Condition(instance, _) => self.is_clean(scope) && self.condition(instance, 1).is_none(),
                    _ => true,
                },
            };
            if !passes_on {
                return false;
            }
            next = below;
        }
    }
}
