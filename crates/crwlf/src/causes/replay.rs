//! Follows the rules from a goal, lazily and one branch after another, as a Curry system would.
//!
//! A derivation shares its steps and evaluates in any order, so it does not say which call made which. A replay does.
//! It decides nothing: the certificate has shown that every branch fails, and this only finds where.

use crwlf_syntax::{Kind, Relation, SymbolId, TermId};

use super::guide::Guide;
use super::heap::{Call, Fit, Heap, Instance, Mark, Ref, State};

/// Among more rules than this, the first that matches is taken without a look at the others.
const WIDE: usize = 64;
/// How many patterns or arguments count as one step of work.
const PER_STEP: usize = 8;

/// How a branch ends, or why it stops.
pub enum End {
    Value,
    Fails(Failure),
    Error(Call),
    /// The limit on work is reached. With a higher one, the branch goes on.
    Paused,
    /// There is no branch left that can be followed.
    Over,
}

/// A call to which no rule applies.
pub struct Failure {
    pub call: Call,
    /// The rules that match it, each with the position of a condition that fails.
    pub refuted: Vec<(u32, u32)>,
    /// The sides of the last of those conditions.
    pub sides: Option<[Ref; 2]>,
    pub forks: Forks,
}

/// The forks by which other branches may make up for a failure.
#[derive(Clone, Copy)]
pub struct Forks {
    /// That of its own call.
    own: Option<u32>,
    /// The innermost one whose call is still being evaluated.
    under: Option<u32>,
}

/// A call that may go on in several branches, by its rules or by its conditions. Going back does not change it.
#[derive(Default)]
struct Fork {
    outer: Option<u32>,
    has_value: bool,
    has_applied: bool,
    refuted: Vec<(u32, u32)>,
}

/// A call, and the rules that this branch has left for it.
#[derive(Clone, Copy)]
struct Match {
    call: Call,
    /// A stretch of [`Replay::rows`], or else all its rules.
    rows: Option<(u32, u32)>,
    fork: Option<u32>,
    /// Whether no later branch has other rules for it.
    is_last: bool,
}

/// The condition that comes at some position in the order of testing.
#[derive(Clone, Copy)]
struct Test {
    instance: u32,
    position: u32,
    sides: [Ref; 2],
    is_joinable: bool,
    fork: Option<u32>,
    is_last: bool,
}

#[derive(Clone, Copy)]
enum Task {
    Force(Ref),
    /// The call takes the value of the node.
    Update(Call, Ref),
    Match(Match),
    /// The call of a fork has a value.
    Returned(u32),
    /// Two nodes are compared, for the test at a position of the agenda or else only to evaluate them.
    Pair([Ref; 2], Option<u32>),
    /// All pairs of a test are alike.
    Alike(Test),
    /// The argument of a `fails` has a value. The way back for it is at this position.
    Negated(Ref, usize),
}

/// A task, and what comes after it.
#[derive(Clone, Copy)]
struct Entry {
    task: Task,
    next: Option<u32>,
    fork: Option<u32>,
    is_negated: bool,
}

/// A state to go back to, and what to do there.
struct Way {
    heap: Mark,
    rows: usize,
    agenda: usize,
    top: Option<u32>,
    then: Then,
}

enum Then {
    Match(Match),
    /// No branch of its argument has a value.
    Holds(Ref),
    Stop,
}

pub struct Replay<'a> {
    pub heap: Heap<'a>,
    /// The steps so far, and how many there may be.
    pub work: usize,
    pub limit: usize,
    /// Whether it has left out a branch. It then stops at the end of the present one.
    pub is_partial: bool,
    guide: &'a Guide<'a>,
    /// Whether to take arguments, conditions and rules from the last to the first.
    backwards: bool,
    forks: Vec<Fork>,
    rows: Vec<u32>,
    agenda: Vec<Entry>,
    top: Option<u32>,
    ways: Vec<Way>,
    fit: Fit,
    /// The nodes that all the rules of a call need.
    common: Vec<Ref>,
}

/// An error ends the branch, in silence if it is `None`.
type Step = Result<(), Option<End>>;

impl<'a> Replay<'a> {
    /// It will evaluate the goal in full.
    pub fn new(guide: &'a Guide<'a>, goal: TermId, backwards: bool, limit: usize) -> Self {
        let (work, is_partial, forks, rows, agenda, top, ways, fit, common) = Default::default();
        let heap = Heap::new(guide.program);
        let mut replay =
            Replay { heap, work, limit, is_partial, guide, backwards, forks, rows, agenda, top, ways, fit, common };
        let goal = replay.heap.build(goal, None, 0);
        replay.push(Task::Pair([goal; 2], None));
        replay
    }

