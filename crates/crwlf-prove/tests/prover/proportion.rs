//! Long chains of choices and long streams cost in proportion to their size.

use crwlf_prove::{Claim, Options};

use crate::{Found, search};

fn newest(options: &mut Options) {
    (options.derived_rules, options.max_steps) = (true, 100_000_000);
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
