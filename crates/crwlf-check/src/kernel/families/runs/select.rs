//! The move select: unfold, and a fork of which only some branches have a trace. See `spec/format-3.md`.
//!
//! Mostly the others are rules of a generator, and give a constructor that the waiting match or comparison refuses.
//! They would all end in the same way, with no further move, so it is enough that one such rule is listed.

use super::heap::Scope;
use super::machine::{Branch, Frame, Implied, Machine, NONE, Next, Row};
use super::matches::Context;
use crate::kernel::derivation::Derivation;
use crate::kernel::flaw::{Found, Result, ensure};
use crate::kernel::statement::TermId;

impl Machine {
    pub(super) fn select(&mut self, d: &mut Derivation, call: TermId, scope: Scope) -> Result<Next> {
        let (branches, count, mut listed) = (d.reader.number()?, d.reader.number()?, Vec::new());
        ensure(count >= 2, "two or more positions", || Found::Number(count))?;
        for _ in 0..count {
            let position = d.reader.number()?;
            let is_next = listed.last() < Some(&position) && position < branches;
            ensure(is_next, "the position of a later branch", || Found::Number(position))?;
            d.terms.budget.push(&mut listed, position)?;
        }
        let (function, before) = (d.terms.symbol(call), self.branches.len());
        if !self.others_are_refused(d, function, branches, &listed)? {
            self.implied = Some(Implied::Fork { branches, listed });
            return self.unfold(d, call, scope);
        }
        let context = Context { terms: &d.terms, program: &d.program, slots: &mut self.heap.slots };
        let state = self.matches.first(context, function)?;
        for position in listed.into_iter().rev() {
            let row = self.matches.states[state as usize].rows.start + position;
            let row = Row { state, columns: 0, row, passed: 0, kept: NONE, is_alone: true };
            d.terms.budget.push(&mut self.branches, Branch::Row(row))?;
        }
        self.open_fork(d, before, count)
    }

    /// Whether the function is a generator of so many rules, each rule that is not listed is refused, and so is another.
    fn others_are_refused(&mut self, d: &Derivation, function: u32, rules: u32, listed: &[u32]) -> Result<bool> {
        let wanted = self.wanted(d)?;
        // `fails` has an argument, so what is left is a declared function.
        if wanted.is_empty() || d.terms.arity(function) > 0 {
            return Ok(false);
        }
        let own = &d.program.rules_of[function as usize];
        let rule = |position: u32| &d.program.rules[own[position as usize] as usize];
        let top = |position| d.terms.symbol(rule(position).body);
        if !self.generators.contains_key(&function) {
            let mut tops = Vec::new();
            let is_plain =
                |&position: &u32| rule(position).conditions.is_empty() && d.terms.is_constructor(top(position));
            (0..own.len() as u32).filter(is_plain).try_for_each(|at| d.terms.budget.push(&mut tops, top(at)))?;
            tops.sort_unstable();
            d.terms.budget.work(own.len())?;
            d.terms.budget.entry::<(u32, Vec<u32>)>()?;
            self.generators.insert(function, tops);
        }
        let tops = &self.generators[&function];
        if tops.len() != own.len() || own.len() != rules as usize {
            return Ok(false);
        }
        d.terms.budget.work(8 * (wanted.len() + listed.len()))?;
        let giving = |&c: &u32| tops.partition_point(|&top| top <= c) - tops.partition_point(|&top| top < c);
        let accepted = listed.iter().filter(|&&position| wanted.binary_search(&top(position)).is_ok()).count();
        Ok(accepted == wanted.iter().map(giving).sum::<usize>() && accepted < listed.len())
    }

    /// The constructors, in increasing order, without which the value of the call in hand is a failure at once.
    /// There are none if nothing waits to test it.
    fn wanted(&self, d: &Derivation) -> Result<Vec<u32>> {
        let (Frame::Update(_), below) = self.frames[self.top as usize] else { return Ok(Vec::new()) };
        match self.frames[below as usize].0 {
            Frame::Inspect(_, column) => self.matches.symbols(&d.terms, column),
            Frame::First { other, rest, .. } | Frame::Second { other, rest, .. } if rest.joins => {
                // The symbol of a cell is ⊥.
                let symbol = self.heap.symbol(&d.terms, self.heap.resolve(other));
                Ok(Vec::from_iter(d.terms.is_constructor(symbol).then_some(symbol)))
            }
            _ => Ok(Vec::new()),
        }
    }
}
