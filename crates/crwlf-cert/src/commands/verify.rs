//! `verify`: checks certificates, and that they are about what the user means.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crwlf_check::format::{FIRST_DECLARED, Kind};
use crwlf_check::{Checked, Limits};
use crwlf_syntax::{Calculus, Diagnostics, Program, Query};
use serde::Serialize;

use crate::console::{self, BAD, Colours, GOOD};
use crate::describe::{self, Describer, Facts};
use crate::input::{self, Accepted, Refusal};
use crate::judge::Judge;
use crate::limits::LimitArgs;
use crate::status::{Failure, Outcome, Status};
use crate::{difference, progress};

#[derive(clap::Args)]
#[command(after_help = "\
A valid certificate may prove something else than you think. Say what you mean with --program and --goal.

Examples:
  crwlf-cert verify graph.cert
  crwlf-cert verify graph.cert --program graph.crwl --goal 'path(c, d) <| {#fail}'
  crwlf-cert verify certificates/*.cert --json")]
pub struct Args {
    /// The certificates, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Require the certificate to be about this program
    #[arg(long)]
    program: Option<PathBuf>,

    /// Require the certificate to prove this goal; may be repeated
    #[arg(long = "goal", value_name = "GOAL")]
    goals: Vec<String>,

    /// Require the file to have this hash
    #[arg(long, value_name = "SHA256", value_parser = whole_hash)]
    hash: Option<String>,

    /// Require this calculus, whatever the program's `calculus` directive says
    #[arg(long)]
    calculus: Option<CalculusArg>,

    /// Print one line of JSON for each file
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    limits: LimitArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum CalculusArg {
    Paper,
    Pruned,
}

fn whole_hash(text: &str) -> Result<String, &'static str> {
    let hash = text.trim().to_ascii_lowercase();
    if hash.len() != 64 || !hash.bytes().all(|digit| digit.is_ascii_hexdigit()) {
        return Err("a SHA-256 has 64 hexadecimal digits; `crwlf-cert audit DIR --hash` takes the start of one");
    }
    Ok(hash)
}

/// The program of `--program`, with the goals of `--goal` read in it.
struct Source {
    name: String,
    program: Program,
    goals: Vec<Query>,
}

pub fn run(args: Args) -> Outcome {
    if args.files.iter().chain(&args.program).filter(|path| input::is_standard(path)).count() > 1 {
        return Err(Failure::new("standard input (-) can be read only once"));
    }
    let mut source = None;
    if let Some(path) = &args.program {
        let mut program = input::program(path)?;
        let goals = input::goals(&mut program, &args.goals)?;
        source = Some(Source { name: console::path(path), program, goals });
    }

    let (mut out, mut status) = (console::stdout(), Status::Success);
    for (index, path) in args.files.iter().enumerate() {
        let checking = || format!("checking {}", console::path(path));
        let verdict = progress::during(checking, || verify(path, &args, source.as_mut()))?;
        status = status.max(verdict.as_ref().map_or_else(Refusal::status, |_| Status::Success));
        if args.json {
            json(&mut out, path, &verdict)?;
        } else {
            out.write_all(if index > 0 { b"\n" } else { b"" })?;
            text(&mut out, path, &verdict, &args)?;
        }
        out.flush()?;
        if let Err(refusal @ Refusal::Unreadable(_)) = verdict {
            refusal.of(path).report();
        } else if index + 1 == args.files.len() {
            std::mem::forget(verdict);
        }
    }
    std::mem::forget(source);
    Ok(status)
}

/// The outer error is a goal that cannot be read.
fn verify(path: &Path, args: &Args, source: Option<&mut Source>) -> Result<Result<Accepted, Refusal>, Diagnostics> {
    let accepted = match input::certificate(path, args.limits.into()) {
        Ok(accepted) => accepted,
        refused => return Ok(refused),
    };
    let mut lines = differences(&accepted.checked, args, source)?;
    if lines.is_empty() {
        return Ok(Ok(accepted));
    }
    // Two names that look alike may be all the difference.
    lines.extend(difference::quote(Vec::from_iter(accepted.checked.spelt_names()).into_iter()));
    Ok(Err(Refusal::Invalid(lines.join("\n"))))
}

fn differences(checked: &Checked, args: &Args, source: Option<&mut Source>) -> Result<Vec<String>, Diagnostics> {
    let limits = Limits::from(args.limits);
    let mut found = Vec::new();
    if let Some(hash) = args.hash.as_ref().filter(|&hash| hash != checked.sha256()) {
        let hint = if hash == checked.program_sha256() { ", which is the hash of its program" } else { "" };
        found.push(format!("the hash of the file is {}, not {hash}{hint}", checked.sha256()));
    }
    found.extend(match (args.calculus, &source) {
        (Some(CalculusArg::Paper), _) => difference::of_calculus(checked, Calculus::Paper, "--calculus"),
        (Some(CalculusArg::Pruned), _) => difference::of_calculus(checked, Calculus::Pruned, "--calculus"),
        (None, Some(Source { program, name, .. })) => {
            program.calculus().and_then(|wanted| difference::of_calculus(checked, wanted, name))
        }
        (None, None) => None,
    });

    let mut own;
    let source = match source {
        Some(source) => {
            if let Some(difference) = difference::of_program(checked, &source.program, &source.name, limits) {
                found.push(difference);
                return Ok(found);
            }
            source
        }
        None if args.goals.is_empty() => return Ok(found),
        None => {
            own = stand_in(checked, &args.goals)?;
            &mut own
        }
    };
    let mut judge = Judge::new(checked, &mut source.program, limits.max_work);
    found.extend(source.goals.iter().filter_map(|goal| difference::of_goal(checked, &mut judge, goal)));
    Ok(found)
}

/// Reads goals without the program's source. A goal only needs to know which names are functions, so each gets a
/// dummy rule: the real rules may be too large to print.
fn stand_in(checked: &Checked, texts: &[String]) -> Result<Source, Diagnostics> {
    let mut text = String::new();
    for (number, symbol) in (0..).zip(checked.symbols()).skip(FIRST_DECLARED as usize) {
        if symbol.kind == Kind::Function {
            text += checked.print_symbol(number);
            if symbol.arity > 0 {
                text += &format!("({})", vec!["_"; symbol.arity as usize].join(","));
            }
            text += " -> true.\n";
        }
    }
    let name = String::from("<certificate>");
    let mut program = crwlf_syntax::parse(&name, &text)?.program;
    // Warnings are dropped: the dummy rules use no constructor, so each would look like a slip.
    let goals = texts.iter().map(|text| Ok(Query { goal: program.parse_goal(text)?.0, text: text.clone() }));
    let goals = goals.collect::<Result<_, Diagnostics>>()?;
    Ok(Source { name, program, goals })
}

fn json(out: &mut dyn Write, path: &Path, verdict: &Result<Accepted, Refusal>) -> io::Result<()> {
    #[derive(Serialize)]
    struct Line<'a, T> {
        valid: bool,
        file: &'a str,
        #[serde(flatten)]
        rest: T,
    }
    #[derive(Serialize)]
    struct Cause {
        error: String,
        limit_reached: bool,
    }

    let file = &path.to_string_lossy();
    match verdict {
        Ok(accepted) => console::json_line(out, &Line { valid: true, file, rest: Facts::new(accepted) }),
        Err(refusal) => {
            let rest = Cause { error: refusal.to_string(), limit_reached: matches!(refusal, Refusal::Limit(_)) };
            console::json_line(out, &Line { valid: false, file, rest })
        }
    }
}

fn text(out: &mut dyn Write, path: &Path, verdict: &Result<Accepted, Refusal>, args: &Args) -> io::Result<()> {
    let (colours, name) = (Colours::of_stdout(), console::path(path));
    match verdict {
        Ok(accepted) => {
            writeln!(out, "{}: {name}", colours.paint(GOOD, "valid"))?;
            Describer::new(accepted, colours).certificate(out)?;
            let program = args.program.iter().map(|path| format!("the program {}", console::path(path)));
            let goals = args.goals.iter().map(|goal| format!("the goal {}", console::brief(goal)));
            let hash = args.hash.iter().map(|_| String::from("the hash"));
            program.chain(goals).chain(hash).try_for_each(|what| describe::field(out, colours, "matches", what))
        }
        Err(Refusal::Unreadable(_)) => Ok(()),
        Err(refusal) => {
            writeln!(out, "{}: {name}", colours.paint(BAD, "rejected"))?;
            refusal.to_string().lines().try_for_each(|line| writeln!(out, "  {line}"))
        }
    }
}
