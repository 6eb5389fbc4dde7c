//! With or without the derived rules, the prover is fair, lazy, tabled and linear.

use crwlf_prove::{Claim, Reason};
use crwlf_syntax::Calculus;

use crate::{Adjust, proves, search};

/// `goal` holds `{#}` where the size goes.
#[track_caller]
fn is_linear(rules: impl Fn(usize) -> String, goal: &str) {
    let [small, large] = [2_000, 20_000].map(|n| proves(&rules(n), &goal.replace("{#}", &n.to_string())));
    assert!(large < 16 * small, "{goal}: {small} steps, then {large}");
}

#[test]
fn plain_recursion_is_linear() {
    is_linear(|_| String::new(), "length(down({#})) == {#}");
}

#[test]
fn recursion_on_an_infinite_list_is_linear() {
    is_linear(|_| String::new(), "length(take({#}, from(z))) == {#}");
    is_linear(|_| "pairs(p(A, B)) -> [A|pairs(p(B, s(A)))].".into(), "nth({#}, pairs(p(z, z))) <> z");
}

#[test]
fn deep_conditions_on_an_infinite_list_are_linear() {
    let rules = "in(X, [Y|_]) -> true <= X == Y. in(X, [_|Ys]) -> true <= in(X, Ys).";
    is_linear(|_| rules.into(), "in(absent, take({#}, from(z))) <| {#fail}");
}

#[test]
fn a_table_keyed_by_numerals_is_linear() {
    let table = |n| (0..n).map(|from| format!("next({from}) -> {}.\n", from + 1)).collect::<String>();
    is_linear(|n| table(n) + "walk(X) -> walk(next(X)) <= X <> end.", "walk(0) <| {#fail}");
}

#[test]
fn a_table_with_nested_patterns_picks_every_rule_that_may_match() {
    let table: String = (0..40).map(|n| format!("at(p(c{}, X), d{}) -> r{n}(X).\n", n / 5, n % 5)).collect();
    let rules = table + "at(p(_, x), _) -> any. none(a) -> a.";
    proves(&rules, "at(p(c3, x), d2) <| {r17(x), any}");
    proves(&rules, "at(p(none(b), x), d2) <| {any}");
    proves(&rules, "at(p(V, y), other) <| {#fail}");
    let blocked = search(&rules, "at(p(V, x), d2)", |_| {});
    assert_eq!(blocked.claim, Claim::Undecided(Reason::Variable("V".into())));
    assert!(blocked.statement.ends_with("<| {any,#bot}"), "{}", blocked.statement);
}

#[test]
fn calls_behind_a_wrapped_conditional_are_tabled() {
    let rules = "cond(C, T, E) -> if(C, T, E).
        xor(A, B) -> cond(A, not(B), B).
        odd(N) -> cond(leq(N, 1), leq(1, N), xor(odd(pred(N)), odd(pred(pred(N))))).";
    // The parity of Fibonacci numbers, by 2^200 calls without a table.
    proves(rules, "odd(300) == false");
    proves(rules, "odd(301) == true");
}

#[test]
fn a_game_that_needs_laziness_in_every_position_is_tabled() {
    let rules = "pick(s(N)) -> N. pick(s(N)) -> pick(N).
        move([N|Ns]) -> [pick(N)|Ns]. move([N|Ns]) -> [N|move(Ns)].
        win(P) -> leave(move(P)).
        leave(P) -> P <= P == P, nth(2, from(z)) == 2, fails(win(P)).";
    proves(rules, "win([3, 5, 7, 9]) <| {[3, 5, 7, 1]}");
}

#[test]
fn little_is_spent_on_an_infinite_list_whose_elements_take_work() {
    let rules = "source(N) -> if(leq(2, add(N, N)), [N|source(s(N))], source(s(N))).
        skip([_|Xs]) -> Xs. thin([X|Xs]) -> [X|thin(skip(Xs))].";
    let work = proves(rules, "nth(100, thin(thin(source(2)))) == 402");
    assert!(work < 1_500_000, "{work}");
}

const TOWERS: &str = "append([], Ys) -> Ys. append([X|Xs], Ys) -> [X|append(Xs, Ys)].
    moves(z, _, _, _) -> [].
    moves(s(N), A, B, C) -> append(moves(N, A, C, B), [m(A, B)|moves(N, C, B, A)]).";

#[test]
fn little_is_spent_on_a_vast_list_of_which_only_the_start_is_read() {
    let work = proves(TOWERS, "nth(5000, moves(60, a, b, c))");
    assert!(work < 8_000_000, "{work}");
}

#[test]
fn memory_that_full_evaluation_filled_in_vain_is_used_again() {
    let rules = format!("{TOWERS} at(N, [X|Xs]) -> if(leq(N, z), X, at(pred(N), Xs)).");
    let found = search(&rules, "at(1000, moves(60, a, b, c))", |options| options.max_memory = 48);
    assert_eq!(found.claim, Claim::Proved);
}

#[test]
fn a_test_prunes_its_generator() {
    let rules = "bits(z) -> []. bits(s(N)) -> [o|bits(N)]. bits(s(N)) -> [i|bits(N)].
        zigzag([_]) -> true. zigzag([X, Y|Ys]) -> zigzag([Y|Ys]) <= X <> Y.
        check([o|Xs]) -> length(Xs) <= zigzag([o|Xs]).";
    proves(rules, "check(bits(80)) <| {79}");
}

#[test]
fn a_lazy_value_that_shares_its_halves_is_not_walked_as_a_tree() {
    let rules = "twice(T) -> p(T, T). big(z, T) -> T. big(s(N), T) -> twice(big(N, T)).";
    proves(rules, "big(60, nth(3, from(z))) == big(60, 3)");
    proves(rules, "big(60, nth(3, from(z)))");
}

