//! The moves of a comparison: pair, flip and decide.

use super::heap::{Node, Scope};
use super::machine::{Branch, Comparison, Failure, Frame, Machine, NONE, Next, Row, Wait};
use crate::explain::Ending;
use crate::kernel::derivation::Derivation;
use crate::kernel::flaw::{Flaw, Found, Result, ensure};
use crate::kernel::statement::{Constraint, Relation};

impl Machine {
    pub(super) fn compare(&mut self, d: &mut Derivation, constraint: Constraint, scope: Scope) -> Result<Comparison> {
        let left = self.heap.build(&mut d.terms, constraint.left, scope)?;
        let right = self.heap.build(&mut d.terms, constraint.right, scope)?;
        let joins = matches!(constraint.relation, Relation::Joinable | Relation::NotJoinable);
        Ok(Comparison { joins, pairs: self.link(d, left, right, NONE)? })
    }

    /// Reads a position and takes out the pair there. Those before it are copied, since other branches share them.
    pub(super) fn take_pair(&mut self, d: &mut Derivation, comparison: Comparison) -> Result<(Node, Node, Comparison)> {
        let (i, copies, mut link) = (d.reader.number()?, self.pairs.len() as u32, comparison.pairs);
        let pair =
            |pairs: &[(Node, Node, u32)], link: u32| pairs.get(link as usize).copied().ok_or(Flaw::Unknown("pair", i));
        for position in 0..i {
            let (left, right, rest) = pair(&self.pairs, link)?;
            self.link(d, left, right, copies + position + 1)?;
            link = rest;
        }
        let (left, right, mut pairs) = pair(&self.pairs, link)?;
        if i > 0 {
            (self.pairs[(copies + i - 1) as usize].2, pairs) = (pairs, copies);
        }
        Ok((left, right, Comparison { pairs, ..comparison }))
    }

    fn rest_of(comparison: Comparison) -> Next {
        if comparison.pairs == NONE { Next::Pass } else { Next::Wait(Wait::Comparison(comparison)) }
    }

    pub(super) fn forced_pair(
        &mut self,
        d: &mut Derivation,
        left: Node,
        right: Node,
        mut rest: Comparison,
    ) -> Result<Next> {
        let (c, other) = (self.heap.symbol(&d.terms, left), self.heap.symbol(&d.terms, right));
        if !d.terms.is_constructor(c) || !d.terms.is_constructor(other) {
            return Ok(Next::End(Ending::Unknown));
        }
        if c != other {
            return Ok(if rest.joins { Next::Fail(Failure::Comparison) } else { Next::Pass });
        }
        let before = self.branches.len();
        for position in (0..d.terms.arity(c)).rev() {
            let [left, right] = [left, right].map(|node| self.heap.argument(&d.terms, node, position));
            if rest.joins {
                rest.pairs = self.link(d, left, right, rest.pairs)?;
            } else {
                d.terms.budget.push(&mut self.branches, Branch::Pair(left, right))?;
            }
        }
        match d.terms.arity(c) {
            _ if rest.joins => Ok(Self::rest_of(rest)),
            0 => Ok(Next::Fail(Failure::Comparison)),
            _ => self.fork(d, before),
        }
    }

    pub(super) fn decide(&mut self, d: &mut Derivation, comparison: Comparison) -> Result<Next> {
        let (left, right, rest) = self.take_pair(d, comparison)?;
        let (t, u) = (self.heap.read(&mut d.terms, left)?, self.heap.read(&mut d.terms, right)?);
        let relation = if rest.joins { Relation::Joinable } else { Relation::Divergent };
        if d.terms.satisfy(relation, &[t], &[u])? {
            // A comparison for <> has only ever one pair.
            return Ok(Self::rest_of(rest));
        }
        ensure(d.terms.satisfy(relation.complement(), &[t], &[u])?, "a pair that is decided", || Found::Terms(t, u))?;
        Ok(Next::Fail(Failure::Comparison))
    }

    pub(super) fn passed(&mut self) -> Next {
        match self.pop() {
            Frame::Guard { .. } => Next::Pass,
            Frame::Test(row, position, _) => {
                Next::Row(Row { passed: row.passed + u32::from(position == row.passed), ..row })
            }
            _ => Next::End(Ending::Passed),
        }
    }
}
