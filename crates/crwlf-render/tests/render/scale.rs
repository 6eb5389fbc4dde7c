//! Certificates that are far larger than what can be displayed.

use std::io::{self, Write};

use crwlf_render::{Format, Options, readable};

use crate::samples::{self, chain, checked};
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
        assert!(
            text.len() < 100_000 && text.contains(if format == Format::Latex { r"\ldots" } else { "…" }),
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
