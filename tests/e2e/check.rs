//! `check`. These tests need the Curry front end.

use std::fs;

use serde_json::Value;

use crate::support::{Sandbox, relabelled, repository, strings};

const LAWS: &str = "\
import Test.Prop

coin :: Int
coin = 0 ? 1

halves :: Prop
halves = coin + coin ~> 1

commutes :: [Bool] -> [Bool] -> Prop
commutes xs ys = xs ++ ys -=- ys ++ xs

rebuilds :: [Bool] -> Prop
rebuilds xs = head xs : tail xs -=- xs

squares :: Int -> Prop
squares n = always (n * n >= n)
";

fn laws() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("Laws.curry", LAWS);
    sandbox
}

fn properties(report: &Value) -> &[Value] {
    report["properties"].as_array().unwrap()
}

#[test]
#[ignore = "needs the Curry front end"]
fn each_property_gets_the_verdict_that_its_name_starts_with_and_audit_gives_it_again() {
    let sandbox = Sandbox::new();
    sandbox.write("Properties.curry", fs::read(repository("tests/curry/Properties.curry")).unwrap());
    let report = sandbox.run(&["check", "Properties.curry", "--json", "-o", "./"]).exits(3).json();
    assert!(properties(&report).len() > 70);
    for property in properties(&report) {
        let (name, verdict) = (property["name"].as_str().unwrap(), property["verdict"].as_str().unwrap());
        assert!(name.starts_with(verdict), "{property}");
        assert_eq!(property["certificate"].is_string(), !["undecided", "skipped"].contains(&verdict), "{property}");
    }
    let words = |report: &Value| {
        let certified = properties(report).iter().filter(|it| it["certificate"].is_string());
        let said = |it: &Value| ["name", "verdict", "size", "arguments", "details"].map(|key| it[key].to_string());
        std::collections::BTreeSet::from_iter(certified.map(said))
    };
    assert_eq!(words(&sandbox.run(&["audit", ".", "--json"]).exits(0).json()), words(&report));
}

#[test]
#[ignore = "needs the Curry front end"]
fn a_counterexample_is_the_smallest_and_a_missing_value_has_its_cause() {
    let sandbox = laws();
    let report = sandbox.run(&["check", "Laws.curry", "--json"]).exits(1).json();
    let [_, commutes, rebuilds, _] = properties(&report) else { panic!("{report}") };
    assert_eq!((strings(&commutes["arguments"]), &commutes["line"]), (vec!["[False]", "[True]"], &9.into()));
    assert!(commutes["causes"].is_null());
    assert_eq!((&rebuilds["causes"][0]["call"], &rebuilds["causes"][0]["line"]), (&"head []".into(), &13.into()));
    assert_eq!(sandbox.names(), ["Laws.curry"]);
    assert_eq!(sandbox.run(&["check", "Laws.curry", "--json"]).json(), report);
}

#[test]
#[ignore = "needs the Curry front end"]
fn the_status_follows_the_verdicts() {
    let sandbox = laws();
    let check = |more: &str| sandbox.shell(&format!("crwlf-cert check Laws.curry {more}"));
    check("--only halves --prove").exits(0).prints("1 property: 1 proved");
    check("--only squares").exits(0).prints("tested: squares (Laws.curry:15): for all arguments up to size");
    check("--only squares --prove").exits(3);
    check("--only Laws.commutes --only halves").exits(1).prints("2 properties: 1 proved, 1 refuted");
    check("--only nothing").exits(2).complains("there are: halves, commutes");
    check("-o one.cert").exits(2).complains("-o DIR/");
}

#[test]
#[ignore = "needs the Curry front end"]
fn a_certificate_gives_no_verdict_on_another_claim() {
    let sandbox = laws();
    let verify = |file| sandbox.run(&["verify", file, "--program", "Laws.curry"]);
    let said = sandbox.run(&["check", "Laws.curry", "--only", "squares", "-o", "squares.cert"]);
    verify("squares.cert").exits(0).prints(said.out.lines().next().unwrap());
    sandbox.run(&["verify", "squares.cert"]).exits(0).prints("unchecked").omits("tested");

    let bytes = sandbox.read("squares.cert");
    for (key, value) in [("size", "90"), ("property", "commutes"), ("property", "halves"), ("size", "")] {
        sandbox.write("forged.cert", relabelled(&bytes, key, value));
        sandbox.run(&["verify", "forged.cert"]).exits(0);
        verify("forged.cert").exits(1).omits("tested:").omits("proved:");
    }
    sandbox.write("Laws.curry", LAWS.replace(">= n", "> n"));
    verify("squares.cert").exits(1).omits("tested:");
}

#[test]
#[ignore = "needs the Curry front end"]
fn a_package_is_checked_whole_though_a_module_is_faulty() {
    let sandbox = Sandbox::new();
    sandbox.write("package.json", r#"{"testsuite": {"src-dir": "test", "modules": ["TestTwo"]}}"#);
    sandbox.write("src/Data/Two.curry", "module Data.Two where\nimport Test.Prop\ntwo = 2 :: Int\nown = two -=- 2\n");
    sandbox.write("test/TestTwo.curry", "import Data.Two\nimport Test.Prop\nisEven = always (even two)\n");
    sandbox.run(&["check", "."]).exits(0).prints("2 properties: 2 proved");
    sandbox.write("src/Broken.curry", "import Test.Prop\nx = (");
    sandbox.run(&["check", "."]).exits(2).prints("2 properties: 2 proved").complains("Broken.curry:2");
}

#[test]
#[ignore = "needs the Curry front end"]
fn always_says_that_it_claims_no_value_and_a_growing_loop_gets_a_fixed_effort() {
    let sandbox = Sandbox::new();
    let module = "import Test.Prop\ngrow :: [Bool] -> Bool\ngrow xs = grow (True : xs)\n\
        loops :: [Bool] -> Prop\nloops xs = grow xs -=- True\n\
        half :: Bool -> Bool\nhalf True = True\nvacuous :: Bool -> Prop\nvacuous b = always (half b)\n";
    sandbox.write("Empty.curry", module);
    let seen = sandbox.run(&["check", "Empty.curry", "-I", "nowhere"]);
    seen.exits(3).prints("so it may loop; --timeout gives it more time").prints("That it has a value is not claimed");
    seen.complains("-I nowhere: there is no such directory");
}
