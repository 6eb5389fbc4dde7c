//! Table 2: the rules of CRWLF. Rule 8 is in `patterns`.

use super::derivation::{Conclusion, Derivation};
use super::flaw::{Flaw, Found, Result, ensure};
use super::instance::Instance;
use super::statement::{Constraint, Relation, Statement, TermId};
use super::steps::{Set, mark};
use super::terms::{Terms, has};
use crate::format::{FAIL, FAILS, FALSE, FIRST_DECLARED, Kind, TRUE};

/// `call ◁_rule set`, and the number of the call's tuple in the product in hand.
#[derive(Clone, Copy)]
struct Contribution {
    step: usize,
    tuple: usize,
    rule: u32,
    call: TermId,
    set: Set,
}

/// The parts of the step in hand: its arguments, their SASs, one tuple from those, and the members of its own SAS.
#[derive(Default)]
pub(super) struct Table2 {
    arguments: Vec<TermId>,
    factors: Vec<Set>,
    tuple: Vec<TermId>,
    listed: Vec<Contribution>,
    members: Vec<TermId>,
    instance: Instance,
}

impl Table2 {
    /// e ◁ {⊥}
    pub fn rule1(&mut self, d: &mut Derivation, symbol: u32, arguments: &[u32]) -> Conclusion {
        let e = d.mentioned(symbol, arguments, &mut self.arguments)?;
        Ok(Statement::Sas(e, Set::One(Terms::BOTTOM)))
    }

    /// X ◁ {X}
    pub fn rule2(d: &mut Derivation, variable: u32) -> Conclusion {
        d.require(variable, Kind::Variable, FIRST_DECLARED, "a variable")?;
        let x = d.terms.apply(variable, &[])?;
        Ok(Statement::Sas(x, Set::One(x)))
    }

    /// From eᵢ ◁ Cᵢ: c(ē) ◁ {c(t̄) | t̄ ∈ C₁ × … × Cₙ}, for c ∈ DC ∪ {F}
    pub fn rule3(&mut self, d: &mut Derivation, c: u32, premises: &[u32]) -> Conclusion {
        d.require(c, Kind::Constructor, FAIL, "a constructor or #fail")?;
        let (e, tuples) = self.arguments(d, c, premises)?;
        for number in 0..tuples {
            self.select_tuple(d, number);
            let t = if self.tuple.iter().eq(&self.arguments) { e } else { d.terms.construct(c, &self.tuple)? };
            d.terms.budget.push(&mut self.members, t)?;
        }
        self.conclude(d, e)
    }

    /// From eᵢ ◁ Cᵢ, and f(t̄) ◁_R C_R,t̄ for every rule R of f and t̄ ∈ C₁ × … × Cₙ: f(ē) ◁ keep(⋃ C_R,t̄)
    pub fn rule4(&mut self, d: &mut Derivation, f: u32, premises: &[u32], contributions: &[u32]) -> Conclusion {
        d.require(f, Kind::Function, FIRST_DECLARED, "a declared function")?;
        let (e, tuples) = self.arguments(d, f, premises)?;
        self.list_contributions(d, f, contributions)?;

        let (mut next, mut failure) = (0, false);
        for number in 0..tuples {
            let first = next;
            next += self.listed[first..].iter().take_while(|c| c.tuple == number).count();
            // Each rule that is not listed must contribute {F} by rule 8.
            if next - first < d.program.rules_of[f as usize].len() {
                failure = true;
                self.select_tuple(d, number);
                let is_missing =
                    |rule: &&u32| self.listed[first..next].binary_search_by_key(*rule, |c| c.rule).is_err();
                if let Some(&rule) = d.program.patterns.rule8(&d.terms, f, &self.tuple)?.iter().find(is_missing) {
                    return Flaw::MissingContribution { call: d.terms.apply(f, &self.tuple)?, rule }.reject();
                }
            }
        }

        for contribution in &self.listed {
            d.terms.budget.extend(&mut self.members, d.steps.sorted(&contribution.set))?;
        }
        if failure {
            d.terms.budget.push(&mut self.members, Terms::FAIL)?;
        }
        d.keep(&mut self.members, 0)?;
        self.conclude(d, e)
    }

