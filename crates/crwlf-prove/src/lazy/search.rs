//! Tries the alternatives of choices, and shares fuel among alternatives so that none can starve the others.

use std::ops::Range;

use super::heap::{CellId, Decision};
use super::{Block, Lazy};
use crate::meter::Metered;

/// The search of one cell over the choices that it owns.
#[derive(Clone, Copy)]
pub struct Search {
    cell: CellId,
    pub level: u32,
    /// Where its decisions, and the choices that it consults, start.
    pub decisions: usize,
    consulted: usize,
}

/// The fuel kept for the rest of a list of alternatives after the slice has run out.
#[derive(Default)]
pub struct Reserve(Option<u64>);

impl Lazy<'_, '_> {
    pub(super) fn begin(&mut self, cell: CellId) -> Search {
        self.level += 1;
        self.starts.push(self.decisions.len());
        self.run.heap.cell(cell).level = self.level;
        Search { cell, level: self.level, decisions: self.decisions.len(), consulted: self.consulted.len() }
    }

    pub(super) fn end(&mut self, search: Search) {
        self.level -= 1;
        self.starts.pop();
        self.run.heap.cell(search.cell).level = 0;
    }

    /// Runs `body` with some decisions, and those they imply, in force.
    #[inline(always)]
    pub(super) fn assuming<T>(
        &mut self,
        search: Search,
        decisions: Range<u32>,
        body: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let marks = (self.decisions.len(), self.trail.len());
        for index in decisions {
            self.decide(search, self.run.heap.decisions[index as usize]);
        }
        let result = body(self);
        self.retract(marks);
        result
    }

    fn decide(&mut self, search: Search, decision: Decision) {
        self.decisions.push(decision);
        let heap = &mut self.run.heap;
        let mut next = self.trail.len();
        self.trail.push(decision.0);
        heap.choice(decision.0).taken = (decision.1, search.level);
        while let Some(&choice) = self.trail.get(next) {
            let outcome = heap.choice(choice).outcomes.start + heap.choice(choice).taken.0;
            for index in heap.outcomes[outcome as usize].implies.clone() {
                let (implied, alternative) = heap.decisions[index as usize];
                heap.choice(implied).taken = (alternative, search.level);
                self.trail.push(implied);
                self.evaluator.store.meter.work += 1;
            }
            next += 1;
        }
    }

    fn retract(&mut self, (decisions, trail): (usize, usize)) {
        self.decisions.truncate(decisions);
        for choice in self.trail.drain(trail..) {
            self.run.heap.choice(choice).taken = (0, 0);
        }
    }

    /// Runs `attempt` once for each way to decide those choices of the search that it needs.
    pub(super) fn branch(
        &mut self,
        search: Search,
        attempt: &mut impl FnMut(&mut Self) -> Result<(), Block>,
    ) -> Result<(), Block> {
        let result = attempt(self);
        if self.consulted.len() > search.consulted {
            self.sift(search.consulted, search.level);
        }
        match result {
            Err(Block::Undecided(choice, level)) if level == search.level => {
                let (marks, mut reserve) = ((self.decisions.len(), self.trail.len()), Reserve::default());
                for alternative in 0..self.run.heap.choice(choice).outcomes.len() as u32 {
                    self.decide(search, (choice, alternative));
                    let result = self.deeper(|lazy| lazy.take_turn(&mut reserve, |lazy| lazy.branch(search, attempt)));
                    self.retract(marks);
                    result?;
                }
                Ok(())
            }
            Err(Block::Void(level)) if level == search.level => Ok(()),
            other => other,
        }
    }

