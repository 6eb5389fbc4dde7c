//! The checker, through its public API and its binary. One test binary keeps mutation testing quick.

// A build with fewer families leaves out their tests, and so has no use for some helpers.
#![cfg_attr(not(feature = "default"), allow(dead_code, unused_imports))]

mod binary;
mod builder;
mod costs;
#[cfg(feature = "cycles")]
mod cycles;
mod depth;
mod encoding;
#[cfg(feature = "evaluations")]
mod evaluations;
#[cfg(feature = "default")]
mod explain;
mod families;
#[cfg(feature = "invariants")]
mod invariants;
mod labels;
mod limits;
mod names;
mod notation;
mod printing;
mod programs;
mod records;
#[cfg(feature = "reductions")]
mod reductions;
mod relations;
mod rule8;
#[cfg(feature = "runs")]
mod runs;
mod table1;
mod table2;
mod tables;
mod version2;

use crwlf_check::format::Certificate;
use crwlf_check::{Checked, Error, Place};

#[track_caller]
fn accepted(certificate: &Certificate) -> Checked {
    crwlf_check::check(&certificate.encode()).unwrap_or_else(|error| panic!("rejected: {error}"))
}

/// Asserts the place, the variant of the fault and the whole message of a rejection.
#[track_caller]
fn rejected(bytes: &[u8], place: Place, fault: &str, message: &str) {
    let error = crwlf_check::check(bytes).expect_err(message);
    assert_eq!((error.place, variant(&error).as_str(), error.to_string().as_str()), (place, fault, message));
}

fn variant(error: &Error) -> String {
    format!("{:?}", error.fault).chars().take_while(char::is_ascii_alphabetic).collect()
}
