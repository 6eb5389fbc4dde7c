//! Tells a person what a checked certificate establishes.

use std::fmt::Display;
use std::io::{self, Write};

use crwlf::{Calculus, Certificate, Question, Sas, Source};
use crwlf_check::{Checked, Relation, Statement, TermId};
use crwlf_render::{Notation, readable};
use crwlf_syntax::Goal;

use crate::allowance::{self, Allowance, LISTED, SUBJECT_WIDTH, WIDTH};
use crate::console::{self, Colours, FAINT, STRONG};
use crate::{domain, language};

/// Values this short together share a line.
const LINE: usize = 60;

/// Writes the terms of one certificate for people, in the language of its source.
pub struct Words<'a> {
    checked: &'a Checked,
    printer: readable::Printer<'a>,
    is_translated: bool,
}

impl<'a> Words<'a> {
    pub fn new(checked: &'a Checked, notation: Option<&'a dyn Notation>) -> Self {
        let plain = readable::Printer::new(checked);
        let printer = if let Some(notation) = notation { plain.with(notation) } else { plain };
        Words { checked, printer, is_translated: notation.is_some() }
    }

    pub fn with<T>(checked: &Checked, write: impl FnOnce(&Words) -> T) -> T {
        write(&Words::new(checked, language::notation(checked).as_deref()))
    }

    pub fn term(&self, term: TermId, width: usize) -> String {
        self.printer.term(term, width)
    }

    /// As the checker prints it, which can be given back as a goal. If that would be cut, numerals may save it.
    pub fn statement(&self, step: u32, width: usize) -> String {
        let exact = (!self.is_translated).then(|| self.checked.print_conclusion(step, width));
        exact.filter(|exact| !exact.contains('…')).unwrap_or_else(|| self.printer.statement(step, width))
    }
}

/// A labelled line.
pub fn field(out: &mut dyn Write, colours: Colours, label: &str, value: impl Display) -> io::Result<()> {
    writeln!(out, "{} {value}", colours.paint(FAINT, format_args!("{label:<12}")))
}

/// Every statement of a certificate, and then its summary.
pub fn certificate(out: &mut dyn Write, certificate: &Certificate, colours: Colours) -> io::Result<()> {
    let checked = certificate.checked();
    Words::with(checked, |words| {
        let mut describer = Describer::new(certificate, words, colours);
        let recorded = domain::recorded_goals(certificate);
        let mut steps = checked.statements().iter();
        while !describer.allowance.is_spent()
            && let Some(&step) = steps.next()
        {
            match recorded.as_ref().and_then(|(source, goals)| Some((source, &source.goals[*goals.get(&step)?]))) {
                Some((source, question)) => {
                    writeln!(out, "  {} {}", colours.paint(FAINT, "goal:"), console::brief(&question.text))?;
                    describer.result(out, step, WIDTH, source, question)?;
                }
                None => describer.statement(out, step, WIDTH, None)?,
            }
            writeln!(out)?;
        }
        let is_recorded = |step| recorded.as_ref().is_some_and(|(_, goals)| goals.contains_key(step));
        if let Some(domain) = domain::of_program(checked).filter(|_| !checked.statements().iter().all(is_recorded)) {
            writeln!(out, "  Unless a goal has its own domain, free variables range over {domain}.\n")?;
        }
        match steps.len() {
            0 => Ok(()),
            left => writeln!(out, "  {} left out, for length.\n", console::count(left, "further statement")),
        }
    })?;
    summary(out, certificate, colours)
}

/// The calculus, the size and the hashes.
pub fn summary(out: &mut dyn Write, certificate: &Certificate, colours: Colours) -> io::Result<()> {
    let checked = certificate.checked();
    let (steps, bytes) = (console::count(checked.steps(), "step"), console::count(certificate.size(), "byte"));
    let rules = console::count(checked.rules().len(), "rule");
    field(out, colours, "calculus", certificate.calculus())?;
    field(out, colours, "size", format_args!("{rules}, {steps}, {bytes}"))?;
    field(out, colours, "sha256", checked.sha256())?;
    field(out, colours, "program", checked.program_sha256())?;
    checked.spelt_names().try_for_each(|name| field(out, colours, "name", name))
}

