//! The rules of CRWLF. Rule 8 is in `clash`.

use crate::derivation::{Conclusion, Derivation, Set};
use crate::error::{Fault, Result};
use crate::format::{Calculus, FAIL, FAILS, FALSE, FIRST_DECLARED, Kind, TRUE};
use crate::print::BRIEF;
use crate::statement::{Constraint, Relation, Statement};
use crate::terms::{Head, TermId, Terms, has};

/// `call ◁_rule set`, and the number of the call's tuple in the product in hand.
#[derive(Clone, Copy)]
pub(crate) struct Contribution {
    tuple: usize,
    rule: u32,
    call: TermId,
    set: Set,
}

impl Derivation {
    /// e ◁ {⊥}
    pub fn rule1(&mut self, symbol: u32, arguments: &[u32]) -> Conclusion {
        let e = self.mentioned(symbol, arguments)?;
        Ok(Statement::Sas(e, Set::One(Terms::BOTTOM)))
    }

    /// X ◁ {X}
    pub fn rule2(&mut self, variable: u32) -> Conclusion {
        self.require(variable, Kind::Variable, FIRST_DECLARED, "a variable")?;
        let x = self.terms.apply(variable, &[])?;
        Ok(Statement::Sas(x, Set::One(x)))
    }

    /// From eᵢ ◁ Cᵢ: c(ē) ◁ {c(t̄) | t̄ ∈ C₁ × … × Cₙ}, for c ∈ DC ∪ {F}
    pub fn rule3(&mut self, c: u32, premises: &[u32]) -> Conclusion {
        self.require(c, Kind::Constructor, FAIL, "a constructor or #fail")?;
        let (e, tuples) = self.arguments(c, premises)?;
        for number in 0..tuples {
            self.select_tuple(number);
            let t = if self.tuple.iter().eq(&self.arguments) { e } else { self.terms.apply(c, &self.tuple)? };
            self.gathered.push(t);
        }
        Ok(Statement::Sas(e, self.seal()?))
    }

    /// From eᵢ ◁ Cᵢ, and f(t̄) ◁_R C_R,t̄ for every rule R of f and t̄ ∈ C₁ × … × Cₙ: f(ē) ◁ ⋃ C_R,t̄
    pub fn rule4(&mut self, f: u32, premises: &[u32], contributions: &[u32]) -> Conclusion {
        self.require(f, Kind::Function, FIRST_DECLARED, "a declared function")?;
        let (e, tuples) = self.arguments(f, premises)?;
        self.list_contributions(f, contributions)?;

        let (mut next, mut failure) = (0, false);
        for number in 0..tuples {
            let first = next;
            next += self.listed[first..].iter().take_while(|c| c.tuple == number).count();
            // Each rule that is not listed must contribute {F} by rule 8.
            if next - first < self.program.rule_counts[f as usize] {
                failure = true;
                self.select_tuple(number);
                let is_missing =
                    |rule: &&u32| self.listed[first..next].binary_search_by_key(*rule, |c| c.rule).is_err();
                if let Some(&rule) = self.program.patterns.rule8(&self.terms, f, &self.tuple)?.iter().find(is_missing) {
                    let call = self.terms.apply(f, &self.tuple)?;
                    return Fault::MissingContribution { call: self.terms.brief(call), rule }.reject();
                }
            }
        }

        let mut union = std::mem::take(&mut self.gathered);
        for contribution in &self.listed {
            let members = self.set(&contribution.set);
            self.terms.budget.work(members.len())?;
            self.terms.budget.room(2 * size_of::<TermId>() * (union.len() + members.len()))?;
            failure |= members.contains(&Terms::FAIL);
            union.extend(members.iter().filter(|&&t| t != Terms::FAIL));
        }
        if failure && (union.is_empty() || self.calculus == Calculus::Paper) {
            union.push(Terms::FAIL);
        }
        self.gathered = union;
        Ok(Statement::Sas(e, self.seal()?))
    }

    /// f(t̄) ◁_R {⊥}
    pub fn rule5(&mut self, rule: u32, tuple: &[u32]) -> Conclusion {
        let call = self.call(rule, tuple)?;
        Ok(Statement::Contribution(rule, call, Set::One(Terms::BOTTOM)))
    }

