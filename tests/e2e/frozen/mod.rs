//! Certificates of each format version that every later release must accept. They are never made again.

mod features;

use std::collections::BTreeSet;
use std::fs;

use crwlf_check::format::{Certificate, Step, Term};
use serde_json::Value;

use crate::support::{Sandbox, files_in, repository};

const VERSION_1: &str = "tests/frozen/v1";
const VERSION_2: &str = "tests/frozen/v2";

#[test]
fn they_still_prove_the_same() {
    prove_what_is_expected(VERSION_1);
    prove_what_is_expected(VERSION_2);
}

fn prove_what_is_expected(directory: &str) {
    let (directory, sandbox) = (repository(directory), Sandbox::new());
    let expected: Vec<Value> = serde_json::from_slice(&fs::read(directory.join("expected.json")).unwrap()).unwrap();
    assert_eq!(expected.len(), files_in(&directory, "cert").len());
    for entry in &expected {
        let file = directory.join(entry["file"].as_str().unwrap());
        let seen = sandbox.run(&["verify", "--json", file.to_str().unwrap()]).exits(0).json();
        for key in ["calculus", "program_sha256", "statements"] {
            assert_eq!(seen[key], entry[key], "{file:?}");
        }
    }
    sandbox.run(&["audit", directory.to_str().unwrap()]).exits(0);
}

#[test]
fn those_of_version_1_use_every_rule_and_both_calculi() {
    let (mut rules, mut calculi) = (BTreeSet::new(), BTreeSet::new());
    for file in files_in(&repository(VERSION_1), "cert") {
        let Certificate { program, calculus, steps, .. } = Certificate::decode(&fs::read(file).unwrap()).unwrap();
        calculi.insert(calculus as u8);
        for step in &steps {
            rules.insert(step.rule());
            // Rule 8 is never written: it stands for each contribution that rule 4 leaves out.
            if let Step::Rule4 { function, contributions, .. } = step {
                let heads = program.rules.iter().map(|rule| &program.terms[rule.head as usize]);
                let own = heads.filter(|head| matches!(head, Term::Apply(symbol, _) if symbol == function));
                rules.extend((contributions.len() < own.count()).then_some((2, 8)));
            }
        }
    }
    assert_eq!(rules, (1..=6).map(|rule| (1, rule)).chain((1..=14).map(|rule| (2, rule))).collect());
    assert_eq!(calculi.len(), 2);
}

#[test]
fn those_of_version_2_use_every_record_hint_move_and_calculus() {
    let files = files_in(&repository(VERSION_2), "cert");
    let used: BTreeSet<_> = files.iter().flat_map(|file| features::of(&fs::read(file).unwrap())).collect();
    assert_eq!(used, features::all());
}
