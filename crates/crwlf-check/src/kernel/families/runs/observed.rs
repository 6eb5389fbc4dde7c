//! What only an observer needs of a run.

use super::events::{self, Call, Cause, Choice};
use super::heap::Node;
use super::machine::{Branch, Failure, Frame, Machine, NONE};
use crate::kernel::terms::Terms;

impl Machine {
    fn node<'a>(&'a self, terms: &'a Terms, node: Node) -> events::Node<'a> {
        events::Node { heap: &self.heap, terms, node }
    }

    pub(super) fn call<'a>(&'a self, terms: &'a Terms, state: u32, columns: u32) -> Call<'a> {
        Call { heap: &self.heap, terms, function: self.matches.states[state as usize].function, columns }
    }

    pub(super) fn choice<'a>(&'a self, terms: &'a Terms, branch: Branch) -> Choice<'a> {
        let (rows, state, columns) = match branch {
            Branch::Member(step, member) => return Choice::Member { step, member },
            Branch::Pair(left, right) => return Choice::Pair(self.node(terms, left), self.node(terms, right)),
            Branch::Vouched { step, fails, .. } => return Choice::Vouched { step, fails },
            Branch::Part(part) => {
                (self.matches.states[part.state as usize].rows.clone(), part.state, part.columns.start)
            }
            Branch::Row(row) => (row.row..row.row + 1, row.state, row.columns),
        };
        let rules = &self.matches.rules[rows.start as usize..rows.end as usize];
        Choice::Rules { rules, call: self.call(terms, state, columns) }
    }

    pub(super) fn cause<'a>(&'a self, terms: &'a Terms, failure: Failure) -> Cause<'a> {
        match failure {
            Failure::Forced => return Cause::Forced,
            Failure::NoRow(at) => return Cause::NoRule(self.call(terms, at.state, at.columns.start)),
            Failure::Comparison => {}
        }
        let frame = match self.frames[self.top as usize] {
            (Frame::Guard { .. }, below) => self.frames[below as usize].0,
            (frame, _) => frame,
        };
        let (rule, sides) = match frame {
            Frame::Test(row, position, sides) => (
                Some((self.matches.rules[row.row as usize], position, self.call(terms, row.state, row.columns))),
                sides,
            ),
            Frame::Root(sides) => (None, sides),
            _ => (None, NONE),
        };
        let sides = self.pairs.get(sides as usize).map(|pair| (self.node(terms, pair.0), self.node(terms, pair.1)));
        Cause::Condition { rule, sides }
    }
}
