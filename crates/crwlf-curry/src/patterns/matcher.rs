//! The functions that match a value with a pattern, and return what that binds.

use hashbrown::HashMap;

use super::unfold::{Around, Step};
use super::{Kind, Pass};
use crate::code::Definition;
use crate::expr::{Branch, Expr, Sym, Var, free_variables};

/// The most nodes that are looked at for one pattern. A step counts for some more, which bounds the recursion.
const MAX_WORK: usize = 1_000_000;
const STEP: usize = 100;
/// By how many nodes a pattern may outgrow twice its first size.
const GROWTH: usize = 300;

/// Each method gives `None` if the pattern is beyond this.
pub struct Matchers<'p, 'c> {
    pass: &'p mut Pass<'c>,
    made: Vec<(Outline, Sym)>,
    /// The variables of each outline.
    standard: Vec<Var>,
    /// The kind of what a matcher returns.
    returned: Kind,
    max_size: usize,
    pub work: usize,
    pub leaves_unbound: bool,
}

/// A pattern without the names of its variables. Each has its kind, and whether it is to be returned.
type Outline = (Expr, Vec<(Kind, bool)>);

/// What remains to be done in a matcher.
#[derive(Clone)]
struct Rest {
    /// Patterns with what they must match, the last one first.
    pairs: Vec<(Expr, Var)>,
    result: Expr,
}

impl Rest {
    fn substitute(&mut self, variable: Var, value: &Expr) {
        self.pairs.iter_mut().for_each(|pair| pair.0.substitute(variable, value));
        self.result.substitute(variable, value);
    }

    fn mentions(&self, variable: Var) -> bool {
        self.result.mentions(variable) || self.pairs.iter().any(|pair| pair.0.mentions(variable))
    }
}

impl<'p, 'c> Matchers<'p, 'c> {
    pub(super) fn new(pass: &'p mut Pass<'c>, pattern: &Expr, returned: Kind) -> Self {
        let max_size = 2 * pattern.nodes().count() + GROWTH;
        Matchers { pass, made: Vec::new(), standard: Vec::new(), returned, max_size, work: 0, leaves_unbound: false }
    }

    /// A call that matches the argument, and returns the unknowns that are `wanted`.
    pub fn call(&mut self, pattern: Expr, argument: Expr, wanted: &[Var]) -> Option<Expr> {
        let outline = self.outline(&pattern, wanted);
        let mut parameters = free_variables([&pattern]);
        parameters.retain(|&variable| !self.pass.is_unknown(variable));
        let arguments = Vec::from_iter([argument].into_iter().chain(parameters.iter().copied().map(Expr::Var)));
        if let Some((_, known)) = self.made.iter().find(|made| made.0 == outline) {
            return Some(known.of(arguments));
        }
        let (function, matched) = (self.pass.code.fresh(&self.pass.name, arguments.len()), self.part());
        self.made.push((outline, function));
        let result = self.pass.results(wanted);
        let body = self.finish(Rest { pairs: vec![(pattern, matched)], result }, true)?;
        parameters.insert(0, matched);
        self.pass.code[function].definition = Definition::Body(parameters, body);
        Some(function.of(arguments))
    }

    fn outline(&mut self, pattern: &Expr, wanted: &[Var]) -> Outline {
        let kinds = free_variables([pattern]).into_iter().map(|v| (self.pass.kind(v).clone(), wanted.contains(&v)));
        let (kinds, mut pattern, mut numbers) = (kinds.collect(), pattern.clone(), HashMap::new());
        pattern.rename(&mut |variable| {
            let next = numbers.len();
            if self.standard.len() == next {
                self.standard.push(self.pass.code.variable());
            }
            self.standard[*numbers.entry(variable).or_insert(next)]
        });
        (pattern, kinds)
    }

    /// A variable for a part of the argument.
    fn part(&mut self) -> Var {
        let variable = self.pass.code.variable();
        self.pass.kinds.insert(variable, Kind::Ground);
        variable
    }

