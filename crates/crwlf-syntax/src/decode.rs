//! Turns the bytes of a file into text, however it was saved.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::limits::MAX_SOURCE_BYTES;
use crate::{Diagnostic, Diagnostics};

/// The start of the magic number; the rest is a line end, which a transfer as text may have changed.
const CERTIFICATE: &[u8] = b"\x89CRWLF";

/// A byte that is not UTF-8 is carried through as a private character from here on.
/// A comment swallows it, and anywhere else it is reported.
const UNDECODED: u32 = 0x10_ff00;

/// The byte that a character of [`decode_text`] stands for, if that byte was not UTF-8.
pub fn undecoded_byte(c: char) -> Option<u8> {
    u32::from(c).checked_sub(UNDECODED).map(|byte| byte as u8)
}

/// Reads a file, or enough of it to show that it is too large.
pub(crate) fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    let most = MAX_SOURCE_BYTES as u64 + 1;
    let mut bytes = Vec::with_capacity(file.metadata()?.len().min(most) as usize);
    file.take(most).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The text of a program, ready for the lexer.
pub(crate) fn decode<'b>(name: &str, bytes: &'b [u8]) -> Result<Cow<'b, str>, Diagnostics> {
    match decode_text(name, bytes)? {
        Cow::Borrowed(text) => normalise(name, text),
        Cow::Owned(text) => Ok(normalise(name, &text)?.into_owned().into()),
    }
}

/// The characters of a file in UTF-8, UTF-16 or UTF-32. Any other byte is kept for [`undecoded_byte`] to find.
///
/// # Errors
///
/// If the file is not text, or is too large.
pub fn decode_text<'b>(name: &str, bytes: &'b [u8]) -> Result<Cow<'b, str>, Diagnostics> {
    let refuse = |message, help| Diagnostics::from(Diagnostic::of_file(name, message, help));
    if bytes.starts_with(CERTIFICATE) {
        let help =
            "check it with `crwlf-cert verify` or read it with `crwlf-cert show`; a program is a .crwl or .rec file";
        return Err(refuse("this is a certificate, not a program", help));
    }
    check_size(name, bytes.len())?;
    let text = match unit_layout(bytes) {
        Some((width, _)) if !bytes.len().is_multiple_of(width) => {
            let message = "this file looks like UTF-16 or UTF-32 text, but ends in the middle of a character";
            return Err(refuse(
                message,
                "it may have been cut short or joined to a file in another encoding; save it as UTF-8",
            ));
        }
        Some((width, big_endian)) => from_units(bytes, width, big_endian).into(),
        None if bytes.contains(&0) => "\0".into(),
        None => from_bytes(bytes),
    };
    if text.contains('\0') {
        return Err(refuse("this is not a text file: it holds NUL bytes", "a program is plain text; save it as UTF-8"));
    }
    Ok(match text {
        Cow::Borrowed(text) => unmarked(text).into(),
        Cow::Owned(text) => unmarked(&text).to_owned().into(),
    })
}

/// The text without a byte-order mark or the end-of-file mark of DOS.
fn unmarked(text: &str) -> &str {
    text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}')
}

/// The text in NFC, without those marks.
pub(crate) fn normalise<'t>(name: &str, text: &'t str) -> Result<Cow<'t, str>, Diagnostics> {
    check_size(name, text.len())?;
    let text = unmarked(text);
    if text.is_ascii() {
        return Ok(text.into());
    }
    // Nothing composes across a line end, and most lines of a large program are ASCII.
    let mut normal = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        if line.is_ascii() || is_nfc(line) {
            normal += line;
        } else {
            normal.extend(line.nfc());
        }
    }
    Ok(normal.into())
}

pub(crate) fn check_size(name: &str, bytes: usize) -> Result<(), Diagnostics> {
    if bytes <= MAX_SOURCE_BYTES {
        return Ok(());
    }
    let message = format!("the program is larger than the limit of {} MiB", MAX_SOURCE_BYTES >> 20);
    Err(Diagnostics::from(Diagnostic::of_file(name, &message, "check that this is the file you meant")))
}

/// The bytes per unit and whether they are big-endian, if the text is UTF-16 or UTF-32.
fn unit_layout(bytes: &[u8]) -> Option<(usize, bool)> {
    match bytes {
        [0xff, 0xfe, 0, 0, ..] => return Some((4, false)),
        [0, 0, 0xfe, 0xff, ..] => return Some((4, true)),
        [0xff, 0xfe, ..] => return Some((2, false)),
        [0xfe, 0xff, ..] => return Some((2, true)),
        _ => {}
    }
    // Without a mark, UTF-16 shows by the zero half of each ASCII character.
    let sample = || bytes.chunks_exact(2).take(4096);
    let ascii =
        |high: usize| sample().filter(|unit| unit[high] == 0 && matches!(unit[1 - high], 9..=13 | 32..=126)).count();
    let (big, little) = (ascii(0), ascii(1));
    (4 * big.max(little) > sample().len()).then_some((2, big > little))
}

fn from_units(bytes: &[u8], width: usize, big_endian: bool) -> String {
    let append = |value: u32, byte: &u8| value << 8 | u32::from(*byte);
    let units = bytes.chunks_exact(width).map(|unit| match big_endian {
        true => unit.iter().fold(0, append),
        false => unit.iter().rfold(0, append),
    });
    if width == 4 {
        return units.map(|unit| char::from_u32(unit).unwrap_or(char::REPLACEMENT_CHARACTER)).collect();
    }
    let characters = char::decode_utf16(units.map(|unit| unit as u16));
    characters.map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

fn from_bytes(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text.extend(chunk.invalid().iter().filter_map(|&byte| match byte {
            // The no-break space, in every ISO 8859 and Windows code page.
            0xa0 => Some('\u{a0}'),
            _ => char::from_u32(UNDECODED + u32::from(byte)),
        }));
    }
    text.into()
}
