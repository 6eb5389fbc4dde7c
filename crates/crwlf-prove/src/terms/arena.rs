//! The arena of c-terms.

use crwlf_syntax::{Kind, Program, SymbolId};

use super::hashing::{Table, hash};
use crate::ids::{Arena, Id, id};

id!(
    /// A c-term. Its arguments have lower ids.
    Term
);

impl Term {
    pub const BOTTOM: Term = Term(0);
    pub const FAIL: Term = Term(1);
    pub const TRUE: Term = Term(2);
    pub const FALSE: Term = Term(3);
}

/// What occurs in a c-term, besides constructors.
#[derive(Clone, Copy)]
pub struct Holds(u8);

impl Holds {
    pub const BOTTOM: Holds = Holds(1);
    pub const FAIL: Holds = Holds(2);
    pub const VARIABLE: Holds = Holds(4);
    pub const BOTTOM_OR_FAIL: Holds = Holds(3);
    pub const ANY: Holds = Holds(7);
}

/// Up to `N` arguments stand in place, to be read in one go. Of more, the first says where they start in a spill.
#[derive(Clone, Copy)]
pub(super) struct Arguments<const N: usize>([Term; N]);

impl<const N: usize> Arguments<N> {
    #[inline(always)]
    pub fn new(arguments: &[Term], spill: &mut Vec<Term>) -> Self {
        let mut inline = std::array::from_fn(|index| arguments.get(index).copied().unwrap_or_default());
        if arguments.len() > N {
            inline[0] = Term::at(spill.len());
            spill.extend_from_slice(arguments);
        }
        Arguments(inline)
    }

    #[inline(always)]
    pub fn get<'a>(&'a self, arity: usize, spill: &'a [Term]) -> &'a [Term] {
        self.0.get(..arity).unwrap_or_else(|| &spill[self.0[0].index()..][..arity])
    }

    #[inline(always)]
    pub fn are(&self, arguments: &[Term], spill: &[Term]) -> bool {
        self.get(arguments.len(), spill).iter().zip(arguments).all(|(a, b)| a == b)
    }
}

pub(super) struct Node {
    symbol: SymbolId,
    arity: u16,
    holds: Holds,
    /// Set only while a union of sets is being made.
    pub is_gathered: bool,
    arguments: Arguments<2>,
    /// The first c-term made on this one, or ⊥. Most are found here, and never enter the table.
    first_parent: Term,
    /// Likewise the number of the first call, or 0.
    pub first_call: u32,
}

pub struct Terms {
    pub(super) nodes: Arena<Term, Node>,
    spill: Vec<Term>,
    constants: Vec<Term>,
    table: Table<Term>,
}

impl Terms {
    pub fn new(program: &Program) -> Self {
        let (nodes, spill, constants) = (Arena::default(), Vec::new(), vec![Term::BOTTOM; program.symbols().len()]);
        let mut terms = Terms { nodes, spill, constants, table: Table::new() };
        let first = [SymbolId::BOTTOM, SymbolId::FAIL, SymbolId::TRUE, SymbolId::FALSE];
        for symbol in first.into_iter().chain(program.symbol_ids().filter(|symbol| !first.contains(symbol))) {
            let holds = match program.symbol(symbol).kind {
                Kind::Bottom => Holds::BOTTOM,
                Kind::Fail => Holds::FAIL,
                Kind::Variable => Holds::VARIABLE,
                Kind::Constructor if program.symbol(symbol).arity == 0 => Holds(0),
                _ => continue,
            };
            let term = terms.push(symbol, &[]);
            (terms.nodes[term].holds, terms.constants[symbol.index()]) = (holds, term);
        }
        terms
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn bytes(&self) -> usize {
        self.nodes.bytes() + size_of_val(&*self.spill) + self.table.bytes()
    }

    #[inline(always)]
    pub fn symbol(&self, term: Term) -> SymbolId {
        self.nodes[term].symbol
    }

    #[inline(always)]
    pub fn arguments(&self, term: Term) -> &[Term] {
        let node = &self.nodes[term];
        node.arguments.get(node.arity.into(), &self.spill)
    }

    #[inline(always)]
    pub fn has(&self, term: Term, any_of: Holds) -> bool {
        self.nodes[term].holds.0 & any_of.0 != 0
    }

    /// Whether it is ⊥ or a free variable, which neither match a constructor nor clash with one.
    #[inline(always)]
    pub fn is_unknown(&self, term: Term) -> bool {
        self.nodes[term].arity == 0 && self.has(term, Holds::ANY) && term != Term::FAIL
    }

    /// `symbol(arguments)`
    #[inline]
    pub fn make(&mut self, symbol: SymbolId, arguments: &[Term]) -> Term {
        if arguments.is_empty() {
            return self.constants[symbol.index()];
        }
        for &argument in arguments.iter().rev() {
            match self.nodes[argument].first_parent {
                Term::BOTTOM => {
                    let term = self.push(symbol, arguments);
                    self.nodes[argument].first_parent = term;
                    return term;
                }
                first if self.is(first, symbol, arguments) => return first,
                _ => {}
            }
        }
        self.table.find(hash(symbol.index(), arguments), |term| self.is(term, symbol, arguments)).unwrap_or_else(
            |vacancy| {
                let term = self.push(symbol, arguments);
                self.table.fill(vacancy, term);
                term
            },
        )
    }

    /// Reads what [`make`](Self::make) is going to read. A loop of these waits for its cache misses together.
    #[inline(always)]
    pub(super) fn foresee(&self, symbol: SymbolId, arguments: &[Term]) -> u16 {
        let first = arguments.last().map_or(Term::BOTTOM, |&last| self.nodes[last].first_parent);
        self.nodes[first].arity ^ self.nodes[self.table.first(hash(symbol.index(), arguments))].arity
    }

    #[inline(always)]
    fn is(&self, term: Term, symbol: SymbolId, arguments: &[Term]) -> bool {
        self.nodes[term].symbol == symbol && self.nodes[term].arguments.are(arguments, &self.spill)
    }

    #[inline(always)]
    fn push(&mut self, symbol: SymbolId, arguments: &[Term]) -> Term {
        self.nodes.add(Node {
            symbol,
            arity: arguments.len() as u16,
            holds: Holds(arguments.iter().fold(0, |all, &argument| all | self.nodes[argument].holds.0)),
            is_gathered: false,
            arguments: Arguments::new(arguments, &mut self.spill),
            first_parent: Term::BOTTOM,
            first_call: 0,
        })
    }
}
