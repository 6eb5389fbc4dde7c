//! `.crwl` and `.rec`, which `crwlf-syntax` reads.

use std::path::Path;
use std::sync::Arc;

use crwlf_check::{Checked, Limits};
use crwlf_notation::{Crwl, Notation};
use crwlf_syntax::{Diagnostics, Loader, Parsed};

use super::error::{LoadError, Warning};
use super::loaded::{Language, Loaded, Reader};
use super::request::{Goals, Request};
use super::stuck;
use crate::{Source, restore};

pub(super) const READER: Reader = Reader { extensions: &["crwl", "rec"], load, is_claimed: |_| true, stand_in };

struct Native {
    /// A stand-in has no names or lines to give.
    is_source: bool,
}

impl Language for Native {
    fn notation(&self, checked: &Checked, loaded: &Loaded) -> Box<dyn Notation> {
        let unknowns = Vec::from_iter(loaded.listed.iter().chain(&loaded.source.goals).map(|it| it.unknowns.clone()));
        let program = &loaded.source.program;
        Box::new(Crwl::with_goals(
            checked,
            self.is_source.then_some(program),
            &unknowns,
            program.labelled_goals().to_vec(),
        ))
    }

    fn notes(&self, checked: &Checked, source: &Source) -> Vec<String> {
        Vec::from_iter(source.program.is_rec().then(|| stuck::note(checked)).flatten())
    }
}

fn load(request: &Request, certificate: Option<&Checked>) -> Result<Loaded, LoadError> {
    let Parsed { program, warnings } = match request.goals {
        Goals::Given(_) => read(request, true)?,
        Goals::Default => read(request, false)?,
        // The goals of a `META` block cannot be had, and need not be.
        Goals::Written => read(request, false).or_else(|error| read(request, true).or(Err(error)))?,
    };
    let mut source = Source::new(program);
    let (is_rec, mut listed) = (source.program.is_rec(), Vec::new());
    let mut texts = match request.goals {
        Goals::Given(texts) => texts.to_vec(),
        Goals::Default if source.goals.is_empty() => {
            return Err(LoadError::NoGoal(if is_rec { "under EVAL" } else { "in the program, as `?- goal.`" }));
        }
        _ => Vec::new(),
    };
    if let Some(checked) = certificate {
        // The certificate's goals must add their rules first. Those in a `.rec` file add none.
        if !is_rec && !source.goals.is_empty() {
            texts.extend(source.goals.drain(..).map(|question| question.text));
            source.program = read(request, true)?.program;
        }
        let own = source.goals;
        source = Source::listed_by(source.program, checked, request.limits);
        listed = std::mem::replace(&mut source.goals, own);
    }
    let warnings = warnings.into_iter().map(Warning::Syntax).collect();
    ask(Loaded { source, warnings, listed, language: Arc::new(Native { is_source: true }) }, &texts)
}

fn read(request: &Request, goals_elsewhere: bool) -> Result<Parsed, Diagnostics> {
    let mut loader = Loader::default();
    (loader.include, loader.goals_elsewhere) = (request.include.to_vec(), goals_elsewhere);
    (loader.labelled, loader.follow_links) = (request.labelled, request.follow_links);
    match request.bytes {
        Some(bytes) => loader.load_bytes(&request.path.to_string_lossy(), bytes, Path::new(".")),
        None => loader.load(request.path),
    }
}

fn stand_in(checked: &Checked, texts: &[String], limits: Limits) -> Result<Option<Loaded>, LoadError> {
    let restored = (!texts.is_empty() || restore::has_sugar(checked)).then(|| Source::restored(checked, limits));
    let mut source = match restored.flatten() {
        Some(source) => source,
        None if texts.is_empty() => Source::new(crwlf_syntax::parse("<certificate>", "")?.program),
        None => return Ok(None),
    };
    let (listed, language) = (std::mem::take(&mut source.goals), Arc::new(Native { is_source: false }));
    let loaded = ask(Loaded { source, warnings: Vec::new(), listed, language }, texts)?;
    // A stand-in may have no constructor, so each would look like a slip.
    Ok(Some(Loaded { warnings: Vec::new(), ..loaded }))
}

/// Every faulty goal is reported, not just the first.
fn ask(mut loaded: Loaded, texts: &[String]) -> Result<Loaded, LoadError> {
    let mut faults = Vec::new();
    for text in texts {
        match loaded.source.ask(text) {
            Ok(warnings) => loaded.warnings.extend(warnings.into_iter().map(Warning::Syntax)),
            Err(errors) => faults.push(errors),
        }
    }
    if faults.is_empty() { Ok(loaded) } else { Err(LoadError::Syntax(faults)) }
}
