//! Finds the properties and the contracts of a module, and the types that they are about.

use hashbrown::{HashMap, HashSet};

use super::flat::own;
use super::goals::{Plan, Statement};
use super::sorts::Sorts;
use super::typing::{self, Ground};
use super::{Denial, Domain, Property, Subject};
use crate::error::{Error, Result};
use crate::flat::{Expr, Function, Module, Name, Type};
use crate::frontend::Source;
use crate::names::TEST_PROP;
use crate::specialise;
use crate::world::{Modules, World};

/// The contracts that are checked, by the end of their name, with what CurryCheck calls the property.
const CONTRACTS: [(&str, &str); 2] = [("'post", "SatisfiesPostCondition"), ("'spec", "SatisfiesSpecification")];

/// The operators that want exactly one value.
const SINGLE: [&str; 2] = ["-=-", "is"];

pub struct Finder<'m> {
    pub modules: &'m Modules,
    pub world: &'m World<'m>,
}

impl<'m> Finder<'m> {
    fn main(&self) -> &'m Module {
        &self.modules.loaded[0]
    }

    fn operation(&self, local: &str) -> Option<&'m Function> {
        self.world.find_function(&Name::new(&self.main().name, local))
    }

    pub fn properties(&self, lines: &HashMap<String, usize>) -> Vec<Property> {
        let mut found = Vec::new();
        // The operators of a library for properties are not properties themselves.
        if Source::is_for_properties(&self.main().name) {
            return found;
        }
        for function in self.main().functions.iter().filter(|function| is_written(&function.name)) {
            let line = lines.get(&*function.name.local).copied().unwrap_or(1);
            let Some((name, subject)) = self.stated(function).or_else(|| self.contract(function)) else { continue };
            found.push(Property { name, declared: function.name.local.to_string(), line, subject });
        }
        found.sort_by_key(|property| property.line);
        found
    }

    fn stated(&self, function: &'m Function) -> Option<(String, Subject)> {
        let (parameters, result) = uncurried(function.signature.context().1);
        let Type::Apply(result, _) = result else { return None };
        // An operation on properties is a helper.
        let is_helper = parameters.iter().any(|parameter| parameter.find(&|name| *name == own("Prop")).is_some());
        let subject = match () {
            _ if *result == own("PropIO") && parameters.is_empty() => Subject::InputOutput,
            _ if *result == own("Prop") && !is_helper => self.plan_stated(function).into(),
            _ => return None,
        };
        Some((function.name.local.to_string(), subject))
    }

    fn plan_stated(&self, function: &'m Function) -> Result<Domain> {
        let used_at = typing::default_type(self.modules, function, &Ground::ordering())?;
        let (parameters, _) = used_at.uncurried();
        let property = (function.name.clone(), used_at.clone());
        match function.body.as_ref().map(Expr::untyped) {
            Some(call @ Expr::Call(operator, operands, 0)) if *operator == own("<=>") && parameters.is_empty() => {
                let operator = Ground::of_shape(&specialise::type_of_call(self.world, call));
                let (compared, _) = operator.as_function().ok_or_else(|| Error::new("its type was not found"))?;
                let named: Vec<_> = operands.iter().filter_map(operation_name).collect();
                self.plan(Statement::Equivalence(property), compared, &named)
            }
            _ => self.plan(Statement::Stated(property), &used_at, &[]),
        }
    }

    fn contract(&self, contract: &'m Function) -> Option<(String, Subject)> {
        let local = &*contract.name.local;
        let (stem, kind) = CONTRACTS.iter().find_map(|kind| Some((local.strip_suffix(kind.0)?, kind)))?;
        let mut functions = self.main().functions.iter();
        let operation = functions.find(|function| contract_stem(&function.name.local) == stem)?;
        let plan = |first| {
            let used_at = typing::default_type(self.modules, operation, &first)?;
            let (names, (parameters, result)) = ([&operation.name, &contract.name], used_at.uncurried());
            let call = (operation.name.clone(), used_at.clone());
            if kind.0 == "'spec" {
                return self.plan(Statement::Specified(call, contract.name.clone()), &used_at, &names);
            }
            let post =
                Ground::function(&[&parameters[..], std::slice::from_ref(result)].concat(), Ground::prelude("Bool"));
            self.plan(Statement::Postcondition(call, (contract.name.clone(), post)), &used_at, &names[..1])
        };
        let subject = match operation.signature.find(&|name| name.in_prelude() == Some("IO")) {
            Some(_) => Subject::InputOutput,
            // The contract may need numbers, where the operation does not.
            None => plan(Ground::ordering()).or_else(|error| plan(Ground::prelude("Int")).or(Err(error))).into(),
        };
        Some((format!("{stem}{}", kind.1), subject))
    }

    /// `applied` is the type of what gets the arguments, and `guarded` the operations whose preconditions count.
    fn plan(&self, statement: Statement, applied: &Ground, guarded: &[&Name]) -> Result<Domain> {
        let (types, result) = applied.uncurried();
        let is_partial = matches!(statement, Statement::Equivalence(_) | Statement::Specified(..));
        let mut sorts = Sorts::default();
        if is_partial && result.holds_function(self.world) {
            return Err(Error::new(format!("results of the type {result} hold functions, which cannot be compared")));
        }
        let arguments = sorts.of_arguments(self.world, &types, is_partial)?;
        let smallest = sorts[arguments].smallest.ok_or_else(|| Error::new("an argument has no finite value"))?;
        let generator = self.main().functions.iter().find(|function| is_generator(function, &sorts));
        let result = is_partial.then(|| sorts.of(self.world, result, false)).transpose()?;

        let guarded = guarded.iter().filter(|name| *name.module == self.main().name);
        let conditions = guarded.filter_map(|name| self.operation(&format!("{}'pre", contract_stem(&name.local))));
        let test = Ground::function(&types, Ground::prelude("Bool"));
        let conditions = conditions.map(|condition| (condition.name.clone(), test.clone())).collect();
        let plan = Plan { statement, conditions, arguments, result, sorts };
        for (name, used_at) in plan.calls() {
            typing::operation_at(self.modules, self.world.function(name)?, used_at)?;
        }
        Ok(Domain {
            types: types.iter().map(Ground::to_string).collect(),
            smallest,
            largest: plan.sorts.largest(arguments),
            has_functions: plan.sorts.has_tables(),
            is_partial,
            generator: generator.map(|function| function.name.local.to_string()),
            may_repeat: matches!(&plan.statement, Statement::Stated((name, _)) if self.may_repeat(name)),
            denial: match &plan.statement {
                _ if plan.sorts.has_functionals() => None,
                Statement::Stated((name, _)) => self.world.function(name)?.body.as_ref().and_then(denial),
                Statement::Postcondition(..) => Some(Denial::Always),
                _ => None,
            },
            plan,
        })
    }

    /// Whether a property reaches both a choice and an operator that wants just one value.
    fn may_repeat(&self, property: &'m Name) -> bool {
        let (mut seen, mut pending, mut chooses) = (HashSet::<Name>::new(), vec![property], false);
        while let Some(name) = pending.pop() {
            chooses |= name.in_prelude() == Some("?") || name.is_of_set_functions() && name.local.starts_with("choose");
            let body = self.world.find_function(name).and_then(|function| function.body.as_ref());
            for node in body.into_iter().flat_map(Expr::nodes) {
                match node {
                    Expr::Or(..) | Expr::Free(..) => chooses = true,
                    Expr::Call(callee, ..) if seen.insert(callee.clone()) => pending.push(callee),
                    _ => {}
                }
            }
        }
        chooses && SINGLE.iter().any(|operator| seen.contains(&own(operator)))
    }
}

