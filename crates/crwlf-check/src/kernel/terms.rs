//! Symbols, and terms in one arena. Equal c-terms have equal ids, so they are compared in one step.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use super::budget::Budget;
use super::flaw::{Flaw, Found, Result, ensure};
use super::statement::{Head, TermId};
use crate::format::{BOTTOM, FAIL, Kind, Symbol};

/// What occurs anywhere in a term, as bits.
pub(crate) mod has {
    pub const BOTTOM: u8 = 1;
    pub const FAIL: u8 = 2;
    pub const FAILS: u8 = 4;
    /// A function or `fails`.
    pub const CALL: u8 = 8;
    pub const FREE_VARIABLE: u8 = 16;
    pub const RULE_VARIABLE: u8 = 32;
    /// A constructor of two or more arguments.
    pub const BRANCHING: u8 = 64;
    /// Only the family of reductions follows the rules to set it, and only that family reads it.
    pub const FAILS_IN_REACH: u8 = 128;
    pub const BOTTOM_OR_FAIL: u8 = BOTTOM + FAIL;
    pub const CALL_OR_RULE_VARIABLE: u8 = CALL + RULE_VARIABLE;
}

/// A term's first word holds its symbol above the eight bits of `has`.
const MAX_SYMBOLS: usize = 1 << 24;
/// The first word of a variable of a rule. No other term has it, since ⊥ has no arguments.
const VARIABLE: TermId = header(BOTTOM, has::RULE_VARIABLE);

const fn header(symbol: u32, has: u8) -> TermId {
    TermId(symbol << 8 | has as u32)
}

/// Each entry of the table keeps its hash, so the table grows without reading the arena.
fn wide(hash: u32) -> u64 {
    u64::from(hash) * 0x1_0000_0001
}

pub(crate) struct Terms {
    pub budget: Budget,
    /// ⊥ and F stand here as constructors and `fails` as a function; the rules tell them apart by number.
    pub symbols: Vec<Symbol>,
    /// The arity of each symbol, and what it brings to `has`.
    shapes: Vec<(u16, u8)>,
    /// An id is the position of a term's first word. Its arguments follow, or for a variable its number.
    ///
    /// The word before a c-term other than ⊥ names the first c-term that has it as its youngest argument, or is ⊥
    /// if there is none. Most c-terms are found there, and need no place in `interned`.
    words: Vec<TermId>,
    interned: HashTable<(u32, TermId)>,
    /// For each symbol, the c-term that is just that symbol, or ⊥ until it is made.
    constants: Vec<TermId>,
    hasher: DefaultHashBuilder,
    /// The newest term that is not a c-term.
    newest: TermId,
}

impl Terms {
    pub const BOTTOM: TermId = TermId(0);
    pub const FAIL: TermId = TermId(2);

    pub fn new(budget: Budget) -> Self {
        let built_in = [
            ("#bot", Kind::Constructor, 0, has::BOTTOM),
            ("#fail", Kind::Constructor, 0, has::FAIL),
            ("fails", Kind::Function, 1, has::CALL + has::FAILS + has::FAILS_IN_REACH),
            ("true", Kind::Constructor, 0, 0),
            ("false", Kind::Constructor, 0, 0),
        ];
        Terms {
            budget,
            symbols: built_in.map(|(name, kind, arity, _)| Symbol { name: name.into(), kind, arity }).into(),
            shapes: built_in.map(|(.., arity, has)| (arity as u16, has)).into(),
            words: vec![header(BOTTOM, has::BOTTOM), Terms::BOTTOM, header(FAIL, has::FAIL)],
            interned: HashTable::new(),
            constants: vec![Terms::BOTTOM; built_in.len()],
            hasher: DefaultHashBuilder::default(),
            newest: Terms::BOTTOM,
        }
    }

