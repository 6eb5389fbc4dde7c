//! The state of a run: where it waits, its stack, and the branches still to come.

use hashbrown::HashMap;

use super::heap::{Columns, Heap, Node, Scope};
use super::matches::{Column, Matches};
use crate::explain::{Ending, Event};
use crate::format::trace;
use crate::kernel::derivation::Derivation;
use crate::kernel::flaw::{Found, Result};
use crate::kernel::statement::TermId;

/// The end of a linked list.
pub(super) const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(super) struct Match {
    pub state: u32,
    pub columns: Columns,
}

/// A row of a match that is over.
#[derive(Clone, Copy)]
pub(super) struct Row {
    pub state: u32,
    pub columns: u32,
    pub row: u32,
    /// How many conditions it has passed. They are its first ones, since only the first that is left counts.
    pub passed: u32,
    /// The last row that was kept, in `Machine::kept`.
    pub kept: u32,
    pub is_alone: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Comparison {
    /// Whether it is for ⋈, and not for <>.
    pub joins: bool,
    /// The first pair, in `Machine::pairs`.
    pub pairs: u32,
}

/// Where the machine waits for a move.
#[derive(Clone, Copy)]
pub(super) enum Wait {
    /// At a call or a `fails`.
    Call(TermId, Scope),
    Match(Match),
    Row(Row),
    Comparison(Comparison),
    /// At the end of a run of tag 20.
    Yield(Node),
}

/// What is done with a node that is returned, or with a comparison that passes.
#[derive(Clone, Copy)]
pub(super) enum Frame {
    /// The bottom of the stack. For a test run it has the pair of the two sides.
    Root(u32),
    Update(u32),
    /// The frame below says what to do if it catches.
    Guard {
        outer: u32,
        is_vouched: bool,
    },
    Fails,
    Resume(Wait),
    Inspect(Match, Column),
    /// A condition of a row: its position, and the pair of its sides unless it is cited.
    Test(Row, u32, u32),
    /// The first node of a pair is being forced, and this is the other.
    First {
        other: Node,
        is_flipped: bool,
        rest: Comparison,
    },
    /// The second is being forced, and this is what the first returned.
    Second {
        other: Node,
        is_flipped: bool,
        rest: Comparison,
    },
}

/// How a branch starts.
#[derive(Clone, Copy)]
pub(super) enum Branch {
    Member(u32, TermId),
    Part(Match),
    Row(Row),
    Pair(Node, Node),
    Vouched { step: u32, cell: u32, fails: bool },
}

/// The next code of the trace, where select has left it out.
pub(super) enum Implied {
    Fork { branches: u32, listed: Vec<u32> },
    End,
}

pub(super) enum Failure {
    Forced,
    NoRow(Match),
    Comparison,
}

pub(super) enum Next {
    Force(Node),
    Return(Node),
    Wait(Wait),
    Row(Row),
    Pass,
    Fail(Failure),
    /// The trace must end the branch.
    End(Ending),
    /// It has done so.
    Ended(Ending),
}

/// What a fork keeps of the machine, besides the heap: its registers, and how long its lists were.
#[derive(Clone, Copy)]
pub(super) struct Fork {
    pub top: u32,
    pub guard: u32,
    pub frames: usize,
    pub pairs: usize,
    pub kept: usize,
    pub branches: usize,
}

#[derive(Default)]
pub(super) struct Machine {
    pub(super) heap: Heap,
    pub(super) matches: Matches,
    /// For each function that select has met, the constructors that its rules without conditions start with, sorted.
    pub(super) generators: HashMap<u32, Vec<u32>>,
    /// Stacks, pairs and kept rows are linked lists whose entries never change, so branches share them.
    pub(super) frames: Vec<(Frame, u32)>,
    pub(super) pairs: Vec<(Node, Node, u32)>,
    pub(super) kept: Vec<(Row, u32)>,
    pub(super) top: u32,
    /// The frame of the innermost guard, and how many guards from there outwards are clean.
    pub(super) guard: u32,
    pub(super) clean: u32,
    pub(super) forks: Vec<Fork>,
    /// The branches that have not started, the next one last.
    pub(super) branches: Vec<Branch>,
    /// The positions in `branches` of those that have no trace of their own, in increasing order.
    pub(super) unlisted: Vec<usize>,
    pub(super) implied: Option<Implied>,

