//! What is known of a goal.

use std::fmt;

/// The verdict on one goal, and the statement that it was read from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Judgement {
    /// The verdict.
    pub verdict: Verdict,
    /// The step that concludes the statement. An undecided goal may have one too, with a partial result.
    pub step: Option<u32>,
}

/// Whether a goal holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// A checked statement is the goal.
    Proved,
    /// A checked statement contradicts the goal.
    Refuted,
    /// The goal may be true or false.
    Undecided(Reason),
}

impl Verdict {
    /// `proved`, `refuted` or `undecided`.
    pub fn name(&self) -> &'static str {
        match self {
            Verdict::Proved => "proved",
            Verdict::Refuted => "refuted",
            Verdict::Undecided(_) => "undecided",
        }
    }
}

/// Why a goal is undecided. A reason is not certified.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// The prover gave up.
    Search(crwlf_prove::Reason),
    /// The goal needs one of [`Source::opaque`](crate::Source::opaque), and this is its reason.
    Opaque(String),
    /// The checker stopped at a limit, on a certificate that may be valid.
    Checker(crwlf_check::Error),
    /// Comparing the goal with a statement needs more work than the limits allow.
    Comparison,
    /// A statement is about the goal's expression, and neither is the goal nor contradicts it.
    LeftOpen,
    /// No statement is about the goal.
    Unrelated,
}

impl Reason {
    /// Whether a higher limit might decide the goal.
    pub fn is_limit(&self) -> bool {
        match self {
            Reason::Search(reason) => reason.is_limit(),
            Reason::Checker(_) | Reason::Comparison => true,
            Reason::Opaque(_) | Reason::LeftOpen | Reason::Unrelated => false,
        }
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Reason::Search(reason) => reason.fmt(f),
            Reason::Opaque(reason) => f.write_str(reason),
            Reason::Checker(error) => write!(f, "a derivation was found, but the checker stopped: {error}"),
            Reason::Comparison => f.write_str("comparing the goal with its statement needs more work (--max-work)"),
            Reason::LeftOpen => f.write_str("the certificate neither proves nor refutes the goal"),
            Reason::Unrelated => f.write_str("no statement of the certificate is about the goal"),
        }
    }
}
