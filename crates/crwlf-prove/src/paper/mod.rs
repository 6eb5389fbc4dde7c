//! Derivations written out in the paper's own rules, one step for each.

mod exact;
mod expand;
mod rules;
mod table1;

pub use exact::ExactSearch;
pub use expand::Expansion;
