//! Builds derivations, arguments first, as the calculus does.
//!
//! On its own it evaluates all that may matter, with one derivation for each distinct call. Given a [`Demand`], it
//! evaluates just what a lazy run needed and leaves the rest at ⊥. It keeps its own stacks, so depth costs little.

mod call;
mod expression;
mod guide;
mod table;

use crate::code::Code;
use crate::demand::{Demand, Place};
use crate::meter::{Halt, Held, Metered};
use crate::store::{Derived, Store};
use crate::terms::Term;

use call::CallFrame;
use expression::{ArgumentsFrame, TuplesFrame};
use guide::Guide;

/// Cycles settle in a few rounds, unless they make ever more members.
const MANY_ROUNDS: u32 = 6;

/// More members than this, in a set that goes on growing, suggest generate and test.
const WIDE: usize = 2000;

/// Whether more fuel is likely to help full evaluation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outlook {
    Promising,
    /// It looks like the unfolding of an infinite value.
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
}

pub struct Evaluator<'a> {
    pub code: &'a Code<'a>,
    pub store: Store<'a>,
    /// How things stood when evaluation last ran out of fuel.
    pub outlook: Outlook,
    stacks: Stacks,
    /// A call that met itself in this round went on to a better result than it gave itself.
    unstable: bool,
    endless_calls: u32,
    fuel: u64,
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
            unstable: false,
            endless_calls: 0,
            fuel: 0,
        }
    }

    pub fn into_store(self) -> Store<'a> {
        self.store
    }

    /// The most informative SAS there is. A call that meets itself gets its result of the round before.
    pub fn evaluate(&mut self, root: Root, fuel: u64) -> Result<Derived, Halt> {
        let outer = self.store.meter.slice(fuel);
        (self.endless_calls, self.store.widest, self.fuel) = (0, 0, fuel);
        let mut rounds = 0;
        let result = loop {
            (self.unstable, rounds) = (false, rounds + 1);
            let result = self.run(root, 0, Guide::NONE, None);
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
        self.store.meter.set_until(outer);
        result
    }

    /// A SAS with at least what `demand` asks for. `place` is that of the root.
    pub fn follow(&mut self, root: Root, place: Place, demand: &Demand, fuel: u64) -> Result<Derived, Halt> {
        let outer = self.store.meter.slice(fuel);
        let site = if let Root::Site(site) = root { site } else { 0 };
        let guide = self.start_guide(place, site);

        let result = self.run(root, site, guide, Some(demand));
        self.store.sharing = 0;
        self.stacks.guides.clear();
        self.store.meter.set_until(outer);
        result
    }

    fn run(&mut self, root: Root, site: u32, guide: Guide, demand: Option<&Demand>) -> Result<Derived, Halt> {
        let mut progress = match root {
            Root::Site(site) => self.enter(site, 0, guide, demand),
            Root::Call(call) => self.enter_call(call, site, guide),
        };
        loop {
            progress = match (progress, self.stacks.frames.last()) {
                (Ok(Some(derived)), None) => return Ok(derived),
                (Ok(last), Some(&Frame::Arguments(frame))) => self.resume_arguments(frame, last, demand),
                (Ok(last), Some(&Frame::Tuples(frame))) => self.resume_tuples(frame, last),
                (Ok(last), Some(&Frame::Call(frame))) => self.resume_call(frame, last, demand),
                (Ok(None), None) => unreachable!("unfinished work has a frame"),
                (Err(halt), _) => {
                    self.abandon();
                    return Err(halt);
                }
            };
        }
    }

    fn abandon(&mut self) {
        let (depth, mut youngest) = (self.stacks.frames.len(), [None; 2]);
        while let Some(frame) = self.stacks.frames.pop() {
            if let Frame::Call(frame) = frame {
                let half = &mut youngest[2 * self.stacks.frames.len() / depth];
                *half = (*half).max(self.store.terms.arguments(frame.call).iter().copied().max());
                self.leave(frame.call);
            }
        }
        // A recursion on smaller and smaller terms is going to come back, however deep it is.
        let runs_away = youngest[1] > youngest[0] && depth as u64 > self.fuel / 32;
        self.outlook = if runs_away { Outlook::RunningAway } else { Outlook::Promising };
        self.stacks.derived.clear();
        self.stacks.registers.clear();
        self.stacks.rules.clear();
    }

    #[inline(always)]
    fn push(&mut self, frame: Frame) {
        let Stacks { frames, derived, registers, rules, .. } = &mut self.stacks;
        frames.push(frame);
        if frames.len() % 1024 == 0 {
            let bytes = size_of_val(&**frames) + size_of_val(&**derived) + 4 * (registers.len() + rules.len());
            self.store.meter.held.frames = self.store.meter.held.frames.max(bytes);
        }
    }
}
