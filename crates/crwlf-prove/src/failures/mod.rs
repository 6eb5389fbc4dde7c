//! Whether a call can fail on any arguments: an [`Analysis`] shows that it cannot, and a [`Narrowing`] finds some.
//!
//! Both work in rounds of [`Options::max_steps`](crate::Options::max_steps), so that a caller can take turns.
//!
//! ```
//! use crwlf_prove::failures::{Analysis, Progress};
//!
//! let source = "nat -> z. nat -> s(nat). pred(s(N)) -> N. goal -> true <= fails(pred(s(nat))) == true.";
//! let program = crwlf_syntax::parse("example", source)?.program;
//! let mut analysis = Analysis::new(&program, program.lookup("goal").unwrap(), &[]);
//! let Progress::Found(certificate) = analysis.advance(&Default::default()) else { panic!() };
//!
//! let checked = crwlf_check::check(&certificate)?;
//! assert_eq!(Vec::from_iter(checked.print_assertions(80)), ["no SAS of goal holds a value"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// Each module uses only those above it.
mod naming;
mod table;

mod analysis;
mod trial;

mod narrowing;

pub use analysis::{Analysis, Progress};
pub use narrowing::{Arguments, Narrowing, Question};
