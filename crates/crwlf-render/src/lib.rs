//! Displays checked CRWLF derivations.
//!
//! A [`Derivation`] is made by running the checker, so nothing that it rejects can be displayed. The crate has three
//! layers, and each uses only those before it: `derivation`, its `explanation` in terms of the source, and `format`.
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

mod derivation;
mod explanation;
mod format;
mod options;

use std::fmt;
use std::io::{self, BufWriter, Write};

use crwlf_check::{Checked, Error, Limits};

pub use crwlf_notation::{Crwl, Form, Notation, Role, Term, Written, readable};
pub use options::Options;

use derivation::{families, steps};
use explanation::source::Request;
use format::{dot, html, json, latex, text};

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
        let (checked, steps) = families::check(bytes, options)?;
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
            Format::Why => text::write_why,
            Format::Html => html::write,
            Format::Latex => latex::write,
            Format::Dot => dot::write,
            Format::Json => json::write,
        };
        let mut out = BufWriter::with_capacity(1 << 16, out);
        write(Request { checked: &self.checked, steps: &self.steps, bytes: self.bytes, notation, options }, &mut out)?;
        out.flush()
    }
}

impl fmt::Debug for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("Derivation").field(&self.checked).finish()
    }
}
