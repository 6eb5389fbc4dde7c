//! The report of `produce --json`.

use std::io::{self, Write};

use serde::Serialize;

use super::Report;
use super::members::{MAX_TEXT, Members};
use super::run::Verdict;
use crate::describe::{self, WIDTH};

#[derive(Serialize)]
struct Certificate<'a> {
    path: String,
    sha256: &'a str,
    steps: usize,
    bytes: usize,
}

pub fn write(out: &mut dyn Write, report: &Report) -> io::Result<()> {
    let run = &report.run;
    let certificate = run.accepted.as_ref().zip(report.path.as_ref()).map(|(accepted, path)| Certificate {
        path: path.to_string_lossy().into(),
        sha256: accepted.checked.sha256(),
        steps: accepted.checked.steps(),
        bytes: accepted.bytes,
    });
    field(out, r#"{"calculus":"#, &describe::calculus_name(run.calculus))?;
    field(out, r#","program_sha256":"#, &report.program_sha256)?;
    field(out, r#","certificate":"#, &certificate)?;
    field(out, r#","notes":"#, &report.notes)?;
    out.write_all(br#","goals":["#)?;
    for (index, (query, answer)) in report.queries.iter().zip(&run.answers).enumerate() {
        field(out, if index == 0 { r#"{"goal":"# } else { r#",{"goal":"# }, &query.text)?;
        field(out, r#","verdict":"#, &answer.verdict.name())?;
        if let Verdict::Undecided { reason, limit_reached } = &answer.verdict {
            field(out, r#","reason":"#, reason)?;
            field(out, r#","limit_reached":"#, limit_reached)?;
        }
        let statement = run.statement(answer).map(|(checked, step)| checked.print_conclusion(step, WIDTH));
        field(out, r#","statement":"#, &statement)?;

        let members = run.sas(&query.goal, answer).map(|(checked, sas)| Members::print(checked, sas));
        array(out, r#","sas":"#, members.as_ref().and_then(Members::all))?;
        array(out, r#","values":"#, members.as_ref().and_then(Members::values))?;
        if members.is_some_and(|members| members.all().is_none()) {
            field(
                out,
                r#","omitted":"#,
                &format!("a list that is null would be more than {} MiB of text", MAX_TEXT >> 20),
            )?;
        }
        out.write_all(b"}")?;
    }
    out.write_all(b"]}\n")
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
