//! Counts work and memory, and says when to pause or stop.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::atomic::Ordering;
use std::time::Instant;

use crate::api::{Options, Reason};
use crate::tuning::{ADDRESSABLE, MEMORY_EIGHTHS, POLL, STACK, WRAP_UP_BYTES};

/// Why a computation ended without a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// Its slice of work is used up.
    Fuel,
    /// It would evaluate an infinite value in full.
    Endless,
    /// It would build a product above the limit.
    Product,
    /// The whole search must end; the budget has the reason.
    Stop,
}

/// `None` for a computation that gave up, as long as the search goes on.
pub fn unless_stopped<T>(result: Result<T, Halt>) -> Result<Option<T>, Halt> {
    if matches!(result, Err(Halt::Stop)) { Err(Halt::Stop) } else { Ok(result.ok()) }
}

/// What work is spent on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Activity {
    Tabled,
    Lazy,
    Speculation,
    Following,
    Bounded,
    Exact,
    ClosedSets,
    Models,
    Induction,
    Other,
}

const ACTIVITIES: [&str; 10] = [
    "tabled evaluation",
    "lazy runs",
    "tabling for other strategies",
    "following lazy runs",
    "bounded evaluation",
    "search for an exact SAS",
    "search for a closed set",
    "search for a model",
    "search for an induction",
    "judging and writing",
];

pub struct Budget<'a> {
    pub options: &'a Options,
    pub stopped: Option<Reason>,
    work: u64,
    deadline: Option<Instant>,
    /// The search is over, and only the memory is still limited.
    is_wrapping_up: bool,
    /// The end of the current slice.
    until: u64,
    next_poll: u64,
    /// The lower of `until` and `next_poll`, so that the common path compares once.
    fence: u64,
    /// The current activity, and the work done when it was taken up.
    current: (Activity, u64),
    spent: [u64; ACTIVITIES.len()],
    held: Rc<Cell<usize>>,
}

/// A slice that another one has interrupted.
pub struct Outer(Activity, u64);

impl<'a> Budget<'a> {
    pub fn new(options: &'a Options) -> Self {
        Budget {
            options,
            stopped: None,
            work: 0,
            deadline: options.timeout.and_then(|timeout| Instant::now().checked_add(timeout)),
            is_wrapping_up: false,
            until: u64::MAX,
            next_poll: 0,
            fence: 0,
            current: (Activity::Other, 0),
            spent: Default::default(),
            held: Rc::default(),
        }
    }

    pub fn work(&self) -> u64 {
        self.work
    }

    /// The work left in this slice.
    pub fn fuel(&self) -> u64 {
        self.until.saturating_sub(self.work)
    }

    /// The limits for a search that counts its own steps.
    pub fn apart(&self, max_steps: u64) -> Options {
        let timeout = self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        let max_steps = max_steps.min(self.options.max_steps.saturating_sub(self.work));
        Options { max_steps, timeout, ..self.options.clone() }
    }

    /// The work that went into an activity, without what it handed to others.
    #[inline]
    pub fn spent(&self, activity: Activity) -> u64 {
        self.spent[activity as usize] + if self.current.0 == activity { self.work - self.current.1 } else { 0 }
    }

    pub fn by_activity(&mut self) -> Vec<(&'static str, u64)> {
        self.take_up(Activity::Other, self.until);
        ACTIVITIES.into_iter().zip(self.spent).collect()
    }

    /// Counts work where it is not possible to halt.
    #[inline(always)]
    pub fn charge(&mut self, steps: usize) {
        self.work += steps as u64;
    }

    /// Whether it is time to [`poll`](Self::poll).
    #[inline(always)]
    pub fn is_due(&self) -> bool {
        self.work > self.fence
    }

    /// `bytes` is the memory in use that no [`Holding`] reports.
    pub fn poll(&mut self, bytes: usize) -> Result<(), Halt> {
        if self.work > self.next_poll {
            if let Some(reason) = self.limit_reached(bytes) {
                self.stopped.get_or_insert(reason);
                return Err(Halt::Stop);
            }
            self.next_poll =
                (self.work + POLL).min(if self.is_wrapping_up { u64::MAX } else { self.options.max_steps });
            self.fence = self.until.min(self.next_poll);
        }
        if self.work > self.until { Err(Halt::Fuel) } else { Ok(()) }
    }

