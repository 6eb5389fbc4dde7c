//! Terms in one arena. Equal c-terms have equal ids, so they are compared in one step.

use std::hash::BuildHasher;
use std::num::NonZeroU32;

use hashbrown::{DefaultHashBuilder, HashTable};

use crate::error::{Fault, Result};
use crate::format::{BOTTOM, FAIL, FAILS, Kind};
use crate::limits::Budget;
use crate::signature::Signature;

/// A term of a checked certificate. An argument's id is below its parent's.
///
/// Two c-terms are equal exactly if their ids are. A term with a call in it may have several ids.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TermId(pub(crate) u32);

impl TermId {
    /// A small number, for indexing tables.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What a term starts with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    /// A symbol, by number. ⊥, F and the free variables of statements are symbols.
    Symbol(u32),
    /// A variable of a program rule.
    Variable(u32),
}

/// What occurs anywhere in a term, as bits.
pub(crate) mod has {
    pub const BOTTOM: u8 = 1;
    pub const FAIL: u8 = 2;
    pub const FAILS: u8 = 4;
    pub const FUNCTION: u8 = 8;
    pub const FREE_VARIABLE: u8 = 16;
    pub const RULE_VARIABLE: u8 = 32;
    pub const CALL: u8 = FAILS + FUNCTION;
    pub const BOTTOM_OR_FAIL: u8 = BOTTOM + FAIL;
    pub const CALL_OR_RULE_VARIABLE: u8 = CALL + RULE_VARIABLE;
}

const INLINE: usize = 3;

struct Node {
    /// The symbol or, for a variable of a rule, its number.
    head: u32,
    /// Up to three arguments stand here, to be read in one go. With more, the first says where they start.
    arguments: [TermId; INLINE],
    /// The first interned term that has this one as its youngest argument. Most need no place in the table.
    parent: Option<NonZeroU32>,
    arity: u16,
    has: u8,
}

pub(crate) struct Terms {
    pub signature: Signature,
    pub budget: Budget,
    nodes: Vec<Node>,
    arguments: Vec<TermId>,
    interned: HashTable<(u32, TermId)>,
    hasher: DefaultHashBuilder,
}

impl Terms {
    pub const BOTTOM: TermId = TermId(0);
    pub const FAIL: TermId = TermId(1);

