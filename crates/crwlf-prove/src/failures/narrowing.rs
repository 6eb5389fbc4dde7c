//! Looks for the smallest arguments on which a call fails. A hole is filled only when the call needs it.
//!
//! One queue builds numbers digit by digit, and so finds the smallest. The other tries only the samples of their
//! types, and so gets to a number or a word that the program names, however long that is.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crwlf_syntax::{Constructor, DataType, Node, Program, SymbolId, TermId, Type};

use super::analysis::{Analysis, Progress};
use super::trial::{Part, Stop, Trial};
use crate::api::{Options, Reason};
use crate::budget::Budget;
use crate::rules::Rules;

/// The steps of a first trial. One that needs more waits behind those a little larger, and then has four times as many.
const FUEL: u64 = 4000;
/// The most steps of a trial, which bound its memory too.
const MOST_FUEL: u64 = 1 << 22;
/// What that wait adds to its rank.
const WAIT: u32 = 2;

/// What is asked of a program.
#[derive(Clone, Copy, Debug)]
pub struct Question<'p> {
    /// A function of one argument, which is to fail.
    pub call: SymbolId,
    /// Another, which must have a value.
    pub condition: Option<SymbolId>,
    /// Types without parameters.
    pub types: &'p [DataType],
    /// The position of the argument's type.
    pub argument: usize,
}

/// An argument on which the call seems to have no value. That has yet to be proved.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Arguments {
    /// Its constructors, each before its own arguments.
    pub constructors: Vec<SymbolId>,
    /// The opaque function that the call runs into, if it does not fail.
    pub opaque: Option<SymbolId>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    /// The size of its smallest instance, and more if it has had to wait.
    rank: u32,
    number: u64,
    fuel: u64,
    parts: Vec<Part>,
}

/// The search for failing arguments.
pub struct Narrowing<'p> {
    rules: Rules<'p>,
    question: Question<'p>,
    /// For each type with a finite value, the size of the smallest, and its constructor.
    smallest: Vec<Option<(u32, &'p Constructor)>>,
    /// By digits, and by samples.
    queues: [BinaryHeap<Reverse<Candidate>>; 2],
    spent: [u64; 2],
    /// What the samples have found, and when the digits are to give up looking for something smaller.
    sampled: Option<(Arguments, u64)>,
    opaque_seen: Vec<SymbolId>,
    made: u64,
    bytes: usize,
}

impl<'p> Narrowing<'p> {
    /// Starts with one hole.
    pub fn new(program: &'p Program, question: Question<'p>) -> Self {
        let (queues, spent, sampled, opaque_seen, made, bytes) = Default::default();
        let (rules, smallest) = (Rules::new(program), vec![None; question.types.len()]);
        let mut this = Narrowing { rules, question, smallest, queues, spent, sampled, opaque_seen, made, bytes };
        while let Some((data, smaller)) = (0..question.types.len()).find_map(|data| Some((data, this.smaller(data)?))) {
            this.smallest[data] = Some(smaller);
        }
        let has_samples = question.types.iter().any(|data| !data.samples.is_empty());
        for queue in
            (0..=usize::from(has_samples)).filter(|_| this.smallest[question.argument].is_some()).collect::<Vec<_>>()
        {
            this.offer(queue, 0, FUEL, vec![Part::Hole(question.argument as u32)]);
        }
        this
    }

    /// Goes on for the steps of `options`. It can be called again after it has found something.
    ///
    /// It does not evaluate a call just to look for a failure where `guide`, which is about the same program, has
    /// ruled that out. Each opaque function is reported once.
    pub fn advance(&mut self, options: &Options, guide: &Analysis) -> Progress<Arguments> {
        let (mut budget, rules) = (Budget::new(options), Rules::new(self.rules.program));
        let mut trial = Trial::new(&rules, &options.opaque, &guide.harmless);
        loop {
            let is_over = |&(_, until): &(Arguments, u64)| self.spent[0] > until || self.queues[0].is_empty();
            let stopped = budget.is_due() && budget.poll(self.bytes).is_err();
            if let Some((arguments, _)) = self.sampled.take_if(|sampled| stopped || is_over(sampled)) {
                return Progress::Found(arguments);
            } else if stopped {
                return Progress::Stopped(budget.stopped.unwrap_or(Reason::Steps));
            }
            let samples_are_due = self.sampled.is_none() && !self.queues[1].is_empty() && self.spent[1] < self.spent[0];
            let queue = usize::from(samples_are_due);
            // Every value is an instance of something in the first queue.
            let Some(Reverse(Candidate { rank, fuel, parts, .. })) = self.queues[queue].pop() else {
                return Progress::Exhausted;
            };
            self.bytes -= 64 + 8 * parts.len();
            trial.fuel = fuel;
            let result = self.fails(&mut trial, &parts);
            let used = 16 + fuel - trial.fuel;
            budget.charge(used as usize);
            self.spent[queue] += used;
            let opaque = match result {
                Ok(true) => None,
                Err(Stop::Opaque(function)) if !self.opaque_seen.contains(&function) => Some(function),
                Err(Stop::Hole(position)) => {
                    self.refine(queue, rank, fuel, &parts, position);
                    continue;
                }
                Err(Stop::Fuel) if fuel < MOST_FUEL => {
                    self.offer(queue, rank + WAIT, fuel * 4, parts);
                    continue;
                }
                _ => continue,
            };
            self.opaque_seen.extend(opaque);
            let arguments = Arguments { constructors: self.complete(&mut trial, &parts, result), opaque };
            if queue == 0 || opaque.is_some() {
                return Progress::Found(arguments);
            }
            self.sampled = Some((arguments, self.spent[0] + options.max_steps.min(MOST_FUEL) / 2));
        }
    }

