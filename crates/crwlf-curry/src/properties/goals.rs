//! The goals of a claim about a property, as operations to add to its program. `spec/properties.md` defines them.

use hashbrown::HashSet;

use super::Claim;
use super::flat::{Added, apply, call, construct, library, own, variables};
use super::generate::Generator;
use super::sorts::{Id, Sorts};
use super::typing::{self, Ground};
use crate::error::{Error, Result};
use crate::flat::{Expr, Function, Name, Variable};
use crate::limits::MAX_SIZE;
use crate::names::TEST_PROP;
use crate::world::{Modules, World};

/// An operation, and the type at which it is used.
pub type Use = (Name, Ground);

/// What the operation of a goal is given, from the property and the description of its arguments.
type Operands<'a> = &'a dyn Fn(Expr, Expr) -> Vec<Expr>;

#[derive(Debug)]
pub enum Statement {
    /// An operation whose result is a property.
    Stated(Use),
    /// One that is `f <=> g`.
    Equivalence(Use),
    /// An operation with its `'post`.
    Postcondition(Use, Use),
    /// An operation with its `'spec`.
    Specified(Use, Name),
}

/// All that the goals of a property are made from.
#[derive(Debug)]
pub struct Plan {
    pub statement: Statement,
    /// The preconditions.
    pub conditions: Vec<Use>,
    pub sorts: Sorts,
    /// The sort of the list of arguments.
    pub arguments: Id,
    /// The sort of the results that an equivalence compares.
    pub result: Option<Id>,
}

impl Plan {
    /// The operations that the statement uses, and then the preconditions.
    pub fn calls(&self) -> impl Iterator<Item = (&Name, &Ground)> {
        let stated = match &self.statement {
            Statement::Stated((name, at)) | Statement::Equivalence((name, at)) => vec![(name, at)],
            Statement::Postcondition((name, at), (post, post_at)) => vec![(name, at), (post, post_at)],
            Statement::Specified((name, at), specification) => vec![(name, at), (specification, at)],
        };
        stated.into_iter().chain(self.conditions.iter().map(|(name, at)| (name, at)))
    }

    /// The recursive operations that the statement leads to, which are those that a lemma could be about.
    pub fn operations(&self, world: &World) -> HashSet<Name> {
        let callees = |name: &Name| {
            let body = world.find_function(name).and_then(|function| function.body.as_ref());
            let calls = body
                .into_iter()
                .flat_map(Expr::nodes)
                .filter_map(|node| if let Expr::Call(callee, ..) = node { Some(callee) } else { None });
            Vec::from_iter(calls.filter(|callee| *callee.module != *TEST_PROP && !callee.is_instance()).cloned())
        };
        let (mut seen, mut pending) = (HashSet::new(), Vec::from_iter(self.calls().map(|call| call.0.clone())));
        while let Some(name) = pending.pop() {
            pending.extend(callees(&name).into_iter().filter(|callee| seen.insert(callee.clone())));
        }
        seen.retain(|name| callees(name).contains(name));
        seen
    }

    /// The operations to add, and the names of those that are the goals.
    pub fn goals(&self, modules: &Modules, world: &World, claim: &Claim) -> Result<(Vec<Function>, Vec<Name>)> {
        let mut generator = Generator::new(&self.sorts);
        let depth = match *claim {
            Claim::UpTo(size) if size > MAX_SIZE => return Err(Error::new(format!("the size is above {MAX_SIZE}"))),
            Claim::UpTo(size) => Some(size),
            _ => None,
        };
        let root = self.root(modules, world, &mut generator, depth)?;

        let side = |name| construct(own(name), []);
        let goals: &[(&str, Operands)] = match claim {
            Claim::Case(_) => &[
                ("refutation", &|root, arguments| vec![root, arguments]),
                ("valueAtFlaw", &|root, _| vec![side("LeftSide"), root]),
                ("valueAtFlaw", &|root, _| vec![side("RightSide"), root]),
                ("elementsAtFlaw", &|root, _| vec![root]),
            ],
            Claim::NoWitness => &[("witnessed", &|root, arguments| vec![root, arguments])],
            _ => &[("counterexample", &|root, arguments| vec![root, arguments])],
        };
        let mut names = Vec::new();
        // All the approximations of a result are not worth showing.
        for (operation, operands) in goals.iter().take(if self.result.is_some() { 1 } else { goals.len() }) {
            let described = match claim {
                Claim::Case(case) => case.description(&self.sorts, self.arguments)?,
                Claim::UpTo(size) => (generator.up_to(self.arguments, *size))
                    .ok_or_else(|| Error::new(format!("no arguments are of size {size} or less")))?,
                Claim::All | Claim::NoWitness => generator.any(self.arguments),
            };
            let shared = generator.added.variable();
            let goal =
                library(operation, operands(call(root.clone(), variables(&[shared]), 1), Expr::Variable(shared)));
            names.push(generator.added.add("goal", Vec::new(), Expr::Let(vec![(shared, described)], Box::new(goal))));
        }
        Ok((generator.added.functions, names))
    }

