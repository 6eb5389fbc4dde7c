//! `produce`: searches, has the checker accept the certificate, reads the verdicts from it and writes it.

mod json;
mod members;
mod run;
mod second_opinion;
mod target;
mod text;

use std::io::{self, BufWriter, Write};
use std::mem::ManuallyDrop;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use crwlf_check::Limits;
use crwlf_prove::Options;
use crwlf_syntax::{Calculus, Goal, Program, Query};
use run::Run;
use target::Target;

use crate::console::{self, Colours};
use crate::limits::LimitArgs;
use crate::status::{Failure, Outcome, Status};
use crate::{difference, input};

#[derive(clap::Args)]
#[command(after_help = "\
Goals:
  e                 find every value of e, or that it fails
  e <| {t, ...}     this set is a SAS of e; e <| {#fail} says that e fails
  e == e', e <> e'  joinability and divergence; >/< and </> are their failures
  e -> t            e reduces to t in CRWL

Examples:
  crwlf-cert produce graph.crwl
  crwlf-cert produce graph.crwl 'safe(c)' 'path(c, d) <| {#fail}' -o graph.cert
  crwlf-cert produce streams.crwl 'from(0)' --depth 5
  crwlf-cert produce hanoi.rec --timeout 300 --json")]
pub struct Args {
    /// The program (.crwl or .rec), or - for standard input
    program: PathBuf,

    /// The goals [default: those in the program]
    #[arg(value_name = "GOAL")]
    goals: Vec<String>,

    /// Where to write the certificate [default: STEM-HASH.cert in the current directory]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// The calculus; auto follows the program's directive, or else starts with the paper's
    #[arg(long, default_value = "auto")]
    calculus: CalculusArg,

    /// Evaluate a goal `e` only N constructors deep, to look at an infinite value
    #[arg(long, value_name = "N")]
    depth: Option<u32>,

    /// Print the result as JSON
    #[arg(long)]
    json: bool,

    /// The most time for the search, or inf
    #[arg(long, value_name = "SECONDS", default_value = "30", value_parser = seconds, help_heading = "Limits")]
    timeout: f64,

    /// The most steps of search
    #[arg(long, value_name = "N", default_value_t = Options::default().max_steps, help_heading = "Limits")]
    max_steps: u64,

    #[command(flatten)]
    limits: LimitArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum CalculusArg {
    Auto,
    Paper,
    Pruned,
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&seconds| seconds >= 0.0).ok_or("expected a number of seconds, such as 30 or 0.5, or inf")
}

impl Args {
    fn options(&self, program: &Program) -> Options {
        let (mut options, limits) = (Options::default(), Limits::from(self.limits));
        options.calculus = match self.calculus {
            CalculusArg::Auto => program.calculus().or(program.is_rec().then_some(Calculus::Pruned)),
            CalculusArg::Paper => Some(Calculus::Paper),
            CalculusArg::Pruned => Some(Calculus::Pruned),
        };
        options.depth = self.depth;
        // Longer than a century is never, and would overflow the clock.
        options.timeout = (self.timeout < f64::from(u32::MAX)).then(|| Duration::from_secs_f64(self.timeout));
        options.max_steps = self.max_steps;
        options.max_memory = limits.max_memory;
        options.max_product = limits.max_product;
        options
    }

    fn queries(&self, program: &mut Program) -> Result<Vec<Query>, Failure> {
        match program.goals() {
            _ if !self.goals.is_empty() => input::goals(program, &self.goals),
            [] => {
                let place = if program.is_rec() { "under EVAL" } else { "in the program, as `?- goal.`" };
                let name = console::path(&self.program);
                Err(Failure::new(format!("{name} has no goal: give one after its name, or write one {place}")))
            }
            own => Ok(own.to_vec()),
        }
    }
}

/// All that is reported.
struct Report {
    queries: Vec<Query>,
    run: Run,
    program_sha256: String,
    /// Where the certificate is, if there is one.
    path: Option<PathBuf>,
    notes: Vec<String>,
}

pub fn run(args: Args) -> Outcome {
    // Nothing large is freed: the process is about to end.
    let mut program = ManuallyDrop::new(input::program(&args.program)?);
    let queries = args.queries(&mut program)?;
    let target = Target::new(args.output.as_deref(), &args.program)?;
    let (options, limits) = (args.options(&program), Limits::from(args.limits));
    let goals: Vec<Goal> = queries.iter().map(|query| query.goal.clone()).collect();

    let start = Instant::now();
    let attempt = run::search(&program, &goals, &options, "searching");
    let bytes = attempt.certificate.as_deref().unwrap_or_default();
    let (judged, draft) = target.prepare_during(bytes, || {
        let program_sha256 = difference::program_sha256(&program);
        Run::new(&attempt, &mut program, &program_sha256, &goals, limits).map(|run| (run, program_sha256))
    });
    let (run, program_sha256) = judged?;
    let path =
        run.accepted.as_ref().map(|accepted| target.write(bytes, draft, accepted.checked.sha256())).transpose()?;
    drop(attempt);

    let mut report = ManuallyDrop::new(Report { queries, run, program_sha256, path, notes: Vec::new() });
    if options.calculus.is_none() {
        report.notes = second_opinion::notes(&report, &mut program, &options, limits, start.elapsed());
    }

    // The report makes way if the certificate went to standard output.
    let (mut out, colours): (Box<dyn Write>, _) = if target.is_stdout() {
        (Box::new(BufWriter::new(io::stderr())), Colours::of_stderr())
    } else {
        (Box::new(console::stdout()), Colours::of_stdout())
    };
    if args.json {
        json::write(&mut out, &report)?;
    } else {
        text::write(&mut out, &report, colours)?;
    }
    out.flush()?;
    Ok(report.run.answers.iter().map(|answer| answer.verdict.status()).max().unwrap_or(Status::Success))
}
