//! Sets of c-terms, in the order in which their members were derived. Certificates rely on that order.

use std::hint::black_box;

use crwlf_syntax::{Calculus, SymbolId};

use super::arena::{Holds, Term, Terms};
use crate::ids::{Id, Span};
use crate::tuning::BATCH;

/// A set that is not empty. Most have one member, which then stands for the set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Set(Term);

/// Set in the id of a set of several members. The rest of it is a position in [`Sets::several`].
const SEVERAL: usize = 1 << 31;

impl Set {
    pub const BOTTOM: Set = Set(Term::BOTTOM);
    pub const FAIL: Set = Set(Term::FAIL);
    pub const TRUE: Set = Set(Term::TRUE);
    pub const FALSE: Set = Set(Term::FALSE);

    #[inline(always)]
    pub fn of(member: Term) -> Set {
        Set(member)
    }

    /// The set that stands for a constraint that holds, fails, or is not decided.
    pub fn of_verdict(verdict: Option<bool>) -> Set {
        verdict.map_or(Set::BOTTOM, |holds| if holds { Set::TRUE } else { Set::FALSE })
    }

    #[inline(always)]
    pub fn only(self) -> Option<Term> {
        (self.0.index() < SEVERAL).then_some(self.0)
    }
}

pub struct Sets {
    /// The members of each set of several, and whether ⊥ occurs in none.
    several: Vec<(Span<Term>, bool)>,
    members: Vec<Term>,
    calculus: Calculus,
}

impl Sets {
    pub fn new(calculus: Calculus) -> Self {
        Sets { several: Vec::new(), members: Vec::new(), calculus }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.several) + size_of_val(&*self.members)
    }

    #[inline(always)]
    pub fn members<'a>(&'a self, set: &'a Set) -> &'a [Term] {
        match set.only() {
            Some(_) => std::slice::from_ref(&set.0),
            None => self.several[set.0.index() - SEVERAL].0.of(&self.members),
        }
    }

    #[inline(always)]
    pub fn size(&self, set: Set) -> usize {
        self.members(&set).len()
    }

    #[inline(always)]
    pub fn is_complete(&self, terms: &Terms, set: Set) -> bool {
        match set.only() {
            Some(member) => !terms.has(member, Holds::BOTTOM),
            None => self.several[set.0.index() - SEVERAL].1,
        }
    }

    /// The members in the order of their ids, in which equal sets are equal.
    pub fn sorted(&self, set: Set) -> Vec<Term> {
        let mut members = self.members(&set).to_vec();
        members.sort_unstable();
        members
    }

    pub fn are_equal(&self, one: Set, other: Set) -> bool {
        self.size(one) == self.size(other)
            && (self.members(&one) == self.members(&other) || self.sorted(one) == self.sorted(other))
    }

    /// The set of some terms, of which there is at least one.
    pub fn collect(&mut self, terms: &mut Terms, members: impl IntoIterator<Item = Term>) -> Set {
        let start = self.members.len();
        members.into_iter().for_each(|member| self.gather(terms, member));
        self.seal(terms, start)
    }

    /// The union that rule 4 keeps of some sets. `failure` adds {F} as the last.
    #[inline(always)]
    pub fn keep(&mut self, terms: &mut Terms, parts: impl Iterator<Item = Set> + Clone, failure: bool) -> Set {
        let is_pruned = self.calculus == Calculus::Pruned;
        // In the pruned calculus F is a member only of {F}.
        let mut parts = parts.chain((failure).then_some(Set::FAIL)).filter(|&part| !is_pruned || part != Set::FAIL);
        let Some(first) = parts.next() else { return Set::FAIL };
        if parts.clone().all(|part| part == first) { first } else { self.unite(terms, first, parts) }
    }

    fn unite(&mut self, terms: &mut Terms, first: Set, others: impl Iterator<Item = Set>) -> Set {
        let start = self.members.len();
        for part in [first].into_iter().chain(others) {
            for index in 0..self.size(part) {
                self.gather(terms, self.members(&part)[index]);
            }
        }
        if self.members.len() - start > self.size(first) {
            return self.seal(terms, start);
        }
        self.members.drain(start..).for_each(|member| terms.nodes[member].is_gathered = false);
        first
    }

    /// The number of tuples in a product, or `usize::MAX` if there are more.
    #[inline(always)]
    pub fn tuples(&self, factors: impl Iterator<Item = Set>) -> usize {
        factors.fold(1, |count, factor| count.saturating_mul(self.size(factor)))
    }

    /// Appends the tuple with this number. The last factor changes fastest.
    #[inline(always)]
    pub fn tuple(&self, factors: impl DoubleEndedIterator<Item = Set>, mut number: usize, out: &mut Vec<Term>) {
        let start = out.len();
        for factor in factors.rev() {
            out.push(factor.only().unwrap_or_else(|| {
                let members = self.members(&factor);
                let (rest, position) =
                    if number < members.len() { (0, number) } else { (number / members.len(), number % members.len()) };
                number = rest;
                members[position]
            }));
        }
        out[start..].reverse();
    }

    /// The set of rule 3. `scratch` is left as it was.
    pub fn product(
        &mut self,
        terms: &mut Terms,
        constructor: SymbolId,
        factors: impl DoubleEndedIterator<Item = Set> + ExactSizeIterator + Clone,
        scratch: &mut Vec<Term>,
    ) -> Set {
        let (count, arity, base) = (self.tuples(factors.clone()), factors.len(), scratch.len());
        if count == 1 {
            scratch.extend(factors.map(|factor| factor.0));
            let only = terms.make(constructor, &scratch[base..]);
            scratch.truncate(base);
            return Set(only);
        }
        let start = self.members.len();
        for first in (0..count).step_by(BATCH) {
            (first..count.min(first + BATCH)).for_each(|number| self.tuple(factors.clone(), number, scratch));
            black_box(scratch[base..].chunks(arity).fold(0, |all, tuple| all ^ terms.foresee(constructor, tuple)));
            self.members.extend(scratch[base..].chunks(arity).map(|tuple| terms.make(constructor, tuple)));
            scratch.truncate(base);
        }
        self.seal(terms, start)
    }

    #[inline(always)]
    fn gather(&mut self, terms: &mut Terms, member: Term) {
        if !std::mem::replace(&mut terms.nodes[member].is_gathered, true) {
            self.members.push(member);
        }
    }

    fn seal(&mut self, terms: &mut Terms, start: usize) -> Set {
        let mut is_complete = true;
        for &member in &self.members[start..] {
            terms.nodes[member].is_gathered = false;
            is_complete &= !terms.has(member, Holds::BOTTOM);
        }
        if let [only] = self.members[start..] {
            self.members.truncate(start);
            return Set(only);
        }
        assert!(self.members.len() > start, "no SAS is empty");
        self.several.push((Span::since(&self.members, start), is_complete));
        Set(Term::at(SEVERAL + self.several.len() - 1))
    }
}
