//! Runs a call lazily on arguments with holes, to see whether it fails or which hole it needs.
//!
//! It is quick and not exact: what it finds is only a guess until it has been proved.

use crwlf_syntax::{Condition, Node, Relation, SymbolId, TermId};
use hashbrown::HashSet;

use crate::rules::Rules;
use crate::tuning::STACK;

/// A part of the arguments. They are a list of these, each constructor before its own arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    Constructor(SymbolId),
    /// It stands for any value of the type at this position.
    Hole(u32),
}

/// Why a trial has no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// It needs the hole at this position.
    Hole(usize),
    Opaque(SymbolId),
    Fuel,
}

/// A cell's arguments or variables stand together in [`Trial::slots`], from the position that it holds.
#[derive(Clone, Copy)]
enum Cell {
    Suspended(TermId, usize),
    Value(SymbolId, usize),
    Failure,
    Hole(usize),
}

pub struct Trial<'a> {
    rules: &'a Rules<'a>,
    opaque: &'a [SymbolId],
    /// A call of these need not be evaluated just to see that it has a value.
    harmless: &'a HashSet<SymbolId>,
    cells: Vec<Cell>,
    slots: Vec<usize>,
    /// For each choice in this branch, whether the first rule is passed over. Every branch is run from the start.
    choices: Vec<bool>,
    made: usize,
    pub fuel: u64,
}

impl<'a> Trial<'a> {
    pub fn new(rules: &'a Rules<'a>, opaque: &'a [SymbolId], harmless: &'a HashSet<SymbolId>) -> Self {
        Trial { rules, opaque, harmless, cells: Vec::new(), slots: Vec::new(), choices: Vec::new(), made: 0, fuel: 0 }
    }

    /// Whether `function` has a value without a failure inside on these arguments.
    pub fn has_value(&mut self, function: SymbolId, arguments: &[Part]) -> Result<bool, Stop> {
        self.in_some_branch(|trial| {
            trial.spend(arguments.len())?;
            (trial.cells, trial.slots) = (Vec::new(), Vec::new());
            let mut built = Vec::new();
            for (position, &part) in arguments.iter().enumerate().rev() {
                let cell = match part {
                    Part::Hole(_) => Cell::Hole(position),
                    Part::Constructor(symbol) => {
                        let first = built.len() - trial.rules.program.symbol(symbol).arity as usize;
                        Cell::Value(symbol, trial.store(built.drain(first..).rev()))
                    }
                };
                built.push(trial.cell(cell));
            }
            let result = trial.unfold(function, &built)?;
            let result = trial.cell(result);
            trial.is_total(result)
        })
    }

    fn in_some_branch(&mut self, mut test: impl FnMut(&mut Self) -> Result<bool, Stop>) -> Result<bool, Stop> {
        let outer = (std::mem::take(&mut self.choices), self.made);
        let result = loop {
            self.made = 0;
            match (test(self), self.choices.iter().rposition(|&is_passed| !is_passed)) {
                (Ok(false), Some(last)) => self.choices.splice(last.., [true]).for_each(drop),
                (result, _) => break result,
            }
        };
        (self.choices, self.made) = outer;
        result
    }

    fn spend(&mut self, steps: usize) -> Result<(), Stop> {
        self.fuel = self.fuel.saturating_sub(steps as u64);
        if self.fuel == 0 { Err(Stop::Fuel) } else { Ok(()) }
    }

    fn cell(&mut self, cell: Cell) -> usize {
        self.cells.push(cell);
        self.cells.len() - 1
    }

    fn store(&mut self, cells: impl IntoIterator<Item = usize>) -> usize {
        let first = self.slots.len();
        self.slots.extend(cells);
        first
    }

    fn suspend(&mut self, term: TermId, variables: usize) -> usize {
        match self.rules.program.node(term) {
            Node::Variable(number) => self.slots[variables + number as usize],
            _ => self.cell(Cell::Suspended(term, variables)),
        }
    }

    fn parts(&self, symbol: SymbolId, first: usize) -> &[usize] {
        &self.slots[first..][..self.rules.program.symbol(symbol).arity as usize]
    }

    /// Evaluates a cell to its outermost constructor. With `is_idle`, it stops at a harmless call.
    fn force(&mut self, cell: usize, is_idle: bool) -> Result<Cell, Stop> {
        stacker::maybe_grow(STACK.0, STACK.1, || {
            while let Cell::Suspended(term, variables) = self.cells[cell] {
                self.spend(1)?;
                self.cells[cell] = match self.rules.program.node(term) {
                    Node::Apply(symbol, _) if is_idle && self.harmless.contains(&symbol) => break,
                    Node::Apply(SymbolId::FAILS, inner) => {
                        let has_value = self.in_some_branch(|trial| {
                            let inner = trial.suspend(inner[0], variables);
                            Ok(!matches!(trial.force(inner, false)?, Cell::Failure))
                        })?;
                        Cell::Value(if has_value { SymbolId::FALSE } else { SymbolId::TRUE }, 0)
                    }
                    Node::Apply(symbol, inner) => {
                        let arguments = Vec::from_iter(inner.iter().map(|&it| self.suspend(it, variables)));
                        match self.rules.of(symbol).is_empty() {
                            true => Cell::Value(symbol, self.store(arguments)),
                            false => self.unfold(symbol, &arguments)?,
                        }
                    }
                    Node::Variable(number) => match self.force(self.slots[variables + number as usize], is_idle)? {
                        Cell::Suspended(..) => break,
                        evaluated => evaluated,
                    },
                };
            }
            Ok(self.cells[cell])
        })
    }

