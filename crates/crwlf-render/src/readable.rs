//! Terms and statements as people write them: `mb(coin, [s(h), 2]) ◁ {F}`.
//!
//! Numerals stand for chains of `s` and `z`, and `c^7(t)` for seven `c` round `t`. What does not fit
//! in its width is replaced by `…`. A name that could pass for any of this is in backticks.

use crwlf_check::{Checked, TermId};

use crate::printer::Printer;

/// A term in at most `width` characters, or `…`.
pub fn term(checked: &Checked, term: TermId, width: usize) -> String {
    Printer::new(checked, width).term(term)
}

/// The conclusion of a step, with each term or set in about `width` characters.
pub fn statement(checked: &Checked, step: u32, width: usize) -> String {
    Printer::new(checked, width).conclusion(step).to_string()
}
