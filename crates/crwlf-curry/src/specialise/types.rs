//! Infers the types of free variables and of what is brought to normal form, which FlatCurry leaves out.
//!
//! The program has been checked already, so this only has to pass on what is known. What it cannot find out stays
//! [`Shape::Unknown`], and such a variable gets no generator.

use hashbrown::HashMap;

use super::dictionaries::Dictionary;
use super::primitives;
use crate::flat::{Expr, Function, Literal, Name, Pattern, Type, Variable};
use crate::limits::MAX_TYPE_SIZE;
use crate::world::World;

/// As much as is known of a type.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub enum Shape {
    #[default]
    Unknown,
    Known(Name, Vec<Shape>),
}

impl Shape {
    /// The first `count` parameters of a function's type, and then its result.
    pub fn parts(&self, count: usize) -> Vec<&Shape> {
        let mut parts = vec![self];
        for index in 0..count {
            match parts.remove(index) {
                Shape::Known(_, sides) if sides.len() == 2 => parts.extend(sides),
                _ => parts.extend([&Shape::Unknown; 2]),
            }
        }
        parts
    }

    pub fn may_hold_function(&self, world: &World) -> bool {
        let Shape::Known(name, arguments) = self else { return true };
        world.holds_function(name) || arguments.iter().any(|argument| argument.may_hold_function(world))
    }
}

/// The types in one copy of an operation, by the address of the call or the declaration.
#[derive(Default)]
pub struct Types(HashMap<*const (), Shape>);

impl Types {
    pub fn of<T>(&self, place: &T) -> Shape {
        self.0.get(&address(place)).cloned().unwrap_or_default()
    }
}

fn address<T>(place: &T) -> *const () {
    std::ptr::from_ref(place).cast()
}

/// The type of an operation, from what its caller knows and from the dictionaries among its arguments.
pub fn of_call(world: &World, function: &Function, known: &Shape, dictionaries: &[Option<Dictionary>]) -> Shape {
    let mut inference = Inference::new(world);
    let (signature, known) = (inference.instantiate(&function.signature), inference.shape(known));
    inference.unify(signature, known);
    let arguments = dictionaries.iter().map(|given| match given {
        Some(dictionary) => inference.dictionary(dictionary),
        None => inference.fresh(),
    });
    let arguments: Vec<_> = arguments.collect();
    inference.result(signature, arguments);
    inference.resolve(signature)
}

/// The types of the fields of a data type, with `arguments` for its parameters.
pub fn of_field(world: &World, parameters: &[Variable], arguments: &[Shape], field: &Type) -> Shape {
    let mut inference = Inference::new(world);
    let mut scope = parameters.iter().zip(arguments).map(|(&p, argument)| (p, inference.shape(argument))).collect();
    let field = inference.convert(field, &mut scope);
    inference.resolve(field)
}

/// The types inside an operation that is used at the type `used_at`.
pub fn inside(world: &World, function: &Function, body: &Expr, used_at: &Shape) -> Types {
    // A `let` may be polymorphic. If one type for each of its variables does not do, they are left to tell nothing.
    let attempt = |trusts_let| {
        let mut inference = Inference { trusts_let, ..Inference::new(world) };
        let (signature, used_at) = (inference.instantiate(&function.signature), inference.shape(used_at));
        inference.unify(signature, used_at);
        let parameters: Vec<_> = function.parameters.iter().map(|&parameter| inference.declare(parameter)).collect();
        let result = inference.result(signature, parameters);
        inference.check(body, result);
        let places = inference.places.iter().map(|&(place, id)| (place, inference.resolve(id)));
        (!inference.clashed).then(|| Types(places.collect()))
    };
    attempt(true).or_else(|| attempt(false)).unwrap_or_default()
}

/// The type of the operation at the top of a call that has no variables.
pub fn type_of_call(world: &World, call: &Expr) -> Shape {
    let Expr::Call(name, arguments, _) = call else { return Shape::Unknown };
    let Some(callee) = world.find_function(name) else { return Shape::Unknown };
    let mut inference = Inference::new(world);
    let (callee, result) = (inference.instantiate(&callee.signature), inference.fresh());
    inference.call(callee, arguments, result);
    inference.resolve(callee)
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Id(usize);

/// Applications are binary, since a variable can stand for a type constructor with some of its arguments.
#[derive(Clone)]
enum Node {
    Open,
    Same(Id),
    Constant(Name),
    Apply(Id, Id),
}

struct Inference<'w> {
    world: &'w World<'w>,
    nodes: Vec<Node>,
    variables: HashMap<Variable, Id>,
    places: Vec<(*const (), Id)>,
    trusts_let: bool,
    clashed: bool,
}

