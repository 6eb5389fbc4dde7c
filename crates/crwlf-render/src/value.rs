//! One picture of expressions, conditions and attempts at rules, whether a step or part of an evaluation holds them.

use std::sync::Arc;

use crwlf_check::format::{FAILS, Kind};
use crwlf_check::{Head, Relation, Statement, TermId};

use crate::run::Run;
use crate::steps::{Made, Outcome, optional};
use crate::view::View;
use crwlf_notation::print::Expr;

/// The most pairs of subterms to compare in a match that is only made for the display.
const VISITS: usize = 10_000;

/// An expression with its set.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Evaluated {
    Step(u32),
    /// The value at a position, and the call and the rule that give its variables, if it stands in a rule.
    Inner(u32, Option<(u32, u32)>),
}

/// A program rule that is tried on a tuple.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Attempt {
    /// A step by rule 5, 6 or 7.
    Step(u32),
    /// The step of a call, and a position among the rules that are tried.
    Inner(u32, u32),
}

/// Two expressions, and the constraint that is derived of them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Comparison {
    /// The constraint that is asked for: ⋈ or <>.
    pub is_joinable: bool,
    /// `None` if it neither holds nor fails, or if it is not known which.
    pub holds: Option<bool>,
    pub sides: Sides,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Sides {
    Evaluated(Evaluated, Evaluated),
    /// The step of a test run.
    Run(u32),
}

impl Comparison {
    pub fn asked(self) -> Relation {
        if self.is_joinable { Relation::Joinable } else { Relation::Divergent }
    }
}

pub(crate) struct Attempted<'a> {
    pub tuple: &'a [TermId],
    pub rule: u32,
    pub outcome: Outcome,
    /// The conditions that are looked at. If one fails, it is the last.
    pub conditions: Vec<Comparison>,
    pub body: Option<Evaluated>,
}

/// How a set comes about.
pub(crate) enum Shape<'a> {
    /// The expression is a c-term, or is not evaluated.
    Bare,
    /// It has a constructor on top. An argument is `None` if it is a c-term.
    Constructor(Vec<Option<Evaluated>>),
    Fails(Option<Evaluated>),
    Call(u32, Vec<Option<Evaluated>>),
    Run(u32, &'a Run),
}

impl<'a> View<'a> {
    /// The same expression and set, as a step of its own if there is one. That lets a shared part be seen as such.
    pub fn plainest(&self, evaluated: Evaluated) -> Evaluated {
        match evaluated {
            Evaluated::Step(step) => match self.steps.made(step) {
                Made::Evaluation(value) => self.plainest(Evaluated::Inner(value, None)),
                _ => evaluated,
            },
            Evaluated::Inner(value, _) => {
                let value = &self.steps.values[value as usize];
                let takes_c_terms = self.steps.links(value.arguments).iter().all(|&link| optional(link).is_none());
                let only = self.steps.links(value.calls).first().copied().and_then(optional);
                only.filter(|_| takes_c_terms).map_or(evaluated, Evaluated::Step)
            }
        }
    }

    pub fn expression(&self, evaluated: Evaluated) -> Expr {
        match evaluated {
            Evaluated::Step(step) => self.sas(step).0.into(),
            Evaluated::Inner(value, within) => {
                let expression = self.steps.values[value as usize].expression;
                let Some((step, rule)) = within else { return expression.into() };
                Expr::Instance(expression, self.bindings(rule, self.sas(step).0.into()))
            }
        }
    }

