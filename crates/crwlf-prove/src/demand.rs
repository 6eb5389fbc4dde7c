//! What a lazy run found it necessary to evaluate, in a form that the evaluator can follow.
//!
//! Each instance of a rule gets a block of *places*, one for each site. An instance is known by the place of its
//! call, its rule, and the values that were at hand for its variables, so the evaluator can find it again from a
//! tuple alone. Instances that agree in those share a block, which can only ask for more than was needed.

use crate::chains::Chains;
use crate::hashing::mix;
use crate::terms::Term;

/// A site of an instance, or a position in the value of a variable there.
pub type Place = u32;

/// The variables, among the first 64 that a rule uses, whose values are part of an instance's identity.
pub type Known = u64;

const UNNEEDED: u8 = 0;
const WHOLE: u8 = u8::MAX;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Need {
    Nothing,
    /// The call or constraint at this place, or the constructor at this position.
    Top,
    /// The value at this position, whatever it is.
    Whole,
}

pub struct Demand {
    /// For each place, when it was first needed.
    marks: Vec<u8>,
    /// Blocks by the place above and a hash of their identity. A collision would merely send the evaluator astray.
    blocks: Chains,
    /// For each rule, the sets of known variables that its instances had.
    known: Vec<Vec<Known>>,
    marked: u64,
    /// Places first needed after this time count as not needed.
    pub horizon: u8,
}

/// The identity of an instance. `values` has an entry for each variable that the rule uses.
pub fn identity(rule: u32, known: Known, values: impl Iterator<Item = Term>) -> u64 {
    let start = mix(mix(mix(1, rule), known as u32), (known >> 32) as u32);
    values.take(64).enumerate().filter(|(bit, _)| known >> bit & 1 == 1).fold(start, |hash, (_, t)| mix(hash, t.0))
}

impl Demand {
    /// The goal's own block comes first.
    pub fn new(sites: u32) -> Self {
        let (blocks, known) = Default::default();
        Demand { marks: vec![UNNEEDED; sites as usize], blocks, known, marked: 0, horizon: WHOLE - 1 }
    }

    pub fn bytes(&self) -> usize {
        self.marks.len() + self.blocks.bytes() + size_of_val(&*self.known)
    }

    /// Time runs on a logarithmic scale: four ticks for each doubling of the places needed.
    pub fn now(&self) -> u8 {
        let count = self.marked + 4;
        (4 * (count.ilog2() - 2) + (count >> (count.ilog2() - 2)) as u32 - 3) as u8
    }

    pub fn need(&mut self, place: Place) {
        let now = self.now();
        if let Some(mark @ &mut UNNEEDED) = self.marks.get_mut(place as usize) {
            *mark = now;
            self.marked += 1;
        }
    }

    pub fn need_whole(&mut self, place: Place) {
        if let Some(mark) = self.marks.get_mut(place as usize) {
            *mark = WHOLE;
        }
    }

    pub fn needed(&self, place: Place) -> Need {
        match self.marks.get(place as usize) {
            Some(&WHOLE) => Need::Whole,
            Some(&mark) if mark != UNNEEDED && mark <= self.horizon => Need::Top,
            _ => Need::Nothing,
        }
    }

    fn add_block(&mut self, above: Place, identity: u64, size: usize) -> Place {
        let start = self.marks.len();
        self.blocks.get_or_insert(above, identity, start as Place).unwrap_or_else(|| {
            self.marks.resize(start + size, UNNEEDED);
            start as Place
        })
    }

    pub fn add_instance(&mut self, call: Place, identity: u64, rule: u32, known: Known, sites: u32) -> Place {
        self.known.resize(self.known.len().max(rule as usize + 1), Vec::new());
        let seen = &mut self.known[rule as usize];
        if !seen.contains(&known) {
            seen.push(known);
        }
        self.add_block(call, identity, sites as usize)
    }

    /// The blocks of the instances that agree with these values.
    pub fn instances(
        &self,
        call: Place,
        rule: u32,
        values: impl Iterator<Item = Term> + Clone,
    ) -> impl Iterator<Item = Place> {
        let known = self.known.get(rule as usize).into_iter().flatten();
        known.filter_map(move |&known| self.blocks.get(call, identity(rule, known, values.clone())))
    }

    /// The block for the arguments of `constructor` at a position.
    pub fn add_positions(&mut self, place: Place, constructor: u32, arity: usize) -> Place {
        self.add_block(place, constructor.into(), arity)
    }

    pub fn positions(&self, place: Place, constructor: u32) -> Option<Place> {
        self.blocks.get(place, constructor.into())
    }
}
