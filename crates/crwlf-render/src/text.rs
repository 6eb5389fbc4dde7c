//! The indented derivation.

use std::io::{self, Write};

use crate::inference::{self, CTerms, Label};
use crate::tree::{self, BOLD, CYAN, Cuts, DIM, paint};
use crate::view::View;

const RULES: usize = 40;

pub(crate) fn write(view: &View, out: &mut dyn Write) -> io::Result<()> {
    let paint = |code, text: &str| paint(view.options.colour, code, text);
    let outline = view.outline(CTerms::Folded);
    tree::unchecked(view.unchecked(), view.options.colour, out)?;
    writeln!(out, "{} {}", paint(BOLD, "Certificate"), view.checked.sha256())?;
    writeln!(out, "{}, accepted by the checker", view.summary())?;

    let listing = view.listing(outline.nodes.iter().filter_map(|node| node.label.program_rule), RULES);
    let names: Vec<String> = listing.rules.iter().map(|&rule| view.cited(rule)).collect();
    let column = names.iter().map(|name| name.chars().count()).max().unwrap_or(0).min(40);
    writeln!(out, "\n{} {}", paint(BOLD, "Program"), view.checked.program_sha256())?;
    for (&rule, name) in listing.rules.iter().zip(names) {
        writeln!(out, "  {}  {}", paint(DIM, &format!("{name:column$}")), view.rule_text(rule))?;
    }
    for note in listing.notes {
        writeln!(out, "  {note}")?;
    }

    writeln!(out, "\n{}, where (n) is rule n of the calculus", paint(BOLD, "Derivation"))?;
    for line in inference::legend(&outline) {
        writeln!(out, "{}", paint(DIM, &line))?;
    }
    let line = |label: &Label| {
        let line = format!("{}  {}", label.sentence, paint(CYAN, &label.by.tag()));
        if label.note.is_empty() { line } else { format!("{line} {}", paint(DIM, &label.note)) }
    };
    tree::write(&outline, Cuts::Counted, view.options.colour, line, out)?;
    tree::notice(&outline, view.options.colour, out)
}
