//! Gathers the modules of a program, and finds the operations that are its goals.

use std::collections::VecDeque;
use std::fs;
use std::path::{Path, PathBuf};

use hashbrown::HashSet;

use crate::Options;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::files::{self, Reader, module_path};
use crate::flat::{self, Module, Name};
use crate::frontend::{self, Compiler, Source};
use crate::goal::Expression;
use crate::names::TEST_PROP;
use crate::tokens;
use crate::world::Modules;

/// The directory in which Curry systems keep what they compile, directly or in one below it for each system.
const OUTPUT: &str = ".curry";

pub fn curry(
    path: &Path,
    goals: &[Expression],
    options: &Options,
    reader: &mut Reader,
) -> Result<(Modules, Vec<Name>)> {
    let (source, mut compiler, budget) = start(path, options, reader)?;
    let (main, operations) = compiler.compile_with(source, goals, reader)?;
    let imports = compiler.imports(&main.name)?;
    let loaded = Vec::from_iter([main].into_iter().chain(imports));
    let sources = compiler.sources(&loaded);
    Ok((Modules { sources, loaded, budget, warnings: compiler.warnings, ..Modules::default() }, operations))
}

/// A module with `Test.Prop`, which its contracts need even if it does not import that, and its source.
///
/// The limits of `options` are for this alone, and not for the many translations that follow.
pub fn with_test_prop(path: &Path, options: &Options, reader: &mut Reader) -> Result<(Modules, Source)> {
    let (source, mut compiler, _) = start(path, options, reader)?;
    let mut loaded = vec![compiler.compile(&source, reader)?];
    loaded.extend(compiler.imports(&source.name)?);
    let is_missing = loaded.iter().all(|module| module.name != TEST_PROP);
    for library in Source::embedded(TEST_PROP).filter(|_| is_missing).iter() {
        loaded.push(compiler.compile(library, reader)?);
    }
    let sources = compiler.sources(&loaded);
    Ok((Modules { sources, loaded, warnings: compiler.warnings, ..Modules::default() }, source))
}

fn start<'o>(path: &Path, options: &'o Options, reader: &mut Reader) -> Result<(Source, Compiler<'o>, Budget)> {
    let budget = Budget::new(options);
    let source = Source::read(path, reader.read(path)?, None)?;
    let beside = files::root_of(path, &source.name);
    let directories = [&beside].into_iter().chain(&options.include).cloned().collect();
    Ok((source, Compiler::new(directories, options, budget)?.in_package(&beside), budget))
}

pub fn flat_curry(
    path: &Path,
    goals: &[Expression],
    options: &Options,
    reader: &mut Reader,
) -> Result<(Modules, Vec<Name>)> {
    let budget = Budget::new(options);
    let main = read(path, reader, budget)?;
    let operations = goals.iter().map(|goal| operation(&main, goal)).collect::<Result<_>>()?;
    let directories = Directories::new(files::root_of(path, &main.name), options);

    let mut compiler = None;
    let mut seen: HashSet<_> = [main.name.clone()].into();
    let mut pending: VecDeque<_> = main.imports.iter().cloned().chain([flat::PRELUDE.into()]).collect();
    let mut modules = Modules { loaded: vec![main], budget, ..Modules::default() };
    while let Some(import) = pending.pop_front() {
        if !seen.insert(import.clone()) {
            continue;
        }
        let module = match (directories.find(&import, options.follow_links)?, Source::embedded(&import)) {
            (Some(path), _) => Some(read(&path, reader, budget).and_then(|module| named(module, &import, &path))?),
            (None, Some(source)) if fits_embedded(&modules.loaded[0]) => {
                match compiler.get_or_insert_with(|| Compiler::new(Vec::new(), options, budget)) {
                    Ok(compiler) => Some(compiler.compile(&source, reader)?),
                    Err(missing) => {
                        modules.missing.insert(import.clone(), not_found(&import).of_kind(missing.kind()));
                        continue;
                    }
                }
            }
            (None, _) => None,
        };
        pending.extend(module.iter().flat_map(|module| module.imports.iter().cloned()));
        match module {
            Some(module) => modules.loaded.push(module),
            None => drop(modules.missing.insert(import.clone(), not_found(&import))),
        }
    }
    modules.warnings = modules.loaded.iter().flat_map(frontend::unexpanded).collect();
    Ok((modules, operations))
}

