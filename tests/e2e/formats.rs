//! The versions of the format, approximations, and `--stats`.

use crate::support::{Sandbox, strings};

fn version(sandbox: &Sandbox) -> u8 {
    sandbox.read("out.cert")[crwlf_check::format::MAGIC.len()]
}

#[test]
fn version_1_is_written_for_small_proofs_and_on_demand() {
    let sandbox = Sandbox::with_cases(&["basics.crwl"]);
    sandbox.produce(&["basics.crwl", "mb(coin, [s(h)])"]);
    assert_eq!(version(&sandbox), 1);
    let derived = sandbox.produce(&["basics.crwl", "add(3000, 3000)", "--calculus", "pruned"]);
    assert_eq!(version(&sandbox), 2);
    let plain = sandbox.produce(&["basics.crwl", "add(3000, 3000)", "--calculus", "pruned", "--format-version", "1"]);
    assert!(crwlf_check::format::Certificate::decode(&sandbox.read("out.cert")).is_ok());
    assert_eq!(plain["goals"], derived["goals"]);
    sandbox.run(&["produce", "basics.crwl", "coin", "--format-version", "4"]).exits(2).complains("--format-version");
}

#[test]
fn a_wide_table_gets_version_3_only_where_that_is_allowed() {
    let sandbox = Sandbox::new();
    sandbox.write("p.crwl", (0..150).map(|i| format!("p(c{i}, d{i}) -> true.\n")).collect::<String>());
    let [new, old] = ["3", "2"].map(|newest| {
        let report = sandbox.produce(&["p.crwl", "p(X, Y) where X, Y free", "--format-version", newest]);
        assert_eq!(version(&sandbox).to_string(), newest);
        (report, sandbox.read("out.cert").len())
    });
    assert_eq!(new.0["goals"][0]["answers"], old.0["goals"][0]["answers"]);
    assert_eq!(new.0["goals"][0]["answers"].as_array().unwrap().len(), 150);
    assert!(new.1 * 3 < old.1, "{} and {} bytes", new.1, old.1);
}

#[test]
fn an_approximation_does_not_pass_for_a_sas() {
    let sandbox = Sandbox::new();
    sandbox.write("p.crwl", "calculus pruned. nat(N) -> N. nat(N) -> nat(s(N)).");
    let arguments = ["p.crwl", "nat(0)", "--max-values", "500"];
    let text = sandbox.run(&[&["produce"], &arguments[..]].concat());
    text.exits(3).prints("at least 500 values").prints("approximation: nat(0) <~").omits("<|");
    let goal = sandbox.goal(&arguments);
    assert!(goal["sas"].is_null() && goal["statement"].as_str().unwrap().starts_with("nat(z) <~ {"), "{goal}");
    assert_eq!(strings(&goal["approximation"]), [strings(&goal["values"]), vec!["#bot"]].concat());

    let verify = |goal: &str| sandbox.run(&["verify", "out.cert", "--goal", goal]);
    let numerals = Vec::from_iter(strings(&goal["values"]).iter().map(|value| value.matches('s').count().to_string()));
    verify(&format!("nat(0) <| {{{}, #bot}}", numerals.join(", ")))
        .exits(1)
        .prints("undecided")
        .prints("only approximates");
    verify("nat(0) <| {#fail}").exits(1).prints("refutes");
}

#[test]
fn stats_go_to_standard_error_and_into_json() {
    let sandbox = Sandbox::with_cases(&["basics.crwl"]);
    let output = sandbox.run(&["produce", "basics.crwl", "add(30, 30)", "--stats", "--json"]);
    let stats = &output.exits(0).complains("steps of search").complains("checking").json()["stats"];
    assert!(stats["seconds"]["searching"].is_f64(), "{stats}");
    for part in ["work", "counts"] {
        assert!(stats[part].as_object().unwrap().values().any(|number| number.as_u64() > Some(0)), "{stats}");
    }
    let quiet = sandbox.run(&["produce", "basics.crwl", "add(30, 30)", "--json"]);
    assert!(quiet.exits(0).err.is_empty() && quiet.json().get("stats").is_none());
}
