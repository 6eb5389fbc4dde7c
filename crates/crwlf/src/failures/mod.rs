//! Checked verdicts on whether the operations of a Curry module can fail.
//!
//! ```no_run
//! use crwlf::properties::{self, Effort, Verdict};
//! use crwlf::{Goals, Options, Request, failures};
//!
//! let module = properties::load(&Request::new("Orders.curry".as_ref(), Goals::Given(&[])))?;
//! for operation in module.operations() {
//!     let checked = failures::decide(&module, operation, &Options::default(), Effort::Fixed)?;
//!     if let Verdict::Fails(call) = checked.outcome.verdict {
//!         print!("{call} fails\n{}", checked.causes);
//!     }
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod claim;
mod search;

pub(crate) use claim::recall;
pub use crwlf_curry::properties::Operation;
pub use search::decide;
