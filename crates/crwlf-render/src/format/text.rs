//! The indented derivation, and the few lines of `--why`.

use std::io::{self, Write};

use crate::explanation::inference::Label;
use crate::explanation::source::{Explanation, Request, Scale};
use crate::explanation::why;
use crate::format::tree::{self, BOLD, CYAN, Cuts, DIM, YELLOW, paint};

const RULES: usize = 40;

pub fn write_why(request: Request, out: &mut dyn Write) -> io::Result<()> {
    tree::answer(&why::answer(request), request.options.colour, out)
}

pub fn write(request: Request, out: &mut dyn Write) -> io::Result<()> {
    let view = Explanation::new(request, Scale { depth: 24, steps: 1000, width: 100 });
    let paint = |code, text: &str| paint(view.options.colour, code, text);
    let outline = view.inferences(true);
    view.unchecked().map_or(Ok(()), |notice| writeln!(out, "{}\n", paint(YELLOW, &notice)))?;
    writeln!(out, "{} {}", paint(BOLD, "Certificate"), view.checked.sha256())?;
    writeln!(out, "{}, accepted by the checker", view.summary())?;

    let (rules, notes) = view.listing(outline.rules(), RULES);
    let names: Vec<String> = rules.iter().map(|&rule| view.cited(rule)).collect();
    let column = names.iter().map(|name| name.chars().count()).max().unwrap_or(0).min(40);
    writeln!(out, "\n{} {}", paint(BOLD, "Program"), view.checked.program_sha256())?;
    for (&rule, name) in rules.iter().zip(names) {
        writeln!(out, "  {}  {}", paint(DIM, &format!("{name:column$}")), view.rule_text(rule))?;
    }
    for note in notes {
        writeln!(out, "  {note}")?;
    }

    writeln!(out, "\n{}, where (n) is rule n of the calculus", paint(BOLD, "Derivation"))?;
    for line in outline.legend() {
        writeln!(out, "{}", paint(DIM, &line))?;
    }
    let line = |label: &Label| {
        let line = format!("{}  {}", label.sentence, paint(CYAN, &label.by.tag()));
        if label.note.is_empty() { line } else { format!("{line} {}", paint(DIM, &label.note)) }
    };
    tree::write(&outline, Cuts::Counted, view.options.colour, line, out)?;
    tree::notice(&outline, view.options.colour, out)
}
