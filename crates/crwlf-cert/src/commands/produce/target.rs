//! Where the certificate goes.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{fs, thread};

use crate::output::{self, Destination, Draft};
use crate::status::Failure;
use crate::{console, input};

/// A certificate of this size is written and synced while it is checked. A smaller one is not worth a thread.
const LARGE: usize = 1 << 16;
/// How many digits of the hash go into a default name.
const DIGITS: usize = 12;

pub enum Target {
    Given(Destination),
    /// A name in the current directory, made of this stem and the hash.
    ByHash(OsString),
}

impl Target {
    pub fn new(output: Option<&Path>, program: &Path) -> Result<Self, Failure> {
        let Some(path) = output else {
            output::probe(Path::new(".")).map_err(|error| {
                Failure::new(format!("cannot write in the current directory: {}; use -o", console::cause(&error)))
            })?;
            let stem = program.file_stem().filter(|_| !input::is_standard(program));
            return Ok(Target::ByHash(stem.unwrap_or("stdin".as_ref()).to_owned()));
        };
        match Destination::new(path, program)? {
            terminal if terminal.is_terminal() => {
                Err(Failure::new("a certificate is binary, so it is not written to a terminal"))
            }
            destination => Ok(Target::Given(destination)),
        }
    }

    pub fn is_stdout(&self) -> bool {
        matches!(self, Target::Given(Destination::Stdout))
    }

    /// Does `check`, and meanwhile may write `bytes` under a temporary name.
    pub fn prepare_during<T>(&self, bytes: &[u8], check: impl FnOnce() -> T) -> (T, Option<Draft>) {
        let directory = match self {
            Target::Given(Destination::File { real, .. }) if bytes.len() >= LARGE => output::directory(real),
            Target::ByHash(_) if bytes.len() >= LARGE => Path::new("."),
            _ => return (check(), None),
        };
        thread::scope(|scope| {
            let writer =
                thread::Builder::new().spawn_scoped(scope, || Draft::new(directory, |out| out.write_all(bytes)));
            // If this fails, `write` tries again and reports why.
            (check(), writer.ok().and_then(|writer| writer.join().ok()?.ok()))
        })
    }

    /// Writes an accepted certificate, and says where.
    pub fn write(&self, bytes: &[u8], draft: Option<Draft>, sha256: &str) -> Result<PathBuf, Failure> {
        let by_hash;
        let destination = match self {
            Target::Given(destination) => destination,
            Target::ByHash(stem) => {
                let name = free_name(stem, sha256, bytes)?;
                by_hash = Destination::File { given: name.clone(), real: name };
                &by_hash
            }
        };
        match (destination, draft) {
            (Destination::File { given, real }, Some(draft)) => {
                draft.keep(real).map_err(|error| output::unwritable(given, &console::cause(&error)))?;
            }
            _ => destination.write(|out| out.write_all(bytes))?,
        }
        Ok(destination.path().to_owned())
    }
}

/// A name that holds nothing, or these very bytes.
fn free_name(stem: &OsString, sha256: &str, bytes: &[u8]) -> Result<PathBuf, Failure> {
    let name = |digits: usize| {
        let mut name = stem.clone();
        name.push(format!("-{}.cert", &sha256[..digits]));
        PathBuf::from(name)
    };
    let is_free = |name: &PathBuf| match fs::symlink_metadata(name) {
        Ok(old) => old.is_file() && old.len() == bytes.len() as u64 && fs::read(name).is_ok_and(|old| old == bytes),
        Err(_) => true,
    };
    let taken = || output::unwritable(&name(DIGITS), "another file has that name; use -o");
    (DIGITS..=sha256.len()).map(name).find(is_free).ok_or_else(taken)
}
