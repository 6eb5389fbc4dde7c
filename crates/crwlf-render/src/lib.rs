//! Displays checked CRWLF derivations.
//!
//! A [`Derivation`] is made by running the checker, so nothing that it rejects can be displayed.
//!
//! ```
//! use crwlf_check::Limits;
//! use crwlf_check::format::{Calculus, Certificate, FAIL, Program, Step};
//! use crwlf_render::{Derivation, Format, Options};
//!
//! let certificate = Certificate {
//!     program: Program::default(),
//!     calculus: Calculus::Paper,
//!     symbols: vec![],
//!     steps: vec![Step::Rule3 { constructor: FAIL, premises: vec![] }, Step::Rule13 { premise: 1 }],
//!     statements: vec![1],
//! };
//! let derivation = Derivation::new(&certificate.encode(), Limits::default())?;
//! let mut text = Vec::new();
//! derivation.write(Format::Text, &Options::default(), &mut text)?;
//! assert!(String::from_utf8(text)?.contains("fails(F) ◁ {true}  (13)"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod branch;
mod clash;
mod derived;
mod dot;
mod explanation;
mod html;
mod inference;
mod json;
mod latex;
mod outline;
mod record;
mod run;
mod steps;
mod text;
mod tree;
mod value;
mod view;
mod why;

use std::fmt;
use std::io::{self, BufWriter, Write};

use crwlf_check::{Checked, Error, Limits};

pub use crwlf_notation::{Crwl, Form, Notation, Role, Term, Written, readable};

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
    /// Every step with its conclusion, whatever [`Options::depth`] and [`Options::max_steps`] say.
    Json,
}

/// How much to display. `None` is the format's own default. Whatever is left out is marked.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The most levels of premises below a statement.
    pub depth: Option<usize>,
    /// The most steps to display. Those nearest to the statements are kept.
    pub max_steps: Option<usize>,
    /// About the most characters in one term or set.
    pub width: Option<usize>,
    /// Whether [`Format::Text`] and [`Format::Why`] may hold terminal colours.
    pub colour: bool,
    /// Whether to display every function in full, whatever its [`Role`].
    pub internals: bool,
    /// Why the goals and names that are displayed are only the certificate's own word, if no source bears them out.
    /// Every format puts it first, after `unchecked:`.
    pub unchecked: Option<String>,
}

/// The derivation in a certificate that the checker accepted.
pub struct Derivation {
    checked: Checked,
    steps: steps::Steps,
    /// The size of the file.
    bytes: usize,
}

impl Derivation {
    /// Checks a certificate. Like [`crwlf_check::check_within`], it refuses the wellfounded calculus and approximate
    /// statements.
    pub fn new(bytes: &[u8], limits: Limits) -> Result<Derivation, Error> {
        let mut options = crwlf_check::Options::default();
        options.limits = limits;
        Derivation::with(bytes, options)
    }

    /// Checks a certificate as [`crwlf_check::check_with`] does.
    ///
    /// The structure of the derivation may take a third as much memory again as the limits give the checker.
    pub fn with(bytes: &[u8], options: crwlf_check::Options) -> Result<Derivation, Error> {
        let (checked, steps) = record::check(bytes, options)?;
        Ok(Derivation { checked, steps, bytes: bytes.len() })
    }

    /// What the checker found.
    pub fn checked(&self) -> &Checked {
        &self.checked
    }

    /// Displays the derivation. The only errors are those of `out`, which needs no buffer.
    pub fn write(&self, format: Format, options: &Options, out: &mut dyn Write) -> io::Result<()> {
        self.write_in(&Crwl::new(&self.checked, None, &[]), format, options, out)
    }

    /// Displays the derivation in the words of its source. [`Format::Json`] keeps the checker's notation.
    pub fn write_in(
        &self,
        notation: &dyn Notation,
        format: Format,
        options: &Options,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let write = match format {
            Format::Text => text::write,
            Format::Why => why::write,
            Format::Html => html::write,
            Format::Latex => latex::write,
            Format::Dot => dot::write,
            Format::Json => json::write,
        };
        let mut out = BufWriter::with_capacity(1 << 16, out);
        write(&view::View::new(self, notation, format, options), &mut out)?;
        out.flush()
    }
}

impl fmt::Debug for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("Derivation").field(&self.checked).finish()
    }
}
