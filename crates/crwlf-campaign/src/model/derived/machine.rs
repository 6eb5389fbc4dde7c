//! One branch of a run: all that happens between two moves. Nothing here is random.
//!
//! A node is a [`Term`] without calls, in which `Head::Variable(n)` stands for the cell n.

use crwlf_syntax::Relation;

use crate::case::{Constraint, Rule};
use crate::model::{Fault, MAX_SIZE, Planted};
use crate::term::{Head, Term};

#[derive(Clone)]
pub enum Cell {
    Waiting(Term),
    Busy,
    Done(Term),
}

#[derive(Clone)]
pub struct Match<'a> {
    /// The function applied to the first columns, until the first inspect or split.
    pub call: Option<Term>,
    /// Each node, and whether it has been inspected.
    pub columns: Vec<(Term, bool)>,
    /// A pattern for each column. ⊥ stands for a variable without a name.
    pub rows: Vec<(&'a Rule, Vec<Term>)>,
}

impl Match<'_> {
    /// How many rows have a constructor in this column, unless it has been inspected.
    pub fn demands(&self, column: usize) -> usize {
        self.rows.iter().filter(|(_, patterns)| !self.columns[column].1 && is_constructor(&patterns[column])).count()
    }

    pub fn split(self, column: usize) -> [Self; 2] {
        let (these, others) = self.rows.into_iter().partition(|(_, patterns)| is_constructor(&patterns[column]));
        [these, others].map(|rows| Match { call: None, columns: self.columns.clone(), rows })
    }
}

fn is_constructor(term: &Term) -> bool {
    matches!(term.head(), Head::Constructor(_))
}

#[derive(Clone)]
pub struct Row {
    body: Term,
    /// Those that it has not passed.
    pub conditions: Vec<Constraint>,
}

/// The rows of a match that is over.
#[derive(Clone)]
pub struct Rows {
    kept: Vec<Row>,
    /// The row that is taken, and those to come.
    pub left: Vec<Row>,
}

impl Rows {
    pub fn is_alone(&self) -> bool {
        self.kept.len() + self.left.len() == 1
    }

    pub fn keep(mut self) -> Self {
        self.kept.push(self.left.remove(0));
        self
    }
}

#[derive(Clone)]
pub struct Comparison {
    pub relation: Relation,
    pub pairs: Vec<(Term, Term)>,
}

/// Where a branch waits for a move.
#[derive(Clone)]
pub enum Wait<'a> {
    /// At a call or a `fails`.
    Call(Term),
    Match(Match<'a>),
    Row(Rows),
    Comparison(Comparison),
    /// The expression of the run has returned this node.
    Root(Term),
}

