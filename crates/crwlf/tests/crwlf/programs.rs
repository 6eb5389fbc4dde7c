//! A certificate counts only for the very rules of the source.

use crwlf::check::Fault;
use crwlf::{Certificate, Options, Rejection};

use crate::support::{source, stating};

const PROGRAM: &str = "f(a) -> b. f(c(X, Y)) -> g(X) <= X == a, Y <> b. g(X) -> X.";

/// The first rule that differs, those only in the certificate, and those only in the source.
fn difference(other: &str) -> Option<(usize, Vec<usize>, Vec<usize>)> {
    match crwlf::verify(&stating(PROGRAM, &["g(a)"]), &source(other, &[]), &Options::default()) {
        Ok(_) => None,
        Err(Rejection::OtherProgram(it)) => Some((it.first, it.only_in_certificate, it.only_in_source)),
        Err(other) => panic!("{other}"),
    }
}

#[test]
fn layout_goals_and_the_names_of_variables_play_no_part() {
    assert_eq!(difference("f(a) → b.\nf(c(B, A)) -> g(B) <= B >< a, A <> b.\ng(Z) -> Z.\n?- f(other)."), None);
}

#[test]
fn every_part_of_a_rule_counts() {
    for rule in [
        "f(d(X, Y)) -> g(X) <= X == a, Y <> b.",
        "f(c(X, Y)) -> g(Y) <= X == a, Y <> b.",
        "f(c(X, Y)) -> X <= X == a, Y <> b.",
        "f(c(X, Y)) -> g(a) <= X == a, Y <> b.",
        "f(c(X, Y)) -> g(X) <= Y == a, Y <> b.",
        "f(c(X, Y)) -> g(X) <= X == b, Y <> b.",
        "f(c(X, Y)) -> g(X) <= X == a, Y == b.",
        "f(c(X, Y)) -> g(X) <= Y <> b, X == a.",
        "f(c(X, Y)) -> g(X) <= X == a.",
        "f(c(X, Y)) -> g(X) <= X == a, Y <> b, a == a.",
    ] {
        assert_eq!(difference(&format!("f(a) -> b. {rule} g(X) -> X.")), Some((1, vec![1], vec![1])), "{rule}");
    }
}

#[test]
fn so_do_the_number_and_the_order_of_the_rules() {
    let [first, second, third] = ["f(a) -> b.", "f(c(X, Y)) -> g(X) <= X == a, Y <> b.", "g(X) -> X."];
    assert_eq!(difference(&[first, second, third, third].join(" ")), Some((3, vec![], vec![3])));
    assert_eq!(difference(&[first, third, second].join(" ")), Some((1, vec![], vec![])));
    assert_eq!(difference(&[second, third].join(" ")), Some((0, vec![0], vec![])));
    // Without its rule `g` is a constructor, so the rule that calls it is not the same either.
    assert_eq!(difference(&[first, second].join(" ")), Some((1, vec![2], vec![])));

    let certificate = Certificate::check(&stating("f -> a. f -> b.", &["f"]), Default::default()).unwrap();
    assert_eq!(certificate.difference(&source("f -> a.", &[])).unwrap().only_in_certificate, [1]);
}

#[test]
fn the_hash_of_a_program_is_that_in_its_certificates() {
    let bytes = stating(PROGRAM, &["g(a)"]);
    let certificate = Certificate::check(&bytes, Default::default()).unwrap();
    assert_eq!(certificate.checked().program_sha256(), crwlf::program_sha256(&source(PROGRAM, &["g(new)"]).program));
    assert_eq!(certificate.size(), bytes.len());
}

#[test]
fn a_damaged_certificate_says_nothing() {
    let bytes = stating(PROGRAM, &["g(a)"]);
    let refused = crwlf::verify(&bytes[..bytes.len() - 1], &source(PROGRAM, &["g(a)"]), &Options::default());
    assert!(matches!(refused, Err(Rejection::Invalid(error)) if error.fault == Fault::Truncated));
}
