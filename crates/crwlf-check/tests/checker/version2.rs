//! A file of version 2 as a whole: its header, what callers opt in to, approximations and reductions.

use crwlf_check::format::{Calculus, Certificate, Step};
use crwlf_check::{Fault, Limits, Options, Place};

use crate::encoding::{EXAMPLE, PROGRAM_SHA256};
use crate::records::{PAPER, PRELUDE, PRUNED, WELLFOUNDED, check, file, table};
use crate::rejected;

const ALL: [u32; 3] = [PAPER, PRUNED, WELLFOUNDED];

/// The bytes that start the lines of the last block of a page.
pub fn worked_example(page: &str) -> Vec<u8> {
    let lines = page.rsplit("```").nth(1).unwrap().lines().skip(1);
    let columns = lines.flat_map(|line| line.split("  ").next().unwrap().split_whitespace());
    columns.map(|byte| u8::from_str_radix(byte, 16).unwrap()).collect()
}

#[test]
#[cfg(all(feature = "evaluations", feature = "runs"))]
fn the_worked_examples_are_valid() {
    assert_eq!(worked_example(include_str!("../../../../spec/format.md")), EXAMPLE);
    let checked = crwlf_check::check(&worked_example(include_str!("../../../../spec/format-2.md"))).unwrap();
    let steps: Vec<String> = (0..checked.steps() as u32).map(|step| checked.print_conclusion(step, 80)).collect();
    let expected = [
        "z <| {z}",
        "k(z) <| {#bot}",
        "k(k(z)) <| {#bot}",
        "k(z) <| {#fail}",
        "k(#fail) <| {#fail}",
        "k(k(z)) <| {#fail}",
        "k(k(z)) <| {#fail}",
    ];
    assert_eq!((steps, checked.statements()), (expected.map(String::from).to_vec(), &[5, 6][..]));
    assert_eq!((checked.version(), checked.program_sha256()), (2, PROGRAM_SHA256));
}

#[test]
fn version_1_has_neither_the_new_records_nor_the_third_calculus() {
    for (calculus, cause) in [(PRUNED, "no step has the tag 19"), (WELLFOUNDED, "no calculus has the tag 2")] {
        let mut bytes = file(calculus, "", &["evaluation {a}"]);
        bytes[8] = 1;
        assert_eq!(check(&bytes).unwrap_err().fault, Fault::Malformed(cause.into()));
    }
    let fault = |bytes: Vec<u8>| check(&bytes).unwrap_err().fault;
    assert_eq!(fault(file(3, "", &["evaluation {a}"])), Fault::Malformed("no calculus has the tag 3".into()));
    assert_eq!(fault(file(PAPER, "", &["24 {a}"])), Fault::Malformed("no step has the tag 24".into()));
}

#[test]
fn the_steps_of_version_1_are_valid_in_version_2() {
    let bytes = [&EXAMPLE[..8], &[2], &EXAMPLE[9..]].concat();
    let checked = crwlf_check::check(&bytes).unwrap();
    assert_eq!((checked.version(), checked.print_conclusion(4, 80).as_str()), (2, "k(z) <| {#fail}"));
    assert_eq!(crwlf_check::check(&EXAMPLE).unwrap().version(), 1);
    let message = "a certificate of format version 2, which can be checked but not decoded into steps";
    assert_eq!(Certificate::decode(&bytes).unwrap_err().to_string(), message);
    assert_eq!(Step::decode(&bytes[49..]), Ok(Step::Rule3 { constructor: 7, premises: vec![1] }));
}

#[test]
fn the_header_is_read_without_the_steps() {
    let header = crwlf_check::header(&EXAMPLE[..44]).unwrap();
    assert_eq!((header.version, header.calculus, header.wellfounded), (1, Calculus::Paper, false));
    assert_eq!(
        (header.program_sha256.as_str(), header.program),
        (PROGRAM_SHA256, Certificate::decode(&EXAMPLE).unwrap().program)
    );
    for (calculus, wellfounded) in [(PRUNED, false), (WELLFOUNDED, true)] {
        let header = crwlf_check::header(&file(calculus, PRELUDE, &["24"])).unwrap();
        assert_eq!((header.version, header.calculus, header.wellfounded), (2, Calculus::Pruned, wellfounded));
    }
    assert_eq!(crwlf_check::header(&EXAMPLE[..43]).unwrap_err().fault, Fault::Truncated);
    assert_eq!(crwlf_check::header(b"coin -> z.").unwrap_err().fault, Fault::NotACertificate);
}

#[test]
#[cfg(feature = "evaluations")]
fn the_wellfounded_calculus_is_opted_in_to() {
    let bytes = file(WELLFOUNDED, PRELUDE, &["evaluation {a}"]);
    let message = "the certificate is in the wellfounded calculus, which was not asked for";
    rejected(&bytes, Place::File, "Wellfounded", message);
    assert_eq!(crwlf_check::check_within(&bytes, Limits::default()).unwrap_err().fault, Fault::Wellfounded);
    let mut options = Options::default();
    options.approximate = true;
    assert_eq!(crwlf_check::check_with(&bytes, options).unwrap_err().fault, Fault::Wellfounded);
    (options.approximate, options.wellfounded) = (false, true);
    let checked = crwlf_check::check_with(&bytes, options).unwrap();
    assert_eq!((checked.is_wellfounded(), checked.calculus()), (true, Calculus::Pruned));
    assert!(!check(&file(PRUNED, PRELUDE, &["evaluation {a}"])).unwrap().is_wellfounded());
}

