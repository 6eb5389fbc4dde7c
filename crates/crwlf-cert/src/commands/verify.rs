//! `verify`: checks certificates, and that they are about what the user means.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crwlf::{Calculus, Certificate, Goals, Loaded, Mismatch, Reading, Request};
use serde::Serialize;

use crate::allow::AllowArgs;
use crate::console::{self, BAD, Colours, GOOD};
use crate::describe::{self, Facts};
use crate::difference::{self, Names};
use crate::input::{self, Refusal};
use crate::limits::LimitArgs;
use crate::sources::{self, IncludeArgs};
use crate::status::{Failure, Outcome, Status};
use crate::verified::VerifiedArgs;
use crate::words::Words;
use crate::{allowance, calculus, progress};

#[derive(clap::Args)]
#[command(after_help = "\
A valid certificate may prove something else than you think. Say what you mean with --program and --goal.

Examples:
  crwlf-cert verify graph.cert
  crwlf-cert verify graph.cert --program graph.crwl --goal 'path(c, d) <| {#fail}'
  crwlf-cert verify graph.cert --allow paper,evaluations
  crwlf-cert verify graph.cert --verified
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
    #[arg(long, value_parser = calculus::name())]
    calculus: Option<Calculus>,

    #[command(flatten)]
    allow: AllowArgs,

    #[command(flatten)]
    verified: VerifiedArgs,

    #[command(flatten)]
    include: IncludeArgs,

    /// Print one line of JSON for each file
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    limits: LimitArgs,
}

fn whole_hash(text: &str) -> Result<String, &'static str> {
    let hash = text.trim().to_ascii_lowercase();
    if hash.len() != 64 || !hash.bytes().all(|digit| digit.is_ascii_hexdigit()) {
        return Err("a SHA-256 has 64 hexadecimal digits; `crwlf-cert audit DIR --hash` takes the start of one");
    }
    Ok(hash)
}

/// The program of `--program` with the goals of `--goal`, and how it was read.
type Given<'a> = (Loaded, Request<'a>);

/// A certificate that is all that the user asked for.
struct Valid<'a> {
    certificate: &'a Certificate,
    reading: Reading<'a>,
    warnings: Vec<String>,
}

pub fn run(mut args: Args) -> Outcome {
    if args.files.iter().chain(&args.program).filter(|path| input::is_standard(path)).count() > 1 {
        return Err(Failure::new("standard input (-) can be read only once"));
    }
    args.verified.find(args.limits)?;
    allowance::limit(&args.limits.options());
    let request = |path| args.include.request(path, Goals::Given(&args.goals), Some(args.limits));
    let request = args.program.as_deref().map(request).transpose()?;
    let given = request.as_ref().map(sources::load).transpose()?.zip(request);

    let (mut out, mut status, verified) = (console::stdout(), Status::Success, args.verified.checker.as_ref());
    for (index, path) in args.files.iter().enumerate() {
        let (checking, mut kept) = (|| format!("checking {}", console::path(path)), None);
        let verdict = match progress::during(checking, || {
            input::certificate(path, args.limits.into(), args.allow.families(), verified)
        }) {
            Ok(certificate) => {
                let certificate = &*kept.insert(certificate);
                progress::during(checking, || verify(certificate, &args, given.as_ref()))?
            }
            Err(refusal) => Err(refusal),
        };
        status = status.max(verdict.as_ref().map_or_else(Refusal::status, |_| Status::Success));
        if args.json {
            json(&mut out, path, &verdict)?;
        } else {
            out.write_all(if index > 0 { b"\n" } else { b"" })?;
            text(&mut out, path, &verdict, &args)?;
        }
        out.flush()?;
        for warning in verdict.iter().flat_map(|valid| &valid.warnings) {
            console::warning(format_args!("{}: {warning}", console::path(path)));
        }
        if let Some(refusal @ (Refusal::Unreadable(_) | Refusal::Uncompared(_))) = verdict.err() {
            refusal.of(path).report();
        } else if index + 1 == args.files.len() {
            std::mem::forget(kept);
        }
    }
    std::mem::forget(given);
    Ok(status)
}

