//! Free and local variables, against the naive enumerator run on their instances.
//!
//! Each case is written twice. The prover gets it with `where` and `_`. The enumerator gets a program without them,
//! in which a rule stands once for each way to give its free variables ground terms. Half of the cases have only
//! constants, so that these are all the instances and the two must agree exactly.

mod draw;
mod instances;

use std::collections::BTreeSet;

use crwlf::{Calculus, InternalError, Judgement, Options, Question, Sas, Source};

use crate::model::{Fault, Planted};
use crate::{Findings, Property};
use draw::Clause;
pub(crate) use draw::Sugared;
use instances::{by_instances, ground_terms};

/// One case in so many has this test too, which costs as much as ten of them.
pub(crate) const ODDS: u64 = 32;
const STEPS: u64 = 30_000;

/// Tests the program with this seed. A violation has the shrunk program in its detail.
pub(crate) fn examine(seed: u64, planted: Planted, findings: &mut Findings) {
    let calculus = if seed % 4 < 2 { Calculus::Pruned } else { Calculus::Paper };
    let mut sugared = Sugared::draw(seed);
    match compare(&sugared, calculus, planted) {
        Ok(false) => {}
        Ok(true) => findings.require(Property::FreeVariables, true, String::new),
        Err(mut fault) => {
            let breaks = |smaller: Sugared| compare(&smaller, calculus, planted).err().map(|fault| (smaller, fault));
            while let Some(found) = sugared.smaller().into_iter().find_map(breaks) {
                (sugared, fault) = found;
            }
            let text = text(&sugared, &sugared.goals, Planted::default());
            findings.require(Property::FreeVariables, false, || format!("{fault} ({calculus}), in\n{text}"));
        }
    }
}

fn text(sugared: &Sugared, goals: &[Clause], planted: Planted) -> String {
    let rule = |rule: &Clause| match &rule.local {
        _ if planted.is(Fault::FreeVariableNotShared) => {
            Clause { free: Vec::new(), ..rule.clone() }.with_sugar().replace(['X', 'Y'], "_")
        }
        Some(value) if planted.is(Fault::LocalVariableNotShared) => {
            Clause { local: None, ..rule.clone() }.with_sugar().replace('L', value)
        }
        _ => rule.with_sugar(),
    };
    let wider = planted.is(Fault::WiderDomain).then(|| "other -> d.\n".to_owned());
    let clauses = sugared.rules.iter().map(rule).chain(wider).chain(goals.iter().map(Clause::with_sugar));
    sugared.prelude() + &clauses.collect::<String>()
}

/// For each goal of the text: its certified answers, each as bindings and value between commas, and whether they are all.
fn certified(text: &str, calculus: Calculus) -> Result<Vec<(BTreeSet<String>, bool)>, InternalError> {
    let source = Source::new(crwlf_syntax::parse("case", text).expect("the sugar is well formed").program);
    let mut options = Options::default();
    (options.calculus, options.max_steps, options.timeout) = (Some(calculus), STEPS, None);
    let report = crwlf::produce(&source, &options)?.report;
    let answers = |(question, judgement): (&Question, &Judgement)| {
        let sas = Sas::of(report.certificate.as_ref()?.checked(), judgement.step?)?;
        let answer = |value| {
            let answer = sas.answer(question, value).filter(|_| !question.unknowns.is_empty());
            let terms = answer.map_or(vec![value], |answer| [answer.bindings, &[answer.value]].concat());
            terms.into_iter().map(|term| sas.checked().print_term(term, 100_000)).collect::<Vec<_>>().join(",")
        };
        Some((sas.values().map(answer).collect(), sas.is_complete()))
    };
    Ok(source.goals.iter().zip(&report.judgements).map(|pair| answers(pair).unwrap_or_default()).collect())
}

/// Says whether an instance with a value was compared with a complete set, or else what is wrong.
fn compare(sugared: &Sugared, calculus: Calculus, planted: Planted) -> Result<bool, String> {
    let certified = certified(&text(sugared, &sugared.goals, planted), calculus).map_err(|error| error.to_string())?;
    let (has_successor, mut has_compared) = (sugared.has_successor, false);
    for (goal, (answers, is_complete)) in sugared.goals.iter().zip(certified) {
        let ground = ground_terms(&text(sugared, std::slice::from_ref(goal), Planted::default()));
        for (bindings, expected) in by_instances(&sugared.rules, goal, &sugared.prelude(), &ground) {
            let found = answers.iter().filter_map(|answer| Some(answer.strip_prefix(&bindings)?.to_owned())).collect();
            // Deeper instances can only give more values, and so fewer failures.
            let has_all = is_complete && !(has_successor && goal.is_failure());
            let has_no_other = goal.is_failure() || !has_successor;
            if has_all && !expected.is_subset(&found) || has_no_other && !expected.is_superset(&found) {
                return Err(format!(
                    "the instance [{bindings}] has the values {expected:?}, but {found:?} are certified"
                ));
            }
            has_compared |= has_all && !expected.is_empty();
        }
        let is_ground = |term: &str| term == "true" || ground.iter().any(|t| t == term);
        if let Some(answer) = answers.iter().find(|answer| !has_successor && !answer.split(',').all(is_ground)) {
            return Err(format!("the answer {answer} is outside the domain"));
        }
    }
    Ok(has_compared)
}
