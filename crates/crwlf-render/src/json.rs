//! Every step with its conclusion, one on a line. Terms are written as the checker writes them.
//!
//! A short file can stand for any amount of text, so past an allowance the texts are brief and rule 8 is only counted.

use std::cell::Cell;
use std::io::{self, Write};

use serde::Serialize;

use crate::clash::{Clash, SPELT};
use crate::explanation::By;
use crate::run::{End, Tally};
use crate::steps::{Made, Outcome, optional};
use crate::view::View;
use crwlf_notation::print::shortened;

/// The width of rules and statements, unless a greater one is asked for.
const CLAIMS: usize = 10_000;
/// The bytes of full texts for any file, and for each of its bytes. Asking for a width lifts this.
const ALLOWANCE: usize = 16 << 20;
const ALLOWANCE_PER_BYTE: usize = 256;
/// The width of every text past the allowance.
const BRIEF: usize = 20;

#[derive(Serialize)]
struct Rule {
    function: String,
    number: u32,
    text: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    place: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    variables: Vec<String>,
}

#[derive(Serialize)]
struct Step<'a> {
    step: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    table: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rule: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    derived: Option<&'static str>,
    conclusion: String,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    approximate: bool,
    premises: Vec<u32>,
    #[serde(skip_serializing_if = "<[u32]>::is_empty")]
    mentions: &'a [u32],
    #[serde(skip_serializing_if = "Option::is_none")]
    program_rule: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    condition: Option<u32>,
    #[serde(flatten)]
    details: Option<Details>,
    #[serde(skip_serializing_if = "Option::is_none")]
    implicit: Option<Vec<Implicit>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    implicit_omitted: Option<u128>,
}

/// What a step of version 2 has beside its premises.
#[derive(Serialize)]
#[serde(untagged)]
enum Details {
    Derive { tried: Vec<Tried> },
    Cycle { cycle: Option<usize>, witness: Option<u32>, tried: Vec<Tried> },
    Cut { depth: u32 },
    Run { witness: Option<u32>, ends: Tally, branches: Vec<Branch> },
}

#[derive(Serialize)]
struct Tried {
    program_rule: u32,
    outcome: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    condition: Option<u32>,
}

#[derive(Serialize)]
struct Branch {
    parent: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    choice: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    end: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    yields: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cause: Option<String>,
}

#[derive(Serialize)]
struct Implicit {
    table: u8,
    rule: u8,
    conclusion: String,
    program_rule: u32,
}

struct Json<'a> {
    view: &'a View<'a>,
    allowance: Cell<usize>,
}

pub(crate) fn write(view: &View, out: &mut dyn Write) -> io::Result<()> {
    let (checked, wide) = (view.checked, view.printer.width.max(CLAIMS));
    let allowance = view.derivation.bytes.saturating_mul(ALLOWANCE_PER_BYTE).saturating_add(ALLOWANCE);
    let json = Json { view, allowance: Cell::new(if view.options.width.is_some() { usize::MAX } else { allowance }) };
    write!(out, "{{\"sha256\":\"{}\",\"program_sha256\":\"{}\",", checked.sha256(), checked.program_sha256())?;
    write!(out, "\"calculus\":\"{}\"", view.calculus())?;
    if let Some(notice) = &view.options.unchecked {
        write!(out, ",\n\"unchecked\":{}", serde_json::to_string(notice)?)?;
    }
    json.field("program", (0..checked.rules().len() as u32).map(|rule| json.rule(rule, wide)), out)?;
    let statements = checked.statements().iter();
    json.field("statements", statements.clone().map(|&step| checked.print_conclusion(step, json.width(wide))), out)?;
    json.field("statement_steps", statements, out)?;
    json.field("steps", (0..checked.steps() as u32).map(|position| json.step(position)), out)?;
    writeln!(out, "{}}}", if json.is_brief() { ",\n\"abridged\":true" } else { "" })
}

impl<'a> Json<'a> {
    fn is_brief(&self) -> bool {
        self.allowance.get() == 0
    }

    fn width(&self, full: usize) -> usize {
        if self.is_brief() { BRIEF } else { full }
    }

    fn spend(&self, bytes: usize) {
        self.allowance.set(self.allowance.get().saturating_sub(bytes));
    }

    fn field(&self, name: &str, items: impl Iterator<Item: Serialize>, out: &mut dyn Write) -> io::Result<()> {
        write!(out, ",\n\"{name}\":[")?;
        let mut line = Vec::new();
        for (index, item) in items.enumerate() {
            line.clear();
            line.extend(if index == 0 { &b"\n"[..] } else { b",\n" });
            serde_json::to_writer(&mut line, &item)?;
            self.spend(line.len());
            out.write_all(&line)?;
        }
        write!(out, "\n]")
    }

