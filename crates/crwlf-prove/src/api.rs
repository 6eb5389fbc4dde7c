//! What the prover is asked, and what it answers.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::Duration;

use crwlf_syntax::{Calculus, SymbolId};

/// How to search, and for how long. All goals of one call share the limits.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The calculus. `None` means the paper's, or the pruned one where that cannot change the values
    /// and the paper's SASs outgrow a small, fixed amount of work.
    pub calculus: Option<Calculus>,
    /// Adds the rule for cycles to the pruned calculus, whatever `calculus` says. It needs `derived_rules`.
    pub wellfounded: bool,
    /// Allows the derived rules, and with them format version 2. Small proofs still use only the paper's rules.
    pub derived_rules: bool,
    /// With the derived rules, allows the short forks of format version 3. Only generators of many rules get them.
    pub abbreviations: bool,
    /// In the wellfounded calculus, allows closed sets of goals, finite models and induction. They take format version 3.
    pub refutations: bool,
    /// Functions whose calls are never evaluated. A goal that needs one is undecided, with [`Reason::Opaque`].
    pub opaque: Vec<SymbolId>,
    /// Stops a goal `e` once it has this many values.
    pub max_values: Option<u64>,
    /// The only strategy to use, for tests. `None` gives each a share of the work.
    pub strategy: Option<Strategy>,
    /// How many constructors deep to evaluate a goal `e`. `None` means all the way.
    pub depth: Option<u32>,
    /// The time for the search. It is the only limit that makes results vary between runs.
    pub timeout: Option<Duration>,
    /// The most steps of search.
    pub max_steps: u64,
    /// The most memory, in MiB. It leaves room to write the certificate and to check it afterwards.
    pub max_memory: u64,
    /// The most tuples in one product of rule 3 or 4.
    pub max_product: u64,
    /// The checker's limit on work. An undecided goal gets no more values than it can check within that.
    pub max_work: u64,
    /// Lets another thread watch and stop the search.
    pub control: Arc<Control>,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            calculus: None,
            wellfounded: false,
            derived_rules: false,
            abbreviations: false,
            refutations: false,
            opaque: Vec::new(),
            max_values: None,
            strategy: None,
            depth: None,
            timeout: Some(Duration::from_secs(30)),
            max_steps: 1_000_000_000,
            max_memory: 4096,
            max_product: 1 << 22,
            max_work: crwlf_check::Limits::default().max_work,
            control: Arc::default(),
        }
    }
}

impl Options {
    pub(crate) fn may_derive(&self) -> bool {
        self.derived_rules || self.wellfounded
    }
}

/// A way to look for a derivation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// Evaluates arguments first, and each distinct call once.
    Tabled,
    /// Runs the goal lazily, one branch at a time.
    Lazy,
    /// Evaluates everything to a bounded depth, which grows.
    Bounded,
    /// Runs the goal lazily with ever more choices in a branch, and so finds the values with the fewest first.
    Deepening,
    /// Looks for a closed set of goals. It needs [`Options::refutations`].
    ClosedSets,
    /// Looks for a finite model. It needs [`Options::refutations`].
    Models,
    /// Looks for a proof by induction that a goal with generators has no solution. It needs [`Options::refutations`].
    Induction,
}

/// Where the work of a search went.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// The steps of search spent on each activity, by name.
    pub work: Vec<(&'static str, u64)>,
    /// How many things of each kind the search made, by name.
    pub counts: Vec<(&'static str, u64)>,
}

/// A search, seen from another thread.
#[derive(Debug, Default)]
pub struct Control {
    pub(crate) interrupted: AtomicBool,
    pub(crate) steps: AtomicU64,
    pub(crate) bytes: AtomicU64,
}

impl Control {
    /// Makes the search end soon, with what it has.
    pub fn interrupt(&self) {
        self.interrupted.store(true, Ordering::Relaxed);
    }

    /// The steps of search so far.
    pub fn steps(&self) -> u64 {
        self.steps.load(Ordering::Relaxed)
    }

    /// The bytes that the search holds.
    pub fn memory(&self) -> u64 {
        self.bytes.load(Ordering::Relaxed)
    }
}

/// What a search found. It is a claim, until the checker has accepted the certificate.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Attempt {
    /// The calculus that was used.
    pub calculus: Calculus,
    /// The bytes of the certificate, unless no goal has a statement.
    pub certificate: Option<Vec<u8>>,
    /// One outcome for each goal, in order.
    pub outcomes: Vec<Outcome>,
    /// Where the work went.
    pub stats: Stats,
}

