use super::{Instruction, Match};
use crate::ids::Id;
use crate::terms::Term;
use crate::testing::with_store;

#[test]
fn the_index_leaves_just_the_rules_that_do_not_clash() {
    let table: String = (0..30).map(|n| format!("at(p(c{}, X), d{}) -> X.\n", n / 5, n % 5)).collect();
    let goals = "?- p(c3, x). ?- p(#bot, x). ?- #fail. ?- d2. ?- V.";
    with_store(
        &format!("{table} at(_, d2) -> x. {goals}"),
        |_| {},
        |store, goals| {
            let at = store.code.source.lookup("at").unwrap();
            for (tuple, expected) in [([0, 3], &[17, 30][..]), ([1, 3], &[2, 7, 12, 17, 22, 27, 30]), ([2, 4], &[30])] {
                let call = store.call(at, &tuple.map(|goal| store.term_of(goals[goal])));
                assert_eq!(store.unrefuted(call).into_iter().map(Id::index).collect::<Vec<_>>(), expected);
            }
        },
    );
}

#[test]
fn a_clash_outweighs_an_unknown_argument() {
    with_store(
        "both(z, z) -> z. ?- z. ?- s(z).",
        |_| {},
        |store, goals| {
            let ([zero, one], both) =
                ([0, 1].map(|goal| store.term_of(goals[goal])), store.code.source.lookup("both").unwrap());
            for (second, expected) in
                [(zero, Match::Blocked(Term::BOTTOM)), (one, Match::Clash), (Term::FAIL, Match::Clash)]
            {
                let call = store.call(both, &[Term::BOTTOM, second]);
                assert_eq!(store.matches(Id::at(0), call).0, expected);
            }
        },
    );
}

#[test]
fn only_an_argument_that_some_rule_does_without_has_a_gate() {
    with_store(
        "if(true, T, _) -> T. if(false, _, E) -> E. c -> true. ?- if(c, c, a).",
        |_| {},
        |store, _| {
            let gate = |instruction: &Instruction| {
                if let Instruction::Gate(_, number) = *instruction { Some(number) } else { None }
            };
            assert_eq!(store.code.instructions.iter().filter_map(gate).collect::<Vec<_>>(), [1]);
        },
    );
}

#[test]
fn habits() {
    let source = "from(N) -> [N|from(s(N))]. down(s(N)) -> [N|down(N)]. again -> down(3).
        guarded -> s(guarded) <= a == b. has([_|Xs], Y) -> has(Xs, Y).";
    with_store(
        source,
        |_| {},
        |store, _| {
            let habits = |name| store.code.function(store.code.source.lookup(name).unwrap());
            let names = ["from", "down", "again", "guarded", "has"];
            assert_eq!(names.map(|name| habits(name).is_endless), [true, false, false, false, false]);
            assert_eq!(names.map(|name| habits(name).is_generator), [true, true, true, true, false]);
            assert_eq!(names.map(|name| habits(name).parameter), [None, None, None, None, Some(1)]);
        },
    );
}
