//! The notes of `--calculus auto`: that it left the paper's calculus, or that the pruned one would say otherwise.

use std::time::Duration;

use crwlf::{Calculus, Dissent, Options, Report, Sas, Source};
use crwlf_syntax::Goal;

use crate::allowance::SUBJECT_WIDTH;
use crate::words::Words;
use crate::{console, interrupt};

/// The most values in a note.
const VALUES: usize = 10;

pub fn on_calculus(first: &Report, source: &mut Source, options: &Options, spent: Duration) -> Vec<String> {
    if first.calculus == Calculus::Pruned {
        return vec![
            "the SASs of the paper's calculus took too much work, so the pruned calculus was used; \
             for these goals it gives the same values"
                .into(),
        ];
    } else if interrupt::happened() {
        return Vec::new();
    }
    let compare = || crwlf::second_opinion(first, source, options, spent);
    let opinion = super::watched(options, "comparing with the pruned calculus", compare).unwrap_or_else(|_| {
        console::warning("internal error: the pruned calculus gave no acceptable certificate, so it is not compared");
        None
    });
    let Some(opinion) = opinion else { return Vec::new() };
    let note = |Dissent { goal, judgement, has_other_values, .. }: &Dissent| {
        let (question, verdict) = (&source.goals[*goal], judgement.verdict.name());
        let what = match opinion.report.sas(question, judgement) {
            Some(sas) if !question.unknowns.is_empty() => {
                format!("has {}", console::count(sas.values().count(), "answer"))
            }
            Some(sas) if matches!(question.goal, Goal::Evaluate(_)) => outcome(sas),
            Some(sas) if *has_other_values => format!("is {verdict}: the expression {}", outcome(sas)),
            _ => format!("is {verdict}"),
        };
        format!("in the pruned calculus {} {what}; --calculus pruned certifies that", console::brief(&question.text))
    };
    opinion.dissents.iter().map(note).collect()
}

fn outcome(sas: Sas) -> String {
    let (words, count) = (Words::plain(sas.checked()), sas.values().count());
    let listed = sas.values().take(VALUES).map(|value| words.term(value, SUBJECT_WIDTH));
    let listed = Vec::from_iter(listed.chain((count > VALUES).then(|| "…".into())));
    match count {
        0 if sas.is_failure() => "fails".into(),
        0 => "has no value".into(),
        _ => format!("has {}: {}", console::count(count, "value"), listed.join(", ")),
    }
}
