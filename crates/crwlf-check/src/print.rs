//! Terms, statements and rules as source text. What does not fit in its width ends in `…`.

use std::ops::Range;

use hashbrown::HashMap;

use crate::format::Kind;
use crate::kernel::program::Rule;
use crate::kernel::statement::{Constraint, Head, Relation, Statement, TermId};
use crate::kernel::steps::{Steps, mark};
use crate::kernel::terms::{Terms, has};

/// The width of a term in an error.
pub(crate) const BRIEF: usize = 200;
/// A rule may have any number of conditions, so it is cut at this many bytes if its width is less.
const LONG_RULE: usize = 1 << 20;
/// A term of this many bytes is copied when it comes again. Shorter ones are quicker to print than to remember.
const WORTH_COPYING: usize = 64;

#[derive(Clone, Copy)]
pub(crate) struct Printer<'a> {
    pub terms: &'a Terms,
    pub names: &'a [String],
}

enum Piece<'a> {
    Text(&'static str),
    Term(TermId),
    /// Each of these terms after a comma.
    Rest(&'a [TermId]),
    /// The elements of a list that is not empty, and its closing bracket.
    Elements(TermId),
    /// What follows an element of a list.
    Tail(TermId),
    /// The text from this byte and this character on is that of a term or, for a list, of its `Elements`.
    Printed(TermId, usize, usize),
}

impl<'a> Printer<'a> {
    pub fn brief(self, term: TermId) -> String {
        self.sequence(&[term], BRIEF)
    }

    /// Values come first, then the members with F, then those with ⊥.
    pub fn set(self, members: &[TermId], width: usize) -> String {
        let mut members = members.to_vec();
        members.sort_by_key(|&t| (self.terms.has(t, has::BOTTOM), t == Terms::FAIL, self.terms.has(t, has::FAIL)));
        format!("{{{}}}", self.sequence(&members, width))
    }

    pub fn step(self, steps: &Steps, step: usize, width: usize) -> String {
        let term = |term| self.sequence(&[term], width);
        let sign = if steps.is(step, mark::APPROXIMATE) { "<~" } else { "<|" };
        match steps.conclusion(step) {
            Statement::Sas(e, set) => format!("{} {sign} {}", term(e), self.set(set, width)),
            Statement::Contribution(rule, call, set) => {
                format!("{} {sign} {} by program rule {rule}", term(call), self.set(set, width))
            }
            Statement::Constraint(constraint) => self.constraint(constraint, width),
            Statement::Reduces(e, t) => format!("{} -> {}", term(e), term(t)),
            Statement::CrwlConstraint(constraint) => format!("{} in CRWL", self.constraint(constraint, width)),
        }
    }

    pub fn rule(self, rule: &Rule, width: usize) -> String {
        let mut text = format!("{} -> {}", self.sequence(&[rule.head], width), self.sequence(&[rule.body], width));
        for (index, &condition) in rule.conditions.iter().enumerate() {
            text += if index == 0 { " <= " } else { ", " };
            if text.len() > width.max(LONG_RULE) {
                return text + "….";
            }
            text += &self.constraint(condition, width);
        }
        text + "."
    }

    fn constraint(self, Constraint { relation, left, right }: Constraint, width: usize) -> String {
        let operator = match relation {
            Relation::Joinable => "==",
            Relation::Divergent => "<>",
            Relation::NotJoinable => ">/<",
            Relation::NotDivergent => "</>",
        };
        format!("{} {operator} {}", self.sequence(&[left], width), self.sequence(&[right], width))
    }

    /// Terms between commas, in at most `width` characters and a mark.
    ///
    /// The width bounds time and memory too. A shared subterm is copied from where it was first printed.
    pub fn sequence(self, terms: &'a [TermId], width: usize) -> String {
        let (mut text, mut characters, mut pieces) = (String::new(), 0, Vec::new());
        let mut printed = HashMap::<TermId, (Range<usize>, usize)>::new();
        if let [first, rest @ ..] = terms {
            pieces.extend([Piece::Rest(rest), Piece::Term(*first)]);
        }
        while let Some(piece) = pieces.pop() {
            let before = text.len();
            match piece {
                Piece::Text(piece) => text += piece,
                Piece::Rest([]) => {}
                Piece::Rest([next, rest @ ..]) => {
                    text += ",";
                    pieces.extend([Piece::Rest(rest), Piece::Term(*next)]);
                }
                Piece::Term(list) if self.is_named(list, "[|]", 2) => {
                    text += "[";
                    pieces.push(Piece::Elements(list));
                }
                Piece::Tail(list) if self.is_named(list, "[|]", 2) => {
                    text += ",";
                    pieces.push(Piece::Elements(list));
                }
                Piece::Tail(term) if self.is_named(term, "[]", 0) => text += "]",
                Piece::Tail(term) => pieces.extend([Piece::Text("]"), Piece::Term(term), Piece::Text("|")]),
                Piece::Term(term) | Piece::Elements(term) => match printed.get(&term) {
                    Some((bytes, length)) if characters + length <= width => text.extend_from_within(bytes.clone()),
                    _ => {
                        pieces.push(Piece::Printed(term, before, characters));
                        self.open(term, &mut text, &mut pieces);
                    }
                },
                Piece::Printed(term, start, first) => {
                    if before - start >= WORTH_COPYING {
                        printed.insert(term, (start..before, characters - first));
                    }
                }
            }
            characters += text[before..].chars().count();
            if characters > width {
                text.truncate(before);
                return text + "…";
            }
        }
        text
    }

    /// Writes what a term starts with, and leaves its arguments to come.
    fn open(self, term: TermId, text: &mut String, pieces: &mut Vec<Piece<'a>>) {
        let arguments = self.terms.arguments(term);
        match self.terms.head(term) {
            _ if self.is_named(term, "[|]", 2) => {
                return pieces.extend([Piece::Tail(arguments[1]), Piece::Term(arguments[0])]);
            }
            Head::Symbol(symbol) => *text += &self.names[symbol as usize],
            Head::Variable(number) => *text += &format!("X{}", u64::from(number) + 1),
        }
        if let [first, rest @ ..] = arguments {
            *text += "(";
            pieces.extend([Piece::Text(")"), Piece::Rest(rest), Piece::Term(*first)]);
        }
    }

    fn is_named(self, term: TermId, name: &str, arity: u32) -> bool {
        let symbol = &self.terms.symbols[self.terms.symbol(term) as usize];
        symbol.arity == arity && symbol.name == name && symbol.kind == Kind::Constructor
    }
}
