//! Whether the pruned calculus would say otherwise than the paper's, where nobody named either.

use std::mem;
use std::time::Duration;

use crwlf_syntax::Goal;

use crate::{Calculus, InternalError, Judgement, Options, Report, Source, Verdict, calculus};

/// The second search gets this part of the time, and of the memory.
const TIME_SHARE: u32 = 10;
const MEMORY_SHARE: u64 = 4;
/// What it gets after a first search that ended by itself in less time.
const MOMENT: Duration = Duration::from_millis(250);

/// A search in the pruned calculus.
#[derive(Debug)]
#[non_exhaustive]
pub struct SecondOpinion {
    /// Its certificate, and verdicts on some of the goals.
    pub report: Report,
    /// The goals on which it gives another verdict or other values.
    pub dissents: Vec<Dissent>,
}

/// What the pruned calculus says of one goal.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Dissent {
    /// The position of the goal in the source.
    pub goal: usize,
    /// The verdict, and its statement in the second certificate.
    pub judgement: Judgement,
    /// Whether the goal's expression has other values.
    pub has_other_values: bool,
}

/// Tries in the pruned calculus those goals that it may decide otherwise, if there are any.
///
/// `paper` is the result in the paper's calculus, which took the time `spent`. The source is left as it was.
///
/// # Errors
///
/// As for [`produce`](crate::produce).
pub fn second_opinion(
    paper: &Report,
    source: &mut Source,
    options: &Options,
    spent: Duration,
) -> Result<Option<SecondOpinion>, InternalError> {
    let depends = |&goal: &usize| {
        let question = &source.goals[goal];
        source.program.reaches_fails(&question.goal)
            || calculus::can_change_set(&source.program, &question.goal, paper.sas(question, &paper.judgements[goal]))
    };
    let asked = Vec::from_iter((0..source.goals.len()).filter(depends));
    if asked.is_empty() {
        return Ok(None);
    }
    let is_cut_short =
        |&goal: &usize| matches!(&paper.judgements[goal].verdict, Verdict::Undecided(why) if why.is_limit());
    let options = share(options, spent, asked.iter().any(is_cut_short));
    let questions = asked.iter().map(|&goal| source.goals[goal].clone()).collect();
    let all = mem::replace(&mut source.goals, questions);
    let pruned = crate::produce(source, &options);
    source.goals = all;

    let report = pruned?.report;
    let dissent = |(&goal, second): (&usize, &Judgement)| {
        let (question, first) = (&source.goals[goal], &paper.judgements[goal]);
        let sets = paper.sas(question, first).zip(report.sas(question, second));
        let has_other_values = sets
            .is_some_and(|(ours, theirs)| ours.is_complete() && theirs.is_complete() && ours.differs_in_values(theirs));
        let has_other_verdict = match (&first.verdict, &second.verdict) {
            (_, Verdict::Undecided(_)) => false,
            (Verdict::Undecided(_), _) => true,
            // A set that is proved with F beside its values is no set of the pruned calculus, which is no news.
            (Verdict::Proved, _) if matches!(&question.goal, Goal::Sas(_, members) if members.len() > 1) => false,
            (first, second) => first != second,
        };
        (has_other_values || has_other_verdict).then(|| Dissent { goal, judgement: second.clone(), has_other_values })
    };
    let dissents = asked.iter().zip(&report.judgements).filter_map(dissent).collect();
    Ok(Some(SecondOpinion { report, dissents }))
}

fn share(first: &Options, spent: Duration, cut_short: bool) -> Options {
    let most = first.timeout.or(Options::default().timeout).unwrap_or(MOMENT) / TIME_SHARE;
    let mut options = first.clone();
    options.calculus = Some(Calculus::Pruned);
    options.timeout = Some(if cut_short { most } else { spent.max(MOMENT).min(most) });
    options.limits.max_memory = first.limits.max_memory.div_ceil(MEMORY_SHARE);
    options
}
