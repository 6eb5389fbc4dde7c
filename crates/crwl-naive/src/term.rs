//! Partial constructor terms, as plain trees.

use std::fmt;

use crwlf_syntax::{Program, SymbolId};

/// A member of a denotation: a constructor term that may hold ⊥.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Term {
    /// ⊥.
    Bottom,
    /// A free variable of the goal.
    Variable(SymbolId),
    /// A constructor with its arguments.
    Constructor(SymbolId, Vec<Term>),
}

impl Term {
    /// Whether the term holds no ⊥.
    pub fn is_total(&self) -> bool {
        match self {
            Self::Bottom => false,
            Self::Variable(_) => true,
            Self::Constructor(_, arguments) => arguments.iter().all(Self::is_total),
        }
    }

    /// The term without spaces or numerals, with lists in brackets and ⊥ as `#bot`.
    pub fn display<'a>(&'a self, program: &'a Program) -> impl fmt::Display + 'a {
        program.tree_text(self, |term| match term {
            Self::Bottom => (SymbolId::BOTTOM, &[]),
            Self::Variable(variable) => (*variable, &[]),
            Self::Constructor(c, arguments) => (*c, arguments),
        })
    }

    /// Whether the terms have different constructors at some position.
    pub(crate) fn clashes(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Constructor(c, these), Self::Constructor(d, those)) => {
                c != d || these.iter().zip(those).any(|(t, u)| t.clashes(u))
            }
            _ => false,
        }
    }

    pub(crate) fn size(&self) -> u64 {
        match self {
            Self::Constructor(_, arguments) => 1 + arguments.iter().map(Self::size).sum::<u64>(),
            _ => 1,
        }
    }
}
