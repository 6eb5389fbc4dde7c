//! The report of `produce --json`.

use std::io::{self, Write};

use crwlf::{Question, Sas, Verdict};
use serde::Serialize;

use super::Report;
use super::members::Members;
use crate::allowance::{ALL_VALUES, Allowance, GOAL_VALUES};
use crate::{describe, domain, words};

#[derive(Serialize)]
struct Certificate<'a> {
    path: String,
    sha256: &'a str,
    steps: usize,
    bytes: usize,
}

pub fn write(out: &mut dyn Write, report: &Report) -> io::Result<()> {
    let accepted = report.verdicts.certificate.as_ref();
    let checked = accepted.map(crwlf::Certificate::checked);
    let certificate = accepted.zip(report.path.as_ref()).map(|(accepted, path)| Certificate {
        path: path.to_string_lossy().into(),
        sha256: accepted.checked().sha256(),
        steps: accepted.checked().steps(),
        bytes: accepted.size(),
    });
    let program_sha256 =
        checked.map_or_else(|| crwlf::program_sha256(&report.loaded.source.program), |it| it.program_sha256().into());
    field(out, r#"{"calculus":"#, &report.verdicts.calculus.name())?;
    field(out, r#","program_sha256":"#, &program_sha256)?;
    field(out, r#","certificate":"#, &certificate)?;
    field(out, r#","notes":"#, &report.notes)?;
    if let Some(stats) = &report.stats {
        field(out, r#","stats":"#, &stats.json())?;
    }

    let notation = checked.and_then(|checked| words::translated(checked, report.loaded));
    let (mut statements, mut allowance) =
        (checked.into_iter().flat_map(describe::statements), Allowance::new(ALL_VALUES));
    out.write_all(br#","goals":["#)?;
    for (index, (question, judgement)) in report.goals().enumerate() {
        field(out, if index == 0 { r#"{"goal":"# } else { r#",{"goal":"# }, &question.text)?;
        field(out, r#","verdict":"#, &judgement.verdict.name())?;
        if let Verdict::Undecided(reason) = &judgement.verdict {
            field(out, r#","reason":"#, &report.reason(question, judgement, reason))?;
            field(out, r#","limit_reached":"#, &reason.is_limit())?;
        }
        field(out, r#","statement":"#, &judgement.step.and_then(|_| statements.next()))?;
        if let Some(constructors) = domain::constructors(&report.loaded.source, question) {
            let domain = (!allowance.is_spent()).then(|| Vec::from_iter(constructors));
            allowance.charge(domain.iter().flatten().map(String::len).sum());
            field(out, r#","domain":"#, &domain)?;
        }
        let sas = report.verdicts.sas(question, judgement);
        let members = sas.map(|sas| Members::print(sas, question, notation.as_deref(), &mut allowance));
        lists(out, question, members.as_ref(), sas.is_some_and(Sas::is_approximate))?;
        if report.causes[index].are_due {
            field(out, r#","causes":"#, &report.causes[index].list)?;
        }
        out.write_all(b"}")?;
    }
    out.write_all(b"]}\n")
}

fn lists(out: &mut dyn Write, question: &Question, members: Option<&Members>, is_approximate: bool) -> io::Result<()> {
    // An approximation is no SAS, and must not be read as one.
    array(out, r#","sas":"#, members.and_then(Members::all).filter(|_| !is_approximate))?;
    if is_approximate && question.unknowns.is_empty() {
        array(out, r#","approximation":"#, members.and_then(Members::all))?;
    }
    array(out, r#","values":"#, members.and_then(Members::values))?;
    if !question.unknowns.is_empty() {
        // Without a certificate, those that were found are none.
        array(out, r#","answers":"#, members.map_or(Some(&[]), Members::answers))?;
    }
    if members.is_some_and(Members::is_too_long) {
        let (each, all) = (GOAL_VALUES >> 20, ALL_VALUES >> 20);
        let why = format!("a list that is null would be more than {each} MiB of text, or {all} MiB with earlier goals");
        field(out, r#","omitted":"#, &why)?;
    }
    Ok(())
}

fn field(out: &mut dyn Write, key: &str, value: &impl Serialize) -> io::Result<()> {
    out.write_all(key.as_bytes())?;
    Ok(serde_json::to_writer(out, value)?)
}

/// The items are JSON already, so tens of megabytes need not be scanned again.
fn array(out: &mut dyn Write, key: &str, items: Option<&[u8]>) -> io::Result<()> {
    out.write_all(key.as_bytes())?;
    match items {
        Some(items) => [b"[", items, b"]"].iter().try_for_each(|part| out.write_all(part)),
        None => out.write_all(b"null"),
    }
}
