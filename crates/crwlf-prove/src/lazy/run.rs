//! One run: the choices that it has open, and what it has found.

use hashbrown::HashSet;

use super::heap::{CellId, Closure, Heap, Node, Nodes};
use super::outcome::{Cuts, Outcome};
use super::state::{Context, Frame, InstanceId, Matching, Question, Snapshot, Stacks, State, Tally};
use super::tree::{TestId, TreeId};
use crate::ids::Id;
use crate::proofs::{Obstacle, RecordId, Trace};
use crate::terms::{Set, Term};
use crate::tuning::LONG_TAIL;

/// Which values a run may yield: these, and so many others.
pub struct Quota {
    pub reserved: HashSet<Term>,
    pub others: u64,
}

/// The branches of a fork.
#[derive(Clone, Copy)]
pub enum Alternatives {
    Members(Set),
    Split(Matching, TestId),
    Rows(InstanceId),
    /// The pairs of arguments of a comparison for <>.
    Arguments([Node; 2]),
    /// The cell is F, or it is not.
    Vouch(CellId),
}

/// A fork on the way to the branch in hand.
pub struct Choice {
    pub alternatives: Alternatives,
    pub before: Snapshot,
    pub taken: u32,
    pub count: u32,
    /// The branches that the earlier choices have left.
    pub left_before: usize,
    /// Where the fork ends in the trace, and where the branch in hand starts.
    pub forked_at: u32,
    pub taken_at: u32,
}

impl Choice {
    /// The branches that this choice and the earlier ones have left.
    pub fn left(&self) -> usize {
        self.left_before + (self.count - self.taken - 1) as usize
    }
}

/// Looks for a tail call that repeats, by Brent's method.
#[derive(Clone, Copy, Default)]
pub struct Tail {
    pub calls: u32,
    pub remembered: Option<(TreeId, Nodes)>,
}

impl Tail {
    pub fn is_time_to_remember(self) -> bool {
        self.calls >= LONG_TAIL && self.calls.is_power_of_two()
    }
}

pub struct Run {
    pub question: Question,
    pub state: State,
    pub context: Context,
    pub choices: Vec<Choice>,
    /// The state in which the run began. Older cells belong to the run that asked for this one.
    pub origin: Snapshot,
    pub first_cell: CellId,
    /// The expression of the run.
    pub root: Node,
    /// The calls since the last fork.
    pub stride: u64,
    pub tail: Tail,
    /// A cell of the result that is to stay ⊥.
    pub skipped: Option<CellId>,
    pub trace: Trace<RecordId>,
    pub yields: Vec<Term>,
    /// Where the branch of each yield ends in the trace.
    pub ends: Vec<u32>,
    pub yielded: HashSet<Term>,
    pub tally: Tally,
    pub cuts: Cuts,
    pub is_stuck: bool,
    pub obstacle: Option<Obstacle>,
    /// The first older cell that the run has needed.
    pub hole: Option<CellId>,
    pub quota: Quota,
    /// The outcome, if the run has stopped before its last branch.
    pub answer: Option<Outcome>,
}

impl Run {
    pub fn new(closure: Closure, question: Question, heap: &Heap, stacks: &mut Stacks, forks: u32) -> Self {
        let context =
            Context { frame: stacks.frames.next(), guard: None, fragile: None, forks, oldest: heap.next_cell() };
        let origin = stacks.snapshot(context, heap);
        stacks.frames.add((Frame::Root, context.frame));
        Run {
            question,
            state: State::Start(closure),
            context,
            choices: Vec::new(),
            origin,
            first_cell: heap.next_cell(),
            root: Node::of(Term::BOTTOM),
            stride: 0,
            tail: Tail::default(),
            skipped: None,
            trace: Trace::default(),
            yields: Vec::new(),
            ends: Vec::new(),
            yielded: HashSet::new(),
            tally: Tally::default(),
            cuts: Cuts::default(),
            is_stuck: false,
            obstacle: None,
            hole: None,
            quota: Quota { reserved: HashSet::new(), others: u64::MAX },
            answer: None,
        }
    }

    pub fn bytes(&self) -> usize {
        self.trace.bytes() + size_of_val(&*self.choices) + 5 * size_of_val(&*self.yields)
    }

    /// The branches that are still to be followed.
    #[inline(always)]
    pub fn branches_left(&self) -> usize {
        self.choices.last().map_or(0, Choice::left)
    }

    /// The frames and scopes from here on are referred to by no choice.
    #[inline(always)]
    pub fn unshared(&self) -> (usize, usize) {
        let snapshot = self.choices.last().map_or(&self.origin, |choice| &choice.before);
        (snapshot.frames.index(), snapshot.scopes.index())
    }

    /// The outcome that has only the branches of the first `count` yields. The search for them need not be replayed.
    pub fn interim(&self, count: usize) -> Outcome {
        let outcome = self.outcome(self.trace.only(&self.ends[..count]), self.yields[..count].to_vec());
        Outcome { is_unfinished: true, is_final: false, ..outcome }
    }

    /// The outcome that has only the branch in hand, which has just yielded a member.
    pub fn only_branch(&self, member: Term) -> Outcome {
        let (mut trace, mut start) = (Trace::default(), 0);
        for choice in &self.choices {
            trace.append(&self.trace, start..choice.forked_at as usize);
            trace.abandon(choice.taken as usize);
            start = choice.taken_at as usize;
        }
        trace.append(&self.trace, start..self.trace.len());
        trace.abandon(self.branches_left());
        let outcome = self.outcome(trace, vec![member]);
        Outcome { is_unfinished: outcome.is_unfinished || !self.choices.is_empty(), is_final: false, ..outcome }
    }

    pub fn conclude(&mut self) -> Outcome {
        let (trace, yields) = (std::mem::take(&mut self.trace), std::mem::take(&mut self.yields));
        self.answer.take().unwrap_or_else(|| self.outcome(trace, yields))
    }

    fn outcome(&self, trace: Trace<RecordId>, yields: Vec<Term>) -> Outcome {
        let &Run { cuts, obstacle, hole, tally, is_stuck, .. } = self;
        let is_final = cuts == Cuts::default() && (!tally.is_doubtful || matches!(obstacle, Some(Obstacle::Opaque(_))));
        Outcome {
            trace,
            yields,
            is_unfinished: tally.unknown > 0,
            has_failed: tally.has_failed,
            is_final,
            is_stuck,
            cuts,
            obstacle,
            hole,
        }
    }
}
