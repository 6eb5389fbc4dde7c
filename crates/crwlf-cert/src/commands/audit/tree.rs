//! The files below a directory. Only these are ever opened, so no name in a list leads outside it.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crwlf_check::format::MAGIC;
use sha2::{Digest, Sha256};
use walkdir::WalkDir;

use crate::console;
use crate::status::Failure;

/// All paths are relative to the root.
#[derive(Default)]
pub struct Tree {
    root: PathBuf,
    /// Plain files that end in `.cert` or start with the magic number.
    pub certificates: BTreeSet<PathBuf>,
    pub other_files: BTreeSet<PathBuf>,
    /// Links, pipes and devices.
    pub special: BTreeSet<PathBuf>,
    /// Directories that cannot be listed, and why.
    pub unreadable: Vec<(PathBuf, String)>,
}

impl Tree {
    pub fn read(root: &Path) -> Result<Tree, Failure> {
        fs::read_dir(root).map_err(|error| {
            let hint = if root.is_file() { "; `crwlf-cert verify` checks one file" } else { "" };
            Failure::new(format!("cannot read the directory {}: {}{hint}", console::path(root), console::cause(&error)))
        })?;
        let mut tree = Tree { root: root.to_owned(), ..Tree::default() };
        let relative = |path: &Path| path.strip_prefix(root).unwrap_or(path).to_owned();
        for entry in WalkDir::new(root).min_depth(1).sort_by_file_name() {
            match entry {
                Ok(entry) if entry.file_type().is_dir() => {}
                Ok(entry) => {
                    let kind = match entry.path() {
                        _ if !entry.file_type().is_file() => &mut tree.special,
                        path if is_named_certificate(path) || has_magic(path) => &mut tree.certificates,
                        _ => &mut tree.other_files,
                    };
                    kind.insert(relative(entry.path()));
                }
                Err(error) => {
                    let cause = error.io_error().map_or_else(|| error.to_string(), console::cause);
                    tree.unreadable.push((relative(error.path().unwrap_or(root)), cause));
                }
            }
        }
        Ok(tree)
    }

    /// The path by which to open a file.
    pub fn path(&self, file: &Path) -> PathBuf {
        self.root.join(file)
    }

    /// The hash of a file of any size.
    pub fn sha256(&self, file: &Path) -> io::Result<String> {
        let mut hasher = Sha256::new();
        io::copy(&mut File::open(self.path(file))?, &mut hasher)?;
        Ok(format!("{:x}", hasher.finalize()))
    }
}

pub fn is_named_certificate(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("cert"))
}

fn has_magic(path: &Path) -> bool {
    let mut start = [0; MAGIC.len()];
    File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok() && start == MAGIC
}
