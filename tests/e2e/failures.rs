//! `failures`. These tests need the Curry front end.

use std::fs;

use serde_json::Value;

use crate::support::{Sandbox, relabelled, repository};

fn with_module(name: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(name, fs::read(repository("tests/curry/failures").join(name)).unwrap());
    sandbox
}

fn operation<'r>(report: &'r Value, name: &str) -> &'r Value {
    report["operations"].as_array().unwrap().iter().find(|it| it["name"] == name).unwrap()
}

#[test]
#[ignore = "needs the Curry front end"]
fn the_verdicts_are_as_expected_and_produce_proves_each_call_to_fail() {
    let expected = fs::read_to_string(repository("tests/curry/failures/expected.jsonl")).unwrap();
    let expected = Vec::from_iter(expected.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()));
    for module in ["Orders.curry", "Passes.curry"] {
        let sandbox = with_module(module);
        let report = sandbox.run(&["failures", module, "--json", "-o", "./"]).json();
        sandbox.run(&["audit", "."]).exits(0);
        let mut calls = vec![module];
        for row in expected.iter().filter(|row| row["program"] == module && row["optional"].is_null()) {
            let found = operation(&report, row["operation"].as_str().unwrap());
            assert_eq!(found["verdict"], row["verdict"], "{found}");
            calls.extend(found["call"].as_str());
        }
        let produced = sandbox.produce(&calls);
        assert!(
            produced["goals"].as_array().unwrap().iter().all(|goal| goal["sas"] == serde_json::json!(["F"])),
            "{produced}"
        );
    }
}

#[test]
#[ignore = "needs the Curry front end"]
fn a_failure_is_listed_under_its_source_and_never_has_a_reason_in_words() {
    let sandbox = with_module("Orders.curry");
    let table = sandbox.run(&["failures", "Orders.curry", "-o", "./"]);
    table.prints("↳ total ").prints("command \"quit\"").prints("bulk 1000").prints("19 operations: 9 never, 10 fails");
    let why = |name| sandbox.run(&["show", &format!("Orders.{name}.cert"), "--why", "--program", "Orders.curry"]);
    why("cut").prints("given functions that do not fail").prints("`cut` returns a non-empty list");
    why("totalInStock").prints("`price` is only given Apple or Pear");
}

const HIDDEN: &str = "\
boom, guarded :: Bool -> Bool
boom b = if b then error \"no\" else b
guarded b = if b && not b then error \"no\" else b
inexact :: Bool -> Bool
inexact b | 0.1 + 0.2 > (0.3 :: Float) = b
first :: [a] -> a
first (x : _) = x
first'nonfail :: [a] -> Bool
first'nonfail xs = not (null xs)
applied :: (Bool -> [Bool]) -> Bool
applied f = head (f True)
spin :: Bool -> Bool
spin b = spin b
";

#[test]
#[ignore = "needs the Curry front end"]
fn errors_floats_and_functions_may_do_anything_and_a_loop_is_no_failure() {
    let sandbox = Sandbox::new();
    sandbox.write("Hidden.curry", HIDDEN);
    let report = sandbox.run(&["failures", "Hidden.curry", "--json"]).exits(3).json();
    let verdicts =
        ["boom", "guarded", "inexact", "first", "applied", "spin"].map(|name| &operation(&report, name)["verdict"]);
    assert_eq!(verdicts, ["undecided", "never", "undecided", "never", "fails", "never"]);
    assert!(operation(&report, "boom")["reason"].as_str().unwrap().contains("boom True"));
    assert_eq!(operation(&report, "first")["scope"], "with a = Bool, where first'nonfail is True");
}

#[test]
#[ignore = "needs the Curry front end"]
fn a_label_cannot_move_a_verdict_to_another_operation() {
    let sandbox = with_module("Orders.curry");
    sandbox.run(&["failures", "Orders.curry", "sign", "-o", "sign.cert"]).exits(0);
    sandbox.write("forged.cert", relabelled(&sandbox.read("sign.cert"), "operation", "bulk"));
    sandbox.run(&["verify", "forged.cert", "--program", "Orders.curry"]).exits(1).omits("never");
}

#[test]
#[ignore = "needs the Curry front end"]
fn a_call_with_a_table_is_a_goal_and_an_unplaced_failure_quotes_its_operation() {
    let sandbox = Sandbox::new();
    let module = "g :: (Int -> Bool) -> Bool\ng f | f 1 == f 2 = True\n\
        h :: Int -> Int\nh n =\n  if n > 0\n    then failed\n    else\n      failed\n";
    sandbox.write("Table.curry", module);
    let report = sandbox.run(&["failures", "Table.curry", "--json"]).json();
    let call = operation(&report, "g")["call"].as_str().unwrap();
    sandbox.run(&["produce", "Table.curry", call, "h 0"]).exits(0).prints("8 |       failed");
}
