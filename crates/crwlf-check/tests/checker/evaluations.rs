//! Tag 19: values, hints and derivations of calls.

use crate::records::{PAPER, PRUNED, WELLFOUNDED, outcome, table};

const ALL: [u32; 3] = [PAPER, PRUNED, WELLFOUNDED];

#[test]
fn a_c_term_is_its_own_value_and_constructors_multiply() {
    table(
        &ALL,
        "",
        &[
            ("evaluation {p(X,s(#fail))}", "p(X,s(#fail)) <| {p(X,s(#fail))}"),
            ("evaluation {s(#bot)}", "s(#bot) <~ {s(#bot)}"),
            ("evaluation {s(loop)} leave", "s(loop) <~ {s(#bot)}"),
            ("evaluation {p(coin,coin)} derive ^1", "p(coin,coin) <| {p(s(z),s(z)),p(s(z),z),p(z,s(z)),p(z,z)}"),
            ("evaluation {w(a,coin,b)} derive", "w(a,coin,b) <| {w(a,s(z),b),w(a,z,b)}"),
        ],
    );
}

#[test]
fn a_call_has_a_hint_for_each_tuple() {
    table(
        &ALL,
        "",
        &[
            ("evaluation {twice(coin)} derive derive derive", "twice(coin) <| {p(s(z),s(z)),p(z,z)}"),
            ("evaluation {twice(coin)} derive derive leave", "twice(coin) <~ {#bot,p(z,z)}"),
            ("evaluation {twice(coin)} derive leave derive", "twice(coin) <~ {#bot,p(s(z),s(z))}"),
            ("evaluation {k(coin)} derive derive derive", "k(coin) <| {z}"),
            ("evaluation {k(loop)} leave derive", "k(loop) <| {z}"),
            ("evaluation {loop} derive derive leave", "loop <~ {#bot}"),
        ],
    );
}

#[test]
fn the_last_argument_changes_fastest() {
    let rows = [
        ("derive leave leave leave", "p(z,a)"),
        ("leave derive leave leave", "p(z,b)"),
        ("leave leave derive leave", "p(s(z),a)"),
    ];
    for (hints, member) in rows {
        let record = format!("evaluation {{both(coin,or(a,b))}} derive derive {hints}");
        let expected = format!("both(coin,or(a,b)) <~ {{#bot,{member}}}");
        assert_eq!(outcome(PRUNED, "both(X, Y) -> p(X, Y).", &[&record]), expected);
    }
}

#[test]
fn only_the_paper_calculus_keeps_failure_beside_other_members() {
    let rows = [
        ("{add(z,z)} derive", "add(z,z) <| {#fail,z}", "add(z,z) <| {z}"),
        ("{isz(coin)} derive derive derive", "isz(coin) <| {#fail,true}", "isz(coin) <| {true}"),
        ("{isz(coin)} derive leave derive", "isz(coin) <~ {#bot,#fail}", "isz(coin) <~ {#bot}"),
        ("{or(#fail,s(#fail))} derive", "or(#fail,s(#fail)) <| {#fail,s(#fail)}", "or(#fail,s(#fail)) <| {s(#fail)}"),
        ("{or(#fail,#fail)} derive", "or(#fail,#fail) <| {#fail}", "or(#fail,#fail) <| {#fail}"),
        ("{none} gather 1 derive derive 0", "none <~ {#bot,#fail}", "none <~ {#bot}"),
    ];
    for (record, paper, pruned) in rows {
        let record = format!("evaluation {record}");
        table(&[PAPER], "", &[(&record, paper)]);
        table(&[PRUNED, WELLFOUNDED], "", &[(&record, pruned)]);
    }
}

