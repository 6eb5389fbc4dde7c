//! Denotations worked out from Table 1.

use crwl_naive::{Answer, Bounds, Error, denote, divergent, joinable};
use crwlf_syntax::{Goal, Program, TermId, parse};

const PROGRAM: &str = "
    coin -> z.
    coin -> s(z).
    add(z, Y) -> Y.
    add(s(X), Y) -> s(add(X, Y)).
    double(X) -> add(X, X).
    loop -> loop.
    nat -> z.
    nat -> s(nat).
    const(X) -> z.
    one(X) -> z <= X == s(z).
    other(X) -> X <= X <> z.
    late(X) -> z <= loop == z, X == z.
    swap(p(X, Y), Z) -> [Z, Y, X].
    tree -> node(tree, tree).
    negated -> fails(coin).
";

fn program() -> Program {
    parse("test.crwl", PROGRAM).unwrap().program
}

fn term(program: &mut Program, text: &str) -> TermId {
    match program.parse_goal(text).unwrap().0 {
        Goal::Evaluate(term) => term,
        goal => panic!("{goal:?} is not an expression"),
    }
}

/// The sorted members, or only the total ones, followed by `...` if a bound was met.
fn shown(text: &str, bounds: Bounds, total_only: bool) -> String {
    let mut program = program();
    let e = term(&mut program, text);
    let denotation = denote(&program, e, bounds).unwrap();
    let values = denotation.values.iter().filter(|t| t.is_total() || !total_only);
    let mut values: Vec<_> = values.map(|t| t.display(&program).to_string()).collect();
    values.sort();
    values.extend(denotation.cut.then(|| "...".into()));
    values.join(" ")
}

#[test]
fn whole_denotations() {
    for (e, expected) in [
        ("coin", "#bot s(#bot) s(z) z"),
        ("#bot", "#bot"),
        ("s(#fail)", "#bot s(#bot)"),
        ("X", "#bot X"),
        ("add(X, z)", "#bot"),
        ("add(z, X)", "#bot X"),
        ("const(#fail)", "#bot z"),
        ("one(z)", "#bot"),
        ("one(coin)", "#bot z"),
        ("one(s(#bot))", "#bot"),
        ("other(coin)", "#bot s(#bot) s(z)"),
        ("other(X)", "#bot"),
        ("late(1)", "#bot"),
        ("[`A b`]", "#bot [#bot] [#bot|#bot] [`A b`] [`A b`|#bot]"),
    ] {
        assert_eq!(shown(e, Bounds::default(), false), expected, "{e}");
    }
}

#[test]
fn an_argument_is_chosen_once() {
    let totals = |e| shown(e, Bounds::default(), true);
    assert_eq!(totals("double(coin)"), "s(s(z)) z");
    assert_eq!(totals("add(coin, coin)"), "s(s(z)) s(z) z");
}

#[test]
fn variables_take_the_values_at_their_places() {
    assert_eq!(shown("swap(p(a, b), c)", Bounds::default(), true), "[c,b,a]");
    assert_eq!(shown("add(4, 4)", Bounds::default(), true), "s(s(s(s(s(s(s(s(z))))))))");
}

#[test]
fn a_cut_is_reported_with_what_was_found() {
    for (e, expected) in [("loop", "#bot ..."), ("const(loop)", "#bot z ..."), ("late(z)", "#bot ...")] {
        assert_eq!(shown(e, Bounds::default(), false), expected, "{e}");
    }
    let at_depth = |depth| shown("coin", Bounds::new(depth, 1000), false);
    assert_eq!(at_depth(0), "#bot ...");
    assert_eq!(at_depth(2), "#bot s(#bot) z ...");
    assert_eq!(at_depth(3), "#bot s(#bot) s(z) z");
    assert_eq!(shown("nat", Bounds::new(4, 1000), true), "s(z) z ...");
    assert_eq!(shown("coin", Bounds::new(8, 0), false), "#bot ...");
}

#[test]
fn no_bound_gives_a_wrong_value_or_hides_a_cut() {
    let mut program = program();
    for text in ["double(coin)", "other(add(coin, 1))", "one(double(coin))", "late(coin)"] {
        let e = term(&mut program, text);
        let best = denote(&program, e, Bounds::default()).unwrap();
        for (depth, work) in (0..12).flat_map(|depth| (0..14).map(move |bits| (depth, 1 << bits))) {
            let found = denote(&program, e, Bounds::new(depth, work)).unwrap();
            assert!(found.values.is_subset(&best.values), "{text} {depth} {work}");
            assert!(found.cut || found == best, "{text} {depth} {work}");
        }
    }
}

#[test]
fn constraints() {
    use Answer::{Cut, No, Yes};
    let mut program = program();
    for (left, right, expected) in [
        ("coin", "z", (Yes, Yes)),
        ("z", "z", (Yes, No)),
        ("double(coin)", "1", (No, Yes)),
        ("s(#bot)", "s(#bot)", (No, No)),
        ("s(#bot)", "z", (No, Yes)),
        ("#fail", "z", (No, No)),
        ("X", "X", (Yes, No)),
        ("X", "z", (No, No)),
        ("X", "Y", (No, No)),
        ("nat", "3", (Yes, Yes)),
        ("loop", "z", (Cut, Cut)),
        ("p(loop, z)", "p(loop, 1)", (Cut, Yes)),
    ] {
        let (l, r) = (term(&mut program, left), term(&mut program, right));
        let bounds = Bounds::default();
        let found = (joinable(&program, l, r, bounds).unwrap(), divergent(&program, l, r, bounds).unwrap());
        assert_eq!(found, expected, "{left}, {right}");
    }
}

#[test]
fn refusals() {
    let mut program = program();
    let (negated, coin) = (term(&mut program, "const(negated)"), term(&mut program, "coin"));
    assert_eq!(denote(&program, negated, Bounds::default()), Err(Error::FailsInReach));
    assert_eq!(joinable(&program, coin, negated, Bounds::default()), Err(Error::FailsInReach));
    assert_eq!(denote(&program, coin, Bounds::new(257, 10)), Err(Error::TooDeep(257)));
}

#[test]
fn deep_and_shared_input_is_cut() {
    let mut program = program();
    let node = program.lookup("node").unwrap();
    let shared = (0..60).fold(term(&mut program, "z"), |half, _| program.apply(node, &[half, half]));
    let written = ["1000000", "tree", "loop", "late(z)", "nat"].map(|text| term(&mut program, text));
    for e in written.into_iter().chain([shared]) {
        assert!(denote(&program, e, Bounds::new(Bounds::MAX_DEPTH, 2_000_000)).unwrap().cut);
    }
}
