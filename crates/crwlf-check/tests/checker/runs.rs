//! Tags 20 and 21: the moves of a run, its guards and what it concludes.

use crate::records::{PAPER, PRUNED, WELLFOUNDED, outcome, table};

const ALL: [u32; 3] = [PAPER, PRUNED, WELLFOUNDED];
const PRUNING: [u32; 2] = [PRUNED, WELLFOUNDED];

fn expected(what: &str, found: &str) -> String {
    format!("error: expected {what}, found {found}")
}

#[test]
fn a_run_yields_its_node_with_bottom_for_what_is_not_done() {
    table(
        &ALL,
        "",
        &[
            ("run {p(X,#fail)} 0 end", "p(X,#fail) <| {p(X,#fail)}"),
            ("run {X} 0 end", "X <| {X}"),
            ("run {#fail} 0 end", "#fail <| {#fail}"),
            ("run {#bot} 0 end", "#bot <~ {#bot}"),
            ("run {s(loop)} 0 end", "s(loop) <~ {s(#bot)}"),
            ("run {p(a,w(b,p(loop,c),z))} 0 end", "p(a,w(b,p(loop,c),z)) <~ {p(a,w(b,p(#bot,c),z))}"),
            ("run {k(loop)} 0 unfold end", "k(loop) <| {z}"),
            ("run {loop} 0 unfold unfold end", "loop <~ {#bot}"),
            ("run {none} 0 unfold unfold inspect 0 end", "none <| {#fail}"),
        ],
    );
}

#[test]
fn the_trace_forks_and_ends_where_the_rules_do() {
    table(
        &ALL,
        "",
        &[
            ("run {coin} 0 unfold fork 2 end end", "coin <| {s(z),z}"),
            ("run {coin} 0 unfold end", &expected("a fork", "the end")),
            ("run {coin} 0 unfold fork 3 end end end", "error: needs 2 branches, but has 3"),
            ("run {coin} 0 unfold fork 1 end", "error: needs 2 branches, but has 1"),
            ("run {k(a)} 0 unfold fork 1 end", &expected("probe, vouch or the end of the branch", "a fork")),
            ("run {#fail} 0 unfold", &expected("the end of the branch", "unfold")),
            ("run {#bot} 0 probe 0", &expected("the end of the branch", "probe")),
            ("run {coin} 0 15", &expected("a move for a call", "the code 15")),
        ],
    );
}

#[test]
fn a_branch_may_be_abandoned_anywhere() {
    table(
        &ALL,
        "",
        &[
            ("run {a} 0 abandon", "a <~ {#bot}"),
            ("run {#fail} 0 abandon", "#fail <~ {#bot}"),
            ("run {coin} 0 abandon", "coin <~ {#bot}"),
            ("run {coin} 0 unfold abandon", "coin <~ {#bot}"),
            ("run {or(coin,a)} 0 unfold fork 2 unfold abandon end", "or(coin,a) <~ {#bot,a}"),
            ("test-run == {a} {a} decide 0 abandon", &expected("a branch that passes", "none")),
        ],
    );
}

#[test]
fn each_move_has_its_place() {
    table(
        &ALL,
        "f(X) -> a <= X == a. g -> a <= a == a. g -> b.",
        &[
            ("run {isz(z)} 0 inspect 0", &expected("a move for a call", "inspect")),
            ("run {isz(z)} 0 unfold unfold", &expected("a move for a match", "unfold")),
            ("run {isz(z)} 0 unfold test 0", &expected("a move for a match", "test")),
            ("run {f(a)} 0 unfold keep", &expected("a move for a row that is alone", "keep")),
            ("run {g} 0 unfold decide 0", &expected("a move for a row", "decide")),
            ("run {f(a)} 0 unfold test 0 lemma 1", &expected("a move for a comparison", "lemma")),
        ],
    );
}

#[test]
fn a_cell_is_shared_and_each_branch_starts_from_the_fork() {
    table(
        &ALL,
        "",
        &[
            ("run {twice(coin)} 0 unfold probe 0 unfold fork 2 end end", "twice(coin) <| {p(s(z),s(z)),p(z,z)}"),
            (
                "run {p(coin,coin)} 0 probe 1 unfold fork 2 probe 0 unfold fork 2 end end end",
                "p(coin,coin) <~ {p(s(z),#bot),p(z,s(z)),p(z,z)}",
            ),
            // The second branch has neither the cells nor the values of the first.
            (
                "run {or(s(k(a)),s(k(b)))} 0 unfold fork 2 probe 1 unfold end end",
                "or(s(k(a)),s(k(b))) <~ {s(#bot),s(z)}",
            ),
            ("run {or(k(loop),a)} 0 unfold fork 2 unfold end probe 2", "error: there is no cell of age 2"),
        ],
    );
    let add = "inspect 0 unfold fork 2 end probe 0 unfold inspect 0 end";
    table(&PRUNING, "", &[(&format!("run {{double(coin)}} 0 unfold unfold {add}"), "double(coin) <| {s(s(z)),z}")]);
}

