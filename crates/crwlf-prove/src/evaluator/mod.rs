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
    /// How many frames were open when evaluation last gave up.
    pub abandoned: usize,
    stacks: Stacks,
    /// A call that met itself in this round went on to a better result than it gave itself.
    unstable: bool,
    endless_calls: u32,
}

impl Metered for Evaluator<'_> {
    fn held(&mut self) -> &mut Held {
        self.store.held()
    }
}

impl<'a> Evaluator<'a> {
    pub fn new(code: &'a Code<'a>, store: Store<'a>) -> Self {
        Evaluator { code, store, abandoned: 0, stacks: Stacks::default(), unstable: false, endless_calls: 0 }
    }

    pub fn into_store(self) -> Store<'a> {
        self.store
    }

    /// The most informative SAS there is. A call that meets itself gets its result of the round before.
    pub fn evaluate(&mut self, root: Root, fuel: u64) -> Result<Derived, Halt> {
        let outer = self.store.meter.slice(fuel);
        self.endless_calls = 0;
        let result = loop {
            self.unstable = false;
            let result = self.run(root, 0, Guide::NONE, None);
            self.end_round(result.is_ok() && !self.unstable);
            if !result.is_ok_and(|derived| self.unstable && !self.store.is_complete(derived.set)) {
                break result;
            }
        };
        self.store.meter.set_until(outer);
        result
    }

    /// A SAS with at least what `demand` asks for. `place` is that of the root.
    pub fn follow(&mut self, root: Root, place: Place, demand: &Demand, fuel: u64) -> Result<Derived, Halt> {
        let outer = self.store.meter.slice(fuel);
        let site = if let Root::Site(site) = root { site } else { 0 };
        let guide = self.start_guide(place, site);
        self.store.sharing = true;
        let result = self.run(root, site, guide, Some(demand));
        self.store.sharing = false;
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
        self.abandoned = self.stacks.frames.len();
        while let Some(frame) = self.stacks.frames.pop() {
            if let Frame::Call(frame) = frame {
                self.leave(frame.call);
            }
        }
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
