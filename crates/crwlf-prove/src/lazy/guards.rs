//! Failures, and the guards that catch them.
//!
//! A failure ends its branch, unless something that can do without a value waits for it. Only where nothing has forked
//! in between does the failure show that there is no value at all. The run hopes for that, and otherwise *retreats*:
//! it goes back to before the guard and takes a way that does not need one.

use super::heap::{CellId, Closure, Node};
use super::machine::Lazy;
use super::memory::Wish;
use super::run::{Alternatives, Tail};
use super::state::{Context, Frame, Purpose, Rows, Scope, ScopeId, State};
use crate::ids::Id;
use crate::proofs::Move;
use crate::terms::Term;

impl Lazy<'_, '_, '_> {
    /// Opens a scope, before its move is made. A fragile one is given up as soon as it is not clean.
    #[inline(always)]
    pub(super) fn open(&mut self, purpose: Purpose, is_fragile: bool) {
        let before = self.space.stacks.snapshot(self.run.context, &self.space.heap);
        let (trace, choices) = (self.run.trace.len() as u32, self.run.choices.len() as u32);
        let scope = self.space.stacks.scopes.add(Scope { purpose, before, trace, choices, tally: self.run.tally });
        self.run.context.oldest = before.heap.cells;
        if !matches!(purpose, Purpose::Condition(..)) {
            self.run.context.guard = Some(scope);
            self.run.context.fragile = self.run.context.fragile.or(is_fragile.then_some(scope));
        }
        self.push(Frame::Leave(scope));
    }

    #[inline(always)]
    fn close(&mut self, scope: ScopeId) -> Purpose {
        let Scope { purpose, ref before, .. } = self.space.stacks.scopes[scope];
        let Context { guard, fragile, oldest, .. } = before.context;
        self.run.context = Context { guard, fragile, oldest: oldest.min(self.run.context.oldest), ..self.run.context };
        if scope.index() >= self.run.unshared().1 {
            self.space.stacks.scopes.forget_from(scope);
        }
        purpose
    }

    #[inline(always)]
    pub(super) fn is_clean(&self, scope: ScopeId) -> bool {
        self.space.stacks.scopes[scope].before.context.forks == self.run.context.forks
    }

    /// What a scope was opened for has returned.
    #[inline(always)]
    pub(super) fn leave(&mut self, scope: ScopeId) -> State {
        if !self.is_clean(scope)
            && let Purpose::Condition(instance, offset) = self.space.stacks.scopes[scope].purpose
            && let Some(Closure { site, .. }) = self.condition(instance, offset)
            && let wish = self.wish_for_lemma(scope)
            && (wish == Wish::Needed || wish > self.habits(site).lemma)
        {
            self.habits(site).lemma = wish;
            return self.retreat(scope);
        }
        let purpose = self.close(scope);
        self.conclude_scope(purpose, true)
    }

    #[inline(always)]
    fn conclude_scope(&mut self, purpose: Purpose, has_returned: bool) -> State {
        match purpose {
            Purpose::Condition(instance, offset) => Self::passed(instance, offset),
            Purpose::Trial(rows) => {
                self.note_trial(rows, true);
                self.tried(rows, has_returned)
            }
            Purpose::Negation(_) => State::Return(Node::of(if has_returned { Term::FALSE } else { Term::TRUE })),
            Purpose::Column(matching, test) => {
                self.memory.trees.tests[test].probing.note(true);
                State::Match(matching)
            }
            // The frame below takes its state again, and does not look at the node.
            Purpose::Probe(_) | Purpose::Vouched => State::Return(Node::of(Term::TRUE)),
        }
    }

    /// Whether a condition that has passed would go on to branches that a lemma spares: one way to pass is enough.
    #[cold]
    fn wish_for_lemma(&self, scope: ScopeId) -> Wish {
        let Scope { before, choices, tally, .. } = self.space.stacks.scopes[scope];
        let own = &self.run.choices[choices as usize..];
        let has_unknown = self.run.tally.unknown > tally.unknown && self.run.hole.is_none();
        if !has_unknown && own.first().is_none_or(|first| first.left_before == self.run.branches_left()) {
            return Wish::None;
        }
        let is_difference = own.last().is_some_and(|last| matches!(last.alternatives, Alternatives::Arguments(_)));
        if has_unknown || is_difference || self.space.style.seed % 2 == 1 {
            return Wish::Needed;
        }
        // The choices of older cells are real alternatives, and a lemma would have to be proved for each of them.
        if self.run.context.oldest < before.heap.cells { Wish::None } else { Wish::IfAtHand }
    }

    pub(super) fn fail(&mut self) -> State {
        let Some(guard) = self.run.context.guard else {
            self.run.tally.has_failed = true;
            return self.end();
        };
        if let Purpose::Vouched = self.space.stacks.scopes[guard].purpose {
            return self.end();
        }
        if !self.is_clean(guard) {
            return self.retreat(guard);
        }
        loop {
            match self.pop() {
                Frame::Update(cell) => self.space.heap.update(cell, Node::of(Term::FAIL)),
                Frame::Leave(scope) if scope == guard => break,
                Frame::Leave(inner) => _ = self.close(inner),
                _ => {}
            }
        }
        let purpose = self.close(guard);
        self.conclude_scope(purpose, false)
    }

    /// Some rules have failed and others are left. In the paper's calculus they still contribute F.
    /// Gives the state to go on with, if the run has had to retreat.
    #[inline(always)]
    pub(super) fn fail_aside(&mut self) -> Option<State> {
        if !self.store.keeps_failure() {
            return None;
        }
        let is_vouched = |guard: &ScopeId| matches!(self.space.stacks.scopes[*guard].purpose, Purpose::Vouched);
        let Context { guard, fragile, .. } = self.run.context;
        if let Some(scope) = fragile.or(guard.filter(|guard| !is_vouched(guard))) {
            return Some(self.retreat(scope));
        }
        // It makes the guards further out unclean, but should not count towards the bound on forks for nothing.
        self.run.context.forks += u32::from(guard.is_some());
        self.run.tally.has_failed |= guard.is_none();
        None
    }

    /// Forces a cell even if it fails. The frame on top says what to do then.
    pub(super) fn probe(&mut self, cell: CellId) -> State {
        if cell < self.run.first_cell {
            return self.hole(cell);
        }
        let needs_lemma = self.habits(self.space.heap.closure(cell).site).lemma == Wish::Needed;
        self.open(Purpose::Probe(cell), needs_lemma);
        self.run.trace.push_with(Move::Probe, self.age(cell));
        self.force(cell.node())
    }

    pub(super) fn force_vouched(&mut self, cell: CellId) -> State {
        self.open(Purpose::Vouched, false);
        self.force(cell.node())
    }

    pub(super) fn age(&self, cell: CellId) -> usize {
        self.space.heap.next_cell().index() - 1 - cell.index()
    }

    pub(super) fn retreat(&mut self, scope: ScopeId) -> State {
        self.retreat_from(scope, 0)
    }

    /// `penalty` counts towards the bound on forks, so that retreats cannot go on for ever.
    pub(super) fn retreat_from(&mut self, scope: ScopeId, penalty: u32) -> State {
        let purpose = self.rewind(scope);
        if self.run.context.guard.is_none() {
            self.run.context.forks += penalty;
        }
        match purpose {
            Purpose::Condition(instance, offset) => State::Row(instance, offset),
            Purpose::Trial(rows) => {
                self.note_trial(rows, false);
                self.postpone(rows)
            }
            Purpose::Negation(closure) => State::Negate(closure),
            Purpose::Column(matching, test) => {
                self.memory.trees.tests[test].probing.note(false);
                self.split(matching, test)
            }
            Purpose::Probe(cell) => {
                self.habits(self.space.heap.closure(cell).site).lemma = Wish::Needed;
                State::Vouch(cell)
            }
            Purpose::Vouched => unreachable!("nothing can go wrong under a guard that is vouched for"),
        }
    }

    fn note_trial(&mut self, rows: Rows, has_worked: bool) {
        let condition = self.condition(self.space.stacks.instances[rows.next], 0).expect("it was being tested");
        self.habits(condition.site).trial.note(has_worked);
    }

    /// Undoes all that has happened since just before a scope was opened.
    fn rewind(&mut self, scope: ScopeId) -> Purpose {
        let Scope { purpose, before, trace, choices, tally } = self.space.stacks.scopes[scope];
        let run = &mut *self.run;
        self.space.stacks.restore(&before, &mut self.space.heap);
        run.trace.truncate(trace as usize);
        run.choices.truncate(choices as usize);
        run.ends.truncate(tally.yields as usize);
        for member in run.yields.drain(tally.yields as usize..) {
            run.yielded.remove(&member);
        }
        (run.context, run.tally, run.tail, run.skipped) = (before.context, tally, Tail::default(), None);
        purpose
    }

    /// If a part of the result is being evaluated and has not forked, leaves it at ⊥ and goes on with the others.
    pub(super) fn skip_part(&mut self) -> Option<State> {
        let (stacks, is_doubtful) = (&self.space.stacks, self.run.tally.is_doubtful);
        let scope = self.run.context.guard.filter(|&guard| self.is_clean(guard))?;
        let Scope { purpose: Purpose::Probe(cell), before, .. } = stacks.scopes[scope] else { return None };
        let Frame::Resume(State::Result(_)) = stacks.frames[before.context.frame].0 else { return None };
        self.rewind(scope);
        self.run.tally.is_doubtful = is_doubtful;
        Some(self.skip(cell))
    }

    /// Goes on with the result, leaving a cell of it at ⊥.
    pub(super) fn skip(&mut self, cell: CellId) -> State {
        (self.run.skipped, self.run.stride) = (Some(cell), 0);
        State::Return(Node::of(Term::TRUE))
    }
}
