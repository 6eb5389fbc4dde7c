//! Makes a counterexample small.

use crwlf_syntax::Kind;

use crate::case::{Case, Constraint, Goal, Rule};
use crate::lists::{changes, removals};
use crate::model::Planted;
use crate::term::{Head, Term};
use crate::{Property, Violation};

/// A smaller program draws other derivations, so each candidate is given several seeds.
const SEEDS: u64 = 32;
/// The most cases examined for one counterexample.
const BUDGET: u64 = 20_000;
/// So many steps of the prover count as one more case.
const STEPS_PER_CASE: u64 = 20_000;

impl Case {
    /// The cases one step smaller, the boldest steps first.
    pub fn smaller(&self) -> Vec<Case> {
        let mut found = Vec::new();
        if self.goals.len() > 1 {
            found.extend(removals(&self.goals).map(|goals| Case { goals, ..self.clone() }));
        }
        found.extend(removals(&self.rules).map(|rules| Case { rules, ..self.clone() }));
        found.extend(changes(&self.goals, |goal| self.smaller_goals(goal)).map(|goals| Case { goals, ..self.clone() }));
        found.extend(changes(&self.rules, |rule| self.smaller_rules(rule)).map(|rules| Case { rules, ..self.clone() }));
        found
    }

    /// Shrinks a case for as long as it breaks the property.
    pub(crate) fn shrink(mut self, mut violation: Violation, planted: Planted) -> (Case, Violation) {
        if matches!(violation.property, Property::FreeVariables | Property::Claims) {
            // Those tests need only the seed, and their detail has the program.
            (self.rules, self.goals) = (Vec::new(), vec![Goal::Evaluate(Term::leaf(Head::TRUE))]);
            return (self, violation);
        }
        let (property, mut budget) = (violation.property, BUDGET);
        let mut breaks = |case: Case| {
            let findings = (budget > 0).then(|| case.examine_with(planted))?;
            budget = budget.saturating_sub(1 + findings.prover_steps / STEPS_PER_CASE);
            let violation = findings.violation(property).cloned()?;
            Some((case, violation))
        };
        loop {
            let smaller = self.smaller();
            let reseeded = (0..SEEDS).flat_map(|seed| smaller.iter().map(move |case| Case { seed, ..case.clone() }));
            match smaller.iter().cloned().chain(reseeded).find_map(&mut breaks) {
                Some(found) => (self, violation) = found,
                None => return (self, violation),
            }
        }
    }

    fn smaller_goals(&self, goal: &Goal) -> Vec<Goal> {
        let mut found: Vec<Goal> = goal.expressions().into_iter().cloned().map(Goal::Evaluate).collect();
        match goal {
            Goal::Evaluate(e) => return self.smaller_terms(e).into_iter().map(Goal::Evaluate).collect(),
            Goal::Sas(e, set) => {
                found.extend(self.smaller_terms(e).into_iter().map(|e| Goal::Sas(e, set.clone())));
                let sets = removals(set).filter(|set| !set.is_empty()).chain(changes(set, |t| self.smaller_terms(t)));
                found.extend(sets.map(|set| Goal::Sas(e.clone(), set.into_iter().collect())));
            }
            Goal::Constraint(c) => found.extend(self.smaller_constraints(c).into_iter().map(Goal::Constraint)),
            Goal::Reduce(e, t) => {
                found.extend(self.smaller_terms(e).into_iter().map(|e| Goal::Reduce(e, t.clone())));
                found.extend(self.smaller_terms(t).into_iter().map(|t| Goal::Reduce(e.clone(), t)));
            }
        }
        found
    }

    fn smaller_constraints(&self, c: &Constraint) -> Vec<Constraint> {
        let lefts = self.smaller_terms(&c.left).into_iter().map(|left| Constraint { left, ..c.clone() });
        lefts.chain(self.smaller_terms(&c.right).into_iter().map(|right| Constraint { right, ..c.clone() })).collect()
    }

    fn smaller_rules(&self, rule: &Rule) -> Vec<Rule> {
        let conditions = removals(&rule.conditions).chain(changes(&rule.conditions, |c| self.smaller_constraints(c)));
        let mut found: Vec<Rule> = conditions.map(|conditions| Rule { conditions, ..rule.clone() }).collect();
        found.extend(self.smaller_terms(&rule.body).into_iter().map(|body| Rule { body, ..rule.clone() }));
        found.extend(rule.is_default.then(|| Rule { is_default: false, ..rule.clone() }));
        let fresh = Term::leaf(Head::Variable(u32::MAX));
        let smaller_patterns = |pattern: &Term| {
            let mut patterns = self.smaller_terms(pattern);
            patterns.extend((!pattern.arguments().is_empty()).then(|| fresh.clone()));
            patterns
        };
        for patterns in changes(rule.head.arguments(), smaller_patterns) {
            found.extend(renumbered(&Rule { head: Term::new(rule.head.head(), patterns), ..rule.clone() }));
        }
        found
    }

    /// A compound term gives way to a constant or to an argument, or has a smaller argument.
    fn smaller_terms(&self, term: &Term) -> Vec<Term> {
        if term.arguments().is_empty() && !matches!(term.head(), Head::Function(_)) {
            return Vec::new();
        }
        let constants = (0..).zip(&self.symbols).filter(|(_, s)| s.kind == Kind::Constructor && s.arity == 0);
        let mut found: Vec<Term> = constants.map(|(number, _)| Term::leaf(Head::Constructor(number))).collect();
        found.reverse();
        found.extend(term.arguments().iter().cloned());
        found.extend(changes(term.arguments(), |t| self.smaller_terms(t)).map(|list| Term::new(term.head(), list)));
        found
    }
}

/// The rule with its variables numbered in the order of its head, unless one is no longer there.
fn renumbered(rule: &Rule) -> Option<Rule> {
    let is_variable = |term: &&Term| matches!(term.head(), Head::Variable(_));
    let variables: Vec<&Term> = rule.head.subterms().into_iter().filter(is_variable).collect();
    let bound = rule.terms().flat_map(Term::subterms).filter(is_variable).all(|x| variables.contains(&x));
    let number = |term: &Term| variables.iter().position(|&x| x == term).map(|n| Term::leaf(Head::Variable(n as u32)));
    bound.then(|| rule.map(|term| term.replace(&mut |term| number(term))))
}
