//! Hands calls on c-terms to the evaluator, which is quicker and shares them, for as long as that pays.

use super::force::Lookup;
use super::heap::{CellId, Kind, Memo, Outcome, Value};
use super::{Block, Lazy};
use crate::evaluator::{Outlook, Root};
use crate::meter::{Halt, Metered};
use crate::sets::Set;
use crate::terms::Term;

/// How many cells to read where nothing can be remembered for next time: below a choice, or in a chain of calls.
const GLANCE: u32 = 128;
/// A call that could not be read so often is not tried again.
const MISREADS: u8 = 3;
/// The least fuel for a call that is needed. Unfolding it lazily would make all that is built on it lazy too.
const LARGE: u64 = 16_384;
/// The fuel for a call that may not be needed, or whose function has been a disappointment.
const SMALL: u64 = 192;

/// When to make the next small, and the next large, attempt at a function, by the clock of lazy work.
#[derive(Default)]
pub struct Odds {
    not_before: [u64; 2],
    wait: [u64; 2],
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

/// One attempt to see a value as a c-term.
struct Glance {
    consulted: usize,
    budget: u32,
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
        if value.term().is_some() {
            return Ok(value.term());
        }
        let mut glance = Glance { consulted: self.consulted.len(), budget: GLANCE };
        let term = self.read(value, effort, &mut glance)?.term();
        if term.is_none() {
            self.consulted.truncate(glance.consulted);
        }
        self.evaluator.store.meter.work += u64::from(GLANCE - glance.budget) / 8;
        Ok(term)
    }

    /// The c-term that a value is, or else a cell in it that cannot be read.
    fn read(&mut self, mut value: Value, effort: Effort, glance: &mut Glance) -> Result<Value, Block> {
        let mut hops = 0;
        while let (Some(cell), 1.., ..GLANCE) = (value.cell(), glance.budget, hops) {
            let path = self.consulted.len();
            glance.budget -= u32::from(path > glance.consulted);
            hops += 1;
            if let Kind::Construct(constructor) = self.run.heap.cell(cell).kind {
                return self.deeper(|lazy| lazy.read_constructor(cell, constructor, effort, glance));
            }
            match self.look_up(cell) {
                Lookup::Next(next) | Lookup::Remainder(next, _) => value = next,
                Lookup::Open(node, _) if effort > Effort::Read && self.run.heap.cell(cell).misread < MISREADS => {
                    self.run.heap.cell(cell).misread += 1;
                    glance.budget = glance.budget.saturating_sub(1);
                    return Ok(self.read_call(cell, (node, path), effort, glance)?.map_or(value, Value::of));
                }
                _ => break,
            }
        }
        Ok(value)
    }

    /// Starts at the cell that was in the way last time, so that reading a growing value again and again is linear.
    fn read_constructor(
        &mut self,
        cell: CellId,
        constructor: u32,
        effort: Effort,
        glance: &mut Glance,
    ) -> Result<Value, Block> {
        let (last, path) = (Value(self.run.heap.cell(cell).place), self.consulted.len());
        let mut found = last;
        if last.cell().is_some() {
            found = self.read(last, effort.min(Effort::Evaluate), glance)?;
        }
        if last == Value(0) || (last.cell().is_some() && found.term().is_some()) {
            found = self.read_arguments(cell, constructor, effort, glance)?;
        }
        if self.consulted.len() == path {
            self.run.heap.cell(cell).place = found.0;
        }
        Ok(found)
    }

    /// Evaluates a call at an open node of its tree, if that is quickly done.
    fn read_call(
        &mut self,
        cell: CellId,
        (node, path): (u32, usize),
        effort: Effort,
        glance: &mut Glance,
    ) -> Result<Option<Term>, Block> {
        let own = self.consulted.len();
        let Some((function, _)) = self.callee(cell) else { return Ok(None) };
        let Some(call) = self.read_arguments(cell, function, effort, glance)?.term() else { return Ok(None) };
        let Some(set) = self.speculate(call, false)? else { return Ok(None) };
        let memo = match set.only() {
            Some(term) => Memo::Same(Value::of(term)),
            None if effort == Effort::Enumerate => {
                let members = self.evaluator.store.members(&set).iter();
                let outcomes = members.map(|&term| Outcome { value: Value::of(term), implies: 0..0 });
                Memo::Choice(self.run.heap.add_choice(cell, outcomes, false))
            }
            None => return Ok(None),
        };
        let place = self.run.heap.cell(cell).place;
        self.run.demand.need(place);
        self.remember(node, path, own, memo);
        Ok(set.only())
    }

    /// `symbol` applied to the arguments of a cell, or else a cell in them that cannot be read.
    fn read_arguments(
        &mut self,
        cell: CellId,
        symbol: u32,
        effort: Effort,
        glance: &mut Glance,
    ) -> Result<Value, Block> {
        let start = self.registers.len();
        // The last argument is the likeliest to be unfinished.
        for index in (0..self.arity(symbol)).rev() {
            match self.read(self.run.heap.argument(cell, index), effort.min(Effort::Evaluate), glance) {
                Ok(value) if value.term().is_some() => self.registers.push(value),
                other => {
                    self.registers.truncate(start);
                    return other;
                }
            }
        }
        let store = &mut self.evaluator.store;
        store.tuple.clear();
        store.tuple.extend(self.registers.drain(start..).rev().map(|value| Term(value.0)));
        Ok(Value::of(store.terms.make(symbol, &store.tuple)))
    }

    /// The final SAS of a call, if it is tabled or the evaluator gets there in time.
    pub(super) fn speculate(&mut self, call: Term, needed: bool) -> Result<Option<Set>, Block> {
        if let Some(derived) = self.evaluator.settled(call) {
            return Ok(self.evaluator.suits_laziness(call, derived.set).then_some(derived.set));
        }
        let (start, blame) = (self.evaluator.store.meter.work, self.evaluator.store.blame);
        let function = self.evaluator.store.terms.symbol(call);
        let (odds, is_generator) =
            (self.run.odds.entry(function).or_default(), self.evaluator.code.function(function).generator);
        let now = start - self.run.speculated;
        let (size, fuel) = match odds.not_before.map(|time| now >= time) {
            // Starved alternatives get so little fuel that even a small attempt could take it all.
            _ if self.slice < SMALL => return Ok(None),
            [_, true] if needed => (1, (self.slice / 2).max(LARGE)),
            [true, _] => (0, SMALL),
            _ => return Ok(None),
        };
        let result = self.evaluator.evaluate(Root::Call(call), fuel);
        let spent = self.evaluator.store.meter.work - start;
        self.run.speculated += spent;
        odds.wait[size] = match result {
            Ok(derived) if self.evaluator.suits_laziness(call, derived.set) => {
                odds.wait[size] /= 2;
                return Ok(Some(derived.set));
            }
            Err(Halt::Stop) => return Err(Block::Stop),
            // What it finished stays in the table, so little was lost, unless there is no end to it.
            Err(Halt::Fuel) if needed && self.evaluator.outlook == Outlook::Promising && !is_generator => {
                odds.wait[size].saturating_mul(3).max(spent / 8)
            }
            _ => odds.wait[size].saturating_mul(2).max(4 * spent),
        };
        odds.not_before[size] = now.saturating_add(odds.wait[size]);
        self.evaluator.store.blame = blame;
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