    pub fn new(budget: Budget) -> Result<Self> {
        let mut terms = Terms {
            signature: Signature::new(),
            budget,
            nodes: Vec::new(),
            arguments: Vec::new(),
            interned: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
        };
        terms.apply(BOTTOM, &[])?;
        terms.apply(FAIL, &[])?;
        Ok(terms)
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn head(&self, term: TermId) -> Head {
        let node = &self.nodes[term.index()];
        if (node.arity, node.has) == (0, has::RULE_VARIABLE) {
            Head::Variable(node.head)
        } else {
            Head::Symbol(node.head)
        }
    }

    pub fn arguments(&self, term: TermId) -> &[TermId] {
        let node = &self.nodes[term.index()];
        let arity = usize::from(node.arity);
        node.arguments.get(..arity).unwrap_or_else(|| &self.arguments[node.arguments[0].index()..][..arity])
    }

    pub fn has(&self, term: TermId, any_of: u8) -> bool {
        self.nodes[term.index()].has & any_of != 0
    }

    /// Whether a term holds nothing but members of DC.
    pub fn is_ground(&self, term: TermId) -> bool {
        !self.has(term, u8::MAX)
    }

    /// The member of DC that a term starts with.
    pub fn constructor(&self, term: TermId) -> Option<u32> {
        let Head::Symbol(symbol) = self.head(term) else { return None };
        (symbol > FAIL && self.signature.symbols[symbol as usize].kind == Kind::Constructor).then_some(symbol)
    }

    /// A constructor or variable, numbered `first` or higher, that starts no term.
    pub fn unused_symbol(&self, first: usize) -> Option<usize> {
        let mut used = vec![false; self.signature.symbols.len()];
        for node in self.nodes.iter().filter(|node| node.has & has::RULE_VARIABLE == 0) {
            used[node.head as usize] = true;
        }
        (first..used.len()).find(|&symbol| !used[symbol])
    }

    /// `symbol(arguments)`. Calls are never compared by id, so they are spared the table.
    pub fn apply(&mut self, symbol: u32, arguments: &[TermId]) -> Result<TermId> {
        let (head, has) = (Head::Symbol(symbol), self.contents(symbol, arguments)?);
        if has & has::CALL == 0 {
            return self.intern(head, arguments, has);
        }
        let last = TermId(self.len() as u32 - 1);
        if self.is(last, head, arguments) { Ok(last) } else { self.push(head, arguments, has) }
    }

    /// A subterm of the program, where every term has one id.
    pub fn in_program(&mut self, head: Head, arguments: &[TermId]) -> Result<TermId> {
        let has = match head {
            Head::Symbol(symbol) => self.contents(symbol, arguments)?,
            Head::Variable(_) => has::RULE_VARIABLE,
        };
        self.intern(head, arguments, has)
    }

    #[inline(always)]
    fn contents(&self, number: u32, arguments: &[TermId]) -> Result<u8> {
        let symbol = self.signature.get(number)?;
        if symbol.arity as usize != arguments.len() {
            return Fault::Count { what: "arguments", needed: symbol.arity as usize, given: arguments.len() }.reject();
        }
        let own = match (number, symbol.kind) {
            (BOTTOM, _) => has::BOTTOM,
            (FAIL, _) => has::FAIL,
            (FAILS, _) => has::FAILS,
            (_, Kind::Function) => has::FUNCTION,
            (_, Kind::Variable) => has::FREE_VARIABLE,
            (_, Kind::Constructor) => 0,
        };
        Ok(arguments.iter().fold(own, |has, argument| has | self.nodes[argument.index()].has))
    }

    #[inline(always)]
    fn is(&self, term: TermId, head: Head, arguments: &[TermId]) -> bool {
        self.head(term) == head && self.arguments(term).iter().zip(arguments).all(|(a, b)| a == b)
    }

    #[inline(always)]
    fn intern(&mut self, head: Head, arguments: &[TermId], has: u8) -> Result<TermId> {
        if let Some(youngest) = arguments.iter().max() {
            let Some(parent) = self.nodes[youngest.index()].parent else {
                let term = self.push(head, arguments, has)?;
                self.nodes[youngest.index()].parent = NonZeroU32::new(term.0);
                return Ok(term);
            };
            if self.is(TermId(parent.get()), head, arguments) {
                return Ok(TermId(parent.get()));
            }
        }
        // Each entry keeps its hash, so the table grows without reading the arena.
        let hash = self.hasher.hash_one((head, arguments)) as u32;
        let wide = |hash: u32| u64::from(hash) * 0x1_0000_0001;
        if let Some(&(_, term)) = self.interned.find(wide(hash), |&(_, term)| self.is(term, head, arguments)) {
            return Ok(term);
        }
        self.budget.memory(20)?;
        let term = self.push(head, arguments, has)?;
        self.interned.insert_unique(wide(hash), (hash, term), |&(hash, _)| wide(hash));
        Ok(term)
    }

    #[inline(always)]
    fn push(&mut self, head: Head, arguments: &[TermId], has: u8) -> Result<TermId> {
        let mut inline = std::array::from_fn(|index| arguments.get(index).copied().unwrap_or_default());
        self.budget.memory(size_of::<Node>())?;
        if arguments.len() > INLINE {
            self.budget.memory(size_of_val(arguments))?;
            inline[0] = TermId(self.arguments.len() as u32);
            self.arguments.extend(arguments);
        }
        let (Head::Symbol(head) | Head::Variable(head)) = head;
        self.nodes.push(Node { head, arguments: inline, parent: None, arity: arguments.len() as u16, has });
        Ok(TermId(self.len() as u32 - 1))
    }
}
