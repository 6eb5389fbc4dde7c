//! Each reason in words.

use crwlf_check::{Statement, TermId};
use crwlf_notation::Role;
use crwlf_notation::print::Expr;

use crate::derivation::steps::Outcome;
use crate::derivation::view::{Attempt, Evaluated, Shape};
use crate::explanation::why::reason::{Reason, Why};

impl Why<'_> {
    pub(super) fn line(&self, reason: &Reason) -> String {
        let printer = &self.printer;
        match *reason {
            Reason::Remark(ref text) => text.clone(),
            Reason::Point(told) => self.told(told),
            Reason::Assertion(position) => self.assertion(position),
            Reason::Member(evaluated, member) => self.member_line(evaluated, member),
            Reason::Every(e) if self.fails(e) => format!("{} {}", printer.term(self.expression(e)), self.failure(e)),
            Reason::Results(e) | Reason::Given(e) | Reason::Every(e) => {
                let has_many_ways = || matches!(self.shape(e), Shape::Call(..)) && self.only_attempt(e).is_none();
                match self.only(e) {
                    Some(_) if matches!(reason, Reason::Every(_)) && has_many_ways() => self.results_line(e),
                    Some(only) => self.member_line(e, only),
                    None => self.results_line(e),
                }
            }
            Reason::Attempt(attempt, with_tuple) => self.attempt_line(attempt, with_tuple),
            Reason::Comparison(comparison) => {
                let verdict = if comparison.holds == Some(false) { "fails" } else { "holds" };
                format!("{} {verdict}", self.asked(comparison))
            }
            Reason::Reduces(step) => match self.checked.conclusion(step) {
                Statement::Reduces(e, t) => {
                    let rule = self.steps.applied(step).and_then(|applied| applied.program_rule);
                    let by = rule.map(|rule| format!(" by {}", self.cited(rule))).unwrap_or_default();
                    format!("{} reduces to {}{by}", printer.term(e), printer.term(t))
                }
                Statement::CrwlConstraint(c) => format!("{} holds", printer.constraint(c.relation, c.left, c.right)),
                _ => self.conclusion(step).to_string(),
            },
            Reason::Run(step, part) => self.part_line(step, part),
        }
    }

    fn member_line(&self, evaluated: Evaluated, member: TermId) -> String {
        let printer = &self.printer;
        let (e, result) = (printer.term(self.expression(evaluated)), printer.term(member));
        let how = match self.shape(evaluated) {
            _ if self.is_fail(member) => return format!("{e} also gives F, as one way to evaluate it fails"),
            Shape::Call(function, arguments) if self.role(function) == Role::Shown => {
                self.origin(evaluated, member).map(|(attempt, _)| {
                    let attempted = self.attempted(attempt);
                    let mut how = format!(" by {}", self.cited(attempted.rule));
                    // What a test gives has a line of its own.
                    if arguments.iter().flatten().any(|&argument| !self.is_verdict(argument)) {
                        how += &format!(", on {}", printer.tuple(&Expr::call(function, attempted.tuple)));
                    }
                    how
                })
            }
            Shape::Call(function, arguments) if self.binds_free_variables(&arguments) => {
                let bound = self.origin(evaluated, member).map(|(attempt, _)| self.attempted(attempt).tuple);
                let e = bound.map_or(e, |tuple| printer.term(Expr::call(function, tuple)));
                return format!("{e} gives {result}");
            }
            Shape::Run(_, run) => Some(self.after_choices(run, member)),
            Shape::Call(..) => None,
            _ if self.is_total(member) => return format!("{e} is {result}"),
            _ => None,
        };
        format!("{e} gives {result}{}", how.unwrap_or_default())
    }

    fn results_line(&self, evaluated: Evaluated) -> String {
        let printer = &self.printer;
        let (e, known) = (printer.term(self.expression(evaluated)), self.known(evaluated));
        let set = self.set(evaluated);
        self.spend(set.len());
        match (known.clone().count(), set.iter().any(|&t| self.is_bottom(t))) {
            (0, _) => format!("{e} is not evaluated far enough to tell what it gives"),
            (count, true) => format!("{e} gives {} and perhaps more", printer.sequence(known, count).join(", ")),
            (count, false) => format!("{e} can only give {}", printer.sequence(known, count).join(" or ")),
        }
    }

    /// `fails`, and the cause if that takes no further lines.
    fn failure(&self, evaluated: Evaluated) -> String {
        match self.shape(evaluated) {
            Shape::Call(function, arguments) if self.matches_no_rule(evaluated) => {
                match self.only_call(evaluated, function, &arguments) {
                    Some(call) => format!("fails: {}", self.no_rule(function, &call)),
                    None => format!("fails: no rule of {} matches what its arguments give", self.name(function)),
                }
            }
            Shape::Call(..) if self.cycle(&Reason::Every(evaluated)).is_some() => "fails in a cycle".into(),
            _ => "fails".into(),
        }
    }

    fn attempt_line(&self, attempt: Attempt, with_tuple: bool) -> String {
        let printer = &self.printer;
        let attempted = self.attempted(attempt);
        let call = Expr::call(self.function(attempted.rule), attempted.tuple);
        let (mut rule, is_helper) =
            (self.cited(attempted.rule), self.role(self.function(attempted.rule)) == Role::Helper);
        match attempted.body {
            Some(body) if !self.fails(body) => {
                let (set, call) = (self.set(body), printer.term(call));
                let results = printer.sequence(set.iter().copied(), set.len()).join(" or ");
                return format!("{call} gives {results} by {rule}");
            }
            // The form of a helper's call says whose rule it is.
            _ if with_tuple && is_helper && printer.has_own_form(&printer.view(call.clone())) => {
                rule = printer.term(call);
            }
            _ if with_tuple => rule += &format!(", on {},", printer.tuple(&call)),
            _ => {}
        }
        match (attempted.outcome, attempted.conditions.last(), attempted.body) {
            (Outcome::Refuted(_), Some(&condition), _) => {
                format!("{rule} needs {}, which fails", self.asked(condition))
            }
            (.., Some(body)) => {
                let e = printer.term(self.expression(body));
                let is_told = !self.is_bare(body) && self.cycle(&Reason::Every(body)).is_none();
                if is_told {
                    format!("{rule} leads to {e}, which {}", self.failure(body))
                } else {
                    format!("{rule} leads to {e}")
                }
            }
            _ => format!("{rule} is not followed far enough to tell what it gives"),
        }
    }
}
