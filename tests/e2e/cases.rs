//! The verdicts of each `expected.jsonl` under `tests/cases`.

use std::fs;

use serde_json::Value;

use crate::support::{Sandbox, repository};

/// The cases with this verdict. Their paths are made absolute.
fn cases(verdict: &str) -> Vec<Value> {
    let mut cases = Vec::new();
    for folder in
        ["", "cycles", "free", "induction", "infinite", "reports"].map(|folder| repository("tests/cases").join(folder))
    {
        for line in fs::read_to_string(folder.join("expected.jsonl")).unwrap().lines() {
            let mut case: Value = serde_json::from_str(line).unwrap();
            for key in ["program", "include"] {
                case[key] = folder.join(case[key].as_str().unwrap_or(".")).to_str().unwrap().into();
            }
            cases.extend((case["verdict"] == verdict).then_some(case));
        }
    }
    assert!(!cases.is_empty());
    cases
}

fn unordered(list: &Value) -> Vec<String> {
    let mut items = Vec::from_iter(list.as_array().unwrap().iter().map(Value::to_string));
    items.sort();
    items
}

/// `verify --goal` must accept just what `produce` called proved, with and without the source.
fn hold(verdict: &str, limits: &[&str]) {
    let sandbox = Sandbox::new();
    for case in cases(verdict) {
        let [program, goal, calculus, include] =
            ["program", "goal", "calculus", "include"].map(|key| case[key].as_str().unwrap());
        let flags = ["--calculus", calculus, "-I", include];
        let answer = sandbox.goal(&[&[program, goal], &flags[..], limits].concat());
        assert_eq!(answer["verdict"], verdict, "{case}: {answer}");
        assert_eq!(answer["reason"].is_string(), verdict == "undecided", "{case}: {answer}");
        for list in ["sas", "values", "answers"].into_iter().filter(|&list| !case[list].is_null()) {
            assert_eq!(unordered(&answer[list]), unordered(&case[list]), "{case}");
        }
        if answer["statement"].is_string() {
            let status = i32::from(verdict != "proved");
            for source in [&[][..], &["--program", program]] {
                sandbox.run(&[&["verify", "out.cert", "--goal", goal], &flags[..], source].concat()).exits(status);
            }
        }
    }
}

#[test]
fn proved() {
    hold("proved", &[]);
}

#[test]
fn refuted() {
    hold("refuted", &[]);
}

#[test]
fn undecided() {
    hold("undecided", &["--max-steps", "200000"]);
}

#[test]
fn invalid() {
    let sandbox = Sandbox::new();
    for case in cases("invalid") {
        let output = sandbox.run(&["produce", case["program"].as_str().unwrap(), case["goal"].as_str().unwrap()]);
        output.exits(2).complains(case["mentions"].as_str().unwrap());
        assert!(output.out.is_empty() && sandbox.names().is_empty(), "{case}");
    }
}
