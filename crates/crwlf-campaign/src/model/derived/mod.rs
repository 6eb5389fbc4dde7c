//! Draws the records of format version 2 at random, straight from `spec/format-2.md`.
//!
//! A [`Drawer`] writes each record while it works out what the record concludes. A draw that leads nowhere gives
//! `None`, and is taken back.

mod cycle;
mod evaluation;
mod machine;
mod run;

use crwlf::Calculus;
use crwlf_check::format::{self, tag};
use crwlf_syntax::Relation;
use fastrand::Rng;

use super::{Fault, Planted, Slip, sets_related};
use crate::case::{Case, Constraint, Goal, Statement, complement};
use crate::draft::{Encoded, Symbols};
use crate::term::{Head, Term};
use evaluation::Progress;

/// One choice in so many is an odd one: a cut, a probe, a branch abandoned.
const WHIMS: [u32; 4] = [4, 10, 30, 1000];
/// How many runs may be under way, each for a lemma of the one before.
const NESTING: u32 = 2;

#[derive(Clone)]
enum Kind {
    /// Rule 1, which only names its expression.
    Name,
    Call,
    /// The last step of an evaluation or a run, or rule 13 or 14.
    Set,
    Constraint(Constraint),
    Reduction(Term),
}

/// A set in the order of the page, with the marks that cycles need.
#[derive(Clone, Default)]
struct Value {
    members: Vec<Term>,
    is_open: bool,
    negates: bool,
}

impl Value {
    /// Only the first of equal members stays.
    fn of(members: impl IntoIterator<Item = Term>) -> Value {
        let mut value = Value::default();
        for member in members {
            if !value.members.contains(&member) {
                value.members.push(member);
            }
        }
        value
    }

    fn only(head: Head) -> Value {
        Value::of([Term::leaf(head)])
    }

    fn has(&self, head: Head) -> bool {
        self.members.iter().any(|member| member.is(head))
    }

    fn is(&self, head: Head) -> bool {
        self.members.len() == 1 && self.has(head)
    }

    /// Whether a member is neither ⊥ nor F.
    fn has_result(&self) -> bool {
        self.members.iter().any(|member| !member.is(Head::Bottom) && !member.is(Head::Fail))
    }
}

struct Made {
    kind: Kind,
    about: Term,
    value: Value,
}

/// A certificate of version 2, and what it should state.
pub(crate) struct Drawn {
    pub bytes: Vec<u8>,
    pub statements: Vec<Statement>,
    /// Those of the statements that are about a goal, or that a cycle discharged.
    pub results: Vec<Statement>,
    /// Whether it breaks a condition of the page on purpose.
    has_slipped: bool,
    pub has_cycle: bool,
}

pub(crate) struct Drawer<'a> {
    case: &'a Case,
    encoded: &'a Encoded,
    calculus: Calculus,
    planted: Planted,
    /// The condition to break wherever there is a chance.
    slip: Option<Slip>,
    has_slipped: bool,
    rng: Rng,
    whims: u32,
    nesting: u32,
    progress: Progress,

    symbols: Symbols,
    records: u32,
    numbers: Vec<u32>,
    steps: Vec<Made>,
    claims: Vec<usize>,
    results: Vec<usize>,
}

impl<'a> Drawer<'a> {
    pub fn new(case: &'a Case, encoded: &'a Encoded, calculus: Calculus, planted: Planted, seed: u64) -> Self {
        Drawer {
            case,
            encoded,
            calculus,
            planted,
            slip: None,
            has_slipped: false,
            rng: Rng::with_seed(seed),
            whims: WHIMS[0],
            nesting: 0,
            progress: Progress::default(),
            symbols: encoded.symbols(),
            records: 0,
            numbers: Vec::new(),
            steps: Vec::new(),
            claims: Vec::new(),
            results: Vec::new(),
        }
    }

    /// A certificate that is valid but for this one condition, if the case gives a chance to break it.
    pub fn near_miss(case: &'a Case, encoded: &'a Encoded, slip: Slip, seed: u64) -> Option<Vec<u8>> {
        let calculus = match slip {
            Slip::Undischarged | Slip::UnfitWitness | Slip::SuspectNegates | Slip::TakesOpenSet => {
                Calculus::Wellfounded
            }
            _ => [Calculus::Paper, Calculus::Pruned][(seed % 2) as usize],
        };
        let drawer = Drawer { slip: Some(slip), ..Drawer::new(case, encoded, calculus, Planted::default(), seed) };
        drawer.draw().filter(|drawn| drawn.has_slipped).map(|drawn| drawn.bytes)
    }

