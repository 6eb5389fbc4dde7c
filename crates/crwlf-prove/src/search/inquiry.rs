//! What the strategies have found out about one goal.

use super::aim::{Aim, Finding, Wish};
use crate::api::{Claim, Reason};
use crate::budget::Halt;
use crate::lazy::{LazyRun, Question, Style};
use crate::proofs::{RecordId, Subject};
use crate::store::Store;
use crate::terms::Set;
use crate::tuning::{GRACE, KEPT_VALUES, LISTABLE, MANY_VALUES, READABLE, SMALL_SEARCH};

/// The statement for a goal, if there is one, and what it shows.
pub type Conclusion = (Option<RecordId>, Claim);

/// A statement with as many values as were asked for.
#[derive(Clone, Copy)]
pub struct Enough {
    pub record: RecordId,
    /// They were not found depth first, which may never leave the first of several infinite alternatives.
    pub is_fair: bool,
    /// Until the work is this much, the search goes on: to show that they are all, or to find a fair choice.
    pub until: u64,
}

#[derive(Clone, Copy)]
struct Partial {
    record: RecordId,
    values: usize,
    symbols: usize,
}

pub struct Inquiry {
    pub aim: Aim,
    pub subject: Subject,
    pub lazy_subject: Subject,
    pub question: Question,
    pub conclusion: Option<Conclusion>,
    /// A statement that decides nothing, and that no other would improve on.
    pub best: Option<RecordId>,
    pub enough: Option<Enough>,
    /// A statement with more values than were asked for.
    surplus: Option<RecordId>,
    /// The partial results that were once the best to show, each with more values than the one before.
    partials: Vec<Partial>,
}

impl Inquiry {
    pub fn new(store: &mut Store, aim: Aim) -> Self {
        let [subject, lazy_subject] = [aim.site, aim.lazy_site].map(|site| store.records.subject(site, &[]));
        let (question, (conclusion, best, enough, surplus, partials)) = (aim.question(store), Default::default());
        Inquiry { aim, subject, lazy_subject, question, conclusion, best, enough, surplus, partials }
    }

    /// Whether a strategy could still add to it.
    pub fn is_open(&self) -> bool {
        self.conclusion.is_none() && self.best.is_none()
    }

    /// Whether a lazy run leaves parts of a result unevaluated on purpose.
    pub fn stops_short(&self) -> bool {
        !matches!(self.question, Question::Members { depth: u32::MAX } | Question::Any)
    }

    /// Whether a partial result with so many members could be better than those so far.
    pub fn has_use_for(&self, store: &Store, members: usize) -> bool {
        members > self.partials.last().map_or(0, |partial| partial.values)
            && (members <= 2 * KEPT_VALUES || self.most_values(store).is_some())
    }

    pub fn partial(&self) -> Option<RecordId> {
        self.best.or(self.partials.last().map(|partial| partial.record))
    }

    /// The most values to give, if the goal is limited in that way.
    pub fn most_values(&self, store: &Store) -> Option<u64> {
        store.budget.options.max_values.filter(|_| matches!(self.aim.wish, Wish::Evaluate))
    }

    /// A lazy run of the goal. `earlier` has values that it is to find again.
    pub fn start_run(&self, store: &Store, style: Style, is_survey: bool, earlier: Set) -> LazyRun {
        let mut run = LazyRun::new(store, self.lazy_subject, self.question, style, is_survey);
        self.most_values(store).into_iter().for_each(|most| run.limit_values(store, most, earlier));
        run
    }

    pub fn offer(&mut self, store: &mut Store, record: RecordId, is_final: bool) -> Result<(), Halt> {
        self.offer_from(store, record, is_final, true)
    }

    pub fn offer_from(
        &mut self,
        store: &mut Store,
        record: RecordId,
        is_final: bool,
        is_fair: bool,
    ) -> Result<(), Halt> {
        let set = store.records[record].set;
        if let Some(most) = self.most_values(store) {
            let (values, work) = (store.count_values(set) as u64, store.budget.work());
            // A lazy run can pick just so many of them.
            if values > most && store.may_derive() && store.budget.options.strategy.is_none() {
                self.surplus.get_or_insert(record);
                return Ok(());
            }
            if values >= most && self.enough.is_none_or(|earlier| is_fair && !earlier.is_fair) {
                let until = if is_fair { work * GRACE } else { (work + SMALL_SEARCH) * GRACE * GRACE };
                self.enough = Some(Enough { record, is_fair, until });
            }
        }
        match self.aim.judge(store, record)? {
            Finding::Proved(statement) => self.conclusion = Some((Some(statement), Claim::Proved)),
            Finding::Refuted(statement) => self.conclusion = Some((Some(statement), Claim::Refuted)),
            Finding::Open if is_final => self.best = Some(record),
            Finding::Open if self.aim.takes_partial_result() => self.consider_partial(store, record, set),
            Finding::Open => {}
        }
        Ok(())
    }

    /// More values are better, and otherwise more of them, as long as a reader can take it in or has asked for them.
    fn consider_partial(&mut self, store: &mut Store, record: RecordId, set: Set) {
        let (values, before) = (store.count_values(set), self.partials.last().copied());
        let has_more = values > before.map_or(0, |before| before.values);
        if has_more && self.most_values(store).is_some() {
            return self.partials.push(Partial { record, values, symbols: usize::MAX });
        }
        let most = if has_more { LISTABLE.0.max(LISTABLE.1 * values.min(KEPT_VALUES)) } else { READABLE.1 };
        let (mut pending, mut symbols) =
            (store.sets.members(&set).iter().copied().take(most + 1).collect::<Vec<_>>(), 0);
        while let Some(term) = pending.pop().filter(|_| symbols <= most) {
            symbols += 1;
            pending.extend(store.terms.arguments(term).iter().take(most + 1));
        }
        store.budget.charge(symbols / 4);
        let is_readable = symbols <= most && (has_more || store.sets.size(set) <= READABLE.0);
        if is_readable && before.is_none_or(|before| (values, symbols) > (before.values, before.symbols)) {
            self.partials.pop_if(|before| before.values == values);
            self.partials.push(Partial { record, values, symbols });
        }
    }

    /// Concludes with the values that were asked for, if it has them.
    pub fn settle_for_enough(&mut self, store: &Store) {
        match self.enough.map(|enough| enough.record).or(self.surplus) {
            Some(all) if store.is_complete(store.records[all].set) => {
                self.conclusion = Some((Some(all), Claim::Proved))
            }
            Some(record) => self.give_up(Some(record), Reason::Values),
            None => {}
        }
    }

    /// A partial result with at most half the values of the goal's own, if that is partial and has many.
    pub fn lesser(&self, store: &Store) -> Option<RecordId> {
        let Some((Some(record), Claim::Undecided(_))) = self.conclusion else { return None };
        let values = Some(store.count_values(store.records[record].set)).filter(|&values| values > MANY_VALUES)?;
        self.partials.iter().rfind(|partial| partial.values <= values / 2).map(|partial| partial.record)
    }

    /// Falls back on the lesser result, if there is one.
    pub fn lessen(&mut self, store: &Store) {
        if let (Some(lesser), Some((_, Claim::Undecided(reason)))) = (self.lesser(store), &self.conclusion) {
            self.give_up(Some(lesser), if *reason == Reason::Values { Reason::Checking } else { reason.clone() });
        }
    }

    pub fn give_up(&mut self, statement: Option<RecordId>, reason: Reason) {
        self.conclusion = Some((statement.filter(|_| self.aim.takes_partial_result()), Claim::Undecided(reason)));
    }
}
