//! Evaluations and their hints.

use crwlf::Calculus;
use crwlf_check::format::{hint, tag};

use super::{Drawer, Kind, Made, Value};
use crate::case::{Rule, complement};
use crate::model::relations::{clashes, matching, sets_related};
use crate::model::{Fault, MAX_SIZE, Slip};
use crate::term::{Head, Term};

/// The calls that an evaluation about a goal may derive.
pub(super) const FUEL: usize = 40;
/// The most tuples of a product.
const MAX_TUPLES: usize = 32;

/// How far the record that is being written has come.
#[derive(Default)]
pub(super) struct Progress {
    fuel: usize,
    /// How deeply derivations may nest, and how often one call may be among them.
    depth: usize,
    repeats: usize,
    /// The calls that are being derived, the outermost first.
    path: Vec<Term>,
    /// For each call that was met inside its own derivation, the calls on the way.
    pub loops: Vec<Vec<Term>>,
    /// Whether the innermost derivation has seen `fails` give true, or a step that negates.
    has_negated: bool,
    /// Whether a suspect tuple was given an open step.
    pub has_open_suspect: bool,
}

impl Progress {
    pub fn new(fuel: usize, depth: usize, repeats: usize) -> Self {
        Progress { fuel, depth, repeats, ..Progress::default() }
    }
}

