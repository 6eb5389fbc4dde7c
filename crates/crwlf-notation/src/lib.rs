//! Writes the terms of a checked certificate for people, in the words of their source.
//!
//! A language says how its terms and rules are written by a [`Notation`], and [`readable`] prints in any of them.

mod crwl;
mod notation;
#[doc(hidden)]
pub mod print;
pub mod readable;
mod term;

pub use crwl::Crwl;
pub use notation::{File, Form, Lines, Notation, Role, Written};
pub use term::Term;
