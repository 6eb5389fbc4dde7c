//! Compares what the two checkers make of a valid file, without unfolding shared terms.

use std::cell::RefCell;
use std::collections::HashMap;

use crwlf_check::format::{FIRST_DECLARED, Kind};
use crwlf_check::{Checked, Constraint, Head, Relation, Statement, TermId};

use crate::Calculus;

/// Stands for a term in a frame. No name holds it.
const HOLE: &str = "\0";

/// A line that the verified checker must print.
struct Line {
    frame: String,
    terms: Vec<usize>,
    /// The terms after the first may come in any order.
    has_set: bool,
}

impl Line {
    /// Here `%` stands for a term.
    fn new(frame: &str, terms: Vec<usize>) -> Self {
        Line { frame: frame.replace('%', HOLE), terms, has_set: frame.contains('{') }
    }
}

/// Numbers the terms of both checkers, so that equal terms get equal numbers.
#[derive(Default)]
struct Terms(HashMap<(String, Vec<usize>), usize>);

impl Terms {
    fn number(&mut self, head: String, arguments: Vec<usize>) -> usize {
        let next = self.0.len();
        *self.0.entry((head, arguments)).or_insert(next)
    }
}

fn label(name: &str, is_variable: bool) -> String {
    format!("{}`{name}`", if is_variable { "_" } else { "" })
}

/// Where the report departs from the calculus, symbols, rules, statements and assertions of `checked`, if it does.
pub(super) fn difference(checked: &Checked, report: &[&str]) -> Option<String> {
    let mut terms = Terms::default();
    let mut expected = Expected { checked, terms: &mut terms, known: HashMap::new() }.lines().into_iter();
    let mut reader = Reader { terms, abbreviations: vec![], rest: "" };
    for text in report {
        let agreement = match text.strip_prefix("let ") {
            Some(definition) => reader.define(definition),
            None => expected.next().and_then(|line| reader.line(text, line)),
        };
        if agreement.is_none() {
            return Some(format!("only crwlf-verified has this unchecked line: {}", super::brief(text)));
        }
    }
    let line = expected.next()?;
    Some(format!("crwlf-verified leaves out a line that starts with `{}`", line.frame.split(' ').next()?))
}

struct Expected<'a> {
    checked: &'a Checked,
    terms: &'a mut Terms,
    known: HashMap<usize, usize>,
}

impl Expected<'_> {
    fn lines(mut self) -> Vec<Line> {
        let checked = self.checked;
        let mut lines = vec![Line::new(&format!("calculus {}", Calculus::of(checked)), vec![])];
        for symbol in &checked.symbols()[FIRST_DECLARED as usize..] {
            let name = self.terms.number(label(&symbol.name, symbol.kind == Kind::Variable), vec![]);
            lines.push(Line::new(&format!("{:?} %/{}", symbol.kind, symbol.arity).to_lowercase(), vec![name]));
        }
        for rule in checked.rules() {
            let (mut frame, mut terms) = (String::from("rule % -> %"), vec![rule.head, rule.body]);
            for (n, condition) in rule.conditions.iter().enumerate() {
                frame += if n == 0 { " <= " } else { ", " };
                frame += constraint(condition);
                terms.extend([condition.left, condition.right]);
            }
            lines.push(self.line(frame, terms));
        }
        for &step in checked.statements() {
            let (frame, terms) = match checked.conclusion(step) {
                Statement::Sas(e, sas) => {
                    let sign = if checked.is_approximate(step) { "<~" } else { "<|" };
                    (format!("% {sign} {{{}}}", vec!["%"; sas.len()].join(",")), [&[e], sas].concat())
                }
                Statement::Constraint(c) => (constraint(&c).into(), vec![c.left, c.right]),
                Statement::Reduces(e, t) => ("% -> %".into(), vec![e, t]),
                Statement::CrwlConstraint(c) => (format!("{} in CRWL", constraint(&c)), vec![c.left, c.right]),
                Statement::Contribution(..) => ("a contribution".into(), vec![]),
            };
            lines.push(self.line(format!("statement {frame}"), terms));
        }
        lines.extend((0..checked.print_assertions(0).len()).map(|position| self.assertion(position)));
        lines
    }

    /// A family may ask for the texts of its terms in any order, so each is marked with its position.
    fn assertion(&mut self, position: usize) -> Line {
        let asked = RefCell::new(Vec::new());
        let text = self.checked.print_assertion(position, &|term| {
            asked.borrow_mut().push(term);
            format!("{HOLE}{}{HOLE}", asked.borrow().len() - 1)
        });
        let (asked, parts) = (asked.into_inner(), || text.split(HOLE));
        let terms = parts().skip(1).step_by(2).flat_map(str::parse::<usize>).map(|n| self.number(asked[n])).collect();
        Line { frame: format!("assertion {}", Vec::from_iter(parts().step_by(2)).join(HOLE)), terms, has_set: false }
    }

    fn line(&mut self, frame: String, terms: Vec<TermId>) -> Line {
        Line::new(&frame, terms.into_iter().map(|term| self.number(term)).collect())
    }

    fn number(&mut self, term: TermId) -> usize {
        let mut pending = vec![(term, false)];
        while let Some((term, ready)) = pending.pop() {
            let (head, arguments) = self.checked.term(term);
            if ready {
                let arguments = arguments.iter().map(|argument| self.known[&argument.index()]).collect();
                let head = self.head(head);
                self.known.insert(term.index(), self.terms.number(head, arguments));
            } else if !self.known.contains_key(&term.index()) {
                pending.push((term, true));
                pending.extend(arguments.iter().map(|&argument| (argument, false)));
            }
        }
        self.known[&term.index()]
    }

    fn head(&self, head: Head) -> String {
        match head {
            Head::Variable(n) => label(&format!("X{}", n + 1), true),
            Head::Symbol(0) => "#bot".into(),
            Head::Symbol(1) => "#fail".into(),
            Head::Symbol(n) => {
                let symbol = &self.checked.symbols()[n as usize];
                label(&symbol.name, symbol.kind == Kind::Variable)
            }
        }
    }
}

