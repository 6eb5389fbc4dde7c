//! What a lazy run has found, and the statement that this makes.

use super::heap::CellId;
use crate::budget::{Activity, Halt, unless_stopped};
use crate::code::Op;
use crate::eval::{Bound, Bounded, Evaluation};
use crate::proofs::{Method, Obstacle, RecordId, Subject, Trace};
use crate::store::Store;
use crate::terms::{Set, Term};
use crate::tuning::{FOLLOWING, WITNESS_DEPTH};

/// Which bounds of its style have made a run abandon a branch.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Cuts {
    pub forks: bool,
    pub stride: bool,
}

#[derive(Clone)]
pub struct Outcome {
    pub(super) trace: Trace<RecordId>,
    /// For a constraint, `true` if a branch has passed.
    pub yields: Vec<Term>,
    /// Some branch is unknown.
    pub(super) is_unfinished: bool,
    pub(super) has_failed: bool,
    /// No other order, and no more work, would tell more about the question.
    pub is_final: bool,
    /// It has met a ⊥ that can never be refined.
    pub is_stuck: bool,
    pub cuts: Cuts,
    pub obstacle: Option<Obstacle>,
    pub(super) hole: Option<CellId>,
}

impl Outcome {
    /// In the paper's calculus a branch that fails may or may not put F beside the other members.
    fn may_add_failure(&self, store: &Store) -> bool {
        store.keeps_failure() && self.has_failed && !self.is_unfinished && !self.yields.is_empty()
    }

    /// The set of the statement, with `doubt` where F may be a member.
    pub(super) fn set(&self, store: &mut Store, op: Op, doubt: Term) -> Set {
        if let Op::Constraint(_) = op {
            let passes = !self.yields.is_empty();
            return Set::of_verdict((passes || !self.is_unfinished).then_some(passes));
        }
        let last = match () {
            _ if self.is_unfinished => Some(Term::BOTTOM),
            _ if self.yields.is_empty() => Some(Term::FAIL),
            _ => self.may_add_failure(store).then_some(doubt),
        };
        store.sets.collect(&mut store.terms, self.yields.iter().copied().chain(last))
    }

    pub fn into_record(self, store: &mut Store, subject: Subject) -> Result<RecordId, Halt> {
        let op = store.code.sites[store.records.site(subject)].op;
        let mut witness = None;
        if self.is_final && self.may_add_failure(store) && !matches!(op, Op::Constraint(_)) {
            let fuel = FOLLOWING * (self.trace.len() as u64 + u64::from(WITNESS_DEPTH).pow(3));
            witness = store.within(Activity::Bounded, fuel, |store| failing_member(store, subject))?;
        }
        let set = self.set(store, op, if witness.is_some() { Term::FAIL } else { Term::BOTTOM });
        Ok(store.records.add(subject, set, Method::Run(self.trace, witness), self.obstacle))
    }
}

/// A statement that has F among the members of an expression. Where rules do not match, a shallow one does.
pub(super) fn failing_member(store: &mut Store, subject: Subject) -> Result<Option<RecordId>, Halt> {
    for depth in 1..=WITNESS_DEPTH {
        let mut evaluation = Evaluation::new(store, subject, Bounded::new(Bound::Calls(depth)));
        let Some(record) = unless_stopped(evaluation.advance(store))? else { break };
        if store.sets.members(&store.records[record].set).contains(&Term::FAIL) {
            return Ok(Some(record));
        }
    }
    Ok(None)
}
