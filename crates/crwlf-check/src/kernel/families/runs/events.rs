//! What the events of a run hold.

use super::heap::{self, Heap};
use crate::kernel::statement::{Head, TermId};
use crate::kernel::terms::Terms;

/// What sets a branch apart from the others of its fork.
#[derive(Clone, Copy)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Choice<'a> {
    /// One part of a split, or one row that was kept.
    Rules { rules: &'a [u32], call: Call<'a> },
    /// One member of a lemma's set.
    Member { step: u32, member: TermId },
    /// One pair of arguments in which two terms may differ.
    Pair(Node<'a>, Node<'a>),
    /// Whether a cell that is vouched for holds F.
    Vouched { step: u32, fails: bool },
}

/// Why a failure arose.
#[derive(Clone, Copy)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Cause<'a> {
    /// No row is left.
    NoRule(Call<'a>),
    /// A comparison failed. `rule` has the rule, the position of its condition and the call, and is `None` for the
    /// comparison of a test run. `sides` is `None` if the complement was cited.
    Condition { rule: Option<(u32, u32, Call<'a>)>, sides: Option<(Node<'a>, Node<'a>)> },
    /// F was forced.
    Forced,
}

/// How a branch ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Ending {
    Yielded(TermId),
    Passed,
    Failed,
    Unknown,
    CountsForNothing,
}

/// A node of a run as it reads now, with ⊥ for each cell that is not done.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub(super) heap: &'a Heap,
    pub(super) terms: &'a Terms,
    pub(super) node: heap::Node,
}

impl<'a> Node<'a> {
    /// The c-term that it is, if the checker has it as one. Any other node has a cell below it, or had.
    pub fn stored(self) -> Option<TermId> {
        if let heap::Node::Term(term) = self.heap.resolve(self.node) { Some(term) } else { None }
    }

    /// Its number, if it is a cell that is not done.
    pub fn cell(self) -> Option<u32> {
        if let heap::Node::Cell(cell) = self.heap.resolve(self.node) { Some(cell) } else { None }
    }

    /// What it starts with.
    pub fn head(self) -> Head {
        Head::Symbol(self.heap.symbol(self.terms, self.heap.resolve(self.node)))
    }

    /// Its arguments.
    pub fn arguments(self) -> impl ExactSizeIterator<Item = Node<'a>> {
        let (heap, terms, node) = (self.heap, self.terms, self.heap.resolve(self.node));
        (0..terms.arity(heap.symbol(terms, node))).map(move |i| Node { node: heap.argument(terms, node, i), ..self })
    }
}

/// A function applied to nodes.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub(super) heap: &'a Heap,
    pub(super) terms: &'a Terms,
    pub(super) function: u32,
    pub(super) columns: u32,
}

impl<'a> Call<'a> {
    /// The symbol of the function.
    pub fn function(self) -> u32 {
        self.function
    }

    /// Its arguments.
    pub fn arguments(self) -> impl ExactSizeIterator<Item = Node<'a>> {
        let Call { heap, terms, function, columns } = self;
        (0..terms.arity(function) as u32).map(move |i| Node { heap, terms, node: heap.column(columns, i) })
    }
}
