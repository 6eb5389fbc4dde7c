//! One picture of expressions, conditions and attempts at rules, whichever family of rules derives them.

use std::cell::Cell;

use crwlf_check::format::{BOTTOM, FAIL, FAILS, Kind, Symbol};
use crwlf_check::{Checked, Head, Relation, Statement, TermId};
use hashbrown::HashMap;

use crate::derivation::rule::Standing;
use crate::derivation::run::Run;
use crate::derivation::steps::{Made, Outcome, Steps, optional};

/// The most pairs of subterms to compare in a match that is only made for the display.
pub const VISITS: usize = 10_000;

/// A derivation, and what is left of the work for one display of it.
pub struct View<'a> {
    pub checked: &'a Checked,
    pub steps: &'a Steps,
    /// A unit is a byte of text, or a look at one entry.
    pub work: Cell<usize>,
    /// The positions of each function's rules.
    rules: HashMap<u32, Vec<u32>>,
}

/// An expression with its set.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Evaluated {
    Step(u32),
    /// The value at a position, and the call and the rule that give its variables, if it stands in a rule.
    Inner(u32, Option<(u32, u32)>),
}

impl Evaluated {
    pub fn step(self) -> Option<u32> {
        if let Evaluated::Step(step) = self { Some(step) } else { None }
    }
}

/// A program rule that is tried on a tuple.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Attempt {
    /// A step by rule 5, 6 or 7.
    Step(u32),
    /// The step of a call, and a position among the rules that are tried.
    Inner(u32, u32),
}

/// Two expressions, and the constraint that is derived of them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Comparison {
    /// The constraint that is asked for: ⋈ or <>.
    pub is_joinable: bool,
    /// `None` if it neither holds nor fails, or if it is not known which.
    pub holds: Option<bool>,
    pub sides: Sides,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Sides {
    Evaluated(Evaluated, Evaluated),
    /// The step of a test run, or of a family that gives its own account.
    Step(u32),
}

impl Comparison {
    pub fn asked(self) -> Relation {
        if self.is_joinable { Relation::Joinable } else { Relation::Divergent }
    }
}

pub struct Attempted<'a> {
    pub tuple: &'a [TermId],
    pub rule: u32,
    pub outcome: Outcome,
    /// The conditions that are looked at. If one fails, it is the last.
    pub conditions: Vec<Comparison>,
    pub body: Option<Evaluated>,
}

/// How a set comes about.
pub enum Shape<'a> {
    /// The expression is a c-term, or is not evaluated.
    Bare,
    /// It has a constructor on top. An argument is `None` if it is a c-term.
    Constructor(Vec<Option<Evaluated>>),
    Fails(Option<Evaluated>),
    Call(u32, Vec<Option<Evaluated>>),
    Run(u32, &'a Run),
}

impl<'a> View<'a> {
    pub fn new(checked: &'a Checked, steps: &'a Steps, work: usize) -> Self {
        let mut rules: HashMap<u32, Vec<u32>> = HashMap::new();
        for (position, rule) in (0..).zip(checked.rules()) {
            rules.entry(rule.function).or_default().push(position);
        }
        View { checked, steps, work: Cell::new(work), rules }
    }

    pub fn spend(&self, units: usize) {
        self.work.set(self.work.get().saturating_sub(units));
    }

    pub fn is_spent(&self) -> bool {
        self.work.get() == 0
    }

    pub fn is_fail(&self, term: TermId) -> bool {
        self.checked.term(term).0 == Head::Symbol(FAIL)
    }

    pub fn is_bottom(&self, term: TermId) -> bool {
        self.checked.term(term).0 == Head::Symbol(BOTTOM)
    }

    /// The expression that a step is about, and its SAS if it has one.
    pub fn sas(&self, step: u32) -> (TermId, &'a [TermId]) {
        match self.checked.conclusion(step) {
            Statement::Sas(e, set) | Statement::Contribution(_, e, set) => (e, set),
            Statement::Reduces(e, _) => (e, &[]),
            Statement::Constraint(constraint) | Statement::CrwlConstraint(constraint) => (constraint.left, &[]),
        }
    }

    /// Whether a step only says that a c-term stands for itself.
    pub fn is_trivial(&self, step: u32) -> bool {
        match self.checked.conclusion(step) {
            Statement::Sas(e, set) => set == [e],
            Statement::Reduces(e, t) => e == t,
            _ => false,
        }
    }

    pub fn rules_of(&self, function: u32) -> &[u32] {
        &self.rules[&function]
    }

    pub fn function(&self, rule: u32) -> u32 {
        self.checked.rules()[rule as usize].function
    }

