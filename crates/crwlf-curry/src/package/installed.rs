//! The dependencies of a package, where `cypm install` puts them.

use std::collections::{BTreeMap, VecDeque};
use std::path::{Path, PathBuf};
use std::{env, fs};

use semver::Version;

use super::manifest::{self, Manifest};

/// The built-in modules stand in for these. The real ones are made for one Curry system, or for a newer front end.
const BUILT_IN: [&str; 3] = ["base", "easycheck", "setfunctions"];

#[derive(Default)]
pub struct Dependencies {
    /// The source directories of those that are installed, the direct ones first.
    pub directories: Vec<PathBuf>,
    /// The others, each with the versions that would do.
    pub missing: BTreeMap<String, String>,
}

impl Dependencies {
    pub fn of(root: &Path, manifest: &Manifest) -> Self {
        let stores = [root.join(".cpm/packages"), root.join(".cpm/package_cache")];
        let stores = Vec::from_iter(stores.into_iter().chain(global_store()));
        let (mut found, mut seen) = (Dependencies::default(), Vec::from(BUILT_IN.map(String::from)));
        let mut pending = VecDeque::from_iter(manifest.dependencies.clone());
        while let Some((name, constraint)) = pending.pop_front() {
            if seen.contains(&name) {
                continue;
            }
            seen.push(name.clone());
            let Some(directory) = stores.iter().find_map(|store| newest(store, &name, &constraint)) else {
                found.missing.insert(name, constraint);
                continue;
            };
            let own = Manifest::read(&directory).ok();
            let sources = own.as_ref().map_or_else(|| vec!["src".into()], Manifest::source_directories);
            found.directories.extend(sources.iter().map(|source| directory.join(source)));
            pending.extend(own.into_iter().flat_map(|own| own.dependencies));
        }
        found
    }
}

/// A store has a directory `NAME-VERSION` for each package.
fn newest(store: &Path, name: &str, constraint: &str) -> Option<PathBuf> {
    let version = |path: &Path| Version::parse(path.file_name()?.to_str()?.strip_prefix(name)?.strip_prefix('-')?).ok();
    let entries = fs::read_dir(store).ok()?.flatten().map(|entry| entry.path());
    let fitting =
        entries.filter_map(|path| Some((version(&path).filter(|it| manifest::allows(constraint, it))?, path)));
    fitting.filter(|(_, path)| path.is_dir()).max().map(|(_, path)| path)
}

/// `~/.cpm/packages`, unless `~/.cpmrc` names another.
pub fn global_store() -> Option<PathBuf> {
    let home = env::var("HOME").ok().filter(|home| Path::new(home).is_absolute())?;
    let settings = fs::read_to_string(Path::new(&home).join(".cpmrc")).unwrap_or_default();
    let is_key = |key: &str| key.trim().replace('_', "").eq_ignore_ascii_case("PACKAGEINSTALLPATH");
    let named = settings.lines().filter_map(|line| line.split_once('=')).find(|(key, _)| is_key(key));
    Some(named.map_or("$HOME/.cpm/packages", |(_, path)| path.trim()).replace("$HOME", &home).into())
}
