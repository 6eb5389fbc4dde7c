//! The derivation as a graph for Graphviz, with the statements on top and arrows from premises.

use std::io::{self, Write};

use hashbrown::HashSet;

use crate::explanation::inference::Standing;
use crate::explanation::source::{Explanation, Request, Scale};

pub fn write(request: Request, out: &mut dyn Write) -> io::Result<()> {
    let view = Explanation::new(request, Scale { depth: usize::MAX, steps: 300, width: 60 });
    let outline = view.inferences(true);
    let mut caption = Vec::from_iter(view.unchecked());
    caption.extend([view.summary(), format!("Certificate {}", view.checked.sha256())]);
    caption.extend(outline.legend().into_iter().chain(outline.notice()));
    let back: HashSet<_> = outline.back_edges().into_iter().collect();
    writeln!(out, "digraph derivation {{")?;
    writeln!(out, "  graph [label={}, labelloc=t, fontname=Helvetica, fontsize=10, ordering=out];", quoted(&caption))?;
    writeln!(out, "  node [shape=box, style=rounded, fontname=Helvetica, fontsize=11];")?;
    writeln!(out, "  edge [dir=back, arrowsize=0.7];")?;
    for (index, node) in outline.nodes.iter().enumerate() {
        let label = &node.label;
        let style = match label.by.standing {
            Standing::Beyond(..) => r##", style="rounded,filled", fillcolor="#fff1b8""##,
            Standing::Paper(2, 8) => r#", style="rounded,dashed""#,
            Standing::Part(_, Some(true)) => r##", style=filled, fillcolor="#def4e4""##,
            Standing::Part(_, Some(false)) => r##", style=filled, fillcolor="#fde7e8""##,
            Standing::Part(_, None) => ", style=solid",
            _ => "",
        };
        let border = if node.depth == 0 { ", penwidth=2" } else { "" };
        let lines = [label.sentence.to_string(), format!("{} {}", label.by.tag(), label.note)];
        writeln!(out, "  n{index} [label={}{border}{style}];", quoted(&lines))?;
        for &child in &node.children {
            let closes = r##" [color="#b4232c", penwidth=2, constraint=false]"##;
            writeln!(out, "  n{index} -> n{child}{};", if back.contains(&(index, child)) { closes } else { "" })?;
        }
        if let Some(omission) = node.omission("premise") {
            writeln!(out, "  cut{index} [label={}, shape=plaintext];", quoted(&[omission]))?;
            writeln!(out, "  n{index} -> cut{index} [style=dotted];")?;
        }
    }
    writeln!(out, "}}")
}

fn quoted(lines: &[String]) -> String {
    let mut text = String::from('"');
    for (position, c) in lines.join("\n").chars().enumerate() {
        // Graphviz refuses a string of more than 16 KiB, but joins shorter ones.
        if position % 2000 == 1999 {
            text += "\" + \"";
        }
        match c {
            '\n' => text += "\\n",
            '"' | '\\' => text.extend(['\\', c]),
            '&' => text += "&amp;",
            _ => text.push(c),
        }
    }
    text + "\""
}
