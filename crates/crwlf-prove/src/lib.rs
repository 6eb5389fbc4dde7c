//! Searches for CRWLF derivations and writes them as certificates.

mod api;

pub use api::{Attempt, Claim, Control, Options, Outcome, Reason};
use crwlf_syntax::{Goal, Program};

/// Tries to decide each goal, and writes one certificate for all of them.
pub fn prove(_program: &Program, _goals: &[Goal], _options: &Options) -> Attempt {
    unimplemented!()
}

/// A program as every certificate for it holds it.
pub fn encode_program(_program: &Program) -> crwlf_check::format::Program {
    unimplemented!()
}
