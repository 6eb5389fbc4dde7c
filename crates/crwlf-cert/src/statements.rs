//! Tells a person what one statement means.

use std::io::{self, Write};

use crwlf::{Calculus, Claim, Question, Sas, Source, Verdict};
use crwlf_check::{Checked, Head, Relation, Statement, TermId};
use crwlf_syntax::{Generated, Goal};

use crate::allowance::{self, Allowance, LISTED, SUBJECT_WIDTH, WIDTH};
use crate::console::{self, Colours, FAINT, STRONG, UNSURE};
use crate::domain;
use crate::words::Words;

/// Values this short together share a line.
const LINE: usize = 60;

pub struct Describer<'a, 'w> {
    checked: &'a Checked,
    words: &'a Words<'w>,
    colours: Colours,
    pub allowance: Allowance,
}

impl<'a, 'w> Describer<'a, 'w> {
    pub fn new(checked: &'a Checked, words: &'a Words<'w>, colours: Colours) -> Self {
        Describer { checked, words, colours, allowance: Allowance::new(allowance::TEXT) }
    }

    /// A statement that nobody has named yet, with its goal where it needs one.
    pub fn claim(&mut self, out: &mut dyn Write, claim: Claim, source: &Source) -> io::Result<()> {
        let colours = self.colours;
        let mark = if claim.is_checked { String::new() } else { format!("{} ", colours.paint(UNSURE, "unchecked:")) };
        // A short Curry goal is the subject of its own sentence.
        let is_subject = |question: &Question| {
            let is_short = question.text.len() < SUBJECT_WIDTH && console::visible(&question.text) == question.text;
            self.words.is_translated && question.unknowns.is_empty() && is_short
        };
        let Some((question, verdict)) = claim.goal.filter(|(question, _)| !is_subject(question)) else {
            return self.statement(out, claim.step, WIDTH, &mark, None);
        };
        let label = match question.goal {
            Goal::Evaluate(_) => "goal:".into(),
            _ => format!("{} goal:", verdict.name()),
        };
        // It keeps its lines, since they may be layout.
        let lines = Vec::from_iter(question.text.split('\n').take(WIDTH).map(console::visible));
        let text = self.allowance.text(|| console::cut_lines(&lines.join("\n    | "), WIDTH));
        writeln!(out, "  {mark}{} {text}", colours.paint(FAINT, label))?;
        self.result(out, claim.step, WIDTH, source, (question, verdict))
    }

    /// The statement about a goal that the line above names, and the domain of its free variables.
    pub fn result(
        &mut self,
        out: &mut dyn Write,
        step: u32,
        width: usize,
        source: &Source,
        goal: (&Question, &Verdict),
    ) -> io::Result<()> {
        self.statement(out, step, width, "", Some(goal))?;
        let Some(domain) = (!self.allowance.is_spent()).then(|| domain::of_goal(source, goal.0)).flatten() else {
            return Ok(());
        };
        self.allowance.charge(domain.len());
        writeln!(out, "  {} {domain}", self.colours.paint(FAINT, "domain:"))
    }

    /// What a statement means, and then the statement itself. `asked` is a goal that the line above names.
    fn statement(
        &mut self,
        out: &mut dyn Write,
        step: u32,
        width: usize,
        mark: &str,
        asked: Option<(&Question, &Verdict)>,
    ) -> io::Result<()> {
        if self.allowance.is_spent() {
            return writeln!(out, "  The result is left out, for length.");
        }
        let (checked, words) = (self.checked, self.words);
        let term = |term| words.term(term, SUBJECT_WIDTH);
        // A goal with `where` is a call of a function whose name says nothing.
        let stands_for_goal = |e| {
            let is_goal =
                |top: u32| matches!(Generated::of(&checked.symbols()[top as usize].name), Some(Generated::Goal(_)));
            asked.is_some() && !words.is_translated && matches!(checked.term(e).0, Head::Symbol(top) if is_goal(top))
        };
        let subject = |e| if stands_for_goal(e) { "Its expression".into() } else { term(e) };
        let meaning = match (checked.conclusion(step), Sas::of(checked, step)) {
            (Statement::Sas(e, _) | Statement::Contribution(_, e, _), Some(sas)) => {
                self.allowance.charge(sas.members().len());
                match asked {
                    Some((question, _)) if !question.unknowns.is_empty() => self.answers(question, sas),
                    Some((Question { goal: Goal::Evaluate(_), .. }, _)) => self.sas("It", e, sas),
                    _ => self.sas(&subject(e), e, sas),
                }
            }
            (Statement::Reduces(e, t), _) => format!("{} reduces to {} in CRWL.", subject(e), term(t)),
            (Statement::Constraint(constraint), _) if stands_for_goal(constraint.left) => {
                format!("It {}.", if matches!(asked, Some((_, Verdict::Proved))) { "holds" } else { "does not hold" })
            }
            (Statement::Constraint(constraint) | Statement::CrwlConstraint(constraint), _) => {
                let meaning = match constraint.relation {
                    Relation::Joinable => "have a value in common",
                    Relation::Divergent => "can be reduced until they clash",
                    Relation::NotJoinable => "have no value in common",
                    Relation::NotDivergent => "never clash",
                };
                format!("{} and {} {meaning}.", term(constraint.left), term(constraint.right))
            }
            (Statement::Sas(..) | Statement::Contribution(..), None) => unreachable!("these conclude a set"),
        };
        let is_approximate = Sas::of(checked, step).is_some_and(Sas::is_approximate);
        let label = if is_approximate { "approximation:" } else { "statement:" };
        let statement = words.statement(step, width);
        self.allowance.charge(statement.len() + meaning.len().min(2 * width) + words.take_work());
        writeln!(out, "  {mark}{meaning}\n  {} {statement}", self.colours.paint(FAINT, label))
    }

