//! With the derived rules, a proof is as small as the lazy run.

use crwlf_prove::{Claim, Options, Reason, Strategy};
use crwlf_syntax::Calculus;

use crate::{Found, search};

const LISTS: &str = "append([], Ys) -> Ys. append([X|Xs], Ys) -> [X|append(Xs, Ys)].
    last(Xs) -> E <= append(Ys, [E]) == Xs where Ys, E free.
    bit -> o. bit -> i. bits(z) -> []. bits(s(N)) -> [bit|bits(N)].
    flip([]) -> []. flip([o|Xs]) -> [i|flip(Xs)]. flip([i|Xs]) -> [o|flip(Xs)].
    zigzag([_]) -> true. zigzag([X, Y|Ys]) -> zigzag([Y|Ys]) <= X <> Y.
    keep(Xs) -> Xs <= zigzag(Xs).
    below(s(N)) -> N. below(s(N)) -> below(N).
    differs(K, Xs) -> true <= nth(K, Xs) <> nth(K, Xs).
    has(X, [Y|_]) -> true <= X == Y. has(X, [_|Ys]) -> has(X, Ys).
    only(X) -> X <= fails(has(i, X)).
    sign(z) -> zero. default sign(_) -> other.";

fn derived(options: &mut Options) {
    options.derived_rules = true;
}

#[track_caller]
fn proves(rules: &str, goal: &str) -> Found {
    let found = search(rules, goal, derived);
    assert_eq!(found.claim, Claim::Proved, "{goal}");
    found
}

#[test]
fn cost_is_polynomial_in_whatever_order_a_test_reads() {
    let goals =
        ["last(down(#))", "keep(flip(bits(#)))", "differs(below(#), bits(#))", "only(bits(#))", "p(last(down(#)), z)"];
    for goal in goals {
        let [small, large] = [30, 60].map(|n| proves(LISTS, &goal.replace('#', &n.to_string())));
        assert!(large.work < 12 * small.work.max(100_000) && large.bytes < 10 * small.bytes.max(10_000), "{goal}");
    }
}

/// Langford's problem: place two copies of each K with K places between them.
const PAIRS: &str = "at(z, X, [Y|_]) -> true <= X == Y. at(s(N), X, [_|Ys]) -> at(N, X, Ys).
    place(K, [X|Xs]) -> true <= X == K, at(K, K, Xs). place(K, [_|Xs]) -> place(K, Xs).
    each([], L) -> L. each([K|Ks], L) -> each(Ks, L) <= place(K, L).
    pairs(Ks, Places) -> each(Ks, L) <= length(L) == Places where L free.";

#[test]
fn a_condition_that_may_pass_in_several_places_binds_only_one_of_them() {
    // The repeated 7 passes without binding anything, which makes its condition ask for lemmas.
    for numbers in ["[7, 6, 5, 4, 3, 2, 1]", "[7, 7, 6, 5, 4, 3, 2, 1]"] {
        let found = proves(PAIRS, &format!("pairs({numbers}, 14)"));
        assert!(found.members.len() == 52 && found.work < 4_000_000, "{numbers}: {} steps", found.work);
    }
}

#[test]
fn a_product_that_only_the_paper_calculus_needs_does_not_end_the_search() {
    let names = Vec::from_iter((0..24).map(|number| format!("X{number}")));
    let conditions = Vec::from_iter(names.iter().map(|name| format!("{name} == o"))).join(", ");
    let rules = format!("{LISTS} zeros({}) -> true <= {conditions}.", names.join(", "));
    let found = search(&rules, &format!("zeros({})", ["bit"; 24].join(", ")), |options| {
        (options.derived_rules, options.calculus, options.max_product) = (true, None, 16);
    });
    assert_eq!((found.claim, found.members), (Claim::Proved, vec!["true".to_owned()]));
}

