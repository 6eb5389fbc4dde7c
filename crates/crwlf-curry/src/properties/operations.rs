//! The operations of a module, and the goals that say whether one can fail. `spec/properties.md` defines them.

use crwlf_check::{Checked, TermId};
use crwlf_notation::Notation;
use crwlf_notation::readable::Printer;
use hashbrown::HashMap;

use super::Case;
use super::find::{contract_stem, is_written, uncurried};
use super::flat::{apply, boolean, call, library, prelude, variables};
use super::generate::Generator;
use super::refutation::{WIDTHS, items};
use super::sorts::{Id, Sorts};
use super::typing::{self, Ground};
use crate::error::{Error, Result};
use crate::flat::{Expr, Function, Name, Type, Variable};
use crate::names::TEST_PROP;
use crate::notation::{ALONE, ARGUMENT, prefix};
use crate::specialise::is_method;
use crate::world::{Modules, World};

/// The stems of the functions that narrowing runs on a description of the arguments.
pub const TRIALS: [&str; 2] = ["trial", "precondition"];

/// An operation of the top level.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Operation {
    /// Its name.
    pub name: String,
    /// Its first line.
    pub line: usize,
}

/// The calls of an operation that are asked about.
#[derive(Debug)]
#[non_exhaustive]
pub struct Calls {
    /// The type of each argument, in Curry.
    pub types: Vec<String>,
    /// What each type variable is taken to be, as `a = Int`.
    pub instances: Vec<String>,
    /// The `'nonfail` condition, if there is one.
    pub condition: Option<String>,
    /// Whether the arguments hold functions.
    pub has_functions: bool,
    /// Whether one of those takes functions. No stand-in covers what it may do with them.
    pub has_functionals: bool,
    /// Whether a call may name what is not in the module's scope.
    pub may_be_unwritable: bool,
    pub(super) sorts: Sorts,
    pub(super) arguments: Id,
    name: Name,
    used_at: Ground,
    /// The positions of the arguments that need their type written, or one more for the result.
    annotated: Vec<usize>,
}

/// Those that the user wrote, other than methods, properties, default rules and `'nonfail` conditions.
pub fn find<'m>(modules: &'m Modules, world: &World<'m>, lines: &HashMap<String, usize>) -> Vec<Operation> {
    let is_wanted = |function: &&'m Function| {
        let local = &*function.name.local;
        let is_there = |local: String| world.find_function(&Name::new(&function.name.module, &local)).is_some();
        let has_twin = |(own, other)| local.strip_suffix(own).is_some_and(|stem| is_there(format!("{stem}{other}")));
        let is_made = local.starts_with("crwlf'")
            || [("'applies", "'default"), ("'default", "'applies")].into_iter().any(has_twin);
        let is_property = function.signature.find(&|name| *name.module == *TEST_PROP).is_some();
        let is_condition = local.ends_with("'nonfail");
        is_written(&function.name) && !(is_made || is_property || is_condition || is_method(world, function))
    };
    let operation = |function: &Function| {
        let name = function.name.local.to_string();
        Operation { line: lines.get(&name).copied().unwrap_or(1), name }
    };
    let mut found = Vec::from_iter(modules.loaded[0].functions.iter().filter(is_wanted).map(operation));
    found.sort_by_key(|operation| operation.line);
    found
}

fn variables_of(of: &Type, found: &mut Vec<Variable>) {
    match of {
        Type::Variable(variable) if !found.contains(variable) => found.push(*variable),
        Type::Variable(_) => {}
        Type::Function(from, to) => [from, to].into_iter().for_each(|inner| variables_of(inner, found)),
        Type::Apply(_, arguments) => arguments.iter().for_each(|inner| variables_of(inner, found)),
        Type::Forall(_, inner) => variables_of(inner, found),
    }
}

