//! Builds derivations, arguments first, as the calculus does.
//!
//! On its own it evaluates all that may matter, with one derivation for each distinct call. Given a [`Demand`], it
//! evaluates just what a lazy run needed and leaves the rest at ⊥. It keeps its own stacks, so depth costs little.

mod call;
mod expression;
mod guide;
mod table;

use hashbrown::HashMap;

use crate::code::Code;
use crate::demand::{Demand, Place};
use crate::meter::{Halt, Held, Metered};
use crate::store::{Derived, Store};
use crate::terms::Term;

use call::CallFrame;
use expression::{ArgumentsFrame, TuplesFrame};
use guide::Guide;

/// With fewer frames than this it is as quick to start again, since finished calls are in the table.
const DEEP: usize = 256;
/// All the work in hand is for these few frames.
const OUTERMOST: usize = 8;
/// Cycles settle in a few rounds, unless they make ever more members.
const MANY_ROUNDS: u32 = 6;

/// More members than this, in a set that goes on growing, suggest generate and test.
const WIDE: usize = 2000;

/// Whether more fuel is likely to help full evaluation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outlook {
    Promising,
    /// It looks like the unfolding of a value that is infinite, or of which only a part is needed.
    RunningAway,
    /// It is multiplying large sets.
    Wide,
}

/// What to evaluate.
#[derive(Clone, Copy)]
pub enum Root {
    /// A site of a goal.
    Site(u32),
    /// A call on c-terms.
    Call(Term),
}

#[derive(Clone, Copy)]
enum Frame {
    Arguments(ArgumentsFrame),
    Tuples(TuplesFrame),
    Call(CallFrame),
}

/// A finished derivation, or `None` after pushing a frame that will finish it.
type Progress = Result<Option<Derived>, Halt>;

/// An evaluation that ran out of fuel, and the result that its top frame is owed.
pub struct Paused(Stacks, Option<Derived>);

#[derive(Default)]
struct Stacks {
    frames: Vec<Frame>,
    derived: Vec<Derived>,
    registers: Vec<Term>,
    rules: Vec<u32>,
    guides: Vec<u32>,
    /// Calls whose entries hold ⊥ and were made in this round.
    provisional: Vec<Term>,
    scratch: Vec<Term>,
    /// The bytes that the meter has been told of.
    counted: usize,
}

pub struct Evaluator<'a> {
    pub code: &'a Code<'a>,
    pub store: Store<'a>,
    /// How things stood when evaluation last ran out of fuel.
    pub outlook: Outlook,
    stacks: Stacks,
    /// Partial results that took some work to follow a demand for, by a hash of the call and its places.
    followed: HashMap<u64, Derived>,
    /// A call that met itself in this round went on to a better result than it gave itself.
    unstable: bool,
    /// Some call met itself.
    is_cyclic: bool,
}

impl Metered for Evaluator<'_> {
    fn held(&mut self) -> &mut Held {
        self.store.held()
    }
}

impl<'a> Evaluator<'a> {
    pub fn new(code: &'a Code<'a>, store: Store<'a>) -> Self {
        Evaluator {
            code,
            store,
            outlook: Outlook::Promising,
            stacks: Stacks::default(),
            followed: HashMap::new(),
            unstable: false,
            is_cyclic: false,
        }
    }

