//! A claim about a module, as rules and goals, and the labels by which a certificate names it.

use crwlf_check::format::Label;
use crwlf_check::{Checked, Fault};
use crwlf_curry::Translation;

use crate::language::curry;
use crate::{Certificate, InternalError, Loaded, Options, Rejection, Sas, verify};

pub const PROPERTY: &str = "property";
pub const OPERATION: &str = "operation";
pub const ARGUMENTS: &str = "arguments";
pub const SIZE: &str = "size";
pub const NO_WITNESS: &str = "no witness";
/// Its value has the names of the helpers.
pub const INDUCTION: &str = "induction";

pub fn label<'c>(checked: &'c Checked, key: &str) -> Option<&'c str> {
    checked.labels().iter().find(|label| label.key == key).map(|label| &*label.value)
}

/// Whether a certificate says that it is about a property or an operation. Only a [`Reading`](crate::Reading) vouches
/// for that.
pub fn is_about_property(checked: &Checked) -> bool {
    label(checked, PROPERTY).or(label(checked, OPERATION)).is_some()
}

pub struct Posed {
    /// It has the goals as those that a certificate lists, and asks none.
    pub loaded: Loaded,
}

impl Posed {
    pub fn new(translation: Translation, labels: impl Iterator<Item = (&'static str, String)>) -> Self {
        let mut loaded = curry::loaded(translation, &[]);
        loaded.source.labels.extend(labels.map(|(key, value)| Label { key: key.into(), value }));
        Posed { loaded }
    }

    /// The source with the goals asked, for a search.
    pub fn asked(&self) -> Loaded {
        let mut asked = self.loaded.clone();
        asked.source.goals = asked.listed.clone();
        asked
    }

    /// Has the checker accept what a search wrote, and sees that it `shows` the claim. The inner error is a limit.
    pub fn confirm(
        &self,
        bytes: &[u8],
        options: &Options,
        shows: impl FnOnce(&Checked) -> bool,
    ) -> Result<Result<(), crwlf_check::Error>, InternalError> {
        match Certificate::check(bytes, options.limits) {
            Ok(it) if it.difference(&self.loaded.source).is_some() => Err(InternalError::OtherProgram),
            Ok(it) if shows(it.checked()) => Ok(Ok(())),
            Ok(_) => Err(InternalError::NotBorneOut(0)),
            Err(error) if matches!(error.fault, Fault::Limit(..)) => Ok(Err(error)),
            Err(error) => Err(InternalError::Rejected(error)),
        }
    }

    /// The set that a certificate with these rules has for each goal. The calculus must be that of
    /// `options`, and not the paper's: only where failures are pruned does a set mean what it should.
    pub fn sets<'c>(&self, checked: &'c Checked, options: &Options) -> Result<Vec<Option<Sas<'c>>>, Rejection> {
        let judgements = verify::findings(checked, &self.asked().source, options)?.judgements;
        Ok(judgements.iter().map(|judgement| Sas::of(checked, judgement.step?)).collect())
    }
}
