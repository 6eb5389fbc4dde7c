//! Version 3: text beside the proof.

use crwlf_check::format::{Certificate, Label, with_labels};
use crwlf_check::{Fault, Limits, Place, check, check_within};

use crate::encoding::{EXAMPLE, PROGRAM_SHA256};
use crate::rejected;
use crate::version2::worked_example;

pub fn label(key: &str, value: &str) -> Label {
    Label { key: key.into(), value: value.into() }
}

fn noted() -> Vec<u8> {
    with_labels(EXAMPLE.into(), &[label("note", "hi")])
}

#[test]
fn the_worked_example_is_what_is_written() {
    assert_eq!(worked_example(include_str!("../../../../spec/format-3.md")), noted());
    let message = "a certificate of format version 3, which can be checked but not decoded into steps";
    assert_eq!(Certificate::decode(&noted()).unwrap_err().to_string(), message);
}

#[test]
fn labels_are_any_text_and_change_only_the_certificate_hash() {
    let labels = [label("", ""), label("k", "\0\u{1b}[2J\n`"), label("k", &"é".repeat(2000))];
    let (plain, labelled) = (check(&EXAMPLE).unwrap(), check(&with_labels(EXAMPLE.into(), &labels)).unwrap());
    assert_eq!((plain.labels(), labelled.labels()), (&[][..], &labels[..]));
    assert_eq!((labelled.version(), labelled.program_sha256()), (3, PROGRAM_SHA256));
    assert_eq!(labelled.print_conclusion(4, 80), plain.print_conclusion(4, 80));
    assert_ne!(labelled.sha256(), plain.sha256());
}

#[test]
fn there_may_be_none() {
    assert_eq!(with_labels(EXAMPLE.into(), &[]), EXAMPLE);
    let checked = check(&[&noted()[..EXAMPLE.len()], &[0]].concat()).unwrap();
    assert_eq!((checked.version(), checked.labels()), (3, &[][..]));
    assert_eq!(with_labels([&noted()[..EXAMPLE.len()], &[0]].concat(), &[label("note", "hi")]), noted());
}

#[test]
#[should_panic(expected = "a file that has none")]
fn they_are_added_once() {
    with_labels(noted(), &[label("more", "")]);
}

#[test]
fn they_must_decode() {
    let (bytes, start) = (noted(), EXAMPLE.len());
    for length in start..bytes.len() {
        assert_eq!(check(&bytes[..length]).unwrap_err(), Fault::Truncated.at(Place::Byte(start)));
    }
    for position in [start + 2, bytes.len() - 1] {
        let mut bytes = noted();
        bytes[position] = 0xff;
        let message = format!("in the part at byte {start}: cannot be decoded: a label is not UTF-8");
        rejected(&bytes, Place::Byte(start), "Malformed", &message);
    }
    assert_eq!(check(&[&bytes[..], &[0]].concat()).unwrap_err().fault, Fault::TrailingBytes);
    assert_eq!(check(&[&bytes[..8], &[2], &bytes[9..]].concat()).unwrap_err().fault, Fault::TrailingBytes);
}

#[test]
fn they_draw_on_the_memory_limit() {
    let mut limits = Limits::default();
    limits.max_memory = 1;
    for labels in [vec![label("", ""); 10_000], vec![label("", &"x".repeat(600_000))]] {
        let bytes = with_labels(EXAMPLE.into(), &labels);
        assert_eq!(check_within(&bytes, limits).unwrap_err().fault, Fault::Limit("--max-memory", 1));
        assert_eq!(check(&bytes).unwrap().labels(), labels);
    }
}
