//! Every step with its conclusion, one on a line. Terms are written as the checker writes them.

use std::io::{self, Write};

use serde::Serialize;

use crate::clash::{Clash, SPELT};
use crate::view::View;

/// The width of rules and statements, unless a greater one is asked for.
const CLAIMS: usize = 10_000;

#[derive(Serialize)]
struct Rule<'a> {
    function: &'a str,
    number: u32,
    text: String,
}

#[derive(Serialize)]
struct Step {
    step: u32,
    table: u8,
    rule: u8,
    conclusion: String,
    premises: Vec<u32>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    mentions: Vec<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    program_rule: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    condition: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    implicit: Option<Vec<Implicit>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    implicit_omitted: Option<u128>,
}

#[derive(Serialize)]
struct Implicit {
    table: u8,
    rule: u8,
    conclusion: String,
    program_rule: u32,
}

pub(crate) fn write(view: &View, out: &mut dyn Write) -> io::Result<()> {
    let (checked, wide) = (view.checked, view.printer.width.max(CLAIMS));
    write!(out, "{{\"sha256\":\"{}\",\"program_sha256\":\"{}\",", checked.sha256(), checked.program_sha256())?;
    write!(out, "\"calculus\":\"{}\"", view.calculus())?;
    let rules = (0..).zip(checked.rules()).map(|(position, rule)| Rule {
        function: checked.print_symbol(rule.function),
        number: view.number(position),
        text: checked.print_rule(rule, wide),
    });
    field("program", rules, out)?;
    field("statements", checked.statements().iter().map(|&step| checked.print_conclusion(step, wide)), out)?;
    field("statement_steps", checked.statements().iter(), out)?;
    field("steps", (0..checked.steps() as u32).map(|position| step(view, position)), out)?;
    writeln!(out, "}}")
}

fn field(name: &str, items: impl Iterator<Item: Serialize>, out: &mut dyn Write) -> io::Result<()> {
    write!(out, ",\n\"{name}\":[")?;
    let mut line = Vec::new();
    for (index, item) in items.enumerate() {
        line.clear();
        line.extend(if index == 0 { &b"\n"[..] } else { b",\n" });
        serde_json::to_writer(&mut line, &item)?;
        out.write_all(&line)?;
    }
    write!(out, "\n]")
}

fn step(view: &View, step: u32) -> Step {
    let applied = view.steps.get(step);
    let clashes = ((applied.table, applied.rule) == (2, 4)).then(|| view.clashes(step, &applied, SPELT));
    Step {
        step,
        table: applied.table,
        rule: applied.rule,
        conclusion: view.checked.print_conclusion(step, view.printer.width),
        premises: applied.premises().collect(),
        mentions: applied.mentions,
        program_rule: applied.program_rule,
        condition: applied.refuted,
        implicit: clashes.as_ref().map(|clashes| clashes.spelt.iter().map(|clash| implicit(view, clash)).collect()),
        implicit_omitted: clashes.map(|clashes| clashes.omitted),
    }
}

fn implicit(view: &View, &Clash { rule, ref tuple }: &Clash) -> Implicit {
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
