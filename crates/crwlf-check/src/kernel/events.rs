//! What the kernel tells an observer. Nothing comes back, so no verdict depends on this file.

use super::heap::{self, Heap};
use super::statement::{Head, TermId};
use super::terms::Terms;

/// Something that the checker did. Steps are given by position, and terms mean something once the file is accepted.
///
/// Each event that says "makes a step" stands for the next step, after the events from inside it.
#[derive(Clone, Copy)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Event<'a> {
    /// A record starts at this offset of the file. With a tag of version 1 it makes a step and no other event, and
    /// [`Step::decode`](crate::format::Step::decode) gives its fields.
    Record {
        tag: u32,
        offset: usize,
    },

    /// A derivation of a call starts: after hint 1, or in part 3 of a cycle.
    Derive {
        call: TermId,
    },
    /// The step that a hint gave, or none if it left the call. A cycle's witnesses are told in this way too.
    Hint(Option<u32>),
    /// The value of an expression as it stands in the rule or in `about`, after the values of its arguments and the
    /// hints for its tuples. A term with no call and no variable of a rule is told without its arguments.
    /// `arguments` is how many were told.
    Value {
        expression: TermId,
        head: Head,
        arguments: usize,
        set: &'a [TermId],
    },
    /// A rule without a clash is done with, after the values of its conditions and its body.
    Contribution {
        rule: u32,
        outcome: Outcome,
    },
    /// Ends a derivation, and makes a step.
    Derived,
    /// Makes a step from the hint before.
    Cut {
        depth: u32,
    },
    /// Makes a step from this many hints before.
    Gather {
        count: u32,
    },
    /// Makes a step that a cycle assumes. The calls come in the order of their witnesses.
    Assumed,
    /// Ends a derivation that confirms an assumed step.
    Discharged {
        step: u32,
    },
    /// Makes the last step of an evaluation.
    Evaluation,

    /// The branch forks into two or more. They follow depth first, each from its `Branch` to an `End` or a `Fork`.
    Fork {
        branches: u32,
    },
    Branch(Choice<'a>),
    /// A row enters its body.
    Applies {
        rule: u32,
        call: Call<'a>,
    },
    /// A lemma, cite or vouch takes a step.
    Uses {
        step: u32,
    },
    /// If no guard catches it, the branch ends.
    Failure {
        cause: Cause<'a>,
        caught: bool,
    },
    /// The branch goes on, and counts like one that ends in this way as well.
    SideFailure(Ending),
    End(Ending),
    /// Makes the step of a run.
    Run {
        witness: Option<u32>,
    },
    /// Makes the step of a test run.
    TestRun,
    /// Makes the step of a reduction.
    Reduction {
        premise: u32,
    },
}

/// What became of a rule in a derivation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// ⊥ or a free variable stands where a pattern has a constructor.
    Unmatched,
    /// The condition at this position fails.
    Refuted(u32),
    /// Some condition neither holds nor fails.
    Undecided,
    /// The rule contributes the value of its body.
    Applied,
}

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

pub(crate) struct Observer<'a>(pub Option<&'a mut dyn FnMut(Event<'_>)>);

impl Observer<'_> {
    #[inline(always)]
    pub fn tell<'e>(&mut self, event: impl FnOnce() -> Event<'e>) {
        if let Some(observer) = &mut self.0 {
            observer(event());
        }
    }
}
