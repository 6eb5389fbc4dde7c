//! Why a statement holds, in terms of the program's rules and without those of the calculus.
//!
//! Each line is a [`Reason`], and the lines under it are its grounds. There is room for few of them, so the grounds
//! that decide a result come first, and how an argument is computed is only an aside.

mod calls;
mod cycles;
mod lines;
mod runs;

use std::io::{self, Write};

use crwlf_check::{Statement, TermId};
use hashbrown::HashSet;

use crate::outline::{ASIDE, Outline};
use crate::steps::Made;
use crate::tree::{self, Cuts};
use crate::value::{Attempt, Comparison, Evaluated, Shape, Sides};
use crate::view::View;
use crwlf_notation::Role;

/// The distance of a ground that decides its reason.
const DECIDES: u32 = 1;
/// The distance of one that is needed too, but says less.
const MINOR: u32 = 3;
/// After so many grounds of one reason, each is further away than the last, so that the first are told to their end.
const ABREAST: u32 = 8;

/// One line of an answer.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Reason {
    /// One way in which an expression gives a member of its set.
    Member(Evaluated, TermId),
    /// One way for each member.
    Results(Evaluated),
    /// The same for an argument, where the ways are asides.
    Given(Evaluated),
    /// Every way to evaluate an expression, since none gives what is wanted.
    Every(Evaluated),
    /// What comes of one rule, and whether its tuple is worth stating.
    Attempt(Attempt, bool),
    Comparison(Comparison),
    /// A step that concludes by Table 1.
    Reduces(u32),
    /// A part of the run of a step.
    Run(u32, runs::Part),
    Remark(String),
}

/// Reasons, each with its distance from the one that it is a ground for.
type Grounds = Vec<(Reason, u32)>;

pub(crate) fn write(view: &View, out: &mut dyn Write) -> io::Result<()> {
    let why = Why(view);
    let roots = view.checked.statements().iter().map(|&step| why.root(step)).collect();
    let outline = Outline::new(roots, &view.bounds, |reason| {
        let line = why.line(reason);
        view.bounds.spend(line.len());
        (line, why.grounds(reason))
    });
    tree::unchecked(view.unchecked(), view.options.colour, out)?;
    tree::write(&outline, Cuts::Brief, view.options.colour, String::clone, out)?;
    cycles::write(view, outline.nodes.iter().filter_map(|node| why.cycle(&node.key)), out)?;
    tree::notice(&outline, view.options.colour, out)
}

struct Why<'a>(&'a View<'a>);

