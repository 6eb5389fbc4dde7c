//! A derivation together with how much of it to display.

use std::cell::Cell;

use crwlf_check::format::{Calculus, Kind, Symbol};
use crwlf_check::{Checked, Statement, TermId};
use hashbrown::HashMap;

use crate::outline::Bounds;
use crate::run::Run;
use crate::steps::{Made, Steps};
use crate::value::{Comparison, Sides};
use crate::{Derivation, Format, Options};
use crwlf_notation::print::Expr;
use crwlf_notation::print::Printer;
use crwlf_notation::print::{Sentence, counted, shortened};
use crwlf_notation::{Notation, Role, Written};

/// The work for one display, and what each step that the user asks for adds to it.
const WORK: usize = 40 << 20;
const WORK_PER_STEP: usize = 1 << 10;
/// The characters of a function's name that are shown however small the width is.
const NAME: usize = 60;
/// How many times wider than a term a rule may be that is quoted from its source.
const QUOTED: usize = 8;

pub(crate) struct View<'a> {
    pub derivation: &'a Derivation,
    pub checked: &'a Checked,
    pub steps: &'a Steps,
    pub printer: Printer<'a>,
    pub bounds: Bounds,
    pub options: &'a Options,
    /// The positions of each function's rules.
    rules: HashMap<u32, Vec<u32>>,
}

impl<'a> View<'a> {
    pub fn new(derivation: &'a Derivation, notation: &'a dyn Notation, format: Format, options: &'a Options) -> Self {
        let Derivation { checked, steps, .. } = derivation;
        let (depth, max_steps, width) = match format {
            Format::Text => (24, 1000, 100),
            Format::Why => (8, 32 * checked.statements().len().min(30), 80),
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
            bounds: Bounds {
                depth: options.depth.unwrap_or(depth),
                nodes: options.max_steps.unwrap_or(max_steps),
                work: Cell::new(options.max_steps.unwrap_or(0).saturating_mul(WORK_PER_STEP).saturating_add(WORK)),
            },
            options,
            rules,
        }
    }

    pub fn calculus(&self) -> &'static str {
        match self.checked.calculus() {
            _ if self.checked.is_wellfounded() => "wellfounded",
            Calculus::Paper => "paper",
            Calculus::Pruned => "pruned",
        }
    }

    /// The caller's notice that no source bears out the names.
    pub fn unchecked(&self) -> Option<String> {
        self.options.unchecked.as_ref().map(|notice| format!("unchecked: {}", notice.replace(char::is_control, " ")))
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

    pub fn symbol(&self, symbol: u32) -> &'a Symbol {
        &self.checked.symbols()[symbol as usize]
    }

    /// What a function is called in a sentence.
    pub fn name(&self, function: u32) -> String {
        let own = self.printer.notation.name(self.symbol(function));
        shortened(own.as_deref().unwrap_or(self.printer.name(function)), self.printer.width.max(NAME))
    }

    pub fn role(&self, function: u32) -> Role {
        if self.options.internals { Role::Shown } else { self.printer.notation.role(self.symbol(function)) }
    }

    /// The role of the function that an expression calls, if it is a call.
    pub fn role_of(&self, expression: Expr) -> Role {
        let function = self.printer.view(expression).number().filter(|&s| self.symbol(s).kind == Kind::Function);
        function.map_or(Role::Shown, |function| self.role(function))
    }

    pub fn written(&self, rule: u32) -> Written {
        let written = self.printer.notation.rule(rule).unwrap_or_default();
        // The notation copies it afresh each time, which counts if it is very long.
        self.bounds.spend(written.variables.len() + written.text.as_ref().map_or(0, String::len) / 256);
        written
    }

    /// The rule that the user wrote, of which this may be a copy or a part.
    pub fn original(&self, rule: u32) -> u32 {
        let original = self.written(rule).original.filter(|&original| (original as usize) < self.checked.rules().len());
        original.filter(|_| !self.options.internals).unwrap_or(rule)
    }

    /// `rule 2 of path`
    pub fn rule_name(&self, rule: u32) -> String {
        let rule = self.original(rule);
        let counted = || format!("rule {} of {}", self.number(rule), self.name(self.function(rule)));
        self.written(rule).name.map_or_else(counted, |name| shortened(&name, self.printer.width.max(NAME) + NAME))
    }

    /// `rule 2 of path (line 7)`, if the source is at hand.
    pub fn cited(&self, rule: u32) -> String {
        self.rule_name(rule) + &self.written(rule).place.map(|place| format!(" ({place})")).unwrap_or_default()
    }

    /// The variables of a rule, if the source gives their names.
    pub fn variables(&self, rule: u32) -> Vec<Expr> {
        self.written(rule).variables.into_iter().map(|name| Expr::Named(name.into())).collect()
    }

    /// A part of a rule, as the source names its variables.
    pub fn in_rule(&self, rule: u32, part: TermId) -> Expr {
        Expr::Instance(part, self.variables(rule).into())
    }

    pub fn rule_text(&self, rule: u32) -> String {
        let rule = self.original(rule);
        match self.written(rule).text.filter(|_| !self.options.internals) {
            Some(text) => shortened(&text, self.printer.width.saturating_mul(QUOTED)),
            None => self.printer.rule(&self.checked.rules()[rule as usize], |part| self.in_rule(rule, part)),
        }
    }

    /// The two expressions of a comparison.
    pub fn compared(&self, comparison: Comparison) -> (Expr, Expr) {
        match comparison.sides {
            Sides::Evaluated(left, right) => (self.expression(left), self.expression(right)),
            Sides::Run(step) => {
                let Statement::Constraint(c) = self.checked.conclusion(step) else { unreachable!("it is a test run") };
                (c.left.into(), c.right.into())
            }
        }
    }

    /// What a comparison asks for, as a condition.
    pub fn asked(&self, comparison: Comparison) -> String {
        let (left, right) = self.compared(comparison);
        self.printer.condition(comparison.asked(), left, right)
    }

    pub fn run(&self, step: u32) -> &'a Run {
        let Made::Run(run) = self.steps.made(step) else { unreachable!("only a run has branches") };
        &self.steps.runs[run as usize]
    }

    pub fn is_total(&self, term: TermId) -> bool {
        !self.checked.has_bottom(term) && !self.checked.has_fail(term)
    }

    /// The program rules to list: at most `most`, with those in `used` first. They come in order.
    pub fn listing(&self, used: impl Iterator<Item = u32>, most: usize) -> Listing {
        let is_own = |&rule: &u32| self.role(self.function(rule)) == Role::Shown && self.original(rule) == rule;
        let own = (0..self.checked.rules().len() as u32).filter(is_own);
        let mut listed = std::collections::BTreeSet::new();
        for rule in used.map(|rule| self.original(rule)).filter(is_own).chain(own.clone()) {
            if listed.len() == most {
                break;
            }
            listed.insert(rule);
        }
        let own = own.count();
        let (more, made) = (own - listed.len(), self.checked.rules().len() - own);
        let more = (more > 0).then(|| format!("… {} not listed", counted(more, "more rule")));
        let made =
            (made > 0).then(|| format!("… {} of the translation not listed (--internals)", counted(made, "rule")));
        Listing { rules: listed.into_iter().collect(), notes: more.into_iter().chain(made).collect() }
    }
}

pub(crate) struct Listing {
    pub rules: Vec<u32>,
    /// What to say after them, if they are not the whole program.
    pub notes: Vec<String>,
}
