//! Takes the rules that have matched through their conditions to their bodies.
//!
//! Where several match, their conditions are tried before the run forks. Rules that exclude each other then leave no
//! choice behind, and what the conditions evaluate is shared among them.

use super::heap::Closure;
use super::lemmas::Answer;
use super::machine::Lazy;
use super::memory::Wish;
use super::run::Alternatives;
use super::state::{Frame, Instance, InstanceId, Matching, Purpose, Question, Rows, State};
use crate::budget::Halt;
use crate::eval::{Block, Demand};
use crate::ids::Id;
use crate::proofs::Move;
use crate::terms::Set;
use crate::tuning::GLANCE;

fn after(instance: InstanceId) -> InstanceId {
    InstanceId::at(instance.index() + 1)
}

impl Lazy<'_, '_, '_> {
    #[inline(always)]
    pub(super) fn take_rows(&mut self, matching: Matching) -> State {
        let count = self.memory.trees.trees[matching.tree].rows.len();
        if count == 1 {
            let instance = self.instance(matching, 0);
            return self.alone(instance);
        }
        let start = self.space.stacks.instances.next();
        self.store.budget.charge(count);
        for row in 0..count {
            let instance = self.instance(matching, row);
            self.space.stacks.instances.add(instance);
        }
        State::Rows(Rows { start, kept: start, next: start, end: self.space.stacks.instances.next() })
    }

    #[inline(always)]
    fn instance(&mut self, matching: Matching, row: usize) -> Instance {
        let (row, heap) = (&self.memory.trees.trees[matching.tree].rows[row], &mut self.space.heap);
        let env = heap.next_nodes();
        row.columns.iter().for_each(|&column| heap.push(heap.get(matching.columns, column as usize)));
        let values = (0..row.columns.len()).map(|slot| heap.get(env, slot).term());
        let add = |demand: &mut Demand| demand.add_instance(self.store.code, matching.place, row.rule, values);
        Instance { rule: row.rule, env, block: self.space.demand.as_mut().map_or(Block::default(), add), passed: 0 }
    }

    /// The condition that is `offset` beyond those that an instance has passed.
    #[inline(always)]
    pub(super) fn condition(&self, instance: Instance, offset: u32) -> Option<Closure> {
        let site = *self.store.code.conditions(instance.rule).get((instance.passed + offset) as usize)?;
        Some(Closure { site, env: instance.env, block: instance.block })
    }

    /// Starts on a row that no other is left beside.
    #[inline(always)]
    pub(super) fn alone(&mut self, instance: Instance) -> State {
        match self.store.code.conditions(instance.rule).len() - instance.passed as usize {
            0 => self.body(instance),
            left => State::Row(instance, self.space.style.first_of(left, instance.rule.index()) as u32),
        }
    }

    #[inline(always)]
    fn body(&mut self, Instance { rule, env, block, .. }: Instance) -> State {
        self.enter_body(Closure { site: self.store.code.rules[rule].body, env, block })
    }

    pub(super) fn lone_row(&mut self, instance: Instance, offset: u32) -> Result<State, Halt> {
        let Some(condition) = self.condition(instance, offset) else { return Ok(self.body(instance)) };
        let wish = self.habits(condition.site).lemma;
        if wish == Wish::None || (self.run.context.fragile.is_some() && !self.has_ground_slots(condition, GLANCE)) {
            return Ok(self.test_in_place(instance, offset, condition));
        }
        Ok(match self.cite(condition, offset)? {
            Answer::Known(Set::TRUE, _) => Self::passed(instance, offset),
            Answer::Known(..) => self.fail(),
            Answer::Waits(cell) if wish == Wish::IfAtHand && cell >= self.run.first_cell => {
                self.test_in_place(instance, offset, condition)
            }
            Answer::Waits(cell) => {
                self.push(Frame::Resume(State::Row(instance, offset)));
                self.probe(cell)
            }
            Answer::Stuck(obstacle, is_certain) => {
                let is_last = self.condition(instance, 1).is_none();
                self.stuck(obstacle, is_certain && is_last)
            }
        })
    }

    #[inline(always)]
    fn test_in_place(&mut self, instance: Instance, offset: u32, condition: Closure) -> State {
        self.open(Purpose::Condition(instance, offset), false);
        self.run.trace.push_with(Move::Test, offset as usize);
        self.start_comparison(condition)
    }

    /// A condition that passes out of turn has to pass again when its turn comes.
    pub(super) fn passed(instance: Instance, offset: u32) -> State {
        State::Row(Instance { passed: instance.passed + u32::from(offset == 0), ..instance }, 0)
    }

    fn cite(&mut self, condition: Closure, offset: u32) -> Result<Answer, Halt> {
        let answer = self.prove(condition, Question::Any)?;
        if let Answer::Known(_, record) = answer {
            self.run.trace.push_with(Move::Cite, offset as usize);
            record.into_iter().for_each(|record| self.run.trace.cite(record));
        }
        Ok(answer)
    }

    pub(super) fn next_row(&mut self, rows: Rows) -> Result<State, Halt> {
        if rows.next == rows.end {
            return Ok(self.fork(Alternatives::Rows(rows.start), rows.kept.index() - rows.start.index()));
        }
        let instance = self.space.stacks.instances[rows.next];
        if rows.kept == rows.start && after(rows.next) == rows.end {
            return Ok(self.alone(instance));
        }
        let Some(condition) = self.condition(instance, 0) else { return Ok(self.keep(rows)) };
        let habits = self.habits(condition.site);
        if habits.lemma == Wish::None && habits.trial.is_due() {
            self.open(Purpose::Trial(rows), true);
            self.run.trace.push_with(Move::Test, 0);
            return Ok(self.start_comparison(condition));
        }
        if habits.lemma != Wish::None
            && self.has_ground_slots(condition, GLANCE)
            && let Answer::Known(verdict, _) = self.cite(condition, 0)?
        {
            return Ok(self.tried(rows, verdict == Set::TRUE));
        }
        Ok(self.postpone(rows))
    }

    /// A condition of the next row has been decided.
    pub(super) fn tried(&mut self, rows: Rows, has_passed: bool) -> State {
        if has_passed {
            self.space.stacks.instances[rows.next].passed += 1;
            return State::Rows(rows);
        }
        self.fail_aside().unwrap_or(State::Rows(Rows { next: after(rows.next), ..rows }))
    }

    /// Leaves the conditions of the next row until it is alone.
    pub(super) fn postpone(&mut self, rows: Rows) -> State {
        self.run.trace.push(Move::Keep);
        self.keep(rows)
    }

    fn keep(&mut self, rows: Rows) -> State {
        self.space.stacks.instances[rows.kept] = self.space.stacks.instances[rows.next];
        State::Rows(Rows { kept: after(rows.kept), next: after(rows.next), ..rows })
    }
}