#[test]
fn endless_alternatives_starve_no_other() {
    let rules = "bush(N) -> true <= bush(l(N)) == bush(r(N)).
        both(z, z) -> true.
        late(z) -> true. late(s(N)) -> true <= grow(z) == true, late(N) == false.
        any(N) -> any(s(N)). any(N) -> N.";
    proves(rules, "both(bush(z), length(down(1000))) <| {#fail}");
    proves(rules, "late(100) <| {#fail}");
    // The endless first condition needs the argument too, each time deeper down.
    proves("f(V) -> a <= g(f(V)) <> V, V <> V. f(V) -> b <= nth(0, from(z)) == z. g(a) -> a.", "f(f(X)) <| {b}");
    proves(rules, "any(z) == 100");
    proves(rules, "any(z) -> 100");
    proves(rules, "p(from(z), z) <> p(from(z), 1)");
}

#[test]
fn endless_choices_starve_no_other_alternative() {
    let rules = "bits -> [o|bits]. bits -> [i|bits]. either -> bits. either -> none.
        stuck(X) -> true <= X == X, length([a]) == z.
        differs(X) -> true <= either <> X.";
    proves(rules, "stuck(bits) <| {#fail}");
    proves(rules, "differs(bits) <| {true}");
}

#[test]
fn a_sas_that_squares_at_each_level_is_kept_shallow() {
    proves("f(X) -> s(f(X)). f(X) -> X <= f(f(X)) <> X.", "f(f(b)) -> b");
    proves("f -> [[f|f]|z]. f -> z. g -> f <= f <> f. h(V) -> [] <= V == g. h(z) -> z.", "h(f) -> []");
}

#[test]
fn an_exact_sas_may_need_coarser_arguments() {
    // The best SAS of `twice` is {z}, which gives `id` one tuple and so one member.
    proves("twice -> z. twice -> z. id(X) -> X.", "id(twice) <| {z, #bot}");
    let once = search("once -> z. id(X) -> X.", "id(once) <| {z, #bot}", |_| {});
    assert_eq!(once.claim, Claim::Undecided(Reason::Underivable));
}

#[test]
fn an_exact_sas_may_have_many_members() {
    let members: Vec<String> = (0..14).map(|n| n.to_string()).collect();
    let rest = format!("{}#bot{}", "s(".repeat(14), ")".repeat(14));
    proves("nat -> z. nat -> s(nat).", &format!("nat <| {{{}, {rest}}}", members.join(", ")));
}

#[test]
fn it_says_at_once_what_is_in_the_way() {
    let ring: String =
        (0..500).map(|n| format!("next(n{n}) -> n{}. next(n{n}) -> n{}.\n", (n + 1) % 500, n * 7 % 500)).collect();
    let rules = ring + "reach(X) -> reach(next(X)). spin(X) -> spin(X).";
    let reason = |goal| match search(&rules, goal, |options| options.max_steps = 200_000).claim {
        Claim::Undecided(reason) => reason,
        other => panic!("{goal}: {other:?}"),
    };
    assert!(matches!(reason("reach(n0)"), Reason::Cycle(call) if call.starts_with("reach(n")));
    assert!(matches!(reason("spin(from(z))"), Reason::Cycle(call) if call.starts_with("spin(")));
    assert_eq!(reason("take(N, from(z))"), Reason::Variable("N".into()));
    assert_eq!(reason("add(#bot, z)"), Reason::Bottom);
}

#[test]
fn a_blocked_rule_beside_an_infinite_value_leaves_more_to_refine() {
    let source = crwlf_syntax::parse("test", "h([]) -> []. h(X) -> [X|h(X)].").unwrap();
    for blocked in ["h(#bot)", "h(X)"] {
        let mut program = source.program.clone();
        let goals = ["h(#fail)", blocked].map(|goal| program.ask(goal).unwrap().0.goal);
        let mut options = crwlf_prove::Options::default();
        (options.calculus, options.derived_rules, options.max_steps) = (Some(Calculus::Paper), false, 1000);
        let attempt = crwlf_prove::prove(&program, &goals, &options);
        assert_eq!(attempt.outcomes[1].claim, Claim::Undecided(Reason::Steps), "{blocked}");
    }
}

#[test]
fn a_limit_leaves_a_readable_part_of_the_value() {
    let limits: [(Adjust, Reason); 2] =
        [(|options| options.max_steps = 100_000, Reason::Steps), (|options| options.max_memory = 8, Reason::Memory)];
    for (adjust, reason) in limits {
        let found = search("", "from(z)", adjust);
        assert_eq!(found.claim, Claim::Undecided(reason));
        assert!(found.statement.starts_with("from(z) <| {[z,s(z),s(s(z)),") && found.statement.ends_with("|#bot]}"));
    }
}

#[test]
fn a_test_prunes_a_generator_whose_rules_overlap() {
    let rules = "insert(X, Ys) -> [X|Ys]. insert(X, [Y|Ys]) -> [Y|insert(X, Ys)].
        perm([]) -> []. perm([X|Xs]) -> insert(X, perm(Xs)).
        sorted([_]) -> true. sorted([X, Y|Ys]) -> sorted([Y|Ys]) <= leq(X, Y).
        check(Xs) -> Xs <= sorted(Xs).";
    // There are 39,916,800 permutations.
    proves(rules, "check(perm(down(11))) <| {[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10]}");
}

#[test]
fn writing_out_the_rules_of_the_paper_counts_towards_the_memory() {
    let claim = |derived_rules| {
        search("", "length(down(150000))", |options| (options.derived_rules, options.max_memory) = (derived_rules, 80))
            .claim
    };
    assert_eq!([claim(false), claim(true)], [Claim::Undecided(Reason::Memory), Claim::Proved]);
}
