//! Closed sets of goals and finite models: that a goal has no solution, however many terms it ranges over.
//! See `spec/refutations.md`.
//!
//! Take the smallest solution of any listed goal, or of the goal of any table. To unfold its first call gives a smaller
//! one of some case. But every case has an instance of a listed goal inside it, or has no solution unless a table lacks a
//! row. Either gives a solution that is smaller still.

mod clauses;
mod goals;
mod models;

use clauses::{Case, Draft};
pub use goals::{Atom, Predicate, Term};
use goals::{BOT, Goal};
use models::Model;
pub use models::{Rows, Sort, Table};

use super::Rules;
use crate::explain::Event;
use crate::format::{FAILS, tag};
use crate::kernel::derivation::Derivation;
use crate::kernel::flaw::{Flaw, Found, Result, ensure};
use crate::kernel::statement::{Constraint, Relation, Statement, TermId};
use crate::kernel::steps::{Set, mark};
use crate::kernel::terms::{Terms, has};

/// What an observer is told of a refutation, in this order.
#[derive(Clone, Copy)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Part<'a> {
    /// `witness` is the step that shows the listed values to be values.
    Evidence { sorts: &'a [Sort], tables: &'a [Table], goals: &'a [Vec<Atom>], witness: Option<u32> },
    /// Cases follow: first of the statement's own goal, then of the goal of each table, then of each listed one.
    Goal(&'a [Atom]),
    /// A case, below `depth` others. One of the next three follows.
    Case { depth: usize, rule: Option<u32>, atoms: &'a [Atom] },
    /// The listed goal is inside it, under these bindings of its variables.
    Link { goal: u32, bindings: &'a [(u32, Term)] },
    /// It has no solution in the model.
    Model,
    /// The cases of this atom follow.
    Split { atom: u32 },
    /// Makes the step.
    End,
}

struct Refutations;

pub(super) fn start(_: &mut Derivation) -> Result<Box<dyn Rules>> {
    Ok(Box::new(Refutations))
}

impl Rules for Refutations {
    fn check(&mut self, d: &mut Derivation, tag: u32) -> Result<()> {
        ensure(d.wellfounded, "the wellfounded calculus", || Found::Text(if d.pruned { "pruned" } else { "paper" }))?;
        let (conclusion, root, witness) = if tag == tag::ALL_VALUES { all_values(d)? } else { never_passes(d)? };
        let (model, goals) = (Model::read(d)?, d.read_list(|d| d.read_list(Derivation::read_atom))?);
        let (sorts, tables) = (&*model.sorts, &*model.tables);
        d.observer.tell(|| Event::Refutation(Part::Evidence { sorts, tables, goals: &goals, witness }));

        d.observer.tell(|| Event::Refutation(Part::Goal(&root)));
        close(d, &model, &goals, Vec::from_iter(d.terms.solved(root)?.map(|root| (None, root))))?;
        for goal in (0..).zip(tables).map(|(number, table)| table.goal(number)).chain(goals.iter().cloned()) {
            let is_call = matches!(goal.first(), Some(Atom { predicate: Predicate::Gives(_), .. }));
            ensure(is_call, "a goal that starts with a call", || Found::Text("another"))?;
            d.observer.tell(|| Event::Refutation(Part::Goal(&goal)));
            close(d, &model, &goals, d.cases(&goal, 0)?)?;
        }
        d.observer.tell(|| Event::Refutation(Part::End));
        d.conclude(conclusion, mark::FINAL).map(drop)
    }
}

/// A conclusion, the goal that must have no solution, and the premise, if there is one.
type Claim = (Statement<Set>, Goal, Option<u32>);

/// From e ◁ K with V among its members, if e has no result but ⊥ and those: e ◁ V, or e ◁ {F} if V is empty
fn all_values(d: &mut Derivation) -> Result<Claim> {
    let (premise, mut values) = (d.read_premise()?, d.read_list(Derivation::read_about)?);
    let ((e, members), count) = (d.sas(premise)?, values.len());
    require_plain(d, &[e])?;
    ensure(d.terms.is_call(d.terms.symbol(e)) && d.terms.symbol(e) != FAILS, "a call of a declared function", || {
        Found::Term(e)
    })?;
    d.distinct(&mut values, 0)?;
    ensure(values.len() == count, "each value once", || Found::Set(values.clone()))?;
    let mut draft = Draft::new(&d.terms);
    let result = draft.flatten(e)?;
    draft.add(Predicate::Differ, vec![result.clone(), vec![BOT]])?;
    for &value in &values {
        let is_member = d.terms.is_ground(value) && d.steps.sorted(&members).binary_search(&value).is_ok();
        ensure(is_member, "a total member of the premise's set", || Found::Term(value))?;
        let value = draft.flatten(value)?;
        draft.add(Predicate::Differ, vec![result.clone(), value])?;
    }
    let set = d.steps.store(&d.terms, if values.is_empty() { &[Terms::FAIL] } else { &values })?;
    Ok((Statement::Sas(e, set), draft.goal, (count > 0).then_some(premise as u32)))
}

/// If e ⋈ e' or e <> e' has no solution: its failure
fn never_passes(d: &mut Derivation) -> Result<Claim> {
    let relation = [Relation::Joinable, Relation::Divergent][d.reader.tag("condition", 1)? as usize];
    let condition = Constraint { relation, left: d.read_about()?, right: d.read_about()? };
    require_plain(d, &[condition.left, condition.right])?;
    let mut draft = Draft::new(&d.terms);
    draft.condition(&condition)?;
    Ok((Statement::Constraint(Constraint { relation: relation.complement(), ..condition }), draft.goal, None))
}

fn require_plain(d: &Derivation, expressions: &[TermId]) -> Result<()> {
    for &e in expressions {
        let is_plain = !d.terms.has(e, has::BOTTOM_OR_FAIL + has::FREE_VARIABLE);
        ensure(is_plain, "a term without #bot, #fail or a free variable", || Found::Term(e))?;
    }
    d.require_no_opaque_rule(expressions)
}

/// Reads a hint for each case, and for the cases that these lead to, depth first.
fn close(d: &mut Derivation, model: &Model, goals: &[Goal], cases: Vec<Case>) -> Result<()> {
    let mut pending = Vec::from_iter(cases.into_iter().rev().map(|case| (0, case)));
    while let Some((depth, (rule, case))) = pending.pop() {
        d.observer.tell(|| Event::Refutation(Part::Case { depth, rule, atoms: &case }));
        match d.reader.number()? {
            0 => {
                let (goal, bindings) = (d.reader.number()?, d.read_list(|d| Ok((d.reader.number()?, d.read_term()?)))?);
                let listed = goals.get(goal as usize).ok_or(Flaw::Unknown("goal", goal))?;
                // The first binding of a variable counts.
                let bound = hashbrown::HashMap::<_, _>::from_iter(
                    bindings.iter().rev().map(|(x, t)| (2 * u64::from(*x) + 1, &**t)),
                );
                d.terms.is_inside(&d.terms.instance(listed, |token| bound.get(&token).copied())?, &case)?;
                d.observer.tell(|| Event::Refutation(Part::Link { goal, bindings: &bindings }));
            }
            1 => {
                let hints = d.read_list(|d| Ok((d.reader.number()?, d.reader.number()?)))?;
                model.refute(&d.terms, &case, &hints)?;
                d.observer.tell(|| Event::Refutation(Part::Model));
            }
            hint => {
                pending.extend(d.cases(&case, hint - 2)?.into_iter().rev().map(|case| (depth + 1, case)));
                d.observer.tell(|| Event::Refutation(Part::Split { atom: hint - 2 }));
            }
        }
    }
    Ok(())
}