    pub fn declare(&mut self, name: &str, kind: Kind, arity: u32) -> Result<()> {
        let number = self.symbols.len();
        if number >= MAX_SYMBOLS {
            return Flaw::Limit("the checker on the number of symbols", MAX_SYMBOLS as u64).reject();
        }
        // The name is kept, and kept again as it is printed; and a few tables have an entry for each symbol.
        self.budget.memory(2 * name.len() + 160)?;
        self.budget.push(&mut self.symbols, Symbol { name: name.into(), kind, arity })?;
        let (most, has) = match kind {
            Kind::Constructor => (u16::MAX, if arity >= 2 { has::BRANCHING } else { 0 }),
            Kind::Function => (u16::MAX, has::CALL),
            Kind::Variable => (0, has::FREE_VARIABLE),
        };
        ensure(arity <= most.into(), "a lower arity", || Found::Arity(number as u32))?;
        self.shapes.push((arity as u16, has));
        self.constants.push(Terms::BOTTOM);
        Ok(())
    }

    #[inline(always)]
    pub fn declared(&self, symbol: u32) -> Result<&Symbol> {
        self.symbols.get(symbol as usize).map_or_else(|| Flaw::Unknown("symbol", symbol).reject(), Ok)
    }

    #[inline(always)]
    pub fn arity(&self, symbol: u32) -> usize {
        self.shapes[symbol as usize].0.into()
    }

    /// Whether a symbol is a member of DC.
    #[inline(always)]
    pub fn is_constructor(&self, symbol: u32) -> bool {
        self.shapes[symbol as usize].1 & !has::BRANCHING == 0
    }

    /// Whether a symbol is a function or `fails`.
    #[inline(always)]
    pub fn is_call(&self, symbol: u32) -> bool {
        self.shapes[symbol as usize].1 & has::CALL != 0
    }

    /// For a variable of a rule this is ⊥, which agrees with no constructor and no function.
    #[inline(always)]
    pub fn symbol(&self, term: TermId) -> u32 {
        self.words[term.index()].0 >> 8
    }

    #[inline(always)]
    pub fn variable(&self, term: TermId) -> Option<u32> {
        (self.words[term.index()] == VARIABLE).then(|| self.words[term.index() + 1].0)
    }

    pub fn head(&self, term: TermId) -> Head {
        self.variable(term).map_or(Head::Symbol(self.symbol(term)), Head::Variable)
    }

    #[inline(always)]
    pub fn arguments(&self, term: TermId) -> &[TermId] {
        &self.words[term.index() + 1..][..self.arity(self.symbol(term))]
    }

    /// `position` must be below the arity.
    #[inline(always)]
    pub fn argument(&self, term: TermId, position: usize) -> TermId {
        self.words[term.index() + 1 + position]
    }

    #[inline(always)]
    pub fn has(&self, term: TermId, any_of: u8) -> bool {
        self.words[term.index()].0 & u32::from(any_of) != 0
    }

    /// Whether a term holds nothing but members of DC.
    #[inline(always)]
    pub fn is_ground(&self, term: TermId) -> bool {
        !self.has(term, !has::BRANCHING)
    }

    /// The member of DC that a term starts with.
    #[inline(always)]
    pub fn constructor(&self, term: TermId) -> Option<u32> {
        Some(self.symbol(term)).filter(|&symbol| self.is_constructor(symbol))
    }

    /// Terms made from now on have `fails` in reach if they hold this function. Says whether that is new.
    pub fn function_reaches_fails(&mut self, function: u32) -> bool {
        let has = &mut self.shapes[function as usize].1;
        std::mem::replace(has, *has | has::FAILS_IN_REACH) & has::FAILS_IN_REACH == 0
    }

    /// The same for a term that is already made, but not for those above it.
    pub fn term_reaches_fails(&mut self, term: TermId) -> bool {
        let is_new = !self.has(term, has::FAILS_IN_REACH);
        self.words[term.index()].0 |= u32::from(has::FAILS_IN_REACH);
        is_new
    }

