//! Invariants: closed tables of what calls can give. See "Invariants" in `spec/format-3.md`.
//!
//! `tables` reads the record, `values` finds the states of an expression, and `cases` sees that a row is closed.

mod cases;
mod tables;
mod values;

use std::any::Any;

use super::Rules;
use crate::format::{Invariant, state};
use crate::kernel::derivation::{Assertion, Derivation};
use crate::kernel::flaw::{Found, Result, ensure};
use crate::kernel::statement::TermId;
use tables::Tables;

struct Invariants;

pub(super) fn start(_: &mut Derivation) -> Result<Box<dyn Rules>> {
    Ok(Box::new(Invariants))
}

impl Rules for Invariants {
    fn check(&mut self, d: &mut Derivation, _: u32) -> Result<()> {
        // In the paper's calculus a stray F is a member, and in the wellfounded one a loop fails.
        ensure(d.pruned && !d.wellfounded, "the pruned calculus", || Found::Text("another"))?;
        let invariant = tables::read(&mut d.reader, &d.terms.budget)?;
        let tables = Tables::new(&invariant, &d.program, &d.terms)?;
        invariant.rows.iter().try_for_each(|row| cases::close(&tables, row))?;

        let first = invariant.rows.first().filter(|row| row.arguments.is_empty() && !tables.is_opaque(row.function));
        ensure(first.is_some(), "a first row without arguments, of a function that is not opaque", || {
            Found::Text("none")
        })?;
        let highest = invariant.rows[0].results.iter().fold(state::UNDEFINED, |highest, &q| highest.max(q));
        ensure(highest <= state::FAILURE, "only the states 0 and 1 in the first row", || Found::Number(highest))?;
        drop(tables);

        let functions = [invariant.rows[0].function].into_iter().chain(invariant.opaque.iter().copied());
        let calls = functions.map(|function| d.terms.apply(function, &[])).collect::<Result<_>>()?;
        d.terms.budget.push(&mut d.assertions, Box::new(NoValue { calls, invariant }))
    }
}

struct NoValue {
    /// The goal, and then the opaque calls.
    calls: Vec<TermId>,
    invariant: Invariant,
}

impl Assertion for NoValue {
    fn print(&self, term: &dyn Fn(TermId) -> String) -> String {
        let opaque = Vec::from_iter(self.calls[1..].iter().map(|&call| term(call))).join(", ");
        let proviso = if opaque.is_empty() { "" } else { ", whatever is given by " };
        format!("no SAS of {} holds a value{proviso}{opaque}", term(self.calls[0]))
    }
}

impl crate::Checked {
    /// The invariants. Each shows that no SAS of the function of its first row holds a value.
    pub fn invariants(&self) -> impl Iterator<Item = &Invariant> {
        let own = self.assertions.iter().filter_map(|assertion| (&**assertion as &dyn Any).downcast_ref::<NoValue>());
        own.map(|assertion| &assertion.invariant)
    }
}
