//! The three calculi, under one name for sources, searches and certificates.

use std::fmt;

use crwlf_check::{Checked, Statement, format};
use crwlf_syntax::{Goal, Node, Program, SymbolId};

use crate::Sas;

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

/// Whether a certificate is in the paper's calculus with `fails` in reach, which there sees failures beside values.
pub(crate) fn negates_unpruned(checked: &Checked) -> bool {
    let negates = |&step: &u32| matches!(checked.conclusion(step), Statement::Sas(e, _) if checked.reaches_fails(e));
    Calculus::of(checked) == Calculus::Paper && checked.statements().iter().any(negates)
}

/// Whether pruning alone, without any `fails`, can change the verdict on a goal that has got this set.
///
/// That takes a goal `e <| C`. The calculi agree on failure, and a set of values in the paper's is the pruned one's too.
pub(crate) fn can_change_set(program: &Program, goal: &Goal, derived: Option<Sas>) -> bool {
    let (Goal::Sas(_, wanted), Some(derived)) = (goal, derived) else { return false };
    let wants_failure = matches!(wanted[..], [only] if matches!(program.node(only), Node::Apply(SymbolId::FAIL, _)));
    let is_paper = Calculus::of(derived.checked()) == Calculus::Paper;
    !(wants_failure || is_paper && (derived.is_failure() || derived.values().count() == derived.members().len()))
}
