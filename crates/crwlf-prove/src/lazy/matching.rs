//! Matches the rules of a function against its arguments, evaluating only what every remaining rule needs.

use super::machine::Lazy;
use super::run::Alternatives;
use super::state::{Frame, Matching, Purpose, State};
use super::tree::TestId;
use crate::ids::Id;
use crate::proofs::{Move, Obstacle};
use crate::terms::Term;

/// What it takes to inspect a column, the easiest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Effort {
    Evaluated,
    /// It waits, and every row needs it.
    Needed,
    /// It waits, and some row does without it.
    Optional,
    /// It is ⊥ or a free variable. Another column may still rule the rows out.
    Unknown,
}

impl Lazy<'_, '_, '_> {
    pub(super) fn choose_column(&mut self, mut matching: Matching) -> State {
        loop {
            let tests = self.memory.trees.trees[matching.tree].tests.clone();
            let mut best = None;
            let first = if tests.len() > 1 { self.space.style.first_of(tests.len(), tests.start) } else { 0 };
            for test in (tests.start + first..tests.end).chain(tests.start..tests.start + first).map(TestId::at) {
                let node = self.space.heap.get(matching.columns, self.memory.trees.tests[test].column);
                let effort = match node.cell() {
                    None if self.unknown(node).is_some() => Effort::Unknown,
                    None => Effort::Evaluated,
                    Some(_) if self.memory.trees.tests[test].is_needed => Effort::Needed,
                    Some(_) => Effort::Optional,
                };
                if best.is_none_or(|(least, _)| effort < least) {
                    best = Some((effort, test));
                }
                if effort == Effort::Evaluated {
                    break;
                }
            }
            let Some((effort, test)) = best else { return self.take_rows(matching) };
            let (column, is_needed) = (self.memory.trees.tests[test].column, self.memory.trees.tests[test].is_needed);
            match effort {
                Effort::Optional => return self.probe_column(matching, test),
                Effort::Unknown if !is_needed => return self.split(matching, test),
                _ => self.run.trace.push_with(Move::Inspect, column),
            }
            match self.inspect(matching, test) {
                State::Match(next) => matching = next,
                other => return other,
            }
        }
    }

    /// Splitting would evaluate the column once for each part of the rows. A probe shares it, if it does not fork.
    fn probe_column(&mut self, matching: Matching, test: TestId) -> State {
        let node = self.space.heap.get(matching.columns, self.memory.trees.tests[test].column);
        let cell = node.cell().expect("the column waits");
        if cell < self.run.first_cell || !self.memory.trees.tests[test].probing.is_due() {
            return self.split(matching, test);
        }
        self.open(Purpose::Column(matching, test), true);
        self.run.trace.push_with(Move::Probe, self.age(cell));
        self.force(node)
    }

    pub(super) fn split(&mut self, matching: Matching, test: TestId) -> State {
        self.run.trace.push_with(Move::Split, self.memory.trees.tests[test].column);
        self.fork(Alternatives::Split(matching, test), 2)
    }

    #[inline(always)]
    pub(super) fn inspect(&mut self, matching: Matching, test: TestId) -> State {
        let node = self.space.heap.get(matching.columns, self.memory.trees.tests[test].column);
        if node.cell().is_some() {
            self.push(Frame::Resume(State::Inspect(matching, test)));
            return self.force(node);
        }
        if let Some(term) = self.unknown(node) {
            let is_certain = self.some_row_waits_only_for(matching, test) || !self.may_yet_clash(matching);
            return self.stuck((term != Term::BOTTOM).then_some(Obstacle::Variable(term)), is_certain);
        }
        self.store.budget.charge(1);
        let (symbol, arity) = self.top(node);
        let tree = self.memory.trees.after(self.store, matching.tree, test, symbol);
        let (before, after) = (&self.memory.trees.trees[matching.tree], &self.memory.trees.trees[tree]);
        let (width, has_dropped) = (before.width, after.rows.len() < before.rows.len());
        if after.rows.is_empty() {
            return self.fail();
        }
        if has_dropped && let Some(instead) = self.fail_aside() {
            return instead;
        }
        let mut columns = matching.columns;
        if arity > 0 {
            self.store.budget.charge((width + arity) / 8);
            columns = self.space.heap.extendable(columns, width);
            (0..arity).for_each(|index| self.space.heap.push(self.argument(node, index)));
        }
        State::Match(Matching { tree, columns, ..matching })
    }

    /// Whether some row would match but for one column, and so contributes ⊥ for as long as that column is ⊥.
    pub(super) fn some_row_waits_only_for(&self, matching: Matching, test: TestId) -> bool {
        let (trees, column) = (&self.memory.trees, self.memory.trees.tests[test].column as u32);
        trees.trees[matching.tree].rows.iter().any(|row| matches!(row.pending[..], [(only, _)] if only == column))
    }

    fn may_yet_clash(&self, matching: Matching) -> bool {
        let trees = &self.memory.trees;
        let mut columns = trees.trees[matching.tree].tests.clone().map(|test| trees.tests[TestId::at(test)].column);
        columns.any(|column| self.unknown(self.space.heap.get(matching.columns, column)).is_none())
    }
}
