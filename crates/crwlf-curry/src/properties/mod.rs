//! The properties, contracts and operations of a module, and the goals that decide them.
//!
//! `spec/properties.md` defines the goals. They are added to the compiled module as FlatCurry, so the front end runs
//! once, and nothing that a certificate says is ever compiled.
//!
//! | Module | Job |
//! | --- | --- |
//! | `find`, `typing` | which properties there are, and at which types they are checked |
//! | `sorts`, `generate`, `case` | the arguments of a type: by size, all of them, or one |
//! | `goals`, `flat` | the operations that are added for a claim |
//! | `operations`, `stand_ins` | the same for whether an operation can fail |
//! | `data` | the types of the translated program |
//! | `refutation` | what a counterexample looks like in Curry |

mod case;
mod data;
mod find;
mod flat;
mod generate;
mod goals;
mod operations;
mod refutation;
mod sorts;
mod stand_ins;
mod typing;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crwlf_check::{Checked, TermId};
use crwlf_syntax::{DataType, Node, Program, SymbolId};

pub use self::case::Case;
pub use self::operations::{Calls, Operation};
pub use self::refutation::{Refutation, SHOWN, Values};
use crate::error::{Error, Result};
use crate::files::Reader;
use crate::flat::{Function, Name};
pub use crate::limits::MAX_SIZE;
use crate::names::TEST_PROP;
use crate::translate::{self, Entry, Translated};
use crate::world::{self, Modules, World};
use crate::{Goal, Legend, Options, Origin, Places, Translation, load, runtime, with_deep_stack};

/// What the goals of a claim are called, in order.
const GOALS: [&str; 4] = ["counterexample", "left", "right", "elements"];

/// A compiled module with its properties.
pub struct Module {
    path: PathBuf,
    modules: Modules,
    legend: Legend,
    /// The hash of its files.
    source: String,
    properties: Vec<Property>,
    operations: Vec<Operation>,
    options: Options,
}

/// A property, or a contract.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Property {
    /// What CurryCheck calls it.
    pub name: String,
    /// The operation that states it. For a contract that is not its name, but `f'post` or `f'spec`.
    pub declared: String,
    /// The first line of that operation.
    pub line: usize,
    /// What it is about.
    pub subject: Subject,
}

/// Whether a property has goals.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Subject {
    /// It has.
    Pure(Arc<Domain>),
    /// It is about IO.
    InputOutput,
    /// Its arguments or results cannot be listed, for this reason.
    Unsupported(String),
}

impl From<Result<Domain>> for Subject {
    fn from(planned: Result<Domain>) -> Self {
        planned.map_or_else(|error| Subject::Unsupported(error.to_string()), |domain| Subject::Pure(domain.into()))
    }
}

/// The arguments of a property.
#[derive(Debug)]
#[non_exhaustive]
pub struct Domain {
    /// The type of each, in Curry.
    pub types: Vec<String>,
    /// The size of the smallest, all together.
    pub smallest: u32,
    /// The size of the largest, if there are finitely many.
    pub largest: Option<u32>,
    /// Whether they hold functions, of which only those that tables give are tried.
    pub has_functions: bool,
    /// Whether the property is an equivalence. Parts of its arguments may then fail, and results are compared in part.
    pub is_partial: bool,
    /// The operation from which CurryCheck would take some of them, where we take all values of their type.
    pub generator: Option<String>,
    /// Whether the property wants one value of something that may give that value twice.
    pub may_repeat: bool,
    /// What it denies, if it does no more.
    pub denial: Option<Denial>,
    plan: goals::Plan,
}

/// Which arguments the goals are about. The first goal has a value for each on which the property is false.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Claim {
    /// Just these. Further goals have what [`Refutation::read`] shows.
    Case(Case),
    /// All up to this size.
    UpTo(u32),
    /// All that are finite.
    All,
    /// The same for a [`Denial`], with a goal that has no `fails` of its own. So a closed set or a model may refute it.
    NoWitness,
}

/// A property that only says, under its preconditions, that an expression lacks some values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Denial {
    /// It is never `False`.
    Always,
    /// It has no value.
    Failing,
}

impl Module {
    /// Compiles a `.curry` or `.lcurry` file with its imports.
    ///
    /// # Errors
    ///
    /// If a file cannot be read or is refused, or if the front end does not work.
    pub fn load(path: &Path, options: &Options) -> Result<Self> {
        let is_source =
            |extension: &std::ffi::OsStr| ["curry", "lcurry"].iter().any(|it| extension.eq_ignore_ascii_case(it));
        if !path.extension().is_some_and(is_source) {
            return Err(Error::new(format!("{} is not a Curry module", path.display()))
                .help("properties are read from .curry and .lcurry files"));
        }
        with_deep_stack(|| {
            let mut reader = Reader::default();
            let (modules, source) = load::with_test_prop(path, options, &mut reader)?;
            let built_in = world::built_in_types();
            let (world, lines) = (World::new(&modules, &[], &built_in)?, source.lines());
            let properties = find::Finder { modules: &modules, world: &world }.properties(&lines);
            let operations = operations::find(&modules, &world, &lines);
            drop(world);
            let legend = Legend::new([].into_iter(), Some(&modules), &Places::default());
            let (path, source, options) = (path.into(), reader.digest(), options.clone());
            Ok(Module { path, modules, legend, source, properties, operations, options })
        })
    }

