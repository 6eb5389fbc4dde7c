//! The state of a lazy run: what it is doing, what it will do next, and where it can go back to.

use hashbrown::HashSet;

use super::heap::{self, CellId, Closure, Heap, Node, Nodes};
use super::outcome::{Cuts, Outcome};
use super::tree::{TestId, TreeId};
use crate::code::RuleId;
use crate::eval::{Block, Place};
use crate::ids::{Arena, Id, id};
use crate::proofs::{Obstacle, RecordId, Trace};
use crate::terms::{Set, Term, Test, mix};
use crate::tuning::LONG_TAIL;

/// What a run is to find out about its expression. For a constraint it is always whether that holds.
#[derive(Clone, Copy)]
pub enum Question {
    /// Every member, this many constructors deep.
    Members { depth: u32 },
    /// A member other than ⊥ and F.
    Any,
    /// A member that refines this term.
    Above(Term),
    /// A member that is consistent with none of these.
    Outside(Set),
}

/// Which values a run may yield: these, and so many others.
pub struct Quota {
    pub reserved: HashSet<Term>,
    pub others: u64,
}

/// The order of a run, and how far it follows a branch.
#[derive(Clone, Copy)]
pub struct Style {
    /// The most forks on a branch, and the most calls between two of them.
    pub forks: u32,
    pub stride: u64,
    /// Decides in which order arguments and conditions are taken. 0 is the order of the program.
    pub seed: u64,
}

impl Style {
    pub const DEPTH_FIRST: Style = Style { forks: u32::MAX, stride: u64::MAX, seed: 0 };

    /// Which of `count` things to take first. The same `key` gets the same answer throughout a run.
    #[inline(always)]
    pub fn first_of(self, count: usize, key: usize) -> usize {
        if self.seed == 0 { 0 } else { (mix(mix(self.seed, key), count) >> 32) as usize % count }
    }
}

#[derive(Clone, Copy)]
pub enum State {
    Start(Closure),
    /// The closure is a call or a `fails`.
    Enter(Closure),
    Return(Node),
    Match(Matching),
    /// The move has been made, and the column may have to be forced.
    Inspect(Matching, TestId),
    Rows(Rows),
    /// A row that is alone, and which of the conditions that it has left to test next.
    Row(Instance, u32),
    Compare(Comparison),
    Pair(Pair),
    /// A `fails` that needs a lemma.
    Negate(Closure),
    /// A cell to force once a lemma has shown whether it can be F.
    Vouch(CellId),
    /// The expression has a constructor, and this is what is wanted of its parts.
    Result(Option<WantedId>),
    Backtrack,
    Done,
}

#[derive(Clone, Copy)]
pub struct Matching {
    pub tree: TreeId,
    pub columns: Nodes,
    pub place: Place,
}

/// A rule that has matched.
#[derive(Clone, Copy)]
pub struct Instance {
    pub rule: RuleId,
    pub env: Nodes,
    pub block: Block,
    /// The number of its conditions that have passed.
    pub passed: u32,
}

/// Several instances: those kept run from `start` to `kept`, and those still to come from `next` to `end`.
#[derive(Clone, Copy)]
pub struct Rows {
    pub start: InstanceId,
    pub kept: InstanceId,
    pub next: InstanceId,
    pub end: InstanceId,
}

#[derive(Clone, Copy)]
pub struct Comparison {
    pub test: Test,
    pub pairs: Option<PairId>,
}

/// A pair that has been taken out of a comparison.
#[derive(Clone, Copy)]
pub struct Pair {
    pub sides: [Node; 2],
    pub is_flipped: bool,
    pub rest: Comparison,
}

/// How much of a part of the result to evaluate.
#[derive(Clone, Copy)]
pub enum Want {
    Depth(u32),
    /// As much as some member of this set has.
    Shape(Set),
}

