//! Reads, diagnoses and prints programs and goals of CRWLF, a calculus of failure for
//! functional logic programs.
//!
//! A [`Program`] comes from `.crwl` or `.rec` text, and is always well formed. Lists, numerals,
//! `default` rules and `where` are already translated. Its terms are shared, and sit in one arena
//! behind [`TermId`]s, so nothing here recurses on their depth.
//!
//! ```
//! use crwlf_syntax::{Goal, Kind, Node, Parsed, parse};
//!
//! let Parsed { mut program, .. } = parse("coin.crwl", "coin -> 0. coin -> 1.")?;
//! assert_eq!(program.to_string(), "coin -> z.\ncoin -> 1.\n");
//!
//! let (goal, _warnings) = program.parse_goal("coin ◁ {z, s(⊥)}")?;
//! assert_eq!(program.goal_text(&goal, 80), "coin <| {z, s(#bot)}");
//! let Goal::Sas(term, _) = goal else { unreachable!() };
//! let Node::Apply(coin, []) = program.node(term) else { unreachable!() };
//! assert_eq!(program.symbol(coin).kind, Kind::Function);
//!
//! let refused = parse("same.crwl", "same(X, X) -> true.").unwrap_err();
//! assert!(refused.to_string().contains("same.crwl:1:9"));
//! # Ok::<(), crwlf_syntax::Diagnostics>(())
//! ```

mod builder;
mod crwl;
mod decode;
mod default;
mod diagnostic;
mod hint;
mod lexer;
mod limits;
mod load;
mod locals;
mod name;
mod origin;
mod parser;
mod print;
mod program;
mod reach;
mod rec;
mod report;
mod resolve;
mod rewrite;
mod slip;
mod sugar;
mod term;
mod types;

pub use builder::{BuildError, Builder};
pub use decode::{decode_text, undecoded_byte};
pub use diagnostic::{Diagnostic, Diagnostics, Severity};
pub use limits::MAX_SOURCE_BYTES;
pub use load::{Loader, Parsed, first_link, load, load_bytes, parse, parse_rec};
pub use origin::Origin;
pub use print::tree_text;
pub use program::{Calculus, Condition, Goal, Program, Query, Relation, Rule};
pub use sugar::{Generated, Question};
pub use term::{Kind, Node, Symbol, SymbolId, TermId};
pub use types::{Constructor, DataType, Type};
