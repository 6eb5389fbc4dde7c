use crwlf_syntax::Calculus;

use super::{Set, Term, Test};
use crate::testing::with_store;

#[test]
fn equal_terms_and_calls_have_one_id_however_many_there_are() {
    with_store(
        "f(X, Y) -> f(X, Y). ?- p(a, a). ?- w(a, a, a, a, a).",
        |_| {},
        |store, goals| {
            let [pair, wide] = [0, 1].map(|goal| store.terms.symbol(store.term_of(goals[goal])));
            let function = store.code.source.lookup("f").unwrap();
            let mut terms = vec![Term::TRUE];
            (0..40).for_each(|index| terms.push(store.terms.make(pair, &[terms[index], Term::TRUE])));
            let mut make_all = || {
                let pairs = terms.iter().flat_map(|&t| terms.iter().map(move |&u| (t, u)));
                let make = |(t, u)| {
                    (
                        store.terms.make(pair, &[t, u]),
                        store.terms.make(wide, &[t, t, t, t, u]),
                        store.call(function, &[t, u]),
                    )
                };
                pairs.map(make).collect::<Vec<_>>()
            };
            let (first, second) = (make_all(), make_all());
            assert_eq!(first, second);
            assert_eq!(first.iter().map(|made| made.1).collect::<hashbrown::HashSet<_>>().len(), 41 * 41);
            assert_eq!(store.calls.len(), 41 * 41);
        },
    );
}

#[test]
fn the_four_relations_of_definition_1() {
    let cases = [
        ("s(z)", "s(z)", Some(true), Some(false)),
        ("s(z)", "z", Some(false), Some(true)),
        ("s(#bot)", "s(z)", None, None),
        ("s(#bot)", "s(#bot)", None, None),
        ("p(#bot, z)", "p(z, s(z))", Some(false), Some(true)),
        ("s(#fail)", "s(#bot)", Some(false), Some(false)),
        ("p(#fail, #bot)", "p(z, z)", Some(false), None),
        ("s(X)", "s(X)", Some(true), Some(false)),
        ("s(X)", "s(z)", None, None),
    ];
    for (t, u, joins, diverges) in cases {
        with_store(
            &format!("?- {t}. ?- {u}."),
            |_| {},
            |store, goals| {
                let [left, right] = [0, 1].map(|goal| store.term_of(goals[goal]));
                let found = [Test::Join, Test::Diverge].map(|test| store.terms.decide(test, left, right, store.budget));
                assert_eq!(found, [joins, diverges], "{t} and {u}");
            },
        );
    }
}

#[test]
fn sets_keep_the_order_of_derivation() {
    with_store(
        "?- a. ?- b. ?- c. ?- p(a, a).",
        |_| {},
        |store, goals| {
            let [a, b, c, pair] = [0, 1, 2, 3].map(|goal| store.term_of(goals[goal]));
            let (one, other) =
                (store.sets.collect(&mut store.terms, [c, a, c]), store.sets.collect(&mut store.terms, [b, a]));
            let union = store.sets.keep(&mut store.terms, [one, Set::FAIL, other].into_iter(), true);
            assert_eq!(store.set_text(union), "c a b");
            let product = store.product(store.terms.symbol(pair), [one, other].into_iter()).unwrap();
            assert_eq!(store.set_text(product), "p(c,b) p(c,a) p(a,b) p(a,a)");
        },
    );
}

#[test]
fn only_the_paper_calculus_keeps_failure_beside_a_value() {
    with_store(
        "?- a.",
        |options| options.calculus = Some(Calculus::Paper),
        |store, goals| {
            let value = Set::of(store.term_of(goals[0]));
            let union = store.sets.keep(&mut store.terms, [value].into_iter(), true);
            assert_eq!(store.set_text(union), "a #fail");
        },
    );
}
