//! Collects the faults of a text, and places them once it has been read.

use std::ops::Range;

use crate::diagnostic::{Diagnostic, Diagnostics, Severity, line_of};
use crate::limits::MAX_DIAGNOSTICS;

/// A decoded text with the name that messages give it.
#[derive(Clone, Copy)]
pub(crate) struct Source<'t> {
    pub name: &'t str,
    pub text: &'t str,
}

impl<'t> Source<'t> {
    pub fn slice(self, span: Span) -> &'t str {
        &self.text[span.bytes()]
    }

    pub fn line(self, span: Span) -> usize {
        line_of(self.text, span.start as usize).1
    }
}

/// A range of bytes in a source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    pub fn bytes(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A message that has not been placed yet. It is boxed to keep results small on the usual path.
pub(crate) struct Fault(Box<(Span, String, String)>);

impl Fault {
    pub fn new(span: Span, message: impl Into<String>, help: impl Into<String>) -> Self {
        Self(Box::new((span, message.into(), help.into())))
    }

    pub fn place(self, source: Source<'_>) -> Diagnostic {
        let (span, message, help) = *self.0;
        Diagnostic::of_file(source.name, &message, &help).at(source.text, span.bytes())
    }
}

#[derive(Default)]
pub(crate) struct Report {
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
    more: bool,
}

impl Report {
    /// The fault is only made if it will be shown, since that can take a pass over the text.
    #[cold]
    pub fn error(&mut self, source: Source<'_>, fault: impl FnOnce() -> Fault) {
        if self.errors.len() < MAX_DIAGNOSTICS {
            self.errors.push(fault().place(source));
        } else {
            self.more = true;
        }
    }

    #[cold]
    pub fn warn(&mut self, source: Source<'_>, fault: impl FnOnce() -> Fault) {
        if self.warnings.len() < MAX_DIAGNOSTICS {
            let mut warning = fault().place(source);
            warning.severity = Severity::Warning;
            self.warnings.push(warning);
        }
    }

    /// Whether reading on would add nothing.
    pub fn is_full(&self) -> bool {
        self.more
    }

    pub fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    /// The warnings if there is no error, and the errors otherwise.
    pub fn finish(self) -> Result<Vec<Diagnostic>, Diagnostics> {
        let in_order = |mut list: Vec<Diagnostic>| {
            list.sort_by(|a, b| (&a.file, a.line, a.column).cmp(&(&b.file, b.line, b.column)));
            list.dedup();
            list
        };
        if self.errors.is_empty() {
            return Ok(in_order(self.warnings));
        }
        Err(Diagnostics { errors: in_order(self.errors), more: self.more })
    }
}