#[test]
fn a_cell_that_ends_in_another_is_done_with_it() {
    let program = "id(X) -> X. share(X) -> p(id(X), X).";
    table(
        &ALL,
        program,
        &[
            ("run {share(coin)} 0 unfold probe 0 unfold unfold fork 2 end end", "share(coin) <| {p(s(z),s(z)),p(z,z)}"),
            ("run {share(isz(a))} 0 unfold probe 0 unfold unfold inspect 0 end", "share(isz(a)) <| {p(#fail,#fail)}"),
            ("run {share(coin)} 0 unfold probe 0 unfold probe 1", &expected("the age of a waiting cell", "1")),
        ],
    );
}

#[test]
fn what_was_read_in_one_branch_is_not_taken_for_another() {
    // Each branch reads the same node before it yields it: once unfinished, and once with its own values.
    table(
        &PRUNING,
        "look(X) -> X <= X <> a.",
        &[(
            "run {look(p(k(a),s(coin)))} 0 unfold test 0 decide 0 probe 1 unfold probe 0 unfold fork 2 end end",
            "look(p(k(a),s(coin))) <| {p(z,s(s(z))),p(z,s(z))}",
        )],
    );
    table(
        &PRUNING,
        "",
        &[(
            "run {p(s(coin),coin)} 0 probe 1 unfold fork 2 probe 0 unfold fork 2 end end probe 0 unfold fork 2 end end",
            "p(s(coin),coin) <| {p(s(s(z)),s(z)),p(s(s(z)),z),p(s(z),s(z)),p(s(z),z)}",
        )],
    );
}

#[test]
fn a_node_reads_anew_once_a_cell_below_it_is_done() {
    let record = "run {look(s(k(a)))} 0 unfold test 0 decide 0 probe 0 unfold end";
    table(&ALL, "look(X) -> X <= X <> a.", &[(record, "look(s(k(a))) <| {s(z)}")]);
}

#[test]
fn inspect_drops_the_rows_that_clash() {
    let not_inspected = "a column that is not inspected and in which some row has a constructor";
    table(
        &PRUNING,
        "f(p(z, X), Y) -> w(X, Y, a). f(p(s(X), Y), z) -> w(X, Y, b). g(z) -> a. g(X) -> X.",
        &[
            ("run {f(p(z,a),b)} 0 unfold inspect 0 inspect 2 end", "f(p(z,a),b) <| {w(a,b,a)}"),
            ("run {f(p(s(a),b),z)} 0 unfold inspect 1 inspect 0 inspect 2 end", "f(p(s(a),b),z) <| {w(a,b,b)}"),
            ("run {f(p(k(a),a),b)} 0 unfold inspect 0 inspect 2 unfold end", "f(p(k(a),a),b) <| {w(a,b,a)}"),
            ("run {f(p(s(a),b),a)} 0 unfold inspect 0 inspect 2 inspect 1 end", "f(p(s(a),b),a) <| {#fail}"),
            ("run {f(#fail,z)} 0 unfold inspect 0 end", "f(#fail,z) <| {#fail}"),
            ("run {f(#bot,z)} 0 unfold inspect 0 end", "f(#bot,z) <~ {#bot}"),
            ("run {f(X,z)} 0 unfold inspect 0 end", "f(X,z) <~ {#bot}"),
            ("run {g(z)} 0 unfold inspect 0 fork 2 end end", "g(z) <| {a,z}"),
            ("run {g(s(b))} 0 unfold inspect 0 end", "g(s(b)) <| {s(b)}"),
            ("run {s(g(#fail))} 0 probe 0 unfold inspect 0 end", "s(g(#fail)) <| {s(#fail)}"),
            ("run {f(p(z,a),b)} 0 unfold inspect 0 inspect 0", &expected(not_inspected, "0")),
            ("run {f(p(z,a),b)} 0 unfold inspect 0 inspect 3", &expected(not_inspected, "3")),
            ("run {f(p(z,a),b)} 0 unfold inspect 2", &expected(not_inspected, "2")),
        ],
    );
}

#[test]
fn a_cell_is_forced_only_if_every_row_needs_it() {
    let full = "a column in which every row has a constructor, since its cell is not done";
    table(
        &PRUNING,
        "g(z) -> a. g(X) -> b. h(z, z) -> a. h(X, s(Y)) -> Y.",
        &[
            // Forcing `none` would prove that g(none) fails.
            ("run {g(none)} 0 unfold inspect 0", &expected(full, "0")),
            ("run {g(none)} 0 unfold split 0 fork 2 inspect 0 unfold unfold inspect 0 end end", "g(none) <| {b}"),
            ("run {g(none)} 0 unfold probe 0 unfold unfold inspect 0 inspect 0 end", "g(none) <| {b}"),
            ("run {g(k(a))} 0 unfold split 0 fork 2 inspect 0 unfold end end", "g(k(a)) <| {a,b}"),
            ("run {h(z,s(b))} 0 unfold split 0 fork 2 inspect 1 end inspect 1 end", "h(z,s(b)) <| {b}"),
            ("run {h(z,z)} 0 unfold split 1", &expected("a column in which some row has a variable", "1")),
            (
                "run {h(z,z)} 0 unfold inspect 0 split 0",
                &expected("a column that is not inspected and in which some row has a constructor", "0"),
            ),
        ],
    );
}

