//! The verdict on a property or an operation, as `check`, `failures`, `verify` and `audit` all give it.

use std::io::{self, Write};
use std::path::Path;

use crwlf::Cause;
use crwlf::properties::{Outcome, Verdict};

use crate::console::{self, BAD, Colours, FAINT, GOOD, NOTE, STRONG, UNSURE};

/// No column is widened for a longer entry.
const WIDEST: usize = 32;
/// Before the name of an operation that is listed under another.
const UNDER: &str = "↳ ";

pub fn write(out: &mut dyn Write, outcome: &Outcome, colours: Colours) -> io::Result<()> {
    Columns::default().write(out, outcome, false, colours)
}

/// The least widths of the verdict, the name and the place.
#[derive(Default)]
pub struct Columns([usize; 3]);

fn cells(outcome: &Outcome, is_under: bool) -> [String; 3] {
    let (colon, mark) = (if outcome.scope.is_empty() { "" } else { ":" }, if is_under { UNDER } else { "" });
    let place = format!("({}:{}){colon}", console::path(&outcome.file), outcome.line);
    [format!("{}:", outcome.verdict.name()), format!("{mark}{}", outcome.name), place]
}

impl Columns {
    /// Each outcome comes with whether it is listed under another.
    pub fn fitting<'o>(outcomes: impl Iterator<Item = (&'o Outcome, bool)>) -> Self {
        let mut widths = [0; 3];
        for (outcome, is_under) in outcomes {
            for (column, width) in cells(outcome, is_under).map(|cell| cell.chars().count()).into_iter().enumerate() {
                widths[column] = widths[column].max(if column == 1 && width > WIDEST { 0 } else { width });
            }
        }
        Columns(widths)
    }

    pub fn write(&self, out: &mut dyn Write, outcome: &Outcome, is_under: bool, colours: Colours) -> io::Result<()> {
        let style = match outcome.verdict {
            Verdict::Proved | Verdict::Never => GOOD,
            Verdict::Tested(_) => NOTE,
            Verdict::Refuted(_) | Verdict::Fails(_) => BAD,
            Verdict::Skipped => FAINT,
            _ => UNSURE,
        };
        let mut line = String::new();
        for ((cell, style), width) in cells(outcome, is_under).iter().zip([style, STRONG, FAINT]).zip(self.0) {
            line +=
                &format!("{}{} ", colours.paint(style, cell), " ".repeat(width.saturating_sub(cell.chars().count())));
        }
        writeln!(out, "{}", (line + &outcome.scope).trim_end())?;
        outcome.details.iter().try_for_each(|detail| writeln!(out, "  {detail}"))
    }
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
    #[serde(skip_serializing_if = "Option::is_none")]
    call: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cause: Option<&'a Cause>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub through: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    scope: Option<&'a str>,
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
            call: matches!(verdict, Verdict::Fails(_)).then_some(scope),
            cause: None,
            through: None,
            scope: matches!(verdict, Verdict::Proved | Verdict::Tested(_) | Verdict::Never).then_some(scope),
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
