//! The derivation as the paper would draw it: premises without mentions, and rule 8 spelt out.

use crate::clash::{Clash, SPELT};
use crate::outline::Outline;
use crate::sentence::{Sentence, Verb, counted};
use crate::view::View;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Inference {
    Step(u32),
    /// The whole derivation of `t ◁ {t}` or `t → t`.
    Folded(u32),
    Clash(Clash),
    /// So many contributions by rule 8 to a call of this function.
    Clashes(u32, u128),
}

/// What is displayed of an inference.
pub(crate) struct Label {
    pub sentence: Sentence,
    pub table: u8,
    pub rule: u8,
    pub program_rule: Option<u32>,
    /// A few words on what the rule does here.
    pub note: String,
}

impl Label {
    /// The paper's number for the rule: `(4)` in Table 2, `(CRWL 4)` in Table 1.
    pub fn tag(&self) -> String {
        format!("({}{})", if self.table == 1 { "CRWL " } else { "" }, self.rule)
    }
}

/// Whether the derivation of a c-term from itself is one inference.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum CTerms {
    Folded,
    Unfolded,
}

impl View<'_> {
    pub fn outline(&self, c_terms: CTerms) -> Outline<Inference> {
        let inference = |step| {
            let is_compound = || !self.checked.term(self.sas(step).0).1.is_empty();
            let fold = c_terms == CTerms::Folded && self.is_trivial(step) && is_compound();
            if fold { Inference::Folded(step) } else { Inference::Step(step) }
        };
        // Implicit contributions must not crowd out the steps that the certificate has.
        let mut allowance = (self.bounds.nodes / 3).max(SPELT);
        let roots = self.checked.statements().iter().map(|&step| inference(step)).collect();
        Outline::new(roots, self.bounds, |parent| {
            let &Inference::Step(step) = parent else { return Vec::new() };
            let applied = self.steps.get(step);
            if (applied.table, applied.rule) != (2, 4) {
                return applied.premises().map(inference).collect();
            }
            let clashes = self.clashes(step, &applied, allowance.min(SPELT));
            allowance -= clashes.spelt.len();
            let listed = applied.contributions.iter().map(|&step| (self.pair(step), Inference::Step(step)));
            let implicit =
                clashes.spelt.iter().map(|clash| ((&clash.tuple[..], clash.rule), Inference::Clash(clash.clone())));
            let mut contributions: Vec<_> = listed.chain(implicit).collect();
            contributions.sort_by_key(|(pair, _)| *pair);
            let summary = (clashes.omitted > 0).then_some(Inference::Clashes(clashes.function, clashes.omitted));
            let arguments = applied.arguments.iter().map(|&step| inference(step));
            arguments.chain(contributions.into_iter().map(|(_, inference)| inference)).chain(summary).collect()
        })
    }

    pub fn program_rule(&self, inference: &Inference) -> Option<u32> {
        match inference {
            Inference::Step(step) => self.steps.get(*step).program_rule,
            Inference::Clash(clash) => Some(clash.rule),
            Inference::Folded(_) | Inference::Clashes(..) => None,
        }
    }

    pub fn label(&self, inference: &Inference) -> Label {
        let by_rule8 = |left, verb, program_rule, note| Label {
            sentence: Sentence { left, verb, right: "{F}".into() },
            table: 2,
            rule: 8,
            program_rule,
            note,
        };
        match *inference {
            Inference::Step(step) => self.step_label(step),
            Inference::Folded(step) => Label { note: "c-term".into(), ..self.step_label(step) },
            Inference::Clash(ref clash @ Clash { rule, ref tuple }) => {
                let mut note = format!("{} does not match", self.rule_name(rule));
                if let Some((term, pattern)) = self.witness(clash) {
                    let brief = |term| self.printer.term_within(term, self.printer.width / 2);
                    note += &format!(": {} clashes with {}", brief(term), brief(pattern));
                }
                let call = self.printer.term(crate::term::Expr::call(self.function(rule), tuple));
                by_rule8(call, Verb::Contribution(self.number(rule)), Some(rule), note)
            }
            Inference::Clashes(function, count) => {
                let name = self.printer.name(function);
                let note = format!("{} by rules of {name} that do not match", counted(count, "more contribution"));
                by_rule8(format!("{name}(…)"), Verb::Contributions, None, note)
            }
        }
    }

    fn step_label(&self, step: u32) -> Label {
        let applied = self.steps.get(step);
        let note = match (applied.program_rule.map(|rule| self.rule_name(rule)), applied.refuted, applied.body) {
            (Some(rule), Some(condition), _) => format!("condition {} of {rule} fails", condition + 1),
            (Some(rule), None, Some(_)) => format!("{rule} applies"),
            (Some(rule), None, None) => format!("{rule} is not tried"),
            (None, ..) => crate::explanation::of(applied.table, applied.rule).name.into(),
        };
        let (table, rule, program_rule) = (applied.table, applied.rule, applied.program_rule);
        Label { sentence: self.conclusion(step), table, rule, program_rule, note }
    }
}
