//! Runs and test runs, as trees of branches. The checker's events come depth first.
//!
//! A run can have more branches than are worth the memory. Past an allowance, one that leads to no result is only
//! counted.

use std::collections::BTreeSet;

use crwlf_check::Head;
use crwlf_check::explain::{self, Ending, Event, Node};
use crwlf_check::format::tag;
use crwlf_notation::print::Expr;

use crate::derivation::rule::{Rule, Standing};
use crate::derivation::run::{Branch, Cause, Choice, End, Frequency, Origin, Run, Tally};
use crate::derivation::steps::{Family, Made, Steps};

#[rustfmt::skip]
static RUN: Rule = Rule::new(Standing::Derived, ["run", "every branch of a lazy evaluation", "e ◁ what the branches yield",
    "The expression is evaluated lazily and with sharing. Each choice starts a branch, which yields a term or \
     fails. The checker replays every move; only the choices and the ends are displayed."]);
#[rustfmt::skip]
static TEST_RUN: Rule = Rule::new(Standing::Derived, ["test run", "every branch of a lazy comparison", "e == e′, e <> e′, or the failure of one",
    "The two sides are evaluated only as far as comparing them needs. The constraint holds if one branch passes, \
     and fails if every branch does."]);
#[rustfmt::skip]
pub static CHOICE: Rule = Rule::new(Standing::Part("a run", None), ["choice", "", "",
    "The run forks here, and this branch takes one of the alternatives. What is shared sees the same choice."]);
#[rustfmt::skip]
pub static SUCCESS: Rule = Rule::new(Standing::Part("a run", Some(true)), ["succeeds", "", "",
    "The branch ends with a result."]);
#[rustfmt::skip]
pub static FAILURE: Rule = Rule::new(Standing::Part("a run", Some(false)), ["fails", "", "",
    "The branch needs a call that no rule matches, or a condition that fails, so it has no result."]);
#[rustfmt::skip]
pub static UNKNOWN: Rule = Rule::new(Standing::Part("a run", None), ["not followed", "", "",
    "The certificate does not follow this branch to its end, so the run says nothing of its results."]);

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

#[derive(Default)]
pub struct Runs {
    run: Open,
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
    /// Each branch whose forks are under way, how many of those are not finished, and the origins at the fork.
    forks: Vec<(u32, u32, usize, Option<Origin>)>,
    /// The origin of each cell, and that of the cell in hand while it only calls functions without arguments.
    origins: Vec<Option<Origin>>,
    forced: Option<Origin>,
    /// What the cells that are made next are a part of.
    whole: Option<Origin>,
    causes: Vec<Frequency>,
    premises: BTreeSet<u32>,
    /// The step that the move in hand takes.
    cited: Option<u32>,
    /// The failure that ends the branch in hand.
    cause: Option<Cause>,
}

impl Open {
    fn count_cells(&mut self, cells: u32) {
        self.origins.resize(cells as usize, self.whole.map(|whole| Origin { is_part: true, ..whole }));
    }

    fn unfold(&mut self, call: explain::Call, cells: u32) {
        self.count_cells(cells);
        for (index, argument) in (0..).zip(call.arguments()) {
            (self.forced, self.whole) = (None, None);
            // A translation may put a free variable in a wrapper.
            let wrapped = argument.arguments().next().filter(|_| argument.arguments().len() == 1);
            if let Some(cell) = argument.cell().or_else(|| wrapped?.cell()).filter(|&cell| cell >= cells) {
                self.count_cells((cell + 1).max(self.origins.len() as u32));
                self.origins[cell as usize] = Some(Origin { function: call.function(), index, is_part: false });
            }
        }
    }
}

impl Family for Runs {
    fn takes(&self, tag: u32) -> bool {
        matches!(tag, tag::RUN | tag::TEST_RUN)
    }

    fn bytes(&self) -> usize {
        self.bytes + size_of_val(&*self.run.origins)
    }

