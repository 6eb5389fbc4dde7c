//! Explanations in terms of the program's rules.

use crwlf_render::Format;

use crate::samples::{EXAMPLE5, GRAPH, proved};
use crate::shown;

#[track_caller]
fn explains(program: &str, goal: &str, expected: &str) {
    let found = shown(&proved(program, &[goal]), Format::Why);
    assert!(found.trim_end() == expected.trim_start(), "found:\n{found}");
}

#[test]
fn a_failure_names_what_each_rule_needs() {
    explains(
        GRAPH,
        "path(c, d)",
        "
path(c, d) fails
├─ rule 1 of path needs c == d, which fails
└─ rule 2 of path needs path(next(c), d) == true, which fails
   └─ path(next(c), d) fails
      ├─ next(c) fails: no rule of next matches c
      └─ no rule of path succeeds on (F, d)",
    );
}

#[test]
fn a_failure_covers_each_value_of_the_arguments() {
    explains(
        "coin -> z. coin -> s(z). h -> s(h). same(X, Y) -> t <= X == Y.",
        "same(coin, s(h))",
        "
same(coin, s(h)) fails
├─ coin can only give 0 or 1
│  ├─ coin gives 0 by rule 1 of coin
│  └─ coin gives 1 by rule 2 of coin
├─ h gives s(⊥) by rule 1 of h
├─ rule 1 of same, on (0, s(s(⊥))), needs 0 == s(s(⊥)), which fails
└─ rule 1 of same, on (1, s(s(⊥))), needs 1 == s(s(⊥)), which fails",
    );
}

#[test]
fn a_failure_may_lie_in_a_body_or_a_pattern() {
    explains(
        &format!("{GRAPH} f(a) -> a. f(X) -> next(X)."),
        "f(d)",
        "
f(d) fails
├─ rule 1 of f is only for f(a)
└─ rule 2 of f leads to next(d), which fails: no rule of next matches d",
    );
    explains(
        &format!("{GRAPH} f(a) -> a. f(b) -> a. f(c) -> a. f(X) -> a <= X == a."),
        "f(d)",
        "
f(d) fails
├─ rule 4 of f needs d == a, which fails
└─ no other rule of f matches d",
    );
}

#[test]
fn a_value_names_the_rules_that_give_it() {
    explains(
        GRAPH,
        "path(a, b)",
        "
path(a, b) gives true by rule 2 of path
├─ a <> b holds
└─ path(next(a), b) gives true by rule 1 of path
   ├─ next(a) gives b by rule 1 of next
   └─ b == b holds",
    );
    explains(
        GRAPH,
        "next(a)",
        "
next(a) can only give b or c
├─ next(a) gives b by rule 1 of next
└─ next(a) gives c by rule 2 of next",
    );
}

#[test]
fn negation_rests_on_a_failure_or_a_value() {
    explains(
        GRAPH,
        "fails(next(c))",
        "
fails(next(c)) is true
└─ next(c) fails: no rule of next matches c",
    );
    explains(
        "f -> s(a).",
        "fails(f)",
        "
fails(f) is false
└─ f gives s(a) by rule 1 of f",
    );
}

#[test]
fn constraints_and_reductions() {
    explains(
        GRAPH,
        "next(a) == c",
        "
next(a) == c holds
└─ next(a) gives c by rule 2 of next",
    );
    explains(
        GRAPH,
        "next(c) >/< c",
        "
next(c) == c fails
└─ next(c) fails: no rule of next matches c",
    );
    explains(
        GRAPH,
        "p(next(next(a))) -> p(d)",
        "
p(next(next(a))) reduces to p(d)
└─ next(next(a)) reduces to d by rule 4 of next
   └─ next(a) reduces to b by rule 1 of next",
    );
}

#[test]
fn a_partial_result_is_not_called_complete() {
    explains(
        EXAMPLE5,
        "coin <| {z, #bot}",
        "
coin gives 0 and perhaps more
└─ coin gives 0 by rule 1 of coin",
    );
    explains(EXAMPLE5, "coin <| {#bot}", "coin is not evaluated far enough to tell what it gives");
}

const MOVES: &str = "
    calculus pruned.
    pick(s(N)) -> N.
    pick(s(N)) -> pick(N).
    move([N|Ns]) -> [pick(N)|Ns].
    move([N|Ns]) -> [N|move(Ns)].";

/// Each move from `[1, 2, 3]`, and the one reply that wins against it.
const REPLIES: [(&str, &str); 6] = [
    ("[0, 2, 3]", "[0, 2, 2]"),
    ("[1, 0, 3]", "[1, 0, 1]"),
    ("[1, 1, 3]", "[1, 1, 0]"),
    ("[1, 2, 0]", "[1, 1, 0]"),
    ("[1, 2, 1]", "[1, 0, 1]"),
    ("[1, 2, 2]", "[0, 2, 2]"),
];

#[test]
fn a_lost_game_shows_the_reply_to_each_move() {
    let games = [
        ("win(P) -> leave(move(P)). leave(P) -> P <= P == P, fails(win(P)).", "win(MOVE) gives REPLY by"),
        (
            "win(P) -> true <= lost(move(P)) == true. lost(P) -> fails(win(P)) <= P == P.",
            "lost(move(MOVE)) gives true by rule 1 of lost, on REPLY",
        ),
    ];
    for (game, line) in games {
        let text = shown(&proved(&format!("{MOVES} {game}"), &["win([1, 2, 3])"]), Format::Why);
        for (position, reply) in REPLIES {
            assert!(text.contains(&line.replace("MOVE", position).replace("REPLY", reply)), "{position} in\n{text}");
        }
        assert!(!text.contains("of move") && !text.contains("pick"), "{text}");
    }
}

#[test]
fn among_many_moves_the_first_are_told_to_their_reply() {
    let game = "win(P) -> leave(move(P)). leave(P) -> P <= P == P, fails(win(P)).";
    let text = shown(&proved(&format!("{MOVES} {game}"), &["win([20, 20])"]), Format::Why);
    assert!(text.matches(" by rule 1 of win").count() >= 6 && text.contains("more reasons left out"), "{text}");
}

#[test]
fn a_test_in_an_argument_decides_as_a_condition_does() {
    explains(
        &format!("calculus pruned. {GRAPH} not(true) -> false. not(false) -> true."),
        "not(safe(c))",
        "
not(safe(c)) gives false by rule 1 of not
└─ safe(c) gives true by rule 1 of safe
   └─ path(c, d) fails
      ├─ rule 1 of path needs c == d, which fails
      └─ rule 2 of path needs path(next(c), d) == true, which fails
         └─ path(next(c), d) fails
            ├─ next(c) fails: no rule of next matches c
            └─ no rule of path succeeds on (F, d)",
    );
}