    /// The members of the set, in increasing order.
    pub fn set(&self, evaluated: Evaluated) -> &'a [TermId] {
        match evaluated {
            Evaluated::Step(step) => self.sas(step).1,
            Evaluated::Inner(value, _) => {
                let value = &self.steps.values[value as usize];
                match &self.steps.members[value.members.range()] {
                    [] => self.sas(self.steps.links(value.calls)[0]).1,
                    members => members,
                }
            }
        }
    }

    pub fn shape(&self, evaluated: Evaluated) -> Shape<'a> {
        let (expression, arguments): (_, Vec<_>) = match evaluated {
            Evaluated::Step(step) => match (self.steps.applied(step), self.steps.made(step)) {
                (Some(applied), _) if applied.rule <= 2 || self.is_trivial(step) => return Shape::Bare,
                (Some(applied), _) => {
                    let argument = |&step: &u32| (!self.is_trivial(step)).then(|| self.plainest(Evaluated::Step(step)));
                    (self.sas(step).0, applied.arguments.iter().map(argument).collect())
                }
                (_, Made::Evaluation(value)) => return self.shape(Evaluated::Inner(value, None)),
                (_, Made::Run(run)) => return Shape::Run(step, &self.steps.runs[run as usize]),
                _ => (self.sas(step).0, vec![None; self.tuple(step).len()]),
            },
            Evaluated::Inner(value, within) => {
                let value = &self.steps.values[value as usize];
                let argument = |&link| optional(link).map(|value| self.plainest(Evaluated::Inner(value, within)));
                (value.expression, self.steps.links(value.arguments).iter().map(argument).collect())
            }
        };
        self.bounds.spend(arguments.len());
        match self.checked.term(expression).0 {
            Head::Symbol(FAILS) => Shape::Fails(arguments[0]),
            Head::Symbol(symbol) if self.symbol(symbol).kind == Kind::Function => Shape::Call(symbol, arguments),
            _ if arguments.is_empty() => Shape::Bare,
            _ => Shape::Constructor(arguments),
        }
    }

    /// The arguments of the call that a step is about.
    pub fn tuple(&self, step: u32) -> &'a [TermId] {
        self.checked.term(self.sas(step).0).1
    }

    /// The steps whose sets are joined in that of a call: contributions, or calls on c-terms.
    pub fn parts(&self, call: Evaluated) -> Vec<u32> {
        let links = match call {
            Evaluated::Step(step) => match (self.steps.applied(step), self.steps.made(step)) {
                (Some(applied), _) => applied.contributions,
                (_, Made::Evaluation(value)) => self.steps.links(self.steps.values[value as usize].calls),
                _ => return vec![step],
            },
            Evaluated::Inner(value, _) => self.steps.links(self.steps.values[value as usize].calls),
        };
        self.bounds.spend(links.len());
        links.iter().copied().filter_map(optional).collect()
    }

    /// The attempts in one of the [`parts`](Self::parts) of a call. A cut or a gather has none of its own.
    pub fn attempts(&self, part: u32) -> impl Iterator<Item = Attempt> + use<> {
        let listed = matches!(self.steps.made(part), Made::Paper { .. }).then_some(Attempt::Step(part));
        self.bounds.spend(self.steps.tried(part).len());
        listed.into_iter().chain(self.steps.tried(part).map(move |tried| Attempt::Inner(part, tried)))
    }

    pub fn attempted(&self, attempt: Attempt) -> Attempted<'a> {
        let attempted = match attempt {
            Attempt::Step(step) => {
                let (applied, (tuple, rule)) = (self.steps.applied(step).unwrap_or_default(), self.pair(step));
                Attempted {
                    tuple,
                    rule,
                    outcome: applied.outcome(),
                    conditions: applied.conditions.iter().filter_map(|&step| self.comparison(step)).collect(),
                    body: applied.body.map(|body| self.plainest(Evaluated::Step(body))),
                }
            }
            Attempt::Inner(step, position) => {
                let tried = self.steps.tried[position as usize];
                let value = |value| self.plainest(Evaluated::Inner(value, Some((step, tried.rule))));
                let pairs = self.steps.links(tried.values).chunks_exact(2);
                let body = pairs.remainder().first().copied().map(value);
                let asked = (0..).zip(&self.checked.rules()[tried.rule as usize].conditions);
                let conditions = pairs.zip(asked).map(|(sides, (index, condition))| Comparison {
                    is_joinable: condition.relation == Relation::Joinable,
                    holds: match tried.outcome {
                        Outcome::Applies => Some(true),
                        outcome => (outcome == Outcome::Refuted(index)).then_some(false),
                    },
                    sides: Sides::Evaluated(value(sides[0]), value(sides[1])),
                });
                let (tuple, conditions) = (self.tuple(step), conditions.collect());
                Attempted { tuple, rule: tried.rule, outcome: tried.outcome, conditions, body }
            }
        };
        self.bounds.spend(attempted.conditions.len());
        attempted
    }

    /// The constraint that a step derives by Table 2 or by a test run.
    pub fn comparison(&self, step: u32) -> Option<Comparison> {
        let Statement::Constraint(constraint) = self.checked.conclusion(step) else { return None };
        let side = |step| self.plainest(Evaluated::Step(step));
        Some(Comparison {
            is_joinable: matches!(constraint.relation, Relation::Joinable | Relation::NotJoinable),
            holds: Some(matches!(constraint.relation, Relation::Joinable | Relation::Divergent)),
            sides: match self.steps.applied(step) {
                Some(applied) => Sides::Evaluated(side(applied.arguments[0]), side(applied.arguments[1])),
                None => Sides::Run(step),
            },
        })
    }

    /// What the variables of a rule stand for in a call. One that the call is too little evaluated for keeps its name.
    pub fn bindings(&self, rule: u32, call: Expr) -> Arc<[Expr]> {
        let mut bindings = self.variables(rule);
        let mut pending = vec![(self.checked.rules()[rule as usize].head, self.printer.view(call))];
        for _ in 0..VISITS {
            let Some((pattern, term)) = pending.pop() else { break };
            match self.checked.term(pattern) {
                (Head::Variable(_), _) if term.expr == Expr::Elided => {}
                (Head::Variable(number), _) => {
                    let unnamed = (bindings.len()..=number as usize).map(|n| Expr::Named(format!("X{}", n + 1).into()));
                    bindings.extend(unnamed);
                    bindings[number as usize] = term.expr;
                }
                (Head::Symbol(symbol), patterns) => {
                    if term.number() == Some(symbol) && term.expr != Expr::Stored(pattern) {
                        self.bounds.spend(patterns.len());
                        pending.extend(patterns.iter().copied().zip(term.arguments()));
                    }
                }
            }
        }
        bindings.into()
    }

    /// Whether a c-term is another with ⊥ for some subterms, as far as a short look tells.
    pub fn is_below(&self, lower: TermId, upper: TermId) -> bool {
        let mut pending = vec![(lower, upper)];
        for _ in 0..VISITS {
            let Some((lower, upper)) = pending.pop() else { break };
            if lower != upper && !self.printer.is_bottom(lower) {
                let ((head, parts), (other, others)) = (self.checked.term(lower), self.checked.term(upper));
                if head != other {
                    return false;
                }
                self.bounds.spend(parts.len());
                pending.extend(parts.iter().copied().zip(others.iter().copied()).take(VISITS));
            }
        }
        true
    }
}
