//! Certificates that are far larger than what can be displayed.

use std::io::{self, Write};

use crwlf_check::format::{Calculus, Certificate, Condition, FAIL, Kind, Program, Rule, Step, Term};
use crwlf_check::{Fault, Limits};
use crwlf_render::{Derivation, Format, Options, readable};

use crate::samples::{self, chain, checked, symbol};
use crate::{FORMATS, shown, shown_with};

/// Counts lines and keeps nothing.
struct Lines(usize);

impl Write for Lines {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0 += bytes.iter().filter(|&&byte| byte == b'\n').count();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_value_of_2_to_the_60_nodes_is_abbreviated() {
    let derivation = samples::tower();
    for format in FORMATS {
        let text = shown(&derivation, format);
        // The page also holds what is cut short at greater length, to be opened and searched.
        let most = if format == Format::Html { 4 << 20 } else { 100_000 };
        assert!(
            text.len() < most && text.contains(if format == Format::Latex { r"\ldots" } else { "…" }),
            "{format:?}"
        );
    }
}

#[test]
fn a_derivation_a_million_deep_is_cut_by_default() {
    let derivation = checked(&chain(500_000));
    assert_eq!(readable::statement(derivation.checked(), 1_500_003, 80), "down(500000) ◁ {done}");
    for format in [Format::Text, Format::Why, Format::Latex, Format::Dot] {
        let text = shown(&derivation, format);
        assert!(text.len() < 100_000 && text.contains("Left out: ") && text.contains("down(499999)"), "{format:?}");
    }
}

#[test]
fn a_deep_derivation_is_written_whole_on_request() {
    let (derivation, mut options) = (checked(&chain(30_000)), Options::default());
    (options.depth, options.max_steps, options.width) = (Some(usize::MAX), Some(usize::MAX), Some(16));
    for (format, least) in
        [(Format::Text, 4), (Format::Why, 1), (Format::Latex, 4), (Format::Dot, 7), (Format::Json, 3)]
    {
        let mut lines = Lines(0);
        derivation.write(format, &options, &mut lines).unwrap();
        assert!(lines.0 > least * 30_000, "{format:?} has {} lines", lines.0);
    }
}

#[test]
fn statements_that_are_left_out_are_counted() {
    let mut certificate = chain(1);
    certificate.statements = vec![6; 100_000];
    let text = shown_with(&checked(&certificate), Format::Text, |options| options.max_steps = Some(10));
    assert!(text.ends_with("(--max-steps), with 99,920 statements.\n"), "{text}");
}

/// A term of 256 long names, claimed 20,000 times, or on both sides of 20,000 conditions.
fn long_texts() -> [Certificate; 2] {
    let constructors = [symbol(&"z".repeat(100), Kind::Constructor, 0), symbol("p", Kind::Constructor, 2)];
    let mut steps = vec![Step::Rule3 { constructor: 5, premises: vec![] }];
    steps.extend(vec![Step::Rule3 { constructor: 6, premises: vec![1, 1] }; 8]);
    let (program, calculus) = (Program::default(), Calculus::Pruned);
    let claims = Certificate { program, calculus, symbols: constructors.to_vec(), steps, statements: vec![8; 20_000] };

    let program = Program {
        symbols: [&[symbol("f", Kind::Function, 0)], &constructors[..]].concat(),
        terms: [vec![Term::Apply(5, vec![]), Term::Apply(6, vec![])], vec![Term::Apply(7, vec![1, 1]); 8]].concat(),
        rules: vec![Rule { head: 0, body: 9, conditions: vec![Condition::Joinable(9, 9); 20_000] }],
    };
    let steps = vec![Step::Rule3 { constructor: FAIL, premises: vec![] }];
    [claims, Certificate { program, calculus, symbols: vec![], steps, statements: vec![0] }]
}

#[test]
fn a_short_file_cannot_make_a_long_display() {
    for certificate in long_texts() {
        let derivation = checked(&certificate);
        for format in FORMATS {
            let text = shown(&derivation, format);
            assert!(text.len() < 40 << 20, "{format:?} has {} bytes", text.len());
        }
    }
    let json: serde_json::Value = serde_json::from_str(&shown(&checked(&long_texts()[0]), Format::Json)).unwrap();
    assert_eq!((&json["abridged"], json["statements"].as_array().unwrap().len()), (&true.into(), 20_000));
}

#[test]
fn the_structure_of_a_derivation_counts_against_the_limit_on_memory() {
    let (bytes, mut limits) = (chain(30_000).encode(), Limits::default());
    limits.max_memory = 8;
    assert!(crwlf_check::check_within(&bytes, limits).is_ok());
    assert_eq!(Derivation::new(&bytes, limits).unwrap_err().fault, Fault::Limit("--max-memory", 8));
}
