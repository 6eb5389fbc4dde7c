//! Finds the rules at the top level of a module, by Curry's layout.

use super::conditional;
use crate::tokens::{Kind, Token};

const TAB: usize = 8;

/// A token, with how it stands in its declaration.
#[derive(Clone, Copy)]
pub struct Placed<'t> {
    pub token: Token<'t>,
    pub column: usize,
    pub starts_line: bool,
    /// Whether it is outside all brackets and local blocks. An opening bracket may be, and a closing one is not.
    pub is_outermost: bool,
}

/// A block that `let`, `where`, `do` or `of` has opened.
struct Block {
    column: usize,
    is_let: bool,
}

/// The column after a text that starts in this one.
pub fn advance(column: usize, text: &str) -> usize {
    text.chars().fold(column, |column, c| match c {
        '\n' => 0,
        '\t' => column + TAB - column % TAB,
        _ => column + 1,
    })
}

pub fn declarations(text: &str) -> Vec<Vec<Placed<'_>>> {
    let mut tokens = placed(text);
    if tokens.first().is_some_and(|first| first.token.text == "module") {
        tokens.drain(..tokens.iter().position(|it| it.token.text == "where").map_or(0, |header| header + 1));
    }
    let (margin, tokens) = match &tokens[..] {
        [first, inner @ .., _] if first.token.text == "{" => (None, inner),
        all => (all.first().map(|first| first.column), all),
    };

    let (mut found, mut blocks, mut depth) = (vec![Vec::<Placed>::new()], Vec::<Block>::new(), 0_usize);
    for mut next in tokens.iter().copied() {
        let word = next.token.text;
        if next.starts_line && Some(next.column) == margin && word != "where" && depth == 0 {
            found.push(Vec::new());
            blocks.clear();
        }
        let declaration = found.last_mut().unwrap_or_else(|| unreachable!("it starts with one"));
        if depth == 0 {
            follow_blocks(&mut blocks, declaration.last().map_or("", |last| last.token.text), &next);
        }
        next.is_outermost = depth == 0 && blocks.is_empty();
        match word {
            ";" if next.is_outermost => {
                found.push(Vec::new());
                continue;
            }
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth = depth.saturating_sub(1),
            _ => {}
        }
        declaration.push(next);
    }
    found.retain(|declaration| !declaration.is_empty());
    found
}

fn placed<'t>(text: &'t str) -> Vec<Placed<'t>> {
    let (mut end, mut after) = (0, 0);
    let place = |token: Token<'t>| {
        let gap = &text[end..token.at];
        let (column, starts_line) = (advance(after, gap), end == 0 || gap.contains('\n'));
        (end, after) = (token.at + token.text.len(), advance(column, token.text));
        Placed { token, column, starts_line, is_outermost: true }
    };
    conditional::active(text).map(place).collect()
}

fn follow_blocks(blocks: &mut Vec<Block>, previous: &str, next: &Placed) {
    let (word, mut ends_let) = (next.token.text, next.token.text == "in");
    if matches!(previous, "let" | "where" | "do" | "of") && (word != "{" || previous == "let") {
        // A `let` with braces ends at its `in`, whatever the columns are.
        return blocks.push(Block { column: if word == "{" { 0 } else { next.column }, is_let: previous == "let" });
    }
    // No item of a block starts with one of these.
    let least = next.column + usize::from(!matches!(word, "|" | "where"));
    while let Some(closed) = blocks.pop_if(|block| next.starts_line && block.column >= least) {
        ends_let &= !closed.is_let;
    }
    if ends_let {
        blocks.truncate(blocks.iter().rposition(|block| block.is_let).unwrap_or(blocks.len()));
    }
}

/// If the declaration is a rule of an operation that is no operator: where in it the name is, and how many patterns.
pub fn head(declaration: &[Placed]) -> Option<(usize, usize)> {
    let end = declaration.iter().position(|it| it.is_outermost && matches!(it.token.text, "=" | "|"))?;
    let left = Vec::from_iter((0..end).filter(|&index| declaration[index].is_outermost));
    let text = |index: usize| declaration[index].token.text;
    if let Some(&quote) = left.iter().find(|&&index| text(index) == "`") {
        return Some((quote + 1, 2));
    }
    let mut patterns = 0_usize;
    for &index in left.get(1..)? {
        match (declaration[index].token.kind, text(index)) {
            (_, "~" | "{") => {}
            (_, "@" | "@~") => patterns = patterns.checked_sub(1)?,
            (Kind::Mark, mark) if !matches!(mark, "(" | "[") => return None,
            _ => patterns += 1,
        }
    }
    Some((0, patterns))
}
