//! Table 1. The search is always exhaustive. Expressions hold no F and reach no `fails`.

use crwlf_check::format::Step;
use crwlf_syntax::Relation;

use super::relations::{matching, related};
use super::{Derived, Found, Model, steps};
use crate::case::Constraint;
use crate::term::{Head, Term};

impl Model<'_> {
    /// The derivations of `e → t`.
    pub fn reductions(&mut self, e: &Term, depth: u32) -> Found<Term> {
        if let Some(found) = self.known_reductions.get(&(e.clone(), depth)) {
            return found.clone();
        }
        let (mut found, symbol) = (Vec::new(), e.head().number());
        self.add(&mut found, Term::leaf(Head::Bottom), |this| Step::Crwl1 {
            symbol,
            arguments: this.names_of(e.arguments()),
        });
        match e.head() {
            _ if !self.fits(e) => {}
            Head::Free(variable) => self.add(&mut found, e.clone(), |_| Step::Crwl2 { variable }),
            Head::Constructor(_) => self.crwl3(e, depth, &mut found),
            Head::Function(_) if depth > 0 => self.crwl4(e, depth, &mut found),
            _ => {}
        }
        let found: Found<Term> = found.into();
        self.known_reductions.insert((e.clone(), depth), found.clone());
        found
    }

    fn crwl3(&mut self, e: &Term, depth: u32, found: &mut Vec<Derived<Term>>) {
        for premises in self.premises(e, |this, argument| this.reductions(argument, depth)) {
            let t = Term::new(e.head(), results(&premises));
            if self.fits(&t) {
                self.add(found, t, |_| Step::Crwl3 { constructor: e.head().number(), premises: steps(&premises) });
            }
        }
    }

    fn crwl4(&mut self, e: &Term, depth: u32, found: &mut Vec<Derived<Term>>) {
        for premises in self.premises(e, |this, argument| this.reductions(argument, depth)) {
            let tuple = results(&premises);
            for (number, rule) in (0..).zip(&self.case.rules).filter(|(_, rule)| rule.head.is(e.head())) {
                let Some(theta) = matching(rule.head.arguments(), &tuple).filter(|_| self.spend(1)) else { continue };
                let prove = |c: &Constraint| self.crwl_constraint(&c.map(|side| side.instance(&theta)), depth - 1);
                let Some(conditions) = rule.conditions.iter().map(prove).collect::<Option<Vec<u32>>>() else {
                    continue;
                };
                // ⊥ is among the results already, by rule 1, so it is never derived here.
                for body in self.reductions(&rule.body.instance(&theta), depth - 1).iter() {
                    self.add(found, body.result.clone(), |_| Step::Crwl4 {
                        rule: number,
                        premises: steps(&premises),
                        body: body.step,
                        conditions: conditions.clone(),
                    });
                }
            }
        }
    }

    /// Rules 5 and 6.
    pub fn crwl_constraint(&mut self, constraint: &Constraint, depth: u32) -> Option<u32> {
        let (left, right) = (self.reductions(&constraint.left, depth), self.reductions(&constraint.right, depth));
        let mut pairs = left.iter().flat_map(|left| right.iter().map(move |right| (left, right)));
        let (left, right) = pairs.find(|(l, r)| related(constraint.relation, &l.result, &r.result, self.planted))?;
        let (left, right) = (left.step, right.step);
        match constraint.relation {
            Relation::Joinable => Some(self.push(Step::Crwl5 { left, right })),
            Relation::Divergent => Some(self.push(Step::Crwl6 { left, right })),
            Relation::NotJoinable | Relation::NotDivergent => None,
        }
    }
}

fn results(premises: &[Derived<Term>]) -> Vec<Term> {
    premises.iter().map(|premise| premise.result.clone()).collect()
}