#[test]
fn a_long_run_that_meets_a_limit_keeps_its_early_values() {
    let rules = format!(
        "{LISTS} all([]) -> done. all([o|Xs]) -> all(Xs). all([i|Xs]) -> all(Xs).
        is(X) -> X <= X == X. slow(Xs) -> is(all(Xs)) <= Xs == Xs."
    );
    let found =
        search(&rules, "slow(bits(400))", |options| (options.derived_rules, options.max_steps) = (true, 12_000_000));
    assert_eq!((found.claim, found.members), (Claim::Undecided(Reason::Steps), vec!["#bot".into(), "done".into()]));
}

#[test]
fn the_paper_calculus_has_lazy_proofs_too() {
    let paper = |options: &mut Options| (options.derived_rules, options.calculus) = (true, Some(Calculus::Paper));
    assert_eq!(search(LISTS, "last(down(30))", paper).members, ["#fail", "z"]);
    assert_eq!(search(LISTS, "differs(below(40), bits(40))", paper).members, ["#fail"]);
    assert_eq!(search(LISTS, "length(keep(flip(bits(40)))) == 40", paper).claim, Claim::Proved);
}

#[test]
fn the_strategies_agree() {
    let goals = [
        "keep(flip(bits(4)))",
        "only(bits(3))",
        "[sign(below(2)), pred(below(2))]",
        "p(pred(z), take(2, down(3)))",
        "differs(below(3), bits(3))",
        "p(fails(has(o, bits(2))), fails(pred(z)))",
        "if(leq(below(3), 1), bit, pred(z))",
    ];
    for (goal, calculus) in goals.into_iter().flat_map(|goal| [(goal, Calculus::Paper), (goal, Calculus::Pruned)]) {
        let expected = search(LISTS, goal, |options| options.calculus = Some(calculus));
        for strategy in [Strategy::Tabled, Strategy::Lazy, Strategy::Bounded] {
            for derived_rules in [false, true] {
                let found = search(LISTS, goal, |options| {
                    (options.calculus, options.strategy, options.derived_rules) =
                        (Some(calculus), Some(strategy), derived_rules);
                });
                assert_eq!(
                    (&found.claim, &found.members),
                    (&Claim::Proved, &expected.members),
                    "{goal}, {strategy:?}, {calculus}"
                );
                assert_eq!(found.version, 1 + u32::from(derived_rules));
            }
        }
    }
}

#[test]
fn small_proofs_keep_to_the_rules_of_the_paper() {
    assert_eq!(proves(LISTS, "take(3, from(z))").version, 1);
    assert_eq!(proves(LISTS, "has(o, bits(2)) -> true").version, 1);
}

#[test]
fn a_call_takes_one_step() {
    let found = proves("even(z) -> true. even(s(s(N))) -> even(N).", "even(add(2000, 2000))");
    // The numeral has to be named too.
    assert!(found.steps < 4002 + 2000 + 10 && found.version == 2, "{}", found.steps);
}

#[test]
fn the_search_is_polynomial_where_a_tabled_proof_is_small() {
    let rules = "mix([], Ys) -> Ys. mix([X|Xs], []) -> [X|Xs].
        mix([X|Xs], [Y|Ys]) -> [X|mix(Xs, [Y|Ys])]. mix([X|Xs], [Y|Ys]) -> [Y|mix([X|Xs], Ys)].
        odd([]) -> []. odd([X]) -> [X]. odd([X, _|Xs]) -> [X|odd(Xs)].
        shuffle([]) -> []. shuffle([X]) -> [X].
        shuffle([X, Y|Zs]) -> mix(shuffle(odd([X, Y|Zs])), shuffle(odd([Y|Zs]))).";
    assert_eq!(proves(rules, "nth(0, shuffle(down(32)))").members.len(), 32);
}