    /// f(t̄) ◁_R {⊥}
    pub fn rule5(&mut self, d: &mut Derivation, rule: u32, tuple: &[u32]) -> Conclusion {
        let call = self.call(d, rule, tuple)?;
        Ok(Statement::Contribution(rule, call, Set::One(Terms::BOTTOM)))
    }

    /// From e ◁ C and C̄, where f(t̄) → e ⇐ C̄ is a c-instance of R: f(t̄) ◁_R C
    pub fn rule6(&mut self, d: &mut Derivation, rule: u32, tuple: &[u32], body: u32, tests: &[u32]) -> Conclusion {
        let call = self.call(d, rule, tuple)?;
        self.instance.of(d, rule, call)?;
        let (e, set) = sas(d, body)?;
        self.instance.check(d, d.rule(rule)?.body, e)?;
        self.instance.conditions(d, rule, tests, false)?;
        Ok(Statement::Contribution(rule, call, set))
    }

    /// From the complement of one condition of a c-instance of R: f(t̄) ◁_R {F}
    pub fn rule7(&mut self, d: &mut Derivation, rule: u32, tuple: &[u32], index: u32, premise: u32) -> Conclusion {
        let call = self.call(d, rule, tuple)?;
        self.instance.of(d, rule, call)?;
        let Some(&condition) = d.rule(rule)?.conditions.get(index as usize) else {
            return Flaw::Unknown("condition", index).reject();
        };
        let complement = Constraint { relation: condition.relation.complement(), ..condition };
        self.instance.condition(d, complement, premise, false)?;
        Ok(Statement::Contribution(rule, call, Set::One(Terms::FAIL)))
    }

    /// Rules 9 to 12. From e ◁ C and e' ◁ C', where C and C' satisfy the relation: that constraint on e and e'
    pub fn constraint(d: &mut Derivation, relation: Relation, left: u32, right: u32) -> Conclusion {
        let ((left, of_left), (right, of_right)) = (sas(d, left)?, sas(d, right)?);
        let (of_left, of_right) = (d.steps.sorted(&of_left), d.steps.sorted(&of_right));
        if !d.terms.satisfy(relation, of_left, of_right)? {
            let needs = match relation {
                Relation::Joinable => "a common total member",
                Relation::Divergent => "two members that clash",
                Relation::NotJoinable => "a clash or #fail in every pair",
                Relation::NotDivergent => "every pair to agree up to #fail",
            };
            return Flaw::SideCondition(needs, Found::Sets(of_left.into(), of_right.into())).reject();
        }
        Ok(Statement::Constraint(Constraint { relation, left, right }))
    }

    /// From e ◁ {F}: fails(e) ◁ {true}
    pub fn rule13(d: &mut Derivation, premise: u32) -> Conclusion {
        fails(d, premise, TRUE, "the SAS {#fail}", |set| set == [Terms::FAIL])
    }

    /// From e ◁ C, where some t ∈ C is neither ⊥ nor F: fails(e) ◁ {false}
    pub fn rule14(d: &mut Derivation, premise: u32) -> Conclusion {
        fails(d, premise, FALSE, "a member other than #bot and #fail", has_value)
    }

    /// Takes in hand premises eᵢ ◁ Cᵢ. Gives `symbol(ē)` and the size of C₁ × … × Cₙ.
    #[inline(always)]
    fn arguments(&mut self, d: &mut Derivation, symbol: u32, premises: &[u32]) -> Result<(TermId, usize)> {
        self.arguments.clear();
        self.factors.clear();
        for &distance in premises {
            let (e, set) = sas(d, distance)?;
            d.terms.budget.push(&mut self.arguments, e)?;
            d.terms.budget.push(&mut self.factors, set)?;
        }
        let e = d.terms.apply(symbol, &self.arguments)?;
        let tuples = d.terms.budget.product(self.factors.iter().map(|set| d.steps.sorted(set).len()))?;
        d.terms.budget.work(tuples.saturating_mul(premises.len()))?;
        Ok((e, tuples))
    }

