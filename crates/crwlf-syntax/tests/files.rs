//! Files as people save them.

mod common;

use std::path::Path;

use common::{assert_error, program};
use crwlf_syntax::{Diagnostics, Parsed, load, load_bytes};

const SOURCE: &str = "% Größe\nf(X) -> a <= X == b\ng -> [1]\n";

fn read(name: &str, bytes: &[u8]) -> Result<Parsed, Diagnostics> {
    load_bytes(name, bytes, Path::new("."))
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|c| u8::try_from(c).unwrap()).collect()
}

#[test]
fn every_form_gives_the_same_program() {
    let marked = format!("\u{feff}{SOURCE}");
    let utf32 = |bytes: fn(u32) -> [u8; 4]| marked.chars().map(u32::from).flat_map(bytes).collect();
    let forms: [Vec<u8>; 15] = [
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(SOURCE, u16::to_le_bytes),
        utf16(SOURCE, u16::to_be_bytes),
        utf32(u32::to_le_bytes),
        utf32(u32::to_be_bytes),
        latin1(SOURCE),
        latin1(&SOURCE.replace("Größe", "\u{93}quoted\u{94} \u{85} more").replace(' ', "\u{a0}")),
        SOURCE.replace('\n', "\r\n").into(),
        SOURCE.replace('\n', "\r").into(),
        SOURCE.replace(' ', "\t").into(),
        SOURCE.replace(' ', "\u{a0}\u{202f}").into(),
        SOURCE.replace("\ng", "\n\u{feff}g").into(),
        format!("{SOURCE}\u{1a}").into(),
    ];
    for bytes in forms {
        assert_eq!(read("x.crwl", &bytes).unwrap().program.to_string(), program(SOURCE).to_string(), "{bytes:?}");
    }
}

#[test]
fn what_is_not_a_program_is_named() {
    let cases: [(&[u8], _, _); 6] = [
        (b"\x89CRWLF\r\n\x01\x00", "0:0", "a certificate"),
        (b"\x7fELF\x02\x01\x01\x00\x00", "0:0", "not a text file"),
        (b"\xff\xfef\x00 ", "0:0", "middle of a character"),
        (b"\xff\xfe\x00\xd8", "1:1", "was lost"),
        (b"f -> a.\ng -> caf\xe9.", "2:9", "0xE9 is not UTF-8"),
        (b"f -> `caf\xe9`.", "1:10", "save the file as UTF-8"),
    ];
    for (bytes, place, words) in cases {
        assert_error(words, read("x.crwl", bytes).err(), place, words);
    }
    let huge = vec![0; crwlf_syntax::MAX_SOURCE_BYTES + 1];
    assert_error("huge", read("x.crwl", &huge).err(), "0:0", "256 MiB");
}

#[test]
fn the_extension_decides_before_the_text() {
    let rec = b"# A comment\nREC-SPEC A END-SPEC";
    assert!(read("<stdin>", rec).unwrap().program.is_rec());
    assert!(read("A.REC", b"SORTS S").unwrap().program.is_rec());
    assert!(read("a.crwl", rec).is_err());
    assert!(!read("a.txt", b"f -> a").unwrap().program.is_rec());
}

#[test]
fn paths() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("x.crwl");
    assert_error("missing", load(&path).err(), "0:0", "check the path");
    assert_error("directory", load(directory.path()).err(), "0:0", "not a directory");
    std::fs::write(&path, "f -> X").unwrap();
    assert!(load(&path).unwrap_err().to_string().contains(&format!("{}:1:6", path.display())));
}
