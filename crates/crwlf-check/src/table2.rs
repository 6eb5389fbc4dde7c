//! The rules of CRWLF. Rule 8 is in `clash`.

use crate::derivation::{Conclusion, Derivation, Set};
use crate::error::Fault;
use crate::format::{Calculus, FAIL, FAILS, FALSE, FIRST_DECLARED, Kind, TRUE};
use crate::list::List;
use crate::print::BRIEF;
use crate::statement::{Constraint, Relation, Statement};
use crate::terms::{Head, TermId, Terms, has};

/// `call ◁_rule set`
#[derive(Clone, Copy, Default)]
struct Contribution {
    rule: u32,
    call: TermId,
    set: Set,
}

impl Derivation {
    /// e ◁ {⊥}
    pub fn rule1(&mut self, symbol: u32, arguments: &[u32]) -> Conclusion {
        let e = self.mentioned(symbol, arguments)?;
        Ok(Statement::Sas(e, self.singleton(Terms::BOTTOM)?))
    }

    /// X ◁ {X}
    pub fn rule2(&mut self, variable: u32) -> Conclusion {
        self.require(variable, Kind::Variable, FIRST_DECLARED, "a variable")?;
        let x = self.terms.apply(variable, &[])?;
        Ok(Statement::Sas(x, self.singleton(x)?))
    }

    /// From eᵢ ◁ Cᵢ: c(ē) ◁ {c(t̄) | t̄ ∈ C₁ × … × Cₙ}, for c ∈ DC ∪ {F}
    pub fn rule3(&mut self, c: u32, premises: &[u32]) -> Conclusion {
        self.require(c, Kind::Constructor, FAIL, "a constructor or #fail")?;
        let (e, sets) = self.arguments(c, premises)?;
        self.for_each_tuple(&sets, |this, tuple| {
            let t = this.terms.apply(c, tuple)?;
            this.add(t)
        })?;
        Ok(Statement::Sas(e, self.seal()))
    }

    /// From eᵢ ◁ Cᵢ, and f(t̄) ◁_R C_R,t̄ for every rule R of f and t̄ ∈ C₁ × … × Cₙ: f(ē) ◁ ⋃ C_R,t̄
    pub fn rule4(&mut self, f: u32, premises: &[u32], contributions: &[u32]) -> Conclusion {
        self.require(f, Kind::Function, FIRST_DECLARED, "a declared function")?;
        let (e, sets) = self.arguments(f, premises)?;
        let listed = self.contributions(f, &sets, contributions)?;

        let (mut rest, mut failure) = (&*listed, false);
        self.for_each_tuple(&sets, |this, tuple| {
            let count = rest.iter().take_while(|c| this.terms.arguments(c.call).iter().eq(tuple)).count();
            let here;
            (here, rest) = rest.split_at(count);
            let unrefuted = this.program.patterns.rule8(&this.terms, f, tuple)?;
            if let Some(&rule) = unrefuted.iter().find(|rule| here.binary_search_by_key(*rule, |c| c.rule).is_err()) {
                let call = this.terms.apply(f, tuple)?;
                return Err(Fault::MissingContribution { call: this.terms.brief(call), rule });
            }
            // Each rule that is not listed contributes {F} by rule 8.
            failure |= count < this.program.rule_counts[f as usize];
            Ok(())
        })?;

        let mut only_failure = true;
        for contribution in listed.iter() {
            for index in 0..self.set(contribution.set).len() {
                match self.set(contribution.set)[index] {
                    Terms::FAIL => failure = true,
                    t => {
                        only_failure = false;
                        self.add(t)?;
                    }
                }
            }
        }
        if failure && (only_failure || self.calculus == Calculus::Paper) {
            self.add(Terms::FAIL)?;
        }
        Ok(Statement::Sas(e, self.seal()))
    }

    /// f(t̄) ◁_R {⊥}
    pub fn rule5(&mut self, rule: u32, tuple: &[u32]) -> Conclusion {
        let call = self.call(rule, tuple)?;
        Ok(Statement::Contribution(rule, call, self.singleton(Terms::BOTTOM)?))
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
            return Err(Fault::Unknown("condition", index));
        };
        self.condition(Constraint { relation: condition.relation.complement(), ..condition }, premise, false)?;
        Ok(Statement::Contribution(rule, call, self.singleton(Terms::FAIL)?))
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

