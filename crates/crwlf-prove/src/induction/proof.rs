//! Derivations, as graphs that share their premises. `write` puts one in the order that the checker reads.

use std::rc::Rc;

use super::terms::Term;
use super::types::Type;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fact {
    Equal(Term, Term),
    Typed(Term, Type),
}

/// A position among all lemmas that were ever begun.
pub type LemmaId = usize;

#[derive(Clone)]
pub struct Proof {
    pub fact: Fact,
    /// There is none for what is assumed, or for a = a.
    pub step: Option<Rc<Step>>,
}

/// The steps of `spec/induction.md`.
pub enum Step {
    Replace {
        equation: Proof,
        fact: Proof,
    },
    Unfold {
        rule: u32,
        sigma: Vec<Term>,
        premises: Vec<Proof>,
    },
    Inject(Proof, usize),
    Absurd(Proof),
    Construct(Vec<Proof>),
    /// `typings` has one for each term of σ. There is a `descent` just if the two lemmas rest on each other.
    Use {
        lemma: LemmaId,
        typings: Vec<Proof>,
        premises: Vec<Proof>,
        descent: Vec<Proof>,
    },
    /// Each case with its pattern.
    Split(Proof, Vec<(Term, Proof)>),
}

impl Proof {
    pub fn given(left: Term, right: Term) -> Self {
        Proof { fact: Fact::Equal(left, right), step: None }
    }

    pub fn new(fact: Fact, step: Step) -> Self {
        Proof { fact, step: Some(Rc::new(step)) }
    }

    pub fn left(&self) -> Term {
        let (Fact::Equal(left, _) | Fact::Typed(left, _)) = self.fact;
        left
    }

    pub fn right(&self) -> Term {
        let (Fact::Equal(_, right) | Fact::Typed(right, _)) = self.fact;
        right
    }

    /// A fact that differs from this one only where it has the other side of the equation.
    pub fn rewritten(self, equation: &Proof, goal: Fact) -> Self {
        if self.fact == goal {
            self
        } else {
            Proof::new(goal, Step::Replace { equation: equation.clone(), fact: self })
        }
    }

    pub fn reversed(&self) -> Self {
        self.clone().rewritten(self, Fact::Equal(self.right(), self.left()))
    }

    /// From a = b and b = c.
    pub fn then(self, next: &Proof) -> Self {
        let goal = Fact::Equal(self.left(), next.right());
        if self.left() == self.right() { next.clone() } else { self.rewritten(next, goal) }
    }

    /// From an equation between different constructors.
    pub fn absurd(self, goal: Fact) -> Self {
        Proof::new(goal, Step::Absurd(self))
    }
}

/// For all finite values of its variables, the hypotheses imply the conclusion.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Statement {
    pub hypotheses: Vec<(Term, Term)>,
    pub conclusion: Fact,
}

impl Statement {
    pub fn equation(hypotheses: Vec<(Term, Term)>, left: Term, right: Term) -> Self {
        Statement { hypotheses, conclusion: Fact::Equal(left, right) }
    }

    /// Those of the conclusion come first.
    pub fn terms(&self) -> Vec<Term> {
        let own = match self.conclusion {
            Fact::Equal(left, right) => vec![left, right],
            Fact::Typed(term, _) => vec![term],
        };
        own.into_iter().chain(self.hypotheses.iter().flat_map(|&(left, right)| [left, right])).collect()
    }

    /// It takes the terms in the order of `terms`.
    pub fn map(&self, mut change: impl FnMut(Term) -> Term) -> Self {
        let conclusion = match self.conclusion {
            Fact::Equal(left, right) => Fact::Equal(change(left), change(right)),
            Fact::Typed(term, of) => Fact::Typed(change(term), of),
        };
        Statement { conclusion, hypotheses: self.hypotheses.iter().map(|&(a, b)| (change(a), change(b))).collect() }
    }
}

pub struct Lemma {
    pub statement: Statement,
    /// They are numbered from 0.
    pub variables: Vec<Term>,
    /// The positions of the variables whose sizes fall, in the lexicographic order.
    pub measure: Vec<usize>,
    /// With the number of lemmas that were finished before it.
    pub proof: Option<(Proof, u32)>,
}
