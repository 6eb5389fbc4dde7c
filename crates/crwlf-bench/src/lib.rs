//! Search problems at any size, for the benchmark and the tests. Each answer is computed here, without the calculus.
//!
//! ```
//! let nim: crwlf_bench::Workload = "nim=1,2".parse()?;
//! assert_eq!((nim.goal.as_str(), &nim.values[..]), ("winMove([1, 2])", &["[s(z),s(z)]".to_owned()][..]));
//! # Ok::<(), String>(())
//! ```

mod curry;
mod cyclic;
mod lazy;
mod search;

use std::collections::BTreeSet;
use std::str::FromStr;

/// A goal about a program, with its answer. It is written `KIND=SIZE`, as in `queens=8` or `nim=1,3,5,7`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Workload {
    /// The `.crwl` text, or the Curry module `Workload`.
    pub program: String,
    /// Whether the program and the goal are in Curry.
    pub is_curry: bool,
    /// The expression to evaluate.
    pub goal: String,
    /// The calculus to ask for: `pruned` or `wellfounded`.
    pub calculus: &'static str,
    /// Its values, sorted, as JSON has them.
    pub values: Vec<String>,
    /// The same job for SWI-Prolog, whose `main` prints the number of values.
    pub prolog: Option<String>,
}

/// How each kind of workload is written.
pub const KINDS: &str = "nim=ROW,ROW,..., dag=N, queens=N, permsort=N, primes=N, deep=N, alternating=N, last=N, \
    probe=N, colouring=N, money=10, shuffle=N, pairs=N, unreachable=N, left=N, safe=N, sliding=ROWS,COLUMNS, \
    curry-fibs=N, curry-tree=N, curry-primes=N, curry-permsort=N, curry-queens=N, curry-choice=N";

impl FromStr for Workload {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let unknown = || format!("{name} is not one of {KINDS}");
        let (kind, size) = name.split_once('=').ok_or_else(unknown)?;
        let sizes: Vec<usize> = size.split(',').map(str::parse).collect::<Result<_, _>>().map_err(|_| unknown())?;
        Ok(match (kind, &sizes[..]) {
            ("nim", rows) => search::nim(rows),
            ("dag", &[nodes]) => search::dag(nodes),
            ("queens", &[size]) => search::queens(size),
            ("permsort", &[length]) => search::permsort(length),
            ("primes", &[index]) => search::primes(index),
            ("deep", &[length]) => search::deep(length),
            ("alternating", &[length @ (1..)]) => lazy::alternating(length),
            ("last", &[length @ (1..)]) => lazy::last(length),
            ("probe", &[length]) => lazy::probe(length),
            ("colouring", &[nodes @ (8..)]) => lazy::colouring(nodes),
            ("money", [10]) => lazy::money(),
            ("shuffle", &[length]) => lazy::shuffle(length),
            ("pairs", &[rows @ (1..)]) => lazy::pairs(rows),
            ("unreachable", &[nodes @ (1..)]) => cyclic::unreachable(nodes),
            ("left", &[nodes @ (1..)]) => cyclic::left(nodes),
            ("safe", &[nodes @ (1..)]) => cyclic::safe(nodes),
            ("sliding", &[rows @ 2..=9, columns @ 2..=9]) => cyclic::sliding(rows, columns),
            ("curry-fibs", &[index]) => curry::fibs(index),
            ("curry-tree", &[size]) => curry::tree(size),
            ("curry-primes", &[index]) => curry::primes(index),
            ("curry-permsort", &[length]) => curry::permsort(length),
            ("curry-queens", &[size]) => curry::queens(size),
            ("curry-choice", &[count]) => curry::choice(count),
            _ => return Err(unknown()),
        })
    }
}

impl Workload {
    fn new(program: &str, goal: String, mut values: Vec<String>) -> Self {
        values.sort();
        Workload { program: program.into(), is_curry: false, goal, calculus: "pruned", values, prolog: None }
    }

    fn with_prolog(self, clauses: &str, query: String) -> Self {
        let prolog = format!("{clauses}main :- aggregate_all(count, {query}, Count), print(Count), nl.\n");
        Workload { prolog: Some(prolog), ..self }
    }
}

/// The numeral `n`, written out.
pub fn peano(n: usize) -> String {
    format!("{}z{}", "s(".repeat(n), ")".repeat(n))
}

fn list(items: &[usize]) -> String {
    format!("[{}]", items.iter().map(|&n| peano(n)).collect::<Vec<_>>().join(","))
}

/// The edges of a graph, as rules and as clauses of `next`.
fn facts(edges: &BTreeSet<(usize, usize)>) -> (String, String) {
    let rules = edges.iter().map(|(from, to)| format!("next(n{from}) -> n{to}.\n"));
    (rules.collect(), edges.iter().map(|(from, to)| format!("next(n{from}, n{to}).\n")).collect())
}
