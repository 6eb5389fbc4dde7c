//! Definition 1, matching and clashes.

use crwlf_syntax::Relation;

use super::{Fault, Planted};
use crate::term::{Head, Term};

/// Whether the terms have different heads of some set at the same position.
fn clash(t: &Term, u: &Term, in_set: &impl Fn(Head) -> bool) -> bool {
    in_set(t.head()) && in_set(u.head()) && (!t.is(u.head()) || t.pairs(u).any(|(a, b)| clash(a, b, in_set)))
}

fn in_dc(head: Head) -> bool {
    matches!(head, Head::Constructor(_))
}

/// ↓, ↑ or the failure of either, after the constraint that rests on it.
pub(crate) fn related(relation: Relation, t: &Term, u: &Term, planted: Planted) -> bool {
    match relation {
        Relation::Joinable => t == u && (t.is_total() || planted.is(Fault::Rule9AcceptsPartial)),
        Relation::Divergent => {
            clash(t, u, &|head| in_dc(head) || head == Head::Fail && planted.is(Fault::FailDiverges))
        }
        Relation::NotJoinable => t.has(Head::Fail) || u.has(Head::Fail) || clash(t, u, &in_dc),
        Relation::NotDivergent => {
            t.is(Head::Fail)
                || u.is(Head::Fail)
                || t.is(u.head()) && !t.is(Head::Bottom) && t.pairs(u).all(|(a, b)| related(relation, a, b, planted))
        }
    }
}

/// The side condition of rule 9, 10, 11 or 12.
pub(crate) fn sets_related(relation: Relation, left: &[Term], right: &[Term], planted: Planted) -> bool {
    let mut pairs = left.iter().flat_map(|t| right.iter().map(move |u| related(relation, t, u, planted)));
    let exists = match relation {
        Relation::Joinable | Relation::Divergent => true,
        Relation::NotJoinable => planted.is(Fault::Rule11WithExists),
        Relation::NotDivergent => planted.is(Fault::Rule12WithExists),
    };
    if exists { pairs.any(|holds| holds) } else { pairs.all(|holds| holds) }
}

/// The side condition of rule 8.
pub(super) fn clashes(patterns: &[Term], tuple: &[Term], planted: Planted) -> bool {
    let in_set = |head| match head {
        Head::Constructor(_) | Head::Fail => true,
        Head::Bottom => planted.is(Fault::BottomClashes),
        Head::Free(_) => planted.is(Fault::VariableClashes),
        _ => false,
    };
    patterns.iter().zip(tuple).any(|(pattern, t)| clash(pattern, t, &in_set))
}

/// The values of the variables, which linear patterns hold in order.
pub(super) fn matching(patterns: &[Term], tuple: &[Term]) -> Option<Vec<Term>> {
    fn bind(pattern: &Term, t: &Term, theta: &mut Vec<Term>) -> bool {
        if let Head::Variable(_) = pattern.head() {
            theta.push(t.clone());
            return true;
        }
        pattern.is(t.head()) && pattern.pairs(t).all(|(pattern, t)| bind(pattern, t, theta))
    }
    let mut theta = Vec::new();
    patterns.iter().zip(tuple).all(|(pattern, t)| bind(pattern, t, &mut theta)).then_some(theta)
}
