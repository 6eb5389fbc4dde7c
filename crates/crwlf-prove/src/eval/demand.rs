//! Which calls a lazy run found it necessary to evaluate. This is all that the run tells a derivation that follows it.
//!
//! A *place* is a call in the tree of all calls: a site of the goal, or a site of a rule that was applied at a place.
//! All branches of the run share their places, which can only ask for more than one branch needs.

use hashbrown::HashMap;

use crate::code::{Code, RuleId, SiteId};
use crate::ids::{Id, id};

id!(Place);

/// The places for the sites of one rule or expression. It is what has to be added to a site to give its place.
#[derive(Clone, Copy, Default)]
pub struct Block(u32);

impl Block {
    #[inline(always)]
    pub fn place(self, site: SiteId) -> Place {
        Place(self.0.wrapping_add(site.index() as u32))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Need {
    Nothing,
    /// As much of the call as the places below it say.
    Part,
    /// What the table has for it.
    Whole,
}

#[derive(Default)]
pub struct Demand {
    needs: Vec<Need>,
    blocks: HashMap<(Place, RuleId), Block>,
}

impl Demand {
    pub fn bytes(&self) -> usize {
        self.needs.len() + self.blocks.allocation_size()
    }

    /// New places for an expression.
    pub fn add_root(&mut self, code: &Code, site: SiteId) -> Block {
        allocate(&mut self.needs, code.sites[site].first, site)
    }

    pub fn add_rule(&mut self, code: &Code, call: Place, rule: RuleId) -> Block {
        let allocate = || allocate(&mut self.needs, code.rules[rule].first, code.rules[rule].body);
        *self.blocks.entry((call, rule)).or_insert_with(allocate)
    }

    pub fn rule(&self, call: Place, rule: RuleId) -> Option<Block> {
        self.blocks.get(&(call, rule)).copied()
    }

    pub fn need(&mut self, place: Place) {
        self.needs[place.index()] = self.needs[place.index()].max(Need::Part);
    }

    /// The run has taken an expression from the table.
    pub fn need_whole(&mut self, code: &Code, block: Block, site: SiteId) {
        code.subsites(site).for_each(|part| self.needs[block.place(part).index()] = Need::Whole);
    }

    pub fn needed(&self, place: Place) -> Need {
        self.needs[place.index()]
    }
}

fn allocate(needs: &mut Vec<Need>, first: SiteId, last: SiteId) -> Block {
    let block = Block((needs.len() as u32).wrapping_sub(first.index() as u32));
    needs.resize(needs.len() + last.index() + 1 - first.index(), Need::Nothing);
    block
}
