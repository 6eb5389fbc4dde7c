//! The rule for cycles. See "Cycles" in `spec/format-2.md`.

use super::Rules;
use super::evaluations::Evaluator;
use crate::explain::Event;
use crate::format::FAILS;
use crate::kernel::derivation::Derivation;
use crate::kernel::flaw::{Flaw, Found, Result, ensure};
use crate::kernel::statement::{Statement, TermId};
use crate::kernel::steps::{Set, mark};
use crate::kernel::terms::{Terms, has};

/// The calls of the cycle in hand, each with its V.
#[derive(Default)]
struct Cycle {
    calls: Vec<(TermId, Set)>,
    members: Vec<TermId>,
    evaluator: Evaluator,
}

pub(super) fn start(_: &mut Derivation) -> Result<Box<dyn Rules>> {
    Ok(Box::new(Cycle::default()))
}

impl Rules for Cycle {
    fn check(&mut self, d: &mut Derivation, _: u32) -> Result<()> {
        ensure(d.wellfounded, "the wellfounded calculus", || Found::Text(if d.pruned { "pruned" } else { "paper" }))?;
        let (first, count, mut negates) = (d.steps.entries.len(), d.reader.number()?, false);
        ensure(count > 0, "a count of 1 or more", || Found::Number(count))?;
        self.calls.clear();
        for _ in 0..count {
            negates |= self.witness(d)?;
        }

        let assumed = d.steps.entries.len();
        for &(call, set) in &self.calls {
            d.conclude(Statement::Sas(call, set), mark::CALL_STEP + mark::OPEN)?;
            d.observer.tell(|| Event::Assumed);
        }
        for (step, &(call, set)) in (assumed as u32..).zip(&self.calls) {
            negates |= self.evaluator.derive_again(d, call, set)?;
            d.observer.tell(|| Event::Discharged { step });
        }
        if let Some(step) = self.evaluator.open_suspect.take().filter(|_| negates) {
            let needs = "no open step for a tuple with an assumed #fail, since it negates";
            return Flaw::SideCondition(needs, Found::Step(step)).reject();
        }

        for entry in &mut d.steps.entries[first..] {
            if negates && entry.marks & mark::OPEN != 0 && d.terms.has(entry.about, has::FAIL) {
                entry.marks |= mark::NEGATES;
            }
            // Only a use from outside counts for the record.
            entry.marks &= !(mark::OPEN + mark::USED);
        }
        d.terms.budget.push(&mut d.groups, first..d.steps.entries.len())
    }
}

impl Cycle {
    /// Reads a call and its witness, and says whether that negates.
    fn witness(&mut self, d: &mut Derivation) -> Result<bool> {
        let call = d.read_about()?;
        let (function, tuple) = (d.terms.symbol(call), d.terms.arguments(call));
        let is_call =
            function != FAILS && d.terms.is_call(function) && !tuple.iter().any(|&t| d.terms.has(t, has::CALL));
        ensure(is_call, "a declared function applied to c-terms", || Found::Term(call))?;

        self.members.clear();
        let witness = self.evaluator.witness(d, call)?;
        if let Some(step) = witness {
            let (_, set) = d.sas(step)?;
            d.steps.recall(&d.terms.budget, set, &mut self.members)?;
            self.members.retain(|&t| t != Terms::BOTTOM);
            let is_complete = self.members.iter().all(|&t| t != Terms::FAIL && !d.terms.has(t, has::BOTTOM));
            ensure(is_complete, "a witness without the member #fail, and with no #bot in a member", || {
                Found::Step(step)
            })?;
        }
        let set = if self.members.is_empty() { &[Terms::FAIL][..] } else { &self.members };
        let set = d.steps.store(&d.terms, set)?;
        d.terms.budget.push(&mut self.calls, (call, set))?;
        Ok(witness.is_some_and(|step| d.steps.is(step, mark::NEGATES)))
    }
}
