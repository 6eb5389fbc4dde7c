//! `audit`: a directory against its list and its sources, and lookup by hash.

use std::fs;

use crate::support::{Sandbox, strings};

const SOURCE: &str = "f(a) -> b.\n?- f(a).\n?- f(b) <| {#fail}.\n";

/// `d/` with `one.cert` beside its source, `sub/two.cert` on its own, and their list.
fn listed() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("d/one.crwl", SOURCE);
    sandbox.write("d/sub/notes.txt", "not a certificate");
    sandbox.run(&["produce", "d/one.crwl", "-o", "d/one.cert"]).exits(0);
    sandbox.run(&["produce", "d/one.crwl", "f(c)", "-o", "d/sub/two.cert"]).exits(0);
    sandbox.run(&["audit", "d", "--update"]).exits(0).prints("added: sub/two.cert");
    sandbox
}

fn hash(sandbox: &Sandbox, name: &str) -> String {
    crwlf_check::sha256(&sandbox.read(name))
}

/// Each problem as `kind file`, once the status is seen to agree.
fn problems(sandbox: &Sandbox) -> Vec<String> {
    let output = sandbox.run(&["audit", "d", "--json"]);
    let report = output.json();
    let problems = report["problems"].as_array().unwrap();
    output.exits(i32::from(!problems.is_empty()));
    assert_eq!(report["ok"], problems.is_empty());
    problems.iter().map(|p| format!("{} {}", p["kind"].as_str().unwrap(), p["file"].as_str().unwrap())).collect()
}

#[test]
fn the_list_is_the_one_that_sha256sum_writes() {
    let sandbox = listed();
    sandbox.write("d/back\\slash and\nline.cert", sandbox.read("d/one.cert"));
    sandbox.run(&["audit", "d"]).exits(1).prints("unlisted: back\\slash and\\nline.cert");
    sandbox.run(&["audit", "d", "--update"]).exits(0);
    sandbox.shell("cd d && sha256sum *.cert sub/*.cert | cmp - SHA256SUMS").exits(0);
    sandbox.run(&["audit", "d"]).exits(0).prints("ok: 3 valid certificates");
}

#[test]
fn every_form_that_sha256sum_reads_is_read() {
    let sandbox = listed();
    for command in [
        "sha256sum --binary one.cert sub/two.cert",
        "sha256sum --tag one.cert sub/two.cert",
        "sha256sum --tag one.cert sub/two.cert | sed 's/ (/(/; s/ = /= /'",
        "sha256sum --tag one.cert sub/two.cert | sed 's/ //g'",
        "sha256sum ./one.cert ./sub/* one.crwl",
        "echo '# pinned'; echo; sha256sum one.cert sub/two.cert | sed 's/$/\\r/; s/^[0-9a-f]*/\\U&/'",
    ] {
        sandbox.shell(&format!("cd d && ({command}) > SHA256SUMS")).exits(0);
        assert_eq!(problems(&sandbox), [""; 0], "{command}");
    }
}

#[test]
fn each_kind_of_problem_is_reported_and_only_valid_files_are_listed() {
    let sandbox = listed();
    let two = sandbox.read("d/sub/two.cert");
    sandbox.write("d/renamed.bin", &two);
    sandbox.write("d/broken.cert", &two[..20]);
    sandbox.write("d/one.cert", &two);
    fs::remove_file(sandbox.path("d/sub/two.cert")).unwrap();
    sandbox.write("d/SHA256SUMS", [&sandbox.read("d/SHA256SUMS")[..], b"nonsense\n"].concat());
    let expected = [
        "malformed SHA256SUMS:3",
        "invalid broken.cert",
        "changed one.cert",
        "stale one.cert",
        "unlisted renamed.bin",
        "missing sub/two.cert",
    ];
    assert_eq!(problems(&sandbox), expected);

    sandbox.run(&["audit", "d", "--update"]).exits(1).prints("removed: sub/two.cert").prints("invalid: broken.cert");
    let hash = hash(&sandbox, "d/one.cert");
    assert_eq!(sandbox.read("d/SHA256SUMS"), format!("{hash}  one.cert\n{hash}  renamed.bin\n").as_bytes());
    assert_eq!(problems(&sandbox), ["invalid broken.cert", "stale one.cert"]);
}

#[test]
fn a_listed_file_that_is_damaged_is_both_changed_and_invalid() {
    let sandbox = listed();
    sandbox.write("d/one.cert", [&sandbox.read("d/one.cert")[..], &[0]].concat());
    assert_eq!(problems(&sandbox), ["changed one.cert", "invalid one.cert"]);
}

#[test]
fn the_source_must_match_in_rules_calculus_and_goals() {
    let sandbox = listed();
    for (source, objection) in [
        ("% Laid out anew.\nf(a) → b\n?- f(b) ◁ {#fail}\n?- f(a)", None),
        ("f(a) -> b.", None),
        ("f(a) -> c. ?- f(a). ?- f(b) <| {#fail}.", Some("only in one.crwl: f(a) -> c.")),
        ("calculus pruned. f(a) -> b.", Some("pruned calculus")),
        ("f(a) -> b. ?- f(a).", Some("not asked: f(b) <| {#fail}")),
        ("f(a) -> b. ?- f(a). ?- f(b). ?- f(c).", Some("not decided: f(c)")),
        ("f(a) -> b. ?- f(a). ?- f(b) <| {#bot}.", Some("not decided: f(b) <| {#bot}")),
        ("f(a) -> ", Some("one.crwl:1:")),
    ] {
        sandbox.write("d/one.crwl", source);
        let output = sandbox.run(&["audit", "d"]);
        match objection {
            None => output.exits(0),
            Some(objection) => output.exits(1).prints("stale: one.cert").prints(objection),
        };
    }
}