#[test]
fn branches_widen_a_match_independently() {
    let program = "f(p(X, Y), s(Z)) -> w(X, Y, Z). f(s(X), p(Y, Z)) -> w(Z, Y, X). \
                   shape -> p(a, b). shape -> s(c).";
    let trace = "inspect 0 unfold fork 2 inspect 1 unfold fork 2 end end inspect 1 unfold fork 2 end end";
    table(
        &PRUNING,
        program,
        &[(&format!("run {{f(shape,shape)}} 0 unfold {trace}"), "f(shape,shape) <| {w(a,b,c),w(b,a,c)}")],
    );
}

#[test]
fn widening_a_match_keeps_its_columns_and_the_nodes_that_were_built_since() {
    // The further arguments of `via` move the match of `f` along the heap.
    for padding in 0..6 {
        let variables: String = (0..padding).map(|n| format!(", V{n}")).collect();
        let program =
            format!("via(X{variables}) -> f(wrap(X), b). wrap(X) -> s(id(X)). id(X) -> X. f(s(X), Y) -> p(X, Y).");
        let call = format!("via(a{})", ",c".repeat(padding));
        let record = format!("run {{{call}}} 0 unfold unfold inspect 0 unfold probe 0 unfold end");
        table(&ALL, &program, &[(&record, &format!("{call} <| {{p(a,b)}}"))]);
    }
}

#[test]
fn two_matches_of_a_function_may_inspect_in_different_orders() {
    let (first, second) = ("probe 1 unfold inspect 0 inspect 1", "probe 0 unfold inspect 1 inspect 0");
    let record = format!("run {{p(f(z,s(a)),f(z,s(b)))}} 0 {first} {second} end");
    table(&ALL, "f(z, s(Y)) -> Y.", &[(&record, "p(f(z,s(a)),f(z,s(b))) <| {p(a,b)}")]);
}

#[test]
fn a_row_that_is_alone_passes_its_conditions_in_order_or_fails_at_any() {
    table(
        &ALL,
        "f(X, Y) -> a <= X == a, Y <> a.",
        &[
            ("run {f(a,b)} 0 unfold test 0 decide 0 test 0 decide 0 end", "f(a,b) <| {a}"),
            ("run {f(a,b)} 0 unfold test 0 decide 0 end", "f(a,b) <~ {#bot}"),
            ("run {f(loop,a)} 0 unfold test 1 decide 0 end", "f(loop,a) <| {#fail}"),
            // Passing the second does not count, for it or for the first.
            ("run {f(a,b)} 0 unfold test 1 decide 0 test 0 decide 0 end", "f(a,b) <~ {#bot}"),
            ("run {f(b,b)} 0 unfold test 1 decide 0 test 1 decide 0 end", "f(b,b) <~ {#bot}"),
            ("run {f(a,b)} 0 unfold test 0 decide 0 test 1", "error: there is no condition left at position 1"),
        ],
    );
}

#[test]
fn rows_are_dropped_or_kept_and_then_fork() {
    let program = "f(X) -> r1 <= X == a. f(X) -> r2 <= X <> b, X <> c. f(X) -> r3 <= X == c.";
    let (test, all) = ("test 0 decide 0", "run {f(a)} 0 unfold");
    table(
        &PRUNING,
        program,
        &[
            (&format!("{all} {test} {test} {test} {test} fork 2 end end"), "f(a) <| {r1,r2}"),
            (&format!("{all} keep keep keep fork 3 {test} end {test} {test} end {test} end"), "f(a) <| {r1,r2}"),
            (&format!("{all} keep {test} keep {test} fork 2 end {test} end"), "f(a) <~ {#bot,r2}"),
            (&format!("run {{f(b)}} 0 unfold {test} {test} {test} end"), "f(b) <| {#fail}"),
            (&format!("run {{f(c)}} 0 unfold {test} test 1 decide 0 {test} end"), "f(c) <| {r3}"),
            (&format!("run {{f(c)}} 0 unfold keep test 1 decide 0 keep fork 2 {test} end {test} end"), "f(c) <| {r3}"),
            (
                &format!("run {{f(b)}} 0 unfold keep {test} {test} keep"),
                &expected("a move for a row that is alone", "keep"),
            ),
            (&format!("run {{f(b)}} 0 unfold {test} {test} keep"), &expected("a move for a row that is alone", "keep")),
        ],
    );
}

