//! The report of `produce`, for people.

use std::io::{self, Write};

use crwlf::Verdict;

use super::Report;
use crate::allowance::BRIEF_WIDTH;
use crate::console::{self, BAD, Colours, FAINT, GOOD, NOTE, UNSURE};
use crate::describe;
use crate::statements::Describer;
use crate::words::Words;

pub fn write(out: &mut dyn Write, report: &Report, colours: Colours) -> io::Result<()> {
    let Some((certificate, path)) = report.verdicts.certificate.as_ref().zip(report.path.as_ref()) else {
        results(out, report, None, colours)?;
        describe::field(out, colours, "certificate", "none was written")?;
        return describe::field(out, colours, "calculus", report.verdicts.calculus);
    };
    Words::with(certificate.checked(), report.loaded, |words| {
        results(out, report, Some(Describer::new(certificate.checked(), words, colours)), colours)
    })?;
    describe::field(out, colours, "certificate", format_args!("{}, accepted by the checker", console::path(path)))?;
    describe::summary(out, certificate, true, colours)
}

fn results(out: &mut dyn Write, report: &Report, mut describer: Option<Describer>, colours: Colours) -> io::Result<()> {
    for ((question, judgement), causes) in report.goals().zip(&report.causes) {
        let style = match judgement.verdict {
            Verdict::Proved => GOOD,
            Verdict::Refuted => BAD,
            Verdict::Undecided(_) => UNSURE,
        };
        writeln!(out, "{}: {}", colours.paint(style, judgement.verdict.name()), console::brief(&question.text))?;
        if let Verdict::Undecided(reason) = &judgement.verdict {
            writeln!(out, "  {} {}", colours.paint(FAINT, "reason:"), report.reason(question, judgement, reason))?;
        }
        if let (Some(describer), Some(step)) = (&mut describer, judgement.step) {
            describer.result(out, step, BRIEF_WIDTH, &report.loaded.source, (question, &judgement.verdict))?;
        }
        describe::causes(out, causes, colours)?;
        writeln!(out)?;
    }
    report.notes.iter().try_for_each(|note| writeln!(out, "{}: {note}\n", colours.paint(NOTE, "note")))
}
