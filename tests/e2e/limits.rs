//! Limits and Ctrl-C end in `undecided` or a clear refusal.

use std::process::{Child, Stdio};

use crwlf_check::format::{Calculus, Certificate, Kind, Program, Rule, Step, Symbol, Term};

use crate::support::{BINARY, Output, Sandbox};

#[test]
fn each_limit_of_the_search_is_named_and_other_goals_are_still_decided() {
    let sandbox = Sandbox::with_cases(&["fairness.crwl"]);
    for (flag, value) in [("--timeout", "0.5"), ("--max-steps", "10000"), ("--max-memory", "32")] {
        let report = sandbox.produce(&["fairness.crwl", "either", "none", flag, value]);
        let [either, none] = &report["goals"].as_array().unwrap()[..] else { panic!("{report}") };
        assert!(either["reason"].as_str().unwrap().contains(flag), "{either}");
        assert_eq!((&either["limit_reached"], &either["values"][0]), (&true.into(), &"z".into()), "{either}");
        assert_eq!(none["verdict"], "proved");
    }
}

#[test]
fn limits_must_be_numbers() {
    let sandbox = Sandbox::with_cases(&["basics.crwl"]);
    for flag in ["--timeout=-1", "--timeout=nan", "--timeout=soon", "--max-memory=0", "--max-steps=-1", "--depth=1.5"] {
        sandbox.run(&["produce", "basics.crwl", "coin", flag]).exits(2).complains(flag.split('=').next().unwrap());
    }
    let most = u64::MAX.to_string();
    let flags = ["--timeout", "inf", "--max-steps", &most, "--max-product", &most, "--max-work", &most];
    assert_eq!(sandbox.goal(&[&["basics.crwl", "coin"][..], &flags].concat())["verdict"], "proved");
}

#[test]
fn every_command_that_checks_takes_the_limits() {
    let sandbox = Sandbox::with_cases(&["basics.crwl"]);
    sandbox.produce(&["basics.crwl", "p(coin, coin, coin)"]);
    sandbox.run(&["audit", ".", "--update", "--max-product", "8"]).exits(0);
    sandbox.run(&["audit", ".", "--max-product", "7"]).exits(1).prints("--max-product");
    sandbox.run(&["show", "out.cert", "--max-product", "7"]).exits(1).complains("--max-product");
    let refused = sandbox.run(&["verify", "out.cert", "--max-product", "7", "--json"]);
    assert_eq!(refused.exits(1).prints("may prove valid").json()["limit_reached"], true);
    let answer = sandbox.goal(&["basics.crwl", "p(coin, coin, coin)", "--max-product", "7"]);
    assert!(answer["reason"].as_str().unwrap().contains("--max-product"), "{answer}");
}

#[test]
fn a_proof_that_the_checker_cannot_finish_decides_nothing() {
    let sandbox = Sandbox::with_cases(&["basics.crwl"]);
    let goal = format!("p({})", ["coin"; 16].join(", "));
    // The work that is allowed grows with the file, and that of version 1 is short.
    let report =
        sandbox.produce(&["basics.crwl", &goal, "--format-version", "1", "--calculus", "pruned", "--max-work", "0"]);
    assert!(
        report["certificate"].is_null() && report["goals"][0]["reason"].as_str().unwrap().contains("--max-work"),
        "{report}"
    );
}

#[test]
fn short_files_that_claim_much_are_refused_in_little_memory() {
    let sandbox = Sandbox::new();
    sandbox.write("length.cert", b"\x89CRWLF\r\n\x01\xfc\xff\xff\xff\xff");

    // `c` is `true` or `false`, and `p` has sixty of them as arguments.
    let symbol = |name: &str, kind, arity| Symbol { name: name.into(), kind, arity };
    let contribution = |rule| Step::Rule6 { rule, tuple: vec![], body: 1, conditions: vec![] };
    let constant = |constructor| Step::Rule3 { constructor, premises: vec![] };
    let product = Certificate {
        program: Program {
            symbols: vec![symbol("c", Kind::Function, 0)],
            terms: [5, 3, 4].map(|symbol| Term::Apply(symbol, vec![])).into(),
            rules: [1, 2].map(|body| Rule { head: 0, body, conditions: vec![] }).into(),
        },
        calculus: Calculus::Paper,
        symbols: vec![symbol("p", Kind::Constructor, 60)],
        steps: vec![
            constant(3),
            contribution(0),
            constant(4),
            contribution(1),
            Step::Rule4 { function: 5, premises: vec![], contributions: vec![1, 3] },
            Step::Rule3 { constructor: 6, premises: vec![1; 60] },
        ],
        statements: vec![5],
    };
    sandbox.write("product.cert", product.encode());

    for (command, cause) in [
        ("crwlf-cert verify length.cert", "ends too early"),
        ("crwlf-cert verify product.cert", "--max-product"),
        ("yes | crwlf-cert verify -", "not a certificate"),
        ("{ cat length.cert; yes; } | crwlf-cert verify - --max-memory 8", "--max-memory"),
    ] {
        sandbox.shell(&format!("ulimit -v 200000; {command}")).exits(1).prints(cause);
    }
}