#[test]
fn a_guard_catches_only_while_it_is_clean() {
    let program = "f -> a <= coin == s(z). f -> b. pick(X) -> a <= X == z. pick(X) -> X. id(X) -> X.";
    table(
        &PRUNING,
        program,
        &[
            ("run {fails(isz(k(a)))} 0 unfold unfold inspect 0 unfold end", "fails(isz(k(a))) <| {false}"),
            ("run {fails(none)} 0 unfold unfold unfold inspect 0 end", "fails(none) <| {true}"),
            ("run {fails(X)} 0 unfold end", "fails(X) <| {false}"),
            ("run {fails(#bot)} 0 unfold end", "fails(#bot) <~ {#bot}"),
            // After a fork one failure says nothing about the other branches.
            (
                "run {fails(isz(coin))} 0 unfold unfold inspect 0 unfold fork 2 end end",
                "fails(isz(coin)) <~ {#bot,false}",
            ),
            ("run {s(or(#fail,a))} 0 probe 0 unfold fork 2 end end", "s(or(#fail,a)) <~ {#bot,s(a)}"),
            ("run {f} 0 unfold test 0 pair 0 unfold fork 2 end pair 0 fork 2 end end", "f <~ {#bot,a,b}"),
            // A guard that begins after the fork is clean, and the one outside it is still not.
            ("run {or(fails(#fail),a)} 0 unfold fork 2 unfold end end", "or(fails(#fail),a) <| {a,true}"),
            (
                "run {fails(or(isz(fails(#fail)),#fail))} 0 unfold unfold fork 2 unfold inspect 0 unfold end end",
                "fails(or(isz(fails(#fail)),#fail)) <~ {#bot}",
            ),
            (
                "run {fails(isz(fails(#fail)))} 0 unfold unfold inspect 0 unfold end",
                "fails(isz(fails(#fail))) <| {true}",
            ),
            // Once a guard is left, a failure is not caught.
            ("run {isz(fails(a))} 0 unfold inspect 0 unfold end", "isz(fails(a)) <| {#fail}"),
            // The cell that failed under the first row holds F for the second.
            ("run {pick(isz(a))} 0 unfold test 0 pair 0 unfold inspect 0 end", "pick(isz(a)) <| {#fail}"),
        ],
    );
}

#[test]
fn a_busy_cell_is_not_forced_again() {
    table(
        &ALL,
        "share(X) -> p(X, isz(X)).",
        &[
            (
                "run {share(coin)} 0 unfold probe 1 probe 0 unfold inspect 0",
                &expected("a cell that is not busy", "coin"),
            ),
            ("run {coin} 0 probe 0", &expected("the age of a waiting cell", "0")),
            ("run {s(k(a))} 0 probe 0 unfold probe 0", &expected("the age of a waiting cell", "0")),
        ],
    );
}

#[test]
fn in_the_paper_calculus_a_failed_branch_needs_a_witness() {
    let witness = "evaluation {add(z,#bot)} derive";
    let no_witness = "a witness with #fail in its set, about this expression or less";
    table(
        &[PAPER],
        "f -> a <= a == b. f -> b.",
        &[
            ("run {add(z,a)} 0 unfold inspect 0 end", "add(z,a) <~ {#bot,a}"),
            (&format!("{witness} | run {{add(z,a)}} $0 unfold inspect 0 end"), "add(z,a) <| {#fail,a}"),
            (&format!("{witness} | run {{add(z,k(a))}} $0 unfold inspect 0 end"), "add(z,k(a)) <~ {#bot}"),
            ("run {or(#fail,a)} 0 unfold fork 2 end end", "or(#fail,a) <~ {#bot,a}"),
            ("run {or(#fail,a)} {either(#fail,#bot)} unfold fork 2 end end", "or(#fail,a) <| {#fail,a}"),
            ("run {add(z,#fail)} 0 unfold inspect 0 end", "add(z,#fail) <| {#fail}"),
            ("run {f} 0 unfold test 0 decide 0 end", "f <~ {#bot,b}"),
            ("run {coin} {coin} unfold fork 2 end end", &expected(no_witness, "coin <| {#bot}")),
            ("run {or(b,a)} {either(#fail,a)} end", &expected(no_witness, "or(#fail,a) <| {a,#fail}")),
            (&format!("{witness} | run {{add(#bot,a)}} $0 end"), &expected(no_witness, "add(z,#bot) <~ {#fail,#bot}")),
            (
                "evaluation {isz(s(k(#bot)))} leave derive | run {isz(s(k(a)))} $0 unfold inspect 0 end",
                "isz(s(k(a))) <| {#fail}",
            ),
        ],
    );
    table(&PRUNING, "", &[("run {or(#fail,a)} 0 unfold fork 2 end end", "or(#fail,a) <| {a}")]);
}

