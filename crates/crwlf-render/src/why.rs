//! Why a statement holds, in terms of the program's rules and without those of the calculus.

use std::io::{self, Write};

use crwlf_check::{Constraint, Relation, Statement, TermId};
use hashbrown::HashSet;

use crate::outline::Outline;
use crate::steps::Applied;
use crate::tree;
use crate::view::View;

/// The most rules that are named one by one for not matching.
const NAMED: usize = 2;

/// One line of an answer.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Reason {
    /// The whole conclusion of a step.
    Step(u32),
    /// One member of the SAS of a step.
    Member(u32, TermId),
    /// A contribution {F}, and whether its tuple is worth stating.
    Failure(u32, bool),
    Remark(String),
}

pub(crate) fn write(view: &View, out: &mut dyn Write) -> io::Result<()> {
    let why = Why(view);
    let roots = view.checked.statements().iter().map(|&step| why.whole(step)).collect();
    let outline = Outline::new(roots, view.bounds, |reason| why.grounds(reason));
    tree::write(&outline, "reason", view.colour, |reason| why.line(reason), out)
}

struct Why<'a>(&'a View<'a>);

impl Why<'_> {
    /// A SAS with one result is explained by that result.
    fn whole(&self, step: u32) -> Reason {
        let mut results = self.results(step);
        match (results.next(), results.next()) {
            (Some(only), None) if !self.0.printer.is_bottom(only) => Reason::Member(step, only),
            _ => Reason::Step(step),
        }
    }

    /// The members of a SAS other than F, which the paper's rule 4 keeps beside real results.
    fn results(&self, step: u32) -> impl Iterator<Item = TermId> + Clone {
        self.0.sas(step).1.iter().copied().filter(|&t| !self.0.printer.is_fail(t))
    }

    fn line(&self, reason: &Reason) -> String {
        let (view, printer) = (self.0, &self.0.printer);
        match *reason {
            Reason::Remark(ref text) => text.clone(),
            Reason::Member(step, member) => {
                let (e, result) = (printer.term(view.sas(step).0), printer.term(member));
                let total = !view.checked.has_bottom(member) && !view.checked.has_fail(member);
                match self.source(&view.steps.get(step), member) {
                    _ if printer.is_fail(member) => format!("{e} also gives F, as one way to evaluate it fails"),
                    Some(source) => format!("{e} gives {result} by {}", view.rule_name(view.pair(source).1)),
                    None if total => format!("{e} is {result}"),
                    None => format!("{e} gives {result}"),
                }
            }
            Reason::Failure(step, with_tuple) => {
                let (applied, (tuple, rule)) = (view.steps.get(step), view.pair(step));
                let rule =
                    view.rule_name(rule) + &if with_tuple { format!(", on {},", self.tuple(tuple)) } else { "".into() };
                match (applied.body, applied.conditions.first().map(|&premise| view.checked.conclusion(premise))) {
                    (None, Some(Statement::Constraint(failure))) => {
                        format!("{rule} needs {}, which fails", self.refuted(failure))
                    }
                    (body, _) => format!("{rule} leads to {}", printer.term(view.sas(body.unwrap_or(step)).0)),
                }
            }
            Reason::Step(step) => self.conclusion(step),
        }
    }

    fn conclusion(&self, step: u32) -> String {
        let (view, printer) = (self.0, &self.0.printer);
        let applied = view.steps.get(step);
        match view.checked.conclusion(step) {
            Statement::Constraint(c) if matches!(c.relation, Relation::NotJoinable | Relation::NotDivergent) => {
                format!("{} fails", self.refuted(c))
            }
            Statement::Constraint(c) | Statement::CrwlConstraint(c) => format!("{} holds", printer.constraint(c)),
            Statement::Reduces(e, t) => {
                let by = applied.program_rule.map(|rule| format!(" by {}", view.rule_name(rule))).unwrap_or_default();
                format!("{} reduces to {}{by}", printer.term(e), printer.term(t))
            }
            Statement::Sas(e, _) | Statement::Contribution(_, e, _) => {
                let (e, results) = (printer.term(e), self.results(step));
                let count = results.clone().count();
                let known = results.clone().filter(|&t| !printer.is_bottom(t));
                match (count, known.clone().count()) {
                    (0, _) if applied.rule == 4 && applied.contributions.is_empty() => {
                        let function = printer.name(view.clashes(step, &applied, 0).function);
                        format!("{e} fails: no rule of {function} matches {}", self.arguments(&applied))
                    }
                    (0, _) => format!("{e} fails"),
                    (_, 0) => format!("{e} is not evaluated far enough to tell what it gives"),
                    (_, shown) if shown < count => {
                        format!("{e} gives {} and perhaps more", printer.sequence(known, shown).join(", "))
                    }
                    _ => format!("{e} can only give {}", printer.sequence(known, count).join(" or ")),
                }
            }
        }
    }

    /// The condition that a failure is about.
    fn refuted(&self, failure: Constraint) -> String {
        self.0.printer.constraint(Constraint { relation: failure.relation.complement(), ..failure }).to_string()
    }

    fn tuple(&self, tuple: &[TermId]) -> String {
        self.0.printer.tuple(&crate::term::Expr::call(0, tuple))
    }

    /// What the arguments of a call give, if each gives one thing.
    fn only_tuple(&self, applied: &Applied) -> Option<Vec<TermId>> {
        applied.arguments.iter().map(|&step| if let [only] = self.0.sas(step).1 { Some(*only) } else { None }).collect()
    }

    fn arguments(&self, applied: &Applied) -> String {
        self.only_tuple(applied).map_or("what its arguments give".into(), |tuple| self.tuple(&tuple))
    }

    /// A contribution that a member of a call's SAS comes from.
    fn source(&self, applied: &Applied, member: TermId) -> Option<u32> {
        applied.contributions.iter().copied().find(|&step| self.0.sas(step).1.binary_search(&member).is_ok())
    }

    /// The lines under a line. C-terms need no reason, and constructors are looked through to the calls inside.
    fn grounds(&self, reason: &Reason) -> Vec<Reason> {
        let (mut pending, mut seen, mut grounds) = (self.premises(reason), HashSet::new(), Vec::new());
        pending.reverse();
        while let Some(reason) = pending.pop() {
            let (Reason::Step(step) | Reason::Member(step, _)) = reason else {
                grounds.push(reason);
                continue;
            };
            let unevaluated = match (&reason, self.0.sas(step).1) {
                (Reason::Member(_, member), _) | (_, [member]) => self.0.printer.is_bottom(*member),
                _ => false,
            };
            if unevaluated || self.0.is_trivial(step) || !seen.insert(reason.clone()) {
                continue;
            }
            match self.0.steps.get(step).rule {
                1 => {}
                3 => pending.extend(self.premises(&reason).into_iter().rev()),
                _ => grounds.push(reason),
            }
        }
        grounds
    }

    fn premises(&self, reason: &Reason) -> Vec<Reason> {
        let view = self.0;
        let wholes = |steps: &mut dyn Iterator<Item = u32>| steps.map(|step| self.whole(step)).collect();
        match *reason {
            Reason::Remark(_) => Vec::new(),
            Reason::Failure(step, _) => match view.steps.get(step) {
                Applied { body: Some(body), .. } => vec![self.whole(body)],
                Applied { conditions, .. } => wholes(&mut conditions.iter().flat_map(|&c| view.steps.get(c).arguments)),
            },
            Reason::Member(_, member) if view.printer.is_fail(member) => Vec::new(),
            Reason::Member(step, member) => {
                let applied = view.steps.get(step);
                match (applied.rule, self.source(&applied, member)) {
                    (_, Some(source)) => {
                        let rule = view.steps.get(source);
                        let mut reasons = self.members(&applied.arguments, view.pair(source).0);
                        reasons.extend(rule.conditions.iter().map(|&step| Reason::Step(step)));
                        reasons.extend(rule.body.map(|body| Reason::Member(body, member)));
                        reasons
                    }
                    (3, _) => self.members(&applied.arguments, view.checked.term(member).1),
                    (14, _) => {
                        let witness = self.results(applied.arguments[0]).find(|&t| !view.printer.is_bottom(t));
                        self.members(&applied.arguments, witness.as_slice())
                    }
                    _ => wholes(&mut applied.premises()),
                }
            }
            Reason::Step(step) => {
                let applied = view.steps.get(step);
                match (applied.table, applied.rule) {
                    (2, 4) if self.results(step).next().is_none() => self.failure(step, &applied),
                    (2, 4) => self.results(step).map(|member| Reason::Member(step, member)).collect(),
                    (2, 9) => {
                        let (left, right) = (view.sas(applied.arguments[0]).1, view.sas(applied.arguments[1]).1);
                        let total = |t| !view.checked.has_bottom(t) && !view.checked.has_fail(t);
                        let common = left.iter().find(|&&t| total(t) && right.binary_search(&t).is_ok());
                        common.map(|&t| self.members(&applied.arguments, &[t, t])).unwrap_or_default()
                    }
                    _ => wholes(&mut applied.premises()),
                }
            }
        }
    }

    fn members(&self, steps: &[u32], members: &[TermId]) -> Vec<Reason> {
        let reason = |(&step, &member)| {
            if self.0.sas(step).1 == [member] { self.whole(step) } else { Reason::Member(step, member) }
        };
        steps.iter().zip(members).map(reason).collect()
    }

    /// Why a call fails: what its arguments give, and what stops each rule.
    fn failure(&self, step: u32, applied: &Applied) -> Vec<Reason> {
        let view = self.0;
        let mut reasons: Vec<Reason> = applied.arguments.iter().map(|&step| self.whole(step)).collect();
        if applied.contributions.is_empty() {
            return reasons;
        }
        let (clashes, only_tuple) = (view.clashes(step, applied, NAMED), self.only_tuple(applied));
        let function = view.printer.name(clashes.function);

        // Once an argument has failed, conditions such as F == d are not worth a line each.
        let is_immediate = |&step: &u32| self.grounds(&Reason::Failure(step, false)).is_empty();
        if let Some(tuple) = &only_tuple
            && tuple.iter().any(|&t| view.printer.is_fail(t))
            && applied.contributions.iter().all(is_immediate)
        {
            reasons.push(Reason::Remark(format!("no rule of {function} succeeds on {}", self.tuple(tuple))));
            return reasons;
        }

        let mut rules: Vec<_> = applied
            .contributions
            .iter()
            .map(|&step| (view.pair(step), Reason::Failure(step, only_tuple.is_none())))
            .collect();
        let named = clashes.omitted == 0 && only_tuple.is_some();
        for clash in clashes.spelt.iter().filter(|_| named) {
            let head = view.printer.term(view.checked.rules()[clash.rule as usize].head);
            let remark = format!("{} is only for {head}", view.rule_name(clash.rule));
            rules.push(((&clash.tuple, clash.rule), Reason::Remark(remark)));
        }
        rules.sort_by_key(|(pair, _)| *pair);
        reasons.extend(rules.into_iter().map(|(_, reason)| reason));
        if !named && !clashes.spelt.is_empty() {
            reasons.push(Reason::Remark(match &only_tuple {
                Some(tuple) => format!("no other rule of {function} matches {}", self.tuple(tuple)),
                None => format!("in every other case the rule of {function} does not match"),
            }));
        }
        reasons
    }
}
