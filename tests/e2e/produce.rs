//! `produce`: verdicts, reports, names and the choice of calculus.

use serde_json::json;

use crate::support::{Sandbox, sorted, strings};

const TREE: &str = "tree(0) -> leaf. tree(s(N)) -> node(tree(N), tree(N)).";

fn sandbox() -> Sandbox {
    Sandbox::with_cases(&["basics.crwl", "default.crwl", "fairness.crwl", "graph.crwl"])
}

#[test]
fn json_gives_the_sas_and_the_values() {
    let report = sandbox().produce(&["basics.crwl", "double(coin)", "coin == z"]);
    assert_eq!((&report["calculus"], &report["certificate"]["path"]), (&json!("paper"), &json!("out.cert")));
    let [double, constraint] = &report["goals"].as_array().unwrap()[..] else { panic!("{report}") };
    assert_eq!(double["goal"], "double(coin)");
    assert_eq!(sorted(&double["sas"]), ["#fail", "s(#fail)", "s(s(z))", "z"]);
    assert_eq!(sorted(&double["values"]), ["s(s(z))", "z"]);
    let expected =
        json!({"goal": "coin == z", "verdict": "proved", "statement": "coin == z", "sas": null, "values": null});
    assert_eq!(*constraint, expected);
}

#[test]
fn members_are_written_as_the_checker_writes_them() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "p.crwl",
        r#"two(X) -> [X, X|X]. two(X) -> p(X, [b|X], `"\`). two(X) -> `[|]`(X, `é É`). none(a) -> a."#,
    );
    for goal in
        ["two([])", "two([a, 2])", "two([[a]|V])", "two(two(none(b)))", "two(q(#bot, [#fail]))", "two(`default`)"]
    {
        let answer = sandbox.goal(&["p.crwl", goal]);
        let set = answer["statement"].as_str().unwrap().split_once(" <| ").unwrap().1;
        assert_eq!(format!("{{{}}}", strings(&answer["sas"]).join(",")), set);
    }
}

#[test]
fn text_leads_with_the_values_or_the_failure() {
    let sandbox = sandbox();
    let run = |program, goal| sandbox.run(&["produce", program, goal]);
    run("basics.crwl", "k(coin)").exits(0).prints("proved: k(coin)\n  It has 1 value: ");
    run("basics.crwl", "k(z)").exits(0).prints("proved: k(z)\n  It fails. By Theorem 2");
    run("basics.crwl", "s(k(z))").exits(0).prints("It has no value, though it does not fail");
    run("basics.crwl", "coin <| {#fail}").exits(1).prints("refuted: coin <| {#fail}\n");
    run("basics.crwl", "f(z)").exits(3).prints("undecided: f(z)\n  reason: nothing is left to refine");
}

#[test]
fn theorem_2_is_cited_only_where_fails_is_out_of_reach() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "p.crwl",
        "only(a) -> a. no(X) -> fails(only(X)). via(X) -> only(w(X)) <= no(X) == a. far -> only(via(b)).",
    );
    for (goal, cited) in
        [("only(b)", true), ("only(no(a))", false), ("only(fails(a))", false), ("via(b)", false), ("far", false)]
    {
        for command in [&["produce", "p.crwl", goal, "-o", "p.cert"][..], &["verify", "p.cert"]] {
            assert_eq!(sandbox.run(command).exits(0).prints(" fails.").out.contains("Theorem 2"), cited, "{command:?}");
        }
    }
}

#[test]
fn the_status_is_the_highest_and_statements_keep_their_order() {
    let report = sandbox().produce(&["basics.crwl", "coin </> z", "X == z", "k(z)", "k(z)", "double(coin) -> 2"]);
    let verdicts: Vec<_> = report["goals"].as_array().unwrap().iter().map(|goal| &goal["verdict"]).collect();
    assert_eq!(verdicts, ["refuted", "undecided", "proved", "proved", "proved"]);
    assert_eq!(report["goals"][0]["statement"], "coin <> z");
    assert_eq!(report["goals"][4]["statement"], "double(coin) -> s(s(z))");
}

#[test]
fn goals_come_from_the_file_unless_some_are_given() {
    let sandbox = Sandbox::new();
    sandbox.write("p.crwl", "one -> a.\n?- one.\n?- one == a.");
    assert_eq!(sandbox.produce(&["p.crwl"])["goals"][1]["goal"], "one == a");
    assert_eq!(sandbox.goal(&["p.crwl", "one <> b"])["verdict"], "proved");
    sandbox.write("none.crwl", "one -> a.");
    sandbox.run(&["produce", "none.crwl"]).exits(2).complains("none.crwl has no goal");
}

#[test]
fn every_faulty_goal_is_reported_and_slips_are_warned_of() {
    let sandbox = sandbox();
    sandbox
        .run(&["produce", "basics.crwl", "add(z)", "coin", "double(z, z)"])
        .exits(2)
        .complains("add")
        .complains("double");
    sandbox.run(&["produce", "basics.crwl", "duoble(z)"]).exits(0).complains("warning").complains("`double`");
}