#[test]
fn a_side_failure_dirties_the_guard() {
    let rows = [
        ("{s(add(z,a))} 0 probe 0 unfold inspect 0 end", "s(add(z,a)) <~ {#bot,s(a)}", "s(add(z,a)) <| {s(a)}"),
        (
            "{fails(add(z,#fail))} 0 unfold unfold inspect 0 end",
            "fails(add(z,#fail)) <~ {#bot}",
            "fails(add(z,#fail)) <| {true}",
        ),
    ];
    for (record, paper, pruned) in rows {
        table(&[PAPER], "", &[(&format!("run {record}"), paper)]);
        table(&PRUNING, "", &[(&format!("run {record}"), pruned)]);
    }
    // Here no row is dropped.
    table(&[PAPER], "", &[("run {s(isz(z))} 0 probe 0 unfold inspect 0 end", "s(isz(z)) <| {s(true)}")]);
}

#[test]
fn a_lemma_covers_the_call_and_forks_over_its_members() {
    let not_covered = |step: &str| expected("a step that covers the call", step);
    let program = "id(X) -> X. via(X) -> k(s(X)). f(z, z) -> a. neg(X) -> fails(s(X)).";
    table(
        &PRUNING,
        program,
        &[
            ("evaluation {coin} derive | run {s(coin)} 0 probe 0 lemma $0 fork 2 end end", "s(coin) <| {s(s(z)),s(z)}"),
            ("evaluation {or(s(z),z)} derive | run $0 0 lemma $0 fork 2 end abandon", "or(s(z),z) <~ {#bot,s(z)}"),
            ("evaluation {none} derive derive | run {fails(none)} 0 unfold lemma $0 end", "fails(none) <| {true}"),
            ("evaluation {or(#bot,a)} derive | run {or(loop,a)} 0 lemma $0 fork 2 end end", "or(loop,a) <~ {#bot,a}"),
            ("evaluation {k(s(a))} derive | run {via(a)} 0 unfold lemma $0 end", "via(a) <| {z}"),
            ("evaluation {k(s(#bot))} derive | run {via(loop)} 0 unfold lemma $0 end", "via(loop) <| {z}"),
            ("evaluation {k(#bot)} derive | run {via(loop)} 0 unfold lemma $0 end", "via(loop) <| {z}"),
            ("evaluation {#bot} | run {via(loop)} 0 unfold lemma $0 end", "via(loop) <~ {#bot}"),
            ("evaluation {k(s(z))} derive | run {via(k(a))} 0 unfold probe 0 unfold lemma $0 end", "via(k(a)) <| {z}"),
            ("evaluation {k(s(z))} derive | run {via(k(a))} 0 unfold lemma $0", &not_covered("k(s(z)) <| {z}")),
            ("evaluation {k(s(b))} derive | run {via(a)} 0 unfold lemma $0", &not_covered("k(s(b)) <| {z}")),
            ("evaluation {k(a)} derive | run {via(a)} 0 unfold lemma $0", &not_covered("k(a) <| {z}")),
            ("evaluation {id(s(a))} derive | run {via(a)} 0 unfold lemma $0", &not_covered("id(s(a)) <| {s(a)}")),
            ("evaluation {k(a)} derive | run {k(#bot)} 0 lemma $0", &not_covered("k(a) <| {z}")),
            // A step about the cell's expression would make a choice of its own.
            (
                "evaluation {k(s(loop))} leave derive | run {via(loop)} 0 unfold lemma $0",
                &not_covered("k(s(loop)) <| {z}"),
            ),
            ("run {neg(loop)} 0 unfold lemma {r14(s(#bot))} end", "neg(loop) <| {false}"),
            ("run {not(#fail)} 0 unfold lemma {r13(#fail)} end", "not(#fail) <| {true}"),
            (
                "run {or(a,b)} 0 lemma {either(a,b)}",
                &expected("a set from a record of version 2 or from rule 13 or 14", "or(a,b) <| {a,b}"),
            ),
            ("test-run == {a} {a} decide 0 end | run {coin} 0 lemma $0", &expected("a premise e <| C", "a == a")),
        ],
    );
}

#[test]
fn a_lemma_may_stand_for_a_match_that_has_not_begun() {
    let not_covered = |step: &str| expected("a step that covers the call", step);
    table(
        &PRUNING,
        "f(z, z) -> a.",
        &[
            ("evaluation {f(z,z)} derive | run {f(z,k(a))} 0 unfold probe 0 unfold lemma $0 end", "f(z,k(a)) <| {a}"),
            ("evaluation {f(#bot,b)} derive | run {f(loop,b)} 0 unfold lemma $0 end", "f(loop,b) <| {#fail}"),
            ("evaluation {#bot} | run {f(z,z)} 0 unfold lemma $0 end", "f(z,z) <~ {#bot}"),
            ("evaluation {f(z,z)} derive | run {f(k(a),z)} 0 unfold lemma $0", &not_covered("f(z,z) <| {a}")),
            ("evaluation {f(z,z)} derive | run {f(z,a)} 0 unfold lemma $0", &not_covered("f(z,z) <| {a}")),
            ("evaluation {or(z,z)} derive | run {f(z,z)} 0 unfold lemma $0", &not_covered("or(z,z) <| {z}")),
            (
                "evaluation {f(z,z)} derive | run $0 0 unfold inspect 0 lemma $0",
                &expected("a move for a match that has begun", "lemma"),
            ),
        ],
    );
}

