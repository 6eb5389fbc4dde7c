//! Lazy generate and test, where the test rejects almost all of a huge product of choices.

use crate::{Workload, list, peano};

const CHOICES: &str = include_str!("programs/choices.crwl");

/// Two of 2^n lists pass, and each wrong bit is rejected at once.
pub fn alternating(length: usize) -> Workload {
    let from = |bits: [&str; 2]| format!("[{}]", Vec::from_iter(bits.into_iter().cycle().take(length)).join(","));
    let program = format!("{CHOICES}{}", include_str!("programs/alternating.crwl"));
    Workload::new(&program, format!("keep(flip(choices({length})))"), vec![from(["o", "i"]), from(["i", "o"])])
}

/// A function run backwards, with free variables.
pub fn last(length: usize) -> Workload {
    let items = Vec::from_iter((1..=length).map(|n| n % 7));
    Workload::new(include_str!("programs/last.crwl"), format!("last({items:?})"), vec![peano(length % 7)])
}

/// Each branch reads another bit of the same list. One SAS that serves them all has 2^n members.
pub fn probe(length: usize) -> Workload {
    let program = format!("{CHOICES}{}", include_str!("programs/probe.crwl"));
    Workload::new(&program, format!("differs(below({length}), choices({length}))"), Vec::new())
}

/// A graph with no three-colouring, which shows only at its last nodes. The colours are read in no order.
pub fn colouring(nodes: usize) -> Workload {
    let mut random = fastrand::Rng::with_seed(nodes as u64);
    let edges = loop {
        let earlier = |node: usize| {
            let count = if node + 4 < nodes { 2 } else { 3 };
            random.choose_multiple(0..node, count).into_iter().map(move |other| (other, node))
        };
        let edges: Vec<_> = (1..nodes).flat_map(earlier).collect();
        let start = &edges[..edges.partition_point(|&(_, node)| node + 4 < nodes)];
        if is_colourable(start, &mut vec![None; nodes]) && !is_colourable(&edges, &mut vec![None; nodes]) {
            break edges;
        }
    };
    let mut places = Vec::from_iter(0..nodes);
    random.shuffle(&mut places);
    let edges = Vec::from_iter(edges.iter().map(|&(a, b)| format!("edge({}, {})", places[a], places[b]))).join(", ");
    let program = format!("{CHOICES}{}edges -> [{edges}].\n", include_str!("programs/colouring.crwl"));
    Workload::new(&program, format!("proper(edges, choices({nodes}))"), Vec::new())
}

fn is_colourable(edges: &[(usize, usize)], colours: &mut [Option<u8>]) -> bool {
    let [(a, b), rest @ ..] = edges else { return true };
    let Some(&node) = [a, b].into_iter().find(|&&node| colours[node].is_none()) else {
        return colours[*a] != colours[*b] && is_colourable(rest, colours);
    };
    let found = (0..3).any(|colour| {
        colours[node] = Some(colour);
        is_colourable(edges, colours)
    });
    colours[node] = None;
    found
}

/// SEND + MORE = MONEY: eight digits as the arguments of one call, tested column by column.
pub fn money() -> Workload {
    Workload::new(include_str!("programs/money.crwl"), "solve".into(), vec![list(&[9, 5, 6, 7, 1, 0, 8, 2])])
}

/// The first element of a shuffled list. A lazy run has 2^n branches, and a tabled proof is small.
pub fn shuffle(length: usize) -> Workload {
    let values = (0..length).map(peano).collect();
    Workload::new(include_str!("programs/shuffle.crwl"), format!("hd(shuffle(down({length})))"), values)
}

/// All rows of a table, asked for with two free variables.
pub fn pairs(rows: usize) -> Workload {
    let program: String = (0..rows).map(|row| format!("p(c{row}, d{row}) -> true.\n")).collect();
    let values = (0..rows).map(|row| format!("d{row}")).collect();
    Workload::new(&format!("{program}second -> Y <= p(X, Y) where X, Y free.\n"), "second".into(), values)
}