impl Why<'_> {
    /// A statement about a helper gives way to its one ground, if that says the same and more.
    fn root(&self, step: u32) -> Reason {
        let statement = self.statement(step);
        if !self.0.bounds.is_spent() && self.0.role_of(self.0.sas(step).0.into()) == Role::Helper {
            let (line, mut grounds) = (self.line(&statement), self.grounds(&statement));
            self.0.bounds.spend(line.len());
            if let Some((only, _)) =
                grounds.pop().filter(|(only, _)| grounds.is_empty() && self.line(only).starts_with(&line))
            {
                return only;
            }
        }
        statement
    }

    fn statement(&self, step: u32) -> Reason {
        match self.0.checked.conclusion(step) {
            Statement::Sas(..) => self.results(self.0.plainest(Evaluated::Step(step))),
            _ => self.0.comparison(step).map_or(Reason::Reduces(step), Reason::Comparison),
        }
    }

    /// A failure has no result to explain, but every way to it.
    fn results(&self, evaluated: Evaluated) -> Reason {
        if self.fails(evaluated) { Reason::Every(evaluated) } else { Reason::Results(evaluated) }
    }

    fn fails(&self, evaluated: Evaluated) -> bool {
        matches!(self.0.set(evaluated), &[only] if self.0.printer.is_fail(only))
    }

    /// The members of a set other than ⊥, and than F, which the paper's rule 4 keeps beside real results.
    fn known(&self, evaluated: Evaluated) -> impl Iterator<Item = TermId> + Clone {
        let printer = &self.0.printer;
        self.0.set(evaluated).iter().copied().filter(|&t| !printer.is_fail(t) && !printer.is_bottom(t))
    }

    /// The one result of an expression, if it is evaluated far enough to have no other.
    fn only(&self, evaluated: Evaluated) -> Option<TermId> {
        let mut results = self.0.set(evaluated).iter().copied().filter(|&t| !self.0.printer.is_fail(t));
        results.next().filter(|&only| results.next().is_none() && !self.0.printer.is_bottom(only))
    }

    /// The cycle that assumes the call of a reason.
    fn cycle(&self, reason: &Reason) -> Option<usize> {
        match *reason {
            Reason::Every(Evaluated::Step(step))
            | Reason::Results(Evaluated::Step(step))
            | Reason::Member(Evaluated::Step(step), _)
            | Reason::Attempt(Attempt::Inner(step, _), _) => self.0.steps.cycle_of(step),
            _ => None,
        }
    }

    /// The lines under a line. A reason that is not worth one gives way to its own premises.
    fn grounds(&self, reason: &Reason) -> Grounds {
        let (mut pending, mut seen, mut grounds) = (self.premises(reason), HashSet::new(), Vec::new());
        pending.reverse();
        while let Some((reason, distance)) = pending.pop() {
            self.0.bounds.spend(size_of::<Reason>());
            if !seen.insert(reason.clone()) || self.is_silent(&reason) {
                continue;
            }
            if !self.0.bounds.is_spent() && self.is_passed_over(&reason, distance) {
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
        let view = self.0;
        match *reason {
            Reason::Member(_, member) if view.printer.is_bottom(member) => true,
            Reason::Member(e, _) | Reason::Results(e) | Reason::Given(e) | Reason::Every(e) => {
                matches!(view.set(e), &[only] if view.printer.is_bottom(only)) || self.is_bare(e)
            }
            Reason::Reduces(step) => view.is_trivial(step) || view.steps.applied(step).is_some_and(|a| a.rule == 1),
            _ => false,
        }
    }

    fn is_bare(&self, evaluated: Evaluated) -> bool {
        matches!(self.0.shape(evaluated), Shape::Bare)
    }

    fn is_passed_over(&self, reason: &Reason, distance: u32) -> bool {
        let view = self.0;
        match *reason {
            Reason::Member(e, _) | Reason::Results(e) | Reason::Given(e) | Reason::Every(e) => match view.shape(e) {
                Shape::Constructor(_) | Shape::Fails(_) => true,
                Shape::Call(function, arguments) => match view.role(function) {
                    Role::Shown => false,
                    Role::Hidden => true,
                    Role::Helper if self.matches_no_rule(e) => arguments.iter().flatten().any(|&e| self.fails(e)),
                    Role::Helper => !(matches!(reason, Reason::Member(..)) && self.binds_free_variables(&arguments)),
                    _ => distance >= ASIDE || matches!(reason, Reason::Given(_)),
                },
                Shape::Run(..) => view.role_of(view.expression(e)) == Role::Helper,
                Shape::Bare => false,
            },
            Reason::Attempt(attempt, _) => {
                let attempted = view.attempted(attempt);
                let is_hidden = |&condition: &Comparison| view.role_of(view.compared(condition).0) == Role::Hidden;
                attempted.body.map_or(attempted.conditions.last().is_some_and(is_hidden), |body| {
                    let leads_to_helper = self.fails(body) && view.role_of(view.expression(body)) == Role::Helper;
                    leads_to_helper || view.role(view.function(attempted.rule)) == Role::Helper
                })
            }
            // That `e == true` holds is said by the line for e.
            Reason::Comparison(Comparison { is_joinable: true, holds: Some(true), sides }) => {
                matches!(sides, Sides::Evaluated(left, right) if !self.is_bare(left) && self.is_bare(right))
            }
            Reason::Reduces(step) => view.steps.applied(step).is_some_and(|applied| applied.rule == 3),
            _ => false,
        }
    }

    fn premises(&self, reason: &Reason) -> Grounds {
        match *reason {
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
            Reason::Remark(_) => Vec::new(),
        }
    }

    fn of_member(&self, evaluated: Evaluated, member: TermId) -> Grounds {
        let view = self.0;
        match view.shape(evaluated) {
            _ if view.printer.is_fail(member) => Vec::new(),
            Shape::Bare => Vec::new(),
            Shape::Constructor(arguments) => {
                let parts = arguments.into_iter().zip(view.checked.term(member).1);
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
        let shape = self.0.shape(evaluated);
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
        match self.0.shape(evaluated) {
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
        let view = self.0;
        let (left, right) = match comparison.sides {
            Sides::Evaluated(left, right) => (left, right),
            Sides::Run(step) if comparison.holds == Some(true) => return self.of_success(step, view.run(step), None),
            Sides::Run(step) => return self.of_failed_run(step, view.run(step)),
        };
        let is_common = |&t: &TermId| view.is_total(t) && view.set(right).binary_search(&t).is_ok();
        view.bounds.spend(view.set(left).len());
        let reasons = match (comparison.holds, view.set(left).iter().copied().find(is_common)) {
            (Some(false), _) => [left, right].map(Reason::Every),
            (_, Some(common)) if comparison.is_joinable => [left, right].map(|side| Reason::Member(side, common)),
            _ => [left, right].map(|side| self.results(side)),
        };
        reasons.map(|reason| (reason, DECIDES)).into()
    }

    fn of_reduction(&self, step: u32) -> Grounds {
        let view = self.0;
        let (Made::Reduction(premise), Statement::Reduces(_, t)) =
            (view.steps.made(step), view.checked.conclusion(step))
        else {
            return view.steps.premises(step).into_iter().map(|premise| (Reason::Reduces(premise), DECIDES)).collect();
        };
        if let Some(comparison) = view.comparison(premise) {
            return self.of_comparison(comparison);
        }
        let premise = view.plainest(Evaluated::Step(premise));
        self.above(premise, t).map(|member| (Reason::Member(premise, member), DECIDES)).into_iter().collect()
    }

    /// A member of a set that a term is below.
    fn above(&self, evaluated: Evaluated, term: TermId) -> Option<TermId> {
        let (view, set) = (self.0, self.0.set(evaluated));
        if set.binary_search(&term).is_ok() {
            return Some(term);
        }
        view.bounds.spend(set.len());
        set.iter().copied().take_while(|_| !view.bounds.is_spent()).find(|&member| view.is_below(term, member))
    }
}
