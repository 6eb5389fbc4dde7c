//! Campaigns, their shards, and the certificates that they give to other checkers.

use std::collections::BTreeSet;
use std::time::Duration;

use crwlf_campaign::{
    Campaign, Case, CaseError, MergeError, Property, Report, Shard, damage, examine_certificate, sample_certificates,
    sample_derived_certificates, sample_near_misses,
};
use crwlf_check::format::{Calculus, Certificate};

fn run(seed: u64, cases: u64, shard: &str, threads: usize) -> Report {
    let mut campaign = Campaign::new(seed, cases);
    (campaign.shard, campaign.threads) = (shard.parse().unwrap(), threads.try_into().unwrap());
    campaign.run()
}

#[test]
fn a_campaign_is_not_vacuous() {
    let report = Campaign::new(1, 2_000).run();
    assert_eq!(report.counterexamples, []);
    assert!(report.failures_checked * 10 >= report.cases, "{report:?}");
    assert!(report.failures_beyond_clash * 10 >= report.cases, "{report:?}");
    assert!(report.failures_beyond_clash < report.failures_checked, "{report:?}");
    assert!(report.wide * 25 >= report.cases, "{report:?}");
    assert!(report.forgeries * 10 >= report.cases && report.forged_claims > 0, "{report:?}");
    assert_eq!(report.rules.len(), 14 + 6);
    for rule in &report.rules {
        assert!(rule.proved > 0 && rule.drawn > 0, "{rule:?}");
    }
    for record in &report.records {
        assert!(record.proved > 0 && record.drawn > 0, "{record:?}");
    }
    for property in &report.properties {
        // Only some cases test these.
        let rare = [Property::FreeVariables, Property::Invariants, Property::Refutations, Property::Induction];
        let rarity = if rare.contains(&property.name) { 100 } else { 25 };
        assert!(property.premise_held * rarity >= report.cases, "{property:?}");
    }
}

#[test]
fn the_report_depends_on_the_seed_but_not_on_the_threads() {
    let report = run(2, 300, "1/1", 1);
    assert_eq!(report, run(2, 300, "1/1", 5));
    assert_ne!(report.rules, run(3, 300, "1/1", 1).rules);
}

#[test]
fn shards_add_up_to_the_whole_in_any_order() {
    let mut merged = run(2, 100, "3/3", 1);
    assert_eq!(merged.cases, 33);
    merged.merge(run(2, 100, "1/3", 2)).unwrap();
    merged.merge(run(2, 100, "2/3", 1)).unwrap();
    assert_eq!(merged.shards.iter().map(Shard::to_string).collect::<Vec<_>>(), ["1/3", "2/3", "3/3"]);
    merged.shards = vec![Shard::WHOLE];
    assert_eq!(merged, run(2, 100, "1/1", 1));
}

#[test]
fn only_parts_of_one_campaign_merge() {
    let (mut first, shard) = (run(2, 4, "1/2", 1), |text: &str| text.parse::<Shard>().unwrap());
    let before = first.clone();
    assert_eq!(first.merge(run(3, 4, "2/2", 1)), Err(MergeError::Seeds(2, 3)));
    assert_eq!(first.merge(run(2, 4, "1/2", 1)), Err(MergeError::Repeated(shard("1/2"))));
    assert_eq!(first.merge(run(2, 4, "2/3", 1)), Err(MergeError::Splits(shard("1/2"), shard("2/3"))));
    let mut other = run(2, 4, "2/2", 1);
    other.properties.pop();
    assert_eq!(first.merge(other), Err(MergeError::Tables));
    assert_eq!(first, before);
    for text in ["0/2", "3/2", "1/0", "1", "a/b", "-1/2"] {
        assert!(text.parse::<Shard>().is_err(), "{text}");
    }
}

#[test]
fn a_campaign_by_time_is_one_by_count() {
    let mut campaign = Campaign::new(4, u64::MAX);
    campaign.time = Some(Duration::from_millis(50));
    let report = campaign.run();
    assert_eq!(report, run(4, report.cases, "1/1", 1));
}

#[test]
fn any_bytes_make_a_case() {
    for bytes in [&[][..], &[0; 600], &[255; 600], &[23; 5_000]] {
        let case: Case = arbitrary::Unstructured::new(bytes).arbitrary().unwrap();
        assert_eq!(case.examine().violations(), [], "{case}");
    }
}

#[test]
fn a_case_needs_a_goal_and_must_be_small() {
    let case = |text| Case::new(&crwlf_syntax::parse("test.crwl", text).unwrap().program, 1);
    assert_eq!(case("f -> z.").err(), Some(CaseError::NoGoal));
    assert_eq!(case("f -> 100000. ?- f.").err(), Some(CaseError::TooLarge));
    let sugar = case("f(0) -> [`a b`]. default f(X) -> 400. ?- f(Y'). ?- f(1).").unwrap();
    assert_eq!(sugar.examine().violations(), []);
}

#[test]
fn samples_are_valid_and_use_every_rule_in_both_calculi() {
    let samples = sample_certificates(1, 1_000);
    assert_eq!(samples.len(), 1_000);
    let mut used = BTreeSet::new();
    for bytes in &samples {
        crwlf_check::check(bytes).unwrap();
        let certificate = Certificate::decode(bytes).unwrap();
        used.extend(certificate.steps.iter().map(|step| (certificate.calculus == Calculus::Paper, step.rule())));
    }
    // Rule 8 is never written.
    assert_eq!(used.len(), 2 * (13 + 6));
}

