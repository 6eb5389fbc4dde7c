//! Runs: a lazy machine with sharing, whose moves the trace gives. See "Runs" in `spec/format-2.md`.

use super::derivation::{Conclusion, Derivation};
use super::events::{self, Call, Cause, Choice, Ending, Event};
use super::flaw::{Flaw, Found, Result, ensure};
use super::heap::{Cell, Columns, Heap, Node, Scope, State};
use super::matches::{Column, Context, Matches};
use super::statement::{Constraint, Relation, Statement, TermId};
use super::terms::Terms;
use crate::format::{FAIL, FAILS, FALSE, TRUE, trace};

/// The end of a linked list.
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Match {
    state: u32,
    columns: Columns,
}

/// A row of a match that is over.
#[derive(Clone, Copy)]
struct Row {
    state: u32,
    columns: u32,
    row: u32,
    /// How many conditions it has passed. They are its first ones, since only the first that is left counts.
    passed: u32,
    /// The last row that was kept, in `Machine::kept`.
    kept: u32,
    is_alone: bool,
}

#[derive(Clone, Copy)]
struct Comparison {
    /// Whether it is for ⋈, and not for <>.
    joins: bool,
    /// The first pair, in `Machine::pairs`.
    pairs: u32,
}

/// Where the machine waits for a move.
#[derive(Clone, Copy)]
enum Wait {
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
enum Frame {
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
enum Branch {
    Member(u32, TermId),
    Part(Match),
    Row(Row),
    Pair(Node, Node),
    Vouched { step: u32, cell: u32, fails: bool },
}

enum Failure {
    Forced,
    NoRow(Match),
    Comparison,
}

enum Next {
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
struct Fork {
    top: u32,
    guard: u32,
    frames: usize,
    pairs: usize,
    kept: usize,
    branches: usize,
}

#[derive(Default)]
pub(super) struct Machine {
    heap: Heap,
    matches: Matches,
    /// Stacks, pairs and kept rows are linked lists whose entries never change, so branches share them.
    frames: Vec<(Frame, u32)>,
    pairs: Vec<(Node, Node, u32)>,
    kept: Vec<(Row, u32)>,
    top: u32,
    /// The frame of the innermost guard, and how many guards from there outwards are clean.
    guard: u32,
    clean: u32,
    forks: Vec<Fork>,
    /// The branches that have not started, the next one last.
    branches: Vec<Branch>,

    yields: Vec<TermId>,
    some_passed: bool,
    some_failed: bool,
    some_unknown: bool,
}

impl Machine {
    /// Tag 20.
    pub fn run(&mut self, d: &mut Derivation) -> Conclusion {
        let e = d.read_about()?;
        let witness = match d.reader.number()? {
            0 => None,
            distance => Some(d.premise(distance)?),
        };
        if let Some(step) = witness {
            let (below, set) = d.sas(step)?;
            let shows = d.steps.sorted(&set).binary_search(&Terms::FAIL).is_ok() && d.terms.is_below(below, e)?;
            ensure(shows, "a witness with #fail in its set, about this expression or less", || Found::Step(step))?;
        }
        self.reset();
        self.push(d, Frame::Root(NONE))?;
        let node = self.heap.build(&mut d.terms, e, Scope::default())?;
        self.follow(d, Next::Force(node))?;

        let needs_failure = self.some_failed && !d.pruned;
        if self.some_unknown || (needs_failure && !self.yields.is_empty() && witness.is_none()) {
            d.terms.budget.push(&mut self.yields, Terms::BOTTOM)?;
        } else if needs_failure || self.yields.is_empty() {
            d.terms.budget.push(&mut self.yields, Terms::FAIL)?;
        }
        d.distinct(&mut self.yields, 0)?;
        d.observer.tell(|| Event::Run { witness: witness.map(|step| step as u32) });
        Ok(Statement::Sas(e, d.steps.store(&d.terms.budget, &self.yields)?))
    }

