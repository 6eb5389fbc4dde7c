//! Walks the FlatCurry of a module beside its syntax tree, and notes where each part of it comes from.
//!
//! The front end has compiled patterns to nested `case`s, lifted local operations, and moved or dropped bindings.
//! Patterns are followed in `matching`; the others are paired with their declarations where they are first used.

mod matching;

use hashbrown::HashMap;

use self::matching::Style;
use super::sources::{Scope, Sources};
use super::syntax::{Clause, Declaration, Expr, Ident, Kind};
use super::text::Span;
use crate::flat::{self, Function, Module, Name, Variable};
use crate::names::GOAL_OPERATION;

/// How many nodes of the source are searched for one that fits, once the shapes differ.
const SEARCHED: usize = 200;

/// Adds the places of a module, whose text is the last of `sources`.
pub fn align(sources: &mut Sources, module: &Module, operations: &[(String, Declaration)]) {
    let (declared, lifted, bound, frame) = Default::default();
    let mut aligner = Aligner { sources, declared, lifted, bound, frame };
    let (locals, tops): (Vec<_>, _) = module.functions.iter().partition(|function| function.name.is_local());
    aligner.lifted = locals.into_iter().map(|function| (&function.name, Lifted::Waiting(function))).collect();
    let operations: HashMap<_, _> = operations.iter().map(|(name, declaration)| (&**name, declaration)).collect();
    for function in tops {
        let key = source_name(&function.name.local);
        if let Some(declaration) = operations.get(&*key) {
            let name = key.split(' ').next().filter(|name| !name.starts_with(GOAL_OPERATION)).unwrap_or("the goal");
            aligner.function(function, name, None, declaration.span, &declaration.clauses);
        }
    }
}

/// What [`Reader::module`](super::syntax::Reader::module) calls `_impl#m#A.C#A.T` or `_def#m#A.C`.
fn source_name(local: &str) -> String {
    let method = [("_impl#", 3), ("_def#", 2)].into_iter().find_map(|(start, n)| Some((local.strip_prefix(start)?, n)));
    let Some((method, count)) = method else { return local.into() };
    let parts = method.trim_end_matches('#').rsplitn(count, '#').enumerate();
    let bare = |(index, part): (usize, &str)| {
        part[part.rfind('.').filter(|_| index + 1 < count).map_or(0, |dot| dot + 1)..].to_owned()
    };
    Vec::from_iter(parts.map(bare)).into_iter().rev().collect::<Vec<_>>().join(" ")
}

/// What a local name stands for.
#[derive(Clone, Copy)]
enum Meaning<'a> {
    Declared(&'a Declaration),
    /// It is the whole pattern of a branch, for what the `case` tests.
    Tested(&'a Expr),
}

enum Lifted<'a> {
    Waiting(&'a Function),
    /// What its first parameters are called where it stood.
    Done(Vec<Option<&'a Ident>>),
}

/// What is known of the operation in hand.
#[derive(Default)]
struct Frame<'a> {
    root: usize,
    names: HashMap<Variable, &'a Ident>,
}

struct Aligner<'a> {
    sources: &'a mut Sources,
    declared: HashMap<&'a Ident, Meaning<'a>>,
    lifted: HashMap<&'a Name, Lifted<'a>>,
    /// The bindings in scope that have not been used yet.
    bound: HashMap<Variable, &'a flat::Expr>,
    frame: Frame<'a>,
}

