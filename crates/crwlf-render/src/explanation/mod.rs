//! The derivation in terms of its source. Whatever a format displays, it has from here.
//!
//! [`source`] has the words. [`inference`] draws the derivation as the paper would, [`why`] tells it in terms of the
//! program's rules, and [`facts`] lists every step.

mod branch;
pub mod facts;
pub mod inference;
pub mod outline;
pub mod source;
pub mod why;
