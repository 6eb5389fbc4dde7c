//! Runs: a lazy machine with sharing, whose moves the trace gives. See "Runs" in `spec/format-2.md`.
//!
//! Each module uses only those before it in this list.

mod heap;

pub(crate) mod events;

mod matches;

mod machine;

mod observed;

mod forks;

mod comparisons;

mod rows;

mod select;

use super::Rules;
use crate::explain::{Ending, Event};
use crate::format::{FAILS, FALSE, TRUE, VERSION_3, tag, trace};
use crate::kernel::derivation::{Conclusion, Derivation};
use crate::kernel::flaw::{Flaw, Found, Result, ensure};
use crate::kernel::statement::{Constraint, Relation, Statement, TermId};
use crate::kernel::steps::Set;
use crate::kernel::terms::Terms;
use heap::{Cell, Node, Scope, State};
use machine::{Branch, Failure, Frame, Machine, Match, NONE, Next, Row, Wait, found_code};
use matches::Context;

pub(super) fn start(_: &mut Derivation) -> Result<Box<dyn Rules>> {
    Ok(Box::new(Machine::default()))
}

impl Rules for Machine {
    fn check(&mut self, d: &mut Derivation, tag: u32) -> Result<()> {
        let conclusion = if tag == tag::RUN { self.run(d) } else { self.test_run(d) }?;
        d.conclude(conclusion, 0).map(drop)
    }
}

impl Machine {
    /// Tag 20.
    fn run(&mut self, d: &mut Derivation) -> Conclusion {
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
        Ok(Statement::Sas(e, d.steps.store(&d.terms, &self.yields)?))
    }

    /// Tag 21.
    fn test_run(&mut self, d: &mut Derivation) -> Conclusion {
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
                Next::End(ending) => match self.code(d)? {
                    trace::END => Ok(Next::Ended(ending)),
                    trace::ABANDON => Ok(Next::Ended(Ending::Unknown)),
                    code => Flaw::Expected("the end of the branch", found_code(code)).reject(),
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
        d.observer.tell(|| Event::Forces { cell, cells: self.heap.cells.len() as u32 });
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

    #[inline(always)]
    fn read_move(&mut self, d: &mut Derivation, wait: Wait) -> Result<Next> {
        match (self.code(d)?, wait) {
            (trace::END, Wait::Yield(node)) => Ok(Next::Ended(Ending::Yielded(self.heap.read(&mut d.terms, node)?))),
            (trace::END | trace::ABANDON, _) => Ok(Next::Ended(Ending::Unknown)),
            (trace::UNFOLD, Wait::Call(call, scope)) => self.unfold(d, call, scope),
            (trace::SELECT, Wait::Call(call, scope)) if d.version >= VERSION_3 => self.select(d, call, scope),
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
                Flaw::Expected(what, found_code(code)).reject()
            }
        }
    }

    #[inline(always)]
    fn unfold(&mut self, d: &mut Derivation, call: TermId, scope: Scope) -> Result<Next> {
        let cells = self.heap.cells.len() as u32;
        let (function, columns) = (d.terms.symbol(call), self.heap.columns(&mut d.terms, call, scope)?);
        let call = events::Call { heap: &self.heap, terms: &d.terms, function, columns: columns.start };
        d.observer.tell(|| Event::Unfolds { call, cells });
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
        let (given, set) = ordered_sas(d, step)?;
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
            _ => return Flaw::Expected("a move for a match that has begun", found_code(trace::LEMMA)).reject(),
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
        let (given, set) = ordered_sas(d, step)?;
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
}

/// A step whose set has an order that the format defines.
fn ordered_sas(d: &mut Derivation, step: usize) -> Result<(TermId, Set)> {
    let is_ordered = matches!(d.steps.entries[step].tag.into(), tag::RULE13 | tag::RULE14 | tag::EVALUATION..);
    ensure(is_ordered, "a set from a record of version 2 or from rule 13 or 14", || Found::Step(step))?;
    d.sas(step)
}
