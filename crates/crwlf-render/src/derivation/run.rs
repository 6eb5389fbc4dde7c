//! What a reader wants of a run: the choices that it makes, and how each branch ends.

use std::collections::BTreeSet;

use crwlf_check::TermId;
use crwlf_notation::print::Expr;

pub struct Run {
    /// The first is the whole run. Each comes before those that it forks into.
    pub branches: Vec<Branch>,
    /// Why its branches fail, the most frequent first.
    pub causes: Vec<Frequency>,
    /// The steps that it uses, each once.
    pub premises: Vec<u32>,
    pub witness: Option<u32>,
}

/// A branch, from the fork that starts it to its end or the next fork.
#[derive(Default)]
pub struct Branch {
    pub parent: Option<u32>,
    pub choice: Option<Choice>,
    /// Where the cell was made that the choice is for, if it is for a cell.
    pub chosen: Option<Origin>,
    /// The program rules that it applies.
    pub rules: BTreeSet<u32>,
    /// The first few steps that it uses.
    pub uses: Vec<u32>,
    /// The branches that it forks into. In a large run, only those that lead to a result are all kept.
    pub forks: Vec<u32>,
    pub end: Option<End>,
    /// How it and the branches below it end, whether they are kept or not.
    pub tally: Tally,
}

/// An argument of a call, which a source may have a name for, or a part of one.
#[derive(Clone, Copy)]
pub struct Origin {
    pub function: u32,
    pub index: u32,
    pub is_part: bool,
}

pub enum Choice {
    /// The call goes on with these rules.
    Rules { call: Expr, first: u32, last: u32, count: usize },
    /// The expression of a step takes this member of its set.
    Member { step: u32, member: TermId },
    /// Two terms are to differ in this pair of their parts.
    Pair(Expr, Expr),
    /// The expression of a step is evaluated, or is taken to fail.
    Vouched { step: u32, fails: bool },
}

pub enum End {
    Yields(TermId),
    /// The comparison of a test run passes.
    Passes,
    Fails(Cause),
    Unknown,
    /// It fails where a step vouches for the expression, so it counts for nothing.
    Dropped,
}

#[derive(Clone)]
pub enum Cause {
    /// No rule of a function matches the call.
    NoRule { function: u32, call: Expr },
    /// A condition of a rule fails for the call: on these sides, as far as they were evaluated, or by this step.
    Condition { rule: u32, condition: u32, call: Expr, sides: Option<(Expr, Expr)>, cited: Option<u32> },
    /// The comparison of a test run fails.
    Comparison(Expr, Expr),
    /// It needs a value that is F: by this step, if it is known.
    Failure(Option<u32>),
}

impl Cause {
    /// What the causes that are counted together have in common.
    pub fn kind(&self) -> (u8, u32, u32) {
        match *self {
            Cause::NoRule { function, .. } => (0, function, 0),
            Cause::Condition { rule, condition, .. } => (1, rule, condition),
            Cause::Comparison(..) => (2, 0, 0),
            Cause::Failure(_) => (3, 0, 0),
        }
    }
}

/// How many branches fail in one way, and the first of them.
pub struct Frequency {
    pub count: u64,
    pub first: Cause,
}

/// How many branches end in each way.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    /// Those that yield a term, or in a test run pass.
    pub succeeded: u64,
    pub failed: u64,
    pub unknown: u64,
}

impl Tally {
    pub fn total(self) -> u64 {
        self.succeeded + self.failed + self.unknown
    }

    pub fn zip(self, other: Tally, join: fn(u64, u64) -> u64) -> Tally {
        let (succeeded, failed) = (join(self.succeeded, other.succeeded), join(self.failed, other.failed));
        Tally { succeeded, failed, unknown: join(self.unknown, other.unknown) }
    }
}

impl Run {
    pub fn branch(&self, branch: u32) -> &Branch {
        &self.branches[branch as usize]
    }

    /// The branches that a branch forks into. Where a fork only narrows the rules of a call, its own come in its place.
    pub fn forks(&self, branch: u32) -> Vec<u32> {
        let (mut forks, mut pending) = (Vec::new(), self.branch(branch).forks.clone());
        while let Some(fork) = pending.pop() {
            if self.only_narrows(fork) { pending.extend(&self.branch(fork).forks) } else { forks.push(fork) }
        }
        forks.reverse();
        forks
    }

    fn only_narrows(&self, branch: u32) -> bool {
        let Branch { choice: Some(Choice::Rules { first, last, count, .. }), forks, uses, .. } = self.branch(branch)
        else {
            return false;
        };
        let is_narrower = |&fork: &u32| match &self.branch(fork).choice {
            Some(Choice::Rules { first: rule, count: fewer, .. }) => fewer < count && (first..=last).contains(&rule),
            _ => false,
        };
        uses.is_empty() && forks.first().is_some_and(is_narrower) && self.unkept(branch).total() == 0
    }

    /// How the branches end that a branch forks into and that are not kept.
    pub fn unkept(&self, branch: u32) -> Tally {
        let Branch { forks, end: None, tally, .. } = self.branch(branch) else { return Tally::default() };
        forks.iter().fold(*tally, |all, &fork| all.zip(self.branch(fork).tally, u64::saturating_sub))
    }

    /// The first branch that yields a term or, without one, that passes.
    pub fn success(&self, term: Option<TermId>) -> Option<u32> {
        let is_wanted = |branch: &Branch| match branch.end {
            Some(End::Yields(yielded)) => Some(yielded) == term,
            Some(End::Passes) => term.is_none(),
            _ => false,
        };
        self.branches.iter().position(is_wanted).map(|position| position as u32)
    }

    /// The branches from the start of the run to this one.
    pub fn way_to(&self, branch: u32) -> Vec<u32> {
        let way = std::iter::successors(Some(branch), |&branch| self.branch(branch).parent);
        let mut way: Vec<u32> = way.filter(|&branch| !self.only_narrows(branch)).collect();
        way.reverse();
        way
    }
}
