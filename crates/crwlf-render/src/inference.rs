//! The derivation as the paper would draw it: premises without mentions, and rule 8 spelt out.

use crwlf_check::TermId;

use crate::clash::{Clash, SPELT};
use crate::derived::Inner;
use crate::explanation::By;
use crate::outline::Outline;
use crate::steps::{Applied, Made};
use crate::value::{Attempt, Evaluated};
use crate::view::View;
use crwlf_notation::print::Expr;
use crwlf_notation::print::{Sentence, Verb, counted};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Inference {
    Step(u32),
    /// The whole derivation of `t ◁ {t}` or `t → t`.
    Folded(u32),
    Clash(Clash),
    /// So many contributions by rule 8 to a call of this function.
    Clashes(u32, u128),
    /// A part of a step by a derived rule.
    Inner(Inner),
}

/// What is displayed of an inference.
pub(crate) struct Label {
    pub sentence: Sentence,
    pub by: By,
    pub program_rule: Option<u32>,
    /// A few words on what the rule does here.
    pub note: String,
}

impl Label {
    /// A label whose note is the name of its rule, unless its tag is.
    pub fn new(sentence: Sentence, by: By) -> Label {
        let note = if matches!(by, By::Paper(..)) { by.name() } else { "" };
        Label { sentence, by, program_rule: None, note: note.into() }
    }

    pub fn noting(self, note: impl Into<String>) -> Label {
        Label { note: note.into(), ..self }
    }

    /// The most bytes that its texts take in a page, which writes six for `<`, and two for a quote or a backslash.
    fn bytes(&self) -> usize {
        let texts = [&self.sentence.left, &self.sentence.right, &self.note];
        let bytes = texts.into_iter().flat_map(|text| text.bytes());
        bytes.map(|byte| if byte == b'<' { 6 } else { 1 + usize::from(byte == b'"' || byte == b'\\') }).sum()
    }
}

pub(crate) type Inferences = Outline<Inference, Label>;

/// Whether the derivation of a c-term from itself is one inference.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum CTerms {
    Folded,
    Unfolded,
}

/// What a reader must know of the rules in an outline that are not the paper's.
pub(crate) fn legend(outline: &Inferences) -> Vec<String> {
    let labels = || outline.nodes.iter().map(|node| &node.label);
    let rules = crate::explanation::ALL.iter().map(|explanation| explanation.by);
    let derived: Vec<_> = rules.filter(|&by| by.is_derived() && labels().any(|l| l.by == by)).map(By::tag).collect();
    let mut lines = Vec::new();
    if !derived.is_empty() {
        lines.push(format!(
            "Derived rules, each of which stands for many steps of the calculus: {}.",
            derived.join(", ")
        ));
    }
    if labels().any(|label| label.by == By::Cycle) {
        lines.push("(cycle) goes beyond the paper: a set is assumed, and its premises may lead back to it.".into());
    }
    if labels().any(|label| matches!(label.sentence.verb, Verb::Approximate(_))) {
        lines.push("e <~ K says that K only approximates a SAS of e. It is not a statement of Table 2.".into());
    }
    lines
}

