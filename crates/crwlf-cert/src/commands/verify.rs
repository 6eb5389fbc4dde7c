//! `verify`: checks certificates, and that they are about what the user means.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crwlf::{Calculus, Certificate, Options, Source};
use serde::Serialize;

use crate::console::{self, BAD, Colours, GOOD};
use crate::describe::{self, Facts, Words};
use crate::input::{self, Refusal};
use crate::language::{self, Goals, IncludeArgs, Request};
use crate::limits::LimitArgs;
use crate::status::{Failure, Outcome, Status};
use crate::{calculus, difference, progress};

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
    #[arg(long, value_parser = calculus::name())]
    calculus: Option<Calculus>,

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
type Given<'a> = (Source, Request<'a>);

/// A certificate that is all that the user asked for.
struct Valid {
    certificate: Certificate,
    warnings: Vec<String>,
}

pub fn run(args: Args) -> Outcome {
    if args.files.iter().chain(&args.program).filter(|path| input::is_standard(path)).count() > 1 {
        return Err(Failure::new("standard input (-) can be read only once"));
    }
    let request = args.program.as_ref().map(|path| Request::new(path, Goals::Given(&args.goals), &args.include));
    let source = request.map(|request| language::load(&request)).transpose()?.zip(request);

    let (mut out, mut status) = (console::stdout(), Status::Success);
    for (index, path) in args.files.iter().enumerate() {
        let checking = || format!("checking {}", console::path(path));
        let verdict = progress::during(checking, || verify(path, &args, source.as_ref()))?;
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
        if let Err(refusal @ Refusal::Unreadable(_)) = verdict {
            refusal.of(path).report();
        } else if index + 1 == args.files.len() {
            std::mem::forget(verdict);
        }
    }
    std::mem::forget(source);
    Ok(status)
}

/// The outer error is a goal or a program that cannot be read.
fn verify(path: &Path, args: &Args, given: Option<&Given>) -> Result<Result<Valid, Refusal>, Failure> {
    let certificate = match input::certificate(path, args.limits.into()) {
        Ok(certificate) => certificate,
        Err(refusal) => return Ok(Err(refusal)),
    };
    let (checked, mut lines) = (certificate.checked(), Vec::new());
    if let Some(hash) = args.hash.as_ref().filter(|&hash| hash != checked.sha256()) {
        let hint = if hash == checked.program_sha256() { ", which is the hash of its program" } else { "" };
        lines.push(format!("the hash of the file is {}, not {hash}{hint}", checked.sha256()));
    }
    let warnings = compare(&certificate, args, given, &mut lines)?;
    if lines.is_empty() {
        return Ok(Ok(Valid { certificate, warnings }));
    }
    // Two names that look alike may be all the difference.
    lines.extend(difference::quote(Vec::from_iter(checked.spelt_names()).into_iter()));
    Ok(Err(Refusal::Invalid(lines.join("\n"))))
}

/// Adds to `lines` how the certificate differs in its calculus, its program and its goals. Returns the warnings.
fn compare(
    certificate: &Certificate,
    args: &Args,
    given: Option<&Given>,
    lines: &mut Vec<String>,
) -> Result<Vec<String>, Failure> {
    let checked = certificate.checked();
    let (fitted, own);
    let (source, other_program) = match given {
        Some((source, request)) => {
            fitted = language::load_for(certificate, source, request)?;
            let word = |difference| difference::of_program(checked, fitted.source(), request.path, difference);
            (fitted.source(), fitted.difference.as_ref().map(word))
        }
        None => {
            let Some(stand_in) = language::stand_in(checked, &args.goals)? else {
                lines.push(
                    "no goal can be read against it: its rules for free variables are not those of a source".into(),
                );
                return Ok(Vec::new());
            };
            own = stand_in;
            (&own, None)
        }
    };
    let mut options = Options::default();
    (options.calculus, options.limits) = (args.calculus, args.limits.into());
    let findings = crwlf::judge(certificate, source, &options);
    if let Err(rejection) = &findings {
        let asker = args.program.as_deref().filter(|_| args.calculus.is_none()).map(console::path);
        let remedy = "to accept that, add --calculus wellfounded, or `calculus wellfounded.` to the program";
        lines.push(difference::of_calculus(rejection, asker.as_deref().unwrap_or("--calculus"), remedy));
    }
    let (Ok(findings), None) = (findings, &other_program) else {
        lines.extend(other_program);
        return Ok(Vec::new());
    };
    Words::with(checked, |words| {
        let judged = source.goals.iter().zip(&findings.judgements);
        lines.extend(
            judged.filter_map(|(question, judgement)| difference::of_goal(checked, words, source, question, judgement)),
        );
    });
    let remedy = "pin it with --calculus, or with a `calculus` directive in the program";
    let chosen = findings.chose_calculus.then(|| difference::chosen_calculus(certificate, remedy));
    let notes = given.into_iter().flat_map(|(_, request)| language::of(request.path).notes(checked, source));
    Ok(chosen.into_iter().chain(notes).collect())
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
        Ok(Valid { certificate, warnings }) => {
            let rest = Accepted { facts: Facts::new(certificate), warnings };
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
            describe::certificate(out, &valid.certificate, colours)?;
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
