//! `.curry` and `.fcy`, which `crwlf-curry` translates.

use std::borrow::Cow;
use std::sync::Arc;

use crwlf_check::{Checked, Limits};
use crwlf_curry::{ErrorKind, Legend, Options, Origin, Places, Translation};
use crwlf_notation::Notation;
use crwlf_prove::Reason::{BeyondCycles, Cycle, NegativeCycle};

use super::error::{LoadError, Warning};
use super::loaded::{Language, Loaded, Reader};
use super::request::{Goals, Request};
use crate::{Calculus, Question, Reason, Source, calculus, judge};

pub(super) const READER: Reader = Reader {
    extensions: crwlf_curry::EXTENSIONS,
    load,
    is_claimed: |checked| Origin::of_certificate(checked).is_some(),
    stand_in,
};

struct Curry {
    origin: Origin,
    legend: Legend,
    places: Places,
    notes: Vec<String>,
}

impl Language for Curry {
    fn notation(&self, checked: &Checked, loaded: &Loaded) -> Box<dyn Notation> {
        match judge::difference(checked, &loaded.source) {
            None => self.legend.beside_source(checked),
            Some(_) => Box::new(self.legend.notation(checked)),
        }
    }

    fn is_translated(&self) -> bool {
        true
    }

    fn places(&self) -> Option<&Places> {
        Some(&self.places)
    }

    fn notes(&self, checked: &Checked, _: &Source) -> Vec<String> {
        let note = "in the paper's calculus a set function sees failures that Curry does not, so these results are \
                    about the translated rules, and need not be Curry's; --calculus pruned gives those";
        calculus::negates_unpruned(checked).then(|| note.into()).into_iter().chain(self.notes.clone()).collect()
    }

    /// The prover quotes a call of the translation.
    fn reword(&self, reason: &Reason) -> Reason {
        let named = |call| format!("of {}", crwlf_curry::Curry::operation(call));
        match reason {
            Reason::Search(Cycle(call)) => Reason::Search(Cycle(named(call))),
            Reason::Search(NegativeCycle(call)) => Reason::Search(NegativeCycle(named(call))),
            Reason::Search(BeyondCycles(call)) => Reason::Search(BeyondCycles(named(call))),
            other => other.clone(),
        }
    }

    fn explain(&self, checked: &Checked) -> Option<String> {
        Some(match Origin::of_certificate(checked) {
            Some(origin) => origin.explain(&self.origin),
            None => "its program is not a translation from Curry".into(),
        })
    }

    fn may_have_made(&self, checked: &Checked) -> bool {
        let Origin { version, source, .. } = &self.origin;
        Origin::of_certificate(checked).is_some_and(|origin| origin.version != *version || origin.source == *source)
    }

    fn lasting_name<'n>(&self, name: &'n str) -> Cow<'n, str> {
        crwlf_curry::lasting_name(name)
    }
}

pub fn options(request: &Request) -> Options {
    let mut options = Options::from_environment(request.include);
    (options.timeout, options.max_memory) = (request.timeout, Some(request.limits.max_memory));
    (options.follow_links, options.labelled) = (request.follow_links, request.labelled);
    options
}

fn load(request: &Request, certificate: Option<&Checked>) -> Result<Loaded, LoadError> {
    let texts = match request.goals {
        Goals::Given(texts) => texts.iter().map(String::as_str).collect(),
        Goals::Written => Vec::new(),
        Goals::Default => vec!["main"],
    };
    let mut options = options(request);
    options.like = certificate.and_then(Origin::of_certificate);
    let mut translation = crwlf_curry::translate(request.path, &texts, &options);
    // If the certificate's goals do not fit this source, it is about another program.
    if translation.as_ref().is_err_and(|error| error.kind() == ErrorKind::Input) && options.like.take().is_some() {
        translation = crwlf_curry::translate(request.path, &[], &options);
    }
    Ok(loaded(translation?, &texts))
}

fn stand_in(checked: &Checked, texts: &[String], _: Limits) -> Result<Option<Loaded>, LoadError> {
    let Some(mut origin) = Origin::of_certificate(checked) else { return Ok(None) };
    // A goal that cannot even be read is no fault of the user's. The others keep their places.
    let mut alone = origin.clone();
    for (number, goal) in origin.goals.iter_mut().enumerate() {
        alone.goals = vec![goal.clone()];
        if crwlf_curry::ask(&alone, &[]).is_err() {
            *goal = format!("unreadable{number}");
        }
    }
    let texts: Vec<_> = texts.iter().map(String::as_str).collect();
    Ok(Some(loaded(crwlf_curry::ask(&origin, &texts)?, &texts)))
}

pub fn loaded(translation: Translation, texts: &[&str]) -> Loaded {
    let Translation { program, goals, expressions, opaque, origin, legend, places, warnings, notes, .. } = translation;
    let question = |(text, translated): (&str, crwlf_curry::Goal)| Question {
        unknowns: translated.unknowns,
        ..Question::new(text, translated.goal)
    };
    let mut source = Source::new(program);
    (source.default_calculus, source.opaque, source.labels) = (Some(Calculus::Pruned), opaque, origin.labels());
    source.goals = texts.iter().copied().zip(goals).map(question).collect();
    let listed = origin.goals.iter().map(String::as_str).zip(expressions).map(question).collect();
    let warnings = warnings.into_iter().map(Warning::Curry).collect();
    Loaded { source, warnings, listed, language: Arc::new(Curry { origin, legend, places, notes }) }
}
