//! The prover's duties. Cost is counted in steps of search, which do not vary.

mod cycles;
mod derived;
mod duties;
mod limits;
mod proportion;

use crwlf_prove::{Claim, Options, prove};
use crwlf_syntax::Calculus;

const PRELUDE: &str = include_str!("prelude.crwl");

type Adjust = fn(&mut Options);

struct Found {
    claim: Claim,
    statement: String,
    /// The members of a SAS, sorted.
    members: Vec<String>,
    version: u32,
    steps: usize,
    bytes: usize,
    work: u64,
}

/// Whatever the prover writes has to pass the checker.
#[track_caller]
fn search(rules: &str, goal: &str, adjust: impl FnOnce(&mut Options)) -> Found {
    let mut program = crwlf_syntax::parse("test", &format!("{PRELUDE}{rules}")).unwrap().program;
    let goal = program.ask(goal).unwrap().0.goal;
    let mut options = Options::default();
    (options.calculus, options.timeout, options.max_steps) = (Some(Calculus::Pruned), None, 20_000_000);
    adjust(&mut options);
    let attempt = prove(&program, &[goal], &options);
    let (claim, work) = (attempt.outcomes[0].claim.clone(), attempt.stats.work.iter().map(|part| part.1).sum());
    let Some(bytes) = attempt.certificate else {
        return Found { claim, statement: String::new(), members: Vec::new(), version: 0, steps: 0, bytes: 0, work };
    };
    let checked = crwlf_check::check_with(&bytes, crwlf_check::Options::any(Default::default())).unwrap();
    assert!(options.derived_rules || options.wellfounded || checked.version() == 1);
    let (step, mut members) = (checked.statements()[0], Vec::new());
    if let crwlf_check::Statement::Sas(_, set) = checked.conclusion(step) {
        members.extend(set.iter().map(|&member| checked.print_term(member, 200)));
        members.sort();
    }
    let statement = checked.print_conclusion(step, 1000);
    Found { claim, statement, members, version: checked.version(), steps: checked.steps(), bytes: bytes.len(), work }
}

/// With and without the derived rules. It gives the greater work.
#[track_caller]
fn proves(rules: &str, goal: &str) -> u64 {
    let work = |derived_rules| {
        let found = search(rules, goal, |options| options.derived_rules = derived_rules);
        assert_eq!(found.claim, Claim::Proved, "{goal}, with derived rules: {derived_rules}");
        found.work
    };
    work(false).max(work(true))
}
