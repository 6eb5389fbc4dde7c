//! Reads what the front end writes with `--ast`, which is a Haskell term, without knowing its constructors.

use std::borrow::Cow;

use super::text::Span;
use crate::flat::Lexer;
use crate::limits::MAX_NESTING;

/// Fields that say nothing about places. Versions of the front end differ in them, so they are dropped.
const NOISE: [&str; 6] = ["", "Nothing", "Just", "WhitespaceLayout", "ExplicitLayout", "NoSpanInfo"];

pub const LIST: &str = "[]";

/// A constructor with its fields, a list with its items, or a literal, which is its own tag.
#[derive(Default)]
pub struct Tree<'t> {
    pub tag: Cow<'t, str>,
    pub span: Span,
    pub fields: Vec<Tree<'t>>,
}

/// `None` if it is not such a term.
pub fn parse(text: &str) -> Option<Tree<'_>> {
    application(&mut Lexer::new(text), 0)
}

fn application<'t>(lexer: &mut Lexer<'t>, depth: usize) -> Option<Tree<'t>> {
    let at_end = |lexer: &Lexer| lexer.rest().is_empty() || lexer.rest().starts_with([')', ']', ',']);
    let mut tree = if at_end(lexer) { Tree::default() } else { atom(lexer, depth)? };
    while !at_end(lexer) {
        if lexer.rest().starts_with("(SpanInfo (") {
            tree.span = span(lexer)?;
        } else {
            let is_literal = lexer.rest().starts_with('"');
            tree.fields.extend(Some(atom(lexer, depth)?).filter(|field| is_literal || !NOISE.contains(&&*field.tag)));
        }
    }
    Some(tree)
}

fn atom<'t>(lexer: &mut Lexer<'t>, depth: usize) -> Option<Tree<'t>> {
    let leaf = |tag| Some(Tree { tag, ..Tree::default() });
    match *lexer.rest().as_bytes().first().filter(|_| depth < MAX_NESTING)? {
        b'"' => leaf(lexer.string().ok()?),
        b'\'' => leaf(lexer.character().ok()?.to_string().into()),
        b'(' => items(lexer, ['(', ')'], depth)?.pop().or(Some(Tree::default())),
        b'[' => Some(Tree { fields: items(lexer, ['[', ']'], depth)?, ..leaf(LIST.into())? }),
        _ => leaf(lexer.word("a word", |word| (!word.is_empty()).then_some(word)).ok()?.into()),
    }
}

fn items<'t>(lexer: &mut Lexer<'t>, [open, close]: [char; 2], depth: usize) -> Option<Vec<Tree<'t>>> {
    let mut items = Vec::new();
    lexer.eat(open);
    while !lexer.eat(close) {
        if !items.is_empty() && !lexer.eat(',') {
            return None;
        }
        items.push(application(lexer, depth + 1)?);
    }
    Some(items)
}

/// Most of the text is `(SpanInfo (Span (Position 1 2) (Position 3 4)) […])`, whose list is of no use.
fn span(lexer: &mut Lexer) -> Option<Span> {
    let rest = lexer.rest();
    let (list, end) = (rest.find('[')?, rest.find(']')?);
    let mut numbers = rest[..list].split([' ', ')']).filter_map(|word| word.parse::<u32>().ok());
    let mut next = || numbers.next().unwrap_or(0);
    let span = Span { start: (next(), next()), end: (next(), next().saturating_add(1)) };
    lexer.advance(end + 1);
    lexer.eat(')').then_some(span)
}