#[test]
fn a_default_name_leads_to_its_source() {
    let sandbox = Sandbox::new();
    sandbox.write("my.first-try.crwl", SOURCE);
    sandbox.run(&["produce", "my.first-try.crwl"]).exits(0);
    sandbox.run(&["audit", "."]).exits(1).prints("unlisted").complains("--update");
    sandbox.run(&["audit", ".", "--update"]).exits(0);
    sandbox.write("my.first-try.crwl", "f(a) -> a.");
    sandbox.run(&["audit", "."]).exits(1).prints("stale: my.first-try-");
}

#[test]
fn nothing_outside_the_directory_counts() {
    let sandbox = listed();
    sandbox.write("outside.cert", sandbox.read("d/one.cert"));
    sandbox.shell("cd d && ln -s .. up && ln -s . here && ln -s ../outside.cert link.cert").exits(0);
    sandbox.shell("cd d && sha256sum ../outside.cert up/outside.cert >> SHA256SUMS").exits(0);
    assert_eq!(problems(&sandbox), ["malformed ../outside.cert", "invalid link.cert", "missing up/outside.cert"]);
}

#[test]
fn a_directory_without_a_list_or_certificates_does_not_pass() {
    let sandbox = Sandbox::new();
    sandbox.run(&["audit", "."]).exits(2).complains("there is no ./SHA256SUMS");
    sandbox.run(&["audit", "absent"]).exits(2).complains("absent");
}

#[test]
fn a_hash_or_its_start_finds_the_certificate() {
    let sandbox = listed();
    let hash = hash(&sandbox, "d/one.cert");
    sandbox.write("d/sub/copy.cert", sandbox.read("d/one.cert"));
    let text = sandbox.run(&["audit", "d", &hash[..8].to_uppercase()]);
    text.exits(0)
        .prints("valid: d/one.cert")
        .prints("f(b) <| {#fail}")
        .prints("f(a) -> b.")
        .prints("paper")
        .prints("d/one.crwl");
    let found = sandbox.run(&["audit", "d", "--hash", &hash, "--json"]).exits(0).json();
    assert_eq!(strings(&found["statements"]), ["f(a) <| {b}", "f(b) <| {#fail}"]);
    assert_eq!(strings(&found["program"]), ["f(a) -> b."]);

    sandbox.run(&["audit", "d", "--hash", "xyz"]).exits(2);
    let two = self::hash(&sandbox, "d/sub/two.cert");
    sandbox.write("d/sub/two.cert", "gone");
    sandbox.run(&["audit", "d", &two]).exits(1).complains("sub/two.cert is listed with it, but is changed or missing");
    sandbox.run(&["audit", "d", &self::hash(&sandbox, "d/sub/two.cert")]).exits(1).complains("not a certificate");
}

#[test]
fn an_ambiguous_start_lists_the_candidates() {
    let sandbox = Sandbox::new();
    sandbox.write("p.crwl", "f(a) -> b.");
    // Of seventeen hashes, two share their first digit.
    let mut digits: Vec<_> = (0..17)
        .map(|n| sandbox.run(&["produce", "p.crwl", &format!("f(c{n})"), "--json"]).json())
        .map(|report| report["certificate"]["sha256"].as_str().unwrap()[..1].to_owned())
        .collect();
    digits.sort();
    let shared = &digits.windows(2).find(|pair| pair[0] == pair[1]).unwrap()[0];
    sandbox.run(&["audit", ".", shared]).exits(2).complains("ambiguous").complains(&format!("p-{shared}"));
}

#[test]
fn variables_may_be_named_differently_in_the_source() {
    let sandbox = listed();
    sandbox.write("d/one.crwl", "f(a) -> b.\n?- p(X, Y, f(a)).");
    sandbox.run(&["produce", "d/one.crwl", "p(B, A, f(a))", "-o", "d/one.cert"]).exits(0);
    sandbox.run(&["audit", "d", "--update"]).exits(0);
    sandbox.write("d/one.crwl", "f(a) -> b.\n?- p(X, X, f(a)).");
    assert_eq!(problems(&sandbox), ["stale one.cert"]);
}

#[test]
fn no_command_needs_a_second_thread() {
    let sandbox = listed();
    let prefix = &hash(&sandbox, "d/one.cert")[..8];
    for command in ["audit d", &format!("audit d {prefix}"), "produce d/one.crwl", "fuzz --cases 2"] {
        // No thread can have a stack of this size.
        sandbox.shell(&format!("RUST_MIN_STACK={} crwlf-cert {command}", 1u64 << 60)).exits(0).omits("panicked");
    }
}

#[test]
fn a_certificate_that_needs_all_the_memory_gets_it() {
    let sandbox = listed();
    sandbox.run(&["produce", "d/one.crwl", "p(100000)", "-o", "d/large.cert"]).exits(0);
    let suffices =
        |mib: &u32| sandbox.run(&["verify", "d/large.cert", "--max-memory", &mib.to_string()]).code == Some(0);
    let least = (1..).find(suffices).unwrap();
    let audit = |mib| sandbox.shell(&format!("RAYON_NUM_THREADS=3 crwlf-cert audit d --update --max-memory {mib}"));
    audit(least).exits(0).prints("added: large.cert");
    audit(least - 1).exits(1).prints("--max-memory");
}
