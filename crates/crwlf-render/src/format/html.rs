//! One page that works offline. The derivation is data, from which the page's script draws what is unfolded.

use std::borrow::Cow;
use std::hash::Hash;
use std::io::{self, Write};

use crwlf_notation::print::counted;
use hashbrown::HashMap;

use crate::explanation::inference::{Inferences, Label, Rule};
use crate::explanation::source::{Explanation, Request, Scale};
use crate::explanation::why;
use crate::format::tree;

const SCALE: Scale = Scale { depth: usize::MAX, steps: 250_000, width: 120 };
const RULES: usize = 2000;
/// The bytes of a source that is displayed. A longer one gives way to a list of rules.
const SOURCE: usize = 1 << 19;
/// The bytes for the texts of the rules in use, which a selected step quotes.
const RULE_TEXTS: usize = 8 << 20;
/// The work for the conclusions that are cut short, in full. Each may take a part of what is left.
const IN_FULL: usize = 8 << 20;
const PART: usize = 64;
const STATEMENTS: usize = 200;
/// How many times wider than in the derivation a term may be in the list of statements.
const WIDER: usize = 4;

pub fn write(request: Request, out: &mut dyn Write) -> io::Result<()> {
    let view = &Explanation::new(request, SCALE);
    let (checked, outline, mut why) = (view.checked, view.inferences(false), Vec::new());
    tree::answer(&why::answer(request), false, &mut why)?;
    let program = Program::new(view, &outline);
    let claims = |width, most| {
        let mut wide = Explanation::new(request, SCALE);
        wide.printer.width = width;
        Vec::from_iter(
            view.claims().take(most).map(|claim| escaped(&wide.expand(&claim, &mut 0).0.sentence.to_string())),
        )
    };
    let paragraph = |class: &str, text: &str| format!("<p class=\"{class}\">{}</p>", escaped(text));

    // The template alternates between markup and the names of holes. What fills a hole is never read again.
    for (index, part) in include_str!("page/page.html").split('@').enumerate() {
        let filled = match part {
            _ if index % 2 == 0 => part.into(),
            "title" => view.unchecked().map_or("", |_| "unchecked: ").to_owned() + &claims(40, 1).concat(),
            "style" => include_str!("page/page.css").into(),
            "script" => include_str!("page/page.js").into(),
            "sha256" => checked.sha256().into(),
            "program_sha256" => checked.program_sha256().into(),
            "unchecked" => view.unchecked().iter().map(|text| paragraph("notice unchecked", text)).collect(),
            "summary" => view.summary(),
            "statements" => {
                let (listed, all) =
                    (claims(view.printer.width.saturating_mul(WIDER), STATEMENTS), view.claims().count());
                let item = |(index, claim)| button("statement", index, &format!("<code>{claim}</code>"));
                let more = (all > STATEMENTS).then(|| counted(all - STATEMENTS, "more statement"));
                let more = more.map(|more| format!("<li class=\"notice\">… {more} not listed</li>"));
                listed.iter().enumerate().map(item).chain(more).collect()
            }
            "why" => escaped(&String::from_utf8_lossy(&why)),
            "program" if program.html.is_empty() => "<li class=\"quiet\">It has no rules.</li>".into(),
            "program" => program.html.clone(),
            "notice" => outline.notice().iter().map(|text| paragraph("notice left-out", text)).collect(),
            "legend" => outline.legend().iter().map(|text| paragraph("", text)).collect(),
            // With no `<` there is no `</script>` and no `<!--`.
            "data" => data(request, view, &outline, &program)?.replace('<', r"\u003c"),
            _ => unreachable!("the template has no hole {part}"),
        };
        out.write_all(filled.as_bytes())?;
    }
    Ok(())
}

fn button(kind: &str, index: usize, content: &str) -> String {
    format!("<li><button type=\"button\" data-{kind}=\"{index}\">{content}</button></li>")
}

/// The pane beside the proof: the lines of the source or, without one, the rules.
#[derive(Default)]
struct Program {
    html: String,
    /// The rows of each file, or else the row of each rule.
    files: Vec<usize>,
    rules: HashMap<u32, usize>,
}

