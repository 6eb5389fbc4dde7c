//! Whether a certificate still matches the program source beside it.

use std::path::{Path, PathBuf};

use crwlf::{Certificate, Findings, Options, Reason, Source, Verdict};
use crwlf_syntax::Goal;

use super::Args;
use super::tree::Tree;
use crate::allowance::BRIEF_WIDTH;
use crate::describe::Words;
use crate::language::{self, Goals, Request};
use crate::{console, difference};

/// A source that a certificate matches.
pub struct Matching {
    pub file: PathBuf,
    pub warning: Option<String>,
}

/// The first source beside the certificate that matches, or `None` if there is no source. The error says what differs.
pub fn compare(tree: &Tree, file: &Path, certificate: &Certificate, args: &Args) -> Result<Option<Matching>, String> {
    let mut differences = Vec::new();
    for file in language::beside(file, |source| tree.other_files.contains(source) || tree.special.contains(source)) {
        match with_source(tree, &file, certificate, args) {
            Ok(warning) => return Ok(Some(Matching { file, warning })),
            Err(difference) => differences.push(difference),
        }
    }
    if differences.is_empty() { Ok(None) } else { Err(differences.join("\n")) }
}

/// A warning if there is one, or else what differs.
fn with_source(tree: &Tree, file: &Path, certificate: &Certificate, args: &Args) -> Result<Option<String>, String> {
    let (name, path) = (console::path(file), tree.path(file));
    if tree.special.contains(file) {
        return Err(format!("{name} is a link or a device, which is not followed"));
    }
    let unreadable = |failure| format!("{name} cannot be read as a program\n{failure}");
    let request = Request { quiet: true, ..Request::new(&path, Goals::Written, &args.include) };
    let source = language::load(&request).map_err(unreadable)?;
    let fitted = language::load_for(certificate, &source, &request).map_err(unreadable)?;
    let source = fitted.source();
    if let Some(difference) = &fitted.difference {
        return Err(difference::of_program(certificate.checked(), source, file, difference));
    }

    let mut options = Options::default();
    (options.calculus, options.limits) = (source.calculus.or(args.calculus), args.limits.into());
    let asker = if source.calculus.is_some() { &name } else { "--calculus" };
    let remedy = format!("to accept that, add `calculus wellfounded.` to {name}, or --calculus wellfounded");
    let findings = crwlf::judge(certificate, source, &options)
        .map_err(|rejection| difference::of_calculus(&rejection, asker, &remedy))?;
    if let Some(lines) = of_goals(certificate, source, &findings) {
        return Err(format!("the certificate does not answer just the goals of {name}\n  {lines}"));
    }
    let remedy = format!("pin it with a `calculus` directive in {name}, or with --calculus");
    Ok(findings.chose_calculus.then(|| difference::chosen_calculus(certificate, &remedy)))
}

/// Each goal needs a statement that decides it, or for a goal `e` any SAS; each statement needs a goal.
fn of_goals(certificate: &Certificate, source: &Source, findings: &Findings) -> Option<String> {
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
    Words::with(certificate.checked(), |words| {
        let unasked = findings.unasked.iter().map(|&step| format!("not asked: {}", words.statement(step, BRIEF_WIDTH)));
        lines.extend(difference::quote(unasked));
    });
    Some(lines.join("\n  "))
}
