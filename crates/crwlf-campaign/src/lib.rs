//! Tests the theorems of CRWLF, the prover and the checker on random programs.
//!
//! A [`Case`] is a small program with goals. Examining it draws derivations from a model of the calculus, runs the
//! prover, passes both through the checker, and holds what they state against each other and against the
//! enumerator of CRWL. A [`Campaign`] does so for many cases and shrinks those that break a [`Property`].
//! [`Campaign::run_curry`] tests the translation from Curry instead, against an interpreter of FlatCurry.
//!
//! ```
//! use crwlf_campaign::{Campaign, Case, Property};
//!
//! let parsed = crwlf_syntax::parse("coin.crwl", "coin -> 0. coin -> 1. two(2) -> true. ?- two(coin).")?;
//! let case = Case::new(&parsed.program, 1)?;
//! assert!(case.examine().held(Property::Theorem2));
//!
//! let report = Campaign::new(1, 100).run();
//! assert_eq!((report.cases, report.counterexamples.len()), (100, 0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod campaign;
mod case;
mod curry;
mod damage;
mod draft;
mod examine;
mod findings;
mod forgery;
mod free;
mod generate;
mod inventory;
mod lists;
mod model;
mod panics;
#[cfg(test)]
mod planted;
mod print;
mod property;
mod read;
mod report;
mod sample;
mod shard;
mod shrink;
mod term;
mod universal;

pub use campaign::{Campaign, Progress};
pub use case::Case;
pub use damage::damage;
pub use examine::examine_certificate;
pub use findings::{Findings, Violation};
pub use forgery::examine_forgery;
pub use property::Property;
pub use read::CaseError;
pub use report::{Counterexample, MergeError, PropertyCount, RecordCount, Report, RuleCount};
pub use sample::{sample_certificates, sample_derived_certificates, sample_extended_certificates, sample_near_misses};
pub use shard::Shard;
