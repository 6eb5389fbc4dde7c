//! Every step as data.

use crwlf_render::{Derivation, Format};
use serde_json::{Value, json};

use crate::samples::{self, HOSTILE};
use crate::shown_with;

fn parsed(derivation: &Derivation) -> Value {
    let text = shown_with(derivation, Format::Json, |options| (options.depth, options.max_steps) = (Some(1), Some(1)));
    serde_json::from_str(&text).unwrap()
}

#[test]
fn it_holds_every_step_with_its_conclusion() {
    let derivation = samples::checked(&samples::chain(0));
    let clash = json!({"table": 2, "rule": 8, "conclusion": "down(z) <| {#fail} by program rule 0", "program_rule": 0});
    let expected = json!({
        "sha256": derivation.checked().sha256(),
        "program_sha256": derivation.checked().program_sha256(),
        "calculus": "pruned",
        "program": [
            {"function": "down", "number": 1, "text": "down(s(X1)) -> down(X1)."},
            {"function": "down", "number": 2, "text": "down(z) -> done."},
        ],
        "statements": ["down(z) <| {done}"],
        "statement_steps": [3],
        "steps": [
            {"step": 0, "table": 2, "rule": 3, "conclusion": "done <| {done}", "premises": []},
            {"step": 1, "table": 2, "rule": 3, "conclusion": "z <| {z}", "premises": []},
            {"step": 2, "table": 2, "rule": 6, "conclusion": "down(z) <| {done} by program rule 1",
             "premises": [0], "mentions": [1], "program_rule": 1},
            {"step": 3, "table": 2, "rule": 4, "conclusion": "down(z) <| {done}",
             "premises": [1, 2], "implicit": [clash], "implicit_omitted": 0},
        ],
    });
    assert_eq!(parsed(&derivation), expected);
}

#[test]
fn implicit_contributions_are_listed_or_counted() {
    let page = parsed(&samples::table(5000));
    let call = &page["steps"][page["statement_steps"][0].as_u64().unwrap() as usize];
    assert_eq!((call["implicit"].as_array().unwrap().len(), &call["implicit_omitted"]), (3, &json!(4996)));
}

#[test]
fn names_stay_text() {
    let page = parsed(&samples::hostile());
    for (index, name) in HOSTILE.into_iter().enumerate() {
        assert_eq!(page["program"][2 * index]["function"], format!("`{name}`"));
    }
}
