//! Whether a certificate still matches the program source beside it.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use crwlf::{Certificate, Goals, LoadError, Mismatch, Reading, Reason, Verdict, properties};
use crwlf_syntax::Goal;

use super::Args;
use super::tree::Tree;
use crate::difference::{self, Names};
use crate::words::Words;
use crate::{batch, console};

/// A source that a certificate matches.
pub struct Matching<'a> {
    pub file: &'a Path,
    pub reading: &'a Reading<'a>,
    pub warnings: Vec<String>,
}

/// Why no source beside a certificate matches it.
pub enum Unmatched {
    Stale(String),
    /// Neither the source nor the certificate need be at fault.
    Uncompared(String),
}

/// Uses the first source beside the certificate that matches. It is `None` if there is no source.
pub fn compare<T>(
    tree: &Tree,
    file: &Path,
    certificate: &Certificate,
    args: &Args,
    mut with: impl FnMut(Matching) -> T,
) -> Result<Option<T>, Unmatched> {
    let (mut stale, mut uncompared) = (Vec::new(), Vec::new());
    for file in sources(tree, file, certificate, args) {
        match with_source(tree, &file, certificate, args, &mut with) {
            Ok(result) => return Ok(Some(result)),
            Err(Unmatched::Stale(detail)) => stale.push(detail),
            Err(Unmatched::Uncompared(detail)) => uncompared.push(detail),
        }
    }
    match (stale.is_empty(), uncompared.is_empty()) {
        (true, true) => Ok(None),
        (_, true) => Err(Unmatched::Stale(stale.join("\n"))),
        _ => Err(Unmatched::Uncompared(uncompared.join("\n"))),
    }
}

/// A certificate of `check` is named after its module, which is beside it or else in a directory of `-I`.
fn sources(tree: &Tree, file: &Path, certificate: &Certificate, args: &Args) -> Vec<PathBuf> {
    let is_there = |source: &Path| tree.other_files.contains(source) || tree.special.contains(source);
    let mut sources = crwlf::sources_beside(file, is_there);
    if sources.is_empty() && properties::is_about_property(certificate.checked()) {
        let names = batch::module_files(file);
        sources.extend(names.iter().map(|name| file.with_file_name(name)).filter(|source| is_there(source)));
        let included = args.include.directories().iter().flat_map(|it| names.iter().map(|name| it.join(name)));
        sources.extend(included.filter(|source| source.is_file()).filter_map(|it| std::path::absolute(it).ok()));
    }
    sources
}

fn with_source<T>(
    tree: &Tree,
    file: &Path,
    certificate: &Certificate,
    args: &Args,
    with: impl FnOnce(Matching) -> T,
) -> Result<T, Unmatched> {
    let (checked, name, path) = (certificate.checked(), &console::path(file), tree.path(file));
    if tree.special.contains(file) {
        return Err(Unmatched::Stale(format!("{name} is a link or a device, which is not followed")));
    }
    let uncompared = |cause: &dyn Display| Unmatched::Uncompared(format!("it is not compared with {name}: {cause}"));
    let unreadable = |error: LoadError| match error.is_in_source() {
        true => Unmatched::Stale(format!("{name} cannot be read as a program\n{error}")),
        false => uncompared(&error),
    };
    let mut request = args.include.request(&path, Goals::Written, Some(args.limits)).map_err(|it| uncompared(&it))?;
    request.follow_links = false;
    let loaded = crwlf::load(&request).map_err(unreadable)?;

    let mut options = args.limits.for_reading(certificate.size());
    options.calculus = loaded.source.calculus.or(args.calculus);
    options.allow = args.allow.families();
    let asker = if loaded.source.calculus.is_some() { name } else { "--calculus" };
    let remedy = &format!("to accept that, add `calculus wellfounded.` to {name}, or --calculus wellfounded");
    let reading = Reading::new(checked, &loaded, &request, &options).map_err(|mismatch| match mismatch {
        Mismatch::Load(error) => unreadable(error),
        Mismatch::Limit(_) | Mismatch::NotAllowed(_) => uncompared(&mismatch),
        _ => Unmatched::Stale(difference::of_source(checked, &mismatch, &Names { source: name, asker, remedy })),
    })?;
    if let Some(lines) = of_goals(certificate, &reading) {
        return Err(Unmatched::Stale(format!("the certificate does not answer just the goals of {name}\n  {lines}")));
    }
    let remedy = format!("pin it with a `calculus` directive in {name}, or with --calculus");
    let chosen = reading.findings().chose_calculus.then(|| difference::chosen_calculus(certificate, &remedy));
    let is_unchecked = reading.claims().any(|claim| !claim.is_checked);
    let unchecked = is_unchecked.then(|| format!("a statement is unchecked: {name} does not bear out its names"));
    let warnings = chosen.into_iter().chain(unchecked).chain(reading.notes()).collect();
    Ok(with(Matching { file, reading: &reading, warnings }))
}

/// Each goal needs a statement that decides it, or for a goal `e` any SAS; each statement needs a goal.
fn of_goals(certificate: &Certificate, reading: &Reading) -> Option<String> {
    let (source, findings) = (&reading.loaded().source, reading.findings());
    let judged = source.goals.iter().zip(&findings.judgements);
    let unanswered = Vec::from_iter(judged.filter(|(question, judgement)| match &judgement.verdict {
        Verdict::Proved | Verdict::Refuted => false,
        Verdict::Undecided(reason) => !matches!((reason, &question.goal), (Reason::LeftOpen, Goal::Evaluate(_))),
    }));
    if source.goals.is_empty() || unanswered.is_empty() && findings.unasked.is_empty() {
        return None;
    }
    let unanswered = unanswered.iter().map(|(question, _)| format!("not decided: {}", console::brief(&question.text)));
    let mut lines = difference::quote(unanswered);
    Words::with(certificate.checked(), reading.loaded(), |words| {
        let unasked =
            findings.unasked.iter().map(|&step| format!("not asked: {}", difference::statement(words, reading, step)));
        lines.extend(difference::quote(unasked));
    });
    Some(lines.join("\n  "))
}
