//! The first pass over a `.rec` file: its imports, and where its sections are.

use super::HEADER;
use crate::diagnostic::is_line_end;
use crate::lexer::{Dialect, TokenKind};
use crate::parser::Parser;
use crate::report::{Fault, Source, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Section {
    Sorts,
    Constructors,
    Operations,
    Variables,
    Rules,
    Goals,
}

pub(super) enum Entry {
    /// A file that the header names. Its goals are left out.
    Import(String, Span),
    /// A file that stands here as text.
    Include(String, Span),
    /// The keyword that opens a section.
    Open(Section),
    /// Text that belongs to the open section.
    Text(Span),
    /// The keyword of a block that holds a script.
    Meta(Span),
}

const END: &str = "END-SPEC";
const META: &str = "META";
const END_META: &str = "END-META";

fn section(word: &str) -> Option<Section> {
    Some(match word {
        "SORTS" => Section::Sorts,
        "CONS" => Section::Constructors,
        "OPNS" => Section::Operations,
        "VARS" => Section::Variables,
        "RULES" => Section::Rules,
        "EVAL" => Section::Goals,
        _ => return None,
    })
}

/// Whether the next token ends the text of a section.
fn at_boundary(parser: &Parser<'_>) -> bool {
    match parser.token.kind {
        TokenKind::Name => section(parser.text()).is_some() || matches!(parser.text(), HEADER | END | META),
        kind => matches!(kind, TokenKind::Include | TokenKind::End),
    }
}

pub(super) fn outline(source: Source<'_>) -> Result<Vec<Entry>, Fault> {
    let mut parser = Parser::new(source, Dialect::Rec);
    let mut entries = Vec::new();
    let has_header = parser.text() == HEADER;
    if has_header {
        header(&mut parser, &mut entries)?;
    }
    loop {
        let span = parser.token.span;
        match (parser.token.kind, parser.text()) {
            (TokenKind::End, _) if has_header => {
                return Err(parser.unexpected("`END-SPEC`", "add it, or check whether the file was cut short"));
            }
            (TokenKind::End, _) => return Ok(entries),
            (TokenKind::Include, line) => entries.push(include(line, span)?),
            (_, HEADER) => {
                let help = "a file holds one specification, and `REC-SPEC` is its first word";
                return Err(Fault::new(span, "`REC-SPEC` is not at the start of the file", help));
            }
            (_, META) => {
                entries.push(Entry::Meta(span));
                parser = Parser::within(source, after_meta(source, span)?, Dialect::Rec);
                continue;
            }
            (_, END) => {
                parser.advance();
                return if parser.token.kind == TokenKind::End { Ok(entries) } else { Err(after_end(&parser)) };
            }
            (_, word) => match section(word) {
                Some(section) => entries.push(Entry::Open(section)),
                None => {
                    let takes_no_signatures =
                        matches!(entries.last(), Some(Entry::Open(Section::Sorts | Section::Variables)));
                    while !at_boundary(&parser) {
                        if parser.text() == "OPS" && opens_operations(&parser, takes_no_signatures) {
                            return Err(operations_of_2008(parser.token.span));
                        }
                        parser.advance();
                    }
                    entries.push(Entry::Text(Span { end: parser.previous.span.end, ..span }));
                    continue;
                }
            },
        }
        parser.advance();
    }
}

/// The text that follows a `META` block. The script is not split into tokens: it is in another language.
fn after_meta(source: Source<'_>, keyword: Span) -> Result<Span, Fault> {
    let mut at = keyword.end as usize;
    for line in source.text[at..].split_inclusive(is_line_end) {
        let words = line.trim();
        if words.starts_with(END_META) || at == keyword.end as usize && words.ends_with(END_META) {
            let end = at + line.find(END_META).unwrap_or(0) + END_META.len();
            return Ok(Span::new(end, source.text.len()));
        }
        at += line.len();
    }
    Err(Fault::new(keyword, "this `META` block has no end", "close it with `END-META`, on a line of its own"))
}

fn after_end(parser: &Parser<'_>) -> Fault {
    let (message, help) = match parser.text() {
        "get" | "check" => (
            "a query after `END-SPEC` belongs to the REC dialect of 2008, which is not read",
            "delete the query, and put its term under `EVAL` before `END-SPEC`, or give it as a goal",
        ),
        _ => ("there is text after `END-SPEC`", "delete it; terms to evaluate go under `EVAL`, before `END-SPEC`"),
    };
    Fault::new(parser.token.span, message, help)
}

/// Whether the next token, `OPS`, heads a list of signatures. Anywhere else it is a name like any other.
fn opens_operations(parser: &Parser<'_>, takes_no_signatures: bool) -> bool {
    let mut ahead = parser.lookahead();
    ahead.advance();
    // Among signatures, `OPS f : -> S` declares two symbols, and `OPS` after an arrow is a sort.
    let stands_apart = takes_no_signatures || ahead.token.starts_line && parser.previous.kind != TokenKind::Arrow;
    if !(parser.token.starts_line && stands_apart && !at_boundary(&ahead) && ahead.eat(TokenKind::Name)) {
        return false;
    }
    let has_colon = ahead.eat(TokenKind::Colon);
    while has_colon && !at_boundary(&ahead) && ahead.eat(TokenKind::Name) {}
    has_colon && ahead.token.kind == TokenKind::Arrow
}

fn operations_of_2008(span: Span) -> Fault {
    Fault::new(
        span,
        "the section `OPS` belongs to the REC dialect of 2008, which is not read",
        "split it in two: `CONS` for the symbols that head no rule, and `OPNS` for those that do; \
         the terms of queries go under `EVAL`, before `END-SPEC`",
    )
}

fn header(parser: &mut Parser<'_>, entries: &mut Vec<Entry>) -> Result<(), Fault> {
    parser.advance();
    if at_boundary(parser) || !parser.eat(TokenKind::Name) {
        let help = "the header is `REC-SPEC Name`, or `REC-SPEC Name : Import ...`";
        return Err(parser.unexpected("the name of the specification", help));
    }
    if parser.eat(TokenKind::Colon) {
        while parser.token.kind == TokenKind::Name && !at_boundary(parser) {
            let file = format!("{}.rec", parser.text().to_lowercase());
            entries.push(Entry::Import(file, parser.advance().span));
        }
    }
    Ok(())
}

fn include(line: &str, span: Span) -> Result<Entry, Fault> {
    let is_comment = |rest: &str| rest.is_empty() || rest.starts_with(['#', '%']);
    match line.splitn(3, '"').collect::<Vec<_>>()[..] {
        [_, file, rest] if !file.is_empty() && is_comment(rest.trim_start()) => Ok(Entry::Include(file.into(), span)),
        _ => Err(Fault::new(
            span,
            "this `#include` does not name one file",
            "write `#include \"name.rec\"` on a line of its own",
        )),
    }
}
