use super::{Bound, Bounded, Evaluation, Tabled};
use crate::budget::{Activity, Halt};
use crate::proofs::{Obstacle, Subject};
use crate::store::Store;
use crate::testing::with_store;

const RING: &str = "next(a) -> b. next(b) -> c. next(c) -> a. reach(X) -> next(X). reach(X) -> reach(next(X)).
    stray(X) -> stray(next(X)). liar -> true <= fails(liar). ?- reach(a). ?- stray(a). ?- liar.";

fn tabled(store: &mut Store, subject: Subject) -> (String, Option<Obstacle>) {
    let record = Evaluation::new(store, subject, Tabled::new()).advance(store).unwrap();
    let mut members: Vec<String> = store.set_text(store.records[record].set).split(' ').map(Into::into).collect();
    members.sort();
    (members.join(" "), store.obstacle(record))
}

#[test]
fn each_distinct_call_is_derived_once() {
    let source = "both(z) -> z. both(s(N)) -> first(both(N), both(N)). first(z, z) -> z. ?- both(50).";
    with_store(
        source,
        |_| {},
        |store, goals| {
            assert_eq!(tabled(store, goals[0]), ("z".into(), None));
            assert_eq!(store.entries.len() - 1, 52);
        },
    );
}

#[test]
fn a_cycle_keeps_its_bottom_unless_the_rule_for_cycles_closes_it() {
    with_store(
        RING,
        |_| {},
        |store, goals| {
            assert!(matches!(tabled(store, goals[0]), (set, Some(Obstacle::Cycle(_))) if set == "#bot a b c"));
        },
    );
    with_store(
        RING,
        |options| options.wellfounded = true,
        |store, goals| {
            assert_eq!([0, 1].map(|goal| tabled(store, goals[goal]).0), ["a b c", "#fail"]);
            assert!(matches!(tabled(store, goals[2]), (set, Some(Obstacle::NegativeCycle(_))) if set == "#bot"));
            assert_eq!(store.entries.cycles, 2);
        },
    );
}

#[test]
fn an_evaluation_can_pause_anywhere_while_another_works_on_the_same_calls() {
    with_store(
        RING,
        |options| options.wellfounded = true,
        |store, goals| {
            let mut evaluation = Evaluation::new(store, goals[0], Tabled::new());
            let (mut slices, mut result) = (0, Err(Halt::Fuel));
            while result == Err(Halt::Fuel) {
                let rival = |store: &mut Store| Evaluation::new(store, goals[0], Tabled::new()).advance(store);
                assert!(store.within(Activity::Speculation, 5, rival).is_err() || slices > 3);
                (slices, result) = (slices + 1, store.within(Activity::Tabled, 2, |store| evaluation.advance(store)));
            }
            assert!(slices > 10);
            assert_eq!(store.sets.size(store.records[result.unwrap()].set), 3);
            assert_eq!(store.entries.cycles, 1);
        },
    );
}

#[test]
fn bounds_leave_deeper_calls_at_bottom() {
    let source = "nat -> z. nat -> s(nat). id(X) -> same(X). same(X) -> X. ?- id(nat).";
    for (bound, expected) in
        [(Bound::Calls(1), "#bot"), (Bound::Calls(2), "z s(z) s(s(#bot))"), (Bound::Constructors(0), "z s(#bot)")]
    {
        with_store(
            source,
            |options| options.strategy = Some(crate::Strategy::Bounded),
            |store, goals| {
                let record = Evaluation::new(store, goals[0], Bounded::new(bound)).advance(store).unwrap();
                assert_eq!(store.set_text(store.records[record].set), expected);
            },
        );
    }
}