    /// Tag 21.
    pub fn test_run(&mut self, d: &mut Derivation) -> Conclusion {
        use Relation::{Divergent, Joinable, NotDivergent, NotJoinable};
        let relation = [Joinable, Divergent, NotJoinable, NotDivergent][d.reader.tag("relation", 3)? as usize];
        let constraint = Constraint { relation, left: d.read_about()?, right: d.read_about()? };
        self.reset();
        let comparison = self.compare(d, constraint, Scope::default())?;
        self.push(d, Frame::Root(comparison.pairs))?;
        self.follow(d, Next::Wait(Wait::Comparison(comparison)))?;
        if let Joinable | Divergent = relation {
            ensure(self.some_passed, "a branch that passes", || Found::Text("none"))?;
        } else {
            ensure(!self.some_passed, "only branches that fail", || Found::Text("one that passes"))?;
            ensure(!self.some_unknown, "only branches that fail", || Found::Text("one that is unknown"))?;
        }
        d.observer.tell(|| Event::TestRun);
        Ok(Statement::Constraint(constraint))
    }

    fn reset(&mut self) {
        self.heap.clear();
        self.frames.clear();
        self.pairs.clear();
        self.kept.clear();
        self.yields.clear();
        (self.top, self.guard, self.clean) = (NONE, NONE, 0);
        (self.some_passed, self.some_failed, self.some_unknown) = (false, false, false);
    }

    /// Follows every branch to its end.
    fn follow(&mut self, d: &mut Derivation, mut next: Next) -> Result<()> {
        loop {
            d.terms.budget.work(2)?;
            next = match next {
                Next::Force(node) => self.force(d, node),
                Next::Return(node) => self.returned(d, node),
                Next::Wait(wait) => self.read_move(d, wait),
                Next::Row(row) => self.take_row(d, row),
                Next::Pass => Ok(self.passed()),
                Next::Fail(failure) => self.fail(d, failure),
                Next::End(ending) => match d.reader.number()? {
                    trace::END => Ok(Next::Ended(ending)),
                    trace::ABANDON => Ok(Next::Ended(Ending::Unknown)),
                    code => Flaw::Expected("the end of the branch", Found::Code(code)).reject(),
                },
                Next::Ended(ending) => {
                    self.count(d, ending)?;
                    d.observer.tell(|| Event::End(ending));
                    while self.forks.pop_if(|fork| fork.branches == self.branches.len()).is_some() {
                        self.heap.join();
                    }
                    if self.forks.is_empty() {
                        return Ok(());
                    }
                    self.next_branch(d)
                }
            }?;
        }
    }

    fn count(&mut self, d: &Derivation, ending: Ending) -> Result<()> {
        match ending {
            Ending::Yielded(t) => d.terms.budget.push(&mut self.yields, t)?,
            Ending::Passed => self.some_passed = true,
            Ending::Failed => self.some_failed = true,
            Ending::Unknown => self.some_unknown = true,
            Ending::CountsForNothing => {}
        }
        Ok(())
    }

    // The stack

    #[inline(always)]
    fn push(&mut self, d: &Derivation, frame: Frame) -> Result<()> {
        d.terms.budget.push(&mut self.frames, (frame, self.top))?;
        self.top = self.frames.len() as u32 - 1;
        Ok(())
    }

    fn push_guard(&mut self, d: &Derivation, is_vouched: bool) -> Result<()> {
        self.push(d, Frame::Guard { outer: self.guard, is_vouched })?;
        (self.guard, self.clean) = (self.top, self.clean + 1);
        Ok(())
    }

