//! Derives just the calls that a lazy run needed, by the paper's own rules, and leaves all others at ⊥.

use std::borrow::Borrow;

use hashbrown::HashMap;

use super::demand::{Block, Demand, Need, Place};
use super::policy::{Decision, Policy};
use crate::budget::{Halt, Recursive};
use crate::code::{Op, RuleId, SiteId};
use crate::ids::{Id, Span};
use crate::proofs::{EntryId, RecordId};
use crate::store::Store;
use crate::terms::{Call, Set, Term, mix};

#[derive(Clone, Copy)]
pub struct Context {
    /// The site of the call, and the instances of the caller's rule that the derivation stands for.
    site: SiteId,
    callers: Span<Block>,
    /// The same for the rule in hand. There are none if the run never came to it.
    instances: Span<Block>,
}

pub struct Guided<D> {
    demand: D,
    /// The instances of the derivations under way.
    blocks: Vec<Block>,
    /// By the call and a hash of its places. A collision would merely leave too much at ⊥.
    derived: HashMap<(Call, u64), EntryId>,
}

impl<D: Borrow<Demand>> Guided<D> {
    pub fn new(demand: D, root: Block) -> (Self, Context) {
        let (blocks, derived) = (vec![root], HashMap::new());
        let instances = Span::since(&blocks, 0);
        (Guided { demand, blocks, derived }, Context { site: SiteId::default(), callers: instances, instances })
    }

    fn places(&self, instances: Span<Block>, site: SiteId) -> impl Iterator<Item = Place> {
        instances.of(&self.blocks).iter().map(move |block| block.place(site))
    }

    fn key(&self, call: Call, instances: Span<Block>, site: SiteId) -> (Call, u64) {
        (call, self.places(instances, site).fold(1, |hash, place| mix(hash, place.index())))
    }

    /// As much of a term as was looked at in some of these places.
    fn trim(&self, store: &mut Store, places: &[Place], term: Term) -> Term {
        let (demand, symbol) = (self.demand.borrow(), store.terms.symbol(term));
        store.budget.charge(1);
        match demand.needed(places.iter().copied()) {
            Need::Nothing => return Term::BOTTOM,
            Need::Part if !store.terms.arguments(term).is_empty() => {}
            _ => return term,
        }
        let firsts: Vec<Place> = places.iter().filter_map(|&place| demand.arguments(place, symbol)).collect();
        let mut arguments = store.terms.arguments(term).to_vec();
        for (index, argument) in arguments.iter_mut().enumerate() {
            let places: Vec<Place> = firsts.iter().map(|first| Place::at(first.index() + index)).collect();
            *argument = store.deeper(|store| self.trim(store, &places, *argument));
        }
        store.terms.make(symbol, &arguments)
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
        let callers = context.instances;
        let known = match self.demand.borrow().needed(self.places(callers, site)) {
            Need::Nothing => Some(EntryId::LEFT),
            // All of a list can take a far larger proof than the part that was read.
            Need::Part if store.code.function(store.calls.function(call)).is_generator => None,
            Need::Part | Need::Whole => store.settled(call),
        };
        let known = known.or_else(|| self.derived.get(&self.key(call, callers, site)).copied());
        Ok(known.map_or(Decision::Derive(call, Context { site, callers, instances: callers }), Decision::Use))
    }

    fn finish(&mut self, store: &mut Store, context: Context, call: Call, entry: EntryId) -> Decision<Context> {
        if store.is_complete(store.entries[entry].set) {
            store.settle(call, entry);
        }
        self.derived.insert(self.key(call, context.callers, context.site), entry);
        Decision::Use(entry)
    }

    fn take_rule(&mut self, store: &Store, context: &mut Context, rule: RuleId, registers: &[Term]) {
        let values = store.code.registers(store.code.rules[rule].body).iter().map(|&at| registers[at as usize]);
        self.blocks.truncate(context.callers.range().end);
        for caller in context.callers.range() {
            let place = self.blocks[caller].place(context.site);
            self.blocks.extend(self.demand.borrow().instances(place, rule, values.clone()));
        }
        context.instances = Span::since(&self.blocks, context.callers.range().end);
    }

    /// Members that differ only where nobody has looked then fall together.
    fn trimmed(&mut self, store: &mut Store, context: Context, root: SiteId, registers: &[Term]) -> Option<Term> {
        let (code, mut stack) = (store.code, Vec::new());
        if !code.sites[root].is_watched {
            return None;
        }
        for site in code.subsites(root) {
            let start = stack.len() - code.children(site).len();
            let term = match code.sites[site].op {
                Op::Variable { register, .. } if code.sites[site].is_watched => {
                    let places: Vec<Place> = self.places(context.instances, site).collect();
                    self.trim(store, &places, registers[register as usize])
                }
                Op::Construct(constructor) => store.terms.make(constructor, &stack[start..]),
                _ => code.term_at(site, registers, &mut store.terms, &mut store.scratch),
            };
            stack.truncate(start);
            stack.push(term);
        }
        stack.pop()
    }

    fn recall(&mut self, store: &mut Store, site: SiteId, registers: &[Term]) -> Option<RecordId> {
        let subject = store.subject(site, registers);
        let record = store.records.lemma(subject)?.record;
        (store.negation(store.records[record].set) != Set::BOTTOM).then_some(record)
    }

    fn bytes(&self) -> usize {
        self.derived.allocation_size() + size_of_val(&*self.blocks) + self.demand.borrow().bytes()
    }
}
