//! The bytes of a file, and the conditions on it as a whole.

use crwlf_check::format::{Calculus, Certificate, Kind, MAGIC, Step};
use crwlf_check::{Constraint, Fault, Head, Place, Relation, Statement};

use crate::builder::{certificate, symbol};
use crate::{accepted, rejected};

/// The worked example of the format's specification.
#[rustfmt::skip]
pub const EXAMPLE: [u8; 70] = [
    0x89, 0x43, 0x52, 0x57, 0x4c, 0x46, 0x0d, 0x0a, 1,
    3, 1, b'k', 1, 1, 1, b'z', 0, 0, 1, b's', 0, 1,
    4, 0, 0, 1, 5, 1, 1, 1, 6, 0, 1, 7, 1, 1,
    1, 1, 2, 1, 0, 0, 3,
    0, 0,
    5, 2, 6, 0, 2, 7, 1, 1, 9, 2, 1, 6, 0, 1, 3, 0, 1, 3, 5, 1, 4, 1, 1,
    1, 4,
];
/// As `sha256sum` prints them, for the whole example and for its bytes 9 to 42.
pub const SHA256: &str = "5be864fd2e6555a7abd5031d218ce8cdf856e3cc7dee79b2bd5b7cc9987d23af";
pub const PROGRAM_SHA256: &str = "b5a4083f6f2b50cd9aa2928d4f2f1f02754cbda6da043a820dcee41288474787";

/// The example with one byte replaced by some others.
fn spliced(offset: usize, bytes: &[u8]) -> Vec<u8> {
    [&EXAMPLE[..offset], bytes, &EXAMPLE[offset + 1..]].concat()
}

#[test]
fn the_worked_example_is_what_the_types_encode() {
    let built = certificate("k(X) -> z <= X == s(z).", &["r4(k, [z], [r7(k#1, [z], @0, r11(z, s(z)))])"]);
    assert_eq!(built.encode(), EXAMPLE);
    assert_eq!(Certificate::decode(&EXAMPLE), Ok(built));
}

#[test]
fn the_worked_example_says_what_it_proves() {
    let checked = crwlf_check::check(&EXAMPLE).unwrap();
    assert_eq!((checked.sha256(), checked.program_sha256()), (SHA256, PROGRAM_SHA256));
    assert_eq!(format!("{checked:?}"), format!("Checked({SHA256})"));
    assert_eq!((checked.calculus(), checked.steps(), checked.statements()), (Calculus::Paper, 5, &[4][..]));
    assert_eq!(checked.symbols()[5..], Certificate::decode(&EXAMPLE).unwrap().program.symbols);

    let Statement::Sas(call, &[fail]) = checked.conclusion(4) else { panic!("not a SAS of one member") };
    let (Head::Symbol(5), &[z]) = checked.term(call) else { panic!("not a call of k") };
    assert_eq!((checked.term(z), checked.term(fail)), ((Head::Symbol(6), &[][..]), (Head::Symbol(1), &[][..])));
    assert!(z.index() < call.index());
    assert!(matches!(checked.conclusion(3), Statement::Contribution(0, _, set) if set == [fail]));

    let [rule] = checked.rules() else { panic!("not one rule") };
    let [Constraint { relation: Relation::Joinable, left, right }] = rule.conditions[..] else { panic!("not one ==") };
    assert_eq!((rule.function, rule.body, checked.term(rule.head).1), (5, z, &[left][..]));
    assert_eq!(checked.term(left).0, Head::Variable(0));
    let failure = Constraint { relation: Relation::NotJoinable, left: z, right };
    assert_eq!(checked.conclusion(2), Statement::Constraint(failure));
}

#[test]
fn terms_know_whether_they_hold_bottom_and_failure() {
    let checked = accepted(&certificate("", &["s(X)", "s(#bot)", "s(#fail)", "p(s(#bot), s(#fail))"]));
    let found = checked.statements().iter().map(|&step| match checked.conclusion(step) {
        Statement::Sas(e, _) => (checked.has_bottom(e), checked.has_fail(e)),
        other => panic!("{other:?}"),
    });
    assert_eq!(found.collect::<Vec<_>>(), [(false, false), (true, false), (false, true), (true, true)]);
}

