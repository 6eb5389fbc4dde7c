//! `SHA256SUMS`, as `sha256sum` writes and reads it.

use std::collections::BTreeMap;
use std::fs;
use std::io::ErrorKind;
use std::path::{Component, Path, PathBuf};

use crate::console;
use crate::status::Failure;

pub const NAME: &str = "SHA256SUMS";
/// Room for a million certificates.
const MAX_BYTES: u64 = 256 << 20;
const DIGITS: usize = 64;

#[derive(Default)]
pub struct Sums {
    /// The hashes given for each path; normally one.
    pub entries: BTreeMap<PathBuf, Vec<String>>,
    /// The numbers of the lines that are not entries.
    pub malformed: Vec<usize>,
}

impl Sums {
    /// `None` if there is no such file.
    pub fn read(path: &Path) -> Result<Option<Sums>, Failure> {
        let unreadable = |cause: &str| Failure::new(format!("cannot read {}: {cause}", console::path(path)));
        match fs::symlink_metadata(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
            Ok(file) if !file.is_file() => Err(unreadable("it is not a plain file")),
            Ok(file) if file.len() > MAX_BYTES => {
                Err(unreadable(&format!("it is larger than {} MiB", MAX_BYTES >> 20)))
            }
            _ => match fs::read(path) {
                Ok(bytes) if bytes.contains(&0) => {
                    Err(unreadable("it holds zero bytes, as UTF-16 does; save it as UTF-8"))
                }
                Ok(bytes) => Ok(Some(Sums::parse(&bytes))),
                Err(error) => Err(unreadable(&console::cause(&error))),
            },
        }
    }

    fn parse(bytes: &[u8]) -> Sums {
        let mut sums = Sums::default();
        let text = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        for (number, line) in (1..).zip(text.split(|&byte| byte == b'\n')) {
            let line = line.strip_suffix(b"\r").unwrap_or(line).trim_ascii_start();
            if line.is_empty() || line.starts_with(b"#") {
                continue;
            }
            match entry(line) {
                Some((path, hash)) => sums.entries.entry(path).or_default().push(hash),
                None => sums.malformed.push(number),
            }
        }
        sums
    }
}

/// `HASH  NAME`, `HASH *NAME` or `SHA256 (NAME) = HASH` with any of its spaces left out, after a backslash if the name is escaped.
fn entry(line: &[u8]) -> Option<(PathBuf, String)> {
    let (escaped, line) = line.strip_prefix(b"\\").map_or((false, line), |rest| (true, rest));
    let (hash, name) = if let Some(tagged) = line.strip_prefix(b"SHA256") {
        let tagged = tagged.trim_ascii_start().strip_prefix(b"(")?;
        let (name, hash) = tagged.split_at_checked(tagged.len().checked_sub(DIGITS)?)?;
        (hash, name.trim_ascii_end().strip_suffix(b"=")?.trim_ascii_end().strip_suffix(b")")?)
    } else {
        match line.split_at_checked(DIGITS)? {
            (hash, [b' ' | b'\t', b' ' | b'*', name @ ..] | [b' ' | b'\t', name @ ..]) => (hash, name),
            _ => return None,
        }
    };
    if name.is_empty() || !hash.iter().all(u8::is_ascii_hexdigit) {
        return None;
    }
    let path = path_of(if escaped { unescape(name)? } else { name.to_vec() });
    let path = path.components().filter(|&part| part != Component::CurDir).collect();
    Some((path, String::from_utf8_lossy(hash).to_ascii_lowercase()))
}

/// Each byte that is escaped, and the letter that stands for it.
const ESCAPES: [(u8, u8); 3] = [(b'\\', b'\\'), (b'\n', b'n'), (b'\r', b'r')];

fn unescape(name: &[u8]) -> Option<Vec<u8>> {
    let (mut bytes, mut plain) = (name.iter(), Vec::new());
    while let Some(&byte) = bytes.next() {
        if byte == b'\\' {
            let letter = bytes.next()?;
            plain.push(ESCAPES.iter().find(|escape| escape.1 == *letter)?.0);
        } else {
            plain.push(byte);
        }
    }
    Some(plain)
}

#[cfg(unix)]
fn path_of(name: Vec<u8>) -> PathBuf {
    <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(name).into()
}

#[cfg(not(unix))]
fn path_of(name: Vec<u8>) -> PathBuf {
    String::from_utf8_lossy(&name).into_owned().into()
}

pub fn write(entries: &BTreeMap<PathBuf, String>) -> Vec<u8> {
    let mut text = Vec::new();
    for (path, hash) in entries {
        let plain = path.iter().map(|part| part.as_encoded_bytes()).collect::<Vec<_>>().join(&b'/');
        let mut name = Vec::new();
        for &byte in &plain {
            match ESCAPES.iter().find(|escape| escape.0 == byte) {
                Some(&(_, letter)) => name.extend([b'\\', letter]),
                None => name.push(byte),
            }
        }
        let mark: &[u8] = if name == plain { b"" } else { b"\\" };
        text.extend([mark, hash.as_bytes(), b"  ", &name, b"\n"].concat());
    }
    text
}