    fn sas(&mut self, distance: u32) -> Result<(TermId, Set), Fault> {
        match self.premise(distance)? {
            Statement::Sas(e, set) => Ok((e, set)),
            other => Err(self.expected("a premise e <| C", other)),
        }
    }

    /// From premises eᵢ ◁ Cᵢ: `symbol(ē)` and the Cᵢ.
    fn arguments(&mut self, symbol: u32, premises: &[u32]) -> Result<(TermId, List<Set>), Fault> {
        let (mut expressions, mut sets) = (List::default(), List::default());
        for &distance in premises {
            let (e, set) = self.sas(distance)?;
            expressions.push(e);
            sets.push(set);
        }
        Ok((self.terms.apply(symbol, &expressions)?, sets))
    }

    /// Visits a product in increasing order.
    fn for_each_tuple(
        &mut self,
        sets: &[Set],
        mut visit: impl FnMut(&mut Self, &[TermId]) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let size = self.terms.budget.product(sets.iter().map(|&set| self.set(set).len()))?;
        self.terms.budget.work(size.saturating_mul(sets.len()))?;
        let mut tuple = List::default();
        sets.iter().for_each(|&set| tuple.push(self.set(set)[0]));
        visit(self, &tuple)?;
        for mut number in 1..size {
            for (t, &set) in tuple.iter_mut().zip(sets).rev() {
                let set = self.set(set);
                *t = set[number % set.len()];
                number /= set.len();
            }
            visit(self, &tuple)?;
        }
        Ok(())
    }

    /// The contributions that a rule 4 lists, in increasing order of tuple and rule, at most one for a pair.
    fn contributions(&mut self, f: u32, sets: &[Set], distances: &[u32]) -> Result<List<Contribution>, Fault> {
        if !distances.is_sorted_by(|a, b| a < b) {
            return Err(Fault::Order);
        }
        self.terms.budget.work(distances.len() * sets.len())?;
        let mut listed = List::default();
        for &distance in distances {
            let premise = self.premise(distance)?;
            let Statement::Contribution(rule, call, set) = premise else {
                return Err(self.expected("a contribution", premise));
            };
            let mut tuple = self.terms.arguments(call).iter().zip(sets);
            if self.terms.head(call) != Head::Symbol(f) || tuple.any(|(t, &c)| self.set(c).binary_search(t).is_err()) {
                return Err(Fault::StrayContribution(self.terms.statement(self.resolve(premise), BRIEF)));
            }
            listed.push(Contribution { rule, call, set });
        }
        let key = |c: &Contribution| (self.terms.arguments(c.call), c.rule);
        listed.sort_unstable_by_key(key);
        if let Some([c, _]) = listed.windows(2).find(|pair| key(&pair[0]) == key(&pair[1])) {
            let call = self.terms.brief(c.call);
            return Err(Fault::Duplicate(format!("the contribution of program rule {} to {call}", c.rule)));
        }
        Ok(listed)
    }

    /// The function of a rule, applied to a tuple of c-terms.
    fn call(&mut self, rule: u32, tuple: &[u32]) -> Result<TermId, Fault> {
        let call = self.mentioned(self.rule(rule)?.function, tuple)?;
        match self.terms.arguments(call).iter().find(|&&t| self.terms.has(t, has::CALL)) {
            Some(&e) => Err(Fault::Expected("a c-term in the tuple", self.terms.brief(e))),
            None => Ok(call),
        }
    }

    fn constraint(
        &mut self,
        relation: Relation,
        left: u32,
        right: u32,
        needs: &'static str,
        holds: impl Fn(&Terms, &[TermId], &[TermId]) -> Result<bool, Fault>,
    ) -> Conclusion {
        let ((left, c), (right, d)) = (self.sas(left)?, self.sas(right)?);
        let (c, d) = (self.set(c), self.set(d));
        if !holds(&self.terms, c, d)? {
            let sets = format!("{} and {}", self.terms.set(c, BRIEF), self.terms.set(d, BRIEF));
            return Err(Fault::SideCondition(needs, sets));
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
        if !holds(self.set(set)) {
            return Err(Fault::SideCondition(needs, self.terms.set(self.set(set), BRIEF)));
        }
        let (call, answer) = (self.terms.apply(FAILS, &[e])?, self.terms.apply(answer, &[])?);
        Ok(Statement::Sas(call, self.singleton(answer)?))
    }
}

fn some_pair(
    terms: &Terms,
    c: &[TermId],
    d: &[TermId],
    related: impl Fn(TermId, TermId) -> Result<bool, Fault>,
) -> Result<bool, Fault> {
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
