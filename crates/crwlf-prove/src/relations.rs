//! How two c-terms differ. Definition 1, ⊑ and consistency all follow from that.

use crwlf_syntax::Kind;
use hashbrown::HashSet;

use crate::store::Store;
use crate::terms::{HAS_ANY, HAS_BOTTOM, HAS_FAIL, HAS_VARIABLE, Term};

/// What is found at the positions that two c-terms have in common. A clash ends the comparison.
#[derive(Clone, Copy, Default)]
pub struct Difference {
    /// Two different members of DC.
    pub clash: bool,
    /// Two different symbols, neither of them ⊥.
    pub inconsistent: bool,
    /// ⊥ or a variable that might yet clash with what stands opposite.
    pub open: bool,
    /// ⊥ on the right only.
    pub left_has_more: bool,
}

impl Difference {
    /// Whether the left term ⊑ the right one.
    pub fn approximates(self) -> bool {
        !self.inconsistent && !self.left_has_more
    }
}

impl Store<'_> {
    #[inline]
    pub fn compare(&mut self, t: Term, u: Term) -> Difference {
        let mut found = Difference::default();
        if self.note(t, u, &mut found) {
            self.compare_inside(t, u, &mut found);
        }
        found
    }

    fn compare_inside(&mut self, t: Term, u: Term, found: &mut Difference) {
        let (mut pending, mut seen) = (vec![(t, u)], HashSet::new());
        while let Some((t, u)) = pending.pop() {
            self.meter.work += 1;
            for (&t, &u) in self.terms.arguments(t).iter().zip(self.terms.arguments(u)) {
                if self.note(t, u, found) && seen.insert((t, u)) {
                    pending.push((t, u));
                }
            }
            if found.clash {
                return;
            }
        }
    }

    /// Notes what shows at the top of two terms, and says whether their arguments may show more.
    #[inline]
    fn note(&self, t: Term, u: Term, found: &mut Difference) -> bool {
        let terms = &self.terms;
        if t == u {
            found.open |= terms.has(t, HAS_BOTTOM);
            return false;
        }
        let (c, d) = (terms.symbol(t), terms.symbol(u));
        if c == d && (terms.has(t, HAS_ANY) || terms.has(u, HAS_ANY)) {
            return true;
        }
        let constructors = terms.kind(c) == Kind::Constructor && terms.kind(d) == Kind::Constructor;
        found.clash |= constructors;
        found.inconsistent |= t != Term::BOTTOM && u != Term::BOTTOM;
        found.open |= !constructors && t != Term::FAIL && u != Term::FAIL;
        found.left_has_more |= u == Term::BOTTOM;
        false
    }

    /// `Some(true)` for t ↓ u, and `Some(false)` for its failure.
    pub fn joins(&mut self, t: Term, u: Term) -> Option<bool> {
        if self.terms.has(t, HAS_FAIL) || self.terms.has(u, HAS_FAIL) || self.compare(t, u).clash {
            return Some(false);
        }
        (t == u && !self.terms.has(t, HAS_BOTTOM)).then_some(true)
    }

    /// `Some(true)` for t ↑ u, and `Some(false)` for its failure.
    pub fn diverges(&mut self, t: Term, u: Term) -> Option<bool> {
        let found = self.compare(t, u);
        (found.clash || !found.open).then_some(found.clash)
    }

    /// Remembers a variable in `term` as a possible reason for being stuck.
    #[cold]
    pub fn blame_variable(&mut self, term: Term) {
        if self.terms.has(term, HAS_VARIABLE) {
            self.blame = Some(term);
        }
    }
}
