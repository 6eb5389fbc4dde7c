//! Runs and test runs: picks the moves, and writes the trace.

use crwlf::Calculus;
use crwlf_check::format::{tag, trace};
use crwlf_syntax::Relation;

use super::machine::{Branch, Cell, Comparison, Ending, Frame, Guard, Match, Rows, State, Wait, Work, cell};
use super::{Drawer, Kind, Made, Value, code};
use crate::case::{Constraint, complement};
use crate::model::{Slip, related};
use crate::term::{Head, Term};

/// The moves of a run about a goal, in all its branches. A run for a lemma gets a quarter.
const MOVES: usize = 100;
/// Past this many fields every branch is abandoned. A value that returns through nested matches can fork at
/// each without a move, so a bound on moves is not enough.
const MAX_TRACE: usize = 2_000;
/// Where a lemma, a cite or a decide could do, it is tried one time in so many.
const SHORT_CUTS: u32 = 6;

/// The distance to a step is known only once the run has made all its lemmas.
enum Field {
    Number(u32),
    Step(usize),
}

struct Run<'a, 'b> {
    drawer: &'b mut Drawer<'a>,
    moves: usize,
    trace: Vec<Field>,
    endings: Vec<Ending>,
}

/// A trace, and how its branches and side failures end.
struct Traced(Vec<Field>, Vec<Ending>);

impl Traced {
    fn has(&self, ending: &Ending) -> bool {
        self.1.iter().any(|other| std::mem::discriminant(other) == std::mem::discriminant(ending))
    }
}

impl<'a> Drawer<'a> {
    /// Tag 20.
    pub(super) fn run(&mut self, e: &Term) -> Option<usize> {
        let about = self.name(e);
        let traced = self.traced(|branch| Work::Force(branch.build(e)))?;
        let yielded = |ending: &Ending| if let Ending::Yields(t) = ending { Some(t.clone()) } else { None };
        let mut members: Vec<Term> = traced.1.iter().filter_map(yielded).collect();
        let has_failed = self.calculus == Calculus::Paper && traced.has(&Ending::Failed);
        let witness = if has_failed || self.has_whim() { self.witness_of_failure(e) } else { None };
        let last = match () {
            () if traced.has(&Ending::Unknown) => Some(Head::Bottom),
            () if members.is_empty() => Some(Head::Fail),
            () => has_failed.then_some(if witness.is_some() { Head::Fail } else { Head::Bottom }),
        };
        members.extend(last.map(Term::leaf));

        self.begin(tag::RUN);
        self.refer(about);
        self.numbers.push(witness.map_or(0, |step| self.distance(step)));
        self.write(&traced);
        Some(self.conclude(Kind::Set, e, Value::of(members)))
    }

    fn witness_of_failure(&mut self, e: &Term) -> Option<usize> {
        self.attempt(|this| {
            let lower = if this.has_whim() { this.blur(e) } else { e.clone() };
            let step = this.evaluation(&lower, super::evaluation::FUEL)?;
            this.require(this.steps[step].value.has(Head::Fail), Slip::WitnessWithoutFailure).map(|()| step)
        })
    }

    /// Tag 21. It concludes the condition or its complement.
    pub(super) fn test_run(&mut self, condition: &Constraint) -> Option<usize> {
        let (left, right) = (self.name(&condition.left), self.name(&condition.right));
        let traced = self.traced(|branch| branch.comparison(condition))?;
        let mut relation = condition.relation;
        if !traced.has(&Ending::Passed) {
            self.require(!traced.has(&Ending::Unknown), Slip::UnknownBranch)?;
            relation = complement(relation);
        }
        self.begin(tag::TEST_RUN);
        self.numbers.push(code(relation));
        self.refer(left);
        self.refer(right);
        self.write(&traced);
        Some(self.conclude(Kind::Constraint(condition.with(relation)), &condition.left, Value::default()))
    }

    fn traced(&mut self, start: impl FnOnce(&mut Branch<'a>) -> Work<'a>) -> Option<Traced> {
        let has_side_failures = self.calculus == Calculus::Paper;
        let mut branch = Branch { has_side_failures, planted: self.planted, ..Branch::default() };
        let (work, moves) = (start(&mut branch), if self.nesting == 0 { MOVES } else { MOVES / 4 });
        self.nesting += 1;
        let mut run = Run { drawer: self, moves, trace: Vec::new(), endings: Vec::new() };
        let traced = run.follow(branch, work).map(|()| Traced(run.trace, run.endings));
        self.nesting -= 1;
        traced
    }

    fn write(&mut self, traced: &Traced) {
        for field in &traced.0 {
            match *field {
                Field::Number(number) => self.numbers.push(number),
                Field::Step(step) => self.refer(step),
            }
        }
    }

    /// A step with a set that covers `e`: an earlier one, or a new one.
    fn lemma(&mut self, e: &Term) -> Option<usize> {
        let has_set = |made: &Made| matches!(made.kind, Kind::Call | Kind::Set);
        let other = self.steps.iter().rposition(|made| has_set(made) && made.about.is(e.head()));
        match other {
            Some(step) if self.one_in(2) && self.permits(self.steps[step].about.below(e), Slip::NotCovered) => other,
            _ if self.has_whim() => {
                let lower = self.blur(e);
                self.set(&lower)
            }
            _ => self.set(e),
        }
    }
}

impl<'a> Run<'a, '_> {
    fn write(&mut self, code: u32, numbers: &[usize], step: Option<usize>) {
        self.trace.push(Field::Number(code));
        self.trace.extend(numbers.iter().map(|&number| Field::Number(number as u32)));
        self.trace.extend(step.map(Field::Step));
    }