#[test]
fn a_rule_matches_clashes_or_is_blocked() {
    // With many rules the checker asks a trie instead of trying each, so the same calls are made in both ways.
    let more: String = (0..9).map(|n| format!("f(c{n}, X) -> c{n}.")).collect();
    for padding in ["", &more] {
        table(
            &[PRUNED],
            &format!("f(s(X), p(a, Y)) -> p(Y, X). f(z, s(z)) -> b. {padding}"),
            &[
                ("evaluation {f(s(b),p(a,X))} derive", "f(s(b),p(a,X)) <| {p(X,b)}"),
                ("evaluation {f(s(#bot),p(a,#fail))} derive", "f(s(#bot),p(a,#fail)) <~ {p(#fail,#bot)}"),
                ("evaluation {f(z,s(z))} derive", "f(z,s(z)) <| {b}"),
                ("evaluation {f(z,s(a))} derive", "f(z,s(a)) <| {#fail}"),
                ("evaluation {f(z,s(#fail))} derive", "f(z,s(#fail)) <| {#fail}"),
                ("evaluation {f(z,p(#bot,z))} derive", "f(z,p(#bot,z)) <| {#fail}"),
                ("evaluation {f(z,s(#bot))} derive", "f(z,s(#bot)) <~ {#bot}"),
                ("evaluation {f(z,s(X))} derive", "f(z,s(X)) <~ {#bot}"),
                ("evaluation {f(s(z),X)} derive", "f(s(z),X) <~ {#bot}"),
                ("evaluation {f(s(z),#bot)} derive", "f(s(z),#bot) <~ {#bot}"),
                ("evaluation {f(s(z),#fail)} derive", "f(s(z),#fail) <| {#fail}"),
                ("evaluation {f(s(z),p(b,z))} derive", "f(s(z),p(b,z)) <| {#fail}"),
                ("evaluation {f(#fail,#bot)} derive", "f(#fail,#bot) <| {#fail}"),
            ],
        );
    }
    table(&ALL, "f(s(X), z) -> X.", &[("evaluation {f(#bot,a)} derive", "f(#bot,a) <| {#fail}")]);
}

#[test]
fn many_rules_are_taken_in_program_order() {
    let program = format!("f(a) -> r0. f(X) -> r1. f(a) -> r2. {} f(X) -> r3.", "f(b) -> z.".repeat(9));
    for position in 0..4 {
        let record = format!("evaluation {{f(a)}} gather 1 derive {position}");
        assert_eq!(outcome(PAPER, &program, &[&record]), format!("f(a) <~ {{#bot,r{position}}}"));
    }
    table(&[PAPER], &program, &[("evaluation {f(a)} gather 1 derive 4", "f(a) <~ {#bot,#fail}")]);
}

#[test]
fn many_rules_give_failure_only_if_one_clashes() {
    let program = format!("{} f(z) -> b.", "f(X) -> a.".repeat(9));
    let rows = [("evaluation {f(z)} derive", "f(z) <| {a,b}"), ("evaluation {f(c)} derive", "f(c) <| {#fail,a}")];
    table(&[PAPER], &program, &rows);
}

#[test]
fn conditions_are_taken_in_order_until_one_fails() {
    table(
        &ALL,
        "f(X, Y) -> k(X) <= X == k(X), Y <> k(Y). g(X, Y) -> a <= or(X, Y) == or(z, b).",
        &[
            ("evaluation {f(z,a)} derive derive derive derive", "f(z,a) <| {z}"),
            ("evaluation {f(a,a)} derive derive", "f(a,a) <| {#fail}"),
            ("evaluation {f(z,z)} derive derive ^1", "f(z,z) <| {#fail}"),
            ("evaluation {f(z,a)} derive leave derive", "f(z,a) <~ {#bot}"),
            ("evaluation {f(z,a)} derive derive leave", "f(z,a) <~ {#bot}"),
            ("evaluation {f(z,z)} derive leave derive", "f(z,z) <| {#fail}"),
            ("evaluation {f(X,a)} derive derive derive", "f(X,a) <~ {#bot}"),
            ("evaluation {g(a,z)} derive derive derive", "g(a,z) <| {a}"),
            ("evaluation {g(b,a)} derive derive derive", "g(b,a) <| {a}"),
            ("evaluation {g(a,s(#bot))} derive derive derive", "g(a,s(#bot)) <| {#fail}"),
            ("evaluation {g(a,s(#fail))} derive derive derive", "g(a,s(#fail)) <| {#fail}"),
            ("evaluation {g(a,#bot)} derive derive derive", "g(a,#bot) <~ {#bot}"),
        ],
    );
}

#[test]
fn fails_is_false_true_or_unknown() {
    table(
        &ALL,
        "",
        &[
            ("evaluation {fails(X)}", "fails(X) <| {false}"),
            ("evaluation {fails(s(#bot))}", "fails(s(#bot)) <| {false}"),
            ("evaluation {fails(or(#bot,a))} derive", "fails(or(#bot,a)) <| {false}"),
            ("evaluation {fails(none)} derive derive", "fails(none) <| {true}"),
            ("evaluation {fails(loop)} leave", "fails(loop) <~ {#bot}"),
            ("evaluation {fails(or(#fail,#bot))} derive", "fails(or(#fail,#bot)) <~ {#bot}"),
        ],
    );
}

