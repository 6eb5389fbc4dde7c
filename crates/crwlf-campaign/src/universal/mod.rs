//! The searches that prove something of all arguments, each alone, against what is found for small ones.
//!
//! A search is held to its claim before the checker has seen it. Otherwise the checker would hide its faults.

mod draw;
#[cfg(test)]
mod tests;

use crwl_naive::{Answer, Bounds};
use crwlf::prove::failures::{Analysis, Progress};
use crwlf::prove::{self, Claim, Strategy, induction};
use crwlf::{Calculus, Options, Sas, Source, Verdict};
use crwlf_notation::readable::Printer;
use crwlf_syntax::{Goal, Program};

use crate::{Findings, Property};
use draw::Drawn;

/// One case in so many has these tests too.
pub(crate) const ODDS: u64 = 8;
const STEPS: u64 = 15_000;
const BOUNDS: Bounds = Bounds::new(12, 3_000);
/// The instances of X, Y and Zs.
const INSTANCES: [&str; 12] = [
    "0, 0, []",
    "1, 0, []",
    "0, 1, []",
    "0, 0, [0]",
    "1, 1, [1]",
    "2, 0, [1]",
    "0, 2, [0, 0]",
    "2, 1, [0, 1]",
    "1, 2, [1, 0]",
    "2, 2, []",
    "3, 1, [2]",
    "1, 0, [1, 1, 0]",
];

/// A search, with what it is asked.
#[derive(Clone, Copy, Debug)]
enum Search {
    /// The left side never fails.
    Invariant,
    /// The sides are never in this relation.
    Refutation(Strategy, &'static str),
    /// X has no other values for which they are equal.
    Answers,
    /// They are always equal.
    Induction,
}

/// What came of a claim that a search made.
struct Claimed {
    certificate: Vec<u8>,
    /// An instance for which it is false.
    counterexample: Option<&'static str>,
    rejection: Option<crwlf_check::Error>,
}

fn searches(seed: u64) -> [(Search, Property); 6] {
    let refutation = |strategy| Search::Refutation(strategy, ["==", "<>"][(seed % 2) as usize]);
    [
        (Search::Invariant, Property::Invariants),
        (refutation(Strategy::ClosedSets), Property::Refutations),
        (refutation(Strategy::Models), Property::Refutations),
        (Search::Answers, Property::Refutations),
        (refutation(Strategy::Induction), Property::Induction),
        (Search::Induction, Property::Induction),
    ]
}

/// Tests the program with this seed. A violation has the shrunk program in its detail.
pub(crate) fn examine(seed: u64, findings: &mut Findings) {
    for (search, property) in searches(seed) {
        let mut drawn = draw::draw(seed);
        let Some(claimed) = search.run(&drawn) else { continue };
        let Some(mut fault) = claimed.fault() else {
            findings.require(property, true, String::new);
            findings.certificates[2].push(claimed.certificate);
            continue;
        };
        for position in (0..drawn.rules.len()).rev() {
            let rule = drawn.rules.remove(position);
            match search.run(&drawn).and_then(|claimed| claimed.fault()) {
                Some(still) => fault = still,
                None => drawn.rules.insert(position, rule),
            }
        }
        findings.require(property, false, || format!("{fault} ({search:?}), in\n{}", search.text(&drawn)));
    }
}

impl Claimed {
    fn fault(&self) -> Option<String> {
        let wrong = self.counterexample.map(|instance| format!("the claim is false for test({instance})"));
        wrong.or_else(|| self.rejection.as_ref().map(|error| format!("the checker rejects the certificate: {error}")))
    }
}

impl Search {
    fn text(self, drawn: &Drawn) -> String {
        let [left, right] = &drawn.sides;
        let test = match self {
            Search::Invariant => format!("true <= fails(value({left})) == true"),
            Search::Refutation(_, relation) => format!("true <= {left} {relation} {right}"),
            Search::Answers => format!("X <= {left} == {right}, X == X"),
            Search::Induction => format!("{}({left}, {right})", drawn.equality),
        };
        format!("{}test(X, Y, Zs) -> {test}.\ngoal -> test(nat, nat, nats).\n", drawn.program())
    }

