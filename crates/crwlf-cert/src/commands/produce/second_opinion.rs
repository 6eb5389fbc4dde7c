//! The notes of `--calculus auto`: that it left the paper's calculus, or that the pruned one would say otherwise.

use std::time::Duration;

use crwlf_check::format::Calculus;
use crwlf_check::{Checked, Limits, TermId};
use crwlf_prove::Options;
use crwlf_render::readable;
use crwlf_syntax::{Goal, Program};

use super::Report;
use super::run::{self, Run, Verdict};
use crate::judge::{self, Judge};
use crate::{console, describe, interrupt};

/// The second search gets this part of the time, and of the memory.
const TIME_SHARE: u32 = 10;
const MEMORY_SHARE: u64 = 4;
/// What it gets after a first search that ended by itself in less time.
const MOMENT: Duration = Duration::from_millis(250);
/// The most values in a note, and the width of each.
const VALUES: usize = 10;
const WIDTH: usize = 100;

pub fn notes(
    report: &Report,
    program: &mut Program,
    options: &Options,
    limits: Limits,
    spent: Duration,
) -> Vec<String> {
    let paper = &report.run;
    if paper.calculus == Calculus::Pruned {
        return vec![
            "the SASs of the paper's calculus took too much work, so the pruned calculus was used; \
             for these goals it gives the same values"
                .into(),
        ];
    }
    let asked = report.queries.iter().zip(&paper.answers);
    let asked: Vec<_> = asked.filter(|(query, _)| program.reaches_fails(&query.goal)).collect();
    if asked.is_empty() || interrupt::happened() {
        return Vec::new();
    }

    let cut_short =
        asked.iter().any(|(_, answer)| matches!(answer.verdict, Verdict::Undecided { limit_reached: true, .. }));
    let (options, limits) = share(options, limits, spent, cut_short);
    let goals: Vec<Goal> = asked.iter().map(|(query, _)| query.goal.clone()).collect();
    let attempt = run::search(program, &goals, &options, "comparing with the pruned calculus");
    let Ok(pruned) = Run::new(&attempt, program, &report.program_sha256, &goals, limits) else {
        console::warning("internal error: the pruned calculus gave no acceptable certificate, so it is not compared");
        return Vec::new();
    };

    let mut values = |run: &Run, answers: &mut dyn Iterator<Item = &run::Answer>| -> Vec<_> {
        let mut judge = run.accepted.as_ref().map(|accepted| Judge::new(&accepted.checked, program, limits.max_work));
        let complete = |(goal, answer)| run.sas(goal, answer).filter(|(checked, sas)| judge::is_complete(checked, sas));
        goals.iter().zip(answers).map(complete).map(|sas| Some(judge.as_mut()?.values(sas?.1))).collect()
    };
    let ours = values(paper, &mut asked.iter().map(|&(_, answer)| answer));
    let theirs = values(&pruned, &mut pruned.answers.iter());

    let mut notes = Vec::new();
    for (index, (&(query, first), second)) in asked.iter().zip(&pruned.answers).enumerate() {
        let other_values = matches!((&ours[index], &theirs[index]), (Some(ours), Some(theirs)) if ours != theirs);
        let other_verdict = match (&first.verdict, &second.verdict) {
            (_, Verdict::Undecided { .. }) => false,
            (Verdict::Undecided { .. }, _) => true,
            // An exact SAS differs between the calculi wherever F is pruned, which is no news.
            (first, second) => first != second && !matches!(&query.goal, Goal::Sas(_, members) if members.len() > 1),
        };
        let what = match pruned.sas(&query.goal, second) {
            Some((checked, sas)) if matches!(query.goal, Goal::Evaluate(_)) => outcome(checked, sas),
            Some((checked, sas)) if other_values => {
                format!("is {}: the expression {}", second.verdict.name(), outcome(checked, sas))
            }
            _ => format!("is {}", second.verdict.name()),
        };
        if other_values || other_verdict {
            let goal = console::brief(&query.text);
            notes.push(format!("in the pruned calculus {goal} {what}; --calculus pruned certifies that"));
        }
    }
    notes
}

fn share(first: &Options, mut limits: Limits, spent: Duration, cut_short: bool) -> (Options, Limits) {
    let most = first.timeout.or(Options::default().timeout).unwrap_or(MOMENT) / TIME_SHARE;
    limits.max_memory = limits.max_memory.div_ceil(MEMORY_SHARE);
    let mut options = first.clone();
    options.calculus = Some(crwlf_syntax::Calculus::Pruned);
    options.timeout = Some(if cut_short { most } else { spent.max(MOMENT).min(most) });
    options.max_memory = limits.max_memory;
    options.control = Default::default();
    (options, limits)
}

fn outcome(checked: &Checked, sas: &[TermId]) -> String {
    let values: Vec<_> = sas.iter().filter(|&&member| judge::is_value(checked, member)).collect();
    let mut listed: Vec<_> = values.iter().take(VALUES).map(|&&value| readable::term(checked, value, WIDTH)).collect();
    listed.extend((values.len() > VALUES).then(|| "…".into()));
    match values.len() {
        0 if describe::is_failure(checked, sas) => "fails".into(),
        0 => "has no value".into(),
        count => format!("has {}: {}", console::count(count, "value"), listed.join(", ")),
    }
}
