//! Shares out the work among the goals, and for each goal among the strategies.

mod aim;
mod fairness;
mod inducting;
mod inquiry;
mod reasons;
mod refuting;
mod runs;
mod task;

use crwlf_check::{Fault, Limits};
use crwlf_syntax::{Calculus, Goal, Node, Program, SymbolId};

use crate::api::{Attempt, Claim, Options, Outcome, Reason, Stats};
use crate::budget::Budget;
use crate::code::Code;
use crate::lazy::Memory;
use crate::store::Store;
use crate::terms::Terms;
use crate::tuning::{FIRST_ROUND, MEMORY_EIGHTHS, PAPER_WORK};
use crate::write;
use aim::Aim;
use task::Task;

/// How one search goes about it.
#[derive(Clone, Copy)]
struct Plan {
    calculus: Calculus,
    /// The work after which to start again in the pruned calculus, if that is allowed.
    patience: Option<u64>,
    /// Whether to try tabled evaluation of each whole goal.
    is_tabling: bool,
}

pub fn prove(program: &Program, goals: &[Goal], options: &Options) -> Attempt {
    let calculus = if options.wellfounded { Some(Calculus::Pruned) } else { options.calculus };
    let may_prune = calculus.is_none() && goals.iter().all(|goal| same_in_both_calculi(program, goal));
    let patience = may_prune.then_some(PAPER_WORK * goals.len() as u64);
    let mut plan = Plan { calculus: calculus.unwrap_or(Calculus::Paper), patience, is_tabling: true };
    let mut budget = Budget::new(options);
    loop {
        match search(program, goals, plan, &mut budget) {
            Ok(attempt) => return attempt,
            Err(again) => (plan, budget.stopped) = (again, None),
        }
    }
}

fn same_in_both_calculi(program: &Program, goal: &Goal) -> bool {
    let is_failure = |member| matches!(program.node(member), Node::Apply(SymbolId::FAIL, _));
    !matches!(goal, Goal::Sas(_, members) if !members.iter().copied().all(is_failure)) && !program.reaches_fails(goal)
}

/// Gives the goals slices in turn, so that none starves another. It may end with another plan.
fn search(program: &Program, goals: &[Goal], plan: Plan, budget: &mut Budget) -> Result<Attempt, Plan> {
    let mut terms = Terms::new(program);
    let mut code = Code::new(program, budget.options, &mut terms);
    let aims: Vec<_> = goals.iter().map(|goal| Aim::new(&mut code, &terms, goal)).collect();
    let mut store = Store::new(&code, terms, budget, plan.calculus);
    let mut tasks: Vec<Task> = aims.into_iter().map(|aim| Task::new(&mut store, aim, plan.is_tabling)).collect();
    let (mut memory, mut fuel, mut rounds) = (Memory::new(&store), FIRST_ROUND, 0);

    while tasks.iter().any(Task::is_open) {
        rounds += 1;
        let mut open = tasks.iter_mut().filter(|task| task.is_open());
        if open.try_for_each(|task| task.advance(&mut store, &mut memory, fuel)).is_err() {
            break;
        }
        let is_in_vain = |patience: u64| {
            tasks.iter().any(|task| task.has_outgrown() || (task.is_open() && store.budget.work() > patience))
        };
        if plan.patience.is_some_and(is_in_vain) {
            return Err(Plan { calculus: Calculus::Pruned, patience: None, ..plan });
        }
        fuel = fuel.saturating_mul(2);
    }
    // What filled the memory may never have been needed.
    let stopped = store.budget.stopped.clone();
    let mut open = tasks.iter().filter(|task| task.is_open()).peekable();
    if stopped == Some(Reason::Memory) && open.peek().is_some() && open.all(Task::is_mostly_tabling) {
        return Err(Plan { is_tabling: false, ..plan });
    }
    store.budget.wrap_up();
    if let Some(reason) = stopped {
        tasks.iter_mut().filter(|task| task.is_open()).for_each(|task| task.stop(&mut store, reason.clone()));
    }
    drop(memory);

    let counts = counts(&store, rounds);
    let (certificate, outcomes) = certify(&mut store, &mut tasks);
    let stats = Stats { work: store.budget.by_activity(), counts };
    Ok(Attempt { calculus: plan.calculus, certificate, outcomes, stats })
}

/// Writes the conclusions down. Partial results that are too much for that, or for the checker, make way for lesser ones.
fn certify(store: &mut Store, tasks: &mut [Task]) -> (Option<Vec<u8>>, Vec<Outcome>) {
    loop {
        let (mut statements, mut outcomes) = (Vec::new(), Vec::new());
        for task in &*tasks {
            let (record, claim) = task.inquiry.conclusion.clone().expect("every goal has been concluded");
            outcomes.push(Outcome { statement: record.map(|_| statements.len()), claim });
            statements.extend(record);
        }
        debug_assert!(outcomes.iter().all(|o| o.statement.is_some() || matches!(o.claim, Claim::Undecided(_))));
        if statements.is_empty() {
            return (None, outcomes);
        }
        let is_last = tasks.iter().all(|task| task.inquiry.lesser(store).is_none());
        match write::certificate(store, &statements, is_last) {
            Ok(bytes) if is_last || is_affordable(&bytes, store.budget.options) => return (Some(bytes), outcomes),
            Err(_) if is_last => {
                for outcome in &mut outcomes {
                    if outcome.statement.take().is_some() && !matches!(outcome.claim, Claim::Undecided(_)) {
                        outcome.claim = Claim::Undecided(Reason::Memory);
                    }
                }
                return (None, outcomes);
            }
            _ => tasks.iter_mut().for_each(|task| task.inquiry.lessen(store)),
        }
    }
}

/// Whether the checker stays within its limits, in the memory that the search leaves. Its verdict is for others to ask.
fn is_affordable(certificate: &[u8], options: &Options) -> bool {
    let mut limits = Limits::default();
    (limits.max_work, limits.max_product) = (options.max_work, options.max_product);
    limits.max_memory = options.max_memory.div_ceil(8) * (8 - MEMORY_EIGHTHS);
    let checked = crwlf_check::check_with(certificate, crwlf_check::Options::any(limits));
    !checked.is_err_and(|error| matches!(error.fault, Fault::Limit(..)))
}

fn counts(store: &Store, rounds: usize) -> Vec<(&'static str, u64)> {
    let counts = [
        ("rounds", rounds),
        ("terms", store.terms.len()),
        ("calls", store.calls.len()),
        ("derivations of calls", store.entries.len() - 1),
        ("cycles", store.entries.cycles as usize),
        ("lemmas and statements", store.records.len()),
    ];
    counts.map(|(name, count)| (name, count as u64)).into()
}
