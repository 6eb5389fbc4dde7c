//! Evaluations, and the cycles that are made of them. The checker's events come innermost first.

use crwlf_check::explain::{self, Event};
use crwlf_check::format::{FAILS, tag};
use crwlf_check::{Head, TermId};

use crate::derivation::rule::{Rule, Standing};
use crate::derivation::steps::{Cycle, Family, Made, NONE, Outcome, Span, Steps, Tried, Value, optional};

#[rustfmt::skip]
pub static EVALUATION: Rule = Rule::new(Standing::Derived, ["evaluation", "eᵢ ◁ Cᵢ  …  f(t₁, …, tₙ) ◁ C  …", "f(e₁, …, eₙ) ◁ the union of every C",
    "The arguments are evaluated first. Then each combination of their results makes a call on c-terms, which is \
     derived once and shared, or is left at ⊥."]);
#[rustfmt::skip]
static DERIVE: Rule = Rule::new(Standing::Derived, ["derive", "f(t₁, …, tₙ) ◁ᵣ C for each rule", "f(t₁, …, tₙ) ◁ the union of every C",
    "A call on c-terms gives what the rules of its function contribute. The certificate stores one step for it, \
     and the checker works out the contributions."]);
#[rustfmt::skip]
static CUT: Rule = Rule::new(Standing::Derived, ["cut", "f(t₁, …, tₙ) ◁ C", "f(t₁, …, tₙ) <~ C with ⊥ below some depth",
    "What lies deeper in the results than is needed is replaced by ⊥, so that members fall together."]);
#[rustfmt::skip]
static GATHER: Rule = Rule::new(Standing::Derived, ["gather", "f(t₁, …, tₙ) ◁ Cᵢ with uᵢ ∈ Cᵢ", "f(t₁, …, tₙ) <~ {u₁, …, uₖ, ⊥}",
    "Some results of a call are picked from what is known of it. ⊥ stands for all the others."]);
#[rustfmt::skip]
static CYCLE: Rule = Rule::new(ASSUMED, ["cycle", "witnesses  contributions that give V again", "f(t₁, …, tₙ) ◁ V",
    "These calls only lead to each other. Their sets are assumed, and deriving each call from them gives the \
     same set again. Every value has a witness outside the cycle, and a call with none fails. This goes beyond \
     the paper, where such a call has no finite proof of failure."]);
const ASSUMED: Standing = Standing::Beyond("wellfounded", "a set is assumed, and its premises may lead back to it");

/// What is finished, and waits for the value, the rule or the call that it is a part of.
#[derive(Default)]
pub struct Evaluations {
    values: Vec<Finished>,
    hints: Vec<u32>,
    tried: Vec<Tried>,
    /// How long each of the three was when each open derivation started.
    marks: Vec<[u32; 3]>,
    /// The cycle of the record in hand.
    cycle: Option<Cycle>,
}

enum Finished {
    /// A c-term is stored only if it is a whole side or body.
    CTerm {
        expression: TermId,
        value: TermId,
    },
    Stored(u32),
}

impl Finished {
    fn store(self, steps: &mut Steps) -> u32 {
        match self {
            Finished::Stored(position) => position,
            Finished::CTerm { expression, value } => {
                let members = Span::of(&mut steps.members, [value]);
                let value = Value { expression, members, arguments: Span::default(), calls: Span::default() };
                Span::of(&mut steps.values, [value]).start
            }
        }
    }
}

impl Family for Evaluations {
    fn takes(&self, tag: u32) -> bool {
        matches!(tag, tag::EVALUATION | tag::CYCLE)
    }

    fn bytes(&self) -> usize {
        size_of_val(&*self.values) + size_of_val(&*self.hints) + size_of_val(&*self.tried) + size_of_val(&*self.marks)
    }

    fn close(&mut self, _: &[u8], steps: &mut Steps) {
        steps.cycles.extend(self.cycle.take().map(|cycle| Cycle { end: steps.made.len() as u32, ..cycle }));
        self.hints.clear();
    }

