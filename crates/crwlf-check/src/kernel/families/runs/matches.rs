//! The rows of a match. See "A match" in `spec/format-2.md`.
//!
//! What inspect and split leave of the rows depends only on the moves so far and the symbols that they met. So each
//! such state is worked out once, and the states of a function form a decision tree that all runs share.

use std::ops::Range;

use hashbrown::HashMap;

use crate::kernel::flaw::{Found, Result, ensure};
use crate::kernel::program::Program;
use crate::kernel::statement::TermId;
use crate::kernel::terms::Terms;

/// The end of a linked list, and the symbol of a row that has a variable in a column.
const NONE: u32 = u32::MAX;

#[derive(Clone)]
pub(super) struct State {
    pub function: u32,
    /// The number of columns.
    pub width: u32,
    pub rows: Range<u32>,
    /// Whether there has been no inspect or split.
    pub is_first: bool,
    pub is_over: bool,
    /// The column that was last asked for. It is nearly always the next one too.
    latest: Option<Column>,
}

#[derive(Clone)]
struct Row {
    /// In `Matches::patterns`: the columns that are not inspected and where it has a constructor.
    patterns: Range<u32>,
    /// The last of its variables in `Matches::variables`.
    variables: u32,
    /// Where `Heap::slots` has the column of each variable, once `patterns` is empty.
    slots: u32,
}

/// A column of a state, in which some row has a constructor.
#[derive(Clone, Copy)]
pub(super) struct Column {
    state: u32,
    column: u32,
    /// Where the rows start in `Matches::by_symbol`, and how many of them have a constructor.
    start: u32,
    constructors: u32,
}

#[derive(Default)]
pub(super) struct Matches {
    pub states: Vec<State>,
    /// The state after unfold, by function; after inspect, by the `start` of the column and the symbol found there;
    /// and after split, by that `start` and whether it is the part with constructors.
    unfolded: Vec<Option<u32>>,
    inspected: HashMap<(u32, u32), u32>,
    parts: HashMap<(u32, bool), u32>,
    columns: HashMap<(u32, u32), Column>,
    rows: Vec<Row>,
    /// The rule of each row.
    pub rules: Vec<u32>,
    patterns: Vec<(u32, TermId)>,
    /// Linked lists: a variable, its column and the position of the one before.
    variables: Vec<(u32, u32, u32)>,
    /// The rows of each column, sorted by the symbol that they have there.
    by_symbol: Vec<(u32, u32)>,
    chosen: Vec<(u32, u32)>,
}

/// What a new row needs.
pub(super) struct Context<'a> {
    pub terms: &'a Terms,
    pub program: &'a Program,
    pub slots: &'a mut Vec<u32>,
}

impl Matches {
    pub fn slots(&self, row: u32) -> u32 {
        self.rows[row as usize].slots
    }

    /// Whether every row has a constructor in the column.
    pub fn is_full(&self, column: Column) -> bool {
        column.constructors as usize == self.states[column.state as usize].rows.len()
    }

    /// The constructors that the rows have in a column, in increasing order.
    pub fn symbols(&self, terms: &Terms, column: Column) -> Result<Vec<u32>> {
        let rows = &self.by_symbol[column.start as usize..][..column.constructors as usize];
        terms.budget.work(rows.len())?;
        Ok(rows.chunk_by(|one, other| one.0 == other.0).map(|same| same[0].0).collect())
    }

    /// The state after unfold.
    #[inline(always)]
    pub fn first(&mut self, context: Context, function: u32) -> Result<u32> {
        match self.unfolded.get(function as usize) {
            Some(&Some(state)) => Ok(state),
            _ => self.add_first(context, function),
        }
    }

    #[cold]
    fn add_first(&mut self, mut context: Context, function: u32) -> Result<u32> {
        let (start, program) = (self.rows.len(), context.program);
        for &rule in &program.rules_of[function as usize] {
            let row = Row { patterns: 0..0, variables: NONE, slots: 0 };
            self.add_row(&mut context, rule, row, program.rules[rule as usize].head, 0, NONE)?;
        }
        let state = self.add_state(context.terms, function, context.terms.arity(function) as u32, start)?;
        self.unfolded.resize(program.rules_of.len(), None);
        (self.unfolded[function as usize], self.states[state as usize].is_first) = (Some(state), true);
        Ok(state)
    }

    #[inline(always)]
    pub fn column(&mut self, terms: &Terms, state: u32, column: u32) -> Result<Column> {
        match self.states[state as usize].latest {
            Some(latest) if latest.column == column => Ok(latest),
            _ => {
                let found = self.other_column(terms, state, column)?;
                Ok(*self.states[state as usize].latest.insert(found))
            }
        }
    }

    fn other_column(&mut self, terms: &Terms, state: u32, column: u32) -> Result<Column> {
        if let Some(&known) = self.columns.get(&(state, column)) {
            return Ok(known);
        }
        let start = self.by_symbol.len();
        for row in self.states[state as usize].rows.clone() {
            let symbol = self.pattern(terms, row, column)?.map_or(NONE, |pattern| terms.symbol(pattern));
            terms.budget.push(&mut self.by_symbol, (symbol, row))?;
        }
        self.by_symbol[start..].sort_unstable();
        let constructors = self.by_symbol[start..].partition_point(|&(symbol, _)| symbol != NONE) as u32;
        let what = "a column that is not inspected and in which some row has a constructor";
        ensure(constructors > 0, what, || Found::Number(column))?;
        let found = Column { state, column, start: start as u32, constructors };
        terms.budget.entry::<((u32, u32), Column)>()?;
        self.columns.insert((state, column), found);
        Ok(found)
    }

