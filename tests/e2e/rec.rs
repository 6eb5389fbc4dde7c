//! Programs in both dialects of the format of the Rewrite Engines Competition.

use crate::support::{Sandbox, peano, repository, strings};

fn path(name: &str) -> String {
    repository("tests/rec").join(name).to_str().unwrap().to_owned()
}

fn natural(n: usize) -> String {
    peano(n).replace('z', "d0")
}

/// The SAS of each goal.
fn results(name: &str) -> Vec<String> {
    let sandbox = Sandbox::new();
    let report = sandbox.produce(&[&path(name)]);
    assert_eq!(report["calculus"], "pruned");
    assert_eq!(strings(&report["notes"]).len(), usize::from(report["goals"].to_string().contains("#fail")), "{report}");
    sandbox.run(&["verify", "out.cert", "--program", &path(name)]).exits(0);
    report["goals"].as_array().unwrap().iter().map(|goal| strings(&goal["sas"]).join(" ")).collect()
}

#[test]
fn the_2019_dialect_with_an_import() {
    let steps = |n| {
        std::iter::successors(Some(n), |&n| (n > 1).then(|| if n % 2 == 0 { n / 2 } else { 3 * n + 1 })).count() - 1
    };
    assert_eq!(results("collatz.rec"), [natural(steps(6)), natural(steps(27)), "#fail".into()]);
}

#[test]
fn the_2017_dialect_with_an_include() {
    let list =
        |items: &[usize]| items.iter().rev().fold("nil".into(), |tail, &n| format!("`Cons`({},{tail})", natural(n)));
    assert_eq!(results("unique.rec"), [list(&[0, 1, 3]), list(&[])]);
}

#[test]
fn goals_may_come_from_the_command_line_and_programs_from_standard_input() {
    let sandbox = Sandbox::new();
    let goal = "half(s(s(d0))) == s(d0)";
    assert_eq!(sandbox.goal(&[&path("naturals.rec"), goal, "--calculus", "paper"])["verdict"], "proved");
    sandbox.run(&["verify", "out.cert", "--goal", goal]).exits(0).prints("paper");
    sandbox.run(&["produce", &path("naturals.rec")]).exits(2).complains("under EVAL");
    sandbox.write("naturals.rec", std::fs::read(path("naturals.rec")).unwrap());
    sandbox.shell(&format!("crwlf-cert produce - < '{}'", path("collatz.rec"))).exits(0);
}

#[test]
fn meta_blocks_and_cycles_are_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("meta.rec", "REC-SPEC Meta\nSORTS S\nEVAL\nMETA\nprint \"a\"\nEND-META\nEND-SPEC\n");
    sandbox.run(&["produce", "meta.rec"]).exits(2).complains("META").complains("meta.rec:4:");
    sandbox.write("ping.rec", "REC-SPEC Ping : Pong\nEND-SPEC\n");
    sandbox.write("pong.rec", "REC-SPEC Pong : Ping\nEND-SPEC\n");
    sandbox.run(&["produce", "ping.rec"]).exits(2).complains("cycle");
}

#[test]
fn a_result_that_rests_on_a_stuck_term_says_so() {
    let sandbox = Sandbox::with_cases(&["reports/stuck-term.rec"]);
    let text = String::from_utf8(sandbox.read("reports/stuck-term.rec")).unwrap();
    // With a further rule `g` has a value, and an engine may still give another.
    for (rule, result) in [("", "It fails"), ("g -> b", "It has 1 value: b")] {
        sandbox.write("p.rec", text.replace("EVAL", &format!("{rule}\nEVAL")));
        sandbox.run(&["produce", "p.rec", "-o", "p.cert"]).exits(0).prints(result).prints("the stuck term f(b)");
        sandbox.run(&["verify", "p.cert", "--program", "p.rec"]).exits(0).complains("the stuck term f(b)");
    }
    sandbox.run(&["produce", "p.rec", "f(a)"]).exits(0).omits("stuck");
}

#[test]
fn every_command_that_reads_a_program_takes_an_include_path() {
    let sandbox =
        Sandbox::with_cases(&["reports/include-path.rec", "reports/lib/switch.rec", "reports/lib/constructors.rec"]);
    for (command, status) in [
        ("produce reports/include-path.rec -o reports/include-path.cert", 2),
        ("verify reports/include-path.cert --program reports/include-path.rec --goal 'flip(on)'", 2),
        ("audit reports --update", 1),
        ("denote reports/include-path.rec 'flip(on)'", 2),
    ] {
        sandbox.shell(&format!("crwlf-cert {command} 2>&1")).exits(status).prints("switch.rec");
        sandbox.shell(&format!("crwlf-cert {command} -I . -I reports/lib")).exits(0);
    }
}

#[test]
fn a_meta_block_is_skipped_where_its_goals_are_not_needed() {
    let sandbox = Sandbox::with_cases(&["reports/meta-with-goal.rec"]);
    let (program, certificate) = ("reports/meta-with-goal.rec", "reports/meta-with-goal.cert");
    sandbox.run(&["produce", program, "flip(off)", "-o", certificate]).exits(0).complains("META");
    sandbox.run(&["verify", certificate, "--program", program]).exits(0);
    sandbox.run(&["audit", "reports", "--update"]).exits(0);
}
