//! The notes of `--calculus auto`: that it left the paper's calculus, or that the pruned one would say otherwise.

use std::mem;
use std::time::Duration;

use crwlf::{Calculus, Judgement, Options, Question, Report, Sas, Source, Verdict};
use crwlf_syntax::Goal;

use crate::allowance::SUBJECT_WIDTH;
use crate::describe::Words;
use crate::{console, interrupt};

/// The second search gets this part of the time, and of the memory.
const TIME_SHARE: u32 = 10;
const MEMORY_SHARE: u64 = 4;
/// What it gets after a first search that ended by itself in less time.
const MOMENT: Duration = Duration::from_millis(250);
/// The most values in a note.
const VALUES: usize = 10;

/// The goals of the source are others for a while.
pub fn notes(paper: &Report, source: &mut Source, options: &Options, spent: Duration) -> Vec<String> {
    if paper.calculus == Calculus::Pruned {
        return vec![
            "the SASs of the paper's calculus took too much work, so the pruned calculus was used; \
             for these goals it gives the same values"
                .into(),
        ];
    }
    let asked = source.goals.iter().zip(&paper.judgements);
    let asked = asked.filter(|(question, _)| source.program.reaches_fails(&question.goal));
    let (asked, firsts): (Vec<Question>, Vec<&Judgement>) = asked.map(|(goal, first)| (goal.clone(), first)).unzip();
    if asked.is_empty() || interrupt::happened() {
        return Vec::new();
    }

    let cut_short = firsts.iter().any(|first| matches!(&first.verdict, Verdict::Undecided(why) if why.is_limit()));
    let options = share(options, spent, cut_short);
    let all = mem::replace(&mut source.goals, asked);
    let pruned =
        super::certify(&super::search(source, &options, "comparing with the pruned calculus"), source, &options);
    let asked = mem::replace(&mut source.goals, all);
    let Ok(pruned) = pruned else {
        console::warning("internal error: the pruned calculus gave no acceptable certificate, so it is not compared");
        return Vec::new();
    };

    let mut notes = Vec::new();
    for ((question, first), second) in asked.iter().zip(firsts).zip(&pruned.judgements) {
        let (ours, theirs) = (super::sas(paper, question, first), super::sas(&pruned, question, second));
        let other_values = ours
            .zip(theirs)
            .is_some_and(|(ours, theirs)| ours.is_complete() && theirs.is_complete() && ours.differs_in_values(theirs));
        let other_verdict = match (&first.verdict, &second.verdict) {
            (_, Verdict::Undecided(_)) => false,
            (Verdict::Undecided(_), _) => true,
            // An exact SAS differs between the calculi wherever F is pruned, which is no news.
            (first, second) => first != second && !matches!(&question.goal, Goal::Sas(_, members) if members.len() > 1),
        };
        if !other_values && !other_verdict {
            continue;
        }
        let what = match theirs {
            Some(sas) if !question.unknowns.is_empty() => {
                format!("has {}", console::count(sas.values().count(), "answer"))
            }
            Some(sas) if matches!(question.goal, Goal::Evaluate(_)) => outcome(sas),
            Some(sas) if other_values => format!("is {}: the expression {}", second.verdict.name(), outcome(sas)),
            _ => format!("is {}", second.verdict.name()),
        };
        let goal = console::brief(&question.text);
        notes.push(format!("in the pruned calculus {goal} {what}; --calculus pruned certifies that"));
    }
    notes
}

fn share(first: &Options, spent: Duration, cut_short: bool) -> Options {
    let most = first.timeout.or(Options::default().timeout).unwrap_or(MOMENT) / TIME_SHARE;
    let mut options = first.clone();
    options.calculus = Some(Calculus::Pruned);
    options.timeout = Some(if cut_short { most } else { spent.max(MOMENT).min(most) });
    options.limits.max_memory = first.limits.max_memory.div_ceil(MEMORY_SHARE);
    options.control = Default::default();
    options
}

fn outcome(sas: Sas) -> String {
    let mut listed: Vec<_> = Words::with(sas.checked(), |words| {
        sas.values().take(VALUES).map(|value| words.term(value, SUBJECT_WIDTH)).collect()
    });
    let count = sas.values().count();
    listed.extend((count > VALUES).then(|| "…".into()));
    match count {
        0 if sas.is_failure() => "fails".into(),
        0 => "has no value".into(),
        _ => format!("has {}: {}", console::count(count, "value"), listed.join(", ")),
    }
}
