//! Shows that a goal has no value, or no further one, where its search has no end. See `spec/refutations.md`.
//!
//! The program is read as Horn clauses, and the goal as atoms that must have no solution. `closed` looks for a closed set
//! of goals and `models` for a finite model. Each module uses only those before it in this list.

mod reach;
mod terms;

mod gaps;

mod clauses;
mod evidence;
mod goals;

mod problem;

mod closed;
mod tables;

mod theory;

mod solver;

mod models;

use std::rc::Rc;

use clauses::{Clauses, Draft};
use closed::{ClosedSets, is_solvable};
use crwlf_syntax::{Condition, Goal, Kind, Node, Program, Relation, SymbolId, TermId};
use evidence::Evidence;
use goals::absurd;
use models::Models;
use problem::{Miss, Problem};
use terms::{Head, Term, TooLarge};

use crate::api::Strategy;
use crate::budget::{Activity, Halt, Holding};
use crate::proofs::Field;
use crate::store::Store;
use crate::tuning::LARGEST_ATOM;

/// What a refutation shows.
#[derive(Clone, Copy)]
pub enum Target {
    /// The call has no values but those that are known.
    Values(TermId),
    /// The constraint, or that of which it is the failure, never passes.
    Constraint(Condition),
}

impl Target {
    /// What would decide a goal, and the functions that it leads to. There is none if the rule cannot be used on it.
    pub fn of(program: &Program, goal: &Goal, opaque: &[SymbolId]) -> Option<(Target, Vec<SymbolId>)> {
        let (target, expressions) = match *goal {
            Goal::Evaluate(e) | Goal::Sas(e, _) => {
                let Node::Apply(function, _) = program.node(e) else { return None };
                let is_call = function != SymbolId::FAILS && program.symbol(function).kind == Kind::Function;
                is_call.then_some((Target::Values(e), [e, e]))?
            }
            Goal::Constraint(constraint) => (Target::Constraint(constraint), [constraint.left, constraint.right]),
            Goal::Reduce(left, right) => {
                (Target::Constraint(Condition { relation: Relation::Joinable, left, right }), [left, right])
            }
        };
        Some((target, reach::functions(program, &expressions, opaque)?))
    }
}

/// The searches for one target. What they have tried is kept from one slice to the next.
pub struct Refuter {
    pub target: Target,
    clauses: Rc<Clauses>,
    /// The known values that `attempt` is for. There is no attempt if it has nothing more to give.
    values: Option<Vec<crate::terms::Term>>,
    attempt: Option<Attempt>,
    holding: Holding,
}

struct Attempt {
    problem: Problem,
    closed: ClosedSets,
    /// `None` until it is set up, and an error if it cannot be.
    models: Option<Result<Models, TooLarge>>,
}

impl Attempt {
    fn new(problem: Problem) -> Attempt {
        Attempt { problem, closed: ClosedSets::default(), models: None }
    }

    fn models_are_over(&self) -> bool {
        self.models.as_ref().is_some_and(|models| models.as_ref().map_or(true, Models::is_over))
    }

    fn advance(&mut self, store: &mut Store, fuel: u64) -> Result<Option<Evidence>, Miss> {
        let (problem, only) = (&self.problem, store.budget.options.strategy);
        if let Some(position) = absurd(&problem.root) {
            return Ok(Some(Evidence {
                root: Some(evidence::Hint::Cases(position, Vec::new())),
                ..Evidence::default()
            }));
        }
        let root = goals::Goal::of(&problem.root, &problem.ignored);
        match store.within(Activity::ClosedSets, fuel / 16, |store| is_solvable(store, problem, root, usize::MAX)) {
            Ok(true) => return Err(Miss::Solvable),
            Err(Halt::Stop) => return Err(Halt::Stop.into()),
            _ => {}
        }
        let (start, has_models) = (store.budget.work(), only != Some(Strategy::ClosedSets) && !self.models_are_over());
        if only != Some(Strategy::Models)
            && let Some(evidence) = self.closed.advance(store, problem, if has_models { fuel / 3 } else { fuel })?
        {
            return Ok(Some(evidence));
        } else if !has_models {
            return Ok(None);
        }
        store.within(Activity::Models, fuel.saturating_sub(store.budget.work() - start), |store| {
            if self.models.is_none() {
                self.models = Some(match Models::new(store, problem) {
                    Err(Miss::TooLarge) => Err(TooLarge),
                    models => Ok(models?),
                });
            }
            let Some(Ok(models)) = &mut self.models else { return Ok(None) };
            Ok(models.advance(store)?)
        })
    }
}

