//! The records of a certificate of either version. Only the checker can tell where one of version 2 ends.

use std::ops::Range;

use crwlf_check::explain::{Event, induction, refutation};
use crwlf_check::format::tag;
use crwlf_check::{Checked, Error, Limits, Options};

pub(crate) struct Record {
    pub tag: u32,
    /// Where it starts in the file.
    pub offset: usize,
    /// The positions of the steps that it makes.
    pub steps: Range<u32>,
}

/// Limits far above what a case needs, yet low enough that a damaged file is refused quickly.
pub(crate) fn low_limits() -> Limits {
    let mut limits = Limits::default();
    (limits.max_work, limits.max_memory) = (1 << 22, 256);
    limits
}

/// Checks a certificate in any calculus. If it is rejected, the records are those up to the fault.
pub(crate) fn take(bytes: &[u8], limits: Limits) -> (Result<Checked, Error>, Vec<Record>) {
    let mut records: Vec<Record> = Vec::new();
    let checked = crwlf_check::explain(bytes, Options::any(limits), &mut |event| match (event, records.last_mut()) {
        (Event::Record { tag, offset }, last) => {
            let first = last.map_or(0, |last| last.steps.end);
            records.push(Record { tag, offset, steps: first..first + u32::from(tag < tag::EVALUATION) });
        }
        (Event::Derived | Event::Cut { .. } | Event::Gather { .. } | Event::Assumed, Some(record))
        | (Event::Evaluation | Event::Run { .. } | Event::TestRun | Event::Reduction { .. }, Some(record)) => {
            record.steps.end += 1;
        }
        (Event::Refutation(refutation::Part::End), Some(record)) => record.steps.end += 1,
        (Event::Induction(induction::Part::End), Some(record)) => {
            record.steps.end += u32::from(record.tag == tag::NEVER_TRUE)
        }
        _ => {}
    });
    (checked, records)
}
