//! Hash-consed c-terms, and calls on them, in one array of words.

use crwlf_syntax::{Kind, Program, SymbolId};
use hashbrown::HashMap;

use crate::hashing::{TermTable, mix};

/// The offset of a term: a word for its symbol and flags, a spare word, then its arguments.
/// A c-term has one more word in front, for the first call made on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(pub u32);

impl Term {
    pub const BOTTOM: Term = Term(1);
    pub const FAIL: Term = Term(4);
    pub const TRUE: Term = Term(7);
    pub const FALSE: Term = Term(10);
}

/// The flags of a c-term say what occurs in it.
pub const HAS_BOTTOM: u32 = 1;
pub const HAS_FAIL: u32 = 2;
pub const HAS_VARIABLE: u32 = 4;
pub const HAS_ANY: u32 = 7;
/// The flags of a call are its state in the table, and belong to the evaluator.
pub const CALL_FLAGS: [u32; 4] = [1, 2, 4, 8];
/// The spare word holds the position of the term's step in the certificate.
pub const WRITTEN: u32 = 32;
const FLAG_BITS: u32 = 6;
pub const MAX_SYMBOLS: usize = 1 << (32 - FLAG_BITS);

#[derive(Clone, Copy)]
struct Symbol {
    arity: u32,
    kind: Kind,
    /// The term, if the symbol has no arguments and it was made.
    constant: Term,
    /// An argument that its recursive calls pass on unchanged.
    parameter: Option<u16>,
}

pub struct Terms {
    words: Vec<Term>,
    symbols: Vec<Symbol>,
    /// The first is for all terms. The others are for the calls of one function with one value of its parameter.
    tables: Vec<TermTable>,
    table_bytes: usize,
    directory: HashMap<(u32, Term), usize>,
    last_used: ((u32, Term), usize),
}

