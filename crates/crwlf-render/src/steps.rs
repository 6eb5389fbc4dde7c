//! How each step of an accepted certificate is made. There can be millions, so their lists lie in shared tables.

use std::ops::Range;

use crwlf_check::TermId;

use crate::run::Run;

/// Stands in [`Steps::links`] where there is no step, rule or value.
pub(crate) const NONE: u32 = u32::MAX;

pub(crate) fn optional(link: u32) -> Option<u32> {
    (link != NONE).then_some(link)
}

#[derive(Default)]
pub(crate) struct Steps {
    pub made: Vec<Made>,
    pub values: Vec<Value>,
    pub tried: Vec<Tried>,
    pub cycles: Vec<Cycle>,
    pub runs: Vec<Run>,
    pub links: Vec<u32>,
    pub members: Vec<TermId>,
}

/// A stretch of one of the tables.
#[derive(Clone, Copy, Default)]
pub(crate) struct Span {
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

#[derive(Clone, Copy)]
pub(crate) enum Made {
    /// By a rule of the paper. [`Steps::applied`] reads the links; `first` is the length of their first list.
    Paper {
        table: u8,
        rule: u8,
        first: u32,
        links: Span,
    },
    /// The value at this position.
    Evaluation(u32),
    /// A call, by trying these rules.
    Derived(Span),
    /// A call that a cycle assumes, and then derives by trying these rules.
    Assumed {
        witness: u32,
        tried: Span,
    },
    Cut {
        premise: Option<u32>,
        depth: u32,
    },
    /// A member of each of these steps.
    Gather(Span),
    /// The run or test run at this position.
    Run(u32),
    Reduction(u32),
}

/// What an evaluation finds for an expression.
#[derive(Clone, Copy)]
pub(crate) struct Value {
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
pub(crate) struct Tried {
    pub rule: u32,
    pub outcome: Outcome,
    /// The two sides of each condition that is looked at, and then the body if the rule applies.
    pub values: Span,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Outcome {
    /// The arguments are not evaluated far enough to match, or rule 5 leaves it untried.
    Untried,
    /// The condition at this position fails.
    Refuted(u32),
    /// Some condition neither holds nor fails.
    Undecided,
    Applies,
}

pub(crate) struct Cycle {
    /// The steps of the calls that it assumes.
    pub calls: Range<u32>,
    /// The first step after it.
    pub end: u32,
}

/// One application of a rule of the paper, with other steps by position.
#[derive(Default)]
pub(crate) struct Applied<'a> {
    pub table: u8,
    pub rule: u8,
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

    pub fn premises(&self) -> impl Iterator<Item = u32> {
        self.arguments.iter().chain(self.conditions).chain(&self.body).chain(self.contributions).copied()
    }
}

impl Steps {
    pub fn made(&self, step: u32) -> Made {
        self.made[step as usize]
    }

    pub fn links(&self, span: Span) -> &[u32] {
        &self.links[span.range()]
    }

    /// No rule has both arguments and mentions, or both conditions and contributions.
    pub fn push_applied(&mut self, applied: &Applied) {
        let singles = [applied.program_rule, applied.refuted, applied.body].map(|link| link.unwrap_or(NONE));
        let lists = [&singles, applied.arguments, applied.mentions, applied.conditions, applied.contributions];
        let links = Span::of(&mut self.links, lists.into_iter().flatten().copied());
        let first = (applied.arguments.len() + applied.mentions.len()) as u32;
        self.made.push(Made::Paper { table: applied.table, rule: applied.rule, first, links });
    }

    /// `None` for a step by a derived rule.
    pub fn applied(&self, step: u32) -> Option<Applied<'_>> {
        let Made::Paper { table, rule, first, links } = self.made(step) else { return None };
        let (singles, lists) = self.links(links).split_first_chunk()?;
        let [program_rule, refuted, body] = singles.map(optional);
        let mut applied = Applied { table, rule, program_rule, refuted, body, ..Applied::default() };
        let (first, second) = lists.split_at(first as usize);
        let only_mentions = matches!((table, rule), (_, 1) | (2, 5..=7));
        *if only_mentions { &mut applied.mentions } else { &mut applied.arguments } = first;
        *if (table, rule) == (2, 4) { &mut applied.contributions } else { &mut applied.conditions } = second;
        Some(applied)
    }

    /// The positions of the rules that are tried on the call of a step.
    pub fn tried(&self, step: u32) -> Range<u32> {
        match self.made(step) {
            Made::Derived(tried) | Made::Assumed { tried, .. } => tried.start..tried.end,
            _ => 0..0,
        }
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
            Made::Paper { .. } => premises.extend(self.applied(step).iter().flat_map(Applied::premises)),
            Made::Evaluation(value) => values.push(value),
            Made::Derived(_) | Made::Assumed { .. } => {}
            Made::Cut { premise, .. } => premises.extend(premise),
            Made::Gather(steps) => premises.extend(self.links(steps)),
            Made::Run(run) => premises.extend(&self.runs[run as usize].premises),
            Made::Reduction(premise) => premises.push(premise),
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
        fn of<T>(table: &[T]) -> usize {
            size_of_val(table)
        }
        of(&self.made) + of(&self.values) + of(&self.tried) + of(&self.cycles) + of(&self.links) + of(&self.members)
    }
}
