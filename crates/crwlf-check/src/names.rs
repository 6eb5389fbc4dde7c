//! The names of symbols, and how each is written so that it cannot pass for anything else.

use hashbrown::HashSet;

use crate::error::{Error, Fault};
use crate::format::{FAIL, Kind, Symbol};
use crate::kernel::flaw::Place;

const MAX_NAME: usize = 1024;

/// Controls, the backtick, and what is invisible, blank or private or steers the text around it.
fn unprintable(c: char) -> bool {
    matches!(c as u32,
        0x00..=0x1F | 0x60 | 0x7F..=0xA0 | 0xAD | 0x34F | 0x61C | 0x115F..=0x1160 | 0x1680 | 0x17B4..=0x17B5
        | 0x180B..=0x180F | 0x2000..=0x200F | 0x2028..=0x202F | 0x205F..=0x206F | 0x2800 | 0x3000 | 0x3164
        | 0xD800..=0xF8FF | 0xFE00..=0xFE0F | 0xFEFF | 0xFFA0 | 0xFFF0..=0xFFFF | 0x1BCA0..=0x1BCA3
        | 0x1D173..=0x1D17A | 0xE0000..)
}

/// Checks the names of the declared symbols, and gives every symbol as it is printed.
pub(crate) fn written(symbols: &[Symbol]) -> Result<Vec<String>, Error> {
    let (mut written, mut taken) = (Vec::with_capacity(symbols.len()), HashSet::with_capacity(symbols.len()));
    for (number, symbol @ Symbol { name, kind, arity }) in symbols.iter().enumerate() {
        if name.is_empty() || name.len() > MAX_NAME || name.chars().any(unprintable) {
            let name = format!("\"{}\"", name.escape_default().take(80).collect::<String>());
            return Err(Fault::Name(name).at(Place::Symbol(number)));
        }
        // A declared `#bot` or `#fail` goes in backticks, so it does not pass for ⊥ or F.
        let is_marker = number <= FAIL as usize;
        if !is_marker && !taken.insert((matches!(kind, Kind::Variable), name)) {
            return Err(Fault::Duplicate(quote(symbol)).at(Place::Symbol(number)));
        }
        let is_nil = (name.as_str(), *kind, *arity) == ("[]", Kind::Constructor, 0);
        written.push(if is_marker || is_nil { name.clone() } else { quote(symbol) });
    }
    Ok(written)
}

/// One-to-one: a name goes bare only if it reads back as itself, and as what it is.
fn quote(Symbol { name, kind, .. }: &Symbol) -> String {
    let word = name.chars().all(|c| c.is_alphanumeric() || c == '_' || c == '\'');
    let capital = name.starts_with(|c: char| c.is_uppercase() || c == '_');
    let letter = name.starts_with(char::is_alphabetic);
    match kind {
        Kind::Variable if word && capital && name != "_" => name.clone(),
        Kind::Variable => format!("_`{name}`"),
        _ if word && letter && !capital && name != "default" && name != "calculus" => name.clone(),
        _ => format!("`{name}`"),
    }
}
