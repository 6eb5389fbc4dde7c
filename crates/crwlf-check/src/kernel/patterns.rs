//! Finds the rules that rule 8 refutes for a tuple.
//!
//! The patterns of each function form a trie, read in prefix order. A tuple follows every edge that
//! it does not clash with, so the rules it does not reach are exactly those that rule 8 refutes.

use hashbrown::HashMap;

use super::flaw::Result;
use super::statement::TermId;
use super::terms::{Terms, has};

/// The end of a linked list.
const END: u32 = u32::MAX;

/// What a pattern has at one position.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Edge {
    Variable,
    /// A subpattern without variables is one edge, however deep it is.
    Ground(TermId),
    Constructor(u32),
}

impl Edge {
    pub fn of(terms: &Terms, pattern: TermId) -> Edge {
        match terms.variable(pattern) {
            Some(_) => Edge::Variable,
            None if terms.is_ground(pattern) => Edge::Ground(pattern),
            None => Edge::Constructor(terms.symbol(pattern)),
        }
    }
}

/// A node of the trie. Its children but the variable's are linked through `sibling`.
#[derive(Clone, Copy)]
struct Node {
    edge: Edge,
    sibling: u32,
    child: u32,
    variable: u32,
    /// The last rule whose patterns end here.
    rule: u32,
}

const LEAF: Node = Node { edge: Edge::Variable, sibling: END, child: END, variable: END, rule: END };

#[derive(Default)]
pub(crate) struct Patterns {
    /// The root for a function is at the number of its symbol.
    nodes: Vec<Node>,
    children: HashMap<(u32, Edge), u32>,
    /// For each rule, the rule before it that has the same patterns.
    rules: Vec<u32>,

    /// Lists of subterms still to be read, which share their tails: a term and the position of the rest.
    unread: Vec<(TermId, u32)>,
    /// Branches still to be followed: a node and the position of a list.
    branches: Vec<(u32, u32)>,
    reached: Vec<u32>,
}

impl Patterns {
    /// Adds the head of the next rule, which must be linear.
    pub fn insert(&mut self, terms: &Terms, head: TermId) -> Result<()> {
        while self.nodes.len() < terms.symbols.len() {
            terms.budget.push(&mut self.nodes, LEAF)?;
        }
        let (mut node, mut unread) = (terms.symbol(head), Vec::from_iter(terms.arguments(head).iter().rev()));
        while let Some(&pattern) = unread.pop() {
            let edge = Edge::of(terms, pattern);
            if let Edge::Constructor(_) = edge {
                unread.extend(terms.arguments(pattern).iter().rev());
            }
            node = self.child(terms, node, edge)?;
        }
        let before = std::mem::replace(&mut self.nodes[node as usize].rule, self.rules.len() as u32);
        terms.budget.push(&mut self.rules, before)
    }

    fn child(&mut self, terms: &Terms, node: u32, edge: Edge) -> Result<u32> {
        let (fresh, from) = (self.nodes.len() as u32, &mut self.nodes[node as usize]);
        let (known, link) = match edge {
            Edge::Variable => (from.variable, &mut from.variable),
            _ => (self.children.get(&(node, edge)).map_or(END, |&child| child), &mut from.child),
        };
        if known != END {
            return Ok(known);
        }
        let sibling = std::mem::replace(link, fresh);
        terms.budget.push(&mut self.nodes, Node { edge, sibling, ..LEAF })?;
        if edge != Edge::Variable {
            terms.budget.entry::<((u32, Edge), u32)>()?;
            self.children.insert((node, edge), fresh);
        }
        Ok(fresh)
    }

    /// The rules of `function` that have no DC ∪ {F}-clash with `tuple`, in order. Rule 8 holds for all others.
    pub fn rule8(&mut self, terms: &Terms, function: u32, tuple: &[TermId]) -> Result<&[u32]> {
        let Patterns { nodes, children, rules, unread, branches, reached } = self;
        let budget = &terms.budget;
        unread.clear();
        reached.clear();
        budget.push(branches, (function, prepend(terms, unread, tuple.iter().copied(), END)?))?;
        while let Some((node, list)) = branches.pop() {
            budget.work(4)?;
            let Node { mut child, variable, mut rule, .. } = nodes[node as usize];
            while rule != END {
                budget.work(4)?;
                budget.push(reached, rule)?;
                rule = rules[rule as usize];
            }
            let Some(&(term, rest)) = unread.get(list as usize) else { continue };
            if variable != END {
                budget.push(branches, (variable, rest))?;
            }
            if child == END {
                continue;
            }
            if !terms.arguments(term).is_empty()
                && let Some(&next) = children.get(&(node, Edge::Constructor(terms.symbol(term))))
            {
                budget.push(branches, (next, prepend(terms, unread, terms.arguments(term).iter().copied(), rest)?))?;
            }
            if terms.is_ground(term) {
                if let Some(&next) = children.get(&(node, Edge::Ground(term))) {
                    budget.push(branches, (next, rest))?;
                }
                continue;
            }
            while child != END && !terms.has(term, has::FAIL) {
                budget.work(1)?;
                match nodes[child as usize].edge {
                    Edge::Ground(pattern) if !clashes(terms, term, pattern)? => budget.push(branches, (child, rest))?,
                    Edge::Constructor(c) if is_unknown(terms, term) => {
                        let unknown = std::iter::repeat_n(Terms::BOTTOM, terms.arity(c));
                        budget.push(branches, (child, prepend(terms, unread, unknown, rest)?))?;
                    }
                    _ => {}
                }
                child = nodes[child as usize].sibling;
            }
        }
        reached.sort_unstable();
        Ok(reached)
    }
}

/// ⊥ and free variables clash with nothing, at any depth.
#[inline(always)]
pub(super) fn is_unknown(terms: &Terms, term: TermId) -> bool {
    term != Terms::FAIL && terms.constructor(term).is_none()
}

/// For a ground pattern that is not the term. A term with F anywhere clashes with it: at the F, or on the way there.
#[inline(always)]
pub(super) fn clashes(terms: &Terms, term: TermId, pattern: TermId) -> Result<bool> {
    Ok(terms.is_ground(term) || terms.has(term, has::FAIL) || terms.diverges(term, pattern)?)
}

fn prepend(
    terms: &Terms,
    unread: &mut Vec<(TermId, u32)>,
    front: impl DoubleEndedIterator<Item = TermId>,
    rest: u32,
) -> Result<u32> {
    front.rev().try_fold(rest, |rest, term| {
        terms.budget.work(1)?;
        terms.budget.push(unread, (term, rest))?;
        Ok(unread.len() as u32 - 1)
    })
}
