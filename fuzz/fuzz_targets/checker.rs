//! Any bytes into the checker. It must not panic, it must spend no more than it charges, and what it accepts must
//! print and have one encoding.
#![no_main]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crwlf_check::format::{Certificate, VERSION};
use crwlf_check::{Limits, Options, check_with, header};

const WIDTH: usize = 200;
const MAX_WORK: u64 = 1 << 20;
const MAX_MEMORY: u64 = 2;

/// Generous, since the build is instrumented: a cost that is not charged at all soon passes any such figure.
const NANOSECONDS_A_UNIT: u64 = 1_000;
const NANOSECONDS_FREE: u64 = 100_000_000;
/// A few lists as long as the arity of a term are not charged.
const BYTES_FREE: u64 = 1 << 20;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut limits = Limits::default();
    (limits.max_work, limits.max_memory) = (MAX_WORK, MAX_MEMORY);
    let (held, started) = (HELD.load(Relaxed), processor_time());
    PEAK.store(held, Relaxed);
    let result = check_with(bytes, Options::any(limits));
    let (time, peak) = (processor_time() - started, PEAK.load(Relaxed) - held);

    let (work, memory) = match &result {
        Ok(checked) => (checked.spent().work, checked.spent().memory),
        Err(_) => (MAX_WORK + 1024 * bytes.len() as u64, MAX_MEMORY << 20),
    };
    assert!(peak <= memory + BYTES_FREE, "{peak} bytes were used, and {memory} charged");
    assert!(time <= work * NANOSECONDS_A_UNIT + NANOSECONDS_FREE, "{work} units of work took {time} ns");

    let decoded = Certificate::decode(bytes);
    if let Ok(certificate) = &decoded {
        assert_eq!(certificate.encode(), bytes, "a second spelling decodes");
    }
    let printed: Vec<String> = match result {
        Ok(checked) => {
            assert_eq!(header(bytes).expect("an accepted file has a header").program_sha256, checked.program_sha256());
            if checked.version() == VERSION {
                assert_eq!(decoded.expect("an accepted file decodes").steps.len(), checked.steps());
            }
            let rules = checked.rules().iter().map(|rule| checked.print_rule(rule, WIDTH));
            let statements = checked.statements().iter().map(|&step| checked.print_conclusion(step, WIDTH));
            let statements = statements.inspect(|line| assert!(line.chars().count() < 3 * WIDTH, "too long: {line}"));
            rules.chain(statements).collect()
        }
        Err(error) => vec![error.to_string()],
    };
    for line in printed {
        assert!(!line.contains(char::is_control), "a control code is printed: {line:?}");
    }
});

/// Unlike the clock on the wall, this does not run while the machine is busy with something else.
fn processor_time() -> u64 {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the pointer is to a `timespec` that outlives the call.
    assert_eq!(unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time) }, 0);
    time.tv_sec as u64 * 1_000_000_000 + time.tv_nsec as u64
}

static HELD: AtomicU64 = AtomicU64::new(0);
static PEAK: AtomicU64 = AtomicU64::new(0);

#[global_allocator]
static ALLOCATOR: Counting = Counting;

struct Counting;

impl Counting {
    fn resize(old: usize, new: usize) {
        HELD.fetch_sub(old as u64, Relaxed);
        PEAK.fetch_max(HELD.fetch_add(new as u64, Relaxed) + new as u64, Relaxed);
    }
}

// SAFETY: each call is passed on unchanged to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        Counting::resize(0, layout.size());
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        Counting::resize(layout.size(), 0);
        unsafe { System.dealloc(pointer, layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        Counting::resize(layout.size(), size);
        unsafe { System.realloc(pointer, layout, size) }
    }
}
