//! What the strategies have found out about one goal.

use super::aim::{Aim, Finding, Wish};
use crate::api::{Claim, Reason};
use crate::budget::Halt;
use crate::lazy::{LazyRun, Question, Style};
use crate::proofs::{RecordId, Subject};
use crate::store::Store;
use crate::terms::Set;
use crate::tuning::{GRACE, LISTABLE, READABLE, SMALL_SEARCH};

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

pub struct Inquiry {
    pub aim: Aim,
    pub subject: Subject,
    pub lazy_subject: Subject,
    pub question: Question,
    pub conclusion: Option<Conclusion>,
    /// A statement that decides nothing, and that no other would improve on.
    pub best: Option<RecordId>,
    pub enough: Option<Enough>,
    /// The partial result that is best to show, with its numbers of values and of symbols.
    partial: Option<(RecordId, (usize, usize))>,
}

impl Inquiry {
    pub fn new(store: &mut Store, aim: Aim) -> Self {
        let [subject, lazy_subject] = [aim.site, aim.lazy_site].map(|site| store.records.subject(site, &[]));
        let (question, (conclusion, best, enough, partial)) = (aim.question(store), Default::default());
        Inquiry { aim, subject, lazy_subject, question, conclusion, best, enough, partial }
    }

    /// Whether a strategy could still add to it.
    pub fn is_open(&self) -> bool {
        self.conclusion.is_none() && self.best.is_none()
    }

    /// Whether a lazy run leaves parts of a result unevaluated on purpose.
    pub fn stops_short(&self) -> bool {
        !matches!(self.question, Question::Members { depth: u32::MAX } | Question::Any)
    }

    pub fn values_so_far(&self) -> usize {
        self.partial.map_or(0, |(_, (values, _))| values)
    }

    pub fn partial(&self) -> Option<RecordId> {
        self.best.or(self.partial.map(|(record, _)| record))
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

    /// More values are better, and otherwise more of them, as long as a reader can take it in.
    fn consider_partial(&mut self, store: &mut Store, record: RecordId, set: Set) {
        let (values, before) = (store.count_values(set), self.partial.map(|(_, score)| score));
        let has_more = before.is_some_and(|(earlier, _)| values > earlier) || (before.is_none() && values > 0);
        let most = if has_more { LISTABLE } else { READABLE.1 };
        let (mut pending, mut symbols) =
            (store.sets.members(&set).iter().copied().take(most + 1).collect::<Vec<_>>(), 0);
        while let Some(term) = pending.pop().filter(|_| symbols <= most) {
            symbols += 1;
            pending.extend(store.terms.arguments(term).iter().take(most + 1));
        }
        store.budget.charge(symbols / 4);
        let is_readable = symbols <= most && (has_more || store.sets.size(set) <= READABLE.0);
        if is_readable && before.is_none_or(|before| (values, symbols) > before) {
            self.partial = Some((record, (values, symbols)));
        }
    }

    pub fn give_up(&mut self, statement: Option<RecordId>, reason: Reason) {
        self.conclusion = Some((statement.filter(|_| self.aim.takes_partial_result()), Claim::Undecided(reason)));
    }
}
