//! A Curry package as the package manager `cypm` lays it out: its sources, its tests, and what it depends on.

mod installed;
mod manifest;

use std::path::{Component, Path, PathBuf};
use std::{env, fs};

use installed::Dependencies;
use manifest::Manifest;
use walkdir::WalkDir;

use crate::error::{Error, Result};
use crate::files::module_path;

/// The extensions of Curry source.
const SOURCES: [&str; 2] = ["curry", "lcurry"];
/// Where tests are looked for if the package names none.
const TESTS: [&str; 2] = ["test", "tests"];

pub struct Package {
    root: PathBuf,
    manifest: Manifest,
    dependencies: Dependencies,
}

impl Package {
    fn read(root: &Path) -> Result<Self> {
        let manifest = Manifest::read(root)?;
        Ok(Package { root: root.into(), dependencies: Dependencies::of(root, &manifest), manifest })
    }

    /// The package in which a directory lies, if there is one.
    pub fn around(directory: &Path) -> Result<Option<Self>> {
        let Ok(whole) = fs::canonicalize(Path::new(".").join(directory)) else { return Ok(None) };
        // The packages of JavaScript have a file of the same name.
        let is_root = |root: &&Path| root.join(manifest::NAME).is_file() && !root.join("node_modules").exists();
        let Some(root) = whole.ancestors().find(is_root) else { return Ok(None) };
        let here = env::current_dir().and_then(fs::canonicalize).unwrap_or_default();
        Package::read(root.strip_prefix(here).unwrap_or(root)).map(Some)
    }

    /// Where its modules import from. Without `follow_links`, none may lead out of the package or the store.
    pub fn directories(&self, follow_links: bool) -> Vec<PathBuf> {
        let own = self.manifest.source_directories().into_iter().map(|source| self.root.join(source));
        let all = own.chain(self.dependencies.directories.iter().cloned());
        let store = installed::global_store();
        let is_plain = |directory: &PathBuf| {
            [&self.root].into_iter().chain(&store).any(|root| {
                directory.strip_prefix(root).is_ok_and(|inside| {
                    inside.components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir))
                        && crwlf_syntax::first_link(root, inside).is_none()
                })
            })
        };
        all.filter(|directory| follow_links || is_plain(directory)).collect()
    }

    /// What to do about a module that is in none of them, if installing may help.
    pub fn remedy(&self, module: &str) -> Option<String> {
        let place =
            if self.root.as_os_str().is_empty() { String::new() } else { format!(" in {}", self.root.display()) };
        let missing = self.dependencies.missing.iter().map(|(name, versions)| format!("{name} ({})", versions.trim()));
        let cause = match &Vec::from_iter(missing)[..] {
            _ if self.manifest.config_module.as_deref() == Some(module) => "cypm writes this module".into(),
            [] => return None,
            [only] => format!("the dependency {only} is not installed"),
            several => format!("the dependencies {} are not installed", several.join(", ")),
        };
        Some(format!("{cause}; run `cypm install`{place}"))
    }

    /// Its sources, and then its tests.
    fn modules(&self) -> Result<Vec<PathBuf>> {
        let mut directories = self.manifest.source_directories();
        directories.extend(TESTS.map(PathBuf::from).into_iter().filter(|_| self.manifest.suites().is_empty()));
        let mut modules = Vec::new();
        for directory in directories.iter().map(|it| self.root.join(it)).filter(|it| it.is_dir()) {
            modules.extend(sources_below(&directory)?);
        }
        for suite in self.manifest.suites() {
            let directory = self.root.join(&suite.directory);
            if suite.modules.is_empty() {
                modules.extend(sources_below(&directory)?);
            }
            // A suite may name a module of the sources too.
            let places = Vec::from_iter([directory.clone()].into_iter().chain(self.directories(true)));
            for module in &suite.modules {
                let mut files = places.iter().flat_map(|place| SOURCES.map(|it| place.join(module_path(module, it))));
                modules.push(files.find(|file| file.is_file()).ok_or_else(|| {
                    Error::new(format!("the test module {module} is not in {}", directory.display()))
                        .at(self.root.join(manifest::NAME).display())
                })?);
            }
        }
        let mut seen = hashbrown::HashSet::new();
        modules.retain(|module| seen.insert(fs::canonicalize(module).unwrap_or_else(|_| module.clone())));
        Ok(modules)
    }
}

/// The Curry modules that a path stands for: a file, the sources and tests of a package, or all below a directory.
///
/// # Errors
///
/// If the directory or its `package.json` cannot be read, or there is no module.
pub fn modules(path: &Path) -> Result<Vec<PathBuf>> {
    let is_manifest = path.file_name().is_some_and(|name| name == manifest::NAME);
    let directory = if is_manifest { path.parent().unwrap_or(path) } else { path };
    if !is_manifest && !path.is_dir() {
        return Ok(vec![path.into()]);
    }
    let is_package = is_manifest || directory.join(manifest::NAME).is_file();
    let found = if is_package { Package::read(directory)?.modules()? } else { sources_below(directory)? };
    if found.is_empty() {
        return Err(Error::new(format!("there is no Curry module in {}", path.display())));
    }
    Ok(found.into_iter().map(|file| file.components().filter(|&part| part != Component::CurDir).collect()).collect())
}

/// Hidden directories hold what Curry systems and `cypm` have put there.
fn sources_below(directory: &Path) -> Result<Vec<PathBuf>> {
    let is_hidden =
        |entry: &walkdir::DirEntry| entry.depth() > 0 && entry.file_name().as_encoded_bytes().starts_with(b".");
    let mut files = Vec::new();
    for entry in WalkDir::new(directory).sort_by_file_name().into_iter().filter_entry(|entry| !is_hidden(entry)) {
        let path = entry.map_err(|cause| Error::io("read", directory, &cause.into()))?.into_path();
        let is_source = path.extension().is_some_and(|own| SOURCES.iter().any(|known| own.eq_ignore_ascii_case(known)));
        files.extend((is_source && path.is_file()).then_some(path));
    }
    Ok(files)
}
