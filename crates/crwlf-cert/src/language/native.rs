//! `.crwl` and `.rec`, which `crwlf-syntax` reads.

use std::io::{self, Read};
use std::path::Path;
use std::sync::OnceLock;

use crwlf::Source;
use crwlf_check::Checked;
use crwlf_check::format::{FIRST_DECLARED, Kind};
use crwlf_syntax::{Diagnostic, Parsed};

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
        let _ = (request.include, request.certificate);
        let Parsed { program, warnings, .. } = if input::is_standard(request.path) {
            crwlf_syntax::load_bytes("<stdin>", standard_input()?, Path::new("."))?
        } else {
            crwlf_syntax::load(request.path)?
        };
        warn(&warnings, request.quiet);
        let mut source = Source::new(program);
        match request.goals {
            Goals::Given(texts) => ask(&mut source, texts, request.quiet)?,
            Goals::Default if source.goals.is_empty() => {
                let place = if source.program.is_rec() { "under EVAL" } else { "in the program, as `?- goal.`" };
                let name = console::path(request.path);
                return Err(Failure::new(format!("{name} has no goal: give one after its name, or write one {place}")));
            }
            Goals::Default | Goals::Written => {}
        }
        Ok(source)
    }

    fn notes(&self, checked: &Checked, source: &Source) -> Vec<String> {
        Vec::from_iter(source.program.is_rec().then(|| stuck::note(checked)).flatten())
    }
}

/// Reads goals without the program's source. A goal only needs to know which names are functions, so each gets a
/// dummy rule: the real rules may be too large to print.
pub fn stand_in(checked: &Checked, texts: &[String]) -> Result<Source, Failure> {
    let mut text = String::new();
    for (number, symbol) in (0..).zip(checked.symbols()).skip(FIRST_DECLARED as usize) {
        if symbol.kind == Kind::Function && !texts.is_empty() {
            text += checked.print_symbol(number);
            if symbol.arity > 0 {
                text += &format!("({})", vec!["_"; symbol.arity as usize].join(","));
            }
            text += " -> true.\n";
        }
    }
    let mut source = Source::new(crwlf_syntax::parse("<certificate>", &text)?.program);
    // Warnings are dropped: the dummy rules use no constructor, so each would look like a slip.
    ask(&mut source, texts, true)?;
    Ok(source)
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
