//! Assumptions, and proofs by cases.

use super::proof::{Fact, Proof, Step};
use super::prover::{Context, Prover};
use super::terms::{Head, Term, Terms};
use crate::faults::Fault;
use crate::tuning::MOST_CONSEQUENCES;

/// A context, or the equation between two constructors that makes it absurd.
pub type Assumed = Result<Context, Proof>;

/// A constant in place of what a call waits for, and that the call then equals its normal form.
pub type Outcome = (Term, Proof);

impl Prover<'_> {
    /// Adds equations, with what follows from them at once.
    pub fn assume(&mut self, context: &Context, mut pending: Vec<Proof>) -> Option<Assumed> {
        let mut context = context.clone();
        pending.reverse();
        for _ in 0..MOST_CONSEQUENCES {
            let Some(equation) = pending.pop() else { return Some(Ok(context)) };
            let equation = self.normalised(&context, equation)?;
            let equation = self.oriented(&context, equation);
            let (a, b) = (equation.left(), equation.right());
            if a == b {
                continue;
            } else if self.terms.clash(a, b) {
                return Some(Err(equation));
            } else if self.terms.is_constructor(a) {
                let fields =
                    self.terms.arguments(a).to_vec().into_iter().zip(self.terms.arguments(b).to_vec()).enumerate();
                pending.extend(
                    fields.rev().map(|(at, (a, b))| Proof::new(Fact::Equal(a, b), Step::Inject(equation.clone(), at))),
                );
                continue;
            } else if self.terms.contains(b, a) {
                if context.inert.iter().all(|other| other.fact != equation.fact) {
                    context.inert.push(equation);
                }
                continue;
            } else if let Some(forced) = self.forced_by(&context, &equation) {
                pending.extend([equation, forced]);
                continue;
            }
            let is_affected = |other: &mut Proof| {
                self.terms.is_call(other.left())
                    && [other.left(), other.right()].iter().any(|&side| self.terms.contains(side, a))
            };
            pending.extend(context.known.extract_if(.., is_affected).chain(context.inert.drain(..)));
            context.known.push(equation);
            context.normal_forms = Default::default();
            let equation = context.known.last().expect("it was pushed");
            if let Some((equality, sides)) = self.equality(a).filter(|_| equation.right() == Terms::TRUE) {
                pending.extend(self.instance(&context, equality.sound, &sides, false));
            }
        }
        None
    }

    /// The side that is to be rewritten comes first: a variable if it can go, and never a constructor.
    fn oriented(&mut self, context: &Context, equation: Proof) -> Proof {
        let (a, b) = (equation.left(), equation.right());
        let mut rank = |this: Term, other| match self.terms.head(this) {
            Head::Constructor(_) => 0,
            _ if self.terms.contains(other, this) => 1,
            Head::Variable(..) if self.terms.is_call(other) && !self.is_total(context, other) => 1,
            Head::Function(_) => 2,
            Head::Variable(number, _) => 3 + number,
        };
        if rank(b, a) > rank(a, b) { equation.reversed() } else { equation }
    }

    /// What a stuck call gives for each value of what it waits for, if that is of an enumeration.
    pub fn outcomes(&mut self, context: &Context, call: Term) -> Option<(Term, Vec<Outcome>)> {
        let blocker = self.blocker(context, call).filter(|_| self.equality(call).is_none())?;
        let of = self.type_of(blocker).filter(|&of| self.types.is_enumeration(of))?;
        let outcomes = self
            .types
            .forms(of)
            .iter()
            .map(|form| {
                let constant = self.terms.make(Head::Constructor(form.0), &[]);
                let replaced = self.terms.replace(call, blocker, constant);
                let step =
                    Proof::given(call, call).rewritten(&Proof::given(blocker, constant), Fact::Equal(call, replaced));
                (replaced != call).then_some(())?;
                Some((constant, step.then(&self.normalise(context, replaced)?)))
            })
            .collect::<Option<_>>()?;
        Some((blocker, outcomes))
    }

    /// The only constant of these with which a call can have a value.
    pub fn only_way(&self, outcomes: &[Outcome], value: Term) -> Option<Term> {
        let mut possible = outcomes.iter().filter(|(_, proof)| !self.terms.clash(proof.right(), value));
        possible.next().filter(|_| possible.next().is_none()).map(|it| it.0)
    }

    /// From and(a, b) = true, that a = true.
    fn forced_by(&mut self, context: &Context, equation: &Proof) -> Option<Proof> {
        self.terms.is_constructor(equation.right()).then_some(())?;
        let (blocker, outcomes) = self.outcomes(context, equation.left())?;
        let goal = Fact::Equal(blocker, self.only_way(&outcomes, equation.right())?);
        let case = |(constant, proof): Outcome| match Proof::given(blocker, constant) {
            given if given.fact == goal => (constant, given),
            _ => (constant, proof.reversed().then(equation).absurd(goal)),
        };
        Some(Proof::new(
            goal,
            Step::Split(self.patterns(context, blocker)?.0, outcomes.into_iter().map(case).collect()),
        ))
    }

    /// Proves a goal under further equations.
    pub fn assuming(
        &mut self,
        context: &Context,
        equations: Vec<Proof>,
        goal: Fact,
        prove: impl FnOnce(&mut Self, &Context) -> Option<Proof>,
    ) -> Option<Proof> {
        match self.assume(context, equations)? {
            Ok(context) => prove(self, &context),
            Err(clash) => Some(clash.absurd(goal)),
        }
    }

    /// Proves a goal for each form that a term can have.
    pub fn split(
        &mut self,
        context: &Context,
        term: Term,
        goal: Fact,
        mut prove: impl FnMut(&mut Self, &Context) -> Option<Proof>,
    ) -> Option<Proof> {
        let ((typing, patterns), mut cases) = (self.patterns(context, term)?, Vec::new());
        for &pattern in &patterns[..patterns.len() - usize::from(Fault::MissingCase.is_planted())] {
            let wider = Context { variables: context.variables.max(self.terms.unused(pattern)), ..context.clone() };
            cases.push((pattern, self.assuming(&wider, vec![Proof::given(term, pattern)], goal, &mut prove)?));
        }
        Some(Proof::new(goal, Step::Split(typing, cases)))
    }

    /// The assumptions that are left once variables are replaced.
    pub fn assumptions(&self, context: &Context) -> Vec<(Term, Term)> {
        let about_calls = context.known.iter().filter(|known| self.terms.is_call(known.left()));
        about_calls.chain(&context.inert).map(|known| (known.left(), known.right())).collect()
    }
}
