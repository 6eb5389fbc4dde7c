//! Every step with its conclusion, one on a line.

use std::io::{self, Write};

use serde::Serialize;

use crate::explanation::source::{Explanation, Request, Scale};

/// The bytes of full texts for any file, and for each of its bytes. Asking for a width lifts this.
const ALLOWANCE: usize = 16 << 20;
const ALLOWANCE_PER_BYTE: usize = 256;

pub fn write(request: Request, out: &mut dyn Write) -> io::Result<()> {
    let (proof, checked) = (&Explanation::new(request, Scale { depth: 0, steps: 0, width: 200 }), request.checked);
    let allowance = request.bytes.saturating_mul(ALLOWANCE_PER_BYTE).saturating_add(ALLOWANCE);
    proof.work.set(request.options.width.map_or(allowance, |_| usize::MAX));
    write!(out, "{{")?;
    if let Some(notice) = &request.options.unchecked {
        writeln!(out, "\"unchecked\":{},", serde_json::to_string(notice)?)?;
    }
    write!(out, "\"sha256\":\"{}\",\"program_sha256\":\"{}\",", checked.sha256(), checked.program_sha256())?;
    write!(out, "\"calculus\":\"{}\"", proof.calculus())?;
    field(proof, "program", (0..checked.rules().len() as u32).map(|rule| proof.facts_of_rule(rule)), out)?;
    field(proof, "statements", checked.statements().iter().map(|&step| proof.claim(step)), out)?;
    field(proof, "statement_steps", checked.statements().iter(), out)?;
    if !proof.assertions().is_empty() {
        field(proof, "assertions", proof.assertions().map(|position| proof.facts_of_assertion(position)), out)?;
        field(proof, "accounts", proof.facts_of_accounts(), out)?;
    }
    field(proof, "steps", (0..checked.steps() as u32).map(|step| proof.facts_of_step(step)), out)?;
    writeln!(out, "{}}}", if proof.is_spent() { ",\n\"abridged\":true" } else { "" })
}

fn field(
    proof: &Explanation,
    name: &str,
    items: impl Iterator<Item: Serialize>,
    out: &mut dyn Write,
) -> io::Result<()> {
    write!(out, ",\n\"{name}\":[")?;
    for (index, item) in items.enumerate() {
        let line = serde_json::to_string(&item)?;
        proof.spend(line.len() + 2);
        write!(out, "{}\n{line}", if index == 0 { "" } else { "," })?;
    }
    write!(out, "\n]")
}
