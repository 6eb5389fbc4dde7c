//! Compares what the two checkers make of a valid file, without unfolding shared terms.

use std::collections::HashMap;

use crwlf::Calculus;
use crwlf_check::format::{FIRST_DECLARED, Kind};
use crwlf_check::{Checked, Constraint, Head, Relation, Statement, TermId};

/// A line of the verified checker's report, with `%` where each term stands.
#[derive(PartialEq)]
struct Line {
    frame: String,
    terms: Vec<usize>,
}

impl Line {
    fn new(frame: impl Into<String>, mut terms: Vec<usize>) -> Self {
        let frame = frame.into();
        if frame.contains('{') {
            terms[1..].sort_unstable();
        }
        Self { frame, terms }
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

/// Where the report departs from the calculus, symbols, rules and statements of `checked`, if it does.
pub fn difference(checked: &Checked, report: &[&str]) -> Option<String> {
    let mut terms = Terms::default();
    let mut expected = Expected { checked, terms: &mut terms, known: HashMap::new() }.lines().into_iter();
    let mut reader = Reader { terms, abbreviations: vec![], rest: "" };
    for text in report {
        let agrees = match text.strip_prefix("let ") {
            Some(definition) => reader.define(definition).is_some(),
            None => reader.line(text).is_some_and(|line| Some(line) == expected.next()),
        };
        if !agrees {
            return Some(format!("crwlf-check does not have: {text:.300}"));
        }
    }
    expected.next().map(|line| format!("the verified checker does not have: {:.300}", line.frame))
}

struct Expected<'a> {
    checked: &'a Checked,
    terms: &'a mut Terms,
    known: HashMap<usize, usize>,
}

impl Expected<'_> {
    fn lines(mut self) -> Vec<Line> {
        let checked = self.checked;
        let mut lines = vec![Line::new(format!("calculus {}", Calculus::of(checked)), vec![])];
        for symbol in &checked.symbols()[FIRST_DECLARED as usize..] {
            let name = self.terms.number(label(&symbol.name, symbol.kind == Kind::Variable), vec![]);
            lines.push(Line::new(format!("{:?} %/{}", symbol.kind, symbol.arity).to_lowercase(), vec![name]));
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
        lines
    }

    fn line(&mut self, frame: String, terms: Vec<TermId>) -> Line {
        Line::new(frame, terms.into_iter().map(|term| self.number(term)).collect())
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

    fn line(&mut self, text: &'a str) -> Option<Line> {
        let (keyword, rest) = text.split_once(' ')?;
        if keyword == "calculus" {
            return Some(Line::new(text, vec![]));
        }
        self.rest = rest.strip_suffix(" in CRWL").unwrap_or(rest);
        let suffix = &rest[self.rest.len()..];
        let (mut frame, mut terms) = (format!("{keyword} "), vec![]);
        while let Some(next) = self.rest.chars().next() {
            if next.is_ascii_alphabetic() || "_`#$".contains(next) {
                terms.push(self.term()?);
                frame.push('%');
            } else {
                self.rest = &self.rest[next.len_utf8()..];
                frame.push(next);
            }
        }
        (!terms.is_empty()).then(|| Line::new(frame + suffix, terms))
    }

    /// The recursion is shallow: the verified checker abbreviates every long argument.
    fn term(&mut self) -> Option<usize> {
        if self.eat("$") {
            let number: usize = self.word().parse().ok()?;
            return self.abbreviations.get(number.checked_sub(1)?).copied();
        }
        let is_variable = self.eat("_") || self.rest.starts_with(|c: char| c.is_ascii_uppercase());
        let head = if self.eat("#") {
            format!("#{}", self.word())
        } else if self.eat("`") {
            let name;
            (name, self.rest) = self.rest.split_once('`')?;
            label(name, is_variable)
        } else {
            label(self.word(), is_variable)
        };
        let mut arguments = vec![];
        while self.eat(if arguments.is_empty() { "(" } else { "," }) {
            arguments.push(self.term()?);
        }
        (arguments.is_empty() || self.eat(")")).then(|| self.terms.number(head, arguments))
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
