//! The checker's own command.

use std::path::PathBuf;
use std::process::Command;

use crwlf_check::format::{Calculus, Condition, Kind, Rule, Step, Term, with_labels};

use crate::builder::{certificate, symbol, using};
use crate::encoding::{EXAMPLE, PROGRAM_SHA256, SHA256};
use crate::labels::label;
use crate::limits::product;
use crate::records;

fn file(name: &str, bytes: &[u8]) -> String {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(format!("checker-{name}.cert"));
    std::fs::write(&path, bytes).unwrap();
    path.to_str().unwrap().to_owned()
}

/// The exit status, the standard output and the standard error.
fn run(arguments: &[&str]) -> (i32, String, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_crwlf-check")).args(arguments).output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

#[test]
fn it_prints_the_hashes_the_program_and_the_statements() {
    let expected = format!(
        "% valid, 5 steps\n% sha256 {SHA256}\n% program sha256 {PROGRAM_SHA256}\n\
         calculus paper.\nk(X1) -> z <= X1 == s(z).\n?- k(z) <| {{#fail}}.\n"
    );
    assert_eq!(run(&[&file("example", &EXAMPLE)]), (0, expected, String::new()));
}

#[test]
fn it_prints_no_label() {
    let bytes = with_labels(EXAMPLE.into(), &[label("hidden", "hidden")]);
    let (status, output, errors) = run(&[&file("labelled", &bytes)]);
    assert_eq!((status, output.contains("hidden"), errors.as_str()), (0, false, ""));
}

#[test]
fn it_names_the_calculus_spells_names_and_keeps_to_a_width() {
    let mut certificate = certificate("", &["s(s(ñ))", "true"]);
    certificate.calculus = Calculus::Pruned;
    let (status, output, _) = run(&[&file("pruned", &certificate.encode()), "--width", "4"]);
    let lines: Vec<&str> = output.lines().skip(3).collect();
    let expected = ["% ñ is \\u{f1}", "calculus pruned.", "?- s(s(… <| {s(s(…}.", "?- true <| {true}."];
    assert_eq!((status, lines), (0, expected.to_vec()));
}

#[test]
#[cfg(feature = "evaluations")]
fn it_says_what_goes_beyond_the_paper() {
    let bytes = records::file(records::WELLFOUNDED, "loop -> loop.", &["evaluation {loop} leave"]);
    let (status, output, _) = run(&[&file("wellfounded", &bytes)]);
    let expected = [
        "% The wellfounded calculus goes beyond the paper: it also counts endless cycles as failure.",
        "% e <~ K is no statement of the paper's Table 2: it says that some SAS of e refines K.",
        "calculus wellfounded.",
        "loop -> loop.",
        "?- loop <~ {#bot}.",
    ];
    assert_eq!((status, output.lines().skip(3).collect::<Vec<_>>()), (0, expected.to_vec()));
}

#[test]
fn the_output_is_bounded_and_the_rules_leave_room_for_statements() {
    // Rules and statements that take a few bytes each in the file, and over 20,000 when they are printed.
    let name = "z".repeat(100);
    let mut wordy = certificate(&format!("f -> p({name}, {name})."), &[&format!("p({name}, {name})")]);
    wordy.program.terms.extend(vec![Term::Apply(7, vec![1, 1]); 7]);
    wordy.program.rules = vec![Rule { head: 0, body: 9, conditions: vec![Condition::Joinable(9, 9); 1000] }; 100];
    wordy.steps.extend(vec![Step::Rule3 { constructor: 7, premises: vec![1, 1] }; 7]);
    wordy.statements = vec![8; 1000];
    let (status, output, _) = run(&["--max-output", "4", &file("wordy", &wordy.encode())]);
    let lines: Vec<&str> = output.lines().skip(4).collect();
    assert!(status == 0 && (4_170_000..=4_194_400).contains(&output.len()), "{status}, {} bytes", output.len());
    assert!(lines[0].ends_with("…, ….") && lines[0].len() < 1_070_000, "{} bytes", lines[0].len());
    assert_eq!(lines[1], "% … 99 of 100 rules are left out: raise --max-output");
    let left_out = 1000 - (lines.len() - 3);
    assert_eq!(lines[lines.len() - 1], format!("% … {left_out} of 1000 statements are left out: raise --max-output"));
}

#[test]
fn the_ends_of_lines_count_as_output() {
    let mut many = certificate("", &["true"]);
    many.statements = vec![0; 100_000];
    let (_, output, _) = run(&["--max-output", "1", &file("many", &many.encode())]);
    let (kept, line) = (output.rfind("% …").unwrap(), "?- true <| {true}.\n");
    assert!(kept <= 1 << 20 && kept + line.len() > 1 << 20, "{kept} bytes");
}

#[test]
fn spelt_names_leave_room_for_statements() {
    let foreign = using(&Vec::from_iter((0..400).map(|n| symbol(&format!("{n:ñ>500}"), Kind::Constructor, 0))));
    let (_, output, _) = run(&["--max-output", "1", &file("foreign", &foreign.encode())]);
    assert!(output.contains(" of 400 names are left out"));
    assert_eq!(output.lines().filter(|line| line.starts_with("?- ")).count(), 401);
}

#[test]
fn a_rejection_has_status_1_and_prints_no_statement() {
    let path = file("wrong", &certificate("", &["r13(z)"]).encode());
    let message = "rejected: step 1, rule 13 of Table 2: needs the SAS {#fail}, but has {z}\n";
    assert_eq!(run(&[&path]), (1, String::new(), message.into()));
}

#[test]
fn it_rejects_a_family_that_is_not_allowed() {
    let (paper, lazy) = (file("paper", &EXAMPLE), file("lazy", &records::file(records::PAPER, "", &["run {a} 0 end"])));
    assert_eq!(run(&["--allow", "paper", &paper]), run(&[&paper]));
    assert_eq!(run(&["--allow", "runs,paper", &lazy]), run(&[&lazy]));
    let (status, output, error) = run(&["--allow", "paper,cycles", &lazy]);
    assert!(status == 1 && output.is_empty() && error.contains("`runs`, which --allow does not list"), "{error}");
    let (status, _, error) = run(&["--allow", "papers", &paper]);
    assert!(status == 2 && error.starts_with("there is no family of rules \"papers\""), "{error}");
    assert_eq!(run(&[&paper, "--allow"]).0, 2);
}

#[test]
fn each_limit_has_its_flag() {
    let path = file("product", &product(14).encode());
    for flag in ["--max-product", "--max-work", "--max-memory"] {
        let (status, _, error) = run(&[flag, "1", &path]);
        assert!(status == 1 && error.ends_with(&format!("the limit of 1 set by {flag}\n")), "{error}");
    }
}

#[test]
fn a_file_past_the_memory_limit_is_not_judged_by_its_start() {
    // A valid certificate of exactly 1 MiB, padded with names, and then one byte more.
    let mut padded = using(&Vec::from_iter((0..1024).map(|n| symbol(&format!("{n:.<1000}"), Kind::Constructor, 0))));
    for n in 0..(1 << 20) - padded.encode().len() {
        padded.symbols[n % 1024].name.push('.');
    }
    let mut bytes = padded.encode();
    assert_eq!((bytes.len(), run(&["--max-memory", "4", &file("full-size", &bytes)]).0), (1 << 20, 0));
    bytes.push(0);
    let (status, output, error) = run(&["--max-memory", "1", &file("long", &bytes)]);
    assert!(status != 0 && output.is_empty() && error.contains("--max-memory"), "{status}: {error}");
}

#[test]
fn bad_usage_has_status_2() {
    let (status, usage, _) = run(&["--help"]);
    assert!(status == 0 && usage.starts_with("Usage: crwlf-check "), "{usage}");
    assert_eq!(run(&["-h"]).1, usage);
    for arguments in [&[][..], &["a", "b"], &["a", "--width"], &["--max-work", "many", "a"], &["--width", "-1", "a"]] {
        assert_eq!(run(arguments), (2, String::new(), usage.clone()), "{arguments:?}");
    }
    let (status, _, error) = run(&["no-such.cert"]);
    assert!(status == 2 && error.starts_with("cannot read no-such.cert: "), "{error}");
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_crwlf-check"));
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    let output = command.arg(file("full", &EXAMPLE)).stdout(full).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(output.stderr.starts_with(b"cannot write the output: "));
}