/// Starts `produce`, and returns once it catches Ctrl-C.
#[cfg(target_os = "linux")]
fn searching(sandbox: &Sandbox, arguments: &[&str]) -> Child {
    let mut command = sandbox.command(BINARY);
    let mut child =
        command.arg("produce").args(arguments).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    loop {
        assert!(child.try_wait().unwrap().is_none());
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        let field =
            |name| status.lines().find_map(|line| line.strip_prefix(name)).unwrap_or("0").trim_end_matches("kB").trim();
        // The memory shows that the search is well under way.
        if u64::from_str_radix(field("SigCgt:"), 16).unwrap() & 2 != 0
            && field("VmRSS:").parse::<u64>().unwrap() > 30_000
        {
            return child;
        }
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn ctrl_c_gives_the_best_certified_result_so_far() {
    let sandbox = Sandbox::with_cases(&["fairness.crwl"]);
    let child = searching(&sandbox, &["fairness.crwl", "either", "--json", "-o", "out.cert"]);
    sandbox.shell(&format!("kill -INT {}", child.id())).exits(0);
    let report = Output::from(child.wait_with_output().unwrap()).exits(3).json();
    assert_eq!(report["goals"][0]["reason"], "the search was interrupted");
    assert_eq!(report["goals"][0]["values"][0], "z");
    sandbox.run(&["verify", "out.cert"]).exits(0);
}

#[test]
#[cfg(target_os = "linux")]
fn a_second_ctrl_c_quits() {
    let sandbox = Sandbox::with_cases(&["fairness.crwl"]);
    // Nobody reads the pipe, so the process cannot end by itself.
    sandbox.shell("mkfifo pipe").exits(0);
    let mut child = searching(&sandbox, &["fairness.crwl", "either", "-o", "pipe"]);
    while child.try_wait().unwrap().is_none() {
        sandbox.shell(&format!("kill -INT {}; sleep 0.1", child.id()));
    }
    assert_eq!(std::os::unix::process::ExitStatusExt::signal(&child.wait().unwrap()), Some(2));
    assert_eq!(sandbox.names(), ["fairness.crwl", "pipe"]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_signal_leaves_no_temporary_file_unless_it_is_ignored() {
    // The tests may run under `nohup`. A child inherits an ignored signal, but not a handled one.
    signal_hook::flag::register_conditional_default(signal_hook::consts::SIGHUP, std::sync::Arc::new(true.into()))
        .unwrap();
    let sandbox = Sandbox::with_cases(&["basics.crwl"]);
    sandbox.produce(&["basics.crwl", "add(2000, 0)", "--format-version", "1"]);
    let names = sandbox.names();
    // If the file is finished before the signal comes, it is tried again.
    let signalled = |setup: &str, signal: &str| {
        for _ in 0..20 {
            let line = format!("ulimit -c 0; {setup} exec crwlf-cert show out.cert -o out.json");
            let mut child = sandbox.command("sh").args(["-c", &line]).spawn().unwrap();
            while sandbox.names() == names {
                assert!(child.try_wait().unwrap().is_none() || sandbox.path("out.json").exists());
                std::thread::sleep(std::time::Duration::from_millis(1));
            }
            sandbox.shell(&format!("kill -{signal} {}", child.id()));
            let status = child.wait().unwrap();
            let was_finished = std::fs::remove_file(sandbox.path("out.json")).is_ok();
            assert_eq!(sandbox.names(), names);
            if !was_finished || !setup.is_empty() {
                return std::os::unix::process::ExitStatusExt::signal(&status);
            }
        }
        None
    };
    assert_eq!(["HUP", "TERM", "USR1"].map(|signal| signalled("", signal)), [Some(1), Some(15), Some(10)]);
    assert_eq!(signalled("trap '' HUP;", "HUP"), None);
}

#[test]
fn the_manual_gives_the_default_of_each_limit() {
    let page = std::fs::read_to_string(crate::support::repository("docs/limits.md")).unwrap().replace(',', "");
    let help = Sandbox::new().run(&["produce", "-h"]).out;
    let limits = Vec::from_iter(help.split_once("Limits:\n").unwrap().1.lines().take_while(|line| !line.is_empty()));
    assert_eq!(limits.len(), 5);
    for line in limits {
        let (flag, default) = (line.split_whitespace().next().unwrap(), line.rsplit_once("[default: ").unwrap().1);
        let default = format!("| {}", default.trim_end_matches(']'));
        assert!(page.lines().any(|row| row.contains(flag) && row.contains(&default)), "{line}");
    }
}
