//! The first pass over a `.rec` file: its imports, and where its sections are.

use super::HEADER;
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
}

const END: &str = "END-SPEC";
const META: &str = "META";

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
                let help = "expand the block with the tools of the competition, and put its output in its place";
                return Err(Fault::new(span, "a `META` block is a script that generates text, and is never run", help));
            }
            (_, END) => {
                parser.advance();
                if parser.token.kind == TokenKind::End {
                    return Ok(entries);
                }
                return Err(Fault::new(
                    parser.token.span,
                    "there is text after `END-SPEC`",
                    "delete it, or move `END-SPEC` to the end",
                ));
            }
            (_, word) => match section(word) {
                Some(section) => entries.push(Entry::Open(section)),
                None => {
                    while !at_boundary(&parser) {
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