    /// Goes on to the end of a branch that is worth telling. [`go_back`](Self::go_back) starts the next.
    pub fn run(&mut self) -> End {
        while let Some(top) = self.top {
            if self.work >= self.limit {
                return End::Paused;
            }
            let entry = self.agenda[top as usize];
            (self.top, self.work) = (entry.next, self.work + 1);
            let kept = self.ways.last().map_or(0, |way| way.agenda);
            self.agenda.truncate(kept.max(entry.next.map_or(0, |next| next as usize + 1)));
            match self.perform(entry.task) {
                Ok(()) => {}
                // Under `fails`, a failure is what is hoped for.
                Err(Some(end)) if !(entry.is_negated && matches!(end, End::Fails(_))) => return end,
                Err(_) if self.go_back() => {}
                Err(_) => return End::Over,
            }
        }
        End::Value
    }

    /// Starts the next branch, if there is one.
    pub fn go_back(&mut self) -> bool {
        match if self.is_partial { None } else { self.restore() } {
            Some(Then::Match(rest)) => self.push(Task::Match(rest)),
            Some(Then::Holds(node)) => self.heap.set(node, State::Data(SymbolId::TRUE, 0)),
            Some(Then::Stop) | None => return false,
        }
        true
    }

    pub fn has_other_branches(&self) -> bool {
        !self.ways.is_empty()
    }

    /// Evaluates a node for display, if that takes no choice and no more than the `allowance`. Gives what it took.
    pub fn settle(&mut self, node: Ref, allowance: usize) -> usize {
        let (top, ways, work, limit) = (self.top, self.ways.len(), self.work, self.limit);
        let was_partial = std::mem::take(&mut self.is_partial);
        self.leave_way(Then::Stop);
        (self.top, self.limit) = (None, work + allowance);
        self.push(Task::Force(node));
        if matches!(self.run(), End::Value) && self.ways.len() == ways + 1 && !self.is_partial {
            self.ways.pop();
        } else if self.ways.len() > ways {
            self.ways.truncate(ways + 1);
            self.restore();
        }
        (self.top, self.limit, self.is_partial) = (top, limit, was_partial);
        std::mem::replace(&mut self.work, work) - work
    }

    /// The calls that wait for a condition or a body, outside any `fails`. Each waits for those before it.
    pub fn open_calls(&self) -> impl Iterator<Item = Call> {
        let entry = |position: Option<u32>| Some(self.agenda[position? as usize]);
        let entries = std::iter::successors(entry(self.top), move |last| entry(last.next));
        entries.filter(|entry| !entry.is_negated).filter_map(|entry| match entry.task {
            Task::Update(call, _) => Some(call),
            Task::Alike(test) => Some(self.heap.instances[test.instance as usize].call),
            _ => None,
        })
    }

    /// Tells of a failure whether another branch has made up for it so far: by a rule for its call, or by a value for
    /// a call that waited for it.
    pub fn rescued(&self) -> impl Fn(Forks) -> bool {
        let mut has_value = Vec::<bool>::with_capacity(self.forks.len());
        for fork in &self.forks {
            has_value.push(fork.has_value || fork.outer.is_some_and(|outer| has_value[outer as usize]));
        }
        move |Forks { own, under }| {
            own.is_some_and(|own| self.forks[own as usize].has_applied)
                || under.is_some_and(|under| has_value[under as usize])
        }
    }

    fn push(&mut self, task: Task) {
        let below = self.top.map(|top| &self.agenda[top as usize]);
        let fork = if let Task::Returned(fork) = task { Some(fork) } else { below.and_then(|entry| entry.fork) };
        let is_negated = matches!(task, Task::Negated(..)) || below.is_some_and(|entry| entry.is_negated);
        self.agenda.push(Entry { task, next: self.top, fork, is_negated });
        self.top = Some(self.agenda.len() as u32 - 1);
    }

    fn open_fork(&self) -> Option<u32> {
        self.agenda[self.top? as usize].fork
    }

    fn new_fork(&mut self) -> u32 {
        self.forks.push(Fork { outer: self.open_fork(), ..Fork::default() });
        self.forks.len() as u32 - 1
    }

    fn leave_way(&mut self, then: Then) {
        let (heap, rows, agenda) = (self.heap.mark(), self.rows.len(), self.agenda.len());
        self.ways.push(Way { heap, rows, agenda, top: self.top, then });
    }

