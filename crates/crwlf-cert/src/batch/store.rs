//! Where the certificates of many jobs go, and what each is called.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use super::Job;
use crate::console;
use crate::output::{self, Destination};
use crate::status::Failure;
use crate::sums::{self, Sums};

pub enum Store {
    Nowhere,
    File(Destination),
    /// With the entries of its `SHA256SUMS`.
    Directory(PathBuf, Mutex<BTreeMap<PathBuf, String>>),
}

impl Store {
    /// Refuses what cannot be written, before work is spent.
    pub fn new<T>(output: Option<&Path>, jobs: &[Job<T>], plural: &str) -> Result<Self, Failure> {
        let Some(path) = output else { return Ok(Store::Nowhere) };
        if path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) {
            return Store::directory(path, jobs);
        }
        let [Job { module, .. }] = jobs else {
            let count = jobs.len();
            return Err(Failure::new(format!(
                "-o FILE takes one certificate, and there are {count} {plural}; write -o DIR/"
            )));
        };
        match Destination::new(path, module.path())? {
            terminal if terminal.is_terminal() => {
                Err(Failure::new("a certificate is binary, so it is not written to a terminal"))
            }
            destination => Ok(Store::File(destination)),
        }
    }

    fn directory<T>(path: &Path, jobs: &[Job<T>]) -> Result<Self, Failure> {
        let mut owners = HashMap::new();
        for job @ Job { module, .. } in jobs {
            let name = file_name(job);
            if let Some(other) = owners.insert(name.clone(), module.path()) {
                let [first, second] = [other, module.path()].map(console::path);
                return Err(output::unwritable(&path.join(name), &format!("both {first} and {second} need that name")));
            }
        }
        let prepared = fs::create_dir_all(path).and_then(|()| output::probe(path));
        prepared.map_err(|error| output::unwritable(path, &console::cause(&error)))?;
        let list = path.join(sums::NAME);
        let Sums { entries, malformed } = Sums::read(&list)?.unwrap_or_default();
        if let Some(line) = malformed.first() {
            return Err(output::unwritable(&list, &format!("its line {line} is no entry, and would be lost")));
        }
        let entries = entries.into_iter().filter_map(|(file, hashes)| Some((file, hashes.into_iter().next()?)));
        Ok(Store::Directory(path.into(), Mutex::new(entries.collect())))
    }

    pub fn is_stdout(&self) -> bool {
        matches!(self, Store::File(Destination::Stdout))
    }

    /// Writes an accepted certificate, and says where.
    pub fn write<T>(&self, job: &Job<T>, bytes: &[u8]) -> Result<Option<PathBuf>, Failure> {
        match self {
            Store::Nowhere => Ok(None),
            Store::File(destination) => {
                destination.write(|out| out.write_all(bytes))?;
                Ok(Some(destination.path().into()))
            }
            Store::Directory(directory, entries) => {
                let name = file_name(job);
                let path = replace(directory.join(&name), bytes)?;
                entries.lock().unwrap_or_else(PoisonError::into_inner).insert(name, crwlf_check::sha256(bytes));
                Ok(Some(path))
            }
        }
    }

    pub fn finish(&self) -> Result<(), Failure> {
        let Store::Directory(directory, entries) = self else { return Ok(()) };
        let list = sums::write(&entries.lock().unwrap_or_else(PoisonError::into_inner));
        replace(directory.join(sums::NAME), &list).map(drop)
    }
}

/// A link of that name is replaced, and not followed.
fn replace(path: PathBuf, bytes: &[u8]) -> Result<PathBuf, Failure> {
    Destination::File { given: path.clone(), real: path.clone() }.write(|out| out.write_all(bytes))?;
    Ok(path)
}

/// `Data.Map.insertCommutes.cert`. The module goes by its file where that has another name.
fn file_name<T>(Job { module, name, .. }: &Job<T>) -> PathBuf {
    let stem = module.path().file_stem().unwrap_or_default().to_string_lossy();
    let owner = if module.name().rsplit('.').next() == Some(&stem) { module.name() } else { &stem };
    let plain = |c: char| if c.is_alphanumeric() || "_'".contains(c) { c.into() } else { format!("%{:X}", c as u32) };
    format!("{owner}.{}.cert", name.chars().map(plain).collect::<String>()).into()
}

/// The files that the module of such a certificate may have, below a directory of sources.
pub fn module_files(certificate: &Path) -> Vec<PathBuf> {
    let name = certificate.file_stem().and_then(|stem| stem.to_str()?.rsplit_once('.'));
    let module = name.map(|(module, _)| PathBuf::from_iter(module.split('.')));
    module.iter().flat_map(|module| ["curry", "lcurry"].map(|extension| module.with_extension(extension))).collect()
}
