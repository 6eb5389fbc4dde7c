//! Tries a conjecture on small values, so that little time goes into proving a false one.

use std::rc::Rc;

use crwlf_syntax::Relation;

use super::proof::{Fact, Statement};
use super::prover::Prover;
use super::terms::{Head, Term, Terms};
use super::types::Type;
use crate::tuning::{SAMPLES, TRIALS};

/// Scatters numbers, the same way in every run.
fn scatter(seed: u64) -> u64 {
    let mixed = (seed ^ seed >> 31).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 16
}

impl Prover<'_> {
    /// The normal form of a term without variables, unless it is too large.
    pub fn value(&mut self, term: Term) -> Option<Term> {
        if let Some(&known) = self.memory.values.get(&term) {
            return known;
        }
        let value = self.nested(term, |this| {
            let arguments = this.terms.arguments(term).iter().map(|&it| this.value(it)).collect::<Option<Vec<_>>>()?;
            let call = this.terms.make(this.terms.head(term), &arguments);
            if call != term {
                return this.value(call);
            }
            let Ok((position, sigma)) = this.matching(call) else { return Some(call) };
            let rule = this.rules.at(position).0;
            let mut value = |term| {
                let term = this.terms.of_rule(this.program, term, &sigma);
                this.value(term)
            };
            for condition in &rule.conditions {
                if (value(condition.left)? == value(condition.right)?) != (condition.relation == Relation::Joinable) {
                    return Some(call);
                }
            }
            value(rule.body)
        });
        self.memory.values.insert(term, value);
        value
    }

    /// A value for each variable. Early trials have the smallest.
    pub fn trial(&mut self, variables: &[Term], number: u32) -> Option<Vec<Term>> {
        let choose = |(position, &variable): (u64, _)| {
            let samples = self.samples(self.terms.type_of_variable(variable)?);
            let among = samples.len().min(2 + number as usize % 64);
            samples.get((scatter(u64::from(number) << 16 | position) as usize).checked_rem(among)?).copied()
        };
        (0..).zip(variables).map(choose).collect()
    }

    pub fn value_under(&mut self, term: Term, sigma: &[Term]) -> Option<Term> {
        let term = self.terms.instance(term, sigma);
        self.value(term)
    }

    fn samples(&mut self, of: Type) -> Rc<[Term]> {
        if !self.memory.samples.contains_key(&of) {
            let (mut samples, order) = (Vec::new(), self.types.in_order([of]));
            for (order, number) in order.iter().flat_map(|order| (0..SAMPLES).map(move |number| (order, number))) {
                let sample = self.sample(of, (1 + number / 16).min(5), order, &mut scatter(number.into()));
                samples.extend((!samples.contains(&sample)).then_some(sample));
            }
            samples.sort_by_key(|&sample| self.terms.size(sample));
            self.memory.samples.insert(of, samples.into());
        }
        self.memory.samples[&of].clone()
    }

    /// Without depth it takes a form whose fields come earlier in `order`, and so it ends.
    fn sample(&mut self, of: Type, depth: u32, order: &[Type], seed: &mut u64) -> Term {
        let (forms, rank) = (self.types.forms(of), |of| order.iter().position(|&it| it == of));
        let weight = |fields: &[Type]| if fields.iter().all(|&it| rank(it) < rank(of)) { 1 } else { depth as usize };
        let weighted = Vec::from_iter(forms.iter().flat_map(|form| std::iter::repeat_n(form, weight(&form.1))));
        *seed = scatter(*seed);
        let (constructor, fields) = weighted[*seed as usize % weighted.len()];
        let is_branching = fields.iter().filter(|&&it| rank(it) >= rank(of)).count() > 1;
        let inner = |field| match depth {
            _ if rank(field) < rank(of) => depth.min(2),
            3.. if is_branching => depth - 2,
            _ => depth - 1,
        };
        let fields = Vec::from_iter(fields.iter().map(|&field| self.sample(field, inner(field), order, seed)));
        self.terms.make(Head::Constructor(*constructor), &fields)
    }

    /// How many trials met the hypotheses, unless one is a counterexample.
    pub fn test(&mut self, statement: &Statement) -> Option<u32> {
        let (statement, _) = self.canonical(statement);
        if let Some(&known) = self.memory.tested.get(&statement) {
            return known;
        }
        let result = self.run_trials(&statement);
        self.memory.tested.insert(statement, result);
        result
    }

    fn run_trials(&mut self, statement: &Statement) -> Option<u32> {
        let Fact::Equal(left, right) = statement.conclusion else { unreachable!("only equations are conjectured") };
        let (variables, mut met) = (self.terms.variables(&statement.terms()), 0);
        let patterns = Vec::from_iter(
            statement.hypotheses.iter().filter(|it| !self.terms.is_call(it.1) && self.terms.unused(it.1) > 0),
        );
        for number in 0..TRIALS.1 {
            let mut sigma = self.trial(&variables, number)?;
            // Chance would seldom meet f(X) = [Y|Ys], so the variables on the right are read off the left.
            for &&(call, pattern) in patterns.iter().cycle().take(patterns.len().pow(2)) {
                let mut bound = vec![None; sigma.len()];
                if self.value_under(call, &sigma).is_some_and(|value| self.terms.matches(pattern, value, 0, &mut bound))
                {
                    sigma.iter_mut().zip(bound).for_each(|(value, bound)| *value = bound.unwrap_or(*value));
                }
            }
            let mut holds = |(a, b): (Term, Term)| Some(self.value_under(a, &sigma)? == self.value_under(b, &sigma)?);
            if statement.hypotheses.iter().all(|&hypothesis| holds(hypothesis) == Some(true)) {
                holds((left, right)).unwrap_or(true).then_some(())?;
                met += 1;
            }
            if met == TRIALS.0 {
                break;
            }
        }
        self.go_on().map(|()| met)
    }

    /// Whether a function of two arguments says of the samples if they are the same.
    pub fn tests_for_equality(&mut self, call: Term) -> bool {
        let variables = self.terms.variables(&[call]);
        (0..TRIALS.0).all(|number| {
            let Some(pair) = self.trial(&variables, number) else { return false };
            let expected = if pair[0] == pair[1] { Terms::TRUE } else { Terms::FALSE };
            self.value_under(call, &pair) == Some(expected)
                && self.value_under(call, &[pair[0]; 2]) == Some(Terms::TRUE)
        })
    }
}