const ARROW: Id = Id(0);

impl<'w> Inference<'w> {
    fn new(world: &'w World<'w>) -> Self {
        let nodes = vec![Node::Constant(Name::prelude("(->)"))];
        Inference { world, nodes, variables: HashMap::new(), places: Vec::new(), trusts_let: true, clashed: false }
    }

    fn check(&mut self, expr: &Expr, expected: Id) {
        match expr {
            Expr::Variable(variable) => {
                if let Some(&declared) = self.variables.get(variable) {
                    self.unify(declared, expected);
                }
            }
            Expr::Literal(literal) => self.literal(literal, expected),
            Expr::Call(name, arguments, _) => {
                let callee = match self.world.find_function(name) {
                    Some(function) => self.instantiate(&function.signature),
                    None => self.fresh(),
                };
                if self.world.needs_types(name) || primitives::normalises(name) {
                    self.places.push((address(expr), callee));
                }
                self.call(callee, arguments, expected);
            }
            Expr::Construct(name, arguments) => {
                let constructor = self.constructor(name);
                self.call(constructor, arguments, expected);
            }
            Expr::Let(bindings, body) => {
                let declared: Vec<_> = bindings.iter().map(|(variable, _)| self.declare(*variable)).collect();
                if !self.trusts_let {
                    bindings.iter().for_each(|(variable, _)| _ = self.variables.remove(variable));
                }
                bindings.iter().zip(declared).for_each(|((_, bound), id)| self.check(bound, id));
                self.check(body, expected);
            }
            Expr::Free(declarations, body) => {
                for declaration in declarations {
                    let declared = self.declare(declaration.variable);
                    declaration.annotation.iter().for_each(|annotation| self.annotate(declared, annotation));
                    self.places.push((address(declaration), declared));
                }
                self.check(body, expected);
            }
            Expr::Or(left, right) => [left, right].into_iter().for_each(|side| self.check(side, expected)),
            Expr::Case(tested, branches) => {
                let id = self.fresh();
                self.check(tested, id);
                for (pattern, body) in branches {
                    self.pattern(pattern, id);
                    self.check(body, expected);
                }
            }
            Expr::Typed(inner, annotation) => {
                self.annotate(expected, annotation);
                self.check(inner, expected);
            }
        }
    }

    fn call(&mut self, callee: Id, arguments: &[Expr], expected: Id) {
        let parameters: Vec<_> = arguments.iter().map(|_| self.fresh()).collect();
        let result = self.result(callee, parameters.clone());
        self.unify(result, expected);
        arguments.iter().zip(parameters).for_each(|(argument, parameter)| self.check(argument, parameter));
    }

    fn pattern(&mut self, pattern: &Pattern, expected: Id) {
        match pattern {
            Pattern::Literal(literal) => self.literal(literal, expected),
            Pattern::Constructor(name, variables) => {
                let constructor = self.constructor(name);
                let fields = variables.iter().map(|&variable| self.declare(variable)).collect();
                let result = self.result(constructor, fields);
                self.unify(result, expected);
            }
        }
    }

    fn literal(&mut self, literal: &Literal, expected: Id) {
        let name = match literal {
            Literal::Int(_) => "Int",
            Literal::Char(_) => "Char",
            Literal::Float(_) => "Float",
        };
        let id = self.add(Node::Constant(Name::prelude(name)));
        self.unify(id, expected);
    }

    /// The variables of an annotation are taken as new ones, since the front end does not number them consistently.
    fn annotate(&mut self, id: Id, annotation: &Type) {
        let annotation = self.instantiate(annotation);
        self.unify(id, annotation);
    }

    fn constructor(&mut self, name: &Name) -> Id {
        let Ok((data, constructor)) = self.world.constructor(name) else { return self.fresh() };
        let parameters: Vec<_> = data.parameters.iter().map(|_| self.fresh()).collect();
        let mut scope = data.parameters.iter().copied().zip(parameters.clone()).collect();
        let result = self.named(&data.name, parameters);
        constructor.fields.iter().rfold(result, |result, field| {
            let field = self.convert(field, &mut scope);
            self.arrow(field, result)
        })
    }

    fn dictionary(&mut self, dictionary: &Dictionary) -> Id {
        let instance = self.instantiate(&dictionary.instance().signature);
        let context = dictionary.context().iter().map(|inner| self.dictionary(inner)).collect();
        self.result(instance, context)
    }

