//! A derivation in the words of its source: what its functions, rules and variables are called.

use std::ops::{Deref, Range};
use std::sync::Arc;

use crwlf_check::format::{Calculus, Kind};
use crwlf_check::{Checked, Head, Statement, TermId};
use crwlf_notation::print::{Expr, Printer, Sentence, counted, shortened};
use crwlf_notation::{Lines, Notation, Role, Written};

use crate::derivation::steps::{Steps, Word};
use crate::derivation::view::{Comparison, Evaluated, Sides, VISITS, View};
use crate::options::Options;

/// The work for one display, and what each step that the user asks for adds to it.
const WORK: usize = 40 << 20;
const WORK_PER_STEP: usize = 1 << 10;
/// The characters of a function's name that are shown however small the width is.
const NAME: usize = 60;
/// The most pieces of an account on one line.
const WORDS: usize = 120;
/// How many times wider than a term a rule may be that is quoted from its source.
const QUOTED: usize = 8;

/// What is to be explained, and how.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub checked: &'a Checked,
    pub steps: &'a Steps,
    /// The size of the file.
    pub bytes: usize,
    pub notation: &'a dyn Notation,
    pub options: &'a Options,
}

/// How much a format displays where the options leave that open.
pub struct Scale {
    pub depth: usize,
    pub steps: usize,
    pub width: usize,
}

/// A [`View`] with words.
pub struct Explanation<'a> {
    view: View<'a>,
    pub printer: Printer<'a>,
    pub options: &'a Options,
    pub max_depth: usize,
    pub max_steps: usize,
}

impl<'a> Deref for Explanation<'a> {
    type Target = View<'a>;

    fn deref(&self) -> &View<'a> {
        &self.view
    }
}

impl<'a> Explanation<'a> {
    pub fn new(Request { checked, steps, notation, options, .. }: Request<'a>, default: Scale) -> Self {
        let work = options.max_steps.unwrap_or(0).saturating_mul(WORK_PER_STEP).saturating_add(WORK);
        let notation = notation.internal().filter(|_| options.internals).unwrap_or(notation);
        let printer = Printer::new(checked, notation, options.width.unwrap_or(default.width));
        let (max_depth, max_steps) =
            (options.depth.unwrap_or(default.depth), options.max_steps.unwrap_or(default.steps));
        Explanation { view: View::new(checked, steps, work), printer, options, max_depth, max_steps }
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
        self.options.unchecked.as_ref().map(|notice| format!("unchecked: {}", shortened(notice, usize::MAX)))
    }

    /// `14 steps in the paper calculus`
    pub fn summary(&self) -> String {
        format!("{} in the {} calculus", counted(self.checked.steps(), "step"), self.calculus())
    }

    pub fn conclusion(&self, step: u32) -> Sentence {
        self.printer.conclusion_with(step, |rule| self.subscript(rule))
    }

    /// The words of a family's own account.
    pub fn told(&self, told: u32) -> String {
        let word = |word: &Word| match word {
            Word::Text(text) => shortened(text, usize::MAX),
            Word::Term(term) => self.printer.term(term.clone()),
            &Word::Rule(rule) => self.cited(rule),
            &Word::Function(function) => format!("`{}`", self.name(function).trim_matches('`')),
            Word::Implication(equations) => self.printer.implication(&equations[1..], &equations[0]),
        };
        let words = self.steps.told[told as usize].words.iter();
        words.take(WORDS).map(word).collect::<String>()
            + if self.steps.told[told as usize].words.len() > WORDS { " …" } else { "" }
    }

    /// The points of an account, without those about what a translation added.
    pub fn points(&self, told: u32) -> impl Iterator<Item = u32> {
        self.steps.told[told as usize].points.iter().copied().filter(|&point| {
            !matches!(self.steps.told[point as usize].words[..], [Word::Function(function), ..] if self.role(function) != Role::Shown)
        })
    }

    /// The positions of the assertions: what the certificate claims beside its statements.
    pub fn assertions(&self) -> Range<usize> {
        0..self.checked.print_assertions(0).len()
    }

    pub fn assertion(&self, position: usize) -> String {
        shortened(&self.checked.print_assertion(position, &|term| self.printer.term(term)), usize::MAX)
    }

