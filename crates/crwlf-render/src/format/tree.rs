//! An outline as indented lines, with each shared part written once.

use std::io::{self, Write};

use hashbrown::HashMap;

use crate::explanation::outline::Outline;
use crate::explanation::why::Answer;

/// Below this level, lines carry their level instead of more indentation.
const INDENTED: usize = 40;

pub const BOLD: &str = "1";
pub const DIM: &str = "2";
pub const YELLOW: &str = "33";
pub const CYAN: &str = "36";

pub fn paint(colour: bool, code: &str, text: &str) -> String {
    if colour && !text.is_empty() { format!("\x1b[{code}m{text}\x1b[0m") } else { text.into() }
}

/// How the children that are left out are marked.
#[derive(Clone, Copy, PartialEq)]
pub enum Cuts {
    /// By a line that counts them as premises.
    Counted,
    /// By `…` at the end of their parent's line, unless some of them are displayed.
    Brief,
}

pub fn write<K, L>(
    outline: &Outline<K, L>,
    cuts: Cuts,
    colour: bool,
    line: impl Fn(&L) -> String,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (mut labels, mut written) = (HashMap::new(), vec![false; outline.nodes.len()]);
    // The nodes that the line in hand stands under.
    let mut way: Vec<usize> = Vec::new();
    // For each level above the line in hand, whether more lines of that level follow.
    let mut continues: Vec<bool> = Vec::new();
    for (number, &root) in outline.roots.iter().enumerate() {
        if number > 0 {
            writeln!(out)?;
        }
        let mut pending = vec![(Ok(root), 0, false)];
        while let Some((entry, depth, more)) = pending.pop() {
            continues.truncate(depth);
            continues.push(more);
            let guides = paint(colour, DIM, &guides(&continues));
            let index: usize = match entry {
                Ok(index) => index,
                Err::<_, String>(omission) => {
                    writeln!(out, "{guides}{}", paint(colour, YELLOW, &omission))?;
                    continue;
                }
            };
            let node = &outline.nodes[index];
            // A shared part goes where it is nearest to a statement, or the limit on depth would not hold.
            let unfold = depth == node.depth && !std::mem::replace(&mut written[index], true);
            way.truncate(depth);
            let is_brief = cuts == Cuts::Brief && node.children.is_empty();
            let mut mark = String::new();
            if is_brief && node.omitted > 0 {
                mark += "  …";
            } else if node.uses > 1 && !node.is_leaf() {
                let fresh = labels.len() + 1;
                let label = labels.entry(index).or_insert(fresh);
                mark = match way.get(node.depth) {
                    _ if unfold => format!("  [#{label}]"),
                    Some(&above) if above == index => format!("  [↺ back to #{label}]"),
                    _ => format!("  [see #{label}]"),
                };
            }
            writeln!(out, "{guides}{}{}", line(&node.label), paint(colour, YELLOW, &mark))?;
            if unfold && !is_brief {
                way.push(index);
                let omission = node.omission(if cuts == Cuts::Brief { "reason" } else { "premise" });
                let entries = node.children.iter().map(|&child| Ok(child)).chain(omission.map(Err));
                pending.extend(entries.rev().enumerate().map(|(after, entry)| (entry, depth + 1, after > 0)));
            }
        }
    }
    Ok(())
}

pub fn answer(answer: &Answer, colour: bool, out: &mut dyn Write) -> io::Result<()> {
    answer.opening.iter().try_for_each(|paragraph| writeln!(out, "{paragraph}\n"))?;
    write(&answer.lines, Cuts::Brief, colour, String::clone, out)?;
    answer.closing.iter().try_for_each(|paragraph| writeln!(out, "\n{paragraph}"))?;
    notice(&answer.lines, colour, out)
}

/// The closing note on what is left out.
pub fn notice<K, L>(outline: &Outline<K, L>, colour: bool, out: &mut dyn Write) -> io::Result<()> {
    outline.notice().map_or(Ok(()), |notice| writeln!(out, "\n{}", paint(colour, YELLOW, &notice)))
}

fn guides(continues: &[bool]) -> String {
    let [_, above @ .., more] = continues else { return String::new() };
    let mut text: String = above.iter().take(INDENTED - 1).map(|&more| if more { "│  " } else { "   " }).collect();
    text += if *more { "├─ " } else { "└─ " };
    if above.len() >= INDENTED {
        text += &format!("[level {}] ", above.len() + 1);
    }
    text
}
