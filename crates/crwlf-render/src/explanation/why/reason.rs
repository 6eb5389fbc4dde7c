//! The lines of an answer, before they are put in words.

use std::ops::Deref;

use crwlf_check::TermId;

use crate::derivation::view::{Attempt, Comparison, Evaluated};
use crate::explanation::source::Explanation;

/// The distance of a ground that decides its reason.
pub const DECIDES: u32 = 1;
/// The distance of one that is needed too, but says less.
pub const MINOR: u32 = 3;

/// One line of an answer.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Reason {
    /// One way in which an expression gives a member of its set.
    Member(Evaluated, TermId),
    /// One way for each member.
    Results(Evaluated),
    /// The same for an argument, where the ways are asides.
    Given(Evaluated),
    /// Every way to evaluate an expression, since none gives what is wanted.
    Every(Evaluated),
    /// What comes of one rule, and whether its tuple is worth stating.
    Attempt(Attempt, bool),
    Comparison(Comparison),
    /// A step that concludes by Table 1.
    Reduces(u32),
    /// A part of the run of a step.
    Run(u32, Part),
    /// A point of a family's own account.
    Point(u32),
    Assertion(usize),
    Remark(String),
}

/// Reasons, each with its distance from the one that it is a ground for.
pub type Grounds = Vec<(Reason, u32)>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Part {
    /// The choice that starts a branch on the way to a result.
    Choice(u32),
    /// A branch, with how it ends.
    Branch(u32),
    /// The branches that fail in one way, by its position among the causes.
    Cause(usize),
    /// All branches that fail beside the results.
    Others,
}

pub struct Why<'a>(pub Explanation<'a>);

impl<'a> Deref for Why<'a> {
    type Target = Explanation<'a>;

    fn deref(&self) -> &Explanation<'a> {
        &self.0
    }
}