#[test]
fn a_cited_constraint_covers_the_condition_or_its_complement() {
    let wrong = |step: &str| expected("a step by Table 2 that covers the condition or its complement", step);
    table(
        &PRUNING,
        "f(X, Y) -> a <= X == a, s(Y) <> z. g(X) -> a <= X == a. g(X) -> b.",
        &[
            ("run {f(a,loop)} 0 unfold cite 0 {r9(a,a)} cite 0 {r10(s(#bot),z)} end", "f(a,loop) <| {a}"),
            ("run {f(b,a)} 0 unfold cite 1 {r10(s(a),z)} cite 0 {r11(b,a)} end", "f(b,a) <| {#fail}"),
            ("run {f(a,a)} 0 unfold cite 1 {r10(s(a),z)} cite 0 {r9(a,a)} end", "f(a,a) <~ {#bot}"),
            ("test-run >/< {c} {a} decide 0 end | run {g(c)} 0 unfold cite 0 $0 end", "g(c) <| {b}"),
            ("run {g(a)} 0 unfold cite 0 {r9(a,a)} fork 2 end end", "g(a) <| {a,b}"),
            ("run {g(b)} 0 unfold cite 0 {r9(b,b)}", &wrong("b == b")),
            ("run {g(b)} 0 unfold cite 0 {r9(a,a)}", &wrong("a == a")),
            ("run {g(b)} 0 unfold cite 0 {r11(a,b)}", &wrong("a >/< b")),
            ("run {g(b)} 0 unfold cite 0 {r10(b,a)}", &wrong("b <> a")),
            ("run {g(a)} 0 unfold cite 0 {r12(a,a)}", &wrong("a </> a")),
            ("run {g(a)} 0 unfold cite 0 {c5(same(a),same(a))}", &wrong("a == a in CRWL")),
        ],
    );
}

#[test]
fn a_vouched_cell_may_fork_and_fail() {
    let unsettled = |step: &str| expected("a set that settles whether #fail is a member", step);
    let (step, run) = ("evaluation {isz(coin)} derive", "run {s(isz(coin))} 0 vouch 0 $0");
    let force = "unfold inspect 0 unfold fork 2 end end";
    table(
        &PRUNING,
        "",
        &[
            (&format!("{step} derive derive | {run} {force}"), "s(isz(coin)) <| {s(true)}"),
            (&format!("{step} derive leave | {run} {force}"), "s(isz(coin)) <| {s(true)}"),
            (&format!("{step} leave derive | {run}"), &unsettled("isz(coin) <~ {#bot}")),
            (
                "evaluation {none} derive derive | run {s(none)} 0 vouch 0 $0 fork 2 end abandon",
                "s(none) <~ {#bot,s(#fail)}",
            ),
            (
                "evaluation {none} derive derive | run {s(none)} 0 vouch 0 $0 fork 2 end unfold unfold inspect 0 end",
                "s(none) <| {s(#fail)}",
            ),
            (
                "evaluation {k(a)} derive | run {s(k(b))} 0 vouch 0 $0",
                &expected("a step that covers the cell", "k(a) <| {z}"),
            ),
            (
                "run {s(or(a,b))} 0 vouch 0 {either(a,b)}",
                &expected("a set from a record of version 2 or from rule 13 or 14", "or(a,b) <| {a,b}"),
            ),
        ],
    );
    table(
        &[PAPER],
        "",
        &[
            (&format!("{step} derive derive | {run} fork 2 end {force}"), "s(isz(coin)) <| {s(#fail),s(true)}"),
            (&format!("{step} leave derive | {run} fork 2 end {force}"), "s(isz(coin)) <| {s(#fail),s(true)}"),
            (&format!("{step} derive leave | {run}"), &unsettled("isz(coin) <~ {true,#bot}")),
            (
                "evaluation {coin} derive | run {s(coin)} 0 vouch 0 $0 unfold fork 2 end end",
                "s(coin) <| {s(s(z)),s(z)}",
            ),
            (
                "evaluation {add(z,a)} derive | run {s(add(z,a))} 0 vouch 0 $0 fork 2 end unfold inspect 0 end",
                "s(add(z,a)) <| {s(#fail),s(a)}",
            ),
        ],
    );
    // The guard is vouched for even though it is clean, so it does not catch.
    table(
        &PRUNING,
        "g(z) -> a. g(X) -> b. h(X) -> p(g(X), X).",
        &[(
            "evaluation {g(#bot)} derive | run {h(isz(a))} 0 unfold vouch 0 $0 unfold split 0 fork 2 \
         inspect 0 unfold inspect 0 end probe 1 unfold inspect 0 end",
            "h(isz(a)) <| {p(b,#fail)}",
        )],
    );
}

