//! The time and the memory that the caller allows. Memory is what the system reports, which only Linux is asked for.

use std::fs;
use std::time::{Duration, Instant};

use crate::Options;
use crate::error::{Error, ErrorKind, Result};

/// How many small steps are taken between two looks at the clock and the memory.
const STRIDE: usize = 1 << 16;

#[derive(Clone, Copy, Default)]
pub struct Budget {
    /// When it began, and how long it lasts.
    time: Option<(Instant, Duration)>,
    /// In MiB.
    memory: Option<u64>,
    /// What this process held when it began, in KiB.
    held: u64,
    unchecked: usize,
}

impl Budget {
    pub fn new(options: &Options) -> Self {
        let time = options.timeout.map(|timeout| (Instant::now(), timeout));
        Budget { time, memory: options.max_memory, held: resident(std::process::id()), unchecked: 0 }
    }

    /// Counts steps of this process, each of which takes a few words of memory at most.
    pub fn spend(&mut self, steps: usize) -> Result<()> {
        self.unchecked += steps;
        if self.unchecked < STRIDE {
            return Ok(());
        }
        self.unchecked = 0;
        self.check("the translation from Curry", || resident(std::process::id()).saturating_sub(self.held))
    }

    /// `used` gives the memory of the `worker`, in KiB.
    pub fn check(&self, worker: &str, used: impl FnOnce() -> u64) -> Result<()> {
        let excess = match (self.time, self.memory) {
            (Some((start, most)), _) if start.elapsed() > most => format!("{} s (--timeout)", most.as_secs_f64()),
            (_, Some(most)) if used() >> 10 >= most => format!("{most} MiB (--max-memory)"),
            _ => return Ok(()),
        };
        Err(Error::new(format!("{worker} needs more than {excess}")).of_kind(ErrorKind::Limit))
    }
}

/// The memory of a process in KiB, or 0 if the system does not tell.
pub fn resident(process: u32) -> u64 {
    let status = fs::read_to_string(format!("/proc/{process}/status")).unwrap_or_default();
    let size = status.lines().find_map(|line| line.strip_prefix("VmRSS:")?.split_whitespace().next()?.parse().ok());
    size.unwrap_or(0)
}
