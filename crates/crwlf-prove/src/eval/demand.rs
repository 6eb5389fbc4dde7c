//! Which calls a lazy run found it necessary to evaluate. This is all that the run tells a derivation that follows it.
//!
//! A *place* is a site of the goal, or of an instance of a rule. An instance is known by the place of its call, its
//! rule, and those values of its variables that were at hand, so a derivation can find it again from a tuple alone.
//! Instances that agree in these share their places, which can only ask for more than one of them needs.

use crwlf_syntax::SymbolId;
use hashbrown::HashMap;

use crate::code::{Code, Positions, RuleId, SiteId};
use crate::ids::{Id, id};
use crate::terms::{Term, mix};

id!(
    /// A call, or a position in the value of a watched variable.
    Place
);

/// The places for the sites of one instance or expression. It is what has to be added to a site to give its place.
#[derive(Clone, Copy, Default)]
pub struct Block(u32);

impl Block {
    /// The block in which a site has this place.
    pub fn with(site: SiteId, place: Place) -> Block {
        Block(place.0.wrapping_sub(site.index() as u32))
    }

    #[inline(always)]
    pub fn place(self, site: SiteId) -> Place {
        Place(self.0.wrapping_add(site.index() as u32))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Need {
    Nothing,
    /// As much as the places below it say.
    Part,
    /// What the table has for the call, or all of the value.
    Whole,
}

#[derive(Default)]
pub struct Demand {
    needs: Vec<Need>,
    /// By the place of the call and a hash of the rest. A collision would merely ask for too much.
    instances: HashMap<(Place, u64), Block>,
    /// For each rule, the sets of slots whose values its instances had at hand.
    known: HashMap<RuleId, Vec<Positions>>,
    /// For a position that had a constructor, the place of its first argument.
    arguments: HashMap<(Place, SymbolId), Place>,
}

fn identity(rule: RuleId, known: Positions, values: impl Iterator<Item = Term>) -> u64 {
    let values = values.enumerate().filter(|&(slot, _)| known.contains(slot));
    values.fold(mix(1, rule.index()), |hash, (slot, value)| mix(mix(hash, slot), value.index()))
}

impl Demand {
    pub fn bytes(&self) -> usize {
        self.needs.len() + self.instances.allocation_size() + self.arguments.allocation_size()
    }

    /// New places for an expression.
    pub fn add_root(&mut self, code: &Code, site: SiteId) -> Block {
        Block::with(code.sites[site].first, allocate(&mut self.needs, code.subsites(site).len()))
    }

    /// `values` has what is at hand for each slot.
    pub fn add_instance(
        &mut self,
        code: &Code,
        call: Place,
        rule: RuleId,
        values: impl Iterator<Item = Option<Term>> + Clone,
    ) -> Block {
        let mut known = Positions::default();
        let at_hand = values.clone().take(Positions::DISTINCT).enumerate().filter(|(_, value)| value.is_some());
        at_hand.for_each(|(slot, _)| known |= Positions::of(slot));
        let seen = self.known.entry(rule).or_default();
        if !seen.contains(&known) {
            seen.push(known);
        }
        let (first, last) = (code.rules[rule].first, code.rules[rule].body);
        let allocate = || Block::with(first, allocate(&mut self.needs, last.index() + 1 - first.index()));
        *self
            .instances
            .entry((call, identity(rule, known, values.map(Option::unwrap_or_default))))
            .or_insert_with(allocate)
    }

    /// The instances that agree with these values of the slots.
    pub fn instances(
        &self,
        call: Place,
        rule: RuleId,
        values: impl Iterator<Item = Term> + Clone,
    ) -> impl Iterator<Item = Block> {
        let known = self.known.get(&rule).into_iter().flatten();
        known.filter_map(move |&known| self.instances.get(&(call, identity(rule, known, values.clone()))).copied())
    }

    /// The place of the first argument of a constructor that was found at a position.
    pub fn add_arguments(&mut self, place: Place, constructor: SymbolId, arity: usize) -> Place {
        *self.arguments.entry((place, constructor)).or_insert_with(|| allocate(&mut self.needs, arity))
    }

    pub fn arguments(&self, place: Place, constructor: SymbolId) -> Option<Place> {
        self.arguments.get(&(place, constructor)).copied()
    }

    pub fn need(&mut self, place: Place, need: Need) {
        self.needs[place.index()] = self.needs[place.index()].max(need);
    }

    /// The run has taken an expression from the table.
    pub fn need_whole(&mut self, code: &Code, block: Block, site: SiteId) {
        code.subsites(site).for_each(|part| self.need(block.place(part), Need::Whole));
    }

    /// The most that is needed at any of some places.
    pub fn needed(&self, places: impl Iterator<Item = Place>) -> Need {
        places.map(|place| self.needs[place.index()]).max().unwrap_or(Need::Nothing)
    }
}

fn allocate(needs: &mut Vec<Need>, count: usize) -> Place {
    needs.resize(needs.len() + count, Need::Nothing);
    Place::at(needs.len() - count)
}
