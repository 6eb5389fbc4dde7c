//! The inferences that a step by a derived rule, or by the rule for cycles, is displayed as.

use crwlf_check::TermId;

use crate::explanation::By;
use crate::inference::{Inference, Label};
use crate::run::{Cause, Choice, End};
use crate::steps::{Made, Outcome, optional};
use crate::value::{Attempt, Comparison, Evaluated, Shape, Sides};
use crate::view::View;
use crwlf_notation::print::{Sentence, Verb, counted};

/// A part of such a step. The certificate does not number it: the checker works it out.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Inner {
    Value(Evaluated),
    Attempt(Attempt),
    Comparison(Comparison),
    /// The choice that starts a branch of the run of a step.
    Choice(u32, u32),
    /// How that branch ends.
    End(u32, u32),
    /// The branches that it forks into, and that are not kept.
    Unkept(u32, u32),
}

type Expanded = (Label, Vec<Inference>);

impl View<'_> {
    /// The rule that makes a step.
    pub fn by(&self, step: u32) -> By {
        match self.steps.made(step) {
            Made::Paper { table, rule, .. } => By::Paper(table, rule),
            Made::Evaluation(_) => By::Evaluation,
            Made::Derived(_) => By::Derive,
            Made::Assumed { .. } => By::Cycle,
            Made::Cut { .. } => By::Cut,
            Made::Gather(_) => By::Gather,
            Made::Run(_) if self.comparison(step).is_some() => By::TestRun,
            Made::Run(_) => By::Run,
            Made::Reduction(_) => By::Reduction,
        }
    }

    /// A step that is not the paper's, with its premises other than contributions.
    pub fn derived(&self, step: u32) -> Expanded {
        let label = Label::new(self.conclusion(step), self.by(step));
        let premises = || self.steps.premises(step).into_iter().map(Inference::Step).collect();
        match self.steps.made(step) {
            Made::Paper { .. } | Made::Derived(_) => (label, Vec::new()),
            Made::Evaluation(value) => (label, self.value(Evaluated::Inner(value, None)).1),
            Made::Assumed { witness, .. } => {
                let calls = self.steps.cycle_of(step).map_or(1, |cycle| self.steps.cycles[cycle].calls.len());
                let company = if calls > 1 { format!(" with {}", counted(calls - 1, "other call")) } else { "".into() };
                let witness = optional(witness).filter(|_| !self.printer.is_fail(self.sas(step).1[0]));
                let note =
                    format!("assumed{company}{}", if witness.is_some() { "; its witness comes first" } else { "" });
                (label.noting(note), witness.map(Inference::Step).into_iter().collect())
            }
            Made::Cut { depth, .. } => (label.noting(format!("⊥ below depth {depth}")), premises()),
            Made::Gather(steps) => {
                (label.noting(format!("{} picked", counted(steps.range().len(), "member"))), premises())
            }
            Made::Reduction(_) => (label.noting("by Proposition 4"), premises()),
            Made::Run(_) => {
                let run = self.run(step);
                let mut premises = self.branch(step, 0);
                premises.extend(run.witness.map(Inference::Step));
                (label.noting(run.branch(0).tally.text()), premises)
            }
        }
    }

    pub fn inner(&self, inner: Inner) -> Expanded {
        match inner {
            Inner::Value(evaluated) => self.value(evaluated),
            Inner::Attempt(attempt) => self.attempt(attempt),
            Inner::Comparison(comparison) => {
                let (holds, asked) = (comparison.holds == Some(true), comparison.asked());
                let (left, right) = self.compared(comparison);
                let sentence = self.printer.constraint(if holds { asked } else { asked.complement() }, left, right);
                let rule = 9 + u8::from(!comparison.is_joinable) + 2 * u8::from(!holds);
                (Label::new(sentence, By::Paper(2, rule)), self.sides(comparison))
            }
            Inner::Choice(step, position) => {
                let branch = self.run(step).branch(position);
                let choice = branch.choice.as_ref().expect("a fork tells how its branches differ");
                let (sentence, rules) = self.choice(choice);
                let note: Vec<_> = rules.into_iter().chain(branch.end.is_none().then(|| branch.tally.text())).collect();
                let program_rule = if let &Choice::Rules { first, count: 1, .. } = choice { Some(first) } else { None };
                (Label { sentence, by: By::Choice, program_rule, note: note.join("; ") }, self.branch(step, position))
            }
            Inner::End(step, position) => {
                let end = self.run(step).branch(position).end.as_ref().expect("only a branch that ends has an end");
                let (by, program_rule) = match *end {
                    End::Yields(_) | End::Passes => (By::Success, None),
                    End::Fails(Cause::Condition { rule, .. }) => (By::Failure, Some(rule)),
                    End::Fails(_) | End::Dropped => (By::Failure, None),
                    End::Unknown => (By::Unknown, None),
                };
                (Label { program_rule, ..Label::new(self.end(end), by) }, Vec::new())
            }
            Inner::Unkept(step, position) => {
                let (left, right) = ("the run".into(), self.run(step).unkept(position).text());
                let label = Label::new(Sentence { left, verb: Verb::Words("goes on in"), right }, By::Choice);
                (label.noting("too many to keep"), Vec::new())
            }
        }
    }

    /// A c-term needs no premise.
    fn premise(&self, evaluated: Evaluated) -> Option<Inference> {
        match evaluated {
            Evaluated::Step(step) => Some(Inference::Step(step)),
            _ if matches!(self.shape(evaluated), Shape::Bare) => None,
            _ => Some(Inference::Inner(Inner::Value(evaluated))),
        }
    }

    fn sides(&self, comparison: Comparison) -> Vec<Inference> {
        let Sides::Evaluated(left, right) = comparison.sides else { return Vec::new() };
        [left, right].into_iter().filter_map(|side| self.premise(side)).collect()
    }

    /// Inside an evaluation, every set with ⊥ in it is approximate.
    fn is_approximate(&self, set: &[TermId]) -> bool {
        self.bounds.spend(set.len() / size_of::<usize>());
        set.iter().any(|&member| self.checked.has_bottom(member))
    }

    fn value(&self, evaluated: Evaluated) -> Expanded {
        let set = self.set(evaluated);
        let (left, right) = (self.printer.term(self.expression(evaluated)), self.printer.set(set));
        let sentence = Sentence { left, verb: Verb::of_set(None, self.is_approximate(set)), right };
        let (by, arguments, calls) = match self.shape(evaluated) {
            Shape::Call(_, arguments) => (By::Evaluation, arguments, self.parts(evaluated)),
            Shape::Constructor(arguments) => (By::Paper(2, 3), arguments, Vec::new()),
            Shape::Fails(argument) => {
                let result = self.printer.view(set[0]);
                let rule = if result.is_bottom() { 1 } else { 13 + u8::from(result.is("false", 0)) };
                (By::Paper(2, rule), vec![argument], Vec::new())
            }
            Shape::Bare | Shape::Run(..) => (By::Evaluation, Vec::new(), Vec::new()),
        };
        let arguments = arguments.into_iter().flatten().filter_map(|argument| self.premise(argument));
        (Label::new(sentence, by), arguments.chain(calls.into_iter().map(Inference::Step)).collect())
    }

    fn attempt(&self, attempt: Attempt) -> Expanded {
        let attempted = self.attempted(attempt);
        let mut conditions = attempted.conditions.into_iter();
        let comparison = |comparison| Inference::Inner(Inner::Comparison(comparison));
        let (rule, right, is_approximate, premises) = match (attempted.outcome, attempted.body) {
            (Outcome::Refuted(_), _) => {
                (7, "{F}".into(), false, conditions.next_back().map(comparison).into_iter().collect())
            }
            (_, Some(body)) => {
                let premises = conditions.map(comparison).chain(self.premise(body)).collect();
                (6, self.printer.set(self.set(body)), self.is_approximate(self.set(body)), premises)
            }
            _ => (5, "{⊥}".into(), true, conditions.flat_map(|condition| self.sides(condition)).collect()),
        };
        let left = self.printer.term(crwlf_notation::print::Expr::call(self.function(attempted.rule), attempted.tuple));
        let sentence = Sentence { left, verb: Verb::of_set(Some(self.number(attempted.rule)), is_approximate), right };
        let note = self.outcome(attempted.rule, attempted.outcome);
        (Label { sentence, by: By::Paper(2, rule), program_rule: Some(attempted.rule), note }, premises)
    }

    /// What becomes of a program rule, as a note.
    pub fn outcome(&self, rule: u32, outcome: Outcome) -> String {
        let rule = self.rule_name(rule);
        match outcome {
            Outcome::Untried => format!("{rule} is not tried"),
            Outcome::Refuted(condition) => format!("condition {} of {rule} fails", condition + 1),
            Outcome::Undecided => format!("a condition of {rule} is not decided"),
            Outcome::Applies => format!("{rule} applies"),
        }
    }

    /// The steps that a branch uses, and then its end or the branches that it forks into.
    fn branch(&self, step: u32, position: u32) -> Vec<Inference> {
        let (run, inner) = (self.run(step), Inference::Inner);
        let branch = run.branch(position);
        let mut premises: Vec<_> = branch.uses.iter().map(|&step| Inference::Step(step)).collect();
        premises.extend(run.forks(position).into_iter().map(|fork| inner(Inner::Choice(step, fork))));
        premises.extend((run.unkept(position).total() > 0).then_some(inner(Inner::Unkept(step, position))));
        premises.extend(branch.end.as_ref().map(|_| inner(Inner::End(step, position))));
        premises
    }
}