/// What to do with a node that is returned.
#[derive(Clone, Copy)]
pub enum Frame {
    Root,
    Update(CellId),
    /// Take a state again, now that a cell it was waiting for is done.
    Resume(State),
    Leave(ScopeId),
}

/// A part of a run that may turn out to need other means. All but `Condition` are guards.
#[derive(Clone, Copy)]
pub enum Purpose {
    /// A condition of a row that is alone.
    Condition(Instance, u32),
    /// A condition of the next of several rows.
    Trial(Rows),
    Negation(Closure),
    /// A column that only some rows test.
    Column(Matching, TestId),
    /// A cell that has to be evaluated even if it fails.
    Probe(CellId),
    Vouched,
}

#[derive(Clone, Copy)]
pub struct Scope {
    pub purpose: Purpose,
    /// The state before the move that opened it.
    pub before: Snapshot,
    pub trace: u32,
    pub choices: u32,
    pub tally: Tally,
}

id!(FrameId);
id!(ScopeId);
id!(InstanceId);
id!(PairId);
id!(WantedId);

/// Where a branch stands, apart from its state.
#[derive(Clone, Copy)]
pub struct Context {
    pub frame: FrameId,
    /// The innermost guard.
    pub guard: Option<ScopeId>,
    /// The outermost guard that is of no use unless it stays clean.
    pub fragile: Option<ScopeId>,
    /// The forks and side failures on this branch. A guard is clean as long as this has not changed.
    pub forks: u32,
}

/// Lists that share their tails, and that branches share with each other.
#[derive(Default)]
pub struct Stacks {
    pub frames: Arena<FrameId, (Frame, FrameId)>,
    pub scopes: Arena<ScopeId, Scope>,
    pub instances: Arena<InstanceId, Instance>,
    pub pairs: Arena<PairId, ([Node; 2], Option<PairId>)>,
    pub wanted: Arena<WantedId, (Node, Want, Option<WantedId>)>,
}

#[derive(Clone, Copy)]
pub struct Snapshot {
    pub context: Context,
    pub heap: heap::Mark,
    pub frames: FrameId,
    pub scopes: ScopeId,
    instances: InstanceId,
    pairs: PairId,
    wanted: WantedId,
}

impl Stacks {
    pub fn bytes(&self) -> usize {
        self.frames.bytes() + self.scopes.bytes() + self.instances.bytes() + self.pairs.bytes() + self.wanted.bytes()
    }

    #[inline(always)]
    pub fn snapshot(&self, context: Context, heap: &Heap) -> Snapshot {
        let (frames, scopes, instances) = (self.frames.next(), self.scopes.next(), self.instances.next());
        Snapshot {
            context,
            heap: heap.mark(),
            frames,
            scopes,
            instances,
            pairs: self.pairs.next(),
            wanted: self.wanted.next(),
        }
    }

    #[inline(always)]
    pub fn restore(&mut self, snapshot: &Snapshot, heap: &mut Heap) {
        heap.undo(snapshot.heap);
        self.frames.forget_from(snapshot.frames);
        self.scopes.forget_from(snapshot.scopes);
        self.instances.forget_from(snapshot.instances);
        self.pairs.forget_from(snapshot.pairs);
        self.wanted.forget_from(snapshot.wanted);
    }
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

/// How the branches so far have ended.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub yields: u32,
    pub values: u32,
    /// The values among them that the quota has reserved.
    pub reserved: u32,
    pub unknown: u32,
    pub has_failed: bool,
    /// Some unknown branch might have been decided in another order.
    pub is_doubtful: bool,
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
        let context = Context { frame: stacks.frames.next(), guard: None, fragile: None, forks };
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
        self.trace.bytes() + size_of_val(&*self.choices) + 4 * size_of_val(&*self.yields)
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

    /// The outcome if the branch in hand, and all that are left, were abandoned now.
    pub fn interim(&self) -> Outcome {
        let mut outcome = self.outcome(self.trace.clone(), self.yields.clone());
        outcome.trace.abandon(1 + self.branches_left());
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
