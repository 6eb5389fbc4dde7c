//! LaTeX and DOT, through the programs that read them.

use std::process::Command;

use crwlf_render::{Derivation, Format};

use crate::samples::{self, HOSTILE, chain, checked};
use crate::{records, shown, shown_with};

/// Runs commands in a directory that holds one file, and gives the output of the last.
fn run(file: &str, text: &str, commands: &[&[&str]]) -> String {
    let directory = tempfile::tempdir().unwrap();
    std::fs::write(directory.path().join(file), text).unwrap();
    let outputs = commands.iter().map(|command| {
        let output = Command::new(command[0]).args(&command[1..]).current_dir(&directory).output();
        let output = output.unwrap_or_else(|error| panic!("cannot run {}: {error}", command[0]));
        let [out, errors] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        assert!(output.status.success() && errors.is_empty(), "{command:?} failed:\n{out}{errors}");
        out
    });
    outputs.collect::<Vec<_>>().pop().unwrap()
}

/// The text of the PDF.
fn compiled(tex: &str) -> String {
    let pdflatex = ["pdflatex", "-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error", "proof.tex"];
    run("proof.tex", tex, &[&pdflatex, &["pdftotext", "proof.pdf", "-"]])
}

fn hard_cases() -> Vec<Derivation> {
    let name = "&".repeat(1024);
    let long = samples::proved(&format!("`{name}`(a) -> a."), &[&format!("`{name}`(p(`{}`, b))", "猫".repeat(140))]);
    let large = [samples::tower(), samples::table(200), samples::table(5000), checked(&chain(1000)), long];
    [samples::every_rule()].into_iter().chain(large).chain(records::all()).collect()
}

#[test]
fn latex_folds_c_terms_and_spells_out_rule8() {
    let tex = shown(&checked(&chain(1)), Format::Latex);
    assert!(tex.contains(r"\RightLabel{\scriptsize (3)}\doubleLine\UnaryInfC{\texttt{1} $\lhd$ "), "{tex}");
    assert!(tex.contains(r"\RightLabel{\scriptsize (8)}\UnaryInfC{\texttt{down(1)} $\lhd_{R_{2}}$ "), "{tex}");
}

#[test]
fn no_name_reaches_a_format_as_markup() {
    let derivation = samples::hostile();
    let tex = shown(&derivation, Format::Latex);
    assert!(!tex.contains(r"\input") && !tex.contains("100%") && !tex.contains("^^"));
    let html = shown(&derivation, Format::Html);
    assert_eq!(
        (html.matches("</script>").count(), html.matches("<!--").count(), html.matches("<img").count()),
        (2, 0, 0)
    );
    assert!(shown(&derivation, Format::Dot).contains(r#"`a\"b'c\\`"#));
}

#[test]
#[ignore = "needs pdflatex with bussproofs, and pdftotext"]
fn latex_compiles() {
    assert!(compiled(&shown(&samples::example5(), Format::Latex)).contains("mb(coin, [s(h)])"));
    for derivation in hard_cases() {
        let text = compiled(&shown_with(&derivation, Format::Latex, |options| options.width = Some(1000)));
        assert!(text.contains(derivation.checked().sha256()));
    }
}

#[test]
#[ignore = "needs pdflatex with bussproofs, and pdftotext"]
fn latex_prints_names_as_they_are() {
    let text = compiled(&shown_with(&samples::hostile(), Format::Latex, |options| options.width = Some(100)));
    let text = text.replace('’', "'");
    for name in HOSTILE.into_iter().filter(|name| name.is_ascii()) {
        assert!(text.contains(name), "{name} is not in {text}");
    }
    assert!(text.contains("U+732B"), "{text}");
}

#[test]
#[ignore = "needs dot from Graphviz"]
fn dot_is_accepted() {
    for derivation in hard_cases() {
        let graph = shown_with(&derivation, Format::Dot, |options| options.width = Some(1500));
        let layout = run("proof.dot", &graph, &[&["dot", "-Tplain", "proof.dot"]]);
        assert_eq!(
            layout.matches("\nedge ").count(),
            graph.matches(" -> n").count() + graph.matches(" -> cut").count()
        );
    }
}

#[test]
#[ignore = "needs dot from Graphviz"]
fn dot_prints_names_as_they_are() {
    let svg = run("proof.dot", &shown(&samples::hostile(), Format::Dot), &[&["dot", "-Tsvg", "proof.dot"]]);
    let entities = [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&#39;", "'"), ("&#45;", "-"), ("&amp;", "&")];
    let text = entities.into_iter().fold(svg, |text, (entity, character)| text.replace(entity, character));
    for name in HOSTILE {
        assert!(text.contains(&format!("rule 1 of `{name}` applies")), "{name} is not in {text}");
    }
}
