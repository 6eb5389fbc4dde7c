//! Evaluations, runs, reductions and cycles.

use crwlf_check::{Fault, Limits};
use crwlf_render::{Derivation, Format};
use serde_json::{Value, json};

use crate::records::{self, checked};
use crate::{FORMATS, samples, shown, shown_with};

#[track_caller]
fn ends_with(derivation: &Derivation, format: Format, expected: &str) {
    let found = shown(derivation, format);
    assert!(found.trim_end().ends_with(expected.trim_start()), "found:\n{found}");
}

fn steps(derivation: &Derivation) -> Value {
    serde_json::from_str::<Value>(&shown(derivation, Format::Json)).unwrap()["steps"].take()
}

#[test]
fn an_evaluation_is_spelt_out_by_the_papers_rules() {
    let text = shown_with(&checked(records::evaluation()), Format::Text, |options| options.depth = Some(4));
    let expected = "\
Derived rules, each of which stands for many steps of the calculus: (derive), (evaluation).
path(c, d) ◁ {F}  (derive)
├─ path(c, d) ◁₁ {F}  (7) condition 1 of rule 1 of path fails
│  └─ c >/< d  (11) not joinable
└─ path(c, d) ◁₂ {F}  (7) condition 2 of rule 2 of path fails
   └─ path(next(c), d) >/< true  (11) not joinable
      └─ path(next(c), d) ◁ {F}  (evaluation)
         ├─ next(c) ◁ {F}  (derive)
         │  └─ … 4 premises left out
         └─ path(F, d) ◁ {F}  (derive)
";
    assert!(text.contains(expected), "{text}");
}

#[test]
fn both_versions_give_the_same_reasons() {
    let paper = samples::proved(samples::GRAPH, &["path(c, d)"]);
    assert_eq!(shown(&checked(records::evaluation()), Format::Why), shown(&paper, Format::Why));
}

#[test]
fn an_approximation_is_no_statement_of_table_2() {
    let expected = "
tree <~ {node(⊥, 0)}  (cut) ⊥ below depth 1
└─ tree ◁ {node(node(0, 0), 0)}  (derive)
   └─ tree ◁₁ {node(node(0, 0), 0)}  (6) rule 1 of tree applies";
    ends_with(&checked(records::cut()), Format::Text, expected);
    ends_with(
        &checked(records::gather()),
        Format::Why,
        "coin gives 1 and perhaps more\n└─ coin gives 1 by rule 2 of coin",
    );
    assert!(shown(&checked(records::gather()), Format::Latex).contains(r"\texttt{coin} $\mathrel{<\!\sim}$ "));
    assert!(shown(&checked(records::gather()), Format::Dot).contains(r"coin <~ {1, ⊥}\n(gather)"));
    assert!(shown(&checked(records::gather()), Format::Html).contains("<code>coin &lt;~ {1, ⊥}</code>"));
    for derivation in records::all() {
        for line in shown(&derivation, Format::Text).lines() {
            assert!(
                !line.split_once('◁').is_some_and(|(_, set)| set.split('}').next().unwrap().contains('⊥')),
                "{line}"
            );
        }
    }
}

#[test]
fn a_run_shows_its_choices_and_how_each_branch_ends() {
    let expected = "
keep(coin) → 1  (reduction) by Proposition 4
└─ keep(coin) ◁ {1}  (run) 2 branches: 1 succeeds, 1 fails
   ├─ coin becomes 0  (choice) rule 1 of coin
   │  └─ no rule of positive matches 0  (fails)
   └─ coin becomes 1  (choice) rule 2 of coin
      └─ the branch yields 1  (succeeds)";
    ends_with(&checked(records::reduction()), Format::Text, expected);
    let expected = "
keep(coin) gives 1 after 1 choice
├─ coin becomes 1 by rule 2 of coin
└─ in one branch no rule of positive matches 0";
    ends_with(&checked(records::run()), Format::Why, expected);
    let expected = "
large(coin) fails
├─ if coin gives 0: rule 1 of large needs 0 == 2, which fails
└─ if coin gives 1: rule 1 of large needs 1 == 2, which fails";
    ends_with(&checked(records::failed_run()), Format::Why, expected);
    ends_with(&checked(records::test_run()), Format::Why, "coin == 0 holds\n└─ coin becomes 0 by rule 1 of coin");
}

#[test]
fn failed_branches_do_not_crowd_out_the_result() {
    let derivation = checked(records::wide_run(20));
    assert!(shown(&derivation, Format::Text).contains("the branch yields yes"));
    let why = shown(&derivation, Format::Why);
    assert!(why.starts_with("guess gives yes after 20 choices\n├─ bit becomes o by rule 100 of bit\n"), "{why}");
    assert!(why.contains("├─ … 10 more choices (--max-steps)\n"), "{why}");
    assert!(why.contains("1,980 branches fail like the first, where rule 1 of guess needs [bit, "), "{why}");
}

