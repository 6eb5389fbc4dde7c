//! Certificates that an earlier translation from Curry made, against their unchanged source.

use std::fs;

use crate::support::{BINARY, Output, Sandbox, repository};

/// With one of them as `STEM.cert`, and these files of `tests/curry` beside it.
fn beside(certificate: &str, stem: &str, sources: &[&str]) -> Sandbox {
    let (sandbox, read) = (Sandbox::new(), |name: &str| fs::read(repository("tests/curry").join(name)).unwrap());
    sandbox.write(&format!("{stem}.cert"), read(&format!("released/{certificate}.cert")));
    sources.iter().for_each(|source| sandbox.write(source.split_once('/').unwrap().1, read(source)));
    sandbox
}

#[test]
fn flatcurry_passes_while_its_results_hold() {
    let sandbox = beside("flat", "Halve", &["flat/Halve.fcy", "flat/Data/Nat.fcy"]);
    // Without a front end the modules need no Prelude.
    let run =
        |arguments: &[&str]| Output::from(sandbox.command(BINARY).env("PATH", "").args(arguments).output().unwrap());
    let verify = |flags: &[&str]| run(&[&["verify", "Halve.cert", "--program", "Halve.fcy"], flags].concat());
    verify(&[]).exits(0).prints("none fails").prints("(S Z,S (S Z),-42)").omits("unchecked");
    verify(&["--allow", "paper"]).exits(0);
    verify(&["--goal", "none <| {#fail}"]).exits(0);
    verify(&["--goal", "main <| {#fail}"]).exits(1).prints("refutes");
    verify(&["--goal", "Halve.main"]).exits(1).prints("is not about");
    run(&["audit", ".", "--update"]).exits(0);
    run(&["show", "Halve.cert", "--why"]).exits(0).prints("none fails");

    let source = String::from_utf8(sandbox.read("Halve.fcy")).unwrap();
    sandbox.write("Halve.fcy", source.replace("Intc 6", "Intc 5"));
    verify(&[]).exits(1).prints("the Curry source has changed").prints("its goal 1 has another result").omits("-42");
    run(&["audit", "."]).exits(1).prints("stale");
}

#[test]
#[ignore = "needs the Curry front end"]
fn true_claims_still_pass() {
    for (certificate, claims) in [
        ("values", &["halve (S (S (S Z))) fails", "x = S Z, y = Z gives True", "(\"42\",add Z,"][..]),
        ("partial", &["nat has at least 3 values"]),
        ("cycle", &["ring 0 =:= 3 fails. It has no value, though it may loop."]),
    ] {
        let sandbox = beside(certificate, "Released", &["released/Released.curry"]);
        let output = sandbox.run(&["verify", "Released.cert", "--program", "Released.curry"]);
        claims.iter().for_each(|claim| _ = output.exits(0).prints(claim).omits("unchecked"));
        sandbox.run(&["audit", ".", "--update"]).exits(0);
        sandbox.run(&["show", "Released.cert", "--program", "Released.curry"]).exits(0).prints("Derivation");
    }
}

#[test]
#[ignore = "needs the Curry front end"]
fn a_partial_result_is_held_to_its_values() {
    let sandbox = beside("partial", "Released", &["released/Released.curry"]);
    let verify =
        |flags: &[&str]| sandbox.run(&[&["verify", "Released.cert", "--program", "Released.curry"], flags].concat());
    verify(&["--goal", "nat"]).exits(1).prints("undecided");
    let source = String::from_utf8(sandbox.read("Released.curry")).unwrap();
    sandbox.write("Released.curry", source.replace("Z ? S nat", "Z ? S Z"));
    verify(&[]).exits(1).prints("has another result");
}

#[test]
#[ignore = "needs the Curry front end"]
fn a_wrong_claim_no_longer_passes() {
    let sandbox = beside("wrong", "Released", &["released/Released.curry"]);
    sandbox.run(&["verify", "Released.cert"]).exits(0).prints("unchecked: none (> head []) [] fails");
    let output = sandbox.run(&["verify", "Released.cert", "--program", "Released.curry"]);
    output.exits(1).prints("the Curry source is unchanged").prints("has another result").omits("[] fails");
}
