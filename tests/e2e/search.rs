//! Games, graphs and lazy pipelines. Each answer is computed here, without the calculus.

use crate::support::{Sandbox, peano, sorted};

fn list(items: &[usize]) -> String {
    format!("[{}]", items.iter().map(|&n| peano(n)).collect::<Vec<_>>().join(","))
}

/// The goal has just these values, or fails if there are none.
#[track_caller]
fn solves(program: &str, goal: &str, mut values: Vec<String>) {
    let sandbox = Sandbox::new();
    sandbox.write("p.crwl", program);
    let answer = sandbox.goal(&["p.crwl", goal, "--calculus", "pruned"]);
    assert_eq!(answer["verdict"], "proved", "{goal}: {}", answer["reason"]);
    values.extend(values.is_empty().then(|| "#fail".into()));
    values.sort();
    assert_eq!(sorted(&answer["sas"]), values, "{goal}");
}

#[test]
fn nim() {
    let program = include_str!("../cases/nim.crwl");
    for rows in [&[1, 3, 5, 7][..], &[3, 4, 5], &[2, 3, 5, 7], &[1, 1, 1]] {
        let total = rows.iter().fold(0, |total, row| total ^ row);
        let winning = (0..rows.len()).filter(|&i| rows[i] ^ total < rows[i]);
        let moves = winning.map(|i| list(&[&rows[..i], &[rows[i] ^ total], &rows[i + 1..]].concat()));
        solves(program, &format!("winMove({rows:?})"), moves.collect());
    }
}

#[test]
fn reachability_in_a_large_table_of_rules() {
    const NODES: usize = 3000;
    let mut program = String::from(
        "path(X, Y) -> true <= X == Y.
         path(X, Y) -> true <= X <> Y, path(next(X), Y) == true.
         next(island) -> n0.\n",
    );
    for from in 0..NODES {
        for step in [1, 2 + from * 7 % 49, 2 + from * 31 % 47] {
            program += &format!("next(n{from}) -> n{}.\n", NODES.min(from + step));
        }
    }
    solves(&program, "path(n0, island)", vec![]);
    solves(&program, "path(n2000, n1999)", vec![]);
    solves(&program, &format!("path(island, n{NODES})"), vec!["true".into()]);
}

#[test]
fn queens() {
    let program = "
        select([X|Xs]) -> pair(X, Xs).
        select([X|Xs]) -> keep(X, select(Xs)).
        keep(X, pair(Y, Ys)) -> pair(Y, [X|Ys]).
        apart(z, Y, D) -> true <= Y == D.
        apart(s(X), z, D) -> true <= s(X) == D.
        apart(s(X), s(Y), D) -> apart(X, Y, D).
        attacks(Q, D, [P|_]) -> apart(Q, P, D).
        attacks(Q, D, [_|Ps]) -> attacks(Q, s(D), Ps).
        place([], Placed) -> Placed.
        place([X|Xs], Placed) -> try(select([X|Xs]), Placed).
        try(pair(Q, Free), Placed) -> place(Free, [Q|Placed]) <= fails(attacks(Q, 1, Placed)).";
    for n in [3, 4, 6, 7] {
        let mut boards = vec![vec![]];
        for _ in 0..n {
            let fits =
                |queen: usize, board: &[usize]| (1..).zip(board).all(|(d, &p)| p != queen && p.abs_diff(queen) != d);
            let extended = boards.iter().flat_map(|board| (0..n).map(move |queen| [&[queen], &board[..]].concat()));
            boards = extended.filter(|board| fits(board[0], &board[1..])).collect();
        }
        solves(
            program,
            &format!("place({:?}, [])", Vec::from_iter(0..n)),
            boards.iter().map(|board| list(board)).collect(),
        );
    }
}

/// 12! permutations are out of reach unless the test prunes the generator.
#[test]
fn permutation_sort() {
    let program = "
        insert(X, Ys) -> [X|Ys].
        insert(X, [Y|Ys]) -> [Y|insert(X, Ys)].
        perm([]) -> [].
        perm([X|Xs]) -> insert(X, perm(Xs)).
        leq(z, _) -> true.
        leq(s(X), s(Y)) -> leq(X, Y).
        sorted([]) -> true.
        sorted([_]) -> true.
        sorted([X, Y|Ys]) -> sorted([Y|Ys]) <= leq(X, Y).
        check(Xs) -> Xs <= sorted(Xs).";
    let items = Vec::from_iter(1..=12);
    solves(program, &format!("check(perm({:?}))", Vec::from_iter(items.iter().rev())), vec![list(&items)]);
}

#[test]
fn primes_from_infinite_lists() {
    let program = "
        from(N) -> [N|from(s(N))].
        mark([_|Xs], z, M) -> [z|mark(Xs, M, M)].
        mark([X|Xs], s(K), M) -> [X|mark(Xs, K, M)].
        sieve([z|Xs]) -> sieve(Xs).
        sieve([s(N)|Xs]) -> [s(N)|sieve(mark(Xs, N, N))].
        nth(z, [X|_]) -> X.
        nth(s(N), [_|Xs]) -> nth(N, Xs).";
    let prime = (2..).filter(|&n| (2..n).all(|d| n % d != 0)).nth(40).unwrap();
    solves(program, "nth(40, sieve(from(2)))", vec![peano(prime)]);
}

#[test]
fn a_long_lazy_list() {
    let program = "
        down(z) -> [].
        down(s(N)) -> [N|down(N)].
        member(X, [Y|_]) -> true <= X == Y.
        member(X, [_|Ys]) -> member(X, Ys).";
    solves(program, "member(absent, down(30000))", vec![]);
    solves(program, "member(0, down(30000))", vec!["true".into()]);
}

#[test]
fn if_then_else_as_a_function() {
    let program = "
        if(true, Then, _) -> Then.
        if(false, _, Else) -> Else.
        less(_, z) -> false.
        less(z, s(_)) -> true.
        less(s(X), s(Y)) -> less(X, Y).
        minus(X, z) -> X.
        minus(s(X), s(Y)) -> minus(X, Y).
        gcd(X, Y) -> if(less(X, Y), gcd(X, minus(Y, X)), if(less(Y, X), gcd(minus(X, Y), Y), X)).";
    solves(program, "gcd(1071, 462)", vec![peano(21)]);
}
