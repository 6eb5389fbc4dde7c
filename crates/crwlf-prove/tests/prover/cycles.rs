//! The wellfounded calculus.

use crwlf_prove::{Claim, Reason};

use crate::{Found, search};

fn wellfounded(rules: &str, goal: &str) -> Found {
    search(rules, goal, |options| options.wellfounded = true)
}

#[track_caller]
fn has_members(rules: &str, goal: &str, members: &[&str]) {
    let found = wellfounded(rules, goal);
    assert_eq!(
        (found.claim, found.members),
        (Claim::Proved, members.iter().map(|&member| member.into()).collect()),
        "{goal}"
    );
}

fn ring(nodes: usize) -> String {
    (0..nodes).map(|n| format!("next(n{n}) -> n{}. next(n{n}) -> n{}.\n", (n + 1) % nodes, n * 7 % nodes)).collect()
}

#[test]
fn recursion_of_every_kind_closes() {
    let rules = "next(a) -> b. next(b) -> c. next(c) -> b. next(c) -> d. bad(c) -> true.
        right(X) -> next(X). right(X) -> right(next(X)).
        left(X) -> next(X). left(X) -> next(left(X)).
        twice(X) -> next(X). twice(X) -> twice(twice(X)).
        even(X) -> X. even(X) -> odd(next(X)). odd(X) -> even(next(X)).
        good(X) -> X <= fails(bad(X)). good(X) -> good(next(X)).
        boxed -> box(unboxed). unboxed -> open(boxed). open(box(X)) -> X.";
    ["right(a)", "left(a)", "twice(a)"].into_iter().for_each(|goal| has_members(rules, goal, &["b", "c", "d"]));
    has_members(rules, "left(d)", &["#fail"]);
    has_members(rules, "even(a)", &["a", "c"]);
    has_members(rules, "good(a)", &["a", "b", "d"]);
    has_members(rules, "boxed", &["box(#fail)"]);
}

#[test]
fn what_one_cycle_settles_decides_a_negation_in_the_next() {
    let rules = "p -> true <= p. p -> true <= r, fails(q). q -> true. q -> true <= p.
        r -> true <= r. r -> true <= fails(t). t -> true <= fails(u). u -> true <= u, p.";
    has_members(rules, "[p, q, r, t, u]", &["[#fail,true,#fail,true,#fail]"]);
}

#[test]
fn a_cycle_through_negation_is_named_at_once() {
    let rules = "liar -> true <= fails(liar). no(X) -> fails(X). sly -> true <= no(sly) == false.";
    for call in ["liar", "sly"] {
        let found = wellfounded(rules, call);
        assert!(found.claim == Claim::Undecided(Reason::NegativeCycle(call.into())) && found.work < 1000, "{call}");
    }
}

#[test]
fn a_cycle_through_negation_that_has_a_meaning_is_not_called_a_paradox() {
    let items = "items -> a. isC(c) -> true. isB(b) -> true.";
    for rules in [
        "items -> b <= fails(isC(items)).",
        "items -> b <= fails(isC(more)). more -> items. more -> d <= fails(isC(items)).",
        "items -> b <= fails(isC(items)). items -> c <= fails(isA(items)). isA(a) -> true.",
    ] {
        let found = wellfounded(&format!("{items} {rules}"), "items");
        assert!(matches!(found.claim, Claim::Undecided(Reason::BeyondCycles(_))), "{rules}: {:?}", found.claim);
    }
    for rules in [
        "items -> c <= fails(isC(items)).",
        "items -> c <= fails(isC(items)). items -> items.",
        "items -> b <= fails(isC(items)). items -> c <= fails(isB(items)).",
        "items -> c <= fails(isC(items)) == false. items -> c <= fails(isC(items)).",
        "items -> c <= no(isC(items)). no(X) -> fails(X).",
        "items -> c <= fails(yes(fails(isC(items)))). yes(true) -> true.",
    ] {
        let found = wellfounded(&format!("{items} {rules}"), "items");
        assert!(matches!(found.claim, Claim::Undecided(Reason::NegativeCycle(_))), "{rules}: {:?}", found.claim);
    }
}

#[test]
fn a_cycle_closes_though_each_round_doubles_the_calls_on_an_infinite_value() {
    let rules = "g -> b <= h(k) == a. g -> b. h(X) -> false <= X == g. k -> node(b, k, g) <= k == g. k -> b.";
    has_members(rules, "g", &["b"]);
    has_members(&rules.replace("node(b, k, g)", "node(k, k, g)"), "g", &["b"]);
}

#[test]
fn a_negation_that_decides_nothing_does_not_keep_a_cycle_open() {
    let rules = "f(false, true) -> z. isz(z) -> true. no(X) -> fails(isz(X)). g -> h(g).";
    for rule in [
        // A later condition fails, by itself or through the cycle.
        "h(X) -> true <= fails(f(z, z)) <> false, z == f(X, g).",
        "h(X) -> true <= fails(isz(X)), isz(X).",
        "h(X) -> true <= fails(isz(X)), g == true.",
        // The negation is in a call, or in a part of a condition that fails anyway.
        "h(X) -> true <= no(X), isz(X).",
        "h(X) -> true <= p(fails(isz(X)), X) == p(true, z).",
    ] {
        has_members(&format!("{rules} {rule}"), "g", &["#fail"]);
    }
    // Here the negation decides, so g fails only if it does not.
    let found = wellfounded(&format!("{rules} h(X) -> z <= no(X) == true."), "g");
    assert_eq!(found.claim, Claim::Undecided(Reason::NegativeCycle("g".into())));
}

