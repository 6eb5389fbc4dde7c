//! The grounds for what a run gives: the choices that lead to a result, and why the other branches fail.

use crwlf_check::TermId;
use crwlf_notation::print::{counted, thousands};

use crate::derivation::run::{Cause, Choice, End, Run};
use crate::explanation::branch::tally;
use crate::explanation::outline::ASIDE;
use crate::explanation::why::reason::{DECIDES, Grounds, MINOR, Part, Reason, Why};

/// A run of at most so many branches is told branch by branch, and a larger one cause by cause.
const FEW: u64 = 12;
/// The choices on the way to one result that are told, unless more steps are asked for.
const CHOICES: usize = 10;

impl Why<'_> {
    /// The choices on the way to a term or, without one, to a comparison that passes.
    pub(super) fn of_success(&self, step: u32, run: &Run, term: Option<TermId>) -> Grounds {
        self.spend(run.branches.len());
        let way = run.success(term).map(|branch| run.way_to(branch)).unwrap_or_default();
        let is_told = |&&branch: &&u32| match run.branch(branch).choice {
            Some(_) if run.branch(branch).chosen.is_some() => true,
            Some(Choice::Rules { first, .. }) => self.role(self.function(first)).is_opened(),
            Some(Choice::Member { step, .. }) => self.role_of(self.sas(step).0.into()).is_opened(),
            ref choice => choice.is_some(),
        };
        // A long way must leave room for why the other branches fail.
        let (choices, most) = (way.iter().filter(is_told), (self.max_steps / 3).max(CHOICES));
        let choice = |&branch: &u32| (Reason::Run(step, Part::Choice(branch)), 0);
        let mut grounds: Grounds = choices.clone().take(most).map(choice).collect();
        if let more @ 1.. = choices.count() - grounds.len() {
            grounds.push((Reason::Remark(format!("… {} (--max-steps)", counted(more, "more choice"))), 0));
        }
        // In a run without choices, the steps that it uses are all there is to tell.
        let distance = if run.branches.len() == 1 { DECIDES } else { ASIDE };
        grounds.extend(way.iter().flat_map(|&branch| self.of_uses(&run.branch(branch).uses, distance)));
        grounds
    }

    /// A step that a choice takes a member of is told by that choice, and one that compares c-terms needs no telling.
    fn of_uses(&self, steps: &[u32], distance: u32) -> Grounds {
        let is_told = |reason: &Reason| match *reason {
            Reason::Comparison(comparison) => !self.is_evident(comparison),
            Reason::Results(evaluated) => self.only(evaluated).is_some(),
            _ => true,
        };
        steps.iter().map(|&step| self.statement(step)).filter(is_told).map(|reason| (reason, distance)).collect()
    }

    pub(super) fn after_choices(&self, run: &Run, term: TermId) -> String {
        self.spend(run.branches.len());
        match run.success(Some(term)).map(|branch| run.way_to(branch).len() - 1) {
            None | Some(0) => String::new(),
            Some(count) => format!(" after {}", counted(count, "choice")),
        }
    }

    pub(super) fn others(&self, step: u32, run: &Run) -> Option<(Reason, u32)> {
        let part = if run.causes.len() == 1 { Part::Cause(0) } else { Part::Others };
        // It comes after the results, and must not be crowded out by them.
        (!run.causes.is_empty()).then_some((Reason::Run(step, part), 0))
    }

    pub(super) fn of_failed_run(&self, step: u32, run: &Run) -> Grounds {
        let part = |part, distance| (Reason::Run(step, part), distance);
        let whole = run.branch(0);
        let forks = |distance| run.forks(0).into_iter().map(move |fork| part(Part::Branch(fork), distance));
        if whole.end.is_none() && whole.tally.total() <= FEW && run.unkept(0).total() == 0 {
            return forks(DECIDES).collect();
        }
        let causes = (0..run.causes.len()).map(|cause| part(Part::Cause(cause), DECIDES));
        causes.chain(forks(MINOR)).chain(self.of_uses(&whole.uses, ASIDE)).collect()
    }

    pub(super) fn of_part(&self, step: u32, part: Part) -> Grounds {
        let run = self.run(step);
        let of_cause = |cause: &Cause| match *cause {
            Cause::Failure(Some(step)) | Cause::Condition { cited: Some(step), .. } => {
                // The line of the cause has said what the step concludes.
                let grounds = self.premises(&self.statement(step));
                grounds.into_iter().map(|(reason, distance)| (reason, distance.max(MINOR))).collect()
            }
            _ => Vec::new(),
        };
        match part {
            Part::Choice(_) => Vec::new(),
            Part::Others => (0..run.causes.len()).map(|c| (Reason::Run(step, Part::Cause(c)), DECIDES)).collect(),
            Part::Cause(cause) => of_cause(&run.causes[cause].first),
            Part::Branch(position) => {
                let branch = run.branch(position);
                // In a large run the line of a branch says enough, unless more is asked for.
                let is_wanted = run.branch(0).tally.total() <= FEW || self.options.max_steps.is_some();
                let forks = if is_wanted { run.forks(position) } else { Vec::new() };
                let mut grounds: Grounds =
                    forks.into_iter().map(|f| (Reason::Run(step, Part::Branch(f)), DECIDES)).collect();
                if let Some(End::Fails(cause)) = &branch.end {
                    grounds.extend(of_cause(cause));
                    grounds.extend(self.of_uses(&branch.uses, ASIDE));
                }
                grounds
            }
        }
    }

    pub(super) fn part_line(&self, step: u32, part: Part) -> String {
        let run = self.run(step);
        let choice = |branch| self.choice_text(run.branch(branch)).unwrap_or_default();
        match part {
            Part::Choice(branch) => choice(branch),
            Part::Branch(position) => {
                let branch = run.branch(position);
                let outcome = match &branch.end {
                    Some(end) => self.end(end).to_string(),
                    None if (branch.tally.failed, branch.tally.total()) == (2, 2) => "both branches fail".into(),
                    None if branch.tally.failed == branch.tally.total() => {
                        format!("all {} fail", counted(branch.tally.failed, "branch"))
                    }
                    None => tally(branch.tally),
                };
                format!("if {}: {outcome}", choice(position))
            }
            Part::Cause(cause) => {
                let (count, text) = (run.causes[cause].count, self.cause(&run.causes[cause].first));
                match (count, run.branch(0).tally.total()) {
                    (_, 1) => text.to_string(),
                    (1, _) => format!("in one branch {text}"),
                    _ => format!("{} branches fail like the first, where {text}", thousands(count)),
                }
            }
            Part::Others => match run.branch(0).tally.failed {
                1 => "one other branch fails".into(),
                count => format!("{} other branches fail", thousands(count)),
            },
        }
    }
}
