//! The prover's hash function, and a table of ids.

use std::marker::PhantomData;

use crate::ids::Id;
use crate::tuning::FULL_SIXTEENTHS;

/// Fixed, so that runs do not differ. Adding a constant keeps small words from cancelling a small seed.
#[inline(always)]
pub fn mix(hash: u64, word: usize) -> u64 {
    let hash = (hash ^ word as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15).wrapping_add(0xD6E8_FEB8_6659_FD93);
    hash ^ (hash >> 29)
}

#[inline(always)]
pub fn hash(head: usize, arguments: &[impl Id]) -> u32 {
    (arguments.iter().fold(mix(1, head), |hash, argument| mix(hash, argument.index())) >> 32) as u32
}

/// Open addressing with a hash and an id side by side, so that a search touches one line of the cache.
/// The id 0 marks a free slot.
pub struct Table<I> {
    slots: Vec<(u32, u32)>,
    filled: usize,
    of: PhantomData<I>,
}

/// Where an id that was not found belongs.
pub struct Vacancy(usize, u32);

impl<I: Id> Table<I> {
    pub fn new() -> Self {
        Table { slots: vec![(0, 0); 8], filled: 0, of: PhantomData }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.slots) + size_of::<Self>()
    }

    /// The high bits choose the slot, so growing the table reads and writes it in order.
    #[inline(always)]
    fn home(&self, hash: u32) -> usize {
        ((u64::from(hash) * self.slots.len() as u64) >> 32) as usize
    }

    /// The first id that a search would look at.
    #[inline(always)]
    pub fn first(&self, hash: u32) -> I {
        I::at(self.slots[self.home(hash)].1 as usize)
    }

    #[inline(always)]
    pub fn find(&self, hash: u32, is_it: impl Fn(I) -> bool) -> Result<I, Vacancy> {
        let mut slot = self.home(hash);
        loop {
            match self.slots[slot] {
                (_, 0) => return Err(Vacancy(slot, hash)),
                (other, id) if other == hash && is_it(I::at(id as usize)) => return Ok(I::at(id as usize)),
                _ => slot = if slot + 1 == self.slots.len() { 0 } else { slot + 1 },
            }
        }
    }

    /// Says by how many bytes the table grew.
    #[inline(always)]
    pub fn fill(&mut self, Vacancy(slot, hash): Vacancy, id: I) -> usize {
        debug_assert_ne!(id.index(), 0);
        self.slots[slot] = (hash, id.index() as u32);
        self.filled += 1;
        if self.filled * 16 > self.slots.len() * FULL_SIXTEENTHS { self.grow() } else { 0 }
    }

    #[cold]
    fn grow(&mut self) -> usize {
        let larger = vec![(0, 0); self.slots.len() * 3 / 2];
        let old = std::mem::replace(&mut self.slots, larger);
        for &(hash, id) in old.iter().filter(|entry| entry.1 != 0) {
            if let Err(Vacancy(slot, _)) = self.find(hash, |_| false) {
                self.slots[slot] = (hash, id);
            }
        }
        size_of_val(&self.slots[old.len()..])
    }
}