    fn see(&mut self, event: Event, steps: &mut Steps) {
        let [values, hints, tried] = self.marks.last().copied().unwrap_or_default().map(|mark| mark as usize);
        let made = match event {
            Event::Derive { .. } => {
                return self.marks.push([self.values.len(), self.hints.len(), self.tried.len()].map(|n| n as u32));
            }
            Event::Hint(step) => return self.hints.push(step.unwrap_or(NONE)),
            Event::Value { expression, head, arguments, set } => {
                let first = self.values.len() - arguments;
                let is_c_term = head != Head::Symbol(FAILS)
                    && self.hints.len() == hints
                    && self.values[first..].iter().all(|value| matches!(value, Finished::CTerm { .. }));
                let value = match is_c_term {
                    true => Finished::CTerm { expression, value: set[0] },
                    false => self.value(expression, set, first, hints, steps),
                };
                self.values.truncate(first);
                return self.values.push(value);
            }
            Event::Contribution { rule, outcome } => {
                let stored: Vec<u32> = self.values.drain(values..).map(|value| value.store(steps)).collect();
                let outcome = match outcome {
                    explain::Outcome::Applied => Outcome::Applies,
                    explain::Outcome::Refuted(condition) => Outcome::Refuted(condition),
                    explain::Outcome::Undecided => Outcome::Undecided,
                    _ => Outcome::Untried,
                };
                return self.tried.push(Tried { rule, outcome, values: Span::of(&mut steps.links, stored) });
            }
            Event::Derived => (&DERIVE, Made::Call { tried: self.end_derivation(tried, steps), witness: NONE }),
            Event::Discharged { step } => {
                let derived = self.end_derivation(tried, steps);
                if let Made::Call { tried, .. } = &mut steps.made[step as usize].1 {
                    *tried = derived;
                }
                return;
            }
            Event::Cut { depth } => (&CUT, self.narrowed(1, depth, steps)),
            Event::Gather { count } => (&GATHER, self.narrowed(count, NONE, steps)),
            Event::Assumed => {
                let step = steps.made.len() as u32;
                let calls = &mut self.cycle.get_or_insert(Cycle { calls: step..step, end: step }).calls;
                let witness = self.hints[calls.len()];
                calls.end += 1;
                (&CYCLE, Made::Call { witness, tried: Span::default() })
            }
            Event::Evaluation => (&EVALUATION, Made::Value(self.values.pop().expect("it is told first").store(steps))),
            _ => return,
        };
        steps.made.push(made);
    }
}

impl Evaluations {
    fn narrowed(&mut self, count: u32, depth: u32, steps: &mut Steps) -> Made {
        let taken = self.hints.drain(self.hints.len() - count as usize..).filter_map(optional);
        Made::Narrowed { from: Span::of(&mut steps.links, taken), depth }
    }

    /// Stores a value with the arguments and the hints from these positions on.
    fn value(
        &mut self,
        expression: TermId,
        set: &[TermId],
        arguments: usize,
        hints: usize,
        steps: &mut Steps,
    ) -> Finished {
        let link = |value: &Finished| if let Finished::Stored(position) = *value { position } else { NONE };
        let arguments = Span::of(&mut steps.links, self.values[arguments..].iter().map(link));
        // Most calls have one tuple, and then a derived call's set need not be stored twice.
        let is_derived = |step| matches!(steps.made.get(step as usize), Some((_, Made::Call { .. })));
        let own = if matches!(self.hints[hints..], [only] if is_derived(only)) { &[] } else { set };
        let members = Span::of(&mut steps.members, own.iter().copied());
        steps.members[members.range()].sort_unstable();
        let calls = Span::of(&mut steps.links, self.hints.drain(hints..));
        Finished::Stored(Span::of(&mut steps.values, [Value { expression, members, arguments, calls }]).start)
    }

    fn end_derivation(&mut self, first: usize, steps: &mut Steps) -> Span {
        self.marks.pop();
        Span::of(&mut steps.tried, self.tried.drain(first..))
    }
}
