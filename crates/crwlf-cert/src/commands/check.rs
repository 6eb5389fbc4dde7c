//! `check`: a verdict on each property of some Curry modules.

use std::io::{self, Write};
use std::path::PathBuf;

use crwlf::properties::{self, Property, Verdict};

use crate::batch::{self, BatchArgs, Done, Job, Results};
use crate::console::{self, Colours, FAINT};
use crate::status::{Outcome, Status};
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

The limits are for each property. Without --timeout, one with arguments gets a fixed amount of work, a second or two.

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

pub fn run(args: Args) -> Outcome {
    let (modules, is_whole) = args.batch.load(&args.paths, |module| !module.properties().is_empty())?;
    let jobs = modules
        .iter()
        .flat_map(|module| module.properties().iter().map(move |it| Job { module, name: &it.name, subject: it }));
    let is_named =
        |job: &Job<&Property>, name: &str| job.is_called(name, job.name) || job.is_called(name, &job.subject.declared);
    let jobs = batch::select(jobs.collect(), &args.only, ("property", is_whole), is_named)?;
    if !is_whole && jobs.is_empty() {
        return Ok(Status::Unusable);
    }
    let results = args
        .batch
        .run(&jobs, "properties", |job, options, effort| properties::check(job.module, job.subject, options, effort))?;
    let (mut out, colours) = results.out();
    if args.batch.json { json(&mut out, &results.done) } else { text(&mut out, &results, colours) }?;
    out.flush()?;
    Ok(results.status(is_whole, |verdict| match verdict {
        Verdict::Proved | Verdict::Skipped => Status::Success,
        Verdict::Tested(_) if !args.prove => Status::Success,
        Verdict::Refuted(_) => Status::Negative,
        _ => Status::Undecided,
    }))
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

fn text(out: &mut dyn Write, results: &Results, colours: Colours) -> io::Result<()> {
    for Done { checked, .. } in &results.done {
        verdicts::write(out, &checked.outcome, colours)?;
        describe::causes(out, &checked.causes, colours)?;
        checked.notes.iter().try_for_each(|note| writeln!(out, "  {} {note}", colours.paint(FAINT, "note:")))?;
    }
    writeln!(out, "{}", results.summary(["property", "properties"], &VERDICTS))
}
