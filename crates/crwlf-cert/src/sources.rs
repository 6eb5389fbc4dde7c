//! Has the library read a source for a command, and tells the user what it found there.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Once, OnceLock};

use crwlf::{Goals, Loaded, Request, Warning};

use crate::console::{self, Colours};
use crate::input;
use crate::limits::LimitArgs;
use crate::status::Failure;

/// The flag of every command that reads a program.
#[derive(clap::Args)]
pub struct IncludeArgs {
    /// Also look here for .rec includes and Curry modules; may be repeated
    #[arg(short = 'I', long = "include", value_name = "DIR")]
    directories: Vec<PathBuf>,
}

impl IncludeArgs {
    /// The first call warns of each that is not there.
    pub fn directories(&self) -> &[PathBuf] {
        static WARNED: Once = Once::new();
        WARNED.call_once(|| {
            for missing in self.directories.iter().filter(|it| !it.is_dir()) {
                console::warning(format_args!("-I {}: there is no such directory", console::path(missing)));
            }
        });
        &self.directories
    }

    /// `path` may be `-`. Without `limits`, the defaults hold.
    pub fn request<'a>(
        &'a self,
        path: &'a Path,
        goals: Goals<'a>,
        limits: Option<LimitArgs>,
    ) -> Result<Request<'a>, Failure> {
        let mut request = Request::new(path, goals);
        request.include = self.directories();
        if let Some(limits) = limits {
            (request.limits, request.timeout) = (limits.into(), limits.given_timeout());
        }
        if input::is_standard(path) {
            (request.path, request.bytes) = (Path::new("<stdin>"), Some(standard_input()?));
        }
        Ok(request)
    }
}

/// Reads the source, and prints the warnings about it.
pub fn load(request: &Request) -> Result<Loaded, Failure> {
    let loaded = crwlf::load(request).map_err(|error| match error {
        crwlf::LoadError::NoGoal(place) => {
            let name = console::path(request.path);
            Failure::new(format!("{name} has no goal: give one after its name, or write one {place}"))
        }
        other => other.into(),
    })?;
    for warning in &loaded.warnings {
        match warning {
            Warning::Syntax(it) => console::say(format_args!("{}\n", it.render(Colours::of_stderr().enabled()))),
            other => console::warning(other),
        }
    }
    Ok(loaded)
}

fn standard_input() -> Result<&'static [u8], Failure> {
    static BYTES: OnceLock<io::Result<Vec<u8>>> = OnceLock::new();
    let bytes = BYTES.get_or_init(|| {
        // One byte too many, so that the parser sees that the limit is passed.
        let mut bytes = Vec::new();
        io::stdin().take(crwlf_syntax::MAX_SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes).map(|_| bytes)
    });
    bytes.as_deref().map_err(|error| Failure::new(format!("cannot read standard input: {}", console::cause(error))))
}
