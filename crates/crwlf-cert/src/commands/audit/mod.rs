//! `audit`: checks a directory against its `SHA256SUMS`, or finds a certificate in it by hash.

mod findings;
mod lookup;
mod source;
mod tree;

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use crwlf::Calculus;
use findings::{Audit, Kind};
use serde::Serialize;
use tree::Tree;

use crate::allow::AllowArgs;
use crate::console::{self, BAD, Colours, GOOD, NOTE};
use crate::limits::LimitArgs;
use crate::output::Destination;
use crate::sources::IncludeArgs;
use crate::status::{Failure, Outcome, Status};
use crate::sums::{self, Sums};
use crate::verified::VerifiedArgs;
use crate::{allowance, calculus, verdicts};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  crwlf-cert audit proofs --update
  crwlf-cert audit proofs
  crwlf-cert audit proofs --hash 3fa85f")]
pub struct Args {
    /// The directory; links in it are not followed
    #[arg(value_name = "DIR")]
    directory: PathBuf,

    /// The same as --hash
    #[arg(value_name = "PREFIX", value_parser = prefix, conflicts_with_all = ["hash", "update"])]
    prefix: Option<String>,

    /// Find the certificate whose SHA-256 starts like this, and print what it proves
    #[arg(long, value_name = "PREFIX", value_parser = prefix, conflicts_with = "update")]
    hash: Option<String>,

    /// Write SHA256SUMS, listing the certificates that verify
    #[arg(long)]
    update: bool,

    /// Require this calculus where the source beside a certificate has no `calculus` directive
    #[arg(long, value_parser = calculus::name())]
    calculus: Option<Calculus>,

    #[command(flatten)]
    allow: AllowArgs,

    #[command(flatten)]
    verified: VerifiedArgs,

    #[command(flatten)]
    include: IncludeArgs,

    /// Print the result as JSON
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    limits: LimitArgs,
}

fn prefix(text: &str) -> Result<String, &'static str> {
    let prefix = text.trim().to_ascii_lowercase();
    if !(1..=64).contains(&prefix.len()) || !prefix.bytes().all(|digit| digit.is_ascii_hexdigit()) {
        return Err("expected a SHA-256 or the start of one, in hexadecimal");
    }
    Ok(prefix)
}

pub fn run(mut args: Args) -> Outcome {
    args.verified.find(args.limits)?;
    allowance::limit(&args.limits.options());
    let tree = Tree::read(&args.directory)?;
    let list = args.directory.join(sums::NAME);
    let sums = Sums::read(&list)?;
    let mut out = console::stdout();
    let status = if let Some(prefix) = args.hash.as_ref().or(args.prefix.as_ref()) {
        lookup::run(&mut out, &tree, &sums.unwrap_or_default(), prefix, &args)?
    } else {
        if sums.is_none() && !args.update {
            let missing = format!("there is no {}; --update writes it", console::path(&list));
            if tree.certificates.is_empty() {
                return Err(Failure::new(missing));
            }
            console::warning(missing);
        }
        let audit = Audit::run(&tree, &sums.unwrap_or_default(), &args);
        if args.update {
            update(&list, &audit)?;
        }
        for (file, warning) in &audit.warnings {
            console::warning(format_args!("{}: {warning}", console::path(file)));
        }
        report(&mut out, &audit, &list, &args)?
    };
    out.flush()?;
    Ok(status)
}

fn update(list: &Path, audit: &Audit) -> Result<(), Failure> {
    let text = sums::write(&audit.valid);
    if fs::read(list).is_ok_and(|old| old == text) {
        return Ok(());
    }
    Destination::File { given: list.into(), real: list.into() }.write(|out| out.write_all(&text))
}

fn report(out: &mut dyn Write, audit: &Audit, list: &Path, args: &Args) -> Outcome {
    // What the new list puts right is a change, and no longer a problem.
    let (changes, problems): (Vec<_>, Vec<_>) =
        audit.findings.iter().partition(|finding| args.update && finding.kind.is_about_the_list());
    let status = problems.iter().map(|problem| problem.kind.status()).max().unwrap_or(Status::Success);

    if args.json {
        #[derive(Serialize)]
        struct Report<'a> {
            ok: bool,
            updated: bool,
            certificates: Vec<serde_json::Value>,
            problems: Vec<&'a findings::Finding>,
            changes: Vec<&'a findings::Finding>,
            warnings: Vec<serde_json::Value>,
            #[serde(skip_serializing_if = "Vec::is_empty")]
            properties: Vec<verdicts::Json<'a>>,
        }
        let certificates = audit.valid.iter().map(|(file, hash)| {
            let mut entry = serde_json::json!({"file": file.to_string_lossy(), "sha256": hash});
            if let Some(confirmed) = audit.confirmed.get(file) {
                entry["verified"] = confirmed.statements.as_slice().into();
            }
            entry
        });
        let warnings = audit.warnings.iter();
        let warnings =
            warnings.map(|(file, detail)| serde_json::json!({"file": file.to_string_lossy(), "detail": detail}));
        let (ok, certificates, warnings) = (problems.is_empty(), certificates.collect(), warnings.collect());
        let properties = audit.properties.iter().map(|(file, it)| verdicts::Json::new(it).certified_by(Some(file)));
        let (updated, properties) = (args.update, properties.collect());
        console::json_line(out, &Report { ok, updated, certificates, problems, changes, warnings, properties })?;
        return Ok(status);
    }

    let colours = Colours::of_stdout();
    audit.properties.iter().try_for_each(|(_, outcome)| verdicts::write(out, outcome, colours))?;
    for (file, confirmed) in &audit.confirmed {
        writeln!(out, "{}: {}", colours.paint(GOOD, "verified"), console::path(file))?;
        confirmed.lines.iter().try_for_each(|line| writeln!(out, "  {line}"))?;
    }
    for change in changes {
        let word = match change.kind {
            Kind::Unlisted => "added",
            Kind::Changed => "changed",
            _ => "removed",
        };
        writeln!(out, "{}: {}", colours.paint(NOTE, word), console::path(&change.file))?;
    }
    for problem in &problems {
        writeln!(out, "{}: {}", colours.paint(BAD, problem.kind.name()), console::path(&problem.file))?;
        problem.detail.lines().try_for_each(|line| writeln!(out, "  {line}"))?;
    }
    let (valid, list) = (console::count(audit.valid.len(), "valid certificate"), console::path(list));
    match (problems.len(), args.update) {
        (0, false) => writeln!(out, "{}: {valid}, as listed in {list}", colours.paint(GOOD, "ok"))?,
        (0, true) => writeln!(out, "{}: {list} now lists {valid}", colours.paint(GOOD, "ok"))?,
        (count, updated) => {
            let listed = if updated { format!(", now listed in {list}") } else { String::new() };
            writeln!(out, "{}: {}; {valid}{listed}", colours.paint(BAD, "failed"), console::count(count, "problem"))?;
        }
    }
    Ok(status)
}
