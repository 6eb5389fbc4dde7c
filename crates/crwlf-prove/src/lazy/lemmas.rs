//! Statements that a run cites instead of making the moves: from the table, or from a run of their own.

use crwlf_syntax::SymbolId;

use super::heap::{CellId, Closure, Nodes};
use super::machine::Lazy;
use super::outcome::failing_member;
use super::run::{Alternatives, Run};
use super::state::{Frame, Purpose, Question, State};
use crate::budget::{Activity, Halt, Recursive};
use crate::eval::{Evaluation, Guided, Tabled};
use crate::ids::Id;
use crate::proofs::{Entry, Kind, Lemma, Method, Move, Obstacle, RecordId, Subject};
use crate::store::Store;
use crate::terms::{Holds, Set, Term};
use crate::tuning::{FIRST_ATTEMPT, GLANCE, SAMPLING, SLIGHT};

#[derive(Clone, Copy)]
pub enum Answer {
    /// The set, and its record. A survey can do without that.
    Known(Set, Option<RecordId>),
    /// It depends on this cell.
    Waits(CellId),
    /// With whether that is certain.
    Stuck(Option<Obstacle>, bool),
}

/// Whether nothing is lost by taking ⊥ for a set that does not answer a question. Members beside its ⊥ would be.
fn tells_nothing(question: Question, set: Set) -> bool {
    matches!(question, Question::Any) || set == Set::BOTTOM
}

