//! Hands calls on c-terms to the evaluator, which is quicker and shares them, for as long as that pays.

use std::num::NonZeroU32;

use super::force::Lookup;
use super::heap::{CellId, Kind, Memo, Outcome, Value};
use super::{Block, Lazy};
use crate::evaluator::Root;
use crate::meter::Halt;
use crate::sets::Set;
use crate::terms::Term;

/// How many cells to read before giving up on seeing a value as a c-term.
const GLANCE: u32 = 96;
/// The fuel for a call that may not be needed, or whose function has been a disappointment.
const SMALL: u64 = 192;

/// How many calls of a function to let pass before the next small, and the next large, attempt.
#[derive(Default)]
pub struct Odds {
    wait: [u64; 2],
    penalty: [u64; 2],
}

/// How far to go to see a value as a c-term.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Effort {
    Read,
    /// Evaluate calls that turn out small and have one member.
    Evaluate,
    /// And at the top, calls that have several.
    Enumerate,
}

impl Lazy<'_, '_> {
    /// The c-term that a value is under the decisions in force, if that is plain to see.
    #[inline]
    pub(super) fn known(&mut self, value: Value) -> Option<Term> {
        value.term().or_else(|| self.glance(value, Effort::Read).unwrap_or(None))
    }

    /// The c-term that a value is whatever is decided.
    #[inline]
    pub(super) fn known_outright(&mut self, value: Value) -> Option<Term> {
        let before = self.consulted.len();
        let term = self.known(value).filter(|_| self.consulted.len() == before);
        self.consulted.truncate(before);
        term
    }

    /// As much of the top of a value as is at hand, over ⊥.
    pub(super) fn outline(&mut self, mut value: Value) -> Term {
        while let Some(cell) = self.pending(value) {
            let (Lookup::Next(next) | Lookup::Remainder(next, _)) = self.look_up(cell) else { return Term::BOTTOM };
            value = next;
        }
        value.term().unwrap_or_else(|| {
            let constructor = self.symbol(value);
            let mut arguments = std::mem::take(&mut self.evaluator.store.tuple);
            arguments.clear();
            arguments.resize(self.arity(constructor), Term::BOTTOM);
            let term = self.evaluator.store.terms.make(constructor, &arguments);
            self.evaluator.store.tuple = arguments;
            term
        })
    }

    /// Fills in the tuple as far as is cheap, and gives the call if that is all the way.
    ///
    /// If one argument is all that is missing, and it is a call with a few members, the search splits on it.
    pub(super) fn ground_call(
        &mut self,
        call: CellId,
        function: u32,
        tuple: &mut [Term],
    ) -> Result<Option<Term>, Block> {
        let (mut missing, mut last) = (0, 0);
        for (index, slot) in tuple.iter_mut().enumerate() {
            let argument = self.run.heap.argument(call, index);
            *slot = match self.glance(argument, Effort::Evaluate)? {
                Some(term) => term,
                None => {
                    (missing, last) = (missing + 1, index);
                    self.outline(argument)
                }
            };
        }
        if missing == 1
            && let Some(cell) = self.pending(self.run.heap.argument(call, last))
            && self.run.heap.cell(cell).parent == call
            && matches!(self.look_up(cell), Lookup::Open(..))
        {
            self.glance(cell.value(), Effort::Enumerate)?;
        }
        if missing == 1
            && let Some(cell) = self.pending(self.run.heap.argument(call, last))
            && let Lookup::Undecided(choice) = self.look_up(cell)
            && self.run.heap.cell(cell).parent == call
            && self.run.heap.choice(choice).call == cell
            && self.run.heap.choice(choice).outcomes.clone().all(|at| self.is_term(at))
        {
            self.force(cell.value())?;
        }
        Ok((missing == 0).then(|| self.evaluator.store.terms.make(function, tuple)))
    }

    fn is_term(&self, outcome: u32) -> bool {
        self.run.heap.outcomes[outcome as usize].value.term().is_some()
    }

    /// What is consulted in vain is forgotten.
    fn glance(&mut self, value: Value, effort: Effort) -> Result<Option<Term>, Block> {
        let (before, mut budget) = (self.consulted.len(), GLANCE);
        let term = self.read(value, effort, &mut budget);
        if !matches!(term, Ok(Some(_))) {
            self.consulted.truncate(before);
        }
        self.evaluator.store.meter.work += u64::from(GLANCE - budget) / 8;
        term
    }