#[derive(Clone)]
pub enum Guard<'a> {
    Fails,
    Row(Rows),
    Probe(Wait<'a>),
    Vouched(Wait<'a>),
}

#[derive(Clone)]
pub enum Frame<'a> {
    Update(usize),
    /// With whether it is clean.
    Guard(Guard<'a>, bool),
    Inspect(Match<'a>, usize),
    /// The pair that was taken out, and the side that is still to be forced.
    Pair(Comparison, (Term, Term), Option<Term>),
    /// With the position of the condition.
    Test(Rows, usize),
}

#[derive(Clone)]
pub enum Ending {
    Yields(Term),
    Passed,
    Failed,
    Unknown,
    CountsForNothing,
}

/// What a branch does next by itself.
pub enum Work<'a> {
    Force(Term),
    ForceUnder(Guard<'a>, Term),
    Enter(Term),
    Return(Term),
    /// The cell is done and holds F.
    Spoil(usize, Wait<'a>),
    Match(Match<'a>),
    /// Drops the rows that clash with the node of a column.
    Select(Match<'a>, usize),
    Take(Rows),
    Compare(Comparison),
    Pass,
    Fail,
}

pub enum State<'a> {
    Works(Work<'a>),
    Waits(Wait<'a>),
    Forks(Vec<Work<'a>>),
    Ends(Ending),
}

#[derive(Clone, Default)]
pub struct Branch<'a> {
    pub has_side_failures: bool,
    pub planted: Planted,
    pub cells: Vec<Cell>,
    pub stack: Vec<Frame<'a>>,
    /// What its side failures count like.
    pub side_failures: Vec<Ending>,
}

impl<'a> Branch<'a> {
    pub fn build(&mut self, e: &Term) -> Term {
        e.replace(&mut |part| {
            part.is_call().then(|| {
                self.cells.push(Cell::Waiting(part.clone()));
                Term::leaf(Head::Variable(self.cells.len() as u32 - 1))
            })
        })
    }

    /// The node that a done cell counts as.
    pub fn resolve<'t>(&'t self, node: &'t Term) -> &'t Term {
        match cell(node).map(|cell| &self.cells[cell]) {
            Some(Cell::Done(held)) => self.resolve(held),
            _ => node,
        }
    }

    /// The term with each done cell resolved, unless that is too large.
    pub fn resolve_all(&self, e: &Term) -> Option<Term> {
        let e = self.resolve(e);
        let arguments = e.arguments().iter().map(|argument| self.resolve_all(argument)).collect::<Option<_>>()?;
        Some(Term::new(e.head(), arguments)).filter(|term| term.size() <= MAX_SIZE)
    }

    pub fn read(&self, e: &Term) -> Option<Term> {
        Some(self.resolve_all(e)?.replace(&mut |part| cell(part).map(|_| Term::leaf(Head::Bottom))))
    }

    /// Builds the arguments of a call, as the columns of a match.
    pub fn unfold(&mut self, call: &Term, rules: &'a [Rule]) -> Work<'a> {
        let nodes: Vec<Term> = call.arguments().iter().map(|argument| self.build(argument)).collect();
        if call.is(Head::Fails) {
            return Work::ForceUnder(Guard::Fails, nodes[0].clone());
        }
        let rules = rules.iter().filter(|rule| rule.head.is(call.head()));
        Work::Match(Match {
            columns: nodes.iter().map(|node| (node.clone(), false)).collect(),
            rows: rules.map(|rule| (rule, rule.head.arguments().to_vec())).collect(),
            call: Some(Term::new(call.head(), nodes)),
        })
    }

    /// Starts on a condition of the row that is taken, by test or by cite.
    pub fn test(&mut self, rows: Rows, position: usize) {
        if !rows.is_alone() {
            self.stack.push(Frame::Guard(Guard::Row(rows.clone()), true));
        }
        self.stack.push(Frame::Test(rows, position));
    }

    pub fn comparison(&mut self, sides: &Constraint) -> Work<'a> {
        let pair = (self.build(&sides.left), self.build(&sides.right));
        Work::Compare(Comparison { relation: sides.relation, pairs: vec![pair] })
    }

    /// No guard is clean any more.
    pub fn soil(&mut self) {
        for frame in &mut self.stack {
            if let Frame::Guard(_, is_clean) = frame {
                *is_clean = false;
            }
        }
    }

    /// It gives `None` at a busy cell, and at an expression that is too large.
    pub fn work(&mut self, work: Work<'a>) -> Option<State<'a>> {
        Some(State::Works(match work {
            Work::Force(node) => match self.resolve(&node).clone() {
                node if node.is(Head::Bottom) => return Some(State::Ends(Ending::Unknown)),
                node if node.is(Head::Fail) => Work::Fail,
                node => match cell(&node) {
                    None => Work::Return(node),
                    Some(cell) => {
                        let Cell::Waiting(e) = std::mem::replace(&mut self.cells[cell], Cell::Busy) else {
                            return None;
                        };
                        self.stack.push(Frame::Update(cell));
                        Work::Enter(e)
                    }
                },
            },
            Work::ForceUnder(guard, node) => {
                self.stack.push(Frame::Guard(guard, true));
                Work::Force(node)
            }
            Work::Enter(e) if e.size() > MAX_SIZE => return None,
            Work::Enter(e) if e.is_call() => return Some(State::Waits(Wait::Call(e))),
            Work::Enter(e) => Work::Force(self.build(&e)),
            Work::Return(node) => return Some(self.give(node)),
            Work::Spoil(cell, wait) => {
                self.cells[cell] = Cell::Done(Term::leaf(Head::Fail));
                return Some(State::Waits(wait));
            }
            Work::Match(it) if (0..it.columns.len()).any(|column| it.demands(column) > 0) => {
                return Some(State::Waits(Wait::Match(it)));
            }
            Work::Match(it) => {
                let left = it.rows.iter().map(|(rule, patterns)| row(rule, patterns, &it.columns)).collect();
                Work::Take(Rows { kept: Vec::new(), left })
            }
            Work::Select(it, column) => return Some(self.select(it, column)),
            Work::Take(rows) => match rows.left.first() {
                None => {
                    let alone = |row| Work::Take(Rows { kept: Vec::new(), left: vec![row] });
                    return Some(State::Forks(rows.kept.into_iter().map(alone).collect()));
                }
                Some(row) if !row.conditions.is_empty() => return Some(State::Waits(Wait::Row(rows))),
                Some(row) if rows.is_alone() => Work::Enter(row.body.clone()),
                Some(_) => Work::Take(rows.keep()),
            },
            Work::Compare(comparison) if comparison.pairs.is_empty() => Work::Pass,
            Work::Compare(comparison) => return Some(State::Waits(Wait::Comparison(comparison))),
            Work::Pass => {
                let Some(Frame::Test(mut rows, position)) = self.stack.pop() else {
                    return Some(State::Ends(Ending::Passed));
                };
                if !rows.is_alone() {
                    self.stack.pop();
                }
                if position == 0 {
                    rows.left[0].conditions.remove(0);
                }
                Work::Take(rows)
            }
            Work::Fail => return Some(self.fail()),
        }))
    }

    /// Hands a node to whatever forced it.
    fn give(&mut self, node: Term) -> State<'a> {
        State::Works(match self.stack.pop() {
            None => return State::Waits(Wait::Root(node)),
            Some(Frame::Update(cell)) => {
                self.cells[cell] = Cell::Done(node.clone());
                Work::Return(node)
            }
            Some(Frame::Guard(Guard::Fails, _)) => Work::Return(Term::leaf(Head::FALSE)),
            Some(Frame::Guard(Guard::Probe(wait) | Guard::Vouched(wait), _)) => return State::Waits(wait),
            Some(Frame::Inspect(it, column)) => Work::Select(it, column),
            Some(Frame::Pair(comparison, pair, Some(other))) => {
                self.stack.push(Frame::Pair(comparison, pair, None));
                Work::Force(other)
            }
            Some(Frame::Pair(comparison, pair, None)) => return self.compare(comparison, &pair),
            Some(Frame::Test(..) | Frame::Guard(Guard::Row(_), _)) => unreachable!("a test passes or fails"),
        })
    }

    fn select(&mut self, mut it: Match<'a>, column: usize) -> State<'a> {
        let node = self.resolve(&it.columns[column].0).clone();
        if matches!(node.head(), Head::Bottom | Head::Free(_)) {
            return State::Ends(Ending::Unknown);
        }
        let before = it.rows.len();
        it.rows.retain(|(_, patterns)| !is_constructor(&patterns[column]) || patterns[column].is(node.head()));
        if it.rows.is_empty() {
            return State::Works(Work::Fail);
        }
        if it.rows.len() < before {
            self.side_failure();
        }
        for (_, patterns) in &mut it.rows {
            let inner = patterns[column].clone();
            let pattern = |position| inner.arguments().get(position).cloned().unwrap_or(Term::leaf(Head::Bottom));
            patterns.extend((0..node.arguments().len()).map(pattern));
        }
        (it.call, it.columns[column].1) = (None, true);
        it.columns.extend(node.arguments().iter().map(|argument| (argument.clone(), false)));
        State::Works(Work::Match(it))
    }

    /// Both sides of the pair have been forced.
    fn compare(&self, Comparison { relation, pairs }: Comparison, pair: &(Term, Term)) -> State<'a> {
        let (left, right) = (self.resolve(&pair.0), self.resolve(&pair.1));
        if !is_constructor(left) || !is_constructor(right) {
            return State::Ends(Ending::Unknown);
        }
        let inner = left.pairs(right).map(|(left, right)| (left.clone(), right.clone()));
        let compare = |pairs| Work::Compare(Comparison { relation, pairs });
        State::Works(match (relation, left.is(right.head())) {
            (Relation::Joinable, false) => Work::Fail,
            (Relation::Joinable, true) => compare(inner.chain(pairs).collect()),
            (_, false) => Work::Pass,
            _ if left.arguments().is_empty() => Work::Fail,
            _ => return State::Forks(inner.map(|pair| compare(vec![pair])).collect()),
        })
    }

    fn innermost_guard(&self) -> Option<(usize, &Guard<'a>, bool)> {
        self.stack.iter().enumerate().rev().find_map(|(position, frame)| match frame {
            Frame::Guard(guard, is_clean) => Some((position, guard, *is_clean)),
            _ => None,
        })
    }

    /// What a failure that is not caught counts as.
    fn uncaught(&self) -> Ending {
        match self.innermost_guard() {
            None => Ending::Failed,
            Some((_, Guard::Vouched(_), _)) => Ending::CountsForNothing,
            Some(_) => Ending::Unknown,
        }
    }

    fn side_failure(&mut self) {
        if self.has_side_failures {
            self.side_failures.push(self.uncaught());
            self.soil();
        }
    }

    fn fail(&mut self) -> State<'a> {
        let catches = |&(_, guard, is_clean): &(usize, &Guard, bool)| {
            !matches!(guard, Guard::Vouched(_)) && (is_clean || self.planted.is(Fault::UncleanGuardCatches))
        };
        let Some((position, guard, _)) = self.innermost_guard().filter(catches) else {
            return State::Ends(self.uncaught());
        };
        let guard = guard.clone();
        for frame in self.stack.drain(position..) {
            if let Frame::Update(cell) = frame {
                self.cells[cell] = Cell::Done(Term::leaf(Head::Fail));
            }
        }
        match guard {
            Guard::Fails => State::Works(Work::Return(Term::leaf(Head::TRUE))),
            Guard::Row(mut rows) => {
                rows.left.remove(0);
                self.side_failure();
                State::Works(Work::Take(rows))
            }
            Guard::Probe(wait) | Guard::Vouched(wait) => State::Waits(wait),
        }
    }
}

/// The cell that a node is, if any.
pub fn cell(node: &Term) -> Option<usize> {
    if let Head::Variable(cell) = node.head() { Some(cell as usize) } else { None }
}

/// A rule whose variables stand for the nodes of their columns.
fn row(rule: &Rule, patterns: &[Term], columns: &[(Term, bool)]) -> Row {
    let bind = |e: &Term| {
        e.replace(&mut |part| {
            let is_variable = matches!(part.head(), Head::Variable(_));
            patterns.iter().position(|pattern| is_variable && pattern == part).map(|column| columns[column].0.clone())
        })
    };
    Row { body: bind(&rule.body), conditions: rule.conditions.iter().map(|condition| condition.map(bind)).collect() }
}
