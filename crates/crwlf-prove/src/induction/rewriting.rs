//! Normal forms under the program's rules and what is assumed, each with its proof.

use crwlf_syntax::{Relation, SymbolId};

use super::proof::{Fact, Proof, Step};
use super::prover::{Context, Equality, Prover};
use super::terms::{Head, Term, Terms};
use crate::tuning::{DEEPEST_REWRITING, LARGEST_TERM};

/// The one rule that matches a call, and its σ.
pub type Match = (u32, Vec<Term>);

impl Prover<'_> {
    /// That a term equals its normal form. It evaluates arguments first, so an infinite value is too large.
    pub fn normalise(&mut self, context: &Context, term: Term) -> Option<Proof> {
        if let Some(known) = context.normal_forms.borrow().get(&term) {
            return Some(known.clone());
        }
        let proof = self.nested(term, |this| {
            let (mut proof, mut arguments) = (Proof::given(term, term), this.terms.arguments(term).to_vec());
            for position in 0..arguments.len() {
                let inner = this.normalise(context, arguments[position])?;
                if std::mem::replace(&mut arguments[position], inner.right()) != inner.right() {
                    proof =
                        proof.rewritten(&inner, Fact::Equal(term, this.terms.make(this.terms.head(term), &arguments)));
                }
            }
            (this.terms.size(proof.right()) <= LARGEST_TERM).then_some(())?;
            let Some(step) = this.step(context, proof.right()) else { return Some(proof) };
            let rest = this.normalise(context, step.right())?;
            Some(proof.then(&step.then(&rest)))
        })?;
        context.normal_forms.borrow_mut().insert(term, proof.clone());
        Some(proof)
    }

    /// One level of a recursion on a term, within the limits.
    pub fn nested<T>(&mut self, term: Term, work: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        self.go_on().filter(|()| self.nesting < DEEPEST_REWRITING && self.terms.size(term) <= LARGEST_TERM)?;
        self.nesting += 1;
        let result = work(self);
        self.nesting -= 1;
        result
    }

    pub fn normal(&mut self, context: &Context, term: Term) -> Option<Term> {
        Some(self.normalise(context, term)?.right())
    }

    /// That two terms are equal, if they have one normal form.
    pub fn joined(&mut self, context: &Context, a: Term, b: Term) -> Option<Proof> {
        let (left, right) = (self.normalise(context, a)?, self.normalise(context, b)?);
        (left.right() == right.right()).then(|| left.then(&right.reversed()))
    }

    /// The equation between the normal forms of its sides.
    pub fn normalised(&mut self, context: &Context, equation: Proof) -> Option<Proof> {
        let (left, right) = (self.normalise(context, equation.left())?, self.normalise(context, equation.right())?);
        Some(left.reversed().then(&equation).then(&right))
    }

    /// Without a match, the arguments that each rule waits for.
    pub fn matching(&mut self, call: Term) -> Result<Match, Vec<Vec<Term>>> {
        let Head::Function(function) = self.terms.head(call) else { return Err(Vec::new()) };
        let (arguments, mut waiting, mut sigma) = (self.terms.arguments(call), Vec::new(), Vec::new());
        self.terms.work += self.rules.of(function).len() / 2;
        for &position in self.rules.of(function) {
            let ((rule, patterns), mut blockers) = (self.rules.at(position), Vec::new());
            sigma.resize(rule.variables as usize, call);
            match self.terms.fits(self.program, patterns, &arguments, &mut sigma, &mut blockers) {
                true if blockers.is_empty() => return Ok((position, sigma)),
                true => waiting.push(blockers),
                false => {}
            }
        }
        Err(waiting)
    }

    /// The variable or call that a stuck call waits for: one that every rule needs, if there is one.
    pub fn blocker(&mut self, context: &Context, call: Term) -> Option<Term> {
        match self.matching(call) {
            Err(waiting) => {
                let is_needed = |term: &&Term| waiting.iter().all(|others| others.contains(term));
                waiting.first()?.iter().find(is_needed).or(waiting[0].first()).copied()
            }
            Ok((position, sigma)) => self.rules.at(position).0.conditions.iter().find_map(|condition| {
                let side = self.terms.of_rule(self.program, condition.left, &sigma);
                let side = self.normal(context, side)?;
                let mut parts = [side].into_iter().chain(self.terms.proper_parts(side));
                parts.find(|&part| !self.terms.is_constructor(part))
            }),
        }
    }

    /// The equality that a call is of, and its two sides.
    pub fn equality(&self, call: Term) -> Option<(Equality, [Term; 2])> {
        self.equalities.iter().find_map(|&equality| {
            let mut sides = [None; 2];
            self.terms.matches(equality.call, call, 0, &mut sides).then_some(())?;
            Some((equality, [sides[0]?, sides[1]?]))
        })
    }

    /// Rewrites a term whose arguments are in normal form.
    fn step(&mut self, context: &Context, term: Term) -> Option<Proof> {
        if self.terms.is_constructor(term) {
            return None;
        } else if let Some(known) = context.known.iter().find(|known| known.left() == term) {
            return Some(known.clone());
        } else if let Ok(matched) = self.matching(term) {
            return self.unfold(context, term, matched);
        }
        let (Equality { call, reflexive, symmetric, .. }, [a, b]) = self.equality(term)?;
        let lemma = if a == b {
            self.instance(context, reflexive, &[a], false)
        } else {
            let swapped = Fact::Equal(self.terms.instance(call, &[b, a]), Terms::FALSE);
            context.known.iter().find(|known| known.fact == swapped)?;
            self.instance(context, symmetric?, &[a, b], false)
        };
        lemma.ok()
    }

    fn unfold(&mut self, context: &Context, call: Term, (position, sigma): Match) -> Option<Proof> {
        let rule = self.rules.at(position).0;
        let goal = Fact::Equal(call, self.terms.of_rule(self.program, rule.body, &sigma));
        let by = |premises| Proof::new(goal, Step::Unfold { rule: position, sigma: sigma.clone(), premises });
        let mut premises = Vec::new();
        for condition in &rule.conditions {
            let [a, b] = [condition.left, condition.right].map(|side| self.terms.of_rule(self.program, side, &sigma));
            let (left, right) = (self.normalise(context, a)?, self.normalise(context, b)?);
            if condition.relation == Relation::Joinable {
                let (equal, of) = (self.joined(context, a, b)?, self.type_of(right.right())?);
                let typing = self.typed(context, left.right(), of).ok()?;
                premises.extend([typing.rewritten(&left, Fact::Typed(a, of)), equal]);
            } else if self.terms.clash(left.right(), right.right()) {
                premises.extend([left, right]);
            } else {
                // This is `seq`: whatever a total term starts with, it is not a constructor of another type.
                let (&Head::Constructor(other), [_]) = (&self.terms.head(right.right()), &rule.conditions[..]) else {
                    return None;
                };
                let (typing, patterns) = self.patterns(context, left.right()).filter(|_| self.is_foreign(other))?;
                let case = |pattern| {
                    (pattern, by(vec![left.clone().then(&Proof::given(left.right(), pattern)), right.clone()]))
                };
                let cases = patterns
                    .into_iter()
                    .filter(|&it| self.terms.clash(it, right.right()))
                    .map(case)
                    .collect::<Vec<_>>();
                let Fact::Typed(_, of) = typing.fact else { unreachable!("it is a typing") };
                return (cases.len() == self.types.forms(of).len())
                    .then(|| Proof::new(goal, Step::Split(typing, cases)));
            }
        }
        Some(by(premises))
    }

    fn is_foreign(&self, constructor: SymbolId) -> bool {
        !self.types.homes.contains_key(&constructor)
    }

    /// That a term is total, and each form of its type on new variables.
    pub fn patterns(&mut self, context: &Context, term: Term) -> Option<(Proof, Vec<Term>)> {
        let (of, first) = (self.type_of(term)?, context.variables.max(self.terms.unused(term)));
        let typing = self.typed(context, term, of).ok()?;
        let forms = self.types.forms(of);
        let patterns = forms.iter().map(|(constructor, fields)| {
            let variables = Vec::from_iter((first..).zip(fields).map(|(number, &of)| self.terms.variable(number, of)));
            self.terms.make(Head::Constructor(*constructor), &variables)
        });
        Some((typing, patterns.collect()))
    }
}
