//! The report of a campaign, for people.

use std::io::{self, Write};
use std::time::Duration;

use crwlf_campaign::{Property, Report, Shard, Violation};
use indicatif::HumanCount;

use super::save::Saved;
use crate::console::{self, BAD, Colours, FAINT, GOOD, STRONG};

fn number(count: u64) -> String {
    HumanCount(count).to_string()
}

/// Text from a merged report is not trusted with the terminal.
fn indented(out: &mut dyn Write, text: &str) -> io::Result<()> {
    text.lines().try_for_each(|line| writeln!(out, "  {}", line.replace(char::is_control, " ")))
}

pub fn report(out: &mut dyn Write, report: &Report, saved: &[Option<Saved>], time: Option<Duration>) -> io::Result<()> {
    let colours = Colours::of_stdout();
    let broken = report.properties.iter().filter(|property| property.violated > 0).count();
    let verdict = match broken {
        0 => colours.paint(GOOD, "No counterexample".to_owned()),
        1 => colours.paint(BAD, "Counterexamples to 1 property".to_owned()),
        _ => colours.paint(BAD, format!("Counterexamples to {broken} properties")),
    };
    let shards = match report.shards[..] {
        [Shard::WHOLE] => String::new(),
        [shard] => format!(", shard {shard}"),
        _ => format!(", {} of {} shards", report.shards.len(), report.shards[0].count()),
    };
    writeln!(out, "{verdict} in {} (seed {}{shards}).", console::count(report.cases as usize, "case"), report.seed)?;
    if report.is_of_curry() {
        writeln!(out, "Curry goals: {}", number(report.curry_goals))?;
        writeln!(out, "  with all their values certified, and confirmed: {}", number(report.curry_goals_agreed))?;
    } else {
        writeln!(out, "Proofs of failure compared with the enumerator: {}", number(report.failures_checked))?;
        writeln!(out, "  more than an immediate clash: {}", number(report.failures_beyond_clash))?;
        writeln!(out, "  against the whole denotation: {}", number(report.failures_uncut))?;
        writeln!(out, "Cases that evaluate a function of nine rules or more: {}", number(report.wide))?;
    }
    writeln!(out, "Valid forgeries read beside an honest source: {}", number(report.forgeries))?;
    writeln!(out, "  their claims shown as checked, and compared: {}", number(report.forged_claims))?;

    let heading = format!("{:<18} {:>12} {:>8}  Claim", "Property", "Premise held", "Broken");
    writeln!(out, "\n{}", colours.paint(STRONG, heading))?;
    for count in &report.properties {
        let style = if count.violated > 0 { BAD } else { anstyle::Style::new() };
        let violated = colours.paint(style, format!("{:>8}", number(count.violated)));
        let claim = colours.paint(FAINT, count.name.claim());
        writeln!(out, "{:<18} {:>12} {violated}  {claim}", count.name, number(count.premise_held))?;
    }

    let heading = format!("{:<18} {:>12} {:>12}", "Steps by rule", "Proved", "Drawn");
    if !report.rules.is_empty() {
        writeln!(out, "\n{}", colours.paint(STRONG, heading))?;
    }
    let rules = report.rules.iter().map(|it| (format!("Table {}, rule {}", it.table, it.rule), it.proved, it.drawn));
    let records = report.records.iter().map(|it| (it.name.replace(char::is_control, " "), it.proved, it.drawn));
    for (name, proved, drawn) in rules.chain(records) {
        writeln!(out, "{name:<18} {:>12} {:>12}", number(proved), number(drawn))?;
    }

    for (found, saved) in report.counterexamples.iter().zip(saved) {
        writeln!(out, "\n{}, shrunk from case {}:", colours.paint(BAD, found.property), found.case)?;
        indented(out, &found.detail)?;
        indented(out, &found.source)?;
        if let Some(saved) = saved {
            writeln!(out, "Replay it with: {}", saved.replay)?;
        }
    }
    if let Some(time) = time.map(|time| time.as_secs_f64()) {
        let rate = number((report.cases as f64 / time) as u64);
        writeln!(out, "\n{}", colours.paint(FAINT, format_args!("{time:.1} s, {rate} cases a second")))?;
    }
    Ok(())
}

pub fn replay(out: &mut dyn Write, violations: &[Violation], held: &[Property]) -> io::Result<()> {
    let colours = Colours::of_stdout();
    if violations.is_empty() {
        writeln!(out, "{}.", colours.paint(GOOD, "No property is broken"))?;
    }
    for Violation { property, detail, .. } in violations {
        writeln!(out, "{} is broken ({}):", colours.paint(BAD, property), property.claim())?;
        indented(out, detail)?;
    }
    writeln!(out, "Premises that held: {}", held.iter().map(Property::to_string).collect::<Vec<_>>().join(", "))
}
