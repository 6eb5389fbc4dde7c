//! Searches for CRWLF derivations and writes them as certificates.
//!
//! Nothing here is trusted: a result counts once `crwlf-check` has accepted the certificate.
//! The same program, goals and options give the same bytes, unless the search is cut short by the clock.
//!
//! ```
//! use crwlf_prove::{Claim, Options, prove};
//!
//! let mut program = crwlf_syntax::parse("example", "coin -> z. coin -> s(z). g(s(s(X))) -> z.")?.program;
//! let (goal, _) = program.parse_goal("g(coin) <| {#fail}")?;
//! let attempt = prove(&program, &[goal], &Options::default());
//! assert_eq!(attempt.outcomes[0].claim, Claim::Proved);
//!
//! let checked = crwlf_check::check(&attempt.certificate.unwrap())?;
//! assert_eq!(checked.print_conclusion(checked.statements()[0], 80), "g(coin) <| {#fail}");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod analysis;
mod api;
mod chains;
mod code;
mod crwl;
mod demand;
mod encode;
mod evaluator;
mod exact;
mod goal;
mod hashing;
mod index;
mod lazy;
mod matching;
mod meter;
mod relations;
mod report;
mod sets;
mod store;
mod task;
mod terms;
mod write;

use std::time::Instant;

use crwlf_syntax::{Calculus, Goal, Node, Program, SymbolId};

pub use api::{Attempt, Claim, Control, Options, Outcome, Reason, Stats, Strategy};
use code::Code;
use evaluator::Evaluator;
use goal::Aim;
use meter::Meter;
use store::Store;
use task::Task;
use terms::Terms;

/// The fuel of the first slice.
const FIRST_SLICE: u64 = 256;
/// The work for each goal after which the automatic choice of calculus gives up on the paper's.
const PAPER_WORK: u64 = 200_000;

/// Tries to decide each goal, and writes one certificate for all of them.
///
/// # Panics
///
/// If a goal is not one that [`Program::parse_goal`] could have given for this program.
pub fn prove(program: &Program, goals: &[Goal], options: &Options) -> Attempt {
    let started = Instant::now();
    let may_prune = options.calculus.is_none() && goals.iter().all(|goal| same_in_both_calculi(program, goal));
    let patience = if may_prune { PAPER_WORK * goals.len() as u64 } else { u64::MAX };
    let (mut plan, mut work) =
        (Plan { calculus: options.calculus.unwrap_or(Calculus::Paper), patience, is_eager: true }, 0);
    loop {
        match search(program, goals, plan, Meter::new(options, started, work)) {
            Ok(attempt) => return attempt,
            Err(again) => (plan, work) = again,
        }
    }
}

/// How one search goes about it.
#[derive(Clone, Copy)]
struct Plan {
    calculus: Calculus,
    /// The work after which to start again in the pruned calculus.
    patience: u64,
    /// Whether to try evaluating each goal in full.
    is_eager: bool,
}

/// A program as every certificate for it holds it.
pub fn encode_program(program: &Program) -> crwlf_check::format::Program {
    encode::Numbering::new(program).program()
}

fn same_in_both_calculi(program: &Program, goal: &Goal) -> bool {
    let is_failure = |member| matches!(program.node(member), Node::Apply(SymbolId::FAIL, _));
    !matches!(goal, Goal::Sas(_, members) if !members.iter().copied().all(is_failure)) && !program.reaches_fails(goal)
}

/// Gives the goals slices in turn, so that none starves another. It may end with another plan, and the work spent.
fn search(program: &Program, goals: &[Goal], plan: Plan, mut meter: Meter) -> Result<Attempt, (Plan, u64)> {
    let Plan { calculus, patience, is_eager } = plan;
    // A source file has too few bytes for more.
    assert!(program.symbols().len() <= terms::MAX_SYMBOLS);
    let mut terms = Terms::new(program);
    let mut code = Code::new(program, &mut terms);
    let mut tasks: Vec<Task> =
        goals.iter().map(|goal| Aim::new(&mut code, goal)).map(|(site, aim)| Task::new(site, aim, is_eager)).collect();
    meter.held.program = code.bytes();
    let mut fuel = FIRST_SLICE.min(1 + meter.options.max_steps / 64);
    let mut evaluator = Evaluator::new(&code, Store::new(terms, meter, calculus));

    while tasks.iter().any(|task| task.conclusion.is_none()) {
        let mut open = tasks.iter_mut().filter(|task| task.conclusion.is_none());
        if open.try_for_each(|task| task.advance(&mut evaluator, fuel)).is_err() {
            break;
        }
        let needs_more = |task: &Task| matches!(task.conclusion, None | Some((_, Claim::Undecided(Reason::Product))));
        if evaluator.store.meter.work > patience && tasks.iter().any(needs_more) {
            return Err((Plan { calculus: Calculus::Pruned, patience: u64::MAX, ..plan }, evaluator.store.meter.work));
        }
        fuel = fuel.saturating_mul(2);
    }
    if let Some(reason) = evaluator.store.meter.stopped.clone() {
        // What filled the memory may never have been needed.
        if reason == Reason::Memory && tasks.iter().all(Task::is_eager) {
            return Err((Plan { is_eager: false, ..plan }, evaluator.store.meter.work));
        }
        evaluator.store.meter.wrap_up();
        tasks.iter_mut().for_each(|task| task.release(&mut evaluator));
        for task in tasks.iter_mut().filter(|task| task.conclusion.is_none()) {
            task.stop(&mut evaluator, reason.clone());
        }
    }

    let (mut statements, mut outcomes) = (Vec::new(), Vec::new());
    for (proof, claim) in tasks.into_iter().filter_map(|task| task.conclusion) {
        outcomes.push(Outcome { statement: proof.map(|_| statements.len()), claim });
        statements.extend(proof);
    }
    let store = evaluator.into_store();
    let certificate = (!statements.is_empty()).then(|| write::certificate(&code, store, &statements));
    Ok(Attempt { calculus, certificate, outcomes, stats: Stats::default() })
}
