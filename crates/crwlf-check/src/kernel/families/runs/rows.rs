//! The moves of a match and of its rows: inspect, split, test, cite and keep.

use super::heap::{Node, Scope};
use super::machine::{Branch, Failure, Frame, Machine, Match, NONE, Next, Row, Wait};
use super::matches::{Column, Context};
use crate::explain::{Ending, Event};
use crate::format::FAIL;
use crate::kernel::derivation::Derivation;
use crate::kernel::flaw::{Flaw, Found, Result, ensure};
use crate::kernel::statement::{Constraint, Statement};

impl Machine {
    /// The column holds this node, which is not a cell.
    #[inline(always)]
    pub(super) fn inspect(&mut self, d: &mut Derivation, matching: Match, column: Column, node: Node) -> Result<Next> {
        let symbol = self.heap.symbol(&d.terms, node);
        if symbol != FAIL && !d.terms.is_constructor(symbol) {
            return Ok(Next::End(Ending::Unknown));
        }
        let context = Context { terms: &d.terms, program: &d.program, slots: &mut self.heap.slots };
        let state = self.matches.inspect(context, column, symbol)?;
        let (before, after) = (&self.matches.states[matching.state as usize], &self.matches.states[state as usize]);
        if after.rows.is_empty() {
            return Ok(Next::Fail(Failure::NoRow(matching)));
        }
        let columns = self.heap.widen(&d.terms, matching.columns, before.width, node)?;
        if after.rows.len() < before.rows.len() {
            self.dropped(d)?;
        }
        Ok(self.go_on(Match { state, columns }))
    }

    pub(super) fn split(&mut self, d: &mut Derivation, matching: Match) -> Result<Next> {
        let (number, before) = (d.reader.number()?, self.branches.len());
        let column = self.matches.column(&d.terms, matching.state, number)?;
        ensure(!self.matches.is_full(column), "a column in which some row has a variable", || Found::Number(number))?;
        for with_constructors in [false, true] {
            let state = self.matches.split(&d.terms, column, with_constructors)?;
            d.terms.budget.push(&mut self.branches, Branch::Part(Match { state, ..matching }))?;
        }
        self.fork(d, before)
    }

    fn scope(&self, row: Row) -> Scope {
        Scope { columns: row.columns, slots: self.matches.slots(row.row) }
    }

    #[inline(always)]
    pub(super) fn take_row(&mut self, d: &mut Derivation, row: Row) -> Result<Next> {
        let number = self.matches.rules[row.row as usize];
        let rule = &d.program.rules[number as usize];
        if (row.passed as usize) < rule.conditions.len() {
            return Ok(Next::Wait(Wait::Row(row)));
        }
        if !row.is_alone {
            return self.keep(d, row);
        }
        d.observer.tell(|| Event::Applies { rule: number, call: self.call(&d.terms, row.state, row.columns) });
        // A call as the body takes the place of the one in hand, so it needs no cell and no frame.
        if d.terms.is_call(d.terms.symbol(rule.body)) {
            return Ok(Next::Wait(Wait::Call(rule.body, self.scope(row))));
        }
        let (body, scope) = (rule.body, self.scope(row));
        Ok(Next::Force(self.heap.build(&mut d.terms, body, scope)?))
    }

    pub(super) fn keep(&mut self, d: &mut Derivation, row: Row) -> Result<Next> {
        d.terms.budget.push(&mut self.kept, (Row { is_alone: true, ..row }, row.kept))?;
        self.next_row(d, Row { kept: self.kept.len() as u32 - 1, ..row })
    }

    /// After a row that is not alone is kept or dropped.
    pub(super) fn next_row(&mut self, d: &mut Derivation, row: Row) -> Result<Next> {
        let (next, end) = (row.row + 1, self.matches.states[row.state as usize].rows.end);
        if next < end {
            return Ok(Next::Row(Row { row: next, passed: 0, is_alone: row.kept == NONE && next + 1 == end, ..row }));
        }
        let (before, mut link) = (self.branches.len(), row.kept);
        while let Some(&(kept, earlier)) = self.kept.get(link as usize) {
            d.terms.budget.push(&mut self.branches, Branch::Row(kept))?;
            link = earlier;
        }
        self.fork(d, before)
    }

    pub(super) fn test(&mut self, d: &mut Derivation, row: Row, is_cited: bool) -> Result<Next> {
        let (i, scope) = (d.reader.number()?, self.scope(row));
        let left = &d.program.rules[self.matches.rules[row.row as usize] as usize].conditions[row.passed as usize..];
        let condition = *left.get(i as usize).ok_or(Flaw::Unknown("condition left at position", i))?;
        let (sides, next) = if is_cited {
            (NONE, self.cite(d, condition, scope)?)
        } else {
            let comparison = self.compare(d, condition, scope)?;
            (comparison.pairs, Next::Wait(Wait::Comparison(comparison)))
        };
        self.push(d, Frame::Test(row, row.passed + i, sides))?;
        if !row.is_alone {
            self.push_guard(d, false)?;
        }
        Ok(next)
    }

    fn cite(&mut self, d: &mut Derivation, condition: Constraint, scope: Scope) -> Result<Next> {
        let step = d.read_premise()?;
        d.observer.tell(|| Event::Uses { step: step as u32 });
        if let Statement::Constraint(given) = d.steps.get(step)
            && self.heap.covers(&mut d.terms, given.left, condition.left, scope)?
            && self.heap.covers(&mut d.terms, given.right, condition.right, scope)?
        {
            if given.relation == condition.relation {
                return Ok(Next::Pass);
            } else if given.relation == condition.relation.complement() {
                return Ok(Next::Fail(Failure::Comparison));
            }
        }
        Flaw::Expected("a step by Table 2 that covers the condition or its complement", Found::Step(step)).reject()
    }
}
