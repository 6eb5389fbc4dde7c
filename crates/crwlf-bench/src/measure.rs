//! Runs a command and measures it.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

pub struct Measured {
    pub seconds: f64,
    pub peak_mib: f64,
    pub output: String,
}

/// The quickest of some runs, each of which must exit with one of these statuses. `prepare` is not timed.
pub fn measure(
    command: &mut Command,
    runs: u32,
    scratch: &Path,
    statuses: &[i32],
    prepare: impl Fn(),
) -> Result<Measured, String> {
    let name = command.get_program().display().to_string();
    let (path, failed) = (scratch.join("output"), |error: std::io::Error| format!("cannot run {name}: {error}"));
    let (mut seconds, mut peak_mib) = (f64::INFINITY, 0.0);
    for _ in 0..runs {
        prepare();
        // On Linux a child starts with its parent's peak memory, unless that is reset.
        let _ = fs::write("/proc/self/clear_refs", "5");
        command.stdin(Stdio::null()).stdout(File::create(&path).map_err(failed)?).stderr(Stdio::null());
        let start = Instant::now();
        let ended = command.spawn().and_then(|mut child| child.wait4()).map_err(failed)?;
        seconds = seconds.min(start.elapsed().as_secs_f64());
        peak_mib = ended.rusage.maxrss as f64 / f64::from(1 << 20);
        if !ended.status.code().is_some_and(|code| statuses.contains(&code)) {
            return Err(format!("{name} ended with {}", ended.status));
        }
    }
    Ok(Measured { seconds, peak_mib, output: fs::read_to_string(&path).map_err(failed)? })
}

pub fn is_installed(program: &str) -> bool {
    Command::new(program).arg("--version").stdin(Stdio::null()).output().is_ok()
}