    /// People count the rules of each function from 1.
    pub fn number(&self, rule: u32) -> u32 {
        self.rules_of(self.function(rule)).partition_point(|&earlier| earlier <= rule) as u32
    }

    pub fn symbol(&self, symbol: u32) -> &'a Symbol {
        &self.checked.symbols()[symbol as usize]
    }

    pub fn run(&self, step: u32) -> &'a Run {
        let Made::Run(run) = self.steps.made(step) else { unreachable!("only a run has branches") };
        &self.steps.runs[run as usize]
    }

    pub fn is_total(&self, term: TermId) -> bool {
        !self.checked.has_bottom(term) && !self.checked.has_fail(term)
    }

    /// The tuple and the program rule of a contribution.
    pub fn pair(&self, contribution: u32) -> (&'a [TermId], u32) {
        let Statement::Contribution(rule, call, _) = self.checked.conclusion(contribution) else {
            unreachable!("the checker lets rule 4 list only contributions")
        };
        (self.checked.term(call).1, rule)
    }

    /// The same expression and set, as a step of its own if there is one. That lets a shared part be seen as such.
    pub fn plainest(&self, evaluated: Evaluated) -> Evaluated {
        match evaluated {
            Evaluated::Step(step) => match self.steps.made(step) {
                Made::Value(value) => self.plainest(Evaluated::Inner(value, None)),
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
        let is_axiom = |step| matches!(self.steps.rule(step).standing, Standing::Paper(_, ..=2));
        let (expression, arguments): (_, Vec<_>) = match evaluated {
            Evaluated::Step(step) => match (self.steps.applied(step), self.steps.made(step)) {
                (Some(_), _) if is_axiom(step) || self.is_trivial(step) => return Shape::Bare,
                (Some(applied), _) => {
                    let argument = |&step: &u32| (!self.is_trivial(step)).then(|| self.plainest(Evaluated::Step(step)));
                    (self.sas(step).0, applied.arguments.iter().map(argument).collect())
                }
                (_, Made::Value(value)) => return self.shape(Evaluated::Inner(value, None)),
                (_, Made::Run(run)) => return Shape::Run(step, &self.steps.runs[run as usize]),
                _ => (self.sas(step).0, vec![None; self.tuple(step).len()]),
            },
            Evaluated::Inner(value, within) => {
                let value = &self.steps.values[value as usize];
                let argument = |&link| optional(link).map(|value| self.plainest(Evaluated::Inner(value, within)));
                (value.expression, self.steps.links(value.arguments).iter().map(argument).collect())
            }
        };
        self.spend(arguments.len());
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
                (_, Made::Value(value)) => self.steps.links(self.steps.values[value as usize].calls),
                _ => return vec![step],
            },
            Evaluated::Inner(value, _) => self.steps.links(self.steps.values[value as usize].calls),
        };
        self.spend(links.len());
        links.iter().copied().filter_map(optional).collect()
    }

    /// The attempts in one of the [`parts`](Self::parts) of a call. A cut or a gather has none of its own.
    pub fn attempts(&self, part: u32) -> impl Iterator<Item = Attempt> + use<> {
        let listed = matches!(self.steps.made(part), Made::Applied { .. }).then_some(Attempt::Step(part));
        self.spend(self.steps.tried(part).len());
        listed.into_iter().chain(self.steps.tried(part).map(move |tried| Attempt::Inner(part, tried)))
    }

    pub fn attempted(&self, attempt: Attempt) -> Attempted<'a> {
        let attempted = match attempt {
            Attempt::Step(step) => {
                let (applied, (tuple, rule)) = (self.steps.applied(step).unwrap_or_default(), self.pair(step));
                let conditions = applied.conditions.iter().filter_map(|&step| self.comparison(step)).collect();
                let body = applied.body.map(|body| self.plainest(Evaluated::Step(body)));
                Attempted { tuple, rule, outcome: applied.outcome(), conditions, body }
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
        self.spend(attempted.conditions.len());
        attempted
    }

    /// The constraint that a step derives in CRWLF.
    pub fn comparison(&self, step: u32) -> Option<Comparison> {
        let Statement::Constraint(constraint) = self.checked.conclusion(step) else { return None };
        let side = |step| self.plainest(Evaluated::Step(step));
        Some(Comparison {
            is_joinable: matches!(constraint.relation, Relation::Joinable | Relation::NotJoinable),
            holds: Some(matches!(constraint.relation, Relation::Joinable | Relation::Divergent)),
            sides: match self.steps.applied(step) {
                Some(applied) => Sides::Evaluated(side(applied.arguments[0]), side(applied.arguments[1])),
                None => Sides::Step(step),
            },
        })
    }
}