    fn see(&mut self, event: Event, steps: &mut Steps) {
        // A branch is the newest until it forks or ends.
        let (current, run) = (self.run.branches.len().saturating_sub(1), &mut self.run);
        match event {
            Event::Record { .. } => {
                self.bytes += size_of::<Run>() + size_of::<Branch>();
                *run = Open { branches: vec![Branch::default()], bytes_before: vec![self.bytes], ..Open::default() };
            }
            Event::Fork { branches } => run.forks.push((current as u32, branches, run.origins.len(), run.forced)),
            Event::Unfolds { call, cells } => run.unfold(call, cells),
            Event::Forces { cell, cells } => {
                run.count_cells(cells);
                (run.forced, run.whole) = (run.origins[cell as usize], run.origins[cell as usize]);
            }
            Event::Branch(choice) => {
                run.bytes_before.push(self.bytes);
                self.bytes += size_of::<Branch>();
                run.cited = if let explain::Choice::Member { step, .. } = choice { Some(step) } else { None };
                let &(parent, _, cells, chosen) = run.forks.last().expect("a branch has its fork");
                run.origins.truncate(cells);
                (run.forced, run.whole) = (chosen, chosen);
                let choice = self.choice(choice);
                self.run.branches.push(Branch { parent: Some(parent), choice, chosen, ..Branch::default() });
            }
            Event::Applies { rule, .. } => {
                (run.cited, run.forced) = (None, None);
                self.bytes += NODE * usize::from(run.branches[current].rules.insert(rule));
            }
            Event::Failure { caught: true, .. } => run.cited = None,
            Event::Uses { step } => {
                run.cited = Some(step);
                self.bytes += size_of::<u32>() * usize::from(run.premises.insert(step));
                let uses = &mut run.branches[current].uses;
                if uses.len() < USES && !uses.contains(&step) {
                    uses.push(step);
                    self.bytes += size_of::<u32>();
                }
            }
            Event::Failure { cause, .. } => self.run.cause = Some(self.cause(cause)),
            Event::End(ending) => self.end(ending),
            Event::Run { witness } => self.finish(&RUN, witness, steps),
            Event::TestRun => self.finish(&TEST_RUN, None, steps),
            _ => {}
        }
    }
}

impl Runs {
    pub fn new(room: usize) -> Self {
        Runs { allowance: KEPT.min(room / 2), ..Runs::default() }
    }

    fn end(&mut self, ending: Ending) {
        let run = &mut self.run;
        let (mut position, cause) = (run.branches.len() - 1, run.cause.take().unwrap_or(Cause::Failure(None)));
        let (none, branch) = (Tally::default(), &mut run.branches[position]);
        let (end, tally) = match ending {
            Ending::Yielded(term) => (End::Yields(term), Tally { succeeded: 1, ..none }),
            Ending::Passed => (End::Passes, Tally { succeeded: 1, ..none }),
            Ending::CountsForNothing => (End::Dropped, Tally { failed: 1, ..none }),
            Ending::Failed => {
                if let Some(frequency) = run.causes.iter_mut().find(|known| known.first.kind() == cause.kind()) {
                    frequency.count += 1;
                } else if run.causes.len() < CAUSES {
                    run.causes.push(Frequency { count: 1, first: cause.clone() });
                }
                (End::Fails(cause), Tally { failed: 1, ..none })
            }
            _ => (End::Unknown, Tally { unknown: 1, ..none }),
        };
        (branch.end, branch.tally) = (Some(end), tally);

        // The last branch of a fork finishes the one above it too.
        while let Some((parent, left, ..)) = run.forks.last_mut() {
            let (parent, tally) = (*parent as usize, run.branches[position].tally);
            if tally.succeeded > 0 || self.bytes <= self.allowance {
                run.branches[parent].forks.push(position as u32);
            } else {
                self.bytes = run.bytes_before[position];
                run.branches.truncate(position);
                run.bytes_before.truncate(position);
            }
            run.branches[parent].tally = run.branches[parent].tally.zip(tally, u64::saturating_add);
            *left -= 1;
            if *left > 0 {
                break;
            }
            run.forks.pop();
            position = parent;
        }
    }

    fn finish(&mut self, rule: &'static Rule, witness: Option<u32>, steps: &mut Steps) {
        let Open { mut branches, mut causes, mut premises, .. } = std::mem::take(&mut self.run);
        causes.sort_by_key(|frequency| std::cmp::Reverse(frequency.count));
        self.bytes += size_of_val(&*causes);
        premises.extend(witness);
        branches.shrink_to_fit();
        steps.made.push((rule, Made::Run(steps.runs.len() as u32)));
        steps.runs.push(Run { branches, causes, premises: Vec::from_iter(premises), witness });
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

    fn cause(&mut self, cause: explain::Cause) -> Cause {
        let cited = self.run.cited.take();
        match cause {
            explain::Cause::NoRule(call) => Cause::NoRule { function: call.function(), call: self.call(call) },
            explain::Cause::Condition { rule: Some((rule, condition, call)), sides } => {
                let sides = sides.map(|(left, right)| (self.side(left), self.side(right)));
                let cited = cited.filter(|_| sides.is_none());
                Cause::Condition { rule, condition, call: self.call(call), sides, cited }
            }
            explain::Cause::Condition { sides: Some((l, r)), .. } => Cause::Comparison(self.side(l), self.side(r)),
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
