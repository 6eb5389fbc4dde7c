//! Every format, on certificates from the prover and on some that are written step by step.
//!
//! The tests that need pdflatex or dot run with `cargo test -p crwlf-render -- --ignored`. Those of the page in a
//! browser are in `tests/browser` of the workspace.

mod json;
mod notation;
mod readable;
mod records;
mod samples;
mod scale;
mod text;
mod typesetting;
mod version2;
mod why;

use crwlf_render::{Derivation, Format, Options};

const FORMATS: [Format; 6] = [Format::Text, Format::Why, Format::Html, Format::Latex, Format::Dot, Format::Json];

fn shown(derivation: &Derivation, format: Format) -> String {
    shown_with(derivation, format, |_| {})
}

fn shown_with(derivation: &Derivation, format: Format, set: impl FnOnce(&mut Options)) -> String {
    let (mut options, mut bytes) = (Options::default(), Vec::new());
    set(&mut options);
    derivation.write(format, &options, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn a_rejected_certificate_cannot_be_displayed() {
    let mut certificate = samples::chain(1);
    certificate.steps.push(crwlf_check::format::Step::Rule13 { premise: 1 });
    let error = Derivation::new(&certificate.encode(), Default::default()).unwrap_err();
    assert!(matches!(error.fault, crwlf_check::Fault::SideCondition(..)), "{error}");
}

#[test]
fn every_format_bears_the_notice_that_names_are_unchecked() {
    let derivation = samples::checked(&samples::chain(1));
    for format in FORMATS {
        let text = shown_with(&derivation, format, |options| options.unchecked = Some("no source".into()));
        assert!(text.contains("unchecked: no source") || text.contains(r#""unchecked":"no source""#), "{text}");
        assert!(!shown(&derivation, format).contains("no source"), "{format:?}");
    }
}

#[test]
fn every_format_reports_a_failed_write() {
    let derivation = samples::checked(&samples::chain(1));
    for format in FORMATS {
        let error = derivation.write(format, &Options::default(), &mut &mut [0; 4][..]).unwrap_err();
        assert_eq!(error.kind(), std::io::ErrorKind::WriteZero, "{format:?}");
    }
}

#[test]
fn every_format_takes_the_least_and_the_greatest_options() {
    let derivation = samples::every_rule();
    for format in FORMATS {
        let with =
            |n| shown_with(&derivation, format, |o| (o.depth, o.max_steps, o.width) = (Some(n), Some(n), Some(n)));
        for n in 0..4 {
            assert_eq!(with(n).contains("Left out: "), format != Format::Json, "{format:?} with {n}");
        }
        assert!(!with(usize::MAX).contains("Left out: "), "{format:?}");
    }
}
