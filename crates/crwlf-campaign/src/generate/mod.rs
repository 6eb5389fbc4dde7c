//! The generator. Where the bytes run out every choice is the first, which always ends the case.

mod families;

use arbitrary::{Arbitrary, Result, Unstructured};
use crwlf_syntax::{Kind, Relation};

use crate::case::{Case, Constraint, Goal, RELATIONS, Rule, built_in_symbols};
use crate::findings::WIDE;
use crate::term::{Head, Sas, Term};

/// More bytes than nearly any case reads.
const BYTES: usize = 1024;
/// A larger rule loses its right side. Wide calls on deep patterns could otherwise outgrow what a case may have.
const MAX_RULE: usize = 250;

/// One in so many of the random programs has a wide function, and so many rules it may have beyond the least.
const WIDE_ODDS: u64 = 6;
const MORE_RULES: usize = 12;

/// Few constructors, so that patterns overlap and sides of conditions meet.
const SIGNATURES: [&[(&str, u32)]; 6] = [
    &[("z", 0), ("s", 1)],
    &[("a", 0), ("b", 0), ("s", 1)],
    &[("z", 0), ("s", 1), ("pair", 2)],
    &[("a", 0), ("b", 0), ("pair", 2)],
    &[("z", 0), ("[]", 0), ("s", 1), ("[|]", 2)],
    &[("a", 0), ("b", 0), ("s", 1), ("node", 3)],
];

/// What is random about the case at position `index` of the campaign with this seed.
pub(crate) fn case_seed(seed: u64, index: u64) -> u64 {
    fastrand::Rng::with_seed(fastrand::Rng::with_seed(seed).u64(..) ^ index).u64(..)
}

impl Case {
    /// The case at position `index` of the campaign with this seed.
    pub fn numbered(seed: u64, index: u64) -> Case {
        let mut bytes = [0; BYTES];
        fastrand::Rng::with_seed(case_seed(seed, index)).fill(&mut bytes);
        generate(&mut Unstructured::new(&bytes))
    }
}

impl Arbitrary<'_> for Case {
    fn arbitrary(bytes: &mut Unstructured) -> Result<Case> {
        Ok(generate(bytes))
    }
}

fn generate(bytes: &mut Unstructured) -> Case {
    let seed = bytes.arbitrary::<u32>().unwrap_or(0).into();
    let case = Case { symbols: built_in_symbols(), rules: Vec::new(), goals: Vec::new(), seed };
    let (constructors, functions, with_fails, is_wide) = Default::default();
    let mut generator = Generator { bytes, case, constructors, functions, with_fails, is_wide };
    let e = generator.one_in(3).then(|| generator.family());
    if e.is_none() {
        generator.program();
    }
    generator.goals(e);
    generator.case
}

struct Generator<'a, 'b> {
    bytes: &'a mut Unstructured<'b>,
    case: Case,
    /// Constants come first.
    constructors: Vec<Head>,
    functions: Vec<Head>,
    with_fails: bool,
    /// Whether the rule in hand is one of many. Its patterns are then more often constructors, or nearly all would match.
    is_wide: bool,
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

    fn arity(&self, head: Head) -> u32 {
        self.case.symbols[head.number() as usize].arity
    }

    fn apply(&mut self, head: Head, mut argument: impl FnMut(&mut Self) -> Term) -> Term {
        Term::new(head, (0..self.arity(head)).map(|_| argument(self)).collect())
    }

    /// Rules at random.
    fn program(&mut self) {
        self.signature();
        let wide = (self.case.seed % WIDE_ODDS == WIDE_ODDS - 1).then(|| self.widen());
        for function in 0..self.functions.len() {
            self.is_wide = wide == Some(function);
            let count = if self.is_wide { WIDE + self.below(MORE_RULES) } else { self.pick(&[1, 1, 2, 2, 2, 3]) };
            let default = (self.with_fails && self.one_in(4)).then(|| self.below(count));
            for position in 0..count {
                let rule = Rule { is_default: default == Some(position), ..self.rule(function) };
                self.case.rules.push(rule);
            }
        }
    }

    /// Picks the function that is to have many rules, and sees that it has arguments to tell them apart by.
    fn widen(&mut self) -> usize {
        let function = if self.one_in(2) { self.below(self.functions.len()) } else { self.functions.len() - 1 };
        self.case.symbols[self.functions[function].number() as usize].arity = self.pick(&[1, 2, 2, 3]);
        function
    }