/// It must be plain from the text, since a property that is computed could itself have no value.
fn denial(property: &Expr) -> Option<Denial> {
    let (mut head, mut arguments) = (property.untyped(), Vec::new());
    loop {
        match head {
            Expr::Let(_, body) | Expr::Free(_, body) => head = body.untyped(),
            Expr::Call(name, given, 0) if matches!(name.in_prelude(), Some("apply" | "$")) && given.len() == 2 => {
                arguments.push(&given[1]);
                head = given[0].untyped();
            }
            Expr::Call(name, given, missing) if *name.module == *TEST_PROP && *missing == arguments.len() => {
                return match &*name.local {
                    "always" => Some(Denial::Always),
                    "failing" => Some(Denial::Failing),
                    "==>" | "label" => denial(arguments.first().copied().or(given.last())?),
                    _ => None,
                };
            }
            _ => return None,
        }
    }
}

/// Whether the user has declared it at the top level, and not the front end for a local operation or a class.
pub fn is_written(name: &Name) -> bool {
    !(name.is_local() || name.local.starts_with('_') && name.local.contains('#'))
}

pub fn uncurried(mut rest: &Type) -> (Vec<&Type>, &Type) {
    let mut parameters = Vec::new();
    while let Type::Function(parameter, result) = rest {
        parameters.push(&**parameter);
        rest = result;
    }
    (parameters, rest)
}

/// The operation that an expression is, if it has no arguments but dictionaries.
fn operation_name(expr: &Expr) -> Option<&Name> {
    let is_dictionary = |argument: &Expr| operation_name(argument).is_some_and(Name::is_instance);
    match expr.untyped() {
        Expr::Call(apply, arguments, 0) if apply.in_prelude() == Some("apply") => match &arguments[..] {
            [function, argument] if is_dictionary(argument) => operation_name(function),
            _ => None,
        },
        Expr::Call(name, arguments, _) => arguments.iter().all(is_dictionary).then_some(name),
        _ => None,
    }
}

/// How the names of an operation's contracts start. Those of `&>` start with `op_x263E`.
pub fn contract_stem(operation: &str) -> String {
    if operation.chars().all(|c| c.is_alphanumeric() || "_'".contains(c)) {
        return operation.into();
    }
    operation.bytes().fold("op_x".into(), |stem, byte| format!("{stem}{byte:02X}"))
}

/// Whether CurryCheck would take the values of one of these sorts from this operation.
fn is_generator(function: &Function, sorts: &Sorts) -> bool {
    let result = uncurried(function.signature.context().1).1;
    let generated = function.name.local.strip_prefix("gen").map(|name| match name {
        "List" => "[]",
        "Pair" => "(,)",
        "Triple" => "(,,)",
        other => other,
    });
    matches!(result, Type::Apply(tree, _) if &*tree.local == "SearchTree")
        && generated.is_some_and(|it| sorts.has_type(it))
}
