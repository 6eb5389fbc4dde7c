//! Games, graphs without cycles, and lazy pipelines.

use std::collections::BTreeSet;

use crate::{Workload, facts, list, peano};

/// Failure as a game solver: every position is reached by many orders of moves.
pub fn nim(rows: &[usize]) -> Workload {
    let total = rows.iter().fold(0, |total, row| total ^ row);
    let winning = (0..rows.len()).filter(|&i| rows[i] ^ total < rows[i]);
    let moves = winning.map(|i| list(&[&rows[..i], &[rows[i] ^ total], &rows[i + 1..]].concat()));
    Workload::new(include_str!("programs/nim.crwl"), format!("winMove({rows:?})"), moves.collect())
        .with_prolog(include_str!("programs/nim.pl"), format!("winning({})", list(rows)))
}

/// Unreachability in an acyclic graph: one function with three rules for each node.
pub fn dag(nodes: usize) -> Workload {
    let mut random = fastrand::Rng::with_seed(nodes as u64);
    let mut edges = BTreeSet::new();
    for from in 0..nodes.saturating_sub(1) {
        edges.extend([1, random.usize(2..=50), random.usize(2..=50)].map(|step| (from, (from + step).min(nodes - 1))));
    }
    no_path(&edges)
}

/// No edge leads to the island.
pub fn no_path(edges: &BTreeSet<(usize, usize)>) -> Workload {
    let (rules, facts) = facts(edges);
    let program = format!("{rules}next(island) -> n0.\n{}", include_str!("programs/dag.crwl"));
    let clauses = format!("{}{facts}next(island, n0).\n", include_str!("programs/dag.pl"));
    Workload::new(&program, "path(n0, island)".into(), Vec::new()).with_prolog(&clauses, "path(n0, island)".into())
}

/// The ways to place queens.
pub fn boards(size: usize) -> Vec<Vec<usize>> {
    let mut boards = vec![Vec::new()];
    for _ in 0..size {
        let extended = boards.iter().flat_map(|board| (0..size).map(move |queen| [&[queen], &board[..]].concat()));
        let fits = |board: &Vec<usize>| (1..board.len()).all(|d| ![0, d].contains(&board[d].abs_diff(board[0])));
        boards = extended.filter(fits).collect();
    }
    boards
}

/// Generate and test, with negation as the test.
pub fn queens(size: usize) -> Workload {
    let (rows, values) = (Vec::from_iter(0..size), boards(size).iter().map(|board| list(board)).collect());
    Workload::new(include_str!("programs/queens.crwl"), format!("place({rows:?}, [])"), values)
        .with_prolog(include_str!("programs/queens.pl"), format!("place({}, [])", list(&rows)))
}

/// Lazy generate and test: about 2^n work if the test prunes the generator, and n! if not.
pub fn permsort(length: usize) -> Workload {
    let (sorted, items) = (Vec::from_iter(1..=length), Vec::from_iter((1..=length).rev()));
    Workload::new(include_str!("programs/permsort.crwl"), format!("check(perm({items:?}))"), vec![list(&sorted)])
        .with_prolog(include_str!("programs/permsort.pl"), format!("check({})", list(&items)))
}

pub fn prime(index: usize) -> usize {
    (2..).filter(|&n: &usize| (2..=n.isqrt()).all(|d| n % d != 0)).nth(index).expect("the primes have no end")
}

/// A pipeline of infinite lists, each needed only as far as the next one reads.
pub fn primes(index: usize) -> Workload {
    Workload::new(
        include_str!("programs/primes.crwl"),
        format!("nth({index}, sieve(from(2)))"),
        vec![peano(prime(index))],
    )
}

/// A derivation as deep as a list is long.
pub fn deep(length: usize) -> Workload {
    Workload::new(include_str!("programs/deep.crwl"), format!("member(absent, down({length}))"), Vec::new())
        .with_prolog(include_str!("programs/deep.pl"), format!("absent({length})"))
}
