//! Where each rule was written, and what its variables were called.

use std::sync::Arc;

use crate::Program;
use crate::diagnostic::line_ends;
use crate::report::{Source, Span};

/// The source of a rule. A rule that sugar made has that of the rule that the user wrote.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin<'p> {
    /// The file, as diagnostics name it.
    pub file: &'p str,
    /// The line on which the rule starts, from 1.
    pub line: usize,
    /// The line on which it ends.
    pub last_line: usize,
    /// All that the file holds.
    pub file_text: &'p str,
    /// The names of the variables, by number: those of the head, then those that `where` declares.
    /// An unnamed one is `_`. It is empty for the rule `h(X) -> h'(X)` that `default` adds.
    pub variables: Vec<&'p str>,
    /// The whole rule on one line and without its full stop, if it has `default`, `where` or a free `_`.
    pub written: Option<&'p str>,
}

/// An [`Origin`], with its texts as ranges of [`Origins::texts`].
#[derive(Clone, Copy)]
pub(crate) struct Place {
    file: u32,
    line: u32,
    last_line: u32,
    /// Each name is followed by a space.
    variables: Span,
    written: Span,
}

impl Place {
    pub fn without_variables(self) -> Self {
        Self { variables: Span::default(), ..self }
    }
}

#[derive(Clone, Default)]
pub(crate) struct Origins {
    /// The name and the text of each file, and how far its lines have been counted: a byte, and its line.
    files: Vec<(String, Arc<str>, usize, u32)>,
    texts: String,
    /// For each rule. Those past the end have none.
    pub places: Vec<Option<Place>>,
}

impl Origins {
    /// The rules of one file must come in the order of its text, so that its lines are counted once.
    pub fn place(&mut self, source: Source<'_>, span: Span, variables: &[&str], written: &str) -> Place {
        let file = self.files.iter().rposition(|(name, ..)| name == source.name).unwrap_or_else(|| {
            self.files.push((source.name.to_owned(), source.text.into(), 0, 1));
            self.files.len() - 1
        });
        let (.., counted, line) = &mut self.files[file];
        *line += line_ends(source.text, *counted..span.start as usize).count() as u32;
        *counted = span.start as usize;
        let last_line = *line + line_ends(source.text, span.bytes()).count() as u32;

        let first = self.texts.len();
        self.texts.extend(variables.iter().flat_map(|name| [name, " "]));
        let middle = self.texts.len();
        self.texts += written;
        let (variables, written) = (Span::new(first, middle), Span::new(middle, self.texts.len()));
        Place { file: file as u32, line: *line, last_line, variables, written }
    }

    pub fn get(&self, rule: usize) -> Option<Place> {
        *self.places.get(rule)?
    }
}

impl Program {
    /// The source of the rule at this position of [`rules`](Self::rules), unless nothing was written for it.
    pub fn origin(&self, rule: usize) -> Option<Origin<'_>> {
        let Place { file, line, last_line, variables, written } = self.origins.get(rule)?;
        let Origins { files, texts, .. } = &self.origins;
        Some(Origin {
            file: &files[file as usize].0,
            line: line as usize,
            last_line: last_line as usize,
            file_text: &files[file as usize].1,
            variables: texts[variables.bytes()].split_terminator(' ').collect(),
            written: Some(&texts[written.bytes()]).filter(|text| !text.is_empty()),
        })
    }
}
