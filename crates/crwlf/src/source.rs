//! A program with the goals that are asked of it, whatever language they were written in.

use std::sync::Arc;

use crwlf_check::{Checked, format};
use crwlf_syntax::{Diagnostic, Diagnostics, Goal, Program, Rule, SymbolId};

use crate::{Calculus, restore};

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
    /// How many of the rules a certificate is to have, once they have been made for it.
    fixed_rules: Option<usize>,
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
    /// The constructors over which free variables range, if any is in reach.
    pub domain: Option<Arc<[SymbolId]>>,
}

impl Question {
    /// A goal without unknowns.
    pub fn new(text: impl Into<String>, goal: Goal) -> Self {
        Question { text: text.into(), goal, unknowns: Vec::new(), is_constraint: false, domain: None }
    }
}

impl From<crwlf_syntax::Question> for Question {
    fn from(
        crwlf_syntax::Question { text, goal, unknowns, is_constraint, domain, .. }: crwlf_syntax::Question,
    ) -> Self {
        Question { is_constraint: is_constraint && !unknowns.is_empty(), unknowns, domain, ..Question::new(text, goal) }
    }
}

impl Source {
    /// A program with the goals and the directive that are written in it.
    pub fn new(program: Program) -> Self {
        Source {
            goals: program.questions().iter().cloned().map(Question::from).collect(),
            calculus: program
                .is_wellfounded()
                .then_some(Calculus::Wellfounded)
                .or(program.calculus().map(Calculus::from)),
            default_calculus: program.is_rec().then_some(Calculus::Pruned),
            opaque: Vec::new(),
            fixed_rules: None,
            program,
        }
    }

    /// A program that no goal has added to yet, with what the goals of a certificate added. Those are its goals.
    ///
    /// A goal with free or local variables adds rules. So this is the source to [`verify`](crate::verify) against, unless
    /// just the same goals are asked in the same order. The rules are made afresh: the certificate only says for which
    /// goals. A goal that is asked afterwards, and needs further rules, calls a function that no statement is about.
    pub fn for_certificate(mut program: Program, checked: &Checked) -> Self {
        let functions = checked.symbols().iter().filter(|symbol| symbol.kind == format::Kind::Function);
        // If a goal cannot be read, its rules are missing, and so the programs differ.
        let goals = program.ask_again(functions.map(|symbol| symbol.name.as_str()), checked.rules().len());
        Source {
            goals: goals.into_iter().flatten().map(Question::from).collect(),
            fixed_rules: Some(program.rules().len()),
            ..Source::new(program)
        }
    }

    /// Stands in for the source of a certificate, to [`judge`](crate::judge) goals about its own program.
    ///
    /// It is `None` if the certificate has rules for free or local variables that no source gives.
    pub fn of_certificate(checked: &Checked) -> Option<Self> {
        if !restore::has_sugar(checked) {
            return Some(Source::for_certificate(restore::functions(checked)?, checked));
        }
        let source = Source::for_certificate(restore::rules(checked)?.restore_sugar()?, checked);
        crate::judge::difference(checked, &source).is_none().then_some(source)
    }

    /// Adds a goal in the syntax of the program, and returns the warnings about it.
    ///
    /// # Errors
    ///
    /// If the text is not a well-formed goal.
    pub fn ask(&mut self, text: &str) -> Result<Vec<Diagnostic>, Diagnostics> {
        let (question, warnings) = self.program.ask(text)?;
        self.goals.push(question.into());
        Ok(warnings)
    }

    /// The rules that a certificate must have.
    pub(crate) fn rules(&self) -> &[Rule] {
        let rules = self.program.rules();
        &rules[..self.fixed_rules.unwrap_or(rules.len())]
    }
}
