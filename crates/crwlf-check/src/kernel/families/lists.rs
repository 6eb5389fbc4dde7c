//! Reads the lists of a record. Memory is paid for item by item, whatever length a file claims.

use crate::format::{FIRST_DECLARED, Kind};
use crate::kernel::derivation::Derivation;
use crate::kernel::flaw::Result;

impl Derivation<'_> {
    pub(super) fn read_many<T>(
        &mut self,
        count: usize,
        mut read: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = Vec::new();
        for _ in 0..count {
            let item = read(self)?;
            self.terms.budget.push(&mut items, item)?;
        }
        Ok(items)
    }

    pub(super) fn read_list<T>(&mut self, read: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let count = self.reader.number()?;
        self.read_many(count as usize, read)
    }

    pub(super) fn read_function(&mut self) -> Result<u32> {
        let function = self.reader.number()?;
        self.require(function, Kind::Function, FIRST_DECLARED, "a declared function").map(|_| function)
    }
}
