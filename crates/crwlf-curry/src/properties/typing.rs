//! The types at which a polymorphic property is checked, and the dictionaries that it then needs.

use std::fmt;

use hashbrown::HashMap;

use super::flat::{apply, call};
use crate::error::{Error, Result};
use crate::flat::{Expr, Function, Name, Type, Variable};
use crate::limits::MAX_TYPE_SIZE;
use crate::specialise::Shape;
use crate::world::{Modules, World};

const ARROW: &str = "(->)";

/// A type without variables.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Ground {
    pub name: Name,
    pub arguments: Vec<Ground>,
}

pub type Bindings = HashMap<Variable, Ground>;

impl Ground {
    pub fn prelude(name: &str) -> Self {
        Ground { name: Name::prelude(name), arguments: Vec::new() }
    }

    /// What CurryCheck puts for a type variable.
    pub fn ordering() -> Self {
        Ground::prelude("Ordering")
    }

    pub fn function(parameters: &[Ground], result: Ground) -> Self {
        let arrow = |to, from: &Ground| Ground { name: Name::prelude(ARROW), arguments: vec![from.clone(), to] };
        parameters.iter().rfold(result, arrow)
    }

    pub fn of_shape(shape: &Shape) -> Self {
        let Shape::Known(name, arguments) = shape else { return Ground::ordering() };
        Ground { name: name.clone(), arguments: arguments.iter().map(Ground::of_shape).collect() }
    }

    /// A variable without a binding becomes `other`.
    pub fn of(source: &Type, bindings: &Bindings, other: &Ground) -> Result<Self> {
        let of = |inner| Ground::of(inner, bindings, other);
        let ground = match source {
            Type::Variable(variable) => bindings.get(variable).unwrap_or(other).clone(),
            Type::Function(parameter, result) => Ground::function(&[of(parameter)?], of(result)?),
            Type::Apply(name, arguments) => match (name.in_prelude(), &arguments[..]) {
                (Some("Apply"), [head, argument]) => {
                    let mut applied = of(head)?;
                    applied.arguments.push(of(argument)?);
                    applied
                }
                _ => Ground { name: name.clone(), arguments: arguments.iter().map(of).collect::<Result<_>>()? },
            },
            Type::Forall(..) => return Err(Error::new("it has a polymorphic argument")),
        };
        if ground.size() > MAX_TYPE_SIZE {
            return Err(Error::new("it has an argument of an endlessly nested type"));
        }
        Ok(ground)
    }

    fn size(&self) -> usize {
        1 + self.arguments.iter().map(Ground::size).sum::<usize>()
    }

    pub fn as_function(&self) -> Option<(&Ground, &Ground)> {
        match &self.arguments[..] {
            [parameter, result] if self.name.in_prelude() == Some(ARROW) => Some((parameter, result)),
            _ => None,
        }
    }

    pub fn holds_function(&self, world: &World) -> bool {
        world.holds_function(&self.name) || self.arguments.iter().any(|argument| argument.holds_function(world))
    }

    /// The parameters of a curried function, and its result.
    pub fn uncurried(&self) -> (Vec<Ground>, &Ground) {
        let (mut parameters, mut rest) = (Vec::new(), self);
        while let Some((parameter, result)) = rest.as_function() {
            parameters.push(parameter.clone());
            rest = result;
        }
        (parameters, rest)
    }

    /// Whether it is an instance of `general`, whose variables it binds.
    fn fits(&self, general: &Type, bindings: &mut Bindings) -> bool {
        match general {
            Type::Variable(variable) => bindings.entry(*variable).or_insert_with(|| self.clone()) == self,
            Type::Function(from, to) => self.as_function().is_some_and(|own| {
                let (parameter, result) = own;
                parameter.fits(from, bindings) && result.fits(to, bindings)
            }),
            Type::Apply(name, arguments) => {
                (name, arguments.len()) == (&self.name, self.arguments.len())
                    && self.arguments.iter().zip(arguments).all(|(own, other)| own.fits(other, bindings))
            }
            Type::Forall(..) => false,
        }
    }