    /// The operation that gives the property for a list of descriptions, each time that it is also given `()`.
    fn root(&self, modules: &Modules, world: &World, generator: &mut Generator, depth: Option<u32>) -> Result<Name> {
        let [list, unit] = [(); 2].map(|()| generator.added.variable());
        let (arguments, in_scope) = generator.arguments(self.arguments, list);
        let property = self.applied(modules, world, generator, &arguments, depth)?;
        Ok(generator.added.add("property", vec![list, unit], in_scope(property)))
    }

    /// Adds the goal of a proof by induction, `G = h any₁ … anyₙ`, where h says whether the property holds.
    pub fn theorem(&self, modules: &Modules, world: &World, added: &mut Added) -> Result<Name> {
        let mut generator = Generator::new(&self.sorts);
        std::mem::swap(&mut generator.added, added);
        let sorts = self.sorts.items(self.arguments);
        let [described, arguments] = [(); 2].map(|()| generator.added.variables(sorts.len()));
        let meant = Vec::from_iter(sorts.iter().zip(&described).map(|(&sort, &it)| generator.meant(sort, it)));
        let holds = library("holds", [self.applied(modules, world, &mut generator, &arguments, None)?]);
        let body = Expr::Let(arguments.into_iter().zip(meant).collect(), Box::new(holds));
        let test = generator.added.add("theorem", described, body);
        let all = Vec::from_iter(sorts.iter().map(|&sort| generator.any(sort)));
        *added = generator.added;
        Ok(added.add("goal", Vec::new(), call(test, all, 0)))
    }

    /// The property for these arguments, under its preconditions.
    fn applied(
        &self,
        modules: &Modules,
        world: &World,
        generator: &mut Generator,
        arguments: &[Variable],
        depth: Option<u32>,
    ) -> Result<Expr> {
        let calls: Vec<_> = self.calls().collect();
        let operation = |index: usize| typing::operation_at(modules, world.function(calls[index].0)?, calls[index].1);
        let applied = |function| apply(function, variables(arguments));
        let mut property = match self.statement {
            Statement::Stated(_) => applied(operation(0)?),
            Statement::Postcondition(..) => {
                library("always", [apply(applied(operation(1)?), [applied(operation(0)?)])])
            }
            Statement::Specified(..) => self.same_parts(generator, [operation(0)?, operation(1)?], arguments, depth),
            Statement::Equivalence(_) => {
                let operand = |side| operation(0).map(|whole| library("operand", [construct(own(side), []), whole]));
                self.same_parts(generator, [operand("LeftSide")?, operand("RightSide")?], arguments, depth)
            }
        };
        for index in (calls.len() - self.conditions.len()..calls.len()).rev() {
            property = library("==>", [applied(operation(index)?), property]);
        }
        Ok(property)
    }

    /// That two operations give the same approximations, down to a depth.
    fn same_parts(
        &self,
        generator: &mut Generator,
        sides: [Expr; 2],
        arguments: &[Variable],
        depth: Option<u32>,
    ) -> Expr {
        let look = generator.look(self.result.expect("an equivalence has the sort of its results"));
        let level = |deeper, _| construct(Name::prelude(":"), [construct(Name::prelude("()"), []), deeper]);
        let levels = || match depth {
            Some(depth) => (0..depth).fold(construct(Name::prelude("[]"), []), level),
            None => library("endless", []),
        };
        library("sameParts", sides.map(|side| call(look.clone(), [levels(), apply(side, variables(arguments))], 0)))
    }
}
