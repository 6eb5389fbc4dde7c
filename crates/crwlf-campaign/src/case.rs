//! A test case: a small program with goals.

use crwlf_syntax::{Kind, Relation, Symbol};

use crate::term::{Head, Sas, Term};

/// A small, well-formed program with goals, and the seed of the derivations that are drawn for it.
///
/// Make one with [`Arbitrary`](arbitrary::Arbitrary). It displays as a `.crwl` file.
#[derive(Clone)]
pub struct Case {
    /// The five built-in symbols come first, numbered as in a certificate.
    pub(crate) symbols: Vec<Symbol>,
    pub(crate) rules: Vec<Rule>,
    pub(crate) goals: Vec<Goal>,
    pub(crate) seed: u64,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Rule {
    pub head: Term,
    pub body: Term,
    pub conditions: Vec<Constraint>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Constraint {
    pub relation: Relation,
    pub left: Term,
    pub right: Term,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    Evaluate(Term),
    Sas(Term, Sas),
    Constraint(Constraint),
    Reduce(Term, Term),
}

/// What a derivation concludes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Statement {
    Sas(Term, Sas),
    Constraint(Constraint),
    Reduces(Term, Term),
    CrwlConstraint(Constraint),
}

pub(crate) const RELATIONS: [Relation; 4] =
    [Relation::Joinable, Relation::Divergent, Relation::NotJoinable, Relation::NotDivergent];

pub(crate) fn complement(relation: Relation) -> Relation {
    match relation {
        Relation::Joinable => Relation::NotJoinable,
        Relation::Divergent => Relation::NotDivergent,
        Relation::NotJoinable => Relation::Joinable,
        Relation::NotDivergent => Relation::Divergent,
    }
}

impl Case {
    pub(crate) fn head(&self, symbol: u32) -> Head {
        match self.symbols[symbol as usize].kind {
            Kind::Bottom => Head::Bottom,
            Kind::Fail => Head::Fail,
            Kind::Fails => Head::Fails,
            Kind::Constructor => Head::Constructor(symbol),
            Kind::Function => Head::Function(symbol),
            Kind::Variable => Head::Free(symbol),
        }
    }

    /// Whether evaluating `e` can call `fails`. Section 6 of the paper speaks only of the other expressions.
    pub(crate) fn reaches_fails(&self, e: &Term) -> bool {
        let mut seen = vec![false; self.symbols.len()];
        let mut pending = vec![e];
        while let Some(term) = pending.pop() {
            match term.head() {
                Head::Fails => return true,
                Head::Function(f) if !std::mem::replace(&mut seen[f as usize], true) => {
                    pending.extend(self.rules.iter().filter(|rule| rule.head.is(term.head())).flat_map(Rule::terms));
                }
                _ => {}
            }
            pending.extend(term.arguments());
        }
        false
    }
}

impl Rule {
    /// The head, the body and the sides of the conditions, in that order.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        [&self.head, &self.body].into_iter().chain(self.conditions.iter().flat_map(|c| [&c.left, &c.right]))
    }

    pub fn map(&self, mut change: impl FnMut(&Term) -> Term) -> Rule {
        let (head, body) = (change(&self.head), change(&self.body));
        Rule { head, body, conditions: self.conditions.iter().map(|c| c.map(&mut change)).collect() }
    }
}

impl Constraint {
    pub fn map(&self, mut change: impl FnMut(&Term) -> Term) -> Constraint {
        Constraint { relation: self.relation, left: change(&self.left), right: change(&self.right) }
    }

    pub fn with(&self, relation: Relation) -> Constraint {
        Constraint { relation, ..self.clone() }
    }

    pub fn complement(&self) -> Constraint {
        self.with(complement(self.relation))
    }
}

impl Goal {
    /// The expressions that the goal evaluates.
    pub fn expressions(&self) -> Vec<&Term> {
        match self {
            Goal::Evaluate(e) | Goal::Sas(e, _) | Goal::Reduce(e, _) => vec![e],
            Goal::Constraint(c) => vec![&c.left, &c.right],
        }
    }
}