/// What a search found for one goal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// The position of this goal's statement among those of the certificate.
    pub statement: Option<usize>,
    /// What the prover believes that statement to say of the goal.
    pub claim: Claim,
}

/// A verdict that has not been checked yet.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Claim {
    Proved,
    Refuted,
    Undecided(Reason),
}

/// Why a goal is undecided.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// [`Options::timeout`] was reached.
    Timeout,
    /// [`Options::max_steps`] was reached.
    Steps,
    /// [`Options::max_memory`] was reached.
    Memory,
    /// [`Options::max_product`] was reached.
    Product,
    /// The value goes on below [`Options::depth`].
    Depth,
    /// [`Options::max_values`] was reached.
    Values,
    /// [`Control::interrupt`] was called.
    Interrupted,
    /// This call needs its own result.
    Cycle(String),
    /// This call needs its own failure, which the rule for cycles cannot settle either.
    NegativeCycle(String),
    /// This call has a meaning in the well-founded model, which the rule for cycles cannot derive.
    BeyondCycles(String),
    /// This call of one of [`Options::opaque`] is needed.
    Opaque(SymbolId, String),
    /// This goal variable blocks a match or a constraint.
    Variable(String),
    /// A ⊥ in the goal is needed.
    Bottom,
    /// What can be derived is consistent with the goal, yet the goal itself cannot be derived.
    Underivable,
    /// [`Options::max_values`] was reached, but only some of those values can be checked within the limits.
    Checking,
}

impl Reason {
    /// Whether a higher limit might decide the goal. Otherwise nothing is left to refine.
    pub fn is_limit(&self) -> bool {
        use Reason::*;
        matches!(self, Timeout | Steps | Memory | Product | Depth | Values | Checking | Interrupted)
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if !self.is_limit() {
            f.write_str("nothing is left to refine: ")?;
        }
        match self {
            Reason::Timeout => write!(f, "the time limit was reached (--timeout)"),
            Reason::Steps => write!(f, "the step limit was reached (--max-steps)"),
            Reason::Memory => write!(f, "the memory limit was reached (--max-memory)"),
            Reason::Product => write!(f, "the limit on the size of a product of SASs was reached (--max-product)"),
            Reason::Depth => write!(f, "the depth limit was reached (--depth)"),
            Reason::Values => write!(f, "the limit on the number of values was reached (--max-values)"),
            Reason::Checking => {
                write!(f, "more values were found than can be checked within the limits (--max-work, --max-memory)")
            }
            Reason::Interrupted => write!(f, "the search was interrupted"),
            Reason::Cycle(call) => write!(f, "the call {call} needs its own result"),
            Reason::NegativeCycle(call) => write!(f, "the call {call} needs its own result, through `fails`"),
            Reason::BeyondCycles(call) => write!(
                f,
                "the call {call} has a well-founded meaning, but the rule for cycles cannot derive it: \
                 a `fails` needs all of its values before all have been derived"
            ),
            Reason::Opaque(_, call) => write!(f, "the call {call} cannot be evaluated"),
            Reason::Variable(name) => write!(
                f,
                "the goal variable {name} blocks a match or a constraint; to solve for it, add `where {name} free`"
            ),
            Reason::Bottom => write!(f, "the result depends on a #bot in the goal"),
            Reason::Underivable => write!(f, "the goal has no derivation, and no derivable SAS contradicts it"),
        }
    }
}
