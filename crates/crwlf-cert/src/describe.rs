//! Tells a person, or a script, what a checked certificate establishes.

use std::fmt::Display;
use std::io::{self, Write};

use crwlf::{Basis, Causes, Certificate, Reading, Sas};
use crwlf_check::Checked;

use crate::allowance::{self, Allowance, WIDTH};
use crate::console::{self, Colours, FAINT, STRONG, UNSURE};
use crate::statements::Describer;
use crate::words::Words;
use crate::{domain, verdicts, verified};

/// A labelled line.
pub fn field(out: &mut dyn Write, colours: Colours, label: &str, value: impl Display) -> io::Result<()> {
    writeln!(out, "{} {value}", colours.paint(FAINT, format_args!("{label:<12}")))
}

/// Why a goal has no value. The first line of each cause stands out.
pub fn causes(out: &mut dyn Write, causes: &Causes, colours: Colours) -> io::Result<()> {
    causes.to_string().lines().try_for_each(|line| match line.starts_with("cause") {
        true => writeln!(out, "  {}", colours.paint(STRONG, line)),
        false => writeln!(out, "  {line}"),
    })
}

/// The statements of a certificate, and then its summary. Beside a source, just those that it bears out.
pub fn certificate(
    out: &mut dyn Write,
    certificate: &Certificate,
    reading: &Reading,
    colours: Colours,
) -> io::Result<()> {
    match reading.property() {
        Some(outcome) => verdicts::write(out, outcome, colours).and_then(|()| writeln!(out)),
        None => claims(out, certificate, reading, colours),
    }?;
    summary(out, certificate, reading.has_checked_names(), colours)?;
    field(out, colours, "rests on", certificate.checked().rests_on())?;
    if reading.basis() == Basis::None {
        let unchecked = colours.paint(UNSURE, "unchecked");
        field(out, colours, "claims", format_args!("{unchecked}: no source bears out these goals and names"))?;
    }
    if certificate.verified_statements().is_some() {
        field(out, colours, "verified", "crwlf-verified finds the same rules and statements, and accepts them:")?;
        verified::lines(certificate, Some(reading)).try_for_each(|line| writeln!(out, "  {line}"))?;
    }
    Ok(())
}

fn claims(out: &mut dyn Write, certificate: &Certificate, reading: &Reading, colours: Colours) -> io::Result<()> {
    let (checked, has_source) = (certificate.checked(), reading.basis() != Basis::None);
    let shown = || reading.claims().filter(|claim| claim.is_checked || !has_source);
    let mut claims = shown();
    Words::with(checked, reading.loaded(), |words| {
        let mut describer = Describer::new(checked, words, colours);
        while !describer.allowance.is_spent()
            && let Some(claim) = claims.next()
        {
            describer.claim(out, claim, &reading.loaded().source)?;
            writeln!(out)?;
        }
        io::Result::Ok(())
    })?;
    if let Some(domain) = domain::of_program(checked).filter(|_| shown().any(|claim| claim.goal.is_none())) {
        writeln!(out, "  Unless a goal has its own domain, free variables range over {domain}.\n")?;
    }
    if let left @ 1.. = claims.count() {
        writeln!(out, "  {} left out, for length.\n", console::count(left, "further statement"))?;
    }
    let unchecked = colours.paint(UNSURE, "unchecked");
    // What an assertion means for a source is known only with the property or the operation that it is about.
    assertions(checked).try_for_each(|assertion| writeln!(out, "  {unchecked} assertion: {assertion}\n"))?;
    if let hidden @ 1.. = reading.claims().len() - shown().count() {
        let hidden = console::count(hidden, "statement");
        writeln!(out, "  {unchecked}: {hidden} left out, with names that the source does not bear out; use --goal.\n")?;
    }
    Ok(())
}

/// The calculus, the size and the hashes.
pub fn summary(
    out: &mut dyn Write,
    certificate: &Certificate,
    has_checked_names: bool,
    colours: Colours,
) -> io::Result<()> {
    let checked = certificate.checked();
    let (steps, bytes) = (console::count(checked.steps(), "step"), console::count(certificate.size(), "byte"));
    let rules = console::count(checked.rules().len(), "rule");
    field(out, colours, "calculus", certificate.calculus())?;
    field(out, colours, "size", format_args!("{rules}, {steps}, {bytes}"))?;
    field(out, colours, "sha256", checked.sha256())?;
    field(out, colours, "program", checked.program_sha256())?;
    let mark = if has_checked_names { "" } else { " (unchecked)" };
    checked.spelt_names().try_for_each(|name| field(out, colours, "name", name + mark))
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

/// What it claims beside them, likewise.
fn assertions(checked: &Checked) -> impl Iterator<Item = String> {
    let mut allowance = Allowance::new(allowance::TEXT);
    let print = move |position| checked.print_assertion(position, &|term| checked.print_term(term, WIDTH));
    (0..checked.print_assertions(0).len()).map(move |position| allowance.text(|| console::cut(&print(position), WIDTH)))
}

/// What `verify --json` says of an accepted certificate.
#[derive(serde::Serialize)]
pub struct Facts<'a> {
    sha256: &'a str,
    program_sha256: &'a str,
    calculus: &'static str,
    rests_on: Vec<&'static str>,
    steps: usize,
    bytes: usize,
    statements: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    assertions: Vec<String>,
    /// The positions of the statements that no source bears out.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    unchecked: Vec<usize>,
    spelt_names: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    property: Option<verdicts::Json<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    verified: Option<&'a [String]>,
}

impl<'a> Facts<'a> {
    pub fn new(certificate: &'a Certificate, reading: &'a Reading) -> Self {
        let checked = certificate.checked();
        Facts {
            sha256: checked.sha256(),
            program_sha256: checked.program_sha256(),
            calculus: certificate.calculus().name(),
            rests_on: checked.rests_on().names().collect(),
            steps: checked.steps(),
            bytes: certificate.size(),
            statements: statements(checked).collect(),
            assertions: assertions(checked).collect(),
            unchecked: (0..).zip(reading.claims()).filter(|(_, claim)| !claim.is_checked).map(|it| it.0).collect(),
            spelt_names: checked.spelt_names().collect(),
            property: reading.property().map(verdicts::Json::new),
            verified: certificate.verified_statements(),
        }
    }
}