    /// Takes in hand a tuple of the product. They are numbered in increasing order.
    #[inline(always)]
    fn select_tuple(&mut self, d: &Derivation, mut number: usize) {
        self.tuple.resize(self.factors.len(), Terms::BOTTOM);
        for index in (0..self.factors.len()).rev() {
            self.tuple[index] = take_digit(&mut number, d.steps.sorted(&self.factors[index]));
        }
    }

    /// Takes in hand the contributions of a rule 4, in increasing order of tuple and rule, at most one for a pair.
    #[inline(always)]
    fn list_contributions(&mut self, d: &mut Derivation, f: u32, distances: &[u32]) -> Result<()> {
        if !distances.is_sorted_by(|a, b| a < b) {
            return Flaw::Order.reject();
        }
        d.terms.budget.work(distances.len() * self.factors.len())?;
        self.listed.clear();
        for &distance in distances {
            let step = d.premise(distance)?;
            let Statement::Contribution(rule, call, set) = d.steps.get(step) else {
                return Flaw::Expected("a contribution", Found::Step(step)).reject();
            };
            d.approximates |= d.steps.is(step, mark::APPROXIMATE);
            d.terms.budget.push(&mut self.listed, Contribution { step, tuple: 0, rule, call, set })?;
        }
        for c in &mut self.listed {
            let tuple = d.terms.arguments(c.call).iter().zip(&self.factors).try_fold(0, |number, (t, set)| {
                Some(number * d.steps.sorted(set).len() + d.steps.sorted(set).binary_search(t).ok()?)
            });
            c.tuple = tuple.filter(|_| d.terms.symbol(c.call) == f).ok_or(Flaw::StrayContribution(c.step))?;
        }
        let key = |c: &Contribution| (c.tuple, c.rule);
        self.listed.sort_unstable_by_key(key);
        if let Some([c, _]) = self.listed.windows(2).find(|pair| key(&pair[0]) == key(&pair[1])) {
            return Flaw::RepeatedContribution { call: c.call, rule: c.rule }.reject();
        }
        Ok(())
    }

    /// The function of a rule, applied to a tuple of c-terms.
    #[inline(always)]
    fn call(&mut self, d: &mut Derivation, rule: u32, tuple: &[u32]) -> Result<TermId> {
        let call = d.mentioned(d.rule(rule)?.function, tuple, &mut self.arguments)?;
        for &t in &self.arguments {
            ensure(!d.terms.has(t, has::CALL), "a c-term in the tuple", || Found::Term(t))?;
        }
        Ok(call)
    }

    /// e ◁ the members in hand, which are distinct.
    #[inline(always)]
    fn conclude(&mut self, d: &mut Derivation, e: TermId) -> Conclusion {
        self.members.sort_unstable();
        let set = d.steps.store(&d.terms, &self.members)?;
        self.members.clear();
        Ok(Statement::Sas(e, set))
    }
}

/// The member that the number of a tuple takes from its last set. The number is left for the sets before.
#[inline(always)]
pub(super) fn take_digit(number: &mut usize, set: &[TermId]) -> TermId {
    let digit;
    (*number, digit) = if *number < set.len() { (0, *number) } else { (*number / set.len(), *number % set.len()) };
    set[digit]
}

/// The condition of rule 14.
pub(super) fn has_value(set: &[TermId]) -> bool {
    set.iter().any(|&t| t != Terms::BOTTOM && t != Terms::FAIL)
}

#[inline(always)]
fn sas(d: &mut Derivation, distance: u32) -> Result<(TermId, Set)> {
    let step = d.premise(distance)?;
    d.sas(step)
}

fn fails(
    d: &mut Derivation,
    premise: u32,
    answer: u32,
    needs: &'static str,
    test: fn(&[TermId]) -> bool,
) -> Conclusion {
    let (e, set) = sas(d, premise)?;
    if !test(d.steps.sorted(&set)) {
        return Flaw::SideCondition(needs, Found::Set(d.steps.sorted(&set).into())).reject();
    }
    let (call, answer) = (d.terms.apply(FAILS, &[e])?, d.terms.apply(answer, &[])?);
    Ok(Statement::Sas(call, Set::One(answer)))
}
