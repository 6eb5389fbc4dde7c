//! Rule 8, for all the rules of a function at once.
//!
//! The patterns of each function form a trie, read in prefix order. A tuple follows every edge that
//! it does not clash with, so the rules it does not reach are exactly those that rule 8 refutes.

use std::collections::BTreeMap;

use crate::error::Fault;
use crate::format::BOTTOM;
use crate::terms::{Head, TermId, Terms};

/// The edge for a variable of a pattern. No pattern holds ⊥, and like a variable it has no arguments.
const ANY: u32 = BOTTOM;
const END: usize = usize::MAX;

#[derive(Clone, Default)]
struct Node {
    edges: BTreeMap<u32, usize>,
    rules: Vec<u32>,
}

#[derive(Default)]
pub(crate) struct Patterns {
    /// The root for a function is the node with its symbol's number.
    nodes: Vec<Node>,
    /// Lists of subterms still to be read, which share their tails: a term and the position of the rest.
    unread: Vec<(TermId, usize)>,
    /// Branches still to be followed: a node and the position of a list.
    branches: Vec<(usize, usize)>,
    reached: Vec<u32>,
}

impl Patterns {
    pub fn new(symbols: usize) -> Self {
        Patterns { nodes: vec![Node::default(); symbols], ..Patterns::default() }
    }

    pub fn insert(&mut self, terms: &Terms, function: u32, head: TermId, rule: u32) -> Result<(), Fault> {
        let mut node = function as usize;
        let mut unread: Vec<TermId> = terms.arguments(head).iter().rev().copied().collect();
        while let Some(pattern) = unread.pop() {
            terms.budget.work(1)?;
            let fresh = self.nodes.len();
            node = *self.nodes[node].edges.entry(terms.constructor(pattern).unwrap_or(ANY)).or_insert(fresh);
            if node == fresh {
                terms.budget.memory(200)?;
                self.nodes.push(Node::default());
            }
            unread.extend(terms.arguments(pattern).iter().rev());
        }
        self.nodes[node].rules.push(rule);
        Ok(())
    }

    /// The rules of `function` that have no DC ∪ {F}-clash with `tuple`. Rule 8 holds for all others.
    pub fn rule8(&mut self, terms: &Terms, function: u32, tuple: &[TermId]) -> Result<&[u32], Fault> {
        let Patterns { nodes, unread, branches, reached } = self;
        unread.clear();
        reached.clear();
        branches.push((function as usize, prepend(unread, tuple.iter().copied(), END)));
        while let Some((node, list)) = branches.pop() {
            let Node { edges, rules } = &nodes[node];
            let before = unread.len();
            match unread.get(list).copied() {
                None => reached.extend(rules),
                Some((term, rest)) if term == Terms::FAIL || terms.constructor(term).is_some() => {
                    branches.extend(edges.get(&ANY).map(|&next| (next, rest)));
                    if let Head::Symbol(symbol) = terms.head(term)
                        && let Some(&next) = edges.get(&symbol)
                    {
                        branches.push((next, prepend(unread, terms.arguments(term).iter().copied(), rest)));
                    }
                }
                // ⊥ and free variables clash with nothing, at any depth.
                Some((_, rest)) => {
                    for (&symbol, &next) in edges {
                        let arity = terms.signature.symbols[symbol as usize].arity as usize;
                        terms.budget.work(8 * arity)?;
                        branches.push((next, prepend(unread, std::iter::repeat_n(Terms::BOTTOM, arity), rest)));
                    }
                }
            }
            terms.budget.work(1 + unread.len() - before)?;
        }
        Ok(reached)
    }
}

fn prepend(unread: &mut Vec<(TermId, usize)>, terms: impl DoubleEndedIterator<Item = TermId>, rest: usize) -> usize {
    terms.rev().fold(rest, |rest, term| {
        unread.push((term, rest));
        unread.len() - 1
    })
}
