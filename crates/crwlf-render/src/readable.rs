//! Terms and statements as people write them.

use crwlf_check::{Checked, TermId};

/// A term in about `width` characters.
pub fn term(checked: &Checked, term: TermId, width: usize) -> String {
    checked.print_term(term, width)
}

/// The conclusion of a step, with each term or set in about `width` characters.
pub fn statement(checked: &Checked, step: u32, width: usize) -> String {
    checked.print_conclusion(step, width)
}
