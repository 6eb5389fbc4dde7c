//! One step in the evaluation of a pattern whose variables have no values yet.

use hashbrown::HashMap;

use super::{Kind, Pass};
use crate::code::Definition;
use crate::expr::{Branch, Expr, Sym, Var};

/// How far a pattern is unfolded just to see whether it is a constructor term.
const LOOK_AHEAD: usize = 20;

/// The patterns that take the place of one.
pub struct Step {
    pub around: Around,
    pub patterns: Vec<Expr>,
}

/// When each of them does.
pub enum Around {
    Choice,
    /// If the unknown has this value.
    Guess(Var, Vec<Expr>),
    /// If the expression, which has no unknowns, matches this.
    Case(Expr, Vec<Expr>),
    /// There is one, in which the variable stands for an expression without unknowns.
    Let(Var, Expr),
}

impl Step {
    fn to(pattern: Expr) -> Option<Step> {
        Some(Step { around: Around::Choice, patterns: vec![pattern] })
    }

    fn inside(self, context: impl Fn(Expr) -> Expr) -> Step {
        Step { patterns: self.patterns.into_iter().map(context).collect(), ..self }
    }
}

impl Pass<'_> {
    /// The pattern is no variable, and has no constructor at its top. `None` if a primitive is in the way.
    pub(super) fn unfold(&mut self, pattern: Expr) -> Option<Step> {
        if self.generator(&pattern).is_some() {
            let variable = self.code.variable();
            return self.unfold_let(variable, pattern, Expr::Var(variable));
        }
        match pattern {
            Expr::Var(_) => None,
            Expr::Or(left, right) => Some(Step { around: Around::Choice, patterns: vec![*left, *right] }),
            Expr::Let(variable, bound, body) => self.unfold_let(variable, *bound, *body),
            Expr::Case(tested, branches) => self.unfold_case(*tested, branches),
            Expr::Apply(function, arguments) => self.unfold_call(function, arguments),
        }
    }

    /// What the pattern comes to in a few steps without alternatives, if that holds no call.
    pub(super) fn constructor_term(&mut self, pattern: &Expr) -> Option<Expr> {
        let mut pattern = pattern.clone();
        for _ in 0..LOOK_AHEAD {
            if matches!(pattern, Expr::Var(_)) || self.is_construction(&pattern) {
                return (!self.has_call(&pattern)).then_some(pattern);
            }
            let Step { around: Around::Choice, patterns } = self.unfold(pattern)? else { return None };
            [pattern] = patterns.try_into().ok()?;
        }
        None
    }

    fn unfold_call(&mut self, function: Sym, mut arguments: Vec<Expr>) -> Option<Step> {
        if function == self.code.builtin.apply {
            let (argument, mut applied) = (arguments.pop()?, arguments.pop()?);
            if let Expr::Apply(closure, held) = &mut applied
                && let Definition::Closure(target) = self.code[*closure].definition
            {
                return Step::to(self.code.partial(target, held.drain(..).chain([argument]).collect()));
            }
            return Some(self.unfold(applied)?.inside(|applied| function.of([applied, argument.clone()])));
        }
        let Definition::Body(parameters, mut body) = self.code[function].definition.clone() else { return None };
        let fresh = self.code.variables(parameters.len());
        let mut renamed: HashMap<_, _> = parameters.into_iter().zip(fresh.clone()).collect();
        body.rename(&mut |variable| *renamed.entry(variable).or_insert_with(|| self.code.variable()));
        Step::to(Expr::bind_all(fresh.into_iter().zip(arguments).collect(), body))
    }

    /// No call is copied, since its choices are made once.
    fn unfold_let(&mut self, variable: Var, mut bound: Expr, mut body: Expr) -> Option<Step> {
        if self.generator(&bound).is_some() {
            self.kinds.insert(variable, Kind::Unknown(bound));
        } else if uses(&body, variable) < 2 || !self.has_call(&bound) {
            body.substitute(variable, &bound);
        } else if self.is_construction(&bound) {
            let name = |part: &mut Expr| {
                let field = self.code.variable();
                (field, std::mem::replace(part, Expr::Var(field)))
            };
            let parts = bound.children_mut().into_iter().map(name).collect();
            body = Expr::bind_all(parts, Expr::bind(variable, bound, body));
        } else if self.unknowns(&bound, |_| true).is_empty() {
            self.kinds.insert(variable, self.kind_of(&bound));
            return Some(Step { around: Around::Let(variable, bound), patterns: vec![body] });
        } else {
            return None;
        }
        Step::to(body)
    }

    fn unfold_case(&mut self, tested: Expr, branches: Vec<Branch>) -> Option<Step> {
        if self.is_construction(&tested) {
            return Step::to(self.select(tested, branches));
        } else if !matches!(tested, Expr::Var(_)) && self.is_open(&tested) {
            return Some(self.unfold(tested)?.inside(|tested| Expr::Case(Box::new(tested), branches.clone())));
        }
        let (values, mut patterns): (Vec<_>, Vec<_>) = branches.into_iter().map(|b| (b.pattern, b.body)).unzip();
        // A copy of this `case` may give its variables other kinds.
        let values = Vec::from_iter(values.into_iter().zip(&mut patterns).map(|(mut value, body)| {
            value.rename(&mut |old| {
                let new = self.code.variable();
                body.substitute(old, &Expr::Var(new));
                new
            });
            value
        }));
        if let Expr::Var(variable) = tested
            && let Kind::Unknown(generator) = self.kind(variable).clone()
        {
            values.iter().for_each(|value| self.declare_fields(value, &generator));
            return Some(Step { around: Around::Guess(variable, values), patterns });
        }
        let kind = self.kind_of(&tested);
        self.kinds.extend(values.iter().flat_map(Expr::variables).map(|field| (field, kind.clone())));
        Some(Step { around: Around::Case(tested, values), patterns })
    }

    /// The branch for a literal, or for a constructor with its arguments.
    fn select(&self, mut tested: Expr, branches: Vec<Branch>) -> Expr {
        let has_fields = |pattern: &Expr| pattern.variables().next().is_some();
        let fits = |pattern: &Expr| *pattern == tested || has_fields(pattern) && pattern.symbol() == tested.symbol();
        let Some(taken) = branches.into_iter().find(|branch| fits(&branch.pattern)) else {
            return self.code.builtin.failed.alone();
        };
        let parts = tested.children_mut().into_iter().map(Expr::take);
        Expr::bind_all(taken.pattern.variables().zip(parts).collect(), taken.body)
    }

    /// Makes unknowns of the fields of a value of this generator. One that is opaque serves for its fields too.
    fn declare_fields(&mut self, value: &Expr, whole: &Expr) {
        let rule = match self.generator(whole).map(|generator| &self.code[generator].definition) {
            Some(Definition::Rules(rules)) => rules.iter().find(|rule| rule.body.symbol() == value.symbol()),
            _ => None,
        };
        let generators = rule.into_iter().flat_map(|rule| rule.body.children()).chain(std::iter::repeat(whole));
        self.kinds.extend(value.variables().zip(generators.cloned().map(Kind::Unknown)));
    }

    fn has_call(&self, expr: &Expr) -> bool {
        expr.nodes().any(|node| !matches!(node, Expr::Var(_)) && !self.is_construction(node))
    }

    fn is_construction(&self, expr: &Expr) -> bool {
        expr.symbol().is_some_and(|symbol| self.code.is_data(symbol))
    }
}

/// The most uses of a variable in any one alternative.
fn uses(expr: &Expr, variable: Var) -> usize {
    let mut inside = expr.children().into_iter().map(|child| uses(child, variable));
    match expr {
        Expr::Var(other) => usize::from(*other == variable),
        Expr::Or(..) => inside.max().unwrap_or(0),
        Expr::Case(..) => inside.next().unwrap_or(0) + inside.max().unwrap_or(0),
        Expr::Apply(..) | Expr::Let(..) => inside.sum(),
    }
}
