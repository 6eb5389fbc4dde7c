//! Why a goal has no value.

use serde_json::{Value, json};

use crate::support::Sandbox;

fn places(goal: &Value) -> Vec<(u64, &str)> {
    let causes = goal["causes"].as_array().unwrap_or_else(|| panic!("no causes: {goal}"));
    causes.iter().map(|cause| (cause["line"].as_u64().unwrap(), cause["call"].as_str().unwrap())).collect()
}

const RULES: &str = "\
price(apple) -> 3.
cheap(X) -> X <= price(X) == 1.
fruit -> apple. fruit -> fig. fruit -> plum.
down(z) -> price(fig).
down(s(N)) -> down(N).
";

#[test]
fn a_rule_program_gets_places_and_branches_are_grouped_by_them() {
    let sandbox = Sandbox::new();
    sandbox.write("p.crwl", RULES);
    let goal = sandbox.goal(&["p.crwl", "cheap(fruit)"]);
    assert_eq!(places(&goal), [(1, "price(fig)"), (2, "cheap(apple)")]);
    assert_eq!((&goal["causes"][0]["branches"], &goal["causes"][0]["file"]), (&json!(2), &json!("p.crwl")));
    assert!(sandbox.goal(&["p.crwl", "price(fruit)"])["causes"].is_null());
}

#[test]
fn a_recursion_is_folded_unless_it_is_asked_for() {
    let sandbox = Sandbox::new();
    sandbox.write("p.crwl", RULES);
    let produce = |more: &[&str]| sandbox.run(&[&["produce", "p.crwl", "down(40)", "-o", "p.cert"], more].concat());
    produce(&[]).exits(0).prints("cause: no rule applies to price(fig)").prints("… 39 more calls").omits("down(20)");
    produce(&["--internals"]).prints("down(20)");
    sandbox.run(&["show", "p.cert", "--why"]).exits(0).prints("--> p.crwl:1");
}

#[test]
fn a_rec_program_gets_places() {
    let sandbox = Sandbox::new();
    let text = "REC-SPEC P\nSORTS\n  S\nCONS\n  a : -> S\n  b : -> S\nOPNS\n  f : S -> S\nVARS\nRULES\n  f(a) -> a\nEVAL\n  f(b)\nEND-SPEC\n";
    sandbox.write("p.rec", text);
    assert_eq!(places(&sandbox.goal(&["p.rec"])), [(11, "f(b)")]);
}

const SHOP: &str = "\
discount :: Int -> Int
discount n | n > 100 = n - 10
           | n > 50  = n - 3

receipt :: [Int] -> Int
receipt prices = discount (foldr (+) 0 prices)

firsts :: [[Int]] -> [Int]
firsts = map head

share :: Int -> Int
share n = if n < 0 then error \"negative\" else n
";

#[test]
#[ignore = "needs the Curry front end"]
fn a_curry_failure_is_laid_to_the_users_line() {
    let sandbox = Sandbox::new();
    sandbox.write("Shop.curry", SHOP);
    assert_eq!(places(&sandbox.goal(&["Shop.curry", "receipt [3, 4]"])), [(2, "discount 7")]);
    assert_eq!(places(&sandbox.goal(&["Shop.curry", "firsts [[1], []]"])), [(9, "head []")]);
    assert_eq!(places(&sandbox.goal(&["Shop.curry", "[share 1, share (-1)]"])), [(12, "share (-1)")]);
    let output = sandbox.run(&["produce", "Shop.curry", "receipt [3, 4]", "share (-1)"]);
    output.prints("← n > 100 is False").prints("← n > 50 is False").prints("cause (not certified)").omits("foldr");
}
