//! The indented derivation.

use crwlf_render::Format;

use crate::samples::{self, chain, checked};
use crate::{shown, shown_with};

fn tree(text: &str) -> &str {
    text.split_once("of the calculus\n").unwrap().1
}

#[test]
fn it_gives_the_hashes_the_program_and_the_derivation() {
    let derivation = checked(&chain(1));
    let (file, program) = (derivation.checked().sha256(), derivation.checked().program_sha256());
    let expected = format!(
        "Certificate {file}
7 steps in the pruned calculus, accepted by the checker

Program {program}
  rule 1 of down  down(s(X1)) -> down(X1).
  rule 2 of down  down(0) -> done.

Derivation, where (n) is rule n of the calculus
down(1) ◁ {{done}}  (4) call
├─ 1 ◁ {{1}}  (3) c-term
├─ down(1) ◁₁ {{done}}  (6) rule 1 of down applies
│  └─ down(0) ◁ {{done}}  (4) call
│     ├─ 0 ◁ {{0}}  (3) constructor
│     ├─ down(0) ◁₁ {{F}}  (8) rule 1 of down does not match: 0 clashes with s(X1)
│     └─ down(0) ◁₂ {{done}}  (6) rule 2 of down applies
│        └─ done ◁ {{done}}  (3) constructor
└─ down(1) ◁₂ {{F}}  (8) rule 2 of down does not match: 1 clashes with 0
"
    );
    assert_eq!(shown(&derivation, Format::Text), expected);
}

#[test]
fn every_rule_of_both_tables_has_its_number() {
    let text = shown(&samples::every_rule(), Format::Text);
    for tag in (1..=14).map(|rule| format!("  ({rule}) ")).chain((1..=6).map(|rule| format!("  (CRWL {rule}) "))) {
        assert!(text.contains(&tag), "{tag} is not in {text}");
    }
    assert!(text.contains("path(c, d) ◁₂ {F}  (7) condition 2 of rule 2 of path fails"), "{text}");
}

#[test]
fn a_shared_part_is_shown_once() {
    let text = shown_with(&samples::tower(), Format::Text, |options| options.depth = Some(100));
    assert_eq!((text.matches("  [#").count(), text.matches("  [see #").count()), (60, 60));
    assert_eq!(text.matches("rule 1 of coin applies").count(), 1);
    assert!(text.contains("[level 62] heads ◁ {heads}") && !text.contains("Left out"), "{text}");
}

#[test]
fn each_cut_is_marked_and_names_its_option() {
    let derivation = checked(&chain(1));
    let shallow = shown_with(&derivation, Format::Text, |options| options.depth = Some(1));
    let expected = "\
down(1) ◁ {done}  (4) call
├─ 1 ◁ {1}  (3) c-term
├─ down(1) ◁₁ {done}  (6) rule 1 of down applies
│  └─ … 1 premise left out
└─ down(1) ◁₂ {F}  (8) rule 2 of down does not match: 1 clashes with 0

Left out: what lies below level 1 (--depth).
";
    assert_eq!(tree(&shallow), expected);
    let short = shown_with(&derivation, Format::Text, |options| options.max_steps = Some(2));
    let expected = "\
down(1) ◁ {done}  (4) call
├─ 1 ◁ {1}  (3) c-term
└─ … 2 more premises left out

Left out: what lies past the first 2 steps (--max-steps).
";
    assert_eq!(tree(&short), expected);
}

#[test]
fn rule8_is_spelt_out_for_each_tuple_and_rule() {
    let text = shown(&samples::proved(samples::GRAPH, &["next(next(a))"]), Format::Text);
    // Two for next(a), and for the outer call two with b, four with c and four with F.
    assert_eq!(text.matches("  (8) ").count(), 12, "{text}");
    assert!(text.contains("next(F) ◁₄ {F}  (8) rule 4 of next does not match: F clashes with b"), "{text}");
}

#[test]
fn thousands_of_contributions_by_rule8_are_counted() {
    assert_eq!(shown(&samples::table(201), Format::Text).matches("does not match: ").count(), 200);
    let text = shown(&samples::table(5000), Format::Text);
    assert_eq!(text.matches("does not match: ").count(), 3);
    assert!(text.contains("(8) 4,996 more contributions by rules of next that do not match"), "{text}");
    assert!(text.contains("next(n5000) -> n5001.\n  … 4,960 more rules not listed"), "{text}");
}

#[test]
fn colour_adds_nothing_else() {
    let derivation = samples::example5();
    let coloured = shown_with(&derivation, Format::Text, |options| options.colour = true);
    let (first, rest) = coloured.split_once('\x1b').unwrap();
    let plain: String = rest.split('\x1b').map(|part| part.split_once('m').unwrap().1).collect();
    assert_eq!(first.to_owned() + &plain, shown(&derivation, Format::Text));
}
