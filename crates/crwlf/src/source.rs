//! A program with the goals that are asked of it, whatever language they were written in.

use crwlf_syntax::{Diagnostic, Diagnostics, Goal, Program, SymbolId};

use crate::Calculus;

/// What a proof is to be about.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Source {
    /// The rules, and the arena that holds the terms of the goals.
    pub program: Program,
    /// The goals, in order.
    pub goals: Vec<Question>,
    /// The calculus that the source names. A certificate must be in it, unless the options name another.
    pub calculus: Option<Calculus>,
    /// The calculus to search in if none is named.
    pub default_calculus: Option<Calculus>,
    /// Functions that stand for something without a translation, each with the reason to give if a goal needs it.
    ///
    /// This only stops the search. Their rules must keep any other prover from deciding a call too.
    pub opaque: Vec<(SymbolId, String)>,
}

/// A goal as it was asked.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Question {
    /// What the user wrote.
    pub text: String,
    /// What a statement must decide.
    pub goal: Goal,
    /// The variables to solve for. If there are any, `goal` is an expression whose values are the answers:
    /// each is a constructor applied to the bindings in this order, and then to the value.
    pub unknowns: Vec<String>,
    /// Whether the answers are those of a constraint, which is refuted if it has none.
    pub is_constraint: bool,
}

impl Question {
    /// A goal without unknowns.
    pub fn new(text: impl Into<String>, goal: Goal) -> Self {
        Question { text: text.into(), goal, unknowns: Vec::new(), is_constraint: false }
    }
}

impl Source {
    /// A program with the goals and the directive that are written in it.
    pub fn new(program: Program) -> Self {
        Source {
            goals: program.goals().iter().map(|query| Question::new(&query.text, query.goal.clone())).collect(),
            calculus: program.calculus().map(Calculus::from),
            default_calculus: program.is_rec().then_some(Calculus::Pruned),
            opaque: Vec::new(),
            program,
        }
    }

    /// Adds a goal in the syntax of the program, and returns the warnings about it.
    ///
    /// # Errors
    ///
    /// If the text is not a well-formed goal.
    pub fn ask(&mut self, text: &str) -> Result<Vec<Diagnostic>, Diagnostics> {
        let (goal, warnings) = self.program.parse_goal(text)?;
        self.goals.push(Question::new(text, goal));
        Ok(warnings)
    }
}
