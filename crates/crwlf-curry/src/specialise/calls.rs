//! Applications: of primitives, of methods, of operations with some or all of their arguments.

use super::dictionaries::Dictionary;
use super::primitives::{self, Primitive};
use super::types::{self, Shape};
use super::{Bound, Scope, Specialiser, Value};
use crate::error::Result;
use crate::expr::{Expr, Sym, Var};
use crate::flat::{self, Function, Name, Variable};
use crate::limits::MAX_COPIES;
use crate::names::{self, Opacity, Part};

/// How many methods may stand for one another before one is called. Only a loop needs more.
const MAX_INLINING: usize = 8;

pub enum Callee<'m> {
    /// An operation, with what the caller knows of its type.
    Operation(&'m Function, Shape),
    /// A primitive, with the number of dictionaries that it is given first.
    Primitive(&'m Name, Primitive, usize),
    /// A constructor, or the function that stands for one.
    Symbol(Sym),
}

/// One copy of an operation.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Variant<'m> {
    pub function: &'m Function,
    /// For each parameter, the dictionary that the copy is made for, if any.
    pub dictionaries: Vec<Option<Dictionary<'m>>>,
    pub used_at: Shape,
}

impl<'m> Value<'m> {
    pub(super) fn variables(variables: &[Var]) -> Vec<Self> {
        variables.iter().map(|&variable| Value::Expr(Expr::Var(variable))).collect()
    }

    pub(super) fn dictionary(&self) -> Option<Dictionary<'m>> {
        if let Value::Dictionary(dictionary) = self { Some(dictionary.clone()) } else { None }
    }
}

impl<'m> Specialiser<'m> {
    /// `arity` is the one that the caller was compiled for.
    pub(super) fn operation(&mut self, name: &'m Name, arity: usize, used_at: Shape) -> Result<Value<'m>> {
        let callee = match Primitive::find(name) {
            Some(primitive) => {
                let mut normalised = primitive.normalised(&used_at).into_iter();
                self.code.normalises_functions |= normalised.any(|shape| shape.may_hold_function(self.world));
                // The operands of a property have lost their types, but each is of one that can be shown.
                self.code.normalises_functions |= *name.module == *names::TEST_PROP && self.world.shows_functions;
                // Libraries differ in whether these have a context.
                let dictionaries = if primitive.is_overloaded() { arity.saturating_sub(primitive.arity()) } else { 0 };
                Callee::Primitive(name, primitive, dictionaries)
            }
            None => Callee::Operation(self.world.function(name)?, used_at),
        };
        Ok(Value::Partial(callee, Vec::new()))
    }

    pub(super) fn construction(&mut self, name: &'m Name) -> Result<Value<'m>> {
        let (data, constructor) = self.world.constructor(name)?;
        if name.is_of_set_functions() {
            return Ok(Value::Expr(self.listing_of_a_set()));
        }
        let symbol =
            if data.is_newtype { self.newtype(constructor, Part::Newtype) } else { self.constructor(constructor) };
        Ok(Value::Partial(Callee::Symbol(symbol?), Vec::new()))
    }

    /// Applies a value to any number of arguments. The declarations say when it has enough, not the FlatCurry call.
    pub(super) fn apply(&mut self, function: Value<'m>, mut more: Vec<Value<'m>>) -> Result<Value<'m>> {
        let Value::Partial(callee, mut arguments) = function else {
            if more.is_empty() {
                return Ok(function);
            }
            let (apply, function) = (self.code.builtin.apply, self.expression(function)?);
            let arguments = self.expressions(more)?.into_iter();
            return Ok(Value::Expr(arguments.fold(function, |function, argument| apply.of([function, argument]))));
        };
        let arity = self.arity(&callee);
        arguments.append(&mut more);
        if arguments.len() < arity {
            return Ok(instance(&callee, &arguments).map_or(Value::Partial(callee, arguments), Value::Dictionary));
        }
        let surplus = arguments.split_off(arity);
        let result = self.call(callee, arguments)?;
        self.apply(result, surplus)
    }

    fn arity(&self, callee: &Callee) -> usize {
        match callee {
            Callee::Operation(function, _) => function.arity,
            Callee::Primitive(_, primitive, dictionaries) => dictionaries + primitive.arity(),
            Callee::Symbol(symbol) => self.code[*symbol].arity,
        }
    }

    fn call(&mut self, callee: Callee<'m>, mut arguments: Vec<Value<'m>>) -> Result<Value<'m>> {
        match callee {
            Callee::Primitive(_, primitive, dictionaries) => {
                return self.primitive(primitive, arguments.split_off(dictionaries));
            }
            Callee::Operation(function, _) if function.body.is_none() => {
                return Ok(Value::Expr(
                    self.opaque(Opacity::Unsupported, &primitives::describe_external(&function.name)),
                ));
            }
            Callee::Operation(function, _) if self.inlining < MAX_INLINING => {
                if let Some(dictionaries) = arguments.iter().map(Value::dictionary).collect::<Option<Vec<_>>>() {
                    if let [dictionary] = &dictionaries[..]
                        && let Some(field) = dictionary.select(self.world, function)
                    {
                        return self.inline(field, &dictionary.instance().parameters, dictionary.context());
                    } else if let Some(alias) = alias(function) {
                        return self.inline(alias, &function.parameters, &dictionaries);
                    }
                }
            }
            _ => {}
        }
        self.expression(Value::Partial(callee, arguments)).map(Value::Expr)
    }

