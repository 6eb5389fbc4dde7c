//! Forks, and how each branch starts from the state at its fork.

use super::heap::Node;
use super::machine::{Branch, Comparison, Fork, Implied, Machine, NONE, Next, Wait, found_code};
use crate::explain::{Ending, Event};
use crate::format::trace;
use crate::kernel::derivation::Derivation;
use crate::kernel::flaw::{Flaw, Result};
use crate::kernel::terms::Terms;

impl Machine {
    /// Forks into the branches that were added after the first `before`.
    pub(super) fn fork(&mut self, d: &mut Derivation, before: usize) -> Result<Next> {
        let needed = self.branches.len() - before;
        d.terms.budget.work(needed)?;
        if needed == 1 {
            let only = self.branches.swap_remove(before);
            return self.start(d, only);
        }
        match self.code(d)? {
            trace::FORK => {}
            trace::ABANDON => {
                self.branches.truncate(before);
                return Ok(Next::Ended(Ending::Unknown));
            }
            code => return Flaw::Expected("a fork", found_code(code)).reject(),
        }
        let (given, listed) = match self.implied.take() {
            Some(Implied::Fork { branches, listed }) => (branches, Some(listed)),
            _ => (d.reader.number()?, None),
        };
        if given as usize != needed {
            return Flaw::Count { what: "branches", needed, given: given as usize }.reject();
        }
        if let Some(listed) = listed {
            for position in (0..given).rev().filter(|position| listed.binary_search(position).is_err()) {
                d.terms.budget.push(&mut self.unlisted, self.branches.len() - 1 - position as usize)?;
            }
        }
        self.open_fork(d, before, given)
    }

    /// The same, once the trace has said so.
    pub(super) fn open_fork(&mut self, d: &mut Derivation, before: usize, branches: u32) -> Result<Next> {
        d.observer.tell(|| Event::Fork { branches });
        let (frames, pairs, kept) = (self.frames.len(), self.pairs.len(), self.kept.len());
        let fork = Fork { top: self.top, guard: self.guard, frames, pairs, kept, branches: before };
        d.terms.budget.push(&mut self.forks, fork)?;
        self.heap.fork(&d.terms)?;
        self.next_branch(d)
    }

    pub(super) fn next_branch(&mut self, d: &mut Derivation) -> Result<Next> {
        let (fork, branch) = self.forks.last().zip(self.branches.pop()).expect("the fork has a branch left");
        (self.top, self.guard, self.clean) = (fork.top, fork.guard, 0);
        self.frames.truncate(fork.frames);
        self.pairs.truncate(fork.pairs);
        self.kept.truncate(fork.kept);
        self.heap.restart();
        self.implied = self.unlisted.pop_if(|position| *position == self.branches.len()).map(|_| Implied::End);
        d.observer.tell(|| Event::Branch(self.choice(&d.terms, branch)));
        self.start(d, branch)
    }

    fn start(&mut self, d: &mut Derivation, branch: Branch) -> Result<Next> {
        Ok(match branch {
            Branch::Member(_, member) => Next::Force(Node::Term(member)),
            Branch::Part(part) => self.go_on(part),
            Branch::Row(row) => Next::Row(row),
            Branch::Pair(left, right) => {
                Next::Wait(Wait::Comparison(Comparison { joins: false, pairs: self.link(d, left, right, NONE)? }))
            }
            Branch::Vouched { cell, fails: true, .. } => {
                self.heap.finish(&d.terms, cell, Node::Term(Terms::FAIL))?;
                Next::Return(Node::Term(Terms::FAIL))
            }
            Branch::Vouched { cell, .. } => {
                self.push_guard(d, true)?;
                Next::Force(Node::Cell(cell))
            }
        })
    }
}