    pub(super) yields: Vec<TermId>,
    pub(super) some_passed: bool,
    pub(super) some_failed: bool,
    pub(super) some_unknown: bool,
}

impl Machine {
    pub(super) fn reset(&mut self) {
        self.heap.clear();
        self.frames.clear();
        self.pairs.clear();
        self.kept.clear();
        self.yields.clear();
        (self.top, self.guard, self.clean) = (NONE, NONE, 0);
        (self.some_passed, self.some_failed, self.some_unknown) = (false, false, false);
    }

    /// Takes the next code of the trace. An implied fork stays until the run forks, and is an error anywhere else.
    #[inline(always)]
    pub(super) fn code(&mut self, d: &mut Derivation) -> Result<u32> {
        match self.implied {
            None => d.reader.number(),
            Some(Implied::Fork { .. }) => Ok(trace::FORK),
            Some(Implied::End) => {
                self.implied = None;
                Ok(trace::END)
            }
        }
    }

    pub(super) fn count(&mut self, d: &Derivation, ending: Ending) -> Result<()> {
        match ending {
            Ending::Yielded(t) => d.terms.budget.push(&mut self.yields, t)?,
            Ending::Passed => self.some_passed = true,
            Ending::Failed => self.some_failed = true,
            Ending::Unknown => self.some_unknown = true,
            Ending::CountsForNothing => {}
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn push(&mut self, d: &Derivation, frame: Frame) -> Result<()> {
        d.terms.budget.push(&mut self.frames, (frame, self.top))?;
        self.top = self.frames.len() as u32 - 1;
        Ok(())
    }

    pub(super) fn push_guard(&mut self, d: &Derivation, is_vouched: bool) -> Result<()> {
        self.push(d, Frame::Guard { outer: self.guard, is_vouched })?;
        (self.guard, self.clean) = (self.top, self.clean + 1);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Frame {
        let (frame, below) = self.frames[self.top as usize];
        if self.forks.last().is_none_or(|fork| self.top as usize >= fork.frames) {
            self.frames.truncate(self.top as usize);
        }
        if let Frame::Guard { outer, .. } = frame {
            (self.guard, self.clean) = (outer, self.clean.saturating_sub(1));
        }
        self.top = below;
        frame
    }

    pub(super) fn link(&mut self, d: &Derivation, left: Node, right: Node, rest: u32) -> Result<u32> {
        d.terms.budget.work(1)?;
        d.terms.budget.push(&mut self.pairs, (left, right, rest))?;
        Ok(self.pairs.len() as u32 - 1)
    }

    #[inline(always)]
    pub(super) fn go_on(&self, matching: Match) -> Next {
        let Match { state, columns } = matching;
        let found = &self.matches.states[state as usize];
        if !found.is_over {
            return Next::Wait(Wait::Match(matching));
        }
        let is_alone = found.rows.len() == 1;
        Next::Row(Row { state, columns: columns.start, row: found.rows.start, passed: 0, kept: NONE, is_alone })
    }

    /// How a failure that is not caught ends the branch.
    pub(super) fn uncaught(&self) -> Ending {
        match self.frames.get(self.guard as usize) {
            None => Ending::Failed,
            Some((Frame::Guard { is_vouched: true, .. }, _)) => Ending::CountsForNothing,
            Some(_) => Ending::Unknown,
        }
    }

    /// Rows were dropped, and some row is left.
    #[inline(always)]
    pub(super) fn dropped(&mut self, d: &mut Derivation) -> Result<()> {
        if d.pruned {
            return Ok(());
        }
        let ending = self.uncaught();
        self.clean = 0;
        d.observer.tell(|| Event::SideFailure(ending));
        self.count(d, ending)
    }
}

/// A code of a trace, as an error names it.
pub(super) fn found_code(code: u32) -> Found {
    const CODES: [&str; 15] = [
        "the end", "a fork", "unfold", "lemma", "inspect", "split", "test", "cite", "keep", "pair", "flip", "decide",
        "probe", "vouch", "abandon",
    ];

    CODES.get(code as usize).map_or(Found::Code(code), |name| Found::Text(name))
}