impl View<'_> {
    pub fn outline(&self, c_terms: CTerms) -> Inferences {
        let fold = |inference| match inference {
            Inference::Step(step) if c_terms == CTerms::Folded && self.is_trivial(step) => {
                let is_compound = self.steps.applied(step).is_some() && !self.tuple(step).is_empty();
                if is_compound { Inference::Folded(step) } else { inference }
            }
            // An evaluation of a call on c-terms only repeats the step of that call.
            Inference::Step(step) => match self.plainest(Evaluated::Step(step)) {
                Evaluated::Step(call) => Inference::Step(call),
                Evaluated::Inner(..) => inference,
            },
            _ => inference,
        };
        // However many branches of a run fail, those that lead to its results are displayed.
        let distance = |inference: &Inference| match *inference {
            Inference::Inner(Inner::Choice(step, branch) | Inner::End(step, branch)) => {
                u32::from(self.run(step).branch(branch).tally.succeeded == 0)
            }
            _ => 1,
        };
        // Implicit contributions must not crowd out the steps that the certificate has.
        let mut allowance = (self.bounds.nodes / 3).max(SPELT);
        let roots = self.checked.statements().iter().map(|&step| fold(Inference::Step(step))).collect();
        Outline::new(roots, &self.bounds, |inference| {
            let (label, premises) = self.expand(inference, &mut allowance);
            self.bounds.spend(label.bytes());
            (label, premises.into_iter().map(fold).map(|premise| (premise.clone(), distance(&premise))).collect())
        })
    }

    /// The label of an inference, and its premises.
    fn expand(&self, inference: &Inference, allowance: &mut usize) -> (Label, Vec<Inference>) {
        let by_rule8 = |left, verb| Label::new(Sentence { left, verb, right: "{F}".into() }, By::Paper(2, 8));
        let label = match *inference {
            Inference::Step(step) => return self.step(step, allowance),
            Inference::Inner(inner) => return self.inner(inner),
            Inference::Folded(step) => self.step(step, allowance).0.noting("c-term"),
            Inference::Clash(ref clash @ Clash { rule, ref tuple }) => {
                let mut note = format!("{} does not match", self.rule_name(rule));
                if let Some((term, pattern)) = self.witness(clash) {
                    let brief = |term| self.printer.term_within(term, self.printer.width / 2);
                    note += &format!(": {} clashes with {}", brief(term.into()), brief(self.in_rule(rule, pattern)));
                }
                let call = self.printer.term(Expr::call(self.function(rule), tuple));
                Label { program_rule: Some(rule), note, ..by_rule8(call, Verb::Contribution(self.number(rule))) }
            }
            Inference::Clashes(function, count) => {
                let name = self.name(function);
                let note = format!("{} by rules of {name} that do not match", counted(count, "more contribution"));
                by_rule8(format!("{name}(…)"), Verb::Contributions).noting(note)
            }
        };
        (label, Vec::new())
    }

    fn step(&self, step: u32, allowance: &mut usize) -> (Label, Vec<Inference>) {
        let (mut label, mut premises) = match self.steps.applied(step) {
            Some(applied) => {
                let premises = applied.arguments.iter().chain(applied.conditions).chain(&applied.body);
                (self.paper_label(step, &applied), premises.map(|&step| Inference::Step(step)).collect())
            }
            None => self.derived(step),
        };
        if self.lists_contributions(step) {
            if !self.role_of(self.sas(step).0.into()).is_opened() {
                label.note = "not opened (--internals)".into();
            } else {
                premises.extend(self.contributions(step, allowance));
            }
        }
        (label, premises)
    }

    /// Whether a step joins what each rule contributes to a call.
    pub fn lists_contributions(&self, step: u32) -> bool {
        matches!(self.steps.made(step), Made::Paper { table: 2, rule: 4, .. } | Made::Derived(_) | Made::Assumed { .. })
    }

    /// The contributions to a call, by tuple and by rule.
    fn contributions(&self, step: u32, allowance: &mut usize) -> Vec<Inference> {
        let clashes = self.clashes(step, SPELT.min(*allowance));
        *allowance -= clashes.spelt.len();
        let mut all: Vec<((&[TermId], u32), Inference)> = match self.steps.applied(step) {
            Some(applied) => {
                applied.contributions.iter().map(|&step| (self.pair(step), Inference::Step(step))).collect()
            }
            None => {
                let pair = |tried: u32| (self.tuple(step), self.steps.tried[tried as usize].rule);
                let inference = |tried| Inference::Inner(Inner::Attempt(Attempt::Inner(step, tried)));
                self.steps.tried(step).map(|tried| (pair(tried), inference(tried))).collect()
            }
        };
        all.extend(clashes.spelt.iter().map(|clash| ((&clash.tuple[..], clash.rule), Inference::Clash(clash.clone()))));
        all.sort_by_key(|(pair, _)| *pair);
        let summary = (clashes.omitted > 0).then_some(Inference::Clashes(clashes.function, clashes.omitted));
        all.into_iter().map(|(_, inference)| inference).chain(summary).collect()
    }

    fn paper_label(&self, step: u32, applied: &Applied) -> Label {
        let label = Label::new(self.conclusion(step), By::Paper(applied.table, applied.rule));
        match applied.program_rule {
            Some(rule) => Label { program_rule: Some(rule), note: self.outcome(rule, applied.outcome()), ..label },
            None => label,
        }
    }
}
