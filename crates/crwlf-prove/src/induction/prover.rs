//! All that one search knows, and how it begins, uses and finishes a lemma.

use std::cell::RefCell;
use std::rc::Rc;

use crwlf_syntax::{Program, SymbolId};
use hashbrown::HashMap;

use super::inference::{Inference, Results, Signature};
use super::proof::{Fact, Lemma, LemmaId, Proof, Statement, Step};
use super::terms::{Head, Term, Terms};
use super::types::{Type, Types};
use crate::budget::Budget;
use crate::faults::Fault;
use crate::rules::Rules;
use crate::tuning::TERM_BYTES;

/// What is assumed at one place of a proof.
#[derive(Clone, Default)]
pub struct Context {
    /// Equations that rewrite a variable or a stuck call.
    pub known: Vec<Proof>,
    /// Those that would rewrite for ever, such as X = s(X).
    pub inert: Vec<Proof>,
    /// The number of the next variable.
    pub variables: u32,
    pub normal_forms: Rc<RefCell<HashMap<Term, Proof>>>,
}

/// Why a term is not known to have a finite value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    NoRule(SymbolId),
    NoDescent(SymbolId),
    Other,
}

/// A lemma whose proof is under way.
pub struct Open {
    pub lemma: LemmaId,
    /// Whether its measure is below that of the lemma that it was begun for. It may then use that one too.
    is_tied: bool,
    /// The lowest position of an open lemma that it has used.
    lowest: usize,
}

/// The lemmas that make a function the equality of its type.
#[derive(Clone, Copy)]
pub struct Equality {
    /// The normal form of f(X, Y).
    pub call: Term,
    /// f(X, X) = true
    pub reflexive: LemmaId,
    /// f(X, Y) = true implies X = Y
    pub sound: LemmaId,
    /// f(X, Y) = false implies f(Y, X) = false
    pub symmetric: Option<LemmaId>,
}

/// What has been worked out once, whatever is assumed.
#[derive(Default)]
pub struct Memory {
    pub results: Results,
    types: HashMap<Term, Option<Type>>,
    pub typings: HashMap<(Term, Type), Result<Proof, Flaw>>,
    /// By a call on variables, and its type.
    pub totality: HashMap<Fact, Result<LemmaId, Flaw>>,
    /// The recursive functions that are total.
    pub operations: Vec<(SymbolId, Signature)>,
    pub samples: HashMap<Type, Rc<[Term]>>,
    pub values: HashMap<Term, Option<Term>>,
    /// How many samples met the hypotheses, unless one was a counterexample.
    pub tested: HashMap<Statement, Option<u32>>,
    /// A term of another shape that agrees with it on the samples.
    pub equivalents: HashMap<Term, Option<Term>>,
    /// The greatest depth at which no proof was found.
    pub failed: HashMap<Statement, i32>,
}

pub struct Prover<'a> {
    pub program: &'a Program,
    pub rules: &'a Rules<'a>,
    pub budget: Budget<'a>,
    pub terms: Terms,
    pub types: Types,
    pub memory: Memory,
    pub lemmas: Vec<Lemma>,
    /// The finished equations that the search may use anywhere.
    pub proved: Vec<LemmaId>,
    pub equalities: Vec<Equality>,
    /// The innermost comes last.
    pub open: Vec<Open>,
    finished: u32,
    /// How deep the rewriting has recursed.
    pub nesting: u32,
    /// How many calls are being taken by cases, inside the innermost lemma about totality.
    pub unfoldings: u32,
    /// The work at which the present proof of totality is given up.
    pub totality_ends: Option<u64>,
    /// The work at which the search for the present lemma is given up.
    pub allowance: u64,
    /// The first case of an outermost induction that was not proved.
    pub stuck: Option<Statement>,
}

impl<'a> Prover<'a> {
    pub fn new(rules: &'a Rules<'a>, types: Types, budget: Budget<'a>) -> Self {
        let (program, terms) = (rules.program, Terms::new());
        let (memory, lemmas, proved, equalities, open, finished, nesting, totality_ends, stuck) = Default::default();
        Prover {
            program,
            rules,
            budget,
            terms,
            types,
            memory,
            lemmas,
            proved,
            equalities,
            open,
            finished,
            nesting,
            totality_ends,
            unfoldings: 0,
            allowance: u64::MAX,
            stuck,
        }
    }

    /// `None` once a limit is reached. From then on everything fails at once.
    pub fn go_on(&mut self) -> Option<()> {
        self.budget.charge(1 + std::mem::take(&mut self.terms.work));
        let is_over = self.budget.stopped.is_some()
            || self.budget.is_due() && self.budget.poll(TERM_BYTES * self.terms.len()).is_err();
        (!is_over).then_some(())
    }

