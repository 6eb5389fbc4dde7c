//! Searches for CRWLF derivations and writes them as certificates.
//!
//! Nothing here is trusted: a result counts once `crwlf-check` has accepted the certificate.
//! The same program, goals and options give the same bytes, unless the search is cut short by the clock.
//!
//! ```
//! use crwlf_prove::{Claim, Options, prove};
//!
//! let mut program = crwlf_syntax::parse("example", "coin -> z. coin -> s(z). g(s(s(X))) -> z.")?.program;
//! let (goal, _) = program.parse_goal("g(coin) <| {#fail}")?;
//! let attempt = prove(&program, &[goal], &Options::default());
//! assert_eq!(attempt.outcomes[0].claim, Claim::Proved);
//!
//! let checked = crwlf_check::check(&attempt.certificate.unwrap())?;
//! assert_eq!(checked.print_conclusion(checked.statements()[0], 80), "g(coin) <| {#fail}");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// Each module uses only those above it. `docs/architecture.md` says what they are for.
mod api;
#[doc(hidden)]
pub mod faults;
mod ids;
mod rules;
mod tuning;

mod budget;

mod terms;

mod code;

mod proofs;

mod store;

mod eval;

mod lazy;
mod paper;
mod refute;

mod write;

pub mod failures;
pub mod induction;
mod search;

#[cfg(test)]
mod testing;

pub use api::{Attempt, Claim, Control, Options, Outcome, Reason, Stats, Strategy};
use crwlf_syntax::{Goal, Program};

/// Tries to decide each goal, and writes one certificate for all of them.
///
/// # Panics
///
/// If a goal is not one that [`Program::parse_goal`] could have given for this program.
pub fn prove(program: &Program, goals: &[Goal], options: &Options) -> Attempt {
    search::prove(program, goals, options)
}

/// Whether the searches of [`Options::refutations`] apply to a goal, were it asked in the wellfounded calculus.
pub fn may_refute(program: &Program, goal: &Goal, opaque: &[crwlf_syntax::SymbolId]) -> bool {
    refute::Target::of(program, goal, opaque).is_some()
}

/// A program as every certificate for it holds it.
pub fn encode_program(program: &Program) -> crwlf_check::format::Program {
    write::Numbering::new(program).program()
}
