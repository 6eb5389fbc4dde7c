//! Finds a certificate by its hash, and prints all that it is about.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crwlf::{Basis, Certificate, Reading};
use serde::Serialize;

use super::Args;
use super::source::{self, Unmatched};
use super::tree::Tree;
use crate::allowance::{self, Allowance, WIDTH};
use crate::console::{self, Colours, GOOD};
use crate::describe::{self, Facts};
use crate::parallel::Workers;
use crate::status::{Failure, Outcome, Status};
use crate::sums::Sums;
use crate::{difference, input, progress};

#[derive(Serialize)]
struct Found<'a> {
    valid: bool,
    file: String,
    #[serde(flatten)]
    facts: Facts<'a>,
    /// The rules, as source text.
    program: Vec<String>,
    /// The source beside the certificate, if it matches.
    source: Option<String>,
    listed: bool,
    warnings: Vec<String>,
}

pub fn run(out: &mut dyn Write, tree: &Tree, sums: &Sums, prefix: &str, args: &Args) -> Outcome {
    let (file, accepted) = match progress::during(|| "looking".into(), || find(tree, sums, prefix, args)) {
        Ok(found) => found,
        Err(failure) => {
            if let (true, Failure::Message(_, error)) = (args.json, &failure) {
                console::json_line(out, &serde_json::json!({"valid": false, "error": error}))?;
                out.flush()?;
            }
            return Err(failure);
        }
    };
    let checked = accepted.checked();
    let mut print = |reading: &Reading, source: Option<&Path>, warnings: Vec<String>| {
        let mut allowance = Allowance::new(allowance::TEXT);
        let found = Found {
            valid: true,
            file: console::path(&tree.path(file)),
            facts: Facts::new(&accepted, reading),
            program: checked.rules().iter().map(|rule| allowance.text(|| checked.print_rule(rule, WIDTH))).collect(),
            source: source.map(|source| console::path(&tree.path(source))),
            listed: sums.entries.get(file).is_some_and(|listed| listed.iter().all(|hash| hash == checked.sha256())),
            warnings,
        };
        found.warnings.iter().for_each(console::warning);
        if args.json { console::json_line(out, &found) } else { text(out, &found, &accepted, reading) }
    };
    match source::compare(tree, file, &accepted, args, |it| print(it.reading, Some(it.file), it.warnings)) {
        Ok(Some(printed)) => printed?,
        unmatched => {
            let reading = Reading::alone(checked, &[], &args.limits.options()).map_err(Failure::new)?;
            let warning = if let Err(Unmatched::Uncompared(cause)) = unmatched { Some(cause) } else { None };
            print(&reading, None, Vec::from_iter(warning))?;
        }
    }
    Ok(Status::Success)
}

/// The files themselves are hashed: the list is only a claim about them.
fn find<'a>(tree: &'a Tree, sums: &Sums, prefix: &str, args: &Args) -> Result<(&'a Path, Certificate), Failure> {
    let hashed =
        Workers::start().map(&Vec::from_iter(&tree.certificates), |&file| Some((tree.sha256(file).ok()?, file)));
    // Copies of one certificate are not ambiguous; the first stands for them.
    let matches: BTreeMap<String, &PathBuf> =
        hashed.into_iter().flatten().rev().filter(|(hash, _)| hash.starts_with(prefix)).collect();
    if matches.len() > 1 {
        let each = difference::quote(matches.iter().map(|(hash, file)| format!("{hash}  {}", console::path(file))));
        return Err(Failure::new(format!("{prefix} is ambiguous; give more digits\n  {}", each.join("\n  "))));
    }
    let Some((hash, file)) = matches.into_iter().next() else {
        let listed = sums.entries.iter().find(|(_, hashes)| hashes.iter().any(|hash| hash.starts_with(prefix)));
        let hint =
            listed.map(|(file, _)| format!("; {} is listed with it, but is changed or missing", console::path(file)));
        return Err(Failure::negative(format!(
            "no certificate has a hash that starts with {prefix}{}",
            hint.unwrap_or_default()
        )));
    };
    let path = tree.path(file);
    let accepted = input::certificate(&path, args.limits.into(), args.allow.families(), args.verified.checker.as_ref())
        .map_err(|refusal| refusal.of(&path))?;
    if accepted.checked().sha256() != hash {
        return Err(Failure::new(format!("{} changed while it was read", console::path(&path))));
    }
    Ok((file, accepted))
}

fn text(out: &mut dyn Write, found: &Found, accepted: &Certificate, reading: &Reading) -> io::Result<()> {
    let colours = Colours::of_stdout();
    writeln!(out, "{}: {}", colours.paint(GOOD, "valid"), found.file)?;
    describe::certificate(out, accepted, reading, colours)?;
    describe::field(out, colours, "listed", if found.listed { "yes" } else { "no" })?;
    describe::field(out, colours, "source", found.source.as_deref().unwrap_or("none beside it matches"))?;
    match reading.basis() {
        Basis::Rules => writeln!(out)?,
        // They are not the source's, and would only mislead.
        Basis::Results => {
            return describe::field(out, colours, "rules", "those of another translation; --json lists them");
        }
        _ => writeln!(out, "\n  % The names in these rules are unchecked.")?,
    }
    found.program.iter().try_for_each(|rule| writeln!(out, "  {rule}"))
}
