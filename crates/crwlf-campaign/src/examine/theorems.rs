//! The results that hold of all derivations, tested on every statement that was gathered.

use crwlf::Calculus;
use crwlf_syntax::Relation;

use super::{Examination, Fact, are_compatible, cite};
use crate::Property;
use crate::case::{Constraint, Statement, complement};
use crate::model::sets_related;
use crate::term::{Head, Sas, Term};

impl Examination<'_> {
    pub(super) fn theorems(&mut self) {
        let facts = std::mem::take(&mut self.facts);
        for (index, fact) in facts.iter().enumerate() {
            match &fact.statement {
                Statement::Sas(_, set) if set.is(Head::Bottom) => continue,
                Statement::Sas(e, set) => self.sas_in_crwl(fact, e, set),
                Statement::Constraint(constraint) => {
                    // The greedy search has looked for the complement, so this is a test even if none is there.
                    self.findings.require(Property::Corollary1, true, String::new);
                    self.constraint_in_crwl(Property::Proposition4cd, fact, constraint);
                }
                Statement::CrwlConstraint(constraint) => self.constraint_in_crwl(Property::Table1, fact, constraint),
                Statement::Reduces(e, t) => self.is_value(Property::Table1, fact, e, t),
            }
            if fact.is_derived {
                self.is_admissible(fact);
            }
            facts[..index].iter().for_each(|earlier| self.pair(earlier, fact));
        }
    }

    fn pair(&mut self, one: &Fact, other: &Fact) {
        let case = self.case;
        let both = || format!("both {} and {}", cite(case, one), cite(case, other));
        match (&one.statement, &other.statement) {
            (Statement::Sas(_, set), _) if set.is(Head::Bottom) => {}
            (Statement::Sas(e, set), Statement::Sas(other_e, other_set)) => {
                if are_compatible(one.calculus, other.calculus) {
                    // Lemma 1(a), of which Theorem 1 is the case of equal expressions.
                    if e.consistent(other_e) {
                        self.findings.require(Property::Theorem1, set.consistent(other_set), both);
                    }
                } else if e == other_e && set.is_complete() && other_set.is_complete() && !self.oracle.reaches_fails(e)
                {
                    let values = |set: &Sas| set.iter().filter(|t| t.is_total()).cloned().collect::<Sas>();
                    let same = values(set) == values(other_set) && set.is(Head::Fail) == other_set.is(Head::Fail);
                    self.findings.require(Property::SameValues, same, both);
                }
            }
            // Lemma 1(b), likewise. Without `fails` it holds across the calculi.
            (Statement::Constraint(c), Statement::Constraint(d))
                if c.relation == complement(d.relation)
                    && c.left.consistent(&d.left)
                    && c.right.consistent(&d.right) =>
            {
                if are_compatible(one.calculus, other.calculus) {
                    self.findings.require(Property::Corollary1, false, both);
                } else if (&c.left, &c.right) == (&d.left, &d.right)
                    && !self.oracle.reaches_fails(&c.left)
                    && !self.oracle.reaches_fails(&c.right)
                {
                    self.findings.require(Property::SameValues, false, both);
                }
            }
            _ => {}
        }
    }

    /// Theorem 2 and Propositions 4(a) and 5.
    fn sas_in_crwl(&mut self, fact: &Fact, e: &Term, set: &Sas) {
        let case = self.case;
        let Some(denotation) = self.oracle.denote(e) else { return };
        let yet = |t: &Term| format!("{}, yet {} -> {} in CRWL", cite(case, fact), case.text(&e.hat()), case.text(t));
        let mut values = denotation.values.iter().filter(|t| !t.is(Head::Bottom));
        if set.is(Head::Fail) && !e.is(Head::Fail) {
            let value = values.next_back();
            self.findings.require(Property::Theorem2, value.is_none(), || value.map(yet).unwrap_or_default());
            self.findings.failure_beyond_clash |= fact.beyond_clash;
            self.findings.failure_uncut |= denotation.whole;
        }
        // ⊥ is consistent with anything, so a SAS that holds it tests nothing.
        if !set.iter().any(|member| member.is(Head::Bottom)) {
            for t in values {
                self.findings.require(Property::Proposition5, set.iter().any(|member| member.consistent(t)), || yet(t));
            }
        }
        if fact.calculus == Calculus::Wellfounded {
            self.has_crwl_values(fact, e, set);
        }
        for member in set.iter() {
            self.is_value(Property::Proposition4a, fact, e, &member.hat());
        }
    }

    /// The fact implies `ê → t`.
    fn is_value(&mut self, property: Property, fact: &Fact, e: &Term, t: &Term) {
        let case = self.case;
        let Some(denotation) = self.oracle.denote(e).filter(|_| !t.is(Head::Bottom)) else { return };
        let found = denotation.values.contains(t);
        if found || denotation.whole {
            let detail = || format!("{}, yet {} is no CRWL value", cite(case, fact), case.text(t));
            self.findings.require(property, found, detail);
        }
    }

    /// A condition that is derived holds in CRWL, and one whose failure is derived does not.
    fn constraint_in_crwl(&mut self, property: Property, fact: &Fact, constraint: &Constraint) {
        let (case, Constraint { relation, left, right }) = (self.case, constraint);
        let (Some(left), Some(right)) = (self.oracle.denote(left), self.oracle.denote(right)) else {
            return;
        };
        let expected = matches!(relation, Relation::Joinable | Relation::Divergent);
        let condition = if expected { *relation } else { complement(*relation) };
        let found = sets_related(condition, &left.values, &right.values, Default::default());
        if found || left.whole && right.whole {
            let detail = || format!("{}, yet not in CRWL", cite(case, fact));
            self.findings.require(property, found == expected, detail);
        }
    }
}
