//! Gives the searches for a refutation their share of the work on a goal, and makes a statement of what they find.

use super::aim::Wish;
use super::inducting::Inducting;
use super::inquiry::Inquiry;
use crate::api::Strategy;
use crate::budget::{Activity, Halt, unless_stopped};
use crate::eval::{Bound, Bounded, Evaluation};
use crate::proofs::{Method, RecordId, Refutation};
use crate::refute::{Refuter, Target};
use crate::store::Store;
use crate::terms::{Holds, Set};
use crate::tuning::{INDUCTING_PART, LAST_REFUTING, LEAST_REFUTING, REFUTING_PART, WITNESS};

#[derive(Default)]
pub struct Refuting {
    /// It is made when it first has fuel. Inside there is none if the rule cannot be used on the goal.
    refuter: Option<Option<Refuter>>,
    inducting: Inducting,
    /// The work that it may do. A debt is paid off before it goes on.
    credit: i64,
    /// If it is the only strategy, the values of a shallow evaluation.
    witness: Option<RecordId>,
}

impl Refuting {
    pub fn is_alone(store: &Store) -> bool {
        matches!(store.budget.options.strategy, Some(Strategy::ClosedSets | Strategy::Models | Strategy::Induction))
    }

    pub fn is_over(&self) -> bool {
        self.inducting.is_over
            && self.refuter.as_ref().is_some_and(|refuter| refuter.as_ref().is_none_or(Refuter::is_over))
    }

    /// Takes its turn after the other strategies have done `work`.
    pub fn advance(&mut self, store: &mut Store, inquiry: &mut Inquiry, work: u64) -> Result<(), Halt> {
        let part = if self.inducting.is_promising { INDUCTING_PART } else { REFUTING_PART };
        let earned = if Refuting::is_alone(store) { work } else { work / part };
        self.credit = self.credit.saturating_add_unsigned(earned);
        // To set it up takes a walk through the program.
        if self.credit < LEAST_REFUTING + 4 * store.code.source.terms().len() as i64 {
            return Ok(());
        }
        let before = store.budget.work();
        self.search(store, inquiry, self.credit as u64)?;
        self.credit -= (store.budget.work() - before) as i64;
        Ok(())
    }

    /// Takes a turn when the other strategies have given up.
    pub fn last_try(&mut self, store: &mut Store, inquiry: &mut Inquiry) -> Result<(), Halt> {
        self.search(store, inquiry, LAST_REFUTING)
    }

    fn search(&mut self, store: &mut Store, inquiry: &mut Inquiry, fuel: u64) -> Result<(), Halt> {
        let options = store.budget.options;
        let may_refute =
            options.wellfounded && options.refutations && (options.strategy.is_none() || Refuting::is_alone(store));
        self.inducting.is_over |= !may_refute || options.strategy.is_some_and(|only| only != Strategy::Induction);
        let for_induction = match self.inducting {
            Inducting { is_over: true, .. } => 0,
            Inducting { is_promising: true, .. } => fuel - fuel / 8,
            _ => fuel / 2,
        };
        let fuel = fuel - for_induction;
        if let Some(fields) = self.inducting.advance(store, &inquiry.aim.goal, for_induction)? {
            let refutation = Refutation { witness: None, values: Vec::new(), is_induction: true, fields };
            let record =
                store.records.add(inquiry.lazy_subject, Set::FALSE, Method::Refutation(Box::new(refutation)), None);
            return inquiry.offer(store, record, true);
        }
        let may_refute = may_refute && options.strategy != Some(Strategy::Induction);
        // That e is never equal to t says nothing of e -> t unless t is total.
        let is_partial = matches!(inquiry.aim.wish, Wish::Reduce(target) if store.terms.has(target, Holds::BOTTOM));
        let is_first = self.refuter.is_none();
        let make = || (may_refute && !is_partial).then(|| Refuter::new(store, &inquiry.aim.goal)).flatten();
        let Some(refuter) = self.refuter.get_or_insert_with(make) else { return Ok(()) };
        let is_call = matches!(refuter.target, Target::Values(_));
        if is_call && is_first && Refuting::is_alone(store) {
            let mut evaluation = Evaluation::new(store, inquiry.subject, Bounded::new(Bound::Calls(WITNESS.0)));
            self.witness =
                unless_stopped(store.within(Activity::Bounded, WITNESS.1, |store| evaluation.advance(store)))?;
        }
        let witness = self.witness.or(inquiry.partial()).filter(|_| is_call);
        let mut values = witness.map_or(Vec::new(), |record| store.sets.sorted(store.records[record].set));
        values.retain(|&value| !store.terms.has(value, Holds::ANY));
        let Some(fields) = refuter.advance(store, &values, fuel)? else { return Ok(()) };
        let (subject, set) = match () {
            _ if !is_call => (inquiry.lazy_subject, Set::FALSE),
            _ if values.is_empty() => (inquiry.subject, Set::FAIL),
            _ => (inquiry.subject, store.sets.collect(&mut store.terms, values.iter().copied())),
        };
        let refutation =
            Refutation { witness: witness.filter(|_| !values.is_empty()), values, is_induction: false, fields };
        let record = store.records.add(subject, set, Method::Refutation(Box::new(refutation)), None);
        inquiry.offer(store, record, true)
    }
}