#[test]
fn damage_reaches_every_stage_of_the_checker_and_what_survives_is_true() {
    let (mut undecodable, mut rejected, mut accepted, mut failures) = (0, 0, 0, 0);
    for (seed, bytes) in (0..5_000).zip(sample_certificates(2, 250).iter().cycle()) {
        let damaged = damage(bytes, seed);
        assert_ne!(&damaged, bytes);
        assert_eq!(damaged, damage(bytes, seed));
        let findings = examine_certificate(&damaged);
        assert_eq!(findings.violations(), [], "{damaged:02x?}");
        failures += u32::from(findings.held(Property::Theorem2));
        match (Certificate::decode(&damaged), crwlf_check::check(&damaged)) {
            (Err(_), _) => undecodable += 1,
            (_, Err(_)) => rejected += 1,
            _ => accepted += 1,
        }
    }
    let counts = (undecodable, rejected, accepted, failures);
    assert!(undecodable > 250 && rejected > 2_000 && accepted > 500 && failures > 100, "{counts:?}");
    assert!(!damage(&[], 0).is_empty());
}

#[test]
fn what_survives_damage_to_version_2_is_true() {
    let (mut rejected, mut admissible, mut cyclic) = (0, 0, 0);
    for (seed, bytes) in (0..5_000).zip(sample_derived_certificates(2, 250).iter().cycle()) {
        let damaged = damage(bytes, seed);
        let findings = examine_certificate(&damaged);
        assert_eq!(findings.violations(), [], "{damaged:02x?}");
        rejected += u32::from(!findings.held(Property::RoundTrip));
        admissible += u32::from(findings.held(Property::Admissible));
        cyclic += u32::from(findings.held(Property::Wellfounded));
    }
    assert!(rejected > 2_000 && admissible > 300 && cyclic > 10, "{:?}", (rejected, admissible, cyclic));
}

#[test]
fn every_kind_of_near_miss_is_drawn_and_rejected() {
    let mut slips = BTreeSet::new();
    for (slip, bytes) in sample_near_misses(1, 1_000) {
        let checked = crwlf_check::check_with(&bytes, crwlf_check::Options::any(Default::default()));
        assert!(checked.is_err(), "{slip}: {bytes:02x?}");
        slips.insert(slip);
    }
    assert_eq!(slips.len(), 13, "{slips:?}");
}

#[test]
fn a_report_without_records_still_reads() {
    let mut json = serde_json::to_value(run(1, 1, "1/1", 1)).unwrap();
    json.as_object_mut().unwrap().remove("records").unwrap();
    assert_eq!(serde_json::from_value::<Report>(json).unwrap().records, []);
}

/// Counterexamples that campaigns have found, with the seeds that replay them.
#[test]
fn past_counterexamples_break_nothing() {
    for (text, seed) in [
        // The keys of two rule instances collided.
        ("f(V) -> z. f(V) -> z <= z <> f(s(V)). g(s(V)) -> f(V). ?- g(s(#bot)).", 0),
        ("f(V) -> z. f(V) -> z <= f(s(V)) <> V. ?- f(#bot).", 23_959),
        ("f(V) -> z. f(V) -> [[]|f(V)]. ?- f(#bot).", 57_966),
        // An endless condition starved the one that fails.
        ("f(V) -> pair(f(b), h(a)). g(V) -> V <= f(b) == f(a), f(V) == a. h(V) -> a. h(V) -> h(V). ?- g(b).", 59_861),
        // Only a shallow SAS is small.
        ("f(V) -> s(f(V)). f(V) -> V <= f(f(V)) <> V. ?- f(f(b)) -> b.", 0),
        // A partial value kept a call from being assumed, though a whole one was above it.
        ("h(s(V)) -> V. k -> s(h(k)). k -> s(z). ?- k.", 4_212_380_941),
        // A run that met the step limit between two branches abandoned one too many.
        (
            "coin -> z. coin -> s(z). coin -> coin. both(X) -> pair(X, X). ?- both(s(coin)). ?- both(s(coin)) -> z.",
            986_021_124,
        ),
        // With a limit on values, the search went round without work, and so met no limit.
        (
            "coin -> z. coin -> s(z). coin -> no(z). no(s(X)) -> X. both(X) -> pair(s(X), X). ?- both(coin). ?- both(coin) <| {#fail}.",
            336_022_223,
        ),
        // Each round on a cycle doubled the calls on an infinite value, faster than the horizon made room for them.
        ("g -> b <= h(k) == a. g -> b. h(V) -> false <= V == g. k -> node(b, k, g) <= k == g. k -> b. ?- k.", 4),
        (
            "f(V0) -> V0 <= s(V0) <> b. f(a) -> b <= b == b, node(s(a), a, node(b, a, a)) == b. \
             g -> b <= f(a) == a, h(k) == s(b). g -> f(f(b)). \
             h(V0) -> node(f(V0), b, V0) <= g == g, V0 == g. h(V0) -> V0 <= f(g) == b. \
             k -> node(b, k, g) <= f(h(b)) <> f(h(b)), k == h(g). k -> b. \
             ?- k. ?- k <| {#fail}.",
            2_256_901_464,
        ),
        // In the paper's calculus, no run could vouch for a part of a result that both clashes and loops.
        (
            "f(V0) -> node(g(a, b), V0, V0). f(V0) -> f(V0). \
             g(node(s(V0), V1, V2), V3) -> a <= f(V2) <> f(V2). g(V0, V1) -> f(g(b, a)). \
             g(V0, V1) -> g(V0, V1). ?- g(s(Y), f(s(a))). \
             ?- g(s(Y), f(s(a))) <| {Y}.",
            1_764_822_058,
        ),
    ] {
        let case = Case::new(&crwlf_syntax::parse("past.crwl", text).unwrap().program, seed).unwrap();
        assert_eq!(case.examine().violations(), [], "{text}");
    }
}
