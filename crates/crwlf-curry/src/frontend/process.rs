//! Runs a command in a temporary directory, within a budget, and so that another thread can end it.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{io, thread};

use tempfile::TempDir;

use crate::budget::{Budget, resident};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::MAX_COMPILATION;

/// The file that gets all that the command prints.
pub const LOG: &str = "messages";

/// By their directories. Files are written only while this is locked.
static JOBS: Mutex<BTreeMap<PathBuf, Job>> = Mutex::new(BTreeMap::new());

struct Job {
    child: Child,
    _directory: TempDir,
}

impl Drop for Job {
    fn drop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            #[cfg(target_os = "linux")]
            for process in family(self.child.id()).into_iter().filter_map(|id| rustix::process::Pid::from_raw(id as _))
            {
                _ = rustix::process::kill_process(process, rustix::process::Signal::KILL);
            }
            _ = self.child.kill();
            _ = self.child.wait();
        }
    }
}

fn jobs() -> MutexGuard<'static, BTreeMap<PathBuf, Job>> {
    JOBS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Ends each Curry front end that is running, and removes its files: for a process that is about to end by a signal.
///
/// While the result is held, every thread that needs the front end waits. Afterwards, those that lost theirs get an error.
#[must_use]
pub fn abandon() -> impl Sized {
    let mut jobs = jobs();
    jobs.clear();
    jobs
}

/// Keeps [`abandon`] waiting, for work that has a temporary file.
pub fn undisturbed<T>(work: impl FnOnce() -> T) -> T {
    let _jobs = jobs();
    work()
}

/// A command that was started. To drop it ends the command and removes the directory.
pub struct Process {
    pub directory: PathBuf,
}

impl Process {
    /// `files` are all that the directory holds.
    pub fn start(command: &mut Command, files: &[(PathBuf, &str)]) -> Result<Self> {
        let mut jobs = jobs();
        let failed = |doing, path: &Path, cause: io::Error| Error::io(doing, path, &cause).of_kind(ErrorKind::FrontEnd);
        let temporary =
            tempfile::tempdir().map_err(|cause| failed("make a directory in", &std::env::temp_dir(), cause))?;
        let directory = temporary.path().to_owned();
        for (name, text) in files {
            let path = directory.join(name);
            let written = path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::write(&path, text));
            written.map_err(|cause| failed("write", &path, cause))?;
        }
        let child = File::create(directory.join(LOG)).and_then(|log| {
            command.current_dir(&directory).stdin(Stdio::null()).stdout(log.try_clone()?).stderr(log).spawn()
        });
        let child = child.map_err(|cause| failed("run", Path::new(command.get_program()), cause))?;
        jobs.insert(directory.clone(), Job { child, _directory: temporary });
        Ok(Process { directory })
    }

    pub fn wait(&self, budget: &Budget) -> Result<ExitStatus> {
        let start = Instant::now();
        while start.elapsed() < MAX_COMPILATION {
            let state =
                jobs().get_mut(&self.directory).and_then(|job| Some((job.child.try_wait().ok()?, job.child.id())));
            match state {
                Some((Some(status), _)) => return Ok(status),
                Some((None, id)) => {
                    budget.check("the Curry front end", || family(id).into_iter().map(resident).sum())?
                }
                None => return Err(Error::new("the Curry front end was stopped").of_kind(ErrorKind::FrontEnd)),
            }
            thread::sleep(Duration::from_millis(3));
        }
        Err(Error::new(format!("the Curry front end took over {MAX_COMPILATION:?}")).of_kind(ErrorKind::Limit))
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        jobs().remove(&self.directory);
    }
}

/// A process and, where the system tells, its descendants: the command may be a script around the real one.
fn family(process: u32) -> Vec<u32> {
    let children = fs::read_to_string(format!("/proc/{process}/task/{process}/children")).unwrap_or_default();
    let children = children.split_whitespace().filter_map(|child| child.parse().ok());
    [process].into_iter().chain(children.flat_map(family)).collect()
}
