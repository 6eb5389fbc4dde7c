//! FlatCurry, on a machine without the Curry front end.

use std::fs;

use serde_json::json;

use crate::support::{BINARY, Output, Sandbox, repository};

fn fixture(name: &str) -> String {
    fs::read_to_string(repository("tests/curry/flat").join(name)).unwrap()
}

/// With the two modules in these directories.
fn laid_out(main: &str, library: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(&format!("{main}/Halve.fcy"), fixture("Halve.fcy"));
    sandbox.write(&format!("{library}/Data/Nat.fcy"), fixture("Data/Nat.fcy"));
    sandbox
}

fn run_with(sandbox: &Sandbox, curry_path: &str, arguments: &[&str]) -> Output {
    sandbox.command(BINARY).env("PATH", "").env("CURRYPATH", curry_path).args(arguments).output().unwrap().into()
}

fn run(sandbox: &Sandbox, arguments: &[&str]) -> Output {
    run_with(sandbox, "", arguments)
}

#[test]
fn main_is_the_default_and_values_are_curry() {
    let report = run(&laid_out(".", "."), &["produce", "Halve.fcy", "--json"]).exits(0).json();
    assert_eq!((&report["calculus"], &report["goals"][0]["values"]), (&json!("pruned"), &json!(["(S Z,S (S Z),-42)"])));
}

#[test]
fn imports_are_found_where_curry_systems_put_them() {
    let claim = "none <| {#fail}";
    let pakcs = laid_out(".curry/pakcs-3.4.1", "lib/.curry/pakcs-3.4.1");
    pakcs.write("lib/.curry/pakcs-3.9.0/Data/Nat.fcy", "of another version");
    let produce = ["produce", ".curry/pakcs-3.4.1/Halve.fcy", claim];
    run(&pakcs, &produce).exits(2).complains("the module Data.Nat is needed, but not found");
    run(&pakcs, &[&produce[..], &["-I", "lib"]].concat()).exits(0);
    run_with(&pakcs, "elsewhere:lib", &produce).exits(0);
    run(&laid_out(".curry", "lib/.curry"), &["produce", ".curry/Halve.fcy", claim, "-I", "lib"]).exits(0);
    run(&laid_out(".", "lib/.curry/kics2-3.0.0"), &["produce", "Halve.fcy", claim, "-I", "lib"]).exits(0);
}

#[test]
fn what_is_missing_is_named_with_its_remedy() {
    let sandbox = laid_out(".", ".");
    sandbox.write("Source.curry", "main = True\n");
    run(&sandbox, &["produce", "Source.curry"]).exits(2).complains("`pip install curry-frontend`");
    run(&sandbox, &["produce", "Halve.fcy", "reversed"]).exits(2).complains("the module Prelude is needed");
    run(&sandbox, &["produce", "Halve.fcy", "halve"]).exits(2).complains("`Halve.halve` takes arguments");
    run(&sandbox, &["produce", "Halve.fcy", "halve Z"]).exits(2).complains("has no operation `halve Z`");
}

#[test]
fn verify_takes_any_of_the_certificates_goals_and_no_other() {
    let sandbox = laid_out(".", ".");
    run(&sandbox, &["produce", "Halve.fcy", "main", "none", "-o", "Halve.cert"]).exits(0);
    for program in [&[][..], &["--program", "Halve.fcy"]] {
        let verify = |goal| run(&sandbox, &[&["verify", "Halve.cert", "--goal", goal], program].concat());
        verify("none <| {#fail}").exits(0);
        verify("main").exits(0);
        verify("main <| {#fail}").exits(1).prints("refutes");
        verify("Halve.main").exits(1);
    }
    run(&sandbox, &["audit", ".", "--update"]).exits(0);
}

#[test]
fn a_changed_source_is_named_in_every_format() {
    ["1", "2", "3"].into_iter().for_each(changed_source);
}

fn changed_source(version: &str) {
    let sandbox = laid_out(".", ".");
    let verify = || run(&sandbox, &["verify", "Halve.cert", "--program", "Halve.fcy"]);
    run(&sandbox, &["produce", "Halve.fcy", "none", "--format-version", version, "-o", "Halve.cert"]).exits(0);

    sandbox.write("Halve.fcy", fixture("Halve.fcy").replace("Intc 6", "Intc 5"));
    verify().exits(0);
    sandbox.write("Halve.fcy", fixture("Halve.fcy").replace("[Var 2,Var 2]", "[Var 2,Var 1]"));
    verify().exits(1).prints("the Curry source has changed");
    run(&sandbox, &["audit", "."]).exits(1).prints("the Curry source has changed");
    sandbox.write("Halve.fcy", fixture("Halve.fcy").replace("\"none\"", "\"renamed\""));
    verify().exits(1).prints("the Curry source has changed");
}
