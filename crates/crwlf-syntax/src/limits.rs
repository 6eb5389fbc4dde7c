//! The limits on source text. `spec/language.md` lists them.

/// The largest numeral.
pub const MAX_NUMERAL: u32 = 10_000_000;
