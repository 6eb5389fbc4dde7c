//! How much is printed. A short certificate can hold terms of any size, and repeat them, so each report has a total.

use std::fmt::{self, Display, Write};
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use crwlf::Options;

/// The most characters in a term or set of a statement.
pub const WIDTH: usize = 10_000;
/// The same, where it is only quoted.
pub const BRIEF_WIDTH: usize = 200;
/// The most characters in an expression that is the subject of a sentence, or in a value in a note.
pub const SUBJECT_WIDTH: usize = 100;
/// The most values listed as text for one statement.
pub const LISTED: usize = 1_000;
/// How many rules or statements a message quotes.
pub const QUOTED: usize = 5;
/// The most bytes of statements, of values as text, or of rules, for one certificate.
pub const TEXT: usize = 16 << 20;
/// The most bytes in the JSON of the values of one goal, and of all goals together.
pub const GOAL_VALUES: usize = 64 << 20;
pub const ALL_VALUES: usize = 256 << 20;

/// However short `--timeout` is, what was found is worth this much printing.
const LEAST_TIME: Duration = Duration::from_secs(5);
/// The text is copied a few times on its way out, so it gets this part of the memory.
const MEMORY_SHARE: u64 = 4;

/// The most bytes and time for any total.
static LIMITS: OnceLock<(usize, Option<Duration>)> = OnceLock::new();

/// Holds every later total to the limits of the command.
pub fn limit(options: &Options) {
    let bytes = usize::try_from((options.limits.max_memory << 20) / MEMORY_SHARE).unwrap_or(usize::MAX);
    LIMITS.get_or_init(|| (bytes, options.timeout.map(|timeout| timeout.max(LEAST_TIME))));
}

/// What is left of a total. The item that uses it up is still printed.
pub struct Allowance {
    bytes: usize,
    deadline: Option<Instant>,
}

impl Allowance {
    pub fn new(total: usize) -> Self {
        let (most, time) = LIMITS.get().copied().unwrap_or((total, None));
        Allowance { bytes: total.min(most), deadline: time.and_then(|time| Instant::now().checked_add(time)) }
    }

    pub fn left(&self) -> usize {
        self.bytes
    }

    pub fn is_spent(&self) -> bool {
        self.bytes == 0 || self.deadline.is_some_and(|deadline| Instant::now() > deadline)
    }

    pub fn charge(&mut self, bytes: usize) {
        self.bytes = self.bytes.saturating_sub(bytes);
    }

    /// The text of an item, if all of it fits. Otherwise nothing is left.
    pub fn whole(&mut self, item: impl Display) -> Option<String> {
        struct Within<'a>(String, &'a mut Allowance);
        impl Write for Within<'_> {
            fn write_str(&mut self, piece: &str) -> fmt::Result {
                let fits = piece.len() <= self.1.left();
                self.1.charge(piece.len());
                if fits { self.0.write_str(piece) } else { Err(fmt::Error) }
            }
        }
        let mut within = Within(String::new(), self);
        write!(within, "{item}").ok().map(|()| within.0)
    }

    /// Some text that has been charged for, or `…` if nothing is left.
    pub fn text(&mut self, make: impl FnOnce() -> String) -> String {
        let text = if self.is_spent() { "…".into() } else { make() };
        self.charge(text.len());
        text
    }
}
