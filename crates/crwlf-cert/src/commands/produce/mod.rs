//! `produce`: searches, has the checker accept the certificate, reads the verdicts from it and writes it.

mod json;
mod members;
mod notes;
mod stats;
mod target;
mod text;

use std::io::{self, BufWriter, Write};
use std::mem::ManuallyDrop;
use std::path::PathBuf;

use clap::value_parser;
use crwlf::prove;
use crwlf::{Calculus, Causes, Goals, InternalError, Judgement, Loaded, Options, Question, Reason, Source, Verdict};
use crwlf_syntax::Goal;
use indicatif::{HumanBytes, HumanCount};
use stats::Stats;
use target::Target;

use crate::console::{self, Colours};
use crate::limits::LimitArgs;
use crate::sources::{self, IncludeArgs};
use crate::status::{Failure, Outcome, Status};
use crate::{allowance, calculus, interrupt, progress};

#[derive(clap::Args)]
#[command(after_help = "\
Goals:
  e                 find every value of e, or that it fails
  e <| {t, ...}     this set is a SAS of e; e <| {#fail} says that e fails
  e == e', e <> e'  joinability and divergence; >/< and </> are their failures
  e -> t            e reduces to t in CRWL
  ... where X free  find every X that gives e a value, or that satisfies the constraint

Examples:
  crwlf-cert produce graph.crwl
  crwlf-cert produce graph.crwl 'safe(c)' 'path(c, d) <| {#fail}' -o graph.cert
  crwlf-cert produce streams.crwl 'from(0)' --depth 5
  crwlf-cert produce lists.crwl 'append(X, Y) == [a, b] where X, Y free'
  crwlf-cert produce maze.crwl 'path(a, exit)' --calculus wellfounded
  crwlf-cert produce hanoi.rec --timeout 300 --json")]
pub struct Args {
    /// The program (.crwl, .rec, .curry or .fcy), or - for standard input
    program: PathBuf,

    /// The goals [default: those in the program]
    #[arg(value_name = "GOAL")]
    goals: Vec<String>,

    /// Where to write the certificate [default: STEM-HASH.cert in the current directory]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// The calculus; auto follows the program's directive, or else starts with the paper's
    #[arg(long, default_value = "auto", value_parser = calculus::choice())]
    calculus: calculus::Choice,

    /// The newest format to write; version 1 has only the paper's own rules, and version 2 no labels or short forks
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = value_parser!(u8).range(1..=3))]
    format_version: u8,

    #[command(flatten)]
    include: IncludeArgs,

    /// Evaluate a goal `e` only N constructors deep, to look at an infinite value
    #[arg(long, value_name = "N")]
    depth: Option<u32>,

    /// Stop a goal once it has N values or answers
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..))]
    max_values: Option<u64>,

    /// Print the result as JSON
    #[arg(long)]
    json: bool,

    /// Follow the cause of a failure through libraries, and through every step of a recursion
    #[arg(long)]
    internals: bool,

    /// Say where the work went, on standard error and in JSON
    #[arg(long)]
    stats: bool,

    /// The most steps of search
    #[arg(long, value_name = "N", default_value_t = Options::default().max_steps, help_heading = "Limits")]
    max_steps: u64,

    #[command(flatten)]
    limits: LimitArgs,
}

impl Args {
    fn options(&self, source: &Source) -> Result<Options, Failure> {
        let mut options = self.limits.options();
        options.calculus = self.calculus;
        options.derived_rules = self.format_version > 1;
        options.abbreviations = self.format_version > 2;
        options.refutations = self.format_version > 2;
        options.depth = self.depth;
        options.max_values = self.max_values;
        options.max_steps = self.max_steps;
        if !options.derived_rules && options.search_calculus(source) == Some(Calculus::Wellfounded) {
            return Err(Failure::new(
                "format version 1 has no wellfounded calculus; leave out --format-version 1, or add --calculus pruned",
            ));
        }
        Ok(options)
    }
}

/// All that is reported.
struct Report<'a> {
    loaded: &'a Loaded,
    options: &'a Options,
    verdicts: crwlf::Report,
    /// One for each goal.
    causes: Vec<Causes>,
    /// Where the certificate is, if there is one.
    path: Option<PathBuf>,
    notes: Vec<String>,
    stats: Option<Stats>,
}

