//! Why a program or a goal is refused.

use std::fmt;
use std::io;
use std::path::Path;

/// Why a program or a goal is refused.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

/// What is to blame for an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The program or a goal.
    Input,
    /// The Curry front end is missing, could not be run, or crashed. That says nothing about the program.
    FrontEnd,
    /// The time or the memory ran out. With more, the program may be accepted.
    Limit,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    message: String,
    place: Option<String>,
    help: Option<String>,
}

pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Error(Box::new(Details { kind: ErrorKind::Input, message: message.into(), place: None, help: None }))
    }

    /// What is to blame.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    pub(crate) fn of_kind(mut self, kind: ErrorKind) -> Self {
        self.0.kind = kind;
        self
    }

    pub(crate) fn io(doing: &str, path: &Path, cause: &io::Error) -> Self {
        Error::new(format!("cannot {doing} {}: {cause}", path.display()))
    }

    /// Says where the fault is, unless that is known already.
    pub(crate) fn at(mut self, place: impl fmt::Display) -> Self {
        self.0.place.get_or_insert_with(|| place.to_string());
        self
    }

    /// Places the fault at a byte of a file's text.
    pub(crate) fn at_byte(self, file: impl fmt::Display, text: &str, byte: usize) -> Self {
        let before = &text[..byte];
        let line = before.matches('\n').count() + 1;
        let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
        self.at(format_args!("{file}:{line}:{column}"))
    }

    pub(crate) fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { message, place, help, .. } = &*self.0;
        let mut text = message.clone();
        text.extend(place.iter().map(|place| format!("\n --> {place}")));
        text.extend(help.iter().map(|help| format!("\n  = help: {help}")));
        // Messages quote the input, which must not drive the terminal.
        let drives = |c: char| c.is_control() && !matches!(c, '\n' | '\t');
        f.write_str(&text.replace(drives, "\u{fffd}"))
    }
}

impl std::error::Error for Error {}
