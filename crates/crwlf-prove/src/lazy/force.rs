//! Brings a value to head normal form under the decisions in force.

use crwlf_syntax::Kind as SymbolKind;

use super::heap::{CellId, ChoiceId, Kind, Memo, Value};
use super::{Block, Lazy, STAGE};
use crate::code::Op;
use crate::meter::Metered;

/// Where a cell's decision tree leads.
pub enum Lookup {
    Next(Value),
    /// To the remainder of this choice.
    Remainder(Value, ChoiceId),
    /// To this node, which has no result yet; and whether it is starved here and now.
    Open(u32, bool),
    Undecided(ChoiceId),
    Nothing,
}

impl Lazy<'_, '_> {
    /// A c-term, or a cell that starts with a constructor. What is stuck for good is ⊥.
    #[inline(always)]
    pub(super) fn force(&mut self, value: Value) -> Result<Value, Block> {
        match self.pending(value) {
            None => Ok(value),
            Some(cell) => self.force_cell(cell),
        }
    }

    /// The cell of a value that is not in head normal form.
    #[inline(always)]
    pub(super) fn pending(&mut self, value: Value) -> Option<CellId> {
        value.cell().filter(|&cell| !matches!(self.run.heap.cell(cell).kind, Kind::Construct(_)))
    }

    fn force_cell(&mut self, start: CellId) -> Result<Value, Block> {
        let (before, mut cell, mut remainder_of) = (self.consulted.len(), start, None);
        // Tail calls are followed in this loop. `landmark` finds those that go round in a circle, as Brent does.
        let (mut hops, mut landmark) = (0u32, None);
        let result = loop {
            let path = self.consulted.len();
            let value = match self.look_up(cell) {
                Lookup::Next(value) => value,
                Lookup::Remainder(value, choice) => {
                    remainder_of = Some(choice);
                    value
                }
                Lookup::Undecided(choice) => return Err(Block::Undecided(choice, self.owner(choice))),
                Lookup::Nothing => {
                    let choice = remainder_of.expect("only a remainder comes to nothing");
                    return Err(Block::Void(self.run.heap.choice(choice).taken.1));
                }
                Lookup::Open(_, true) => return Err(Block::Starved),
                Lookup::Open(..) if self.depth().saturating_add(hops) > self.max_depth => return Err(Block::Starved),
                Lookup::Open(..) if landmark.is_some_and(|earlier| self.repeats(earlier, cell)) => break Value::BOTTOM,
                Lookup::Open(..) if self.level > STAGE && self.trail.is_empty() => return Err(Block::TooDeep(None)),
                Lookup::Open(node, _) => {
                    self.spend(2)?;
                    match self.deeper(|lazy| lazy.evaluate(cell, node, path)) {
                        Err(Block::TooDeep(None)) if self.level <= STAGE / 2 => return Err(Block::TooDeep(Some(cell))),
                        other => other?,
                    }
                    self.consulted.truncate(path);
                    continue;
                }
            };
            hops += 1;
            self.evaluator.store.meter.work += u64::from(hops % 8 == 0);
            if self.consulted.len() > path {
                landmark = None;
            } else if hops.is_power_of_two() {
                landmark = Some(cell);
            }
            match self.pending(value) {
                Some(next) => cell = next,
                None => break value,
            }
        };
        if hops > 1 && self.consulted.len() == before {
            let node = self.run.heap.cell(start).memo;
            self.run.heap.memos[node as usize] = Memo::Same(result);
        }
        Ok(result)
    }

    fn depth(&self) -> u32 {
        self.above + self.level
    }

    pub(super) fn starved(&self) -> Memo {
        Memo::Open(self.run.epoch, self.depth())
    }

    /// Leaves a cell alone for the rest of the slice, unless it has a result.
    pub(super) fn starve(&mut self, cell: CellId) {
        if let Lookup::Open(node, _) = self.look_up(cell) {
            self.run.heap.memos[node as usize] = self.starved();
        }
    }

    /// Follows a cell's tree as far as the decisions go, noting each choice looked at.
    #[inline(always)]
    pub(super) fn look_up(&mut self, cell: CellId) -> Lookup {
        let (here, heap) = (self.depth(), &mut self.run.heap);
        let mut node = heap.cell(cell).memo;
        loop {
            let (choice, first) = match heap.memos[node as usize] {
                Memo::Same(value) => return Lookup::Next(value),
                Memo::Open(epoch, depth) => return Lookup::Open(node, epoch == self.run.epoch && depth <= here),
                Memo::Nothing => return Lookup::Nothing,
                Memo::Case(choice, first) => (choice, Some(first)),
                Memo::Choice(choice) => (choice, None),
            };
            let (alternative, 1..) = heap.choice(choice).taken else { return Lookup::Undecided(choice) };
            self.consulted.push(choice);
            if let Some(first) = first {
                node = heap.below(node, first, alternative);
                continue;
            }
            let made = &heap.choices[choice.0 as usize];
            let value = heap.outcomes[(made.outcomes.start + alternative) as usize].value;
            let is_remainder = made.unfinished && alternative as usize + 1 == made.outcomes.len();
            return if is_remainder { Lookup::Remainder(value, choice) } else { Lookup::Next(value) };
        }
    }

