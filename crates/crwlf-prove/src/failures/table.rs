//! The least table of what calls can give, for one naming of states. Rows are made when a call needs them.

use std::collections::{BTreeSet, BinaryHeap};

use crwlf_check::format::state::{ANYTHING, FAILURE, UNDEFINED};
use crwlf_syntax::{Condition, Node, Relation, SymbolId, TermId};
use hashbrown::{HashMap, HashSet};

use super::naming::{Family, Name, Namer};
use crate::budget::{Budget, Halt, Holding, Recursive};
use crate::faults::Fault;
use crate::rules::Rules;

/// The most constructors in a literal that gets a state of its own.
const LITERAL: usize = 12;

pub struct State {
    pub name: Name,
    /// Each with the rules that build it.
    pub productions: Vec<(SymbolId, Vec<u32>, Vec<u32>)>,
    readers: BTreeSet<usize>,
}

pub struct Row {
    pub function: SymbolId,
    pub arguments: Vec<u32>,
    pub results: BTreeSet<u32>,
    pub callees: Vec<usize>,
    /// The types that its patterns have looked at.
    pub inspected: HashSet<Family>,
    readers: BTreeSet<usize>,
    is_queued: bool,
}

/// A part of the arguments of a row. It has `parts` once a pattern has looked at it.
#[derive(Clone, Copy)]
struct Place {
    state: u32,
    parts: Option<(SymbolId, usize)>,
}

/// How the patterns of a rule stand to the places.
#[derive(Default)]
struct Fit {
    cannot_match: bool,
    may_clash: bool,
    is_on_anything: bool,
    /// The first place that has to be taken apart.
    open: Option<usize>,
}

pub struct Table<'a, 'b> {
    rules: &'a Rules<'a>,
    namer: Namer<'a>,
    budget: &'b mut Budget<'a>,
    pub states: Vec<State>,
    pub rows: Vec<Row>,
    named: HashMap<Name, u32>,
    built: HashMap<(u32, SymbolId, Vec<u32>), u32>,
    /// The position of each production in its state.
    listed: HashMap<(u32, SymbolId, Vec<u32>), usize>,
    called: HashMap<(SymbolId, Vec<u32>), usize>,
    /// The state of each literal of a rule.
    literals: HashMap<(u32, TermId), u32>,
    /// For each term without a call or a variable, its number of constructors.
    sizes: Vec<Option<usize>>,
    /// The newest row comes first, so that a call is settled before its caller goes on.
    queue: BinaryHeap<usize>,
    current: usize,
    bytes: usize,
}

impl Recursive for Table<'_, '_> {
    fn holding(&self) -> Holding {
        self.budget.holding()
    }
}

impl<'a, 'b> Table<'a, 'b> {
    pub fn new(rules: &'a Rules<'a>, namer: Namer<'a>, budget: &'b mut Budget<'a>) -> Self {
        let state = |name| State { name, productions: Vec::new(), readers: BTreeSet::new() };
        let states = [Name::default(), Name::failing(), Name::failing()].map(state).into();
        let mut sizes: Vec<Option<usize>> = Vec::new();
        for term in rules.program.terms() {
            sizes.push(match rules.program.node(term) {
                Node::Apply(symbol, parts) if symbol != SymbolId::FAILS && rules.of(symbol).is_empty() => {
                    parts.iter().try_fold(1, |size: usize, part| Some(size.saturating_add(sizes[part.index()]?)))
                }
                _ => None,
            });
        }
        let (rows, named, built, listed, called, literals, queue) = Default::default();
        Table {
            rules,
            namer,
            budget,
            states,
            rows,
            named,
            built,
            listed,
            called,
            literals,
            sizes,
            queue,
            current: 0,
            bytes: 0,
        }
    }

