//! Steps by the rules of the paper's two tables.

use crwlf_syntax::SymbolId;

use crate::code::RuleId;
use crate::ids::{Arena, Span, id};
use crate::terms::{Call, Set, Term, Test};

id!(
    /// A step. Its premises have lower ids.
    StepId
);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Premise {
    /// t ◁ {t}, which needs no record.
    Term(Term),
    Step(StepId),
}

/// A premise with the set that it gives. For a constraint that is `true`, `false`, or ⊥ if there is no step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Derived {
    pub premise: Premise,
    pub set: Set,
}

impl Derived {
    pub fn of(term: Term) -> Self {
        Derived { premise: Premise::Term(term), set: Set::of(term) }
    }
}

/// A rule of the paper. The comments say what the premises of the step are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inference {
    /// Steps that name the arguments.
    Rule1(SymbolId),
    /// The arguments.
    Rule3(SymbolId),
    /// The arguments, then a `Tuple` step for each tuple.
    Rule4(SymbolId),
    /// Rule 4 for a call on c-terms: the contributions.
    Tuple(Call),
    Rule5(RuleId, Call),
    /// The body, then the conditions.
    Rule6(RuleId, Call),
    /// The complement of the condition with this number.
    Rule7(RuleId, Call, u32),
    /// Rules 9 to 12, as the set says: the two sides.
    Constraint(Test),
    /// Rule 13 or 14, as the set says: the argument.
    Fails,
    Crwl1(SymbolId),
    /// Rule 2 or 3 of Table 1: the arguments.
    Crwl3(SymbolId),
    /// The arguments, the body, then the conditions.
    Crwl4(RuleId),
    /// Rule 5 or 6 of Table 1: the two sides.
    CrwlConstraint(Test),
}

struct Step {
    inference: Inference,
    set: Set,
    premises: Span<Premise>,
}

#[derive(Default)]
pub struct Steps {
    steps: Arena<StepId, Step>,
    premises: Vec<Premise>,
}

impl Steps {
    pub fn is_empty(&self) -> bool {
        self.steps.is_empty()
    }

    pub fn bytes(&self) -> usize {
        self.steps.bytes() + size_of_val(&*self.premises)
    }

    #[inline]
    pub fn add(&mut self, inference: Inference, set: Set, premises: impl IntoIterator<Item = Premise>) -> Derived {
        let premises = Span::append(&mut self.premises, premises);
        Derived { premise: Premise::Step(self.steps.add(Step { inference, set, premises })), set }
    }

    pub fn inference(&self, step: StepId) -> Inference {
        self.steps[step].inference
    }

    pub fn premises(&self, step: StepId) -> &[Premise] {
        self.steps[step].premises.of(&self.premises)
    }

    pub fn set(&self, premise: Premise) -> Set {
        match premise {
            Premise::Term(term) => Set::of(term),
            Premise::Step(step) => self.steps[step].set,
        }
    }
}
