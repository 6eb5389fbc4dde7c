//! Errors and warnings that point into the source.

use std::fmt::{self, Write};
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Origin, Renderer, Snippet};

use crate::name::is_forbidden;

/// Whether a diagnostic stops the program from being read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// The text is refused.
    Error,
    /// The text is accepted, but may not say what its author meant.
    Warning,
}

/// One error or warning.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Error or warning.
    pub severity: Severity,
    /// What is wrong.
    pub message: String,
    /// What to do about it.
    pub help: String,
    /// The name of the source: a path, the name given to the parser, or `<goal>`.
    pub file: String,
    /// The line, from 1. It is 0 if the diagnostic is about the file as a whole.
    pub line: usize,
    /// The column in characters, from 1; 0 if the line is.
    pub column: usize,
    /// The part of the line that is shown, and the bytes of it to underline.
    excerpt: Option<(String, Range<usize>)>,
}

/// How many characters of a line are shown before and after the start of the fault.
const BEFORE: usize = 60;
const AFTER: usize = 70;

impl Diagnostic {
    /// An error about a file as a whole.
    pub(crate) fn of_file(file: &str, message: &str, help: &str) -> Self {
        Self {
            severity: Severity::Error,
            message: harmless(message),
            help: harmless(help),
            file: harmless(file),
            line: 0,
            column: 0,
            excerpt: None,
        }
    }

    /// Points the diagnostic at some bytes of `text`.
    pub(crate) fn at(mut self, text: &str, bytes: Range<usize>) -> Self {
        let (line_start, line) = line_of(text, bytes.start);
        let before = &text[line_start..bytes.start];
        self.line = line;
        self.column = before.chars().count() + 1;

        let from = before.char_indices().rev().nth(BEFORE - 1).map_or(0, |(at, _)| at);
        let mut shown = String::from(if from > 0 { "…" } else { "" });
        shown += &harmless(&before[from..]);
        let mut underlined = shown.len()..shown.len();
        let rest = text[bytes.start..].char_indices();
        for (count, (offset, c)) in rest.take_while(|&(_, c)| !is_line_end(c)).enumerate() {
            if count == AFTER {
                shown.push('…');
                break;
            }
            shown.push(harmless_char(c));
            if offset < bytes.len() {
                underlined.end = shown.len();
            }
        }
        self.excerpt = Some((shown, underlined));
        self
    }

    /// The message with its place, the source line and the help, without a final line end.
    pub fn render(&self, colour: bool) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let title = level.primary_title(&self.message);
        let group = match &self.excerpt {
            Some((shown, underlined)) => title.element(
                Snippet::source(shown)
                    .line_start(self.line)
                    .path(PLACE)
                    .annotation(AnnotationKind::Primary.span(underlined.clone())),
            ),
            None => title.element(Origin::path(PLACE)),
        };
        let group = group.element(Level::HELP.message(&self.help));
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        let text = renderer.term_width(4 * (BEFORE + AFTER)).render(&[group]);

        // The renderer counts columns in the excerpt, which may be only part of the line.
        let Some((before, rest)) = text.split_once(PLACE) else {
            return text;
        };
        let after = &rest[rest.find('\n').unwrap_or(rest.len())..];
        match self.line {
            0 => format!("{before}{}{after}", self.file),
            line => format!("{before}{}:{line}:{}{after}", self.file, self.column),
        }
    }
}

/// Stands for the place while rendering. No message holds a private-use character.
const PLACE: &str = "\u{e000}";

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

/// Why a text was refused: at least one error, in source order.
#[derive(Clone, PartialEq, Eq)]
pub struct Diagnostics {
    pub(crate) errors: Vec<Diagnostic>,
    /// Whether more errors were found than are kept.
    pub(crate) more: bool,
}

impl Diagnostics {
    /// The errors. At most 20 are kept.
    pub fn errors(&self) -> &[Diagnostic] {
        &self.errors
    }

    /// Every error as by [`Diagnostic::render`], with empty lines between them.
    pub fn render(&self, colour: bool) -> String {
        let each: Vec<_> = self.errors.iter().map(|error| error.render(colour)).collect();
        let mut text = each.join("\n\n");
        if self.more {
            let _ = write!(text, "\n\nnote: there are more errors than these {}", each.len());
        }
        text
    }
}

impl From<Diagnostic> for Diagnostics {
    fn from(error: Diagnostic) -> Self {
        Self { errors: vec![error], more: false }
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

/// The same as `Display`, so that `unwrap` and `main` show something readable.
impl fmt::Debug for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Diagnostics {}

pub(crate) fn is_line_end(c: char) -> bool {
    matches!(c, '\n' | '\r')
}

/// The start and the number of the line that holds the byte `at`.
pub(crate) fn line_of(text: &str, at: usize) -> (usize, usize) {
    line_ends(text, 0..at).fold((0, 1), |(_, line), i| (i + 1, line + 1))
}

/// The positions in the range at which a line ends.
pub(crate) fn line_ends(text: &str, range: Range<usize>) -> impl Iterator<Item = usize> {
    let bytes = text.as_bytes();
    range.filter(move |&i| bytes[i] == b'\n' || bytes[i] == b'\r' && bytes.get(i + 1) != Some(&b'\n'))
}

/// The text without anything that could drive a terminal or hide from the reader.
fn harmless(text: &str) -> String {
    text.chars().map(harmless_char).collect()
}

fn harmless_char(c: char) -> char {
    match c {
        _ if c.is_whitespace() => ' ',
        _ if is_forbidden(c) => char::REPLACEMENT_CHARACTER,
        _ => c,
    }
}
