//! The ways in which a lemma or an induction hypothesis bears on a goal.

use super::proof::{Fact, LemmaId, Proof, Statement};
use super::prover::{Context, Prover};
use super::terms::Term;
use crate::tuning::{MOST_INSTANCES, REWRITES};

/// The variables of a lemma are renamed to start here, apart from those of any goal.
const HOLES: u32 = 1 << 20;

#[derive(Clone)]
pub enum Move {
    Assume(Vec<Proof>),
    /// Puts other sides for those of the goal. They differ only where the equation has it.
    Rewrite(Proof, [Term; 2]),
    /// Takes the cases of the one hypothesis that is not known to hold.
    Split(Term),
}

pub struct Moves {
    /// Those that change the goal, the likeliest first.
    pub promising: Vec<Move>,
    /// Those that are only worth it if they settle the goal at once.
    pub others: Vec<Move>,
}

impl Prover<'_> {
    pub fn moves(&mut self, context: &Context, goal: &Statement, lemmas: &[LemmaId], is_recursive: bool) -> Moves {
        let (roots, mut moves, mut definite, mut later) = (goal.terms(), Vec::new(), Vec::new(), Vec::new());
        let calls = self.terms.subterms(&roots, |terms, it| terms.is_call(it));
        let (mut seen, mut others, mut occurring) = (Vec::new(), Vec::new(), Vec::<(Term, Proof)>::new());
        for &lemma in lemmas {
            for sigma in self.substitutions(context, &calls, lemma, is_recursive) {
                let instance = self.lemmas[lemma].statement.map(|term| self.terms.instance(term, &sigma));
                let normal = instance.map(|term| self.normal(context, term).unwrap_or(term));
                let (&[a, b, ..], mut open) = (&normal.terms()[..], normal.hypotheses.clone()) else { continue };
                open.retain(|(a, b)| a != b);
                if a == b || seen.contains(&normal) {
                    continue;
                }
                seen.push(normal);
                if let [(condition, value)] = open[..] {
                    let is_test = self.terms.is_call(condition)
                        && self.terms.size(value) == 1
                        && self.terms.is_constructor(value);
                    let is_relevant =
                        is_recursive || self.terms.clash(a, b) || [a, b].iter().any(|side| calls.contains(side));
                    later.extend((is_test && is_relevant).then_some(Move::Split(condition)));
                }
                let Some(proof) =
                    open.is_empty().then(|| self.instance(context, lemma, &sigma, is_recursive).ok()).flatten()
                else {
                    continue;
                };
                let Some(proof) = self.normalised(context, proof) else { continue };
                let is_constant = |side| self.terms.is_constructor(side) && self.terms.size(side) == 1;
                if is_constant(a) || is_constant(b) || !self.terms.is_call(a) && !self.terms.is_call(b) {
                    definite.push(proof);
                    continue;
                }
                for proof in [proof.clone(), proof.reversed()] {
                    let (old, new) = (proof.left(), proof.right());
                    let [left, right] = [roots[0], roots[1]].map(|side| self.terms.replace(side, old, new));
                    let is_variable = self.terms.type_of_variable(old).is_some();
                    moves.extend(
                        (left != roots[0] && !is_variable).then(|| Move::Rewrite(proof.clone(), [left, roots[1]])),
                    );
                    let list = if is_variable { &mut later } else { &mut moves };
                    list.extend(
                        (right != roots[1] && (is_recursive || !is_variable))
                            .then(|| Move::Rewrite(proof.clone(), [roots[0], right])),
                    );
                    let is_elsewhere = left != roots[0] && right != roots[1]
                        || roots[2..].iter().any(|&it| self.terms.contains(it, old));
                    moves.extend((self.terms.is_call(old) && is_elsewhere).then(|| Move::Assume(vec![proof])));
                }
                if is_recursive {
                    let part = sigma[self.lemmas[lemma].measure[0]];
                    let turned = [proof.clone(), proof.reversed()].into_iter().find(|it| calls.contains(&it.left()));
                    occurring.extend(
                        turned.filter(|_| occurring.iter().all(|it| it.0 != part)).map(|turned| (part, turned)),
                    );
                    others.push(Move::Assume(vec![proof]));
                }
            }
        }
        // With two subtrees, the hypothesis is needed for both.
        let together = (occurring.len() > 1).then(|| occurring.into_iter().map(|it| it.1).collect());
        let first = [(!definite.is_empty()).then_some(definite), together].into_iter().flatten().map(Move::Assume);
        Moves { promising: first.chain(moves).chain(later).collect(), others }
    }

    /// Those under which a term of the lemma is a call of the goal. An induction hypothesis gets a part of the measure.
    fn substitutions(
        &mut self,
        context: &Context,
        calls: &[Term],
        lemma: LemmaId,
        is_recursive: bool,
    ) -> Vec<Vec<Term>> {
        let (variables, statement) = (self.lemmas[lemma].variables.clone(), self.lemmas[lemma].statement.clone());
        let own = self.open.last().map(|open| open.lemma).filter(|_| is_recursive);
        let mut starts = Vec::from_iter(own.is_none().then(|| vec![None; variables.len()]));
        if let Some((own, &at)) = own.zip(self.lemmas[lemma].measure.first()) {
            let measure = self.lemmas[own].measure.first().map(|&at| self.lemmas[own].variables[at]);
            let parts = measure.and_then(|it| self.normal(context, it)).map(|it| self.terms.proper_parts(it));
            for part in parts.into_iter().flatten() {
                if self.terms.unused(part) > 0 && self.type_of(part) == self.terms.type_of_variable(variables[at]) {
                    starts.push((0..variables.len()).map(|position| (position == at).then_some(part)).collect());
                }
            }
        }
        let mut found = Vec::new();
        for start in starts {
            let hole = |((number, &variable), &given): ((u32, _), &Option<Term>)| {
                given.or_else(|| Some(self.terms.variable(number, self.terms.type_of_variable(variable)?)))
            };
            let holes = Vec::from_iter((HOLES..).zip(&variables).zip(&start).filter_map(hole));
            let patterns = statement.map(|term| {
                let pattern = self.terms.instance(term, &holes);
                if is_recursive { self.normal(context, pattern).unwrap_or(pattern) } else { pattern }
            });
            let (mut partial, mut patterns) = (Vec::new(), patterns.terms());
            if is_recursive {
                patterns = self.terms.subterms(&patterns, |terms, it| terms.unused(it) > HOLES);
            }
            patterns.retain(|&it| self.terms.is_call(it));
            self.extend_matches(&patterns, calls, &start, &mut partial);
            partial.extend(is_recursive.then_some(start));
            for mut sigma in partial {
                // A hypothesis f(X) = (Y, Z) says what Y and Z are.
                for &(call, pattern) in &statement.hypotheses {
                    let known = Vec::from_iter(sigma.iter().zip(&holes).map(|(bound, &hole)| bound.unwrap_or(hole)));
                    let (call, mut wider) = (self.terms.instance(call, &known), sigma.clone());
                    let value = (self.terms.unused(call) <= HOLES).then(|| self.normal(context, call)).flatten();
                    if value.is_some_and(|value| self.terms.matches(pattern, value, 0, &mut wider)) {
                        sigma = wider;
                    }
                }
                // What is not matched stays as it is, in the lemma's own proof.
                let mut home = |(bound, &variable): (Option<Term>, _)| {
                    bound.or_else(|| self.normal(context, variable).filter(|_| own == Some(lemma)))
                };
                let sigma = sigma.into_iter().zip(&variables).map(&mut home).collect::<Option<Vec<_>>>();
                found.extend(sigma.filter(|sigma| !found.contains(sigma)));
            }
        }
        found
    }

    /// Matches one pattern after another, while variables are unbound. The fullest matches come first.
    fn extend_matches(
        &mut self,
        patterns: &[Term],
        calls: &[Term],
        sigma: &[Option<Term>],
        found: &mut Vec<Vec<Option<Term>>>,
    ) {
        self.terms.work += patterns.len() * calls.len() / 4;
        for (position, &pattern) in patterns.iter().enumerate() {
            for &call in calls {
                if found.len() < MOST_INSTANCES && self.terms.head(pattern) == self.terms.head(call) {
                    let mut wider = sigma.to_vec();
                    if self.terms.matches(pattern, call, HOLES, &mut wider)
                        && (wider != sigma || wider.is_empty())
                        && !found.contains(&wider)
                    {
                        if wider.contains(&None) {
                            self.extend_matches(&patterns[position + 1..], calls, &wider, found);
                        }
                        found.push(wider);
                    }
                }
            }
        }
    }

    /// Rewrites with the proved equations from left to right, for as long as that leads somewhere new.
    pub fn simplified(&mut self, context: &Context, term: Term) -> Proof {
        let (mut proofs, mut seen) = (vec![Proof::given(term, term)], vec![term]);
        while let Some(step) = self.rewrite_once(context, seen[seen.len() - 1], &seen) {
            seen.push(step.right());
            proofs.push(proofs[proofs.len() - 1].clone().then(&step));
            if seen.len() > REWRITES {
                // Two equations may undo each other, and leave more each time.
                return proofs
                    .into_iter()
                    .rev()
                    .min_by_key(|proof| self.terms.size(proof.right()))
                    .expect("there are some");
            }
        }
        proofs.pop().expect("there is one")
    }

    fn rewrite_once(&mut self, context: &Context, term: Term, seen: &[Term]) -> Option<Proof> {
        for call in self.terms.subterms(&[term], |terms, it| terms.is_call(it)).into_iter().rev() {
            self.terms.work += self.proved.len() / 4;
            for lemma in self.proved.clone() {
                let Fact::Equal(left, right) = self.lemmas[lemma].statement.conclusion else { continue };
                let unbound = || vec![None; self.lemmas[lemma].variables.len()];
                let mut sigma = unbound();
                // An equation that only permutes has no direction.
                if !self.terms.is_call(left)
                    || !self.terms.matches(left, call, 0, &mut sigma)
                    || self.terms.matches(left, right, 0, &mut unbound())
                {
                    continue;
                }
                let Some(sigma) = sigma.into_iter().collect::<Option<Vec<_>>>() else { continue };
                let Ok(equation) = self.instance(context, lemma, &sigma, false) else { continue };
                let replaced = self.terms.replace(term, call, equation.right());
                let rest = self.normalise(context, replaced)?;
                if !seen.contains(&rest.right()) && !self.terms.contains(rest.right(), call) {
                    return Some(
                        Proof::given(term, term).rewritten(&equation, Fact::Equal(term, replaced)).then(&rest),
                    );
                }
            }
        }
        None
    }
}
