//! `.curry` and `.fcy`, which `crwlf-curry` translates.

use crwlf::{Calculus, Question, Reason, Source};
use crwlf_check::Checked;
use crwlf_curry::{Options, Origin, Translation};
use crwlf_prove::Reason::{Cycle, NegativeCycle};
use crwlf_render::Notation;

use super::{Goals, Language, Request};
use crate::status::Failure;

pub struct Curry;

impl Language for Curry {
    fn extensions(&self) -> &'static [&'static str] {
        crwlf_curry::EXTENSIONS
    }

    fn load(&self, request: &Request) -> Result<Source, Failure> {
        let texts = match request.goals {
            Goals::Given(texts) => texts.iter().map(String::as_str).collect(),
            Goals::Written => Vec::new(),
            Goals::Default => vec!["main"],
        };
        let mut options = Options::from_environment(request.include);
        options.like = request.certificate.and_then(Origin::of_certificate);
        let mut translation = crwlf_curry::translate(request.path, &texts, &options);
        // If the certificate's goals do not fit this source, it is about another program.
        if translation.is_err() && options.like.take().is_some() {
            translation = crwlf_curry::translate(request.path, &texts, &options);
        }
        Ok(source(translation.map_err(Failure::new)?, &texts))
    }

    fn notation(&self, checked: &Checked) -> Option<Box<dyn Notation>> {
        Origin::of_certificate(checked).map(|_| Box::new(crwlf_curry::Curry::default()) as _)
    }

    fn explain(&self, checked: &Checked, source: &Source) -> Option<String> {
        Some(match Origin::of_certificate(checked) {
            Some(origin) => origin.explain(&Origin::of_program(&source.program)?),
            None => "its program is not a translation from Curry".into(),
        })
    }
}

/// Reads goals without the program's source, if the certificate is about Curry.
pub fn stand_in(checked: &Checked, texts: &[String]) -> Result<Option<Source>, Failure> {
    let Some(origin) = Origin::of_certificate(checked).filter(|_| !texts.is_empty()) else { return Ok(None) };
    let texts: Vec<_> = texts.iter().map(String::as_str).collect();
    Ok(Some(source(crwlf_curry::ask(&origin, &texts).map_err(Failure::new)?, &texts)))
}

/// The reason in Curry's terms, if the source is Curry and the prover quotes a call of the translation.
pub fn reword(source: &Source, reason: &Reason) -> Option<Reason> {
    let named =
        |call| Origin::of_program(&source.program).map(|_| format!("of {}", crwlf_curry::Curry::operation(call)));
    Some(Reason::Search(match reason {
        Reason::Search(Cycle(call)) => Cycle(named(call)?),
        Reason::Search(NegativeCycle(call)) => NegativeCycle(named(call)?),
        _ => return None,
    }))
}

fn source(translation: Translation, texts: &[&str]) -> Source {
    let mut source = Source::new(translation.program);
    source.default_calculus = Some(Calculus::Pruned);
    source.opaque = translation.opaque;
    for (text, translated) in texts.iter().zip(translation.goals) {
        let mut question = Question::new(*text, translated.goal);
        question.unknowns = translated.unknowns;
        source.goals.push(question);
    }
    source
}