    /// From e ◁ C and C̄, where f(t̄) → e ⇐ C̄ is a c-instance of R: f(t̄) ◁_R C
    pub fn rule6(&mut self, rule: u32, tuple: &[u32], body: u32, conditions: &[u32]) -> Conclusion {
        let call = self.call(rule, tuple)?;
        self.instantiate(rule, call)?;
        let (e, set) = self.sas(body)?;
        self.instance(self.rule(rule)?.body, e)?;
        self.conditions(rule, conditions, false)?;
        Ok(Statement::Contribution(rule, call, set))
    }

    /// From the complement of one condition of a c-instance of R: f(t̄) ◁_R {F}
    pub fn rule7(&mut self, rule: u32, tuple: &[u32], index: u32, premise: u32) -> Conclusion {
        let call = self.call(rule, tuple)?;
        self.instantiate(rule, call)?;
        let Some(&condition) = self.rule(rule)?.conditions.get(index as usize) else {
            return Fault::Unknown("condition", index).reject();
        };
        self.condition(Constraint { relation: condition.relation.complement(), ..condition }, premise, false)?;
        Ok(Statement::Contribution(rule, call, Set::One(Terms::FAIL)))
    }

    /// From e ◁ C and e' ◁ C', where ∃ t ∈ C, t' ∈ C'. t ↓ t': e ⋈ e'
    pub fn rule9(&mut self, left: u32, right: u32) -> Conclusion {
        self.constraint(Relation::Joinable, left, right, "a common total member", |terms, c, d| {
            terms.budget.work(c.len())?;
            Ok(c.iter().any(|&t| d.binary_search(&t).is_ok_and(|found| terms.joins(t, d[found]))))
        })
    }

    /// From e ◁ C and e' ◁ C', where ∃ t ∈ C, t' ∈ C'. t ↑ t': e <> e'
    pub fn rule10(&mut self, left: u32, right: u32) -> Conclusion {
        self.constraint(Relation::Divergent, left, right, "two members that clash", |terms, c, d| {
            some_pair(terms, c, d, |t, u| terms.diverges(t, u))
        })
    }

    /// From e ◁ C and e' ◁ C', where ↓ fails for all t ∈ C, t' ∈ C': the failure of e ⋈ e'
    pub fn rule11(&mut self, left: u32, right: u32) -> Conclusion {
        self.constraint(Relation::NotJoinable, left, right, "a clash or #fail in every pair", |terms, c, d| {
            Ok(!some_pair(terms, c, d, |t, u| Ok(!terms.fails_to_join(t, u)?))?)
        })
    }

    /// From e ◁ C and e' ◁ C', where ↑ fails for all t ∈ C, t' ∈ C': the failure of e <> e'
    pub fn rule12(&mut self, left: u32, right: u32) -> Conclusion {
        self.constraint(Relation::NotDivergent, left, right, "every pair to agree up to #fail", |terms, c, d| {
            Ok(!some_pair(terms, c, d, |t, u| Ok(!terms.fails_to_diverge(t, u)?))?)
        })
    }

    /// From e ◁ {F}: fails(e) ◁ {true}
    pub fn rule13(&mut self, premise: u32) -> Conclusion {
        self.fails(premise, TRUE, "the SAS {#fail}", |set| set == [Terms::FAIL])
    }

    /// From e ◁ C, where some t ∈ C is neither ⊥ nor F: fails(e) ◁ {false}
    pub fn rule14(&mut self, premise: u32) -> Conclusion {
        self.fails(premise, FALSE, "a member other than #bot and #fail", |set| {
            set.iter().any(|&t| t != Terms::BOTTOM && t != Terms::FAIL)
        })
    }

    #[inline(always)]
    fn sas(&mut self, distance: u32) -> Result<(TermId, Set)> {
        match self.premise(distance)? {
            Statement::Sas(e, set) => Ok((e, set)),
            other => Err(self.expected("a premise e <| C", other)),
        }
    }

    /// Takes in hand premises eᵢ ◁ Cᵢ. Gives `symbol(ē)` and the size of C₁ × … × Cₙ.
    #[inline(always)]
    fn arguments(&mut self, symbol: u32, premises: &[u32]) -> Result<(TermId, usize)> {
        self.arguments.clear();
        self.factors.clear();
        for &distance in premises {
            let (e, set) = self.sas(distance)?;
            self.arguments.push(e);
            self.factors.push(set);
        }
        let e = self.terms.apply(symbol, &self.arguments)?;
        let tuples = self.terms.budget.product(self.factors.iter().map(|set| self.set(set).len()))?;
        self.terms.budget.work(tuples.saturating_mul(premises.len()))?;
        Ok((e, tuples))
    }