/// Front ends before Curry 3 pass a dictionary itself, where the embedded libraries expect a function.
fn fits_embedded(module: &Module) -> bool {
    let mut instances = module.functions.iter().filter(|function| function.name.is_instance());
    instances.all(|instance| instance.signature.context().1.dictionary().is_some())
}

pub fn parse(file: &str, bytes: &[u8]) -> Result<Module> {
    parse_within(file, bytes, Budget::default())
}

fn parse_within(file: &str, bytes: &[u8], budget: Budget) -> Result<Module> {
    match std::str::from_utf8(bytes) {
        Ok(text) => flat::parse(file, text, budget),
        Err(error) => Err(Error::new(format!("{file} is not FlatCurry: byte {} is not UTF-8", error.valid_up_to()))),
    }
}

fn read(path: &Path, reader: &mut Reader, budget: Budget) -> Result<Module> {
    parse_within(&path.display().to_string(), &reader.read(path)?, budget)
}

fn named(module: Module, name: &str, path: &Path) -> Result<Module> {
    if module.name != name {
        return Err(Error::new(format!("{} should hold the module {name}, but holds {}", path.display(), module.name)));
    }
    Ok(module)
}

/// The operation that a goal about FlatCurry names.
pub fn operation(module: &Module, goal: &Expression) -> Result<Name> {
    let local = goal.text.strip_prefix(&format!("{}.", module.name)).unwrap_or(&goal.text);
    let help =
        "a goal about a .fcy file is the name of an operation without arguments; a .curry file takes expressions";
    match module.functions.iter().find(|function| &*function.name.local == local) {
        Some(function) if goal.unknowns.is_empty() && function.arity <= function.signature.context().0.len() => {
            Ok(function.name.clone())
        }
        Some(function) => Err(Error::new(format!("`{}` takes arguments", function.name)).help(help)),
        None => Err(Error::new(format!("the module {} has no operation `{local}`", module.name)).help(help)),
    }
}

fn not_found(module: &str) -> Error {
    let mut help = "name the directory of its .fcy file, or of its source, with -I or CURRYPATH".to_owned();
    if Source::embedded(module).is_some() {
        help += "; or have the built-in one compiled, after `pip install curry-frontend`";
    }
    Error::new(format!("the FlatCurry of the module {module} is needed, but not found")).help(help)
}

/// Where the imports of a `.fcy` file may be: each a directory, and one below it.
struct Directories(Vec<(PathBuf, PathBuf)>);

impl Directories {
    /// `beside` is the directory of the main module.
    fn new(beside: PathBuf, options: &Options) -> Self {
        // In another library, the output of the same system and version fits best.
        let system = fs::canonicalize(Path::new(".").join(&beside)).ok().and_then(|whole| {
            whole.parent().filter(|parent| parent.ends_with(OUTPUT))?;
            whole.file_name().map(PathBuf::from)
        });
        let mut places = vec![(beside.clone(), PathBuf::new())];
        for root in [beside].into_iter().chain(options.include.iter().cloned()).chain(files::installed_libraries()) {
            let (output, entries) =
                (Path::new(OUTPUT), fs::read_dir(root.join(OUTPUT)).into_iter().flatten().flatten());
            let mut systems: Vec<_> = entries.map(|entry| output.join(entry.file_name())).collect();
            systems.sort_unstable_by(|first, second| second.cmp(first));
            let below = system.iter().map(|system| output.join(system)).chain([PathBuf::new(), output.into()]);
            places.extend(below.chain(systems).map(|below| (root.clone(), below)));
        }
        Directories(places)
    }

    fn find(&self, module: &str, follow_links: bool) -> Result<Option<PathBuf>> {
        let places = self.0.iter().map(|(root, below)| (root, below.join(module_path(module, "fcy"))));
        files::first(places.take_while(|_| tokens::is_module_name(module)), follow_links)
    }
}