    fn sas(&mut self, subject: &str, e: TermId, sas: Sas) -> String {
        if sas.is_failure() {
            // A translated goal asks for normal forms, so the user's expression may well have a partial value.
            let is_crwl = !self.checked.reaches_fails(e) && !self.words.is_translated;
            let consequence = match (Calculus::of(self.checked), is_crwl) {
                (Calculus::Wellfounded, true) => {
                    " It has no value in CRWL, not even a partial one, though it may loop."
                }
                (Calculus::Wellfounded, false) => " It has no value, though it may loop.",
                (_, true) => " By Theorem 2 it has no value in CRWL, not even a partial one.",
                (_, false) => "",
            };
            return format!("{subject} {}.{consequence}", self.colours.paint(STRONG, "fails"));
        }
        let (words, values) = (self.words, Vec::from_iter(sas.values()));
        let print = |term| words.term(term, WIDTH);
        match (values.len(), sas.is_complete()) {
            (0, true) => format!("{subject} has no value, though it does not fail: each result holds #fail."),
            (0, false) => {
                let has_shape = |&t: &TermId| self.checked.has_bottom(t) && !self.checked.term(t).1.is_empty();
                match &Vec::from_iter(sas.members().iter().copied().filter(has_shape))[..] {
                    [] => format!("{subject} has shown no value so far."),
                    partial => {
                        let list = self.list(partial, LINE, print);
                        format!("{subject} is evaluated this far, with ⊥ for the rest:{list}")
                    }
                }
            }
            (count, complete) => {
                let at_least = if complete { "" } else { "at least " };
                format!(
                    "{subject} has {at_least}{}:{}",
                    console::count(count, "value"),
                    self.list(&values, LINE, print)
                )
            }
        }
    }

    fn answers(&mut self, question: &Question, sas: Sas) -> String {
        let (words, answers) = (self.words, Vec::from_iter(sas.values()));
        let print = |term| {
            let Some(answer) = sas.answer(question, term) else { return words.term(term, WIDTH) };
            let binding = |(name, &term): (&String, _)| format!("{name} = {}", words.term(term, WIDTH));
            let bindings = Vec::from_iter(question.unknowns.iter().zip(answer.bindings).map(binding)).join(", ");
            if question.is_constraint {
                bindings
            } else {
                format!("{bindings} gives {}", words.term(answer.value, WIDTH))
            }
        };
        match (answers.len(), sas.is_complete()) {
            (0, true) => format!("It has {}.", self.colours.paint(STRONG, "no answer")),
            (0, false) => "It has shown no answer so far.".into(),
            (count, complete) => {
                let (how_many, line) = (if complete { "just" } else { "at least" }, if count == 1 { LINE } else { 0 });
                format!("It has {how_many} {}:{}", console::count(count, "answer"), self.list(&answers, line, print))
            }
        }
    }

    /// On the same line if they fit in `line` characters, and otherwise each on its own.
    fn list(&mut self, terms: &[TermId], line: usize, print: impl Fn(TermId) -> String) -> String {
        let mut listed = Vec::new();
        for &term in terms.iter().take(LISTED) {
            listed.push(self.allowance.text(|| print(term)));
            self.allowance.charge(self.words.take_work());
            if self.allowance.is_spent() {
                break;
            }
        }
        let left = terms.len() - listed.len();
        if left == 0 && listed.iter().map(|value| value.len() + 2).sum::<usize>() <= line {
            return format!(" {}", self.colours.paint(STRONG, listed.join(", ")));
        }
        let lines = listed.iter().map(|value| format!("\n    {}", self.colours.paint(STRONG, value)));
        lines.chain((left > 0).then(|| format!("\n    and {left} more, which `produce --json` lists"))).collect()
    }
}
