//! Tells a person what a checked certificate establishes.

use std::fmt::Display;
use std::io::{self, Write};

use crwlf_check::format::{Calculus, FAIL};
use crwlf_check::{Checked, Head, Relation, Statement, TermId};
use crwlf_render::readable;

use crate::console::{self, Colours, FAINT, STRONG};
use crate::input::Accepted;
use crate::judge::{self, Reach};

/// The most characters in a term or set of a statement.
pub const WIDTH: usize = 10_000;
/// The same, where the statement is only quoted.
pub const BRIEF_WIDTH: usize = 200;
/// The most characters in an expression that is the subject of a sentence.
const SUBJECT_WIDTH: usize = 100;
/// The most values listed for one statement.
const LISTED: usize = 1_000;
/// Values this short together share a line.
const LINE: usize = 60;

pub fn calculus_name(calculus: Calculus) -> &'static str {
    match calculus {
        Calculus::Paper => "paper",
        Calculus::Pruned => "pruned",
    }
}

/// Whether a SAS is `{F}`.
pub fn is_failure(checked: &Checked, members: &[TermId]) -> bool {
    matches!(members, &[only] if checked.term(only).0 == Head::Symbol(FAIL))
}

/// A statement as the checker prints it, which can be given back as a goal. If that would be cut, numerals may save it.
pub fn statement(checked: &Checked, step: u32, width: usize) -> String {
    let exact = checked.print_conclusion(step, width);
    if exact.contains('…') { readable::statement(checked, step, width) } else { exact }
}

/// A labelled line.
pub fn field(out: &mut dyn Write, colours: Colours, label: &str, value: impl Display) -> io::Result<()> {
    writeln!(out, "{} {value}", colours.paint(FAINT, format_args!("{label:<12}")))
}

pub struct Describer<'a> {
    accepted: &'a Accepted,
    checked: &'a Checked,
    reach: Reach<'a>,
    colours: Colours,
}

impl<'a> Describer<'a> {
    pub fn new(accepted: &'a Accepted, colours: Colours) -> Self {
        Describer { accepted, checked: &accepted.checked, reach: Reach::new(&accepted.checked), colours }
    }

    /// What a statement means, and then the statement itself. With `named`, the line above names its expression.
    pub fn statement(&mut self, out: &mut dyn Write, step: u32, width: usize, named: bool) -> io::Result<()> {
        let checked = self.checked;
        let term = |term| readable::term(checked, term, SUBJECT_WIDTH);
        match checked.conclusion(step) {
            Statement::Sas(e, members) | Statement::Contribution(_, e, members) => {
                self.sas(out, &if named { "It".into() } else { term(e) }, e, members)?;
            }
            Statement::Reduces(e, t) => writeln!(out, "  {} reduces to {} in CRWL.", term(e), term(t))?,
            Statement::Constraint(constraint) | Statement::CrwlConstraint(constraint) => {
                let meaning = match constraint.relation {
                    Relation::Joinable => "have a value in common",
                    Relation::Divergent => "can be reduced until they clash",
                    Relation::NotJoinable => "have no value in common",
                    Relation::NotDivergent => "never clash",
                };
                writeln!(out, "  {} and {} {meaning}.", term(constraint.left), term(constraint.right))?;
            }
        }
        writeln!(out, "  {} {}", self.colours.paint(FAINT, "statement:"), statement(checked, step, width))
    }

    fn sas(&mut self, out: &mut dyn Write, subject: &str, e: TermId, members: &[TermId]) -> io::Result<()> {
        if is_failure(self.checked, members) {
            write!(out, "  {subject} {}.", self.colours.paint(STRONG, "fails"))?;
            if !self.reach.reaches_fails(e) {
                write!(out, " By Theorem 2 it has no value in CRWL, not even a partial one.")?;
            }
            return writeln!(out);
        }
        let values: Vec<_> = members.iter().copied().filter(|&member| judge::is_value(self.checked, member)).collect();
        let complete = judge::is_complete(self.checked, members);
        match (values.len(), complete) {
            (0, true) => writeln!(out, "  {subject} has no value, though it does not fail: each result holds #fail."),
            (0, false) => {
                let has_shape = |&t: &TermId| self.checked.has_bottom(t) && !self.checked.term(t).1.is_empty();
                match &Vec::from_iter(members.iter().copied().filter(has_shape))[..] {
                    [] => writeln!(out, "  {subject} has shown no value so far."),
                    partial => {
                        write!(out, "  {subject} is evaluated this far, with ⊥ for the rest:")?;
                        self.values(out, partial)
                    }
                }
            }
            (count, _) => {
                let at_least = if complete { "" } else { "at least " };
                write!(out, "  {subject} has {at_least}{}:", console::count(count, "value"))?;
                self.values(out, &values)
            }
        }
    }

    fn values(&self, out: &mut dyn Write, values: &[TermId]) -> io::Result<()> {
        let listed: Vec<_> =
            values.iter().take(LISTED).map(|&value| readable::term(self.checked, value, WIDTH)).collect();
        if listed.iter().map(|value| value.len() + 2).sum::<usize>() <= LINE {
            return writeln!(out, " {}", self.colours.paint(STRONG, listed.join(", ")));
        }
        writeln!(out)?;
        for value in &listed {
            writeln!(out, "    {}", self.colours.paint(STRONG, value))?;
        }
        if values.len() > LISTED {
            writeln!(out, "    and {} more, which `produce --json` lists", values.len() - LISTED)?;
        }
        Ok(())
    }

    /// Every statement, and then the summary.
    pub fn certificate(&mut self, out: &mut dyn Write) -> io::Result<()> {
        for &step in self.checked.statements() {
            self.statement(out, step, WIDTH, false)?;
            writeln!(out)?;
        }
        self.summary(out)
    }

    /// The calculus, the size and the hashes.
    pub fn summary(&self, out: &mut dyn Write) -> io::Result<()> {
        let (checked, colours) = (self.checked, self.colours);
        let (steps, bytes) = (console::count(checked.steps(), "step"), console::count(self.accepted.bytes, "byte"));
        let rules = console::count(checked.rules().len(), "rule");
        field(out, colours, "calculus", calculus_name(checked.calculus()))?;
        field(out, colours, "size", format_args!("{rules}, {steps}, {bytes}"))?;
        field(out, colours, "sha256", checked.sha256())?;
        field(out, colours, "program", checked.program_sha256())?;
        checked.spelt_names().try_for_each(|name| field(out, colours, "name", name))
    }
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
    pub fn new(Accepted { checked, bytes }: &'a Accepted) -> Self {
        Facts {
            sha256: checked.sha256(),
            program_sha256: checked.program_sha256(),
            calculus: calculus_name(checked.calculus()),
            steps: checked.steps(),
            bytes: *bytes,
            statements: checked.statements().iter().map(|&step| checked.print_conclusion(step, WIDTH)).collect(),
            spelt_names: checked.spelt_names().collect(),
        }
    }
}
