//! Runs a goal lazily, to learn which calls its derivation needs. It derives nothing itself.
//!
//! Expressions are shared cells, evaluated to head normal form on demand. A call with several outcomes makes a
//! *choice*. The nearest enclosing call, constraint or `fails` that is running *owns* it and tries each alternative,
//! just as rule 4 ranges over the SASs of its arguments. Every cell remembers its result for the decisions that it
//! looked at, so no work is repeated from one branch, or one slice of fuel, to the next.

mod call;
mod force;
mod heap;
mod instance;
mod query;
mod search;
mod speculate;

use crate::demand::Demand;
use crate::evaluator::Evaluator;
use crate::meter::{Halt, Held, Metered};
use crate::terms::Term;

use heap::{CellId, ChoiceId, Decision, Heap, Value};
use speculate::Odds;

/// The most searches to nest, as long as nothing is decided and so any cell can be taken up on its own.
const STAGE: u32 = 2048;

/// What the goal asks of its expression.
#[derive(Clone)]
pub enum Question {
    /// Every member, this many constructors deep.
    Members(Option<u32>),
    /// A member that refines this term.
    Above(Term),
    /// A member that is consistent with none of these.
    Outside(Vec<Term>),
}

/// Why evaluation came back without a head normal form.
#[derive(Clone, Copy)]
enum Block {
    /// This choice must be decided first, by the search at this level.
    Undecided(ChoiceId, u32),
    /// The branch that the search at this level is in has no member after all.
    Void(u32),
    /// Out of fuel, or too deep for this slice.
    Starved,
    /// The search in hand has its witness.
    Found,
    /// The stack is deep. It is unwound, to evaluate a cell from half-way down on its own and then come back.
    TooDeep(Option<CellId>),
    Stop,
}

impl From<Halt> for Block {
    fn from(halt: Halt) -> Block {
        if halt == Halt::Stop { Block::Stop } else { Block::Starved }
    }
}

/// A lazy run of one goal, kept between slices.
pub struct LazyRun {
    pub demand: Demand,
    heap: Heap,
    question: Question,
    root: Option<Value>,
    site: u32,
    odds: hashbrown::HashMap<u32, Odds>,
    /// The work that went into speculation.
    speculated: u64,
    /// How deep the slices that bound their depth may go.
    depth: u32,
    epoch: u32,
    /// The bytes that the meter has been told of.
    reported: usize,
}

struct Lazy<'r, 'a> {
    evaluator: &'r mut Evaluator<'a>,
    run: &'r mut LazyRun,
    /// The number of searches under way, and of those that were unwound to make room for them.
    level: u32,
    above: u32,
    /// The decisions in force, in the order in which they were taken; the second list has those they imply, too.
    decisions: Vec<Decision>,
    trail: Vec<ChoiceId>,
    /// Where the decisions of each search start.
    starts: Vec<usize>,
    /// The choices that the evaluations under way have looked at.
    consulted: Vec<ChoiceId>,
    registers: Vec<Value>,
    max_depth: u32,
    /// How many members the calls under way will add to whatever comes up from below.
    carried: u64,
    /// The size of the slice, and the number of open lists of alternatives in it.
    slice: u64,
    nesting: u64,
}

impl Metered for Lazy<'_, '_> {
    fn held(&mut self) -> &mut Held {
        self.evaluator.held()
    }
}

impl LazyRun {
    pub fn new(site: u32, sites: u32, question: Question) -> Self {
        let (demand, heap, odds) = (Demand::new(sites), Heap::new(), Default::default());
        LazyRun { demand, heap, question, root: None, site, odds, speculated: 0, depth: 4, epoch: 0, reported: 0 }
    }

    /// Runs one slice, and says whether the demand now holds all that can bear on the question.
    ///
    /// Depth first suits most programs. Deepening step by step gets a share too: it alone is sure to bring
    /// results up from an endless recursion, and it finds the small derivations first.
    pub fn advance(&mut self, evaluator: &mut Evaluator, fuel: u64) -> Result<bool, Halt> {
        let end = evaluator.store.meter.work + fuel / 4;
        while let Some(left @ 1..) = end.checked_sub(evaluator.store.meter.work) {
            if self.slice(evaluator, left, self.depth)? {
                return Ok(true);
            }
            if evaluator.store.meter.work < end {
                self.depth = self.depth.saturating_add(self.depth / 2);
            }
        }
        self.slice(evaluator, fuel, u32::MAX)
    }

    fn slice(&mut self, evaluator: &mut Evaluator, fuel: u64, max_depth: u32) -> Result<bool, Halt> {
        self.epoch += 1;
        let outer = evaluator.store.meter.slice(fuel);
        let (decisions, trail, starts, consulted, registers) = Default::default();
        let mut lazy = Lazy {
            evaluator,
            run: self,
            level: 0,
            above: 0,
            decisions,
            trail,
            starts,
            consulted,
            registers,
            max_depth,
            carried: 0,
            slice: fuel,
            nesting: 0,
        };
        let result = lazy.answer_in_stages();
        evaluator.store.meter.set_until(outer);
        match result {
            Err(Block::Stop) => Err(Halt::Stop),
            other => Ok(other.is_ok()),
        }
    }

    /// Frees all but the demand. The run cannot go on afterwards.
    pub fn release(&mut self, held: &mut Held) {
        self.heap = Heap::new();
        self.report(held);
    }

    fn report(&mut self, held: &mut Held) {
        let bytes = self.heap.bytes() + self.demand.bytes();
        held.demands = held.demands + bytes - std::mem::replace(&mut self.reported, bytes);
    }
}

impl Lazy<'_, '_> {
    #[inline]
    fn spend(&mut self, units: u64) -> Result<(), Block> {
        if self.evaluator.store.meter.count(units) {
            self.run.report(self.evaluator.held());
            self.evaluator.store.spend(0)?;
        }
        Ok(())
    }

    /// Keeps the stack short: a frame here is many times the size of the cell that it works on.
    fn answer_in_stages(&mut self) -> Result<(), Block> {
        let (mut stages, mut extended) = (Vec::new(), false);
        loop {
            self.consulted.clear();
            self.above = stages.len() as u32 * (STAGE / 2 - 1);
            let result = match stages.last() {
                None => self.answer(),
                Some(&cell) => {
                    let search = self.begin(CellId::ROOT);
                    let result = self.force(CellId::value(cell));
                    self.end(search);
                    result.map(drop)
                }
            };
            match result {
                Err(Block::TooDeep(Some(cell))) => stages.push(cell),
                Err(Block::Stop) => return result,
                _ if stages.is_empty() => return result,
                // The alternatives further up have not had their turn yet.
                Err(Block::Starved) if !extended && self.evaluator.store.meter.fuel() == 0 => {
                    self.above = STAGE / 2 - 1;
                    self.starve(stages[0]);
                    stages.clear();
                    self.evaluator.store.meter.slice(self.slice / 4);
                    extended = true;
                }
                _ => self.starve(stages.pop().expect("there is a stage")),
            }
        }
    }

    fn answer(&mut self) -> Result<(), Block> {
        let root = match self.run.root {
            Some(root) => root,
            None => self.instantiate_goal(self.run.site),
        };
        self.run.root = Some(root);
        let question = self.run.question.clone();
        let answer = self.exists(CellId::ROOT, |lazy| match &question {
            Question::Members(depth) => lazy.unfold(root, depth.unwrap_or(u32::MAX)).map(|()| Some(false)),
            Question::Above(term) => lazy.refines(root, *term),
            Question::Outside(terms) => lazy.is_outside(root, terms),
        });
        answer.map(drop)
    }
}