    fn rule(&self, position: u32, wide: usize) -> Rule {
        let (view, written) = (self.view, self.view.written(position));
        let rule = &view.checked.rules()[position as usize];
        // All its terms together must fit what is left.
        let width = self.width(wide).min((self.allowance.get() / (2 + 2 * rule.conditions.len())).max(BRIEF));
        Rule {
            function: shortened(view.checked.print_symbol(rule.function), self.width(usize::MAX)),
            number: view.number(position),
            text: view.checked.print_rule(rule, width),
            place: written.place,
            variables: written.variables,
        }
    }

    fn step(&self, step: u32) -> Step<'a> {
        let (view, by) = (self.view, self.view.by(step));
        let applied = view.steps.applied(step).unwrap_or_default();
        let (table, rule) = if let By::Paper(table, rule) = by { Some((table, rule)) } else { None }.unzip();
        let clashes =
            view.lists_contributions(step).then(|| view.clashes(step, if self.is_brief() { 0 } else { SPELT }));
        Step {
            step,
            table,
            rule,
            derived: table.is_none().then(|| by.name()),
            conclusion: view.checked.print_conclusion(step, self.width(view.printer.width)),
            approximate: view.checked.is_approximate(step),
            premises: view.steps.premises(step),
            mentions: applied.mentions,
            program_rule: applied.program_rule,
            condition: applied.refuted,
            details: self.details(step),
            implicit: clashes.as_ref().map(|clashes| clashes.spelt.iter().map(|clash| self.implicit(clash)).collect()),
            implicit_omitted: clashes.map(|clashes| clashes.omitted),
        }
    }

    fn details(&self, step: u32) -> Option<Details> {
        let steps = self.view.steps;
        let tried = steps.tried(step).map(|position| {
            let tried = steps.tried[position as usize];
            let (outcome, condition) = match tried.outcome {
                Outcome::Untried => ("unmatched", None),
                Outcome::Refuted(condition) => ("fails", Some(condition)),
                Outcome::Undecided => ("undecided", None),
                Outcome::Applies => ("applies", None),
            };
            Tried { program_rule: tried.rule, outcome, condition }
        });
        Some(match steps.made(step) {
            Made::Derived(_) => Details::Derive { tried: tried.collect() },
            Made::Assumed { witness, .. } => {
                Details::Cycle { cycle: steps.cycle_of(step), witness: optional(witness), tried: tried.collect() }
            }
            Made::Cut { depth, .. } => Details::Cut { depth },
            Made::Run(_) => {
                let run = self.view.run(step);
                let branches = run.branches.iter().take_while(|_| !self.is_brief()).map(|branch| self.branch(branch));
                Details::Run { witness: run.witness, ends: run.branch(0).tally, branches: branches.collect() }
            }
            Made::Paper { .. } | Made::Evaluation(_) | Made::Gather(_) | Made::Reduction(_) => return None,
        })
    }

    fn branch(&self, branch: &crate::run::Branch) -> Branch {
        let view = self.view;
        let (end, yields, cause) = match &branch.end {
            None => (None, None, None),
            Some(End::Yields(term)) => (Some("yields"), Some(view.checked.print_term(*term, view.printer.width)), None),
            Some(End::Passes) => (Some("passes"), None, None),
            Some(End::Unknown) => (Some("unknown"), None, None),
            Some(end @ (End::Fails(_) | End::Dropped)) => (Some("fails"), None, Some(view.end(end).to_string())),
        };
        let choice = branch.choice.as_ref().map(|choice| view.choice_text(choice));
        self.spend([&choice, &yields, &cause].into_iter().flatten().map(String::len).sum());
        Branch { parent: branch.parent, choice, end, yields, cause }
    }

    fn implicit(&self, &Clash { rule, ref tuple }: &Clash) -> Implicit {
        let view = self.view;
        let (mut arguments, mut room) = (Vec::new(), view.printer.width);
        for &term in tuple {
            let text = view.checked.print_term(term, room);
            room = room.saturating_sub(text.chars().count() + 1);
            let is_cut = text.ends_with('…');
            arguments.push(text);
            if is_cut {
                break;
            }
        }
        let function = view.checked.print_symbol(view.function(rule));
        let conclusion = format!("{function}({}) <| {{#fail}} by program rule {rule}", arguments.join(","));
        Implicit { table: 2, rule: 8, conclusion, program_rule: rule }
    }
}
