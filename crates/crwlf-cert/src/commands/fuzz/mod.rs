//! `fuzz`: tests the paper's theorems on random programs.

mod merge;
mod save;
mod text;

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use clap::value_parser;
use crwlf_campaign::{Campaign, Case, Property, Report, Shard};
use indicatif::{ProgressBar, ProgressStyle};
use serde::Serialize;

use crate::sources::{self, IncludeArgs};
use crate::status::{Failure, Outcome, Status};
use crate::{console, interrupt, output};

const DEFAULT_CASES: u64 = 20_000;
const DEFAULT_MODULES: u64 = 20;
const TICK: Duration = Duration::from_millis(100);

#[derive(clap::Args)]
#[command(after_help = "\
The same seed and number of cases give the same report, on any number of threads.
Ctrl-C reports on the cases so far. The exit status is 1 if a counterexample was found.

Examples:
  crwlf-cert fuzz --seed 7 --cases 100000
  crwlf-cert fuzz --time 600 --save found
  crwlf-cert fuzz --curry --time 600
  crwlf-cert fuzz --cases 1000000 --shard 1/2 --json > 1.json
  crwlf-cert fuzz --merge 1.json 2.json
  crwlf-cert fuzz --replay graph.crwl")]
pub struct Args {
    /// Fixes the cases, or with --replay the derivations that are drawn
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,

    /// How many cases to examine, in all shards together [default: 20000, or no limit with --time]
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..))]
    cases: Option<u64>,

    /// Test the translation from Curry instead, on modules of 50 goals [default: 20 cases]; needs the Curry front end
    #[arg(long, conflicts_with_all = ["merge", "replay"])]
    curry: bool,

    /// Start no further case after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time: Option<Duration>,

    /// Take only part I of N, with I from 1 to N
    #[arg(long, value_name = "I/N", default_value_t = Shard::WHOLE)]
    shard: Shard,

    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,

    /// The directory to save counterexamples in [default: .]
    #[arg(long, value_name = "DIR")]
    save: Option<PathBuf>,

    /// Add up the JSON reports of shards, or of - for standard input, instead of running a campaign
    #[arg(long, value_name = "FILE", num_args = 1..)]
    #[arg(conflicts_with_all = ["seed", "cases", "time", "shard", "threads"])]
    merge: Vec<PathBuf>,

    /// Examine one program with its goals, such as a saved counterexample
    #[arg(long, value_name = "PROGRAM", conflicts_with_all = ["cases", "time", "shard", "threads", "save", "merge"])]
    replay: Option<PathBuf>,

    #[command(flatten)]
    include: IncludeArgs,

    /// Print the report as JSON
    #[arg(long)]
    json: bool,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero()).ok_or("expected a positive number of seconds, such as 600 or 0.5")
}

#[derive(Serialize)]
struct Json<'a> {
    #[serde(flatten)]
    report: &'a Report,
    /// One for each counterexample.
    saved: &'a [Option<save::Saved>],
}

pub fn run(args: Args) -> Outcome {
    if let Some(path) = &args.replay {
        return replay(path, &args);
    }
    if let Some(directory) = &args.save {
        let usable = std::fs::create_dir_all(directory).and_then(|()| output::probe(directory));
        usable.map_err(|error| output::unwritable(directory, &console::cause(&error)))?;
    }
    let start = Instant::now();
    let report = if args.merge.is_empty() { campaign(&args)? } else { merge::read(&args.merge)? };
    let time = args.merge.is_empty().then(|| start.elapsed());

    // The report holds each counterexample too, so it is printed even if one cannot be saved.
    let directory = args.save.as_deref().unwrap_or(Path::new(""));
    let save = |found| save::save(directory, &report, found).map_err(Failure::report).ok();
    let saved: Vec<_> = report.counterexamples.iter().map(save).collect();

    let mut out = console::stdout();
    if args.json {
        console::json_line(&mut out, &Json { report: &report, saved: &saved })?;
    } else {
        text::report(&mut out, &report, &saved, time)?;
    }
    out.flush()?;
    Ok(match saved.iter().all(Option::is_some) {
        true => status(report.properties.iter().any(|property| property.violated > 0)),
        false => Status::Unusable,
    })
}

fn status(found: bool) -> Status {
    if found { Status::Negative } else { Status::Success }
}

fn campaign(args: &Args) -> Result<Report, Failure> {
    let default = if args.curry { DEFAULT_MODULES } else { DEFAULT_CASES };
    let cases = args.cases.unwrap_or(if args.time.is_some() { u64::MAX } else { default });
    let mut campaign = Campaign::new(args.seed, cases);
    (campaign.time, campaign.shard) = (args.time, args.shard);
    campaign.threads = args.threads.and_then(|threads| NonZeroUsize::new(threads.into())).unwrap_or(campaign.threads);

    // No search is watched: this only makes the first Ctrl-C a request to stop.
    interrupt::watch(&Arc::default());
    let (working, done) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        let campaign = &campaign;
        // Without a thread to spare, the campaign runs unwatched.
        let _ = std::thread::Builder::new().spawn_scoped(scope, move || watch(campaign, &done));
        let _working = working;
        let report = if args.curry { campaign.run_curry() } else { Ok(campaign.run()) };
        report.map_err(|error| Failure::new(format!("cannot test the translation from Curry: {error}")))
    })
}

/// Passes on Ctrl-C, and draws a bar if standard error is a terminal.
fn watch(campaign: &Campaign, done: &mpsc::Receiver<()>) {
    const LENGTH: u64 = 10_000;
    let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%  {msg}").expect("a valid template");
    let bar = ProgressBar::new(LENGTH).with_style(style);
    while done.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
        if interrupt::happened() {
            campaign.progress.stop();
        }
        let (cases, broken) = (campaign.progress.cases(), campaign.progress.broken());
        let by_count = cases as f64 / campaign.shard.share(campaign.cases).max(1) as f64;
        let part = by_count.max(campaign.time.map_or(0.0, |time| bar.elapsed().div_duration_f64(time)));
        let shrinking = if broken > 0 && (part >= 1.0 || interrupt::happened()) { ", shrinking" } else { "" };
        let (cases, broken) =
            (console::count(cases as usize, "case"), console::count(broken as usize, "counterexample"));
        bar.set_message(format!("{cases}, {broken}{shrinking}"));
        bar.set_position((part.min(1.0) * LENGTH as f64) as u64);
    }
    bar.finish_and_clear();
}

fn replay(path: &Path, args: &Args) -> Outcome {
    let source = sources::load(&args.include.request(path, crwlf::Goals::Written, None)?)?.source;
    let case = Case::new(&source.program, args.seed)
        .map_err(|error| Failure::new(format!("cannot replay {}: {error}", console::path(path))))?;
    let findings = case.examine();
    let held: Vec<Property> = Property::ALL.iter().copied().filter(|&property| findings.held(property)).collect();

    let mut out = console::stdout();
    if args.json {
        let violations = findings.violations().iter();
        let found: Vec<_> =
            violations.map(|v| serde_json::json!({"property": v.property, "detail": v.detail})).collect();
        let json = serde_json::json!({
            "seed": args.seed,
            "cases": 1,
            "failures_checked": u8::from(findings.held(Property::Theorem2)),
            "counterexamples": found,
            "premises_held": held,
        });
        console::json_line(&mut out, &json)?;
    } else {
        text::replay(&mut out, findings.violations(), &held)?;
    }
    out.flush()?;
    Ok(status(!findings.violations().is_empty()))
}
