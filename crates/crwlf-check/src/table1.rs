//! The rules of CRWL.

use crate::derivation::{Conclusion, Derivation};
use crate::error::{Fault, Result};
use crate::format::{FIRST_DECLARED, Kind, TRUE};
use crate::statement::{Constraint, Relation, Statement};
use crate::terms::{TermId, Terms, has};

impl Derivation {
    /// e → ⊥. Every other rule builds on this one's terms, so F and `fails` are kept out here.
    pub fn crwl1(&mut self, symbol: u32, arguments: &[u32]) -> Conclusion {
        let e = self.mentioned(symbol, arguments)?;
        if self.terms.has(e, has::FAIL + has::FAILS) {
            return Fault::Expected("an expression without #fail and fails", self.terms.brief(e)).reject();
        }
        Ok(Statement::Reduces(e, Terms::BOTTOM))
    }

    /// X → X
    pub fn crwl2(&mut self, variable: u32) -> Conclusion {
        self.require(variable, Kind::Variable, FIRST_DECLARED, "a variable")?;
        let x = self.terms.apply(variable, &[])?;
        Ok(Statement::Reduces(x, x))
    }

    /// From eᵢ → tᵢ: c(ē) → c(t̄), for c ∈ DC
    pub fn crwl3(&mut self, c: u32, premises: &[u32]) -> Conclusion {
        self.require(c, Kind::Constructor, TRUE, "a constructor")?;
        let (e, t) = self.reduce_arguments(c, premises)?;
        Ok(Statement::Reduces(e, t))
    }

    /// From eᵢ → sᵢ, C̄ and e → t, where f(s̄) → e ⇐ C̄ is a c-instance of R and t is not ⊥: f(ē) → t
    pub fn crwl4(&mut self, rule: u32, premises: &[u32], body: u32, conditions: &[u32]) -> Conclusion {
        let (call, head) = self.reduce_arguments(self.rule(rule)?.function, premises)?;
        self.instantiate(rule, head)?;
        let (e, t) = self.reduction(body)?;
        self.instance(self.rule(rule)?.body, e)?;
        self.conditions(rule, conditions, true)?;
        if t == Terms::BOTTOM {
            return Fault::SideCondition("a result other than #bot", self.terms.brief(t)).reject();
        }
        Ok(Statement::Reduces(call, t))
    }

    /// From e → t and e' → t, where t is total: e ⋈ e'
    pub fn crwl5(&mut self, left: u32, right: u32) -> Conclusion {
        self.crwl_constraint(Relation::Joinable, left, right, "the same total result", |terms, t, u| {
            Ok(terms.joins(t, u))
        })
    }

    /// From e → t and e' → t', where t and t' have a DC-clash: e <> e'
    pub fn crwl6(&mut self, left: u32, right: u32) -> Conclusion {
        self.crwl_constraint(Relation::Divergent, left, right, "results that clash", Terms::diverges)
    }

    fn reduction(&mut self, distance: u32) -> Result<(TermId, TermId)> {
        match self.premise(distance)? {
            Statement::Reduces(e, t) => Ok((e, t)),
            other => Err(self.expected("a premise e -> t", other)),
        }
    }

    /// From premises eᵢ → tᵢ: `symbol(ē)` and `symbol(t̄)`.
    fn reduce_arguments(&mut self, symbol: u32, premises: &[u32]) -> Result<(TermId, TermId)> {
        self.arguments.clear();
        self.tuple.clear();
        for &distance in premises {
            let (e, t) = self.reduction(distance)?;
            self.arguments.push(e);
            self.tuple.push(t);
        }
        Ok((self.terms.apply(symbol, &self.arguments)?, self.terms.apply(symbol, &self.tuple)?))
    }

    fn crwl_constraint(
        &mut self,
        relation: Relation,
        left: u32,
        right: u32,
        needs: &'static str,
        holds: impl Fn(&Terms, TermId, TermId) -> Result<bool>,
    ) -> Conclusion {
        let ((left, t), (right, u)) = (self.reduction(left)?, self.reduction(right)?);
        if !holds(&self.terms, t, u)? {
            return Fault::SideCondition(needs, format!("{} and {}", self.terms.brief(t), self.terms.brief(u)))
                .reject();
        }
        Ok(Statement::CrwlConstraint(Constraint { relation, left, right }))
    }
}
