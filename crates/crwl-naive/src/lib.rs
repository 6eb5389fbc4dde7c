//! Enumerates the denotation ⟦e⟧ of an expression in CRWL: every partial constructor term `t`
//! with `e → t`.
//!
//! This is the oracle that proofs of failure are tested against, so it is slow and plain, and
//! shares no logic with the prover or the checker. F is read as ⊥.
//!
//! ```
//! use crwl_naive::{Bounds, denote};
//! use crwlf_syntax::{Goal, parse};
//!
//! let mut program = parse("coin.crwl", "coin -> z. coin -> s(z).")?.program;
//! let (Goal::Evaluate(coin), _) = program.parse_goal("coin")? else { unreachable!() };
//!
//! let denotation = denote(&program, coin, Bounds::default())?;
//! let values: Vec<_> = denotation.values.iter().map(|t| t.display(&program).to_string()).collect();
//! assert_eq!(values, ["#bot", "z", "s(#bot)", "s(z)"]);
//! assert!(!denotation.cut);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod rules;
mod term;

use std::collections::BTreeSet;

use crwlf_syntax::{Condition, Goal, Program, Relation, TermId};
use rules::{Enumerator, rule_1};
pub use term::Term;

/// How far to look. Smaller depths are tried first, so the result is that of the greatest one that the work allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bounds {
    /// How deeply a derivation may nest rules 2, 3 and 4. No value is deeper than this.
    pub depth: u32,
    /// How many nodes of terms may be built or compared. Time and memory are about linear in it.
    pub work: u64,
}

impl Bounds {
    /// The greatest depth. The enumerator recurses this far and no further, however deep its input is.
    pub const MAX_DEPTH: u32 = 256;

    /// These bounds.
    pub const fn new(depth: u32, work: u64) -> Self {
        Self { depth, work }
    }

    /// Depths that grow by half, up to the bound.
    fn depths(self) -> impl Iterator<Item = u32> {
        let next = move |&depth: &u32| (depth < self.depth).then(|| self.depth.min(depth + 1 + depth / 2));
        std::iter::successors(Some(self.depth.min(2)), next)
    }
}

/// A depth of 32, and a million units of work.
impl Default for Bounds {
    fn default() -> Self {
        Self::new(32, 1_000_000)
    }
}

/// What was found of ⟦e⟧.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Denotation {
    /// Terms `t` for which `e → t` is derivable. ⊥ is always one.
    pub values: BTreeSet<Term>,
    /// Whether a bound was met. If not, `values` is all of ⟦e⟧; if so, it may or may not be.
    pub cut: bool,
}

/// Whether a statement is derivable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// A derivation was found.
    Yes,
    /// There is none, at any depth.
    No,
    /// None was found within the bounds.
    Cut,
}

/// Why a question was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The expression can call `fails`, which has no meaning in CRWL.
    #[error("the expression leads to `fails` or to a `default` rule, and CRWL has neither")]
    FailsInReach,
    /// The bound on depth is above [`Bounds::MAX_DEPTH`].
    #[error("the depth {0} is above the limit of {max}", max = Bounds::MAX_DEPTH)]
    TooDeep(u32),
}

/// ⟦e⟧, as far as the bounds allow.
///
/// # Errors
///
/// If `fails` is in reach of `e`, or the bound on depth is too great.
///
/// # Panics
///
/// If `e` holds a variable of a rule. No term of a goal does.
pub fn denote(program: &Program, e: TermId, bounds: Bounds) -> Result<Denotation, Error> {
    let mut enumerator = start(program, &Goal::Evaluate(e), bounds)?;
    let mut best = rule_1(true);
    for depth in bounds.depths() {
        match enumerator.denote(e, &[], depth) {
            Ok(found) if found.cut => best = found,
            Ok(whole) => return Ok(whole),
            Err(rules::OutOfWork) => break,
        }
    }
    Ok(best)
}

/// Whether `left ⋈ right` is derivable. It is refused, and panics, where [`denote`] would for either side.
pub fn joinable(program: &Program, left: TermId, right: TermId, bounds: Bounds) -> Result<Answer, Error> {
    let relation = Relation::Joinable;
    holds(program, Condition { relation, left, right }, bounds)
}

/// Whether `left <> right` is derivable. It is refused, and panics, where [`denote`] would for either side.
pub fn divergent(program: &Program, left: TermId, right: TermId, bounds: Bounds) -> Result<Answer, Error> {
    let relation = Relation::Divergent;
    holds(program, Condition { relation, left, right }, bounds)
}

fn holds(program: &Program, condition: Condition, bounds: Bounds) -> Result<Answer, Error> {
    let mut enumerator = start(program, &Goal::Constraint(condition), bounds)?;
    let mut answers = bounds.depths().map_while(|depth| enumerator.holds(&condition, &[], depth).ok());
    Ok(answers.find(|&answer| answer != Answer::Cut).unwrap_or(Answer::Cut))
}

fn start<'p>(program: &'p Program, goal: &Goal, bounds: Bounds) -> Result<Enumerator<'p>, Error> {
    if bounds.depth > Bounds::MAX_DEPTH {
        return Err(Error::TooDeep(bounds.depth));
    }
    if program.reaches_fails(goal) {
        return Err(Error::FailsInReach);
    }
    Ok(Enumerator::new(program, bounds.work))
}
