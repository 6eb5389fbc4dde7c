//! Induction with lemmas, for functions whose rules do not overlap. See `spec/induction.md`.
//!
//! That a function is total is a lemma like any other: "if X is a `nat`, so is `double(X)`". So the one rule that lets a
//! lemma use itself on a smaller term takes the place of a checker of types, of coverage and of termination.

mod proof;
mod theory;

use std::any::Any;

use proof::{agree, found, is_instance};
use theory::Theory;
pub use theory::{Fact, Form, Lemma};

use super::Rules;
use crate::explain::Event;
use crate::format::{FALSE, TRUE, tag};
use crate::kernel::derivation::{Assertion, Derivation};
use crate::kernel::flaw::{Flaw, Found, Result, ensure};
use crate::kernel::program::Rule;
use crate::kernel::statement::{Constraint, Head, Relation, Statement, TermId};
use crate::kernel::steps::mark;
use crate::kernel::terms::has;

/// What an observer is told of a proof by induction.
#[derive(Clone, Copy)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Part<'a> {
    /// The record starts.
    Types(&'a [Vec<Form>]),
    /// The proof of the next lemma starts. The last is the claim.
    Lemma(&'a Lemma),
    /// A case starts, inside `depth` others.
    Case { depth: usize, term: TermId, pattern: TermId },
    /// A lemma is used, inside `depth` cases.
    Uses { lemma: u32, depth: usize },
    /// Makes the assertion or the step.
    End,
}

struct Induction;

pub(super) fn start(_: &mut Derivation) -> Result<Box<dyn Rules>> {
    Ok(Box::new(Induction))
}

impl Rules for Induction {
    fn check(&mut self, d: &mut Derivation, tag: u32) -> Result<()> {
        let (goal, mut theory) = (d.read_function()?, Theory::read(d)?);
        d.observer.tell(|| Event::Induction(Part::Types(&theory.types)));
        (0..theory.lemmas.len()).try_for_each(|lemma| proof::check(d, &mut theory, lemma))?;

        let &Rule { body: call, ref conditions, .. } = only_rule(d, goal)?;
        let is_goal = d.terms.arity(goal) == 0 && conditions.is_empty() && d.terms.is_call(d.terms.symbol(call));
        ensure(is_goal, "a goal G -> h(…)", || Found::Symbol(goal))?;
        let (variables, hypotheses, conclusion) = last_lemma(d, &theory, call)?;
        let function = d.terms.symbol(call);
        let mut make = |symbol, arguments| theory.make(&mut d.terms, Head::Symbol(symbol), arguments);
        let (truth, falsity) = (make(TRUE, Vec::new())?, make(FALSE, Vec::new())?);
        let applied = make(function, variables.clone())?;
        d.observer.tell(|| Event::Induction(Part::End));

        // From h(X̄) = true: h is always true
        if tag == tag::ALWAYS_TRUE {
            let is_claim = hypotheses.is_empty() && conclusion == Fact::Equal(applied, truth);
            ensure(is_claim, "a last lemma h(X1, …) = true", || found(conclusion))?;
            return d.terms.budget.push(&mut d.assertions, Box::new(AlwaysTrue { goal, call }));
        }

        // For h(X̄) -> e <= a <> b from a = b, and for h(X̄) -> e <= a == b if a = b is absurd: G >/< true
        ensure(d.wellfounded, "the wellfounded calculus", || Found::Text("another"))?;
        let (rule, is) = (only_rule(d, function)?, |template, term| is_instance(&d.terms, &variables, template, term));
        let is_claim = match (&rule.conditions[..], &hypotheses[..]) {
            (&[Constraint { relation: Relation::Divergent, left, right }], []) => {
                agree(Fact::Equal(left, right), conclusion, is)?
            }
            (&[Constraint { relation: Relation::Joinable, left, right }], &[assumed]) => {
                conclusion == Fact::Equal(truth, falsity) && agree(Fact::Equal(left, right), assumed, is)?
            }
            _ => false,
        };
        let is_general = d.terms.arguments(rule.head).iter().zip(0..).all(|(&x, n)| d.terms.variable(x) == Some(n));
        ensure(is_claim && is_general, "a last lemma that rules out the one condition of h(X1, …)", || {
            found(conclusion)
        })?;
        let left = d.terms.apply(goal, &[])?;
        ensure(!d.terms.has(left, has::FAILS_IN_REACH), "a goal with no fails in reach", || Found::Term(left))?;
        let failure = Constraint { relation: Relation::NotJoinable, left, right: truth };
        d.conclude(Statement::Constraint(failure), mark::FINAL).map(drop)
    }
}

fn only_rule<'d>(d: &'d Derivation, function: u32) -> Result<&'d Rule> {
    match d.program.rules_of[function as usize][..] {
        [only] => d.rule(only),
        _ => Flaw::Expected("a function with one rule", Found::Symbol(function)).reject(),
    }
}

/// The last lemma has a variable for each argument of the call, of a type that holds its values. This gives those
/// variables, the further hypotheses and the conclusion.
fn last_lemma(d: &Derivation, theory: &Theory, call: TermId) -> Result<(Vec<TermId>, Vec<Fact>, Fact)> {
    let lemma = theory.lemmas.last().ok_or(Flaw::Expected("a lemma", Found::Text("none")))?;
    let (generators, mut variables) = (d.terms.arguments(call), Vec::new());
    if lemma.measured != generators.len() {
        return Flaw::Count { what: "typed variables", needed: generators.len(), given: lemma.measured }.reject();
    }
    for ((number, &generator), &typing) in (0..).zip(generators).zip(&lemma.hypotheses) {
        let Fact::Typed(variable, of_type) = typing else { unreachable!("a measure is of typings") };
        ensure(d.terms.variable(variable) == Some(number), "the next variable", || Found::Term(variable))?;
        theory.fits(&d.terms, generator, of_type)?;
        variables.push(variable);
    }
    Ok((variables, lemma.hypotheses[lemma.measured..].to_vec(), lemma.conclusion))
}

/// On all finite values of its arguments, the call reduces to `true` and to nothing else.
struct AlwaysTrue {
    goal: u32,
    call: TermId,
}

impl Assertion for AlwaysTrue {
    fn print(&self, term: &dyn Fn(TermId) -> String) -> String {
        format!("{} is true for all finite arguments", term(self.call))
    }
}

impl crate::Checked {
    /// Each function with the one rule `G -> h(ē)`, where h is proved to give just `true` on all finite values of ē.
    pub fn always_true(&self) -> impl Iterator<Item = u32> {
        self.assertions.iter().filter_map(|it| Some((&**it as &dyn Any).downcast_ref::<AlwaysTrue>()?.goal))
    }
}
