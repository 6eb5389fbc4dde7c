//! Closed sets of goals and finite models, beyond the verdicts in `tests/cases/infinite`.

use std::fs;

use crate::support::{Sandbox, repository};

const ONES: &str = "ones -> [1|ones]. member(X, [Y|_]) -> true <= X == Y. member(X, [_|Ys]) -> member(X, Ys).";

#[test]
fn another_calculus_leaves_it_open_and_says_which_might_not() {
    let sandbox = Sandbox::new();
    sandbox.write("ones.crwl", ONES);
    let open = sandbox.goal(&["ones.crwl", "member(0, ones) == true", "--max-steps", "100000"]);
    assert!(open["reason"].as_str().unwrap().contains("--calculus wellfounded may decide it"), "{open}");
}

#[test]
fn a_model_is_shown_as_a_grammar_and_a_closed_set_as_cases() {
    let show = |name: &str| Sandbox::new().run(&["show", "--why", repository(name).to_str().unwrap()]);
    show("certificates/mu.cert").prints("::= [").prints(", such as [").prints("the model rules this out");
    let sandbox = Sandbox::with_cases(&["infinite/reverse_one.crwl"]);
    let name = "infinite/reverse_one.crwl";
    sandbox.produce(&[name, "reverse(Xs) == [a, b] where Xs free", "--calculus", "wellfounded"]);
    let why = sandbox.run(&["show", "out.cert", "--why", "--program", name]);
    why.prints("goal 1: it cannot be that").prints("by rule 2 of reverse (line 5)").prints("holds an instance of goal");
    for format in ["text", "html", "latex", "dot", "json"] {
        sandbox.run(&["show", "out.cert", "--format", format]).exits(0).prints("refutation");
    }
}

/// The rule that a translation gives to `error` has no value, but what it stands for may.
#[test]
fn an_opaque_rule_is_never_refuted() {
    let sandbox = Sandbox::new();
    let program = |body| format!("calculus wellfounded. oops -> true <= endless == endless. endless -> {body}.");
    sandbox.write("other.crwl", program("more(more(endless))"));
    assert_eq!(sandbox.goal(&["other.crwl", "oops == true"])["verdict"], "refuted");
    sandbox.write("opaque.crwl", program("more(endless)"));
    assert_eq!(sandbox.goal(&["opaque.crwl", "oops == true", "--max-steps", "2000000"])["verdict"], "undecided");
}

#[test]
#[ignore = "needs the Curry front end"]
fn check_takes_no_counterexample_for_a_proof_only_where_the_property_says_no_more() {
    let sandbox = Sandbox::new();
    sandbox.write("Denials.curry", fs::read(repository("tests/curry/Denials.curry")).unwrap());
    let report = sandbox.run(&["check", "Denials.curry", "--json", "-o", "./"]).exits(1).json();
    for property in report["properties"].as_array().unwrap() {
        let verdict = property["verdict"].as_str().unwrap();
        assert!(property["name"].as_str().unwrap().starts_with(verdict), "{property}");
        assert_eq!(property["details"].to_string().contains("is not claimed"), verdict == "proved");
    }
    sandbox.run(&["audit", "."]).exits(0).prints("That evaluation ends is not claimed");
}