#[test]
fn each_rule_has_its_tag() {
    let rules = (1..=7).chain(9..=14).map(|rule| (2, rule)).chain((1..=6).map(|rule| (1, rule)));
    let fields = [2, 1, 2, 3, 2, 4, 4, 2, 2, 2, 2, 1, 1, 2, 1, 2, 4, 2, 2];
    for ((tag, rule), fields) in (0..).zip(rules).zip(fields) {
        let bytes = [&MAGIC[..], &[1, 0, 0, 0, 0, 0, 1, tag], &vec![0; fields], &[0]].concat();
        assert_eq!(Certificate::decode(&bytes).unwrap().steps[0].rule(), rule);
    }
}

#[test]
fn the_header() {
    for bytes in [&b""[..], &MAGIC[..7], b"coin -> z.\n", &spliced(6, b""), &spliced(0, b"\x09")] {
        rejected(bytes, Place::File, "NotACertificate", "not a certificate: the magic number is missing");
    }
    rejected(&spliced(8, &[0]), Place::File, "Version", "there is no format version 0");
    let newer = "a certificate of the newer format version 4; this release reads versions 1 to 3";
    rejected(&[&MAGIC[..], &[4, 0xff]].concat(), Place::File, "Version", newer);
}

#[test]
fn every_shorter_file_is_cut_short() {
    for length in MAGIC.len()..EXAMPLE.len() {
        let error = crwlf_check::check(&EXAMPLE[..length]).unwrap_err();
        assert_eq!(error.fault, Fault::Truncated, "{length} bytes");
        assert!(matches!(error.place, Place::Byte(offset) if offset <= length));
    }
    rejected(&EXAMPLE[..69], Place::Byte(68), "Truncated", "in the part at byte 68: the file ends too early");
}

#[test]
fn nothing_follows_the_statements() {
    let bytes = [&EXAMPLE[..], &[0]].concat();
    rejected(
        &bytes,
        Place::Byte(70),
        "TrailingBytes",
        "in the part at byte 70: bytes follow the end of the certificate",
    );
    assert_eq!(Certificate::decode(&bytes).unwrap_err().fault, Fault::TrailingBytes);
}

#[test]
fn no_number_has_a_second_spelling() {
    for offset in (MAGIC.len()..EXAMPLE.len()).filter(|&offset| !EXAMPLE[offset].is_ascii_alphabetic()) {
        let n = EXAMPLE[offset];
        for wide in [&[0xfb, n, 0][..], &[0xfc, n, 0, 0, 0]] {
            assert_eq!(crwlf_check::check(&spliced(offset, wide)).unwrap_err().fault, Fault::LongNumber, "at {offset}");
            assert_eq!(
                Certificate::decode(&spliced(offset, wide)).unwrap_err().fault,
                Fault::LongNumber,
                "at {offset}"
            );
        }
        for never in [&[0xfd, n, 0, 0, 0, 0, 0, 0, 0][..], &[0xfe], &[0xff]] {
            let fault = crwlf_check::check(&spliced(offset, never)).unwrap_err().fault;
            assert!(matches!(fault, Fault::LongNumber | Fault::Malformed(_)), "{fault:?} at {offset}");
        }
    }
    let message = "in the part at byte 8: a number is not in its shortest spelling";
    rejected(&spliced(8, &[0xfb, 1, 0]), Place::Byte(8), "LongNumber", message);
}

