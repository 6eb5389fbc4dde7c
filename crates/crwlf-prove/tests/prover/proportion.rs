//! Long chains of choices, wide tables and long streams cost in proportion to their size.

use crwlf_prove::{Claim, Options};
use crwlf_syntax::Calculus;

use crate::{Found, search};

fn newest(options: &mut Options) {
    (options.derived_rules, options.abbreviations, options.max_steps) = (true, true, 100_000_000);
}

fn values(found: &Found) -> usize {
    found.members.iter().filter(|member| *member != "#fail").count()
}

/// The goal has a value for each of n items, and four times the items cost well under 16 times as much.
#[track_caller]
fn is_linear(rules: impl Fn(usize) -> String, goal: &str, items: usize) {
    let [small, large] = [items, 4 * items].map(|n| {
        let found = search(&rules(n), goal, newest);
        assert_eq!((&found.claim, values(&found)), (&Claim::Proved, n), "{goal}");
        [found.work, found.bytes as u64]
    });
    assert!(large[0] < 9 * small[0] && large[1] < 9 * small[1], "{goal}: {small:?} steps and bytes, then {large:?}");
}

#[test]
fn a_chain_of_choices() {
    let rules = |n: usize| {
        let items: Vec<_> = (0..n).map(|i| format!("c{i}")).collect();
        format!(
            "items -> [{}]. or(X, _) -> X. or(_, Y) -> Y. whole(X) -> X <= X == X. id(X) -> X.
             right([X]) -> X. right([X, Y|Ys]) -> or(X, id(right([Y|Ys]))).
             left(X, []) -> X. left(X, [Y|Ys]) -> left(or(X, Y), Ys). first([X|Xs]) -> left(X, Xs).",
            items.join(", ")
        )
    };
    for goal in ["whole(right(items))", "whole(p(right(items), id(a)))", "whole(first(items))"] {
        is_linear(rules, goal, 1000);
    }
}

fn table(n: usize) -> String {
    let rows: String =
        (0..n).map(|i| format!("p(c{i}, d{i}) -> true. q(d{i}, e{i}) -> true. f(c{i}) -> d{i}. ")).collect();
    format!("{rows} linked(X) -> Z <= p(X, Y), q(Y, Z) where Y, Z free.")
}

#[test]
fn a_wide_table() {
    for goal in
        ["p(X, Y) where X, Y free", "linked(X) where X free", "f(X) == Y where X, Y free", "Y == f(X) where X, Y free"]
    {
        is_linear(table, goal, 500);
    }
    is_linear(table, "if(fails(q(X, _)), f(X), pred(z)) where X free", 500);
}

#[test]
fn only_a_short_fork_needs_version_3() {
    let goal = "p(X, Y) where X, Y free";
    let version = |n, calculus, abbreviations| {
        let found = search(&table(n), goal, |options| {
            newest(options);
            (options.calculus, options.abbreviations) = (Some(calculus), abbreviations);
        });
        assert_eq!((&found.claim, values(&found)), (&Claim::Proved, n));
        found.version
    };
    assert_eq!([version(150, Calculus::Pruned, true), version(150, Calculus::Pruned, false)], [3, 2]);
    assert!(version(10, Calculus::Pruned, true) < 3);
    version(150, Calculus::Paper, true);
}

/// A lemma for each comparison would take several steps of the certificate.
#[test]
fn a_cheap_test_that_never_repeats_gets_no_lemma() {
    let items: Vec<_> = (0..300).map(|i| format!("c{i}")).collect();
    let rules = format!(
        "items -> [{}]. ne(X, Y) -> true <= X <> Y. ne(X, Y) -> false <= X == Y.
         zip([], _) -> []. zip([X|Xs], [_|Ys]) -> [X|zip(Xs, Ys)].
         without(_, []) -> []. without(X, [Y|Ys]) -> if(ne(X, Y), [Y|without(X, Ys)], without(X, Ys)).
         nub([]) -> []. nub([X|Xs]) -> [X|nub(without(X, Xs))].",
        items.join(", ")
    );
    let found = search(&rules, "nth(299, nub(zip(items, from(z))))", newest);
    assert!(found.members == ["c299"] && found.steps < 300 * 300 / 2, "{:?} in {} steps", found.members, found.steps);
}

/// Tabled evaluation cannot finish these, and must not take most of the work.
#[test]
fn an_infinite_value_is_left_to_the_lazy_run() {
    let rules = "flip(o) -> i. flip(i) -> o. flips([X|Xs]) -> [flip(X)|flips(Xs)].
        at(N, [X|Xs]) -> unless(N, X, Xs). unless(z, X, _) -> X. unless(s(N), _, Xs) -> at(N, Xs).
        knot -> tie(knot). tie(Xs) -> [o|flips(Xs)].
        stream(N) -> named(s(N)). named(N) -> [o|stream(N)].
        guarded(z) -> [o|guarded(1)]. guarded(s(N)) -> [o|guarded(s(s(N)))].";
    for (goal, most) in
        [("at(400, knot)", 1_500_000), ("at(20000, stream(z))", 500_000), ("at(20000, guarded(z))", 1_000_000)]
    {
        let found = search(rules, goal, newest);
        assert!(found.members == ["o"] && found.work < most, "{goal}: {:?} in {} steps", found.members, found.work);
    }
}