    /// Its file, as that was given.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.modules.loaded[0].name
    }

    /// What its user should know about its source, such as a default rule that is ignored.
    pub fn warnings(&self) -> &[String] {
        &self.modules.warnings
    }

    /// Its properties, in the order of the file.
    pub fn properties(&self) -> &[Property] {
        &self.properties
    }

    /// The program and the goals for a claim about the property of this name and domain.
    ///
    /// # Errors
    ///
    /// If the claim does not fit the property, or the translation is past a limit.
    pub fn translate(&self, name: &str, domain: &Domain, claim: &Claim) -> Result<Translation> {
        if *claim == Claim::NoWitness && domain.denial.is_none() {
            return Err(Error::new("it says more than that an expression lacks some values"));
        }
        self.in_world(|world| self.pose(name, &GOALS, domain.plan.goals(&self.modules, world, claim)?))
    }

    /// The program for a proof of a property by induction, in which these others may serve as lemmas.
    ///
    /// # Errors
    ///
    /// If a property cannot be proved in that way, or the translation is past a limit.
    pub fn translate_theorems(&self, properties: &[&Property]) -> Result<(Translation, Theorems)> {
        self.in_world(|world| {
            let (mut added, mut goals) = (flat::Added::default(), Vec::new());
            for property in properties {
                let domain = property.for_induction().ok_or_else(|| Error::new("induction does not apply to it"))?;
                goals.push(domain.plan.theorem(&self.modules, world, &mut added)?);
            }
            let texts = properties.iter().map(|property| format!("all cases of {}", property.name)).collect();
            let mut translation = self.pose_as(texts, (added.functions, goals))?;
            let program = &translation.program;
            // The rule of each goal is `?- #n -> normal(G)`.
            let body = |call| program.rules().iter().find(|rule| rule.head == call).map(|rule| program.node(rule.body));
            let inner = |goal: &Goal| {
                let crwlf_syntax::Goal::Evaluate(call) = goal.goal else { return None };
                let Node::Apply(_, &[call]) = body(call)? else { return None };
                let (Node::Apply(function, []), Node::Apply(test, _)) = (program.node(call), body(call)?) else {
                    return None;
                };
                Some((function, program.symbol(test).name.clone()))
            };
            let found = translation.goals.iter().map(inner).collect::<Option<(Vec<_>, Vec<_>)>>();
            let (goals, tests) = found.ok_or_else(|| Error::new("its goal was translated to another form"))?;
            translation.legend.call(tests.into_iter().zip(properties.iter().map(|property| property.name.clone())));
            let types = data::declared(world, program);
            Ok((translation, Theorems { goals, types }))
        })
    }

    /// The other properties that are about some operation that this one leads to, in the order of the file.
    pub fn related(&self, property: &Property) -> Vec<&Property> {
        let found = self.in_world(|world| {
            let reach =
                |it: &Property| it.for_induction().map(|domain| domain.plan.operations(world)).unwrap_or_default();
            let own = reach(property);
            let others = self.properties.iter().filter(|other| other.name != property.name);
            Ok(others.filter(|other| !reach(other).is_disjoint(&own)).collect())
        });
        found.unwrap_or_default()
    }

    /// Its operations, in the order of the file.
    pub fn operations(&self) -> &[Operation] {
        &self.operations
    }

    /// The calls of one of them that can be asked about.
    ///
    /// # Errors
    ///
    /// If its arguments cannot be listed, or it is about IO.
    pub fn calls(&self, operation: &Operation) -> Result<Calls> {
        self.in_world(|world| Calls::new(&self.modules, world, &operation.name))
    }

    /// The program and two goals for one call of the operation of this name.
    ///
    /// The first goal is the call. The second has a value for [`Calls::text`], if the call meets the condition.
    ///
    /// # Errors
    ///
    /// As for [`translate`](Self::translate).
    pub fn translate_call(&self, name: &str, calls: &Calls, case: &Case) -> Result<Translation> {
        let goals = ["the call of", "the arguments of"];
        self.in_world(|world| self.pose(name, &goals, calls.goals(&self.modules, world, Some(case))?))
    }

    /// The program for all calls of the operation of this name. Its first goal has a value if one of them fails.
    ///
    /// # Errors
    ///
    /// As for [`translate`](Self::translate).
    pub fn translate_calls(&self, name: &str, calls: &Calls) -> Result<(Translation, Guide)> {
        self.in_world(|world| {
            let mut translation =
                self.pose(name, &["a failure of", "a trial of"], calls.goals(&self.modules, world, None)?)?;
            let program = &mut translation.program;
            let trials = operations::TRIALS.map(|stem| program.lookup(&format!("{TEST_PROP}.{stem}")));
            let [Some(call), Some(condition)] = trials else { unreachable!("the second goal calls them") };
            let (declared, sorts) = (data::declared(world, program), data::of_sorts(&calls.sorts, program));
            Ok((translation, Guide { declared, sorts, arguments: calls.arguments, call, condition }))
        })
    }

    /// Whether the front end takes a goal in the scope of the module.
    pub fn accepts(&self, goal: &str) -> bool {
        crate::translate(&self.path, &[goal], &self.options).is_ok()
    }

    fn in_world<T: Send>(&self, work: impl FnOnce(&World) -> Result<T> + Send) -> Result<T> {
        with_deep_stack(|| work(&World::new(&self.modules, &[], &world::built_in_types())?))
    }

    /// Adds operations to the module, and translates those of them that are goals. Each goes by a word and `name`.
    fn pose(&self, name: &str, words: &[&str], added: (Vec<Function>, Vec<Name>)) -> Result<Translation> {
        self.pose_as(words.iter().take(added.1.len()).map(|word| format!("{word} {name}")).collect(), added)
    }

    fn pose_as(&self, texts: Vec<String>, (added, goals): (Vec<Function>, Vec<Name>)) -> Result<Translation> {
        let mut origin = Origin::new(self.source.clone(), true);
        origin.goals = texts;
        let functions = Vec::from_iter((0..goals.len()).map(|position| Origin::function(position, "", true)));
        let entries = functions.iter().zip(&goals).zip(&origin.goals);
        let entries = entries.map(|((function, operation), text)| Entry { function, operation, text, unknowns: 0 });
        let Translated { mut program, opaque, places } =
            translate::translate(&self.modules, &added, &Vec::from_iter(entries), None)?;
        let goals = Vec::from_iter(functions.iter().map(|function| {
            let call = program.apply(program.lookup(function).unwrap_or(SymbolId::BOTTOM), &[]);
            Goal { goal: crwlf_syntax::Goal::Evaluate(call), unknowns: Vec::new() }
        }));
        let legend = self.legend.with_goals(functions.into_iter().zip(origin.goals.iter().cloned()), &places);
        let (expressions, warnings, notes) = (goals.clone(), Vec::new(), runtime::notes(&program));
        Ok(Translation { program, expressions, goals, opaque, origin, legend, places, warnings, notes })
    }
}