    /// Closes the table for a goal, whose row is the first. Says whether the goal gives no value.
    ///
    /// With `is_hasty` it stops as soon as the goal gives one.
    pub fn close(&mut self, goal: SymbolId, is_hasty: bool) -> Result<bool, Halt> {
        self.row(goal, Vec::new());
        let gives_value = |table: &Self| table.rows[0].results.last().is_some_and(|&q| q > FAILURE);
        let (mut unsettled, mut seen) = (Vec::new(), 0);
        loop {
            while let Some(row) = self.queue.pop() {
                (self.current, self.rows[row].is_queued) = (row, false);
                let mut places =
                    Vec::from_iter(self.rows[row].arguments.iter().map(|&state| Place { state, parts: None }));
                self.cases(self.rules.of(self.rows[row].function), &mut places)?;
                if is_hasty && gives_value(self) {
                    return Ok(false);
                }
            }
            // A call that gives nothing else gives ⊥, and a lazy caller can go on with that.
            unsettled.extend(std::mem::replace(&mut seen, self.rows.len())..self.rows.len());
            let Some(row) = std::iter::from_fn(|| unsettled.pop()).find(|&row| self.rows[row].results.is_empty())
            else {
                return Ok(!gives_value(self));
            };
            self.current = row;
            self.give(UNDEFINED);
        }
    }

