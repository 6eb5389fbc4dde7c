//! Writes files whole or not at all.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;
use tempfile::NamedTempFile;

use crate::status::Failure;
use crate::{console, input, interrupt};

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

/// Where output goes.
pub enum Destination {
    Stdout,
    /// A device, a pipe or an open descriptor, which is written to and never replaced.
    Stream(PathBuf),
    /// A file, and the same path with its links followed.
    File {
        given: PathBuf,
        real: PathBuf,
    },
}

impl Destination {
    /// Refuses a path that is `source` or any other program, or that cannot be written, before work is spent.
    pub fn new(path: &Path, source: &Path) -> Result<Self, Failure> {
        if input::is_standard(path) {
            return Ok(Destination::Stdout);
        }
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(Metadata::is_file) {
            if is_same_file(path, source) {
                return Err(unwritable(path, "it is the input; give -o another name"));
            }
            if crwlf::is_source(path) {
                return Err(unwritable(path, "it is a program; give -o another name"));
            }
        }
        Self::examine(path, existing).map_err(|error| unwritable(path, &console::cause(&error)))
    }

    fn examine(path: &Path, existing: Option<Metadata>) -> io::Result<Self> {
        if existing.as_ref().is_some_and(Metadata::is_dir) || path.to_string_lossy().ends_with(std::path::is_separator)
        {
            return Err(io::Error::other("it names a directory"));
        }
        let mut real = path.to_owned();
        for _ in 0..MAX_LINKS {
            if existing.is_some() {
                let folder = fs::canonicalize(directory(&real))?;
                if folder.ends_with("fd") && (folder.starts_with("/proc") || folder.starts_with("/dev")) {
                    return Ok(if real.ends_with("1") {
                        Destination::Stdout
                    } else {
                        Destination::Stream(path.into())
                    });
                }
            }
            if let Ok(target) = fs::read_link(&real) {
                real = directory(&real).join(target);
                continue;
            }
            match existing {
                Some(existing) if !existing.is_file() => return Ok(Destination::Stream(path.into())),
                // Renaming would get round the file's own permissions.
                Some(_) => drop(File::options().append(true).open(&real)?),
                None => {}
            }
            probe(directory(&real))?;
            return Ok(Destination::File { given: path.into(), real });
        }
        Err(io::Error::other("too many levels of symbolic links"))
    }

    pub fn path(&self) -> &Path {
        match self {
            Destination::Stdout => Path::new("-"),
            Destination::Stream(path) | Destination::File { given: path, .. } => path,
        }
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self, Destination::Stdout) && io::stdout().is_terminal()
    }

    pub fn write(&self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
        match self {
            Destination::Stdout => return Ok(buffered(io::stdout().lock(), content)?),
            Destination::Stream(path) => {
                File::options().append(true).open(path).and_then(|file| buffered(file, content))
            }
            Destination::File { real, .. } => Draft::new(directory(real), content).and_then(|draft| draft.keep(real)),
        }
        .map_err(|error| unwritable(self.path(), &console::cause(&error)))
    }
}

/// A complete file under a temporary name. It is removed unless it is kept.
pub struct Draft(NamedTempFile);

impl Draft {
    pub fn new(directory: &Path, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<Self> {
        let mut registered = interrupt::temporary_files();
        // The mode is that of any new file, not the private one of a temporary file.
        let file = tempfile::Builder::new()
            .prefix(".crwlf-")
            .suffix(".tmp")
            .make_in(directory, |path| File::create_new(path))?;
        registered.push(file.path().to_owned());
        drop(registered);
        buffered(file.as_file(), content)?;
        // A power cut must not leave the name on a file that is empty or cut short.
        file.as_file().sync_all()?;
        Ok(Draft(file))
    }

    /// Gives the file its name, in one step.
    pub fn keep(self, path: &Path) -> io::Result<()> {
        if let Ok(old) = fs::metadata(path) {
            // Some file systems have no permissions to carry over.
            let _ = self.0.as_file().set_permissions(old.permissions());
        }
        self.0.persist(path).map(drop).map_err(|failed| failed.error)
    }
}

/// Whether a file can be made in a directory.
pub fn probe(directory: &Path) -> io::Result<()> {
    tempfile::tempfile_in(directory).map(drop)
}

pub fn directory(file: &Path) -> &Path {
    file.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

pub fn unwritable(path: &Path, cause: &str) -> Failure {
    Failure::new(format!("cannot write {}: {cause}", console::path(path)))
}

fn buffered(sink: impl Write, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, sink);
    content(&mut out)?;
    out.flush()
}

fn is_same_file(file: &Path, source: &Path) -> bool {
    let source = match source {
        _ if input::is_standard(source) => Handle::stdin(),
        // Opening a named pipe would wait for its writer.
        _ if !source.is_file() => return false,
        _ => Handle::from_path(source),
    };
    matches!((Handle::from_path(file), source), (Ok(file), Ok(source)) if file == source)
}
