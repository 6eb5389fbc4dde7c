//! Search problems at any size, for the benchmark and the tests. Each answer is computed here, without the calculus.
//!
//! ```
//! let nim: crwlf_bench::Workload = "nim=1,2".parse()?;
//! assert_eq!((nim.goal.as_str(), &nim.values[..]), ("winMove([1, 2])", &["[s(z),s(z)]".to_owned()][..]));
//! # Ok::<(), String>(())
//! ```

use std::collections::BTreeSet;
use std::str::FromStr;

/// A goal about a program, with its answer. It is written `KIND=SIZE`, as in `queens=8` or `nim=1,3,5,7`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Workload {
    /// The `.crwl` text.
    pub program: String,
    /// The expression to evaluate.
    pub goal: String,
    /// Its values in the pruned calculus, sorted, as JSON has them.
    pub values: Vec<String>,
    /// The same job for SWI-Prolog, whose `main` prints the number of values.
    pub prolog: Option<String>,
}

impl FromStr for Workload {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        let unknown = || format!("{name} is not one of nim=ROW,ROW,..., dag=N, queens=N, permsort=N, primes=N, deep=N");
        let (kind, size) = name.split_once('=').ok_or_else(unknown)?;
        let sizes: Vec<usize> = size.split(',').map(str::parse).collect::<Result<_, _>>().map_err(|_| unknown())?;
        match (kind, &sizes[..]) {
            ("nim", rows) => Ok(nim(rows)),
            ("dag", &[nodes]) => Ok(dag(nodes)),
            ("queens", &[size]) => Ok(queens(size)),
            ("permsort", &[length]) => Ok(permsort(length)),
            ("primes", &[index]) => Ok(primes(index)),
            ("deep", &[length]) => Ok(deep(length)),
            _ => Err(unknown()),
        }
    }
}

impl Workload {
    fn new(program: &str, goal: String, mut values: Vec<String>) -> Self {
        values.sort();
        Workload { program: program.into(), goal, values, prolog: None }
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

/// Failure as a game solver: every position is reached by many orders of moves.
fn nim(rows: &[usize]) -> Workload {
    let total = rows.iter().fold(0, |total, row| total ^ row);
    let winning = (0..rows.len()).filter(|&i| rows[i] ^ total < rows[i]);
    let moves = winning.map(|i| list(&[&rows[..i], &[rows[i] ^ total], &rows[i + 1..]].concat()));
    Workload::new(include_str!("programs/nim.crwl"), format!("winMove({rows:?})"), moves.collect())
        .with_prolog(include_str!("programs/nim.pl"), format!("winning({})", list(rows)))
}

/// Unreachability in an acyclic graph: one function with three rules for each node.
fn dag(nodes: usize) -> Workload {
    let mut random = fastrand::Rng::with_seed(nodes as u64);
    let mut edges = BTreeSet::new();
    for from in 0..nodes.saturating_sub(1) {
        edges.extend([1, random.usize(2..=50), random.usize(2..=50)].map(|step| (from, (from + step).min(nodes - 1))));
    }
    let rules: String = edges.iter().map(|(from, to)| format!("next(n{from}) -> n{to}.\n")).collect();
    let facts: String = edges.iter().map(|(from, to)| format!("next(n{from}, n{to}).\n")).collect();
    let program = format!("{rules}next(island) -> n0.\n{}", include_str!("programs/dag.crwl"));
    let clauses = format!("{}{facts}next(island, n0).\n", include_str!("programs/dag.pl"));
    Workload::new(&program, "path(n0, island)".into(), Vec::new()).with_prolog(&clauses, "path(n0, island)".into())
}

/// Generate and test, with negation as the test.
fn queens(size: usize) -> Workload {
    let mut boards = vec![Vec::new()];
    for _ in 0..size {
        let extended = boards.iter().flat_map(|board| (0..size).map(move |queen| [&[queen], &board[..]].concat()));
        let fits = |board: &Vec<usize>| (1..board.len()).all(|d| ![0, d].contains(&board[d].abs_diff(board[0])));
        boards = extended.filter(fits).collect();
    }
    let (rows, values) = (Vec::from_iter(0..size), boards.iter().map(|board| list(board)).collect());
    Workload::new(include_str!("programs/queens.crwl"), format!("place({rows:?}, [])"), values)
        .with_prolog(include_str!("programs/queens.pl"), format!("place({}, [])", list(&rows)))
}

/// Lazy generate and test: about 2^n work if the test prunes the generator, and n! if not.
fn permsort(length: usize) -> Workload {
    let (sorted, items) = (Vec::from_iter(1..=length), Vec::from_iter((1..=length).rev()));
    Workload::new(include_str!("programs/permsort.crwl"), format!("check(perm({items:?}))"), vec![list(&sorted)])
        .with_prolog(include_str!("programs/permsort.pl"), format!("check({})", list(&items)))
}

/// A pipeline of infinite lists, each needed only as far as the next one reads.
fn primes(index: usize) -> Workload {
    let prime = (2..).filter(|&n: &usize| (2..=n.isqrt()).all(|d| n % d != 0)).nth(index);
    let values = prime.map(peano).into_iter().collect();
    Workload::new(include_str!("programs/primes.crwl"), format!("nth({index}, sieve(from(2)))"), values)
}

/// A derivation as deep as a list is long.
fn deep(length: usize) -> Workload {
    Workload::new(include_str!("programs/deep.crwl"), format!("member(absent, down({length}))"), Vec::new())
        .with_prolog(include_str!("programs/deep.pl"), format!("absent({length})"))
}
