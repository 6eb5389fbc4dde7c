//! A line on the terminal that shows long work going on.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::ProgressBar;

use crate::interrupt;

/// Work shorter than this shows nothing.
const DELAY: Duration = Duration::from_millis(400);
const TICK: Duration = Duration::from_millis(100);

/// Does `work`, and meanwhile shows `message` if standard error is a terminal.
pub fn during<T>(message: impl Fn() -> String + Sync, work: impl FnOnce() -> T) -> T {
    if !io::stderr().is_terminal() {
        return work();
    }
    let (working, done) = mpsc::channel::<()>();
    let (start, message) = (Instant::now(), &message);
    thread::scope(|scope| {
        // Without a thread to spare, the work is done unseen.
        let _ = thread::Builder::new().spawn_scoped(scope, move || {
            let style = indicatif::ProgressStyle::with_template("{spinner} {wide_msg}").expect("a valid template");
            let line = ProgressBar::new_spinner().with_style(style);
            let mut wait = DELAY;
            while done.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                let hint = if interrupt::happened() { "; Ctrl-C again quits at once" } else { "" };
                line.set_message(format!("{} s  {}{hint}", start.elapsed().as_secs(), message()));
                line.tick();
                wait = TICK;
            }
            if wait == TICK {
                line.finish_and_clear();
            }
        });
        let _working = working;
        work()
    })
}
