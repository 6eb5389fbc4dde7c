//! `denote`: the naive enumerator.

use crate::support::{Sandbox, sorted};

#[test]
fn it_gives_the_denotations_of_the_paper() {
    let sandbox = Sandbox::with_cases(&["basics.crwl"]);
    let denote = |expression| sandbox.run(&["denote", "basics.crwl", expression, "--json"]).exits(0).json();
    assert_eq!(sorted(&denote("coin")["denotation"]), ["#bot", "s(#bot)", "s(z)", "z"]);
    assert_eq!(sorted(&denote("double(coin)")["values"]), ["s(s(z))", "z"]);
    assert_eq!(sorted(&denote("g(coin)")["denotation"]), ["#bot"]);
    sandbox.run(&["denote", "basics.crwl", "coin"]).exits(0).prints("has 4 members, 2 of them total").omits("cut");
}

#[test]
fn it_says_when_a_bound_cut_it_short() {
    let sandbox = Sandbox::with_cases(&["basics.crwl"]);
    sandbox
        .run(&["denote", "basics.crwl", "h", "--depth", "6"])
        .exits(3)
        .prints("at least")
        .prints("s(s(z))")
        .prints("cut:");
    assert_eq!(
        sandbox.run(&["denote", "basics.crwl", "coin", "--max-work", "1", "--json"]).exits(3).json()["cut"],
        true
    );
}

#[test]
fn it_refuses_what_crwl_has_not() {
    let sandbox = Sandbox::with_cases(&["graph.crwl"]);
    sandbox.run(&["denote", "graph.crwl", "safe(a)"]).exits(2).complains("fails");
    sandbox.run(&["denote", "graph.crwl", "a == b"]).exits(2).complains("takes an expression");
    sandbox.run(&["denote", "graph.crwl", "a", "--depth", "100000"]).exits(2).complains("--depth");
}