pub struct Describer<'a, 'w> {
    checked: &'a Checked,
    calculus: Calculus,
    words: &'a Words<'w>,
    colours: Colours,
    allowance: Allowance,
}

impl<'a, 'w> Describer<'a, 'w> {
    pub fn new(certificate: &'a Certificate, words: &'a Words<'w>, colours: Colours) -> Self {
        let (checked, calculus) = (certificate.checked(), certificate.calculus());
        Describer { checked, calculus, words, colours, allowance: Allowance::new(allowance::TEXT) }
    }

    /// The statement about a goal that the line above names, and the domain of its free variables.
    pub fn result(
        &mut self,
        out: &mut dyn Write,
        step: u32,
        width: usize,
        source: &Source,
        question: &Question,
    ) -> io::Result<()> {
        self.statement(out, step, width, matches!(question.goal, Goal::Evaluate(_)).then_some(question))?;
        let Some(domain) = (!self.allowance.is_spent()).then(|| domain::of_goal(source, question)).flatten() else {
            return Ok(());
        };
        self.allowance.charge(domain.len());
        writeln!(out, "  {} {domain}", self.colours.paint(FAINT, "domain:"))
    }

    /// What a statement means, and then the statement itself. `asked` is a goal `e` that the line above names.
    fn statement(&mut self, out: &mut dyn Write, step: u32, width: usize, asked: Option<&Question>) -> io::Result<()> {
        if self.allowance.is_spent() {
            return writeln!(out, "  The result is left out, for length.");
        }
        let (checked, words) = (self.checked, self.words);
        let term = |term| words.term(term, SUBJECT_WIDTH);
        let meaning = match (checked.conclusion(step), Sas::of(checked, step)) {
            (Statement::Sas(e, _) | Statement::Contribution(_, e, _), Some(sas)) => {
                self.allowance.charge(sas.members().len());
                match asked {
                    Some(question) if !question.unknowns.is_empty() => self.answers(question, sas),
                    Some(_) => self.sas("It", e, sas),
                    None => self.sas(&term(e), e, sas),
                }
            }
            (Statement::Reduces(e, t), _) => format!("{} reduces to {} in CRWL.", term(e), term(t)),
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
        self.allowance.charge(statement.len() + meaning.len().min(2 * width));
        writeln!(out, "  {meaning}\n  {} {statement}", self.colours.paint(FAINT, label))
    }

    fn sas(&mut self, subject: &str, e: TermId, sas: Sas) -> String {
        if sas.is_failure() {
            let consequence = match self.calculus {
                _ if self.checked.reaches_fails(e) => "",
                // A translated goal asks for normal forms, so the user's expression may well have a partial value.
                Calculus::Wellfounded if self.words.is_translated => " It has no value, though it may loop.",
                _ if self.words.is_translated => "",
                Calculus::Wellfounded => " It has no value in CRWL, not even a partial one, though it may loop.",
                _ => " By Theorem 2 it has no value in CRWL, not even a partial one.",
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

/// The statements as the checker prints them, for JSON.
pub fn statements(checked: &Checked) -> impl Iterator<Item = String> {
    let mut allowance = Allowance::new(allowance::TEXT);
    checked.statements().iter().map(move |&step| {
        let text = allowance.text(|| checked.print_conclusion(step, WIDTH));
        // The members are sorted, however few are printed.
        allowance.charge(Sas::of(checked, step).map_or(0, |sas| sas.members().len()));
        text
    })
}

/// What `verify --json` says of an accepted certificate.
#[derive(serde::Serialize)]
pub struct Facts<'a> {
    sha256: &'a str,
    program_sha256: &'a str,
    calculus: &'static str,
    steps: usize,
    bytes: usize,
    statements: Vec<String>,
    spelt_names: Vec<String>,
}

impl<'a> Facts<'a> {
    pub fn new(certificate: &'a Certificate) -> Self {
        let checked = certificate.checked();
        Facts {
            sha256: checked.sha256(),
            program_sha256: checked.program_sha256(),
            calculus: certificate.calculus().name(),
            steps: checked.steps(),
            bytes: certificate.size(),
            statements: statements(checked).collect(),
            spelt_names: checked.spelt_names().collect(),
        }
    }
}
