//! Checks one certificate and prints what it proves, using no other crate of the project.

use std::io::{self, BufWriter, Read, Write};
use std::process::ExitCode;

use crwlf_check::format::Calculus;
use crwlf_check::{Checked, Limits, Options};

const USAGE: &str = "\
Usage: crwlf-check [--allow FAMILY,...] [--width N] [--max-output MIB]
                   [--max-product N] [--max-work N] [--max-memory MIB] FILE

Checks a certificate, then prints its hashes, its program and its statements.
With --allow, it rejects one that rests on any other family of rules. The paper's own are `paper`.
A term longer than --width characters (10000) is cut and ends in an ellipsis.
Past --max-output (64), it says how many lines it leaves out.
Exit status: 0 valid, 1 rejected, 2 bad usage or unreadable file.";

fn main() -> ExitCode {
    let Err((status, message)) = run() else { return ExitCode::SUCCESS };
    let _ = writeln!(io::stderr(), "{message}");
    ExitCode::from(status)
}

fn run() -> Result<(), (u8, String)> {
    let usage = || (2, USAGE.to_owned());
    let unwritable = |error: io::Error| (2, format!("cannot write the output: {error}"));
    let (mut options, mut width, mut max_output, mut path) = (Options::any(Limits::default()), 10_000, 64, None);
    let mut arguments = std::env::args_os().skip(1);
    while let Some(argument) = arguments.next() {
        let number = match argument.to_str() {
            Some("-h" | "--help") => return writeln!(io::stdout(), "{USAGE}").map_err(unwritable),
            Some("--allow") => {
                let names = arguments.next().ok_or_else(usage)?;
                options.allow = names.to_string_lossy().parse().map_err(|message| (2, message))?;
                continue;
            }
            Some("--width") => &mut width,
            Some("--max-output") => &mut max_output,
            Some("--max-product") => &mut options.limits.max_product,
            Some("--max-work") => &mut options.limits.max_work,
            Some("--max-memory") => &mut options.limits.max_memory,
            _ if path.replace(argument.clone()).is_none() => continue,
            _ => return Err(usage()),
        };
        *number = arguments.next().and_then(|value| value.to_str()?.parse().ok()).ok_or_else(usage)?;
    }
    let path = path.ok_or_else(usage)?;

    // A file that fills the memory is refused for that, so its rest need not be read.
    let mut bytes = Vec::new();
    std::fs::File::open(&path)
        .and_then(|file| file.take(options.limits.max_memory.saturating_mul(1 << 20)).read_to_end(&mut bytes))
        .map_err(|error| (2, format!("cannot read {}: {error}", path.display())))?;
    let checked = crwlf_check::check_with(&bytes, options);
    let checked = checked.map_err(|error| (1, format!("rejected: {error}")))?;
    report(&checked, width as usize, (max_output as usize).saturating_mul(1 << 20)).map_err(unwritable)
}

/// The output is itself a program with its goals, if nothing is cut or approximate.
fn report(checked: &Checked, width: usize, max_output: usize) -> io::Result<()> {
    let mut out = Output { out: BufWriter::new(io::stdout().lock()), written: 0 };
    out.line(&format!("% valid, {} steps", checked.steps()))?;
    out.line(&format!("% sha256 {}", checked.sha256()))?;
    out.line(&format!("% program sha256 {}", checked.program_sha256()))?;
    if checked.is_wellfounded() {
        out.line("% The wellfounded calculus goes beyond the paper: it also counts endless cycles as failure.")?;
    }
    if checked.statements().iter().any(|&step| checked.is_approximate(step)) {
        out.line("% e <~ K is no statement of the paper's Table 2: it says that some SAS of e refines K.")?;
    }
    // Names and rules get half of the output, so that they cannot crowd out the statements.
    let (width, names) = (width.min(max_output), checked.spelt_names().map(|name| format!("% {name}")));
    out.lines("names", checked.spelt_names().count(), names, max_output / 2)?;
    out.line(match checked.calculus() {
        _ if checked.is_wellfounded() => "calculus wellfounded.",
        Calculus::Paper => "calculus paper.",
        Calculus::Pruned => "calculus pruned.",
    })?;
    let rules = checked.rules().iter().map(|rule| checked.print_rule(rule, width));
    out.lines("rules", rules.len(), rules, max_output / 2)?;
    let statements = checked.statements().iter().map(|&step| format!("?- {}.", checked.print_conclusion(step, width)));
    out.lines("statements", statements.len(), statements, max_output)?;
    let assertions = checked.print_assertions(width).map(|assertion| format!("% proved: {assertion}"));
    out.lines("assertions", assertions.len(), assertions, max_output)?;
    out.out.flush()
}

struct Output<W> {
    out: W,
    written: usize,
}

impl<W: Write> Output<W> {
    fn line(&mut self, line: &str) -> io::Result<()> {
        self.written += line.len() + 1;
        writeln!(self.out, "{line}")
    }

    /// Writes lines while the whole output stays within `most` bytes.
    fn lines(&mut self, what: &str, count: usize, lines: impl Iterator<Item = String>, most: usize) -> io::Result<()> {
        for (number, line) in lines.enumerate() {
            if self.written + line.len() >= most {
                return self
                    .line(&format!("% … {} of {count} {what} are left out: raise --max-output", count - number));
            }
            self.line(&line)?;
        }
        Ok(())
    }
}
