//! Says how a certificate differs from the program, the calculus and the goals that the user means.

use std::hash::BuildHasher;

use crwlf_check::format::{self, Calculus, Certificate, FAIL, Step};
use crwlf_check::{Checked, Head, Limits, Rule};
use crwlf_syntax::{Program, Query};
use hashbrown::{DefaultHashBuilder, HashMap};

use crate::console;
use crate::describe::{self, BRIEF_WIDTH, calculus_name};
use crate::judge::{Finding, Judge};
use crate::term_map::TermMap;

/// How many rules or statements a message quotes.
const QUOTED: usize = 5;

/// The hash that every certificate for this program has.
pub fn program_sha256(program: &Program) -> String {
    let mut bytes = Vec::new();
    format::append(&mut bytes, &crwlf_prove::encode_program(program));
    crwlf_check::sha256(&bytes)
}

pub fn of_program(checked: &Checked, program: &Program, name: &str, limits: Limits) -> Option<String> {
    if checked.program_sha256() == program_sha256(program) {
        return None;
    }
    // With the smallest of proofs attached, the source is read and printed just as the certificate is.
    let source = Certificate {
        program: crwlf_prove::encode_program(program),
        calculus: Calculus::Paper,
        symbols: vec![],
        steps: vec![Step::Rule3 { constructor: FAIL, premises: vec![] }],
        statements: vec![0],
    };
    let mut lines = vec![format!("the certificate is about another program than {name}")];
    if let Ok(source) = crwlf_check::check_within(&source.encode(), limits) {
        lines.extend(of_rules(checked, &source, name));
    }
    Some(lines.join("\n  "))
}

fn of_rules(checked: &Checked, source: &Checked, name: &str) -> Vec<String> {
    let hasher = DefaultHashBuilder::default();
    let (ours, theirs) = (fingerprints(checked, &hasher), fingerprints(source, &hasher));
    let rule = |side: &Checked, number: usize| side.print_rule(&side.rules()[number], BRIEF_WIDTH);
    let mut lines = Vec::new();
    for (side, name, surplus) in
        [(checked, "the certificate", surplus(&ours, &theirs)), (source, name, surplus(&theirs, &ours))]
    {
        lines.extend(quote(surplus.iter().map(|&number| format!("only in {name}: {}", rule(side, number)))));
    }
    if lines.is_empty()
        && let Some(first) = ours.iter().zip(&theirs).position(|(ours, theirs)| ours != theirs)
    {
        lines.push("the rules are the same, but in another order".into());
        lines.push(format!("rule {} in the certificate: {}", first + 1, rule(checked, first)));
        lines.push(format!("rule {} in {name}: {}", first + 1, rule(source, first)));
    }
    lines
}

/// A hash for each rule. It only words the message: the SHA-256 has already decided.
fn fingerprints(checked: &Checked, hasher: &DefaultHashBuilder) -> Vec<u64> {
    let mut known = TermMap::new();
    let mut term = |term| {
        known.fold(checked, term, |head, arguments: &[u64]| match head {
            Head::Symbol(symbol) => hasher.hash_one((checked.print_symbol(symbol), arguments)),
            Head::Variable(number) => hasher.hash_one(number),
        })
    };
    let rule = |rule: &Rule| {
        let conditions: Vec<_> =
            rule.conditions.iter().map(|c| (c.relation as u8, term(c.left), term(c.right))).collect();
        hasher.hash_one((term(rule.head), term(rule.body), conditions))
    };
    checked.rules().iter().map(rule).collect()
}

/// The positions in `own` that are left when each of `other` has cancelled one.
fn surplus(own: &[u64], other: &[u64]) -> Vec<usize> {
    let mut balance = HashMap::<u64, i64>::new();
    for &rule in other {
        *balance.entry(rule).or_default() -= 1;
    }
    let mut is_left = |position: &usize| {
        let balance = balance.entry(own[*position]).or_default();
        *balance += 1;
        *balance > 0
    };
    (0..own.len()).filter(&mut is_left).collect()
}

/// `asker` is what names the calculus: a flag or a file.
pub fn of_calculus(checked: &Checked, wanted: crwlf_syntax::Calculus, asker: &str) -> Option<String> {
    let wanted = if wanted == crwlf_syntax::Calculus::Paper { Calculus::Paper } else { Calculus::Pruned };
    (checked.calculus() != wanted).then(|| {
        let (own, wanted) = (calculus_name(checked.calculus()), calculus_name(wanted));
        format!("the certificate is in the {own} calculus, but {asker} asks for the {wanted} calculus")
    })
}

/// Why the certificate does not prove a goal, if it does not.
pub fn of_goal(checked: &Checked, judge: &mut Judge, query: &Query) -> Option<String> {
    let goal = console::brief(&query.text);
    let (how, steps) = match judge.findings(&query.goal).first() {
        Some((Finding::Proves, _)) => return None,
        Some(&(Finding::Refutes, step)) => (format!("refutes the goal {goal}"), vec![step]),
        Some(&(Finding::LeavesOpen, step)) => (format!("leaves the goal {goal} undecided"), vec![step]),
        Some(&(Finding::TooLarge, step)) => (format!("cannot be compared with {goal} within --max-work"), vec![step]),
        Some((Finding::Unrelated, _)) | None => {
            (format!("is not about the goal {goal}"), checked.statements().to_vec())
        }
    };
    let proved =
        quote(steps.iter().map(|&step| format!("it proves {}", describe::statement(checked, step, BRIEF_WIDTH))));
    Some(format!("the certificate {how}\n  {}", proved.join("\n  ")))
}

/// The first few lines, and the number of the others.
pub fn quote(lines: impl ExactSizeIterator<Item = String>) -> Vec<String> {
    let others = lines.len().saturating_sub(QUOTED);
    lines.take(QUOTED).chain((others > 0).then(|| format!("and {others} more"))).collect()
}