    pub fn may_hold_fail<'s>(&self, states: impl IntoIterator<Item = &'s u32>) -> bool {
        states.into_iter().any(|&q| self.states[q as usize].name.may_hold_fail)
    }

    fn spend(&mut self, steps: usize) -> Result<(), Halt> {
        self.budget.charge(steps);
        if self.budget.is_due() { self.budget.poll(self.bytes) } else { Ok(()) }
    }

    fn row(&mut self, function: SymbolId, arguments: Vec<u32>) -> usize {
        *self.called.entry((function, arguments)).or_insert_with_key(|(_, arguments)| {
            let is_opaque = self.budget.options.opaque.contains(&function);
            let (arguments, results) = (arguments.clone(), is_opaque.then_some(ANYTHING).into_iter().collect());
            let (callees, inspected, readers) = Default::default();
            self.bytes += 500 + 8 * arguments.len();
            self.rows.push(Row { function, arguments, results, callees, inspected, readers, is_queued: !is_opaque });
            self.queue.extend((!is_opaque).then_some(self.rows.len() - 1));
            self.rows.len() - 1
        })
    }

    fn wake(&mut self, readers: Vec<usize>) {
        self.budget.charge(readers.len() / 4);
        self.bytes += 16;
        let idle = readers.into_iter().filter(|&row| !std::mem::replace(&mut self.rows[row].is_queued, true));
        self.queue.extend(idle);
    }

    fn give(&mut self, state: u32) {
        if self.rows[self.current].results.insert(state) {
            self.wake(self.rows[self.current].readers.iter().copied().collect());
        }
    }

    /// The row in hand is examined again whenever the state grows.
    fn read(&mut self, state: u32) -> usize {
        self.bytes += 16 * usize::from(self.states[state as usize].readers.insert(self.current));
        self.states[state as usize].productions.len()
    }

    /// Examines the row in hand for each way to take its places apart. The other rules clash with them.
    fn cases(&mut self, rules: &[u32], places: &mut Vec<Place>) -> Result<(), Halt> {
        let (mut fits, mut open) = (Vec::new(), None);
        for &position in rules {
            let ((rule, patterns), mut fit) = (self.rules.at(position), Fit::default());
            let mut variables = vec![ANYTHING; rule.variables as usize];
            let mut pending = Vec::from_iter(patterns.iter().copied().zip(0..patterns.len()).rev());
            while let Some((pattern, at)) = pending.pop() {
                self.budget.charge(1);
                let Place { state, parts } = places[at];
                match (self.rules.program.node(pattern), parts) {
                    (Node::Variable(number), _) => variables[number as usize] = state,
                    (Node::Apply(symbol, inner), Some((found, first))) if symbol == found => {
                        pending.extend(inner.iter().copied().zip(first..first + inner.len()).rev());
                    }
                    (_, None) if state == UNDEFINED => fit.cannot_match = true,
                    (_, None) if state == ANYTHING => (fit.may_clash, fit.is_on_anything) = (true, true),
                    (_, None) if state != FAILURE => fit.open = fit.open.or(Some(at)),
                    _ => (fit.cannot_match, fit.may_clash) = (true, true),
                }
            }
            if !(fit.cannot_match && fit.may_clash) {
                open = open.or(fit.open);
                fits.push((position, fit, variables));
            }
        }
        self.spend(2)?;
        let Some(at) = open else { return self.examine(&fits) };
        let (rules, state, first) = (Vec::from_iter(fits.iter().map(|it| it.0)), places[at].state, places.len());
        for index in 0..self.read(state) {
            let (symbol, parts, _) = &self.states[state as usize].productions[index];
            places[at].parts = Some((*symbol, first));
            places.extend(parts.iter().map(|&state| Place { state, parts: None }));
            self.rows[self.current].inspected.insert(self.namer.family(*symbol));
            self.deeper(|table| table.cases(&rules, places))?;
            places.truncate(first);
        }
        places[at].parts = None;
        Ok(())
    }

    fn examine(&mut self, fits: &[(u32, Fit, Vec<u32>)]) -> Result<(), Halt> {
        let mut all_may_fail = !(fits.is_empty() && Fault::NoRuleIsNoFailure.is_planted());
        for (position, fit, variables) in fits {
            let (rule, mut may_fail, mut may_apply) = (self.rules.at(*position).0, fit.may_clash, !fit.cannot_match);
            // More than the checker asks: an error stops a Curry program, even if another rule has a value.
            if fit.is_on_anything {
                self.give(ANYTHING);
            }
            for condition in rule.conditions.iter().filter(|_| !fit.cannot_match) {
                let (holds, fails) = self.test(*position, condition, variables)?;
                (may_apply, may_fail) = (may_apply && holds, may_fail || fails && !Fault::ConditionsHold.is_planted());
            }
            for state in if may_apply { self.evaluate(*position, rule.body, variables)? } else { Vec::new() } {
                may_fail |= state == FAILURE || state == ANYTHING;
                if state >= ANYTHING {
                    self.give(state);
                }
            }
            all_may_fail &= may_fail;
        }
        if all_may_fail {
            self.give(FAILURE);
        }
        Ok(())
    }

    /// Whether a condition may hold, and whether it may fail.
    fn test(&mut self, rule: u32, condition: &Condition, variables: &[u32]) -> Result<(bool, bool), Halt> {
        let &Condition { relation, left, right } = condition;
        let is_same = left == right && matches!(self.rules.program.node(left), Node::Variable(_));
        let [lefts, rights] = [self.evaluate(rule, left, variables)?, self.evaluate(rule, right, variables)?];
        if lefts.is_empty() || rights.is_empty() {
            return Ok((false, false));
        } else if lefts.contains(&ANYTHING) || rights.contains(&ANYTHING) {
            self.give(ANYTHING);
            return Ok((true, true));
        }
        let [ours, theirs] = [&lefts, &rights].map(|states| self.roots(states));
        let agree = !ours.is_disjoint(&theirs);
        let is_constant = |root: &SymbolId| self.rules.program.symbol(*root).arity == 0;
        let is_one_constant = ours.len() == 1 && ours == theirs && ours.iter().all(is_constant);
        let differ = !ours.is_empty() && !theirs.is_empty() && !is_one_constant;
        Ok(match relation {
            Relation::Joinable => (agree, self.may_hold_fail(lefts.iter().chain(&rights)) || differ && !is_same),
            _ => (differ, agree || lefts.contains(&FAILURE) || rights.contains(&FAILURE)),
        })
    }

    fn roots(&mut self, states: &[u32]) -> BTreeSet<SymbolId> {
        let count: usize = states.iter().map(|&state| self.read(state)).sum();
        self.budget.charge(count / 4);
        states.iter().flat_map(|&state| &self.states[state as usize].productions).map(|it| it.0).collect()
    }

    /// The states of an expression of a rule. There are none while a call that it needs has given nothing.
    fn evaluate(&mut self, rule: u32, term: TermId, variables: &[u32]) -> Result<Vec<u32>, Halt> {
        let (symbol, arguments) = match self.rules.program.node(term) {
            Node::Variable(number) => return Ok(vec![variables[number as usize]]),
            Node::Apply(symbol, arguments) => (symbol, arguments),
        };
        let size = self.sizes[term.index()];
        if let Some(&state) = size.and_then(|_| self.literals.get(&(rule, term))) {
            return Ok(vec![state]);
        }
        let sets = arguments.iter().map(|&argument| self.deeper(|table| table.evaluate(rule, argument, variables)));
        let sets = sets.collect::<Result<Vec<_>, _>>()?;
        let mut states = Vec::new();
        for number in 0..sets.iter().map(Vec::len).fold(1, usize::saturating_mul) {
            self.spend(4 + sets.len())?;
            let pick =
                |rest: &mut usize, set: &Vec<u32>| Some(set[std::mem::replace(rest, *rest / set.len()) % set.len()]);
            let tuple = Vec::from_iter(sets.iter().scan(number, pick));
            if symbol == SymbolId::FAILS {
                let answers: &[_] = match tuple[0] {
                    UNDEFINED => &[],
                    FAILURE => &[SymbolId::TRUE],
                    ANYTHING => &[SymbolId::TRUE, SymbolId::FALSE],
                    _ => &[SymbolId::FALSE],
                };
                states.extend(answers.iter().map(|&answer| self.build(rule, answer, Vec::new(), true)));
                states.extend(tuple.iter().filter(|&&state| state == UNDEFINED || state == ANYTHING));
            } else if self.rules.of(symbol).is_empty() {
                states.push(self.build(rule, symbol, tuple, size.is_some_and(|size| size <= LITERAL)));
            } else {
                let row = self.row(symbol, tuple);
                if self.rows[row].readers.insert(self.current) {
                    self.rows[self.current].callees.push(row);
                    self.bytes += 32;
                }
                self.budget.charge(self.rows[row].results.len());
                states.extend(&self.rows[row].results);
            }
        }
        states.sort_unstable();
        states.dedup();
        if size.is_some() {
            self.literals.insert((rule, term), states[0]);
        }
        Ok(states)
    }

    fn build(&mut self, rule: u32, symbol: SymbolId, parts: Vec<u32>, is_literal: bool) -> u32 {
        let key = (rule, symbol, parts);
        if let Some(&known) = self.built.get(&key) {
            return known;
        }
        let names = Vec::from_iter(key.2.iter().map(|&part| &self.states[part as usize].name));
        let mut name = self.namer.name(rule, symbol, &names);
        if self.namer.naming.deep && is_literal && !key.2.is_empty() {
            name.literal = Some(key.2.clone());
        }
        let state = *self.named.entry(name).or_insert_with_key(|name| {
            self.states.push(State { name: name.clone(), productions: Vec::new(), readers: BTreeSet::new() });
            self.bytes += 400;
            self.states.len() as u32 - 1
        });
        let productions = &mut self.states[state as usize].productions;
        let position = *self.listed.entry((state, symbol, key.2.clone())).or_insert(productions.len());
        if position == productions.len() {
            productions.push((symbol, key.2.clone(), Vec::new()));
            self.wake(self.states[state as usize].readers.iter().copied().collect());
        }
        self.states[state as usize].productions[position].2.push(rule);
        self.budget.charge(16);
        self.bytes += 300 + 12 * key.2.len();
        self.built.insert(key, state);
        state
    }
}