    /// Follows a branch, and all that it forks into.
    fn follow(&mut self, mut branch: Branch<'a>, work: Work<'a>) -> Option<()> {
        let mut state = State::Works(work);
        loop {
            state = match state {
                State::Works(work) => branch.work(work)?,
                State::Forks(mut works) if works.len() == 1 => State::Works(works.remove(0)),
                _ if self.trace.len() > MAX_TRACE || self.drawer.has_whim() && self.drawer.one_in(8) => {
                    self.write(trace::ABANDON, &[], None);
                    self.endings.push(Ending::Unknown);
                    return Some(());
                }
                State::Waits(wait) => self.choose(&mut branch, wait)?,
                State::Forks(works) => {
                    self.write(trace::FORK, &[works.len()], None);
                    branch.soil();
                    return works.into_iter().try_for_each(|work| self.follow(branch.clone(), work));
                }
                State::Ends(ending) => {
                    self.write(trace::END, &[], None);
                    self.endings.push(ending);
                    self.endings.append(&mut branch.side_failures);
                    return Some(());
                }
            }
        }
    }

    /// Makes a move, or ends the trace.
    fn choose(&mut self, branch: &mut Branch<'a>, wait: Wait<'a>) -> Option<State<'a>> {
        let may_move = self.moves > 0;
        self.moves -= usize::from(may_move);
        let probed = match &wait {
            _ if !may_move => None,
            _ if self.drawer.has_whim() => {
                let waiting = (0..branch.cells.len()).filter(|&cell| matches!(branch.cells[cell], Cell::Waiting(_)));
                self.drawer.rng.choice(waiting.collect::<Vec<_>>())
            }
            Wait::Root(node) => branch.resolve_all(node)?.subterms().into_iter().find_map(cell),
            _ => None,
        };
        match (probed, wait) {
            (Some(cell), wait) => self.probe(branch, cell, wait),
            (_, Wait::Root(node)) => Some(State::Ends(Ending::Yields(branch.read(&node)?))),
            _ if !may_move => Some(State::Ends(Ending::Unknown)),
            (_, Wait::Call(call)) => self.lemma(branch, &call).or_else(|| {
                self.write(trace::UNFOLD, &[], None);
                Some(State::Works(branch.unfold(&call, &self.drawer.case.rules)))
            }),
            (_, Wait::Match(it)) => match it.call.as_ref().and_then(|call| self.lemma(branch, call)) {
                None => self.at_match(branch, it),
                lemma => lemma,
            },
            (_, Wait::Row(rows)) => Some(State::Works(self.at_row(branch, rows))),
            (_, Wait::Comparison(comparison)) => Some(State::Works(self.at_comparison(branch, comparison))),
        }
    }

    /// Now and then, a lemma for the call.
    fn lemma(&mut self, branch: &Branch<'a>, call: &Term) -> Option<State<'a>> {
        let call = self.drawer.one_in(SHORT_CUTS).then(|| branch.read(call))??;
        let step = self.drawer.lemma(&call)?;
        let members = self.drawer.steps[step].value.members.clone();
        // A member ⊥ leaves a branch unknown, which unfolding might not.
        if members.iter().any(|member| member.has(Head::Bottom))
            && self.drawer.slip.is_none()
            && !self.drawer.has_whim()
        {
            return None;
        }
        self.write(trace::LEMMA, &[], Some(step));
        Some(State::Forks(members.into_iter().map(Work::Force).collect()))
    }

    /// Probe, or vouch.
    fn probe(&mut self, branch: &Branch<'a>, cell: usize, wait: Wait<'a>) -> Option<State<'a>> {
        let Cell::Waiting(e) = &branch.cells[cell] else { return None };
        let (age, node) = (branch.cells.len() - 1 - cell, Term::leaf(Head::Variable(cell as u32)));
        let step = branch.read(e).filter(|_| self.drawer.one_in(2)).and_then(|e| {
            self.drawer.attempt(|drawer| {
                let step = drawer.lemma(&e)?;
                let set = &drawer.steps[step].value;
                let is_pruned = drawer.calculus != Calculus::Paper;
                let is_fit = set.has(Head::Fail) || !set.has(Head::Bottom) || is_pruned && set.has_result();
                drawer.require(is_fit, Slip::VouchesForUnknown).map(|()| step)
            })
        });
        let Some(step) = step else {
            self.write(trace::PROBE, &[age], None);
            return Some(State::Works(Work::ForceUnder(Guard::Probe(wait), node)));
        };
        self.write(trace::VOUCH, &[age], Some(step));
        let spoilt = self.drawer.steps[step].value.has(Head::Fail).then(|| Work::Spoil(cell, wait.clone()));
        Some(State::Forks(spoilt.into_iter().chain([Work::ForceUnder(Guard::Vouched(wait), node)]).collect()))
    }

    fn at_match(&mut self, branch: &mut Branch<'a>, it: Match<'a>) -> Option<State<'a>> {
        let waiting = |column: usize| cell(branch.resolve(&it.columns[column].0));
        let is_total = |column: usize| it.demands(column) == it.rows.len();
        let demanded: Vec<usize> = (0..it.columns.len()).filter(|&column| it.demands(column) > 0).collect();
        let easy = demanded.iter().copied().filter(|&column| is_total(column) || waiting(column).is_none());
        let easy: Vec<usize> = easy.collect();
        let is_odd = easy.is_empty() || self.drawer.has_whim();
        let column = self.drawer.pick(if is_odd { &demanded } else { &easy });
        let (waiting, is_total) = (waiting(column), is_total(column));

        if is_total || self.drawer.permits(waiting.is_none(), Slip::ForcesForVariable) && !(is_odd && waiting.is_none())
        {
            self.write(trace::INSPECT, &[column], None);
            if waiting.is_none() {
                return Some(State::Works(Work::Select(it, column)));
            }
            let node = it.columns[column].0.clone();
            branch.stack.push(Frame::Inspect(it, column));
            Some(State::Works(Work::Force(node)))
        } else if let Some(cell) = waiting.filter(|_| self.drawer.one_in(2)) {
            self.probe(branch, cell, Wait::Match(it))
        } else {
            self.write(trace::SPLIT, &[column], None);
            Some(State::Forks(it.split(column).map(Work::Match).into()))
        }
    }

    fn at_row(&mut self, branch: &mut Branch<'a>, rows: Rows) -> Work<'a> {
        if !rows.is_alone() && self.drawer.one_in(2) {
            self.write(trace::KEEP, &[], None);
            return Work::Take(rows.keep());
        }
        let conditions = &rows.left[0].conditions;
        let position = if self.drawer.one_in(3) { self.drawer.below(conditions.len()) } else { 0 };
        let condition = conditions[position].clone();
        branch.test(rows, position);
        let cited = self.drawer.one_in(SHORT_CUTS).then(|| {
            let (left, right) = (branch.read(&condition.left)?, branch.read(&condition.right)?);
            let read = Constraint { relation: condition.relation, left, right };
            let lower = if self.drawer.has_whim() { read.map(|side| self.drawer.blur(side)) } else { read };
            self.drawer.decision(&lower)
        });
        let Some(step) = cited.flatten() else {
            self.write(trace::TEST, &[position], None);
            return branch.comparison(&condition);
        };
        self.write(trace::CITE, &[position], Some(step));
        match &self.drawer.steps[step].kind {
            Kind::Constraint(cited) if cited.relation == condition.relation => Work::Pass,
            _ => Work::Fail,
        }
    }

    fn at_comparison(&mut self, branch: &mut Branch<'a>, mut comparison: Comparison) -> Work<'a> {
        let (relation, position) = (comparison.relation, self.drawer.below(comparison.pairs.len()));
        let (left, right) = comparison.pairs.remove(position);
        if self.drawer.one_in(SHORT_CUTS / 2)
            && let (Some(t), Some(u)) = (branch.read(&left), branch.read(&right))
        {
            let [holds, fails] = [relation, complement(relation)].map(|it| related(it, &t, &u, self.drawer.planted));
            if self.drawer.permits(holds || fails, Slip::DecidesUnknown) {
                self.write(trace::DECIDE, &[position], None);
                return match relation {
                    _ if !holds => Work::Fail,
                    Relation::Joinable => Work::Compare(comparison),
                    _ => Work::Pass,
                };
            }
        }
        let (code, first, second) =
            if self.drawer.one_in(2) { (trace::PAIR, &left, &right) } else { (trace::FLIP, &right, &left) };
        self.write(code, &[position], None);
        branch.stack.push(Frame::Pair(comparison, (left.clone(), right.clone()), Some(second.clone())));
        Work::Force(first.clone())
    }
}
