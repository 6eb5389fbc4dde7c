//! The verdict on a property as `check`, `verify` and `audit` all give it.

use std::io::{self, Write};
use std::path::Path;

use crwlf::Cause;
use crwlf::properties::{Outcome, Verdict};

use crate::console::{self, BAD, Colours, FAINT, GOOD, NOTE, STRONG, UNSURE};

pub fn write(out: &mut dyn Write, outcome: &Outcome, colours: Colours) -> io::Result<()> {
    let style = match outcome.verdict {
        Verdict::Proved => GOOD,
        Verdict::Tested(_) => NOTE,
        Verdict::Refuted(_) => BAD,
        Verdict::Skipped => FAINT,
        _ => UNSURE,
    };
    let (verdict, name) = (colours.paint(style, outcome.verdict.name()), colours.paint(STRONG, &outcome.name));
    let place = format!("({}:{})", console::path(&outcome.file), outcome.line);
    let colon = if outcome.scope.is_empty() { "" } else { ": " };
    writeln!(out, "{verdict}: {name} {}{colon}{}", colours.paint(FAINT, place), outcome.scope)?;
    outcome.details.iter().try_for_each(|detail| writeln!(out, "  {detail}"))
}

#[derive(serde::Serialize)]
pub struct Json<'a> {
    name: &'a str,
    file: String,
    line: usize,
    verdict: &'static str,
    types: &'a [String],
    #[serde(skip_serializing_if = "Option::is_none")]
    size: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    arguments: Option<&'a [String]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'a str>,
    details: &'a [String],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    pub notes: &'a [String],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    pub causes: &'a [Cause],
    #[serde(skip_serializing_if = "Option::is_none")]
    certificate: Option<String>,
}

impl<'a> Json<'a> {
    pub fn new(outcome: &'a Outcome) -> Self {
        let Outcome { name, file, line, verdict, types, scope, details, .. } = outcome;
        Json {
            name,
            file: file.to_string_lossy().into(),
            line: *line,
            verdict: verdict.name(),
            types,
            size: if let Verdict::Tested(size) = verdict { Some(*size) } else { None },
            arguments: if let Verdict::Refuted(refutation) = verdict { Some(&refutation.arguments) } else { None },
            reason: matches!(verdict, Verdict::Undecided(_) | Verdict::Skipped).then_some(scope),
            details,
            notes: &[],
            causes: &[],
            certificate: None,
        }
    }

    pub fn certified_by(self, certificate: Option<&Path>) -> Self {
        Json { certificate: certificate.map(|path| path.to_string_lossy().into()), ..self }
    }
}