    pub fn into_store(self) -> Store<'a> {
        self.store
    }

    /// The most informative SAS there is. A call that meets itself gets its result of the round before.
    pub fn evaluate(&mut self, root: Root, fuel: u64) -> Result<Derived, Halt> {
        let mut paused = None;
        let result = self.evaluate_from(root, fuel, &mut paused);
        paused.into_iter().for_each(|paused| paused.release(self.store.held()));
        result
    }

    /// The same, going on from where it `paused`. It leaves there what it would take long to come back to.
    pub fn evaluate_from(&mut self, root: Root, fuel: u64, paused: &mut Option<Paused>) -> Result<Derived, Halt> {
        // It can only pause between frames, so a step under way gets some more.
        let (pause, mut rounds) = (self.store.meter.work.saturating_add(fuel), 0);
        let outer = self.store.meter.slice(fuel.saturating_add(fuel / 4));
        (self.store.widest, self.is_cyclic) = (0, false);
        let result = loop {
            (self.unstable, rounds) = (false, rounds + 1);
            let progress = match paused.take() {
                Some(Paused(stacks, last)) => Ok(self.restore(stacks, last)),
                None => self.start(root, 0, Guide::NONE, None),
            };
            let result = match self.run(progress, pause, None) {
                Ok(last) if self.stacks.frames.is_empty() => Ok(last.expect("the root has its result")),
                Ok(last) => {
                    self.leave_frames(fuel);
                    if self.stacks.frames.len() > DEEP && !self.is_cyclic && self.stacks.provisional.is_empty() {
                        *paused = Some(Paused(std::mem::take(&mut self.stacks), last));
                    }
                    Err(Halt::Fuel)
                }
                Err(halt) => {
                    self.leave_frames(fuel);
                    Err(halt)
                }
            };
            self.end_round(result.is_ok() && !self.unstable);
            if !result.is_ok_and(|derived| self.unstable && !self.store.is_complete(derived.set)) {
                break result;
            }
        };
        if self.store.widest > WIDE {
            self.outlook = Outlook::Wide;
        } else if rounds > MANY_ROUNDS {
            self.outlook = Outlook::RunningAway;
        }
        self.finish(outer);
        result
    }

    /// A SAS with at least what `demand` asks for. `place` is that of the root.
    pub fn follow(&mut self, root: Root, place: Place, demand: &Demand, fuel: u64) -> Result<Derived, Halt> {
        let outer = self.store.meter.slice(fuel);
        let site = if let Root::Site(site) = root { site } else { 0 };
        let guide = self.start_guide(place, site);
        let progress = self.start(root, site, guide, Some(demand));
        let result = self.run(progress, u64::MAX, Some(demand));
        self.finish(outer);
        self.followed = HashMap::new();
        Ok(result?.expect("it does not pause"))
    }

    fn start(&mut self, root: Root, site: u32, guide: Guide, demand: Option<&Demand>) -> Progress {
        match root {
            Root::Site(site) => self.enter(site, 0, guide, demand),
            Root::Call(call) => self.enter_call(call, site, guide),
        }
    }

    /// Runs until no frame is left, or the meter passes `pause`.
    fn run(&mut self, mut progress: Progress, pause: u64, demand: Option<&Demand>) -> Progress {
        loop {
            let last = progress?;
            progress = match self.stacks.frames.last().filter(|_| self.store.meter.work <= pause) {
                None => return Ok(last),
                Some(&Frame::Arguments(frame)) => self.resume_arguments(frame, last, demand),
                Some(&Frame::Tuples(frame)) => self.resume_tuples(frame, last),
                Some(&Frame::Call(frame)) => self.resume_call(frame, last, demand),
            };
        }
    }

    fn restore(&mut self, stacks: Stacks, last: Option<Derived>) -> Option<Derived> {
        for frame in &stacks.frames {
            if let Frame::Call(frame) = frame {
                self.come_back(frame.call);
            }
        }
        self.store.held().frames -= std::mem::replace(&mut self.stacks, stacks).counted;
        last
    }

    /// Takes the open calls out of the table, and judges from them whether to go on.
    fn leave_frames(&mut self, fuel: u64) {
        let (depth, mut youngest) = (self.stacks.frames.len(), [None; 2]);
        for position in 0..depth {
            if let Frame::Call(frame) = self.stacks.frames[position] {
                let half = &mut youngest[2 * position / depth];
                *half = (*half).max(self.store.terms.arguments(frame.call).iter().copied().max());
                self.leave(frame.call);
            }
        }
        // A recursion on smaller and smaller terms is going to come back, however deep it is.
        let runs_away = youngest[1] > youngest[0] && depth as u64 > fuel / 32;
        let is_partly_read =
            |frame: &Frame| matches!(frame, Frame::Arguments(frame) if frame.feeds_partial_reader(self.code));
        let may_be_needless = self.stacks.frames.iter().take(OUTERMOST).any(is_partly_read);
        self.outlook = if runs_away || may_be_needless { Outlook::RunningAway } else { Outlook::Promising };
    }

    fn finish(&mut self, outer: u64) {
        let Stacks { frames, derived, registers, rules, guides, .. } = &mut self.stacks;
        frames.clear();
        derived.clear();
        registers.clear();
        rules.clear();
        guides.clear();
        self.store.sharing = 0;
        self.store.meter.set_until(outer);
    }

    #[inline(always)]
    fn push(&mut self, frame: Frame) {
        self.stacks.frames.push(frame);
        if self.stacks.frames.len().is_multiple_of(1024) {
            self.stacks.count(self.store.held());
        }
    }
}

impl Stacks {
    /// Tells the meter how far the stacks have ever grown, since that memory stays in use.
    fn count(&mut self, held: &mut Held) {
        let Stacks { frames, derived, registers, rules, guides, .. } = self;
        let bytes =
            size_of_val(&**frames) + size_of_val(&**derived) + 4 * (registers.len() + rules.len() + guides.len());
        held.frames += bytes.saturating_sub(self.counted);
        self.counted = self.counted.max(bytes);
    }
}

impl Paused {
    pub fn release(self, held: &mut Held) {
        held.frames -= self.0.counted;
    }
}