#[test]
fn numbers_change_their_spelling_at_251_and_65536() {
    // The number stands for the symbol of the first step, so the fault tells what was read.
    let rows: [(&[u8], Fault); 7] = [
        (&[250], Fault::Unknown("symbol", 250)),
        (&[0xfb, 250, 0], Fault::LongNumber),
        (&[0xfb, 251, 0], Fault::Unknown("symbol", 251)),
        (&[0xfb, 0xff, 0xff], Fault::Unknown("symbol", 65_535)),
        (&[0xfc, 0xff, 0xff, 0, 0], Fault::LongNumber),
        (&[0xfc, 0, 0, 1, 0], Fault::Unknown("symbol", 65_536)),
        (&[0xfc, 1, 2, 3, 4], Fault::Unknown("symbol", 0x0403_0201)),
    ];
    for (number, fault) in rows {
        assert_eq!(crwlf_check::check(&spliced(47, number)).unwrap_err().fault, fault);
    }
}

#[test]
fn unknown_tags_and_broken_text_cannot_be_decoded() {
    let tags = [(12, 3, 9), (23, 2, 9), (40, 2, 9), (43, 2, 43), (46, 19, 46)]
        .map(|(at, tag, part)| (spliced(at, &[tag]), part));
    let names = [&b"\x01\xff"[..], b"\x02\xc1\xab", b"\x03\xed\xa0\x80", b"\x04\xf4\x90\x80\x80"];
    for (bytes, part) in tags.into_iter().chain(names.map(|name| ([&EXAMPLE[..10], name, &EXAMPLE[12..]].concat(), 9)))
    {
        let error = crwlf_check::check(&bytes).unwrap_err();
        assert!(matches!(error.fault, Fault::Malformed(_)), "{error}");
        assert!(error.to_string().starts_with(&format!("in the part at byte {part}: cannot be decoded: ")), "{error}");
    }
}

#[test]
fn statements_claim_every_step_and_no_contribution() {
    let claiming =
        |statements: &[u32]| Certificate { statements: statements.into(), ..Certificate::decode(&EXAMPLE).unwrap() };
    assert_eq!(accepted(&claiming(&[4, 2, 0, 4])).statements(), [4, 2, 0, 4]);
    rejected(&claiming(&[]).encode(), Place::File, "Expected", "expected a statement, found none");
    rejected(&claiming(&[4, 5]).encode(), Place::Statement(1), "Unknown", "statement 1: there is no step 5");
    let contribution = "statement 0: expected a statement, found k(z) <| {#fail} by program rule 0";
    rejected(&claiming(&[3, 4]).encode(), Place::Statement(0), "Expected", contribution);
    let last = Place::Step { step: 4, table: 2, rule: 4 };
    rejected(&claiming(&[2]).encode(), last, "Unused", "step 4, rule 4 of Table 2: nothing uses it");

    let mut padded = claiming(&[5]);
    padded.steps.insert(0, Step::Crwl3 { constructor: 6, premises: vec![] });
    let first = Place::Step { step: 0, table: 1, rule: 3 };
    rejected(&padded.encode(), first, "Unused", "step 0, rule 3 of Table 1: nothing uses it");
}

#[test]
fn every_further_symbol_is_used() {
    for kind in [Kind::Constructor, Kind::Variable] {
        for (goals, number) in [(&["true"][..], 5), (&["a", "X"], 7)] {
            let mut certificate = certificate("", goals);
            certificate.symbols.push(symbol("Idle", kind, 0));
            let message = format!("symbol {number}: nothing uses it");
            rejected(&certificate.encode(), Place::Symbol(number), "Unused", &message);
        }
    }
}

#[test]
fn no_change_of_one_byte_proves_something_else_about_the_same_program() {
    for (offset, original) in EXAMPLE.into_iter().enumerate() {
        for byte in (0..20).chain(0xfa..=0xff).filter(|&byte| byte != original) {
            let Ok(checked) = crwlf_check::check(&spliced(offset, &[byte])) else { continue };
            let statement = checked.print_conclusion(checked.statements()[0], 80);
            assert!(checked.program_sha256() != PROGRAM_SHA256 || statement == "k(z) <| {#fail}", "{statement}");
        }
    }
}
