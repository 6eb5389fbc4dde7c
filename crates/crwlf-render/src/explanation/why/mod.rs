//! Why a statement holds, in terms of the program's rules and without those of the calculus.
//!
//! Each line is a [`Reason`], and the lines under it are its grounds. There is room for few of them, so the grounds
//! that decide a result come first, and how an argument is computed is only an aside.

mod calls;
mod cycles;
mod lines;
mod reason;
mod runs;

use crwlf_check::{Statement, TermId};
use crwlf_notation::Role;
use hashbrown::HashSet;

use crate::derivation::rule::Standing;
use crate::derivation::steps::Made;
use crate::derivation::view::{Attempt, Comparison, Evaluated, Shape, Sides};
use crate::explanation::outline::{ASIDE, Outline};
use crate::explanation::source::{Explanation, Request, Scale};
use reason::{DECIDES, Grounds, Reason, Why};

/// After so many grounds of one reason, each is further away than the last, so that the first are told to their end.
const ABREAST: u32 = 8;

/// An answer: a tree of lines, between paragraphs.
pub struct Answer {
    pub opening: Vec<String>,
    pub lines: Outline<Reason, String>,
    pub closing: Vec<String>,
}

pub fn answer(request: Request) -> Answer {
    let statements = request.checked.statements();
    let claims = statements.len() + request.checked.print_assertions(0).len();
    // An account is in words already, and a proof is of little use in part.
    let steps = 32 * claims.min(30) + request.steps.told.iter().map(|told| told.points.len()).sum::<usize>().min(100);
    let why = Why(Explanation::new(request, Scale { depth: 8, steps, width: 80 }));
    let roots = statements.iter().map(|&step| why.root(step)).chain(why.assertions().map(Reason::Assertion));
    let lines = Outline::new(roots.collect(), &why, |reason| {
        let line = why.line(reason);
        why.spend(line.len());
        (line, why.grounds(reason))
    });
    let closing = why.cycles(lines.nodes.iter().filter_map(|node| why.cycle(&node.key)));
    Answer { opening: Vec::from_iter(why.unchecked()), lines, closing }
}

