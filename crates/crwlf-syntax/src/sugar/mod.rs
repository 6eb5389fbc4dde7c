//! Translates free and local variables into ordinary rules.

mod names;

pub use names::Generated;
