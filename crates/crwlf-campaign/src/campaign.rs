//! Runs many cases on several threads.

use std::io;
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use crate::curry::{self, Comparison};
use crate::generate::case_seed;
use crate::model::Planted;
use crate::{Case, Findings, Property, Report, Shard, Violation};

/// Which cases to examine, and with how many threads.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Campaign {
    /// Fixes the endless sequence of cases; see [`Case::numbered`].
    pub seed: u64,
    /// How many of them to take, in all shards together.
    pub cases: u64,
    /// Starts no further case after this long. The cases examined are still the first of the shard.
    pub time: Option<Duration>,
    /// The part of the cases that this run takes.
    pub shard: Shard,
    /// It has no effect on the report.
    pub threads: NonZeroUsize,
    /// Lets another thread watch and stop the run.
    pub progress: Arc<Progress>,
}

/// A campaign, seen from another thread.
#[derive(Debug, Default)]
pub struct Progress {
    stopped: AtomicBool,
    cases: AtomicU64,
    broken: AtomicU64,
}

impl Progress {
    /// Starts no further case. Counterexamples are still shrunk.
    pub fn stop(&self) {
        self.stopped.store(true, Relaxed);
    }

    /// The cases examined so far.
    pub fn cases(&self) -> u64 {
        self.cases.load(Relaxed)
    }

    /// How many of them broke a property.
    pub fn broken(&self) -> u64 {
        self.broken.load(Relaxed)
    }
}

impl Campaign {
    /// A whole campaign on all cores.
    pub fn new(seed: u64, cases: u64) -> Campaign {
        let threads = std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
        Campaign { seed, cases, time: None, shard: Shard::WHOLE, threads, progress: Arc::default() }
    }

    /// Examines the cases, and shrinks the first counterexamples to each property.
    pub fn run(&self) -> Report {
        self.run_with(Planted::default())
    }

    /// Tests the translation from Curry instead. A case is then a module with many goals, and takes a few seconds.
    ///
    /// # Errors
    ///
    /// If the Curry front end is missing or breaks down, or its files cannot be written.
    pub fn run_curry(&self) -> io::Result<Report> {
        let (comparison, first_error) = (Comparison::new(Planted::default())?, OnceLock::new());
        let examine = |index| {
            let examine = || comparison.examine(case_seed(self.seed, index));
            // Ctrl-C ends the front end too, and the case in hand is still to be counted.
            examine().or_else(|_| examine()).map_err(|error| first_error.set(error)).ok()
        };
        let mut report = self.gather(&Report::for_curry(self.seed, self.shard), examine);
        first_error.into_inner().map_or(Ok(()), Err)?;
        for found in &mut report.counterexamples {
            found.seed = case_seed(self.seed, found.case);
            match found.property {
                Property::Translation => (found.source, found.detail) = comparison.shrink(found.seed)?,
                _ => found.source = curry::module(found.seed),
            }
        }
        Ok(report)
    }

    pub(crate) fn run_with(&self, planted: Planted) -> Report {
        let examine = |index| Some(Case::numbered(self.seed, index).examine_with(planted));
        let mut report = self.gather(&Report::new(self.seed, self.shard), examine);
        for found in &mut report.counterexamples {
            let violation = Violation { property: found.property, detail: std::mem::take(&mut found.detail) };
            let (case, violation) = Case::numbered(self.seed, found.case).shrink(violation, planted);
            (found.detail, found.source, found.seed) = (violation.detail, case.to_string(), case.seed);
        }
        report
    }

    /// Adds up the findings on each case of the shard. One that cannot be examined stops the campaign.
    fn gather(&self, empty: &Report, examine: impl Fn(u64) -> Option<Findings> + Sync) -> Report {
        let (start, next, share) = (Instant::now(), AtomicU64::new(0), self.shard.share(self.cases));
        let work = || {
            let mut report = empty.clone();
            while !self.progress.stopped.load(Relaxed) && self.time.is_none_or(|time| start.elapsed() < time) {
                let turn = next.fetch_add(1, Relaxed);
                if turn >= share {
                    break;
                }
                let index = self.shard.case(turn);
                let Some(findings) = examine(index) else {
                    self.progress.stop();
                    break;
                };
                report.count(index, &findings);
                self.progress.cases.fetch_add(1, Relaxed);
                self.progress.broken.fetch_add((!findings.violations().is_empty()).into(), Relaxed);
            }
            report
        };
        let mut report = empty.clone();
        std::thread::scope(|scope| {
            // If the system refuses a thread, the others take its cases.
            let spawn = |_| std::thread::Builder::new().spawn_scoped(scope, work).ok();
            let others: Vec<_> = (1..self.threads.get()).map_while(spawn).collect();
            report.add(work());
            for other in others {
                report.add(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            }
        });
        report
    }
}
