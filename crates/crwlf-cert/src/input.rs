//! Reads certificates, from files or from standard input.

use std::fmt::{self, Display};
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crwlf::{Certificate, Unconfirmed, VerifiedChecker};
use crwlf_check::format::MAGIC;
use crwlf_check::{Families, Fault, Limits};

use crate::console;
use crate::status::{Failure, Status};

/// Enough of a file to tell what kind it is.
const SAMPLE: u64 = 1 << 16;

/// `-` stands for standard input or output.
pub fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Why a file gives no checked certificate.
#[derive(Debug)]
pub enum Refusal {
    Unreadable(io::Error),
    /// It may be valid all the same.
    Limit(String),
    Invalid(String),
    /// The verified checker could not be run on it.
    Uncompared(String),
    /// The two checkers disagree on it.
    Disputed(String),
}

impl Refusal {
    pub fn status(&self) -> Status {
        match self {
            Refusal::Limit(_) | Refusal::Invalid(_) => Status::Negative,
            Refusal::Unreadable(_) | Refusal::Uncompared(_) => Status::Unusable,
            Refusal::Disputed(_) => Status::Internal,
        }
    }

    pub fn is_out_of_memory(&self) -> bool {
        matches!(self, Refusal::Limit(cause) if cause.contains("--max-memory"))
    }

    pub fn of(self, path: &Path) -> Failure {
        Failure::Message(self.status(), format!("{}: {self}", console::path(path)))
    }
}

impl Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Refusal::Unreadable(error) => write!(f, "cannot be read: {}", console::cause(error)),
            Refusal::Limit(cause) => write!(f, "{cause}; with a higher limit the certificate may prove valid"),
            Refusal::Invalid(cause) | Refusal::Uncompared(cause) | Refusal::Disputed(cause) => f.write_str(cause),
        }
    }
}

impl From<io::Error> for Refusal {
    fn from(error: io::Error) -> Self {
        Refusal::Unreadable(error)
    }
}

impl From<crwlf_check::Error> for Refusal {
    fn from(error: crwlf_check::Error) -> Self {
        match error.fault {
            Fault::Limit(..) => Refusal::Limit(error.to_string()),
            _ => Refusal::Invalid(error.to_string()),
        }
    }
}

impl From<Unconfirmed> for Refusal {
    fn from(why: Unconfirmed) -> Self {
        match why {
            Unconfirmed::Rejected(error, _) => error.into(),
            Unconfirmed::Limit(_) => Refusal::Limit(why.to_string()),
            _ => Refusal::Disputed(why.to_string()),
        }
    }
}

pub fn certificate(
    path: &Path,
    limits: Limits,
    allow: Families,
    verified: Option<&VerifiedChecker>,
) -> Result<Certificate, Refusal> {
    let bytes = certificate_bytes(path, limits)?;
    let Some(verified) = verified else { return Ok(Certificate::check_allowing(&bytes, limits, allow)?) };
    let unusable = |error| format!("cannot run {}: {}", console::path(&verified.path), console::cause(&error));
    Ok(verified.check(&[&bytes], limits, allow).map_err(unusable).map_err(Refusal::Uncompared)?.remove(0)?)
}

/// The bytes of a file that starts like a certificate and fits the memory limit.
pub fn certificate_bytes(path: &Path, limits: Limits) -> Result<Vec<u8>, Refusal> {
    let (mut source, size): (Box<dyn Read>, u64) = if is_standard(path) {
        (Box::new(io::stdin()), 0)
    } else {
        let file = File::open(path)?;
        let size = file.metadata()?.len();
        (Box::new(file), size)
    };
    let mut bytes = Vec::with_capacity(size.min(SAMPLE) as usize + 1);
    source.by_ref().take(SAMPLE).read_to_end(&mut bytes)?;
    if !bytes.starts_with(&MAGIC) {
        return Err(Refusal::Invalid(format!("not a certificate: {}", what_it_is(path, &bytes))));
    }

    let most = limits.max_memory << 20;
    if size <= most {
        bytes.try_reserve_exact((size as usize).saturating_sub(bytes.len())).map_err(io::Error::from)?;
        source.take(most + 1 - bytes.len() as u64).read_to_end(&mut bytes)?;
    }
    if size.max(bytes.len() as u64) > most {
        return Err(Refusal::Limit(format!("the file is larger than {} MiB (--max-memory)", limits.max_memory)));
    }
    Ok(bytes)
}

fn what_it_is(path: &Path, sample: &[u8]) -> &'static str {
    let text = String::from_utf8_lossy(sample).replace('\0', "");
    let is_text = !text.chars().any(|c| c.is_control() && !c.is_whitespace());
    if sample.is_empty() {
        "the file is empty"
    } else if !is_text && text.chars().skip(1).take(5).eq("CRWLF".chars()) {
        "its first bytes are damaged, as by a transfer or an editor that took it for text"
    } else if crwlf::is_source(path) || is_text && ["->", "→", "REC-SPEC"].iter().any(|sign| text.contains(sign)) {
        "this is a program; `crwlf-cert produce` makes a certificate from it"
    } else {
        "the magic number is missing"
    }
}
