//! Proposition 4(a) as a program: from e ◁ C with t ⊑ s ∈ C, a derivation of ê → t by Table 1.

use crwlf_syntax::SymbolId;
use hashbrown::HashMap;

use crate::budget::{Halt, Holding, Recursive};
use crate::proofs::{Derived, Inference, Premise, StepId};
use crate::store::{Store, Verdict};
use crate::terms::{Set, Term};

/// `target` is below a member of the SAS. F in the derivation is read as ⊥.
pub fn reduction(store: &mut Store, Derived { premise, set }: Derived, target: Term) -> Result<Derived, Halt> {
    let mut members = store.sets.members(&set).iter();
    let member = *members.find(|&&member| store.terms.is_below(target, member, store.budget)).expect("there is one");
    let premise = Translation { store, done: HashMap::new() }.reduce(premise, member, target)?;
    Ok(Derived { premise, set: Set::of(target) })
}

struct Translation<'s, 'a, 'o> {
    store: &'s mut Store<'a, 'o>,
    done: HashMap<(Premise, Term, Term), Premise>,
}

impl Recursive for Translation<'_, '_, '_> {
    fn holding(&self) -> Holding {
        self.store.holding()
    }
}

fn step(premise: Premise) -> StepId {
    let Premise::Step(step) = premise else { unreachable!("a call, a contribution or a constraint has a step") };
    step
}

impl Translation<'_, '_, '_> {
    fn reduce(&mut self, premise: Premise, member: Term, target: Term) -> Result<Premise, Halt> {
        let (member, target) = if target <= Term::FAIL { (Term::BOTTOM, Term::BOTTOM) } else { (member, target) };
        if let Some(&done) = self.done.get(&(premise, member, target)) {
            return Ok(done);
        }
        self.store.spend(1)?;
        let result = self.deeper(|this| this.translate(premise, member, target))?;
        self.done.insert((premise, member, target), result);
        Ok(result)
    }

    fn translate(&mut self, premise: Premise, member: Term, target: Term) -> Result<Premise, Halt> {
        let (symbol, mut parts, calls) = self.expression(premise);
        if target == Term::BOTTOM {
            for part in &mut parts {
                *part = self.reduce(*part, target, target)?;
            }
            return Ok(self.add(Inference::Crwl1(symbol), parts));
        }
        if calls.is_empty() {
            for (index, part) in parts.iter_mut().enumerate() {
                let [member, target] = [member, target].map(|term| self.store.terms.arguments(term)[index]);
                *part = self.reduce(*part, member, target)?;
            }
            return Ok(self.add(Inference::Crwl3(symbol), parts));
        }

        let Store { steps, sets, .. } = &*self.store;
        let gives_member = |part: &&Premise| sets.members(&steps.set(**part)).contains(&member);
        let tuple = step(*calls.iter().find(gives_member).expect("some tuple gives the member"));
        let contribution = step(*steps.premises(tuple).iter().find(gives_member).expect("and some rule does"));
        let Inference::Rule6(rule, call) = steps.inference(contribution) else { unreachable!("only rule 6 can") };
        let (body, conditions) = (steps.premises(contribution)[0], steps.premises(contribution)[1..].to_vec());
        for (index, part) in parts.iter_mut().enumerate() {
            let argument = self.store.arguments(call)[index];
            *part = self.reduce(*part, argument, argument)?;
        }
        parts.push(self.reduce(body, member, target)?);
        for condition in conditions {
            parts.push(self.condition(step(condition))?);
        }
        Ok(self.add(Inference::Crwl4(rule), parts))
    }

    /// The head of the expression, derivations about its arguments, and for rule 4 the call for each tuple.
    fn expression(&self, premise: Premise) -> (SymbolId, Vec<Premise>, Vec<Premise>) {
        let Store { steps, terms, calls, code, .. } = &*self.store;
        let hat = |symbol| if symbol == SymbolId::FAIL { SymbolId::BOTTOM } else { symbol };
        let named = |terms: &[Term]| terms.iter().map(|&term| Premise::Term(term)).collect();
        let step = match premise {
            Premise::Term(term) => return (hat(terms.symbol(term)), named(terms.arguments(term)), Vec::new()),
            Premise::Step(step) => step,
        };
        match steps.inference(step) {
            Inference::Tuple(call) => (calls.function(call), named(self.store.arguments(call)), vec![premise]),
            Inference::Rule4(function) => {
                let (arguments, tuples) = steps.premises(step).split_at(code.function(function).arity);
                (function, arguments.to_vec(), tuples.to_vec())
            }
            Inference::Rule1(symbol) | Inference::Rule3(symbol) => {
                (hat(symbol), steps.premises(step).to_vec(), Vec::new())
            }
            other => unreachable!("{other:?} is about no expression of Table 1"),
        }
    }

    /// Rule 5 from rule 9, or rule 6 from rule 10.
    fn condition(&mut self, step: StepId) -> Result<Premise, Halt> {
        let steps = &self.store.steps;
        let (Inference::Constraint(test), &[left, right]) = (steps.inference(step), steps.premises(step)) else {
            unreachable!("it is a constraint");
        };
        let Verdict::Holds(t, u) = self.store.verdict(test, steps.set(left), steps.set(right))? else {
            unreachable!("the condition was derived");
        };
        let sides = vec![self.reduce(left, t, t)?, self.reduce(right, u, u)?];
        Ok(self.add(Inference::CrwlConstraint(test), sides))
    }

    fn add(&mut self, inference: Inference, premises: Vec<Premise>) -> Premise {
        self.store.steps.add(inference, Set::BOTTOM, premises).premise
    }
}
