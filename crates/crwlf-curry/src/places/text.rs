//! From the front end's lines and columns to the user's text.

use std::sync::Arc;

use hashbrown::HashSet;

use super::Place;
use crate::names::GOAL_OPERATION;
use crate::tokens;

/// The most bytes of source that a place quotes.
const LONGEST: usize = 400;
pub const GOAL_FILE: &str = "<goal>";

/// A line and a column, from 1.
pub type Position = (u32, u32);

/// The end is not part of it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: Position,
    pub end: Position,
}

impl Span {
    pub fn through(self, last: Span) -> Span {
        Span { start: self.start, end: last.end }
    }
}

/// A module as the front end read it.
pub struct Text {
    pub file: Arc<str>,
    text: String,
    /// The byte at which each line starts, and whether its bytes are its columns.
    lines: Vec<(usize, bool)>,
    /// The first line after the user's, of the goals or of what default rules add.
    goals: usize,
    /// The bytes at which the layout stands for a semicolon.
    separated: HashSet<usize>,
}

impl Text {
    pub fn new(file: &str, text: &str, goals: usize, separated: &[Position]) -> Self {
        let lines = text.split('\n').scan(0, |next, line| {
            Some((std::mem::replace(next, *next + line.len() + 1), line.is_ascii() && !line.contains('\t')))
        });
        let (file, lines) = (file.into(), lines.collect());
        let mut text = Text { file, text: text.into(), lines, goals, separated: HashSet::new() };
        text.separated = separated.iter().map(|&position| text.byte(position)).collect();
        text
    }

    pub fn place(&self, span: Span) -> Place {
        let (line, last_line, column) = (span.start.0 as usize, span.end.0 as usize, span.start.1 as usize);
        let last_line = if last_line < self.goals { last_line } else { line };
        match line < self.goals {
            true => Place { file: self.file.clone(), line, last_line, column, text: self.quote(span) },
            false => Place { file: GOAL_FILE.into(), line: 0, last_line: 0, column: 0, text: self.quote(span) },
        }
    }

    /// On one line, without comments, and without the lines that are put around a goal.
    pub fn quote(&self, Span { mut start, mut end }: Span) -> String {
        let is_header = |line: u32| line as usize >= self.goals && self.line(line).contains(GOAL_OPERATION);
        if is_header(start.0) {
            start = (start.0 + 1, 1);
        }
        if end.0 as usize > self.goals && is_header(end.0 + 1) {
            end = (end.0, 1);
        }
        let (first, mut quoted, mut last) = (self.byte(start), String::new(), 0);
        let source = self.text.get(first..self.byte(end)).unwrap_or_default();
        for token in tokens::code(source) {
            let is_first = quoted.is_empty();
            if !is_first && self.separated.contains(&(first + token.at)) && !quoted.ends_with(';') {
                quoted.push(';');
            }
            quoted.extend((!is_first && token.at > last).then_some(' '));
            if quoted.len() + token.text.len() > LONGEST {
                return quoted + "…";
            }
            quoted.extend(token.text.chars().map(|c| if c.is_control() { ' ' } else { c }));
            last = token.at + token.text.len();
        }
        quoted
    }

    fn start(&self, line: u32) -> (usize, bool) {
        self.lines.get((line as usize).wrapping_sub(1)).copied().unwrap_or((self.text.len(), true))
    }

    fn line(&self, line: u32) -> &str {
        self.text.get(self.start(line).0..self.start(line.saturating_add(1)).0).unwrap_or_default()
    }

    fn byte(&self, (line, column): Position) -> usize {
        let ((start, is_plain), text) = (self.start(line), self.line(line));
        if is_plain {
            return start + (column.saturating_sub(1) as usize).min(text.len());
        }
        let mut next = 1;
        let found = text.find(|c| {
            let width = if c == '\t' { 8 - (next - 1) % 8 } else { 1 };
            next += width;
            next > column
        });
        start + found.unwrap_or(text.len())
    }
}
