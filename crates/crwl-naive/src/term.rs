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
        Shown(self, program)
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

struct Shown<'a>(&'a Term, &'a Program);

impl Shown<'_> {
    /// The arguments of a term that is built with the constructor of this name.
    fn built_with<'t>(&self, name: &str, term: &'t Term) -> Option<&'t [Term]> {
        match term {
            Term::Constructor(c, arguments) if self.1.symbol(*c).name == name => Some(arguments),
            _ => None,
        }
    }
}

impl fmt::Display for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(term, program) = *self;
        if self.built_with("[|]", term).is_some() {
            let (mut rest, mut before) = (term, '[');
            while let Some([head, tail]) = self.built_with("[|]", rest) {
                write!(f, "{before}{}", Shown(head, program))?;
                (rest, before) = (tail, ',');
            }
            return match self.built_with("[]", rest) {
                Some(_) => f.write_str("]"),
                None => write!(f, "|{}]", Shown(rest, program)),
            };
        }
        match term {
            Term::Bottom => f.write_str("#bot"),
            Term::Variable(variable) => write!(f, "{}", program.symbol(*variable)),
            Term::Constructor(c, arguments) => {
                write!(f, "{}", program.symbol(*c))?;
                for (index, argument) in arguments.iter().enumerate() {
                    let before = if index == 0 { '(' } else { ',' };
                    write!(f, "{before}{}", Shown(argument, program))?;
                }
                f.write_str(if arguments.is_empty() { "" } else { ")" })
            }
        }
    }
}
