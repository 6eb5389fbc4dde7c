//! Signals. The first Ctrl-C ends the search with what it has. Any other signal ends the process, and leaves no
//! temporary file and no Curry front end behind.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, Once, PoisonError};

use crwlf_prove::Control;

static SEARCH: Mutex<Option<Arc<Control>>> = Mutex::new(None);
static TEMPORARY: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
static INTERRUPTED: AtomicBool = AtomicBool::new(false);

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Makes the first Ctrl-C stop this search.
pub fn watch(control: &Arc<Control>) {
    let mut search = lock(&SEARCH);
    *search = Some(control.clone());
    if happened() {
        control.interrupt();
    }
}

pub fn happened() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

/// The files to remove if a signal ends the process. None does while the guard is held.
pub fn temporary_files() -> MutexGuard<'static, Vec<PathBuf>> {
    lock(&TEMPORARY)
}

pub fn listen() {
    static LISTENING: Once = Once::new();
    #[cfg(unix)]
    LISTENING.call_once(unix::listen);
}

#[cfg(unix)]
mod unix {
    use std::time::{Duration, Instant};

    use signal_hook::consts::{SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ};
    use signal_hook::iterator::Signals;

    use super::{INTERRUPTED, Ordering, SEARCH, TEMPORARY, lock};

    /// `timeout` signals a process and then its group, which is one request and not two.
    const ECHO: Duration = Duration::from_millis(50);

    /// Without a thread to spare, signals keep their default meaning.
    pub fn listen() {
        let Ok(mut signals) = Signals::new([0; 0]) else { return };
        let handle = signals.handle();
        if std::thread::Builder::new().spawn(move || serve(&mut signals)).is_ok() {
            // One that is ignored, as under `nohup`, must stay so.
            let ignored = ignored().unwrap_or(u64::MAX);
            let fatal = [SIGHUP, SIGQUIT, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU].into_iter();
            for signal in fatal.filter(|signal| ignored >> (signal - 1) & 1 == 0).chain([SIGINT, SIGTERM, SIGXFSZ]) {
                let _ = handle.add_signal(signal);
            }
        }
    }

    /// A bit for each signal that the process ignores, where the system tells.
    fn ignored() -> Option<u64> {
        let status = std::fs::read_to_string("/proc/self/status").ok()?;
        u64::from_str_radix(status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?.trim(), 16).ok()
    }

    fn serve(signals: &mut Signals) {
        let mut first: Option<Instant> = None;
        for signal in signals {
            match (signal, first, &*lock(&SEARCH)) {
                // Once this is caught, the write that is too large fails like any other.
                (SIGXFSZ, ..) => {}
                (SIGINT, Some(first), _) if first.elapsed() < ECHO => {}
                (SIGINT, None, Some(search)) => {
                    first = Some(Instant::now());
                    INTERRUPTED.store(true, Ordering::Relaxed);
                    search.interrupt();
                }
                _ => {
                    let _front_ends = crwlf_curry::abandon();
                    let files = lock(&TEMPORARY);
                    for file in files.iter() {
                        let _ = std::fs::remove_file(file);
                    }
                    let _ = signal_hook::low_level::emulate_default_handler(signal);
                }
            }
        }
    }
}
