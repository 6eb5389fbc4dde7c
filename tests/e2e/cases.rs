//! The verdicts of `tests/cases/expected.jsonl`.

use std::fs;

use serde_json::Value;

use crate::support::{Sandbox, repository, sorted, strings};

fn cases(verdict: &str) -> Vec<Value> {
    let lines = fs::read_to_string(repository("tests/cases/expected.jsonl")).unwrap();
    let all = lines.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let cases: Vec<_> = all.filter(|case| case["verdict"] == verdict).collect();
    assert!(!cases.is_empty());
    cases
}

fn program(case: &Value) -> String {
    repository("tests/cases").join(case["program"].as_str().unwrap()).to_str().unwrap().to_owned()
}

/// `verify --goal` must accept just what `produce` called proved, with and without the source.
fn hold(verdict: &str, limits: &[&str]) {
    let sandbox = Sandbox::new();
    for case in cases(verdict) {
        let (program, goal, calculus) =
            (program(&case), case["goal"].as_str().unwrap(), case["calculus"].as_str().unwrap());
        let answer = sandbox.goal(&[&[&program, goal, "--calculus", calculus], limits].concat());
        assert_eq!(answer["verdict"], verdict, "{case}: {answer}");
        assert_eq!(answer["reason"].is_string(), verdict == "undecided", "{case}: {answer}");
        if !case["sas"].is_null() {
            assert_eq!(sorted(&answer["sas"]), strings(&case["sas"]), "{case}");
        }
        if answer["statement"].is_string() {
            let status = i32::from(verdict != "proved");
            sandbox.run(&["verify", "out.cert", "--goal", goal]).exits(status);
            sandbox.run(&["verify", "out.cert", "--goal", goal, "--program", &program]).exits(status);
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
        let output = sandbox.run(&["produce", &program(&case), case["goal"].as_str().unwrap()]);
        output.exits(2).complains(case["mentions"].as_str().unwrap());
        assert!(output.out.is_empty() && sandbox.names().is_empty(), "{case}");
    }
}