    fn fails(&self, trial: &mut Trial, parts: &[Part]) -> Result<bool, Stop> {
        let counts = self.question.condition.map_or(Ok(true), |condition| trial.has_value(condition, parts))?;
        Ok(counts && !trial.has_value(self.question.call, parts)?)
    }

    fn size(&self, constructor: &Constructor) -> Option<u32> {
        holes(constructor).try_fold(constructor.size, |size, data| Some(size.saturating_add(self.smallest[data]?.0)))
    }

    /// A way to build a value of the type that is smaller than any known.
    fn smaller(&self, data: usize) -> Option<(u32, &'p Constructor)> {
        let sized = self.question.types[data].constructors.iter().filter_map(|it| Some((self.size(it)?, it)));
        sized.min_by_key(|it| it.0).filter(|least| self.smallest[data].is_none_or(|known| least.0 < known.0))
    }

    fn offer(&mut self, queue: usize, rank: u32, fuel: u64, parts: Vec<Part>) {
        (self.made, self.bytes) = (self.made + 1, self.bytes + 64 + 8 * parts.len());
        self.queues[queue].push(Reverse(Candidate { rank, number: self.made, fuel, parts }));
    }

    fn refine(&mut self, queue: usize, rank: u32, fuel: u64, parts: &[Part], position: usize) {
        let Part::Hole(data) = parts[position] else { unreachable!("a trial asks only for holes") };
        let (least, data) = (self.smallest[data as usize].map_or(0, |it| it.0), &self.question.types[data as usize]);
        let fillings: Vec<(u32, Vec<Part>)> = if queue == 1 && !data.samples.is_empty() {
            let samples = data.samples.iter().enumerate();
            samples
                .map(|(at, &sample)| (u32::from(at > 0), self.spell(sample).map(Part::Constructor).collect()))
                .collect()
        } else {
            let filling = |it: &Constructor| {
                let parts =
                    [Part::Constructor(it.symbol)].into_iter().chain(holes(it).map(|data| Part::Hole(data as u32)));
                Some((self.size(it)? - least, parts.collect()))
            };
            data.constructors.iter().filter_map(filling).collect()
        };
        for (more, filling) in fillings {
            self.offer(queue, rank + more, fuel, [&parts[..position], &filling, &parts[position + 1..]].concat());
        }
    }

    fn spell(&self, term: TermId) -> impl Iterator<Item = SymbolId> {
        let mut pending = vec![term];
        std::iter::from_fn(move || {
            let Node::Apply(symbol, arguments) = self.rules.program.node(pending.pop()?) else { return None };
            pending.extend(arguments.iter().rev());
            Some(symbol)
        })
    }

    /// Fills each hole with its plainest value, and puts that in place of any numeral where the result is the same.
    fn complete(&self, trial: &mut Trial, parts: &[Part], result: Result<bool, Stop>) -> Vec<SymbolId> {
        let (mut constructors, mut pending) = (Vec::new(), Vec::from_iter(parts.iter().rev().copied()));
        while let Some(part) = pending.pop() {
            match part {
                Part::Constructor(symbol) => constructors.push(symbol),
                Part::Hole(data) => {
                    match (self.question.types[data as usize].samples.first(), self.smallest[data as usize]) {
                        (Some(&sample), _) => constructors.extend(self.spell(sample)),
                        (None, least) => {
                            let least = least.expect("a hole has a finite value").1;
                            pending.extend(holes(least).rev().map(|data| Part::Hole(data as u32)));
                            pending.push(Part::Constructor(least.symbol));
                        }
                    }
                }
            }
        }
        let plainest = self.question.types.iter().filter_map(|data| data.samples.first());
        for plain in plainest.map(|&sample| Vec::from_iter(self.spell(sample))).filter(|plain| plain.len() > 1) {
            for start in (0..constructors.len()).rev().filter(|&at| constructors[at] == plain[0]).collect::<Vec<_>>() {
                let length =
                    constructors[start..].iter().take_while(|&&it| self.rules.program.symbol(it).arity > 0).count();
                let other = [&constructors[..start], &plain, &constructors[start + length + 1..]].concat();
                trial.fuel = FUEL * 16;
                if self.fails(trial, &Vec::from_iter(other.iter().copied().map(Part::Constructor))) == result {
                    constructors = other;
                }
            }
        }
        constructors
    }
}

fn holes(constructor: &Constructor) -> impl DoubleEndedIterator<Item = usize> {
    constructor.fields.iter().filter_map(|field| if let Type::Data(data, _) = field { Some(*data) } else { None })
}
