//! Evaluation with arguments first, as Table 2 has it. A policy says which calls to derive.

mod alternating;
mod bounded;
mod component;
mod demand;
mod evaluation;
mod guided;
mod machine;
mod policy;
mod quiet;
mod speculation;
mod tabled;

pub use alternating::has_meaning;
pub use bounded::{Bound, Bounded};
pub use demand::{Block, Demand, Need, Place};
pub use evaluation::Evaluation;
pub use guided::Guided;
pub use speculation::{Odds, Speculator};
pub use tabled::{Horizon, Tabled};

#[cfg(test)]
mod tests;