    /// A member of a family, sometimes with one more rule at random. It gives the expression of its goal.
    fn family(&mut self) -> Term {
        let text = families::member(self.pick(&families::FAMILIES), &mut |bound| self.below(bound));
        let program =
            crwlf_syntax::parse("family.crwl", &text).unwrap_or_else(|error| panic!("{text}: {error}")).program;
        self.case = Case::from_program(&program, self.case.seed).expect("the families are small");
        let e = self.case.goals.remove(0).expressions()[0].clone();
        self.with_fails = self.case.has_fails() || e.has(Head::Fails);
        for head in (0..self.case.symbols.len() as u32).map(|symbol| self.case.head(symbol)) {
            match head {
                Head::Constructor(_) => self.constructors.push(head),
                Head::Function(_) => self.functions.push(head),
                _ => {}
            }
        }
        self.constructors.sort_by_key(|constructor| self.case.symbols[constructor.number() as usize].arity);
        if self.one_in(3) {
            let function = self.below(self.functions.len());
            let rule = self.rule(function);
            self.case.rules.push(rule);
        }
        e
    }

    fn signature(&mut self) {
        self.with_fails = self.one_in(3);
        if self.with_fails {
            self.constructors = vec![Head::TRUE, Head::FALSE];
        }
        for &(name, arity) in self.pick(&SIGNATURES) {
            let constructor = self.case.declare(name, arity, Kind::Constructor);
            self.constructors.push(constructor);
        }
        for name in &["f", "g", "h", "k"][..self.pick(&[1, 2, 2, 3, 3, 4])] {
            let arity = self.pick(&[0, 0, 0, 1, 1, 1, 1, 1, 1, 2, 2, 2, 3, 4, 5]);
            let function = self.case.declare(name, arity, Kind::Function);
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
        if self.below(if self.is_wide { 3 } else { 2 }) == 0 {
            variables.push(Head::Variable(variables.len() as u32));
            return Term::leaf(variables[variables.len() - 1]);
        }
        let constructor = self.constructor(depth);
        self.apply(constructor, |this| this.pattern(depth - 1, variables))
    }

    fn rule(&mut self, function: usize) -> Rule {
        let (mut leaves, depth) = (Vec::new(), self.pick(&[2, 2, 2, 3]));
        let head = self.apply(self.functions[function], |this| this.pattern(depth, &mut leaves));
        if self.one_in(24) && 2 * head.size() <= MAX_RULE {
            return Rule::new(head.clone(), head, Vec::new());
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
        let rule = Rule::new(head.clone(), body, conditions.collect());
        let fits = rule.terms().map(Term::size).sum::<usize>() <= MAX_RULE;
        if fits { rule } else { Rule::new(head, Term::leaf(Head::TRUE), Vec::new()) }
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

    /// A goal `e` and one of another form. Unless it is given, `e` mostly calls the last function, which reaches all.
    fn goals(&mut self, e: Option<Term>) {
        let mut scope = Scope { callable: self.functions.len(), ..Scope::default() };
        if self.one_in(4) {
            let (x, y) = (self.case.declare("X", 0, Kind::Variable), self.case.declare("Y", 0, Kind::Variable));
            scope.leaves.extend([x, x, y]);
        }
        if self.one_in(5) {
            scope.leaves.extend([Head::Bottom, Head::Fail]);
        }
        let e = e.unwrap_or_else(|| match self.below(8) {
            0..=4 => self.apply(self.functions[self.functions.len() - 1], |this| this.expression(2, &scope)),
            5 | 6 => self.call(3, &scope),
            _ => self.expression(3, &scope),
        });
        self.case.goals.push(Goal::Evaluate(e.clone()));

        let with_fails = std::mem::replace(&mut self.with_fails, false);
        let mut values = Scope { leaves: scope.leaves.clone(), ..Scope::default() };
        values.leaves.extend([Head::Bottom, Head::Fail]);
        let goal = match self.below(6) {
            0 => Goal::Sas(e, Sas::only(Head::Fail)),
            1 => Goal::Sas(e, (0..=self.below(3)).map(|_| self.expression(2, &values)).collect()),
            2 if !self.case.has_fails() && !e.has(Head::Fails) => Goal::Reduce(e.hat(), self.data(2, &values).hat()),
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
