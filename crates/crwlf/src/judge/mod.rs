//! The verdict on a goal, read from a checked certificate. Nothing that the prover claims has a part in it.

mod fingerprints;
mod program;
mod terms;

use crwlf_check::{Checked, Relation, Statement, TermId};
use crwlf_syntax::{Goal, Program, TermId as SourceTerm};
use fingerprints::Fingerprints;
use hashbrown::{HashMap, HashSet};
pub use program::{Difference, difference};
use terms::{Exhausted, Terms};

use crate::{Question, Reason, Sas, Verdict};

/// What a statement says of a goal, the most decisive first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Finding {
    Proves,
    Refutes,
    /// It is about the goal's expression, and decides nothing.
    LeavesOpen,
    /// Comparing the two needs more work than the limit allows.
    TooLarge,
    Unrelated,
}

impl Finding {
    pub fn verdict(self) -> Verdict {
        match self {
            Finding::Proves => Verdict::Proved,
            Finding::Refutes => Verdict::Refuted,
            Finding::LeavesOpen => Verdict::Undecided(Reason::LeftOpen),
            Finding::TooLarge => Verdict::Undecided(Reason::Comparison),
            Finding::Unrelated => Verdict::Undecided(Reason::Unrelated),
        }
    }

    /// Whether the statement is an answer to the goal: a verdict, or a partial result for a goal `e`.
    pub fn answers(self, goal: &Goal) -> bool {
        matches!((self, goal), (Finding::Proves | Finding::Refutes, _) | (Finding::LeavesOpen, Goal::Evaluate(_)))
    }
}

/// The fingerprint of the expression that a statement is about, or those of the two sides of a constraint.
type Subject = (u64, Option<u64>);

/// Compares goals with the statements of a certificate, up to the names of their free variables.
pub struct Judge<'a> {
    checked: &'a Checked,
    terms: Terms<'a>,
    fingerprints: Fingerprints<'a>,
    by_subject: Option<HashMap<Subject, Vec<u32>>>,
}

impl<'a> Judge<'a> {
    /// `program` holds the terms of the goals.
    pub fn new(checked: &'a Checked, program: &'a Program, max_work: u64) -> Self {
        Judge {
            checked,
            terms: Terms::new(checked, program, max_work),
            fingerprints: Fingerprints::new(checked, program),
            by_subject: None,
        }
    }

    /// What the conclusion of `step` says of a goal.
    pub fn finding(&mut self, question: &Question, step: u32) -> Finding {
        self.compare(question, step).unwrap_or(Finding::TooLarge)
    }

    /// The statements that bear on a goal, the most decisive first.
    pub fn findings(&mut self, question: &Question) -> Vec<(Finding, u32)> {
        let mut of = |term| self.fingerprints.of_source(term);
        let subjects = match question.goal {
            Goal::Evaluate(e) | Goal::Sas(e, _) => vec![(of(e), None)],
            Goal::Reduce(e, t) => vec![(of(e), None), (of(e), Some(of(t)))],
            Goal::Constraint(constraint) => vec![(of(constraint.left), Some(of(constraint.right)))],
        };
        let by_subject = self.by_subject.take().unwrap_or_else(|| self.index());
        let steps = subjects.iter().filter_map(|subject| by_subject.get(subject)).flatten();
        let mut found: Vec<_> = steps.map(|&step| (self.finding(question, step), step)).collect();
        self.by_subject = Some(by_subject);
        found.retain(|&(finding, _)| finding != Finding::Unrelated);
        found.sort();
        found
    }

    /// Whether `fails` is in reach of what a statement is about.
    pub fn reaches_fails(&self, step: u32) -> bool {
        self.subject(step)
            .is_some_and(|(left, right)| right.into_iter().chain([left]).any(|e| self.checked.reaches_fails(e)))
    }

    fn index(&mut self) -> HashMap<Subject, Vec<u32>> {
        let mut by_subject = HashMap::<_, Vec<_>>::new();
        for step in self.checked.statements().iter().copied().collect::<HashSet<_>>() {
            if let Some((left, right)) = self.subject(step) {
                let mut of = |term| self.fingerprints.of_certificate(term);
                by_subject.entry((of(left), right.map(of))).or_default().push(step);
            }
        }
        by_subject
    }

