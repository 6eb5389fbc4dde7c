//! Cells, their remembered results, and choices.

use std::ops::Range;

use hashbrown::HashMap;

use crate::chains::Chains;

use crate::demand::Place;
use crate::store::TAGGED;
use crate::terms::Term;

/// A c-term or, if tagged, a cell.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Value(pub u32);

impl Value {
    pub const BOTTOM: Value = Value::of(Term::BOTTOM);
    pub const FAIL: Value = Value::of(Term::FAIL);

    pub const fn of(term: Term) -> Value {
        Value(term.0)
    }

    pub fn term(self) -> Option<Term> {
        (self.0 & TAGGED == 0).then_some(Term(self.0))
    }

    pub fn cell(self) -> Option<CellId> {
        (self.0 & TAGGED != 0).then_some(CellId(self.0 & !TAGGED))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct CellId(pub u32);

impl CellId {
    /// Stands for the goal, and encloses every other cell.
    pub const ROOT: CellId = CellId(0);

    pub fn value(self) -> Value {
        Value(self.0 | TAGGED)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// A head normal form, with this constructor.
    Construct(u32),
    /// The call, `fails` or constraint at this site.
    Site(u32),
    /// What the enclosing call has still to try: a position in `Heap::remainders`.
    Remainder(u32),
    /// Its one argument, passed through so that the demand shows how much of it was looked at.
    Watch,
}

#[derive(Clone, Copy)]
pub struct Cell {
    pub kind: Kind,
    /// For a constructor instead: the c-term that it is, or a cell inside that kept it from being read as one, or zero.
    pub place: Place,
    /// The expression that it is a part of or, for the top of a body, the call.
    pub parent: CellId,
    pub arguments: u32,
    /// The root of its decision tree. For a constructor instead: a mark left by the last walk that passed.
    pub memo: u32,
    /// The level of its search while that is under way, or zero.
    pub level: u32,
    /// How often it could not be read as a c-term.
    pub misread: u8,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct ChoiceId(pub u32);

/// A choice, and the number of an alternative.
pub type Decision = (ChoiceId, u32);

/// A node of a cell's decision tree.
#[derive(Clone, Copy)]
pub enum Memo {
    /// Not known. In the slice with this number it was starved at this depth, so only a shallower try can do better.
    Open(u32, u32),
    /// It depends on this choice. If that has few alternatives, their nodes start here.
    Case(ChoiceId, u32),
    /// The same as this value.
    Same(Value),
    Choice(ChoiceId),
    /// A remainder that had no further outcome.
    Nothing,
}

pub struct Choice {
    pub call: CellId,
    pub outcomes: Range<u32>,
    /// The last alternative is a remainder.
    pub unfinished: bool,
    /// The alternative in force and the level that chose it, or level zero.
    pub taken: (u32, u32),
    pub stamp: u32,
}

#[derive(Clone)]
pub struct Outcome {
    pub value: Value,
    /// The decisions inside the call that led here, which the value's cells depend on.
    pub implies: Range<u32>,
}

/// A rule to try, or all of them, under some decisions.
#[derive(Clone)]
pub struct Untried {
    pub rule: Option<u32>,
    /// The call, if its arguments were c-terms when the rule was selected.
    pub ground: Option<Term>,
    pub under: Range<u32>,
}

#[derive(Clone)]
pub struct Remainder {
    pub untried: Range<u32>,
    /// What the call has handed out so far: anything at all, and F.
    pub given: bool,
    pub failure_given: bool,
}

/// Choices with more alternatives than this keep their nodes in a table.
const NARROW: u32 = 4;

#[derive(Default)]
pub struct Heap {
    pub cells: Vec<Cell>,
    pub values: Vec<Value>,
    pub memos: Vec<Memo>,
    pub choices: Vec<Choice>,
    pub outcomes: Vec<Outcome>,
    pub decisions: Vec<Decision>,
    pub untried: Vec<Untried>,
    pub remainders: Vec<Remainder>,
    /// For a call, and a hash of a rule with its bindings: where the conditions and the body stand in `values`.
    pub instances: Chains,
    pub overlaps: HashMap<u32, bool>,
    pub stamp: u32,
    wide: HashMap<(u32, u32), u32>,
}

/// Appends to an arena, and says where.
pub fn store<T>(arena: &mut Vec<T>, items: impl IntoIterator<Item = T>) -> Range<u32> {
    let start = arena.len() as u32;
    arena.extend(items);
    start..arena.len() as u32
}

impl Heap {
    pub fn new() -> Self {
        let mut heap = Heap::default();
        heap.add_cell(Kind::Watch, 0, CellId::ROOT, &[]);
        heap
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.cells)
            + size_of_val(&*self.values)
            + size_of_val(&*self.memos)
            + size_of_val(&*self.choices)
            + size_of_val(&*self.outcomes)
            + size_of_val(&*self.decisions)
            + size_of_val(&*self.untried)
            + size_of_val(&*self.remainders)
            + self.instances.bytes()
            + self.wide.allocation_size()
    }

    #[inline(always)]
    pub fn cell(&mut self, cell: CellId) -> &mut Cell {
        &mut self.cells[cell.0 as usize]
    }

    #[inline(always)]
    pub fn choice(&mut self, choice: ChoiceId) -> &mut Choice {
        &mut self.choices[choice.0 as usize]
    }

    pub fn argument(&self, cell: CellId, index: usize) -> Value {
        self.values[self.cells[cell.0 as usize].arguments as usize + index]
    }

    pub fn add_cell(&mut self, kind: Kind, place: Place, parent: CellId, arguments: &[Value]) -> CellId {
        let memo =
            if matches!(kind, Kind::Construct(_)) { 0 } else { store(&mut self.memos, [Memo::Open(0, 0)]).start };
        let arguments = store(&mut self.values, arguments.iter().copied()).start;
        self.cells.push(Cell { kind, place, parent, arguments, memo, level: 0, misread: 0 });
        CellId(self.cells.len() as u32 - 1)
    }

    pub fn add_choice(
        &mut self,
        call: CellId,
        outcomes: impl IntoIterator<Item = Outcome>,
        unfinished: bool,
    ) -> ChoiceId {
        let outcomes = store(&mut self.outcomes, outcomes);
        self.choices.push(Choice { call, outcomes, unfinished, taken: (0, 0), stamp: 0 });
        ChoiceId(self.choices.len() as u32 - 1)
    }

    /// Makes a node depend on a choice.
    pub fn split(&mut self, node: u32, choice: ChoiceId) {
        let alternatives = self.choice(choice).outcomes.len() as u32;
        let first = if alternatives > NARROW { 0 } else { self.memos.len() as u32 };
        if first != 0 {
            self.memos.resize((first + alternatives) as usize, Memo::Open(0, 0));
        }
        self.memos[node as usize] = Memo::Case(choice, first);
    }

    /// The node for one alternative of the `Case` at `node`.
    #[inline(always)]
    pub fn below(&mut self, node: u32, first: u32, alternative: u32) -> u32 {
        if first != 0 {
            return first + alternative;
        }
        *self.wide.entry((node, alternative)).or_insert_with(|| store(&mut self.memos, [Memo::Open(0, 0)]).start)
    }
}
