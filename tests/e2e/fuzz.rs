//! `fuzz`: campaigns, shards and saved counterexamples.

use serde_json::{Value, json};

use crate::support::{Sandbox, strings};

fn campaign(sandbox: &Sandbox, options: &str) -> Value {
    sandbox.shell(&format!("crwlf-cert fuzz --json {options}")).exits(0).json()
}

#[test]
fn a_campaign_compares_failures_and_uses_every_rule() {
    let sandbox = Sandbox::new();
    let report = campaign(&sandbox, "--seed 7 --cases 1000");
    assert_eq!((&report["seed"], &report["cases"], &report["counterexamples"]), (&json!(7), &json!(1000), &json!([])));
    let count = |name: &str| report[name].as_u64().unwrap();
    assert!(
        count("failures_checked") >= 100 && (1..count("failures_checked")).contains(&count("failures_beyond_clash"))
    );
    let (rules, properties) = (report["rules"].as_array().unwrap(), report["properties"].as_array().unwrap());
    assert!(rules.len() == 20 && rules.iter().all(|rule| rule["drawn"] != 0 && rule["proved"] != 0), "{report}");
    assert!(properties.iter().all(|property| property["premise_held"] != 0 && property["violated"] == 0), "{report}");
    assert!(sandbox.names().is_empty());
}

#[test]
fn the_text_leads_with_the_result_and_a_pipe_gets_no_bar() {
    let output = Sandbox::new().run(&["fuzz", "--cases", "1200"]);
    output
        .exits(0)
        .prints("more than an immediate clash: ")
        .prints("theorem-2")
        .prints("Table 1, rule 6")
        .omits("\x1b");
    assert!(
        output.out.starts_with("No counterexample in 1,200 cases (seed 1).\n") && output.err.is_empty(),
        "{output:?}"
    );
}

#[test]
#[ignore = "needs the Curry front end"]
fn a_campaign_on_curry_confirms_most_goals_and_its_shards_merge() {
    let sandbox = Sandbox::new();
    sandbox.shell("for i in 1 2; do crwlf-cert fuzz --curry --cases 8 --shard $i/2 --json > $i.json; done").exits(0);
    let report = campaign(&sandbox, "--merge 1.json 2.json");
    assert_eq!((&report["curry_goals"], &report["counterexamples"]), (&json!(400), &json!([])));
    assert!(report["curry_goals_agreed"].as_u64().unwrap() > 300 && report["forgeries"] != 0, "{report}");
    sandbox.run(&["fuzz", "--merge", "1.json", "2.json"]).exits(0).prints("Curry goals: 400").omits("theorem-2");
}

#[test]
fn a_campaign_on_curry_says_that_it_needs_the_front_end() {
    let script = "binary=$(command -v crwlf-cert); PATH=/nowhere \"$binary\" fuzz --curry";
    Sandbox::new().shell(script).exits(2).complains("pip install curry-frontend");
}

#[test]
fn threads_do_not_change_the_report() {
    let sandbox = Sandbox::new();
    assert_eq!(campaign(&sandbox, "--cases 300 --threads 1"), campaign(&sandbox, "--cases 300 --threads 7"));
}

#[test]
fn a_campaign_by_time_can_be_repeated_by_count() {
    let sandbox = Sandbox::new();
    let report = campaign(&sandbox, "--seed 3 --time 0.2");
    assert_eq!(report, campaign(&sandbox, &format!("--seed 3 --cases {}", report["cases"])));
}

#[test]
fn two_shards_merge_into_the_whole() {
    let sandbox = Sandbox::new();
    sandbox.shell("for i in 1 2; do crwlf-cert fuzz --seed 5 --cases 301 --shard $i/2 --json > $i.json; done").exits(0);
    let mut merged = campaign(&sandbox, "--merge 2.json 1.json");
    assert_eq!(merged, sandbox.shell("cat 1.json 2.json | crwlf-cert fuzz --merge - --json").exits(0).json());
    assert_eq!(strings(&merged["shards"]), ["1/2", "2/2"]);
    merged["shards"] = json!(["1/1"]);
    assert_eq!(merged, campaign(&sandbox, "--seed 5 --cases 301"));

    sandbox.run(&["fuzz", "--merge", "2.json"]).exits(0).prints("150 cases").complains("only 1 of 2 shards");
    sandbox.run(&["fuzz", "--merge", "1.json", "1.json"]).exits(2).complains("the shard 1/2 is given twice");
    sandbox.write("other.json", campaign(&sandbox, "--seed 6 --cases 2 --shard 2/2").to_string());
    sandbox
        .run(&["fuzz", "--merge", "1.json", "other.json"])
        .exits(2)
        .complains("other.json: the seeds 5 and 6 differ");
}

#[test]
fn bad_usage_and_bad_reports_are_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("empty.json", "");
    sandbox.write("other.json", r#"{"valid": true}"#);
    sandbox.write("plain.crwl", "f -> z.");
    sandbox.write("large.crwl", "f -> 100000. ?- f.");
    for (options, complaint) in [
        ("--shard 0/2", "I from 1 to N"),
        ("--shard 3/2", "I from 1 to N"),
        ("--time nan", "a positive number of seconds"),
        ("--cases 0", "--cases"),
        ("--threads 0", "--threads"),
        ("--merge empty.json --seed 2", "cannot be used with"),
        ("--merge empty.json", "empty.json: it is empty"),
        ("--merge other.json", "other.json: it is not a report"),
        ("--merge missing.json", "missing.json: No such file"),
        ("--save plain.crwl/found", "cannot write plain.crwl/found"),
        ("--replay plain.crwl", "has no goal"),
        ("--replay large.crwl", "500 nodes at most"),
    ] {
        sandbox.shell(&format!("crwlf-cert fuzz {options}")).exits(2).complains(complaint);
    }
}

/// The binary has no fault to find, so the counterexample comes in by way of a shard's report.
#[test]
fn a_counterexample_is_saved_with_a_command_that_replays_it() {
    let sandbox = Sandbox::new();
    let mut report = campaign(&sandbox, "--cases 10");
    report["properties"][0]["violated"] = json!(1);
    report["counterexamples"] = json!([{
        "property": "theorem-2", "case": 4, "seed": 9, "detail": "one line\nand another",
        "source": "f(z) -> z.\n?- f(s(z)).\n",
    }]);
    sandbox.write("shard.json", report.to_string());

    let merge = ["fuzz", "--merge", "shard.json", "--save", "it's found", "--json"];
    let saved = sandbox.run(&merge).exits(1).json()["saved"][0].take();
    let (path, replay) = (saved["path"].as_str().unwrap(), saved["replay"].as_str().unwrap());
    assert_eq!(path, "it's found/counterexample-theorem-2-1-4.crwl");
    assert!(replay.ends_with("--seed 9") && String::from_utf8(sandbox.read(path)).unwrap().contains(replay));
    sandbox.shell(replay).exits(0).prints("No property is broken").prints("theorem-2");
    assert_eq!(sandbox.shell(&format!("{replay} --json")).json()["failures_checked"], 1);
    sandbox.run(&merge[..5]).exits(1).prints("Counterexamples to 1 property").prints("  f(z) -> z.").prints(replay);

    sandbox.write(path, "% edited");
    assert_eq!(sandbox.run(&merge).json()["saved"][0]["path"], "it's found/counterexample-theorem-2-1-4-2.crwl");
    assert_eq!(sandbox.read(path), b"% edited");
}