    /// Records of every kind that the calculus has, about the goals of the case.
    pub fn draw(mut self) -> Option<Drawn> {
        self.goals();
        let statements = |steps: &[usize]| steps.iter().map(|&step| self.statement(step)).collect();
        (!self.claims.is_empty()).then(|| Drawn {
            bytes: self.bytes(),
            statements: statements(&self.claims),
            results: statements(&self.results),
            has_slipped: self.has_slipped,
            // No other result is a call step.
            has_cycle: self.results.iter().any(|&step| matches!(self.steps[step].kind, Kind::Call)),
        })
    }

    fn goals(&mut self) {
        let (case, start, mut seen) = (self.case, self.rng.clone(), Vec::new());
        for goal in &case.goals {
            // Every goal starts from the same draws, so shrinking can drop one without disturbing the others.
            self.rng = start.clone();
            for e in goal.expressions() {
                if !seen.contains(&e) {
                    seen.push(e);
                    self.expression(e);
                }
            }
            let sides = match goal {
                Goal::Constraint(sides) => sides.clone(),
                Goal::Reduce(e, t) => Constraint { relation: Relation::Joinable, left: e.clone(), right: t.clone() },
                Goal::Evaluate(_) | Goal::Sas(..) => continue,
            };
            for relation in [Relation::Joinable, Relation::Divergent] {
                let step = self.result(|this| this.test_run(&sides.with(relation)));
                step.and_then(|step| self.result(|this| this.reduction(step)));
            }
        }
    }

    fn expression(&mut self, e: &Term) {
        if self.calculus == Calculus::Wellfounded || self.slip == Some(Slip::CycleNotAskedFor) {
            self.cycles(e);
        }
        let evaluated = self.result(|this| this.evaluation(e, evaluation::FUEL));
        let ran = self.result(|this| this.run(e));
        if let Some(premise) = self.rng.choice([evaluated, ran]).flatten() {
            self.result(|this| this.reduction(premise));
        }
    }

    /// Draws a step about a goal.
    fn result(&mut self, draw: impl FnOnce(&mut Self) -> Option<usize>) -> Option<usize> {
        self.whims = self.pick(&WHIMS);
        let step = self.attempt(draw)?;
        self.results.push(step);
        Some(step)
    }

    /// Takes back all that was written, if the draw gives `None`.
    fn attempt<T>(&mut self, draw: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let (records, has_slipped) = (self.records, self.has_slipped);
        let lengths = (self.numbers.len(), self.steps.len(), self.claims.len(), self.symbols.declared.len());
        let result = draw(self);
        if result.is_none() {
            (self.records, self.has_slipped) = (records, has_slipped);
            self.numbers.truncate(lengths.0);
            self.steps.truncate(lengths.1);
            self.claims.truncate(lengths.2);
            self.symbols.truncate(lengths.3);
        }
        result
    }

    /// Whether to go on as if a condition of the page held.
    fn permits(&mut self, holds: bool, slip: Slip) -> bool {
        self.has_slipped |= !holds && self.slip == Some(slip);
        holds || self.slip == Some(slip) || self.planted.is(Fault::Unchecked(slip))
    }

    fn require(&mut self, holds: bool, slip: Slip) -> Option<()> {
        self.permits(holds, slip).then_some(())
    }

    fn one_in(&mut self, odds: u32) -> bool {
        self.rng.u32(..odds) == 0
    }

    fn has_whim(&mut self) -> bool {
        self.one_in(self.whims)
    }

