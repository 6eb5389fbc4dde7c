//! `check`: a verdict on each property of some Curry modules.

use std::io::{self, Write};
use std::path::PathBuf;

use crwlf::properties::{self, Module, Property, Verdict};

use crate::batch::{BatchArgs, Job};
use crate::console::{self, Colours, FAINT};
use crate::status::{Failure, Outcome, Status};
use crate::{describe, verdicts};

/// In the order of the summary.
const VERDICTS: [&str; 5] = ["proved", "tested", "refuted", "undecided", "skipped"];

#[derive(clap::Args)]
#[command(after_help = "\
Verdicts:
  proved     it holds, for all finite arguments if it has any
  refuted    it does not hold, for the arguments that are shown
  tested     it holds for all arguments up to the size that is shown
  undecided  nothing is certified, for the reason that is shown
  skipped    it is about IO

The limits are for each property. Without --timeout, one with arguments gets a fixed amount of work, about a second.

Examples:
  crwlf-cert check .
  crwlf-cert check Laws.curry --only appendCommutes --timeout 60 -o append.cert
  crwlf-cert check src/*.curry -o certificates/ --json")]
pub struct Args {
    /// Curry modules, packages, or directories of modules
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// Check just the property of this name; may be repeated
    #[arg(long, value_name = "NAME")]
    only: Vec<String>,

    /// Count a property that is only tested as undecided, in the exit status
    #[arg(long)]
    prove: bool,

    #[command(flatten)]
    batch: BatchArgs,
}

type Done = crate::batch::Done<properties::Outcome>;

pub fn run(args: Args) -> Outcome {
    let (modules, is_whole) = args.batch.load(&args.paths, |module| !module.properties().is_empty())?;
    let jobs = select(&modules, &args.only, is_whole)?;
    if !is_whole && jobs.is_empty() {
        return Ok(Status::Unusable);
    }
    let results = args
        .batch
        .run(&jobs, "properties", |job, options, effort| properties::check(job.module, job.subject, options, effort))?;
    let (mut out, colours) = results.out();
    if args.batch.json { json(&mut out, &results.done) } else { text(&mut out, &results.done, colours) }?;
    out.flush()?;

    let of_verdict = |done: &Done| match done.checked.outcome.verdict {
        Verdict::Proved | Verdict::Skipped => Status::Success,
        Verdict::Tested(_) if !args.prove => Status::Success,
        Verdict::Refuted(_) => Status::Negative,
        _ => Status::Undecided,
    };
    // That something could not be read or written counts for more than any verdict.
    Ok(match results.fault.max(if is_whole { Status::Success } else { Status::Unusable }) {
        Status::Success => results.done.iter().map(of_verdict).max().unwrap_or(Status::Success),
        fault => fault,
    })
}

/// A name may have its module before it. One that is not found may be in a module that was refused.
fn select<'m>(modules: &'m [Module], only: &[String], is_whole: bool) -> Result<Vec<Job<'m, &'m Property>>, Failure> {
    let is_named = |job: &Job<&Property>, name: &str| {
        let local = name.strip_prefix(job.module.name()).and_then(|rest| rest.strip_prefix('.')).unwrap_or(name);
        local == job.name || local == job.subject.declared
    };
    let of_module =
        |module: &'m Module| module.properties().iter().map(move |it| Job { module, name: &it.name, subject: it });
    let mut jobs = Vec::from_iter(modules.iter().flat_map(of_module));
    if let Some(unknown) = only.iter().find(|name| is_whole && !jobs.iter().any(|job| is_named(job, name))) {
        let names = Vec::from_iter(jobs.iter().map(|job| job.name)).join(", ");
        let known = if names.is_empty() { "none".into() } else { console::cut(&names, 400) };
        return Err(Failure::new(format!("there is no property {}; there are: {known}", console::brief(unknown))));
    }
    jobs.retain(|job| only.is_empty() || only.iter().any(|name| is_named(job, name)));
    Ok(jobs)
}

fn json(out: &mut dyn Write, done: &[Done]) -> io::Result<()> {
    #[derive(serde::Serialize)]
    struct Report<'a> {
        properties: Vec<verdicts::Json<'a>>,
    }
    let properties = done.iter().map(|Done { checked, certificate }| {
        let mut property = verdicts::Json::new(&checked.outcome).certified_by(certificate.as_deref());
        (property.notes, property.causes) = (&checked.notes, &checked.causes.list);
        property
    });
    console::json_line(out, &Report { properties: properties.collect() })
}

fn text(out: &mut dyn Write, done: &[Done], colours: Colours) -> io::Result<()> {
    if done.is_empty() {
        return writeln!(out, "There are no properties.");
    }
    for Done { checked, .. } in done {
        verdicts::write(out, &checked.outcome, colours)?;
        describe::causes(out, &checked.causes, colours)?;
        checked.notes.iter().try_for_each(|note| writeln!(out, "  {} {note}", colours.paint(FAINT, "note:")))?;
    }
    let count = |verdict| done.iter().filter(|done| done.checked.outcome.verdict.name() == verdict).count();
    let counts =
        VERDICTS.into_iter().filter(|&it| count(it) > 0).map(|verdict| format!("{} {verdict}", count(verdict)));
    let noun = if done.len() == 1 { "property" } else { "properties" };
    writeln!(out, "\n{} {noun}: {}", done.len(), Vec::from_iter(counts).join(", "))
}
