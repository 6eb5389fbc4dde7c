//! The table of calls. A call's spare word holds its best derivation, and its flags say how far to trust it.

use super::Evaluator;
use crate::meter::Halt;
use crate::sets::Set;
use crate::store::{Derived, Proof};
use crate::terms::{CALL_FLAGS, HAS_BOTTOM, HAS_FAIL, Term};

/// No derivation says more.
const SETTLED: u32 = CALL_FLAGS[0];
/// It was derived in this round.
const CURRENT: u32 = CALL_FLAGS[1];
/// It is being derived.
const ACTIVE: u32 = CALL_FLAGS[2];
/// It met itself while being derived.
const REENTERED: u32 = CALL_FLAGS[3];

impl Evaluator<'_> {
    #[inline(always)]
    fn entry(&self, call: Term) -> Derived {
        self.store.derived(Proof(self.store.terms.spare(call)))
    }

    pub fn settled(&self, call: Term) -> Option<Derived> {
        self.store.terms.has(call, SETTLED).then(|| self.entry(call))
    }

    /// Whether a lazy run should take a finished SAS. Generators it unfolds itself, to prune them as they go.
    pub fn suits_laziness(&self, call: Term, set: Set) -> bool {
        let terms = &self.store.terms;
        // A ⊥ that does not come from the arguments is a cycle or a variable, which only the evaluator can tell.
        let is_stuck =
            || !self.store.is_complete(set) && !terms.arguments(call).iter().any(|&t| terms.has(t, HAS_BOTTOM));
        let structured = |&&t: &&Term| !terms.has(t, HAS_FAIL) && !terms.arguments(t).is_empty();
        !self.code.function(terms.symbol(call)).generator
            || is_stuck()
            || self.store.members(&set).iter().filter(structured).nth(1).is_none()
    }

    /// The derivation to use for a call in this round, or `None` if the caller is to derive it.
    #[inline(always)]
    pub(super) fn consult(&mut self, call: Term) -> Result<Option<Derived>, Halt> {
        if self.store.terms.has(call, SETTLED | CURRENT) {
            return Ok(Some(self.entry(call)));
        }
        if self.store.terms.has(call, ACTIVE) {
            return self.reenter(call).map(Some);
        }
        if self.code.function(self.store.terms.symbol(call)).endless {
            return Err(Halt::Endless);
        }
        self.store.terms.set_flags(call, ACTIVE, 0);
        Ok(None)
    }

    #[cold]
    fn reenter(&mut self, call: Term) -> Result<Derived, Halt> {
        (self.store.blame, self.is_cyclic) = (Some(call), true);
        self.store.terms.set_flags(call, REENTERED, 0);
        if self.store.terms.spare(call) == 0 {
            let (function, mut rules) = (self.store.terms.symbol(call), Vec::new());
            let mut tuple = self.store.terms.arguments(call).to_vec();
            self.store.unrefuted(self.code, function, &mut tuple, &mut rules);
            let unknown = rules.iter().map(|&rule| self.store.rule5(rule, call)).collect::<Result<Vec<_>, _>>()?;
            let derived = self.store.call(call, &unknown, self.code.function(function).rules.len())?;
            self.store.terms.set_spare(call, derived.proof.0);
        }
        Ok(self.entry(call))
    }

    /// Enters a derivation. One that is not `exhaustive` is worth keeping only if it is complete.
    #[inline(always)]
    pub(super) fn enter_result(&mut self, call: Term, derived: Derived, exhaustive: bool) {
        if self.store.terms.has(call, REENTERED) {
            self.unstable |= self.store.members(&self.entry(call).set) != self.store.members(&derived.set);
        }
        let state = match self.store.is_complete(derived.set) {
            true => SETTLED,
            // Another evaluation may have settled it while this one was paused.
            false if exhaustive && self.store.terms.has(call, SETTLED) => return self.leave(call),
            false if exhaustive => {
                self.stacks.provisional.push(call);
                CURRENT
            }
            false => return,
        };
        self.store.terms.set_spare(call, derived.proof.0);
        self.store.terms.set_flags(call, state, ACTIVE | REENTERED);
    }

    pub(super) fn come_back(&mut self, call: Term) {
        self.store.terms.set_flags(call, ACTIVE, 0);
    }

    pub(super) fn leave(&mut self, call: Term) {
        self.store.terms.set_flags(call, 0, ACTIVE | REENTERED);
    }

    /// After a `stable` round the entries are a fixed point, so their ⊥s can never be refined.
    pub(super) fn end_round(&mut self, stable: bool) {
        for call in self.stacks.provisional.drain(..) {
            self.store.terms.set_flags(call, if stable { SETTLED } else { 0 }, CURRENT);
        }
    }
}
