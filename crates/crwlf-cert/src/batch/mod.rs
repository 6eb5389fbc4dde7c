//! Many claims about Curry modules in one run: their flags, their modules, the work in parallel, and a certificate each.

mod store;

use std::collections::HashSet;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use crwlf::properties::{self, Checked, Effort, Module, Verdict};
use crwlf::{Goals, InternalError, LoadError, Options};
use store::Store;
pub use store::module_files;

use crate::console::{self, Colours};
use crate::limits::LimitArgs;
use crate::parallel::Workers;
use crate::sources::IncludeArgs;
use crate::status::{Failure, Status};
use crate::{interrupt, progress};

#[derive(clap::Args)]
pub struct BatchArgs {
    /// Write the one certificate to FILE, or each of them and their SHA256SUMS to DIR/
    #[arg(short, long, value_name = "FILE|DIR/")]
    output: Option<PathBuf>,

    #[command(flatten)]
    include: IncludeArgs,

    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,

    /// The most steps of search
    #[arg(long, value_name = "N", default_value_t = Options::default().max_steps, help_heading = "Limits")]
    max_steps: u64,

    #[command(flatten)]
    limits: LimitArgs,
}

/// One thing to decide, with the name that its certificate gets.
pub struct Job<'m, T> {
    pub module: &'m Module,
    pub name: &'m str,
    pub subject: T,
}

/// A job's result, and where its certificate is.
pub struct Done {
    pub checked: Checked,
    pub certificate: Option<PathBuf>,
}

/// What came of all jobs.
pub struct Results {
    /// In the order of the jobs, without those that ended in an error.
    pub done: Vec<Done>,
    /// The highest status of those errors, which have been reported.
    fault: Status,
    /// Whether a certificate went to standard output.
    took_stdout: bool,
}

impl<T> Job<'_, T> {
    /// A name may have its module before it.
    pub fn is_called(&self, asked: &str, own: &str) -> bool {
        asked.strip_prefix(self.module.name()).and_then(|rest| rest.strip_prefix('.')).unwrap_or(asked) == own
    }
}

/// The jobs that the names ask for, or all if there are none. One that is not found may be in a module that was refused.
pub fn select<'m, T>(
    mut jobs: Vec<Job<'m, T>>,
    names: &[String],
    (noun, is_whole): (&str, bool),
    is_named: impl Fn(&Job<T>, &str) -> bool,
) -> Result<Vec<Job<'m, T>>, Failure> {
    if let Some(unknown) = names.iter().find(|name| is_whole && !jobs.iter().any(|job| is_named(job, name))) {
        let names = Vec::from_iter(jobs.iter().map(|job| job.name)).join(", ");
        let known = if names.is_empty() { "none".into() } else { console::cut(&names, 400) };
        return Err(Failure::new(format!("there is no {noun} {}; there are: {known}", console::brief(unknown))));
    }
    jobs.retain(|job| names.is_empty() || names.iter().any(|name| is_named(job, name)));
    Ok(jobs)
}

impl Results {
    /// That something could not be read or written counts for more than any verdict.
    pub fn status(&self, is_whole: bool, of_verdict: impl Fn(&Verdict) -> Status) -> Status {
        match self.fault.max(if is_whole { Status::Success } else { Status::Unusable }) {
            Status::Success => {
                self.done.iter().map(|it| of_verdict(&it.checked.outcome.verdict)).max().unwrap_or(Status::Success)
            }
            fault => fault,
        }
    }

    /// `3 properties: 2 proved, 1 tested`, with the verdicts in this order.
    pub fn summary(&self, [one, many]: [&str; 2], verdicts: &[&str]) -> String {
        let count = |verdict| self.done.iter().filter(|done| done.checked.outcome.verdict.name() == verdict).count();
        let counts =
            verdicts.iter().filter(|&&it| count(it) > 0).map(|&verdict| format!("{} {verdict}", count(verdict)));
        match self.done.len() {
            0 => format!("There are no {many}."),
            all => format!("\n{all} {}: {}", if all == 1 { one } else { many }, Vec::from_iter(counts).join(", ")),
        }
    }

    /// Where the report goes.
    pub fn out(&self) -> (Box<dyn Write>, Colours) {
        match self.took_stdout {
            true => (Box::new(BufWriter::new(io::stderr())), Colours::of_stderr()),
            false => (Box::new(console::stdout()), Colours::of_stdout()),
        }
    }
}

