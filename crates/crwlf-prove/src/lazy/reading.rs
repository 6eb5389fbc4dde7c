//! Reads nodes as c-terms.

use crwlf_syntax::SymbolId;
use hashbrown::HashMap;

use super::heap::{Closure, ConId, Node, Nodes, View};
use super::machine::Lazy;
use crate::budget::Recursive;
use crate::proofs::Subject;
use crate::terms::{Call, Term};

/// The constructors with a waiting cell below them that a reading has been through.
type Unfinished = HashMap<ConId, Term>;

impl Lazy<'_, '_, '_> {
    /// The c-term that a node is, if no cell in it waits and that shows within `fuel` constructors.
    #[inline(always)]
    pub(super) fn known(&mut self, node: Node, fuel: &mut u32) -> Option<Term> {
        match self.space.heap.resolve(node).view() {
            View::Term(term) => Some(term),
            View::Con(con) if *fuel > 0 => self.deeper(|lazy| lazy.known_constructor(con, fuel)),
            _ => None,
        }
    }

    fn known_constructor(&mut self, con: ConId, fuel: &mut u32) -> Option<Term> {
        *fuel -= 1;
        let (_, arguments, arity) = self.space.heap.con(con);
        self.store.budget.charge(1 + arity / 4);
        // The last argument is the likeliest to be unfinished.
        (0..arity).rev().try_for_each(|index| self.known(self.space.heap.get(arguments, index), fuel).map(drop))?;
        Some(self.read_constructor(con, &mut Unfinished::new()))
    }

    /// Whether all that an expression uses is known within `fuel` constructors.
    #[inline(always)]
    pub(super) fn has_ground_slots(&mut self, closure: Closure, mut fuel: u32) -> bool {
        let (uses, slots) = (self.store.code.sites[closure.site].uses, self.store.code.registers(closure.site).len());
        (0..slots)
            .all(|slot| !uses.contains(slot) || self.known(self.space.heap.get(closure.env, slot), &mut fuel).is_some())
    }

    /// A node, with ⊥ for each cell that waits.
    pub(super) fn read(&mut self, node: Node) -> Term {
        self.read_within(node, &mut Unfinished::new())
    }

    #[inline(always)]
    fn read_within(&mut self, node: Node, unfinished: &mut Unfinished) -> Term {
        match self.space.heap.resolve(node).view() {
            View::Term(term) => term,
            View::Cell(_) => Term::BOTTOM,
            View::Con(con) => match unfinished.get(&con) {
                Some(&term) => term,
                None => self.deeper(|lazy| lazy.read_constructor(con, unfinished)),
            },
        }
    }

    fn read_constructor(&mut self, con: ConId, unfinished: &mut Unfinished) -> Term {
        let ((symbol, arguments, arity), start) = (self.space.heap.con(con), self.store.scratch.len());
        self.store.budget.charge(1 + arity / 4);
        self.read_all(arguments, (0..arity).map(Some), unfinished);
        let term = self.store.terms.make(symbol, &self.store.scratch[start..]);
        self.store.scratch.truncate(start);
        if (0..arity).all(|index| self.space.heap.get(arguments, index).term().is_some()) {
            self.space.heap.identify(con, term);
        } else {
            unfinished.insert(con, term);
        }
        term
    }

    /// Appends to the scratch space the nodes at some positions, and ⊥ where there is no position.
    #[inline(always)]
    fn read_all(&mut self, nodes: Nodes, positions: impl Iterator<Item = Option<usize>>, unfinished: &mut Unfinished) {
        for position in positions {
            let term = position.map_or(Term::BOTTOM, |at| self.read_within(self.space.heap.get(nodes, at), unfinished));
            self.store.scratch.push(term);
        }
    }

    /// An expression as far as it is evaluated.
    #[inline]
    pub(super) fn read_subject(&mut self, closure: Closure) -> Subject {
        let (uses, slots) = (self.store.code.sites[closure.site].uses, self.store.code.registers(closure.site).len());
        let start = self.store.scratch.len();
        self.read_all(closure.env, (0..slots).map(|slot| uses.contains(slot).then_some(slot)), &mut Unfinished::new());
        let subject = self.store.records.subject(closure.site, &self.store.scratch[start..]);
        self.store.scratch.truncate(start);
        subject
    }

    pub(super) fn read_call(&mut self, function: SymbolId, arguments: Nodes) -> Call {
        let arity = self.store.code.function(function).arity;
        let tuple: Vec<Term> = (0..arity).map(|index| self.read(self.space.heap.get(arguments, index))).collect();
        self.store.call(function, &tuple)
    }
}
