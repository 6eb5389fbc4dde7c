//! Splits text into tokens.

use unicode_normalization::char::is_combining_mark;

use crate::Relation;
use crate::limits::MAX_NAME_BYTES;
use crate::name::{continues_name, is_forbidden, starts_variable};
use crate::report::Span;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dialect {
    Crwl,
    Rec,
    /// A goal about a `.rec` program: the names of `Rec` with the notation of both.
    RecGoal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TokenKind {
    /// A bare symbol name. Outside `.crwl`, every bare word is one.
    Name,
    /// A name with its backticks.
    Quoted,
    Variable,
    Numeral,
    Bottom,
    Fail,
    Open,
    Close,
    OpenList,
    CloseList,
    OpenSet,
    CloseSet,
    Comma,
    Bar,
    Stop,
    Colon,
    Arrow,
    If,
    Relation(Relation),
    Sas,
    Query,
    /// `#include` and the rest of its line.
    Include,
    /// Something that is no token; `hint` says why.
    Stray,
    End,
}

#[derive(Clone, Copy)]
pub(crate) struct Token {
    pub kind: TokenKind,
    pub span: Span,
    /// Whether a line end comes between this token and the one before.
    pub starts_line: bool,
}

/// Longer spellings come before their prefixes.
const OPERATORS: &[(&str, TokenKind)] = &[
    ("->", TokenKind::Arrow),
    ("==", TokenKind::Relation(Relation::Joinable)),
    ("<==", TokenKind::If),
    ("<=", TokenKind::If),
    ("<>", TokenKind::Relation(Relation::Divergent)),
    ("><", TokenKind::Relation(Relation::Joinable)),
    ("/=", TokenKind::Relation(Relation::Divergent)),
    (">/<", TokenKind::Relation(Relation::NotJoinable)),
    ("</>", TokenKind::Relation(Relation::NotDivergent)),
    ("<|", TokenKind::Sas),
    ("?-", TokenKind::Query),
    ("→", TokenKind::Arrow),
    ("⇐", TokenKind::If),
    ("⋈", TokenKind::Relation(Relation::Joinable)),
    ("◁", TokenKind::Sas),
    ("⊲", TokenKind::Sas),
    ("⊥", TokenKind::Bottom),
];

/// These are tried first in the `.rec` dialects.
const REC_OPERATORS: &[(&str, TokenKind)] = &[
    ("-><-", TokenKind::Relation(Relation::Joinable)),
    ("->/<-", TokenKind::Relation(Relation::Divergent)),
    ("==", TokenKind::Relation(Relation::Joinable)),
    ("=", TokenKind::Relation(Relation::Joinable)),
    (";", TokenKind::Comma),
    (":", TokenKind::Colon),
];

#[derive(Clone)]
pub(crate) struct Lexer<'t> {
    text: &'t str,
    at: usize,
    dialect: Dialect,
}

impl<'t> Lexer<'t> {
    pub fn new(text: &'t str, span: Span, dialect: Dialect) -> Self {
        Self { text: &text[..span.end as usize], at: span.start as usize, dialect }
    }

    pub fn next(&mut self) -> Token {
        let starts_line = self.skip_space();
        let start = self.at;
        let (kind, length) = self.token();
        self.at += length;
        Token { kind, span: Span::new(start, self.at), starts_line }
    }

    /// Skips space and comments, and tells whether they held a line end.
    fn skip_space(&mut self) -> bool {
        let mut line_end = false;
        while let Some(&byte) = self.text.as_bytes().get(self.at) {
            match byte {
                b' ' | b'\t' | 0x0b | 0x0c => self.at += 1,
                b'\n' | b'\r' => {
                    line_end = true;
                    self.at += 1;
                }
                b'%' => self.at += line_length(self.rest()),
                b'#' if self.dialect == Dialect::Rec && !is_include(self.rest()) => {
                    self.at += line_length(self.rest());
                }
                0x80.. => match self.rest().chars().next() {
                    // Joining files leaves byte-order marks in the middle.
                    Some(c) if c.is_whitespace() || c == '\u{feff}' => self.at += c.len_utf8(),
                    _ => break,
                },
                _ => break,
            }
        }
        line_end
    }

    fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    /// The kind and length of the token that starts here.
    fn token(&self) -> (TokenKind, usize) {
        let rest = self.rest();
        let Some(first) = rest.chars().next() else {
            return (TokenKind::End, 0);
        };
        match first {
            '(' => (TokenKind::Open, 1),
            ')' => (TokenKind::Close, 1),
            ',' => (TokenKind::Comma, 1),
            '.' => (TokenKind::Stop, 1),
            '[' => (TokenKind::OpenList, 1),
            ']' => (TokenKind::CloseList, 1),
            '|' => (TokenKind::Bar, 1),
            '{' => (TokenKind::OpenSet, 1),
            '}' => (TokenKind::CloseSet, 1),
            '`' => quoted(rest),
            '#' if self.dialect == Dialect::Rec => (TokenKind::Include, line_length(rest)),
            '#' => {
                let length = 1 + self.word_length(&rest[1..], false);
                match &rest[..length] {
                    "#bot" => (TokenKind::Bottom, length),
                    "#fail" => (TokenKind::Fail, length),
                    _ => (TokenKind::Stray, length),
                }
            }
            _ if first != '\'' && continues_name(first) => self.word(rest, first),
            _ => self.operator(rest, first),
        }
    }

    fn word(&self, rest: &str, first: char) -> (TokenKind, usize) {
        let length = self.word_length(rest, !starts_variable(first));
        let kind = match first {
            _ if length > MAX_NAME_BYTES => TokenKind::Stray,
            _ if self.dialect != Dialect::Crwl => TokenKind::Name,
            _ if starts_variable(first) => TokenKind::Variable,
            _ if first.is_alphabetic() => TokenKind::Name,
            _ => return number(rest, length),
        };
        (kind, length)
    }

    fn word_length(&self, rest: &str, marks: bool) -> usize {
        let rec = self.dialect != Dialect::Crwl;
        let mut length = 0;
        while let Some(&byte) = rest.as_bytes().get(length) {
            length += match byte {
                b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'\'' => 1,
                b'"' if rec => 1,
                b'-' if rec && rest[length + 1..].starts_with(char::is_alphanumeric) => 1,
                0x80.. => match rest[length..].chars().next() {
                    Some(c) if continues_name(c) => c.len_utf8(),
                    Some(c) if marks && is_combining_mark(c) && !is_forbidden(c) => c.len_utf8(),
                    _ => break,
                },
                _ => break,
            };
        }
        length
    }

    fn operator(&self, rest: &str, first: char) -> (TokenKind, usize) {
        let own = if self.dialect == Dialect::Crwl { &[] } else { REC_OPERATORS };
        if let Some((spelling, kind)) = own.iter().chain(OPERATORS).find(|op| rest.starts_with(op.0)) {
            return (*kind, spelling.len());
        }
        // An operator of another language is taken whole, so that a hint can name it.
        let run = rest.bytes().take_while(|byte| b"+-*/\\<>=:!&~^".contains(byte)).count();
        (TokenKind::Stray, run.max(first.len_utf8()))
    }
}

fn line_length(rest: &str) -> usize {
    rest.bytes().position(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(rest.len())
}

fn is_include(rest: &str) -> bool {
    let is_blank = |c: char| c.is_whitespace() && !matches!(c, '\n' | '\r');
    rest.strip_prefix("#include").is_some_and(|after| after.trim_start_matches(is_blank).starts_with('"'))
}

/// A word of this length that starts with a digit.
fn number(rest: &str, length: usize) -> (TokenKind, usize) {
    match rest.as_bytes().split_at(length) {
        (_, [b'.', b'0'..=b'9', ..]) => (TokenKind::Stray, length + 2),
        (word, _) if word.iter().all(u8::is_ascii_digit) => (TokenKind::Numeral, length),
        _ => (TokenKind::Stray, length),
    }
}

fn quoted(rest: &str) -> (TokenKind, usize) {
    let inside = &rest[1..];
    let name = &inside[..inside.find(['`', '\n', '\r']).unwrap_or(inside.len())];
    if !inside[name.len()..].starts_with('`') {
        return (TokenKind::Stray, name.len() + 1);
    }
    let valid = (1..=MAX_NAME_BYTES).contains(&name.len()) && !name.contains(is_forbidden);
    (if valid { TokenKind::Quoted } else { TokenKind::Stray }, name.len() + 2)
}

/// The tokens of a span on one line, with one space wherever the source has any.
pub(crate) fn on_one_line(text: &str, span: Span, dialect: Dialect) -> String {
    let mut lexer = Lexer::new(text, span, dialect);
    let mut line = String::new();
    let mut end = span.start;
    loop {
        let token = lexer.next();
        if token.kind == TokenKind::End {
            return line;
        }
        if token.span.start > end {
            line.push(' ');
        }
        line += &text[token.span.bytes()];
        end = token.span.end;
    }
}
