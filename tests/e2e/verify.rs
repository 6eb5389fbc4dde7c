//! `verify`: a valid proof of something else is rejected, with what differs.

use serde_json::Value;

use crate::support::{Sandbox, strings};

/// With `out.cert` for these goals about `basics.crwl`.
fn proved(goals: &[&str]) -> Sandbox {
    let sandbox = Sandbox::with_cases(&["basics.crwl"]);
    sandbox.produce(&[&["basics.crwl"], goals].concat());
    sandbox
}

#[test]
fn a_goal_must_be_proved_by_a_statement() {
    let sandbox = proved(&["coin", "h <| {s(#bot)}", "coin == z", "coin -> s(#bot)", "p(X, k(z))"]);
    for (goal, objection) in [
        ("coin", None),
        ("coin ◁ {1, 0, z}", None),
        ("h <| {s(#bot)}", None),
        ("coin >< 0", None),
        ("coin -> s(⊥)", None),
        ("p(X, k(0)) <| {p(X, #fail)}", None),
        ("p(Y, k(0)) <| {p(Y, #fail)}", None),
        ("coin <| {z}", Some("refutes")),
        ("coin <| {z, s(z), 2}", Some("refutes")),
        ("coin <| {#fail}", Some("refutes")),
        ("h <| {s(#bot), z}", Some("refutes")),
        ("p(X, k(z)) <| {p(Y, #fail)}", Some("refutes")),
        ("p(X, k(z)) <| {p(X, z)}", Some("refutes")),
        ("coin >/< z", Some("refutes")),
        ("coin -> 2", Some("refutes")),
        ("h -> z", Some("refutes")),
        ("coin <| {z, s(#bot)}", Some("undecided")),
        ("coin <| {#bot}", Some("undecided")),
        ("h", Some("undecided")),
        ("h <| {1, s(s(#bot))}", Some("undecided")),
        ("h -> 1", Some("undecided")),
        ("coin -> 1", Some("undecided")),
        ("coin <> z", Some("is not about")),
        ("z == coin", Some("is not about")),
        ("coin == 1", Some("is not about")),
        ("p(z, k(z))", Some("is not about")),
        ("p(`X`, k(z))", Some("is not about")),
        ("p(X, k(1))", Some("is not about")),
        ("k(z)", Some("is not about")),
    ] {
        for source in [&[][..], &["--program", "basics.crwl"]] {
            let output = sandbox.run(&[&["verify", "out.cert", "--goal", goal], source].concat());
            match objection {
                None => output.exits(0).prints(&format!("the goal {goal}")),
                Some(objection) => output.exits(1).prints("rejected").prints(objection).prints("it proves"),
            };
        }
    }
}

#[test]
fn every_goal_counts() {
    let sandbox = proved(&["coin", "k(z)"]);
    sandbox.run(&["verify", "out.cert", "--goal", "k(z)", "--goal", "coin"]).exits(0);
    sandbox.run(&["verify", "out.cert", "--goal", "k(z)", "--goal", "k(1)"]).exits(1).prints("k(1)");
    sandbox.run(&["verify", "out.cert", "--goal", "k("]).exits(2).complains("<goal>:1:");
}

#[test]
fn a_sas_refutes_no_reduction_where_fails_is_in_reach() {
    let sandbox = Sandbox::with_cases(&["graph.crwl"]);
    sandbox.produce(&["graph.crwl", "safe(c)"]);
    sandbox.run(&["verify", "out.cert", "--goal", "safe(c) -> false"]).exits(1).omits("refutes");
}

#[test]
fn another_program_is_told_by_its_rules() {
    let sandbox = Sandbox::new();
    sandbox.write("p.crwl", "f(a) -> b. f(X) -> g(X). g(c) -> c.");
    sandbox.produce(&["p.crwl", "f(a)"]);
    let against = |text: &str| {
        sandbox.write("q.crwl", text);
        sandbox.run(&["verify", "out.cert", "--program", "q.crwl", "--goal", "f(a)"])
    };
    against("f(a) → b\nf(Y) → g(Y)\ng(c) → c").exits(0);
    against("f(a) -> d. f(X) -> g(X). g(c) -> c.")
        .exits(1)
        .prints("only in the certificate: f(a) -> b.")
        .prints("only in q.crwl: f(a) -> d.")
        .omits("g(c)");
    against("f(a) -> b. f(X) -> g(X).").exits(1).prints("only in the certificate: g(c) -> c.").omits("only in q");
    against("f(a) -> b. f(a) -> b. f(X) -> g(X). g(c) -> c.").exits(1).prints("only in q.crwl: f(a) -> b.");
    against("f(X) -> g(X). f(a) -> b. g(c) -> c.").exits(1).prints("another order");
    against("f(a) ->").exits(2).complains("q.crwl:1:");
}

