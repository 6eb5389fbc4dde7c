//! A source that has been read, and the interface that its language has to fill.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use crwlf_check::{Checked, Limits};
use crwlf_notation::Notation;

use super::error::{LoadError, Warning};
use super::request::Request;
use crate::{Question, Reason, Source};

type StandIn = fn(&Checked, &[String], Limits) -> Result<Option<Loaded>, LoadError>;

/// How the files of a language are read.
pub(super) struct Reader {
    /// Without the dot.
    pub extensions: &'static [&'static str],
    /// Reads a source with its goals, and with those that a certificate lists.
    pub load: fn(&Request, Option<&Checked>) -> Result<Loaded, LoadError>,
    /// Whether a certificate says that its source is in this language.
    pub is_claimed: fn(&Checked) -> bool,
    /// Reads goals against a certificate alone.
    pub stand_in: StandIn,
}

/// What a language knows of a source that it has read. The defaults are those of a language that is its own rules.
pub(crate) trait Language: Send + Sync {
    /// How to write the terms and rules of a certificate for the source.
    fn notation(&self, checked: &Checked, loaded: &Loaded) -> Box<dyn Notation>;

    /// Whether the rules are a translation. A statement then speaks of the source only through a goal.
    fn is_translated(&self) -> bool {
        false
    }

    /// Where the rules of a translation stand in the source.
    fn places(&self) -> Option<&crwlf_curry::Places> {
        None
    }

    /// What the user should know about the results in a certificate for the source.
    fn notes(&self, checked: &Checked, source: &Source) -> Vec<String>;

    /// The reason in the language's own terms.
    fn reword(&self, reason: &Reason) -> Reason {
        reason.clone()
    }

    /// Why a certificate has other rules, if there is more to say than which.
    fn explain(&self, _checked: &Checked) -> Option<String> {
        None
    }

    /// Whether a certificate may be about the source although it has other rules, as after a change of translation.
    fn may_have_made(&self, _checked: &Checked) -> bool {
        false
    }

    /// What a constructor is called in every version of the translation.
    fn lasting_name<'n>(&self, name: &'n str) -> Cow<'n, str> {
        name.into()
    }
}

/// A source that [`load`](crate::load) has read.
#[derive(Clone)]
#[non_exhaustive]
pub struct Loaded {
    /// The rules and the goals, for [`produce`](crate::produce).
    pub source: Source,
    /// What looks like a slip.
    pub warnings: Vec<Warning>,
    /// The goals that a certificate lists, if the source was read for one.
    pub(crate) listed: Vec<Question>,
    pub(crate) language: Arc<dyn Language>,
}

impl Loaded {
    /// How to write the terms and rules of a certificate that was produced from this source.
    pub fn notation(&self, checked: &Checked) -> Box<dyn Notation> {
        self.language.notation(checked, self)
    }

    /// Whether the rules are a translation of the source, as for Curry, so that their names mean little to a reader.
    pub fn is_translated(&self) -> bool {
        self.language.is_translated()
    }

    /// What the user should know about the results in a certificate that was produced from this source.
    pub fn notes(&self, checked: &Checked) -> Vec<String> {
        self.language.notes(checked, &self.source)
    }

    /// Why a goal is undecided, in the terms of the source.
    pub fn reword(&self, reason: &Reason) -> Reason {
        self.language.reword(reason)
    }
}

impl fmt::Debug for Loaded {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("Loaded").field(&self.source).finish()
    }
}
