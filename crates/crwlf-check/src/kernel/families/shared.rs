//! What several families need, and the paper's tables do not.

use crate::kernel::derivation::Derivation;
use crate::kernel::flaw::Result;
use crate::kernel::relations::Pair;
use crate::kernel::statement::TermId;
use crate::kernel::terms::{Terms, has};

impl Derivation<'_> {
    /// Reads a distance, and gives the position of its step.
    pub(super) fn read_premise(&mut self) -> Result<usize> {
        let distance = self.reader.number()?;
        self.premise(distance)
    }

    /// Reads a distance, and gives the expression that its step is about.
    pub(super) fn read_about(&mut self) -> Result<TermId> {
        let step = self.read_premise()?;
        self.about(step)
    }
}

impl Terms {
    /// e ⊑ e', for expressions without variables of rules.
    pub(super) fn is_below(&self, e: TermId, above: TermId) -> Result<bool> {
        let differs = self.search(e, above, |t, u| match t {
            _ if t == u || t == Terms::BOTTOM => Pair::Nothing,
            _ if self.symbol(t) == self.symbol(u) && self.has(t, has::BOTTOM + has::CALL) => Pair::LookInside,
            _ => Pair::Found,
        })?;
        Ok(!differs)
    }
}
