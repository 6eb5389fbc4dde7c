//! Relations between terms and between sets: those of Definition 1, and the tests of rules 9 to 12.

use hashbrown::HashSet;

use super::flaw::Result;
use super::statement::{Relation, TermId};
use super::terms::{Terms, has};

/// What a pair of subterms says about a search.
pub(super) enum Pair {
    Found,
    Nothing,
    LookInside,
}

/// A search remembers the pairs that it has seen only after this many, since most are over by then.
const SHORT_SEARCH: usize = 16;

impl Terms {
    /// t ↓ t': the same total c-term.
    #[inline(always)]
    pub fn joins(&self, t: TermId, u: TermId) -> bool {
        t == u && !self.has(t, has::BOTTOM_OR_FAIL)
    }

    /// t ↑ t': different members of DC at one position.
    pub fn diverges(&self, t: TermId, u: TermId) -> Result<bool> {
        self.search(t, u, |t, u| match (self.constructor(t), self.constructor(u)) {
            _ if t == u => Pair::Nothing,
            (Some(c), Some(d)) if c != d || (self.is_ground(t) && self.is_ground(u)) => Pair::Found,
            (Some(_), Some(_)) => Pair::LookInside,
            _ => Pair::Nothing,
        })
    }

    /// The failure of ↓: F occurs in one of them, or they clash.
    pub fn fails_to_join(&self, t: TermId, u: TermId) -> Result<bool> {
        Ok(self.has(t, has::FAIL) || self.has(u, has::FAIL) || self.diverges(t, u)?)
    }

    /// The failure of ↑: at each position they agree, without ⊥, or one of them has F.
    pub fn fails_to_diverge(&self, t: TermId, u: TermId) -> Result<bool> {
        let may_diverge = self.search(t, u, |t, u| match (self.constructor(t), self.constructor(u)) {
            _ if t == Terms::FAIL || u == Terms::FAIL => Pair::Nothing,
            _ if t == u && !self.has(t, has::BOTTOM) => Pair::Nothing,
            (Some(c), Some(d)) if c == d => Pair::LookInside,
            _ => Pair::Found,
        })?;
        Ok(!may_diverge)
    }

    /// Whether two sets give a constraint, by rule 9, 10, 11 or 12. The second must be in increasing order.
    #[inline(always)]
    pub fn satisfy(&self, relation: Relation, c: &[TermId], d: &[TermId]) -> Result<bool> {
        self.budget.work(c.len() + d.len())?;
        let joinable = || c.iter().any(|t| d.binary_search(t).is_ok_and(|found| self.joins(*t, d[found])));
        Ok(match relation {
            Relation::Joinable => joinable(),
            Relation::Divergent => self.some_pair(c, d, |t, u| self.diverges(t, u))?,
            // Ground terms either join or clash, which spares looking at every pair.
            Relation::NotJoinable if c.iter().chain(d).all(|&t| self.is_ground(t) || self.has(t, has::FAIL)) => {
                !joinable()
            }
            Relation::NotJoinable => !self.some_pair(c, d, |t, u| Ok(!self.fails_to_join(t, u)?))?,
            Relation::NotDivergent => !self.some_pair(c, d, |t, u| Ok(!self.fails_to_diverge(t, u)?))?,
        })
    }

    pub fn some_pair(&self, c: &[TermId], d: &[TermId], test: impl Fn(TermId, TermId) -> Result<bool>) -> Result<bool> {
        for &t in c {
            for &u in d {
                self.budget.work(1)?;
                if test(t, u)? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Walks two terms side by side. Shared subterms do not make that exponential.
    #[inline(always)]
    pub(super) fn search(&self, t: TermId, u: TermId, look: impl Fn(TermId, TermId) -> Pair) -> Result<bool> {
        if let found @ (Pair::Found | Pair::Nothing) = look(t, u) {
            return Ok(matches!(found, Pair::Found));
        }
        let (mut next, mut pending, mut seen, mut opened) = (Some((t, u)), Vec::new(), HashSet::new(), 0);
        while let Some((t, u)) = next {
            match look(t, u) {
                Pair::Found => return Ok(true),
                Pair::LookInside if opened < SHORT_SEARCH || seen.insert((t, u)) => {
                    opened += 1;
                    self.budget.work(16 + self.arguments(t).len())?;
                    pending.extend(self.arguments(t).iter().copied().zip(self.arguments(u).iter().copied()));
                    self.budget.room(32 * (seen.len() + pending.len()))?;
                }
                _ => {}
            }
            next = pending.pop();
        }
        Ok(false)
    }
}
