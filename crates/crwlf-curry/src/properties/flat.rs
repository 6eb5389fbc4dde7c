//! Short ways to write the FlatCurry of a goal.

use crate::flat::{Expr, Function, Literal, Name, Pattern, Type, Variable};
use crate::names::TEST_PROP;

/// An operation that takes `missing` more arguments.
pub fn call(name: Name, arguments: impl IntoIterator<Item = Expr>, missing: usize) -> Expr {
    Expr::Call(name, arguments.into_iter().collect(), missing)
}

pub fn construct(name: Name, fields: impl IntoIterator<Item = Expr>) -> Expr {
    Expr::Construct(name, fields.into_iter().collect())
}

pub fn apply(function: Expr, arguments: impl IntoIterator<Item = Expr>) -> Expr {
    arguments.into_iter().fold(function, |function, argument| prelude("apply", [function, argument]))
}

/// A name of `Test.Prop`.
pub fn own(local: &str) -> Name {
    Name::new(TEST_PROP, local)
}

/// A call of an operation of `Test.Prop`.
pub fn library(local: &str, arguments: impl IntoIterator<Item = Expr>) -> Expr {
    call(own(local), arguments, 0)
}

pub fn prelude(local: &str, arguments: impl IntoIterator<Item = Expr>) -> Expr {
    call(Name::prelude(local), arguments, 0)
}

pub fn boolean(value: bool) -> Expr {
    construct(Name::prelude(if value { "True" } else { "False" }), [])
}

/// `case tested of False -> …; True -> …`
pub fn fork(tested: Expr, if_false: Expr, if_true: Expr) -> Expr {
    let branch = |(name, body)| (Pattern::Constructor(Name::prelude(name), Vec::new()), body);
    Expr::Case(Box::new(tested), [("False", if_false), ("True", if_true)].map(branch).into())
}

pub fn integer(value: u8) -> Expr {
    Expr::Literal(Literal::Int(value.into()))
}

pub fn variables(variables: &[Variable]) -> impl DoubleEndedIterator<Item = Expr> {
    variables.iter().copied().map(Expr::Variable)
}

/// `None` if there is nothing to choose from.
pub fn choice(alternatives: Vec<Expr>) -> Option<Expr> {
    alternatives.into_iter().rev().reduce(|later, first| Expr::Or(Box::new(first), Box::new(later)))
}

pub fn case(tested: Variable, branches: Vec<(Pattern, Expr)>) -> Expr {
    Expr::Case(Box::new(Expr::Variable(tested)), branches)
}

/// `body`, with the head and the tail of a list in scope.
pub fn uncons(list: Variable, parts: [Variable; 2], body: Expr) -> Expr {
    case(list, vec![(Pattern::Constructor(Name::prelude(":"), parts.into()), body)])
}

/// The operations that are added to a program.
#[derive(Default)]
pub struct Added {
    pub functions: Vec<Function>,
    names: usize,
    variables: Variable,
}

impl Added {
    /// A new name, which the translation shortens to `stem`.
    pub fn name(&mut self, stem: &str) -> Name {
        self.names += 1;
        own(&format!("check.{stem}.{}", self.names))
    }

    pub fn variable(&mut self) -> Variable {
        self.variables += 1;
        self.variables
    }

    pub fn variables(&mut self, count: usize) -> Vec<Variable> {
        (0..count).map(|_| self.variable()).collect()
    }

    pub fn define(&mut self, name: Name, parameters: Vec<Variable>, body: Expr) -> Name {
        let (arity, signature) = (parameters.len(), Type::Variable(0));
        self.functions.push(Function { name: name.clone(), arity, signature, parameters, body: Some(body) });
        name
    }

    pub fn add(&mut self, stem: &str, parameters: Vec<Variable>, body: Expr) -> Name {
        let name = self.name(stem);
        self.define(name, parameters, body)
    }
}
