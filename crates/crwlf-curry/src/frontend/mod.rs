//! From Curry to FlatCurry, through the front end of the Curry systems.
//!
//! It compiles one module at a time, from a copy, so it reads only what has been looked at here and writes nothing
//! beside the user's files.

mod cache;
mod command;
mod conditional;
mod currypp;
mod encoding;
mod goals;
mod hints;
mod layout;
mod pragma;
mod process;
mod source;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

pub use self::cache::default_directory as default_cache;
use self::command::FrontEnd;
pub use self::currypp::unexpanded;
pub use self::process::abandon;
pub use self::source::Source;
use crate::Options;
use crate::budget::Budget;
use crate::error::{Error, ErrorKind, Result};
use crate::files::{self, Reader, digest, module_path};
use crate::flat::{self, Module};
use crate::package::Package;
use crate::places::Sources;

struct Compiled {
    interface: String,
    flat: String,
    /// The syntax tree. It is empty for a library.
    tree: String,
}

struct Unit {
    /// The hash of the front end, the text, and the keys of the imports.
    key: String,
    /// What it imports, directly or not.
    imports: BTreeSet<String>,
    compiled: Compiled,
    /// Unless it is a library's.
    source: Option<Source>,
}

pub struct Compiler<'a> {
    front_end: FrontEnd,
    options: &'a Options,
    budget: Budget,
    /// Where to look for modules before the embedded ones.
    directories: Vec<PathBuf>,
    /// That of the main module. A fault in its description matters only once a module is missing.
    package: Result<Option<Package>>,
    units: BTreeMap<String, Unit>,
    /// The modules whose imports are being compiled.
    importing: Vec<String>,
    pub warnings: Vec<String>,
}

impl<'a> Compiler<'a> {
    pub fn new(directories: Vec<PathBuf>, options: &'a Options, budget: Budget) -> Result<Self> {
        let (front_end, (units, importing, warnings)) = (FrontEnd::find()?, Default::default());
        Ok(Compiler { front_end, options, budget, directories, package: Ok(None), units, importing, warnings })
    }

    /// Also looks in the package around a directory, and in its dependencies.
    pub fn in_package(mut self, directory: &Path) -> Self {
        self.package = Package::around(directory);
        self.directories.extend(self.package.iter().flatten().flat_map(|it| it.directories(self.options.follow_links)));
        self
    }

    /// Compiles a module with its imports, and returns it.
    pub fn compile(&mut self, source: &Source, reader: &mut Reader) -> Result<Module> {
        if !self.units.contains_key(&source.name) {
            self.add(source, reader)?;
            self.warnings.extend_from_slice(&source.warnings);
        }
        self.flat(&source.name)
    }

    /// The modules that one imports, directly or not.
    pub fn imports(&self, module: &str) -> Result<Vec<Module>> {
        self.units[module].imports.iter().map(|import| self.flat(import)).collect()
    }

    /// The places of those among these modules that are the user's own.
    pub fn sources(&self, modules: &[Module]) -> Sources {
        let mut sources = Sources::default();
        for module in modules {
            if let Some(Unit { source: Some(source), compiled, .. }) = self.units.get(&module.name) {
                sources.add(module, source, &compiled.tree, modules);
            }
        }
        sources
    }

    fn flat(&self, module: &str) -> Result<Module> {
        let text = &self.units[module].compiled.flat;
        let module = flat::parse(&format!("<the FlatCurry of {module}>"), text, self.budget).map_err(|error| {
            // What is whole, and still refused, is past a limit.
            let is_whole = text.starts_with("Prog") && text.trim_end().ends_with(']');
            if is_whole { error } else { error.of_kind(ErrorKind::FrontEnd) }
        })?;
        currypp::confirm(&module).map(|()| module)
    }

    fn add(&mut self, source: &Source, reader: &mut Reader) -> Result<()> {
        self.importing.push(source.name.clone());
        let mut imports = BTreeSet::new();
        for (import, at) in source.imports() {
            let here = |error: Error| error.at_byte(&source.file, &source.text, at);
            if self.importing.iter().any(|open| open == import) {
                let cycle = self.importing.join(", which imports ");
                return Err(here(Error::new(format!("the imports form a cycle: {cycle}, which imports {import}"))));
            }
            if !self.units.contains_key(import) {
                let found = self.find(import, reader).map_err(here)?.ok_or_else(|| here(self.not_found(import)))?;
                self.add(&found, reader)?;
                self.warnings.extend(found.warnings);
            }
            imports.extend(self.units[import].imports.iter().cloned().chain([import.to_owned()]));
        }
        self.importing.pop();

        let keys = imports.iter().map(|import| &self.units[import].key);
        let arguments = source.arguments();
        let own = [&self.front_end.identity, &source.name, &source.text].into_iter().chain(&arguments);
        let (key, cache) = (digest(own.chain(keys)), self.options.cache.as_deref());
        let compiled = match cache.and_then(|cache| cache::read(cache, &key)) {
            Some(compiled) => compiled,
            None => {
                let interfaces = imports.iter().map(|import| (&**import, &*self.units[import].compiled.interface));
                let compiled = self.front_end.compile(source, interfaces, &self.budget)?;
                _ = cache.map(|cache| process::undisturbed(|| cache::write(cache, &key, &compiled)));
                compiled
            }
        };
        self.units.insert(
            source.name.clone(),
            Unit { key, imports, compiled, source: source.written.is_some().then(|| source.clone()) },
        );
        Ok(())
    }

    /// The user's directories come first, then the embedded libraries, then those of an installed Curry system.
    fn find(&self, module: &str, reader: &mut Reader) -> Result<Option<Source>> {
        // No other version of these can list a set, or have its properties evaluated.
        if flat::SET_FUNCTIONS.contains(&module) || Source::is_for_properties(module) {
            return Ok(Source::embedded(module));
        }
        let names = ["curry", "lcurry"].map(|extension| module_path(module, extension));
        let look_in = |directories: &[PathBuf]| {
            let places =
                directories.iter().flat_map(|directory| names.iter().map(move |name| (directory, name.clone())));
            files::first(places, self.options.follow_links)
        };
        let path = match (look_in(&self.directories)?, Source::embedded(module)) {
            (Some(path), _) => Some(path),
            (None, None) => look_in(&files::installed_libraries())?,
            (None, embedded) => return Ok(embedded),
        };
        let Some(path) = path else { return Ok(None) };
        let mut source = Source::read(&path, reader.read(&path)?, Some(module))?;
        source.written.take_if(|_| files::is_library(&path, module));
        Ok(Some(source))
    }

    fn not_found(&self, module: &str) -> Error {
        let remedy = match (hints::renamed(module), &self.package) {
            (Some(renamed), _) => Some(renamed),
            (None, Ok(package)) => package.as_ref().and_then(|package| package.remedy(module)),
            (None, Err(fault)) => return fault.clone().help(format!("so the module {module} is not found")),
        };
        let general = "name its directory with -I or CURRYPATH; built in are only the modules of the package base";
        Error::new(format!("the module {module} is not found")).help(remedy.unwrap_or(general.into()))
    }
}