    /// The state after a constructor or F is found in a column. It may have no rows.
    #[inline(always)]
    pub fn inspect(&mut self, context: Context, column: Column, symbol: u32) -> Result<u32> {
        match self.inspected.get(&(column.start, symbol)) {
            Some(&state) => Ok(state),
            None => self.add_inspected(context, column, symbol),
        }
    }

    #[cold]
    fn add_inspected(&mut self, mut context: Context, column: Column, symbol: u32) -> Result<u32> {
        let (terms, start) = (context.terms, self.rows.len());
        let State { function, width, ref rows, .. } = self.states[column.state as usize];
        let (tested, others) =
            self.by_symbol[column.start as usize..][..rows.len()].split_at(column.constructors as usize);
        let agreeing = tested.partition_point(|row| row.0 < symbol)..tested.partition_point(|row| row.0 <= symbol);
        self.chosen.clear();
        terms.budget.extend(&mut self.chosen, &tested[agreeing])?;
        terms.budget.extend(&mut self.chosen, others)?;
        self.chosen.sort_unstable_by_key(|&(_, row)| row);
        for position in 0..self.chosen.len() {
            let row = self.chosen[position].1;
            let (rule, old) = (self.rules[row as usize], self.rows[row as usize].clone());
            match self.pattern(terms, row, column.column)? {
                Some(pattern) => self.add_row(&mut context, rule, old, pattern, width, column.column)?,
                None => self.push_row(terms, rule, old)?,
            }
        }
        let state = self.add_state(terms, function, width + terms.arity(symbol) as u32, start)?;
        self.inspected.insert((column.start, symbol), state);
        Ok(state)
    }

    /// One of the two states after a split.
    pub fn split(&mut self, terms: &Terms, column: Column, with_constructors: bool) -> Result<u32> {
        if let Some(&state) = self.parts.get(&(column.start, with_constructors)) {
            return Ok(state);
        }
        let (State { function, width, rows, .. }, start) =
            (self.states[column.state as usize].clone(), self.rows.len());
        for row in rows {
            if self.pattern(terms, row, column.column)?.is_some() == with_constructors {
                self.push_row(terms, self.rules[row as usize], self.rows[row as usize].clone())?;
            }
        }
        let state = self.add_state(terms, function, width, start)?;
        self.parts.insert((column.start, with_constructors), state);
        Ok(state)
    }

    /// What a row has in a column, if that is a constructor and not inspected.
    fn pattern(&self, terms: &Terms, row: u32, column: u32) -> Result<Option<TermId>> {
        let Range { start, end } = self.rows[row as usize].patterns;
        terms.budget.work(4 + (end - start) as usize)?;
        Ok(self.patterns[start as usize..end as usize].iter().find(|entry| entry.0 == column).map(|entry| entry.1))
    }

    /// Adds `row` without the column `inspected`, and with the arguments of `pattern` in the columns from `width` on.
    fn add_row(
        &mut self,
        Context { terms, program, slots }: &mut Context,
        rule: u32,
        mut row: Row,
        pattern: TermId,
        width: u32,
        inspected: u32,
    ) -> Result<()> {
        let start = self.patterns.len() as u32;
        for position in row.patterns {
            let entry = self.patterns[position as usize];
            if entry.0 != inspected {
                terms.budget.push(&mut self.patterns, entry)?;
            }
        }
        for (column, &argument) in (width..).zip(terms.arguments(pattern)) {
            if let Some(x) = terms.variable(argument) {
                terms.budget.push(&mut self.variables, (x, column, row.variables))?;
                row.variables = self.variables.len() as u32 - 1;
            } else {
                terms.budget.push(&mut self.patterns, (column, argument))?;
            }
        }
        row.patterns = start..self.patterns.len() as u32;
        if row.patterns.is_empty() {
            let (first, count, mut link) = (slots.len(), program.rules[rule as usize].variables, row.variables);
            terms.budget.reserve(slots, count)?;
            slots.resize(first + count, 0);
            while let Some(&(x, column, before)) = self.variables.get(link as usize) {
                (slots[first + x as usize], link) = (column, before);
            }
            row.slots = first as u32;
        }
        self.push_row(terms, rule, row)
    }

    fn push_row(&mut self, terms: &Terms, rule: u32, row: Row) -> Result<()> {
        terms.budget.push(&mut self.rules, rule)?;
        terms.budget.push(&mut self.rows, row)
    }

    /// Makes a state of the rows from `start` on, and pays for its entry in a table.
    fn add_state(&mut self, terms: &Terms, function: u32, width: u32, start: usize) -> Result<u32> {
        let (rows, state) = (start as u32..self.rows.len() as u32, self.states.len() as u32);
        let is_over = self.rows[start..].iter().all(|row| row.patterns.is_empty());
        terms.budget.push(&mut self.states, State { function, width, rows, is_first: false, is_over, latest: None })?;
        terms.budget.entry::<((u32, u32), u32)>()?;
        Ok(state)
    }
}
