//! Symbols, and the arena of hash-consed terms.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

/// The position of a [`Symbol`] in its program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SymbolId(pub(crate) u32);

impl SymbolId {
    /// ⊥, the undefined value.
    pub const BOTTOM: Self = Self(0);
    /// F, the value of a failed reduction.
    pub const FAIL: Self = Self(1);
    /// The built-in function `fails`.
    pub const FAILS: Self = Self(2);
    /// The constructor `true`.
    pub const TRUE: Self = Self(3);
    /// The constructor `false`.
    pub const FALSE: Self = Self(4);

    /// The index into [`Program::symbols`](crate::Program::symbols).
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// A term of a program. Two terms of one program are equal exactly if their ids are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TermId(u32);

impl TermId {
    /// The position in [`Program::terms`](crate::Program::terms). It is above those of the arguments.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// What a symbol stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    /// A data constructor.
    Constructor,
    /// A function, which has at least one rule.
    Function,
    /// A free variable of a goal.
    Variable,
    /// ⊥.
    Bottom,
    /// F.
    Fail,
    /// The built-in function `fails`.
    Fails,
}

/// A name with its arity and its role.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Symbol {
    /// The name, without backticks. Lists are built from `[]` and `[|]`, numerals from `z` and `s`.
    pub name: String,
    /// The number of arguments.
    pub arity: u32,
    /// The role.
    pub kind: Kind,
}

/// The top of a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node<'a> {
    /// A variable of a rule, numbered from 0 by first occurrence in the head. Goals hold none.
    Variable(u32),
    /// A symbol with as many arguments as its arity.
    Apply(SymbolId, &'a [TermId]),
}

/// Set in [`Cell::top`] if the rest is the number of a variable rather than a symbol.
const VARIABLE: u32 = 1 << 31;
const NONE: TermId = TermId(u32::MAX);

#[derive(Clone, Copy)]
struct Cell {
    top: u32,
    /// Where the arguments start; they end where those of the next cell start.
    start: u32,
    /// The first term built whose newest argument is this one. Most terms are found
    /// here, beside their argument, and never enter the hash table.
    parent: TermId,
}

#[derive(Clone, Default)]
pub(crate) struct Arena {
    cells: Vec<Cell>,
    arguments: Vec<TermId>,
    constants: Vec<TermId>,
    variables: Vec<TermId>,
    table: HashTable<(u32, TermId)>,
    hasher: DefaultHashBuilder,
}

impl Arena {
    pub fn ids(&self) -> impl ExactSizeIterator<Item = TermId> + use<> {
        self.ids_from(0)
    }

    pub fn ids_from(&self, first: usize) -> impl ExactSizeIterator<Item = TermId> + use<> {
        (first as u32..self.cells.len() as u32).map(TermId)
    }

    /// The number of symbols in all terms, counting what is shared once.
    pub fn size(&self) -> usize {
        self.cells.len() + self.arguments.len()
    }

    #[inline]
    pub fn node(&self, term: TermId) -> Node<'_> {
        let cell = self.cells[term.index()];
        if cell.top & VARIABLE != 0 {
            return Node::Variable(cell.top & !VARIABLE);
        }
        let next = self.cells.get(term.index() + 1);
        let end = next.map_or(self.arguments.len(), |next| next.start as usize);
        Node::Apply(SymbolId(cell.top), &self.arguments[cell.start as usize..end])
    }

    pub fn variable(&mut self, number: u32) -> TermId {
        while self.variables.len() <= number as usize {
            let term = self.push(VARIABLE | self.variables.len() as u32, &[]);
            self.variables.push(term);
        }
        self.variables[number as usize]
    }

    pub fn apply(&mut self, symbol: SymbolId, arguments: &[TermId]) -> TermId {
        let Some(newest) = arguments.iter().max() else {
            return self.constant(symbol);
        };
        let wanted = Node::Apply(symbol, arguments);
        let parent = self.cells[newest.index()].parent;
        if parent == NONE {
            let term = self.push(symbol.0, arguments);
            self.cells[newest.index()].parent = term;
            return term;
        }
        if self.node(parent) == wanted {
            return parent;
        }
        let hash = self.hasher.hash_one((symbol, arguments)) as u32;
        let same = |&(other, term): &(u32, TermId)| other == hash && self.node(term) == wanted;
        if let Some(&(_, term)) = self.table.find(widen(hash), same) {
            return term;
        }
        let term = self.push(symbol.0, arguments);
        self.table.insert_unique(widen(hash), (hash, term), |entry| widen(entry.0));
        term
    }

    fn constant(&mut self, symbol: SymbolId) -> TermId {
        if self.constants.len() <= symbol.index() {
            self.constants.resize(symbol.index() + 1, NONE);
        }
        if self.constants[symbol.index()] == NONE {
            self.constants[symbol.index()] = self.push(symbol.0, &[]);
        }
        self.constants[symbol.index()]
    }

    fn push(&mut self, top: u32, arguments: &[TermId]) -> TermId {
        // The limit on source text keeps both counts far below 2^32.
        let term = TermId(u32::try_from(self.cells.len()).expect("fewer than 2^32 terms"));
        let start = u32::try_from(self.arguments.len()).expect("fewer than 2^32 arguments");
        self.cells.push(Cell { top, start, parent: NONE });
        self.arguments.extend(arguments.iter().copied());
        term
    }
}

/// Tables keep 32 bits of each hash, so that growing them touches no other memory.
pub(crate) fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
