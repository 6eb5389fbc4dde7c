//! The indented derivation.

use std::io::{self, Write};

use crate::inference::CTerms;
use crate::tree::{self, BOLD, CYAN, DIM, paint};
use crate::view::View;

const RULES: usize = 40;

pub(crate) fn write(view: &View, out: &mut dyn Write) -> io::Result<()> {
    let paint = |code, text: &str| paint(view.colour, code, text);
    let outline = view.outline(CTerms::Folded);
    writeln!(out, "{} {}", paint(BOLD, "Certificate"), view.checked.sha256())?;
    writeln!(out, "{}, accepted by the checker", view.summary())?;

    let listing = view.listing(outline.nodes.iter().filter_map(|node| view.program_rule(&node.key)), RULES);
    let names: Vec<String> = listing.iter().map(|&rule| view.rule_name(rule)).collect();
    let column = names.iter().map(|name| name.chars().count()).max().unwrap_or(0).min(32);
    writeln!(out, "\n{} {}", paint(BOLD, "Program"), view.checked.program_sha256())?;
    for (&rule, name) in listing.iter().zip(names) {
        writeln!(out, "  {}  {}", paint(DIM, &format!("{name:column$}")), view.rule_text(rule))?;
    }
    if let Some(unlisted) = view.unlisted(&listing) {
        writeln!(out, "  {unlisted}")?;
    }

    writeln!(out, "\n{}, where (n) is rule n of the calculus", paint(BOLD, "Derivation"))?;
    let line = |inference: &_| {
        let label = view.label(inference);
        format!("{}  {} {}", label.sentence, paint(CYAN, &label.tag()), paint(DIM, &label.note))
    };
    tree::write(&outline, "premise", view.colour, line, out)
}
