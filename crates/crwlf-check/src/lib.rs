//! The checker for CRWLF certificates: all that must be trusted to believe one.
//!
//! It assumes nothing about its input, recomputes every conclusion and never searches. To audit it, read
//! `src/kernel/` beside the pages on the format in `spec/`. The rest prints, decodes and refuses padding.
//!
//! Without its default features it checks only the paper's own rules. Each further [family of rules](Families) is a
//! feature of that name.
//!
//! ```
//! use crwlf_check::format::{Calculus, Certificate, FAIL, Program, Step};
//!
//! let certificate = Certificate {
//!     program: Program::default(),
//!     calculus: Calculus::Paper,
//!     symbols: vec![],
//!     steps: vec![Step::Rule3 { constructor: FAIL, premises: vec![] }, Step::Rule13 { premise: 1 }],
//!     statements: vec![1],
//! };
//! let checked = crwlf_check::check(&certificate.encode())?;
//! assert_eq!(checked.print_conclusion(1, 80), "fails(#fail) <| {true}");
//! # Ok::<(), crwlf_check::Error>(())
//! ```

mod canonical;
mod checked;
mod decode;
mod error;
pub mod explain;
mod families;
pub mod format;
// The core has a few marks and flaws, and a family a few functions, that only some other family uses.
#[cfg_attr(not(feature = "default"), allow(dead_code))]
mod kernel;
mod labels;
mod names;
mod print;

pub use checked::Checked;
pub use decode::{Header, header};
pub use error::{Error, Fault};
pub use families::Families;
pub use kernel::budget::{Limits, Spent};
pub use kernel::flaw::Place;
pub use kernel::program::Rule;
pub use kernel::statement::{Constraint, Head, Relation, Statement, TermId};

use explain::Observer;
use format::Calculus;
use kernel::derivation::Derivation;
use kernel::flaw::Flaw;
use kernel::steps::mark;
use print::{BRIEF, Printer};
use sha2::{Digest, Sha256};

/// What a caller accepts. By default that is only what the paper's two tables derive.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The resources that checking may use.
    pub limits: Limits,
    /// Accept the wellfounded calculus, whose failures need not be finite. See [`Checked::is_wellfounded`].
    pub wellfounded: bool,
    /// Accept statements that only approximate a SAS. See [`Checked::is_approximate`].
    pub approximate: bool,
    /// The families of rules that a certificate may rest on: by default all. See [`Checked::rests_on`].
    pub allow: Families,
}

impl Options {
    /// Accepts every valid certificate within the limits.
    pub fn any(limits: Limits) -> Self {
        Options { limits, wellfounded: true, approximate: true, allow: Families::ALL }
    }
}

/// Checks a certificate with the default [`Options`].
pub fn check(bytes: &[u8]) -> Result<Checked, Error> {
    check_with(bytes, Options::default())
}

/// Checks a certificate with the default [`Options`], but for the limits.
pub fn check_within(bytes: &[u8], limits: Limits) -> Result<Checked, Error> {
    check_with(bytes, Options { limits, ..Options::default() })
}

/// Checks a certificate.
pub fn check_with(bytes: &[u8], options: Options) -> Result<Checked, Error> {
    observe(bytes, options, Observer(None))
}

/// Checks a certificate, and tells an observer how each step is derived. If it is rejected, the events mean nothing.
pub fn explain(bytes: &[u8], options: Options, observer: &mut dyn FnMut(explain::Event<'_>)) -> Result<Checked, Error> {
    observe(bytes, options, Observer(Some(&mut |event| observer(event))))
}

fn observe<'a>(bytes: &'a [u8], options: Options, observer: Observer<'a>) -> Result<Checked, Error> {
    let mut d = Derivation::new(bytes, options.limits, observer);
    let header = kernel::read_header(&mut d);
    // An error may quote any name, so these are judged first.
    let names = names::written(&d.terms.symbols)?;
    let describe = |flaw: Box<Flaw>, d: &Derivation| {
        error::describe(*flaw, &d.reader, Printer { terms: &d.terms, names: &names }, &d.steps)
    };
    let program = header.map_err(|flaw| describe(flaw, &d))?;
    canonical::program(&d.program, Printer { terms: &d.terms, names: &names })?;
    if d.wellfounded && !options.wellfounded {
        return Err(Fault::Wellfounded.at(Place::File));
    }

    let mut rests_on = Families::NONE;
    let mut admit = |row| rests_on.admit(row, options.allow);
    d.reader.place = Place::File;
    // The first row is the paper's, on which every certificate rests.
    admit(0).map_err(|flaw| describe(flaw, &d))?;
    let statements = kernel::read_steps(&mut d, &mut admit).map_err(|flaw| describe(flaw, &d))?;
    d.reader.place = Place::File;
    let labels = labels::read(&mut d).map_err(|flaw| describe(flaw, &d))?;
    canonical::all_used(&d.steps, &d.groups, &d.terms, d.program.rules_of.len())?;
    let is_refused = |&step: &u32| !options.approximate && d.steps.is(step as usize, mark::APPROXIMATE);
    if let Some(number) = statements.iter().position(is_refused) {
        let text = Printer { terms: &d.terms, names: &names }.step(&d.steps, statements[number] as usize, BRIEF);
        return Err(Fault::Approximate(text).at(Place::Statement(number)));
    }
    Ok(Checked {
        version: d.version,
        calculus: if d.pruned { Calculus::Pruned } else { Calculus::Paper },
        wellfounded: d.wellfounded,
        terms: d.terms,
        names,
        rules: d.program.rules,
        steps: d.steps,
        statements,
        assertions: d.assertions,
        rests_on,
        labels,
        sha256: sha256(bytes),
        program_sha256: sha256(&bytes[program]),
    })
}

/// The SHA-256 of some bytes, as `sha256sum` prints it.
pub fn sha256(bytes: &[u8]) -> String {
    format!("{:x}", Sha256::digest(bytes))
}
