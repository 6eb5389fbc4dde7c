//! `.crwl` and `.rec`, which `crwlf-syntax` reads.

use std::io::{self, Read};
use std::path::Path;
use std::sync::OnceLock;

use crwlf::Source;
use crwlf_check::Checked;
use crwlf_syntax::{Diagnostic, Loader, Program};

use super::{Goals, Language, Request, stuck};
use crate::console::{self, Colours};
use crate::input;
use crate::status::Failure;

pub struct Native;

impl Language for Native {
    fn extensions(&self) -> &'static [&'static str] {
        &["crwl", "rec"]
    }

    fn load(&self, request: &Request) -> Result<Source, Failure> {
        let own_goals = match request.goals {
            Goals::Given(texts) => return with_goals(request, texts),
            Goals::Default => Source::new(read(request, false)?),
            // The goals of a `META` block cannot be had, and need not be.
            Goals::Written => Source::new(read(request, false).or_else(|error| read(request, true).or(Err(error)))?),
        };
        if own_goals.goals.is_empty() && matches!(request.goals, Goals::Default) {
            let place = if own_goals.program.is_rec() { "under EVAL" } else { "in the program, as `?- goal.`" };
            let name = console::path(request.path);
            return Err(Failure::new(format!("{name} has no goal: give one after its name, or write one {place}")));
        }
        match request.certificate {
            // The goals in a `.rec` file add no rules.
            Some(checked) if own_goals.program.is_rec() => {
                let mut source = Source::for_certificate(own_goals.program, checked);
                source.goals = own_goals.goals;
                Ok(source)
            }
            Some(_) => with_goals(request, &Vec::from_iter(own_goals.goals.into_iter().map(|question| question.text))),
            None => Ok(own_goals),
        }
    }

    fn notes(&self, checked: &Checked, source: &Source) -> Vec<String> {
        Vec::from_iter(source.program.is_rec().then(|| stuck::note(checked)).flatten())
    }
}

fn read(request: &Request, goals_elsewhere: bool) -> Result<Program, Failure> {
    let mut loader = Loader::default();
    (loader.include, loader.goals_elsewhere) = (request.include.to_vec(), goals_elsewhere);
    let parsed = if input::is_standard(request.path) {
        loader.load_bytes("<stdin>", standard_input()?, Path::new("."))?
    } else {
        loader.load(request.path)?
    };
    warn(&parsed.warnings, request.quiet);
    Ok(parsed.program)
}

fn with_goals(request: &Request, texts: &[String]) -> Result<Source, Failure> {
    let program = read(request, true)?;
    let mut source = match request.certificate {
        Some(checked) => Source::for_certificate(program, checked),
        None => Source::new(program),
    };
    ask(&mut source, texts, request.quiet)?;
    Ok(source)
}

/// Reads goals against the certificate's own program, as [`Source::of_certificate`] has it.
pub fn stand_in(checked: &Checked, texts: &[String]) -> Result<Option<Source>, Failure> {
    if texts.is_empty() {
        return Ok(Some(Source::new(crwlf_syntax::parse("<certificate>", "")?.program)));
    }
    let Some(mut source) = Source::of_certificate(checked) else { return Ok(None) };
    // Warnings are dropped: a stand-in may have no constructor, so each would look like a slip.
    ask(&mut source, texts, true)?;
    Ok(Some(source))
}

/// It is kept, since a program may be read again for each certificate.
fn standard_input() -> Result<&'static [u8], Failure> {
    static BYTES: OnceLock<io::Result<Vec<u8>>> = OnceLock::new();
    let bytes = BYTES.get_or_init(|| {
        // One byte too many, so that the parser sees that the limit is passed.
        let mut bytes = Vec::new();
        io::stdin().take(crwlf_syntax::MAX_SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes).map(|_| bytes)
    });
    bytes.as_deref().map_err(|error| Failure::new(format!("cannot read standard input: {}", console::cause(error))))
}

/// Puts these goals in place of the program's own. Every faulty goal is reported, not just the first.
fn ask(source: &mut Source, texts: &[String], quiet: bool) -> Result<(), Failure> {
    let mut failure = None;
    source.goals.clear();
    for text in texts {
        match source.ask(text) {
            Ok(warnings) => warn(&warnings, quiet),
            Err(errors) => {
                if let Some(earlier) = failure.replace(Failure::from(errors)) {
                    earlier.report();
                    console::say("");
                }
            }
        }
    }
    failure.map_or(Ok(()), Err)
}

fn warn(warnings: &[Diagnostic], quiet: bool) {
    for warning in warnings.iter().filter(|_| !quiet) {
        console::say(format_args!("{}\n", warning.render(Colours::of_stderr().enabled())));
    }
}
