//! Checks one certificate and prints what it proves, using no other crate of the project.

use std::io::{self, BufWriter, Read, Write};
use std::process::ExitCode;

use crwlf_check::format::Calculus;
use crwlf_check::{Checked, Limits};

const USAGE: &str = "\
Usage: crwlf-check [--width N] [--max-product N] [--max-work N] [--max-memory MIB] FILE

Checks a certificate, then prints its hashes, its program and its statements.
A term longer than --width characters (10000) is cut and ends in an ellipsis.
Exit status: 0 valid, 1 rejected, 2 bad usage or unreadable file.";

fn main() -> ExitCode {
    let Err((status, message)) = run() else { return ExitCode::SUCCESS };
    let _ = writeln!(io::stderr(), "{message}");
    ExitCode::from(status)
}

fn run() -> Result<(), (u8, String)> {
    let usage = || (2, USAGE.to_owned());
    let unwritable = |error: io::Error| (2, format!("cannot write the output: {error}"));
    let (mut limits, mut width, mut path) = (Limits::default(), 10_000, None);
    let mut arguments = std::env::args_os().skip(1);
    while let Some(argument) = arguments.next() {
        let number = match argument.to_str() {
            Some("-h" | "--help") => return writeln!(io::stdout(), "{USAGE}").map_err(unwritable),
            Some("--width") => &mut width,
            Some("--max-product") => &mut limits.max_product,
            Some("--max-work") => &mut limits.max_work,
            Some("--max-memory") => &mut limits.max_memory,
            _ if path.replace(argument.clone()).is_none() => continue,
            _ => return Err(usage()),
        };
        *number = arguments.next().and_then(|value| value.to_str()?.parse().ok()).ok_or_else(usage)?;
    }
    let path = path.ok_or_else(usage)?;

    // A file that fills the memory is refused for that, so its rest need not be read.
    let mut bytes = Vec::new();
    std::fs::File::open(&path)
        .and_then(|file| file.take(limits.max_memory.saturating_mul(1 << 20)).read_to_end(&mut bytes))
        .map_err(|error| (2, format!("cannot read {}: {error}", path.display())))?;
    let checked = crwlf_check::check_within(&bytes, limits).map_err(|error| (1, format!("rejected: {error}")))?;
    report(&checked, width as usize).map_err(unwritable)
}

/// The output is itself a program with its goals.
fn report(checked: &Checked, width: usize) -> io::Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    writeln!(out, "% valid, {} steps", checked.steps())?;
    writeln!(out, "% sha256 {}", checked.sha256())?;
    writeln!(out, "% program sha256 {}", checked.program_sha256())?;
    for name in checked.spelt_names() {
        writeln!(out, "% {name}")?;
    }
    writeln!(out, "calculus {}.", if checked.calculus() == Calculus::Paper { "paper" } else { "pruned" })?;
    for rule in checked.rules() {
        writeln!(out, "{}", checked.print_rule(rule, width))?;
    }
    for &step in checked.statements() {
        writeln!(out, "?- {}.", checked.print_conclusion(step, width))?;
    }
    out.flush()
}
