//! Certificates of each format version that every later release must accept. They are never made again.

mod features;

use std::collections::BTreeSet;
use std::fs;

use crwlf_check::explain::Event;
use crwlf_check::format::{Certificate, Step, Term, tag};
use serde_json::Value;

use crate::support::{Sandbox, files_in, repository};

const VERSION_1: &str = "tests/frozen/v1";
const VERSION_2: &str = "tests/frozen/v2";
const VERSION_3: &str = "tests/frozen/v3";

#[test]
fn they_still_prove_the_same() {
    prove_what_is_expected(VERSION_1);
    prove_what_is_expected(VERSION_2);
    prove_what_is_expected(VERSION_3);
    audit(VERSION_1);
    audit(VERSION_2);
}

fn audit(directory: &str) {
    Sandbox::new().run(&["audit", repository(directory).to_str().unwrap()]).exits(0);
}

fn prove_what_is_expected(directory: &str) {
    let (directory, sandbox) = (repository(directory), Sandbox::new());
    let expected: Vec<Value> = serde_json::from_slice(&fs::read(directory.join("expected.json")).unwrap()).unwrap();
    assert_eq!(expected.len(), files_in(&directory, "cert").len());
    for entry in &expected {
        let file = directory.join(entry["file"].as_str().unwrap());
        let seen = sandbox.run(&["verify", "--json", file.to_str().unwrap()]).exits(0).json();
        for key in ["calculus", "program_sha256", "statements", "assertions"] {
            assert_eq!(seen[key], entry[key], "{file:?}");
        }
    }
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

#[test]
fn those_of_version_3_use_every_record_that_it_adds() {
    let mut tags = BTreeSet::new();
    for file in files_in(&repository(VERSION_3), "cert") {
        let options = crwlf_check::Options::any(Default::default());
        let checked = crwlf_check::explain(&fs::read(&file).unwrap(), options, &mut |event| {
            if let Event::Record { tag: tag @ tag::INVARIANT.., .. } = event {
                tags.insert(tag);
            }
        });
        assert_eq!(checked.unwrap().version(), 3, "{file:?}");
    }
    assert_eq!(tags, [tag::INVARIANT, tag::ALL_VALUES, tag::NEVER_PASSES, tag::ALWAYS_TRUE, tag::NEVER_TRUE].into());
}

#[test]
#[ignore = "needs the Curry front end"]
fn those_of_curry_still_match_their_source() {
    audit(VERSION_3);
    let path = |name: &str| repository(VERSION_3).join(name).to_str().unwrap().to_owned();
    for (name, claim) in [
        ("commutes", "proved: commutes"),
        ("doubles", "refuted: doubles"),
        ("first", "fails: first"),
        ("firstOr", "never: firstOr"),
        ("goal", "firstOr True [] has 1 value: True"),
        ("noZero", "proved: noZero"),
        ("two", "proved: two"),
    ] {
        let (certificate, source) = (path(&format!("Stock.{name}.cert")), path("Stock.curry"));
        Sandbox::new().run(&["verify", &certificate, "--program", &source]).exits(0).prints(claim);
    }
}
