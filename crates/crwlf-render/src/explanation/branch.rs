//! The choices and the ends of a run's branches, in words.

use crwlf_notation::Role;
use crwlf_notation::print::{Expr, Sentence, Verb, counted, thousands};

use crate::derivation::run::{Branch, Cause, Choice, End, Origin, Tally};
use crate::explanation::source::Explanation;

pub fn words(left: impl Into<String>, verb: &'static str, right: impl Into<String>) -> Sentence {
    Sentence { left: left.into(), verb: Verb::Words(verb), right: right.into() }
}

impl Explanation<'_> {
    /// What a branch chooses, and by which rules.
    pub fn choice(&self, branch: &Branch) -> Option<(Sentence, Option<String>)> {
        let term = |term: &Expr| self.printer.term(term.clone());
        let chosen = |call: &Expr| self.chosen(call, branch.chosen).unwrap_or_else(|| term(call));
        let about = |step| chosen(&self.sas(step).0.into());
        let is_shown = |rule| self.role(self.function(rule)) == Role::Shown;
        Some(match *branch.choice.as_ref()? {
            Choice::Rules { ref call, first, count: 1, .. } => {
                let body =
                    Expr::Instance(self.checked.rules()[first as usize].body, self.bindings(first, call.clone()));
                (words(chosen(call), "becomes", term(&body)), self.is_own(first).then(|| self.cited(first)))
            }
            Choice::Rules { ref call, first, last, count } => {
                let name = self.name(self.function(first));
                let rules = match count {
                    2 if self.subscript(first).min(self.subscript(last)) > 0 => {
                        format!("rule {} or {} of {name}", self.number(first), self.number(last))
                    }
                    _ => format!("one of {count} rules of {name}"),
                };
                (words(chosen(call), "goes on", ""), is_shown(first).then_some(rules))
            }
            Choice::Member { step, member } => (words(about(step), "gives", self.printer.term(member)), None),
            Choice::Pair(ref left, ref right) => (words(term(left), "is to differ from", term(right)), None),
            Choice::Vouched { step, fails } => {
                (words(about(step), if fails { "fails" } else { "is evaluated" }, ""), None)
            }
        })
    }

    /// The free variable that a call of a generator stands for, or else its place.
    fn chosen(&self, call: &Expr, origin: Option<Origin>) -> Option<String> {
        let is_generator =
            self.printer.view(call.clone()).arguments().len() == 0 && self.role_of(call.clone()) == Role::Folded;
        let Origin { function, index, is_part } = origin.filter(|_| is_generator)?;
        let name = self.printer.notation.parameter(self.symbol(function), index as usize).filter(|name| name != "_");
        let place = || {
            (self.role(function) == Role::Shown)
                .then(|| format!("_ as argument {} of {}", index + 1, self.name(function)))
        };
        Some(format!("{}{}", if is_part { "a part of " } else { "" }, name.or_else(place)?))
    }

    pub fn choice_text(&self, branch: &Branch) -> Option<String> {
        let (sentence, rules) = self.choice(branch)?;
        Some(rules.map_or_else(|| sentence.to_string(), |rules| format!("{sentence} by {rules}")))
    }

    pub fn end(&self, end: &End) -> Sentence {
        match end {
            End::Yields(term) => words("the branch", "yields", self.printer.term(*term)),
            End::Passes => words("the comparison", "passes", ""),
            End::Fails(cause) => self.cause(cause),
            End::Unknown => words("the branch", "is not followed further", ""),
            End::Dropped => words("the branch", "fails, as another step foresees", ""),
        }
    }

    /// `no rule of f matches a`. A call in a notation of its own is written whole, and so names its function itself.
    pub fn no_rule(&self, function: u32, call: &Expr) -> Sentence {
        let is_whole = self.printer.has_own_form(&self.printer.view(call.clone()));
        let subject = if is_whole { "no rule".into() } else { format!("no rule of {}", self.name(function)) };
        words(subject, "matches", self.printer.tuple(call))
    }

    pub fn cause(&self, cause: &Cause) -> Sentence {
        let printer = &self.printer;
        match *cause {
            Cause::NoRule { function, ref call } => self.no_rule(function, call),
            Cause::Condition { rule, condition, ref call, ref sides, .. } => {
                let asked = self.checked.rules()[rule as usize].conditions[condition as usize];
                let bindings = self.bindings(rule, call.clone());
                let side = |side| Expr::Instance(side, bindings.clone());
                let (left, right) = (side(asked.left), side(asked.right));
                let found = sides.clone().map(|(left, right)| (printer.term(left), printer.term(right)));
                // Sides that are c-terms would only be said twice.
                let news = found.filter(|found| *found != (printer.term(left.clone()), printer.term(right.clone())));
                let news = news.map(|(left, right)| format!(" on {left} and {right}")).unwrap_or_default();
                let written = printer.condition(asked.relation, left, right);
                words(self.cited(rule), "needs", format!("{written}, which fails{news}"))
            }
            Cause::Comparison(ref left, ref right) => words(
                "the comparison",
                "fails on",
                format!("{} and {}", printer.term(left.clone()), printer.term(right.clone())),
            ),
            Cause::Failure(Some(step)) => words(printer.term(self.sas(step).0), "fails", ""),
            Cause::Failure(None) => words("a value that is needed", "is", "F"),
        }
    }
}

/// `12 branches: 1 succeeds, 11 fail`
pub fn tally(ends: Tally) -> String {
    let kinds = [
        (ends.succeeded, "succeeds", "succeed"),
        (ends.failed, "fails", "fail"),
        (ends.unknown, "is not followed", "are not followed"),
    ];
    let total = counted(ends.total(), "branch");
    let kinds = kinds.map(|(count, one, many)| (count, if count == 1 { one } else { many }));
    let kinds: Vec<_> = kinds.into_iter().filter(|&(count, _)| count > 0).collect();
    match kinds[..] {
        [] => total,
        [(_, verb)] => format!("{total}, which {verb}"),
        _ => {
            let parts = kinds.iter().map(|(count, verb)| format!("{} {verb}", thousands(count)));
            format!("{total}: {}", parts.collect::<Vec<_>>().join(", "))
        }
    }
}
