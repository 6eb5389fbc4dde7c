//! Displays checked CRWLF derivations.

pub mod readable;

use std::io;

use crwlf_check::{Checked, Error, Limits};

/// A way to display a derivation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// An indented derivation.
    Text,
    /// A few lines in terms of the program's own rules.
    Why,
    /// One page that works offline.
    Html,
    /// A document of bussproofs trees.
    Latex,
    /// A graph for Graphviz.
    Dot,
    /// Every step with its conclusion.
    Json,
}

/// How much to display. `None` is the format's own default.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The most levels of premises below a statement.
    pub depth: Option<usize>,
    /// The most steps to display.
    pub max_steps: Option<usize>,
    /// The most characters in one term or set.
    pub width: Option<usize>,
    /// Whether text may hold terminal colours.
    pub colour: bool,
}

/// The derivation in a certificate that the checker accepted.
#[derive(Debug)]
pub struct Derivation {
    checked: Checked,
}

impl Derivation {
    /// Checks a certificate.
    pub fn new(bytes: &[u8], limits: Limits) -> Result<Derivation, Error> {
        Ok(Derivation { checked: crwlf_check::check_within(bytes, limits)? })
    }

    /// What the checker found.
    pub fn checked(&self) -> &Checked {
        &self.checked
    }

    /// Displays the derivation.
    pub fn write(&self, _format: Format, _options: &Options, out: &mut dyn io::Write) -> io::Result<()> {
        self.checked
            .statements()
            .iter()
            .try_for_each(|&step| writeln!(out, "{}", readable::statement(&self.checked, step, 200)))
    }
}
