//! How two c-terms differ. Definition 1, ⊑ and consistency all follow from that.

use hashbrown::HashSet;

use super::arena::{Holds, Term, Terms};
use crate::budget::Budget;

/// What a condition asks of its two sides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    /// ⋈
    Join,
    /// <>
    Diverge,
}

/// What is found at the positions that two c-terms have in common. A clash ends the comparison.
#[derive(Clone, Copy, Default)]
struct Difference {
    /// Two different constructors.
    clash: bool,
    /// Two different symbols, neither of them ⊥.
    inconsistent: bool,
    /// ⊥ or a variable that might yet clash with what stands opposite.
    open: bool,
    /// ⊥ on the right only.
    left_has_more: bool,
}

impl Terms {
    /// `Some(true)` for t ↓ u or t ↑ u, and `Some(false)` for the failure of that.
    #[inline]
    pub fn decide(&self, test: Test, t: Term, u: Term, budget: &mut Budget) -> Option<bool> {
        if !self.has(t, Holds::ANY) && !self.has(u, Holds::ANY) {
            return Some((t == u) == (test == Test::Join));
        }
        if test == Test::Join && (self.has(t, Holds::FAIL) || self.has(u, Holds::FAIL)) {
            return Some(false);
        }
        let found = self.compare(t, u, budget);
        match test {
            Test::Join if found.clash => Some(false),
            Test::Join => (t == u && !self.has(t, Holds::BOTTOM)).then_some(true),
            Test::Diverge => (found.clash || !found.open).then_some(found.clash),
        }
    }

    pub fn are_consistent(&self, t: Term, u: Term, budget: &mut Budget) -> bool {
        !self.compare(t, u, budget).inconsistent
    }

    /// t ⊑ u
    pub fn is_below(&self, t: Term, u: Term, budget: &mut Budget) -> bool {
        let found = self.compare(t, u, budget);
        !found.inconsistent && !found.left_has_more
    }

    fn compare(&self, t: Term, u: Term, budget: &mut Budget) -> Difference {
        let mut found = Difference::default();
        if !self.note(t, u, &mut found) {
            return found;
        }
        let (mut pending, mut seen) = (vec![(t, u)], HashSet::new());
        while let Some((t, u)) = pending.pop().filter(|_| !found.clash) {
            budget.charge(1 + self.arguments(t).len() / 4);
            for (&t, &u) in self.arguments(t).iter().zip(self.arguments(u)) {
                if self.note(t, u, &mut found) && seen.insert((t, u)) {
                    pending.push((t, u));
                }
            }
        }
        found
    }

    /// Notes what shows at the top of two terms, and says whether their arguments may show more.
    #[inline]
    fn note(&self, t: Term, u: Term, found: &mut Difference) -> bool {
        if t == u {
            found.open |= self.has(t, Holds::BOTTOM);
            return false;
        }
        if self.symbol(t) == self.symbol(u) && (self.has(t, Holds::ANY) || self.has(u, Holds::ANY)) {
            return true;
        }
        let (unknown, failure) = (self.is_unknown(t) || self.is_unknown(u), t == Term::FAIL || u == Term::FAIL);
        found.clash |= !unknown && !failure;
        found.inconsistent |= t != Term::BOTTOM && u != Term::BOTTOM;
        found.open |= unknown && !failure;
        found.left_has_more |= u == Term::BOTTOM;
        false
    }
}
