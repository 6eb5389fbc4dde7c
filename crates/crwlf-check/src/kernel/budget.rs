//! Bounds on what a certificate can make the checker spend.

use std::cell::Cell;

use super::flaw::{Flaw, Result};

/// The resources that checking may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The most tuples in one product of sets.
    pub max_product: u64,
    /// Units of work, on top of 1,024 for each byte of the file. Visiting a node or an argument costs one unit.
    pub max_work: u64,
    /// MiB for the file and the checker's tables. More than 15,360 has no effect.
    pub max_memory: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Limits { max_product: 1 << 22, max_work: 1 << 27, max_memory: 4096 }
    }
}

/// What checking was charged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Spent {
    /// Units of work.
    pub work: u64,
    /// Bytes at the peak, those of the file included.
    pub memory: u64,
}

pub(crate) struct Budget {
    limits: Limits,
    allowed: u64,
    /// What is left of `allowed`.
    work: Cell<u64>,
    kept: Cell<u64>,
    peak: Cell<u64>,
}

impl Budget {
    pub fn new(mut limits: Limits, file: usize) -> Self {
        // Entries take four bytes or more, so below 16 GiB every position fits a u32.
        limits.max_memory = limits.max_memory.min(15_360);
        let allowed = limits.max_work.saturating_add(file as u64 * 1024);
        Budget { limits, allowed, work: Cell::new(allowed), kept: Cell::new(file as u64), peak: Cell::new(0) }
    }

    pub fn spent(&self) -> Spent {
        Spent { work: self.allowed - self.work.get(), memory: self.peak.get() }
    }

    #[inline(always)]
    pub fn work(&self, units: usize) -> Result<()> {
        let Some(left) = self.work.get().checked_sub(units as u64) else {
            return Flaw::Limit("--max-work", self.limits.max_work).reject();
        };
        self.work.set(left);
        Ok(())
    }

    /// Memory is work too, or a short file could claim all of it.
    pub fn memory(&self, bytes: usize) -> Result<()> {
        self.work(bytes / 8)?;
        self.room(bytes)?;
        self.kept.set(self.kept.get() + bytes as u64);
        Ok(())
    }

    /// Checks that there is room for something short-lived.
    pub fn room(&self, bytes: usize) -> Result<()> {
        self.peak.set(self.peak.get().max(self.kept.get() + bytes as u64));
        if self.peak.get() > self.limits.max_memory << 20 {
            return Flaw::Limit("--max-memory", self.limits.max_memory).reject();
        }
        Ok(())
    }

    /// Pays for one more entry in a hash table, which may be half empty and is copied when it grows.
    pub fn entry<T>(&self) -> Result<()> {
        self.memory(3 * size_of::<T>())
    }

    /// A list is paid for as it grows and never refunded, so lists are kept and used again.
    #[inline(always)]
    pub fn reserve<T>(&self, list: &mut Vec<T>, more: usize) -> Result<()> {
        if list.capacity() - list.len() < more { self.grow(list, more) } else { Ok(()) }
    }

    #[cold]
    fn grow<T>(&self, list: &mut Vec<T>, more: usize) -> Result<()> {
        let more = more.max(list.len() / 4);
        self.memory((list.len() + more - list.capacity()) * size_of::<T>())?;
        list.reserve_exact(more);
        Ok(())
    }

    #[inline(always)]
    pub fn push<T>(&self, list: &mut Vec<T>, item: T) -> Result<()> {
        if list.len() == list.capacity() {
            self.grow(list, 1)?;
        }
        list.push(item);
        Ok(())
    }

    #[inline(always)]
    pub fn extend<T: Copy>(&self, list: &mut Vec<T>, items: &[T]) -> Result<()> {
        self.work(items.len())?;
        self.reserve(list, items.len())?;
        // Most lists are so short that a call to copy them would cost more than the copying.
        match *items {
            [first] => list.push(first),
            [first, second] => list.extend([first, second]),
            _ => list.extend_from_slice(items),
        }
        Ok(())
    }

    /// The size of a product, before any of it is built.
    pub fn product(&self, sizes: impl Iterator<Item = usize>) -> Result<usize> {
        let size = sizes.fold(1, usize::saturating_mul);
        if size as u64 > self.limits.max_product {
            return Flaw::Limit("--max-product", self.limits.max_product).reject();
        }
        Ok(size)
    }
}
