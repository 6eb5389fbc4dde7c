//! The four relations of Definition 1, over c-terms.

use hashbrown::HashSet;

use crate::error::Result;
use crate::terms::{TermId, Terms, has};

/// What a pair of subterms says about a search.
enum Pair {
    Found,
    Nothing,
    LookInside,
}

impl Terms {
    /// t ↓ t': the same total c-term.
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

    /// Walks two terms side by side, and each pair of shared subterms once.
    fn search(&self, t: TermId, u: TermId, look: impl Fn(TermId, TermId) -> Pair) -> Result<bool> {
        if let found @ (Pair::Found | Pair::Nothing) = look(t, u) {
            return Ok(matches!(found, Pair::Found));
        }
        let (mut next, mut pending, mut seen) = (Some((t, u)), Vec::new(), HashSet::new());
        while let Some((t, u)) = next {
            self.budget.work(1)?;
            match look(t, u) {
                Pair::Found => return Ok(true),
                Pair::LookInside if seen.insert((t, u)) => {
                    self.budget.work(16)?;
                    self.budget.room(32 * (seen.len() + pending.len()))?;
                    pending.extend(self.arguments(t).iter().copied().zip(self.arguments(u).iter().copied()));
                }
                _ => {}
            }
            next = pending.pop();
        }
        Ok(false)
    }
}
