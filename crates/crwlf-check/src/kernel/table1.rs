//! Table 1: the rules of CRWL.

use super::derivation::{Conclusion, Derivation};
use super::flaw::{Flaw, Found, Result, ensure};
use super::instance::Instance;
use super::statement::{Constraint, Relation, Statement, TermId};
use super::terms::{Terms, has};
use crate::format::{FIRST_DECLARED, Kind, TRUE};

/// The parts of the step in hand.
#[derive(Default)]
pub(super) struct Table1 {
    arguments: Vec<TermId>,
    results: Vec<TermId>,
    instance: Instance,
}

impl Table1 {
    /// e → ⊥. Every other rule builds on this one's terms, so F and `fails` are kept out here.
    pub fn rule1(&mut self, d: &mut Derivation, symbol: u32, arguments: &[u32]) -> Conclusion {
        let e = d.mentioned(symbol, arguments, &mut self.arguments)?;
        ensure(!d.terms.has(e, has::FAIL + has::FAILS), "an expression without #fail and fails", || Found::Term(e))?;
        Ok(Statement::Reduces(e, Terms::BOTTOM))
    }

    /// X → X
    pub fn rule2(d: &mut Derivation, variable: u32) -> Conclusion {
        d.require(variable, Kind::Variable, FIRST_DECLARED, "a variable")?;
        let x = d.terms.apply(variable, &[])?;
        Ok(Statement::Reduces(x, x))
    }

    /// From eᵢ → tᵢ: c(ē) → c(t̄), for c ∈ DC
    pub fn rule3(&mut self, d: &mut Derivation, c: u32, premises: &[u32]) -> Conclusion {
        d.require(c, Kind::Constructor, TRUE, "a constructor")?;
        let (e, t) = self.reduce_arguments(d, c, premises)?;
        Ok(Statement::Reduces(e, t))
    }

    /// From eᵢ → sᵢ, C̄ and e → t, where f(s̄) → e ⇐ C̄ is a c-instance of R and t is not ⊥: f(ē) → t
    pub fn rule4(&mut self, d: &mut Derivation, rule: u32, premises: &[u32], body: u32, tests: &[u32]) -> Conclusion {
        let (call, head) = self.reduce_arguments(d, d.rule(rule)?.function, premises)?;
        self.instance.of(d, rule, head)?;
        let (e, t) = reduces(d, body)?;
        self.instance.check(d, d.rule(rule)?.body, e)?;
        self.instance.conditions(d, rule, tests, true)?;
        if t == Terms::BOTTOM {
            return Flaw::SideCondition("a result other than #bot", Found::Term(t)).reject();
        }
        Ok(Statement::Reduces(call, t))
    }

    /// Rule 5. From e → t and e' → t, where t is total: e ⋈ e'
    ///
    /// Rule 6. From e → t and e' → t', where t and t' have a DC-clash: e <> e'
    pub fn constraint(d: &mut Derivation, relation: Relation, left: u32, right: u32) -> Conclusion {
        let ((left, t), (right, u)) = (reduces(d, left)?, reduces(d, right)?);
        let needs = if relation == Relation::Joinable { "the same total result" } else { "results that clash" };
        if !d.terms.satisfy(relation, &[t], &[u])? {
            return Flaw::SideCondition(needs, Found::Terms(t, u)).reject();
        }
        Ok(Statement::CrwlConstraint(Constraint { relation, left, right }))
    }

    /// From premises eᵢ → tᵢ: `symbol(ē)` and `symbol(t̄)`.
    fn reduce_arguments(&mut self, d: &mut Derivation, symbol: u32, premises: &[u32]) -> Result<(TermId, TermId)> {
        self.arguments.clear();
        self.results.clear();
        for &distance in premises {
            let (e, t) = reduces(d, distance)?;
            d.terms.budget.push(&mut self.arguments, e)?;
            d.terms.budget.push(&mut self.results, t)?;
        }
        Ok((d.terms.apply(symbol, &self.arguments)?, d.terms.apply(symbol, &self.results)?))
    }
}

fn reduces(d: &mut Derivation, distance: u32) -> Result<(TermId, TermId)> {
    let step = d.premise(distance)?;
    match d.steps.get(step) {
        Statement::Reduces(e, t) => Ok((e, t)),
        _ => Flaw::Expected("a premise e -> t", Found::Step(step)).reject(),
    }
}