impl BatchArgs {
    /// The modules of some files and packages that are `wanted`, and whether all could be read. One that is refused is
    /// reported, and does not stop the others.
    pub fn load(&self, paths: &[PathBuf], wanted: impl Fn(&Module) -> bool) -> Result<(Vec<Module>, bool), Failure> {
        let mut files = Vec::new();
        for path in paths {
            files.extend(crwlf_curry::modules(path).map_err(LoadError::from)?);
        }
        let (mut seen, mut modules) = (HashSet::new(), Vec::new());
        let (mut errors, mut warnings) = (HashSet::new(), HashSet::new());
        files.retain(|file| seen.insert(file.canonicalize().unwrap_or_else(|_| file.clone())));
        for file in &files {
            match self.compile(file)? {
                Ok(module) => {
                    module.warnings().iter().filter(|&it| warnings.insert(it.clone())).for_each(console::warning);
                    modules.extend(Some(module).filter(&wanted));
                }
                // All that import a faulty module have its error.
                Err(error) if errors.insert(error.to_string()) => drop(Failure::from(error).report()),
                Err(_) => console::error(format_args!("{} is not checked, for the same reason", console::path(file))),
            }
        }
        Ok((modules, errors.is_empty()))
    }

    /// The outer error is one that every module would have.
    fn compile(&self, file: &Path) -> Result<Result<Module, LoadError>, Failure> {
        let mut request = self.include.request(file, Goals::Given(&[]), None)?;
        request.limits = self.limits.into();
        match progress::during(|| format!("compiling {}", console::path(file)), || properties::load(&request)) {
            Err(error) if !error.is_in_source() && !error.is_limit() => Err(error.into()),
            compiled => Ok(compiled),
        }
    }

    /// Does the jobs in parallel, each within the limits. `plural` says what they are about.
    pub fn run<T: Sync>(
        &self,
        jobs: &[Job<T>],
        plural: &str,
        work: impl Fn(&Job<T>, &Options, Effort) -> Result<Checked, InternalError> + Sync,
    ) -> Result<Results, Failure> {
        let store = Store::new(self.output.as_deref(), jobs, plural)?;
        let (mut options, workers, count) = (self.limits.options(), Workers::start(), AtomicUsize::new(0));
        options.max_steps = self.max_steps;
        interrupt::watch(&options.control);
        let effort = if self.limits.given_timeout().is_some() { Effort::UpToLimits } else { Effort::Fixed };
        let attempt = |job: &Job<T>, options: &Options| {
            work(job, options, effort).map_err(|error| Failure::internal(format_args!("{}: {error}", job.name)))
        };
        let keep = |job: &Job<T>, checked: Result<Checked, Failure>| {
            count.fetch_add(1, Ordering::Relaxed);
            let mut checked = checked?;
            let certificate = checked.bytes.take().map(|bytes| store.write(job, &bytes)).transpose()?.flatten();
            Ok(Done { checked, certificate })
        };
        // The workers share the memory. A job that needs more than its share is done afterwards, alone.
        let (mut shared, sharers) = (options.clone(), workers.count().min(jobs.len()).max(1));
        shared.limits.max_memory = options.limits.max_memory.div_ceil(sharers as u64);
        let together = |job: &Job<T>| match attempt(job, &shared) {
            Ok(checked) if checked.wants_memory && sharers > 1 => None,
            checked => Some(keep(job, checked)),
        };
        let alone = |(done, job): (Option<_>, _)| done.unwrap_or_else(|| keep(job, attempt(job, &options)));
        let all: Vec<Result<_, Failure>> = progress::during(
            || format!("checked {} of {} {plural}", count.load(Ordering::Relaxed), jobs.len()),
            || workers.map(jobs, together).into_iter().zip(jobs).map(alone).collect(),
        );

        let mut results = Results { done: Vec::new(), fault: Status::Success, took_stdout: store.is_stdout() };
        for result in all.into_iter().map(|done| done.map(Some)).chain([store.finish().map(|()| None)]) {
            match result {
                Ok(done) => results.done.extend(done),
                Err(failure) => results.fault = results.fault.max(failure.report()),
            }
        }
        Ok(results)
    }
}
