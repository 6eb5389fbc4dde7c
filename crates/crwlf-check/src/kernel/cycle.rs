//! The rule for cycles. See "Cycles" in `spec/format-2.md`.

use super::derivation::Derivation;
use super::evaluation::Evaluator;
use super::events::Event;
use super::flaw::{Flaw, Found, Result, ensure};
use super::statement::{Statement, TermId};
use super::steps::{Set, mark};
use super::terms::{Terms, has};
use crate::format::FAILS;

/// The calls of the cycle in hand, each with its V.
#[derive(Default)]
pub(super) struct Cycle {
    calls: Vec<(TermId, Set)>,
    members: Vec<TermId>,
}

impl Cycle {
    /// Tag 23.
    pub fn check(&mut self, d: &mut Derivation, evaluator: &mut Evaluator) -> Result<()> {
        ensure(d.wellfounded, "the wellfounded calculus", || Found::Text(if d.pruned { "pruned" } else { "paper" }))?;
        let (first, count, mut negates) = (d.steps.entries.len(), d.reader.number()?, false);
        ensure(count > 0, "a count of 1 or more", || Found::Number(count))?;
        self.calls.clear();
        for _ in 0..count {
            negates |= self.witness(d, evaluator)?;
        }

        let assumed = d.steps.entries.len();
        for &(call, set) in &self.calls {
            d.conclude(Statement::Sas(call, set), mark::CALL_STEP + mark::OPEN)?;
            d.observer.tell(|| Event::Assumed);
        }
        for (step, &(call, set)) in (assumed as u32..).zip(&self.calls) {
            negates |= evaluator.derive_again(d, call, set)?;
            d.observer.tell(|| Event::Discharged { step });
        }
        if let Some(step) = evaluator.open_suspect.take().filter(|_| negates) {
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
        Ok(())
    }

    /// Reads a call and its witness, and says whether that negates.
    fn witness(&mut self, d: &mut Derivation, evaluator: &mut Evaluator) -> Result<bool> {
        let call = d.read_about()?;
        let (function, tuple) = (d.terms.symbol(call), d.terms.arguments(call));
        let is_call =
            function != FAILS && d.terms.is_call(function) && !tuple.iter().any(|&t| d.terms.has(t, has::CALL));
        ensure(is_call, "a declared function applied to c-terms", || Found::Term(call))?;

        self.members.clear();
        let witness = evaluator.witness(d, call)?;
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
