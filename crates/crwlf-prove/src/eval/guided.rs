//! Derives just the calls that a lazy run needed, by the paper's own rules, and leaves all others at ⊥.

use std::borrow::Borrow;

use hashbrown::HashMap;

use super::demand::{Block, Demand, Need, Place};
use super::machine::{Decision, Policy};
use crate::budget::Halt;
use crate::code::{RuleId, SiteId};
use crate::proofs::{EntryId, RecordId};
use crate::store::Store;
use crate::terms::{Call, Set, Term};

#[derive(Clone, Copy)]
pub struct Context {
    place: Place,
    /// The places of the rule in hand, unless the run never came to it.
    block: Option<Block>,
}

pub struct Guided<D> {
    demand: D,
    derived: HashMap<(Call, Place), EntryId>,
}

impl<D: Borrow<Demand>> Guided<D> {
    pub fn new(demand: D, root: Block) -> (Self, Context) {
        (Guided { demand, derived: HashMap::new() }, Context { place: Place::default(), block: Some(root) })
    }
}

impl<D: Borrow<Demand>> Policy for Guided<D> {
    type Context = Context;

    fn meet(
        &mut self,
        store: &mut Store,
        context: &mut Context,
        site: SiteId,
        call: Call,
    ) -> Result<Decision<Context>, Halt> {
        let Some(place) = context.block.map(|block| block.place(site)) else { return Ok(Decision::Use(EntryId::LEFT)) };
        let known = match self.demand.borrow().needed(place) {
            Need::Nothing => Some(EntryId::LEFT),
            Need::Part => store.settled_for_laziness(call),
            Need::Whole => store.settled(call),
        };
        let known = known.or_else(|| self.derived.get(&(call, place)).copied());
        Ok(known.map_or(Decision::Derive(call, Context { place, block: None }), Decision::Use))
    }

    fn finish(&mut self, store: &mut Store, context: Context, call: Call, entry: EntryId) -> Decision<Context> {
        if store.is_complete(store.entries[entry].set) {
            store.settle(call, entry);
        }
        self.derived.insert((call, context.place), entry);
        Decision::Use(entry)
    }

    fn take_rule(&mut self, context: &mut Context, rule: RuleId) {
        context.block = self.demand.borrow().rule(context.place, rule);
    }

    fn recall(&mut self, store: &mut Store, site: SiteId, registers: &[Term]) -> Option<RecordId> {
        let subject = store.subject(site, registers);
        let record = store.records.lemma(subject)?.record;
        (store.negation(store.records[record].set) != Set::BOTTOM).then_some(record)
    }

    fn bytes(&self) -> usize {
        self.derived.allocation_size() + self.demand.borrow().bytes()
    }
}
