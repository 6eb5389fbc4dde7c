//! Terms and statements as people write them: `mb(coin, [s(h), 2]) ◁ {F}`.
//!
//! Numerals stand for chains of `s` and `z`, and `c^7(t)` for seven `c` round `t`. What does not fit
//! in its width is replaced by `…`. A name that could pass for any of this is in backticks.

use std::cell::RefCell;

use crwlf_check::{Checked, TermId};

use crate::notation::{Notation, Plain};
use crate::print;

/// A term in at most `width` characters, or `…`.
pub fn term(checked: &Checked, term: TermId, width: usize) -> String {
    Printer::new(checked).term(term, width)
}

/// The conclusion of a step, with each term or set in about `width` characters.
pub fn statement(checked: &Checked, step: u32, width: usize) -> String {
    Printer::new(checked).statement(step, width)
}

/// Prints many terms of one certificate, and remembers the long chains among them.
pub struct Printer<'a>(RefCell<print::Printer<'a>>);

impl<'a> Printer<'a> {
    /// A printer for the notation of `.crwl`.
    pub fn new(checked: &'a Checked) -> Self {
        Printer(RefCell::new(print::Printer::new(checked, &Plain, 0)))
    }

    /// The same in another notation.
    pub fn with(mut self, notation: &'a dyn Notation) -> Self {
        self.0.get_mut().notation = notation;
        self
    }

    /// A term in at most `width` characters, or `…`.
    pub fn term(&self, term: TermId, width: usize) -> String {
        self.0.borrow().term_within(term, width)
    }

    /// The same where the notation's forms give it this context, such as that of an argument.
    pub fn part(&self, term: TermId, context: u8, width: usize) -> String {
        let printer = self.0.borrow();
        printer.fitted(&printer.view(term), context, width)
    }

    /// A term with nothing left out, if it fits in `width` characters.
    pub fn whole(&self, term: TermId, width: usize) -> Option<String> {
        self.0.borrow().whole_term(term, width)
    }

    /// The conclusion of a step, with each term or set in about `width` characters.
    pub fn statement(&self, step: u32, width: usize) -> String {
        let mut printer = self.0.borrow_mut();
        printer.width = width;
        printer.conclusion(step).to_string()
    }

    /// The work since this was last asked, in units of about one character written. A term may take up to some 64 for
    /// each character of its width, so whoever prints many should charge this to an allowance.
    pub fn take_work(&self) -> usize {
        self.0.borrow().work.take()
    }
}
