//! One page that works offline. The derivation is data, from which the page's script draws what is unfolded.

use std::borrow::Cow;
use std::io::{self, Write};

use hashbrown::HashMap;
use serde::Serialize;

use crate::explanation;
use crate::inference::{self, CTerms, Inference, Inferences};
use crate::view::View;
use crate::{Format, Options};
use crwlf_notation::print::Printer;
use crwlf_notation::print::{counted, thousands};

const RULES: usize = 2000;
/// The bytes for the texts of the rules in use, which a selected step quotes.
const RULE_TEXTS: usize = 8 << 20;
const STATEMENTS: usize = 200;
/// How many times wider than in the derivation a term may be in the list of statements.
const WIDER: usize = 4;

/// `Data` in `page.js` describes the fields.
#[derive(Serialize)]
struct Data<'a> {
    explanations: Vec<Explanation>,
    texts: Vec<Cow<'a, str>>,
    roots: &'a [usize],
    nodes: Vec<Vec<usize>>,
    rules: Vec<(u32, String, String)>,
}

#[derive(Serialize)]
struct Explanation {
    tag: String,
    title: String,
    succeeds: Option<bool>,
    premises: &'static str,
    conclusion: &'static str,
    text: &'static str,
}

/// Writes JSON that can stand in a page: no `<` means no `</script>` and no `<!--`.
struct InPage<'a>(&'a mut dyn Write);

impl Write for InPage<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        for (index, part) in bytes.split(|&byte| byte == b'<').enumerate() {
            self.0.write_all(if index == 0 { b"" } else { br"\u003c" })?;
            self.0.write_all(part)?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

pub(crate) fn write(view: &View, out: &mut dyn Write) -> io::Result<()> {
    let (checked, outline) = (view.checked, view.outline(CTerms::Unfolded));
    let (mut why, options) = (Vec::new(), Options { internals: view.options.internals, ..Options::default() });
    view.derivation.write_in(view.printer.notation, Format::Why, &options, &mut why)?;
    let notice = outline.notice().map(|notice| format!("<p class=\"notice\" id=\"cut\">{}</p>", escaped(&notice)));

    // The template alternates between markup and the names of holes. What fills a hole is never read again.
    for (index, part) in include_str!("page/page.html").split('@').enumerate() {
        let filled = match part {
            _ if index % 2 == 0 => part.into(),
            "title" => escaped(
                &Printer::new(checked, view.printer.notation, 40).conclusion(checked.statements()[0]).to_string(),
            ),
            "style" => include_str!("page/page.css").into(),
            "script" => include_str!("page/page.js").into(),
            "sha256" => checked.sha256().into(),
            "program_sha256" => checked.program_sha256().into(),
            "unchecked" => {
                view.unchecked().map(|text| format!("<p class=\"notice\">{}</p>", escaped(&text))).unwrap_or_default()
            }
            "summary" => view.summary(),
            "statements" => statements(view),
            "why" => escaped(&String::from_utf8_lossy(&why)),
            "program" => program(view, &outline),
            "notice" => notice.clone().unwrap_or_default(),
            "legend" => inference::legend(&outline).iter().map(|line| format!("<p>{}</p>", escaped(line))).collect(),
            "data" => {
                serde_json::to_writer(InPage(out), &data(view, &outline))?;
                continue;
            }
            _ => unreachable!("the template has no hole {part}"),
        };
        out.write_all(filled.as_bytes())?;
    }
    Ok(())
}

fn statements(view: &View) -> String {
    let (printer, all) = (
        Printer::new(view.checked, view.printer.notation, view.printer.width.saturating_mul(WIDER)),
        view.checked.statements(),
    );
    let mut html = String::new();
    for (index, &step) in all.iter().take(STATEMENTS).enumerate() {
        let text = escaped(&printer.conclusion(step).to_string());
        html += &format!("<li><button type=\"button\" data-statement=\"{index}\"><code>{text}</code></button></li>");
    }
    if all.len() > STATEMENTS {
        html +=
            &format!("<li class=\"notice\">… {} not listed</li>", counted(all.len() - STATEMENTS, "more statement"));
    }
    html
}

fn program(view: &View, outline: &Inferences) -> String {
    let listing = view.listing(outline.nodes.iter().filter_map(|node| node.label.program_rule), RULES);
    let mut html = String::new();
    for &rule in &listing.rules {
        let (name, number, text) = (escaped(&view.rule_name(rule)), view.number(rule), escaped(&view.rule_text(rule)));
        let place = view.written(rule).place.map(|place| format!("<span class=\"place\">{}</span>", escaped(&place)));
        html += &format!(
            "<li><button type=\"button\" tabindex=\"-1\" data-rule=\"{rule}\" title=\"Find the uses of {name}\">\
             <span class=\"number\">{}</span><code>{text}</code>{}</button></li>",
            thousands(number),
            place.unwrap_or_default()
        );
    }
    html.extend(listing.notes.iter().map(|note| format!("<li class=\"notice\">{note}</li>")));
    if html.is_empty() { "<li class=\"quiet\">It has no rules.</li>".into() } else { html }
}

fn data<'a>(view: &View, outline: &'a Inferences) -> Data<'a> {
    let (mut texts, mut rules) = (HashMap::new(), HashMap::new());
    let mut nodes = Vec::new();
    for node in &outline.nodes {
        let (label, sentence) = (&node.label, &node.label.sentence);
        let step = if let Inference::Step(step) = node.key { Some(step) } else { None };
        let (left, right, note) = (sentence.left.as_str(), sentence.right.as_str(), label.note.as_str());
        let words: [Cow<str>; 4] = [left.into(), sentence.verb.to_string().into(), right.into(), note.into()];
        let mut fields = vec![label.by.index()];
        fields.extend(words.map(|text| number(&mut texts, text)));
        fields.push(label.program_rule.map_or(0, |rule| number(&mut rules, view.original(rule)) + 1));
        fields.push(step.map_or(0, |step| step as usize + 1));
        fields.extend([usize::from(step.is_some_and(|step| view.is_trivial(step))), node.omitted]);
        fields.extend(&node.children);
        nodes.push(fields);
    }
    let explanation = |&explanation::Explanation { by, premises, conclusion, text, .. }| Explanation {
        tag: by.tag(),
        title: by.title(),
        succeeds: by.succeeds(),
        premises,
        conclusion,
        text,
    };
    let mut room = RULE_TEXTS;
    let rule = |rule| {
        let text = if room > 0 { view.rule_text(rule) } else { "…".into() };
        room = room.saturating_sub(text.len());
        (rule, view.cited(rule), text)
    };
    Data {
        explanations: explanation::ALL.iter().map(explanation).collect(),
        texts: in_order(texts).collect(),
        roots: &outline.roots,
        nodes,
        rules: in_order(rules).map(rule).collect(),
    }
}

/// Numbers items as they first come, so that each is written once.
fn number<T: Eq + std::hash::Hash>(table: &mut HashMap<T, usize>, item: T) -> usize {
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
