//! A map from an owner and a hash to a number, for owners that mostly have one or two entries.
//!
//! Those are chained from the owner, next to what was made at the same time. A hash table would miss the cache on
//! each of them, so it only takes the overflow.

use hashbrown::HashMap;

const LONGEST: usize = 4;

struct Link {
    key: u64,
    value: u32,
    next: u32,
}

/// Links are numbered from one, so that zero ends a chain.
#[derive(Default)]
pub struct Chains {
    heads: Vec<u32>,
    links: Vec<Link>,
    overflow: HashMap<(u32, u64), u32>,
}

impl Chains {
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.heads) + size_of_val(&*self.links) + self.overflow.allocation_size()
    }

    /// The value, or else whether the owner's chain is full.
    #[inline]
    fn find(&self, owner: u32, key: u64) -> Result<u32, bool> {
        let mut next = self.heads.get(owner as usize).copied().unwrap_or(0);
        for _ in 0..LONGEST {
            let link = &self.links[next.checked_sub(1).ok_or(false)? as usize];
            if link.key == key {
                return Ok(link.value);
            }
            next = link.next;
        }
        self.overflow.get(&(owner, key)).copied().ok_or(true)
    }

    #[inline]
    pub fn get(&self, owner: u32, key: u64) -> Option<u32> {
        self.find(owner, key).ok()
    }

    /// The value that is there already, or `None` after putting `value` there.
    #[inline]
    pub fn get_or_insert(&mut self, owner: u32, key: u64, value: u32) -> Option<u32> {
        match self.find(owner, key) {
            Ok(old) => return Some(old),
            Err(true) => drop(self.overflow.insert((owner, key), value)),
            Err(false) => {
                self.heads.resize(self.heads.len().max(owner as usize + 1), 0);
                self.links.push(Link { key, value, next: self.heads[owner as usize] });
                self.heads[owner as usize] = self.links.len() as u32;
            }
        }
        None
    }
}
