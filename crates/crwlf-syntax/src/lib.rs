//! Reads, diagnoses and prints CRWLF programs and goals.
#![allow(dead_code, unused_variables)]

mod diagnostic;
mod limits;
mod name;
mod program;
mod reach;
mod term;

use std::path::Path;

pub use diagnostic::{Diagnostic, Diagnostics, Severity};
pub use program::{Calculus, Condition, Goal, Program, Query, Relation, Rule};
pub use term::{Kind, Node, Symbol, SymbolId, TermId};

/// A program that was read without errors.
#[derive(Clone, Debug)]
pub struct Parsed {
    /// The program.
    pub program: Program,
    /// Likely slips.
    pub warnings: Vec<Diagnostic>,
}

/// Reads `.crwl` text.
pub fn parse(name: &str, text: &str) -> Result<Parsed, Diagnostics> {
    unimplemented!()
}
/// Reads self-contained `.rec` text.
pub fn parse_rec(name: &str, text: &str) -> Result<Parsed, Diagnostics> {
    unimplemented!()
}
/// Reads a file.
pub fn load(path: impl AsRef<Path>) -> Result<Parsed, Diagnostics> {
    unimplemented!()
}
/// Reads bytes; imports are looked up in `directory`.
pub fn load_bytes(name: &str, bytes: &[u8], directory: &Path) -> Result<Parsed, Diagnostics> {
    unimplemented!()
}

impl Program {
    /// Reads a goal.
    pub fn parse_goal(&mut self, text: &str) -> Result<(Goal, Vec<Diagnostic>), Diagnostics> {
        unimplemented!()
    }
    /// A term as source text, cut with `…` after about `limit` bytes.
    pub fn term_text(&self, term: TermId, limit: usize) -> String {
        unimplemented!()
    }
    /// A goal as source text, cut with `…` after about `limit` bytes.
    pub fn goal_text(&self, goal: &Goal, limit: usize) -> String {
        unimplemented!()
    }
}

impl std::fmt::Display for Program {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        unimplemented!()
    }
}
