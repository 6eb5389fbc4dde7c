//! Compares the files of a directory with its list.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use crwlf::Certificate;
use crwlf::properties::{self, Outcome};
use crwlf_check::Limits;
use serde::{Serialize, Serializer};

use super::Args;
use super::source::{self, Matching, Unmatched};
use super::tree::{self, Tree};
use crate::input::{self, Refusal};
use crate::parallel::Workers;
use crate::status::Status;
use crate::sums::{self, Sums};
use crate::{console, progress, verified};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// A line of the list is no entry, or names a file outside the directory.
    Malformed,
    Missing,
    Changed,
    Unlisted,
    Unreadable,
    Invalid,
    /// The certificate does not match the source beside it.
    Stale,
    /// It could not be compared with the source: a limit was reached, or the Curry front end does not work. Or the
    /// verified checker could not be run on it.
    Uncompared,
    /// The two checkers disagree.
    Disputed,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Kind::Malformed => "malformed",
            Kind::Missing => "missing",
            Kind::Changed => "changed",
            Kind::Unlisted => "unlisted",
            Kind::Unreadable => "unreadable",
            Kind::Invalid => "invalid",
            Kind::Stale => "stale",
            Kind::Uncompared => "uncompared",
            Kind::Disputed => "disputed",
        }
    }

    pub fn status(self) -> Status {
        match self {
            Kind::Unreadable | Kind::Uncompared => Status::Unusable,
            Kind::Disputed => Status::Internal,
            _ => Status::Negative,
        }
    }

    /// Whether a new list puts it right.
    pub fn is_about_the_list(self) -> bool {
        matches!(self, Kind::Malformed | Kind::Missing | Kind::Changed | Kind::Unlisted)
    }
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Finding {
    pub file: PathBuf,
    pub kind: Kind,
    pub detail: String,
}

impl Finding {
    fn new(file: &Path, kind: Kind, detail: impl ToString) -> Self {
        Finding { file: file.to_owned(), kind, detail: detail.to_string() }
    }
}

impl Serialize for Finding {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.collect_map([("file", &*self.file.to_string_lossy()), ("kind", self.kind.name()), ("detail", &self.detail)])
    }
}

/// What the verified checker says of a certificate.
pub struct Confirmed {
    pub statements: Vec<String>,
    /// The same for a person.
    pub lines: Vec<String>,
}

/// What is found of one certificate.
struct Examined {
    /// If it is valid.
    hash: Option<String>,
    findings: Vec<Finding>,
    warnings: Vec<String>,
    property: Option<Outcome>,
    confirmed: Option<Confirmed>,
}

#[derive(Default)]
pub struct Audit {
    /// The certificates that the checker accepted, with their hashes.
    pub valid: BTreeMap<PathBuf, String>,
    /// In the order of their files.
    pub findings: Vec<Finding>,
    /// What is no problem, and yet should be known of a certificate.
    pub warnings: Vec<(PathBuf, String)>,
    /// The verdicts of the certificates of `check` whose source was found.
    pub properties: Vec<(PathBuf, Outcome)>,
    /// With `--verified`, an entry for each valid certificate.
    pub confirmed: BTreeMap<PathBuf, Confirmed>,
}

impl Audit {
    pub fn run(tree: &Tree, sums: &Sums, args: &Args) -> Audit {
        let (files, workers, done) = (Vec::from_iter(&tree.certificates), Workers::start(), AtomicUsize::new(0));
        let examine = |file: &Path, read| {
            let result = certificate(tree, sums, file, read, args);
            done.fetch_add(1, Ordering::Relaxed);
            result
        };
        // The workers share the memory. A certificate that needs more than its share is checked afterwards, alone.
        let (limits, mut share) = (Limits::from(args.limits), Limits::from(args.limits));
        share.max_memory = limits.max_memory.div_ceil(workers.count().min(files.len()).max(1) as u64);
        let (allow, verified) = (args.allow.families(), args.verified.checker.as_ref());
        let together = |file: &&PathBuf| match input::certificate(&tree.path(file), share, allow, verified) {
            Err(refusal) if share != limits && refusal.is_out_of_memory() => None,
            read => Some(examine(file, read)),
        };
        let alone = |file| examine(file, input::certificate(&tree.path(file), limits, allow, verified));
        let results: Vec<_> = progress::during(
            || format!("checked {} of {}", done.load(Ordering::Relaxed), files.len()),
            || {
                workers
                    .map(&files, together)
                    .into_iter()
                    .zip(&files)
                    .map(|(it, file)| it.unwrap_or_else(|| alone(file)))
                    .collect()
            },
        );

        let mut audit = Audit::default();
        for (file, Examined { hash, findings, warnings, property, confirmed }) in tree.certificates.iter().zip(results)
        {
            audit.confirmed.extend(confirmed.map(|confirmed| (file.clone(), confirmed)));
            audit.valid.extend(hash.map(|hash| (file.clone(), hash)));
            audit.findings.extend(findings);
            audit.properties.extend(property.map(|property| (file.clone(), property)));
            audit.warnings.extend(warnings.into_iter().map(|warning| (file.clone(), warning)));
        }
        let others = sums.entries.iter().filter(|(file, _)| !tree.certificates.contains(*file));
        audit.findings.extend(others.filter_map(|(file, listed)| other_entry(tree, file, listed)));
        for file in tree.special.iter().filter(|file| tree::is_named_certificate(file)) {
            audit.findings.push(Finding::new(file, Kind::Invalid, "it is a link or a device, which is not followed"));
        }
        for (directory, cause) in &tree.unreadable {
            audit.findings.push(Finding::new(directory, Kind::Unreadable, cause));
        }
        audit.findings.sort();
        let malformed = sums.malformed.iter().map(|line| {
            Finding::new(
                Path::new(&format!("{}:{line}", sums::NAME)),
                Kind::Malformed,
                "expected a SHA-256, two spaces and a name",
            )
        });
        audit.findings.splice(0..0, malformed);
        audit
    }
}

