//! Says how a certificate differs from the program, the calculus and the goals that the user means.

use std::path::Path;

use crwlf::{Certificate, Difference, Judgement, Question, Reason, Rejection, Source, Verdict};
use crwlf_check::Checked;
use crwlf_syntax::Program;

use crate::allowance::{BRIEF_WIDTH, QUOTED};
use crate::describe::Words;
use crate::{console, domain, language};

/// Room for a rule whose head, body and first condition are each as long as a quoted term may be.
const RULE_WIDTH: usize = 4 * BRIEF_WIDTH + 20;

/// `path` is the source as messages name it.
pub fn of_program(checked: &Checked, source: &Source, path: &Path, difference: &Difference) -> String {
    let name = console::path(path);
    let mut lines = vec![format!("the certificate is about another program than {name}")];
    match language::of(path).explain(checked, source) {
        Some(explanation) => lines.push(explanation),
        None => lines.extend(of_rules(checked, &source.program, &name, difference)),
    }
    lines.join("\n  ")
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

/// `asker` is what names the calculus: a flag or a file. `remedy` says how to ask for the wellfounded one.
pub fn of_calculus(rejection: &Rejection, asker: &str, remedy: &str) -> String {
    match rejection {
        Rejection::OtherCalculus { found, wanted } => {
            format!("the certificate is in the {found} calculus, but {asker} asks for the {wanted} calculus")
        }
        Rejection::Wellfounded => format!("{rejection}\n  {remedy}"),
        other => other.to_string(),
    }
}

/// The warning that goes with [`crwlf::Findings::chose_calculus`]. `remedy` says how to pin it.
pub fn chosen_calculus(certificate: &Certificate, remedy: &str) -> String {
    format!(
        "the certificate chose the {} calculus, and with `fails` in reach one in another calculus may prove the \
         opposite; {remedy}",
        certificate.calculus()
    )
}

/// Why the certificate does not prove a goal, if it does not.
pub fn of_goal(
    checked: &Checked,
    words: &Words,
    source: &Source,
    question: &Question,
    judgement: &Judgement,
) -> Option<String> {
    let goal = console::brief(&question.text);
    let how = match judgement.verdict {
        Verdict::Proved => return None,
        Verdict::Refuted => format!("refutes the goal {goal}"),
        Verdict::Undecided(Reason::Comparison) => format!("cannot be compared with {goal} within --max-work"),
        Verdict::Undecided(Reason::Unrelated) => match domain::of_goal(source, question) {
            Some(domain) => format!("is not about the goal {goal}, with the domain {}", console::brief(&domain)),
            None => format!("is not about the goal {goal}"),
        },
        Verdict::Undecided(_) => format!("leaves the goal {goal} undecided"),
    };
    let steps = if judgement.step.is_some() { judgement.step.as_slice() } else { checked.statements() };
    let proved = quote(steps.iter().map(|&step| {
        let is_approximate = crwlf::Sas::of(checked, step).is_some_and(crwlf::Sas::is_approximate);
        let proves = if is_approximate { "only approximates a SAS:" } else { "proves" };
        format!("it {proves} {}", words.statement(step, BRIEF_WIDTH))
    }));
    Some(format!("the certificate {how}\n  {}", proved.join("\n  ")))
}

/// The first few lines, and the number of the others.
pub fn quote(lines: impl ExactSizeIterator<Item = String>) -> Vec<String> {
    let others = lines.len().saturating_sub(QUOTED);
    lines.take(QUOTED).chain((others > 0).then(|| format!("and {others} more"))).collect()
}