#[test]
fn joinability_takes_its_pairs_in_any_order() {
    let none = expected("a branch that passes", "none");
    let unknown = expected("only branches that fail", "one that is unknown");
    table(
        &ALL,
        "",
        &[
            ("test-run == {p(a,k(a))} {p(a,z)} pair 0 pair 1 unfold pair 0 end", "p(a,k(a)) == p(a,z)"),
            ("test-run == {p(a,b)} {p(a,b)} pair 0 pair 1 end", &none),
            ("test-run == {p(X,b)} {p(X,b)} pair 0 decide 0 decide 0 end", "p(X,b) == p(X,b)"),
            ("test-run == {X} {X} pair 0 end", &none),
            ("test-run == {coin} {z} pair 0 unfold fork 2 end end", "coin == z"),
            ("test-run == {coin} {z} pair 0 unfold fork 2 end abandon", "coin == z"),
            ("test-run == {a} {b} pair 0 end", &none),
            ("test-run >/< {p(loop,a)} {p(a,b)} pair 0 pair 1 end", "p(loop,a) >/< p(a,b)"),
            ("test-run >/< {loop} {#fail} flip 0 end", "loop >/< #fail"),
            ("test-run >/< {X} {#fail} pair 0 end", "X >/< #fail"),
            ("test-run >/< {#bot} {#fail} pair 0 end", &unknown),
            ("test-run >/< {X} {a} pair 0 end", &unknown),
            ("test-run >/< {a} {X} pair 0 end", &unknown),
            ("test-run >/< {coin} {a} pair 0 unfold fork 2 end end", "coin >/< a"),
            ("test-run >/< {coin} {a} pair 0 unfold fork 2 end abandon", &unknown),
            (
                "test-run >/< {coin} {z} pair 0 unfold fork 2 end end",
                &expected("only branches that fail", "one that passes"),
            ),
            ("test-run == {a} {a} pair 1", "error: there is no pair 1"),
            ("test-run 4 {a} {a} end", "error: cannot be decoded: no relation has the tag 4"),
        ],
    );
}

#[test]
fn pairs_keep_their_order_and_their_sides() {
    // `decide` on a pair with ⊥ is an error that shows the pair.
    let shows = |pair: &str| expected("a pair that is decided", pair);
    let start = "test-run == {w(p(X1,X2),a,X3)} {w(p(#bot,#bot),a,#bot)}";
    table(
        &ALL,
        "",
        &[
            (&format!("{start} flip 0 decide 2"), &shows("X3 and #bot")),
            (&format!("{start} pair 0 pair 1 decide 1"), &shows("X3 and #bot")),
            (&format!("{start} pair 0 flip 0 decide 1"), &shows("X2 and #bot")),
            (&format!("{start} pair 0 pair 0 pair 2 decide 0"), &shows("X1 and #bot")),
            (&format!("{start} pair 0 pair 0 pair 2 decide 1"), &shows("X2 and #bot")),
            (&format!("{start} pair 0 pair 0 pair 2 decide 2"), &shows("X3 and #bot")),
            (&format!("{start} pair 0 pair 0 pair 2 decide 3"), "error: there is no pair 3"),
            ("test-run == {v(X1,X2,X3,a)} {v(#bot,#bot,#bot,a)} pair 0 pair 3 decide 2", &shows("X3 and #bot")),
            (
                "test-run == {p(coin,X)} {p(coin,#bot)} pair 0 pair 0 unfold fork 2 abandon unfold fork 2 end pair 0 decide 0",
                &shows("X and #bot"),
            ),
        ],
    );
}

#[test]
fn divergence_forks_over_the_arguments() {
    table(
        &ALL,
        "",
        &[
            ("test-run <> {s(loop)} {z} pair 0 end", "s(loop) <> z"),
            ("test-run <> {s(a)} {s(b)} pair 0 pair 0 end", "s(a) <> s(b)"),
            ("test-run <> {p(loop,a)} {p(a,b)} pair 0 fork 2 end flip 0 end", "p(loop,a) <> p(a,b)"),
            (
                "test-run <> {p(a,b)} {p(a,b)} pair 0 fork 2 pair 0 end pair 0 end",
                &expected("a branch that passes", "none"),
            ),
            ("test-run </> {p(a,#fail)} {p(a,b)} pair 0 fork 2 pair 0 end pair 0 end", "p(a,#fail) </> p(a,b)"),
            (
                "test-run </> {p(a,a)} {p(a,b)} pair 0 fork 2 pair 0 end pair 0 end",
                &expected("only branches that fail", "one that passes"),
            ),
            ("test-run <> {p(a,a)} {p(a,b)} pair 0 fork 2 pair 1", "error: there is no pair 1"),
        ],
    );
}

