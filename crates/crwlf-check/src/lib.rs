//! The checker for CRWLF certificates: all that must be trusted to believe one.
//!
//! It assumes nothing about its input, recomputes every conclusion and never searches. To audit it,
//! read [`check_within`] below, then `table2.rs` and `table1.rs` beside the paper's two tables.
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

mod checked;
mod clash;
mod derivation;
mod error;
pub mod format;
mod limits;
mod print;
mod program;
mod reader;
mod relations;
mod signature;
mod statement;
mod table1;
mod table2;
mod terms;

pub use checked::Checked;
pub use error::{Error, Fault, Place};
pub use limits::Limits;
pub use program::Rule;
pub use statement::{Constraint, Relation, Statement};
pub use terms::{Head, TermId};

use derivation::Derivation;
use error::Result;
use format::Symbol;
use sha2::{Digest, Sha256};

/// Checks a certificate within the default [`Limits`].
pub fn check(bytes: &[u8]) -> Result<Checked, Error> {
    check_within(bytes, Limits::default())
}

/// Checks a certificate.
pub fn check_within(bytes: &[u8], limits: Limits) -> Result<Checked, Error> {
    let mut reader = reader::Reader::open(bytes)?;
    let mut terms = terms::Terms::new(limits::Budget::new(limits, bytes.len())).map_err(|f| f.at(Place::File))?;

    let start = reader.offset;
    let program = program::Program::check(reader.read()?, &mut terms)?;
    let program_sha256 = sha256(&bytes[start..reader.offset]);

    let calculus = reader.read()?;
    let first_extra = terms.signature.symbols.len();
    for (number, symbol) in (first_extra..).zip(reader.read::<Vec<Symbol>>()?) {
        terms.signature.declare(symbol).map_err(|fault| fault.at(Place::Symbol(number)))?;
    }
    program.defines_every_function(&terms)?;

    // Steps are decoded one at a time: only their conclusions are kept.
    let (mut derivation, mut buffers) = (Derivation::new(terms, program, calculus), Default::default());
    for step in 0..reader.read::<u32>()? as usize {
        let at_byte = Place::Byte(reader.offset);
        let tag = reader.tag().map_err(|fault| fault.at(at_byte))?;
        derivation.accept(tag, &mut reader, &mut buffers).map_err(|fault| match *fault {
            Fault::Truncated | Fault::LongNumber | Fault::Malformed(_) => fault.at(at_byte),
            _ => fault.at(at_step(step, tag)),
        })?;
    }

    let statements: Vec<u32> = reader.read()?;
    reader.close()?;
    if statements.is_empty() {
        return Err(Fault::Expected("a statement", "none".into()).at(Place::File));
    }
    for (number, &step) in statements.iter().enumerate() {
        derivation.claim(step).map_err(|fault| fault.at(Place::Statement(number)))?;
    }
    if let Some(place) = derivation.unused.iter().enumerate().find_map(|(step, &tag)| Some(at_step(step, tag?))) {
        return Err(Fault::Unused.at(place));
    }
    if let Some(symbol) = derivation.terms.unused_symbol(first_extra) {
        return Err(Fault::Unused.at(Place::Symbol(symbol)));
    }
    Ok(Checked { derivation, statements, sha256: sha256(bytes), program_sha256 })
}

fn at_step(step: usize, tag: u8) -> Place {
    let (table, rule) = format::rule_of_tag(tag);
    Place::Step { step, table, rule }
}

/// The SHA-256 of some bytes, as `sha256sum` prints it.
pub fn sha256(bytes: &[u8]) -> String {
    format!("{:x}", Sha256::digest(bytes))
}

/// The position `distance` before `position`. No distance leads forward or round a cycle.
#[inline(always)]
fn earlier(position: usize, distance: u32) -> Result<usize> {
    match position.checked_sub(distance as usize) {
        Some(earlier) if earlier < position => Ok(earlier),
        _ => Fault::Reference(distance).reject(),
    }
}