impl Refuter {
    /// There is none if the rule cannot be used on the goal.
    pub fn new(store: &mut Store, goal: &Goal) -> Option<Refuter> {
        let (program, mut work) = (store.code.source, 0);
        let (target, functions) = Target::of(program, goal, &store.budget.options.opaque)?;
        let clauses = Clauses::new(program, functions, &mut work);
        store.budget.charge(work);
        Some(Refuter {
            target,
            clauses: Rc::new(clauses.ok()?),
            values: None,
            attempt: None,
            holding: store.budget.holding(),
        })
    }

    /// Whether it has nothing more to try, unless further values turn up.
    pub fn is_over(&self) -> bool {
        self.values.is_some() && self.attempt.is_none()
    }

    /// The fields of a refutation, from its sorts on. `values` are those that the target is known to have.
    pub fn advance(
        &mut self,
        store: &mut Store,
        values: &[crate::terms::Term],
        fuel: u64,
    ) -> Result<Option<Vec<Field>>, Halt> {
        if self.values.as_deref() != Some(values) {
            (self.values, self.attempt) = (Some(values.into()), None);
            match self.root(store, values) {
                Ok(Some(root)) => {
                    let (clauses, ignored) = (self.clauses.clone(), self.clauses.generators.clone());
                    self.attempt = Some(Attempt::new(Problem { clauses, root, ignored }));
                }
                Ok(None) => return Ok(Some(Evidence::default().fields())),
                Err(TooLarge) => {}
            }
        }
        let (end, only) = (store.budget.work().saturating_add(fuel), store.budget.options.strategy);
        while let Some(mut attempt) = self.attempt.take() {
            match attempt.advance(store, end.saturating_sub(store.budget.work())) {
                Ok(Some(evidence)) => return Ok(Some(evidence.fields())),
                Err(Miss::Halt(Halt::Stop)) => return Err(Halt::Stop),
                Err(Miss::Solvable) => {
                    self.attempt = with_more_types(store.code.source, attempt.problem).map(Attempt::new)
                }
                _ => {
                    let is_over = (attempt.closed.is_over() || only == Some(Strategy::Models))
                        && (attempt.models_are_over() || only == Some(Strategy::ClosedSets));
                    self.attempt = (!is_over).then_some(attempt);
                    break;
                }
            }
        }
        let bytes = |it: &Attempt| it.closed.bytes() + it.models.iter().flatten().map(Models::bytes).sum::<usize>();
        self.holding.set(self.attempt.as_ref().map_or(0, bytes));
        Ok(None)
    }

    /// There is none if its equations have no solution.
    fn root(&self, store: &mut Store, values: &[crate::terms::Term]) -> Result<Option<Vec<Term>>, TooLarge> {
        let mut draft = Draft::new(store.code.source);
        match self.target {
            Target::Constraint(constraint) => draft.condition(&constraint)?,
            Target::Values(e) => {
                let (result, mut room) = (draft.flatten(e)?, LARGEST_ATOM);
                draft.add(Head::Differ, [result.clone(), Term::bottom()])?;
                for &value in values {
                    draft.add(Head::Differ, [result.clone(), copy(store, value, &mut room)?])?;
                }
            }
        }
        draft.solved()
    }
}

fn copy(store: &Store, value: crate::terms::Term, room: &mut usize) -> Result<Term, TooLarge> {
    *room = room.checked_sub(1).ok_or(TooLarge)?;
    let mut arguments = Vec::new();
    for &argument in store.terms.arguments(value) {
        arguments.push(copy(store, argument, room)?);
    }
    Ok(Term::new(Head::Symbol(store.terms.symbol(value)), arguments))
}

/// A solution may be due to a generator that was ignored. Those of untyped free variables are heeded last.
fn with_more_types(program: &Program, mut problem: Problem) -> Option<Problem> {
    let before = problem.ignored.len();
    problem.ignored.retain(|&generator| program.symbol(generator).name.starts_with("#free"));
    if problem.ignored.len() == before {
        problem.ignored.clear();
    }
    (before > 0).then_some(problem)
}