    /// `None` if it claims nothing.
    fn run(self, drawn: &Drawn) -> Option<Claimed> {
        // Shrinking may have left a function without rules.
        let mut program = crwlf_syntax::parse("case", &self.text(drawn)).ok()?.program;
        let (goal, mut options) = (program.lookup("goal")?, prove::Options::default());
        (options.max_steps, options.timeout, options.strategy) = (STEPS, None, Some(Strategy::Induction));
        let is_wellfounded = matches!(self, Search::Refutation(..) | Search::Answers);
        (options.wellfounded, options.refutations) = (is_wellfounded, true);
        let certificate = match self {
            Search::Invariant => match Analysis::new(&program, goal, &draw::types(&program)?).advance(&options) {
                Progress::Found(certificate) => certificate,
                _ => return None,
            },
            Search::Refutation(strategy, _) => {
                options.strategy = Some(strategy);
                let (goal, _) = program.parse_goal("goal == true").ok()?;
                let attempt = prove::prove(&program, &[goal], &options);
                attempt.certificate.filter(|_| attempt.outcomes[0].claim == Claim::Refuted)?
            }
            Search::Answers => {
                options.strategy = Some(Strategy::ClosedSets);
                let (goal, _) = program.parse_goal("goal").ok()?;
                let attempt = prove::prove(&program, &[goal], &options);
                attempt.certificate.filter(|_| attempt.outcomes[0].claim == Claim::Proved)?
            }
            Search::Induction => {
                induction::prove(&program, induction::Question { goal, helpers: &[], types: &[] }, &options).ok()?
            }
        };
        let checked = crwlf_check::check_with(&certificate, crwlf_check::Options::any(Default::default()));
        let counterexample = INSTANCES.into_iter().find(|instance| match (self, &checked) {
            (Search::Induction, _) => {
                holds(&program, &format!("test({instance}) == true"), Calculus::Wellfounded) == Some(false)
            }
            // Only the certificate lists the answers.
            (Search::Answers, checked) => checked.as_ref().is_ok_and(|checked| {
                let (first, printer) = (&instance[..1], Printer::new(checked));
                let mut answers = Sas::of(checked, checked.statements()[0]).into_iter().flat_map(Sas::values);
                !answers.any(|it| printer.term(it, 80) == first)
                    && holds(&program, &format!("test({instance}) == {first}"), Calculus::Pruned) == Some(true)
            }),
            _ => holds(&program, &format!("test({instance}) == true"), Calculus::Pruned) == Some(true),
        });
        Some(Claimed { certificate, counterexample, rejection: checked.err() })
    }
}

/// Whether a constraint holds: by the enumerator if it can tell, and otherwise by a certificate.
fn holds(program: &Program, text: &str, calculus: Calculus) -> Option<bool> {
    let mut source = Source::new(program.clone());
    let (goal @ Goal::Constraint(condition), _) = source.program.parse_goal(text).ok()? else { return None };
    match crwl_naive::joinable(&source.program, condition.left, condition.right, BOUNDS) {
        Ok(Answer::Yes) => return Some(true),
        Ok(Answer::No) => return Some(false),
        _ => source.goals = vec![crwlf::Question::new(text, goal)],
    }
    let mut options = Options::default();
    options.calculus = Some(calculus);
    (options.max_steps, options.timeout, options.refutations) = (STEPS / 4, None, false);
    let verdict = crwlf::produce(&source, &options).ok()?.report.judgements.remove(0).verdict;
    matches!(verdict, Verdict::Proved | Verdict::Refuted).then_some(verdict == Verdict::Proved)
}
