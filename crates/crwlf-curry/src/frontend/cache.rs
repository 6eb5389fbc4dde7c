//! Keeps what the front end has compiled, under the hash of all that went into it.
//!
//! It only saves time, so whatever goes wrong with it is ignored. An entry is one file that appears at once, so any
//! number of processes can share it.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{env, fs};

use super::Compiled;
use crate::files::digest;

const LIFETIME: Duration = Duration::from_secs(30 * 24 * 60 * 60);
const EXTENSION: &str = "compiled";

/// `crwlf-cert/curry` in the user's directory for caches.
pub fn default_directory() -> Option<PathBuf> {
    let absolute = |variable| env::var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute());
    Some(absolute("XDG_CACHE_HOME").or_else(|| Some(absolute("HOME")?.join(".cache")))?.join("crwlf-cert/curry"))
}

/// An entry is a checksum, the interface, the FlatCurry and the syntax tree, with a zero byte between them.
pub fn read(directory: &Path, key: &str) -> Option<Compiled> {
    let entry = fs::read_to_string(directory.join(key).with_extension(EXTENSION)).ok()?;
    let [checksum, interface, flat, tree] = Vec::from_iter(entry.split('\0'))[..] else { return None };
    let is_whole = checksum == digest([interface, flat, tree]);
    is_whole.then(|| Compiled { interface: interface.into(), flat: flat.into(), tree: tree.into() })
}

pub fn write(directory: &Path, key: &str, Compiled { interface, flat, tree }: &Compiled) -> std::io::Result<()> {
    fs::create_dir_all(directory)?;
    let mut file = tempfile::NamedTempFile::new_in(directory)?;
    file.write_all(
        [&digest([interface, flat, tree]), interface, flat, tree].map(String::as_str).join("\0").as_bytes(),
    )?;
    file.persist(directory.join(key).with_extension(EXTENSION))?;

    for entry in fs::read_dir(directory)? {
        let path = entry?.path();
        let age = path.metadata()?.modified()?.elapsed().unwrap_or_default();
        if age > LIFETIME && path.extension().is_some_and(|extension| extension == EXTENSION) {
            fs::remove_file(path)?;
        }
    }
    Ok(())
}
