//! What there is to say about a source or its goals.

use std::fmt;

use crwlf_syntax::{Diagnostic, Diagnostics};

/// Why a source or a goal cannot be read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum LoadError {
    /// The faults of a `.crwl` or `.rec` program, or those of each faulty goal.
    Syntax(Vec<Diagnostics>),
    /// Curry is refused, or cannot be compiled.
    Curry(crwlf_curry::Error),
    /// The default goals are asked for, and there are none. This says where one would be written.
    NoGoal(&'static str),
}

impl LoadError {
    /// Whether the source or a goal is at fault. If not, a limit was reached or the Curry front end does not work.
    pub fn is_in_source(&self) -> bool {
        !matches!(self, LoadError::Curry(error) if error.kind() != crwlf_curry::ErrorKind::Input)
    }

    /// Whether a higher limit might help.
    pub fn is_limit(&self) -> bool {
        matches!(self, LoadError::Curry(error) if error.kind() == crwlf_curry::ErrorKind::Limit)
    }
}

impl From<Diagnostics> for LoadError {
    fn from(diagnostics: Diagnostics) -> Self {
        LoadError::Syntax(vec![diagnostics])
    }
}

impl From<crwlf_curry::Error> for LoadError {
    fn from(error: crwlf_curry::Error) -> Self {
        LoadError::Curry(error)
    }
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            LoadError::Syntax(all) => f.write_str(&Vec::from_iter(all.iter().map(ToString::to_string)).join("\n\n")),
            LoadError::Curry(error) => error.fmt(f),
            LoadError::NoGoal(place) => {
                write!(f, "the program has no goal: give one after its name, or write one {place}")
            }
        }
    }
}

impl std::error::Error for LoadError {}

/// Something in a source or a goal that looks like a slip.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Warning {
    /// In `.crwl` or `.rec`.
    Syntax(Diagnostic),
    /// In Curry.
    Curry(String),
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Warning::Syntax(diagnostic) => diagnostic.fmt(f),
            Warning::Curry(message) => f.write_str(message),
        }
    }
}
