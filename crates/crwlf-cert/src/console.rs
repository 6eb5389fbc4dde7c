//! Standard output and standard error: colour, buffering, and text that is safe on a terminal.

use std::fmt::{self, Display};
use std::io::{self, BufWriter, StdoutLock, Write};
use std::path::Path;

use anstream::{AutoStream, ColorChoice};
use anstyle::{AnsiColor, Style};
use serde::Serialize;

use crate::allowance::BRIEF_WIDTH;

pub const GOOD: Style = AnsiColor::Green.on_default().bold();
pub const BAD: Style = AnsiColor::Red.on_default().bold();
pub const UNSURE: Style = AnsiColor::Yellow.on_default().bold();
pub const NOTE: Style = AnsiColor::Cyan.on_default().bold();
pub const STRONG: Style = Style::new().bold();
pub const FAINT: Style = Style::new().dimmed();

/// Whether a stream takes colour, by `--color`, `NO_COLOR`, `CLICOLOR_FORCE` and what it is connected to.
#[derive(Clone, Copy)]
pub struct Colours(bool);

impl Colours {
    pub fn new(enabled: bool) -> Self {
        Colours(enabled)
    }

    pub fn of_stdout() -> Self {
        Colours(AutoStream::choice(&io::stdout()) != ColorChoice::Never)
    }

    pub fn of_stderr() -> Self {
        Colours(AutoStream::choice(&io::stderr()) != ColorChoice::Never)
    }

    pub fn enabled(self) -> bool {
        self.0
    }

    pub fn paint(self, style: Style, text: impl Display) -> impl Display {
        Painted(if self.0 { style } else { Style::new() }, text)
    }
}

struct Painted<T>(Style, T);

impl<T: Display> Display for Painted<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Painted(style, text) = self;
        write!(f, "{style}{text}{style:#}")
    }
}

/// Buffered standard output. The caller flushes it, to see the last error too.
pub fn stdout() -> BufWriter<StdoutLock<'static>> {
    BufWriter::with_capacity(1 << 16, io::stdout().lock())
}

pub fn json_line(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *out, value)?;
    writeln!(out)
}

/// A line on standard error. If that is closed, there is nobody left to tell.
pub fn say(line: impl Display) {
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

pub fn error(message: impl Display) {
    say(format_args!("{}: {message}", Colours::of_stderr().paint(BAD, "error")));
}

pub fn warning(message: impl Display) {
    say(format_args!("{}: {message}", Colours::of_stderr().paint(UNSURE, "warning")));
}

/// An error of the system, without its number or what a library adds after that.
pub fn cause(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_owned()
}

/// A path that can neither drive the terminal nor forge a line of a report.
pub fn path(path: &Path) -> String {
    let steers = |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    escaped(&path.to_string_lossy(), steers)
}

/// Text of which every character can be seen, and none can pass for another.
pub fn visible(text: &str) -> String {
    escaped(text, |c| !matches!(c, ' '..='~'))
}

fn escaped(text: &str, needs_escape: impl Fn(char) -> bool) -> String {
    text.chars().map(|c| if needs_escape(c) { c.escape_default().collect() } else { String::from(c) }).collect()
}

/// One line of at most [`BRIEF_WIDTH`] characters, with `…` where it is cut.
pub fn brief(text: &str) -> String {
    cut(text, BRIEF_WIDTH)
}

/// The same for any width.
pub fn cut(text: &str, width: usize) -> String {
    cut_lines(&text.trim().replace(char::is_control, " "), width)
}

/// The same for text that keeps its lines.
pub fn cut_lines(text: &str, width: usize) -> String {
    let mut characters = text.chars();
    let mut kept: String = characters.by_ref().take(width).collect();
    kept.extend(characters.next().map(|_| '…'));
    kept
}

/// `1 step`, `2,048 steps`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", indicatif::HumanCount(number as u64), if number == 1 { "" } else { "s" })
}