    fn restore(&mut self) -> Option<Then> {
        let way = self.ways.pop()?;
        self.heap.go_back(way.heap);
        self.rows.truncate(way.rows);
        self.agenda.truncate(way.agenda);
        self.top = way.top;
        Some(way.then)
    }

    fn perform(&mut self, task: Task) -> Step {
        match task {
            Task::Force(node) => return self.force(node),
            Task::Update(call, value) => self.heap.set(call.node, State::Is(self.heap.resolve(value))),
            Task::Match(state) => return self.narrow(state),
            Task::Returned(fork) => self.forks[fork as usize].has_value = true,
            Task::Pair(nodes, test) => return self.compare(nodes, test),
            Task::Alike(test) => return self.conclude(test, test.is_joinable),
            Task::Negated(node, way) => {
                // A choice in a variable belongs to the caller. It stays as it was made, and its others are lost.
                let (heap, level) = (&self.heap, self.heap.node(node).level);
                let is_shared =
                    |way: Way| matches!(way.then, Then::Match(rest) if heap.node(rest.call.node).level <= level);
                self.is_partial |= self.ways.drain(way..).any(is_shared);
                self.heap.set(node, State::Data(SymbolId::FALSE, 0));
            }
        }
        Ok(())
    }

    fn force(&mut self, node: Ref) -> Step {
        let symbol = match self.heap.node(node).state {
            State::Data(..) | State::Is(_) => return Ok(()),
            State::Busy => return Err(self.give_up()),
            State::Waiting => self.heap.symbol(node),
        };
        let (declared, call) = (self.heap.program.symbol(symbol), Call { node, arguments: self.heap.open(node) });
        self.work += declared.arity as usize / 2;
        match declared.kind {
            Kind::Constructor => self.heap.set(node, State::Data(symbol, call.arguments)),
            Kind::Fail => return Err(None),
            Kind::Fails => {
                self.heap.set(node, State::Busy);
                self.leave_way(Then::Holds(node));
                self.push(Task::Negated(node, self.ways.len() - 1));
                self.push(Task::Force(self.heap.arguments(call)[0]));
            }
            Kind::Function if !self.guide.is_opaque(symbol) => {
                self.heap.set(node, State::Busy);
                return self.narrow(Match { call, rows: None, fork: None, is_last: true });
            }
            Kind::Function if self.guide.error(symbol).is_some() => return Err(Some(End::Error(call))),
            Kind::Function | Kind::Variable | Kind::Bottom => return Err(self.give_up()),
        }
        Ok(())
    }

    /// What this branch comes to is unknown, so no later one could say that no rule applies.
    fn give_up(&mut self) -> Option<End> {
        self.is_partial = true;
        None
    }

    /// Drops the rules that clash. Then evaluates what all the others need, or else forks.
    fn narrow(&mut self, mut state: Match) -> Step {
        let all = self.guide.rules(self.heap.symbol(state.call.node));
        let ((from, to), start) = (state.rows.unwrap_or((0, all.len() as u32)), self.rows.len() as u32);
        for position in from..to {
            let rule = match state.rows {
                Some(_) => self.rows[position as usize],
                None => all[if self.backwards { to - 1 - position } else { position } as usize],
            };
            if !self.heap.fits(rule, state.call, &mut self.fit) {
                continue;
            }
            let (is_first, needed) = (self.rows.len() as u32 == start, &self.fit.needed);
            if is_first && needed.is_empty() && state.rows.is_some() && (to - position) as usize > WIDE {
                self.split(state, position, to);
                return Ok(());
            }
            self.fit.work += 1 + self.common.len() * needed.len();
            if is_first {
                self.common.clone_from(needed)
            } else {
                self.common.retain(|node| needed.contains(node))
            }
            self.rows.push(rule);
        }
        let end = self.rows.len() as u32;
        state.rows = Some((start, end));
        self.work += std::mem::take(&mut self.fit.work) / PER_STEP;
        match (if self.backwards { self.common.last() } else { self.common.first() }, end - start) {
            (_, 0) => return Err(self.failure(state.call, state.fork, state.is_last, None)),
            (Some(&node), _) => {
                self.push(Task::Match(state));
                self.push(Task::Force(node));
            }
            (None, 1) => {
                let (call, rule, variables) = (state.call, self.rows[start as usize], self.heap.refs.len() as u32);
                self.heap.fits(rule, call, &mut self.fit);
                self.heap.refs.extend(&self.fit.bound);
                self.heap.instances.push(Instance { call, rule, variables });
                let has_conditions = !self.heap.program.rules()[rule as usize].conditions.is_empty();
                let fork = state.fork.or_else(|| has_conditions.then(|| self.new_fork()));
                self.test(self.heap.instances.len() as u32 - 1, 0, fork, state.is_last);
            }
            (None, _) => self.split(state, start, end),
        }
        Ok(())
    }

