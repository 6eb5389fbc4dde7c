//! What tells one way of evaluating from another.

use crate::budget::Halt;
use crate::code::{RuleId, SiteId};
use crate::proofs::{EntryId, RecordId};
use crate::store::Store;
use crate::terms::{Call, Term};

/// What to do about a call.
pub enum Decision<C> {
    Use(EntryId),
    Derive(Call, C),
}

/// Decides which calls are derived, and remembers what they gave.
pub trait Policy {
    /// What it knows about each derivation under way.
    type Context: Copy;

    /// The derivation with this context needs a call.
    fn meet(
        &mut self,
        store: &mut Store,
        context: &mut Self::Context,
        site: SiteId,
        call: Call,
    ) -> Result<Decision<Self::Context>, Halt>;

    /// The evaluation is about to go on, after others have had their turn.
    fn wake(&mut self, _store: &mut Store) {}

    /// A call was derived. The answer is what its caller gets, or a call to derive first.
    fn finish(
        &mut self,
        store: &mut Store,
        context: Self::Context,
        call: Call,
        entry: EntryId,
    ) -> Decision<Self::Context>;

    /// The caller is about to get what [`finish`](Self::finish) gave.
    #[inline(always)]
    fn resume(&mut self, _caller: &mut Self::Context) {}

    /// A rule has matched.
    #[inline(always)]
    fn take_rule(&mut self, _store: &Store, _context: &mut Self::Context, _rule: RuleId, _registers: &[Term]) {}

    /// Less than the c-term at a pure site, if that is enough.
    #[inline(always)]
    fn trimmed(
        &mut self,
        _store: &mut Store,
        _context: Self::Context,
        _site: SiteId,
        _registers: &[Term],
    ) -> Option<Term> {
        None
    }

    /// An earlier evaluation of the argument of a `fails`, to use again.
    #[inline(always)]
    fn recall(&mut self, _store: &mut Store, _site: SiteId, _registers: &[Term]) -> Option<RecordId> {
        None
    }

    fn bytes(&self) -> usize;
}