#[test]
#[cfg(feature = "evaluations")]
fn an_approximate_claim_is_opted_in_to() {
    let bytes = file(PRUNED, PRELUDE, &["evaluation {s(loop)} leave"]);
    let message = "statement 0: s(loop) <~ {s(#bot)} is an approximation, which was not asked for";
    rejected(&bytes, Place::Statement(0), "Approximate", message);
    let mut options = Options::default();
    options.wellfounded = true;
    assert!(matches!(crwlf_check::check_with(&bytes, options).unwrap_err().fault, Fault::Approximate(_)));
    (options.approximate, options.wellfounded) = (true, false);
    assert!(crwlf_check::check_with(&bytes, options).unwrap().is_approximate(2));
    // A step on the way may be approximate.
    crwlf_check::check(&file(PRUNED, PRELUDE, &["evaluation {s(loop)} leave", "rule14 $0"])).unwrap();
}

#[test]
#[cfg(feature = "evaluations")]
fn what_rests_on_an_approximation_is_one_while_it_holds_bottom() {
    let (partial, whole) = ("evaluation {s(#bot)}", "evaluation {a}");
    let by_id = |body: &str| format!("rule6 0 1 {{s(#bot)}} {body} 0");
    table(
        &ALL,
        "",
        &[
            (&format!("{partial} | rule3 :s 1 $0"), "s(s(#bot)) <~ {s(s(#bot))}"),
            (&format!("{whole} | rule3 :p 2 $0 {{#bot}}"), "p(a,#bot) <| {p(a,#bot)}"),
            (&format!("{partial} | rule1 :s 1 $0"), "s(s(#bot)) <| {#bot}"),
            (&format!("{partial} | rule6 11 1 $0 {{z}} 0 | rule4 :k 1 $0 1 $1"), "k(s(#bot)) <| {z}"),
            (&format!("{partial} | rule5 11 1 $0 | rule4 :k 1 $0 1 $1"), "k(s(#bot)) <~ {#bot}"),
            (&format!("{partial} | rule5 11 1 $0 | rule4 :k 1 {{s(#bot)}} 1 $1"), "k(s(#bot)) <| {#bot}"),
            (&format!("{partial} | rule10 $0 {{z}}"), "s(#bot) <> z"),
        ],
    );
    let bytes = file(PAPER, "id(X) -> X.", &[partial, &by_id("$0"), "rule4 :id 1 {s(#bot)} 1 $1"]);
    let checked = check(&bytes).unwrap();
    assert_eq!(checked.print_conclusion(3, 80), "id(s(#bot)) <~ {s(#bot)} by program rule 0");
    assert_eq!(checked.print_conclusion(4, 80), "id(s(#bot)) <~ {s(#bot)}");
}

#[test]
#[cfg(feature = "evaluations")]
fn the_tables_take_an_ordered_set_as_a_set() {
    table(
        &ALL,
        "",
        &[
            ("evaluation {or(s(z),z)} derive | rule9 {s(z)} $0", "s(z) == or(s(z),z)"),
            ("evaluation {or(s(z),z)} derive | rule9 {z} $0", "z == or(s(z),z)"),
        ],
    );
}

#[test]
#[cfg(all(feature = "evaluations", feature = "runs"))]
fn the_last_step_of_a_record_must_be_used() {
    let bytes = file(PAPER, PRELUDE, &["evaluation {coin} derive", "evaluation {coin} ^2"]);
    rejected(&bytes, Place::Record { step: 2, tag: 19 }, "Unused", "step 2, in an evaluation: nothing uses it");
    let bytes = file(PAPER, PRELUDE, &["run {a} 0 end", "run {a} 0 end"]);
    rejected(&bytes, Place::Record { step: 1, tag: 20 }, "Unused", "step 1, in a run: nothing uses it");
}

#[test]
#[cfg(all(feature = "runs", feature = "cycles"))]
fn every_shorter_file_is_cut_short_and_no_change_of_a_byte_panics() {
    let records = [
        "cycle 1 {loop} gather 1 derive leave 0 ; ^1",
        "evaluation {twice(or(loop,p(a,p(a,a))))} ^1 cut 1 derive derive",
        "test-run <> {p(coin,a)} {p(z,a)} flip 0 fork 2 pair 0 unfold fork 2 end end decide 0 end",
        "run {f(coin)} 0 unfold split 0 fork 2 inspect 0 unfold fork 2 cite 0 $2 probe 0 lemma $0 end end abandon",
        "rule3 :p 2 $1 $3",
    ];
    let bytes = file(WELLFOUNDED, &format!("{PRELUDE} f(z) -> s(loop) <= p(coin, a) <> p(z, a). f(X) -> X."), &records);
    check(&bytes).unwrap();
    for offset in 8..bytes.len() {
        assert_eq!(check(&bytes[..offset]).unwrap_err().fault, Fault::Truncated, "{offset} bytes");
        for byte in (0..24).filter(|_| offset + 110 > bytes.len()) {
            let _ = check(&[&bytes[..offset], &[byte], &bytes[offset + 1..]].concat());
        }
    }
}