impl Property {
    /// Its domain, if that has total arguments and a table for each function that could be one.
    pub fn for_induction(&self) -> Option<&Domain> {
        let Subject::Pure(domain) = &self.subject else { return None };
        (!domain.is_partial && !domain.types.is_empty() && !domain.plan.sorts.has_functionals()).then_some(domain)
    }
}

/// What a proof by induction is about, in the program of [`Module::translate_theorems`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Theorems {
    /// For each property the function G, with the one rule `G -> h(generators)`. It holds if h is always `true`.
    pub goals: Vec<SymbolId>,
    /// The program's data types.
    pub types: Vec<DataType>,
}

/// What guides the searches in the program of [`Module::translate_calls`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Guide {
    /// The program's data types.
    pub declared: Vec<DataType>,
    /// The types of the descriptions of arguments, which have no parameters.
    pub sorts: Vec<DataType>,
    /// The position among those of the type of a whole list of arguments.
    pub arguments: usize,
    /// The function that makes the call for such a list.
    pub call: SymbolId,
    /// The function that has a value if such a list meets the condition.
    pub condition: SymbolId,
}

impl Calls {
    /// The case that has these constructors of the program, each before its arguments, unless it is too large.
    pub fn case(&self, program: &Program, constructors: &[SymbolId]) -> Option<Case> {
        Case::of_symbols(&self.sorts, self.arguments, program, constructors)
    }
}

impl Domain {
    /// The simplest among the values of the first goal of a claim that is not a [`Claim::Case`].
    ///
    /// # Errors
    ///
    /// If there is none, or each is too large to be named.
    pub fn case(&self, checked: &Checked, values: &[TermId]) -> Result<Case> {
        let cases =
            values.iter().filter_map(|&value| Case::of_term(&self.plan.sorts, self.plan.arguments, checked, value));
        cases.min_by_key(Case::rank).ok_or_else(|| Error::new("the counterexample is too large to be written down"))
    }
}

/// FlatCurry can be nested too deeply to be dropped on an ordinary stack.
impl Drop for Module {
    fn drop(&mut self) {
        let loaded = std::mem::take(&mut self.modules.loaded);
        _ = with_deep_stack(|| {
            drop(loaded);
            Ok(())
        });
    }
}

impl std::fmt::Debug for Module {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_tuple("Module").field(&self.name()).field(&self.properties).finish()
    }
}
