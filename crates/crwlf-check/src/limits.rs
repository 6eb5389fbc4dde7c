//! Bounds on what a certificate can make the checker spend.

use std::cell::Cell;

use crate::error::{Fault, Result};

/// The resources that checking may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The most tuples in one product of rule 3 or 4.
    pub max_product: u64,
    /// Units of work, on top of 1,024 for each byte of the file. Visiting a node costs one unit.
    pub max_work: u64,
    /// MiB for the file and the checker's tables. More than 15,360 has no effect.
    pub max_memory: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Limits { max_product: 1 << 22, max_work: 1 << 27, max_memory: 4096 }
    }
}

/// What is left of the limits.
pub(crate) struct Budget {
    limits: Limits,
    work: Cell<u64>,
    bytes: Cell<u64>,
}

impl Budget {
    pub fn new(mut limits: Limits, file: usize) -> Self {
        // Entries take four bytes or more, so below 16 GiB every position fits a u32.
        limits.max_memory = limits.max_memory.min(15_360);
        let work = limits.max_work.saturating_add(file as u64 * 1024);
        Budget {
            limits,
            work: Cell::new(work),
            bytes: Cell::new((limits.max_memory << 20).saturating_sub(file as u64)),
        }
    }

    #[inline(always)]
    pub fn work(&self, units: usize) -> Result<()> {
        let Some(left) = self.work.get().checked_sub(units as u64) else {
            return Fault::Limit("--max-work", self.limits.max_work).reject();
        };
        self.work.set(left);
        Ok(())
    }

    /// Memory is work too, or a short file could claim all of it.
    #[inline(always)]
    pub fn memory(&self, bytes: usize) -> Result<()> {
        self.work(bytes / 2)?;
        self.room(bytes)?;
        self.bytes.set(self.bytes.get() - bytes as u64);
        Ok(())
    }

    /// Checks that there is room for something short-lived.
    #[inline(always)]
    pub fn room(&self, bytes: usize) -> Result<()> {
        if bytes as u64 > self.bytes.get() {
            return Fault::Limit("--max-memory", self.limits.max_memory).reject();
        }
        Ok(())
    }

    /// The size of a product, before any of it is built.
    pub fn product(&self, sizes: impl Iterator<Item = usize>) -> Result<usize> {
        let size = sizes.fold(1, usize::saturating_mul);
        if size as u64 > self.limits.max_product {
            return Fault::Limit("--max-product", self.limits.max_product).reject();
        }
        Ok(size)
    }
}