#[test]
fn a_reference_needs_a_call_step_about_the_same_call() {
    let wrong = |call: &str, found: &str| format!("error: expected a call step about {call}, found {found}");
    table(
        &ALL,
        "",
        &[
            ("evaluation {k(a)} derive | evaluation $0 ^2", "k(a) <| {z}"),
            ("evaluation {k(a)} derive | evaluation $0 ^1", &wrong("k(a)", "k(a) <| {z}")),
            ("evaluation {k(a)} ^1", &wrong("k(a)", "k(a) <| {#bot}")),
            ("evaluation {p(k(a),k(b))} derive ^1", &wrong("k(b)", "k(a) <| {z}")),
            ("evaluation {p(k(z),isz(z))} derive ^1", &wrong("isz(z)", "k(z) <| {z}")),
            ("evaluation {p(k(#bot),k(b))} derive ^1", &wrong("k(b)", "k(#bot) <| {z}")),
            ("evaluation {loop} derive ^2", "error: the distance 2 does not lead to an earlier entry"),
        ],
    );
}

#[test]
fn a_cut_counts_only_branching_constructors() {
    table(
        &ALL,
        "id(X) -> X.",
        &[
            ("evaluation {id(s(s(z)))} cut 1 derive", "id(s(s(z))) <| {s(s(z))}"),
            ("evaluation {id(p(s(z),X))} cut 1 derive", "id(p(s(z),X)) <| {p(s(z),X)}"),
            (
                "evaluation {id(s(p(s(p(a,b)),#fail)))} cut 1 derive",
                "id(s(p(s(p(a,b)),#fail))) <~ {s(p(s(#bot),#fail))}",
            ),
            (
                "evaluation {id(p(p(a,b),p(p(a,b),a)))} cut 2 derive",
                "id(p(p(a,b),p(p(a,b),a))) <~ {p(p(a,b),p(#bot,a))}",
            ),
            ("evaluation {or(p(a,p(a,a)),p(a,p(b,b)))} cut 1 derive", "or(p(a,p(a,a)),p(a,p(b,b))) <~ {p(a,#bot)}"),
            ("evaluation {loop} cut 1 leave", "loop <~ {#bot}"),
            (
                "evaluation {p(coin,coin)} cut 1 derive cut 2 ^1",
                "p(coin,coin) <| {p(s(z),s(z)),p(s(z),z),p(z,s(z)),p(z,z)}",
            ),
            ("evaluation {coin} cut 0 derive", "error: expected a depth or count of 1 or more, found 0"),
        ],
    );
}

#[test]
fn a_gather_takes_members_by_their_order() {
    table(
        &ALL,
        "down -> or(s(z), z). down -> s(z). down -> a.",
        &[
            ("evaluation {coin} gather 1 derive 0", "coin <~ {#bot,z}"),
            ("evaluation {coin} gather 1 derive 1", "coin <~ {#bot,s(z)}"),
            ("evaluation {coin} gather 3 derive 1 ^1 0 ^1 1", "coin <~ {#bot,s(z),z}"),
            ("evaluation {coin} gather 1 gather 2 derive 1 ^1 0 0", "coin <~ {#bot,s(z)}"),
            ("evaluation {coin} gather 1 gather 2 derive 1 ^1 0 2", "coin <~ {#bot}"),
            ("evaluation {down} gather 1 derive derive 0", "down <~ {#bot,s(z)}"),
            ("evaluation {down} gather 1 derive derive 2", "down <~ {#bot,a}"),
            ("evaluation {k(a)} gather 2 leave 0 derive 0", "k(a) <~ {#bot,z}"),
            ("evaluation {down} gather 1 derive derive 3", "error: there is no member 3"),
            ("evaluation {coin} gather 0", "error: expected a depth or count of 1 or more, found 0"),
        ],
    );
}

#[test]
fn about_is_a_step_about_one_expression() {
    table(
        &ALL,
        "",
        &[
            ("evaluation {same(k(a))} derive", "k(a) <| {z}"),
            ("evaluation {r9(a,a)}", "error: expected a step about one expression, found a == a"),
            ("evaluation 0", "error: the distance 0 does not lead to an earlier entry"),
        ],
    );
}
