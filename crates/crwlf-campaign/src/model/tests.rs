//! The model on the paper's examples, and on the claims that are false as printed.

use std::collections::BTreeSet;

use crwlf_syntax::Relation;

use super::*;
use crate::case::Goal;
use crate::draft::Encoded;
use crate::term::Head;

fn case(text: &str) -> Case {
    Case::new(&crwlf_syntax::parse("test.crwl", text).unwrap().program, 0).unwrap()
}

fn goal(case: &Case, position: usize) -> &Term {
    let Goal::Evaluate(e) = &case.goals[position] else { panic!("not an expression") };
    e
}

/// Every SAS of a goal up to the depth, each passed through the checker.
fn every_sas(case: &Case, position: usize, calculus: Calculus, depth: u32) -> BTreeSet<String> {
    let mut model = Model::new(case, calculus, Planted::default());
    model.start(Strategy::Exhaustive, 1_000_000);
    let found = model.sas(goal(case, position), depth);
    assert!(!model.is_cut());
    let certificate = Encoded::new(case).certificate(case, calculus, &mut model.steps, steps(&found));
    assert_eq!(crwlf_check::check(&certificate.encode()).unwrap().statements().len(), found.len());
    found.iter().map(|derived| case.text(&derived.result)).collect()
}

#[test]
fn coin_has_exactly_the_six_sas_of_the_paper() {
    let coin = case("coin -> z. coin -> s(z). ?- coin.");
    let six = ["{#bot}", "{#bot, s(#bot)}", "{#bot, s(z)}", "{#bot, z}", "{s(#bot), z}", "{s(z), z}"];
    for calculus in [Calculus::Paper, Calculus::Pruned] {
        for depth in [1, 2, 8] {
            assert_eq!(every_sas(&coin, 0, calculus, depth), six.map(String::from).into());
        }
    }
}

#[test]
fn table_1_has_call_time_choice() {
    let double = case(
        "coin -> z. coin -> s(z). add(z, Y) -> Y. add(s(X), Y) -> s(add(X, Y)). double(X) -> add(X, X).
         ?- double(coin).",
    );
    let mut model = Model::new(&double, Calculus::Paper, Planted::default());
    model.start(Strategy::Exhaustive, 1_000_000);
    let values: BTreeSet<_> = model.reductions(goal(&double, 0), 8).iter().map(|t| double.text(&t.result)).collect();
    assert_eq!(values, ["#bot", "z", "s(#bot)", "s(s(#bot))", "s(s(z))"].map(String::from).into());
}

#[test]
fn proposition_3a_is_false_as_printed() {
    let twice = case("either(X) -> X. either(X) -> z. twice(X) -> c(X, X). ?- twice(either(X)). ?- twice(either(z)).");
    for calculus in [Calculus::Paper, Calculus::Pruned] {
        assert!(every_sas(&twice, 0, calculus, 4).contains("{c(#bot, z), c(X, #bot)}"));
        assert!(!every_sas(&twice, 1, calculus, 4).contains("{c(#bot, z), c(z, #bot)}"));
    }
}

#[test]
fn the_pruned_calculus_proves_more_failures() {
    let program = case(
        "p(z) -> z. a -> z. a -> p(true). g(z) -> z. g(X) -> g(X). f(X) -> p(true) <= g(X) == z.
         ?- f(a).",
    );
    assert!(every_sas(&program, 0, Calculus::Pruned, 6).contains("{#fail}"));
    assert!(every_sas(&program, 0, Calculus::Paper, 6).iter().all(|set| set.contains("#bot")));
}

#[test]
fn a_function_without_rules_breaks_theorems_1_and_2() {
    let program = case("none -> none. k(X) -> z. g -> z <= k(none) == z. ?- g.");
    assert_eq!(program.examine().violations(), []);
    let findings = program.examine_with(Planted(Some(Fault::FunctionWithoutRules)));
    let theorem2 = findings.violation(crate::Property::Theorem2).unwrap();
    assert_eq!(theorem2.detail, "g <| {#fail} (drawn, paper), yet g -> z in CRWL");
    let none = case("none -> none. k(X) -> z. ?- k(none).").examine_with(Planted(Some(Fault::FunctionWithoutRules)));
    assert!(none.violation(crate::Property::Theorem1).is_some());
}

#[test]
fn the_failure_of_divergence_needs_total_substitutions() {
    let [x, bottom] = [Head::Free(5), Head::Bottom].map(Term::leaf);
    assert!(related(Relation::NotDivergent, &x, &x, Planted::default()));
    assert!(!related(Relation::NotDivergent, &bottom, &bottom, Planted::default()));
}

#[test]
fn forks_without_moves_do_not_make_a_drawn_run_vast() {
    let nested = case("same(a) -> a. same(a) -> a. same(a) -> a. deep -> same(deep). deep -> a. ?- deep.");
    let encoded = Encoded::new(&nested);
    let size = |seed| {
        let drawn = Drawer::new(&nested, &encoded, Calculus::Pruned, Planted::default(), seed).draw()?;
        crwlf_check::check_with(&drawn.bytes, crwlf_check::Options::any(Default::default())).unwrap();
        Some(drawn.bytes.len())
    };
    let largest = (0..200).filter_map(size).max().unwrap();
    assert!((2_000..100_000).contains(&largest), "{largest}");
}