    fn limit_reached(&self, bytes: usize) -> Option<Reason> {
        let Options { control, max_steps, max_memory, .. } = self.options;
        let bytes = (bytes + self.held.get()) as u64;
        control.steps.store(self.work, Ordering::Relaxed);
        control.bytes.store(bytes, Ordering::Relaxed);
        let eighth = max_memory.saturating_mul(1 << 20) / 8;
        if self.is_wrapping_up {
            (bytes > (eighth * 8).max(WRAP_UP_BYTES)).then_some(Reason::Memory)
        } else if self.stopped.is_some() {
            self.stopped.clone()
        } else if control.interrupted.load(Ordering::Relaxed) {
            Some(Reason::Interrupted)
        } else if self.work > *max_steps {
            Some(Reason::Steps)
        } else if bytes > (eighth * MEMORY_EIGHTHS).min(ADDRESSABLE) {
            Some(Reason::Memory)
        } else {
            self.deadline.filter(|&deadline| Instant::now() >= deadline).map(|_| Reason::Timeout)
        }
    }

    /// Starts a slice inside the current one.
    pub fn begin(&mut self, activity: Activity, fuel: u64) -> Outer {
        let outer = Outer(self.current.0, self.until);
        self.take_up(activity, self.until.min(self.work.saturating_add(fuel)));
        outer
    }

    /// Interrupts the slice with one of the same activity that has no end.
    pub fn suspend(&mut self) -> Outer {
        let outer = Outer(self.current.0, self.until);
        self.take_up(self.current.0, u64::MAX);
        outer
    }

    pub fn end(&mut self, Outer(activity, until): Outer) {
        self.take_up(activity, until);
    }

    fn take_up(&mut self, activity: Activity, until: u64) {
        self.spent[self.current.0 as usize] += self.work - self.current.1;
        (self.current, self.until, self.fence) = ((activity, self.work), until, until.min(self.next_poll));
    }

    /// Lifts all limits but that on memory, so that what was found can be written down.
    pub fn wrap_up(&mut self) {
        self.is_wrapping_up = true;
    }

    pub fn holding(&self) -> Holding {
        Holding { bytes: 0, total: Rc::clone(&self.held) }
    }
}

/// Memory that counts towards the limit until its owner is dropped.
pub struct Holding {
    bytes: usize,
    total: Rc<Cell<usize>>,
}

impl Holding {
    pub fn set(&mut self, bytes: usize) {
        self.total.set(self.total.get() + bytes - std::mem::replace(&mut self.bytes, bytes));
    }
}

impl Drop for Holding {
    fn drop(&mut self) {
        self.set(0);
    }
}

/// Whatever has the budget at hand.
pub trait Recursive: Sized {
    fn holding(&self) -> Holding;

    /// Runs a recursive call, on a new piece of stack if this one is nearly full.
    #[inline(always)]
    fn deeper<T>(&mut self, call: impl FnOnce(&mut Self) -> T) -> T {
        if stacker::remaining_stack().is_some_and(|left| left > STACK.0) {
            return call(self);
        }
        let mut piece = self.holding();
        piece.set(STACK.1);
        stacker::grow(STACK.1, || call(self))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slice_ends_with_the_one_around_it_and_keeps_its_work_apart() {
        let options = Options::default();
        let mut budget = Budget::new(&options);
        let outer = budget.begin(Activity::Lazy, 10);
        budget.charge(4);
        let inner = budget.begin(Activity::Speculation, 100);
        assert_eq!(budget.fuel(), 6);
        budget.charge(7);
        assert_eq!(budget.poll(0), Err(Halt::Fuel));
        budget.end(inner);
        budget.end(outer);
        assert_eq!([Activity::Lazy, Activity::Speculation].map(|activity| budget.spent(activity)), [4, 7]);
        assert_eq!(budget.poll(0), Ok(()));
    }

    #[test]
    fn held_memory_counts_until_it_is_dropped() {
        let options = Options { max_memory: 1, ..Options::default() };
        let budget = Budget::new(&options);
        let mut holding = budget.holding();
        holding.set(1 << 20);
        assert_eq!(budget.limit_reached(0), Some(Reason::Memory));
        drop(holding);
        assert_eq!(budget.limit_reached(0), None);
    }
}