fn constraint(constraint: &Constraint) -> &'static str {
    match constraint.relation {
        Relation::Joinable => "% == %",
        Relation::Divergent => "% <> %",
        Relation::NotJoinable => "% >/< %",
        Relation::NotDivergent => "% </> %",
    }
}

struct Reader<'a> {
    terms: Terms,
    abbreviations: Vec<usize>,
    rest: &'a str,
}

impl<'a> Reader<'a> {
    fn define(&mut self, definition: &'a str) -> Option<()> {
        self.rest = definition.strip_prefix(&format!("${} = ", self.abbreviations.len() + 1))?;
        let term = self.term()?;
        self.abbreviations.push(term);
        self.rest.is_empty().then_some(())
    }

    fn line(&mut self, text: &'a str, mut expected: Line) -> Option<()> {
        let (mut words, mut terms) = (expected.frame.split(HOLE), vec![]);
        self.rest = text.strip_prefix(words.next()?)?;
        for between in words {
            terms.push(self.term()?);
            self.rest = self.rest.strip_prefix(between)?;
        }
        if expected.has_set {
            terms[1..].sort_unstable();
            expected.terms[1..].sort_unstable();
        }
        (self.rest.is_empty() && terms == expected.terms).then_some(())
    }

    fn term(&mut self) -> Option<usize> {
        let mut open: Vec<(String, Vec<usize>)> = vec![];
        loop {
            let mut term = if self.eat("$") {
                let number: usize = self.word().parse().ok()?;
                *self.abbreviations.get(number.checked_sub(1)?)?
            } else {
                let head = self.head()?;
                if self.eat("(") {
                    open.push((head, vec![]));
                    continue;
                }
                self.terms.number(head, vec![])
            };
            loop {
                let Some((_, arguments)) = open.last_mut() else { return Some(term) };
                arguments.push(term);
                if self.eat(",") {
                    break;
                }
                let (head, arguments) = open.pop().filter(|_| self.eat(")"))?;
                term = self.terms.number(head, arguments);
            }
        }
    }

    fn head(&mut self) -> Option<String> {
        let is_variable = self.eat("_") || self.rest.starts_with(|c: char| c.is_ascii_uppercase());
        Some(if self.eat("#") {
            format!("#{}", self.word())
        } else if self.eat("`") {
            let name;
            (name, self.rest) = self.rest.split_once('`')?;
            label(name, is_variable)
        } else {
            label(self.word(), is_variable)
        })
    }

    fn word(&mut self) -> &'a str {
        let rest = self.rest.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || "_'".contains(c));
        let word = &self.rest[..self.rest.len() - rest.len()];
        self.rest = rest;
        word
    }

    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }
}
