//! The proof of one lemma. It is read from its goal backwards: each step closes the goal in hand, or opens others.

use super::Part;
use super::theory::{Fact, Theory, after};
use crate::explain::Event;
use crate::format::induction::{ABSURD, CONSTRUCT, HAVE, INJECT, KNOWN, REFLEXIVE, REPLACE, SPLIT, UNFOLD, USE};
use crate::kernel::derivation::Derivation;
use crate::kernel::flaw::{Flaw, Found, Result, ensure};
use crate::kernel::relations::Pair;
use crate::kernel::statement::{Constraint, Head, Relation, TermId};
use crate::kernel::terms::Terms;

/// A goal whose proof is still to come, with how many facts, variables and cases are around it.
#[derive(Clone, Copy)]
struct Open {
    goal: Fact,
    facts: usize,
    variables: u32,
    depth: usize,
}

/// What may be assumed for a goal, besides those facts.
enum Given {
    Nothing,
    Fact(Fact),
    /// The term has the form at this position of the type.
    Case(TermId, u32, usize),
}

struct Proof<'p, 'a> {
    d: &'p mut Derivation<'a>,
    theory: &'p mut Theory,
    lemma: usize,
    facts: Vec<Fact>,
    pending: Vec<(Open, Given)>,
}

pub(super) fn check(d: &mut Derivation, theory: &mut Theory, lemma: usize) -> Result<()> {
    let stated = &theory.lemmas[lemma];
    d.observer.tell(|| Event::Induction(Part::Lemma(stated)));
    let facts = stated.hypotheses.clone();
    let whole = Open { goal: stated.conclusion, facts: facts.len(), variables: stated.variables, depth: 0 };
    let mut proof = Proof { d, theory, lemma, facts, pending: vec![(whole, Given::Nothing)] };
    while let Some((mut open, given)) = proof.pending.pop() {
        proof.facts.truncate(open.facts);
        proof.assume(&mut open, given)?;
        open.facts = proof.facts.len();
        proof.step(open)?;
    }
    Ok(())
}

/// Whether `term` is `template` with σ's terms for its variables.
pub(super) fn is_instance(terms: &Terms, sigma: &[TermId], template: TermId, term: TermId) -> Result<bool> {
    let differs = terms.search(template, term, |p, t| match terms.variable(p) {
        Some(x) if sigma.get(x as usize) == Some(&t) => Pair::Nothing,
        None if terms.symbol(p) == terms.symbol(t) => Pair::LookInside,
        _ => Pair::Found,
    })?;
    Ok(!differs)
}

/// Whether two facts are of one kind, with terms that are related.
pub(super) fn agree(one: Fact, other: Fact, related: impl Fn(TermId, TermId) -> Result<bool>) -> Result<bool> {
    Ok(match (one, other) {
        (Fact::Equal(a, b), Fact::Equal(c, d)) => related(a, c)? && related(b, d)?,
        (Fact::Typed(a, s), Fact::Typed(b, t)) => s == t && related(a, b)?,
        _ => false,
    })
}

/// What an error shows of a fact.
pub(super) fn found(fact: Fact) -> Found {
    match fact {
        Fact::Equal(a, b) => Found::Terms(a, b),
        Fact::Typed(a, _) => Found::Term(a),
    }
}

impl Proof<'_, '_> {
    fn assume(&mut self, open: &mut Open, given: Given) -> Result<()> {
        let fact = match given {
            Given::Nothing => return Ok(()),
            Given::Fact(fact) => fact,
            Given::Case(term, of_type, form) => {
                let ((constructor, fields), mut variables) = (self.theory.forms(of_type)?[form].clone(), Vec::new());
                for field in fields {
                    let variable = self.theory.make(&mut self.d.terms, Head::Variable(open.variables), Vec::new())?;
                    open.variables = after(open.variables)?;
                    variables.push(variable);
                    self.d.terms.budget.push(&mut self.facts, Fact::Typed(variable, field))?;
                }
                let pattern = self.theory.make(&mut self.d.terms, Head::Symbol(constructor), variables)?;
                self.d.observer.tell(|| Event::Induction(Part::Case { depth: open.depth, term, pattern }));
                open.depth += 1;
                Fact::Equal(term, pattern)
            }
        };
        self.d.terms.budget.push(&mut self.facts, fact)
    }

