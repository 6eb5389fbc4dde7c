//! The entry points that read a program.

use std::io::ErrorKind;
use std::path::Path;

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
    crwl::read(Source { name, text: &normalise(name, text)? })
}

/// Reads `.rec` text without touching the file system.
///
/// # Errors
///
/// If the text is not a well-formed specification, or imports another.
pub fn parse_rec(name: &str, text: &str) -> Result<Parsed, Diagnostics> {
    rec::read(Source { name, text: &normalise(name, text)? }, None)
}

/// Reads a file, in the language and encoding that [`load_bytes`] finds.
///
/// # Errors
///
/// If the file or one that it imports cannot be read, or they are not a well-formed program.
pub fn load(path: impl AsRef<Path>) -> Result<Parsed, Diagnostics> {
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
    read(&name, &bytes, Location { directory, file: Some(path.to_owned()) })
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
    read(name, bytes, Location { directory: directory.to_owned(), file: None })
}

fn read(name: &str, bytes: &[u8], location: Location) -> Result<Parsed, Diagnostics> {
    let source = Source { name, text: &decode(name, bytes)? };
    let has_extension = |wanted| Path::new(name).extension().is_some_and(|found| found.eq_ignore_ascii_case(wanted));
    if has_extension("rec") || !has_extension("crwl") && Parser::new(source, Dialect::Rec).text() == rec::HEADER {
        rec::read(source, Some(location))
    } else {
        crwl::read(source)
    }
}