#[test]
fn the_calculus_must_be_the_one_asked_for() {
    let sandbox = Sandbox::new();
    sandbox.write("p.crwl", "calculus paper. f(a) -> b.");
    sandbox.produce(&["p.crwl", "f(a)", "--calculus", "pruned"]);
    let verify = |flags: &[&str]| sandbox.run(&[&["verify", "out.cert"], flags].concat());
    verify(&["--program", "p.crwl"]).exits(1).prints("in the pruned calculus, but p.crwl asks for the paper");
    verify(&["--program", "p.crwl", "--calculus", "pruned"]).exits(0);
    verify(&["--calculus", "paper"]).exits(1);
}

#[test]
fn the_hash_must_be_that_of_the_file() {
    let sandbox = proved(&["coin"]);
    let seen = sandbox.run(&["verify", "out.cert", "--json"]).json();
    let (own, program) = (seen["sha256"].as_str().unwrap(), seen["program_sha256"].as_str().unwrap());
    let verify = |hash: &str| sandbox.run(&["verify", "out.cert", "--hash", hash]);
    verify(own).exits(0);
    verify(&own.to_uppercase()).exits(0);
    verify(&"0".repeat(64)).exits(1).prints(own);
    verify(program).exits(1).prints("the hash of its program");
    verify(&own[..8]).exits(2).complains("64 hexadecimal digits");
}

#[test]
fn each_file_gets_a_line_and_the_status_is_the_highest() {
    let sandbox = proved(&["k(z)"]);
    let bytes = sandbox.read("out.cert");
    sandbox.write("short.cert", &bytes[..bytes.len() - 1]);
    sandbox
        .run(&["verify", "short.cert", "out.cert"])
        .exits(1)
        .prints("rejected: short.cert")
        .prints("valid: out.cert");

    let output = sandbox.run(&["verify", "--json", "absent.cert", "out.cert", "short.cert"]);
    let lines = output.exits(2).complains("absent.cert").out.lines();
    let lines: Vec<Value> = lines.map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(Vec::from_iter(lines.iter().map(|line| &line["valid"])), [false, true, false]);
    assert_eq!(strings(&lines[1]["statements"]), ["k(z) <| {#fail}"]);
    assert!(lines[2]["error"].as_str().unwrap().contains("ends too early"));
}

#[test]
fn no_damaged_file_passes_for_the_proof() {
    let sandbox = proved(&["mb(coin, [s(h)])"]);
    let bytes = sandbox.read("out.cert");
    let mut arguments =
        ["verify", "--json", "--program", "basics.crwl", "--goal", "mb(coin, [s(h)])"].map(String::from).to_vec();
    for position in 0..bytes.len() {
        let mut damaged = bytes.clone();
        damaged[position] ^= 0x40;
        arguments.push(format!("{position}.cert"));
        sandbox.write(arguments.last().unwrap(), damaged);
    }
    let output = sandbox.run(&arguments);
    assert_eq!(output.exits(1).out.matches(r#"{"valid":false"#).count(), bytes.len());
}

#[test]
fn names_outside_ascii_are_spelt_out() {
    let sandbox = Sandbox::new();
    sandbox.write("p.crwl", "f(a) -> a.");
    sandbox.produce(&["p.crwl", "f(\u{430})"]);
    sandbox.run(&["verify", "out.cert"]).exits(0).prints("\u{430} is \\u{430}");
    sandbox.run(&["verify", "out.cert", "--goal", "f(a)"]).exits(1).prints("\u{430} is \\u{430}");
}

#[test]
fn a_certificate_that_chose_its_calculus_is_valid_with_a_warning() {
    const PROGRAM: &str = "add(z, Y) -> Y. add(s(X), Y) -> s(add(X, Y)). f(0) -> 0. default f(X) -> 1.";
    let sandbox = Sandbox::new();
    for (goal, calculus) in [("f(add(0,0)) == 1", "paper"), ("f(add(0,0)) >/< 1", "pruned")] {
        sandbox.write("out.crwl", format!("{PROGRAM} ?- {goal}. ?- add(0, 0)."));
        sandbox.produce(&["out.crwl", "--calculus", calculus]);
        let verify = |flags: &[&str]| sandbox.run(&[&["verify", "out.cert"], flags].concat());
        let warning = format!("chose the {calculus} calculus");
        for flags in [&["--goal", goal][..], &["--goal", goal, "--program", "out.crwl"]] {
            verify(flags).exits(0).complains(&warning).complains("--calculus");
            let line = verify(&[flags, &["--json"]].concat()).exits(0).json();
            assert!(strings(&line["warnings"])[0].contains(&warning));
            verify(&[flags, &["--calculus", calculus]].concat()).exits(0).omits("chose");
        }
        verify(&["--goal", "add(0, 0)"]).exits(0).omits("chose");
        let audit = sandbox.run(&["audit", ".", "--update", "--json"]);
        assert_eq!(audit.exits(0).complains(&warning).json()["warnings"][0]["file"], "out.cert");

        sandbox.write("out.crwl", format!("calculus {calculus}. {PROGRAM}"));
        verify(&["--goal", goal, "--program", "out.crwl"]).exits(0).omits("chose");
    }
}
