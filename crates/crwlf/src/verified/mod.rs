//! Has `crwlf-verified`, the checker that is proved sound in Coq, check a certificate too.

mod report;

use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{fs, io};

use crwlf_check::{Error, Families, Fault, Limits};

use crate::Certificate;

/// The verified checker counts its work in smaller units than `crwlf-check`, so it gets more for each byte.
const WORK_PER_BYTE: u64 = 4096;
/// The greatest integer of a 64-bit OCaml.
const GREATEST: u64 = (1 << 62) - 1;

/// The program `crwlf-verified`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct VerifiedChecker {
    /// Where it is.
    pub path: PathBuf,
    /// The most CPU time for one file. It has a default of its own.
    pub timeout: Option<Duration>,
}

/// The verified checker is not on the PATH.
#[derive(Debug, thiserror::Error)]
#[error(
    "crwlf-verified is not on the PATH; install it with `make -C spec/coq install` in the sources of crwlf-cert, \
     which needs Coq and OCaml"
)]
#[non_exhaustive]
pub struct NotInstalled;

/// Why a file is not accepted by both checkers.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Unconfirmed {
    /// `crwlf-check` does not accept it. The text is the verified checker's cause, if that found it invalid too.
    #[error("{0}")]
    Rejected(Error, Option<String>),
    /// `crwlf-check` accepts it, and the verified checker reached a limit.
    #[error("crwlf-verified gave up: {0}")]
    Limit(String),
    /// One accepts what the other rejects, or they read other rules or statements in it.
    #[error("the two checkers disagree, which is a fault of one of them: {0}")]
    Disagreement(String),
}

impl VerifiedChecker {
    /// The one at this path.
    pub fn at(path: impl Into<PathBuf>) -> Self {
        VerifiedChecker { path: path.into(), timeout: None }
    }

    /// The one on the PATH.
    ///
    /// # Errors
    ///
    /// If there is none.
    pub fn on_path() -> Result<Self, NotInstalled> {
        crwlf_curry::on_path("crwlf-verified").map(Self::at).ok_or(NotInstalled)
    }

    /// Runs both checkers on each file. A certificate is given only if both accept it and find the same calculus,
    /// symbols, rules and statements. It then has [verified statements](Certificate::verified_statements).
    ///
    /// # Errors
    ///
    /// If the verified checker cannot be run, or is killed.
    pub fn check(
        &self,
        files: &[&[u8]],
        limits: Limits,
        allow: Families,
    ) -> io::Result<Vec<Result<Certificate, Unconfirmed>>> {
        let results = Vec::from_iter(files.iter().map(|bytes| Certificate::check_allowing(bytes, limits, allow)));
        let asked = files.iter().zip(&results).filter(|(_, ours)| is_verdict(ours)).map(|(&bytes, _)| bytes);
        let output = self.run(&Vec::from_iter(asked), limits)?;
        let lines = Vec::from_iter(output.lines());
        let mut reports = lines.chunk_by(|_, line| !starts_report(line));
        let compared = results.into_iter().map(|ours| {
            if is_verdict(&ours) {
                compare(ours, reports.next().unwrap_or(&["nothing"]))
            } else {
                ours.map_err(|error| Unconfirmed::Rejected(error, None))
            }
        });
        Ok(compared.collect())
    }

    /// It reads copies, so that both checkers see the same bytes whatever happens to the files.
    fn run(&self, files: &[&[u8]], limits: Limits) -> io::Result<String> {
        let Some(longest) = files.iter().map(|bytes| bytes.len() as u64).max() else { return Ok(String::new()) };
        let (scratch, mut command) = (tempfile::tempdir()?, Command::new(&self.path));
        let work = limits.max_work.saturating_add(WORK_PER_BYTE * longest);
        let seconds = self.timeout.map(|timeout| ("--max-seconds", timeout.as_secs_f64().ceil() as u64));
        for (flag, most) in [("--max-work", work), ("--max-memory", limits.max_memory)].into_iter().chain(seconds) {
            command.args([flag, &most.clamp(1, GREATEST).to_string()]);
        }
        for (position, bytes) in files.iter().enumerate() {
            let copy = scratch.path().join(position.to_string());
            fs::write(&copy, bytes)?;
            command.arg(copy);
        }
        let output = command.stdin(Stdio::null()).stderr(Stdio::inherit()).output()?;
        if matches!(output.status.code(), None | Some(2 | 126..)) {
            return Err(io::Error::other(format!("it ended with {}", output.status)));
        }
        Ok(String::from_utf8_lossy(&output.stdout).into_owned())
    }
}

/// A limit, or a family that is not allowed, leaves open whether the file is valid.
fn is_verdict(ours: &Result<Certificate, Error>) -> bool {
    !matches!(ours, Err(Error { fault: Fault::Limit(..) | Fault::NotAllowed(_), .. }))
}

fn starts_report(line: &str) -> bool {
    matches!(line.split(' ').next(), Some("valid" | "invalid" | "limit" | "fault" | "unreadable"))
}

/// A report starts with `valid "FILE"`, or with another word and `"FILE": cause`.
fn compare(ours: Result<Certificate, Error>, report: &[&str]) -> Result<Certificate, Unconfirmed> {
    let (word, lines) = (report[0].split(' ').next().unwrap_or_default(), &report[1..]);
    let cause = report[0].rsplit_once("\": ").map(|(_, cause)| brief(cause));
    let theirs = || {
        format!("crwlf-verified says {}", [brief(word)].iter().chain(&cause).cloned().collect::<Vec<_>>().join(": "))
    };
    Err(match (word, ours) {
        ("valid", Ok(certificate)) => match report::difference(certificate.checked(), lines) {
            None => return Ok(certificate.confirmed(statements(lines))),
            Some(difference) => Unconfirmed::Disagreement(difference),
        },
        ("invalid", Err(error)) => Unconfirmed::Rejected(error, cause),
        ("limit", Err(error)) => Unconfirmed::Rejected(error, None),
        ("limit", Ok(_)) => Unconfirmed::Limit(cause.unwrap_or_default().replace("--max-seconds", "--timeout")),
        (_, Ok(_)) => Unconfirmed::Disagreement(format!("crwlf-check accepts the file, and {}", theirs())),
        (_, Err(error)) => Unconfirmed::Disagreement(format!("{}, and crwlf-check says {error}", theirs())),
    })
}

/// The lines after the program.
fn statements(lines: &[&str]) -> Vec<String> {
    let is_claimed = |line: &&&str| matches!(line.split(' ').next(), Some("let" | "statement" | "assertion"));
    let count = lines.iter().rev().take_while(is_claimed).count();
    lines[lines.len() - count..].iter().map(|&line| line.into()).collect()
}

/// The start of some output that has not been found right, with nothing that could drive a terminal.
fn brief(text: &str) -> String {
    text.chars()
        .take(300)
        .map(|c| if matches!(c, ' '..='~') { c.into() } else { c.escape_default().to_string() })
        .collect()
}
