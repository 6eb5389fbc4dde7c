//! Calls on c-terms, each with a slot for what is known about it.

use crwlf_syntax::SymbolId;
use hashbrown::HashMap;

use super::arena::{Arguments, Term, Terms};
use super::hashing::{Table, hash};
use crate::ids::{Arena, Id, id};

id!(
    /// A function applied to c-terms. The default stands for no call.
    Call
);

struct Node<S> {
    function: SymbolId,
    arguments: Arguments<3>,
    state: S,
}

/// A recursion that passes one argument on unchanged gets a table for each value of it, small enough for the cache.
type Family = (SymbolId, Term);

pub struct Calls<S> {
    nodes: Arena<Call, Node<S>>,
    spill: Vec<Term>,
    /// The first is for the calls of no family.
    tables: Vec<Table<Call>>,
    table_bytes: usize,
    families: HashMap<Family, usize>,
    latest: (Family, usize),
}

impl<S: Default> Calls<S> {
    pub fn new() -> Self {
        let (nodes, spill, families) = Default::default();
        let latest = ((SymbolId::BOTTOM, Term::BOTTOM), 0);
        let mut calls = Calls { nodes, spill, tables: vec![Table::new()], table_bytes: 0, families, latest };
        calls.push(SymbolId::BOTTOM, &[]);
        calls
    }

    pub fn len(&self) -> usize {
        self.nodes.len() - 1
    }

    pub fn bytes(&self) -> usize {
        self.nodes.bytes() + size_of_val(&*self.spill) + self.table_bytes + self.families.allocation_size()
    }

    #[inline(always)]
    pub fn function(&self, call: Call) -> SymbolId {
        self.nodes[call].function
    }

    #[inline(always)]
    pub fn arguments(&self, call: Call, arity: usize) -> &[Term] {
        self.nodes[call].arguments.get(arity, &self.spill)
    }

    #[inline(always)]
    pub fn state(&self, call: Call) -> &S {
        &self.nodes[call].state
    }

    #[inline(always)]
    pub fn set_state(&mut self, call: Call, state: S) {
        self.nodes[call].state = state;
    }

    /// The call that was made first on a term, or else the default.
    #[inline(always)]
    pub fn first_on(terms: &Terms, term: Term) -> Call {
        Call(terms.nodes[term].first_call)
    }

    /// `function(arguments)`. A function must always come with the same `parameter`, the position of its family.
    #[inline(always)]
    pub fn make(&mut self, terms: &mut Terms, function: SymbolId, parameter: Option<u8>, arguments: &[Term]) -> Call {
        for &argument in arguments.iter().rev() {
            match Self::first_on(terms, argument) {
                Call(0) => {
                    let call = self.push(function, arguments);
                    terms.nodes[argument].first_call = call.0;
                    return call;
                }
                first if self.is(first, function, arguments) => return first,
                _ => {}
            }
        }
        let table = parameter.map_or(0, |position| self.table_of((function, arguments[usize::from(position)])));
        let found = self.tables[table].find(hash(function.index(), arguments), |c| self.is(c, function, arguments));
        match found {
            Ok(call) => call,
            Err(vacancy) => {
                let call = self.push(function, arguments);
                self.table_bytes += self.tables[table].fill(vacancy, call);
                call
            }
        }
    }

    /// Frees the tables, after which no call may be made.
    pub fn freeze(&mut self) {
        (self.tables, self.families, self.table_bytes) = Default::default();
    }

    #[inline(always)]
    fn table_of(&mut self, family: Family) -> usize {
        if self.latest.0 != family {
            let table = *self.families.entry(family).or_insert_with(|| {
                self.tables.push(Table::new());
                self.table_bytes += self.tables[self.tables.len() - 1].bytes();
                self.tables.len() - 1
            });
            self.latest = (family, table);
        }
        self.latest.1
    }

    #[inline(always)]
    fn is(&self, call: Call, function: SymbolId, arguments: &[Term]) -> bool {
        self.nodes[call].function == function && self.nodes[call].arguments.are(arguments, &self.spill)
    }

    #[inline(always)]
    fn push(&mut self, function: SymbolId, arguments: &[Term]) -> Call {
        let arguments = Arguments::new(arguments, &mut self.spill);
        debug_assert!(self.nodes.next().index() < 1 << 30);
        self.nodes.add(Node { function, arguments, state: S::default() })
    }
}
