//! Rule 8, for all the rules of a function at once.
//!
//! The patterns of each function form a trie, read in prefix order. A tuple follows every edge that
//! it does not clash with, so the rules it does not reach are exactly those that rule 8 refutes.

use std::collections::BTreeMap;

use crate::error::Result;
use crate::terms::{Head, TermId, Terms, has};

const END: usize = usize::MAX;

/// The edges for what a pattern has next, and the rules whose patterns end here.
#[derive(Clone, Default)]
struct Node {
    variable: Option<usize>,
    /// A subpattern without variables is one edge, however deep it is.
    ground: BTreeMap<TermId, usize>,
    constructors: BTreeMap<u32, usize>,
    rules: Vec<u32>,
}

#[derive(Default)]
pub(crate) struct Patterns {
    nodes: Vec<Node>,
    roots: Vec<usize>,
    /// Lists of subterms still to be read, which share their tails: a term and the position of the rest.
    unread: Vec<(TermId, usize)>,
    /// Branches still to be followed: a node and the position of a list.
    branches: Vec<(usize, usize)>,
    reached: Vec<u32>,
}

impl Patterns {
    pub fn new(symbols: usize) -> Self {
        Patterns { roots: vec![END; symbols], ..Patterns::default() }
    }

    pub fn insert(&mut self, terms: &Terms, function: u32, head: TermId, rule: u32) -> Result<()> {
        if self.roots[function as usize] == END {
            self.roots[function as usize] = self.nodes.len();
            self.nodes.push(Node::default());
        }
        let mut node = self.roots[function as usize];
        let mut unread: Vec<TermId> = terms.arguments(head).iter().rev().copied().collect();
        while let Some(pattern) = unread.pop() {
            terms.budget.work(1)?;
            let (fresh, from) = (self.nodes.len(), &mut self.nodes[node]);
            node = *match terms.head(pattern) {
                Head::Variable(_) => from.variable.get_or_insert(fresh),
                _ if terms.is_ground(pattern) => from.ground.entry(pattern).or_insert(fresh),
                Head::Symbol(constructor) => {
                    unread.extend(terms.arguments(pattern).iter().rev());
                    from.constructors.entry(constructor).or_insert(fresh)
                }
            };
            if node == fresh {
                terms.budget.memory(256)?;
                self.nodes.push(Node::default());
            }
        }
        self.nodes[node].rules.push(rule);
        Ok(())
    }

    /// The rules of `function` that have no DC ∪ {F}-clash with `tuple`. Rule 8 holds for all others.
    pub fn rule8(&mut self, terms: &Terms, function: u32, tuple: &[TermId]) -> Result<&[u32]> {
        let Patterns { nodes, roots, unread, branches, reached } = self;
        unread.clear();
        reached.clear();
        branches.push((roots[function as usize], prepend(unread, tuple.iter().copied(), END)));
        while let Some((node, list)) = branches.pop() {
            let Node { variable, ground, constructors, rules } = &nodes[node];
            let Some(&(term, rest)) = unread.get(list) else {
                reached.extend(rules);
                continue;
            };
            terms.budget.work(1 + terms.arguments(term).len())?;
            branches.extend(variable.map(|next| (next, rest)));

            if terms.is_ground(term) {
                branches.extend(ground.get(&term).map(|&next| (next, rest)));
            } else if !terms.has(term, has::FAIL) {
                // A term with F anywhere clashes with every ground pattern: at the F, or on the way to it.
                for (&pattern, &next) in ground {
                    terms.budget.work(1)?;
                    branches.extend((!terms.diverges(term, pattern)?).then_some((next, rest)));
                }
            }

            if let Some(constructor) = terms.constructor(term) {
                if let Some(&next) = constructors.get(&constructor) {
                    branches.push((next, prepend(unread, terms.arguments(term).iter().copied(), rest)));
                }
            } else if term != Terms::FAIL {
                // ⊥ and free variables clash with nothing, at any depth.
                for (&constructor, &next) in constructors {
                    let arity = terms.signature.symbols[constructor as usize].arity as usize;
                    terms.budget.work(8 * arity)?;
                    branches.push((next, prepend(unread, std::iter::repeat_n(Terms::BOTTOM, arity), rest)));
                }
            }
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
