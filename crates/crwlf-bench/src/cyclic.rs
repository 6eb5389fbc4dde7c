//! Searches through finite state spaces with cycles, in the wellfounded calculus.

use std::collections::BTreeSet;

use crate::{Workload, facts};

fn wellfounded(workload: Workload) -> Workload {
    Workload { calculus: "wellfounded", ..workload }
}

fn nodes(numbers: impl Iterator<Item = usize>) -> Vec<String> {
    numbers.map(|node| format!("n{node}")).collect()
}

/// A ring with chords, which is one component, and a node outside it.
pub fn unreachable(count: usize) -> Workload {
    let mut random = fastrand::Rng::with_seed(count as u64);
    let successors =
        |from: usize| [(from + 1) % count, random.usize(..count), random.usize(..count)].map(|to| (from, to));
    wellfounded(crate::search::no_path(&(0..count).flat_map(successors).collect()))
}

/// One call that feeds on its own values. Each new one must be passed on once, and not once a round.
pub fn left(count: usize) -> Workload {
    let (rules, facts) = facts(&(0..count).map(|from| (from, (from + 1) % count)).collect());
    let program = rules + "reach(X) -> next(X).\nreach(X) -> next(reach(X)).\n";
    let clauses =
        format!(":- table reach/2.\n{facts}reach(X, Y) :- next(X, Y).\nreach(X, Y) :- reach(X, Z), next(Z, Y).\n");
    wellfounded(
        Workload::new(&program, "reach(n0)".into(), nodes(0..count)).with_prolog(&clauses, "reach(n0, _)".into()),
    )
}

/// Negation over a cyclic search: the nodes from which no path leads to the middle one.
pub fn safe(count: usize) -> Workload {
    let mut random = fastrand::Rng::with_seed(count as u64);
    let near = |from: usize| [(); 2].map(|()| (from, random.usize(from.saturating_sub(3)..count.min(from + 12))));
    let (edges, middle): (BTreeSet<_>, _) = ((0..count).flat_map(near).collect(), count / 2);
    let backwards: BTreeSet<_> = edges.iter().map(|&(from, to)| (to, from)).collect();
    let (mut doomed, mut pending) = (BTreeSet::new(), vec![middle]);
    while let Some(node) = pending.pop() {
        if doomed.insert(node) {
            pending.extend(backwards.range((node, 0)..(node + 1, 0)).map(|&(_, from)| from));
        }
    }

    let ((mut program, facts), mut clauses) = (facts(&edges), String::from(":- table doomed/1.\n"));
    program.extend((0..count).map(|node| format!("node -> n{node}.\n")));
    program += &format!("doomed(n{middle}) -> true.\ndoomed(X) -> true <= doomed(next(X)).\n");
    program += "safe(X) -> X <= fails(doomed(X)).\n";
    clauses.extend((0..count).map(|node| format!("node(n{node}).\n")));
    clauses += &format!("{facts}doomed(n{middle}).\ndoomed(X) :- next(X, Y), doomed(Y).\n");
    let values = nodes((0..count).filter(|node| !doomed.contains(node)));
    wellfounded(
        Workload::new(&program, "safe(node)".into(), values).with_prolog(&clauses, "(node(X), tnot(doomed(X)))".into()),
    )
}

/// A sliding puzzle with two tiles swapped has no solution. The one of 3 by 3 has 181,440 states.
pub fn sliding(rows: usize, columns: usize) -> Workload {
    let (cells, board) = (rows * columns, |cells: &[String]| format!("board({})", cells.join(",")));
    let (mut rules, mut clauses) = (String::new(), String::from(":- table solvable/1.\n"));
    for (blank, other) in (0..cells).flat_map(|blank| (0..cells).map(move |other| (blank, other))) {
        if (blank / columns).abs_diff(other / columns) + (blank % columns).abs_diff(other % columns) == 1 {
            let mut state =
                Vec::from_iter((0..cells).map(|at| if at == blank { "blank".into() } else { format!("T{at}") }));
            let before = board(&state);
            state.swap(blank, other);
            rules += &format!("slide({before}) -> {}.\n", board(&state));
            clauses += &format!("slide({before}, {}).\n", board(&state));
        }
    }
    let mut state = Vec::from_iter((1..cells).map(|tile| format!("t{tile}")).chain(["blank".into()]));
    rules += &format!("solvable({}) -> true.\nsolvable(B) -> solvable(slide(B)) <= B == B.\n", board(&state));
    clauses += &format!("solvable({}).\nsolvable(B) :- slide(B, C), solvable(C).\n", board(&state));
    state.swap(0, 1);
    let goal = format!("solvable({})", board(&state));
    wellfounded(Workload::new(&rules, goal.clone(), Vec::new()).with_prolog(&clauses, goal))
}