impl Calls {
    pub(super) fn new(modules: &Modules, world: &World, operation: &str) -> Result<Self> {
        let name = Name::new(&modules.loaded[0].name, operation);
        let function = world.function(&name)?;
        let declared = function.signature.context().1;
        // Without a class, one type is as good as another. With one, it should have many values.
        let in_classes = typing::in_classes(modules, function, &["Int", "Bool", "Maybe", "Float"].map(Ground::prelude));
        let used_at = Ground::of(declared, &in_classes, &Ground::prelude("Bool"))?;
        let (types, result) = used_at.uncurried();
        if let Some(name) = declared.find(&|name| name.in_prelude() == Some("IO") || name.is_of_set_functions()) {
            return Err(Error::new(if name.is_of_set_functions() {
                "it takes or gives a set"
            } else {
                "it is about IO"
            }));
        }
        typing::operation_at(modules, function, &used_at)?;
        let mut sorts = Sorts::default();
        sorts.with_float = true;
        let arguments = sorts.of_arguments(world, &types, false)?;
        sorts[arguments].smallest.ok_or_else(|| Error::new("an argument has no finite value"))?;

        let (mut open, mut instances, mut annotated) = (Vec::new(), Vec::new(), Vec::new());
        variables_of(declared, &mut open);
        let parameters = uncurried(declared).0;
        for (variable, letter) in open.iter().zip(('a'..='z').cycle()) {
            let Some(chosen) = in_classes.get(variable) else {
                instances.push(format!("{letter} = Bool"));
                continue;
            };
            instances.push(format!("{letter} = {chosen}"));
            let holds = |of: &&Type| {
                let mut found = Vec::new();
                variables_of(of, &mut found);
                found.contains(variable)
            };
            if !parameters.contains(&&Type::Variable(*variable)) {
                annotated.push(parameters.iter().position(holds).unwrap_or(types.len()));
            }
        }
        let condition = Name::new(&name.module, &format!("{}'nonfail", contract_stem(operation)));
        let condition = world.find_function(&condition);
        let test = Ground::function(&types, Ground::prelude("Bool"));
        condition.map(|condition| typing::operation_at(modules, condition, &test)).transpose()?;
        let names_foreign = annotated.contains(&types.len()) && !result.arguments.is_empty();
        Ok(Calls {
            types: types.iter().map(Ground::to_string).collect(),
            instances,
            condition: condition.map(|condition| condition.name.local.to_string()),
            has_functions: sorts.has_tables(),
            has_functionals: sorts.has_functionals(),
            may_be_unwritable: names_foreign || sorts.has_foreign_type(&name.module),
            sorts,
            arguments,
            name,
            used_at,
            annotated,
        })
    }

    /// The operations to add, and the two that are the goals.
    ///
    /// With a case, the first is its call, and the second gives its description if it meets the condition. Without,
    /// the first has a value if some call fails, and the second only keeps [`TRIALS`] in the program.
    pub(super) fn goals(
        &self,
        modules: &Modules,
        world: &World,
        case: Option<&Case>,
    ) -> Result<(Vec<Function>, Vec<Name>)> {
        let (types, result) = self.used_at.uncurried();
        let test = Ground::function(&types, Ground::prelude("Bool"));
        let applied = |name: &Name, at, arguments: &[Variable]| {
            Ok(apply(typing::operation_at(modules, world.function(name)?, at)?, variables(arguments)))
        };
        let called = |arguments: &[Variable]| applied(&self.name, &self.used_at, arguments);
        let counts = |arguments: &[Variable], then: Expr| match &self.condition {
            Some(condition) => {
                Ok(prelude("&>", [applied(&Name::new(&self.name.module, condition), &test, arguments)?, then]))
            }
            None => Result::Ok(then),
        };
        let mut generator = Generator::new(&self.sorts);
        let list = generator.added.variable();
        let (arguments, in_scope) = generator.arguments(self.arguments, list);
        let body = if case.is_some() { called(&arguments)? } else { library("normal", [called(&arguments)?]) };
        let trial = generator.added.add(TRIALS[0], vec![list], in_scope(body));
        let (arguments, in_scope) = generator.arguments(self.arguments, list);
        let precondition =
            generator.added.add(TRIALS[1], vec![list], in_scope(counts(&arguments, Expr::Variable(list))?));

        let goals = if let Some(case) = case {
            let described = || case.description(&self.sorts, self.arguments);
            [call(trial, [described()?], 0), call(precondition, [described()?], 0)]
        } else {
            // The arguments are parameters, so that their choices are made outside `none`.
            let fails = prelude("&>", [library("none", [library("normal", [called(&arguments)?])]), boolean(true)]);
            let failing = generator.added.add("failing", arguments.clone(), counts(&arguments, fails)?);
            let values = Vec::from_iter(self.sorts.items(self.arguments).into_iter().map(|id| generator.whole(id)));
            [call(failing, values, 0), call(trial, [call(precondition, [generator.any(self.arguments)], 0)], 0)]
        };
        let names = goals.map(|goal| generator.added.add("goal", Vec::new(), goal));
        let mut functions = generator.added.functions;
        // The type of a goal tells the translation that a normal form may hold a function.
        if let Some(goal) = functions.iter_mut().find(|it| it.name == names[0] && result.holds_function(world)) {
            goal.signature = Type::Function(Box::new(Type::Variable(0)), Box::new(Type::Variable(0)));
        }
        Ok((functions, names.into()))
    }

    /// The call on the arguments that a value of the second goal describes, as a goal in Curry.
    pub fn text(&self, checked: &Checked, notation: &dyn Notation, described: TermId) -> String {
        let (printer, mut text) = (Printer::new(checked).with(notation), prefix(self.name.local.to_string()));
        for (position, (term, of)) in items(checked, described).into_iter().zip(&self.types).enumerate() {
            let (is_annotated, has_lambda) = (self.annotated.contains(&position), of.contains("->"));
            let value = printer.part(term, if is_annotated && !has_lambda { ALONE } else { ARGUMENT }, WIDTHS.0);
            text += &if is_annotated { format!(" ({value} :: {of})") } else { format!(" {value}") };
        }
        if self.annotated.contains(&self.types.len()) {
            text += &format!(" :: {}", self.used_at.uncurried().1);
        }
        text
    }
}
