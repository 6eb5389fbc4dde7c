//! `failures`: which operations of some Curry modules can fail, and on what.

use std::io::{self, Write};
use std::path::PathBuf;

use crwlf::failures::{self, Operation};
use crwlf::properties::{Module, Verdict};

use crate::batch::{self, BatchArgs, Done, Job, Results};
use crate::console::{self, Colours};
use crate::status::{Outcome, Status};
use crate::{describe, verdicts};

#[derive(clap::Args)]
#[command(after_help = "\
Verdicts:
  never      no finite, fully defined arguments make it fail; it may still loop
  fails      the call that is shown has no value
  undecided  nothing is certified, for the reason that is shown

If the module defines f'nonfail, only the arguments for which that is True count for f.
The limits are for each operation. Without --timeout, each gets a fixed amount of work.

Examples:
  crwlf-cert failures Orders.curry
  crwlf-cert failures Orders.curry cut -o cut.cert
  crwlf-cert failures . -o certificates/ --json")]
pub struct Args {
    /// A Curry module, a package, or a directory of modules
    path: PathBuf,

    /// The operations [default: all at the top level]
    #[arg(value_name = "OPERATION")]
    operations: Vec<String>,

    #[command(flatten)]
    batch: BatchArgs,
}

pub fn run(args: Args) -> Outcome {
    let (modules, is_whole) = args.batch.load(std::slice::from_ref(&args.path), |_| true)?;
    let jobs = modules
        .iter()
        .flat_map(|module| module.operations().iter().map(move |it| Job { module, name: &it.name, subject: it }));
    let is_named = |job: &Job<&Operation>, name: &str| job.is_called(name.trim_matches(['(', ')']), job.name);
    let jobs = batch::select(jobs.collect(), &args.operations, ("operation", is_whole), is_named)?;
    if !is_whole && jobs.is_empty() {
        return Ok(Status::Unusable);
    }
    let decide =
        |job: &Job<&Operation>, options: &_, effort| failures::decide(job.module, job.subject, options, effort);
    let results = args.batch.run(&jobs, "operations", decide)?;
    let through = Vec::from_iter(results.done.iter().map(|done| through(done, &results.done, &modules)));
    let (mut out, colours) = results.out();
    if args.batch.json {
        json(&mut out, &results.done, &through)
    } else {
        text(&mut out, &results, &through, colours)
    }?;
    out.flush()?;
    Ok(results.status(is_whole, |verdict| match verdict {
        Verdict::Never => Status::Success,
        Verdict::Fails(_) => Status::Negative,
        _ => Status::Undecided,
    }))
}

/// The position of the operation in which every cause of a failing call lies, if that fails of itself.
fn through(done: &Done, all: &[Done], modules: &[Module]) -> Option<usize> {
    let owner = |done: &Done| {
        let mut owners = done.checked.causes.list.iter().map(|cause| {
            let module =
                modules.iter().find(|module| Some(&*module.path().to_string_lossy()) == cause.file.as_deref())?;
            let operation = module.operations().iter().rfind(|operation| Some(operation.line) <= cause.line)?;
            all.iter().position(|it| {
                (&*it.checked.outcome.file, &it.checked.outcome.name) == (module.path(), &operation.name)
            })
        });
        let first = owners.next().filter(|_| matches!(done.checked.outcome.verdict, Verdict::Fails(_)))?;
        first.filter(|_| owners.all(|other| other == first))
    };
    owner(done).filter(|&other| !std::ptr::eq(done, &all[other]) && owner(&all[other]) == Some(other))
}

fn json(out: &mut dyn Write, done: &[Done], through: &[Option<usize>]) -> io::Result<()> {
    #[derive(serde::Serialize)]
    struct Report<'a> {
        operations: Vec<verdicts::Json<'a>>,
    }
    let operations = done.iter().zip(through).map(|(Done { checked, certificate }, through)| {
        let mut operation = verdicts::Json::new(&checked.outcome).certified_by(certificate.as_deref());
        operation.cause = checked.causes.list.first();
        operation.through = through.map(|other| done[other].checked.outcome.name.as_str());
        operation
    });
    console::json_line(out, &Report { operations: operations.collect() })
}

fn text(out: &mut dyn Write, results: &Results, through: &[Option<usize>], colours: Colours) -> io::Result<()> {
    let outcomes = || results.done.iter().map(|done| &done.checked.outcome).zip(through);
    let columns = verdicts::Columns::fitting(outcomes().map(|(outcome, through)| (outcome, through.is_some())));
    for (position, Done { checked, .. }) in results.done.iter().enumerate().filter(|it| through[it.0].is_none()) {
        columns.write(out, &checked.outcome, false, colours)?;
        for (passing, _) in outcomes().filter(|it| *it.1 == Some(position)) {
            columns.write(out, passing, true, colours)?;
        }
        describe::causes(out, &checked.causes, colours)?;
    }
    writeln!(out, "{}", results.summary(["operation", "operations"], &["never", "fails", "undecided"]))
}
