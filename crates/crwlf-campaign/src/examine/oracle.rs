//! The parsed program, and what the enumerator says about it.

use std::rc::Rc;

use crwl_naive::Bounds;
use crwlf::{Question, Source};
use crwlf_syntax::{self as syntax, Program, SymbolId};

use super::DEPTH;
use crate::case::Goal;
use crate::term::{Head, Term};

const BOUNDS: Bounds = Bounds::new(DEPTH, 1_500);

/// Members of ⟦ê⟧. Each one is certain; that one is missing means something only if `whole`.
pub(super) struct Denotation {
    pub values: Vec<Term>,
    pub whole: bool,
}

pub(super) struct Oracle {
    source: Source,
    symbols: Vec<SymbolId>,
    known: Vec<(Term, Option<Rc<Denotation>>)>,
}

impl Oracle {
    pub fn new(program: Program) -> Self {
        Oracle { symbols: program.symbol_ids().collect(), source: Source::new(program), known: Vec::new() }
    }

    fn term(&mut self, term: &Term) -> syntax::TermId {
        let arguments: Vec<_> = term.arguments().iter().map(|argument| self.term(argument)).collect();
        self.source.program.apply(self.symbols[term.head().number() as usize], &arguments)
    }

    /// The program with these goals, as the library takes it.
    pub fn asking(&mut self, goals: &[Goal]) -> &Source {
        self.source.goals = goals.iter().map(|goal| Question::new("", self.goal(goal))).collect();
        &self.source
    }

    /// Section 6 of the paper speaks only of expressions that cannot call `fails`.
    pub fn reaches_fails(&mut self, e: &Term) -> bool {
        let e = self.term(e);
        self.source.program.reaches_fails(&syntax::Goal::Evaluate(e))
    }

    fn goal(&mut self, goal: &Goal) -> syntax::Goal {
        match goal {
            Goal::Evaluate(e) => syntax::Goal::Evaluate(self.term(e)),
            Goal::Sas(e, set) => syntax::Goal::Sas(self.term(e), set.iter().map(|t| self.term(t)).collect()),
            Goal::Constraint(c) => syntax::Goal::Constraint(syntax::Condition {
                relation: c.relation,
                left: self.term(&c.left),
                right: self.term(&c.right),
            }),
            Goal::Reduce(e, t) => syntax::Goal::Reduce(self.term(e), self.term(t)),
        }
    }

    /// ⟦ê⟧, unless `fails` is in reach.
    pub fn denote(&mut self, e: &Term) -> Option<Rc<Denotation>> {
        if let Some((_, denotation)) = self.known.iter().find(|(other, _)| other == e) {
            return denotation.clone();
        }
        let denotation = (!self.reaches_fails(e)).then(|| {
            let e = self.term(&e.hat());
            let found = crwl_naive::denote(&self.source.program, e, BOUNDS).expect("`fails` is out of reach");
            Rc::new(Denotation { values: found.values.iter().map(from_naive).collect(), whole: !found.cut })
        });
        self.known.push((e.clone(), denotation.clone()));
        denotation
    }
}

fn from_naive(term: &crwl_naive::Term) -> Term {
    match term {
        crwl_naive::Term::Bottom => Term::leaf(Head::Bottom),
        crwl_naive::Term::Variable(x) => Term::leaf(Head::Free(x.index() as u32)),
        crwl_naive::Term::Constructor(c, arguments) => {
            Term::new(Head::Constructor(c.index() as u32), arguments.iter().map(from_naive).collect())
        }
    }
}