    /// Whether `test` holds in some branch. `None` if it holds in none and cannot be told in some.
    pub(super) fn exists(
        &mut self,
        cell: CellId,
        mut test: impl FnMut(&mut Self) -> Result<Option<bool>, Block>,
    ) -> Result<Option<bool>, Block> {
        let (search, mut verdict, carried) = (self.begin(cell), Ok(Some(false)), std::mem::take(&mut self.carried));
        let result = self.branch(search, &mut |lazy| {
            match lazy.spend(1).and_then(|()| test(lazy)) {
                Ok(Some(true)) => return Err(Block::Found),
                Ok(Some(false)) => {}
                Ok(None) => verdict = verdict.and(Ok(None)),
                Err(Block::Starved) => verdict = verdict.and(Err(Block::Starved)),
                // Another branch may have a witness whatever is chosen further out.
                Err(block @ Block::Undecided(_, level)) if level < search.level => {
                    verdict = if matches!(verdict, Err(Block::Undecided(..))) { verdict } else { Err(block) };
                }
                Err(other) => return Err(other),
            }
            Ok(())
        });
        self.end(search);
        self.carried = carried;
        match result {
            Err(Block::Found) => Ok(Some(true)),
            other => other.and(verdict),
        }
    }

    /// Runs one of a list of alternatives. If an earlier one used up the slice, it gets a smaller slice of its own.
    ///
    /// Reserves shrink with depth so that they add up to less than the slice, yet each grows with the slice.
    #[inline(always)]
    pub(super) fn take_turn<T>(&mut self, reserve: &mut Reserve, alternative: impl FnOnce(&mut Self) -> T) -> T {
        let outer = (self.slice, self.nesting);
        let mut granted = None;
        self.nesting += 1;
        if self.evaluator.store.meter.fuel() == 0 {
            let left = *reserve.0.get_or_insert(self.slice / (8 * self.nesting * (1 + self.nesting / 64)));
            if left >= 8 {
                granted = Some((self.evaluator.store.meter.slice(left / 2), self.evaluator.store.meter.work));
                (self.slice, self.nesting) = (left / 2, 0);
            }
        }
        let result = alternative(self);
        (self.slice, self.nesting) = outer;
        if let Some((until, start)) = granted {
            self.evaluator.store.meter.set_until(until);
            reserve.0 = reserve.0.map(|left| left.saturating_sub(self.evaluator.store.meter.work - start));
        }
        result
    }

    /// Takes a turn, and notes rather than returns that it was starved: another alternative may still decide.
    #[inline(always)]
    pub(super) fn in_parallel<T>(
        &mut self,
        parallel: &mut Parallel,
        alternative: impl FnOnce(&mut Self) -> Result<T, Block>,
    ) -> Result<Option<T>, Block> {
        let outer = parallel.hearing.map(|until| self.evaluator.store.meter.slice_until(until));
        let slice = if outer.is_some() { std::mem::take(&mut self.slice) } else { self.slice };
        let result = self.take_turn(&mut parallel.reserve, alternative);
        self.slice = slice;
        outer.into_iter().for_each(|until| self.evaluator.store.meter.set_until(until));
        match result {
            Err(Block::Starved) => parallel.held_up = parallel.held_up.or(Some(Block::Starved)),
            Err(Block::Undecided(..)) if parallel.hearing.is_some() => {}
            // Deciding first is lazier, but it might go on for ever. So now and then the others get a short hearing.
            Err(block @ Block::Undecided(_, level)) => {
                let end = self.starts.get(level as usize).copied().unwrap_or(self.decisions.len());
                let decided = (end - self.starts[level as usize - 1]) as u64;
                if decided < 16 || !decided.is_power_of_two() {
                    return Err(block);
                }
                (parallel.held_up, parallel.hearing) =
                    (Some(block), Some(self.evaluator.store.meter.work + 16 * decided));
            }
            other => return other.map(Some),
        }
        Ok(None)
    }
}

/// Alternatives of which any one may decide a question: the positions of a match, or the conditions of a rule.
#[derive(Default)]
pub struct Parallel {
    reserve: Reserve,
    /// Why one of them cannot be told yet.
    pub(super) held_up: Option<Block>,
    /// The others may only work until the meter shows this.
    hearing: Option<u64>,
    /// One of them can never be told.
    pub stuck: bool,
}

impl Parallel {
    /// The answer when none of them decided: `otherwise`, provided that all were told.
    pub(super) fn conclude(&self, otherwise: bool) -> Result<Option<bool>, Block> {
        self.held_up.map_or(Ok((!self.stuck).then_some(otherwise)), Err)
    }
}
