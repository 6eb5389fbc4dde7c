//! C-terms, sets of them, and calls on them. Each is made once, so equal ones have equal ids.

mod arena;
mod calls;
mod hashing;
mod relations;
mod sets;

pub use arena::{Holds, Term, Terms};
pub use calls::{Call, Calls};
pub use hashing::mix;
pub use relations::Test;
pub use sets::{Set, Sets};

#[cfg(test)]
mod tests;