impl Program {
    fn new(view: &Explanation, outline: &Inferences) -> Program {
        let (files, mut program, mut rows) = (view.printer.notation.files(), Program::default(), 0..);
        let mut row = |number: usize, text: &str, place: &str| {
            let (text, place) = (escaped(text), escaped(place));
            let content = format!(
                "<span class=\"number\">{number}</span><code>{text}</code><span class=\"place\">{place}</span>"
            );
            button("row", rows.next().unwrap_or_default(), &content)
        };
        if !view.options.internals && (1..SOURCE).contains(&files.iter().map(|file| file.text.len()).sum()) {
            for file in files {
                let text = file.text.replace("\r\n", "\n").replace('\r', "\n");
                program.html += &format!("<li class=\"file\">{}</li>", escaped(&file.name));
                program.html.extend(text.lines().zip(1..).map(|(line, number)| row(number, line, "")));
                program.files.push(text.lines().count());
            }
            return program;
        }
        let (rules, notes) = view.listing(outline.rules(), RULES);
        for &rule in &rules {
            program.html +=
                &row(view.number(rule) as usize, &view.rule_text(rule), &view.written(rule).place.unwrap_or_default());
        }
        program.html.extend(notes.iter().map(|note| format!("<li class=\"notice\">{note}</li>")));
        Program { rules: rules.into_iter().zip(0..).collect(), ..program }
    }

    /// The first and the last row of a rule.
    fn rows(&self, view: &Explanation, rule: u32) -> Option<[usize; 2]> {
        let listed = self.rules.get(&view.original(rule)).map(|&row| [row, row]);
        let lines = view.lines(rule).filter(|lines| self.files.get(lines.file).is_some_and(|&rows| lines.last <= rows));
        let row = |file: usize, line: usize| self.files[..file].iter().sum::<usize>() + line.saturating_sub(1);
        listed.or(lines.map(|lines| [row(lines.file, lines.first), row(lines.file, lines.last)]))
    }
}

/// What `page.js` reads at its start.
fn data(request: Request, view: &Explanation, outline: &Inferences, program: &Program) -> io::Result<String> {
    let (mut kinds, mut texts, mut rules) = (HashMap::new(), HashMap::new(), HashMap::new());
    let mut wide = Explanation::new(request, SCALE);
    wide.work.set(IN_FULL);
    let mut nodes = Vec::new();
    for node in &outline.nodes {
        let (label, sentence) = (&node.label, &node.label.sentence);
        wide.printer.width = wide.work.get() / PART;
        let is_cut = sentence.left.contains('…') || sentence.right.contains('…');
        let full = (is_cut && wide.printer.width > view.printer.width).then(|| wide.expand(&node.key, &mut 0).0);
        wide.spend(wide.printer.work.take());
        let full = full.map(|label| label.sentence.to_string()).unwrap_or_default();
        let [left, right, note] = [&sentence.left, &sentence.right, &label.note].map(Cow::from);
        let words = [left, sentence.verb.to_string().into(), right, note, full.into()];
        let used = label.rules.iter().filter(|&&rule| view.is_own(rule)).map(|&rule| number(&mut rules, rule));
        let (kind, words) = (number(&mut kinds, label.by), words.map(|text| number(&mut texts, text)));
        let Label { step, succeeds, cycle, is_trivial, .. } = *label;
        nodes.push((
            kind,
            words,
            step,
            succeeds,
            cycle,
            is_trivial,
            node.omitted,
            Vec::from_iter(used),
            &node.children,
        ));
    }
    let kind = |by: &Rule| (by.tag(), by.title(), [by.premises, by.conclusion], by.text, by.succeeds());
    let mut room = RULE_TEXTS;
    let rule = |rule| {
        let text = if room > 0 { view.rule_text(rule) } else { "…".into() };
        room = room.saturating_sub(text.len());
        (view.cited(rule), text, program.rows(view, rule))
    };
    let (kinds, rules) = (Vec::from_iter(in_order(kinds).map(kind)), Vec::from_iter(in_order(rules).map(rule)));
    Ok(serde_json::to_string(&(kinds, Vec::from_iter(in_order(texts)), rules, &outline.roots, nodes))?)
}

/// Numbers items as they first come, so that each is written once.
fn number<T: Eq + Hash>(table: &mut HashMap<T, usize>, item: T) -> usize {
    let fresh = table.len();
    *table.entry(item).or_insert(fresh)
}

fn in_order<T>(table: HashMap<T, usize>) -> impl Iterator<Item = T> {
    let mut items: Vec<(T, usize)> = table.into_iter().collect();
    items.sort_unstable_by_key(|&(_, number)| number);
    items.into_iter().map(|(item, _)| item)
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
