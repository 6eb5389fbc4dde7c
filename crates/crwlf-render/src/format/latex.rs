//! A LaTeX document of bussproofs trees. A part that is shared or does not fit gets a name and a tree of its own.

use std::io::{self, Write};

use crwlf_check::Relation;
use hashbrown::HashMap;

use crwlf_notation::print::{Sentence, Verb};

use crate::explanation::inference::{Inferences, Standing};
use crate::explanation::source::{Explanation, Request, Scale};

/// The characters across a page.
const PAGE: usize = 150;
/// The most levels in one tree. This bounds the recursion below.
const HEIGHT: usize = 10;
/// The commands of bussproofs, by number of premises.
const INFERENCES: [&str; 5] = ["UnaryInfC", "BinaryInfC", "TrinaryInfC", "QuaternaryInfC", "QuinaryInfC"];
/// The characters that a rule's number and the gap after a premise take.
const MARGIN: usize = 8;
const RULES: usize = 100;
const APPROXIMATES: &str = r"\mathrel{<\!\sim}";

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[a4paper,landscape,margin=15mm]{geometry}
\usepackage{amssymb,bussproofs,graphicx}
\setlength{\parindent}{0pt}
\newsavebox{\treebox}
\newcommand{\showtree}[1]{\sbox{\treebox}{\small\DisplayProof}\par\bigskip\makebox[.08\linewidth][l]{#1}%
  \makebox[.91\linewidth]{\ifdim\wd\treebox>.9\linewidth\resizebox{.9\linewidth}{!}{\usebox{\treebox}}%
  \else\usebox{\treebox}\fi}\par\bigskip}
\newcommand{\codepoint}[1]{\raisebox{1pt}{\fboxsep=1pt\fbox{\tiny U+#1}}}
\begin{document}
\raggedright";

pub fn write(request: Request, out: &mut dyn Write) -> io::Result<()> {
    let view = &mut Explanation::new(request, Scale { depth: usize::MAX, steps: 300, width: 40 });
    // TeX cannot measure a line of many more.
    view.printer.width = view.printer.width.min(PAGE);
    let outline = view.inferences(true);
    writeln!(out, "{PREAMBLE}")?;
    paragraphs(view.unchecked(), out)?;
    writeln!(out, "Certificate \\texttt{{{}}}: {}, accepted by the checker.", view.checked.sha256(), view.summary())?;
    writeln!(out, "\\subsection*{{Program}}")?;
    let (rules, notes) = view.listing(outline.rules(), RULES);
    for &rule in &rules {
        let place = view.written(rule).place.map(|place| format!("\\quad{{\\scriptsize {}}}", escaped(&place)));
        let text = code(&view.rule_text(rule)) + &place.unwrap_or_default();
        writeln!(out, "${}$:\\quad {text}\\par", numbered(view.subscript(rule)))?;
    }
    paragraphs(notes, out)?;
    writeln!(out, "\\subsection*{{Derivation}}")?;
    writeln!(out, "$(n)$ is rule $n$ of the calculus, and $R_k$ is rule $k$ of the function that is called.\\par")?;
    paragraphs(outline.legend().into_iter().chain(outline.notice()), out)?;

    let mut trees = Trees { view, outline: &outline, apart: split(&outline), names: HashMap::new(), named: Vec::new() };
    for &root in &outline.roots {
        trees.name(root);
    }
    let mut next = 0;
    while let Some(&index) = trees.named.get(next) {
        trees.tree(index, out)?;
        let is_statement = if outline.nodes[index].depth == 0 { r" {\scriptsize statement}" } else { "" };
        writeln!(out, "\\showtree{{{}{is_statement}}}\n", trees.name(index))?;
        next += 1;
    }
    writeln!(out, "\\end{{document}}")
}

fn paragraphs(texts: impl IntoIterator<Item = String>, out: &mut dyn Write) -> io::Result<()> {
    let tex = |text: &str| text.split("<~").map(escaped).collect::<Vec<_>>().join(&format!("${APPROXIMATES}$"));
    texts.into_iter().try_for_each(|text| writeln!(out, "{}\\par", tex(&text).replace("--", "-{}-")))
}

/// Which nodes get a tree of their own.
fn split(outline: &Inferences) -> Vec<bool> {
    let nodes = &outline.nodes;
    let own: Vec<usize> = nodes.iter().map(|node| node.label.sentence.to_string().chars().count() + MARGIN).collect();
    let mut apart: Vec<bool> = nodes.iter().map(|node| node.uses > 1 && !node.is_leaf()).collect();
    // A part with one use comes after its user, so going backwards measures it first.
    let mut sizes: Vec<(usize, usize)> = own.iter().map(|&width| (width, 1)).collect();
    for (index, node) in nodes.iter().enumerate().rev() {
        let mut children = node.children.clone();
        children.sort_by_key(|&child| sizes[child].0 - own[child]);
        let mut width: usize =
            children.iter().map(|&child| if apart[child] { own[child] } else { sizes[child].0 }).sum();
        let mut height = 1;
        for &child in children.iter().rev() {
            let (full, levels) = sizes[child];
            if !apart[child] && (levels >= HEIGHT || (width > PAGE && full > own[child])) {
                apart[child] = true;
                width -= full - own[child];
            }
            height = height.max(if apart[child] { 1 } else { levels + 1 });
        }
        sizes[index] = (own[index].max(width + MARGIN), height);
    }
    apart
}

struct Trees<'a> {
    view: &'a Explanation<'a>,
    outline: &'a Inferences,
    apart: Vec<bool>,
    names: HashMap<usize, usize>,
    /// The nodes with a tree of their own, in the order in which they were first mentioned.
    named: Vec<usize>,
}

impl Trees<'_> {
    fn name(&mut self, index: usize) -> String {
        let number = self.names.entry(index).or_insert_with(|| {
            self.named.push(index);
            self.named.len()
        });
        format!("$\\mathcal{{D}}_{{{number}}}$")
    }

    fn tree(&mut self, index: usize, out: &mut dyn Write) -> io::Result<()> {
        let nodes = &self.outline.nodes;
        let (node, label) = (&nodes[index], &nodes[index].label);
        let omission = node.omission("premise").map(|text| format!("\\textit{{{}}}", escaped(&text)));
        let mut premises = node.children.len() + omission.iter().len();
        let width: usize =
            node.children.iter().map(|&child| nodes[child].label.sentence.to_string().chars().count()).sum();
        if premises > INFERENCES.len() || (premises > 1 && width > PAGE) {
            let names: Vec<String> = node.children.iter().map(|&child| self.name(child)).chain(omission).collect();
            let rows: Vec<String> = names.chunks(20).map(|row| row.join("\\quad ")).collect();
            writeln!(out, "\\AxiomC{{\\shortstack{{{}}}}}", rows.join("\\\\\n"))?;
            premises = 1;
        } else {
            for &child in &node.children {
                if self.apart[child] {
                    let conclusion = sentence(&nodes[child].label.sentence);
                    writeln!(out, "\\AxiomC{{{}}}\\noLine\\UnaryInfC{{{conclusion}}}", self.name(child))?;
                } else {
                    self.tree(child, out)?;
                }
            }
            let summary = matches!(label.sentence.verb, Verb::Contributions).then(|| code(&label.note));
            if premises == 0 || omission.is_some() {
                writeln!(out, "\\AxiomC{{{}}}", omission.or(summary).unwrap_or_default())?;
            }
        }
        // A double line stands for several steps, and a dotted one for a part of a run.
        let line = match label.by.standing {
            Standing::Part(..) => r"\dottedLine",
            _ if label.is_several => r"\doubleLine",
            _ => "",
        };
        // Elsewhere the sentence names the program rule.
        let rule = label.rules.first().filter(|_| matches!(label.by.standing, Standing::Paper(1, _)));
        let rule = rule.map(|&rule| format!(" ${}$", numbered(self.view.subscript(rule))));
        let (tag, inference) = (label.by.tag() + &rule.unwrap_or_default(), INFERENCES[premises.max(1) - 1]);
        writeln!(out, "\\RightLabel{{\\scriptsize {tag}}}{line}\\{inference}{{{}}}", sentence(&label.sentence))
    }
}

fn sentence(Sentence { left, verb, right }: &Sentence) -> String {
    let verb = match *verb {
        Verb::Sas => r"\lhd".into(),
        Verb::Contribution(number) => format!(r"\lhd_{{{}}}", numbered(number)),
        Verb::Contributions => r"\lhd_{R}".into(),
        Verb::Approximate(None) => APPROXIMATES.into(),
        Verb::Approximate(Some(number)) => format!("{APPROXIMATES}_{{{}}}", numbered(number)),
        Verb::Words(words) => format!(r"\mbox{{{words}}}"),
        Verb::Reduces => r"\to".into(),
        Verb::Constraint(relation) | Verb::CrwlConstraint(relation) => String::from(match relation {
            Relation::Joinable => r"\bowtie",
            Relation::Divergent => r"\mathrel{<\!>}",
            Relation::NotJoinable => r"\not\bowtie",
            Relation::NotDivergent => r"\mathrel{<\!\!\!/\!\!\!>}",
        }),
    };
    format!("{} ${verb}$ {}", code(left), code(right))
}

fn numbered(rule: u32) -> String {
    if rule == 0 { "R".into() } else { format!("R_{{{rule}}}") }
}

fn code(text: &str) -> String {
    format!("\\texttt{{{}}}", escaped(text))
}

/// Only letters, digits and harmless punctuation reach TeX as themselves.
fn escaped(text: &str) -> String {
    let mut tex = String::new();
    for c in text.chars() {
        match c {
            'a'..='z' | 'A'..='Z' | '0'..='9' | ' ' | '(' | ')' | ',' | '.' | ':' | '-' | '=' => tex.push(c),
            // The braces keep ligatures apart.
            '!'..='~' => tex += &format!("{{\\char{}}}", c as u32),
            '⊥' => tex += r"$\bot$",
            '…' => tex += r"$\ldots$",
            'À'..='ÿ' if !"Ð×Þð÷þ".contains(c) => tex.push(c),
            _ => tex += &format!("\\codepoint{{{:04X}}}", c as u32),
        }
    }
    tex
}
