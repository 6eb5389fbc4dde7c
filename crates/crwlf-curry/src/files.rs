//! Reading files within the limits, and the places where Curry systems keep theirs.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::{env, fs};

use sha2::{Digest, Sha256};

use crate::error::{Error, Result};
use crate::flat::PRELUDE;
use crate::limits::{MAX_BYTES, MAX_MODULES};

/// Reads the files of one program.
#[derive(Default)]
pub struct Reader {
    bytes: u64,
    digests: Vec<String>,
}

impl Reader {
    pub fn read(&mut self, path: &Path) -> Result<Vec<u8>> {
        let bytes = read(path)?;
        self.bytes += bytes.len() as u64;
        self.digests.push(digest([&bytes]));
        if self.bytes > MAX_BYTES || self.digests.len() > MAX_MODULES {
            let message = format!("the program has more than {MAX_MODULES} modules or {} MiB", MAX_BYTES >> 20);
            return Err(Error::new(message).at(path.display()));
        }
        Ok(bytes)
    }

    /// The hash of all that was read.
    pub fn digest(&self) -> String {
        digest(&self.digests)
    }
}

pub fn read(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes));
    if read.map_err(|cause| Error::io("read", path, &cause))? as u64 > MAX_BYTES {
        return Err(Error::new(format!("{} is larger than {} MiB", path.display(), MAX_BYTES >> 20)));
    }
    Ok(bytes)
}

/// The first file that exists, of some names in some directories.
pub fn first<'d>(
    places: impl IntoIterator<Item = (&'d PathBuf, PathBuf)>,
    follow_links: bool,
) -> Result<Option<PathBuf>> {
    let Some((directory, name)) = places.into_iter().find(|(directory, name)| directory.join(name).is_file()) else {
        return Ok(None);
    };
    match crwlf_syntax::first_link(directory, &name).filter(|_| !follow_links) {
        Some(link) => Err(Error::new(format!("{} is a link, which is not followed", link.display()))
            .help("put the file itself there, or name its directory with -I")),
        None => Ok(Some(directory.join(name))),
    }
}

/// The SHA-256 of some texts and their lengths, in hexadecimal.
pub fn digest(parts: impl IntoIterator<Item = impl AsRef<[u8]>>) -> String {
    let add = |hash: Sha256, part: &[u8]| hash.chain_update((part.len() as u64).to_le_bytes()).chain_update(part);
    format!("{:x}", parts.into_iter().fold(Sha256::new(), |hash, part| add(hash, part.as_ref())).finalize())
}

/// `A/B.curry` for the module `A.B`.
pub fn module_path(module: &str, extension: &str) -> PathBuf {
    module.split('.').collect::<PathBuf>().with_extension(extension)
}

/// The directory in which the module `A.B` would be looked for, if it is in the file `A/B.curry`.
pub fn root_of(path: &Path, module: &str) -> PathBuf {
    let directory = path.parent().unwrap_or(Path::new(""));
    let inside = module_path(module, "");
    let inside = inside.parent().unwrap_or(Path::new(""));
    let whole = fs::canonicalize(Path::new(".").join(directory));
    let above = |directory: &Path| {
        Some(directory.ancestors().nth(inside.iter().count()).filter(|_| directory.ends_with(inside))?.to_owned())
    };
    above(directory).or_else(|| above(&whole.ok()?)).unwrap_or_else(|| directory.to_owned())
}

/// Whether an imported module is not the user's own: it lies with a Prelude, or the package manager has put it there.
pub fn is_library(path: &Path, module: &str) -> bool {
    root_of(path, module).join(module_path(PRELUDE, "curry")).exists() || path.iter().any(|part| part == ".cpm")
}

/// The file of a program on the PATH.
pub fn on_path(program: &str) -> Option<PathBuf> {
    let path = env::var_os("PATH")?;
    // A relative entry could lead to a program that came with the source.
    env::split_paths(&path)
        .filter(|directory| directory.is_absolute())
        .map(|directory| directory.join(program))
        .find(|file| file.is_file())
}

/// The Curry systems on the PATH, each with the directory that it is installed in.
pub fn installations() -> impl Iterator<Item = (&'static str, PathBuf)> {
    let root = |system| Some((system, fs::canonicalize(on_path(system)?).ok()?.ancestors().nth(2)?.to_owned()));
    ["pakcs", "kics2"].into_iter().filter_map(root)
}

pub fn installed_libraries() -> Vec<PathBuf> {
    installations().map(|(_, root)| root.join("lib")).collect()
}