#[test]
fn the_default_name_holds_the_hash_and_overwrites_nothing() {
    let sandbox = Sandbox::with_cases(&["basics.crwl"]);
    let certificate =
        |goal| sandbox.run(&["produce", "basics.crwl", goal, "--json"]).exits(0).json()["certificate"].take();
    let first = certificate("coin");
    let name = first["path"].as_str().unwrap();
    assert_eq!(name, format!("basics-{}.cert", &first["sha256"].as_str().unwrap()[..12]));
    assert_eq!(certificate("coin"), first);
    assert_ne!(certificate("k(z)")["path"], name);
    assert_eq!(sandbox.names().len(), 3);

    sandbox.write(name, "something else");
    assert_ne!(certificate("coin")["path"], name);
    assert_eq!(sandbox.read(name), b"something else");
}

#[test]
fn the_program_hash_ignores_layout_spelling_variables_and_goals() {
    let sandbox = Sandbox::new();
    let hash = |text: &str, goal| {
        sandbox.write("p.crwl", text);
        sandbox.produce(&["p.crwl", goal])["program_sha256"].take()
    };
    let plain = hash("k(X) -> z <= X == s(z).", "k(z)");
    assert_eq!(hash("% k\nk( Other )\n  → 0 ⇐ Other ⋈ 1", "k(new)"), plain);
    assert_ne!(hash("k(X) -> z <= X <> s(z).", "k(z)"), plain);
}

#[test]
fn depth_looks_at_an_infinite_value() {
    let answer = sandbox().goal(&["fairness.crwl", "nat", "--depth", "3"]);
    assert_eq!(answer["verdict"], "undecided");
    assert!(answer["reason"].as_str().unwrap().contains("--depth"));
    assert_eq!(sorted(&answer["sas"]), ["s(s(s(#bot)))", "s(s(z))", "s(z)", "z"]);
    sandbox().run(&["produce", "fairness.crwl", "ones", "--depth", "3"]).exits(3).prints("for the rest: [1, ");
    assert_eq!(sandbox().goal(&["basics.crwl", "coin", "--depth", "3"])["verdict"], "proved");
}

#[test]
fn a_search_with_nothing_to_refine_says_so() {
    for (program, goal, cause) in [
        ("basics.crwl", "f(z)", "needs its own result"),
        ("fairness.crwl", "liar", "needs its own result"),
        ("fairness.crwl", "path(a, c)", "needs its own result"),
        ("basics.crwl", "g(Unknown)", "Unknown"),
    ] {
        let answer = sandbox().goal(&[program, goal]);
        assert!(answer["reason"].as_str().unwrap().contains(cause), "{answer}");
        assert_eq!(answer["limit_reached"], false);
    }
}

#[test]
fn auto_moves_to_the_pruned_calculus_and_says_so() {
    let sandbox = Sandbox::new();
    sandbox.write("tree.crwl", TREE);
    let small = sandbox.produce(&["tree.crwl", "tree(1)"]);
    assert_eq!((&small["calculus"], &small["notes"]), (&json!("paper"), &json!([])));
    let large = sandbox.produce(&["tree.crwl", "tree(6)"]);
    assert_eq!((large["calculus"].as_str(), strings(&large["goals"][0]["sas"]).len()), (Some("pruned"), 1));
    sandbox.run(&["produce", "tree.crwl", "tree(6)"]).exits(0).prints("so the pruned calculus was used");
}

#[test]
fn the_flag_wins_over_the_directive_and_that_over_auto() {
    let sandbox = Sandbox::new();
    sandbox.write("tree.crwl", format!("calculus pruned. {TREE}"));
    for (flag, calculus) in [("auto", "pruned"), ("paper", "paper")] {
        let report = sandbox.produce(&["tree.crwl", "tree(1)", "--calculus", flag]);
        assert_eq!((&report["calculus"], &report["notes"]), (&json!(calculus), &json!([])));
    }
}

#[test]
fn auto_notes_what_the_pruned_calculus_would_say() {
    let sandbox = sandbox();
    let notes = |arguments: &[&str]| {
        let report = sandbox.produce(arguments);
        assert_eq!(report["calculus"], "paper");
        strings(&report["notes"]).join("\n")
    };
    assert!(notes(&["default.crwl", "f(add(0, 0))"]).contains("pruned calculus f(add(0, 0)) has 1 value: "));
    assert!(notes(&["default.crwl", "f(add(0, 0)) == 1"]).contains("is refuted"));
    assert_eq!(notes(&["default.crwl", "f(0)", "f(0) <| {0, #fail}", "safe(c)"]), "");
    assert_eq!(notes(&["default.crwl", "f(add(0, 0))", "--calculus", "paper"]), "");

    sandbox.write("tree.crwl", format!("{TREE} both(T) -> T <= T == T, fails(T) == false."));
    let cut_short = notes(&["tree.crwl", "both(tree(6))", "--max-product", "1000", "--format-version", "1"]);
    assert!(cut_short.contains("has 1 value"));
    assert_eq!(sandbox.names().iter().filter(|name| name.ends_with(".cert") && *name != "out.cert").count(), 0);
}