    /// The constructor of a cell and where its arguments are, unless it fails.
    fn demand(&mut self, cell: usize) -> Result<Option<(SymbolId, usize)>, Stop> {
        match self.force(cell, false)? {
            Cell::Hole(position) => Err(Stop::Hole(position)),
            Cell::Value(symbol, first) => Ok(Some((symbol, first))),
            _ => Ok(None),
        }
    }

    /// The body of the rule that this branch takes.
    fn unfold(&mut self, function: SymbolId, arguments: &[usize]) -> Result<Cell, Stop> {
        if self.opaque.contains(&function) {
            return Err(Stop::Opaque(function));
        }
        let mut rules = self.rules.of(function).to_vec();
        loop {
            self.spend(rules.len())?;
            let mut fits = Vec::from_iter(rules.iter().filter_map(|&rule| Some((rule, self.fit(rule, arguments)?))));
            rules = fits.iter().map(|it| it.0).collect();
            let Some((_, (_, needed))) = fits.first() else { return Ok(Cell::Failure) };
            // What every rule needs is what Curry evaluates first.
            let by_all = needed.iter().find(|cell| fits.iter().all(|(_, (_, other))| other.contains(cell)));
            if let Some(&cell) = by_all.or(needed.first()) {
                self.demand(cell)?;
                continue;
            }
            let (rule, variables) = (self.rules.at(rules.remove(0)).0, self.store(fits.swap_remove(0).1.0));
            let mut holds = true;
            for condition in &rule.conditions {
                holds = holds && self.holds(condition, variables)?;
            }
            if holds && (rules.is_empty() || !self.passes_over()) {
                return Ok(Cell::Suspended(rule.body, variables));
            }
        }
    }

    fn passes_over(&mut self) -> bool {
        self.made += 1;
        self.choices.resize(self.choices.len().max(self.made), false);
        self.choices[self.made - 1]
    }

    /// Unless a rule clashes with what has been evaluated: its variables, and the cells that it still needs.
    fn fit(&self, rule: u32, arguments: &[usize]) -> Option<(Vec<usize>, Vec<usize>)> {
        let (mut variables, mut needed) = (Vec::new(), Vec::new());
        let mut pending = Vec::from_iter(self.rules.at(rule).1.iter().zip(arguments).rev());
        while let Some((&pattern, &cell)) = pending.pop() {
            match (self.rules.program.node(pattern), self.cells[cell]) {
                (Node::Variable(_), _) => variables.push(cell),
                (Node::Apply(wanted, inner), Cell::Value(symbol, first)) if wanted == symbol => {
                    pending.extend(inner.iter().zip(self.parts(symbol, first)).rev());
                }
                (_, Cell::Suspended(..) | Cell::Hole(_)) => needed.push(cell),
                _ => return None,
            }
        }
        Some((variables, needed))
    }

    fn holds(&mut self, condition: &Condition, variables: usize) -> Result<bool, Stop> {
        let is_join = condition.relation == Relation::Joinable;
        let mut pairs = vec![(self.suspend(condition.left, variables), self.suspend(condition.right, variables))];
        while let Some((left, right)) = pairs.pop() {
            self.spend(1)?;
            if left == right && is_join && self.is_total(left)? {
                continue;
            }
            match (self.demand(left)?, self.demand(right)?) {
                (Some((c, ours)), Some((d, theirs))) if c == d => {
                    pairs.extend(self.parts(c, ours).iter().copied().zip(self.parts(d, theirs).iter().copied()).rev());
                }
                (Some(_), Some(_)) => return Ok(!is_join),
                _ if is_join => return Ok(false),
                _ => {}
            }
        }
        Ok(is_join)
    }

    fn is_total(&mut self, cell: usize) -> Result<bool, Stop> {
        let mut pending = vec![cell];
        while let Some(cell) = pending.pop() {
            self.spend(1)?;
            match self.force(cell, true)? {
                Cell::Failure => return Ok(false),
                Cell::Value(symbol, first) => pending.extend(self.parts(symbol, first).iter().rev()),
                Cell::Hole(_) | Cell::Suspended(..) => {}
            }
        }
        Ok(true)
    }
}
