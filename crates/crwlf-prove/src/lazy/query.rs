//! Decides constraints, `fails` and the questions of goals, looking at no more than it takes.

use std::collections::VecDeque;

use hashbrown::HashSet;

use super::heap::{CellId, Value};
use super::search::Parallel;
use super::{Block, Lazy};
use crate::code::Op;
use crate::terms::Term;

/// What two values are compared for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Aim {
    /// ↓, refuted by a clash or by F anywhere.
    Join,
    /// The failure of ↑, refuted by a clash.
    Agree,
    /// That the left refines the right, which is a c-term; refuted if they are inconsistent.
    Refine,
}

/// Positions in breadth-first order, so that no endless part hides another.
#[derive(Default)]
struct Walk {
    queue: VecDeque<(Value, Value, u32)>,
    /// The pairs met, but for each cell's first one: a mark on the cell does for that.
    seen: HashSet<(Value, Value)>,
    mark: u32,
}

impl Lazy<'_, '_> {
    /// `true`, `false` or ⊥, for a constraint or for `fails`.
    pub(super) fn query(&mut self, cell: CellId, op: Op) -> Result<Term, Block> {
        let left = self.run.heap.argument(cell, 0);
        let answer = if let Op::Constraint { joinable } = op {
            let right = self.run.heap.argument(cell, 1);
            self.exists(cell, |lazy| match joinable {
                true => lazy.joins(left, right),
                false => Ok(lazy.compare(left, right, Aim::Agree)?.map(|agree| !agree)),
            })?
        } else {
            let has_value = |head: Value| (head != Value::BOTTOM).then_some(head != Value::FAIL);
            self.exists(cell, |lazy| lazy.force(left).map(has_value))?.map(|some| !some)
        };
        Ok(answer.map_or(Term::BOTTOM, |holds| if holds { Term::TRUE } else { Term::FALSE }))
    }

    pub(super) fn joins(&mut self, left: Value, right: Value) -> Result<Option<bool>, Block> {
        self.compare(left, right, Aim::Join)
    }

    pub(super) fn refines(&mut self, value: Value, term: Term) -> Result<Option<bool>, Block> {
        self.compare(value, Value::of(term), Aim::Refine)
    }

    /// Whether the value is inconsistent with each of the terms.
    pub(super) fn is_outside(&mut self, value: Value, terms: &[Term]) -> Result<Option<bool>, Block> {
        let (mut parallel, mut outside) = (Parallel::default(), true);
        for &term in terms {
            outside &= self.in_parallel(&mut parallel, |lazy| lazy.refines(value, term))? == Some(Some(false));
        }
        parallel.conclude(outside)
    }

    /// Evaluates a value down to `depth` constructors.
    pub(super) fn unfold(&mut self, value: Value, depth: u32) -> Result<(), Block> {
        let (mut walk, mut parallel) = (Walk::default(), Parallel::default());
        let mut next = Some((value, value, 0));
        while let Some((value, _, above)) = next {
            if above < depth
                && let Some(head) = self.visit(&mut parallel, value, above)?
                && head.cell().is_some()
                && self.is_new(&mut walk, head, head)
            {
                let symbol = self.symbol(head);
                walk.queue.extend((0..self.arity(symbol)).map(|index| (self.child(head, index), head, above + 1)));
            }
            next = walk.queue.pop_front();
        }
        parallel.conclude(true).map(drop)
    }

    /// Lets a walk through each pair at most twice, however often it is shared. `value` is a constructor's cell.
    fn is_new(&mut self, walk: &mut Walk, value: Value, other: Value) -> bool {
        let heap = &mut self.run.heap;
        if walk.mark == 0 {
            heap.stamp = heap.stamp.wrapping_add(1);
            walk.mark = heap.stamp;
        }
        let is_first =
            value.cell().is_some_and(|cell| std::mem::replace(&mut heap.cell(cell).memo, walk.mark) != walk.mark);
        is_first || walk.seen.insert((value, other))
    }

