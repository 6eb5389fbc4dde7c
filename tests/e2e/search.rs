//! Games, graphs and lazy pipelines.

use crwlf_bench::Workload;

use crate::support::{Sandbox, peano, sorted};

/// The goal has just these values, or fails if there are none.
#[track_caller]
fn solves(program: &str, goal: &str, mut values: Vec<String>) {
    let sandbox = Sandbox::new();
    sandbox.write("p.crwl", program);
    let answer = sandbox.goal(&["p.crwl", goal, "--calculus", "pruned"]);
    assert_eq!(answer["verdict"], "proved", "{goal}: {}", answer["reason"]);
    values.extend(values.is_empty().then(|| "#fail".into()));
    values.sort();
    assert_eq!(sorted(&answer["sas"]), values, "{goal}");
}

#[track_caller]
fn solves_all(names: &[&str]) {
    for name in names {
        let workload: Workload = name.parse().unwrap();
        solves(&workload.program, &workload.goal, workload.values);
    }
}

#[test]
fn nim() {
    solves_all(&["nim=1,3,5,7", "nim=3,4,5", "nim=2,3,5,7", "nim=1,1,1"]);
}

#[test]
fn reachability_in_a_large_table_of_rules() {
    solves_all(&["dag=3000"]);
    let program = "dag=3000".parse::<Workload>().unwrap().program;
    solves(&program, "path(n2000, n1999)", vec![]);
    solves(&program, "path(island, n2999)", vec!["true".into()]);
}

#[test]
fn queens() {
    solves_all(&["queens=3", "queens=4", "queens=6", "queens=7"]);
}

/// 12! permutations are out of reach unless the test prunes the generator.
#[test]
fn permutation_sort() {
    solves_all(&["permsort=12"]);
}

#[test]
fn primes_from_infinite_lists() {
    solves_all(&["primes=40"]);
}

#[test]
fn a_long_lazy_list() {
    solves_all(&["deep=30000"]);
    solves(&"deep=0".parse::<Workload>().unwrap().program, "member(0, down(30000))", vec!["true".into()]);
}

#[test]
fn if_then_else_as_a_function() {
    let program = "
        if(true, Then, _) -> Then.
        if(false, _, Else) -> Else.
        less(_, z) -> false.
        less(z, s(_)) -> true.
        less(s(X), s(Y)) -> less(X, Y).
        minus(X, z) -> X.
        minus(s(X), s(Y)) -> minus(X, Y).
        gcd(X, Y) -> if(less(X, Y), gcd(X, minus(Y, X)), if(less(Y, X), gcd(minus(X, Y), Y), X)).";
    solves(program, "gcd(1071, 462)", vec![peano(21)]);
}
