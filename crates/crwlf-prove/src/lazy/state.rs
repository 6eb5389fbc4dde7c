//! The state of a branch: what it is doing, and what it will do next.

use super::heap::{self, CellId, Closure, Heap, Node, Nodes};
use super::tree::{TestId, TreeId};
use crate::code::RuleId;
use crate::eval::{Block, Place};
use crate::ids::{Arena, id};
use crate::terms::{Set, Term, Test, mix};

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

    #[inline(always)]
    pub fn is_bounded(self) -> bool {
        self.forks < u32::MAX
    }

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
    /// The oldest cell that has been forced since the innermost scope was opened, or else one that was new then.
    pub oldest: CellId,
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
