//! Builds the tree of a run's branches from the checker's events, which come depth first.
//!
//! A run can have more branches than are worth the memory. Past an allowance, one that leads to no result is only
//! counted.

use crwlf_check::Head;
use crwlf_check::explain::{self, Ending, Event, Node};
use hashbrown::{HashMap, HashSet};

use crate::run::{Branch, Cause, Choice, End, Frequency, Run, Tally};
use crate::steps::{Made, Steps};
use crwlf_notation::print::Expr;

/// The most bytes for branches that lead to no result.
const KEPT: usize = 32 << 20;
/// The most nodes in the copy of one call or comparison. This bounds the recursion below.
const COPY: usize = 200;
/// The nodes to copy in all. After that a copy has only the top of each argument.
const COPIES: usize = 30_000_000;
const SMALL_COPY: usize = 8;
/// About the bytes of one copied node.
const NODE: usize = 48;
/// The most steps that one branch is displayed to use.
const USES: usize = 50;
/// The most causes of failure that are counted for one run.
const CAUSES: usize = 50;

pub(super) struct Runs {
    run: Option<Open>,
    /// The bytes of the branches that are kept, of all runs.
    bytes: usize,
    allowance: usize,
    copied: usize,
}

#[derive(Default)]
struct Open {
    branches: Vec<Branch>,
    /// For each branch, what [`Runs::bytes`] was before it.
    bytes_before: Vec<usize>,
    /// Each branch whose forks are under way, and how many of those are not finished.
    forks: Vec<(u32, u32)>,
    causes: HashMap<(u8, u32, u32), (usize, Frequency)>,
    premises: HashSet<u32>,
    /// The step that the move in hand takes.
    cited: Option<u32>,
    /// The failure that ends the branch in hand.
    cause: Option<Cause>,
}

