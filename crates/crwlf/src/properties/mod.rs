//! Checked verdicts on the `Test.Prop` properties and the contracts of a Curry module.
//!
//! ```no_run
//! use crwlf::properties::{self, Effort};
//! use crwlf::{Certificate, Goals, Options, Reading, Request};
//!
//! let (request, options) = (Request::new("Laws.curry".as_ref(), Goals::Given(&[])), Options::default());
//! let module = properties::load(&request)?;
//! for property in module.properties() {
//!     let checked = properties::check(&module, property, &options, Effort::Fixed)?;
//!     println!("{}: {} {}", checked.outcome.verdict.name(), property.name, checked.outcome.scope);
//!
//!     let Some(bytes) = checked.bytes else { continue };
//!     let (certificate, source) = (Certificate::check(&bytes, options.limits)?, crwlf::load(&request)?);
//!     let reading = Reading::new(certificate.checked(), &source, &request, &options)?;
//!     assert_eq!(reading.property(), Some(&checked.outcome));
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod claim;
mod induction;
pub(crate) mod posed;
mod rounds;
mod search;
mod verdict;

pub(crate) use claim::recall;
pub use crwlf_curry::properties::{Module, Property, Refutation};
pub use posed::is_about_property;
pub use rounds::Effort;
pub(crate) use rounds::Rounds;
pub use search::{Checked, check};
pub(crate) use verdict::list;
pub use verdict::{Outcome, Verdict};

use crate::{LoadError, Request, language};

/// Compiles a Curry module, once for all its properties. The goals of the request play no part.
///
/// # Errors
///
/// If the module is refused, or the Curry front end does not work.
pub fn load(request: &Request) -> Result<Module, LoadError> {
    Ok(Module::load(request.path, &language::curry::options(request))?)
}
