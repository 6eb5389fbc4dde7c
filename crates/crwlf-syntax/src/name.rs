//! What a name may hold, and how it is written.

use std::borrow::Cow;

use crate::limits::MAX_NAME_BYTES;

pub(crate) const DEFAULT: &str = "default";
pub(crate) const CALCULUS: &str = "calculus";

pub(crate) fn starts_variable(c: char) -> bool {
    c == '_' || c.is_uppercase()
}

pub(crate) fn continues_name(c: char) -> bool {
    (c.is_alphanumeric() || c == '_' || c == '\'') && !is_forbidden(c)
}

/// Whether the name reads back as a variable of that name.
pub(crate) fn is_variable(name: &str) -> bool {
    name != "_" && name.len() <= MAX_NAME_BYTES && name.starts_with(starts_variable) && name.chars().all(continues_name)
}

/// The name of a constructor or function, in backticks unless it reads back without.
pub(crate) fn written(name: &str) -> Cow<'_, str> {
    let bare = name.starts_with(|c: char| c.is_alphabetic() && !c.is_uppercase())
        && name.chars().all(continues_name)
        && !matches!(name, DEFAULT | CALCULUS);
    if bare { name.into() } else { format!("`{name}`").into() }
}

/// The name with as few primes added as make it free, if that is not too long.
pub(crate) fn primed(name: &str, is_taken: impl Fn(&str) -> bool) -> Option<String> {
    let mut fresh = format!("{name}'");
    while is_taken(&fresh) {
        fresh.push('\'');
    }
    (fresh.len() <= MAX_NAME_BYTES).then_some(fresh)
}

/// Source text as a message quotes it: in backticks, and cut if it is long.
pub(crate) fn quoted(text: &str) -> String {
    let text = if text.len() > 2 { text.trim_matches('`') } else { text };
    match text.char_indices().nth(60) {
        Some((cut, _)) => format!("`{}…`", &text[..cut]),
        None => format!("`{text}`"),
    }
}

/// Control, invisible and private characters, by which one name could pass for another.
pub(crate) fn is_forbidden(c: char) -> bool {
    matches!(
        u32::from(c),
        0..=0x1f
            | 0x7f..=0xa0
            | 0xad
            | 0x34f
            | 0x61c
            | 0x115f..=0x1160
            | 0x1680
            | 0x17b4..=0x17b5
            | 0x180b..=0x180f
            | 0x2000..=0x200f
            | 0x2028..=0x202f
            | 0x205f..=0x206f
            | 0x2800
            | 0x3000
            | 0x3164
            | 0xd800..=0xf8ff
            | 0xfe00..=0xfe0f
            | 0xfeff
            | 0xffa0
            | 0xfff0..=0xffff
            | 0x1bca0..=0x1bca3
            | 0x1d173..=0x1d17a
            | 0xe0000..
    )
}
