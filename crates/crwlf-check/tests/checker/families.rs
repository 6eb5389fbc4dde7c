//! What a certificate rests on, and the families that a caller or a build refuses.

use crwlf_check::{Checked, Error, Families, Fault, Limits, Options, Place};

use crate::encoding::EXAMPLE;
use crate::records::{PRELUDE, WELLFOUNDED, check, file, is_built};

/// A record of each kind, what an error calls it, its family, and all that it rests on.
const RECORDS: [(&str, &str, &str, &str); 5] = [
    ("evaluation {a}", "an evaluation", "evaluations", "paper, evaluations"),
    ("run {a} 0 end", "a run", "runs", "paper, runs"),
    ("test-run == {a} {a} pair 0 end", "a test run", "runs", "paper, runs"),
    ("reduction {a} {a}", "a reduction", "reductions", "paper, reductions"),
    ("cycle 1 {loop} leave ; ^1", "a cycle", "cycles", "paper, evaluations, cycles"),
];

fn allowing(names: &str, bytes: &[u8]) -> Result<Checked, Error> {
    let mut options = Options::any(Limits::default());
    options.allow = names.parse().unwrap();
    crwlf_check::check_with(bytes, options)
}

#[test]
fn each_record_rests_on_its_family_or_is_refused_by_a_build_without_it() {
    for (record, name, family, rests_on) in RECORDS {
        let found = allowing(rests_on, &file(WELLFOUNDED, PRELUDE, &[record]));
        let found = found.map(|checked| checked.rests_on().to_string()).map_err(|error| error.to_string());
        let refusal = format!(
            "step 1, in {name}: this checker was built without the family of rules `{family}`: turn on that feature"
        );
        assert_eq!(found, if is_built(record) { Ok(rests_on.into()) } else { Err(refusal) });
    }
}

#[test]
fn all_that_it_rests_on_must_be_allowed() {
    for (record, _, _, rests_on) in RECORDS {
        for missing in rests_on.split(", ") {
            let others = Vec::from_iter(Families::ALL.names().filter(|&name| name != missing)).join(",");
            let error = allowing(&others, &file(WELLFOUNDED, PRELUDE, &[record])).unwrap_err();
            assert_eq!(error.fault, Fault::NotAllowed(missing));
            assert_eq!(error.place == Place::File, missing == "paper");
        }
    }
}

#[test]
fn a_record_is_refused_before_it_is_read() {
    let message = "step 0, in a run: the certificate rests on the family of rules `runs`, which --allow does not list";
    assert_eq!(allowing("paper", &file(WELLFOUNDED, "", &["run 99"])).unwrap_err().to_string(), message);
}

#[test]
fn an_observer_is_told_only_of_records_that_are_checked() {
    let mut options = Options::any(Limits::default());
    options.allow = "paper".parse().unwrap();
    for record in ["249 {a}", "run {a} 0 end"] {
        let mut told = 0;
        crwlf_check::explain(&file(WELLFOUNDED, "", &[record]), options, &mut |_| told += 1).unwrap_err();
        assert_eq!(told, 1, "{record}");
    }
}

#[test]
fn the_records_decide_and_not_the_version_or_the_calculus() {
    for bytes in [EXAMPLE.into(), file(WELLFOUNDED, PRELUDE, &["rule14 {a}"])] {
        assert_eq!(Vec::from_iter(allowing("paper", &bytes).unwrap().rests_on().names()), ["paper"]);
        assert_eq!(check(&bytes).unwrap().print_assertions(80).len(), 0);
    }
}

#[test]
#[cfg(feature = "default")]
fn families_add_up() {
    let bytes = file(WELLFOUNDED, PRELUDE, &["run {a} 0 end", "evaluation $0", "run $1 0 end", "reduction $2 {a}"]);
    assert_eq!(check(&bytes).unwrap().rests_on().to_string(), "paper, evaluations, runs, reductions");
    let error = allowing("paper,runs,evaluations", &bytes).unwrap_err();
    assert_eq!(error, Fault::NotAllowed("reductions").at(Place::Record { step: 4, tag: 22 }));
}

#[test]
fn names_are_read_and_written() {
    let all = "paper, evaluations, runs, reductions, cycles, invariants, refutations, induction";
    assert_eq!((Families::ALL.to_string().as_str(), all.parse()), (all, Ok(Options::default().allow)));
    assert_eq!(format!("{:?}", "runs,paper,runs".parse::<Families>().unwrap()), "Families(paper, runs)");
    for (names, wrong) in [("paper,run", "run"), ("", ""), ("paper,", ""), ("Paper", "Paper")] {
        assert_eq!(names.parse::<Families>(), Err(format!("there is no family of rules \"{wrong}\"; there are {all}")));
    }
}
