//! The prover's lazy run against its full evaluation.
//!
//! A condition that always holds, but only lazily, changes no SAS. It leaves a program that ends to the lazy run,
//! though no strategy is forced and only the paper's rules are allowed.

use crwlf_campaign::Case;
use crwlf_check::Statement;
use crwlf_prove::{Claim, Options, prove};
use crwlf_syntax::{Calculus, Goal};

const STREAM: &str = "stream(N) -> more(stream(after(N))). open(more(_)) -> true.\n";
const LAZY: &str = "open(stream(true))";

/// For each goal that ended: its claim, less the reason, and the members of a goal `e`.
fn outcomes(text: &str, calculus: Calculus, max_steps: u64) -> Vec<Option<(String, Vec<String>)>> {
    let program = crwlf_syntax::parse("case", text).unwrap().program;
    let goals: Vec<Goal> = program.goals().iter().map(|query| query.goal.clone()).collect();
    let mut options = Options::default();
    (options.calculus, options.max_steps, options.timeout) = (Some(calculus), max_steps, None);
    let attempt = prove(&program, &goals, &options);
    let checked = attempt.certificate.map(|bytes| crwlf_check::check(&bytes).unwrap_or_else(|e| panic!("{e}\n{text}")));
    let members = |position: usize| {
        let checked = checked.as_ref().unwrap();
        let Statement::Sas(_, set) = checked.conclusion(checked.statements()[position]) else { panic!("{text}") };
        let mut members: Vec<String> = set.iter().map(|&member| checked.print_term(member, 1000)).collect();
        members.sort();
        members
    };
    let outcomes = goals.iter().zip(&attempt.outcomes).map(|(goal, outcome)| match (&outcome.claim, goal) {
        (Claim::Undecided(reason), _) if reason.is_limit() => None,
        (Claim::Undecided(_), _) => Some(("undecided".into(), Vec::new())),
        (claim, Goal::Evaluate(_)) => Some((format!("{claim:?}"), members(outcome.statement.unwrap()))),
        (claim, _) => Some((format!("{claim:?}"), Vec::new())),
    });
    outcomes.collect()
}

#[test]
fn a_condition_that_takes_laziness_changes_no_result() {
    let cases = std::env::var("LAZINESS_CASES").map_or(500, |count| count.parse().unwrap());
    let mut compared = 0;
    for index in 0..cases {
        let case = Case::numbered(1, index).to_string();
        let (goals, rules): (Vec<&str>, Vec<&str>) = case.lines().partition(|line| line.starts_with("?-"));
        let joint = |rule: &str| if rule.contains(" <= ") { "," } else { " <=" };
        let guarded: String =
            rules.iter().map(|rule| format!("{}{} {LAZY}.\n", rule.trim_end_matches('.'), joint(rule))).collect();
        for (calculus, goal) in
            [Calculus::Paper, Calculus::Pruned].into_iter().flat_map(|c| goals.iter().map(move |g| (c, g)))
        {
            let [Some(full)] = &outcomes(&format!("{}\n{goal}", rules.join("\n")), calculus, 2_000)[..] else {
                continue;
            };
            // A cycle is only seen in full evaluation, so an undecided goal may now run into the limit.
            let decided = full.0 != "undecided";
            let text = format!("{STREAM}{guarded}{goal}");
            let lazy = outcomes(&text, calculus, if decided { 50_000_000 } else { 5_000 }).remove(0);
            if decided || lazy.is_some() {
                assert_eq!(lazy.as_ref(), Some(full), "case {index}, {calculus}:\n{text}");
                compared += 1;
            }
        }
    }
    assert!(compared > 2 * cases, "only {compared} goals were compared");
}
