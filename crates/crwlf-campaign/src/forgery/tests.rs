use super::*;

/// The details of the forgeries that get a false claim through, with the first of so many seeds.
fn violations(seeds: u64, planted: Planted) -> impl Iterator<Item = String> {
    (0..seeds).flat_map(random_bytes).filter_map(move |bytes| {
        let mut findings = Findings::default();
        attack(&bytes, planted, &mut findings);
        Some(findings.violation(Property::Claims)?.detail.clone())
    })
}

#[test]
fn most_forgeries_are_valid_and_nothing_false_is_shown_as_checked() {
    let mut findings = Findings::default();
    (0..250).for_each(|seed| examine(seed, Planted::default(), &mut findings));
    assert_eq!(findings.violations().first().map(ToString::to_string), None);
    assert!(findings.forgeries > 500 && findings.forged_claims > 250, "{findings:?}");
}

#[test]
fn believing_a_certificate_is_caught_in_each_language_and_form() {
    let found = Vec::from_iter(violations(100, Planted(Some(Fault::CertificateIsBelieved))));
    for language in ["some -> a.", "Prog \"Lock\""] {
        for form in ["listed in names", "listed in labels"] {
            let is_such =
                |detail: &&String| [language, form, "the source has Told"].iter().all(|it| detail.contains(it));
            assert!(found.iter().any(|detail| is_such(&detail)), "{language}, {form}");
        }
    }
}

#[test]
fn losing_the_mark_of_an_unchecked_claim_is_caught() {
    assert!(violations(500, Planted(Some(Fault::UncheckedMarkIsLost))).next().is_some());
}

#[test]
#[ignore = "needs the Curry front end"]
fn forgeries_for_a_curry_source_fool_only_a_reader_that_believes_them() {
    let found = |planted| {
        let mut findings = Findings::default();
        (0..8).for_each(|seed| examine_curry(seed, planted, &mut findings).unwrap());
        assert!(findings.forged_claims > 0, "{findings:?}");
        findings.violations().first().map(ToString::to_string)
    };
    assert_eq!(found(Planted::default()), None);
    assert!(found(Planted(Some(Fault::CertificateIsBelieved))).is_some());
}
