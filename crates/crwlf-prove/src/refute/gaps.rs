//! Gaps: the atoms which say that two terms clash, or that they differ.

use super::terms::{BOTTOM, Head, Term};

/// Two subterms at one position, which do not start alike.
pub type Place<'t> = [&'t Term; 2];

pub fn is_gap(atom: &Term) -> bool {
    atom.is(Head::Clash) || atom.is(Head::Differ)
}

pub fn sides(gap: &Term) -> Place<'_> {
    [&gap.arguments()[0], &gap.arguments()[1]]
}

/// A gap is true just if its terms are apart at one of these places.
pub fn places(gap: &Term) -> Vec<Place<'_>> {
    let (mut pending, mut places) = (vec![sides(gap)], Vec::new());
    while let Some([t, u]) = pending.pop() {
        if is_dead(gap, [t, u]) {
        } else if t.head().is_some() && t.head() == u.head() {
            pending.extend(t.arguments().iter().zip(u.arguments()).rev().map(<[_; 2]>::from));
        } else {
            places.push([t, u]);
        }
    }
    places
}

fn is_dead(gap: &Term, [t, u]: Place) -> bool {
    t == u || gap.is(Head::Clash) && (t.is(BOTTOM) || u.is(BOTTOM))
}

/// Whether the terms are apart, whatever their variables stand for.
pub fn is_evident([t, u]: &Place) -> bool {
    t.head().is_some() && u.head().is_some()
}

/// Whether it is its own only place.
pub fn is_simple(gap: &Term) -> bool {
    sides(gap).iter().any(|t| t.variable().is_some())
}

/// A gap with the same places, and little else. It must have some.
pub fn pruned(gap: &Term) -> Term {
    fn prune(gap: &Term, [t, u]: Place) -> Option<[Term; 2]> {
        if is_dead(gap, [t, u]) {
            return None;
        }
        let Some(head) = t.head().filter(|&head| u.is(head)) else { return Some([t.clone(), u.clone()]) };
        let pairs = || t.arguments().iter().zip(u.arguments()).map(<[_; 2]>::from);
        let parts = Vec::from_iter(pairs().map(|pair| prune(gap, pair)));
        let side =
            |side: usize| parts.iter().map(move |part| part.as_ref().map_or_else(Term::bottom, |it| it[side].clone()));
        match Vec::from_iter(parts.iter().flatten())[..] {
            [] => None,
            [only] => Some(only.clone()),
            _ => Some([0, 1].map(|index| Term::new(head, side(index)))),
        }
    }
    match (gap.head(), is_simple(gap)) {
        (Some(kind), false) => prune(gap, sides(gap)).map_or_else(|| gap.clone(), |sides| Term::new(kind, sides)),
        _ => gap.clone(),
    }
}

/// Whether a gap follows from these, as the checker sees it.
pub fn follows(gap: &Term, known: &[Term]) -> bool {
    let own = places(gap);
    let is_own = |&[t, u]: &Place| own.contains(&[t, u]) || own.contains(&[u, t]);
    own.iter().any(is_evident)
        || known.iter().any(|other| other.head() == gap.head() && places(other).iter().all(is_own))
}
