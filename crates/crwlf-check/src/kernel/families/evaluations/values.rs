//! The stack of the values that an evaluation has computed and not yet used.

use std::ops::Range;

use crate::kernel::budget::Budget;
use crate::kernel::flaw::Result;
use crate::kernel::statement::TermId;
use crate::kernel::table2::take_digit;
use crate::kernel::terms::{Terms, has};

/// Where the members of a value are, and whether it is open.
#[derive(Clone, Copy)]
pub(super) struct Value {
    start: u32,
    end: u32,
    pub open: bool,
}

impl Value {
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// The values of the arguments of one expression, and how far their product has been gone through.
#[derive(Clone, Copy)]
pub(super) struct Product {
    /// Where they start in `Values::factors`, the last argument first.
    first: usize,
    /// Where their members are. Those of the expression's own value are put after them.
    start: usize,
    pub end: usize,
    tuples: usize,
    taken: usize,
    pub open: bool,
}

/// Most values are *plain*: they have one member and are not open. Only the others take an entry beside their members.
#[derive(Default)]
pub(super) struct Values {
    /// The members of each value, and between them those of the sets in the making.
    pub members: Vec<TermId>,
    others: Vec<Value>,
    factors: Vec<Value>,
}

impl Values {
    /// Whether this many values on top are all plain.
    #[inline(always)]
    pub fn are_plain(&self, count: usize) -> bool {
        self.others.last().is_none_or(|value| value.end as usize + count <= self.members.len())
    }

    /// Makes a value of the members from `start` on.
    #[inline(always)]
    pub fn finish(&mut self, budget: &Budget, start: usize, open: bool) -> Result<()> {
        if open || self.members.len() != start + 1 {
            budget.push(&mut self.others, Value { start: start as u32, end: self.members.len() as u32, open })?;
        }
        Ok(())
    }

    /// Takes off the top value, whose members end at `end`. They stay where they are.
    #[inline(always)]
    pub fn take(&mut self, end: usize) -> Value {
        let end = end as u32;
        self.others.pop_if(|value| value.end == end).unwrap_or(Value { start: end - 1, end, open: false })
    }

    /// The members of the top value.
    pub fn top(&self) -> &[TermId] {
        let start =
            if self.are_plain(1) { self.members.len() - 1 } else { self.others[self.others.len() - 1].start as usize };
        &self.members[start..]
    }

    /// Takes off the values of this many arguments.
    pub fn product(&mut self, budget: &Budget, arity: usize) -> Result<Product> {
        let (first, end) = (self.factors.len(), self.members.len());
        let (mut start, mut open) = (end, false);
        for _ in 0..arity {
            let value = self.take(start);
            (start, open) = (value.start as usize, open || value.open);
            budget.push(&mut self.factors, value)?;
        }
        let tuples = budget.product(self.factors[first..].iter().map(|value| value.range().len()))?;
        Ok(Product { first, start, end, tuples, taken: 0, open })
    }

    /// Puts the next tuple of the newest product after the members, and says whether it is suspect.
    #[inline(always)]
    pub fn next_tuple(&mut self, terms: &Terms, product: &mut Product) -> Result<Option<bool>> {
        if product.taken == product.tuples {
            return Ok(None);
        }
        let (factors, start, mut number, mut suspect) =
            (&self.factors[product.first..], self.members.len(), product.taken, false);
        terms.budget.work(4 + factors.len())?;
        for value in factors {
            let t = take_digit(&mut number, &self.members[value.range()]);
            suspect |= value.open && terms.has(t, has::FAIL);
            terms.budget.push(&mut self.members, t)?;
        }
        self.members[start..].reverse();
        product.taken += 1;
        Ok(Some(suspect))
    }

    /// The members after those of the arguments become a value, in their place.
    pub fn finish_product(&mut self, budget: &Budget, product: Product) -> Result<()> {
        self.factors.truncate(product.first);
        self.members.drain(product.start..product.end);
        self.finish(budget, product.start, product.open)
    }
}
