//! The generator. Where the bytes run out every choice is the first, which always ends the case.

use arbitrary::{Arbitrary, Result, Unstructured};
use crwlf_syntax::{Kind, Relation, Symbol};

use crate::case::{Case, Constraint, Goal, RELATIONS, Rule};
use crate::term::{Head, Sas, Term};

/// More bytes than nearly any case reads.
const BYTES: usize = 512;

/// Few constructors, so that patterns overlap and sides of conditions meet.
const SIGNATURES: [&[(&str, u32)]; 5] = [
    &[("z", 0), ("s", 1)],
    &[("a", 0), ("b", 0), ("s", 1)],
    &[("z", 0), ("s", 1), ("pair", 2)],
    &[("a", 0), ("b", 0), ("pair", 2)],
    &[("z", 0), ("[]", 0), ("s", 1), ("[|]", 2)],
];

pub(crate) fn built_in_symbols() -> Vec<Symbol> {
    let symbols = [
        ("#bot", 0, Kind::Bottom),
        ("#fail", 0, Kind::Fail),
        ("fails", 1, Kind::Fails),
        ("true", 0, Kind::Constructor),
        ("false", 0, Kind::Constructor),
    ];
    symbols.into_iter().map(|(name, arity, kind)| Symbol { name: name.into(), arity, kind }).collect()
}

impl Case {
    /// The case at position `index` of the campaign with this seed.
    pub fn numbered(seed: u64, index: u64) -> Case {
        let start = fastrand::Rng::with_seed(seed).u64(..);
        let mut bytes = [0; BYTES];
        fastrand::Rng::with_seed(fastrand::Rng::with_seed(start ^ index).u64(..)).fill(&mut bytes);
        generate(&mut Unstructured::new(&bytes))
    }
}

impl Arbitrary<'_> for Case {
    fn arbitrary(bytes: &mut Unstructured) -> Result<Case> {
        Ok(generate(bytes))
    }
}

fn generate(bytes: &mut Unstructured) -> Case {
    let seed = bytes.arbitrary::<u16>().unwrap_or(0).into();
    let case = Case { symbols: built_in_symbols(), rules: Vec::new(), goals: Vec::new(), seed };
    let mut generator = Generator { bytes, case, constructors: Vec::new(), functions: Vec::new(), with_fails: false };
    generator.signature();
    for function in 0..generator.functions.len() {
        for _ in 0..generator.pick(&[1, 1, 2, 2, 2, 3]) {
            let rule = generator.rule(function);
            generator.case.rules.push(rule);
        }
    }
    generator.goals();
    generator.case
}

struct Generator<'a, 'b> {
    bytes: &'a mut Unstructured<'b>,
    case: Case,
    /// Constants come first.
    constructors: Vec<Head>,
    functions: Vec<Head>,
    with_fails: bool,
}

/// What an expression may be built from.
#[derive(Default)]
struct Scope {
    leaves: Vec<Head>,
    /// The functions before this one may be called freely.
    callable: usize,
    /// A call of the rule's own function on a part of its pattern: recursion that ends.
    smaller: Option<Term>,
}

impl Generator<'_, '_> {
    fn below(&mut self, bound: usize) -> usize {
        self.bytes.choose_index(bound).unwrap_or(0)
    }

    fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == odds - 1
    }

    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }

    fn declare(&mut self, name: &str, arity: u32, kind: Kind) -> Head {
        self.case.symbols.push(Symbol { name: name.into(), arity, kind });
        self.case.head(self.case.symbols.len() as u32 - 1)
    }

    fn arity(&self, head: Head) -> u32 {
        self.case.symbols[head.number() as usize].arity
    }

    fn apply(&mut self, head: Head, mut argument: impl FnMut(&mut Self) -> Term) -> Term {
        Term::new(head, (0..self.arity(head)).map(|_| argument(self)).collect())
    }

    fn signature(&mut self) {
        self.with_fails = self.one_in(3);
        if self.with_fails {
            self.constructors = vec![Head::TRUE, Head::FALSE];
        }
        for &(name, arity) in self.pick(&SIGNATURES) {
            let constructor = self.declare(name, arity, Kind::Constructor);
            self.constructors.push(constructor);
        }
        for name in &["f", "g", "h", "k"][..self.pick(&[1, 2, 2, 3, 3, 4])] {
            let arity = self.pick(&[0, 0, 1, 1, 1, 1, 2, 2, 3]);
            let function = self.declare(name, arity, Kind::Function);
            self.functions.push(function);
        }
    }

    /// Any constructor if there is room for arguments, else a constant.
    fn constructor(&mut self, depth: u32) -> Head {
        let fitting = self.constructors.iter().filter(|&&c| depth > 0 || self.arity(c) == 0).count();
        let index = self.below(fitting);
        self.constructors[index]
    }

    fn pattern(&mut self, depth: u32, variables: &mut Vec<Head>) -> Term {
        if self.below(2) == 0 {
            variables.push(Head::Variable(variables.len() as u32));
            return Term::leaf(variables[variables.len() - 1]);
        }
        let constructor = self.constructor(depth);
        self.apply(constructor, |this| this.pattern(depth - 1, variables))
    }

    fn rule(&mut self, function: usize) -> Rule {
        let mut leaves = Vec::new();
        let head = self.apply(self.functions[function], |this| this.pattern(2, &mut leaves));
        if self.one_in(24) {
            return Rule { body: head.clone(), head, conditions: Vec::new() };
        }
        let callable = if self.one_in(5) { self.functions.len() } else { function };
        let smaller = head.arguments().iter().position(|pattern| !pattern.arguments().is_empty()).map(|position| {
            let mut arguments = head.arguments().to_vec();
            arguments[position] =
                arguments[position].arguments()[self.below(2) % arguments[position].arguments().len()].clone();
            Term::new(head.head(), arguments)
        });
        let scope = Scope { leaves, callable, smaller };
        let body = self.expression(2, &scope);
        let conditions = (0..self.pick(&[0, 0, 0, 1, 1, 2])).map(|_| self.constraint(&RELATIONS[..2], &scope));
        Rule { head, body, conditions: conditions.collect() }
    }

    fn constraint(&mut self, relations: &[Relation], scope: &Scope) -> Constraint {
        let relation = self.pick(relations);
        let left = if self.one_in(2) { self.call(2, scope) } else { self.expression(1, scope) };
        let right = match self.below(8) {
            7 => left.clone(),
            _ if left.is(Head::Fails) => Term::leaf(self.pick(&[Head::TRUE, Head::FALSE])),
            _ => self.expression(1, scope),
        };
        Constraint { relation, left, right }
    }

    fn expression(&mut self, depth: u32, scope: &Scope) -> Term {
        match self.below(9) {
            0..=2 if !scope.leaves.is_empty() => Term::leaf(self.pick(&scope.leaves)),
            6.. => self.call(depth, scope),
            _ => self.data(depth, scope),
        }
    }

    fn data(&mut self, depth: u32, scope: &Scope) -> Term {
        let constructor = self.constructor(depth);
        self.apply(constructor, |this| this.expression(depth - 1, scope))
    }

    /// A call, if the scope and the depth allow one.
    fn call(&mut self, depth: u32, scope: &Scope) -> Term {
        if self.with_fails && depth > 0 && self.one_in(4) {
            return self.apply(Head::Fails, |this| this.call(depth - 1, scope));
        }
        if let Some(call) = scope.smaller.as_ref().filter(|_| self.one_in(2)) {
            return call.clone();
        }
        let mut fitting = self.functions[..scope.callable].to_vec();
        fitting.retain(|&function| depth > 0 || self.arity(function) == 0);
        if fitting.is_empty() {
            return self.data(depth, scope);
        }
        let function = self.pick(&fitting);
        self.apply(function, |this| this.expression(depth - 1, scope))
    }

    /// A call of the last function, which can reach all the others, and a goal of another form.
    fn goals(&mut self) {
        let mut scope = Scope { callable: self.functions.len(), ..Scope::default() };
        if self.one_in(4) {
            let (x, y) = (self.declare("X", 0, Kind::Variable), self.declare("Y", 0, Kind::Variable));
            scope.leaves.extend([x, x, y]);
        }
        if self.one_in(5) {
            scope.leaves.extend([Head::Bottom, Head::Fail]);
        }
        let e = match self.below(8) {
            0..=4 => self.apply(self.functions[self.functions.len() - 1], |this| this.expression(2, &scope)),
            5 | 6 => self.call(3, &scope),
            _ => self.expression(3, &scope),
        };
        self.case.goals.push(Goal::Evaluate(e.clone()));

        let with_fails = std::mem::replace(&mut self.with_fails, false);
        let mut values = Scope { leaves: scope.leaves.clone(), ..Scope::default() };
        values.leaves.extend([Head::Bottom, Head::Fail]);
        let goal = match self.below(6) {
            0 => Goal::Sas(e, Sas::only(Head::Fail)),
            1 => Goal::Sas(e, (0..=self.below(3)).map(|_| self.expression(2, &values)).collect()),
            2 if !self.case.reaches_fails(&e) => Goal::Reduce(e.hat(), self.data(2, &values).hat()),
            _ => {
                self.with_fails = with_fails;
                let (relation, right) = (self.pick(&RELATIONS), self.expression(2, &scope));
                let (left, right) = if self.one_in(3) { (right, e) } else { (e, right) };
                Goal::Constraint(Constraint { relation, left, right })
            }
        };
        self.case.goals.push(goal);
    }
}
