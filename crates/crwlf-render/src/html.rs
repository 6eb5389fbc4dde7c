//! One page that works offline. The derivation is data, from which the page's script draws what is unfolded.

use std::io::{self, Write};

use hashbrown::HashMap;
use serde::Serialize;

use crate::explanation::{self, Explanation};
use crate::inference::{CTerms, Inference};
use crate::outline::Outline;
use crate::printer::Printer;
use crate::sentence::{counted, thousands};
use crate::view::View;
use crate::{Format, Options};

const RULES: usize = 2000;
const STATEMENTS: usize = 200;
/// How many times wider than in the derivation a term may be in the list of statements.
const WIDER: usize = 4;

/// `Data` in `page.js` describes the fields.
#[derive(Serialize)]
struct Data {
    explanations: &'static [Explanation],
    texts: Vec<String>,
    roots: Vec<usize>,
    nodes: Vec<Vec<usize>>,
    rules: Vec<(u32, String, String)>,
}

pub(crate) fn write(view: &View, out: &mut dyn Write) -> io::Result<()> {
    let (checked, outline) = (view.checked, view.outline(CTerms::Unfolded));
    let mut why = Vec::new();
    view.derivation.write_in(view.printer.notation, Format::Why, &Options::default(), &mut why)?;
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
            "summary" => view.summary(),
            "statements" => statements(view),
            "why" => escaped(&String::from_utf8_lossy(&why)),
            "program" => program(view, &outline),
            "notice" => notice.clone().unwrap_or_default(),
            // No `<` means no `</script>` and no `<!--`.
            "data" => serde_json::to_string(&data(view, &outline))?.replace('<', "\\u003c"),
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

fn program(view: &View, outline: &Outline<Inference>) -> String {
    let listing = view.listing(outline.nodes.iter().filter_map(|node| view.program_rule(&node.key)), RULES);
    let mut html = String::new();
    for &rule in &listing {
        let (name, number, text) = (escaped(&view.rule_name(rule)), view.number(rule), escaped(&view.rule_text(rule)));
        html += &format!(
            "<li><button type=\"button\" tabindex=\"-1\" data-rule=\"{rule}\" title=\"Find the uses of {name}\">\
             <span class=\"number\">{}</span><code>{text}</code></button></li>",
            thousands(number)
        );
    }
    match view.unlisted(&listing) {
        Some(unlisted) => html + &format!("<li class=\"notice\">{unlisted}</li>"),
        None if listing.is_empty() => "<li class=\"quiet\">It has no rules.</li>".into(),
        None => html,
    }
}

fn data(view: &View, outline: &Outline<Inference>) -> Data {
    let (mut texts, mut rules) = (HashMap::new(), HashMap::new());
    let mut nodes = Vec::new();
    for node in &outline.nodes {
        let label = view.label(&node.key);
        let step = if let Inference::Step(step) = node.key { Some(step) } else { None };
        let words = [label.sentence.left, label.sentence.verb.to_string(), label.sentence.right, label.note];
        let mut fields = vec![explanation::index(label.table, label.rule)];
        fields.extend(words.map(|text| number(&mut texts, text)));
        fields.push(label.program_rule.map_or(0, |rule| number(&mut rules, rule) + 1));
        fields.push(step.map_or(0, |step| step as usize + 1));
        fields.extend([usize::from(step.is_some_and(|step| view.is_trivial(step))), node.omitted]);
        fields.extend(&node.children);
        nodes.push(fields);
    }
    Data {
        explanations: &explanation::ALL,
        texts: in_order(texts).collect(),
        roots: outline.roots.clone(),
        nodes,
        rules: in_order(rules).map(|rule| (rule, view.rule_name(rule), view.rule_text(rule))).collect(),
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