impl Why<'_> {
    /// A statement about a helper gives way to its one ground, if that says the same and more.
    fn root(&self, step: u32) -> Reason {
        let statement = self.statement(step);
        if !self.is_spent() && self.role_of(self.sas(step).0.into()) == Role::Helper {
            let (line, mut grounds) = (self.line(&statement), self.grounds(&statement));
            self.spend(line.len());
            if let Some((only, _)) =
                grounds.pop().filter(|(only, _)| grounds.is_empty() && self.line(only).starts_with(&line))
            {
                return only;
            }
        }
        statement
    }

    fn statement(&self, step: u32) -> Reason {
        match self.checked.conclusion(step) {
            Statement::Sas(..) => self.results(self.plainest(Evaluated::Step(step))),
            _ => self.comparison(step).map_or(Reason::Reduces(step), Reason::Comparison),
        }
    }

    /// A failure has no result to explain, but every way to it.
    fn results(&self, evaluated: Evaluated) -> Reason {
        if self.fails(evaluated) { Reason::Every(evaluated) } else { Reason::Results(evaluated) }
    }

    /// The cycle that assumes the call of a reason.
    fn cycle(&self, reason: &Reason) -> Option<usize> {
        match *reason {
            Reason::Every(Evaluated::Step(step))
            | Reason::Results(Evaluated::Step(step))
            | Reason::Member(Evaluated::Step(step), _)
            | Reason::Attempt(Attempt::Inner(step, _), _) => self.steps.cycle_of(step),
            _ => None,
        }
    }

    /// The lines under a line. A reason that is not worth one gives way to its own premises.
    fn grounds(&self, reason: &Reason) -> Grounds {
        let (mut pending, mut seen, mut grounds) = (self.premises(reason), HashSet::new(), Vec::new());
        pending.reverse();
        while let Some((reason, distance)) = pending.pop() {
            self.spend(size_of::<Reason>());
            if !seen.insert(reason.clone()) || self.is_silent(&reason) {
                continue;
            }
            if !self.is_spent() && self.is_passed_over(&reason, distance) {
                pending.extend(self.premises(&reason).into_iter().rev().map(|(inner, own)| (inner, own.max(distance))));
            } else {
                let later =
                    if distance == 0 { 0 } else { (grounds.len() as u32).saturating_sub(ABREAST).min(ASIDE / 2) };
                grounds.push((reason, distance + later));
            }
        }
        grounds
    }

    /// C-terms, and what is not evaluated, need no reason.
    fn is_silent(&self, reason: &Reason) -> bool {
        match *reason {
            Reason::Member(_, member) if self.is_bottom(member) => true,
            Reason::Member(e, _) | Reason::Results(e) | Reason::Given(e) | Reason::Every(e) => {
                matches!(self.set(e), &[only] if self.is_bottom(only)) || self.is_bare(e)
            }
            Reason::Reduces(step) => self.is_trivial(step) || self.steps.rule(step).standing == Standing::Paper(1, 1),
            _ => false,
        }
    }

    fn is_bare(&self, evaluated: Evaluated) -> bool {
        matches!(self.shape(evaluated), Shape::Bare)
    }

    fn is_passed_over(&self, reason: &Reason, distance: u32) -> bool {
        match *reason {
            Reason::Member(e, _) | Reason::Results(e) | Reason::Given(e) | Reason::Every(e) => match self.shape(e) {
                Shape::Constructor(_) | Shape::Fails(_) => true,
                Shape::Call(function, arguments) => match self.role(function) {
                    Role::Shown => false,
                    Role::Hidden => true,
                    Role::Helper if self.matches_no_rule(e) => arguments.iter().flatten().any(|&e| self.fails(e)),
                    Role::Helper => !(matches!(reason, Reason::Member(..)) && self.binds_free_variables(&arguments)),
                    _ => distance >= ASIDE || matches!(reason, Reason::Given(_)),
                },
                Shape::Run(..) => self.role_of(self.expression(e)) == Role::Helper,
                Shape::Bare => false,
            },
            Reason::Attempt(attempt, _) => {
                let attempted = self.attempted(attempt);
                let is_hidden = |&condition: &Comparison| self.role_of(self.compared(condition).0) == Role::Hidden;
                attempted.body.map_or(attempted.conditions.last().is_some_and(is_hidden), |body| {
                    let leads_to_helper = self.fails(body) && self.role_of(self.expression(body)) == Role::Helper;
                    leads_to_helper || self.role(self.function(attempted.rule)) == Role::Helper
                })
            }
            // That `e == true` holds is said by the line for e.
            Reason::Comparison(Comparison { is_joinable: true, holds: Some(true), sides }) => {
                matches!(sides, Sides::Evaluated(left, right) if !self.is_bare(left) && self.is_bare(right))
            }
            Reason::Reduces(step) => self.steps.rule(step).standing == Standing::Paper(1, 3),
            _ => false,
        }
    }

    /// The account that a family gives of the step of a reason.
    fn account(&self, reason: &Reason) -> Option<u32> {
        let step = match *reason {
            Reason::Member(e, _) | Reason::Results(e) | Reason::Given(e) | Reason::Every(e) => e.step()?,
            Reason::Comparison(Comparison { sides: Sides::Step(step), .. }) => step,
            _ => return None,
        };
        if let Made::Told(told) = self.steps.made(step) { Some(told) } else { None }
    }

    fn premises(&self, reason: &Reason) -> Grounds {
        match self.account(reason).map_or_else(|| reason.clone(), Reason::Point) {
            Reason::Point(told) => {
                let (points, told) = (self.points(told).map(Reason::Point), &self.steps.told[told as usize]);
                points.chain(told.premises.iter().map(|&step| self.statement(step))).map(|r| (r, DECIDES)).collect()
            }
            Reason::Member(evaluated, member) => self.of_member(evaluated, member),
            Reason::Results(evaluated) => self.of_results(evaluated),
            Reason::Given(evaluated) => {
                self.of_results(evaluated).into_iter().map(|(reason, _)| (reason, ASIDE)).collect()
            }
            Reason::Every(evaluated) => self.of_every(evaluated),
            Reason::Attempt(attempt, _) => self.of_attempt(attempt),
            Reason::Comparison(comparison) => self.of_comparison(comparison),
            Reason::Reduces(step) => self.of_reduction(step),
            Reason::Run(step, part) => self.of_part(step, part),
            Reason::Assertion(position) => {
                Vec::from_iter(self.steps.asserted.get(position).map(|&told| (Reason::Point(told), DECIDES)))
            }
            Reason::Remark(_) => Vec::new(),
        }
    }

    fn of_member(&self, evaluated: Evaluated, member: TermId) -> Grounds {
        match self.shape(evaluated) {
            _ if self.is_fail(member) => Vec::new(),
            Shape::Bare => Vec::new(),
            Shape::Constructor(arguments) => {
                let parts = arguments.into_iter().zip(self.checked.term(member).1);
                parts.filter_map(|(argument, &part)| Some((self.member(argument?, part), DECIDES))).collect()
            }
            Shape::Fails(argument) => self.of_fails(argument),
            Shape::Call(function, arguments) => self.of_call_member(evaluated, function, &arguments, member),
            Shape::Run(step, run) => self.of_success(step, run, Some(member)),
        }
    }

    fn member(&self, evaluated: Evaluated, member: TermId) -> Reason {
        if self.fails(evaluated) { Reason::Every(evaluated) } else { Reason::Member(evaluated, member) }
    }

    /// One result of its argument makes `fails` false, and it takes every way to make it true.
    fn of_fails(&self, argument: Option<Evaluated>) -> Grounds {
        let reason = |e| self.known(e).next().map_or_else(|| self.results(e), |result| Reason::Member(e, result));
        argument.map(|argument| (reason(argument), DECIDES)).into_iter().collect()
    }

    fn of_results(&self, evaluated: Evaluated) -> Grounds {
        let shape = self.shape(evaluated);
        let mut grounds = match (self.only(evaluated), &shape) {
            (_, Shape::Constructor(arguments)) => {
                arguments.iter().flatten().map(|&argument| (self.results(argument), DECIDES)).collect()
            }
            (Some(only), _) => self.of_member(evaluated, only),
            (None, _) => self.known(evaluated).map(|member| (Reason::Member(evaluated, member), DECIDES)).collect(),
        };
        if let Shape::Run(step, run) = shape {
            grounds.extend(self.others(step, run));
        }
        grounds
    }

    fn of_every(&self, evaluated: Evaluated) -> Grounds {
        match self.shape(evaluated) {
            Shape::Bare => Vec::new(),
            Shape::Constructor(arguments) => {
                arguments.into_iter().flatten().map(|argument| (Reason::Every(argument), DECIDES)).collect()
            }
            Shape::Fails(argument) => self.of_fails(argument),
            Shape::Call(function, arguments) => self.of_every_call(evaluated, function, &arguments),
            Shape::Run(step, run) if self.fails(evaluated) => self.of_failed_run(step, run),
            Shape::Run(..) => self.of_results(evaluated),
        }
    }

    fn of_comparison(&self, comparison: Comparison) -> Grounds {
        let (left, right) = match comparison.sides {
            Sides::Evaluated(left, right) => (left, right),
            Sides::Step(step) if comparison.holds == Some(true) => return self.of_success(step, self.run(step), None),
            Sides::Step(step) => return self.of_failed_run(step, self.run(step)),
        };
        let is_common = |&t: &TermId| self.is_total(t) && self.set(right).binary_search(&t).is_ok();
        self.spend(self.set(left).len());
        let reasons = match (comparison.holds, self.set(left).iter().copied().find(is_common)) {
            (Some(false), _) => [left, right].map(Reason::Every),
            (_, Some(common)) if comparison.is_joinable => [left, right].map(|side| Reason::Member(side, common)),
            _ => [left, right].map(|side| self.results(side)),
        };
        reasons.map(|reason| (reason, DECIDES)).into()
    }

    fn of_reduction(&self, step: u32) -> Grounds {
        let premises = self.steps.premises(step);
        let (Made::Told(_), &[premise], Statement::Reduces(_, t)) =
            (self.steps.made(step), &premises[..], self.checked.conclusion(step))
        else {
            return premises.into_iter().map(|premise| (Reason::Reduces(premise), DECIDES)).collect();
        };
        if let Some(comparison) = self.comparison(premise) {
            return self.of_comparison(comparison);
        }
        let premise = self.plainest(Evaluated::Step(premise));
        self.above(premise, t).map(|member| (Reason::Member(premise, member), DECIDES)).into_iter().collect()
    }
}