    /// Takes in hand a tuple of the product. They are numbered in increasing order.
    #[inline(always)]
    fn select_tuple(&mut self, mut number: usize) {
        self.tuple.resize(self.factors.len(), Terms::BOTTOM);
        for index in (0..self.factors.len()).rev() {
            let set = self.set(&self.factors[index]);
            let digit;
            (number, digit) = if number == 0 { (0, 0) } else { (number / set.len(), number % set.len()) };
            self.tuple[index] = set[digit];
        }
    }

    /// Takes in hand the contributions of a rule 4, in increasing order of tuple and rule, at most one for a pair.
    #[inline(always)]
    fn list_contributions(&mut self, f: u32, distances: &[u32]) -> Result<()> {
        if !distances.is_sorted_by(|a, b| a < b) {
            return Fault::Order.reject();
        }
        self.terms.budget.work(distances.len() * self.factors.len())?;
        self.listed.clear();
        for &distance in distances {
            match self.premise(distance)? {
                Statement::Contribution(rule, call, set) => {
                    self.listed.push(Contribution { tuple: 0, rule, call, set })
                }
                other => return Err(self.expected("a contribution", other)),
            }
        }
        // Short loops let the processor fetch many far steps at a time.
        let foreign = self.listed.iter().position(|c| self.terms.head(c.call) != Head::Symbol(f));
        for position in 0..self.listed.len() {
            let Contribution { rule, call, set, .. } = self.listed[position];
            let tuple =
                self.terms.arguments(call).iter().zip(&self.factors).try_fold(0, |number, (t, c)| {
                    Some(number * self.set(c).len() + self.set(c).binary_search(t).ok()?)
                });
            let Some(tuple) = tuple.filter(|_| foreign != Some(position)) else {
                let stray = Statement::Contribution(rule, call, self.set(&set));
                return Fault::StrayContribution(self.terms.statement(stray, BRIEF)).reject();
            };
            self.listed[position].tuple = tuple;
        }
        let key = |c: &Contribution| (c.tuple, c.rule);
        self.listed.sort_unstable_by_key(key);
        if let Some([c, _]) = self.listed.windows(2).find(|pair| key(&pair[0]) == key(&pair[1])) {
            let call = self.terms.brief(c.call);
            return Fault::Duplicate(format!("the contribution of program rule {} to {call}", c.rule)).reject();
        }
        Ok(())
    }

    /// The function of a rule, applied to a tuple of c-terms.
    #[inline(always)]
    fn call(&mut self, rule: u32, tuple: &[u32]) -> Result<TermId> {
        let call = self.mentioned(self.rule(rule)?.function, tuple)?;
        match self.terms.arguments(call).iter().find(|&&t| self.terms.has(t, has::CALL)) {
            Some(&e) => Fault::Expected("a c-term in the tuple", self.terms.brief(e)).reject(),
            None => Ok(call),
        }
    }

    fn constraint(
        &mut self,
        relation: Relation,
        left: u32,
        right: u32,
        needs: &'static str,
        holds: impl Fn(&Terms, &[TermId], &[TermId]) -> Result<bool>,
    ) -> Conclusion {
        let ((left, c), (right, d)) = (self.sas(left)?, self.sas(right)?);
        let (c, d) = (self.set(&c), self.set(&d));
        if !holds(&self.terms, c, d)? {
            let sets = format!("{} and {}", self.terms.set(c, BRIEF), self.terms.set(d, BRIEF));
            return Fault::SideCondition(needs, sets).reject();
        }
        Ok(Statement::Constraint(Constraint { relation, left, right }))
    }

    fn fails(
        &mut self,
        premise: u32,
        answer: u32,
        needs: &'static str,
        holds: impl Fn(&[TermId]) -> bool,
    ) -> Conclusion {
        let (e, set) = self.sas(premise)?;
        if !holds(self.set(&set)) {
            return Fault::SideCondition(needs, self.terms.set(self.set(&set), BRIEF)).reject();
        }
        let (call, answer) = (self.terms.apply(FAILS, &[e])?, self.terms.apply(answer, &[])?);
        Ok(Statement::Sas(call, Set::One(answer)))
    }
}

fn some_pair(
    terms: &Terms,
    c: &[TermId],
    d: &[TermId],
    related: impl Fn(TermId, TermId) -> Result<bool>,
) -> Result<bool> {
    for &t in c {
        for &u in d {
            terms.budget.work(1)?;
            if related(t, u)? {
                return Ok(true);
            }
        }
    }
    Ok(false)
}