    fn subject(&self, step: u32) -> Option<(TermId, Option<TermId>)> {
        match self.checked.conclusion(step) {
            Statement::Sas(e, _) | Statement::Reduces(e, _) => Some((e, None)),
            Statement::Constraint(constraint) => Some((constraint.left, Some(constraint.right))),
            Statement::Contribution(..) | Statement::CrwlConstraint(_) => None,
        }
    }

    /// The table of verdicts.
    fn compare(&mut self, question: &Question, step: u32) -> Result<Finding, Exhausted> {
        let (checked, terms) = (self.checked, &mut self.terms);
        terms.forget_names()?;
        Ok(match (&question.goal, checked.conclusion(step), Sas::of(checked, step)) {
            (&Goal::Evaluate(e), Statement::Sas(about, _), Some(sas)) if terms.equal(e, about)? => {
                if !sas.is_complete() {
                    Finding::LeavesOpen
                } else if question.is_constraint && sas.values().next().is_none() {
                    Finding::Refutes
                } else {
                    Finding::Proves
                }
            }
            (Goal::Sas(e, wanted), Statement::Sas(about, _), Some(sas)) if terms.equal(*e, about)? => {
                self.compare_sets(wanted, sas)?
            }
            (Goal::Constraint(wanted), Statement::Constraint(derived), _)
                if terms.equal(wanted.left, derived.left)? && terms.equal(wanted.right, derived.right)? =>
            {
                match relation(wanted.relation) {
                    wanted if wanted == derived.relation => Finding::Proves,
                    wanted if wanted == derived.relation.complement() => Finding::Refutes,
                    _ => Finding::Unrelated,
                }
            }
            (&Goal::Reduce(e, t), Statement::Reduces(about, result), _)
                if terms.equal(e, about)? && terms.equal(t, result)? =>
            {
                Finding::Proves
            }
            // Proposition 5, which says nothing where `fails` is in reach.
            (&Goal::Reduce(e, t), Statement::Sas(about, members), _) if terms.equal(e, about)? => {
                if terms.any_consistent(members.iter().map(|&member| (t, member)))? || checked.reaches_fails(about) {
                    Finding::LeavesOpen
                } else {
                    Finding::Refutes
                }
            }
            // For a total t, e → t gives e ⋈ t by Proposition 4, and Corollary 1 forbids its complement.
            (&Goal::Reduce(e, t), Statement::Constraint(derived), _)
                if derived.relation == Relation::NotJoinable
                    && !checked.has_bottom(derived.right)
                    && terms.equal(e, derived.left)?
                    && terms.equal(t, derived.right)?
                    && !checked.reaches_fails(derived.left) =>
            {
                Finding::Refutes
            }
            _ => Finding::Unrelated,
        })
    }

    /// By Theorem 1, a set that is inconsistent with a SAS is no SAS. One that is inconsistent with an approximation
    /// is so with the SAS that refines it. But an approximation proves nothing, not even itself.
    fn compare_sets(&mut self, wanted: &[SourceTerm], sas: Sas) -> Result<Finding, Exhausted> {
        // Members that both sets have are set aside first, so that large sets are seldom compared pair by pair.
        let mut alike = HashMap::<u64, Vec<SourceTerm>>::new();
        for &t in wanted {
            alike.entry(self.fingerprints.of_source(t)).or_default().push(t);
        }
        let (mut only_wanted, mut only_derived) = (wanted.iter().copied().collect::<HashSet<_>>(), Vec::new());
        'members: for &member in sas.members() {
            for t in alike.get(&self.fingerprints.of_certificate(member)).into_iter().flatten() {
                if self.terms.equal(*t, member)? {
                    only_wanted.remove(t);
                    continue 'members;
                }
            }
            only_derived.push(member);
        }
        if only_wanted.is_empty() && only_derived.is_empty() && !sas.is_approximate() {
            return Ok(Finding::Proves);
        }
        for &t in wanted.iter().filter(|&t| only_wanted.contains(t)) {
            if !self.terms.any_consistent(sas.members().iter().map(|&member| (t, member)))? {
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

fn relation(relation: crwlf_syntax::Relation) -> Relation {
    match relation {
        crwlf_syntax::Relation::Joinable => Relation::Joinable,
        crwlf_syntax::Relation::Divergent => Relation::Divergent,
        crwlf_syntax::Relation::NotJoinable => Relation::NotJoinable,
        crwlf_syntax::Relation::NotDivergent => Relation::NotDivergent,
    }
}
