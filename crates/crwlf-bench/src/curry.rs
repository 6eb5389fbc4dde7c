//! Goals about one Curry module, which PAKCS can run too.

use crate::{Workload, search};

fn workload(goal: String, values: Vec<String>) -> Workload {
    Workload { is_curry: true, ..Workload::new(include_str!("programs/Workload.curry"), goal, values) }
}

fn list(items: &[usize]) -> String {
    format!("{items:?}").replace(' ', "")
}

/// The whole number is computed, and its last digits are the answer.
pub fn fibs(index: usize) -> Workload {
    const MODULUS: u32 = 1_000_000_000;
    let (last, _) = (0..index).fold((0, 1), |(this, next), _| (next, (this + next) % MODULUS));
    workload(format!("fibs !! {index} `mod` {MODULUS}"), vec![last.to_string()])
}

/// Large data: the keys of a search tree, compared with the sorted list without duplicates.
pub fn tree(size: usize) -> Workload {
    workload(format!("treeSorts {size}"), vec!["True".into()])
}

pub fn primes(index: usize) -> Workload {
    workload(format!("primes !! {index}"), vec![search::prime(index).to_string()])
}

pub fn permsort(length: usize) -> Workload {
    workload(format!("permSort (reverse [1 .. {length}])"), vec![list(&Vec::from_iter(1..=length))])
}

pub fn queens(size: usize) -> Workload {
    workload(format!("queens {size}"), search::boards(size).iter().map(|board| list(board)).collect())
}

/// A long chain of choices.
pub fn choice(count: usize) -> Workload {
    workload(format!("anyOf [1 .. {count} :: Int]"), (1..=count).map(|n| n.to_string()).collect())
}