    /// The code for the rest. Only the pattern that the matcher is made for `is_own`, and the others get theirs.
    fn finish(&mut self, mut rest: Rest, is_own: bool) -> Option<Expr> {
        let Some((pattern, matched)) = rest.pairs.pop() else { return Some(self.declare_unknowns(rest.result)) };
        let size = pattern.nodes().count() + rest.result.nodes().count();
        self.work += size + STEP;
        if size > self.max_size || self.work > MAX_WORK {
            return None;
        }
        let (code, argument) = (&*self.pass.code, Expr::Var(matched));
        match pattern {
            Expr::Var(variable) if self.pass.is_unknown(variable) => {
                rest.substitute(variable, &argument);
                self.finish(rest, false)
            }
            Expr::Apply(constructor, parts) if code.is_data(constructor) && !code.is_literal(constructor) => {
                let fields = Vec::from_iter(parts.iter().map(|_| self.part()));
                rest.pairs.extend(parts.into_iter().zip(fields.clone()).rev());
                Some(Expr::unpack(argument, constructor.on(&fields), self.finish(rest, false)?))
            }
            Expr::Apply(sign, _) if code.is_literal(sign) => {
                Some(Expr::unpack(argument, pattern, self.finish(rest, false)?))
            }
            _ if !self.pass.is_open(&pattern) => {
                let name = if self.pass.kind_of(&pattern) == Kind::Ground { "unify" } else { "matches" };
                let (equation, body) =
                    (self.pass.code.strict(name, vec![pattern, argument]), self.finish(rest, false)?);
                Some(self.pass.code.guard(equation, body))
            }
            _ if is_own => {
                let step = self.pass.unfold(pattern)?;
                self.follow(step, matched, rest)
            }
            // A matcher of its own would have to return a variable that it drops, before another part can bind that.
            _ => match self.pass.constructor_term(&pattern) {
                Some(term) => {
                    rest.pairs.push((term, matched));
                    self.finish(rest, false)
                }
                None => self.delegate(pattern, argument, rest),
            },
        }
    }

    fn delegate(&mut self, pattern: Expr, argument: Expr, mut rest: Rest) -> Option<Expr> {
        let wanted = self.pass.unknowns(&pattern, |variable| rest.mentions(variable));
        let (call, bound) = (self.call(pattern, argument, &wanted)?, self.pass.code.variables(wanted.len()));
        for (&unknown, &variable) in wanted.iter().zip(&bound) {
            self.pass.kinds.insert(variable, self.returned.clone());
            rest.substitute(unknown, &Expr::Var(variable));
        }
        let (results, body) = (self.pass.results(&bound), self.finish(rest, false)?);
        Some(if body == results { call } else { Expr::unpack(call, results, body) })
    }

    /// Goes on with each pattern that a step has left.
    fn follow(&mut self, Step { around, patterns }: Step, matched: Var, rest: Rest) -> Option<Expr> {
        let mut bodies = Vec::new();
        for (index, pattern) in patterns.into_iter().enumerate() {
            let mut rest = rest.clone();
            rest.pairs.push((pattern, matched));
            if let Around::Guess(variable, values) = &around {
                rest.substitute(*variable, &values[index]);
            }
            bodies.push(self.finish(rest, true)?);
        }
        match around {
            Around::Choice | Around::Guess(..) => bodies.into_iter().reduce(Expr::or),
            Around::Let(variable, bound) => Some(Expr::bind(variable, bound, bodies.pop()?)),
            Around::Case(tested, patterns) => {
                let branches = patterns.into_iter().zip(bodies).map(|(pattern, body)| Branch { pattern, body });
                Some(Expr::Case(Box::new(tested), branches.collect()))
            }
        }
    }

    fn declare_unknowns(&mut self, result: Expr) -> Expr {
        let declare = |variable| match self.pass.kind(variable) {
            Kind::Unknown(generator) => Some((variable, generator.clone())),
            _ => None,
        };
        let unbound = Vec::from_iter(free_variables([&result]).into_iter().filter_map(declare));
        self.leaves_unbound |= !unbound.is_empty();
        Expr::bind_all(unbound, result)
    }
}