fn certificate(tree: &Tree, sums: &Sums, file: &Path, read: Result<Certificate, Refusal>, args: &Args) -> Examined {
    let listed = sums.entries.get(file);
    let (mut findings, mut warnings, mut property, mut confirmed) = (Vec::new(), Vec::new(), None, None);
    let hash = match read {
        Ok(certificate) => {
            let hash = certificate.checked().sha256();
            findings.extend(match listed {
                Some(listed) => changed(file, hash, listed),
                None => Some(Finding::new(file, Kind::Unlisted, format!("it is valid, but not in {}", sums::NAME))),
            });
            let mut lines = Vec::from_iter(verified::lines(&certificate, None));
            let beside = |Matching { warnings, reading, .. }: Matching| {
                (warnings, reading.property().cloned(), verified::lines(&certificate, Some(reading)).collect())
            };
            match source::compare(tree, file, &certificate, args, beside) {
                Ok(Some(found)) => (warnings, property, lines) = found,
                Ok(None) => warnings.extend(properties::is_about_property(certificate.checked()).then(|| {
                    "its verdict is unchecked, as its module is not found; name the module's directory with -I".into()
                })),
                Err(Unmatched::Stale(detail)) => findings.push(Finding::new(file, Kind::Stale, detail)),
                Err(Unmatched::Uncompared(detail)) => findings.push(Finding::new(file, Kind::Uncompared, detail)),
            }
            confirmed = certificate.verified_statements().map(|it| Confirmed { statements: it.to_vec(), lines });
            Some(hash.to_owned())
        }
        Err(refusal) => {
            findings.extend(listed.and_then(|listed| changed(file, &tree.sha256(file).ok()?, listed)));
            let kind = match refusal {
                Refusal::Unreadable(_) => Kind::Unreadable,
                Refusal::Uncompared(_) => Kind::Uncompared,
                Refusal::Disputed(_) => Kind::Disputed,
                Refusal::Limit(_) | Refusal::Invalid(_) => Kind::Invalid,
            };
            findings.push(Finding::new(file, kind, refusal));
            None
        }
    };
    Examined { hash, findings, warnings, property, confirmed }
}

/// An entry that names no certificate below the directory.
fn other_entry(tree: &Tree, file: &Path, listed: &[String]) -> Option<Finding> {
    if !file.components().all(|part| matches!(part, Component::Normal(_))) {
        return Some(Finding::new(file, Kind::Malformed, "the name leads outside the directory"));
    }
    if !tree.other_files.contains(file) {
        let is_special = file.ancestors().any(|path| tree.special.contains(path));
        let detail = if is_special {
            "it is listed, but links and devices are not followed"
        } else {
            "it is listed, but not there"
        };
        return Some(Finding::new(file, Kind::Missing, detail));
    }
    match tree.sha256(file) {
        Ok(hash) => changed(file, &hash, listed),
        Err(error) => Some(Finding::new(file, Kind::Unreadable, console::cause(&error))),
    }
}

fn changed(file: &Path, hash: &str, listed: &[String]) -> Option<Finding> {
    let other = listed.iter().find(|&listed| listed != hash)?;
    Some(Finding::new(file, Kind::Changed, format!("listed {other}\nfound  {hash}")))
}
