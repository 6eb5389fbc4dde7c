//! The verdict on a goal, read from a checked certificate. Nothing that the prover claims has a part in it.

mod reach;
mod terms;

use crwlf_check::{Checked, Statement, TermId};
use crwlf_syntax::{Condition, Goal, Program, Relation};
use hashbrown::{HashMap, HashSet};
pub use reach::Reach;
use terms::{Exhausted, SourceTerm, Terms};

/// What a statement says of a goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Finding {
    Proves,
    Refutes,
    /// It is about the goal's expression, and decides nothing.
    LeavesOpen,
    /// Comparing the two needs more than `--max-work`.
    TooLarge,
    Unrelated,
}

/// The expression that a goal or statement is about, or the two of a constraint.
type Subject = (SourceTerm, Option<SourceTerm>);

/// Compares goals with the statements of a certificate. The caller sees to it that both are of one program.
pub struct Judge<'a> {
    checked: &'a Checked,
    terms: Terms<'a>,
    reach: Reach<'a>,
    by_subject: Option<HashMap<Subject, Vec<u32>>>,
}

impl<'a> Judge<'a> {
    /// Terms of the certificate are copied into `program`, where equal terms have one id.
    pub fn new(checked: &'a Checked, program: &'a mut Program, max_work: u64) -> Self {
        Judge { checked, terms: Terms::new(checked, program, max_work), reach: Reach::new(checked), by_subject: None }
    }

    /// What the conclusion of `step` says of `goal`.
    pub fn finding(&mut self, goal: &Goal, step: u32) -> Finding {
        if self.subject(step) != Some(subject(goal)) {
            return Finding::Unrelated;
        }
        self.compare(goal, self.checked.conclusion(step)).unwrap_or(Finding::TooLarge)
    }

    /// The statements that bear on `goal`, the most decisive first.
    pub fn findings(&mut self, goal: &Goal) -> Vec<(Finding, u32)> {
        let by_subject = self.by_subject.take().unwrap_or_else(|| self.index());
        let steps = by_subject.get(&subject(goal)).into_iter().flatten();
        let mut found: Vec<_> = steps.map(|&step| (self.finding(goal, step), step)).collect();
        self.by_subject = Some(by_subject);
        found.retain(|&(finding, _)| finding != Finding::Unrelated);
        found.sort();
        found
    }

    /// The members without ⊥ or F, in a form that can be compared between certificates.
    pub fn values(&mut self, members: &[TermId]) -> HashSet<Option<SourceTerm>> {
        members.iter().filter(|&&member| is_value(self.checked, member)).map(|&value| self.terms.copy(value)).collect()
    }

    fn index(&mut self) -> HashMap<Subject, Vec<u32>> {
        let mut by_subject = HashMap::<_, Vec<_>>::new();
        for step in self.checked.statements().iter().copied().collect::<HashSet<_>>() {
            if let Some(subject) = self.subject(step) {
                by_subject.entry(subject).or_default().push(step);
            }
        }
        by_subject
    }

    fn subject(&mut self, step: u32) -> Option<Subject> {
        match self.checked.conclusion(step) {
            Statement::Sas(e, _) | Statement::Reduces(e, _) => Some((self.terms.copy(e)?, None)),
            Statement::Constraint(c) => Some((self.terms.copy(c.left)?, Some(self.terms.copy(c.right)?))),
            Statement::Contribution(..) | Statement::CrwlConstraint(_) => None,
        }
    }

    /// The table of verdicts, for a goal and a statement with one subject.
    fn compare(&mut self, goal: &Goal, statement: Statement<&[TermId]>) -> Result<Finding, Exhausted> {
        Ok(match (goal, statement) {
            (Goal::Evaluate(_), Statement::Sas(_, members)) if is_complete(self.checked, members) => Finding::Proves,
            (Goal::Evaluate(_), Statement::Sas(..)) => Finding::LeavesOpen,
            (Goal::Sas(_, wanted), Statement::Sas(_, members)) => self.compare_sets(wanted, members)?,
            (Goal::Constraint(wanted), Statement::Constraint(derived)) => match relation(wanted.relation) {
                wanted if wanted == derived.relation => Finding::Proves,
                wanted if wanted == derived.relation.complement() => Finding::Refutes,
                _ => Finding::Unrelated,
            },
            (&Goal::Reduce(_, wanted), Statement::Reduces(_, t)) if self.terms.copy(t) == Some(wanted) => {
                Finding::Proves
            }
            // Proposition 5, which says nothing where `fails` is in reach.
            (&Goal::Reduce(_, wanted), Statement::Sas(e, members)) => {
                let pairs = members.iter().map(|&member| (wanted, member));
                if self.terms.any_consistent(pairs)? || self.reach.reaches_fails(e) {
                    Finding::LeavesOpen
                } else {
                    Finding::Refutes
                }
            }
            _ => Finding::Unrelated,
        })
    }

    /// By Theorem 1, a set that is inconsistent with a SAS is no SAS.
    fn compare_sets(&mut self, wanted: &[SourceTerm], members: &[TermId]) -> Result<Finding, Exhausted> {
        // Members that both sets have are set aside first, so that large sets are seldom compared pair by pair.
        let mut only_wanted: HashSet<_> = wanted.iter().copied().collect();
        let mut only_derived = members.to_vec();
        only_derived.retain(|&member| !self.terms.copy(member).is_some_and(|copy| only_wanted.remove(&copy)));
        if only_wanted.is_empty() && only_derived.is_empty() {
            return Ok(Finding::Proves);
        }
        for &t in wanted.iter().filter(|&t| only_wanted.contains(t)) {
            if !self.terms.any_consistent(members.iter().map(|&member| (t, member)))? {
                return Ok(Finding::Refutes);
            }
        }
        for member in only_derived {
            if !self.terms.any_consistent(wanted.iter().map(|&t| (t, member)))? {
                return Ok(Finding::Refutes);
            }
        }
        Ok(Finding::LeavesOpen)
    }
}

pub fn is_value(checked: &Checked, member: TermId) -> bool {
    !checked.has_bottom(member) && !checked.has_fail(member)
}

pub fn is_complete(checked: &Checked, members: &[TermId]) -> bool {
    !members.iter().any(|&member| checked.has_bottom(member))
}

fn subject(goal: &Goal) -> Subject {
    match *goal {
        Goal::Evaluate(e) | Goal::Sas(e, _) | Goal::Reduce(e, _) => (e, None),
        Goal::Constraint(Condition { left, right, .. }) => (left, Some(right)),
    }
}

fn relation(relation: Relation) -> crwlf_check::Relation {
    match relation {
        Relation::Joinable => crwlf_check::Relation::Joinable,
        Relation::Divergent => crwlf_check::Relation::Divergent,
        Relation::NotJoinable => crwlf_check::Relation::NotJoinable,
        Relation::NotDivergent => crwlf_check::Relation::NotDivergent,
    }
}
