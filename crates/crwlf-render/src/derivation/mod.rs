//! The checked derivation, without a word of its source.
//!
//! Each of the [`families`] of rules reads its own records and writes them into the same [`steps`]. Those above know
//! only that, through a [`view`].

pub mod calls;
pub mod families;
pub mod rule;
pub mod run;
pub mod steps;
pub mod view;
