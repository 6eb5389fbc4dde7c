//! Why a certificate says nothing about a source.

use crwlf_check::Checked;
use crwlf_syntax::Program;

use crate::language::{LoadError, Loaded};
use crate::{Difference, Reason, Rejection, judge};

/// Why a valid certificate cannot be read beside a source.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Mismatch {
    /// Its rules are not those of the source, as that was read for it.
    #[error("the certificate is about another program")]
    Rules { program: Box<Program>, difference: Difference },
    /// It is not about the translation of the source. This says why that may be.
    #[error("the certificate is about another program: {0}")]
    Translation(String),
    /// It claims to be about a property, and gives no verdict on one of the source. This says why.
    #[error("the certificate gives no verdict on a property or an operation of the source: {0}")]
    Property(String),
    /// It is in a calculus that is not asked for.
    #[error(transparent)]
    Calculus(Rejection),
    /// Its goals had to be proved afresh, and the search stopped at a limit. It may be right all the same.
    #[error("the certificate's rules are not today's translation, and proving its goals afresh stopped: {0}")]
    Limit(Reason),
    /// Its goals had to be proved afresh, and that took this family of rules, which the options do not allow.
    #[error("the certificate's rules are not today's translation, and proving its goals afresh needs --allow {0}")]
    NotAllowed(&'static str),
    /// There is no source, and none could give its rules.
    #[error("no goal can be read against it: its rules for free variables are not those of a source")]
    NoSource,
    /// A goal is faulty, or the source could not be read again. That says nothing of the certificate.
    #[error(transparent)]
    Load(#[from] LoadError),
}

impl Mismatch {
    pub(crate) fn of_program(checked: &Checked, loaded: Loaded) -> Self {
        match (judge::difference(checked, &loaded.source), loaded.language.explain(checked)) {
            (Some(_), Some(explanation)) => Mismatch::Translation(explanation),
            (Some(difference), None) => Mismatch::Rules { program: Box::new(loaded.source.program), difference },
            (None, _) => {
                Mismatch::Translation("its rules mean what the source does only in the pruned calculus".into())
            }
        }
    }
}
