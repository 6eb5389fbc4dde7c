//! Goals with free variables: their answers, their domain, and how they are verified.

use serde_json::json;

use crate::support::{Sandbox, peano, sorted, strings};

const LISTS: &str = "free/lists.crwl";
const SPLIT: &str = "append(X, Y) == [a] where X, Y free";

fn lists() -> Sandbox {
    Sandbox::with_cases(&[LISTS, "free/pets.crwl"])
}

#[test]
fn answers_are_printed_as_bindings_with_their_domain() {
    let sandbox = lists();
    for command in [&["produce", LISTS, SPLIT, "-o", "out.cert"][..], &["verify", "out.cert"]] {
        let output = sandbox.run(command);
        output.exits(0).prints(SPLIT).prints("just 2 answers").prints("X = [], Y = [a]").prints("X = [a], Y = []");
        output.prints("domain: ").prints("s/1").prints("[|]/2");
    }
    sandbox.run(&["produce", "free/pets.crwl", "petless(P) where P free"]).exits(0).prints("P = bob gives true");
    sandbox.run(&["produce", LISTS, "add(X, X) == 3 where X free"]).exits(1).prints("It has no answer");
}

#[test]
fn json_has_the_answers_their_values_and_the_domain() {
    let sandbox = lists();
    let goal = sandbox.goal(&["free/pets.crwl", "owns(cid, A) where A free"]);
    assert_eq!(goal["answers"], json!([{"bindings": {"A": "dog"}, "value": "true"}]));
    assert_eq!((strings(&goal["values"]), &goal["sas"]), (vec!["true"], &json!(null)));
    assert!(strings(&goal["domain"]).contains(&"cat"));

    let inner = sandbox.goal(&[LISTS, "last([a, b])"]);
    assert!(inner.get("answers").is_none() && ["a", "b"].iter().all(|name| strings(&inner["domain"]).contains(name)));
    assert!(sandbox.goal(&[LISTS, "twice"]).get("domain").is_none());
}

#[test]
fn max_values_gives_the_first_of_infinitely_many() {
    let sandbox = lists();
    sandbox.write("nat.crwl", "nat -> z. nat -> s(nat).");
    let values = sandbox.goal(&["nat.crwl", "nat", "--max-values", "3"]);
    assert_eq!(sorted(&values["values"]), [peano(2), peano(1), peano(0)]);
    let answers = sandbox.goal(&[LISTS, "add(X, 1) == Y where X, Y free", "--max-values", "4"]);
    assert_eq!(answers["answers"].as_array().unwrap().len(), 4, "{answers}");
    for goal in [values, answers] {
        assert!(goal["reason"].as_str().unwrap().contains("--max-values") && goal["limit_reached"] == true, "{goal}");
    }
    assert_eq!(sandbox.goal(&[LISTS, SPLIT, "--max-values", "3"])["verdict"], "proved");
    sandbox.run(&["produce", LISTS, SPLIT, "--max-values", "0"]).exits(2).complains("--max-values");
}

#[test]
fn a_goal_that_ends_at_a_limit_with_answers_points_to_max_values() {
    let sandbox = lists();
    let output = sandbox.run(&["produce", LISTS, "add(X, 1) == Y where X, Y free", "--max-steps", "20000"]);
    output.exits(3).prints("It has at least").prints("X = 0, Y = 1").prints("--max-values N");
    sandbox.write("up.crwl", "up(N) -> up(s(N)).");
    sandbox.run(&["produce", "up.crwl", "up(0)", "--max-steps", "20000"]).exits(3).omits("--max-values");
}

#[test]
fn a_rigid_variable_that_blocks_suggests_where_free() {
    lists().run(&["produce", LISTS, "add(X, 1) == 3"]).exits(3).prints("where X free");
}

#[test]
fn any_goal_of_the_certificate_is_verified_and_no_other() {
    let sandbox = lists();
    sandbox.produce(&[LISTS, "last([b])", SPLIT, "add(X, X) == 1 where X free"]);
    for source in [&[][..], &["--program", LISTS]] {
        let verify = |goal| sandbox.run(&[&["verify", "out.cert", "--goal", goal], source].concat());
        verify(SPLIT).exits(0);
        verify("append(U, V) == [a] where U, V free").exits(0);
        verify("last([b]) <| {b, #fail}").exits(0);
        verify("add(X, X) == 1 where X free").exits(1).prints("refutes");
        verify("append(X, Y) == [b] where X, Y free").exits(1).prints("is not about").prints("with the domain");
    }
    sandbox.run(&["verify", "out.cert", "--program", LISTS]).exits(0);
    sandbox.run(&["verify", "out.cert", "--program", "free/pets.crwl"]).exits(1).prints("another program");
}

#[test]
fn a_certificate_made_with_a_smaller_domain_is_rejected() {
    let sandbox = Sandbox::new();
    let program = crwlf_syntax::parse("p.crwl", "same(X) -> Y <= X == Y where Y free.").unwrap().program;
    sandbox.write("p.crwl", "same(X) -> Y <= X == Y where Y free.");
    // Written out, the rules have only the program's own domain, which lacks `b`.
    sandbox.write("forged.crwl", program.to_string());
    let goal = "same(b) <| {#fail}";
    assert_eq!(sandbox.goal(&["forged.crwl", goal, "--calculus", "pruned"])["verdict"], "proved");
    sandbox.run(&["verify", "out.cert", "--program", "p.crwl", "--goal", goal]).exits(1).prints("with the domain");
}

#[test]
fn audit_follows_the_goals_of_the_source() {
    let sandbox = lists();
    let rules = String::from_utf8(sandbox.read(LISTS)).unwrap();
    let audit = |goals: &str| {
        sandbox.write("out.crwl", format!("{rules}{goals}"));
        sandbox.run(&["audit", ".", "--update"])
    };
    sandbox.produce(&[LISTS, "last([b])", SPLIT]);
    audit("").exits(0);
    audit(&format!("?- last([b]). ?- {SPLIT}.")).exits(0);
    audit(&format!("?- {SPLIT}. ?- last([b]).")).exits(0);
    audit(&format!("?- {SPLIT}. ?- last([c]).")).exits(1).prints("not decided: last([c])");
}
