//! What [`explain`](crate::explain()) tells about a derivation. Nothing comes back, so no verdict depends on it.

#[cfg(feature = "runs")]
pub use crate::kernel::families::runs::events::{Call, Cause, Choice, Ending, Node};
use crate::kernel::statement::{Head, TermId};

/// Something that the checker did. Steps are given by position, and terms mean something once the file is accepted.
///
/// Each event that says "makes a step" stands for the next step, after the events from inside it.
#[derive(Clone, Copy)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Event<'a> {
    /// A record starts at this offset of the file. With a tag of version 1 it makes a step and no other event, and
    /// [`Step::decode`](crate::format::Step::decode) gives its fields.
    Record { tag: u32, offset: usize },

    /// A derivation of a call starts: after hint 1, or in part 3 of a cycle.
    Derive { call: TermId },
    /// The step that a hint gave, or none if it left the call. A cycle's witnesses are told in this way too.
    Hint(Option<u32>),
    /// The value of an expression as it stands in the rule or in `about`, after the values of its arguments and the
    /// hints for its tuples. A term with no call and no variable of a rule is told without its arguments.
    /// `arguments` is how many were told.
    Value { expression: TermId, head: Head, arguments: usize, set: &'a [TermId] },
    /// A rule without a clash is done with, after the values of its conditions and its body.
    Contribution { rule: u32, outcome: Outcome },
    /// Ends a derivation, and makes a step.
    Derived,
    /// Makes a step from the hint before.
    Cut { depth: u32 },
    /// Makes a step from this many hints before.
    Gather { count: u32 },
    /// Makes a step that a cycle assumes. The calls come in the order of their witnesses.
    Assumed,
    /// Ends a derivation that confirms an assumed step.
    Discharged { step: u32 },
    /// Makes the last step of an evaluation.
    Evaluation,

    /// The branch forks into two or more. They follow depth first, each from its `Branch` to an `End` or a `Fork`.
    Fork { branches: u32 },
    #[cfg(feature = "runs")]
    Branch(Choice<'a>),
    /// A call is unfolded. Cells are numbered as they are made, and those of its arguments from `cells` on.
    #[cfg(feature = "runs")]
    Unfolds { call: Call<'a>, cells: u32 },
    /// The cell of this number is forced, out of so many.
    Forces { cell: u32, cells: u32 },
    /// A row enters its body.
    #[cfg(feature = "runs")]
    Applies { rule: u32, call: Call<'a> },
    /// A lemma, cite or vouch takes a step.
    Uses { step: u32 },
    /// If no guard catches it, the branch ends.
    #[cfg(feature = "runs")]
    Failure { cause: Cause<'a>, caught: bool },
    /// The branch goes on, and counts like one that ends in this way as well.
    #[cfg(feature = "runs")]
    SideFailure(Ending),
    #[cfg(feature = "runs")]
    End(Ending),
    /// Makes the step of a run.
    Run { witness: Option<u32> },
    /// Makes the step of a test run.
    TestRun,
    /// Makes the step of a reduction.
    Reduction { premise: u32 },
    #[cfg(feature = "refutations")]
    Refutation(refutation::Part<'a>),
    #[cfg(feature = "induction")]
    Induction(induction::Part<'a>),
}

/// The parts of a proof by induction.
#[cfg(feature = "induction")]
pub mod induction {
    pub use crate::kernel::families::induction::{Fact, Form, Lemma, Part};
}

/// The parts of a closed set of goals, and of a finite model.
#[cfg(feature = "refutations")]
pub mod refutation {
    pub use crate::kernel::families::refutations::{Atom, Part, Predicate, Rows, Sort, Table, Term};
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

pub(crate) struct Observer<'a>(pub Option<&'a mut dyn FnMut(Event<'_>)>);

impl Observer<'_> {
    #[inline(always)]
    pub fn tell<'e>(&mut self, event: impl FnOnce() -> Event<'e>) {
        if let Some(observer) = &mut self.0 {
            observer(event());
        }
    }
}
