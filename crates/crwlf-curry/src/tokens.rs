//! Splits Curry text into tokens, far enough to find comments, literals, imports and brackets.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A name with its qualifiers, or a keyword.
    Word,
    Number,
    /// A string or a character.
    Literal,
    /// An operator, or any other single character.
    Mark,
    /// Also a pragma, or a line for conditional compilation.
    Comment,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'t> {
    pub kind: Kind,
    pub text: &'t str,
    pub at: usize,
}

pub fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let rest = text[at..].trim_start();
        let start = text.len() - rest.len();
        let starts_line = start == 0 || text[..start].ends_with('\n');
        let (kind, length) = match rest.chars().next()? {
            '#' if starts_line => (Kind::Comment, run(rest, |c| c != '\n')),
            '-' if rest.starts_with("--") => (Kind::Comment, run(rest, |c| c != '\n')),
            '{' if rest.starts_with("{-") => (Kind::Comment, nested_comment(rest)),
            quote @ ('"' | '\'') => quoted(rest, quote).map_or((Kind::Mark, 1), |length| (Kind::Literal, length)),
            c if c.is_ascii_digit() => (Kind::Number, number(rest)),
            '_' if rest.starts_with("_'") => (Kind::Word, 1),
            c if starts_word(c) => (Kind::Word, word(rest)),
            c => (Kind::Mark, run(rest, is_operator).max(c.len_utf8())),
        };
        at = start + length;
        Some(Token { kind, text: &rest[..length], at: start })
    })
}

/// The tokens that are not comments.
pub fn code(text: &str) -> impl Iterator<Item = Token<'_>> {
    tokens(text).filter(|token| token.kind != Kind::Comment)
}

/// Whether it is a module's name, and so can be made a path without leaving a directory.
pub fn is_module_name(name: &str) -> bool {
    name.split('.').all(is_identifier)
}

pub fn is_identifier(name: &str) -> bool {
    name.starts_with(starts_word) && name.chars().all(continues_word)
}

fn starts_word(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

fn continues_word(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '\'')
}

pub fn is_operator(c: char) -> bool {
    "!#$%&*+-./:<=>?@\\^|~".contains(c)
}

fn run(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.find(|c| !test(c)).unwrap_or(text.len())
}

fn word(text: &str) -> usize {
    let mut length = run(text, continues_word);
    while let Some(qualified) = text[length..].strip_prefix('.') {
        if !qualified.starts_with(starts_word) {
            return length + run(&text[length..], is_operator);
        }
        length += 1 + run(qualified, continues_word);
    }
    length
}

fn number(text: &str) -> usize {
    let mut length = run(text, |c| c.is_ascii_alphanumeric());
    loop {
        let joins = if text[..length].ends_with(['e', 'E']) { &['+', '-'][..] } else { &['.'] };
        match text[length..].strip_prefix(joins).filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit())) {
            Some(rest) => length += 1 + run(rest, |c| c.is_ascii_alphanumeric()),
            None => return length,
        }
    }
}

fn nested_comment(text: &str) -> usize {
    let (bytes, mut depth, mut at) = (text.as_bytes(), 1, 2);
    while depth > 0 && at < bytes.len() {
        let step = match bytes[at..] {
            [b'{', b'-', ..] => 1,
            [b'-', b'}', ..] => -1,
            _ => 0,
        };
        depth += step;
        at += if step == 0 { 1 } else { 2 };
    }
    at
}

/// The length of a literal, unless its line ends first.
fn quoted(text: &str, quote: char) -> Option<usize> {
    // The longest character is '\1114111', or the like in another base.
    let mut chars = text.char_indices().skip(1).take(if quote == '"' { usize::MAX } else { 12 });
    loop {
        match chars.next()? {
            (at, c) if c == quote => return Some(at + 1),
            (_, '\n') => return None,
            (_, '\\') => match chars.next()?.1 {
                '^' => drop(chars.next()),
                gap if gap.is_whitespace() => drop(chars.find(|next| !next.1.is_whitespace())),
                _ => {}
            },
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn comments_and_literals_hide_what_is_in_them() {
        let text = "f' '\"' {- a {- b -} c -} \"--\\\"(\" A.B.g M.+ [1..2] 1.5e-3 -- rest\n#if X\nx |-- y";
        let expected =
            ["f'", "'\"'", "\"--\\\"(\"", "A.B.g", "M.+", "[", "1", "..", "2", "]", "1.5e-3", "x", "|--", "y"];
        assert_eq!(code(text).map(|token| token.text).collect::<Vec<_>>(), expected);
    }
}