    pub fn infer<T>(&mut self, work: impl FnOnce(&mut Inference, &Terms) -> T) -> T {
        let mut inference = Inference::new(self.rules, &mut self.types, &mut self.memory.results);
        let result = work(&mut inference, &self.terms);
        self.terms.work += 2 * inference.work();
        result
    }

    pub fn type_of(&mut self, term: Term) -> Option<Type> {
        if !self.memory.types.contains_key(&term) {
            let signature = self.infer(|inference, terms| inference.signature(terms, term, None));
            self.memory.types.insert(term, signature.map(|it| it.1));
        }
        self.memory.types[&term]
    }

    /// The statement with its variables numbered in order, and the variable that each number stands for.
    pub fn canonical(&mut self, statement: &Statement) -> (Statement, Vec<Term>) {
        let variables = self.terms.variables(&statement.terms());
        let mut rename = |terms: &mut Terms, term| {
            let of = terms.type_of_variable(term)?;
            Some(terms.variable(variables.iter().position(|&it| it == term)? as u32, of))
        };
        (statement.map(|term| self.terms.map(term, &mut rename)), variables)
    }

    pub fn call(&mut self, function: SymbolId, arguments: &[Term]) -> Term {
        self.terms.make(Head::Function(function), arguments)
    }

    /// Proves a canonical statement by `prove`, which is given its hypotheses still to be assumed. It says too whether
    /// the lemma stands alone: otherwise it rests on an open one, and may only be used where it was begun.
    pub fn lemma<E>(
        &mut self,
        statement: &Statement,
        measure: Vec<usize>,
        is_tied: bool,
        prove: impl FnOnce(&mut Self, Context) -> Result<Proof, E>,
    ) -> (Result<LemmaId, E>, bool) {
        let (lemma, position, variables) =
            (self.lemmas.len(), self.open.len(), self.terms.variables(&statement.terms()));
        let context = Context { variables: variables.len() as u32, ..Context::default() };
        self.lemmas.push(Lemma { statement: statement.clone(), variables, measure, proof: None });
        self.open.push(Open { lemma, is_tied, lowest: position });
        let proof = prove(self, context);
        let lowest = self.open.pop().expect("it was pushed").lowest;
        if let Some(outer) = self.open.last_mut() {
            outer.lowest = outer.lowest.min(lowest);
        }
        self.finished += 1;
        (proof.map(|proof| self.lemmas[lemma].proof = Some((proof, self.finished))).map(|()| lemma), lowest == position)
    }

    /// The open lemmas that the innermost may use on a smaller measure, itself first.
    pub fn hypotheses(&self) -> Vec<LemmaId> {
        let first = self.open.iter().rposition(|open| !open.is_tied).unwrap_or(0);
        self.open[first..].iter().rev().map(|open| open.lemma).collect()
    }

    /// The premises by which these terms are below the measure of the innermost lemma.
    pub fn descent(&mut self, context: &Context, smaller: impl IntoIterator<Item = Term>) -> Option<Vec<Proof>> {
        let (own, mut premises) = (self.open.last()?.lemma, Vec::new());
        for (position, term) in self.lemmas[own].measure.clone().into_iter().zip(smaller) {
            let spelt = self.normalise(context, self.lemmas[own].variables[position])?;
            premises.push(spelt.clone());
            if spelt.right() != term || Fault::NotSmaller.is_planted() {
                return self.terms.proper_parts(spelt.right()).contains(&term).then_some(premises);
            }
        }
        None
    }

    /// The conclusion of a lemma under σ. `is_recursive` says that it is open, or rests on one that is.
    pub fn instance(
        &mut self,
        context: &Context,
        lemma: LemmaId,
        sigma: &[Term],
        is_recursive: bool,
    ) -> Result<Proof, Flaw> {
        let Lemma { statement, variables, measure, .. } = &self.lemmas[lemma];
        let (variables, smaller) = (variables.clone(), Vec::from_iter(measure.iter().map(|&at| sigma[at])));
        let Statement { hypotheses, conclusion } = statement.map(|term| self.terms.instance(term, sigma));
        let descent = if is_recursive { self.descent(context, smaller).ok_or(Flaw::Other)? } else { Vec::new() };
        let premises = hypotheses
            .into_iter()
            .map(|(a, b)| self.joined(context, a, b))
            .collect::<Option<_>>()
            .ok_or(Flaw::Other)?;
        let mut typings = Vec::new();
        for (&term, variable) in sigma.iter().zip(variables) {
            typings.push(self.typed(
                context,
                term,
                self.terms.type_of_variable(variable).expect("it is a variable"),
            )?);
        }
        if let Some(position) = self.open.iter().position(|open| open.lemma == lemma) {
            let own = self.open.last_mut().expect("one is open");
            own.lowest = own.lowest.min(position);
        }
        Ok(Proof::new(conclusion, Step::Use { lemma, typings, premises, descent }))
    }
}
