//! Whether a certificate still matches the program source beside it.

use std::path::{Path, PathBuf};

use crwlf_check::{Checked, Limits};
use crwlf_syntax::{Goal, Program};
use hashbrown::HashSet;

use super::tree::Tree;
use crate::input::SOURCE_EXTENSIONS;
use crate::judge::{Finding, Judge};
use crate::{console, describe, difference};

/// The fewest digits that are taken for the hash in a default name.
const DIGITS: usize = 8;

/// The sources of `x.cert` or `x-HASH.cert` that are there: `x.crwl` and `x.rec`.
pub fn beside(tree: &Tree, certificate: &Path) -> Vec<PathBuf> {
    let there = |name: &Path| -> Vec<_> {
        let sources = SOURCE_EXTENSIONS.iter().map(|extension| name.with_extension(extension));
        sources.filter(|source| tree.other_files.contains(source) || tree.special.contains(source)).collect()
    };
    let exact = there(certificate);
    match certificate.file_stem().and_then(|stem| stem.to_str()?.rsplit_once('-')) {
        Some((stem, hash))
            if exact.is_empty() && hash.len() >= DIGITS && hash.bytes().all(|b| b.is_ascii_hexdigit()) =>
        {
            there(&certificate.with_file_name(format!("{stem}.cert")))
        }
        _ => exact,
    }
}

/// `None` if there is no source, or one that matches.
pub fn difference(tree: &Tree, certificate: &Path, checked: &Checked, limits: Limits) -> Option<String> {
    let each = beside(tree, certificate).into_iter().map(|source| compare(tree, &source, checked, limits));
    each.collect::<Option<Vec<_>>>().filter(|all| !all.is_empty()).map(|all| all.join("\n"))
}

pub fn compare(tree: &Tree, source: &Path, checked: &Checked, limits: Limits) -> Option<String> {
    let name = console::path(source);
    if tree.special.contains(source) {
        return Some(format!("{name} is a link or a device, which is not followed"));
    }
    let mut program = match crwlf_syntax::load(tree.path(source)) {
        Ok(parsed) => parsed.program,
        Err(errors) => return Some(format!("{name} cannot be read as a program\n{errors}")),
    };
    difference::of_program(checked, &program, &name, limits)
        .or_else(|| difference::of_calculus(checked, program.calculus()?, &name))
        .or_else(|| of_goals(checked, &mut program, &name, limits))
}

/// Each goal needs a statement that decides it, or for a goal `e` any SAS; each statement needs a goal.
fn of_goals(checked: &Checked, program: &mut Program, name: &str, limits: Limits) -> Option<String> {
    let queries = program.goals().to_vec();
    if queries.is_empty() {
        return None;
    }
    let mut judge = Judge::new(checked, program, limits.max_work);
    let (mut unanswered, mut asked) = (Vec::new(), HashSet::new());
    for query in &queries {
        let mut findings = judge.findings(&query.goal);
        findings.retain(|(finding, _)| {
            matches!(finding, Finding::Proves | Finding::Refutes) || matches!(query.goal, Goal::Evaluate(_))
        });
        if findings.is_empty() {
            unanswered.push(query);
        }
        asked.extend(findings.iter().map(|&(_, step)| step));
    }
    let unasked: Vec<_> = checked.statements().iter().filter(|&step| !asked.contains(step)).collect();
    if unanswered.is_empty() && unasked.is_empty() {
        return None;
    }
    let mut lines = vec![format!("the certificate does not answer just the goals of {name}")];
    lines.extend(difference::quote(
        unanswered.iter().map(|query| format!("not decided: {}", console::brief(&query.text))),
    ));
    lines.extend(difference::quote(
        unasked
            .iter()
            .map(|&&step| format!("not asked: {}", describe::statement(checked, step, describe::BRIEF_WIDTH))),
    ));
    Some(lines.join("\n  "))
}
