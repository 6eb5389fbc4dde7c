//! A derivation together with how much of it to display.

use crwlf_check::format::Calculus;
use crwlf_check::{Checked, Statement, TermId};
use hashbrown::HashMap;

use crate::outline::Bounds;
use crate::printer::Printer;
use crate::sentence::{Sentence, counted};
use crate::steps::Steps;
use crate::{Derivation, Format, Notation, Options};

pub(crate) struct View<'a> {
    pub derivation: &'a Derivation,
    pub checked: &'a Checked,
    pub steps: &'a Steps,
    pub printer: Printer<'a>,
    pub bounds: Bounds,
    pub colour: bool,
    /// The positions of each function's rules.
    rules: HashMap<u32, Vec<u32>>,
}

impl<'a> View<'a> {
    pub fn new(derivation: &'a Derivation, notation: &'a dyn Notation, format: Format, options: &Options) -> Self {
        let Derivation { checked, steps } = derivation;
        let (depth, max_steps, width) = match format {
            Format::Text => (24, 1000, 100),
            Format::Why => (8, 24 * checked.statements().len().min(40), 80),
            Format::Html => (usize::MAX, 250_000, 120),
            Format::Latex => (usize::MAX, 300, 40),
            Format::Dot => (usize::MAX, 300, 60),
            Format::Json => (usize::MAX, usize::MAX, 200),
        };
        // TeX cannot measure a line of many more.
        let widest = if format == Format::Latex { 150 } else { usize::MAX };
        let mut rules: HashMap<u32, Vec<u32>> = HashMap::new();
        for (position, rule) in (0..).zip(checked.rules()) {
            rules.entry(rule.function).or_default().push(position);
        }
        View {
            derivation,
            checked,
            steps,
            printer: Printer::new(checked, notation, options.width.unwrap_or(width).min(widest)),
            bounds: Bounds { depth: options.depth.unwrap_or(depth), nodes: options.max_steps.unwrap_or(max_steps) },
            colour: options.colour,
            rules,
        }
    }

    pub fn calculus(&self) -> &'static str {
        match self.checked.calculus() {
            Calculus::Paper => "paper",
            Calculus::Pruned => "pruned",
        }
    }

    /// `14 steps in the paper calculus`
    pub fn summary(&self) -> String {
        format!("{} in the {} calculus", counted(self.checked.steps(), "step"), self.calculus())
    }

    pub fn conclusion(&self, step: u32) -> Sentence {
        self.printer.conclusion_with(step, |rule| self.number(rule))
    }

    /// The expression that a step is about, and its SAS if it has one.
    pub fn sas(&self, step: u32) -> (TermId, &'a [TermId]) {
        match self.checked.conclusion(step) {
            Statement::Sas(e, set) | Statement::Contribution(_, e, set) => (e, set),
            Statement::Reduces(e, _) => (e, &[]),
            Statement::Constraint(constraint) | Statement::CrwlConstraint(constraint) => (constraint.left, &[]),
        }
    }

    /// Whether a step only says that a c-term stands for itself.
    pub fn is_trivial(&self, step: u32) -> bool {
        match self.checked.conclusion(step) {
            Statement::Sas(e, set) => set == [e],
            Statement::Reduces(e, t) => e == t,
            _ => false,
        }
    }

    pub fn rules_of(&self, function: u32) -> &[u32] {
        &self.rules[&function]
    }

    pub fn function(&self, rule: u32) -> u32 {
        self.checked.rules()[rule as usize].function
    }

    /// People count the rules of each function from 1.
    pub fn number(&self, rule: u32) -> u32 {
        self.rules_of(self.function(rule)).partition_point(|&earlier| earlier <= rule) as u32
    }

    /// `rule 2 of path`
    pub fn rule_name(&self, rule: u32) -> String {
        format!("rule {} of {}", self.number(rule), self.printer.name(self.function(rule)))
    }

    pub fn rule_text(&self, rule: u32) -> String {
        self.printer.rule(&self.checked.rules()[rule as usize])
    }

    /// The program rules to list: at most `most`, with those in `used` first. They come in order.
    pub fn listing(&self, used: impl Iterator<Item = u32>, most: usize) -> Vec<u32> {
        let mut listed = std::collections::BTreeSet::new();
        for rule in used.chain(0..self.checked.rules().len() as u32) {
            if listed.len() == most {
                break;
            }
            listed.insert(rule);
        }
        listed.into_iter().collect()
    }

    /// What to say after a listing, if it is not the whole program.
    pub fn unlisted(&self, listing: &[u32]) -> Option<String> {
        let missing = self.checked.rules().len() - listing.len();
        (missing > 0).then(|| format!("… {} not listed", counted(missing, "more rule")))
    }
}