    fn inline(&mut self, body: &'m flat::Expr, parameters: &[Variable], given: &[Dictionary<'m>]) -> Result<Value<'m>> {
        let variables = parameters.iter().copied().zip(given.iter().cloned().map(Bound::Dictionary)).collect();
        self.inlining += 1;
        let value = self.evaluate(body, &mut Scope { variables, ..Scope::default() });
        self.inlining -= 1;
        value
    }

    pub(super) fn expressions(&mut self, values: Vec<Value<'m>>) -> Result<Vec<Expr>> {
        values.into_iter().map(|value| self.expression(value)).collect()
    }

    /// The code that computes a value.
    pub(super) fn expression(&mut self, value: Value<'m>) -> Result<Expr> {
        let (callee, mut arguments) = match value {
            Value::Expr(expr) => return Ok(expr),
            Value::Partial(callee, arguments) => (callee, arguments),
            Value::Dictionary(dictionary) => {
                let context = dictionary.context().iter().cloned().map(Value::Dictionary);
                (Callee::Operation(dictionary.instance(), Shape::Unknown), context.collect())
            }
        };
        let target = match callee {
            Callee::Symbol(symbol) => symbol,
            Callee::Primitive(name, primitive, dictionaries) if arguments.len() >= dictionaries => {
                arguments.drain(..dictionaries);
                self.wrapper(Callee::Primitive(name, primitive, 0), name)?
            }
            Callee::Primitive(name, ..) => self.wrapper(callee, name)?,
            Callee::Operation(function, _) if function.body.is_none() => self.wrapper(callee, &function.name)?,
            Callee::Operation(function, used_at) => self.copy(function, &used_at, &mut arguments),
        };
        let arguments = self.expressions(arguments)?;
        Ok(self.code.partial(target, arguments))
    }

    /// A function for something that has no symbol of its own, so that it can be passed around.
    fn wrapper(&mut self, callee: Callee<'m>, name: &'m Name) -> Result<Sym> {
        let arity = self.arity(&callee);
        if let Some(&known) = self.wrappers.get(&(name, arity)) {
            return Ok(known);
        }
        let parameters = self.code.variables(arity);
        let body = match callee {
            Callee::Primitive(_, Primitive::Set(_), _) => {
                self.opaque(Opacity::Unsupported, &format!("`{}` without its operation", name.local))
            }
            _ => {
                let call = self.call(callee, Value::variables(&parameters))?;
                self.expression(call)?
            }
        };
        let wrapper = self.code.define(&names::operation(name, Part::Primitive), parameters, body);
        self.wrappers.insert((name, arity), wrapper);
        Ok(wrapper)
    }

    /// The copy of an operation for the dictionaries among the arguments, which are taken out.
    fn copy(&mut self, function: &'m Function, known: &Shape, arguments: &mut Vec<Value<'m>>) -> Sym {
        let given = (0..function.arity).map(|position| arguments.get(position)?.dictionary());
        let mut copy = Variant { function, dictionaries: given.collect(), used_at: Shape::Unknown };
        if self.world.needs_types(&function.name) {
            copy.used_at = types::of_call(self.world, function, known, &copy.dictionaries);
        }
        let count = self.copy_counts.entry(&function.name).or_default();
        if *count >= MAX_COPIES && !self.copies.contains_key(&copy) {
            copy = Variant { function, dictionaries: vec![None; function.arity], used_at: Shape::Unknown };
        }
        let mut fixed = copy.dictionaries.iter();
        arguments.retain(|_| fixed.next().is_some_and(Option::is_none));
        *self.copies.entry(copy).or_insert_with_key(|copy| {
            *count += 1;
            let arity = copy.dictionaries.iter().filter(|fixed| fixed.is_none()).count();
            let symbol = self.code.fresh(&names::operation(&function.name, Part::Whole), arity);
            self.pending.push_back((copy.clone(), symbol));
            symbol
        })
    }
}

/// The dictionary that a partial application is: an instance with all arguments but the last, which is `()`.
fn instance<'m>(callee: &Callee<'m>, arguments: &[Value<'m>]) -> Option<Dictionary<'m>> {
    let Callee::Operation(function, _) = callee else { return None };
    let is_dictionary = function.name.is_instance() && arguments.len() + 1 == function.arity;
    is_dictionary.then(|| Dictionary::new(function, arguments.iter().map(Value::dictionary).collect::<Option<_>>()?))?
}

/// The body of a method that an instance leaves to its default.
fn alias(method: &Function) -> Option<&flat::Expr> {
    let is_dictionary = |node: &flat::Expr| match node {
        flat::Expr::Call(name, ..) => name.is_instance() || name.local.starts_with("_super#"),
        other => matches!(other, flat::Expr::Variable(_)),
    };
    let body = method.body.as_ref().filter(|_| method.name.local.starts_with("_impl#"))?;
    let flat::Expr::Call(target, ..) = body else { return None };
    (target.local.starts_with("_def#") && body.nodes().skip(1).all(is_dictionary)).then_some(body)
}
