//! Derivations of calls on c-terms.
//!
//! An entry keeps only its set and the entries that it used, in the order of evaluation. All else follows from the
//! program, so these are also the hints that a certificate gives for the call.

use hashbrown::{HashMap, HashSet};

use crate::ids::{Arena, Id, id};
use crate::terms::{Call, Set, Sets, Term, Terms};

id!(
    /// A derivation of f(t̄) ◁ K. Its premises have lower ids.
    EntryId
);

impl EntryId {
    /// Any call, left at ⊥.
    pub const LEFT: EntryId = EntryId(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Left,
    /// By rule 4, from the rules of the function.
    Derived,
    /// Its premise, cut at this depth.
    Cut(u8),
    /// One member from each of its premises, and ⊥.
    Gathered,
    /// Not a call, but a c-term with parts left at ⊥. Only the paper's rules can say that.
    Trimmed,
    /// Part of a cycle.
    Assumed,
}

/// What the rule for cycles has to know about a derivation. `spec/format-2.md` defines the words.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Marks(u8);

impl Marks {
    pub const NONE: Marks = Marks(0);
    pub const OPEN: Marks = Marks(1);
    pub const NEGATES: Marks = Marks(2);
    /// It passes a suspect tuple to an open call.
    pub const SUSPECT: Marks = Marks(4);
    /// It has left a call at ⊥ that negates a suspect tuple.
    pub const REFUSED: Marks = Marks(8);

    #[inline(always)]
    pub fn has(self, mark: Marks) -> bool {
        self.0 & mark.0 != 0
    }

    pub fn without(self, mark: Marks) -> Marks {
        Marks(self.0 & !mark.0)
    }
}

impl std::ops::BitOrAssign for Marks {
    #[inline(always)]
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

/// Why a ⊥ can never be refined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// A free variable in this term blocks a match or a constraint.
    Variable(Term),
    Cycle(Call),
    /// A cycle through `fails`, which the rule for cycles has not closed.
    NegativeCycle(Call),
    Opaque(Call),
}

pub struct Entry {
    pub set: Set,
    /// Where its premises start. They end where those of the next entry start.
    start: u32,
    pub kind: Kind,
    pub marks: Marks,
}

/// How an assumed entry was discharged.
#[derive(Clone, Copy)]
pub struct Assumption {
    pub call: Call,
    pub witness: EntryId,
    /// The call derived again, under the assumptions.
    pub body: EntryId,
    /// The number of its cycle. A cycle rests only on earlier ones.
    pub cycle: u32,
}

#[derive(Default)]
pub struct Entries {
    entries: Arena<EntryId, Entry>,
    premises: Vec<EntryId>,
    /// For a gathered entry, the position of each member in the set of its premise.
    positions: HashMap<EntryId, Box<[u32]>>,
    pub assumptions: HashMap<EntryId, Assumption>,
    pub cycles: u32,
    pub obstacles: HashMap<EntryId, Obstacle>,
}

impl std::ops::Index<EntryId> for Entries {
    type Output = Entry;

    #[inline(always)]
    fn index(&self, id: EntryId) -> &Entry {
        &self.entries[id]
    }
}

impl Entries {
    pub fn new() -> Self {
        let mut entries = Entries::default();
        entries.add(Kind::Left, Set::BOTTOM, Marks::NONE, &[]);
        entries
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn bytes(&self) -> usize {
        let maps = self.assumptions.allocation_size() + self.obstacles.allocation_size();
        self.entries.bytes() + size_of_val(&*self.premises) + 3 * self.positions.allocation_size() + maps
    }

    #[inline(always)]
    pub fn add(&mut self, kind: Kind, set: Set, marks: Marks, premises: &[EntryId]) -> EntryId {
        let start = self.premises.len() as u32;
        premises.iter().for_each(|&premise| self.premises.push(premise));
        self.entries.add(Entry { set, start, kind, marks })
    }

    /// One member of each of some entries about the same call, given by its position. They must all differ.
    pub fn gather(&mut self, picks: &[(EntryId, u32)], sets: &mut Sets, terms: &mut Terms) -> EntryId {
        let member = |&(entry, position): &(EntryId, u32)| sets.members(&self[entry].set)[position as usize];
        let members: Vec<Term> = picks.iter().map(member).chain([Term::BOTTOM]).collect();
        let (premises, positions): (Vec<EntryId>, Vec<u32>) = picks.iter().copied().unzip();
        let mut marks = Marks::NONE;
        premises.iter().for_each(|&premise| marks |= self[premise].marks);
        debug_assert!(!marks.has(Marks::OPEN));
        let entry = self.add(Kind::Gathered, sets.collect(terms, members), marks, &premises);
        self.positions.insert(entry, positions.into());
        entry
    }

    pub fn set_marks(&mut self, entry: EntryId, marks: Marks) {
        self.entries[entry].marks = marks;
    }

    #[inline(always)]
    pub fn premises(&self, entry: EntryId) -> &[EntryId] {
        let end = self.entries.get(entry.index() + 1).map_or(self.premises.len(), |next| next.start as usize);
        &self.premises[self[entry].start as usize..end]
    }

    pub fn positions(&self, gathered: EntryId) -> &[u32] {
        &self.positions[&gathered]
    }

    /// The obstacles behind the ⊥s of some entries, those of later premises first: they were met last.
    pub fn obstacles_behind(&self, roots: &[EntryId], sets: &Sets, terms: &Terms) -> Vec<Obstacle> {
        let (mut pending, mut seen, mut found) = (roots.to_vec(), HashSet::new(), Vec::new());
        while let Some(entry) = pending.pop() {
            if !sets.is_complete(terms, self[entry].set) && seen.insert(entry) {
                found.extend(self.obstacles.get(&entry));
                pending.extend(self.premises(entry));
            }
        }
        found
    }
}
