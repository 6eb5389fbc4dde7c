//! Checks that premises of Table 1 or 2 are about the parts of one c-instance of a rule.

use super::derivation::Derivation;
use super::flaw::{Flaw, Found, Result};
use super::program::Rule;
use super::statement::{Constraint, Relation, Statement, TermId};
use super::terms::{Terms, has};
use crate::format::Kind;

impl Derivation<'_> {
    /// Built-in symbols count only if `lowest` lets them.
    #[inline(always)]
    pub(super) fn require(&self, symbol: u32, kind: Kind, lowest: u32, what: &'static str) -> Result<()> {
        if self.terms.declared(symbol)?.kind != kind || symbol < lowest {
            return Flaw::Expected(what, Found::Symbol(symbol)).reject();
        }
        Ok(())
    }

    /// `symbol` applied to the expressions that earlier steps are about.
    #[inline(always)]
    pub(super) fn mentioned(&mut self, symbol: u32, distances: &[u32], arguments: &mut Vec<TermId>) -> Result<TermId> {
        arguments.clear();
        for &distance in distances {
            let step = self.premise(distance)?;
            self.terms.budget.push(arguments, self.about(step)?)?;
        }
        self.terms.apply(symbol, arguments)
    }

    #[inline(always)]
    pub(super) fn rule(&self, number: u32) -> Result<&Rule> {
        self.program.rules.get(number as usize).map_or_else(|| Flaw::Unknown("program rule", number).reject(), Ok)
    }
}

/// The c-instance in hand.
#[derive(Default)]
pub(super) struct Instance {
    theta: Vec<TermId>,
    pairs: Vec<(TermId, TermId)>,
}

impl Instance {
    /// Takes in hand the c-instance of a rule whose head is `call`, its function applied to c-terms.
    #[inline(always)]
    pub fn of(&mut self, d: &Derivation, rule: u32, call: TermId) -> Result<()> {
        let Rule { head, variables, .. } = *d.rule(rule)?;
        self.theta.clear();
        d.terms.budget.reserve(&mut self.theta, variables)?;
        self.theta.resize(variables, Terms::BOTTOM);
        // A head is linear, so each variable is met once.
        compare(&d.terms, &mut self.pairs, head, call, |x, t| {
            self.theta[x as usize] = t;
            true
        })
    }

    /// Checks that `term` is `template` under θ.
    pub fn check(&mut self, d: &Derivation, template: TermId, term: TermId) -> Result<()> {
        compare(&d.terms, &mut self.pairs, template, term, |x, t| self.theta[x as usize] == t)
    }

    /// Checks that a premise is `condition` under θ, by Table 2 or, for `crwl`, by Table 1.
    pub fn condition(&mut self, d: &mut Derivation, condition: Constraint, distance: u32, crwl: bool) -> Result<()> {
        let step = d.premise(distance)?;
        match (d.steps.get(step), crwl) {
            (Statement::Constraint(given), false) | (Statement::CrwlConstraint(given), true)
                if given.relation == condition.relation =>
            {
                self.check(d, condition.left, given.left)?;
                self.check(d, condition.right, given.right)
            }
            _ => {
                let what = match condition.relation {
                    Relation::Joinable => "a premise e == e' from the same table",
                    Relation::Divergent => "a premise e <> e' from the same table",
                    Relation::NotJoinable => "a premise e >/< e'",
                    Relation::NotDivergent => "a premise e </> e'",
                };
                Flaw::Expected(what, Found::Step(step)).reject()
            }
        }
    }

    /// Checks that the premises are all the conditions of a rule, in order, under θ.
    #[inline(always)]
    pub fn conditions(&mut self, d: &mut Derivation, rule: u32, distances: &[u32], crwl: bool) -> Result<()> {
        let needed = d.rule(rule)?.conditions.len();
        if needed != distances.len() {
            return Flaw::Count { what: "conditions", needed, given: distances.len() }.reject();
        }
        for (index, &distance) in distances.iter().enumerate() {
            self.condition(d, d.rule(rule)?.conditions[index], distance, crwl)?;
        }
        Ok(())
    }
}

/// Checks that `term` is `template` with, for each variable, a term that `stands_for` accepts.
#[inline(always)]
fn compare(
    terms: &Terms,
    pairs: &mut Vec<(TermId, TermId)>,
    template: TermId,
    term: TermId,
    mut stands_for: impl FnMut(u32, TermId) -> bool,
) -> Result<()> {
    let (mut patterns, mut subjects) = (std::slice::from_ref(&template), std::slice::from_ref(&term));
    loop {
        terms.budget.work(patterns.len())?;
        for (&p, &t) in patterns.iter().zip(subjects) {
            let agrees = match terms.variable(p) {
                Some(x) => stands_for(x, t),
                None if !terms.has(p, has::CALL_OR_RULE_VARIABLE) => p == t,
                None => {
                    terms.budget.push(pairs, (p, t))?;
                    terms.symbol(p) == terms.symbol(t)
                }
            };
            if !agrees {
                return Flaw::NotAnInstance { of: template, given: term }.reject();
            }
        }
        let Some((p, t)) = pairs.pop() else { return Ok(()) };
        (patterns, subjects) = (terms.arguments(p), terms.arguments(t));
    }
}