    fn step(&mut self, open: Open) -> Result<()> {
        let goal = open.goal;
        let follows = match self.d.reader.tag("step of a proof", SPLIT)? {
            KNOWN => self.read_premise()? == goal,
            REFLEXIVE => matches!(goal, Fact::Equal(a, b) if a == b),
            REPLACE => self.replace(goal)?,
            UNFOLD => self.unfold(open)?,
            INJECT => {
                let ((a, b), field) = (self.read_constructors()?, self.d.reader.number()? as usize);
                let [a, b] = [a, b].map(|side| self.d.terms.arguments(side).get(field).copied());
                a.zip(b).is_some_and(|(a, b)| goal == Fact::Equal(a, b))
            }
            ABSURD => self.read_constructors().map(|(a, b)| self.d.terms.symbol(a) != self.d.terms.symbol(b))?,
            CONSTRUCT => self.construct(goal)?,
            USE => self.use_lemma(open)?,
            HAVE => {
                let fact = self.theory.read_fact(self.d, open.variables)?;
                self.d.terms.budget.push(&mut self.pending, (open, Given::Fact(fact)))?;
                return self.d.terms.budget.push(&mut self.pending, (Open { goal: fact, ..open }, Given::Nothing));
            }
            _ => return self.split(open),
        };
        ensure(follows, "a goal that follows by the step", || found(goal))
    }

    /// The fact at a position, the latest first.
    fn fact(&self, position: u32) -> Result<Fact> {
        Ok(*self.facts.iter().nth_back(position as usize).ok_or(Flaw::Unknown("fact", position))?)
    }

    fn read_premise(&mut self) -> Result<Fact> {
        let position = self.d.reader.number()?;
        self.fact(position)
    }

    fn read_premises(&mut self) -> Result<Vec<Fact>> {
        self.d.read_list(|d| d.reader.number())?.into_iter().map(|position| self.fact(position)).collect()
    }

    fn read_constructors(&mut self) -> Result<(TermId, TermId)> {
        match self.read_premise()? {
            Fact::Equal(a, b) if self.d.terms.constructor(a).and(self.d.terms.constructor(b)).is_some() => Ok((a, b)),
            other => Flaw::Expected("an equation between constructors", found(other)).reject(),
        }
    }

    fn read_substitution(&mut self, open: Open) -> Result<Vec<TermId>> {
        self.d.read_list(|d| self.theory.read_term(d, open.variables))
    }

    /// From a = b and a fact: that fact with a and b exchanged in some places
    fn replace(&mut self, goal: Fact) -> Result<bool> {
        let (Fact::Equal(a, b), fact) = (self.read_premise()?, self.read_premise()?) else { return Ok(false) };
        let terms = &self.d.terms;
        let look = |t, u| match terms.variable(t) {
            _ if t == u || (t, u) == (a, b) || (t, u) == (b, a) => Pair::Nothing,
            None if terms.symbol(t) == terms.symbol(u) => Pair::LookInside,
            _ => Pair::Found,
        };
        agree(fact, goal, |t, u| Ok(!terms.search(t, u, look)?))
    }

    /// From two facts for each condition of a rule l -> r: lσ = rσ
    fn unfold(&mut self, open: Open) -> Result<bool> {
        let (number, sigma) = (self.d.reader.number()?, self.read_substitution(open)?);
        let premises = self.d.read_list(|d| Ok((d.reader.number()?, d.reader.number()?)))?;
        let (rule, terms) = (self.d.rule(number)?, &self.d.terms);
        let is = |template, term| is_instance(terms, &sigma, template, term);
        let mut holds = premises.len() == rule.conditions.len();
        for (&Constraint { relation, left, right }, (first, second)) in rule.conditions.iter().zip(premises) {
            holds &= match (relation, self.fact(first)?, self.fact(second)?) {
                (Relation::Joinable, Fact::Typed(a, _), Fact::Equal(b, c)) => a == b && is(left, a)? && is(right, c)?,
                (Relation::Divergent, Fact::Equal(a, t), Fact::Equal(b, u)) => {
                    let roots = terms.constructor(t).zip(terms.constructor(u));
                    roots.is_some_and(|(c, d)| c != d) && is(left, a)? && is(right, b)?
                }
                _ => false,
            };
        }
        Ok(holds && agree(Fact::Equal(rule.head, rule.body), open.goal, is)?)
    }

