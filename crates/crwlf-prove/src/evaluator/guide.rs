//! The evaluator's place in a demand.

use super::Evaluator;
use crate::demand::{Demand, Need, Place};
use crate::hashing::mix;
use crate::meter::{Halt, Metered};
use crate::store::{Derived, Store};
use crate::terms::Term;

/// The instances that the rule in hand stands for: an offset in the stack of guides, where a count is followed by
/// that many blocks. Each block is stored less the rule's first site, so that adding a site gives its place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Guide(u32);

impl Guide {
    pub const NONE: Guide = Guide(u32::MAX);
}

impl Evaluator<'_> {
    pub(super) fn start_guide(&mut self, place: Place, site: u32) -> Guide {
        self.stacks.guides.extend([1, place.wrapping_sub(site)]);
        Guide(0)
    }

    fn places(&self, guide: Guide, site: u32) -> impl Iterator<Item = Place> {
        let list = &self.stacks.guides[guide.0 as usize..];
        list[1..][..list[0] as usize].iter().map(move |block| block.wrapping_add(site))
    }

    pub(super) fn is_needed(&self, demand: &Demand, guide: Guide, site: u32) -> bool {
        self.places(guide, site).any(|place| demand.needed(place) != Need::Nothing)
    }

    fn key(&self, call: Term, guide: Guide, site: u32) -> u64 {
        self.places(guide, site).fold(mix(1, call.0), mix)
    }

    /// A derivation that does for the call here: a final one, or one made at the same places for another tuple.
    pub(super) fn recall(&self, call: Term, guide: Guide, site: u32) -> Option<Derived> {
        let settled = self.settled(call).filter(|derived| self.suits_laziness(call, derived.set));
        if settled.is_some() || self.followed.is_empty() {
            return settled;
        }
        let earlier = self.followed.get(&self.key(call, guide, site)).copied();
        earlier.filter(|derived| self.store.parts(derived.proof).1 == call.0)
    }

    /// Small derivations are quicker to make again than to keep.
    pub(super) fn keep(&mut self, call: Term, guide: Guide, site: u32, derived: Derived, work: u32) {
        if work > 256 && self.store.sharing > 0 {
            self.followed.insert(self.key(call, guide, site), derived);
        }
    }

    /// The guide for a rule that matches the call at `site`, unless the lazy run never came to it.
    pub(super) fn push_guide(
        &mut self,
        demand: &Demand,
        guide: Guide,
        site: u32,
        number: u32,
        env: u32,
    ) -> Option<Guide> {
        let (rule, registers, guides) = (self.code.rule(number), &self.stacks.registers, &mut self.stacks.guides);
        let values = self.code.used(rule).iter().map(|&register| registers[(env + register) as usize]);
        let start = guides.len();
        guides.push(0);
        for entry in 1..=guides[guide.0 as usize] {
            let call = guides[(guide.0 + entry) as usize].wrapping_add(site);
            guides.extend(demand.instances(call, number, values.clone()).map(|block| block.wrapping_sub(rule.first)));
        }
        guides[start] = (guides.len() - start - 1) as u32;
        if guides[start] == 0 {
            guides.pop();
            return None;
        }
        Some(Guide(start as u32))
    }

    pub(super) fn pop_guide(&mut self, guide: Guide) {
        self.stacks.guides.truncate(guide.0 as usize);
    }

    /// As much of a variable's value as was looked at. Members that differ only further down then fall together.
    pub(super) fn trimmed(&mut self, demand: &Demand, guide: Guide, site: u32, term: Term) -> Result<Derived, Halt> {
        if self.places(guide, site).any(|place| demand.needed(place) == Need::Whole) {
            return Ok(Derived::value(term));
        }
        let places: Vec<Place> = self.places(guide, site).collect();
        trim(&mut self.store, demand, &places, 0, term)
    }
}

/// The places for `term` are `offset` into each of `blocks`.
fn trim(store: &mut Store, demand: &Demand, blocks: &[Place], offset: u32, term: Term) -> Result<Derived, Halt> {
    store.spend(1)?;
    let constructor = store.terms.symbol(term);
    let arity = store.terms.arity(constructor);
    match blocks.iter().map(|block| demand.needed(block + offset)).max() {
        None | Some(Need::Nothing) => return store.rule1_on_term(term),
        Some(Need::Top) if arity > 0 => {}
        _ => return Ok(Derived::value(term)),
    }
    let inner: Vec<Place> = blocks.iter().filter_map(|block| demand.positions(block + offset, constructor)).collect();
    let mut premises = Vec::with_capacity(arity);
    for index in 0..arity {
        let argument = store.terms.arguments(term)[index];
        premises.push(store.deeper(|store| trim(store, demand, &inner, index as u32, argument))?);
    }
    store.rule3(constructor, &premises)
}
