//! Derives a call again without the negation that its set does not need.
//!
//! A cycle may not pass an assumed failure to a step that negates (`spec/format-2.md`), even if that step would have the
//! same set without its `fails`, for instance because a later condition fails anyway.

use super::component::Components;
use super::evaluation::Evaluation;
use super::policy::{Decision, Policy};
use crate::budget::Halt;
use crate::code::SiteId;
use crate::proofs::{EntryId, Marks};
use crate::store::Store;
use crate::terms::{Call, Set};

/// An entry with the same set that does not negate, or else `entry`.
#[cold]
pub fn quieten(store: &mut Store, components: &Components, call: Call, entry: EntryId) -> EntryId {
    let set = store.entries[entry].set;
    // The premises of a set with ⊥ are kept, since they say why it has one.
    if !store.is_complete(set) {
        return entry;
    }
    let mut premises = store.entries.premises(entry).to_vec();
    premises.sort_unstable();
    match store.without_pause(|store| Evaluation::of_call(store, call, (Quiet { components, premises }, false))) {
        Ok(quiet) if !negates(store, quiet) && store.sets.are_equal(store.entries[quiet].set, set) => quiet,
        _ => entry,
    }
}

pub fn negates(store: &Store, entry: EntryId) -> bool {
    store.entries[entry].marks.has(Marks::NEGATES)
}

/// Takes only entries that exist already, so it always ends.
struct Quiet<'c> {
    components: &'c Components,
    /// Those of the first derivation, sorted. It may rest on an open call only as that one did.
    premises: Vec<EntryId>,
}

impl Policy for Quiet<'_> {
    /// Whether the derivation has begun.
    type Context = bool;

    fn meet(
        &mut self,
        store: &mut Store,
        &mut has_begun: &mut bool,
        site: SiteId,
        call: Call,
    ) -> Result<Decision<bool>, Halt> {
        if !has_begun {
            return Ok(Decision::Derive(call, true));
        }
        let is_negated = store.code.sites[site].within.fails;
        let was_used = |entry: &EntryId| self.premises.binary_search(entry).is_ok();
        let mut known = store.settled(call).into_iter().chain(self.components.entries_of(store, call).filter(was_used));
        let is_quiet = |&entry: &EntryId| {
            let (set, marks) = (store.entries[entry].set, store.entries[entry].marks);
            !(marks.has(Marks::NEGATES) || (is_negated && (set == Set::FAIL || marks.has(Marks::OPEN))))
        };
        Ok(Decision::Use(known.find(is_quiet).unwrap_or(EntryId::LEFT)))
    }

    fn finish(&mut self, _: &mut Store, _: bool, _: Call, entry: EntryId) -> Decision<bool> {
        Decision::Use(entry)
    }

    fn bytes(&self) -> usize {
        size_of_val(&*self.premises)
    }
}
