//! Plain trees from the shared terms of the parser and the checker. What is too large for a tree gives `None`.

use crwlf_check::{self as check, Checked, format};
use crwlf_syntax::{self as syntax, Kind, Node, Program, Relation, Symbol};

use crate::case::{Case, Constraint, Goal, Rule, Statement, built_in_symbols};
use crate::term::{Head, Term};

/// The most nodes in one rule, goal or statement.
const MAX_NODES: usize = 500;
/// The most rules and goals of a case.
const MAX_PARTS: usize = 100;
const MAX_SYMBOLS: usize = 200;

/// Why a program is not a case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CaseError {
    /// It has no goal.
    #[error("the program has no goal; add one as in `?- f(z).`")]
    NoGoal,
    /// It is too large for the model of the calculus.
    #[error(
        "a case has at most {MAX_SYMBOLS} names and {MAX_PARTS} rules and goals, each of {MAX_NODES} nodes at most"
    )]
    TooLarge,
}

impl Case {
    /// A program with its goals, such as a saved counterexample. The seed decides which derivations are drawn.
    pub fn new(program: &Program, seed: u64) -> Result<Case, CaseError> {
        if program.goals().is_empty() {
            return Err(CaseError::NoGoal);
        }
        Case::from_program(program, seed).ok_or(CaseError::TooLarge)
    }

    /// The symbols keep their numbers.
    pub(crate) fn from_program(program: &Program, seed: u64) -> Option<Case> {
        if program.rules().len() + program.goals().len() > MAX_PARTS || program.symbols().len() > MAX_SYMBOLS {
            return None;
        }
        let case = Case { symbols: program.symbols().to_vec(), rules: Vec::new(), goals: Vec::new(), seed };
        let reader = || FromSyntax { program, case: &case, nodes: MAX_NODES };
        let rules = program.rules().iter().map(|rule| reader().rule(rule)).collect::<Option<_>>()?;
        let goals = program.goals().iter().map(|query| reader().goal(&query.goal)).collect::<Option<_>>()?;
        Some(Case { rules, goals, ..case })
    }

    /// The program of a certificate, with each symbol named by [`plain_name`] and used in a goal.
    pub(crate) fn from_checked(checked: &Checked) -> Option<Case> {
        let mut case = Case { symbols: built_in_symbols(), rules: Vec::new(), goals: Vec::new(), seed: 0 };
        if checked.rules().len() + checked.symbols().len() > MAX_PARTS {
            return None;
        }
        for (number, symbol) in (0..).zip(checked.symbols()).skip(case.symbols.len()) {
            let kind = match symbol.kind {
                format::Kind::Constructor => Kind::Constructor,
                format::Kind::Function => Kind::Function,
                format::Kind::Variable => Kind::Variable,
            };
            case.symbols.push(Symbol { name: plain_name(number, symbol), arity: symbol.arity, kind });
            let arity = Some(symbol.arity as usize).filter(|&arity| arity < MAX_NODES)?;
            case.goals.push(Goal::Evaluate(Term::new(case.head(number), vec![Term::leaf(Head::TRUE); arity])));
        }
        let mut reader = FromChecked::new(checked, &case, plain_name);
        case.rules = checked.rules().iter().map(|rule| reader.rule(rule)).collect::<Option<_>>()?;
        Some(case)
    }
}

/// A name that means nothing special in source text, whatever the certificate calls the symbol.
pub(crate) fn plain_name(number: u32, symbol: &format::Symbol) -> String {
    match symbol.kind {
        format::Kind::Constructor => format!("c{number}"),
        format::Kind::Function => format!("f{number}"),
        format::Kind::Variable => format!("X{number}"),
    }
}

struct FromSyntax<'a> {
    program: &'a Program,
    case: &'a Case,
    nodes: usize,
}

