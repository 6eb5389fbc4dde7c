//! Dictionaries that are known while translating, so that a method can be called directly.

use std::rc::Rc;

use crate::error::{Error, Result};
use crate::flat::{Expr, Function, Name, Pattern, Type};
use crate::limits::MAX_TYPE_SIZE;
use crate::world::World;

/// An instance, with the dictionaries of its context.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Dictionary<'m> {
    instance: &'m Function,
    context: Rc<[Dictionary<'m>]>,
    size: usize,
}

impl<'m> Dictionary<'m> {
    /// `None` if it is too large, as polymorphic recursion makes them.
    pub fn new(instance: &'m Function, context: Vec<Self>) -> Option<Self> {
        let size = 1 + context.iter().map(|inner| inner.size).sum::<usize>();
        (size <= MAX_TYPE_SIZE).then(|| Dictionary { instance, context: context.into(), size })
    }

    pub fn instance(&self) -> &'m Function {
        self.instance
    }

    pub fn context(&self) -> &[Self] {
        &self.context
    }

    /// What `selector` takes out of it, over the parameters of the instance.
    ///
    /// `None` unless both have the form that the front end gives them. They are then translated like any other code.
    pub fn select(&self, world: &World<'m>, selector: &'m Function) -> Option<&'m Expr> {
        let (class, variables, position) = selection(world, selector)?;
        match only_branch(self.instance.body.as_ref()?)? {
            (Expr::Variable(unit), _, Expr::Construct(made, fields))
                if self.instance.parameters.last() == Some(unit) && made == class && fields.len() == variables =>
            {
                Some(&fields[position])
            }
            _ => None,
        }
    }
}

fn only_branch(expr: &Expr) -> Option<(&Expr, &Pattern, &Expr)> {
    let Expr::Case(tested, branches) = expr.untyped() else { return None };
    let [(pattern, body)] = &branches[..] else { return None };
    Some((tested.untyped(), pattern, body.untyped()))
}

pub fn is_method<'m>(world: &World<'m>, function: &'m Function) -> bool {
    selection(world, function).is_some()
}

/// The dictionary's constructor, its number of fields, and the field that a selector takes.
///
/// A selector is `m d = case d () of Dict … x … -> x`, perhaps with the `case` in an operation of its own.
fn selection<'m>(world: &World<'m>, selector: &'m Function) -> Option<(&'m Name, usize, usize)> {
    let is_parameter =
        |expr: &Expr, of: &Function| matches!((expr, &of.parameters[..]), (Expr::Variable(v), [p]) if v == p);
    let (tested, pattern, result) = match selector.body.as_ref()?.untyped() {
        Expr::Call(name, arguments, _) if arguments.len() == 1 => {
            let inner = world.find_function(name)?;
            let (_, pattern, result) = only_branch(inner.body.as_ref()?).filter(|case| is_parameter(case.0, inner))?;
            (&arguments[0], pattern, result)
        }
        body => only_branch(body)?,
    };
    match (tested, pattern, result) {
        (Expr::Call(apply, arguments, _), Pattern::Constructor(class, variables), Expr::Variable(taken))
            if apply.in_prelude() == Some("apply") && class.is_dictionary() =>
        {
            let [dictionary, Expr::Construct(..)] = &arguments[..] else { return None };
            let position = variables.iter().rposition(|variable| variable == taken)?;
            is_parameter(dictionary, selector).then_some((class, variables.len(), position))
        }
        _ => None,
    }
}

/// The dictionaries for a goal whose type is overloaded: those of Int for a number, or of Float for a fraction.
pub fn defaults<'m>(world: &World<'m>, goal: &Function) -> Result<Vec<Dictionary<'m>>> {
    let context = goal.signature.context().0;
    let class = |name: &Name| name.local.trim_start_matches("_Dict#").to_owned();
    let default = |&(wanted, of): &(&Name, &Type)| {
        let is_among = |classes: &[&str]| {
            context.iter().any(|(other, t)| {
                let same = matches!((of, t), (Type::Variable(first), Type::Variable(second)) if first == second);
                same && other.in_prelude().is_some() && classes.contains(&class(other).as_str())
            })
        };
        let fraction = is_among(&["Fractional", "RealFrac", "Floating"]).then_some("Float");
        let chosen = fraction.or_else(|| is_among(&["Num", "Real", "Integral"]).then_some("Int"));
        let instance = chosen.and_then(|chosen| world.instance(wanted, &Name::prelude(chosen)));
        instance.filter(|instance| instance.arity == 1).and_then(|found| Dictionary::new(found, Vec::new())).ok_or_else(
            || {
                Error::new(format!("the type of the goal is left open: it could be any of the class {}", class(wanted)))
                    .help("give it a type, as in `[] :: [Bool]`")
            },
        )
    };
    context.iter().map(default).collect()
}
