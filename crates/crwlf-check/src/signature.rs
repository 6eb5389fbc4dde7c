//! The symbols, and how each is written so that it cannot pass for anything else.

use hashbrown::HashSet;

use crate::error::{Fault, Result};
use crate::format::{Kind, Symbol};

const MAX_NAME: usize = 1024;
const MAX_ARITY: u32 = 65_535;

/// Controls, the backtick, and what is invisible, blank or private or steers the text around it.
fn unprintable(c: char) -> bool {
    matches!(c as u32,
        0x00..=0x1F | 0x60 | 0x7F..=0xA0 | 0xAD | 0x34F | 0x61C | 0x115F..=0x1160 | 0x1680 | 0x17B4..=0x17B5
        | 0x180B..=0x180F | 0x2000..=0x200F | 0x2028..=0x202F | 0x205F..=0x206F | 0x2800 | 0x3000 | 0x3164
        | 0xD800..=0xF8FF | 0xFE00..=0xFE0F | 0xFEFF | 0xFFA0 | 0xFFF0..=0xFFFF | 0x1BCA0..=0x1BCA3
        | 0x1D173..=0x1D17A | 0xE0000..)
}

pub(crate) struct Signature {
    /// ⊥ and F stand here as constructors and `fails` as a function; the rules tell them apart by number.
    pub symbols: Vec<Symbol>,
    pub written: Vec<String>,
    taken: HashSet<String>,
}

impl Signature {
    pub fn new() -> Self {
        let built_in = [
            ("#bot", Kind::Constructor, 0),
            ("#fail", Kind::Constructor, 0),
            ("fails", Kind::Function, 1),
            ("true", Kind::Constructor, 0),
            ("false", Kind::Constructor, 0),
        ];
        let written = built_in.map(|(name, ..)| name.to_owned());
        Signature {
            symbols: built_in.map(|(name, kind, arity)| Symbol { name: name.into(), kind, arity }).into(),
            taken: written.iter().cloned().collect(),
            written: written.into(),
        }
    }

    pub fn declare(&mut self, symbol: Symbol) -> Result<()> {
        let name = &symbol.name;
        if name.is_empty() || name.len() > MAX_NAME || name.chars().any(unprintable) {
            return Fault::Name(format!("\"{}\"", name.escape_default().take(80).collect::<String>())).reject();
        }
        let quoted = quote(&symbol);
        if symbol.arity > if symbol.kind == Kind::Variable { 0 } else { MAX_ARITY } {
            return Fault::Expected("a lower arity", format!("{quoted}/{}", symbol.arity)).reject();
        }
        if !self.taken.insert(quoted.clone()) {
            return Fault::Duplicate(quoted).reject();
        }
        self.written.push(if (name.as_str(), symbol.arity) == ("[]", 0) && symbol.kind == Kind::Constructor {
            name.clone()
        } else {
            quoted
        });
        self.symbols.push(symbol);
        Ok(())
    }

    #[inline(always)]
    pub fn get(&self, number: u32) -> Result<&Symbol> {
        self.symbols.get(number as usize).map_or_else(|| Fault::Unknown("symbol", number).reject(), Ok)
    }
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
