//! The wellfounded calculus is asked for, and never assumed.

use crate::support::Sandbox;

const GOAL: &str = "path(b, a) <| {#fail}";

/// With `out.crwl`, whose own goal is [`GOAL`], after these lines.
fn graph(directive: &str) -> Sandbox {
    let sandbox = Sandbox::with_cases(&["cycles/graph.crwl"]);
    let rules = String::from_utf8(sandbox.read("cycles/graph.crwl")).unwrap();
    sandbox.write("out.crwl", format!("{directive}\n{rules}\n?- {GOAL}."));
    sandbox
}

#[test]
fn a_goal_that_is_undecided_on_a_cycle_names_the_flag() {
    let sandbox = graph("");
    let report = sandbox.produce(&["out.crwl"]);
    assert!(report["goals"][0]["reason"].as_str().unwrap().contains("--calculus wellfounded"), "{report}");
    assert_ne!(report["calculus"], "wellfounded");
    sandbox.run(&["produce", "out.crwl"]).exits(3).prints("add --calculus wellfounded");
}

#[test]
fn a_cycle_through_negation_names_the_call_and_no_flag() {
    let sandbox = Sandbox::with_cases(&["cycles/loops.crwl"]);
    let answer = sandbox.goal(&["cycles/loops.crwl", "liar", "--calculus", "wellfounded"]);
    let reason = answer["reason"].as_str().unwrap();
    assert!(reason.contains("liar") && !reason.contains("--calculus") && answer["limit_reached"] == false, "{answer}");
}

#[test]
fn the_output_does_not_claim_finite_failure() {
    let sandbox = graph("");
    for command in ["produce out.crwl --calculus wellfounded -o out.cert", "verify out.cert"] {
        let output = sandbox.shell(&format!("crwlf-cert {command}"));
        output.exits(0).prints("calculus     wellfounded").prints("it may loop").omits("Theorem 2").omits("finitely");
    }
}

#[test]
fn a_goal_is_verified_only_if_the_calculus_is_named() {
    let sandbox = graph("");
    assert_eq!(sandbox.produce(&["out.crwl", "--calculus", "wellfounded"])["calculus"], "wellfounded");
    let verify = |flags: &[&str]| sandbox.run(&[&["verify", "out.cert"], flags].concat());
    verify(&["--program", "out.crwl"]).exits(0);
    for flags in [&["--goal", GOAL][..], &["--goal", GOAL, "--program", "out.crwl"]] {
        verify(flags).exits(1).prints("add --calculus wellfounded");
        verify(&[flags, &["--calculus", "wellfounded"]].concat()).exits(0);
        verify(&[flags, &["--calculus", "pruned"]].concat()).exits(1).prints("asks for the pruned calculus");
    }
    sandbox.run(&["audit", ".", "--update"]).exits(1).prints("stale").prints("add `calculus wellfounded.` to out.crwl");
    sandbox.run(&["audit", ".", "--calculus", "wellfounded"]).exits(0);
    sandbox.run(&["audit", ".", "--calculus", "paper"]).exits(1).prints("--calculus asks for the paper");
}

#[test]
fn a_directive_names_it_too() {
    let sandbox = graph("calculus wellfounded.");
    assert_eq!(sandbox.produce(&["out.crwl"])["goals"][0]["verdict"], "proved");
    sandbox.run(&["verify", "out.cert", "--goal", GOAL, "--program", "out.crwl"]).exits(0);
    sandbox.run(&["audit", ".", "--update", "--calculus", "paper"]).exits(0);
    assert_eq!(sandbox.produce(&["out.crwl", "next(a)"])["calculus"], "wellfounded");
    assert_eq!(sandbox.goal(&["out.crwl", "--calculus", "pruned"])["verdict"], "undecided");
    sandbox.run(&["produce", "out.crwl", "--format-version", "1"]).exits(2).complains("no wellfounded calculus");
}
