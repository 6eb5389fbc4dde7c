//! What is shown as checked comes from the user's source. All else that a certificate says is marked.

use std::fs;

use crwlf_check::format::{Label, with_labels};
use serde_json::{Value, json};

use crate::support::{BINARY, Sandbox, repository, strings};

fn with_forgeries() -> Sandbox {
    let sandbox = Sandbox::new();
    for file in fs::read_dir(repository("tests/cases/forged")).unwrap().map(Result::unwrap) {
        sandbox.write(file.file_name().to_str().unwrap(), fs::read(file.path()).unwrap());
    }
    sandbox
}

fn forgeries(sandbox: &Sandbox) -> Vec<Value> {
    let lines = String::from_utf8(sandbox.read("expected.jsonl")).unwrap();
    lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn without_a_source_every_claim_is_unchecked() {
    let sandbox = with_forgeries();
    for case in forgeries(&sandbox) {
        let file = case["certificate"].as_str().unwrap();
        let output = sandbox.run(&["verify", file]);
        let mut claims = output.exits(0).out.lines().filter(|line| line.contains(case["claim"].as_str().unwrap()));
        assert!(claims.next().is_some_and(|line| line.starts_with("  unchecked: ")), "{output:?}");
        assert!(sandbox.run(&["verify", file, "--json"]).json()["unchecked"].is_array());
        sandbox.run(&["audit", ".", &crwlf_check::sha256(&sandbox.read(file))]).exits(0).prints("unchecked");
        for format in ["text", "html", "latex", "dot", "json"] {
            sandbox.run(&["show", file, "--format", format]).exits(0).prints("unchecked");
        }
    }
    let output = sandbox.run(&["verify", "goal-adds-a-rule.cert", "--goal", "open Bad"]);
    output.exits(0).complains("which are unchecked");
}

#[test]
#[ignore = "needs the Curry front end"]
fn beside_its_source_no_forged_claim_is_printed() {
    let sandbox = with_forgeries();
    for case in forgeries(&sandbox) {
        let [file, program, claim] = ["certificate", "program", "claim"].map(|key| case[key].as_str().unwrap());
        let output = sandbox.run(&["verify", file, "--program", program]);
        match case["true"] == true {
            true => output.exits(0).prints(claim).omits("unchecked"),
            false => output.omits(claim),
        };
    }
    sandbox.run(&["verify", "goal-adds-a-rule.cert", "--program", "Lock.curry", "--goal", "open Bad"]).exits(1);
}

#[test]
fn beside_a_source_only_names_that_it_would_take_are_shown() {
    let sandbox = Sandbox::new();
    sandbox.write("out.crwl", "open(good) -> true. \u{e9}t\u{e9} -> good.");
    for (goal, is_checked) in [
        ("open(bad)", true),
        ("open([X, 2])", true),
        ("\u{e9}t\u{e9}", true),
        ("open(g\u{43e}\u{43e}d)", false),
        ("`open(bad) has 1 value: true`", false),
        ("open(`?- open(good)`)", false),
    ] {
        sandbox.produce(&["out.crwl", goal]);
        let verify = |flags: &[&str]| sandbox.run(&[&["verify", "out.cert", "--program", "out.crwl"], flags].concat());
        assert_eq!(
            verify(&["--json"]).exits(0).json().get("unchecked"),
            (!is_checked).then_some(&json!([0])),
            "{goal}"
        );
        assert_eq!(verify(&[]).out.contains("statement:"), is_checked, "{goal}");
        assert_eq!(sandbox.run(&["show", "out.cert"]).exits(0).out.contains("unchecked"), !is_checked, "{goal}");
        assert_eq!(sandbox.run(&["audit", ".", "--update"]).exits(0).err.contains("unchecked"), !is_checked, "{goal}");
        if !goal.contains("?-") {
            verify(&["--goal", goal]).exits(0).prints("statement:").omits("unchecked");
        }
    }
}

#[test]
fn a_statement_outside_the_domain_is_no_claim_about_the_source() {
    let (sandbox, text) = (Sandbox::new(), "same(X) -> Y <= X == Y where Y free. other(a) -> a.");
    sandbox.write("p.crwl", text);
    sandbox.write("forged.crwl", crwlf_syntax::parse("p.crwl", text).unwrap().program.to_string());
    sandbox.produce(&["forged.crwl", "same(b)", "other(b)", "same(a)", "--calculus", "pruned"]);
    let output = sandbox.run(&["verify", "out.cert", "--program", "p.crwl"]);
    output
        .exits(0)
        .omits("same(b)")
        .prints("other(b) fails")
        .prints("same(a) has 1 value")
        .prints("1 statement left out");
}

#[test]
fn goals_are_in_labels_and_those_only_choose() {
    let (sandbox, goal) = (Sandbox::new(), "f(X) == b where X free");
    sandbox.write("p.crwl", "f(a) -> b. f(b) -> a.");
    sandbox.produce(&["p.crwl", goal]);
    let bytes = sandbox.read("out.cert");
    let checked = crwlf_check::check(&bytes).unwrap();
    assert_eq!(Vec::from_iter(checked.labels().iter().map(|label| &label.value)), [goal]);
    assert!(checked.symbols().iter().all(|symbol| !symbol.name.contains("where X")));
    sandbox
        .run(&["verify", "out.cert", "--program", "p.crwl"])
        .exits(0)
        .prints(goal)
        .prints("X = a")
        .omits("unchecked");
    sandbox.run(&["show", "out.cert", "--why"]).exits(0).prints(goal);

    let at = bytes.len() - "b where X free".len();
    sandbox.write("out.cert", [&bytes[..at], b"a where X free"].concat());
    sandbox.run(&["verify", "out.cert", "--program", "p.crwl"]).exits(1).prints("another program");
    sandbox.run(&["verify", "out.cert"]).exits(0).omits("f(X) == a");

    for version in ["1", "2"] {
        sandbox.produce(&["p.crwl", goal, "--format-version", version]);
        assert!(crwlf_check::check(&sandbox.read("out.cert")).unwrap().version() <= version.parse().unwrap());
        sandbox.run(&["verify", "out.cert", "--program", "p.crwl"]).exits(0).prints(goal).omits("unchecked");
    }
}

#[test]
fn a_label_cannot_choose_the_language_of_a_source() {
    let sandbox = Sandbox::new();
    sandbox.write("p.crwl", "open(good) -> true.");
    sandbox.produce(&["p.crwl", "open(bad)"]);
    let labels = [("curry translation", "2"), ("curry source", "0"), ("curry goal", "open good")];
    let labels = labels.map(|(key, value)| Label { key: key.into(), value: value.into() });
    sandbox.write("out.cert", with_labels(sandbox.read("out.cert"), &labels));
    sandbox.run(&["verify", "out.cert", "--program", "p.crwl"]).exits(0).prints("open(bad) fails").omits("open good");
}

#[test]
fn the_calculus_is_warned_of_wherever_it_can_change_a_verdict() {
    let sandbox = Sandbox::new();
    sandbox.write("p.crwl", "f -> a. f -> g(b). g(a) -> a. h -> a.");
    let output = sandbox.run(&["produce", "p.crwl", "f <| {a}", "-o", "out.cert"]);
    output.exits(1).prints("in the pruned calculus f <| {a} is proved");
    for (goal, calculus, is_warned) in [
        ("f <| {a}", "pruned", true),
        ("f <| {a, #fail}", "paper", true),
        ("h <| {a}", "paper", false),
        ("g(b) <| {#fail}", "pruned", false),
        ("f", "pruned", false),
        ("f == a", "pruned", false),
    ] {
        sandbox.produce(&["p.crwl", goal, "--calculus", calculus]);
        let output = sandbox.run(&["verify", "out.cert", "--program", "p.crwl", "--goal", goal]);
        assert_eq!(output.exits(0).err.contains("chose the"), is_warned, "{goal}");
    }
}

#[test]
#[ignore = "needs the Curry front end"]
fn the_papers_calculus_cannot_change_what_curry_means() {
    let sandbox = Sandbox::new();
    let source = "import Control.SetFunctions\ndata T = A | B\nf A = B\nf B = A\ng A = True\ng B = True\n\
                  main = isEmpty (set0 (g A)) ? h (f A)\nh x = isEmpty (set0 (g (f B))) && k (isEmpty (set0 (g A)))\nk False = True\n";
    sandbox.write("M.curry", source);
    let output = sandbox.run(&["produce", "M.curry", "--calculus", "paper", "-o", "out.cert"]);
    output.exits(0).prints("need not be Curry's");
    let verify = |flags: &[&str]| sandbox.run(&[&["verify", "out.cert", "--program", "M.curry"], flags].concat());
    verify(&[]).exits(0).complains("afresh");
    verify(&["--calculus", "paper"]).exits(0).complains("need not be Curry's");
    sandbox.run(&["show", "out.cert", "--program", "M.curry"]).exits(0).prints("unchecked");
}

#[test]
#[ignore = "needs the Curry front end"]
fn different_values_are_written_differently() {
    let sandbox = Sandbox::new();
    sandbox.write("Other.curry", "data N = Z | Only | Just\n");
    let own = "import Prelude hiding (Either (..))\nimport qualified Other\ndata N = Z | F | Left\n\
               up = go where go x = x + (1 :: Int)\ndown = go where go x = x - (1 :: Int)\n";
    sandbox.write("M.curry", own);
    let goals = ["Z", "Other.Z", "Other.Only", "Other.Just", "F", "failed :: N", "Left", "up ? down"];
    let report = sandbox.produce(&[&["M.curry"], &goals[..]].concat());
    let sets = Vec::from_iter(report["goals"].as_array().unwrap().iter().map(|goal| strings(&goal["sas"]).join(" ")));
    assert_eq!(sets, ["Z", "Other.Z", "Only", "Other.Just", "M.F", "F", "Left", "go go#2"]);
}

#[test]
fn a_front_end_that_does_not_work_makes_nothing_stale() {
    let (sandbox, cases) = (Sandbox::new(), with_forgeries());
    sandbox.write("Halve.cert", cases.read("honest.cert"));
    sandbox.write("Halve.curry", cases.read("Halve.curry"));
    let run = |arguments: &[&str]| -> crate::support::Output {
        sandbox.command(BINARY).env("PATH", "").args(arguments).output().unwrap().into()
    };
    run(&["audit", ".", "--update"]).exits(2).prints("uncompared: Halve.cert").prints("pip install").omits("stale");
    run(&["verify", "Halve.cert", "--program", "Halve.curry"]).exits(2).complains("pip install").omits("rejected");
    run(&["show", "Halve.cert"]).exits(0).prints("unchecked");
}

#[test]
fn what_a_short_certificate_spells_is_paid_for() {
    let sandbox = with_forgeries();
    let output = sandbox.run(&["verify", "long-numbers.cert", "--max-memory", "20"]);
    assert!(output.exits(0).out.len() < 5 << 20);
    sandbox.run(&["show", "numeral.cert", "--max-memory", "20"]).exits(0).prints("unchecked");
    sandbox.run(&["verify", "numeral.cert", "--program", "numeral.crwl", "--max-memory", "20"]).exits(1);
}