    /// From a type for each field: the type of the constructor
    fn construct(&mut self, goal: Fact) -> Result<bool> {
        let (premises, Fact::Typed(e, of_type)) = (self.read_premises()?, goal) else { return Ok(false) };
        let fields = self.theory.fields(&self.d.terms, e, of_type)?;
        Ok(fields.into_iter().map(|(field, of_type)| Fact::Typed(field, of_type)).eq(premises))
    }

    /// From the hypotheses of a lemma under σ: its conclusion under σ
    fn use_lemma(&mut self, open: Open) -> Result<bool> {
        let (number, sigma) = (self.d.reader.number()?, self.read_substitution(open)?);
        let (premises, descent) = (self.read_premises()?, self.read_premises()?);
        let used = self.theory.lemmas.get(number as usize).ok_or(Flaw::Unknown("lemma", number))?;
        let (own, terms) = (&self.theory.lemmas[self.lemma], &self.d.terms);
        let is = |template, term| is_instance(terms, &sigma, template, term);
        let mut holds = premises.len() == used.hypotheses.len() && agree(used.conclusion, open.goal, is)?;
        for (&hypothesis, &premise) in used.hypotheses.iter().zip(&premises) {
            holds &= agree(hypothesis, premise, is)?;
        }
        let is_earlier = match descent.is_empty() {
            true => used.rank < own.rank,
            false => {
                let measures = (&premises[..used.measured.min(premises.len())], &own.hypotheses[..own.measured]);
                used.rank == own.rank && descends(terms, &descent, measures.0, measures.1)?
            }
        };
        ensure(is_earlier, "a lemma of a lower rank, or a smaller measure", || found(open.goal))?;
        self.d.observer.tell(|| Event::Induction(Part::Uses { lemma: number, depth: open.depth }));
        Ok(holds)
    }

    /// From the type of a term: the goal, if it holds for each form of the type
    fn split(&mut self, open: Open) -> Result<()> {
        let (premise, given) = (self.read_premise()?, self.d.reader.number()? as usize);
        let Fact::Typed(term, of_type) = premise else {
            return Flaw::Expected("the type of a term", found(premise)).reject();
        };
        let needed = self.theory.forms(of_type)?.len();
        if given != needed {
            return Flaw::Count { what: "cases", needed, given }.reject();
        }
        let mut cases = (0..needed).rev().map(|form| (open, Given::Case(term, of_type, form)));
        cases.try_for_each(|case| self.d.terms.budget.push(&mut self.pending, case))
    }
}

/// Each equation of `descent` spells out a term of the old measure, and shows that of the new one to be a part of it.
/// The last is a proper part, so the sizes fall in the lexicographic order.
fn descends(terms: &Terms, descent: &[Fact], new: &[Fact], old: &[Fact]) -> Result<bool> {
    for (position, &equation) in descent.iter().enumerate() {
        let (Fact::Equal(whole, spelt), Some(&Fact::Typed(part, _)), Some(&Fact::Typed(measure, _))) =
            (equation, new.get(position), old.get(position))
        else {
            return Ok(false);
        };
        let is_inside = terms.search(spelt, spelt, |t, _| match terms.constructor(t) {
            _ if t == part => Pair::Found,
            Some(_) => Pair::LookInside,
            None => Pair::Nothing,
        })?;
        if whole != measure || !is_inside || position + 1 == descent.len() && part == spelt {
            return Ok(false);
        }
    }
    Ok(true)
}
