//! How each step of an accepted certificate is made. There can be millions, so their lists lie in shared tables.

use std::ops::Range;

use crwlf_check::explain::Event;
use crwlf_check::{Checked, TermId};
use crwlf_notation::print::Expr;

use crate::derivation::rule::{Rule, Standing};
use crate::derivation::run::Run;

/// Stands in [`Steps::links`] where there is no step, rule or value.
pub const NONE: u32 = u32::MAX;

pub fn optional(link: u32) -> Option<u32> {
    (link != NONE).then_some(link)
}

/// A family of rules makes steps of what the checker tells of its records.
pub trait Family {
    /// Whether it reads the records with this tag.
    fn takes(&self, tag: u32) -> bool;

    /// An event of one of its records, from [`Event::Record`] on.
    fn see(&mut self, event: Event, steps: &mut Steps);

    /// The checker has accepted the record that starts with these bytes.
    fn close(&mut self, _record: &[u8], _steps: &mut Steps) {}

    /// The checker has accepted the file, so its symbols are known. This is for accounts that were only begun.
    fn finish(&mut self, _checked: &Checked, _steps: &mut Steps) {}

    /// The memory that it takes, beside what [`Steps::bytes`] counts.
    fn bytes(&self) -> usize {
        0
    }
}

#[derive(Default)]
pub struct Steps {
    pub made: Vec<(&'static Rule, Made)>,
    pub told: Vec<Told>,
    /// The position of the account of each assertion, in the checker's order.
    pub asserted: Vec<u32>,
    told_bytes: usize,
    pub values: Vec<Value>,
    pub tried: Vec<Tried>,
    pub cycles: Vec<Cycle>,
    pub runs: Vec<Run>,
    pub links: Vec<u32>,
    pub members: Vec<TermId>,
}

/// A stretch of one of the tables.
#[derive(Clone, Copy, Default)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// Adds items to a table.
    pub fn of<T>(table: &mut Vec<T>, items: impl IntoIterator<Item = T>) -> Span {
        let start = table.len() as u32;
        table.extend(items);
        Span { start, end: table.len() as u32 }
    }
}

/// What there is to a step. A family with nothing in common with the others has [`Made::Told`].
#[derive(Clone, Copy)]
pub enum Made {
    /// From other steps, as in the paper. [`Steps::applied`] reads the links; `first` is the length of their first list.
    Applied { first: u32, links: Span },
    /// The value at this position.
    Value(u32),
    /// A call, by trying these rules. One that a cycle assumes may have a witness of its values.
    Call { tried: Span, witness: u32 },
    /// A part of what other steps give for the same call: one step down to a depth, or else a member of each.
    Narrowed { from: Span, depth: u32 },
    /// The run at this position.
    Run(u32),
    /// The account at this position.
    Told(u32),
}

/// A family's own account of a step or an assertion, or one point of that. Every format displays it as a tree.
pub struct Told {
    pub rule: &'static Rule,
    pub words: Vec<Word>,
    /// Positions of further accounts.
    pub points: Vec<u32>,
    /// The steps that it rests on.
    pub premises: Vec<u32>,
}

/// A piece of an account. All but text is written as the source has it.
pub enum Word {
    Text(String),
    Term(Expr),
    /// The program rule at this position, which the page also marks.
    Rule(u32),
    /// A point that starts with a function is displayed only if the function is.
    Function(u32),
    /// An equation, and then those that it assumes.
    Implication(Vec<[Expr; 2]>),
}

impl From<&str> for Word {
    fn from(text: &str) -> Self {
        Word::Text(text.into())
    }
}

/// `a, b or c`, where `last` is " or ".
pub fn listed(items: impl IntoIterator<Item = Vec<Word>>, last: &str) -> Vec<Word> {
    let items = Vec::from_iter(items);
    let count = items.len();
    let before = |position| (position > 0).then(|| Word::from(if position + 1 == count { last } else { ", " }));
    items.into_iter().enumerate().flat_map(|(position, item)| before(position).into_iter().chain(item)).collect()
}

/// What an evaluation finds for an expression.
#[derive(Clone, Copy)]
pub struct Value {
    /// As it stands in the rule or the statement.
    pub expression: TermId,
    /// The members, in increasing order. There are none if the set is that of the one step in `calls`.
    pub members: Span,
    /// A value for each argument, or [`NONE`] for a c-term. A c-term has no such list.
    pub arguments: Span,
    /// The step for each tuple of a call, or [`NONE`] for one that is left.
    pub calls: Span,
}