    /// This branch takes the first of these rows, and a later one the others.
    fn split(&mut self, mut state: Match, first: u32, end: u32) {
        if state.fork.is_none() {
            let fork = self.new_fork();
            self.push(Task::Returned(fork));
            state.fork = Some(fork);
        }
        self.leave_way(Then::Match(Match { rows: Some((first + 1, end)), ..state }));
        self.push(Task::Match(Match { rows: Some((first, first + 1)), is_last: false, ..state }));
    }

    /// The position in its rule of the condition that is tested at this position, if there is one.
    fn condition(&self, instance: u32, position: u32) -> Option<u32> {
        let rule = &self.heap.program.rules()[self.heap.instances[instance as usize].rule as usize];
        let later = (rule.conditions.len() as u32).checked_sub(position + 1)?;
        Some(if self.backwards { later } else { position })
    }

    /// Starts on a condition or, after the last, on the body.
    fn test(&mut self, instance: u32, position: u32, fork: Option<u32>, is_last: bool) {
        let Instance { call, rule, .. } = self.heap.instances[instance as usize];
        let (rule, level) = (&self.heap.program.rules()[rule as usize], self.heap.node(call.node).level);
        let Some(condition) = self.condition(instance, position).map(|it| rule.conditions[it as usize]) else {
            fork.iter().for_each(|&fork| self.forks[fork as usize].has_applied = true);
            let body = self.heap.build(rule.body, Some(instance), level);
            self.push(Task::Update(call, body));
            return self.push(Task::Force(body));
        };
        let sides = [condition.left, condition.right].map(|side| self.heap.build(side, Some(instance), level));
        let is_joinable = condition.relation == Relation::Joinable;
        self.push(Task::Alike(Test { instance, position, sides, is_joinable, fork, is_last }));
        self.push(Task::Pair(sides, self.top));
    }

    fn compare(&mut self, nodes: [Ref; 2], test: Option<u32>) -> Step {
        let [first, second] = if self.backwards { [nodes[1], nodes[0]] } else { nodes };
        let (Some((left, lefts)), Some((right, rights))) = (self.heap.data(nodes[0]), self.heap.data(nodes[1])) else {
            self.push(Task::Pair(nodes, test));
            self.push(Task::Force(if self.heap.data(first).is_none() { first } else { second }));
            return Ok(());
        };
        match test.map(|test| self.agenda[test as usize]) {
            Some(Entry { task: Task::Alike(test), next, .. }) if left != right => {
                self.top = next;
                return self.conclude(test, !test.is_joinable);
            }
            _ => {
                let mut pairs = Vec::from_iter(lefts.iter().zip(rights).map(|(&left, &right)| [left, right]));
                if !self.backwards {
                    pairs.reverse();
                }
                self.work += pairs.len();
                pairs.into_iter().for_each(|pair| self.push(Task::Pair(pair, test)));
            }
        }
        Ok(())
    }

    fn conclude(&mut self, test: Test, holds: bool) -> Step {
        if holds {
            self.test(test.instance, test.position + 1, test.fork, test.is_last);
            return Ok(());
        }
        let Instance { call, rule, .. } = self.heap.instances[test.instance as usize];
        let refuted = self.condition(test.instance, test.position).map(|condition| ((rule, condition), test.sides));
        Err(self.failure(call, test.fork, test.is_last, refuted))
    }

    /// The rules of this branch do not apply. That is a failure of the call only if those of no other do.
    fn failure(
        &mut self,
        call: Call,
        fork: Option<u32>,
        is_last: bool,
        refuted: Option<((u32, u32), [Ref; 2])>,
    ) -> Option<End> {
        let (own, sides) = refuted.unzip();
        let mut refuted = Vec::new();
        if let Some(fork) = fork.map(|fork| &mut self.forks[fork as usize]) {
            if !is_last || fork.has_applied {
                let is_new = |own: &(u32, u32)| fork.refuted.len() < WIDE && !fork.refuted.contains(own);
                fork.refuted.extend(own.filter(is_new));
                return None;
            }
            refuted.clone_from(&fork.refuted);
        }
        refuted.extend(own);
        Some(End::Fails(Failure { call, refuted, sides, forks: Forks { own: fork, under: self.open_fork() } }))
    }
}
