//! Which source to read, with which goals, and within which limits.

use std::path::{Path, PathBuf};
use std::time::Duration;

use crwlf_check::Limits;

/// What [`load`](crate::load) is to read.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Request<'a> {
    /// The file.
    pub path: &'a Path,
    /// The goals.
    pub goals: Goals<'a>,
    /// The text of a `.crwl` or `.rec` program that is in no file. `path` is then only its name.
    pub bytes: Option<&'a [u8]>,
    /// Further directories for `.rec` includes and Curry modules.
    pub include: &'a [PathBuf],
    /// Whether an import may be reached through a symbolic link, as by default.
    pub follow_links: bool,
    /// Whether goals go into the labels of a certificate, as by default. That takes format version 3.
    pub labelled: bool,
    /// The time for the Curry front end and the translation.
    pub timeout: Option<Duration>,
    /// Of these, that on memory bounds the front end, the translation, and the goals that a certificate lists.
    pub limits: Limits,
}

/// The goals to read with a source.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Goals<'a> {
    /// Just these, which may be none.
    Given(&'a [String]),
    /// Those that are written in the file, which may be none.
    Written,
    /// Those that are written in the file, or the default of the language. It is an error if there is none.
    Default,
}

impl<'a> Request<'a> {
    /// A file and its goals, with the defaults for all else.
    pub fn new(path: &'a Path, goals: Goals<'a>) -> Self {
        let limits = Limits::default();
        Request { path, goals, bytes: None, include: &[], follow_links: true, labelled: true, timeout: None, limits }
    }
}
