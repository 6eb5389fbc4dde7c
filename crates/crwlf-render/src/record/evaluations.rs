//! Builds the values and calls of evaluations and cycles from the checker's events, which come innermost first.

use crwlf_check::explain::{self, Event};
use crwlf_check::format::FAILS;
use crwlf_check::{Head, TermId};

use crate::steps::{Cycle, Made, NONE, Outcome, Span, Steps, Tried, Value, optional};

/// What is finished, and waits for the value, the rule or the call that it is a part of.
#[derive(Default)]
pub(super) struct Evaluations {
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

impl Evaluations {
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.values) + size_of_val(&*self.hints) + size_of_val(&*self.tried) + size_of_val(&*self.marks)
    }

    pub fn close_record(&mut self, steps: &mut Steps) {
        steps.cycles.extend(self.cycle.take().map(|cycle| Cycle { end: steps.made.len() as u32, ..cycle }));
        self.hints.clear();
    }

    pub fn see(&mut self, event: Event, steps: &mut Steps) {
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
            Event::Derived => Made::Derived(self.end_derivation(tried, steps)),
            Event::Discharged { step } => {
                let derived = self.end_derivation(tried, steps);
                if let Made::Assumed { tried, .. } = &mut steps.made[step as usize] {
                    *tried = derived;
                }
                return;
            }
            Event::Cut { depth } => Made::Cut { premise: self.hints.pop().and_then(optional), depth },
            Event::Gather { count } => {
                let taken = self.hints.drain(self.hints.len() - count as usize..).filter_map(optional);
                Made::Gather(Span::of(&mut steps.links, taken))
            }
            Event::Assumed => {
                let step = steps.made.len() as u32;
                let calls = &mut self.cycle.get_or_insert(Cycle { calls: step..step, end: step }).calls;
                let witness = self.hints[calls.len()];
                calls.end += 1;
                Made::Assumed { witness, tried: Span::default() }
            }
            Event::Evaluation => Made::Evaluation(self.values.pop().expect("its value is told first").store(steps)),
            _ => return,
        };
        steps.made.push(made);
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
        let is_derived = |step| matches!(steps.made.get(step as usize), Some(Made::Derived(_) | Made::Assumed { .. }));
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