/// A program rule that is tried on a call in an evaluation.
#[derive(Clone, Copy)]
pub struct Tried {
    pub rule: u32,
    pub outcome: Outcome,
    /// The two sides of each condition that is looked at, and then the body if the rule applies.
    pub values: Span,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Outcome {
    /// The arguments are not evaluated far enough to match, or rule 5 leaves it untried.
    Untried,
    /// The condition at this position fails.
    Refuted(u32),
    /// Some condition neither holds nor fails.
    Undecided,
    Applies,
}

pub struct Cycle {
    /// The steps of the calls that it assumes.
    pub calls: Range<u32>,
    /// The first step after it.
    pub end: u32,
}

/// One application of a rule of the paper, with other steps by position.
#[derive(Default)]
pub struct Applied<'a> {
    pub program_rule: Option<u32>,
    /// The position of the condition that rule 7 refutes.
    pub refuted: Option<u32>,
    /// The premises about the arguments of a term or the sides of a constraint.
    pub arguments: &'a [u32],
    pub conditions: &'a [u32],
    pub body: Option<u32>,
    pub contributions: &'a [u32],
    /// Steps that only lend their expressions. They are not premises.
    pub mentions: &'a [u32],
}

impl Applied<'_> {
    /// What becomes of its program rule.
    pub fn outcome(&self) -> Outcome {
        self.refuted.map(Outcome::Refuted).or(self.body.map(|_| Outcome::Applies)).unwrap_or(Outcome::Untried)
    }
}

impl Steps {
    /// Keeps an account, and gives its position: for [`Made::Told`], [`Told::points`] or [`Steps::asserted`].
    pub fn tell(&mut self, told: Told) -> u32 {
        self.told_bytes += size_of::<Told>() + 2 * size_of_val(&*told.words) + size_of_val(&*told.premises);
        Span::of(&mut self.told, [told]).start
    }

    /// Adds a point to an account, and gives its position.
    pub fn point(&mut self, parent: u32, rule: &'static Rule, words: Vec<Word>) -> u32 {
        let point = self.tell(Told { rule, words, points: Vec::new(), premises: Vec::new() });
        self.told[parent as usize].points.push(point);
        point
    }

    pub fn made(&self, step: u32) -> Made {
        self.made[step as usize].1
    }

    pub fn rule(&self, step: u32) -> &'static Rule {
        self.made[step as usize].0
    }

    pub fn links(&self, span: Span) -> &[u32] {
        &self.links[span.range()]
    }

    /// `None` unless the paper has its rule. None has both arguments and mentions, or conditions and contributions.
    pub fn applied(&self, step: u32) -> Option<Applied<'_>> {
        let Made::Applied { first, links } = self.made(step) else { return None };
        let (singles, lists) = self.links(links).split_first_chunk()?;
        let [program_rule, refuted, body] = singles.map(optional);
        let mut applied = Applied { program_rule, refuted, body, ..Applied::default() };
        let (first, second) = lists.split_at(first as usize);
        let rule = self.rule(step).standing;
        let only_mentions = matches!(rule, Standing::Paper(_, 1) | Standing::Paper(2, 5..=7));
        *if only_mentions { &mut applied.mentions } else { &mut applied.arguments } = first;
        *if rule == Standing::Paper(2, 4) { &mut applied.contributions } else { &mut applied.conditions } = second;
        Some(applied)
    }

    /// The positions of the rules that are tried on the call of a step.
    pub fn tried(&self, step: u32) -> Range<u32> {
        if let Made::Call { tried, .. } = self.made(step) { tried.start..tried.end } else { 0..0 }
    }

    /// The position of the cycle that assumes a step.
    pub fn cycle_of(&self, step: u32) -> Option<usize> {
        let position = self.cycles.partition_point(|cycle| cycle.calls.end <= step);
        self.cycles.get(position).filter(|cycle| cycle.calls.contains(&step)).map(|_| position)
    }

    /// The steps that a step rests on, each as often as it is used.
    pub fn premises(&self, step: u32) -> Vec<u32> {
        let tried = self.tried(step).map(|position| self.tried[position as usize].values);
        let mut values: Vec<u32> = tried.flat_map(|values| self.links(values)).copied().collect();
        let mut premises = Vec::new();
        match self.made(step) {
            Made::Applied { .. } => {
                let Applied { arguments, conditions, body, contributions, .. } = self.applied(step).unwrap_or_default();
                return [arguments, conditions, body.as_slice(), contributions].concat();
            }
            Made::Value(value) => values.push(value),
            Made::Call { .. } => {}
            Made::Narrowed { from, .. } => premises.extend(self.links(from)),
            Made::Run(run) => premises.extend(&self.runs[run as usize].premises),
            Made::Told(told) => premises.extend(&self.told[told as usize].premises),
        }
        // The outermost calls are found first, and are computed last.
        let mut calls = Vec::new();
        while let Some(value) = values.pop() {
            let value = &self.values[value as usize];
            calls.extend(self.links(value.calls).iter().rev().copied().filter_map(optional));
            values.extend(self.links(value.arguments).iter().copied().filter_map(optional));
        }
        premises.extend(calls.iter().rev());
        premises
    }

    /// About the memory that the tables take, without the runs.
    pub fn bytes(&self) -> usize {
        let lists =
            self.told_bytes + size_of_val(&*self.links) + size_of_val(&*self.members) + size_of_val(&*self.cycles);
        lists + size_of_val(&*self.made) + size_of_val(&*self.values) + size_of_val(&*self.tried)
    }
}
