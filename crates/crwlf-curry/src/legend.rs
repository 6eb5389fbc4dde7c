//! What a reader calls the symbols of a translation, so that no two values are written alike.

use std::sync::Arc;

use crwlf_check::Checked;
use crwlf_check::format::Kind;
use crwlf_notation::Notation;
use hashbrown::{HashMap, HashSet};

use crate::flat::PRELUDE;
use crate::names::{self, Meaning, Part};
use crate::notation::{Spelling, prefix, title};
use crate::places::Places;
use crate::world::Modules;
use crate::written::Beside;

/// What the source says about the symbols of its translation, beyond their names.
#[derive(Clone, Debug, Default)]
pub struct Legend {
    /// The text of each goal, by the name of its function.
    goals: Arc<HashMap<String, String>>,
    /// The modules and names that must be written together. Without a source, a certificate's own symbols decide.
    qualified: Option<Arc<HashSet<(String, String)>>>,
    places: Places,
}

impl Legend {
    pub(crate) fn new(
        goals: impl Iterator<Item = (String, String)>,
        modules: Option<&Modules>,
        places: &Places,
    ) -> Self {
        let qualified = modules.map(|modules| {
            let constructors =
                modules.loaded.iter().flat_map(|module| &module.types).flat_map(|data| &data.constructors);
            let operations = modules.loaded.iter().flat_map(|module| &module.functions);
            let declared = constructors.map(|it| &it.name).chain(operations.map(|it| &it.name));
            Arc::new(ambiguous(declared.map(|name| (&*name.module, &*name.local)), &modules.loaded[0].name))
        });
        Legend { goals: Arc::new(goals.collect()), qualified, places: places.clone() }
    }

    /// How to write a certificate that has just the rules of this translation: by the user's own rules and names.
    pub fn beside_source(&self, checked: &Checked) -> Box<dyn Notation> {
        match self.notation(checked) {
            spelling if self.places.files().is_empty() => Box::new(spelling),
            spelling => Box::new(Beside::new(spelling, self.places.clone(), checked)),
        }
    }

    /// The same for other goals about its source.
    pub(crate) fn with_goals(&self, goals: impl Iterator<Item = (String, String)>, places: &Places) -> Self {
        Legend { goals: Arc::new(goals.collect()), qualified: self.qualified.clone(), places: places.clone() }
    }

    /// Gives functions that were added for a claim the names of what they stand for.
    pub(crate) fn call(&mut self, names: impl Iterator<Item = (String, String)>) {
        Arc::make_mut(&mut self.goals).extend(names);
    }

    /// How to write the terms of a certificate for this translation.
    pub fn notation(&self, checked: &Checked) -> Spelling {
        let qualified = self.qualified.clone().unwrap_or_else(|| {
            Arc::new(ambiguous(checked.symbols().iter().filter_map(|symbol| declared(&symbol.name)), ""))
        });
        let (mut titles, mut seen) = (HashMap::new(), HashMap::<_, u32>::new());
        for symbol in checked.symbols() {
            let name = symbol.name.as_str();
            let mut own = match (self.goals.get(name), declared(name)) {
                (Some(goal), _) => names::readable(&names::escape(goal)),
                // A bare F is a failure.
                (_, Some((module, local))) if local == "F" || qualified.contains(&(module.into(), local.into())) => {
                    names::readable(&format!("{module}.{local}"))
                }
                _ => title(name),
            };
            // Local operations, lambdas and the copies of an operation share a name, and are values too.
            let is_set = matches!(names::meaning(name), Meaning::Curry { part: Part::Set | Part::Member, .. });
            if symbol.kind == Kind::Constructor && !is_set {
                let count = seen.entry((own.clone(), symbol.arity)).and_modify(|count| *count += 1).or_insert(1);
                own = if *count > 1 { format!("{}#{count}", prefix(own)) } else { own };
            }
            titles.insert(symbol.name.clone(), own);
        }
        Spelling { titles }
    }
}

/// The module and the name, if a symbol stands for a constructor or an operation.
fn declared(name: &str) -> Option<(&str, &str)> {
    match names::meaning(name) {
        Meaning::Curry { module, local, part: Part::Whole | Part::Primitive | Part::Newtype | Part::Solved } => {
            Some((module, local))
        }
        Meaning::Runtime("true") => Some((PRELUDE, "True")),
        Meaning::Runtime("false") => Some((PRELUDE, "False")),
        _ => None,
    }
}

/// Of the modules that declare one name, only the main one may write it bare, or else the Prelude.
fn ambiguous<'n>(declared: impl Iterator<Item = (&'n str, &'n str)>, main: &str) -> HashSet<(String, String)> {
    let mut modules_of = HashMap::<&str, Vec<&str>>::new();
    for (module, local) in declared.collect::<HashSet<_>>() {
        modules_of.entry(local).or_default().push(module);
    }
    let mut found = HashSet::new();
    for (local, modules) in modules_of.into_iter().filter(|(_, modules)| modules.len() > 1) {
        let bare = [main, PRELUDE].into_iter().find(|module| modules.contains(module));
        let others = modules.into_iter().filter(|&module| Some(module) != bare);
        found.extend(others.map(|module| (names::escape(module), names::escape(local))));
    }
    found
}
