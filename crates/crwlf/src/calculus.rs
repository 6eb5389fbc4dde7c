//! The three calculi, under one name for sources, searches and certificates.

use std::fmt;

use crwlf_check::{Checked, format};

/// The rules by which statements are derived.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Calculus {
    /// Table 2 as the paper has it.
    Paper,
    /// Rule 4 drops F from its union unless F is all there is.
    Pruned,
    /// The pruned calculus with the rule for cycles. Its failure need not be finite, so it is never assumed.
    Wellfounded,
}

impl Calculus {
    /// `paper`, `pruned` or `wellfounded`.
    pub fn name(self) -> &'static str {
        match self {
            Calculus::Paper => "paper",
            Calculus::Pruned => "pruned",
            Calculus::Wellfounded => "wellfounded",
        }
    }

    /// The calculus of an accepted certificate.
    pub fn of(checked: &Checked) -> Self {
        match checked.calculus() {
            _ if checked.is_wellfounded() => Calculus::Wellfounded,
            format::Calculus::Paper => Calculus::Paper,
            format::Calculus::Pruned => Calculus::Pruned,
        }
    }

    /// How it reads rule 4.
    pub(crate) fn rule4(self) -> crwlf_syntax::Calculus {
        match self {
            Calculus::Paper => crwlf_syntax::Calculus::Paper,
            Calculus::Pruned | Calculus::Wellfounded => crwlf_syntax::Calculus::Pruned,
        }
    }
}

impl From<crwlf_syntax::Calculus> for Calculus {
    fn from(calculus: crwlf_syntax::Calculus) -> Self {
        match calculus {
            crwlf_syntax::Calculus::Paper => Calculus::Paper,
            crwlf_syntax::Calculus::Pruned => Calculus::Pruned,
        }
    }
}

impl fmt::Display for Calculus {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}