#[test]
fn branches_that_do_not_fit_the_memory_are_counted() {
    let mut limits = Limits::default();
    limits.max_memory = 2;
    let derivation = Derivation::new(&records::wide_run(20), limits).unwrap();
    let run = &steps(&derivation)[1];
    assert_eq!(run["ends"], json!({"succeeded": 1, "failed": 1980, "unknown": 0}));
    assert!(run["branches"].as_array().unwrap().len() < 1000);
    let text = shown(&derivation, Format::Text);
    assert!(text.contains("the run goes on in 99 branches, which fail") && text.contains("yields yes"), "{text}");
}

#[test]
fn a_cycle_is_drawn_and_told_in_words() {
    let expected = "
reach(a) fails in a cycle  [#1]
└─ rule 1 of reach leads to reach(b)
   └─ reach(b) fails in a cycle
      └─ rule 2 of reach leads to reach(c)
         └─ reach(c) fails in a cycle
            └─ rule 3 of reach leads to reach(a)
               └─ reach(a) fails in a cycle  [↺ back to #1]

These 3 calls only lead to each other, and never to a value, so they fail:
  reach(a), reach(b), reach(c)
One way round, where each call needs the next:
  ┌─► reach(a)
  │   reach(b)
  └── reach(c)";
    let cycle = checked(records::cycle());
    ends_with(&cycle, Format::Why, expected);
    assert!(shown_with(&cycle, Format::Why, |options| options.depth = Some(0)).contains("only lead to each other"));
    let text = shown(&cycle, Format::Text);
    assert!(text.contains("in the wellfounded calculus") && text.contains("(cycle) goes beyond the paper"), "{text}");
    assert!(text.contains("reach(a) ◁ {F}  (cycle) assumed with 2 other calls  [↺ back to #1]"), "{text}");
    assert_eq!(shown(&cycle, Format::Dot).matches(" -> n0 [color=").count(), 1);
}

#[test]
fn a_value_in_a_cycle_is_explained_by_its_witness() {
    let expected = "
again gives z by rule 2 of again

Apart from its values, again only leads back to itself, so it has no more.";
    ends_with(&checked(records::cycle_with_a_value()), Format::Why, expected);
}

#[test]
fn a_caller_that_does_not_ask_for_cycles_gets_none() {
    assert_eq!(Derivation::new(&records::cycle(), Limits::default()).unwrap_err().fault, Fault::Wellfounded);
}

#[test]
fn json_has_each_step_with_its_derived_rule() {
    let derive = json!({
        "step": 5, "derived": "derive", "conclusion": "path(c,d) <| {#fail}", "premises": [3, 4],
        "tried": [
            {"program_rule": 4, "outcome": "fails", "condition": 0},
            {"program_rule": 5, "outcome": "fails", "condition": 1},
        ],
        "implicit": [], "implicit_omitted": 0,
    });
    assert_eq!(steps(&checked(records::evaluation()))[5], derive);
    let cut = json!({
        "step": 2, "derived": "cut", "conclusion": "tree <~ {node(#bot,z)}", "approximate": true,
        "premises": [1], "depth": 1,
    });
    assert_eq!(steps(&checked(records::cut()))[2], cut);
    let branches = json!([
        {"parent": null},
        {"parent": 0, "choice": "coin becomes 0 by rule 1 of coin", "end": "fails", "cause": "no rule of positive matches 0"},
        {"parent": 0, "choice": "coin becomes 1 by rule 2 of coin", "end": "yields", "yields": "s(z)"},
    ]);
    assert_eq!(steps(&checked(records::run()))[2]["branches"], branches);
    let assumed = &steps(&checked(records::cycle_with_a_value()))[2];
    assert_eq!((&assumed["cycle"], &assumed["witness"], &assumed["premises"]), (&json!(0), &json!(1), &json!([2])));
}

#[test]
fn every_format_takes_the_least_and_the_greatest_options() {
    for (derivation, format) in records::all().iter().flat_map(|derivation| FORMATS.map(|format| (derivation, format)))
    {
        let with =
            |n| shown_with(derivation, format, |o| (o.depth, o.max_steps, o.width) = (Some(n), Some(n), Some(n)));
        assert!((1..4).all(|n| !with(n).is_empty()));
        assert_eq!(with(0).contains("Left out: "), format != Format::Json, "{format:?}");
        assert!(format == Format::Html || !with(usize::MAX).contains("Left out: "), "{format:?}");
    }
}

#[test]
fn a_damaged_file_is_displayed_just_if_the_checker_accepts_it() {
    let mut accepted = 0;
    for bytes in records::SMALL.map(|sample| sample()) {
        for (position, value) in (bytes.len() - 30..bytes.len()).flat_map(|at| (0..=24).map(move |value| (at, value))) {
            let mut damaged = bytes.clone();
            damaged[position] = value;
            let verdict = crwlf_check::check_with(&damaged, crwlf_check::Options::any(Limits::default()));
            let derivation = records::check(&damaged);
            assert_eq!(derivation.as_ref().err(), verdict.as_ref().err());
            if let Some(derivation) = derivation.ok().filter(|_| damaged != bytes) {
                assert!(FORMATS.iter().all(|&format| !shown(&derivation, format).is_empty()));
                accepted += 1;
            }
        }
    }
    assert!(accepted >= 20, "{accepted}");
}