    pub fn new_variable(&mut self, number: u32) -> Result<TermId> {
        self.budget.extend(&mut self.words, &[VARIABLE, TermId(number)])?;
        Ok(TermId(self.words.len() as u32 - 2))
    }

    /// `symbol(arguments)`, for any number and any terms.
    pub fn apply(&mut self, symbol: u32, arguments: &[TermId]) -> Result<TermId> {
        let needed = self.declared(symbol)?.arity as usize;
        if needed != arguments.len() {
            return Flaw::Count { what: "arguments", needed, given: arguments.len() }.reject();
        }
        if symbol <= FAIL {
            Ok([Terms::BOTTOM, Terms::FAIL][symbol as usize])
        } else if self.contents(symbol, arguments) & has::CALL_OR_RULE_VARIABLE == 0 {
            self.construct(symbol, arguments)
        } else {
            if !self.is(self.newest, symbol, arguments) {
                self.newest = self.push(symbol, arguments)?;
            }
            Ok(self.newest)
        }
    }

    /// A member of DC, or a free variable, applied to as many c-terms as it takes.
    #[inline(always)]
    pub fn construct(&mut self, symbol: u32, arguments: &[TermId]) -> Result<TermId> {
        self.budget.work(1 + arguments.len())?;
        let Some(youngest) = arguments.iter().max() else {
            if self.constants[symbol as usize] == Terms::BOTTOM {
                self.constants[symbol as usize] = self.push_c_term(symbol, arguments)?;
            }
            return Ok(self.constants[symbol as usize]);
        };
        if let Some(before) = youngest.index().checked_sub(1) {
            if self.words[before] == Terms::BOTTOM {
                self.words[before] = self.push_c_term(symbol, arguments)?;
                return Ok(self.words[before]);
            }
            if self.is(self.words[before], symbol, arguments) {
                return Ok(self.words[before]);
            }
        }
        self.intern(symbol, arguments)
    }

    fn intern(&mut self, symbol: u32, arguments: &[TermId]) -> Result<TermId> {
        // The table is likely to be far larger than the processor's cache.
        self.budget.work(6)?;
        let hash = self.hasher.hash_one((symbol, arguments)) as u32;
        if let Some(&(_, term)) = self.interned.find(wide(hash), |&(_, term)| self.is(term, symbol, arguments)) {
            return Ok(term);
        }
        self.budget.entry::<(u32, TermId)>()?;
        let term = self.push_c_term(symbol, arguments)?;
        self.interned.insert_unique(wide(hash), (hash, term), |&(hash, _)| wide(hash));
        Ok(term)
    }

    #[inline(always)]
    fn push_c_term(&mut self, symbol: u32, arguments: &[TermId]) -> Result<TermId> {
        self.budget.push(&mut self.words, Terms::BOTTOM)?;
        self.push(symbol, arguments)
    }

    /// A new id for a term that is not a c-term, with as many arguments as the symbol takes.
    #[inline(always)]
    pub fn push(&mut self, symbol: u32, arguments: &[TermId]) -> Result<TermId> {
        let (term, first) = (TermId(self.words.len() as u32), header(symbol, self.contents(symbol, arguments)));
        self.budget.push(&mut self.words, first)?;
        self.budget.extend(&mut self.words, arguments)?;
        Ok(term)
    }

    #[inline(always)]
    fn contents(&self, symbol: u32, arguments: &[TermId]) -> u8 {
        let mut has = self.shapes[symbol as usize].1;
        for argument in arguments {
            has |= self.words[argument.index()].0 as u8;
        }
        has
    }

    /// Whether `term` is `symbol(arguments)`, with these very ids. There must be as many as the symbol takes.
    #[inline(always)]
    pub fn is(&self, term: TermId, symbol: u32, arguments: &[TermId]) -> bool {
        self.symbol(term) == symbol && self.words[term.index() + 1..].iter().zip(arguments).all(|(a, b)| a == b)
    }
}
