//! Reads what an evaluation is about to read, so that its cache misses overlap.
//!
//! It can change nothing and gives no result, so an auditor may skip it.

use std::hint::black_box;

use super::derivation::Derivation;
use super::statement::TermId;
use super::terms::Terms;
use crate::format::hint;

/// The tuples to look at together.
pub(super) const BATCH: usize = 32;

/// For a constructor on each of some tuples.
#[inline(always)]
pub(super) fn terms(d: &Derivation, c: u32, tuples: &[TermId]) {
    black_box(tuples.chunks(d.terms.arity(c)).fold(0, |all, tuple| all ^ d.terms.foresee(c, tuple)));
}

/// For the next hint and up to `more` after it, while they name earlier steps. `foreseen` is the offset reached.
#[inline(always)]
pub(super) fn hints(d: &Derivation, more: usize, foreseen: &mut usize) {
    if more == 0 || d.reader.offset < *foreseen {
        return;
    }
    let (mut ahead, mut calls, mut count) = (d.reader.clone(), [Terms::BOTTOM; BATCH], 0);
    while count < BATCH.min(1 + more)
        && let Ok(code) = ahead.number()
        && let Some(distance @ 1..) = code.checked_sub(hint::GATHER)
        && let Some(step) = d.steps.entries.len().checked_sub(distance as usize)
    {
        (calls[count], count) = (d.steps.entries[step].about, count + 1);
    }
    black_box(calls[..count].iter().fold(0, |all, &call| all ^ d.terms.symbol(call)));
    *foreseen = ahead.offset;
}