    /// `depth` is 0 alone, 1 before an arrow and 2 as an argument.
    fn write(&self, f: &mut fmt::Formatter, depth: u8) -> fmt::Result {
        let local = &*self.name.local;
        let (open, separator, close, inner) = match (self.name.in_prelude(), self.arguments.len()) {
            (_, 0) => return f.write_str(local),
            (Some("[]"), 1) => ("[".into(), "", "]", 0),
            (Some(ARROW), 2) if depth > 0 => ("(".into(), " -> ", ")", 1),
            (Some(ARROW), 2) => (String::new(), " -> ", "", 1),
            (Some(_), _) if local.starts_with("(,") => ("(".into(), ", ", ")", 0),
            _ if depth > 1 => (format!("({local} "), " ", ")", 2),
            _ => (format!("{local} "), " ", "", 2),
        };
        for (index, argument) in self.arguments.iter().enumerate() {
            f.write_str(if index == 0 { &open } else { separator })?;
            argument.write(f, if inner == 1 && index == 1 { 0 } else { inner })?;
        }
        f.write_str(close)
    }
}

impl fmt::Display for Ground {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.write(f, 0)
    }
}

/// The type to try an operation at. A variable is `first` if its classes allow that, and otherwise a number.
pub fn default_type(modules: &Modules, operation: &Function, first: &Ground) -> Result<Ground> {
    let bindings = in_classes(modules, operation, &[first.clone(), Ground::prelude("Int"), Ground::prelude("Float")]);
    Ground::of(operation.signature.context().1, &bindings, first)
}

/// For each type variable with a class, the first candidate that is in all its classes, if one is.
pub fn in_classes(modules: &Modules, operation: &Function, candidates: &[Ground]) -> Bindings {
    let (context, mut bindings) = (operation.signature.context().0, Bindings::new());
    for (_, constrained) in &context {
        let &&Type::Variable(variable) = constrained else { continue };
        let classes = context.iter().filter(|(_, other)| matches!(other, Type::Variable(same) if *same == variable));
        let fits = |of: &&Ground| classes.clone().all(|(class, _)| dictionary(modules, class, of).is_ok());
        bindings.extend(candidates.iter().find(fits).map(|chosen| (variable, chosen.clone())));
    }
    bindings
}

/// An operation with the dictionaries that it needs at a type.
pub fn operation_at(modules: &Modules, operation: &Function, used_at: &Ground) -> Result<Expr> {
    let mut bindings = Bindings::new();
    if !used_at.fits(operation.signature.context().1, &mut bindings) {
        return Err(Error::new(format!("`{}` does not have the type {used_at}", operation.name.local)));
    }
    with_dictionaries(modules, operation, &bindings)
}

fn with_dictionaries(modules: &Modules, operation: &Function, bindings: &Bindings) -> Result<Expr> {
    let context = operation.signature.context().0.into_iter();
    let given = context.map(|(class, of)| dictionary(modules, class, &Ground::of(of, bindings, &Ground::ordering())?));
    Ok(apply(call(operation.name.clone(), [], operation.arity), given.collect::<Result<Vec<_>>>()?))
}

fn dictionary(modules: &Modules, class: &Name, of: &Ground) -> Result<Expr> {
    let functions = modules.loaded.iter().flat_map(|module| &module.functions);
    for instance in functions.filter(|function| function.name.is_instance()) {
        let mut bindings = Bindings::new();
        if let Some((own, general @ (Type::Apply(..) | Type::Function(..)))) =
            instance.signature.context().1.dictionary()
            && own == class
            && of.fits(general, &mut bindings)
        {
            return with_dictionaries(modules, instance, &bindings);
        }
    }
    let class = class.local.trim_start_matches("_Dict#");
    Err(Error::new(format!("it would be tried at {of}, which is not in the class {class}; give it a narrower type")))
}
