//! Runs many cases on several threads.

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crate::model::Planted;
use crate::{Case, Report, Shard, Violation};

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

    pub(crate) fn run_with(&self, planted: Planted) -> Report {
        let (start, next, share) = (Instant::now(), AtomicU64::new(0), self.shard.share(self.cases));
        let work = || {
            let mut report = Report::new(self.seed, self.shard);
            while !self.progress.stopped.load(Relaxed) && self.time.is_none_or(|time| start.elapsed() < time) {
                let turn = next.fetch_add(1, Relaxed);
                if turn >= share {
                    break;
                }
                let index = self.shard.case(turn);
                let findings = Case::numbered(self.seed, index).examine_with(planted);
                report.count(index, &findings);
                self.progress.cases.fetch_add(1, Relaxed);
                self.progress.broken.fetch_add((!findings.violations().is_empty()).into(), Relaxed);
            }
            report
        };
        let mut report = Report::new(self.seed, self.shard);
        std::thread::scope(|scope| {
            // If the system refuses a thread, the others take its cases.
            let spawn = |_| std::thread::Builder::new().spawn_scoped(scope, work).ok();
            let others: Vec<_> = (1..self.threads.get()).map_while(spawn).collect();
            report.add(work());
            for other in others {
                report.add(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            }
        });
        for found in &mut report.counterexamples {
            let violation = Violation { property: found.property, detail: std::mem::take(&mut found.detail) };
            let (case, violation) = Case::numbered(self.seed, found.case).shrink(violation, planted);
            (found.detail, found.source, found.seed) = (violation.detail, case.to_string(), case.seed);
        }
        report
    }
}