impl Report<'_> {
    fn goals(&self) -> impl Iterator<Item = (&Question, &Judgement)> {
        self.loaded.source.goals.iter().zip(&self.verdicts.judgements)
    }

    /// Why a goal is undecided, and the flag that may help.
    fn reason(&self, question: &Question, judgement: &Judgement, reason: &Reason) -> String {
        use prove::Reason::{Cycle, Memory, Product, Steps, Timeout};
        let has_values = || self.verdicts.sas(question, judgement).is_some_and(|sas| sas.values().next().is_some());
        let hint = match reason {
            Reason::Search(Cycle(_)) if self.verdicts.calculus != Calculus::Wellfounded => {
                if self.options.derived_rules {
                    "; add --calculus wellfounded to close cycles"
                } else {
                    "; --calculus wellfounded, without --format-version 1, closes cycles"
                }
            }
            Reason::Search(Timeout | Steps | Memory | Product)
                if self.options.max_values.is_none() && matches!(question.goal, Goal::Evaluate(_)) && has_values() =>
            {
                "; if there is no end to them, --max-values N stops at the first N"
            }
            _ => "",
        };
        let source = &self.loaded.source;
        let may_refute =
            || prove::may_refute(&source.program, &question.goal, &Vec::from_iter(source.opaque.iter().map(|it| it.0)));
        let other = match reason {
            Reason::Search(Timeout | Steps | Memory | Product)
                if self.verdicts.calculus != Calculus::Wellfounded && may_refute() =>
            {
                "; if the search has no end, --calculus wellfounded may decide it by a closed set or a model"
            }
            _ => "",
        };
        format!("{}{hint}{other}", self.loaded.reword(reason))
    }
}

/// Runs the prover, within reach of Ctrl-C and in view of the user.
fn watched<T>(options: &Options, activity: &str, search: impl FnOnce() -> T) -> T {
    let control = &options.control;
    interrupt::watch(control);
    progress::during(
        || format!("{activity}: {} steps, {}", HumanCount(control.steps()), HumanBytes(control.memory())),
        search,
    )
}

fn status(judgement: &Judgement) -> Status {
    match judgement.verdict {
        Verdict::Proved => Status::Success,
        Verdict::Refuted => Status::Negative,
        Verdict::Undecided(_) => Status::Undecided,
    }
}

pub fn run(args: Args) -> Outcome {
    let mut stats = Stats::start();
    let goals = if args.goals.is_empty() { Goals::Default } else { Goals::Given(&args.goals) };
    let mut request = args.include.request(&args.program, goals, Some(args.limits))?;
    request.labelled = args.format_version > 2;
    // Nothing large is freed: the process is about to end.
    let mut loaded = ManuallyDrop::new(sources::load(&request)?);
    let (source, options) = (&loaded.source, args.options(&loaded.source)?);
    allowance::limit(&options);
    let target = Target::new(args.output.as_deref(), &args.program)?;
    stats.lap("reading");

    let attempt = watched(&options, "searching", || crwlf::search(source, &options));
    let (mut spent, bytes) = (stats.lap("searching"), attempt.certificate.as_deref().unwrap_or_default());
    let (verdicts, draft) = target.prepare_during(bytes, || {
        let verdicts =
            progress::during(|| "checking the certificate".into(), || crwlf::certify(&attempt, source, &options))?;
        let notes = verdicts.certificate.as_ref().map(|it| loaded.notes(it.checked()));
        Ok((verdicts, notes.unwrap_or_default()))
    });
    let (verdicts, mut notes) = verdicts.map_err(|error: InternalError| Failure::internal(error))?;
    spent += stats.lap("checking");
    let path = verdicts.certificate.as_ref().map(|it| target.write(bytes, draft, it.checked().sha256())).transpose()?;
    stats.lap("writing");
    stats.search = attempt.stats;
    drop(attempt.certificate);

    let causes =
        progress::during(|| "looking for causes".into(), || verdicts.causes(&loaded, &options, args.internals));
    if causes.iter().any(|causes| causes.are_due) {
        stats.lap("finding causes");
    }
    if options.search_calculus(source).is_none() {
        notes.extend(notes::on_calculus(&verdicts, &mut loaded.source, &options, spent));
        stats.lap("comparing the calculi");
    }
    let stats = args.stats.then_some(stats);
    let report = ManuallyDrop::new(Report { loaded: &loaded, options: &options, verdicts, causes, path, notes, stats });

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
    report.stats.iter().for_each(Stats::say);
    Ok(report.verdicts.judgements.iter().map(status).max().unwrap_or(Status::Success))
}