    /// Works out the result at an open node, which the choices from `path` on led to.
    fn evaluate(&mut self, cell: CellId, node: u32, path: usize) -> Result<(), Block> {
        let (own, place) = (self.consulted.len(), self.run.heap.cell(cell).place);
        self.run.demand.need(place);
        let result = match self.run.heap.cell(cell).kind {
            Kind::Site(site) => match self.evaluator.code.site(site).op {
                Op::Call(_) => self.call(cell, None),
                op => self.query(cell, op).map(|answer| Memo::Same(Value::of(answer))),
            },
            Kind::Remainder(remainder) => {
                let call = self.run.heap.cell(cell).parent;
                self.call(call, Some(remainder))
            }
            Kind::Watch => self.watch(cell).map(Memo::Same),
            Kind::Construct(_) => unreachable!("it is in head normal form"),
        };
        match result {
            Ok(memo) => self.remember(node, path, own, memo),
            Err(Block::Starved) => self.remember(node, path, own, self.starved()),
            Err(Block::Undecided(choice, _)) => {
                let node = self.extend(node, path, own);
                self.run.heap.split(node, choice);
            }
            Err(_) => {}
        }
        result.map(drop)
    }

    pub(super) fn remember(&mut self, node: u32, path: usize, own: usize, memo: Memo) {
        let node = self.extend(node, path, own);
        self.run.heap.memos[node as usize] = memo;
    }

    /// Hangs a `Case` below `node` for each choice consulted from `own` on that is not on the way there.
    fn extend(&mut self, mut node: u32, path: usize, own: usize) -> u32 {
        if self.consulted.len() > own {
            self.sift(path, u32::MAX);
            let heap = &mut self.run.heap;
            for &choice in &self.consulted[own..] {
                heap.split(node, choice);
                let Memo::Case(_, first) = heap.memos[node as usize] else { unreachable!("it was just split") };
                let alternative = heap.choice(choice).taken.0;
                node = heap.below(node, first, alternative);
            }
        }
        node
    }

    /// Keeps, from `start` on, the first mention of each choice that was decided below `level`.
    pub(super) fn sift(&mut self, start: usize, level: u32) {
        let heap = &mut self.run.heap;
        heap.stamp = heap.stamp.wrapping_add(1);
        let mut kept = start;
        for next in start..self.consulted.len() {
            let (stamp, choice) = (heap.stamp, heap.choice(self.consulted[next]));
            if (1..level).contains(&choice.taken.1) && std::mem::replace(&mut choice.stamp, stamp) != stamp {
                self.consulted[kept] = self.consulted[next];
                kept += 1;
            }
        }
        self.evaluator.store.meter.work += (self.consulted.len() - start) as u64 / 32;
        self.consulted.truncate(kept);
    }

    /// The level of the nearest enclosing search.
    fn owner(&mut self, choice: ChoiceId) -> u32 {
        let heap = &mut self.run.heap;
        let (mut cell, mut distance) = (heap.choice(choice).call, 0);
        loop {
            cell = heap.cell(cell).parent;
            distance += 1;
            if heap.cell(cell).level != 0 {
                self.evaluator.store.meter.work += distance / 16;
                return heap.cell(cell).level;
            }
        }
    }

    /// Whether a tail call is an earlier one of the same chain over again.
    fn repeats(&mut self, earlier: CellId, cell: CellId) -> bool {
        let (Some((function, arity)), true) = (self.callee(cell), self.callee(cell) == self.callee(earlier)) else {
            return false;
        };
        let heap = &self.run.heap;
        let same = (0..arity).all(|index| heap.argument(earlier, index) == heap.argument(cell, index));
        if same {
            let tuple: Vec<_> = (0..arity).map(|index| self.outline(self.run.heap.argument(cell, index))).collect();
            self.evaluator.store.blame = Some(self.evaluator.store.terms.make(function, &tuple));
        }
        same
    }

    /// The function of a call, and its arity.
    pub(super) fn callee(&mut self, cell: CellId) -> Option<(u32, usize)> {
        let Kind::Site(site) = self.run.heap.cell(cell).kind else { return None };
        let site = self.evaluator.code.site(site);
        if let Op::Call(function) = site.op { Some((function, site.arity as usize)) } else { None }
    }

    /// The symbol of a head normal form.
    #[inline(always)]
    pub(super) fn symbol(&mut self, head: Value) -> u32 {
        match (head.term(), head.cell().map(|cell| self.run.heap.cell(cell).kind)) {
            (Some(term), _) => self.evaluator.store.terms.symbol(term),
            (_, Some(Kind::Construct(constructor))) => constructor,
            _ => unreachable!("it is in head normal form"),
        }
    }

    #[inline(always)]
    pub(super) fn is_constructor(&self, symbol: u32) -> bool {
        self.evaluator.store.terms.kind(symbol) == SymbolKind::Constructor
    }

    #[inline(always)]
    pub(super) fn arity(&self, symbol: u32) -> usize {
        self.evaluator.store.terms.arity(symbol)
    }

    /// An argument of a head normal form.
    #[inline(always)]
    pub(super) fn child(&self, head: Value, index: usize) -> Value {
        match head.cell() {
            Some(cell) => self.run.heap.argument(cell, index),
            None => Value::of(self.evaluator.store.terms.arguments(crate::terms::Term(head.0))[index]),
        }
    }
}