    fn below(&mut self, bound: usize) -> usize {
        self.rng.u32(..bound as u32) as usize
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    /// A term below `e`, with the same head.
    fn blur(&mut self, e: &Term) -> Term {
        e.blurred(&mut || self.one_in(3))
    }

    fn begin(&mut self, tag: u32) {
        self.records += 1;
        self.numbers.push(tag);
    }

    fn distance(&self, step: usize) -> u32 {
        (self.steps.len() - step) as u32
    }

    fn refer(&mut self, step: usize) {
        self.numbers.push(self.distance(step));
    }

    fn make(&mut self, kind: Kind, about: &Term, value: Value) -> usize {
        self.steps.push(Made { kind, about: about.clone(), value });
        self.steps.len() - 1
    }

    /// Makes the last step of a record. It is stated, so that the record is used whatever comes after.
    fn conclude(&mut self, kind: Kind, about: &Term, value: Value) -> usize {
        self.claims.push(self.steps.len());
        self.make(kind, about, value)
    }

    /// A step about `e`.
    fn name(&mut self, e: &Term) -> usize {
        let is_about = |made: &Made| made.about == *e && !matches!(made.kind, Kind::Constraint(_));
        self.steps.iter().rposition(is_about).unwrap_or_else(|| {
            let arguments: Vec<usize> = e.arguments().iter().map(|argument| self.name(argument)).collect();
            let symbol = self.symbols.number(self.case, e.head().number());
            self.begin(tag::RULE1);
            self.numbers.extend([symbol, arguments.len() as u32]);
            arguments.into_iter().for_each(|argument| self.refer(argument));
            self.make(Kind::Name, e, Value::only(Head::Bottom))
        })
    }

    /// A new step `e ◁ K`, from which a run may take its set.
    fn set(&mut self, e: &Term) -> Option<usize> {
        self.attempt(|this| match e.head() {
            Head::Fails if this.one_in(2) => this.rule13_or_14(e),
            _ if this.nesting < NESTING && this.one_in(4) => this.run(e),
            _ => this.evaluation(e, evaluation::FUEL / 4),
        })
    }

    fn rule13_or_14(&mut self, e: &Term) -> Option<usize> {
        let premise = self.set(&e.arguments()[0])?;
        let (tag, result) = match &self.steps[premise].value {
            value if value.is(Head::Fail) => (tag::RULE13, Head::TRUE),
            value if value.has_result() => (tag::RULE14, Head::FALSE),
            _ => return None,
        };
        self.begin(tag);
        self.refer(premise);
        Some(self.conclude(Kind::Set, e, Value::only(result)))
    }

    /// A new step that is the condition or its complement: a test run, or one of rules 9 to 12.
    fn decision(&mut self, condition: &Constraint) -> Option<usize> {
        self.attempt(|this| {
            if this.nesting < NESTING && this.one_in(3) {
                return this.test_run(condition);
            }
            let (left, right) = (this.set(&condition.left)?, this.set(&condition.right)?);
            let sets = [left, right].map(|side| &this.steps[side].value.members);
            let holds = |&relation: &Relation| sets_related(relation, sets[0], sets[1], this.planted);
            let relation = [condition.relation, complement(condition.relation)].into_iter().find(holds)?;
            this.begin(tag::RULE9 + code(relation));
            this.refer(left);
            this.refer(right);
            Some(this.conclude(Kind::Constraint(condition.with(relation)), &condition.left, Value::default()))
        })
    }

    /// Tag 22.
    fn reduction(&mut self, premise: usize) -> Option<usize> {
        let Made { kind, about, value } = &self.steps[premise];
        let (e, members) = (about.clone(), value.members.clone());
        let target = match kind.clone() {
            Kind::Constraint(Constraint { relation: Relation::Joinable, right, .. }) if right.is_c_term() => right,
            Kind::Constraint(_) => return None,
            _ => {
                let member =
                    if self.slip == Some(Slip::OtherTarget) { Term::leaf(Head::TRUE) } else { self.pick(&members) };
                let target = if self.one_in(2) { self.blur(&member) } else { member }.hat();
                self.require(members.iter().any(|member| target.below(member)), Slip::OtherTarget)?;
                target
            }
        };
        let is_beyond = e.has(Head::Fail) || e.has(Head::Fails) || target.has(Head::Fail);
        // A `fails` in the rules may be in reach or not, so it makes neither a valid record nor a sure slip.
        if !self.permits(!is_beyond, Slip::ReducesBeyondCrwl) || !is_beyond && self.case.has_fails() {
            return None;
        }
        let name = self.name(&target);
        self.begin(tag::REDUCTION);
        self.refer(premise);
        self.refer(name);
        Some(self.conclude(Kind::Reduction(target), &e, Value::default()))
    }

    fn statement(&self, step: usize) -> Statement {
        let Made { kind, about, value } = &self.steps[step];
        match kind {
            Kind::Name | Kind::Call | Kind::Set => {
                Statement::Sas(about.clone(), value.members.iter().cloned().collect())
            }
            Kind::Constraint(constraint) => Statement::Constraint(constraint.clone()),
            Kind::Reduction(target) => Statement::Reduces(about.clone(), target.clone()),
        }
    }

    fn bytes(&self) -> Vec<u8> {
        let calculus = match self.calculus {
            Calculus::Paper => 0,
            Calculus::Pruned => 1,
            _ => format::WELLFOUNDED,
        };
        let mut bytes = format::MAGIC.to_vec();
        let header = (format::VERSION_2, &self.encoded.program, calculus, &self.symbols.declared, self.records);
        format::append(&mut bytes, &header);
        self.numbers.iter().for_each(|number| format::append(&mut bytes, number));
        format::append(&mut bytes, &self.claims.iter().map(|&step| step as u32).collect::<Vec<_>>());
        bytes
    }
}

/// The number of a relation in a test run, which is also its place among rules 9 to 12.
fn code(relation: Relation) -> u32 {
    match relation {
        Relation::Joinable => 0,
        Relation::Divergent => 1,
        Relation::NotJoinable => 2,
        Relation::NotDivergent => 3,
    }
}
