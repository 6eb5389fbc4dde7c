//! The search for a proof of an equation: depth first, to a depth that grows.
//!
//! What cannot lose a proof is done at once. Every other step is tried in turn, and costs some of the depth.

use super::generalising::Conjecture;
use super::moves::Move;
use super::proof::{Fact, LemmaId, Proof, Statement};
use super::prover::{Context, Prover};
use super::terms::{Head, Term, Terms};
use crate::tuning::{ARITHMETIC_DEPTH, GUESS_WORK, LARGEST_GOAL};

/// What is left for a goal.
#[derive(Clone, Copy)]
pub struct Effort {
    depth: i32,
    /// The lemmas and hypotheses that were applied since the last induction.
    applied: u8,
}

impl Effort {
    /// Only what is done at once.
    pub const NONE: Effort = Effort::new(-1);

    pub const fn new(depth: i32) -> Self {
        Effort { depth, applied: 0 }
    }

    fn less(self, cost: i32) -> Self {
        Effort { depth: (self.depth - cost).max(0), ..self }
    }
}

/// The terms that a goal waits for.
#[derive(Default)]
struct Blockers {
    /// Calls that give a constant, innermost first.
    tests: Vec<Term>,
    variables: Vec<Term>,
    calls: Vec<Term>,
}

impl Prover<'_> {
    pub fn prove(&mut self, context: &Context, left: Term, right: Term, effort: Effort) -> Option<Proof> {
        let (from, to) = (self.normalise(context, left)?, self.normalise(context, right)?);
        let (a, b) = (from.right(), to.right());
        let proof = match () {
            _ if a == b => Proof::given(a, b),
            _ if self.terms.is_constructor(a) && !self.terms.is_constructor(b) => {
                self.prove(context, b, a, effort)?.reversed()
            }
            _ => self.nested(a, |this| this.decompose(context, a, b, effort))?,
        };
        Some(from.then(&proof).then(&to.reversed()))
    }

    /// The sides are different normal forms.
    fn decompose(&mut self, context: &Context, a: Term, b: Term, effort: Effort) -> Option<Proof> {
        let goal = Fact::Equal(a, b);
        if self.terms.clash(a, b) {
            return Some(self.search(context, Terms::FALSE, Terms::TRUE, effort)?.absurd(goal));
        } else if self.terms.is_constructor(a) {
            let (mut proof, mut fields) = (Proof::given(a, a), self.terms.arguments(a).to_vec());
            for (position, &wanted) in self.terms.arguments(b).iter().enumerate() {
                let inner = self.prove(context, std::mem::replace(&mut fields[position], wanted), wanted, effort)?;
                proof = proof.rewritten(&inner, Fact::Equal(a, self.terms.make(self.terms.head(a), &fields)));
            }
            return Some(proof);
        }
        let outcomes = self.terms.is_constructor(b).then(|| self.outcomes(context, a)).flatten();
        let needed = outcomes.as_ref().and_then(|(blocker, outcomes)| Some((*blocker, self.only_way(outcomes, b)?)));
        let (call, value) = needed.unwrap_or((a, b));
        let sides = self.equality(call).filter(|_| value == Terms::TRUE).map(|(_, [first, second])| (first, second));
        if let Some((first, second)) = sides.or(needed) {
            let proof = self.prove(context, first, second, effort).and_then(|step| {
                self.assuming(context, vec![step], goal, |this, context| {
                    this.normal(context, a).filter(|&rest| rest != a)?;
                    this.prove(context, a, b, effort)
                })
            });
            // Two sides that may have no value can be equal, and still `==` not be true of them.
            if proof.is_some() || sides.is_none() || self.is_total(context, first) && self.is_total(context, second) {
                return proof;
            }
        }
        // An implication has only one case that is not trivial.
        let is_implication = |outcomes: &[(Term, Proof)]| outcomes.iter().filter(|it| it.1.right() != b).count() <= 1;
        match outcomes {
            Some((test, outcomes)) if is_implication(&outcomes) && self.is_total(context, test) => {
                self.by_split(context, test, a, b, effort)
            }
            _ => self.search(context, a, b, effort),
        }
    }

    fn by_split(&mut self, context: &Context, term: Term, a: Term, b: Term, effort: Effort) -> Option<Proof> {
        self.split(context, term, Fact::Equal(a, b), |this, context| this.prove(context, a, b, effort))
    }

    fn by_move(&mut self, context: &Context, step: &Move, a: Term, b: Term, effort: Effort) -> Option<Proof> {
        match step {
            Move::Assume(equations) => self.assuming(context, equations.clone(), Fact::Equal(a, b), |this, context| {
                this.prove(context, a, b, effort)
            }),
            Move::Rewrite(equation, [c, d]) => {
                Some(self.prove(context, *c, *d, effort)?.rewritten(equation, Fact::Equal(a, b)))
            }
            Move::Split(test) => self.by_split(context, *test, a, b, effort),
        }
    }

    /// `None` too if no proved equation applies.
    fn by_simplifying(&mut self, context: &Context, a: Term, b: Term, effort: Effort) -> Option<Proof> {
        let (from, to) = (self.simplified(context, a), self.simplified(context, b));
        (from.right() != a || to.right() != b).then_some(())?;
        let proof = self.prove(context, from.right(), to.right(), effort)?;
        Some(from.then(&proof).then(&to.reversed()))
    }

    fn search(&mut self, context: &Context, a: Term, b: Term, effort: Effort) -> Option<Proof> {
        let goal = Statement::equation(self.assumptions(context), a, b);
        let (roots, Effort { depth, applied }) = (goal.terms(), effort);
        (self.budget.work() < self.allowance).then_some(())?;
        (depth >= 0 && roots.iter().map(|&it| self.terms.size(it)).sum::<u32>() <= LARGEST_GOAL).then_some(())?;
        let blockers = self.blockers(context, &roots);

        // Finitely many cases settle a goal, and so does a tuple's one.
        let types =
            Vec::from_iter(self.terms.variables(&roots).iter().filter_map(|&it| self.terms.type_of_variable(it)));
        let is_finite = types.len() <= 5 && types.iter().all(|&of| self.types.is_enumeration(of));
        let is_free = |this: &mut Self, term: Term| {
            this.type_of(term).is_some_and(|of| this.types.forms(of).len() == 1) && this.is_total(context, term)
        };
        let first = self.terms.variables(&roots).first().copied().filter(|_| is_finite);
        if let Some(term) =
            first.or_else(|| blockers.variables.iter().chain(&blockers.calls).copied().find(|&it| is_free(self, it)))
        {
            return self.by_split(context, term, a, b, effort);
        }

        let by_hypothesis = self.moves(context, &goal, &self.hypotheses(), true);
        let by_lemma = self.moves(context, &goal, &self.proved.clone(), false);
        let all = [&by_hypothesis.promising, &by_hypothesis.others, &by_lemma.promising].into_iter().flatten();
        let mut direct = all.filter(|step| !matches!(step, Move::Split(_)));
        let closed = direct.find_map(|step| self.by_move(context, step, a, b, Effort::NONE));
        let closed = closed.or_else(|| self.by_simplifying(context, a, b, Effort::NONE));
        if closed.is_some() || depth == 0 {
            return closed;
        }

        let after = |cost| Effort { applied: applied + 1, ..effort.less(cost) };
        let try_moves = |this: &mut Self, moves: &[Move], most, cost| {
            moves
                .iter()
                .take(if applied < 3 { most } else { 0 })
                .find_map(|step| this.by_move(context, step, a, b, after(cost)))
        };
        let try_splits = |this: &mut Self, terms: &[Term], most, cost| {
            let total = Vec::from_iter(terms.iter().copied().filter(|&it| this.is_total(context, it)).take(most));
            total.into_iter().find_map(|term| this.by_split(context, term, a, b, effort.less(cost)))
        };
        let is_inside = self.open.last().is_some_and(|open| !self.lemmas[open.lemma].measure.is_empty());
        // A lemma about an `if` is of less use than one about each of its branches.
        let is_settled = !self
            .blockers(context, &roots[..2])
            .tests
            .iter()
            .any(|&it| self.equality(it).is_none() && self.is_total(context, it));
        None.or_else(|| try_moves(self, &by_hypothesis.promising, 4, if applied == 0 { 0 } else { 2 }))
            .or_else(|| (applied < 3).then(|| self.by_simplifying(context, a, b, after(1))).flatten())
            .or_else(|| try_splits(self, &blockers.tests, 1, 1))
            .or_else(|| {
                try_splits(
                    self,
                    &blockers.variables,
                    if is_inside { 3 } else { 0 },
                    if by_hypothesis.promising.is_empty() { 1 } else { 2 },
                )
            })
            .or_else(|| (is_settled || !is_inside).then(|| self.by_generalising(context, &goal, depth, is_inside))?)
            .or_else(|| is_settled.then(|| self.by_exploring(context, &goal, effort))?)
            .or_else(|| try_moves(self, &by_lemma.promising, 2, 2))
            .or_else(|| try_splits(self, &blockers.calls, 1, 2))
    }

    fn blockers(&mut self, context: &Context, roots: &[Term]) -> Blockers {
        let (mut found, mut pending) = (Blockers::default(), Vec::from_iter(roots.iter().rev().map(|&it| (it, false))));
        // An assumption is no case to take, though what it waits for is.
        let is_known = |term| context.known.iter().any(|known| known.left() == term);
        while let Some((term, is_awaited)) = pending.pop() {
            let sides = self.equality(term).map(|(_, sides)| sides.into());
            let (is_equality, arguments) = (sides.is_some(), sides.unwrap_or(self.terms.arguments(term)));
            let of = (is_awaited || is_equality).then(|| self.type_of(term)).flatten().filter(|_| !is_known(term));
            let list = match (self.terms.head(term), of) {
                (Head::Variable(..), Some(of)) if !self.types.data(of).is_some_and(|it| it.is_abstract) => {
                    Some(&mut found.variables)
                }
                (Head::Function(_), Some(of)) if self.types.is_enumeration(of) => Some(&mut found.tests),
                (Head::Function(_), Some(_)) => Some(&mut found.calls),
                _ => None,
            };
            if let Some(list) = list.filter(|list| !list.contains(&term)) {
                list.push(term);
            }
            // Two variables are equal or not, whatever they look like.
            let is_opaque = is_equality && !arguments.iter().any(|&it| self.terms.is_constructor(it));
            if is_opaque || self.terms.is_constructor(term) {
                pending.extend(arguments.iter().rev().map(|&it| (it, false)));
            } else if let Some(blocker) =
                self.blocker(context, term).filter(|&it| self.terms.size(it) < self.terms.size(term))
            {
                pending.push((blocker, true));
            }
        }
        let tests = found.tests.clone();
        found
            .tests
            .sort_by_cached_key(|&test| tests.iter().any(|&inner| inner != test && self.terms.contains(test, inner)));
        found
    }

    fn is_arithmetic(&mut self, statement: &Statement) -> bool {
        let variables = self.terms.variables(&statement.terms());
        variables.into_iter().all(|it| {
            self.terms.type_of_variable(it).and_then(|of| self.types.data(of)).is_some_and(|it| it.is_numeral)
        })
    }

    /// A law of binary numbers lies deep, however plain its use is. So its depth does not come out of the goal's, and it
    /// may take as much work as all that went before.
    fn by_arithmetic(&mut self, statement: &Statement) -> Option<(LemmaId, bool)> {
        let (outer, work) = (self.allowance, self.budget.work());
        self.allowance = work.saturating_mul(2);
        let found = (2..=ARITHMETIC_DEPTH).step_by(2).find_map(|depth| self.by_induction(statement, depth, None));
        self.allowance = outer;
        found
    }

    fn by_generalising(&mut self, context: &Context, goal: &Statement, depth: i32, is_inside: bool) -> Option<Proof> {
        (depth >= 2).then_some(())?;
        let mut conjectures = self.generalisations(context, goal);
        conjectures.truncate(3);
        conjectures.extend((!is_inside).then(|| Conjecture { statement: goal.clone(), hidden: Vec::new() }));
        let own = self.open.last().map(|open| self.lemmas[open.lemma].statement.clone());
        let mut is_first = is_inside && self.open.len() <= 3 && !own.is_some_and(|own| self.is_arithmetic(&own));
        conjectures.into_iter().find_map(|Conjecture { statement, hidden }| {
            let (statement, variables) = self.canonical(&statement);
            let original = |variable| hidden.iter().find(|it| it.0 == variable).map_or(variable, |it| it.1);
            let sigma = Vec::from_iter(variables.into_iter().map(original));
            let (lemma, stands_alone) = {
                let prove = |this: &mut Self| this.by_induction(&statement, depth - 2, Some((context, &sigma)));
                match is_inside {
                    _ if std::mem::take(&mut is_first) && self.is_arithmetic(&statement) => {
                        self.by_arithmetic(&statement)?
                    }
                    true => self.guessing(depth, prove)?,
                    false => prove(self)?,
                }
            };
            let instance = self.instance(context, lemma, &sigma, !stands_alone).ok()?;
            let Fact::Equal(a, b) = goal.conclusion else { unreachable!("it is an equation") };
            if instance.fact == goal.conclusion {
                Some(instance)
            } else {
                self.by_move(context, &Move::Assume(vec![instance]), a, b, Effort::NONE)
            }
        })
    }

    /// It is only a guess that a lemma helps, so a hard one must not take all the time.
    fn guessing<T>(&mut self, depth: i32, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.allowance;
        self.allowance = outer.min(self.budget.work().saturating_add(GUESS_WORK << depth));
        (work(self), self.allowance = outer).0
    }

    /// Proves what equations it can about the calls of the goal, and starts again if there is a new one.
    fn by_exploring(&mut self, context: &Context, goal: &Statement, effort: Effort) -> Option<Proof> {
        (effort.depth >= 4).then_some(())?;
        let (roots, before) = (goal.terms(), self.proved.len());
        for statement in self.explore(context, &roots) {
            let depth = (effort.depth - 2 - i32::from(effort.applied)).max(0);
            self.guessing(depth, |this| this.by_induction(&statement, depth, None));
        }
        (self.proved.len() > before).then(|| self.search(context, roots[0], roots[1], effort.less(1)))?
    }

    /// Proves a canonical statement as a lemma, and says whether that stands alone. If it is to be used at once, on a
    /// part of the measure, then it may use the open lemmas in its turn.
    pub fn by_induction(
        &mut self,
        statement: &Statement,
        depth: i32,
        usage: Option<(&Context, &[Term])>,
    ) -> Option<(LemmaId, bool)> {
        if let Some(&known) = self.proved.iter().find(|&&it| self.lemmas[it].statement == *statement) {
            return Some((known, true));
        }
        let mut inductions = self.open.iter().map(|open| &self.lemmas[open.lemma]).filter(|it| !it.measure.is_empty());
        let is_open = inductions.any(|it| it.statement == *statement);
        (!is_open && self.memory.failed.get(statement).is_none_or(|&failed| failed < depth)).then_some(())?;
        let (roots, goal) = (statement.terms(), statement.conclusion);
        let variables = self.terms.variables(&roots);
        let given = Vec::from_iter(statement.hypotheses.iter().map(|&(a, b)| Proof::given(a, b)));
        let blank = Context { variables: variables.len() as u32, ..Context::default() };
        let mut candidates = self.blockers(&blank, &roots).variables;
        // Nothing waits for X in X = s(X).
        candidates
            .extend(roots.iter().filter(|it| variables.contains(it) && candidates.is_empty()).collect::<Vec<_>>());
        for variable in candidates {
            let position = variables.iter().position(|&it| it == variable)?;
            let is_tied = usage.is_some_and(|(context, sigma)| self.descent(context, [sigma[position]]).is_some());
            let (lemma, stands_alone) = self.lemma(statement, vec![position], is_tied, |this, context| {
                let case = |this: &mut Self, context: &Context| {
                    this.prove(context, roots[0], roots[1], Effort::new(depth))
                        .or_else(|| this.note_stuck(context, roots[0], roots[1]))
                };
                this.split(&context, variable, goal, |this, context| this.assuming(context, given.clone(), goal, case))
                    .ok_or(())
            });
            if let Ok(lemma) = lemma {
                self.proved.extend(stands_alone.then_some(lemma));
                return Some((lemma, stands_alone));
            }
        }
        if self.budget.work() < self.allowance || !self.is_arithmetic(statement) || self.open.len() > 3 {
            self.memory.failed.insert(statement.clone(), depth);
        }
        None
    }

    /// It is always `None`, to go with the proof that was not found.
    fn note_stuck(&mut self, context: &Context, a: Term, b: Term) -> Option<Proof> {
        if self.open.len() == 2 && self.stuck.is_none() {
            self.stuck = Some(Statement::equation(
                self.assumptions(context),
                self.normal(context, a)?,
                self.normal(context, b)?,
            ));
        }
        None
    }
}