/// The outer error is a goal or a program that cannot be read.
fn verify<'a>(
    certificate: &'a Certificate,
    args: &Args,
    given: Option<&'a Given>,
) -> Result<Result<Valid<'a>, Refusal>, Failure> {
    let (checked, mut lines) = (certificate.checked(), Vec::new());
    if let Some(hash) = args.hash.as_ref().filter(|&hash| hash != checked.sha256()) {
        let hint = if hash == checked.program_sha256() { ", which is the hash of its program" } else { "" };
        lines.push(format!("the hash of the file is {}, not {hash}{hint}", checked.sha256()));
    }
    let mut options = args.limits.for_reading(certificate.size());
    (options.calculus, options.allow) = (args.calculus, args.allow.families());
    let reading = match given {
        Some((loaded, request)) => Reading::new(checked, loaded, request, &options),
        None => Reading::alone(checked, &args.goals, &options),
    };
    match reading {
        Ok(reading) => {
            let judged = reading.loaded().source.goals.iter().zip(&reading.findings().judgements);
            Words::with(checked, reading.loaded(), |words| {
                lines.extend(judged.filter_map(|(goal, it)| difference::of_goal(checked, words, &reading, goal, it)));
            });
            if lines.is_empty() {
                return Ok(Ok(Valid { certificate, warnings: warnings(certificate, &reading, args), reading }));
            }
        }
        Err(Mismatch::Load(error)) if !error.is_limit() => return Err(error.into()),
        Err(limit @ (Mismatch::Load(_) | Mismatch::Limit(_))) => return Ok(Err(Refusal::Limit(limit.to_string()))),
        Err(mismatch) => {
            let source = &args.program.as_deref().map(console::path).unwrap_or_default();
            let asker = if args.calculus.is_some() { "--calculus" } else { source };
            let remedy = "to accept that, add --calculus wellfounded, or `calculus wellfounded.` to the program";
            lines.push(difference::of_source(checked, &mismatch, &Names { source, asker, remedy }));
        }
    }
    // Two names that look alike may be all the difference.
    let names = Vec::from_iter(checked.spelt_names().map(|name| format!("the unchecked name {name}")));
    lines.extend(difference::quote(names.into_iter()));
    Ok(Err(Refusal::Invalid(lines.join("\n"))))
}

fn warnings(certificate: &Certificate, reading: &Reading, args: &Args) -> Vec<String> {
    let remedy = "pin it with --calculus, or with a `calculus` directive in the program";
    let chosen = reading.findings().chose_calculus.then(|| difference::chosen_calculus(certificate, remedy));
    let alone = (args.program.is_none() && !args.goals.is_empty()).then(|| {
        "the goals were read by the certificate's own names and labels, which are unchecked; give their source with \
         --program"
            .into()
    });
    chosen.into_iter().chain(alone).chain(reading.notes()).collect()
}

fn json(out: &mut dyn Write, path: &Path, verdict: &Result<Valid, Refusal>) -> io::Result<()> {
    #[derive(Serialize)]
    struct Line<'a, T> {
        valid: bool,
        file: &'a str,
        #[serde(flatten)]
        rest: T,
    }
    #[derive(Serialize)]
    struct Accepted<'a> {
        #[serde(flatten)]
        facts: Facts<'a>,
        warnings: &'a [String],
    }
    #[derive(Serialize)]
    struct Cause {
        error: String,
        limit_reached: bool,
    }

    let file = &path.to_string_lossy();
    match verdict {
        Ok(Valid { certificate, reading, warnings }) => {
            let rest = Accepted { facts: Facts::new(certificate, reading), warnings };
            console::json_line(out, &Line { valid: true, file, rest })
        }
        Err(refusal) => {
            let rest = Cause { error: refusal.to_string(), limit_reached: matches!(refusal, Refusal::Limit(_)) };
            console::json_line(out, &Line { valid: false, file, rest })
        }
    }
}

fn text(out: &mut dyn Write, path: &Path, verdict: &Result<Valid, Refusal>, args: &Args) -> io::Result<()> {
    let (colours, name) = (Colours::of_stdout(), console::path(path));
    match verdict {
        Ok(valid) => {
            writeln!(out, "{}: {name}", colours.paint(GOOD, "valid"))?;
            describe::certificate(out, valid.certificate, &valid.reading, colours)?;
            let program = args.program.iter().map(|path| format!("the program {}", console::path(path)));
            let goals = args.goals.iter().map(|goal| format!("the goal {}", console::brief(goal)));
            let hash = args.hash.iter().map(|_| String::from("the hash"));
            program.chain(goals).chain(hash).try_for_each(|what| describe::field(out, colours, "matches", what))
        }
        Err(Refusal::Unreadable(_) | Refusal::Uncompared(_)) => Ok(()),
        Err(refusal) => {
            writeln!(out, "{}: {name}", colours.paint(BAD, "rejected"))?;
            refusal.to_string().lines().try_for_each(|line| writeln!(out, "  {line}"))
        }
    }
}