#[test]
fn a_reduction_costs_what_a_joinability_does() {
    let zigzag = format!("[{}]", ["o, i"; 30].join(", "));
    for (left, right, claim) in [
        ("flip(bits(60))", &zigzag[..], Claim::Proved),
        ("flip(bits(61))", &zigzag, Claim::Refuted),
        ("add(below(300), below(300))", "598", Claim::Proved),
    ] {
        let [joins, reduces] =
            ["==", "->"].map(|relation| search(LISTS, &format!("{left} {relation} {right}"), derived));
        assert_eq!([&joins.claim, &reduces.claim], [&claim; 2], "{left}");
        assert!(joins.work < 3 * reduces.work && reduces.work < 3 * joins.work, "{left}");
    }
    proves(LISTS, "flip(bits(60)) -> [o, i, #bot, o|#bot]");
}

#[test]
fn the_first_values_are_found_fairly() {
    let rules = "up(N) -> up(s(N)). up(N) -> N. nat -> z. nat -> s(nat). two -> a. two -> b.
         many -> below(50). below(s(N)) -> N. below(s(N)) -> below(N).";
    let first =
        |goal, count| search(rules, goal, |options| (options.derived_rules, options.max_values) = (true, Some(count)));
    for (goal, count) in [("up(z)", 40), ("many", 7), ("two", 1)] {
        let found = first(goal, count);
        assert_eq!(found.claim, Claim::Undecided(Reason::Values), "{goal}");
        assert_eq!(found.members.iter().filter(|member| !member.contains("#bot")).count() as u64, count, "{goal}");
    }
    let pairs = first("p(up(z), nat)", 20).members;
    assert!(["p(z,s(s(z)))", "p(s(s(z)),z)"].iter().all(|pair| pairs.contains(&pair.to_string())), "{pairs:?}");
    let lazily = |options: &mut Options| (options.strategy, options.max_values) = (Some(Strategy::Lazy), Some(2));
    assert_eq!(search(rules, "nat", lazily).claim, Claim::Undecided(Reason::Values));
    assert_eq!(first("two", 2).claim, Claim::Proved);
}

#[test]
fn an_opaque_function_is_in_the_way_only_where_it_is_needed() {
    let mut program = crwlf_syntax::parse("test", "error(X) -> X. first(X, _) -> X. ones -> [a|ones]. hd([X|_]) -> X.")
        .unwrap()
        .program;
    let goals = ["first(a, error(b))", "first(error(hd(ones)), ones)"].map(|goal| program.parse_goal(goal).unwrap().0);
    let (mut options, error) = (Options::default(), program.lookup("error").unwrap());
    options.opaque = vec![error];
    let outcomes = crwlf_prove::prove(&program, &goals, &options).outcomes;
    assert_eq!(outcomes[0].claim, Claim::Proved);
    assert!(matches!(outcomes[1].claim, Claim::Undecided(Reason::Opaque(function, _)) if function == error));
}

#[test]
fn a_run_that_is_stopped_at_any_step_leaves_a_valid_trace() {
    for max_steps in 1..300 {
        let found = search(LISTS, "p(below(9), bits(3))", |options| {
            (options.derived_rules, options.strategy, options.max_steps) = (true, Some(Strategy::Lazy), max_steps);
        });
        assert!(found.claim == Claim::Undecided(Reason::Steps) && found.statement.contains("#bot"), "{max_steps}");
    }
}

#[test]
fn a_run_in_the_paper_calculus_vouches_for_a_part_that_both_clashes_and_loops() {
    let rules = "f(X) -> node(g(a), X, X). f(X) -> f(X). g(false) -> a. g(X) -> f(g(b)).";
    let part = "node(node(#bot, #bot, #bot), #bot, #bot)";
    let goal = format!("g(c) -> node(node({part}, {part}, {part}), #bot, #bot)");
    let found = search(rules, &goal, |options| {
        (options.calculus, options.derived_rules) = (Some(crwlf_syntax::Calculus::Paper), true)
    });
    assert!(found.claim == Claim::Proved && found.work < 2_000_000, "{:?} after {}", found.claim, found.work);
}
