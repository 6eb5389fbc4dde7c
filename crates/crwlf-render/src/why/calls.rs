//! The grounds for what a call gives: its arguments, and what comes of each rule.

use crwlf_check::{Constraint, TermId};

use super::{DECIDES, Grounds, MINOR, Reason, Why};
use crate::outline::ASIDE;
use crate::steps::{Made, Outcome};
use crate::value::{Attempt, Attempted, Comparison, Evaluated, Shape, Sides};
use crwlf_notation::Role;
use crwlf_notation::print::Expr;

/// The most rules that are named one by one for not matching.
const NAMED: usize = 2;

/// Where a member of the set of a call comes from.
pub(super) struct Origin {
    pub attempt: Attempt,
    /// The member as the rule gives it, before any cut.
    member: TermId,
}

impl Why<'_> {
    /// The member of an assumed call is traced to its witness, which does not lead round the cycle.
    pub(super) fn origin(&self, call: Evaluated, mut member: TermId) -> Option<Origin> {
        let view = self.0;
        let has = |evaluated, member| view.set(evaluated).binary_search(&member).is_ok();
        let mut step = view.parts(call).into_iter().find(|&step| has(Evaluated::Step(step), member))?;
        loop {
            view.bounds.spend(1);
            step = match view.steps.made(step) {
                Made::Assumed { witness, .. } => witness,
                Made::Cut { premise, .. } => {
                    member = self.above(Evaluated::Step(premise?), member)?;
                    premise?
                }
                Made::Gather(_) => view.steps.premises(step).into_iter().find(|&p| has(Evaluated::Step(p), member))?,
                _ => break,
            };
        }
        let gives = |&attempt: &Attempt| view.attempted(attempt).body.is_some_and(|body| has(body, member));
        view.attempts(step).find(gives).map(|attempt| Origin { attempt, member })
    }

    pub(super) fn of_call_member(
        &self,
        call: Evaluated,
        function: u32,
        arguments: &[Option<Evaluated>],
        member: TermId,
    ) -> Grounds {
        let Some(Origin { attempt, member }) = self.origin(call, member) else { return Vec::new() };
        let attempted = self.0.attempted(attempt);
        let given = arguments.iter().zip(attempted.tuple).filter_map(|(&argument, &value)| Some((argument?, value)));
        let role = self.0.role(function);
        let distance = |argument| if role == Role::Hidden || self.is_verdict(argument) { DECIDES } else { ASIDE };
        let mut grounds: Grounds = given.map(|(e, value)| (self.member(e, value), distance(e))).collect();
        if role.is_opened() {
            grounds.extend(self.conditions(&attempted));
            grounds.extend(attempted.body.map(|body| (Reason::Member(body, member), DECIDES)));
        }
        grounds
    }

    /// Whether some argument is a generator: a folded function with no arguments and several results.
    pub(super) fn binds_free_variables(&self, arguments: &[Option<Evaluated>]) -> bool {
        arguments.iter().flatten().any(|&argument| match self.0.shape(argument) {
            Shape::Call(function, own) => {
                own.is_empty() && self.0.role(function) == Role::Folded && self.only(argument).is_none()
            }
            _ => false,
        })
    }

    /// Whether an argument is a test, as that of `not` or `if` is, rather than data or a choice among moves.
    pub(super) fn is_verdict(&self, argument: Evaluated) -> bool {
        let set = self.0.set(argument);
        set.len() <= 3 && self.known(argument).count() <= 2 && set.iter().all(|&t| self.0.checked.term(t).1.is_empty())
    }

    /// Whether it compares two c-terms.
    pub(super) fn is_evident(&self, comparison: Comparison) -> bool {
        matches!(comparison.sides, Sides::Evaluated(left, right) if self.is_bare(left) && self.is_bare(right))
    }

    /// The conditions of a rule that applies. `X == X` only makes X be evaluated, and is not worth a line.
    fn conditions(&self, attempted: &Attempted) -> Grounds {
        let written = &self.0.checked.rules()[attempted.rule as usize].conditions;
        let ground = |(&condition, written): (&Comparison, &Constraint)| {
            let is_evident = self.is_evident(condition);
            let distance = if is_evident { MINOR } else { DECIDES };
            (!is_evident || written.left != written.right).then_some((Reason::Comparison(condition), distance))
        };
        attempted.conditions.iter().zip(written).filter_map(ground).collect()
    }

    /// The parts of a call, each as it is before any cut.
    fn uncut_parts(&self, call: Evaluated) -> Vec<u32> {
        let uncut = |&step: &u32| match self.0.steps.made(step) {
            Made::Cut { premise, .. } if !self.0.bounds.is_spent() => premise.inspect(|_| self.0.bounds.spend(1)),
            _ => None,
        };
        self.0.parts(call).into_iter().filter_map(|step| std::iter::successors(Some(step), uncut).last()).collect()
    }

    pub(super) fn matches_no_rule(&self, call: Evaluated) -> bool {
        let is_stuck = |step| matches!(self.0.steps.made(step), Made::Derived(tried) if tried.range().is_empty());
        self.fails(call)
            && matches!(self.0.shape(call), Shape::Call(..))
            && self.uncut_parts(call).into_iter().all(is_stuck)
    }

    /// The attempt that makes the whole set of a call, if there is just one.
    pub(super) fn only_attempt(&self, call: Evaluated) -> Option<Attempt> {
        let [part] = self.uncut_parts(call)[..] else { return None };
        let mut attempts = self.0.attempts(part);
        attempts.next().filter(|_| attempts.next().is_none() && self.0.steps.cycle_of(part).is_none())
    }

    /// The call on what its arguments give, if each gives one thing.
    pub(super) fn only_call(&self, call: Evaluated, function: u32, arguments: &[Option<Evaluated>]) -> Option<Expr> {
        let written = self.0.printer.view(self.0.expression(call));
        let value = |(index, argument): (usize, &Option<Evaluated>)| match argument.map(|e| self.0.set(e)) {
            None => Some(written.argument(index).expr),
            Some(&[only]) => Some(only.into()),
            Some(_) => None,
        };
        Some(Expr::Apply(function, arguments.iter().enumerate().map(value).collect::<Option<_>>()?))
    }

    /// What the arguments of a call give, and what comes of each rule on each tuple.
    pub(super) fn of_every_call(&self, call: Evaluated, function: u32, arguments: &[Option<Evaluated>]) -> Grounds {
        let view = self.0;
        let role = view.role(function);
        let given = |&e: &Evaluated| {
            if role == Role::Hidden || self.is_verdict(e) { Reason::Every(e) } else { Reason::Given(e) }
        };
        let mut grounds: Grounds = arguments.iter().flatten().map(|argument| (given(argument), DECIDES)).collect();
        if !role.is_opened() || self.matches_no_rule(call) {
            return grounds;
        }
        if let Some(attempt) = self.only_attempt(call).filter(|_| !self.fails(call)) {
            grounds.extend(self.of_attempt(attempt));
            return grounds;
        }

        // A call of a cycle has a line of its own, for others to lead back to.
        let is_apart = |&step: &u32| match view.steps.made(step) {
            Made::Assumed { .. } => call != Evaluated::Step(step),
            made => matches!(made, Made::Gather(_) | Made::Cut { .. }),
        };
        let (apart, parts): (Vec<u32>, Vec<u32>) = self.uncut_parts(call).into_iter().partition(is_apart);
        let attempts: Vec<Attempt> = parts.iter().flat_map(|&part| view.attempts(part)).collect();
        let only_call = self.only_call(call, function, arguments);
        match &only_call {
            Some(only) if !attempts.is_empty() => {
                grounds.extend(self.on_one_tuple(only, function, attempts, self.fails(call)));
            }
            _ => {
                let tuples = arguments.iter().flatten().map(|&e| view.set(e).len()).fold(1, usize::saturating_mul);
                let pairs = tuples.saturating_sub(apart.len()).saturating_mul(view.rules_of(function).len());
                let some_clash = self.fails(call) && attempts.len() < pairs;
                let mut attempts: Vec<_> = attempts.into_iter().map(|a| (view.attempted(a), a)).collect();
                attempts.sort_by_key(|(attempted, _)| (attempted.tuple, attempted.rule));
                grounds.extend(attempts.into_iter().map(|(_, attempt)| (Reason::Attempt(attempt, true), DECIDES)));
                let is_gather = |step| matches!(view.steps.made(step), Made::Gather(_));
                let line = |step| if is_gather(step) { Reason::Results } else { Reason::Every }(Evaluated::Step(step));
                grounds.extend(apart.into_iter().map(|step| (line(step), DECIDES)));
                if some_clash && role == Role::Shown {
                    let remark = format!("in every other case the rule of {} does not match", view.name(function));
                    grounds.push((Reason::Remark(remark), DECIDES));
                }
            }
        }
        grounds
    }

    /// What comes of each rule, in the order of the program.
    fn on_one_tuple(&self, call: &Expr, function: u32, attempts: Vec<Attempt>, fails: bool) -> Grounds {
        let (view, name) = (self.0, self.0.name(function));
        // Once an argument has failed, conditions such as F == d are not worth a line each.
        let has_failed = view.printer.view(call.clone()).arguments().any(|argument| argument.is_fail());
        let is_immediate = |&attempt: &Attempt| self.of_sides(attempt).iter().all(|(reason, _)| self.is_silent(reason));
        if fails && has_failed && attempts.iter().all(is_immediate) {
            let remark = Reason::Remark(format!("no rule of {name} succeeds on {}", view.printer.tuple(call)));
            return Vec::from_iter((view.role(function) == Role::Shown).then_some((remark, DECIDES)));
        }

        let mut reasons: Vec<_> =
            attempts.iter().map(|&a| (view.attempted(a).rule, Reason::Attempt(a, false))).collect();
        reasons.sort_by_key(|&(rule, _)| rule);
        let rules = view.rules_of(function);
        // What matters of a call in a cycle is where it leads.
        let is_assumed = self.cycle(&Reason::Attempt(attempts[0], false)).is_some();
        if fails && !is_assumed && view.role(function) == Role::Shown {
            if rules.len() - attempts.len() > NAMED {
                let remark = format!("no other rule of {name} matches {}", view.printer.tuple(call));
                reasons.push((u32::MAX, Reason::Remark(remark)));
            } else {
                for &rule in rules {
                    if let Err(place) = reasons.binary_search_by_key(&rule, |&(rule, _)| rule) {
                        let head = view.printer.term(view.in_rule(rule, view.checked.rules()[rule as usize].head));
                        let remark = format!("{} is only for {head}", view.cited(rule));
                        reasons.insert(place, (rule, Reason::Remark(remark)));
                    }
                }
            }
        }
        let distance = |reason: &Reason| if matches!(reason, Reason::Remark(_)) { ASIDE } else { DECIDES };
        reasons.into_iter().map(|(_, reason)| (reason.clone(), distance(&reason))).collect()
    }

    /// The line of an attempt says that its body fails, so the grounds for that come right under it.
    pub(super) fn of_attempt(&self, attempt: Attempt) -> Grounds {
        let view = self.0;
        let is_told = |body| {
            let is_assumed = matches!(body, Evaluated::Step(step) if view.steps.cycle_of(step).is_some());
            self.fails(body) && !is_assumed && view.role_of(view.expression(body)) != Role::Helper
        };
        let attempted = view.attempted(attempt);
        match attempted.body {
            Some(body) if is_told(body) && view.role(view.function(attempted.rule)) == Role::Shown => {
                self.of_every(body)
            }
            _ => self.of_sides(attempt),
        }
    }

    /// The expressions that an attempt turns on.
    fn of_sides(&self, attempt: Attempt) -> Grounds {
        let mut attempted = self.0.attempted(attempt);
        match (attempted.outcome, attempted.body) {
            (Outcome::Refuted(_), _) => attempted.conditions.pop().map(|c| self.of_comparison(c)).unwrap_or_default(),
            (_, Some(body)) if self.fails(body) => vec![(Reason::Every(body), DECIDES)],
            (_, Some(body)) => [self.conditions(&attempted), vec![(Reason::Every(body), DECIDES)]].concat(),
            (_, None) => Vec::new(),
        }
    }
}
