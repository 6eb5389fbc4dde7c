//! `--verified`. A script stands in for the verified checker, which needs Coq. The cross-check runs the real one.
#![cfg(unix)]

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;

use crate::support::{BINARY, Output, Sandbox, strings};

const PROGRAM: &str = "coin -> z. coin -> s(z). ?- coin.";
const STATEMENT: &str = "statement coin <| {z,s(z)}";
const REPORT: &str = "valid \"0\"\ncalculus paper\nfunction coin/0\nconstructor z/0\nconstructor s/1\n\
    rule coin -> z\nrule coin -> s(z)\nstatement coin <| {z,s(z)}";

fn coin() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("proofs/coin.crwl", PROGRAM);
    sandbox.run(&["produce", "proofs/coin.crwl", "-o", "proofs/coin.cert"]).exits(0);
    sandbox.run(&["audit", "proofs", "--update"]).exits(0);
    sandbox
}

/// The stand-in prints `report`, keeps its arguments, and then runs `ending`.
fn install(sandbox: &Sandbox, report: &str, ending: &str) {
    // A shell writes it: a file that this process has open for writing, in any thread's child, cannot be run.
    sandbox.write("script", format!("#!/bin/sh\necho \"$@\" > arguments\nprintf '%s\\n' '{report}'\n{ending}\n"));
    sandbox.shell("mkdir -p bin && cp script bin/crwlf-verified").exits(0);
    fs::set_permissions(sandbox.path("bin/crwlf-verified"), Permissions::from_mode(0o755)).unwrap();
}

fn run(sandbox: &Sandbox, arguments: &str) -> Output {
    let mut command = sandbox.command(BINARY);
    command.env("PATH", sandbox.path("bin")).args(arguments.split(' ')).arg("--verified").output().unwrap().into()
}

#[test]
fn a_missing_checker_is_an_error_that_says_how_to_install_it() {
    let sandbox = coin();
    for command in ["verify proofs/coin.cert", "audit proofs"] {
        run(&sandbox, command).exits(2).complains("`make -C spec/coq install`").omits("valid");
    }
}

#[test]
fn its_statements_are_printed_and_their_names_marked_unless_a_source_bears_them_out() {
    let sandbox = coin();
    install(&sandbox, REPORT, "");
    let (bare, hash) = (format!("\n  {STATEMENT}\n"), crwlf_check::sha256(&sandbox.read("proofs/coin.cert")));
    let marked = format!("\n  (unchecked names) {STATEMENT}\n");
    run(&sandbox, "verify proofs/coin.cert").exits(0).prints(&marked);
    run(&sandbox, "verify proofs/coin.cert --program proofs/coin.crwl").exits(0).prints(&bare).omits("unchecked");
    run(&sandbox, "audit proofs").exits(0).prints(&format!("verified: coin.cert{bare}"));
    run(&sandbox, &format!("audit proofs --hash {hash}")).exits(0).prints(&bare);
    assert_eq!(strings(&run(&sandbox, "verify proofs/coin.cert --json").json()["verified"]), [STATEMENT]);
    assert_eq!(strings(&run(&sandbox, "audit proofs --json").json()["certificates"][0]["verified"]), [STATEMENT]);
    sandbox.run(&["verify", "proofs/coin.cert", "--json"]).exits(0).omits("verified");
    fs::remove_file(sandbox.path("proofs/coin.crwl")).unwrap();
    run(&sandbox, "audit proofs").exits(0).prints(&marked);
}

#[test]
fn the_order_of_a_set_and_short_names_are_no_difference() {
    let sandbox = coin();
    install(&sandbox, &REPORT.replace(STATEMENT, "let $1 = s(`z`)\nstatement coin <| {$1,z}"), "");
    let report = run(&sandbox, "verify proofs/coin.cert --json").exits(0).json();
    assert_eq!(strings(&report["verified"]), ["let $1 = s(`z`)", "statement coin <| {$1,z}"]);
}

#[test]
fn any_other_verdict_or_content_is_a_disagreement() {
    let sandbox = coin();
    let changes = [
        (REPORT, "invalid \"0\": step 1: no such rule"),
        (REPORT, "fault \"0\": a fault of the checker"),
        (REPORT, ""),
        ("paper", "pruned"),
        ("function coin", "constructor coin"),
        ("-> s(z)", "-> s(s(z))"),
        ("{z,s(z)}", "{z}"),
        ("{z,s(z)}", "{z,s(z}"),
        ("{z,s(z)}", "{z,$1}"),
        ("{z,s(z)}", "{z,s(z)} in CRWL"),
        ("{z,s(z)}", "{z,s(z)}\nassertion \x1b[2J"),
        ("<|", "<~"),
        (&format!("\n{STATEMENT}"), ""),
    ];
    for (old, new) in changes {
        install(&sandbox, &REPORT.replace(old, new), "");
        run(&sandbox, "verify proofs/coin.cert").exits(4).prints("the two checkers disagree").omits("\x1b");
        let report = run(&sandbox, "audit proofs --json").exits(4).json();
        assert_eq!((&report["problems"][0]["kind"], &report["certificates"][0]), (&"disputed".into(), &().into()));
    }
}

#[test]
fn a_rejected_file_goes_to_both_unless_it_is_only_not_allowed() {
    let sandbox = coin();
    sandbox.write("long.cert", [sandbox.read("proofs/coin.cert"), vec![0]].concat());
    install(&sandbox, REPORT, "");
    run(&sandbox, "verify long.cert").exits(4).prints("crwlf-verified says valid");
    run(&sandbox, "verify proofs/coin.cert --allow runs").exits(1).prints("--allow");
    install(&sandbox, "invalid \"0\": bytes follow the last field", "exit 1");
    run(&sandbox, "verify long.cert").exits(1).prints("rejected").omits("disagree");
}

#[test]
fn a_checker_that_gives_up_or_is_killed_confirms_nothing() {
    let sandbox = coin();
    install(&sandbox, "limit \"0\": more time than --max-seconds allows", "exit 3");
    let report = run(&sandbox, "verify proofs/coin.cert --json --timeout 2.5 --max-memory 77").exits(1).json();
    assert!(report["limit_reached"] == true && report["error"].as_str().unwrap().contains("--timeout"), "{report}");
    assert!(String::from_utf8(sandbox.read("arguments")).unwrap().contains("--max-memory 77 --max-seconds 3 "));
    install(&sandbox, REPORT, "kill -KILL $$");
    run(&sandbox, "verify proofs/coin.cert").exits(2).complains("cannot run").omits("valid");
    run(&sandbox, "audit proofs").exits(2).prints("uncompared: coin.cert");
}
