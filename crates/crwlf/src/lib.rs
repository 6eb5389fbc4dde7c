//! Checked verdicts on goals about a functional logic program.
//!
//! [`produce`] searches for a proof, and [`verify`] judges one that anybody made. Both read each verdict from a
//! certificate that the checker accepted, so a fault of the prover can give an error or `Undecided`, but no wrong verdict.
//!
//! ```
//! use crwlf::{Options, Source, Verdict};
//!
//! let program = crwlf::syntax::parse("example", "coin -> z. coin -> s(z). g(s(s(X))) -> z.")?.program;
//! let mut source = Source::new(program);
//! source.ask("g(coin) <| {#fail}")?;
//! source.ask("coin == 2")?;
//!
//! let produced = crwlf::produce(&source, &Options::default())?;
//! assert_eq!(produced.report.judgements[0].verdict, Verdict::Proved);
//! assert_eq!(produced.report.judgements[1].verdict, Verdict::Refuted);
//!
//! let bytes = produced.bytes.expect("a verdict comes with a certificate");
//! let verified = crwlf::verify(&bytes, &source, &Options::default())?;
//! assert_eq!(verified.findings.judgements, produced.report.judgements);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`load`] reads a file of any source language, Curry included. A [`Reading`] says which claims of a certificate such a
//! source bears out, whatever goals the certificate was made for.
//!
//! ```no_run
//! use crwlf::{Certificate, Goals, Options, Reading, Request};
//!
//! let (goals, options) = (["halve (S Z)".to_owned()], Options::default());
//! let asked = crwlf::load(&Request::new("Halve.curry".as_ref(), Goals::Given(&goals)))?;
//! let bytes = crwlf::produce(&asked.source, &options)?.bytes.expect("the goal is decided");
//!
//! let certificate = Certificate::check(&bytes, options.limits)?;
//! let request = Request::new("Halve.curry".as_ref(), Goals::Given(&[]));
//! let source = crwlf::load(&request)?;
//! let reading = Reading::new(certificate.checked(), &source, &request, &options)?;
//! for claim in reading.claims() {
//!     assert!(claim.is_checked && claim.goal.is_some_and(|(goal, _verdict)| goal.text == goals[0]));
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod calculus;
mod causes;
mod certificate;
pub mod failures;
mod fold;
mod judge;
mod language;
mod options;
mod produce;
pub mod properties;
mod reading;
mod restore;
mod sas;
mod second_opinion;
mod source;
mod verdict;
mod verified;
mod verify;

pub use calculus::Calculus;
pub use causes::{Cause, Causes};
pub use certificate::{Certificate, program_sha256};
pub use judge::Difference;
pub use language::{Goals, LoadError, Loaded, Request, Warning, is_source, load, sources_beside};
pub use options::Options;
pub use produce::{InternalError, Produced, Report, certify, produce, search};
pub use reading::{Basis, Claim, Mismatch, Reading};
pub use sas::{Answer, Sas};
pub use second_opinion::{Dissent, SecondOpinion, second_opinion};
pub use source::{Question, Source};
pub use verdict::{Judgement, Reason, Verdict};
pub use verified::{NotInstalled, Unconfirmed, VerifiedChecker};
pub use verify::{Findings, Rejection, Verified, judge, verify};
pub use {crwlf_check as check, crwlf_notation as notation, crwlf_prove as prove, crwlf_syntax as syntax};
