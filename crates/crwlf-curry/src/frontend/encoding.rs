//! The text of a Curry file, however it was saved.

use crwlf_syntax::undecoded_byte;

use crate::error::{Error, Result};
use crate::tokens;

/// Its lines end in `\n`. Unlike in `.crwl` it is not normalised, since that would change its strings.
pub fn decode(file: &str, bytes: &[u8]) -> Result<String> {
    let text = crwlf_syntax::decode_text(file, bytes).map_err(|_| {
        Error::new(format!("{file} is not a Curry program: it is not text, or is cut short")).help("save it as UTF-8")
    })?;
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

/// The text with each byte that is not UTF-8 read as Latin-1.
pub fn as_latin1(text: &str) -> String {
    text.chars().map(|c| undecoded_byte(c).map_or(c, char::from)).collect()
}

/// Outside comments, refuses such a byte unless Latin-1 has a character for it and nothing in the code is UTF-8.
pub fn check(file: &str, text: &str) -> Result<()> {
    if text.is_ascii() {
        return Ok(());
    }
    let code = || tokens::code(text).flat_map(|token| token.text.char_indices().map(move |(at, c)| (token.at + at, c)));
    let has_utf8 = code().any(|(_, c)| c > '\u{a0}' && undecoded_byte(c).is_none());
    match code().find_map(|(at, c)| Some((at, undecoded_byte(c).filter(|&byte| has_utf8 || byte < 0xa0)?))) {
        Some((at, byte)) => Err(Error::new(format!("the byte 0x{byte:02X} is not UTF-8, and the file is not Latin-1"))
            .at_byte(file, text, at)
            .help("save the file as UTF-8")),
        None => Ok(()),
    }
}