impl FromSyntax<'_> {
    fn term(&mut self, term: syntax::TermId) -> Option<Term> {
        self.nodes = self.nodes.checked_sub(1)?;
        Some(match self.program.node(term) {
            Node::Variable(number) => Term::leaf(Head::Variable(number)),
            Node::Apply(symbol, arguments) => Term::new(self.case.head(symbol.index() as u32), self.terms(arguments)?),
        })
    }

    fn terms<C: FromIterator<Term>>(&mut self, terms: &[syntax::TermId]) -> Option<C> {
        terms.iter().map(|&term| self.term(term)).collect()
    }

    fn constraint(&mut self, c: &syntax::Condition) -> Option<Constraint> {
        Some(Constraint { relation: c.relation, left: self.term(c.left)?, right: self.term(c.right)? })
    }

    fn rule(&mut self, rule: &syntax::Rule) -> Option<Rule> {
        let conditions = rule.conditions.iter().map(|c| self.constraint(c)).collect::<Option<_>>()?;
        Some(Rule::new(self.term(rule.head)?, self.term(rule.body)?, conditions))
    }

    fn goal(&mut self, goal: &syntax::Goal) -> Option<Goal> {
        Some(match goal {
            syntax::Goal::Evaluate(e) => Goal::Evaluate(self.term(*e)?),
            syntax::Goal::Sas(e, members) => Goal::Sas(self.term(*e)?, self.terms(members)?),
            syntax::Goal::Constraint(c) => Goal::Constraint(self.constraint(c)?),
            syntax::Goal::Reduce(e, t) => Goal::Reduce(self.term(*e)?, self.term(*t)?),
        })
    }
}

pub(crate) struct FromChecked<'a> {
    pub checked: &'a Checked,
    /// The symbol of the case for each of the certificate, up to the first that the case lacks.
    heads: Vec<Head>,
    nodes: usize,
}

impl<'a> FromChecked<'a> {
    /// `name` says what the case calls a declared symbol.
    pub fn new(checked: &'a Checked, case: &Case, name: fn(u32, &format::Symbol) -> String) -> Self {
        let head = |(number, symbol): (u32, &format::Symbol)| {
            if number < format::FIRST_DECLARED {
                return Some(case.head(number));
            }
            let (name, variable) = (name(number, symbol), symbol.kind == format::Kind::Variable);
            let same = |other: &Symbol| {
                (&other.name, other.arity, other.kind == Kind::Variable) == (&name, symbol.arity, variable)
            };
            case.symbols.iter().position(same).map(|position| case.head(position as u32))
        };
        FromChecked { checked, heads: (0..).zip(checked.symbols()).map_while(head).collect(), nodes: 0 }
    }

    /// Whether the case has every symbol of the certificate.
    pub fn knows_symbols(&self) -> bool {
        self.heads.len() == self.checked.symbols().len()
    }

    fn term(&mut self, term: check::TermId) -> Option<Term> {
        self.nodes = self.nodes.checked_sub(1)?;
        let (head, arguments) = self.checked.term(term);
        let head = match head {
            check::Head::Symbol(symbol) => *self.heads.get(symbol as usize)?,
            check::Head::Variable(number) => Head::Variable(number),
        };
        Some(Term::new(head, self.terms(arguments)?))
    }

    fn terms<C: FromIterator<Term>>(&mut self, terms: &[check::TermId]) -> Option<C> {
        terms.iter().map(|&term| self.term(term)).collect()
    }

    fn constraint(&mut self, c: &check::Constraint) -> Option<Constraint> {
        let relation = match c.relation {
            check::Relation::Joinable => Relation::Joinable,
            check::Relation::Divergent => Relation::Divergent,
            check::Relation::NotJoinable => Relation::NotJoinable,
            check::Relation::NotDivergent => Relation::NotDivergent,
        };
        Some(Constraint { relation, left: self.term(c.left)?, right: self.term(c.right)? })
    }

    fn rule(&mut self, rule: &check::Rule) -> Option<Rule> {
        self.nodes = MAX_NODES;
        let conditions = rule.conditions.iter().map(|c| self.constraint(c)).collect::<Option<_>>()?;
        Some(Rule::new(self.term(rule.head)?, self.term(rule.body)?, conditions))
    }

    /// The conclusion of a step that is not a contribution.
    pub fn statement(&mut self, step: u32) -> Option<Statement> {
        self.nodes = MAX_NODES;
        Some(match self.checked.conclusion(step) {
            check::Statement::Sas(e, members) => Statement::Sas(self.term(e)?, self.terms(members)?),
            check::Statement::Contribution(..) => return None,
            check::Statement::Constraint(c) => Statement::Constraint(self.constraint(&c)?),
            check::Statement::Reduces(e, t) => Statement::Reduces(self.term(e)?, self.term(t)?),
            check::Statement::CrwlConstraint(c) => Statement::CrwlConstraint(self.constraint(&c)?),
        })
    }
}