impl Drawer<'_> {
    /// Tag 19.
    pub(super) fn evaluation(&mut self, e: &Term, fuel: usize) -> Option<usize> {
        let (about, first) = (self.name(e), self.steps.len());
        self.progress = Progress::new(fuel, self.pick(&[1, 3, 8, 8]), self.pick(&[1, 2]));
        self.begin(tag::EVALUATION);
        self.refer(about);
        let value = self.value(e)?;
        // A step from inside shows that the checker numbers them as the page does.
        if self.steps.len() > first {
            let inner = first + self.below(self.steps.len() - first);
            self.claims.push(inner);
        }
        Some(self.conclude(Kind::Set, e, value))
    }

    pub(super) fn value(&mut self, e: &Term) -> Option<Value> {
        if e.size() > MAX_SIZE {
            return None;
        }
        if e.is_c_term() {
            return Some(Value::of([e.clone()]));
        }
        let arguments: Vec<Value> = e.arguments().iter().map(|argument| self.value(argument)).collect::<Option<_>>()?;
        let mut is_open = arguments.iter().any(|argument| argument.is_open);
        let value = match e.head() {
            Head::Fails => Value::only(self.negation(&arguments[0])),
            Head::Function(_) => {
                let mut members = Vec::new();
                for call in product(e.head(), &arguments)? {
                    let (_, set) = self.hint(&call)?;
                    if call.arguments().iter().zip(&arguments).any(|(t, from)| from.is_open && t.has(Head::Fail)) {
                        self.require(!set.negates, Slip::SuspectNegates)?;
                        self.progress.has_open_suspect |= set.is_open;
                    }
                    self.progress.has_negated |= set.negates;
                    is_open |= set.is_open;
                    members.extend(set.members);
                }
                self.keep(members)
            }
            head => Value::of(product(head, &arguments)?),
        };
        Some(Value { is_open, ..value })
    }

    fn negation(&mut self, value: &Value) -> Head {
        if value.has_result() {
            Head::FALSE
        } else if value.is(Head::Fail) && (!value.is_open || self.planted.is(Fault::NegatesOpenAssumption)) {
            self.progress.has_negated = true;
            Head::TRUE
        } else {
            Head::Bottom
        }
    }

    fn keep(&self, members: Vec<Term>) -> Value {
        let mut value = Value::of(members);
        if self.calculus != Calculus::Paper && value.members.len() > 1 {
            value.members.retain(|member| !member.is(Head::Fail));
        }
        value
    }

    /// Writes a hint, and gives its step and its set.
    pub(super) fn hint(&mut self, call: &Term) -> Option<(Option<usize>, Value)> {
        let is_known = |made: &Made| matches!(made.kind, Kind::Call) && made.about == *call;
        let known = self.steps.iter().rposition(is_known);
        let is_complete = |&step: &usize| !self.steps[step].value.members.iter().any(|t| t.has(Head::Bottom));
        let (settled, has_fuel) = (known.filter(is_complete), self.progress.fuel > 0);
        let step = if has_fuel && self.has_whim() {
            self.progress.fuel -= 1;
            match self.below(4) {
                0 => Some(self.cut(call)?),
                1 => Some(self.gather(call)?),
                _ => self.take(known),
            }
        } else if settled.is_none() && self.may_derive(call) {
            self.numbers.push(hint::DERIVE);
            let value = self.derivation(call)?;
            Some(self.make(Kind::Call, call, value))
        } else {
            self.take(known)
        };
        Some((step, step.map_or(Value::only(Head::Bottom), |step| self.steps[step].value.clone())))
    }

    /// Refers to a step, or else leaves the call.
    pub(super) fn take(&mut self, step: Option<usize>) -> Option<usize> {
        self.numbers.push(step.map_or(hint::LEAVE, |step| hint::GATHER + self.distance(step)));
        step
    }

    fn may_derive(&mut self, call: &Term) -> bool {
        let Progress { fuel, depth, repeats, path, loops, .. } = &mut self.progress;
        if let Some(start) = path.iter().rposition(|outer| outer == call) {
            loops.push(path[start..].to_vec());
        }
        let may = *fuel > 0 && path.len() < *depth && path.iter().filter(|&outer| outer == call).count() < *repeats;
        *fuel -= usize::from(may);
        may
    }

    /// A hint inside a cut or a gather.
    fn closed_hint(&mut self, call: &Term) -> Option<Value> {
        let (_, set) = self.hint(call)?;
        self.require(!set.is_open, Slip::TakesOpenSet).map(|()| set)
    }

    fn cut(&mut self, call: &Term) -> Option<usize> {
        let depth = self.pick(&[1, 1, 2]);
        self.numbers.extend([hint::CUT, depth]);
        let set = self.closed_hint(call)?;
        let value = Value::of(set.members.iter().map(|member| cut(member, depth)));
        Some(self.make(Kind::Call, call, Value { negates: set.negates, ..value }))
    }

    fn gather(&mut self, call: &Term) -> Option<usize> {
        let (count, mut members, mut negates) = (self.pick(&[1, 2, 3]), Vec::new(), false);
        self.numbers.extend([hint::GATHER, count]);
        for _ in 0..count {
            let set = self.closed_hint(call)?;
            let position = self.below(set.members.len());
            self.numbers.push(position as u32);
            members.push(set.members[position].clone());
            negates |= set.negates;
        }
        Some(self.gathered(call, members, negates))
    }

    pub(super) fn gathered(&mut self, call: &Term, members: Vec<Term>, negates: bool) -> usize {
        let value = Value::of(members.into_iter().chain([Term::leaf(Head::Bottom)]));
        self.make(Kind::Call, call, Value { negates, ..value })
    }

    /// The hints of the rules of a call, and the set that they give.
    pub(super) fn derivation(&mut self, call: &Term) -> Option<Value> {
        let outer = std::mem::take(&mut self.progress.has_negated);
        self.progress.path.push(call.clone());
        let (mut members, mut is_open, mut has_clash) = (Vec::new(), false, false);
        for rule in self.case.rules.iter().filter(|rule| rule.head.is(call.head())) {
            if clashes(rule.head.arguments(), call.arguments(), self.planted) {
                has_clash = true;
            } else {
                let contribution = self.contribution(rule, call)?;
                is_open |= contribution.is_open;
                members.extend(contribution.members);
            }
        }
        members.extend(has_clash.then(|| Term::leaf(Head::Fail)));
        self.progress.path.pop();
        let negates = std::mem::replace(&mut self.progress.has_negated, outer) && call.has(Head::Fail);
        Some(Value { is_open, negates, ..self.keep(members) })
    }

    fn contribution(&mut self, rule: &Rule, call: &Term) -> Option<Value> {
        let Some(theta) = matching(rule.head.arguments(), call.arguments()) else {
            return Some(Value::only(Head::Bottom));
        };
        let (mut is_open, mut applies) = (false, true);
        for condition in &rule.conditions {
            let left = self.value(&condition.left.instance(&theta))?;
            let right = self.value(&condition.right.instance(&theta))?;
            is_open |= left.is_open || right.is_open;
            if sets_related(complement(condition.relation), &left.members, &right.members, self.planted) {
                return Some(Value { is_open, ..Value::only(Head::Fail) });
            }
            applies &= sets_related(condition.relation, &left.members, &right.members, self.planted);
        }
        let body = if applies { self.value(&rule.body.instance(&theta))? } else { Value::only(Head::Bottom) };
        Some(Value { is_open: is_open || body.is_open, ..body })
    }
}

/// The head applied to each tuple, with the last argument changing fastest.
fn product(head: Head, factors: &[Value]) -> Option<Vec<Term>> {
    let mut tuples = vec![Vec::new()];
    for factor in factors {
        let longer =
            |tuple: Vec<Term>| factor.members.iter().map(move |t| [&tuple[..], std::slice::from_ref(t)].concat());
        tuples = tuples.into_iter().flat_map(longer).collect();
        if tuples.len() > MAX_TUPLES {
            return None;
        }
    }
    tuples.into_iter().map(|tuple| Some(Term::new(head, tuple)).filter(|term| term.size() <= MAX_SIZE)).collect()
}

fn cut(term: &Term, depth: u32) -> Term {
    match depth.checked_sub((term.arguments().len() >= 2).into()) {
        Some(depth) => Term::new(term.head(), term.arguments().iter().map(|argument| cut(argument, depth)).collect()),
        None => Term::leaf(Head::Bottom),
    }
}