impl Runs {
    pub fn new(room: usize) -> Self {
        Runs { run: None, bytes: 0, allowance: KEPT.min(room / 2), copied: 0 }
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn is_under_way(&self) -> bool {
        self.run.is_some()
    }

    pub fn start(&mut self) {
        self.bytes += size_of::<Run>() + size_of::<Branch>();
        self.run = Some(Open { branches: vec![Branch::default()], bytes_before: vec![self.bytes], ..Open::default() });
    }

    pub fn see(&mut self, event: Event, steps: &mut Steps) {
        let Some(mut run) = self.run.take() else { return };
        // A branch is the newest until it forks or ends.
        let current = run.branches.len() - 1;
        match event {
            Event::Fork { branches } => run.forks.push((current as u32, branches)),
            Event::Branch(choice) => {
                run.bytes_before.push(self.bytes);
                self.bytes += size_of::<Branch>();
                run.cited = if let explain::Choice::Member { step, .. } = choice { Some(step) } else { None };
                let parent = run.forks.last().map(|&(parent, _)| parent);
                run.branches.push(Branch { parent, choice: self.choice(choice), ..Branch::default() });
            }
            Event::Applies { .. } | Event::Failure { caught: true, .. } => run.cited = None,
            Event::Uses { step } => {
                run.cited = Some(step);
                self.bytes += size_of::<u32>() * usize::from(run.premises.insert(step));
                let uses = &mut run.branches[current].uses;
                if uses.len() < USES && !uses.contains(&step) {
                    uses.push(step);
                    self.bytes += size_of::<u32>();
                }
            }
            Event::Failure { cause, .. } => run.cause = Some(self.cause(cause, run.cited.take())),
            Event::End(ending) => self.end(&mut run, ending),
            Event::Run { witness } => return self.finish(run, witness, steps),
            Event::TestRun => return self.finish(run, None, steps),
            _ => {}
        }
        self.run = Some(run);
    }

    fn end(&mut self, run: &mut Open, ending: Ending) {
        let (mut position, cause) = (run.branches.len() - 1, run.cause.take().unwrap_or(Cause::Failure(None)));
        let (none, branch) = (Tally::default(), &mut run.branches[position]);
        let (end, tally) = match ending {
            Ending::Yielded(term) => (End::Yields(term), Tally { succeeded: 1, ..none }),
            Ending::Passed => (End::Passes, Tally { succeeded: 1, ..none }),
            Ending::CountsForNothing => (End::Dropped, Tally { failed: 1, ..none }),
            Ending::Failed => {
                let known = run.causes.len();
                if let Some((_, frequency)) = run.causes.get_mut(&cause.kind()) {
                    frequency.count += 1;
                } else if known < CAUSES {
                    run.causes.insert(cause.kind(), (known, Frequency { count: 1, first: cause.clone() }));
                }
                (End::Fails(cause), Tally { failed: 1, ..none })
            }
            _ => (End::Unknown, Tally { unknown: 1, ..none }),
        };
        (branch.end, branch.tally) = (Some(end), tally);

        // The last branch of a fork finishes the one above it too.
        while let Some((parent, left)) = run.forks.last_mut() {
            let (parent, tally) = (*parent as usize, run.branches[position].tally);
            if tally.succeeded > 0 || self.bytes <= self.allowance {
                run.branches[parent].forks.push(position as u32);
            } else {
                self.bytes = run.bytes_before[position];
                run.branches.truncate(position);
                run.bytes_before.truncate(position);
            }
            run.branches[parent].tally += tally;
            *left -= 1;
            if *left > 0 {
                break;
            }
            run.forks.pop();
            position = parent;
        }
    }

    fn finish(&mut self, mut run: Open, witness: Option<u32>, steps: &mut Steps) {
        let mut causes: Vec<_> = run.causes.into_values().collect();
        causes.sort_by_key(|(order, frequency)| (std::cmp::Reverse(frequency.count), *order));
        self.bytes += causes.len() * size_of::<Frequency>();
        let mut premises: Vec<u32> = run.premises.into_iter().chain(witness).collect();
        premises.sort_unstable();
        premises.dedup();
        run.branches.shrink_to_fit();
        let causes = causes.into_iter().map(|(_, frequency)| frequency).collect();
        steps.made.push(Made::Run(steps.runs.len() as u32));
        steps.runs.push(Run { branches: run.branches, causes, premises, witness });
    }

    fn choice(&mut self, choice: explain::Choice) -> Option<Choice> {
        Some(match choice {
            explain::Choice::Rules { rules, call } => {
                let (&first, &last) = (rules.first()?, rules.last()?);
                Choice::Rules { call: self.call(call), first, last, count: rules.len() }
            }
            explain::Choice::Member { step, member } => Choice::Member { step, member },
            explain::Choice::Pair(left, right) => Choice::Pair(self.side(left), self.side(right)),
            explain::Choice::Vouched { step, fails } => Choice::Vouched { step, fails },
            _ => return None,
        })
    }

    fn cause(&mut self, cause: explain::Cause, cited: Option<u32>) -> Cause {
        match cause {
            explain::Cause::NoRule(call) => Cause::NoRule { function: call.function(), call: self.call(call) },
            explain::Cause::Condition { rule: Some((rule, condition, call)), sides } => {
                let sides = sides.map(|(left, right)| (self.side(left), self.side(right)));
                let cited = cited.filter(|_| sides.is_none());
                Cause::Condition { rule, condition, call: self.call(call), sides, cited }
            }
            explain::Cause::Condition { sides: Some((left, right)), .. } => {
                Cause::Comparison(self.side(left), self.side(right))
            }
            _ => Cause::Failure(cited),
        }
    }

    fn size(&self) -> usize {
        if self.copied < COPIES { COPY } else { SMALL_COPY }
    }

    fn call(&mut self, call: explain::Call) -> Expr {
        self.apply(call.function(), call.arguments(), &mut self.size())
    }

    fn side(&mut self, node: Node) -> Expr {
        self.copy(node, &mut self.size())
    }

    fn copy(&mut self, node: Node, room: &mut usize) -> Expr {
        match (node.stored(), node.head()) {
            (Some(term), _) => term.into(),
            (None, Head::Symbol(symbol)) => self.apply(symbol, node.arguments(), room),
            (None, Head::Variable(_)) => Expr::Elided,
        }
    }

    fn apply<'n>(&mut self, symbol: u32, arguments: impl ExactSizeIterator<Item = Node<'n>>, room: &mut usize) -> Expr {
        let count = arguments.len();
        let Some(left) = room.checked_sub(count) else { return Expr::Elided };
        (*room, self.copied, self.bytes) = (left, self.copied + count, self.bytes + count * NODE);
        let copy = |(index, argument)| {
            // One argument must leave some room for those after it.
            let spare = if index + 1 < count { *room / 3 } else { 0 };
            *room -= spare;
            let copy = self.copy(argument, room);
            *room += spare;
            copy
        };
        Expr::Apply(symbol, arguments.enumerate().map(copy).collect())
    }
}
