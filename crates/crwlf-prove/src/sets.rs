//! SASs, and the products and unions that rules 3 and 4 make of them.

use std::hint::black_box;

use crwlf_syntax::Calculus;

use crate::meter::Halt;
use crate::store::{Derived, Store, TAGGED};
use crate::terms::{HAS_BOTTOM, Term};

/// How many members to read ahead.
const BATCH: u32 = 64;

/// A set of c-terms: its only member or, if tagged, where its size and its sorted members are pooled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Set(pub Term);

impl Set {
    pub const BOTTOM: Set = Set(Term::BOTTOM);
    pub const FAIL: Set = Set(Term::FAIL);
    pub const TRUE: Set = Set(Term::TRUE);
    pub const FALSE: Set = Set(Term::FALSE);

    #[inline(always)]
    pub fn only(self) -> Option<Term> {
        (self.0.0 & TAGGED == 0).then_some(self.0)
    }
}

impl Store<'_> {
    #[inline(always)]
    pub fn members<'s>(&'s self, set: &'s Set) -> &'s [Term] {
        if set.only().is_some() {
            return std::slice::from_ref(&set.0);
        }
        let start = (set.0.0 & !TAGGED) as usize;
        &self.pool[start + 1..][..(self.pool[start].0 & !TAGGED) as usize]
    }

    /// Whether ⊥ occurs nowhere, so that by Theorem 1 no other SAS says more.
    #[inline]
    pub fn is_complete(&self, set: Set) -> bool {
        match set.only() {
            Some(term) => !self.terms.has(term, HAS_BOTTOM),
            None => self.pool[(set.0.0 & !TAGGED) as usize].0 & TAGGED == 0,
        }
    }

    /// Makes a set of `members`, and keeps their vector for the next one.
    fn seal(&mut self, mut members: Vec<Term>) -> Set {
        members.sort_unstable();
        members.dedup();
        let set = if let [only] = *members {
            Set(only)
        } else {
            let set = Set(Term(self.pool.len() as u32 | TAGGED));
            let partial = members.iter().any(|&t| self.terms.has(t, HAS_BOTTOM));
            self.pool.push(Term(members.len() as u32 | if partial { TAGGED } else { 0 }));
            self.pool.extend_from_slice(&members);

            set
        };
        members.clear();
        self.scratch = members;
        set
    }

    /// The number of tuples in a product, if there is room and fuel for it.
    #[inline]
    pub fn product_size(&mut self, factors: &[Derived]) -> Result<u32, Halt> {
        // The size of a record leaves no room for more tuples than this.
        const MOST: u64 = 1 << 25;
        let size = factors.iter().fold(1, |size: u64, d| size.saturating_mul(self.members(&d.set).len() as u64));
        if size > 1 {
            if size > self.meter.options.max_product.min(MOST) {
                return Err(Halt::Product);
            }
            if size > self.meter.fuel() {
                return Err(Halt::Fuel);
            }
        }
        Ok(size as u32)
    }

    /// Appends the tuple with this number in the product.
    #[inline]
    pub fn tuple(&self, factors: &[Derived], mut number: u32, out: &mut Vec<Term>) {
        for factor in factors {
            out.push(factor.set.only().unwrap_or_else(|| {
                let members = self.members(&factor.set);
                let member = members[(number % members.len() as u32) as usize];
                number /= members.len() as u32;
                member
            }));
        }
    }

    /// `symbol` applied to the tuple with this number.
    #[inline]
    pub fn applied_to_tuple(&mut self, symbol: u32, factors: &[Derived], number: u32) -> Term {
        let mut tuple = std::mem::take(&mut self.tuple);
        tuple.clear();
        self.tuple(factors, number, &mut tuple);
        let term = self.terms.make(symbol, &tuple);
        self.tuple = tuple;
        term
    }

    #[inline]
    pub fn note_width(&mut self, factors: &[Derived]) {
        self.widest = factors.iter().fold(self.widest, |widest, factor| widest.max(self.members(&factor.set).len()));
    }

    /// Reads the entries that calls on these members are likely to have, so that the cache misses overlap.
    pub fn foresee_calls(&self, factors: &[Derived]) {
        let members = factors.iter().flat_map(|factor| self.members(&factor.set).iter().take(BATCH as usize));
        black_box(members.fold(0, |all, &member| all ^ self.word(self.terms.first_entry(member))));
    }

    /// The set of rule 3.
    pub fn product(&mut self, constructor: u32, factors: &[Derived]) -> Result<Set, Halt> {
        self.note_width(factors);
        let size = self.product_size(factors)?;
        if size == 1 {
            return Ok(Set(self.applied_to_tuple(constructor, factors, 0)));
        }
        let mut members = std::mem::take(&mut self.scratch);
        let mut tuples = std::mem::take(&mut self.tuple);
        for first in (0..size).step_by(BATCH as usize) {
            let batch = first..size.min(first + BATCH);
            self.spend(batch.len() as u64)?;
            tuples.clear();
            batch.for_each(|number| self.tuple(factors, number, &mut tuples));
            black_box(tuples.chunks(factors.len()).fold(0, |all, tuple| all ^ self.terms.foresee(constructor, tuple)));
            members.extend(tuples.chunks(factors.len()).map(|tuple| self.terms.make(constructor, tuple)));
        }
        self.tuple = tuples;
        Ok(self.seal(members))
    }

    /// The set of rule 4. `failure` adds the contribution {F}.
    #[inline]
    pub fn union(&mut self, parts: &[Derived], mut failure: bool) -> Result<Set, Halt> {
        let paper = self.calculus == Calculus::Paper;
        let mut others = parts.iter().filter(|part| part.set != Set::FAIL);
        let Some(first) = others.next() else { return Ok(Set::FAIL) };
        if others.all(|other| other.set == first.set) {
            failure |= paper && parts.iter().any(|part| part.set == Set::FAIL);
            let holds_failure = self.members(&first.set).binary_search(&Term::FAIL).is_ok();
            if if paper { holds_failure || !failure } else { !holds_failure } {
                return Ok(first.set);
            }
        }
        let mut members = std::mem::take(&mut self.scratch);
        for part in parts {
            self.spend(self.members(&part.set).len() as u64 / 4)?;
            members.extend(self.members(&part.set).iter().filter(|&&t| paper || t != Term::FAIL));
            // Many parts with the same members must not pile up.
            if members.len() > 1 << 20 && members.len() + self.members(&part.set).len() > members.capacity() {
                members.sort_unstable();
                members.dedup();
                members.reserve(members.len());
            }
        }
        if paper && failure {
            members.push(Term::FAIL);
        }
        Ok(self.seal(members))
    }
}
