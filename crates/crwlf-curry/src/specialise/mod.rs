//! From FlatCurry to first-order code, for just the operations that the goals reach.
//!
//! An operation is copied for each combination of dictionaries that it is called with, and for each type if it needs
//! that for a free variable. So a method is called directly, and the others of its class are never reached.

mod calls;
mod dictionaries;
mod generators;
mod primitives;
mod types;

use std::collections::VecDeque;

use hashbrown::{HashMap, HashSet};

use self::calls::{Callee, Variant};
use self::dictionaries::Dictionary;
pub use self::dictionaries::is_method;
use self::types::Types;
pub use self::types::{Shape, type_of_call};
use crate::code::{Code, Definition};
use crate::error::{Error, Result};
use crate::expr::{Branch, Expr, Sym, Var};
use crate::flat::{self, Constructor, DataType, Literal, Name, Pattern, Variable};
use crate::names::{self, Opacity, Part};
use crate::recursive::RecursiveLets;
use crate::world::World;

/// What an expression is known to be.
enum Value<'m> {
    Expr(Expr),
    Dictionary(Dictionary<'m>),
    /// It has fewer arguments than it takes.
    Partial(Callee<'m>, Vec<Value<'m>>),
}

/// The variables and the types inside one copy of an operation.
#[derive(Default)]
struct Scope<'m> {
    variables: HashMap<Variable, Bound<'m>>,
    types: Types,
}

#[derive(Clone)]
enum Bound<'m> {
    Var(Var),
    Dictionary(Dictionary<'m>),
}

