//! The entry points that read a program.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use crate::decode::{decode, normalise, read_file};
use crate::lexer::Dialect;
use crate::parser::Parser;
use crate::rec::Location;
use crate::report::Source;
use crate::{Diagnostic, Diagnostics, Program, crwl, rec};

/// A program that was read without errors.
#[derive(Clone, Debug)]
pub struct Parsed {
    /// The program.
    pub program: Program,
    /// Names that look like slips; at most 20.
    pub warnings: Vec<Diagnostic>,
}

/// Reads `.crwl` text. Diagnostics give `name` as the file.
///
/// # Errors
///
/// If the text is not a well-formed program.
pub fn parse(name: &str, text: &str) -> Result<Parsed, Diagnostics> {
    crwl::read(Source { name, text: &normalise(name, text)? }, &Loader::default())
}

/// Reads `.rec` text without touching the file system.
///
/// # Errors
///
/// If the text is not a well-formed specification, or imports another.
pub fn parse_rec(name: &str, text: &str) -> Result<Parsed, Diagnostics> {
    rec::read(Source { name, text: &normalise(name, text)? }, None, &Loader::default())
}

/// Reads a file, in the language and encoding that [`load_bytes`] finds.
///
/// # Errors
///
/// If the file or one that it imports cannot be read, or they are not a well-formed program.
pub fn load(path: impl AsRef<Path>) -> Result<Parsed, Diagnostics> {
    Loader::default().load(path)
}

/// Reads a program from bytes, such as those of standard input. Imports are looked for in `directory`.
///
/// The extension of `name` gives the language. If it is neither `.crwl` nor `.rec`, a text that starts with
/// `REC-SPEC` is `.rec`. The encoding is UTF-8, UTF-16 or UTF-32; comments may be in a legacy code page.
///
/// # Errors
///
/// If the bytes are not a well-formed program, or are more than [`MAX_SOURCE_BYTES`](crate::MAX_SOURCE_BYTES).
pub fn load_bytes(name: &str, bytes: &[u8], directory: &Path) -> Result<Parsed, Diagnostics> {
    Loader::default().load_bytes(name, bytes, directory)
}

/// Reads programs as [`load`] and [`load_bytes`] do, with options.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loader {
    /// Where to look for a `.rec` import that is not beside the file that names it, in order.
    pub include: Vec<PathBuf>,
    /// Whether the goals come from elsewhere. Those of the file are then checked and left out,
    /// and a `META` block is skipped with a warning.
    pub goals_elsewhere: bool,
    /// Whether the texts of goals are kept as [`Program::labelled_goals`], and so out of the names of functions.
    pub labelled: bool,
    /// Whether a symbolic link on the way to a `.rec` import may be followed. By default it may.
    pub follow_links: bool,
}

impl Default for Loader {
    fn default() -> Self {
        Loader { include: Vec::new(), goals_elsewhere: false, labelled: false, follow_links: true }
    }
}

/// The first symbolic link on the way from a directory to a file. The directory itself may be one.
pub fn first_link(directory: &Path, file: &Path) -> Option<PathBuf> {
    let mut path = directory.to_owned();
    file.components()
        .any(|component| {
            path.push(component);
            path.is_symlink()
        })
        .then_some(path)
}

impl Loader {
    /// Reads a file.
    ///
    /// # Errors
    ///
    /// As for [`load`].
    pub fn load(&self, path: impl AsRef<Path>) -> Result<Parsed, Diagnostics> {
        let path = path.as_ref();
        let name = path.to_string_lossy();
        let bytes = read_file(path).map_err(|error| {
            let help = match error.kind() {
                ErrorKind::NotFound => "check the path",
                _ if path.is_dir() => "name a .crwl or .rec file, not a directory",
                _ => "check that the file is readable",
            };
            Diagnostic::of_file(&name, &format!("cannot read the program: {error}"), help)
        })?;
        let directory = path.parent().unwrap_or(path).to_owned();
        self.read(&name, &bytes, Location { directory, file: Some(path.to_owned()) })
    }

    /// Reads a program from bytes.
    ///
    /// # Errors
    ///
    /// As for [`load_bytes`].
    pub fn load_bytes(&self, name: &str, bytes: &[u8], directory: &Path) -> Result<Parsed, Diagnostics> {
        self.read(name, bytes, Location { directory: directory.to_owned(), file: None })
    }

    fn read(&self, name: &str, bytes: &[u8], location: Location) -> Result<Parsed, Diagnostics> {
        let source = Source { name, text: &decode(name, bytes)? };
        let has_extension =
            |wanted| Path::new(name).extension().is_some_and(|found| found.eq_ignore_ascii_case(wanted));
        if has_extension("rec") || !has_extension("crwl") && Parser::new(source, Dialect::Rec).text() == rec::HEADER {
            rec::read(source, Some(location), self)
        } else {
            crwl::read(source, self)
        }
    }
}