    pub fn expression(&self, evaluated: Evaluated) -> Expr {
        match evaluated {
            Evaluated::Step(step) => self.sas(step).0.into(),
            Evaluated::Inner(value, within) => {
                let expression = self.steps.values[value as usize].expression;
                let Some((step, rule)) = within else { return expression.into() };
                Expr::Instance(expression, self.bindings(rule, self.sas(step).0.into()))
            }
        }
    }

    /// What the variables of a rule stand for in a call. One that the call is too little evaluated for keeps its name.
    pub fn bindings(&self, rule: u32, call: Expr) -> Arc<[Expr]> {
        let mut bindings = self.variables(rule);
        let mut pending = vec![(self.checked.rules()[rule as usize].head, self.printer.view(call))];
        for _ in 0..VISITS {
            let Some((pattern, term)) = pending.pop() else { break };
            match self.checked.term(pattern) {
                (Head::Variable(_), _) if term.expr == Expr::Elided => {}
                (Head::Variable(number), _) => {
                    let unnamed = (bindings.len()..=number as usize).map(|n| Expr::Named(format!("X{}", n + 1).into()));
                    bindings.extend(unnamed);
                    bindings[number as usize] = term.expr;
                }
                (Head::Symbol(symbol), patterns) => {
                    if term.number() == Some(symbol) && term.expr != Expr::Stored(pattern) {
                        self.spend(patterns.len());
                        pending.extend(patterns.iter().copied().zip(term.arguments()));
                    }
                }
            }
        }
        bindings.into()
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
        self.spend(written.variables.len() + written.text.as_ref().map_or(0, String::len) / 256);
        written
    }

    /// The rule that the user wrote, of which this may be a copy or a part.
    pub fn original(&self, rule: u32) -> u32 {
        let original = self.written(rule).original.filter(|&original| (original as usize) < self.checked.rules().len());
        original.filter(|_| !self.options.internals).unwrap_or(rule)
    }

    /// The lines of a rule in the user's own files.
    pub fn lines(&self, rule: u32) -> Option<Lines> {
        self.written(rule).lines.or_else(|| self.written(self.original(rule)).lines)
    }

    /// Whether a rule is one that was written, or is made of one, and not merely a translation's.
    pub fn is_own(&self, rule: u32) -> bool {
        let is_shown = self.role(self.function(self.original(rule))) == Role::Shown;
        !self.written(rule).is_foreign && (is_shown || self.lines(rule).is_some())
    }

    /// The number of a rule, or 0 if its source has another for it, or none.
    pub fn subscript(&self, rule: u32) -> u32 {
        let number = self.number(rule);
        if self.written(rule).name.is_none_or(|name| name.starts_with(&format!("rule {number} "))) { number } else { 0 }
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
            Sides::Step(step) => {
                let Statement::Constraint(c) = self.checked.conclusion(step) else { unreachable!("it compares") };
                (c.left.into(), c.right.into())
            }
        }
    }

    /// What a comparison asks for, as a condition.
    pub fn asked(&self, comparison: Comparison) -> String {
        let (left, right) = self.compared(comparison);
        self.printer.condition(comparison.asked(), left, right)
    }

    /// The program rules to list: at most `most`, with those in `used` first. They come in order, and with what
    /// to say after them.
    pub fn listing(&self, used: impl Iterator<Item = u32>, most: usize) -> (Vec<u32>, Vec<String>) {
        let is_own = |&rule: &u32| self.is_own(rule) && self.original(rule) == rule;
        let own = (0..self.checked.rules().len() as u32).filter(is_own);
        let mut listed = std::collections::BTreeSet::new();
        let mut wanted = used.map(|rule| self.original(rule)).filter(is_own).chain(own.clone());
        wanted.any(|rule| listed.insert(rule) && listed.len() == most);
        let own = own.count();
        let (more, made) = (own - listed.len(), self.checked.rules().len() - own);
        let more = (more > 0).then(|| format!("… {} not listed", counted(more, "more rule")));
        let made =
            (made > 0).then(|| format!("… {} of the translation not listed (--internals)", counted(made, "rule")));
        let mut listed = Vec::from_iter(listed);
        listed.sort_by_cached_key(|&rule| self.lines(rule).map_or((true, None), |lines| (false, Some(lines))));
        (listed, more.into_iter().chain(made).collect())
    }
}
