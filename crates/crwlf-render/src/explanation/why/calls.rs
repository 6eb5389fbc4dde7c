//! The grounds for what a call gives: its arguments, and what comes of each rule.

use crwlf_check::{Constraint, TermId};
use crwlf_notation::Role;
use crwlf_notation::print::Expr;

use crate::derivation::steps::{Made, Outcome};
use crate::derivation::view::{Attempt, Attempted, Comparison, Evaluated, Shape, Sides};
use crate::explanation::outline::ASIDE;
use crate::explanation::why::reason::{DECIDES, Grounds, MINOR, Reason, Why};

/// The most rules that are named one by one for not matching.
const NAMED: usize = 2;

impl Why<'_> {
    pub(super) fn of_call_member(
        &self,
        call: Evaluated,
        function: u32,
        arguments: &[Option<Evaluated>],
        member: TermId,
    ) -> Grounds {
        let Some((attempt, member)) = self.origin(call, member) else { return Vec::new() };
        let attempted = self.attempted(attempt);
        let given = arguments.iter().zip(attempted.tuple).filter_map(|(&argument, &value)| Some((argument?, value)));
        let role = self.role(function);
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
        arguments.iter().flatten().any(|&argument| match self.shape(argument) {
            Shape::Call(function, own) => {
                own.is_empty() && self.role(function) == Role::Folded && self.only(argument).is_none()
            }
            _ => false,
        })
    }

    /// Whether an argument is a test, as that of `not` or `if` is, rather than data or a choice among moves.
    pub(super) fn is_verdict(&self, argument: Evaluated) -> bool {
        let set = self.set(argument);
        set.len() <= 3 && self.known(argument).count() <= 2 && set.iter().all(|&t| self.checked.term(t).1.is_empty())
    }

    /// Whether it compares two c-terms.
    pub(super) fn is_evident(&self, comparison: Comparison) -> bool {
        matches!(comparison.sides, Sides::Evaluated(left, right) if self.is_bare(left) && self.is_bare(right))
    }

    /// The conditions of a rule that applies. `X == X` only makes X be evaluated, and is not worth a line.
    fn conditions(&self, attempted: &Attempted) -> Grounds {
        let written = &self.checked.rules()[attempted.rule as usize].conditions;
        let ground = |(&condition, written): (&Comparison, &Constraint)| {
            let is_evident = self.is_evident(condition);
            let distance = if is_evident { MINOR } else { DECIDES };
            (!is_evident || written.left != written.right).then_some((Reason::Comparison(condition), distance))
        };
        attempted.conditions.iter().zip(written).filter_map(ground).collect()
    }

    /// The call on what its arguments give, if each gives one thing.
    pub(super) fn only_call(&self, call: Evaluated, function: u32, arguments: &[Option<Evaluated>]) -> Option<Expr> {
        let written = self.printer.view(self.expression(call));
        let value = |(index, argument): (usize, &Option<Evaluated>)| match argument.map(|e| self.set(e)) {
            None => Some(written.argument(index).expr),
            Some(&[only]) => Some(only.into()),
            Some(_) => None,
        };
        Some(Expr::Apply(function, arguments.iter().enumerate().map(value).collect::<Option<_>>()?))
    }

    /// What the arguments of a call give, and what comes of each rule on each tuple.
    pub(super) fn of_every_call(&self, call: Evaluated, function: u32, arguments: &[Option<Evaluated>]) -> Grounds {
        let role = self.role(function);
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
        let is_apart = |&step: &u32| match self.steps.made(step) {
            Made::Call { .. } => self.steps.cycle_of(step).is_some() && call != Evaluated::Step(step),
            made => matches!(made, Made::Narrowed { .. } | Made::Told(_)),
        };
        let (apart, parts): (Vec<u32>, Vec<u32>) = self.uncut_parts(call).into_iter().partition(is_apart);
        let attempts: Vec<Attempt> = parts.iter().flat_map(|&part| self.attempts(part)).collect();
        let only_call = self.only_call(call, function, arguments);
        match &only_call {
            Some(only) if !attempts.is_empty() => {
                grounds.extend(self.on_one_tuple(only, function, attempts, self.fails(call)));
            }
            _ => {
                let tuples = arguments.iter().flatten().map(|&e| self.set(e).len()).fold(1, usize::saturating_mul);
                let pairs = tuples.saturating_sub(apart.len()).saturating_mul(self.rules_of(function).len());
                let some_clash = self.fails(call) && attempts.len() < pairs;
                let mut attempts: Vec<_> = attempts.into_iter().map(|a| (self.attempted(a), a)).collect();
                attempts.sort_by_key(|(attempted, _)| (attempted.tuple, attempted.rule));
                grounds.extend(attempts.into_iter().map(|(_, attempt)| (Reason::Attempt(attempt, true), DECIDES)));
                let is_partial = |step| matches!(self.steps.made(step), Made::Narrowed { .. });
                let line = |step| if is_partial(step) { Reason::Results } else { Reason::Every }(Evaluated::Step(step));
                grounds.extend(apart.into_iter().map(|step| (line(step), DECIDES)));
                if some_clash && role == Role::Shown {
                    let remark = format!("in every other case the rule of {} does not match", self.name(function));
                    grounds.push((Reason::Remark(remark), DECIDES));
                }
            }
        }
        grounds
    }

    /// What comes of each rule, in the order of the program.
    fn on_one_tuple(&self, call: &Expr, function: u32, attempts: Vec<Attempt>, fails: bool) -> Grounds {
        let name = self.name(function);
        // Once an argument has failed, conditions such as F == d are not worth a line each.
        let has_failed = self.printer.view(call.clone()).arguments().any(|argument| argument.is_fail());
        let is_immediate = |&attempt: &Attempt| self.of_sides(attempt).iter().all(|(reason, _)| self.is_silent(reason));
        if fails && has_failed && attempts.iter().all(is_immediate) {
            let remark = Reason::Remark(format!("no rule of {name} succeeds on {}", self.printer.tuple(call)));
            return Vec::from_iter((self.role(function) == Role::Shown).then_some((remark, DECIDES)));
        }

        let mut reasons: Vec<_> =
            attempts.iter().map(|&a| (self.attempted(a).rule, Reason::Attempt(a, false))).collect();
        reasons.sort_by_key(|&(rule, _)| rule);
        let rules = self.rules_of(function);
        // What matters of a call in a cycle is where it leads.
        let is_assumed = self.cycle(&Reason::Attempt(attempts[0], false)).is_some();
        if fails && !is_assumed && self.role(function) == Role::Shown {
            if rules.len() - attempts.len() > NAMED {
                let remark = format!("no other rule of {name} matches {}", self.printer.tuple(call));
                reasons.push((u32::MAX, Reason::Remark(remark)));
            } else {
                for &rule in rules {
                    if let Err(place) = reasons.binary_search_by_key(&rule, |&(rule, _)| rule) {
                        let head = self.printer.term(self.in_rule(rule, self.checked.rules()[rule as usize].head));
                        let remark = format!("{} is only for {head}", self.cited(rule));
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
        let is_told = |body| {
            let is_assumed = matches!(body, Evaluated::Step(step) if self.steps.cycle_of(step).is_some());
            self.fails(body) && !is_assumed && self.role_of(self.expression(body)) != Role::Helper
        };
        let attempted = self.attempted(attempt);
        match attempted.body {
            Some(body) if is_told(body) && self.role(self.function(attempted.rule)) == Role::Shown => {
                self.of_every(body)
            }
            _ => self.of_sides(attempt),
        }
    }

    /// The expressions that an attempt turns on.
    fn of_sides(&self, attempt: Attempt) -> Grounds {
        let mut attempted = self.attempted(attempt);
        match (attempted.outcome, attempted.body) {
            (Outcome::Refuted(_), _) => attempted.conditions.pop().map(|c| self.of_comparison(c)).unwrap_or_default(),
            (_, Some(body)) if self.fails(body) => vec![(Reason::Every(body), DECIDES)],
            (_, Some(body)) => [self.conditions(&attempted), vec![(Reason::Every(body), DECIDES)]].concat(),
            (_, None) => Vec::new(),
        }
    }
}
