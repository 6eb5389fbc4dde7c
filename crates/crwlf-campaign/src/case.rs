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
    /// Only a case that has not been through the parser has such rules.
    pub is_default: bool,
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

    pub(crate) fn declare(&mut self, name: &str, arity: u32, kind: Kind) -> Head {
        self.symbols.push(Symbol { name: name.into(), arity, kind });
        self.head(self.symbols.len() as u32 - 1)
    }

    /// Whether some rule uses `fails`, or is a default rule.
    pub(crate) fn has_fails(&self) -> bool {
        self.rules.iter().any(|rule| rule.is_default || rule.terms().any(|term| term.has(Head::Fails)))
    }

    /// The default rules translated as `spec/language.md` says, to compare the parser with.
    pub(crate) fn without_defaults(&self) -> Case {
        let mut case = self.clone();
        while let Some(position) = case.rules.iter().position(|rule| rule.is_default) {
            case.rules[position].is_default = false;
            let head = case.rules[position].head.clone();
            if case.rules.iter().filter(|rule| rule.head.is(head.head())).count() == 1 {
                continue;
            }
            let Symbol { name, arity, .. } = case.symbols[head.head().number() as usize].clone();
            let primed = case.declare(&format!("{name}'"), arity, Kind::Function);
            let prime = |call: &Term| Term::new(primed, call.arguments().to_vec());
            let mut default = case.rules.remove(position);
            for rule in case.rules.iter_mut().filter(|rule| rule.head.is(head.head())) {
                rule.head = prime(&rule.head);
            }
            let (left, right) = (Term::new(Head::Fails, vec![prime(&head)]), Term::leaf(Head::TRUE));
            default.conditions.insert(0, Constraint { relation: Relation::Joinable, left, right });
            let general = Term::new(head.head(), (0..arity).map(|number| Term::leaf(Head::Variable(number))).collect());
            case.rules.splice(position..position, [Rule::new(general.clone(), prime(&general), Vec::new()), default]);
        }
        case
    }
}

impl Rule {
    pub fn new(head: Term, body: Term, conditions: Vec<Constraint>) -> Rule {
        Rule { head, body, conditions, is_default: false }
    }

    /// The head, the body and the sides of the conditions, in that order.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        [&self.head, &self.body].into_iter().chain(self.conditions.iter().flat_map(|c| [&c.left, &c.right]))
    }

    pub fn map(&self, mut change: impl FnMut(&Term) -> Term) -> Rule {
        let (head, body) = (change(&self.head), change(&self.body));
        Rule { head, body, conditions: self.conditions.iter().map(|c| c.map(&mut change)).collect(), ..*self }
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
