//! A program with the goals that are asked of it, whatever language they were written in.

use std::sync::Arc;

use crwlf_check::format::{self, Label};
use crwlf_check::{Checked, Limits};
use crwlf_syntax::{Diagnostic, Diagnostics, Generated, Goal, Node, Program, Rule, SymbolId};

use crate::{Calculus, restore};

/// The key of the label for a goal with free or local variables.
const GOAL: &str = "goal";
/// How many `s` the numerals in a certificate's goals may have, for each MiB of memory.
const NUMERALS_PER_MIB: u64 = 4096;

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
    /// What a certificate is to say of itself, so that the same goals can be read again. Nobody is to believe it.
    pub labels: Vec<Label>,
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

    /// Whether it has local variables or a domain, so that `goal` is not just what the user wrote.
    pub(crate) fn has_sugar(&self, program: &Program) -> bool {
        let subject = match self.goal {
            Goal::Evaluate(e) | Goal::Sas(e, _) | Goal::Reduce(e, _) => e,
            Goal::Constraint(constraint) => constraint.left,
        };
        self.domain.is_some()
            || matches!(program.node(subject), Node::Apply(top, _) if Generated::of(&program.symbol(top).name).is_some())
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
            labels: Vec::new(),
            fixed_rules: None,
            program,
        }
    }

    /// A program that no goal has added to yet, with what the goals of a certificate added. Those are its goals.
    ///
    /// A goal with free or local variables adds rules. So this is the source to [`verify`](crate::verify) against, unless
    /// just the same goals are asked in the same order. The rules are made afresh: the certificate only says for which
    /// goals. A goal that is asked afterwards, and needs further rules, calls a function that no statement is about.
    pub fn for_certificate(program: Program, checked: &Checked) -> Self {
        Source::listed_by(program, checked, Limits::default())
    }

    pub(crate) fn listed_by(mut program: Program, checked: &Checked, limits: Limits) -> Self {
        program.limit_numerals(limits.max_memory.saturating_mul(NUMERALS_PER_MIB));
        let labels = Vec::from_iter(checked.labels().iter().filter(|label| label.key == GOAL).map(|it| &*it.value));
        let functions = checked.symbols().iter().filter(|symbol| symbol.kind == format::Kind::Function);
        // If a goal cannot be read, its rules are missing, and so the programs differ.
        let goals = match labels.is_empty() {
            true => program.ask_again(functions.map(|symbol| symbol.name.as_str()), checked.rules().len()),
            false => program.ask_labelled(labels, checked.rules().len()),
        };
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
        Source::restored(checked, Limits::default())
    }

    pub(crate) fn restored(checked: &Checked, limits: Limits) -> Option<Self> {
        if !restore::has_sugar(checked) {
            return Some(Source::listed_by(restore::functions(checked)?, checked, limits));
        }
        let source = Source::listed_by(restore::rules(checked)?.restore_sugar()?, checked, limits);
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

    /// With those for the goals that have free or local variables.
    pub(crate) fn all_labels(&self) -> Vec<Label> {
        let goals = self.program.labelled_goals().iter().map(|text| Label { key: GOAL.into(), value: text.clone() });
        self.labels.iter().cloned().chain(goals).collect()
    }

    /// The rules that a certificate must have.
    pub(crate) fn rules(&self) -> &[Rule] {
        let rules = self.program.rules();
        &rules[..self.fixed_rules.unwrap_or(rules.len())]
    }
}