    fn read(&mut self, mut value: Value, effort: Effort, budget: &mut u32) -> Result<Option<Term>, Block> {
        while let (Some(cell), 1..) = (value.cell(), *budget) {
            *budget -= 1;
            let path = self.consulted.len();
            if let Kind::Construct { constructor, whole } = self.run.heap.cell(cell).kind {
                let term = match whole {
                    Some(whole) => Some(Term(whole.get())),
                    None => self.read_arguments(cell, constructor, effort, budget)?,
                };
                if self.consulted.len() == path {
                    let whole = term.and_then(|term| NonZeroU32::new(term.0));
                    self.run.heap.cell(cell).kind = Kind::Construct { constructor, whole };
                }
                return Ok(term);
            }
            match (self.look_up(cell), self.callee(cell)) {
                (Lookup::Next(next) | Lookup::Remainder(next, _), _) => value = next,
                (Lookup::Open(node, _), Some((function, _))) if effort > Effort::Read => {
                    let own = self.consulted.len();
                    let Some(call) = self.read_arguments(cell, function, effort, budget)? else { break };
                    let Some(set) = self.speculate(call, false)? else { break };
                    let memo = match set.only() {
                        Some(term) => Memo::Same(Value::of(term)),
                        None if effort == Effort::Enumerate => {
                            let members = self.evaluator.store.members(&set).iter();
                            let outcomes = members.map(|&term| Outcome { value: Value::of(term), implies: 0..0 });
                            Memo::Choice(self.run.heap.add_choice(cell, outcomes, false))
                        }
                        None => break,
                    };
                    let place = self.run.heap.cell(cell).place;
                    self.run.demand.need(place);
                    self.remember(node, path, own, memo);
                    return Ok(set.only());
                }
                _ => break,
            }
        }
        Ok(value.term())
    }

    /// `symbol` applied to the arguments of a cell.
    fn read_arguments(
        &mut self,
        cell: CellId,
        symbol: u32,
        effort: Effort,
        budget: &mut u32,
    ) -> Result<Option<Term>, Block> {
        let (start, mut result) = (self.registers.len(), Ok(true));
        // The last argument is the likeliest to be unfinished.
        for index in (0..self.arity(symbol)).rev() {
            match self.read(self.run.heap.argument(cell, index), effort.min(Effort::Evaluate), budget) {
                Ok(Some(term)) => self.registers.push(Value::of(term)),
                other => {
                    result = other.map(|_| false);
                    break;
                }
            }
        }
        let store = &mut self.evaluator.store;
        store.tuple.clear();
        store.tuple.extend(self.registers.drain(start..).rev().map(|value| Term(value.0)));
        Ok(result?.then(|| store.terms.make(symbol, &store.tuple)))
    }

    /// The final SAS of a call, if it is tabled or the evaluator gets there in time.
    pub(super) fn speculate(&mut self, call: Term, needed: bool) -> Result<Option<Set>, Block> {
        if let Some(derived) = self.evaluator.settled(call) {
            return Ok(self.evaluator.suits_laziness(call, derived.set).then_some(derived.set));
        }
        let meter = &self.evaluator.store.meter;
        let odds = self.run.odds.entry(self.evaluator.store.terms.symbol(call)).or_default();
        odds.wait = odds.wait.map(|wait| wait.saturating_sub(1));
        let (size, fuel) = match odds.wait {
            [_, 0] if needed && meter.fuel() / 4 > SMALL => (1, meter.fuel() / 4),
            [0, _] => (0, SMALL),
            _ => return Ok(None),
        };
        let (start, blame) = (meter.work, self.evaluator.store.blame);
        match self.evaluator.evaluate(Root::Call(call), fuel) {
            Ok(derived) if self.evaluator.suits_laziness(call, derived.set) => {
                odds.penalty[size] /= 2;
                return Ok(Some(derived.set));
            }
            Err(Halt::Stop) => return Err(Block::Stop),
            _ => {}
        }
        // Waiting in proportion to the waste keeps it a fixed share of the lazy work.
        self.evaluator.store.blame = blame;
        odds.penalty[size] =
            odds.penalty[size].saturating_mul(2).max((self.evaluator.store.meter.work - start) / 64 + 1);
        odds.wait[size] = odds.penalty[size];
        Ok(None)
    }

    /// Derives a call that took laziness and some `work`, so that it is tabled like any other.
    pub(super) fn table(&mut self, cell: CellId, call: Term, work: u64) -> Result<(), Block> {
        if work < SMALL / 2 || self.evaluator.settled(call).is_some() {
            return Ok(());
        }
        let place = self.run.heap.cell(cell).place;
        match self.evaluator.follow(Root::Call(call), place, &self.run.demand, 4 * work) {
            Err(Halt::Stop) => Err(Block::Stop),
            _ => Ok(()),
        }
    }
}