impl Terms {
    pub fn new(program: &Program) -> Self {
        let symbols = program.symbols().iter().map(|s| Symbol {
            arity: s.arity,
            kind: s.kind,
            constant: Term(0),
            parameter: None,
        });
        let mut terms = Terms {
            words: Vec::new(),
            symbols: symbols.collect(),
            tables: vec![TermTable::new()],
            table_bytes: 0,
            directory: HashMap::new(),
            last_used: ((0, Term(0)), 0),
        };
        for symbol in [SymbolId::BOTTOM, SymbolId::FAIL, SymbolId::TRUE, SymbolId::FALSE] {
            terms.make(symbol.index() as u32, &[]);
        }
        terms
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.words) + self.table_bytes + self.directory.allocation_size() + size_of_val(&*self.symbols)
    }

    /// Frees the tables, after which no term may be made.
    pub fn freeze(&mut self) {
        (self.tables, self.directory) = Default::default();
    }

    /// Gives the calls of a function a table for each value of one argument. A recursion that keeps that value then
    /// works in a table small enough for the cache. It must be said before the first call is made.
    pub fn set_parameter(&mut self, function: u32, column: Option<u16>) {
        self.symbols[function as usize].parameter = column;
    }

    #[inline(always)]
    pub fn symbol(&self, term: Term) -> u32 {
        self.words[term.0 as usize].0 >> FLAG_BITS
    }

    #[inline(always)]
    pub fn arity(&self, symbol: u32) -> usize {
        self.symbols[symbol as usize].arity as usize
    }

    #[inline(always)]
    pub fn kind(&self, symbol: u32) -> Kind {
        self.symbols[symbol as usize].kind
    }

    #[inline(always)]
    pub fn arguments(&self, term: Term) -> &[Term] {
        &self.words[term.0 as usize + 2..][..self.arity(self.symbol(term))]
    }

    #[inline(always)]
    pub fn flags(&self, term: Term) -> u32 {
        self.words[term.0 as usize].0 % (1 << FLAG_BITS)
    }

    #[inline(always)]
    pub fn has(&self, term: Term, any_of: u32) -> bool {
        self.flags(term) & any_of != 0
    }

    pub fn set_flags(&mut self, term: Term, set: u32, clear: u32) {
        let word = &mut self.words[term.0 as usize].0;
        *word = (*word | set) & !clear;
    }

    /// For a call, its entry in the table. For a c-term, the first c-term made on it.
    #[inline(always)]
    pub fn spare(&self, term: Term) -> u32 {
        self.words[term.0 as usize + 1].0
    }

    pub fn set_spare(&mut self, term: Term, value: u32) {
        self.words[term.0 as usize + 1].0 = value;
    }

    /// `symbol(arguments)`, where the arguments are c-terms.
    #[inline]
    pub fn make(&mut self, symbol: u32, arguments: &[Term]) -> Term {
        if arguments.is_empty() {
            if self.symbols[symbol as usize].constant == Term(0) {
                self.symbols[symbol as usize].constant = self.push(symbol, &[]);
            }
            return self.symbols[symbol as usize].constant;
        }
        // Most terms are the first of their kind on one of their arguments. Keeping them there spares a cache miss.
        let is_call = self.kind(symbol) != Kind::Constructor;
        for argument in arguments.iter().rev() {
            let slot = (if is_call { argument.0 - 1 } else { argument.0 + 1 }) as usize;
            match self.words[slot] {
                Term(0) => {
                    self.words[slot] = self.push(symbol, arguments);
                    return self.words[slot];
                }
                first if self.is(first, symbol, arguments) => return first,
                _ => {}
            }
        }
        self.look_up(symbol, arguments)
    }

    /// Reads what making this c-term is going to read. A loop of these waits for its cache misses together.
    #[inline(always)]
    pub fn foresee(&self, constructor: u32, arguments: &[Term]) -> u32 {
        let first = arguments.last().map_or(0, |&last| self.spare(last));
        self.words[first as usize].0 ^ self.words[self.tables[0].first(hash(constructor, arguments)).0 as usize].0
    }

    /// The entry of the first call made on a c-term, or some other word.
    #[inline(always)]
    pub fn first_entry(&self, term: Term) -> u32 {
        self.spare(self.words[term.0 as usize - 1])
    }

    #[inline(always)]
    fn is(&self, term: Term, symbol: u32, arguments: &[Term]) -> bool {
        self.symbol(term) == symbol && arguments.iter().zip(&self.words[term.0 as usize + 2..]).all(|(a, b)| a == b)
    }

    fn look_up(&mut self, symbol: u32, arguments: &[Term]) -> Term {
        let parameter = self.symbols[symbol as usize].parameter;
        let table = parameter.map_or(0, |column| self.table_for((symbol, arguments[usize::from(column)])));
        let hash = hash(symbol, arguments);
        self.tables[table].find(hash, |term| self.is(term, symbol, arguments)).unwrap_or_else(|slot| {
            let term = self.push(symbol, arguments);
            self.table_bytes += self.tables[table].fill(slot, hash, term);
            term
        })
    }

    #[inline(always)]
    fn table_for(&mut self, key: (u32, Term)) -> usize {
        if self.last_used.0 != key {
            let table = *self.directory.entry(key).or_insert_with(|| {
                self.tables.push(TermTable::new());
                self.table_bytes += size_of::<TermTable>() + 2 * self.tables[self.tables.len() - 1].bytes();
                self.tables.len() - 1
            });
            self.last_used = (key, table);
        }
        self.last_used.1
    }

    #[inline(always)]
    fn push(&mut self, symbol: u32, arguments: &[Term]) -> Term {
        let flags = match self.kind(symbol) {
            Kind::Constructor => arguments.iter().fold(0, |all, t| all | self.words[t.0 as usize].0) & HAS_ANY,
            Kind::Bottom => HAS_BOTTOM,
            Kind::Fail => HAS_FAIL,
            Kind::Variable => HAS_VARIABLE,
            Kind::Function | Kind::Fails => 0,
        };
        if self.kind(symbol) != Kind::Function {
            self.words.push(Term(0));
        }
        let term = Term(self.words.len() as u32);
        self.words.extend([Term(symbol << FLAG_BITS | flags), Term(0)]);
        self.words.extend(arguments.iter().copied());
        term
    }
}

#[inline(always)]
fn hash(symbol: u32, arguments: &[Term]) -> u32 {
    (arguments.iter().fold(mix(1, symbol), |hash, argument| mix(hash, argument.0)) >> 32) as u32
}
