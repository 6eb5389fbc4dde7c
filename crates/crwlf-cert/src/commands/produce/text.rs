//! The report of `produce`, for people.

use std::io::{self, Write};

use crwlf_syntax::Goal;

use super::Report;
use super::run::Verdict;
use crate::console::{self, BAD, Colours, FAINT, GOOD, NOTE, UNSURE};
use crate::describe::{self, Describer};

pub fn write(out: &mut dyn Write, report: &Report, colours: Colours) -> io::Result<()> {
    let mut describer = report.run.accepted.as_ref().map(|accepted| Describer::new(accepted, colours));
    for (query, answer) in report.queries.iter().zip(&report.run.answers) {
        let style = match answer.verdict {
            Verdict::Proved => GOOD,
            Verdict::Refuted => BAD,
            Verdict::Undecided { .. } => UNSURE,
        };
        writeln!(out, "{}: {}", colours.paint(style, answer.verdict.name()), console::brief(&query.text))?;
        if let Verdict::Undecided { reason, .. } = &answer.verdict {
            writeln!(out, "  {} {reason}", colours.paint(FAINT, "reason:"))?;
        }
        if let (Some(describer), Some(step)) = (&mut describer, answer.step) {
            describer.statement(out, step, describe::BRIEF_WIDTH, matches!(query.goal, Goal::Evaluate(_)))?;
        }
        writeln!(out)?;
    }
    for note in &report.notes {
        writeln!(out, "{}: {note}\n", colours.paint(NOTE, "note"))?;
    }
    match (describer, &report.path) {
        (Some(describer), Some(path)) => {
            describe::field(
                out,
                colours,
                "certificate",
                format_args!("{}, accepted by the checker", console::path(path)),
            )?;
            describer.summary(out)
        }
        _ => {
            describe::field(out, colours, "certificate", "none was written")?;
            describe::field(out, colours, "calculus", describe::calculus_name(report.run.calculus))
        }
    }
}