pub struct Specialiser<'m> {
    world: &'m World<'m>,
    pub code: Code,
    pub recursive_lets: RecursiveLets,
    copies: HashMap<Variant<'m>, Sym>,
    copy_counts: HashMap<&'m Name, usize>,
    pending: VecDeque<(Variant<'m>, Sym)>,
    generators: HashMap<Shape, Sym>,
    generator_copies: HashMap<&'m Name, usize>,
    pending_generators: Vec<(Sym, Shape, &'m DataType)>,
    constructors: HashMap<&'m Name, Sym>,
    /// The functions that make or open a newtype.
    newtypes: HashMap<(&'m Name, Part), Sym>,
    /// The functions that stand for a primitive, by their arity.
    wrappers: HashMap<(&'m Name, usize), Sym>,
    /// The name of the symbol that is being defined.
    owner: String,
    /// How many methods are being put in place of their calls.
    inlining: usize,
}

impl<'m> Specialiser<'m> {
    pub fn new(world: &'m World<'m>, code: Code) -> Self {
        Specialiser {
            world,
            code,
            recursive_lets: RecursiveLets::default(),
            copies: HashMap::new(),
            copy_counts: HashMap::new(),
            pending: VecDeque::new(),
            generators: HashMap::new(),
            generator_copies: HashMap::new(),
            pending_generators: Vec::new(),
            constructors: HashMap::new(),
            newtypes: HashMap::new(),
            wrappers: HashMap::new(),
            owner: String::new(),
            inlining: 0,
        }
    }

    /// Translates an operation with all that it reaches, and gives its call.
    pub fn goal(&mut self, operation: &'m flat::Function) -> Result<Expr> {
        let dictionaries = dictionaries::defaults(self.world, operation)?.into_iter().map(Value::Dictionary);
        self.owner = names::operation(&operation.name, Part::Whole);
        let callee = self.operation(&operation.name, operation.arity, Shape::Unknown)?;
        let call = self.apply(callee, dictionaries.collect())?;
        let mut call = self.expression(call)?;
        if self.world.names_function(operation.signature.context().1) {
            self.code.normalises_functions = true;
            call = self.code.runtime("visible").of([call]);
        }
        while let Some((copy, symbol)) = self.pending.pop_front() {
            self.owner = self.code[symbol].name.clone();
            self.define(&copy, symbol)
                .map_err(|error| error.at(format_args!("the operation {}", copy.function.name)))?;
            self.define_generators()?;
        }
        Ok(call)
    }

    fn define(&mut self, copy: &Variant<'m>, symbol: Sym) -> Result<()> {
        let function = copy.function;
        let Some(body) = &function.body else { unreachable!("external operations are not copied") };
        let (mut scope, mut parameters) = (Scope::default(), Vec::new());
        let normalises = |node: &flat::Expr| matches!(node, flat::Expr::Call(name, ..) if primitives::normalises(name));
        if self.world.needs_types(&function.name) || body.nodes().any(normalises) {
            scope.types = types::inside(self.world, function, body, &copy.used_at);
        }
        for (&parameter, dictionary) in function.parameters.iter().zip(&copy.dictionaries) {
            let bound = dictionary.clone().map_or_else(|| Bound::Var(self.code.variable()), Bound::Dictionary);
            if let Bound::Var(variable) = bound {
                parameters.push(variable);
                self.code.declared.insert(variable, parameter);
            }
            scope.variables.insert(parameter, bound);
        }
        let body = self.translate(body, &mut scope)?;
        self.code[symbol].definition = Definition::Body(parameters, body);
        Ok(())
    }

    fn translate(&mut self, expr: &'m flat::Expr, scope: &mut Scope<'m>) -> Result<Expr> {
        let value = self.evaluate(expr, scope)?;
        Ok(self.expression(value)?.or_at(self.world.site(expr.untyped())))
    }

    fn evaluate(&mut self, expr: &'m flat::Expr, scope: &mut Scope<'m>) -> Result<Value<'m>> {
        Ok(match self.value(expr, scope)? {
            Value::Expr(value) => Value::Expr(value.or_at(self.world.site(expr.untyped()))),
            other => other,
        })
    }

    fn value(&mut self, expr: &'m flat::Expr, scope: &mut Scope<'m>) -> Result<Value<'m>> {
        self.code.spend(1)?;
        let (callee, arguments) = match expr.untyped() {
            flat::Expr::Variable(variable) => {
                return match scope.variables.get(variable) {
                    Some(Bound::Var(variable)) => Ok(Value::Expr(Expr::Var(*variable))),
                    Some(Bound::Dictionary(dictionary)) => Ok(Value::Dictionary(dictionary.clone())),
                    None => Err(Error::new(format!("the variable {variable} is not bound"))),
                };
            }
            call @ flat::Expr::Call(name, arguments, missing) => {
                (self.operation(name, arguments.len() + missing, scope.types.of(call))?, arguments)
            }
            flat::Expr::Construct(name, arguments) => (self.construction(name)?, arguments),
            other => return self.control(other, scope).map(Value::Expr),
        };
        let arguments = arguments.iter().map(|argument| self.evaluate(argument, scope)).collect::<Result<_>>()?;
        self.apply(callee, arguments)
    }

    /// Anything but a variable or an application. It is kept apart so that a long list needs little stack.
    #[inline(never)]
    fn control(&mut self, expr: &'m flat::Expr, scope: &mut Scope<'m>) -> Result<Expr> {
        match expr {
            flat::Expr::Literal(literal) => self.literal(literal),
            flat::Expr::Or(left, right) => Ok(Expr::or(self.translate(left, scope)?, self.translate(right, scope)?)),
            flat::Expr::Let(bindings, body) => {
                self.binding(bindings.iter().map(|binding| binding.0), scope, |this, variables, scope| {
                    let bound = bindings.iter().map(|(_, bound)| this.translate(bound, scope));
                    let bound: Vec<_> = bound.collect::<Result<_>>()?;
                    let body = this.translate(body, scope)?;
                    let bindings = variables.into_iter().zip(bound).collect();
                    this.recursive_lets.bind(&mut this.code, &this.owner, bindings, body)
                })
            }
            flat::Expr::Free(declarations, body) => {
                self.binding(declarations.iter().map(|declared| declared.variable), scope, |this, variables, scope| {
                    let body = this.translate(body, scope)?;
                    Ok(variables.into_iter().zip(declarations).rfold(body, |body, (variable, declared)| {
                        Expr::bind(variable, this.free_variable(&scope.types.of(declared)), body)
                    }))
                })
            }
            flat::Expr::Case(tested, branches) => self.case(tested, branches, scope),
            _ => self.translate(expr, scope),
        }
    }

    /// Runs `inner` with new variables in scope.
    fn binding<T>(
        &mut self,
        declared: impl Iterator<Item = Variable>,
        scope: &mut Scope<'m>,
        inner: impl FnOnce(&mut Self, Vec<Var>, &mut Scope<'m>) -> Result<T>,
    ) -> Result<T> {
        let declared: Vec<_> = declared.collect();
        let variables = self.code.variables(declared.len());
        for (&number, &variable) in declared.iter().zip(&variables) {
            self.code.declared.insert(variable, number);
            if scope.variables.insert(number, Bound::Var(variable)).is_some() {
                return Err(Error::new(format!("the variable {number} is bound twice")));
            }
        }
        let result = inner(self, variables, scope);
        declared.iter().for_each(|number| drop(scope.variables.remove(number)));
        result
    }

    fn literal(&mut self, literal: &Literal) -> Result<Expr> {
        let literal = match literal {
            Literal::Int(number) => self.code.integer(number),
            Literal::Char(code) => self.code.character(*code),
            Literal::Float(text) => self.opaque(Opacity::Unsupported, &format!("the Float {text}")),
        };
        self.code.spend_on(&literal)?;
        Ok(literal)
    }

    fn case(
        &mut self,
        tested: &'m flat::Expr,
        alternatives: &'m [(Pattern, flat::Expr)],
        scope: &mut Scope<'m>,
    ) -> Result<Expr> {
        let tested = self.translate(tested, scope)?;
        let (mut branches, mut seen) = (Vec::new(), HashSet::new());
        for (pattern, body) in alternatives {
            let branch = match pattern {
                Pattern::Literal(Literal::Float(_)) => return Ok(self.opaque(Opacity::Unsupported, "a Float pattern")),
                Pattern::Literal(literal) => {
                    Branch { pattern: self.literal(literal)?, body: self.translate(body, scope)? }
                }
                Pattern::Constructor(name, fields) => {
                    let (data, constructor) = self.world.constructor(name)?;
                    if fields.len() != constructor.fields.len() {
                        return Err(Error::new(format!("a pattern gives `{name}` the wrong number of fields")));
                    } else if name.is_of_set_functions() {
                        return Ok(self.listing_of_a_set());
                    }
                    let (fields, body) = self.binding(fields.iter().copied(), scope, |this, fields, scope| {
                        Ok((fields, this.translate(body, scope)?))
                    })?;
                    if data.is_newtype {
                        // To match a newtype evaluates nothing.
                        return Ok(Expr::bind(fields[0], self.newtype(constructor, Part::Field)?.of([tested]), body));
                    }
                    Branch { pattern: self.constructor(constructor)?.on(&fields), body }
                }
            };
            if !seen.insert(branch.pattern.symbols().collect::<Vec<_>>()) {
                return Err(Error::new("a `case` has two branches with the same pattern"));
            }
            branches.push(Branch { pattern: branch.pattern.at(self.world.site(pattern)), ..branch });
        }
        Ok(self.choose_among(tested, branches))
    }

    /// A `case`, without the branches that the front end adds to make it complete.
    fn choose_among(&mut self, tested: Expr, mut branches: Vec<Branch>) -> Expr {
        let (failed, never) = (self.code.builtin.failed.alone(), self.code.builtin.never.alone());
        branches.retain(|branch| branch.body != failed);
        if let Some(taken) = branches.iter().position(|branch| branch.pattern == tested) {
            return branches.swap_remove(taken).body;
        }
        match &mut branches[..] {
            // What is tested may still be an error.
            [] => Expr::unpack(tested, never, failed),
            only if self.code.is_guard(only) => self.code.guard(tested, only[0].body.take()),
            _ => Expr::Case(Box::new(tested), branches),
        }
    }

    fn constructor(&mut self, constructor: &'m Constructor) -> Result<Sym> {
        if let Some(&known) = self.constructors.get(&constructor.name) {
            return Ok(known);
        }
        let (name, arity) = (names::constructor(&constructor.name), constructor.fields.len());
        // The runtime has some of the Prelude's already.
        let shared = self.code.find(&name).filter(|_| constructor.name.in_prelude().is_some());
        let symbol = shared.unwrap_or_else(|| {
            let symbol = self.code.fresh(&name, arity);
            self.code[symbol].definition = Definition::Constructor;
            symbol
        });
        if self.code[symbol].arity != arity || !self.code.is_data(symbol) {
            return Err(Error::new(format!("`{}` is not declared as in the standard Prelude", constructor.name)));
        }
        self.constructors.insert(&constructor.name, symbol);
        Ok(symbol)
    }

    /// The function that makes a newtype, or takes its field. The constructor is kept, for printing, and is strict.
    fn newtype(&mut self, constructor: &'m Constructor, part: Part) -> Result<Sym> {
        if let Some(&known) = self.newtypes.get(&(&constructor.name, part)) {
            return Ok(known);
        }
        let (symbol, whole, field) = (self.constructor(constructor)?, self.code.variable(), self.code.variable());
        let (parameter, body) = match part {
            Part::Field => (whole, Expr::unpack(Expr::Var(whole), symbol.on(&[field]), Expr::Var(field))),
            _ => (field, self.code.guard(self.code.runtime("evaluated").on(&[field]), symbol.on(&[field]))),
        };
        let function = self.code.define(&names::operation(&constructor.name, part), vec![parameter], body);
        self.newtypes.insert((&constructor.name, part), function);
        Ok(function)
    }

    fn listing_of_a_set(&mut self) -> Expr {
        self.opaque(Opacity::Unsupported, "listing the members of a set")
    }

    /// An opaque call that says where it stands.
    fn opaque(&mut self, opacity: Opacity, what: &str) -> Expr {
        self.code.opaque(opacity, &format!("{what}, in {}", names::place(&self.owner)))
    }
}
