//! How much is printed. A short certificate can hold terms of any size, and repeat them, so each report has a total.

use std::fmt::{self, Display, Write};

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

/// What is left of a total. The item that uses it up is still printed.
pub struct Allowance(usize);

impl Allowance {
    pub fn new(total: usize) -> Self {
        Allowance(total)
    }

    pub fn left(&self) -> usize {
        self.0
    }

    pub fn is_spent(&self) -> bool {
        self.0 == 0
    }

    pub fn charge(&mut self, bytes: usize) {
        self.0 = self.0.saturating_sub(bytes);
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
