//! The prover's hash function, and its table of terms.

use crate::terms::Term;

/// Fixed, so that runs do not differ. Adding a constant keeps small words from cancelling a small seed.
pub fn mix(hash: u64, word: u32) -> u64 {
    let hash = (hash ^ u64::from(word)).wrapping_mul(0x9E37_79B9_7F4A_7C15).wrapping_add(0xD6E8_FEB8_6659_FD93);
    hash ^ (hash >> 29)
}

/// Open addressing with a hash and a term side by side, so that a search touches one line of the cache.
pub struct TermTable {
    slots: Vec<(u32, u32)>,
    filled: usize,
}

impl TermTable {
    pub fn new() -> Self {
        TermTable { slots: vec![(0, 0); 8], filled: 0 }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.slots)
    }

    /// The high bits choose the slot, so growing the table reads and writes it in order.
    #[inline(always)]
    fn home(&self, hash: u32) -> usize {
        ((u64::from(hash) * self.slots.len() as u64) >> 32) as usize
    }

    /// The first term that a search would look at, or zero.
    #[inline(always)]
    pub fn first(&self, hash: u32) -> Term {
        Term(self.slots[self.home(hash)].1)
    }

    /// The term that is there, or the slot for it.
    #[inline(always)]
    pub fn find(&self, hash: u32, is_it: impl Fn(Term) -> bool) -> Result<Term, usize> {
        let mut slot = self.home(hash);
        loop {
            match self.slots[slot] {
                (_, 0) => return Err(slot),
                (other, term) if other == hash && is_it(Term(term)) => return Ok(Term(term)),
                _ => slot = (slot + 1) & (self.slots.len() - 1),
            }
        }
    }

    /// Fills a slot that [`find`](Self::find) gave, and says by how many bytes the table grew.
    #[inline(always)]
    pub fn fill(&mut self, slot: usize, hash: u32, term: Term) -> usize {
        self.slots[slot] = (hash, term.0);
        self.filled += 1;
        if self.filled * 4 > self.slots.len() * 3 { self.grow() } else { 0 }
    }

    #[cold]
    fn grow(&mut self) -> usize {
        let larger = vec![(0, 0); self.slots.len() * 2];
        let old = std::mem::replace(&mut self.slots, larger);
        for &(hash, term) in old.iter().filter(|entry| entry.1 != 0) {
            let slot = self.find(hash, |_| false).expect_err("nothing is accepted");
            self.slots[slot] = (hash, term);
        }
        size_of_val(&*old)
    }
}