    fn result(&mut self, function: Id, arguments: Vec<Id>) -> Id {
        let result = self.fresh();
        let expected = arguments.into_iter().rfold(result, |result, argument| self.arrow(argument, result));
        self.unify(function, expected);
        result
    }

    fn instantiate(&mut self, signature: &Type) -> Id {
        self.convert(signature, &mut HashMap::new())
    }

    fn convert(&mut self, source: &Type, scope: &mut HashMap<Variable, Id>) -> Id {
        match source {
            Type::Variable(variable) => *scope.entry(*variable).or_insert_with(|| self.fresh()),
            Type::Function(parameter, result) => {
                let (parameter, result) = (self.convert(parameter, scope), self.convert(result, scope));
                self.arrow(parameter, result)
            }
            Type::Apply(name, arguments) => {
                let arguments: Vec<_> = arguments.iter().map(|argument| self.convert(argument, scope)).collect();
                match arguments[..] {
                    [head, argument] if name.in_prelude() == Some("Apply") => self.add(Node::Apply(head, argument)),
                    _ => self.named(name, arguments),
                }
            }
            Type::Forall(variables, body) => {
                let hidden: Vec<_> = variables.iter().filter_map(|variable| scope.remove_entry(variable)).collect();
                let body = self.convert(body, scope);
                variables.iter().for_each(|variable| _ = scope.remove(variable));
                scope.extend(hidden);
                body
            }
        }
    }

    fn shape(&mut self, shape: &Shape) -> Id {
        let Shape::Known(name, arguments) = shape else { return self.fresh() };
        let arguments = arguments.iter().map(|argument| self.shape(argument)).collect();
        self.named(name, arguments)
    }

    fn named(&mut self, name: &Name, arguments: Vec<Id>) -> Id {
        let head = self.add(Node::Constant(name.clone()));
        arguments.into_iter().fold(head, |head, argument| self.add(Node::Apply(head, argument)))
    }

    fn arrow(&mut self, parameter: Id, result: Id) -> Id {
        let from = self.add(Node::Apply(ARROW, parameter));
        self.add(Node::Apply(from, result))
    }

    fn declare(&mut self, variable: Variable) -> Id {
        let id = self.fresh();
        self.variables.insert(variable, id);
        id
    }

    fn fresh(&mut self) -> Id {
        self.add(Node::Open)
    }

    fn add(&mut self, node: Node) -> Id {
        self.nodes.push(node);
        Id(self.nodes.len() - 1)
    }

    fn root(&self, mut id: Id) -> Id {
        while let Node::Same(next) = self.nodes[id.0] {
            id = next;
        }
        id
    }

    /// Nodes are merged before their parts, so this ends even if a type comes to hold itself.
    fn unify(&mut self, left: Id, right: Id) {
        let mut pending = vec![(left, right)];
        while let Some((left, right)) = pending.pop() {
            let (left, right) = (self.root(left), self.root(right));
            // Pointing from the newer node to the older keeps chains short.
            let (mut kept, mut merged) = if left.0 < right.0 { (left, right) } else { (right, left) };
            match (&self.nodes[kept.0], &self.nodes[merged.0]) {
                _ if kept == merged => continue,
                (_, Node::Open) => {}
                (Node::Open, _) => std::mem::swap(&mut kept, &mut merged),
                (Node::Constant(first), Node::Constant(second)) if first == second => {}
                (&Node::Apply(f, a), &Node::Apply(g, b)) => pending.extend([(f, g), (a, b)]),
                _ => return self.clashed = true,
            }
            self.nodes[merged.0] = Node::Same(kept);
        }
    }

    fn resolve(&self, id: Id) -> Shape {
        let mut room = MAX_TYPE_SIZE;
        self.resolve_within(id, &mut room).filter(|_| !self.clashed).unwrap_or_default()
    }

    fn resolve_within(&self, id: Id, room: &mut usize) -> Option<Shape> {
        *room = room.checked_sub(1)?;
        Some(match &self.nodes[self.root(id).0] {
            Node::Open | Node::Same(_) => Shape::Unknown,
            Node::Constant(name) => Shape::Known(name.clone(), Vec::new()),
            &Node::Apply(head, argument) => {
                let mut shape = self.resolve_within(head, room)?;
                if let Shape::Known(_, arguments) = &mut shape {
                    arguments.push(self.resolve_within(argument, room)?);
                }
                shape
            }
        })
    }
}
