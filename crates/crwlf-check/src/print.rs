//! Terms, statements and rules as source text. What does not fit in its width ends in `…`.

use crate::format::Kind;
use crate::program::Rule;
use crate::statement::{Constraint, Relation, Statement};
use crate::terms::{Head, TermId, Terms, has};

/// The width of a term in an error.
pub(crate) const BRIEF: usize = 200;

enum Piece {
    Text(&'static str),
    Term(TermId),
    /// What follows an element of a list.
    Tail(TermId),
}

impl Terms {
    #[cold]
    pub fn brief(&self, term: TermId) -> String {
        self.sequence(&[term], BRIEF)
    }

    /// Values come first, then the members with F, then those with ⊥.
    pub fn set(&self, members: &[TermId], width: usize) -> String {
        let mut members = members.to_vec();
        members.sort_by_key(|&t| (self.has(t, has::BOTTOM), t == Terms::FAIL, self.has(t, has::FAIL)));
        format!("{{{}}}", self.sequence(&members, width))
    }

    pub fn statement(&self, statement: Statement<&[TermId]>, width: usize) -> String {
        let term = |term| self.sequence(&[term], width);
        match statement {
            Statement::Sas(e, set) => format!("{} <| {}", term(e), self.set(set, width)),
            Statement::Contribution(rule, call, set) => {
                format!("{} <| {} by program rule {rule}", term(call), self.set(set, width))
            }
            Statement::Constraint(constraint) => self.constraint(constraint, width),
            Statement::Reduces(e, t) => format!("{} -> {}", term(e), term(t)),
            Statement::CrwlConstraint(constraint) => format!("{} in CRWL", self.constraint(constraint, width)),
        }
    }

    pub fn rule(&self, rule: &Rule, width: usize) -> String {
        let mut text = format!("{} -> {}", self.sequence(&[rule.head], width), self.sequence(&[rule.body], width));
        for (index, &condition) in rule.conditions.iter().enumerate() {
            text += if index == 0 { " <= " } else { ", " };
            text += &self.constraint(condition, width);
        }
        text + "."
    }

    fn constraint(&self, Constraint { relation, left, right }: Constraint, width: usize) -> String {
        let operator = match relation {
            Relation::Joinable => "==",
            Relation::Divergent => "<>",
            Relation::NotJoinable => ">/<",
            Relation::NotDivergent => "</>",
        };
        format!("{} {operator} {}", self.sequence(&[left], width), self.sequence(&[right], width))
    }

    /// Terms between commas, in at most `width` characters and a mark. The width bounds the time too.
    pub fn sequence(&self, terms: &[TermId], width: usize) -> String {
        let (mut text, mut characters, mut pieces) = (String::new(), 0, Vec::new());
        push_sequence(&mut pieces, &terms[..terms.len().min(width.saturating_add(1))]);
        while let Some(piece) = pieces.pop() {
            let before = text.len();
            match piece {
                Piece::Text(piece) => text += piece,
                Piece::Term(term) if self.is_named(term, "[|]", 2) => self.element("[", term, &mut text, &mut pieces),
                Piece::Tail(term) if self.is_named(term, "[|]", 2) => self.element(",", term, &mut text, &mut pieces),
                Piece::Tail(term) if self.is_named(term, "[]", 0) => text += "]",
                Piece::Tail(term) => pieces.extend([Piece::Text("]"), Piece::Term(term), Piece::Text("|")]),
                Piece::Term(term) => {
                    match self.head(term) {
                        Head::Symbol(symbol) => text += &self.signature.written[symbol as usize],
                        Head::Variable(number) => text += &format!("X{}", u64::from(number) + 1),
                    }
                    if !self.arguments(term).is_empty() {
                        text += "(";
                        pieces.push(Piece::Text(")"));
                        push_sequence(&mut pieces, self.arguments(term));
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

    fn element(&self, opening: &str, list: TermId, text: &mut String, pieces: &mut Vec<Piece>) {
        *text += opening;
        pieces.extend([Piece::Tail(self.arguments(list)[1]), Piece::Term(self.arguments(list)[0])]);
    }

    fn is_named(&self, term: TermId, name: &str, arity: u32) -> bool {
        let Head::Symbol(symbol) = self.head(term) else { return false };
        let symbol = &self.signature.symbols[symbol as usize];
        symbol.arity == arity && symbol.name == name && symbol.kind == Kind::Constructor
    }
}

fn push_sequence(pieces: &mut Vec<Piece>, terms: &[TermId]) {
    for (index, &term) in terms.iter().enumerate().rev() {
        pieces.push(Piece::Term(term));
        if index > 0 {
            pieces.push(Piece::Text(","));
        }
    }
}