    #[inline(always)]
    fn pop(&mut self) -> Frame {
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

    // Forks

    /// Forks into the branches that were added after the first `before`.
    fn fork(&mut self, d: &mut Derivation, before: usize) -> Result<Next> {
        let needed = self.branches.len() - before;
        d.terms.budget.work(needed)?;
        if needed == 1 {
            let only = self.branches.swap_remove(before);
            return self.start(d, only);
        }
        match d.reader.number()? {
            trace::FORK => {}
            trace::ABANDON => {
                self.branches.truncate(before);
                return Ok(Next::Ended(Ending::Unknown));
            }
            code => return Flaw::Expected("a fork", Found::Code(code)).reject(),
        }
        let given = d.reader.number()? as usize;
        if given != needed {
            return Flaw::Count { what: "branches", needed, given }.reject();
        }
        d.observer.tell(|| Event::Fork { branches: needed as u32 });
        let (frames, pairs, kept) = (self.frames.len(), self.pairs.len(), self.kept.len());
        let fork = Fork { top: self.top, guard: self.guard, frames, pairs, kept, branches: before };
        d.terms.budget.push(&mut self.forks, fork)?;
        self.heap.fork(&d.terms)?;
        self.next_branch(d)
    }

    fn next_branch(&mut self, d: &mut Derivation) -> Result<Next> {
        let (fork, branch) = self.forks.last().zip(self.branches.pop()).expect("the fork has a branch left");
        (self.top, self.guard, self.clean) = (fork.top, fork.guard, 0);
        self.frames.truncate(fork.frames);
        self.pairs.truncate(fork.pairs);
        self.kept.truncate(fork.kept);
        self.heap.restart();
        d.observer.tell(|| Event::Branch(self.choice(&d.terms, branch)));
        self.start(d, branch)
    }

    fn start(&mut self, d: &mut Derivation, branch: Branch) -> Result<Next> {
        Ok(match branch {
            Branch::Member(_, member) => Next::Force(Node::Term(member)),
            Branch::Part(part) => self.go_on(part),
            Branch::Row(row) => Next::Row(row),
            Branch::Pair(left, right) => {
                Next::Wait(Wait::Comparison(Comparison { joins: false, pairs: self.link(d, left, right, NONE)? }))
            }
            Branch::Vouched { cell, fails: true, .. } => {
                self.heap.finish(&d.terms, cell, Node::Term(Terms::FAIL))?;
                Next::Return(Node::Term(Terms::FAIL))
            }
            Branch::Vouched { cell, .. } => {
                self.push_guard(d, true)?;
                Next::Force(Node::Cell(cell))
            }
        })
    }

    // Nodes

    #[inline(always)]
    fn force(&mut self, d: &mut Derivation, node: Node) -> Result<Next> {
        let cell = match self.heap.resolve(node) {
            Node::Term(Terms::BOTTOM) => return Ok(Next::End(Ending::Unknown)),
            Node::Term(Terms::FAIL) => return Ok(Next::Fail(Failure::Forced)),
            Node::Cell(cell) => cell,
            node => return Ok(Next::Return(node)),
        };
        let Cell { expression, scope, state } = self.heap.cells[cell as usize];
        ensure(matches!(state, State::Waiting), "a cell that is not busy", || Found::Term(expression))?;
        if let (Frame::Update(other), _) = self.frames[self.top as usize] {
            self.heap.set(&d.terms, cell, State::Follows(other))?;
        } else {
            self.heap.set(&d.terms, cell, State::Busy)?;
            self.push(d, Frame::Update(cell))?;
        }
        Ok(Next::Wait(Wait::Call(expression, scope)))
    }

    #[inline(always)]
    fn returned(&mut self, d: &mut Derivation, node: Node) -> Result<Next> {
        Ok(match self.pop() {
            Frame::Update(cell) => {
                self.heap.finish(&d.terms, cell, node)?;
                Next::Return(node)
            }
            Frame::Guard { .. } => Next::Return(node),
            Frame::Fails => Next::Return(Node::Term(d.terms.construct(FALSE, &[])?)),
            Frame::Resume(wait) => Next::Wait(wait),
            Frame::Inspect(matching, column) => self.inspect(d, matching, column, node)?,
            Frame::First { other, is_flipped, rest } => {
                self.push(d, Frame::Second { other: node, is_flipped, rest })?;
                Next::Force(other)
            }
            Frame::Second { other, is_flipped: false, rest } => self.forced_pair(d, other, node, rest)?,
            Frame::Second { other, rest, .. } => self.forced_pair(d, node, other, rest)?,
            Frame::Root(_) => Next::Wait(Wait::Yield(node)),
            Frame::Test(..) => unreachable!("only a comparison ends at a test"),
        })
    }

    // Moves

    #[inline(always)]
    fn read_move(&mut self, d: &mut Derivation, wait: Wait) -> Result<Next> {
        match (d.reader.number()?, wait) {
            (trace::END, Wait::Yield(node)) => Ok(Next::Ended(Ending::Yielded(self.heap.read(&mut d.terms, node)?))),
            (trace::END | trace::ABANDON, _) => Ok(Next::Ended(Ending::Unknown)),
            (trace::UNFOLD, Wait::Call(call, scope)) => self.unfold(d, call, scope),
            (trace::LEMMA, Wait::Call(..) | Wait::Match(_)) => self.lemma(d, wait),
            (trace::INSPECT, Wait::Match(matching)) => {
                let number = d.reader.number()?;
                let column = self.matches.column(&d.terms, matching.state, number)?;
                let node = self.heap.resolve(self.heap.column(matching.columns.start, number));
                let Node::Cell(_) = node else { return self.inspect(d, matching, column, node) };
                let what = "a column in which every row has a constructor, since its cell is not done";
                ensure(self.matches.is_full(column), what, || Found::Number(number))?;
                self.push(d, Frame::Inspect(matching, column))?;
                self.force(d, node)
            }
            (trace::SPLIT, Wait::Match(matching)) => self.split(d, matching),
            (code @ (trace::TEST | trace::CITE), Wait::Row(row)) => self.test(d, row, code == trace::CITE),
            (trace::KEEP, Wait::Row(row)) if !row.is_alone => self.keep(d, row),
            (code @ (trace::PAIR | trace::FLIP), Wait::Comparison(comparison)) => {
                let ((left, right, rest), is_flipped) = (self.take_pair(d, comparison)?, code == trace::FLIP);
                let (first, other) = if is_flipped { (right, left) } else { (left, right) };
                self.push(d, Frame::First { other, is_flipped, rest })?;
                Ok(Next::Force(first))
            }
            (trace::DECIDE, Wait::Comparison(comparison)) => self.decide(d, comparison),
            (code @ (trace::PROBE | trace::VOUCH), _) => self.probe(d, wait, code == trace::VOUCH),
            (code, _) => {
                let what = match wait {
                    Wait::Call(..) => "a move for a call",
                    Wait::Match(_) => "a move for a match",
                    Wait::Row(Row { is_alone: true, .. }) => "a move for a row that is alone",
                    Wait::Row(_) => "a move for a row",
                    Wait::Comparison(_) => "a move for a comparison",
                    Wait::Yield(_) => "probe, vouch or the end of the branch",
                };
                Flaw::Expected(what, Found::Code(code)).reject()
            }
        }
    }

    #[inline(always)]
    fn unfold(&mut self, d: &mut Derivation, call: TermId, scope: Scope) -> Result<Next> {
        let (function, columns) = (d.terms.symbol(call), self.heap.columns(&mut d.terms, call, scope)?);
        if function == FAILS {
            self.push(d, Frame::Fails)?;
            self.push_guard(d, false)?;
            return Ok(Next::Force(self.heap.column(columns.start, 0)));
        }
        let context = Context { terms: &d.terms, program: &d.program, slots: &mut self.heap.slots };
        let state = self.matches.first(context, function)?;
        Ok(self.go_on(Match { state, columns }))
    }

    fn lemma(&mut self, d: &mut Derivation, wait: Wait) -> Result<Next> {
        let step = d.read_premise()?;
        let (given, set) = d.ordered_sas(step)?;
        let covers = match wait {
            Wait::Call(call, scope) => self.heap.covers(&mut d.terms, given, call, scope)?,
            Wait::Match(Match { state, columns }) if self.matches.states[state as usize].is_first => {
                let mut covers = d.terms.symbol(given) == self.matches.states[state as usize].function;
                for column in 0..if covers { d.terms.arguments(given).len() } else { 0 } {
                    let (t, node) = (d.terms.argument(given, column), self.heap.column(columns.start, column as u32));
                    d.terms.budget.work(1)?;
                    covers &= self.heap.covers_node(&mut d.terms, t, node)?;
                }
                covers || given == Terms::BOTTOM
            }
            _ => return Flaw::Expected("a move for a match that has begun", Found::Code(trace::LEMMA)).reject(),
        };
        ensure(covers, "a step that covers the call", || Found::Step(step))?;
        d.observer.tell(|| Event::Uses { step: step as u32 });
        let before = self.branches.len();
        for &member in d.steps.ordered(&set).iter().rev() {
            d.terms.budget.push(&mut self.branches, Branch::Member(step as u32, member))?;
        }
        self.fork(d, before)
    }

    fn probe(&mut self, d: &mut Derivation, wait: Wait, is_vouched: bool) -> Result<Next> {
        let age = d.reader.number()?;
        let cell = self.heap.cells.len().checked_sub(age as usize + 1).ok_or(Flaw::Unknown("cell of age", age))?;
        let (Cell { expression, scope, state }, cell) = (self.heap.cells[cell], cell as u32);
        ensure(matches!(state, State::Waiting), "the age of a waiting cell", || Found::Number(age))?;
        self.push(d, Frame::Resume(wait))?;
        if !is_vouched {
            self.push_guard(d, false)?;
            return Ok(Next::Force(Node::Cell(cell)));
        }

        let step = d.read_premise()?;
        let (given, set) = d.ordered_sas(step)?;
        let covers = self.heap.covers(&mut d.terms, given, expression, scope)?;
        ensure(covers, "a step that covers the cell", || Found::Step(step))?;
        let members = d.steps.sorted(&set);
        let (has_fail, has_bottom) = (members.binary_search(&Terms::FAIL).is_ok(), members[0] == Terms::BOTTOM);
        let settles = has_fail || !has_bottom || (d.pruned && members.len() > 1);
        ensure(settles, "a set that settles whether #fail is a member", || Found::Step(step))?;
        let (step, before) = (step as u32, self.branches.len());
        d.observer.tell(|| Event::Uses { step });
        d.terms.budget.push(&mut self.branches, Branch::Vouched { step, cell, fails: false })?;
        if has_fail {
            d.terms.budget.push(&mut self.branches, Branch::Vouched { step, cell, fails: true })?;
        }
        self.fork(d, before)
    }

    // Matches

    #[inline(always)]
    fn go_on(&self, matching: Match) -> Next {
        let Match { state, columns } = matching;
        let found = &self.matches.states[state as usize];
        if !found.is_over {
            return Next::Wait(Wait::Match(matching));
        }
        let is_alone = found.rows.len() == 1;
        Next::Row(Row { state, columns: columns.start, row: found.rows.start, passed: 0, kept: NONE, is_alone })
    }

    /// The column holds this node, which is not a cell.
    #[inline(always)]
    fn inspect(&mut self, d: &mut Derivation, matching: Match, column: Column, node: Node) -> Result<Next> {
        let symbol = self.heap.symbol(&d.terms, node);
        if symbol != FAIL && !d.terms.is_constructor(symbol) {
            return Ok(Next::End(Ending::Unknown));
        }
        let context = Context { terms: &d.terms, program: &d.program, slots: &mut self.heap.slots };
        let state = self.matches.inspect(context, column, symbol)?;
        let (before, after) = (&self.matches.states[matching.state as usize], &self.matches.states[state as usize]);
        if after.rows.is_empty() {
            return Ok(Next::Fail(Failure::NoRow(matching)));
        }
        let columns = self.heap.widen(&d.terms, matching.columns, before.width, node)?;
        if after.rows.len() < before.rows.len() {
            self.dropped(d)?;
        }
        Ok(self.go_on(Match { state, columns }))
    }

    fn split(&mut self, d: &mut Derivation, matching: Match) -> Result<Next> {
        let (number, before) = (d.reader.number()?, self.branches.len());
        let column = self.matches.column(&d.terms, matching.state, number)?;
        ensure(!self.matches.is_full(column), "a column in which some row has a variable", || Found::Number(number))?;
        for with_constructors in [false, true] {
            let state = self.matches.split(&d.terms, column, with_constructors)?;
            d.terms.budget.push(&mut self.branches, Branch::Part(Match { state, ..matching }))?;
        }
        self.fork(d, before)
    }

    // Rows

    fn scope(&self, row: Row) -> Scope {
        Scope { columns: row.columns, slots: self.matches.slots(row.row) }
    }

    #[inline(always)]
    fn take_row(&mut self, d: &mut Derivation, row: Row) -> Result<Next> {
        let number = self.matches.rules[row.row as usize];
        let rule = &d.program.rules[number as usize];
        if (row.passed as usize) < rule.conditions.len() {
            return Ok(Next::Wait(Wait::Row(row)));
        }
        if !row.is_alone {
            return self.keep(d, row);
        }
        d.observer.tell(|| Event::Applies { rule: number, call: self.call(&d.terms, row.state, row.columns) });
        // A call as the body takes the place of the one in hand, so it needs no cell and no frame.
        if d.terms.is_call(d.terms.symbol(rule.body)) {
            return Ok(Next::Wait(Wait::Call(rule.body, self.scope(row))));
        }
        let (body, scope) = (rule.body, self.scope(row));
        Ok(Next::Force(self.heap.build(&mut d.terms, body, scope)?))
    }

    fn keep(&mut self, d: &mut Derivation, row: Row) -> Result<Next> {
        d.terms.budget.push(&mut self.kept, (Row { is_alone: true, ..row }, row.kept))?;
        self.next_row(d, Row { kept: self.kept.len() as u32 - 1, ..row })
    }

    /// After a row that is not alone is kept or dropped.
    fn next_row(&mut self, d: &mut Derivation, row: Row) -> Result<Next> {
        let (next, end) = (row.row + 1, self.matches.states[row.state as usize].rows.end);
        if next < end {
            return Ok(Next::Row(Row { row: next, passed: 0, is_alone: row.kept == NONE && next + 1 == end, ..row }));
        }
        let (before, mut link) = (self.branches.len(), row.kept);
        while let Some(&(kept, earlier)) = self.kept.get(link as usize) {
            d.terms.budget.push(&mut self.branches, Branch::Row(kept))?;
            link = earlier;
        }
        self.fork(d, before)
    }

    fn test(&mut self, d: &mut Derivation, row: Row, is_cited: bool) -> Result<Next> {
        let (i, scope) = (d.reader.number()?, self.scope(row));
        let left = &d.program.rules[self.matches.rules[row.row as usize] as usize].conditions[row.passed as usize..];
        let condition = *left.get(i as usize).ok_or(Flaw::Unknown("condition left at position", i))?;
        let (sides, next) = if is_cited {
            (NONE, self.cite(d, condition, scope)?)
        } else {
            let comparison = self.compare(d, condition, scope)?;
            (comparison.pairs, Next::Wait(Wait::Comparison(comparison)))
        };
        self.push(d, Frame::Test(row, row.passed + i, sides))?;
        if !row.is_alone {
            self.push_guard(d, false)?;
        }
        Ok(next)
    }

    fn cite(&mut self, d: &mut Derivation, condition: Constraint, scope: Scope) -> Result<Next> {
        let step = d.read_premise()?;
        d.observer.tell(|| Event::Uses { step: step as u32 });
        if let Statement::Constraint(given) = d.steps.get(step)
            && self.heap.covers(&mut d.terms, given.left, condition.left, scope)?
            && self.heap.covers(&mut d.terms, given.right, condition.right, scope)?
        {
            if given.relation == condition.relation {
                return Ok(Next::Pass);
            } else if given.relation == condition.relation.complement() {
                return Ok(Next::Fail(Failure::Comparison));
            }
        }
        Flaw::Expected("a step by Table 2 that covers the condition or its complement", Found::Step(step)).reject()
    }

    // Comparisons

    fn link(&mut self, d: &Derivation, left: Node, right: Node, rest: u32) -> Result<u32> {
        d.terms.budget.work(1)?;
        d.terms.budget.push(&mut self.pairs, (left, right, rest))?;
        Ok(self.pairs.len() as u32 - 1)
    }

    fn compare(&mut self, d: &mut Derivation, constraint: Constraint, scope: Scope) -> Result<Comparison> {
        let left = self.heap.build(&mut d.terms, constraint.left, scope)?;
        let right = self.heap.build(&mut d.terms, constraint.right, scope)?;
        let joins = matches!(constraint.relation, Relation::Joinable | Relation::NotJoinable);
        Ok(Comparison { joins, pairs: self.link(d, left, right, NONE)? })
    }

    /// Reads a position and takes out the pair there. Those before it are copied, since other branches share them.
    fn take_pair(&mut self, d: &mut Derivation, comparison: Comparison) -> Result<(Node, Node, Comparison)> {
        let (i, copies, mut link) = (d.reader.number()?, self.pairs.len() as u32, comparison.pairs);
        let pair =
            |pairs: &[(Node, Node, u32)], link: u32| pairs.get(link as usize).copied().ok_or(Flaw::Unknown("pair", i));
        for position in 0..i {
            let (left, right, rest) = pair(&self.pairs, link)?;
            self.link(d, left, right, copies + position + 1)?;
            link = rest;
        }
        let (left, right, mut pairs) = pair(&self.pairs, link)?;
        if i > 0 {
            (self.pairs[(copies + i - 1) as usize].2, pairs) = (pairs, copies);
        }
        Ok((left, right, Comparison { pairs, ..comparison }))
    }

    fn rest_of(comparison: Comparison) -> Next {
        if comparison.pairs == NONE { Next::Pass } else { Next::Wait(Wait::Comparison(comparison)) }
    }

    fn forced_pair(&mut self, d: &mut Derivation, left: Node, right: Node, mut rest: Comparison) -> Result<Next> {
        let (c, other) = (self.heap.symbol(&d.terms, left), self.heap.symbol(&d.terms, right));
        if !d.terms.is_constructor(c) || !d.terms.is_constructor(other) {
            return Ok(Next::End(Ending::Unknown));
        }
        if c != other {
            return Ok(if rest.joins { Next::Fail(Failure::Comparison) } else { Next::Pass });
        }
        let before = self.branches.len();
        for position in (0..d.terms.arity(c)).rev() {
            let [left, right] = [left, right].map(|node| self.heap.argument(&d.terms, node, position));
            if rest.joins {
                rest.pairs = self.link(d, left, right, rest.pairs)?;
            } else {
                d.terms.budget.push(&mut self.branches, Branch::Pair(left, right))?;
            }
        }
        match d.terms.arity(c) {
            _ if rest.joins => Ok(Self::rest_of(rest)),
            0 => Ok(Next::Fail(Failure::Comparison)),
            _ => self.fork(d, before),
        }
    }

    fn decide(&mut self, d: &mut Derivation, comparison: Comparison) -> Result<Next> {
        let (left, right, rest) = self.take_pair(d, comparison)?;
        let (t, u) = (self.heap.read(&mut d.terms, left)?, self.heap.read(&mut d.terms, right)?);
        let relation = if rest.joins { Relation::Joinable } else { Relation::Divergent };
        if d.terms.satisfy(relation, &[t], &[u])? {
            // A comparison for <> has only ever one pair.
            return Ok(Self::rest_of(rest));
        }
        ensure(d.terms.satisfy(relation.complement(), &[t], &[u])?, "a pair that is decided", || Found::Terms(t, u))?;
        Ok(Next::Fail(Failure::Comparison))
    }

    fn passed(&mut self) -> Next {
        match self.pop() {
            Frame::Guard { .. } => Next::Pass,
            Frame::Test(row, position, _) => {
                Next::Row(Row { passed: row.passed + u32::from(position == row.passed), ..row })
            }
            _ => Next::End(Ending::Passed),
        }
    }

    // Failures

    /// How a failure that is not caught ends the branch.
    fn uncaught(&self) -> Ending {
        match self.frames.get(self.guard as usize) {
            None => Ending::Failed,
            Some((Frame::Guard { is_vouched: true, .. }, _)) => Ending::CountsForNothing,
            Some(_) => Ending::Unknown,
        }
    }

    /// Rows were dropped, and some row is left.
    #[inline(always)]
    fn dropped(&mut self, d: &mut Derivation) -> Result<()> {
        if d.pruned {
            return Ok(());
        }
        let ending = self.uncaught();
        self.clean = 0;
        d.observer.tell(|| Event::SideFailure(ending));
        self.count(d, ending)
    }

    fn fail(&mut self, d: &mut Derivation, failure: Failure) -> Result<Next> {
        let caught = self.clean > 0 && self.uncaught() == Ending::Unknown;
        d.observer.tell(|| Event::Failure { cause: self.cause(&d.terms, failure), caught });
        if !caught {
            return Ok(Next::End(self.uncaught()));
        }
        loop {
            match self.pop() {
                Frame::Update(cell) => self.heap.finish(&d.terms, cell, Node::Term(Terms::FAIL))?,
                Frame::Guard { .. } => break,
                _ => {}
            }
        }
        match self.pop() {
            Frame::Fails => Ok(Next::Return(Node::Term(d.terms.construct(TRUE, &[])?))),
            Frame::Resume(wait) => Ok(Next::Wait(wait)),
            Frame::Test(row, ..) => {
                self.dropped(d)?;
                self.next_row(d, row)
            }
            _ => unreachable!("no other frame has a guard"),
        }
    }

    // What only an observer needs

    fn node<'a>(&'a self, terms: &'a Terms, node: Node) -> events::Node<'a> {
        events::Node { heap: &self.heap, terms, node }
    }

    fn call<'a>(&'a self, terms: &'a Terms, state: u32, columns: u32) -> Call<'a> {
        Call { heap: &self.heap, terms, function: self.matches.states[state as usize].function, columns }
    }

    fn choice<'a>(&'a self, terms: &'a Terms, branch: Branch) -> Choice<'a> {
        let (rows, state, columns) = match branch {
            Branch::Member(step, member) => return Choice::Member { step, member },
            Branch::Pair(left, right) => return Choice::Pair(self.node(terms, left), self.node(terms, right)),
            Branch::Vouched { step, fails, .. } => return Choice::Vouched { step, fails },
            Branch::Part(part) => {
                (self.matches.states[part.state as usize].rows.clone(), part.state, part.columns.start)
            }
            Branch::Row(row) => (row.row..row.row + 1, row.state, row.columns),
        };
        let rules = &self.matches.rules[rows.start as usize..rows.end as usize];
        Choice::Rules { rules, call: self.call(terms, state, columns) }
    }

    fn cause<'a>(&'a self, terms: &'a Terms, failure: Failure) -> Cause<'a> {
        match failure {
            Failure::Forced => return Cause::Forced,
            Failure::NoRow(at) => return Cause::NoRule(self.call(terms, at.state, at.columns.start)),
            Failure::Comparison => {}
        }
        let frame = match self.frames[self.top as usize] {
            (Frame::Guard { .. }, below) => self.frames[below as usize].0,
            (frame, _) => frame,
        };
        let (rule, sides) = match frame {
            Frame::Test(row, position, sides) => (
                Some((self.matches.rules[row.row as usize], position, self.call(terms, row.state, row.columns))),
                sides,
            ),
            Frame::Root(sides) => (None, sides),
            _ => (None, NONE),
        };
        let sides = self.pairs.get(sides as usize).map(|pair| (self.node(terms, pair.0), self.node(terms, pair.1)));
        Cause::Condition { rule, sides }
    }
}
