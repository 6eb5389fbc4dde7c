//! Says how a certificate differs from the program, the calculus and the goals that the user means.

use crwlf::{Basis, Certificate, Difference, Judgement, Mismatch, Question, Reading, Reason, Rejection, Verdict};
use crwlf_check::Checked;
use crwlf_syntax::Program;

use crate::allowance::{BRIEF_WIDTH, QUOTED};
use crate::words::Words;
use crate::{console, domain};

/// Room for a rule whose head, body and first condition are each as long as a quoted term may be.
const RULE_WIDTH: usize = 4 * BRIEF_WIDTH + 20;

/// What a message calls the source, and what names the calculus: a flag or a file.
pub struct Names<'a> {
    pub source: &'a str,
    pub asker: &'a str,
    /// How to ask for the wellfounded calculus.
    pub remedy: &'a str,
}

pub fn of_source(checked: &Checked, mismatch: &Mismatch, Names { source: name, asker, remedy }: &Names) -> String {
    let other =
        |lines: String| format!("the certificate is about another program than {name}\n{lines}").replace('\n', "\n  ");
    match mismatch {
        Mismatch::Rules { program, difference } => other(of_rules(checked, program, name, difference).join("\n")),
        Mismatch::Translation(explanation) => other(explanation.clone()),
        Mismatch::Calculus(Rejection::OtherCalculus { found, wanted }) => {
            format!("the certificate is in the {found} calculus, but {asker} asks for the {wanted} calculus")
        }
        Mismatch::Calculus(Rejection::Wellfounded) => format!("{mismatch}\n  {remedy}"),
        other => other.to_string(),
    }
}

fn of_rules(checked: &Checked, program: &Program, name: &str, difference: &Difference) -> Vec<String> {
    let ours = |number: usize| console::cut(&checked.print_rule(&checked.rules()[number], BRIEF_WIDTH), RULE_WIDTH);
    let theirs = |number: usize| source_rule(program, &program.rules()[number]);
    let Difference { first, only_in_certificate, only_in_source, .. } = difference;
    let mut lines =
        quote(only_in_certificate.iter().map(|&number| format!("only in the certificate: {}", ours(number))));
    lines.extend(quote(only_in_source.iter().map(|&number| format!("only in {name}: {}", theirs(number)))));
    if lines.is_empty() {
        lines.push("the rules are the same, but in another order".into());
        lines.push(format!("rule {} in the certificate: {}", first + 1, ours(*first)));
        lines.push(format!("rule {} in {name}: {}", first + 1, theirs(*first)));
    }
    lines
}

fn source_rule(program: &Program, rule: &crwlf_syntax::Rule) -> String {
    let term = |term| program.term_text(term, BRIEF_WIDTH);
    let conditions = rule.conditions.iter().map(|c| format!("{} {} {}", term(c.left), c.relation, term(c.right)));
    let (conditions, arrow) = (quote(conditions).join(", "), if rule.conditions.is_empty() { "" } else { " <= " });
    format!("{} -> {}{arrow}{conditions}.", term(rule.head), term(rule.body))
}

/// The warning that goes with [`crwlf::Findings::chose_calculus`]. `remedy` says how to pin it.
pub fn chosen_calculus(certificate: &Certificate, remedy: &str) -> String {
    format!(
        "the certificate chose the {} calculus, and with `fails` in reach, or a set in the goal, one in another calculus \
         may prove the opposite; {remedy}",
        certificate.calculus()
    )
}

/// Why the certificate does not prove a goal, if it does not.
pub fn of_goal(
    checked: &Checked,
    words: &Words,
    reading: &Reading,
    question: &Question,
    judgement: &Judgement,
) -> Option<String> {
    let goal = console::brief(&question.text);
    let how = match judgement.verdict {
        Verdict::Proved => return None,
        Verdict::Refuted => format!("refutes the goal {goal}"),
        Verdict::Undecided(Reason::Comparison) => format!("cannot be compared with {goal} within --max-work"),
        Verdict::Undecided(Reason::Unrelated) => match domain::of_goal(&reading.loaded().source, question) {
            Some(domain) => format!("is not about the goal {goal}, with the domain {}", console::brief(&domain)),
            None => format!("is not about the goal {goal}"),
        },
        Verdict::Undecided(_) => format!("leaves the goal {goal} undecided"),
    };
    let steps = if judgement.step.is_some() { judgement.step.as_slice() } else { checked.statements() };
    let proved = quote(steps.iter().map(|&step| {
        let is_approximate = crwlf::Sas::of(checked, step).is_some_and(crwlf::Sas::is_approximate);
        let proves = if is_approximate { "only approximates a SAS:" } else { "proves" };
        format!("it {proves} {}", statement(words, reading, step))
    }));
    Some(format!("the certificate {how}\n  {}", proved.join("\n  ")))
}

/// A statement as a message quotes it. Beside a source, one that this does not bear out is not spelt out.
pub fn statement(words: &Words, reading: &Reading, step: u32) -> String {
    let claim = reading.claim(step);
    let goal = claim.goal.filter(|_| !words.is_translated);
    let goal =
        goal.map(|(question, _)| format!(", for the goal {}", console::brief(&console::visible(&question.text))));
    let text = || words.statement(step, BRIEF_WIDTH) + &goal.unwrap_or_default();
    match (claim.is_checked, reading.basis()) {
        (true, _) => text(),
        (false, Basis::None) => format!("{} (unchecked)", text()),
        (false, _) => "a statement whose names are unchecked".into(),
    }
}

/// The first few lines, and the number of the others.
pub fn quote(lines: impl ExactSizeIterator<Item = String>) -> Vec<String> {
    let others = lines.len().saturating_sub(QUOTED);
    lines.take(QUOTED).chain((others > 0).then(|| format!("and {others} more"))).collect()
}
