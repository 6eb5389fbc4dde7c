//! The limits on source text. `spec/language.md` lists them.

/// The most bytes that a program may have, with all that it imports.
pub const MAX_SOURCE_BYTES: usize = 256 << 20;

pub(crate) const MAX_NUMERAL: u32 = 10_000_000;
pub(crate) const MAX_NAME_BYTES: usize = 1024;
pub(crate) const MAX_ARITY: u32 = 65_535;
pub(crate) const MAX_IMPORT_DEPTH: usize = 100;

/// The most symbols that chains of local variables and the domains of goals may add to a program.
pub(crate) const MAX_ADDED: usize = 10_000_000;

/// The most errors, and the most warnings, that one text gets.
pub(crate) const MAX_DIAGNOSTICS: usize = 20;
