//! Counts work and memory, and says when to pause or stop.

use std::sync::atomic::Ordering;
use std::time::Instant;

use crate::api::{Options, Reason};

/// How much work may pass between two looks at the clock and the memory.
const POLL: u64 = 4096;
/// The search may hold this share of the memory limit. Tables double, and the certificate comes on top.
const SHARE: (u64, u64) = (5, 8);
/// Offsets into the arenas keep their top bit for a tag.
const ADDRESSABLE: u64 = 8 << 30;

/// Why a computation ended without a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// Its slice of work is used up.
    Fuel,
    /// It would evaluate something that has no end.
    Endless,
    /// It would build a product above the limit.
    Product,
    /// The whole search must end; the meter has the reason.
    Stop,
}

/// Memory that the store does not hold itself.
#[derive(Clone, Copy, Default)]
pub struct Held {
    pub program: usize,
    pub frames: usize,
    pub call_stack: usize,
    pub demands: usize,
    /// Since this much work, memory goes into small pieces that are not counted, and is estimated from the work.
    pub unmetered_since: Option<u64>,
}

pub struct Meter<'a> {
    pub options: &'a Options,
    pub work: u64,
    pub held: Held,
    pub stopped: Option<Reason>,
    deadline: Option<Instant>,
    /// The end of the current slice.
    until: u64,
    next_poll: u64,
    /// The lower of `until` and `next_poll`, so that the common path compares once.
    fence: u64,
    wrapping_up: bool,
}

impl<'a> Meter<'a> {
    pub fn new(options: &'a Options, started: Instant, work: u64) -> Self {
        Meter {
            options,
            work,
            held: Held::default(),
            stopped: None,
            deadline: options.timeout.and_then(|timeout| started.checked_add(timeout)),
            until: u64::MAX,
            next_poll: 0,
            fence: 0,
            wrapping_up: false,
        }
    }

    /// Counts work, and says whether [`poll`](Self::poll) is due.
    #[inline(always)]
    pub fn count(&mut self, units: u64) -> bool {
        self.work += units;
        self.work > self.fence
    }

    pub fn poll(&mut self, store_bytes: usize) -> Result<(), Halt> {
        if self.work > self.next_poll && !self.wrapping_up {
            self.stopped = self.stopped.take().or_else(|| self.limit_reached(store_bytes));
            if self.stopped.is_some() {
                return Err(Halt::Stop);
            }
            self.next_poll = (self.work + POLL).min(self.options.max_steps);
            self.set_until(self.until);
        }
        if self.work > self.until { Err(Halt::Fuel) } else { Ok(()) }
    }

    fn limit_reached(&self, store_bytes: usize) -> Option<Reason> {
        let Options { control, max_steps, max_memory, .. } = self.options;
        let Held { program, frames, call_stack, demands, unmetered_since } = self.held;
        let unmetered = unmetered_since.map_or(0, |start| 8 * (self.work - start));
        let bytes = (store_bytes + program + frames + call_stack + demands) as u64 + unmetered;
        control.steps.store(self.work, Ordering::Relaxed);
        control.bytes.store(bytes, Ordering::Relaxed);
        if control.interrupted.load(Ordering::Relaxed) {
            Some(Reason::Interrupted)
        } else if self.work > *max_steps {
            Some(Reason::Steps)
        } else if bytes > (max_memory.saturating_mul(1 << 20) / SHARE.1 * SHARE.0).min(ADDRESSABLE) {
            Some(Reason::Memory)
        } else {
            self.deadline.filter(|&deadline| Instant::now() >= deadline).map(|_| Reason::Timeout)
        }
    }

    /// The work left in this slice.
    pub fn fuel(&self) -> u64 {
        self.until.saturating_sub(self.work)
    }

    /// Starts a slice, and returns the end of the one that it interrupts.
    pub fn slice(&mut self, fuel: u64) -> u64 {
        self.slice_until(self.work.saturating_add(fuel))
    }

    pub fn slice_until(&mut self, until: u64) -> u64 {
        let outer = self.until;
        self.set_until(until);
        outer
    }

    pub fn set_until(&mut self, until: u64) {
        self.until = until;
        self.fence = until.min(self.next_poll);
    }

    /// Lifts the limits, so that what was found can be written down in a slice of its own.
    pub fn wrap_up(&mut self) {
        self.wrapping_up = true;
        self.next_poll = u64::MAX;
    }
}

/// Whatever owns the meter.
pub trait Metered: Sized {
    fn held(&mut self) -> &mut Held;

    /// Runs a recursive call, on a new piece of stack if this one is nearly full.
    #[inline(always)]
    fn deeper<T>(&mut self, call: impl FnOnce(&mut Self) -> T) -> T {
        const RESERVE: usize = 256 << 10;
        const PIECE: usize = 8 << 20;
        if stacker::remaining_stack().is_some_and(|left| left > RESERVE) {
            return call(self);
        }
        self.held().call_stack += PIECE;
        let result = stacker::grow(PIECE, || call(self));
        self.held().call_stack -= PIECE;
        result
    }
}