impl Lazy<'_, '_, '_> {
    /// The final statement about a call, if its variables stand for c-terms and the table has it or soon will.
    #[inline(always)]
    pub(super) fn speculate(&mut self, closure: Closure, function: SymbolId) -> Result<Option<RecordId>, Halt> {
        let habits = *self.habits(closure.site);
        if habits.slight >= SAMPLING.0 && !habits.slight.is_multiple_of(SAMPLING.1) {
            self.habits(closure.site).slight = habits.slight.wrapping_add(1);
            return Ok(None);
        }
        if !self.memory.speculator.is_due(self.store, habits.odds) || !self.is_ground(closure) {
            return Ok(None);
        }
        let (subject, known) = (self.read_subject(closure), self.store.records.len());
        let found = self.tabled(closure, subject, Some(function))?;
        let is_slight =
            self.space.demand.is_none() && found.is_some_and(|it| it.index() >= known && self.is_slight(it));
        self.habits(closure.site).slight = if is_slight { habits.slight + 1 } else { 0 };
        Ok(found)
    }

    /// Whether a record gives one constant, by few calls even if none were shared.
    fn is_slight(&self, record: RecordId) -> bool {
        let is_constant = |term| !self.store.terms.has(term, Holds::ANY) && self.store.terms.arguments(term).is_empty();
        if !self.store.records[record].set.only().is_some_and(is_constant) {
            return false;
        }
        let mut pending = self.store.entries_of(record);
        for _ in 0..SLIGHT {
            let Some(entry) = pending.pop() else { return true };
            let (Entry { kind, set, .. }, premises) = (&self.store.entries[entry], self.store.entries.premises(entry));
            if !matches!(kind, Kind::Derived | Kind::Left) || set.only().is_none() || premises.len() > SLIGHT {
                return false;
            }
            pending.extend(premises);
        }
        false
    }

    /// Looks for c-terms, ever less often and ever further while there are none.
    #[inline(always)]
    fn is_ground(&mut self, closure: Closure) -> bool {
        if self.has_ground_slots(closure, 0) {
            return true;
        }
        let reading = &mut self.habits(closure.site).reading;
        let fuel = GLANCE.saturating_mul(reading.wait.max(1));
        if !reading.is_due() {
            return false;
        }
        let is_ground = self.has_ground_slots(closure, fuel);
        self.habits(closure.site).reading.note(is_ground);
        is_ground
    }

    /// With the `function` of a call, only a set that suits laziness is taken.
    fn tabled(
        &mut self,
        closure: Closure,
        subject: Subject,
        function: Option<SymbolId>,
    ) -> Result<Option<RecordId>, Halt> {
        let suits = |store: &Store, record: RecordId| {
            let set = store.records[record].set;
            function.is_none_or(|function| store.suits_laziness(function, set) || store.is_cyclic(record))
        };
        let known = self.store.records.lemma(subject).filter(|lemma| lemma.is_final).map(|lemma| lemma.record);
        let mut found = known.filter(|&record| suits(self.store, record));
        let mut odds = self.habits(closure.site).odds;
        if found.is_some() {
            self.habits(closure.site).odds.reward(0);
        } else if self.memory.speculator.is_due(self.store, odds) {
            found = self.memory.speculator.attempt(self.store, &mut odds, |store| {
                let record = known.map_or_else(|| Evaluation::new(store, subject, Tabled::new()).advance(store), Ok)?;
                store.records.learn(Lemma { record, is_final: true });
                Ok(suits(store, record).then_some(record))
            })?;
            self.habits(closure.site).odds = odds;
        }
        if let (Some(_), Some(demand)) = (found, &mut self.space.demand) {
            demand.need_whole(self.store.code, closure.block, closure.site);
        }
        Ok(found)
    }

    #[inline(always)]
    pub(super) fn use_lemma(&mut self, set: Set, record: Option<RecordId>) -> State {
        self.run.trace.push(Move::Lemma);
        if let Some(record) = record {
            self.run.trace.cite(record);
            if self.run.obstacle.is_none() && !self.store.is_complete(set) {
                self.run.obstacle = self.store.obstacle(record);
            }
        }
        self.fork(Alternatives::Members(set), self.store.sets.size(set))
    }

    /// A tail call has come round to itself. Whatever its arguments stand for, the rule for cycles may close it.
    #[cold]
    pub(super) fn repeat(&mut self, closure: Closure, function: SymbolId, arguments: Nodes) -> Result<State, Halt> {
        let (call, is_wellfounded) = (self.read_call(function, arguments), self.store.budget.options.wellfounded);
        if is_wellfounded && self.space.demand.is_none() {
            let subject = self.read_subject(closure);
            let found = self.tabled(closure, subject, None)?;
            if let Some(record) = found.filter(|&record| self.store.is_complete(self.store.records[record].set)) {
                return Ok(self.use_lemma(self.store.records[record].set, Some(record)));
            }
        }
        Ok(self.stuck(Some(Obstacle::Cycle(call)), !is_wellfounded))
    }

    /// `fails(e)`, by rule 13 or 14 from a lemma about e.
    pub(super) fn negate(&mut self, closure: Closure) -> Result<State, Halt> {
        let argument = Closure { site: self.store.code.children(closure.site)[0], ..closure };
        if self.space.demand.is_none()
            && self.has_ground_slots(closure, 0)
            && let subject = self.read_subject(closure)
            && let Some(Lemma { record, .. }) = self.store.records.lemma(subject)
            && let set @ (Set::TRUE | Set::FALSE) = self.store.records[record].set
        {
            return Ok(self.use_lemma(set, Some(record)));
        }
        Ok(match self.prove(argument, Question::Any)? {
            Answer::Known(set, premise) => {
                let set = self.store.negation(set);
                let record = premise.filter(|_| self.space.demand.is_none()).map(|premise| {
                    let subject = self.read_subject(closure);
                    let record = self.store.records.add(subject, set, Method::Negation(premise), None);
                    self.store.records.learn(Lemma { record, is_final: false });
                    record
                });
                self.use_lemma(set, record)
            }
            Answer::Waits(cell) => {
                self.push(Frame::Resume(State::Enter(closure)));
                self.probe(cell)
            }
            Answer::Stuck(obstacle, is_certain) => self.stuck(obstacle, is_certain),
        })
    }

    /// Forces a cell, with a lemma that says whether it can be F. The frame on top says what to do then.
    pub(super) fn vouch(&mut self, cell: CellId) -> Result<State, Halt> {
        // The pruned calculus drops F beside any other member. In the paper's, all members have to be seen.
        let question = if self.store.keeps_failure() { Question::Members { depth: 1 } } else { Question::Any };
        Ok(match self.prove(self.space.heap.closure(cell), question)? {
            Answer::Known(Set::FAIL, record) => {
                self.open(Purpose::Probe(cell), false);
                self.run.trace.push_with(Move::Probe, self.age(cell));
                self.push(Frame::Update(cell));
                self.use_lemma(Set::FAIL, record)
            }
            Answer::Known(set, record) => {
                self.run.trace.push_with(Move::Vouch, self.age(cell));
                record.into_iter().for_each(|record| self.run.trace.cite(record));
                match self.store.sets.members(&set).contains(&Term::FAIL) {
                    true => self.fork(Alternatives::Vouch(cell), 2),
                    false => self.force_vouched(cell),
                }
            }
            Answer::Waits(other) => {
                self.push(Frame::Resume(State::Vouch(cell)));
                self.probe(other)
            }
            Answer::Stuck(obstacle, is_certain) => match self.space.stacks.frames[self.run.context.frame].0 {
                Frame::Resume(State::Result(_)) => {
                    (self.run.is_stuck, self.run.obstacle) = (true, self.run.obstacle.or(obstacle));
                    self.run.tally.is_doubtful |= !is_certain;
                    self.skip(cell)
                }
                _ => self.stuck(obstacle, false),
            },
        })
    }

    /// Whether a set answers a question about an expression or a constraint.
    fn answers(&self, question: Question, set: Set) -> bool {
        let members = self.store.sets.members(&set);
        match question {
            Question::Any => self.store.negation(set) != Set::BOTTOM,
            _ => !members.contains(&Term::BOTTOM) || members.contains(&Term::FAIL),
        }
    }

    /// Finds out about an expression or a constraint, as far as its variables are evaluated.
    pub(super) fn prove(&mut self, closure: Closure, question: Question) -> Result<Answer, Halt> {
        let subject = self.read_subject(closure);
        let (is_ground, is_survey) = (self.has_ground_slots(closure, 0), self.space.demand.is_some());
        // A derivation that follows a survey can take over a whole evaluation only as the argument of `fails`.
        let is_reusable = !is_survey || (is_ground && self.store.code.is_negated(closure.site));
        let is_usable = |record: &RecordId| {
            let record = &self.store.records[*record];
            is_reusable
                && self.answers(question, record.set)
                && (!is_survey || matches!(record.method, Method::Evaluation(_)))
        };
        if let Some(record) = self.store.records.lemma(subject).map(|lemma| lemma.record).filter(is_usable) {
            return Ok(Answer::Known(self.store.records[record].set, Some(record)));
        }
        if is_ground && let Some(record) = self.tabled(closure, subject, None)? {
            let set = self.store.records[record].set;
            let stuck = || Answer::Stuck(self.store.obstacle(record), tells_nothing(question, set));
            return Ok(if self.answers(question, set) { Answer::Known(set, Some(record)) } else { stuck() });
        }
        // A run cannot show F beside a branch that has no end. Where rules do not match, a shallow evaluation can.
        if let (Question::Members { .. }, false) = (question, is_survey)
            && let Some(record) =
                self.store.within(Activity::Bounded, FIRST_ATTEMPT, |store| failing_member(store, subject))?
        {
            self.store.records.learn(Lemma { record, is_final: false });
            return Ok(Answer::Known(self.store.records[record].set, Some(record)));
        }
        if self.run.context.forks >= self.space.style.forks {
            self.run.cuts.forks = true;
            return Ok(Answer::Stuck(None, false));
        }
        if is_ground && !self.space.active.insert(subject) {
            return Ok(Answer::Stuck(None, false));
        }
        let answer = self.deeper(|lazy| lazy.run_for(closure, subject, question, is_reusable));
        if is_ground {
            self.space.active.remove(&subject);
        }
        answer
    }

    /// Starts a run of its own on the same heap. It cannot force older cells, and all that it does is undone.
    fn run_for(
        &mut self,
        mut closure: Closure,
        subject: Subject,
        question: Question,
        is_reusable: bool,
    ) -> Result<Answer, Halt> {
        if let (Some(demand), true) = (&mut self.space.demand, is_reusable) {
            closure.block = demand.add_root(self.store.code, closure.site);
        }
        let mut run =
            Box::new(Run::new(closure, question, &self.space.heap, &mut self.space.stacks, self.run.context.forks + 1));
        let mut outer = self.store.holding();
        outer.set(self.run.bytes() + size_of::<Run>());
        let result = Lazy { store: self.store, memory: self.memory, space: self.space, run: &mut run }.execute();
        self.space.stacks.restore(&run.origin, &mut self.space.heap);
        let outcome = result?;

        let set = outcome.set(self.store, self.store.code.sites[closure.site].op, Term::FAIL);
        if !self.answers(question, set) {
            self.run.cuts.forks |= outcome.cuts.forks;
            self.run.cuts.stride |= outcome.cuts.stride;
            let is_certain = outcome.is_final && tells_nothing(question, set);
            return Ok(outcome.hole.map_or(Answer::Stuck(outcome.obstacle, is_certain), Answer::Waits));
        }
        let record = match &self.space.demand {
            None => outcome.into_record(self.store, subject)?,
            Some(demand) if is_reusable => self.store.within(Activity::Following, u64::MAX, |store| {
                Evaluation::new(store, subject, Guided::new(demand, closure.block)).advance(store)
            })?,
            Some(_) => return Ok(Answer::Known(set, None)),
        };
        let set = self.store.records[record].set;
        if !self.answers(question, set) {
            return Ok(Answer::Stuck(None, false));
        }
        self.store.records.learn(Lemma { record, is_final: false });
        Ok(Answer::Known(set, Some(record)))
    }
}