impl<'a> Aligner<'a> {
    /// `part` says what it is to the operation `name`, unless it is all of it. Gives the names of its parameters.
    fn function(
        &mut self,
        function: &'a Function,
        name: &str,
        part: Option<&str>,
        span: Span,
        clauses: &'a [Clause],
    ) -> Vec<Option<&'a Ident>> {
        let Some(body) = &function.body else { return Vec::new() };
        let root = self.sources.operation(name, part, span);
        self.sources.scopes[root].arity =
            clauses.first().filter(|_| function.name.is_local()).map(|it| it.patterns.len());
        let frame = Frame { root, names: HashMap::new() };
        let (outer, bound) = (std::mem::replace(&mut self.frame, frame), std::mem::take(&mut self.bound));
        self.clauses(body, Style::Rules(&function.parameters), clauses, root, span);
        self.bound = bound;
        let Frame { names, .. } = std::mem::replace(&mut self.frame, outer);
        self.sources.scopes[root].variables.extend(names.iter().map(|(&variable, name)| (variable, name.0.clone())));
        function.parameters.iter().map(|parameter| names.get(parameter).copied()).collect()
    }

    fn declare(&mut self, declarations: &'a [Declaration]) {
        for declaration in declarations {
            self.declared.extend(declaration.left.variables().map(|name| (name, Meaning::Declared(declaration))));
        }
    }

    /// Runs `inner` on what is below any `let` and type. Bindings that it does not use get the place `span`.
    fn inside(
        &mut self,
        flat: &'a flat::Expr,
        scope: usize,
        span: Span,
        inner: impl FnOnce(&mut Self, &'a flat::Expr),
    ) {
        let (mut body, mut variables) = (flat, Vec::new());
        while let flat::Expr::Let(_, next) | flat::Expr::Free(_, next) | flat::Expr::Typed(next, _) = body {
            if let flat::Expr::Let(bindings, _) = body {
                self.bound.extend(bindings.iter().map(|(variable, bound)| (*variable, bound)));
                variables.extend(bindings.iter().map(|binding| binding.0));
            }
            body = next;
        }
        inner(self, body);
        for variable in variables.iter().rev() {
            if let Some(unused) = self.bound.remove(variable) {
                self.loosely(unused, None, scope, span);
            }
        }
    }

    fn expression(&mut self, flat: &'a flat::Expr, source: &'a Expr, scope: usize) {
        self.inside(flat, scope, source.span, |this, flat| match (flat, &source.kind) {
            (_, Kind::Let(declarations, body)) => {
                this.declare(declarations);
                this.expression(flat, body, scope);
            }
            (flat::Expr::Variable(variable), Kind::Name(name)) => {
                this.sources.label(flat, scope, source.span, None);
                this.variable(*variable, name, scope);
            }
            (_, Kind::Case(tested, clauses)) => this.clauses(flat, Style::Case(tested), clauses, scope, source.span),
            (_, Kind::If(tested, clauses)) => this.clauses(flat, Style::If(tested), clauses, scope, source.span),
            (flat::Expr::Variable(variable), _) => {
                this.sources.label(flat, scope, source.span, None);
                this.bound.remove(variable).into_iter().for_each(|bound| this.expression(bound, source, scope));
            }
            (flat::Expr::Construct(_, parts), Kind::Construct(_, written)) => {
                this.sources.label(flat, scope, source.span, None);
                for (position, part) in parts.iter().enumerate() {
                    match written.get(position) {
                        Some(written) => this.expression(part, written, scope),
                        None => this.loosely(part, None, scope, source.span),
                    }
                }
            }
            (flat::Expr::Call(..), Kind::Apply(function, written)) => this.call(flat, source, function, written, scope),
            (flat::Expr::Call(..), Kind::Name(_) | Kind::Lambda(_)) => this.call(flat, source, source, &[], scope),
            _ => this.loosely(flat, Some(source), scope, source.span),
        });
    }

    fn variable(&mut self, variable: Variable, name: &'a Ident, scope: usize) {
        if name.1 > 0 {
            self.frame.names.entry(variable).or_insert(name);
        }
        match (self.bound.remove(&variable), self.declared.get(name).copied()) {
            (Some(bound), Some(meaning)) => self.binding(bound, meaning, scope),
            (Some(bound), None) => drop(self.bound.insert(variable, bound)),
            (None, _) => {}
        }
    }

    fn binding(&mut self, bound: &'a flat::Expr, meaning: Meaning<'a>, scope: usize) {
        let declaration = match meaning {
            Meaning::Tested(tested) => return self.expression(bound, tested, scope),
            Meaning::Declared(declaration) => declaration,
        };
        let value = match bound.untyped() {
            flat::Expr::Call(name, arguments, _) if name.local.contains("._#selFP") && !arguments.is_empty() => {
                self.sources.label(bound.untyped(), scope, declaration.span, None);
                self.selector(name, declaration);
                let whole = &arguments[arguments.len() - 1];
                let flat::Expr::Variable(shared) = whole.untyped() else {
                    return self.value(whole, declaration, scope);
                };
                self.bound.remove(shared)
            }
            _ => Some(bound),
        };
        value.into_iter().for_each(|value| self.value(value, declaration, scope));
    }

    /// The right side of a declaration without parameters.
    fn value(&mut self, flat: &'a flat::Expr, declaration: &'a Declaration, scope: usize) {
        match &declaration.clauses[..] {
            [Clause { bodies, locals, .. }] if bodies[0].guard.is_none() => {
                self.declare(locals);
                self.expression(flat, &bodies[0].value, scope);
            }
            clauses => self.clauses(flat, Style::Value, clauses, scope, declaration.span),
        }
    }

    /// The operation that takes one variable out of a pattern.
    fn selector(&mut self, name: &'a Name, declaration: &'a Declaration) {
        let Some(body) = self.take(name).and_then(|function| function.body.as_ref()) else { return };
        let root = self.sources.operation(&self.operation(), Some("the pattern"), declaration.span);
        body.nodes().for_each(|node| self.sources.label(node, root, declaration.span, None));
    }

    fn operation(&self) -> String {
        self.sources.scopes[self.frame.root].operation.to_string()
    }

    /// A lifted operation, if this is its first use.
    fn take(&mut self, name: &Name) -> Option<&'a Function> {
        let lifted = self.lifted.get_mut(name)?;
        let Lifted::Waiting(function) = *lifted else { return None };
        *lifted = Lifted::Done(Vec::new());
        Some(function)
    }

    /// The arguments are paired from the right, since dictionaries and captured variables come first.
    fn call(&mut self, flat: &'a flat::Expr, source: &'a Expr, function: &'a Expr, written: &'a [Expr], scope: usize) {
        let (mut head, mut written) = (flat, written.iter());
        while let flat::Expr::Call(name, parts, 0) = head
            && let (Some("apply"), [inner, argument]) = (name.in_prelude(), &parts[..])
            && let Some(last) = written.next_back()
        {
            self.sources.label(head, scope, source.span, None);
            self.expression(argument, last, scope);
            head = inner.untyped();
        }
        let flat::Expr::Call(name, arguments, _) = head else { return self.expression(head, function, scope) };
        self.sources.label(head, scope, source.span, None);
        let (first, own) = arguments.split_at(arguments.len().saturating_sub(written.len()));
        own.iter().rev().zip(written.rev()).for_each(|(argument, written)| self.expression(argument, written, scope));

        let captured = self.lift(name, function);
        for (position, argument) in first.iter().enumerate() {
            match (argument.untyped(), captured.get(position)) {
                (flat::Expr::Variable(variable), Some(Some(name))) => self.variable(*variable, name, scope),
                _ => self.loosely(argument, Some(function), scope, source.span),
            }
        }
    }

    /// The names of the parameters of a lifted operation, which is aligned with its source if it is new.
    fn lift(&mut self, name: &'a Name, source: &'a Expr) -> Vec<Option<&'a Ident>> {
        let found = match &source.kind {
            Kind::Lambda(clause) => {
                Some((self.operation(), Some("the lambda"), source.span, std::slice::from_ref(&**clause)))
            }
            Kind::Name(local) => match self.declared.get(local) {
                Some(Meaning::Declared(it)) if name.local.ends_with(&format!(".{}.{}", local.0, local.1)) => {
                    Some((local.0.clone(), None, it.span, &it.clauses[..]))
                }
                // The front end has put a lambda in the place of its name.
                Some(Meaning::Declared(Declaration { clauses, .. })) => {
                    let value = clauses.first().map(|clause| &clause.bodies[0].value);
                    let lambda = value.filter(|value| matches!(value.kind, Kind::Lambda(_)));
                    return lambda.map_or_else(Vec::new, |lambda| self.lift(name, lambda));
                }
                _ => None,
            },
            _ => None,
        };
        if let Some((operation, part, span, clauses)) = found
            && let Some(function) = self.take(name)
        {
            let names = self.function(function, &operation, part, span, clauses);
            self.lifted.insert(name, Lifted::Done(names));
        }
        if let Some(Lifted::Done(names)) = self.lifted.get(name) { names.clone() } else { Vec::new() }
    }

    /// Gives all of it the place `span`, but for the calls that are found by name `within` an expression.
    fn loosely(&mut self, flat: &'a flat::Expr, within: Option<&'a Expr>, scope: usize, span: Span) {
        self.inside(flat, scope, span, |this, flat| {
            let flat::Expr::Call(name, ..) = flat else {
                this.sources.label(flat, scope, span, None);
                return flat.children().into_iter().for_each(|child| this.loosely(child, within, scope, span));
            };
            let is_callee = |function: &Expr| match &function.kind {
                Kind::Name((written, 0)) => source_name(&name.local).split(' ').next() == Some(written),
                Kind::Name((written, scope)) => name.local.ends_with(&format!(".{written}.{scope}")),
                Kind::Lambda(_) => {
                    name.local.contains("._#lambda") && matches!(this.lifted.get(name), Some(Lifted::Waiting(_)))
                }
                _ => false,
            };
            let found = within.into_iter().flat_map(Expr::nodes).take(SEARCHED).find(|node| match &node.kind {
                Kind::Apply(function, _) => is_callee(function),
                _ => is_callee(node),
            });
            if let Some(source) = found {
                return this.expression(flat, source, scope);
            }
            this.sources.label(flat, scope, span, None);
            if let Some(function) = this.take(name) {
                this.function(function, &this.operation(), Some("an expression"), span, &[]);
            }
            flat.children().into_iter().for_each(|child| this.loosely(child, within, scope, span));
        });
    }

    fn scope(&mut self, parent: usize, name: String, head: Option<Span>, span: Span) -> usize {
        let Scope { text, depth, ref operation, .. } = self.sources.scopes[parent];
        let operation = operation.clone();
        let scope =
            Scope { text, operation, name, parent: Some(parent), depth: depth + 1, head, span, ..Scope::default() };
        self.sources.scopes.push(scope);
        self.sources.scopes.len() - 1
    }
}