#[test]
fn decide_reads_both_nodes() {
    let undecided = |pair: &str| expected("a pair that is decided", pair);
    table(
        &ALL,
        "",
        &[
            ("test-run == {s(k(a))} {s(z)} probe 0 unfold decide 0 end", "s(k(a)) == s(z)"),
            ("test-run == {s(k(a))} {s(z)} decide 0", &undecided("s(#bot) and s(z)")),
            ("test-run == {loop} {loop} decide 0", &undecided("#bot and #bot")),
            ("test-run >/< {p(loop,a)} {p(a,b)} decide 0 end", "p(loop,a) >/< p(a,b)"),
            ("test-run >/< {s(#fail)} {s(#fail)} decide 0 end", "s(#fail) >/< s(#fail)"),
            ("test-run <> {p(loop,a)} {p(a,b)} decide 0 end", "p(loop,a) <> p(a,b)"),
            ("test-run </> {p(X,#fail)} {p(X,loop)} decide 0 end", "p(X,#fail) </> p(X,loop)"),
            ("test-run </> {X} {a} decide 0", &undecided("X and a")),
        ],
    );
}

#[test]
fn one_run_leaves_nothing_to_the_next() {
    table(
        &ALL,
        "",
        &[
            (
                "run {or(loop,#fail)} 0 unfold fork 2 end end | run {k(a)} 0 unfold end | rule3 :p 2 $0 $1",
                "p(or(loop,#fail),k(a)) <~ {p(#bot,z)}",
            ),
            (
                "test-run == {a} {a} decide 0 end | test-run == {a} {b} decide 0 end",
                &expected("a branch that passes", "none"),
            ),
            ("run {s(loop)} 0 end | run {a} 0 probe 0", "error: there is no cell of age 0"),
        ],
    );
}

const GENERATORS: &str = "g -> a. g -> b. g -> c. g -> s(g). g -> c. id(X) -> X. ac(a) -> a. ac(c) -> c.
    some -> a. some -> b. some -> id(z). tested -> a. tested -> b. tested -> z <= a == a.";

/// Every choice of positions, where the index settles the others and where it does not.
#[test]
fn select_is_the_fork_that_it_stands_for() {
    let starts = [
        ("run {ac(g)} 0 unfold inspect 0", 5),
        ("run {ac(id(g))} 0 unfold inspect 0 unfold", 5),
        ("run {isz(g)} 0 unfold inspect 0", 5),
        ("run {isz(g)} 0 unfold inspect 0", 4),
        ("run {not(isz(g))} 0 unfold unfold unfold inspect 0", 5),
        ("run {g} 0", 5),
        ("run {not(g)} 0 unfold unfold", 5),
        ("run {isz(some)} 0 unfold inspect 0", 3),
        ("run {isz(tested)} 0 unfold inspect 0", 3),
        ("run {isz(or(a,z))} 0 unfold inspect 0", 2),
        ("run {isz(id(a))} 0 unfold inspect 0", 3),
        ("test-run == {g} {b} pair 0", 5),
        ("test-run >/< {g} {b} pair 0", 5),
        ("test-run >/< {z} {g} pair 0", 5),
        ("test-run >/< {g} {id(c)} pair 0", 5),
        ("test-run >/< {g} {X} pair 0", 5),
        ("test-run </> {g} {a} pair 0", 5),
    ];
    let mut accepted = 0;
    for ((start, n), calculus, trace) in
        starts.into_iter().flat_map(|s| [(s, PAPER, "end"), (s, PRUNED, "end"), (s, PRUNED, "abandon")])
    {
        for chosen in (0..1u32 << n).filter(|chosen| chosen.count_ones() >= 2) {
            let is_listed = |position: &u32| chosen >> position & 1 == 1;
            let whole: Vec<_> = (0..n).map(|position| if is_listed(&position) { trace } else { "end" }).collect();
            let listed: Vec<_> = (0..n).filter(is_listed).map(|position| position.to_string()).collect();
            let (count, traces) = (listed.len(), vec![trace; listed.len()].join(" "));
            let whole = format!("{start} unfold fork {n} {}", whole.join(" "));
            let selected = format!("{start} select {n} {count} {} {traces}", listed.join(" "));
            let found = outcome(calculus, GENERATORS, &[&selected]);
            assert_eq!(found, outcome(calculus, GENERATORS, &[&whole]), "{selected}");
            accepted += usize::from(!found.starts_with("error"));
        }
    }
    assert!(accepted > 400, "{accepted}");
}

#[test]
fn select_has_increasing_positions_and_needs_version_3() {
    table(
        &ALL,
        GENERATORS,
        &[
            ("run {isz(g)} 0 unfold inspect 0 select 5 2 0 1 end end", "isz(g) <| {#fail}"),
            ("run {isz(g)} 0 unfold inspect 0 select 5 1 0 end", &expected("two or more positions", "1")),
            (
                "run {isz(g)} 0 unfold inspect 0 select 5 2 1 1 end end",
                &expected("the position of a later branch", "1"),
            ),
            (
                "run {isz(g)} 0 unfold inspect 0 select 5 2 0 5 end end",
                &expected("the position of a later branch", "5"),
            ),
            ("run {isz(g)} 0 unfold inspect 0 15 5 2 0 1 end end", &expected("a move for a call", "the code 15")),
        ],
    );
}
