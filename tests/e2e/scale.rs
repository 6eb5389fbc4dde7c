//! Terms and derivations that are very deep, very wide, or far larger than their files.

use crate::support::{Sandbox, peano, strings};

const MILLION: usize = 1_000_000;
const DOUBLING: &str = "
    calculus pruned.
    twice(T) -> node(T, T).
    big(0, Leaf) -> Leaf.
    big(s(N), Leaf) -> twice(big(N, Leaf)).
    either -> small.
    either -> twice(p(big(60, leaf), none(a))).
    none(b) -> b.";

#[test]
fn a_derivation_a_million_deep() {
    let sandbox = Sandbox::new();
    sandbox.write("p.crwl", "sink(s(N)) -> sink(N).");
    let goal = format!("sink({MILLION})");
    let answer = sandbox.goal(&["p.crwl", &goal, "--timeout", "inf"]);
    assert_eq!(strings(&answer["sas"]), ["#fail"]);
    assert!(answer["statement"].as_str().unwrap().ends_with("… <| {#fail}"));
    sandbox.run(&["verify", "out.cert", "--goal", &goal]).exits(0).prints("statement: sink(1000000) ◁ {F}");
    sandbox.run(&["show", "out.cert", "--why"]).exits(0).prints("sink(1000000) fails");
}

#[test]
fn terms_a_million_deep_in_rules_and_goals() {
    let sandbox = Sandbox::new();
    let (deep, long) = (peano(MILLION), format!("[{}]", vec!["a"; MILLION].join(",")));
    sandbox.write("p.crwl", format!("deep -> {deep}. id(X) -> X. ?- deep. ?- id({long}). ?- deep <| {{s({deep})}}."));
    let report = sandbox.produce(&["p.crwl", "--timeout", "inf"]);
    assert!(strings(&report["goals"][0]["values"]) == [&deep] && strings(&report["goals"][1]["values"]) == [&long]);
    assert_eq!(report["goals"][2]["verdict"], "refuted");

    sandbox.write("q.crwl", format!("deep -> s({deep}). id(X) -> X."));
    sandbox
        .run(&["verify", "out.cert", "--program", "q.crwl"])
        .exits(1)
        .prints("only in q.crwl: deep -> ")
        .omits("id(");
}

#[test]
fn a_value_of_2_to_the_60_nodes() {
    let sandbox = Sandbox::new();
    sandbox.write("p.crwl", DOUBLING);
    let goals = ["big(60, leaf)", "big(60, leaf) == big(60, leaf)", "big(60, a) <> big(60, b)", "either"];
    let report = sandbox.produce(&[&["p.crwl"], &goals[..]].concat());
    assert!(report["goals"].as_array().unwrap().iter().all(|goal| goal["verdict"] == "proved"));
    let (big, either) = (&report["goals"][0], &report["goals"][3]);
    assert!(big["sas"].is_null() && big["values"].is_null() && big["omitted"].as_str().unwrap().contains("64 MiB"));
    assert!(big["statement"].as_str().unwrap().ends_with("…}"));
    assert!(either["sas"].is_null() && either["omitted"].is_string());
    assert_eq!(strings(&either["values"]), ["small"]);

    sandbox.run(&["produce", "p.crwl", goals[0]]).exits(0).prints("It has 1 value");
    sandbox.run(&["verify", "out.cert", "--goal", goals[0], "--goal", goals[1]]).exits(0);
    sandbox.run(&["verify", "out.cert", "--goal", "big(60, leaf) <| {node(#bot, leaf)}"]).exits(1).prints("refutes");
    for format in ["text", "html", "latex", "dot", "json"] {
        assert!(sandbox.run(&["show", "out.cert", "--format", format]).exits(0).out.len() < 20 << 20, "{format}");
    }
}

/// `big(n, leaf)` has 2^n leaves and 2^n - 1 times the seven characters of `node(,)`.
#[test]
fn values_are_whole_up_to_64_mib() {
    let sandbox = Sandbox::new();
    sandbox.write("p.crwl", DOUBLING);
    let fits = sandbox.goal(&["p.crwl", "sixty(big(23, a))"]);
    assert_eq!((fits["values"][0].as_str().unwrap().len(), fits["sas"] == fits["values"]), (64 << 20, true));
    assert!(sandbox.goal(&["p.crwl", "sixty1(big(23, a))"])["values"].is_null());
}

#[test]
fn large_sets_and_many_goals() {
    const SIZE: usize = 20_000;
    let sandbox = Sandbox::new();
    let rules: String = (0..SIZE).map(|n| format!("any -> c{n}. name(c{n}) -> d{n}.\n")).collect();
    let members = (1..SIZE).rev().map(|n| format!("c{n}")).collect::<Vec<_>>().join(", ");
    sandbox.write(
        "p.crwl",
        format!("{rules} ?- any <| {{{members}, c0}}. ?- any <| {{{members}}}. ?- any <| {{{members}, other}}."),
    );
    let report = sandbox.produce(&["p.crwl"]);
    assert_eq!([0, 1, 2].map(|goal| &report["goals"][goal]["verdict"]), ["proved", "refuted", "refuted"]);

    let goals: String = (0..SIZE).map(|n| format!("?- name(c{n}) == d{n}.\n")).collect();
    sandbox.write("out.crwl", rules + &goals);
    let report = sandbox.produce(&["out.crwl"]);
    assert_eq!(report["goals"].as_array().unwrap().iter().filter(|goal| goal["verdict"] == "proved").count(), SIZE);
    sandbox.run(&["audit", ".", "--update"]).exits(0);
}
