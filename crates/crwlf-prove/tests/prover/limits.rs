//! A search that ends at a limit keeps the values that it has found.

use crwlf_prove::{Claim, Options, Reason, Strategy};

use crate::search;

/// Many values come first, and after them a branch without end.
fn many_then_none(count: usize) -> String {
    let items: Vec<_> = (0..count).map(|i| format!("w(c{i}, a, b, c, d, e)")).collect();
    format!("each([X|_]) -> X. each([_|Xs]) -> each(Xs). each([]) -> grow(z). all -> each([{}]).", items.join(", "))
}

#[track_caller]
fn kept(rules: &str, goal: &str, reason: Reason, adjust: impl FnOnce(&mut Options)) -> usize {
    let found = search(rules, goal, |options| {
        options.derived_rules = true;
        adjust(options);
    });
    assert_eq!(found.claim, Claim::Undecided(reason), "{goal}");
    found.members.iter().filter(|member| !member.contains('#')).count()
}

#[test]
fn at_each_limit_of_the_search() {
    let rules = many_then_none(3000);
    assert_eq!(kept(&rules, "all", Reason::Steps, |options| options.max_steps = 3_000_000), 3000);
    assert_eq!(kept(&rules, "all", Reason::Memory, |options| options.max_memory = 32), 3000);
    let narrow = |options: &mut Options| (options.max_product, options.strategy) = (2000, Some(Strategy::Lazy));
    assert_eq!(kept(&rules, "all", Reason::Product, narrow), 2000);
}

#[test]
fn large_values_are_kept_if_they_were_asked_for() {
    let limits = |options: &mut Options| (options.max_values, options.max_steps) = (Some(100_000), 2_000_000);
    assert!(kept("nat -> z. nat -> s(nat).", "nat", Reason::Steps, limits) > 1000);
}

#[test]
fn the_search_that_led_nowhere_is_left_out() {
    let rules = "bit -> o. bit -> i. bits(z) -> []. bits(s(N)) -> [bit|bits(N)].
        ones([]) -> found. ones([X|Xs]) -> both(X, ones(Xs), Xs). both(i, Y, Xs) -> Y <= Xs == Xs.
        slow -> whole(bits(14)). slow -> grow(z). whole(Xs) -> ones(Xs) <= Xs == Xs.";
    let found = search(rules, "slow", |options| {
        (options.derived_rules, options.strategy, options.max_steps) = (true, Some(Strategy::Lazy), 6_000_000);
    });
    assert!(found.members == ["#bot", "found"] && found.bytes < 3000, "{:?}, {} bytes", found.members, found.bytes);
}

#[test]
fn no_more_are_kept_than_the_checker_can_afford() {
    let mut program = crwlf_syntax::parse("test", "nat -> z. nat -> s(nat). one -> a.").unwrap().program;
    let goals = ["nat", "one"].map(|goal| program.ask(goal).unwrap().0.goal);
    let (mut options, mut limits) = (Options::default(), crwlf_check::Limits::default());
    (options.derived_rules, options.max_values, options.timeout) = (true, Some(2500), None);
    (options.max_steps, options.max_work, limits.max_work) = (9_000_000, 0, 0);
    let attempt = crwlf_prove::prove(&program, &goals, &options);
    let claims: Vec<_> = attempt.outcomes.into_iter().map(|outcome| outcome.claim).collect();
    assert_eq!(claims, [Claim::Undecided(Reason::Checking), Claim::Proved]);
    let checked = crwlf_check::check_with(&attempt.certificate.unwrap(), crwlf_check::Options::any(limits)).unwrap();
    let crwlf_check::Statement::Sas(_, set) = checked.conclusion(checked.statements()[0]) else { panic!("no SAS") };
    assert!((300..2500).contains(&set.len()), "{} members", set.len());
}