    /// The head of a value at some depth, unless that has to wait.
    fn visit(&mut self, parallel: &mut Parallel, value: Value, depth: u32) -> Result<Option<Value>, Block> {
        if value.term().is_some() {
            return Ok(Some(value));
        }
        self.in_parallel(parallel, |lazy| {
            lazy.spend(1)?;
            if depth > lazy.max_depth { Err(Block::Starved) } else { lazy.force(value) }
        })
    }

    fn compare(&mut self, left: Value, right: Value, aim: Aim) -> Result<Option<bool>, Block> {
        let (mut walk, mut parallel) = (Walk::default(), Parallel::default());
        let mut next = Some((left, right, 0));
        while let Some((left, right, depth)) = next {
            match self.compare_heads(left, right, depth, aim, &mut walk, &mut parallel)? {
                Some(false) => return Ok(Some(false)),
                Some(true) => {}
                None => parallel.stuck = true,
            }
            next = walk.queue.pop_front();
        }
        parallel.conclude(true)
    }

    /// What one position says of the aim. The positions below it are queued.
    fn compare_heads(
        &mut self,
        left: Value,
        right: Value,
        depth: u32,
        aim: Aim,
        walk: &mut Walk,
        parallel: &mut Parallel,
    ) -> Result<Option<bool>, Block> {
        // One side alone can settle a position: then the other is not evaluated, or does not count as starved.
        let settles = |side: Value| match aim {
            Aim::Join => (side == Value::FAIL).then_some(false),
            Aim::Agree => (side == Value::FAIL).then_some(true),
            Aim::Refine => None,
        };
        if aim == Aim::Refine && right == Value::BOTTOM {
            return Ok(Some(true));
        }
        let (mut sides, held_up) = ([left, right], parallel.held_up);
        for index in if right.term().is_some() { [1, 0] } else { [0, 1] } {
            sides[index] = self.visit(parallel, sides[index], depth)?.unwrap_or(Value::BOTTOM);
            if let Some(answer) = settles(sides[index]) {
                parallel.held_up = parallel.held_up.filter(|block| !matches!(block, Block::Starved)).or(held_up);
                return Ok(Some(answer));
            }
        }

        let [left, right] = sides;
        if let (Some(t), Some(u)) = (left.term(), right.term()) {
            return Ok(self.compare_terms(t, u, aim));
        }
        let (c, d) = (self.symbol(left), self.symbol(right));
        if c != d && self.is_constructor(c) && self.is_constructor(d) {
            return Ok(Some(false));
        }
        if c != d && aim == Aim::Refine {
            return Ok(Some(false));
        }
        let (cell, other) = if left.cell().is_some() { (left, right) } else { (right, left) };
        if (c == d || aim == Aim::Join) && self.is_new(walk, cell, other) {
            // Opposite ⊥ or a variable, a constructor can still hide the F that refutes ↓.
            let opposite = |index| if c == d { self.child(other, index) } else { Value::BOTTOM };
            let arity = self.arity(if left.cell().is_some() { c } else { d });
            walk.queue.extend((0..arity).map(|index| (self.child(cell, index), opposite(index), depth + 1)));
        }
        if c != d {
            self.evaluator.store.blame_variable(Term(other.0));
        }
        Ok((c == d).then_some(true))
    }

    fn compare_terms(&mut self, t: Term, u: Term, aim: Aim) -> Option<bool> {
        let store = &mut self.evaluator.store;
        let answer = match aim {
            Aim::Join => store.joins(t, u),
            Aim::Agree => store.diverges(t, u).map(|diverges| !diverges),
            Aim::Refine => {
                let found = store.compare(u, t);
                (found.inconsistent || found.approximates()).then_some(!found.inconsistent)
            }
        };
        if answer.is_none() && aim != Aim::Refine {
            store.blame_variable(u);
            store.blame_variable(t);
        }
        answer
    }
}