#[test]
fn a_cycle_closes_beside_a_cycle_through_negation_that_it_does_not_need() {
    // h(a) stays open, but g(b, …) does not look at it.
    let rules = "g(a, a) -> b. default g(X, Y) -> b. h(X) -> b <= h(b) == true.";
    has_members(&format!("{rules} h(X) -> X <= g(X, h(a)) <> a."), "h(c)", &["c"]);
    has_members(&format!("{rules} h(X) -> X <= g(X, h(a)) == a."), "h(c)", &["#fail"]);
    // The call that negates is on the cycle itself, and the other side of the condition fails anyway.
    let rules = "f(X, z) -> X <= a <> a. default f(X, Y) -> g. g -> a <= f(a, f(b, z)) <> f(b, a).";
    has_members(rules, "g", &["#fail"]);
}

#[test]
fn a_cycle_closes_beside_infinite_values() {
    let rules = "edge(a, b) -> true. edge(b, a) -> true. edge(c, a) -> true.
        path(X, Y) -> true <= edge(X, Y). path(X, Y) -> true <= edge(X, Z), path(Z, Y) where Z free.
        spin(X) -> spin(X).";
    has_members(rules, "path(a, c)", &["#fail"]);
    has_members(rules, "path(c, b)", &["true"]);
    has_members("f(_) -> z. f(V) -> f(V). f(V) -> z <= f(s(V)) == pred(z).", "f(z)", &["z"]);
    has_members(rules, "spin(from(z))", &["#fail"]);
    has_members(rules, "path(nth(5, [a, a, a, a, a, a|from(z)]), c)", &["#fail"]);
}

#[test]
fn a_cycle_closes_though_it_is_first_met_at_the_end_of_an_endless_recursion() {
    has_members("up(X) -> X. up(X) -> up(c) <= up(s(X)) <> X.", "up(a)", &["a", "c"]);
    let rules = "up(X) -> X. up(X) -> around(n0) <= up(s(X)) <> X.
        around(_) -> e. around(X) -> around(next(X)) <= far(X). far(_) -> true. far(X) -> far(s(X)).";
    let edges: String = (0..40).map(|n| format!("next(n{n}) -> n{}.\n", (n + 1) % 40)).collect();
    has_members(&(edges + rules), "up(z)", &["e", "z"]);
}

#[test]
fn a_cycle_closes_though_an_endless_recursion_leads_back_into_it() {
    has_members("up(X) -> X. up(_) -> up(c). up(X) -> up(d) <= up(s(X)) <> X.", "up(a)", &["a", "c", "d"]);
    let rules = "next(a) -> b. next(b) -> c. next(c) -> a.
        up(X) -> X. up(X) -> up(next(X)) <= far(X). far(X) -> far(s(X)). far(_) -> true <= up(a) == a.";
    has_members(rules, "up(a)", &["a", "b", "c"]);
}

#[test]
fn a_cycle_closes_though_one_of_its_calls_has_an_infinite_value_or_infinitely_many() {
    has_members("g -> b <= g <> k. k -> h. h -> node(g, b, k).", "g", &["#fail"]);
    has_members("g -> z. g -> [] <= [] <> f(z), f([]) == []. f(X) -> [[]|f(X)] <= g <> X. f([]) -> [].", "g", &["z"]);
    has_members("g -> b <= g <> k. k -> z. k -> s(h). h -> k. h -> g.", "g", &["#fail"]);
    has_members("g -> b <= g <> k. k -> z. k -> node(h, h). h -> k. h -> g.", "g", &["#fail"]);
}

#[test]
fn cost_is_linear_in_the_graph() {
    let rules =
        "left(X) -> next(X). left(X) -> next(left(X)). path(X, Y) -> true <= X == Y. path(X, Y) -> path(next(X), Y).";
    for goal in ["left(n0)", "path(n0, island)", "path(n1, n0)"] {
        let [small, large] = [1000, 10_000].map(|nodes| wellfounded(&(ring(nodes) + rules), goal));
        assert_eq!(large.claim, Claim::Proved);
        assert!(
            large.work < 13 * small.work && large.bytes < 15 * small.bytes,
            "{goal}: {}, then {}",
            small.work,
            large.work
        );
    }
}

#[test]
fn a_part_of_a_value_from_an_early_round_does_not_keep_a_cycle_open() {
    has_members("k -> s(pred(k)). k -> s(z).", "k", &["s(z)"]);
    has_members("f -> p(z, h(f)). f -> z. h(z) -> z. h(_) -> z.", "f", &["p(z,z)", "z"]);
}
