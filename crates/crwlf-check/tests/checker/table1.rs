//! Each rule of Table 1: steps that follow it, and steps that nearly do.

use crate::tables::{BOTH, accepts, rejects};

#[test]
fn rule1() {
    accepts(
        BOTH,
        &[
            ("c1(coin, [])", "coin -> #bot"),
            ("c1(#bot, [])", "#bot -> #bot"),
            ("c1(p, [$heads, X])", "p(coin,X) -> #bot"),
        ],
    );
    let outside = |found| format!("expected an expression without #fail and fails, found {found}");
    rejects(
        BOTH,
        &[
            ("c1(#fail, [])", "Expected", &outside("#fail")),
            ("c1(s, [s(#fail)])", "Expected", &outside("s(s(#fail))")),
            ("c1(fails, [z])", "Expected", &outside("fails(z)")),
            ("c1(s, [r14(z)])", "Expected", &outside("s(fails(z))")),
            ("c1(s, [r9(z, z)])", "Expected", "expected a step about one expression, found z == z"),
            ("c1(s, [])", "Count", "needs 1 arguments, but has 0"),
            ("c1(@99, [])", "Unknown", "there is no symbol 99"),
        ],
    );
}

#[test]
fn rule2() {
    accepts(BOTH, &[("c2(X)", "X -> X")]);
    rejects(
        BOTH,
        &[
            ("c2(z)", "Expected", "expected a variable, found z"),
            ("c2(coin)", "Expected", "expected a variable, found coin"),
            ("c2(#fail)", "Expected", "expected a variable, found #fail"),
        ],
    );
}

#[test]
fn rule3() {
    accepts(
        BOTH,
        &[
            ("c3(true, [])", "true -> true"),
            ("c3(s, [same(coin)])", "s(coin) -> s(#bot)"),
            ("c3(p, [$heads, $tails])", "p(coin,coin) -> p(z,s(z))"),
        ],
    );
    rejects(
        BOTH,
        &[
            ("c3(#fail, [])", "Expected", "expected a constructor, found #fail"),
            ("c3(#bot, [])", "Expected", "expected a constructor, found #bot"),
            ("c3(coin, [])", "Expected", "expected a constructor, found coin"),
            ("c3(fails, [same(z)])", "Expected", "expected a constructor, found fails"),
            ("c3(X, [])", "Expected", "expected a constructor, found X"),
            ("c3(s, [z])", "Expected", "expected a premise e -> t, found z <| {z}"),
            ("c3(p, [$heads])", "Count", "needs 2 arguments, but has 1"),
            ("c3(s, [@0])", "Reference", "the distance 0 does not lead to an earlier entry"),
        ],
    );
}

#[test]
fn rule4() {
    accepts(
        BOTH,
        &[
            ("$tails", "coin -> s(z)"),
            ("c4(twice#1, [$heads], same(p(z, z)), [])", "twice(coin) -> p(z,z)"),
            ("c4(twice#1, [same(coin)], same(p(#bot, #bot)), [])", "twice(coin) -> p(#bot,#bot)"),
            ("c4(k#1, [$tails], same(z), [c5(same(s(z)), same(s(z)))])", "k(coin) -> z"),
            ("c4(apart#1, [same(a), same(b)], same(true), [c6(same(a), same(b))])", "apart(a,b) -> true"),
        ],
    );
    let other = |given, of| format!("{given} is not the rule's instance of {of}");
    let premise = |relation, found| format!("expected a premise e {relation} e' from the same table, found {found}");
    rejects(
        BOTH,
        &[
            ("c4(coin#1, [], c1(z, []), [])", "SideCondition", "needs a result other than #bot, but has #bot"),
            ("c4(pred#1, [$heads], same(z), [])", "NotAnInstance", &other("pred(z)", "pred(s(X1))")),
            ("c4(zero#1, [c1(z, [])], same(true), [])", "NotAnInstance", &other("zero(#bot)", "zero(z)")),
            ("c4(zero#1, [same(X)], same(true), [])", "NotAnInstance", &other("zero(X)", "zero(z)")),
            ("c4(coin#1, [], same(s(z)), [])", "NotAnInstance", &other("s(z)", "z")),
            // Run-time choice.
            ("c4(twice#1, [$heads], c3(p, [$heads, $tails]), [])", "NotAnInstance", &other("p(coin,coin)", "p(X1,X1)")),
            ("c4(k#1, [$heads], same(z), [c5(same(z), same(z))])", "NotAnInstance", &other("z", "s(z)")),
            ("c4(k#1, [$tails], same(z), [])", "Count", "needs 1 conditions, but has 0"),
            ("c4(k#1, [$tails], same(z), [r9(s(z), s(z))])", "Expected", &premise("==", "s(z) == s(z)")),
            ("c4(k#1, [$heads], same(z), [c6(same(z), same(s(z)))])", "Expected", &premise("==", "z <> s(z) in CRWL")),
            ("c4(coin#1, [], z, [])", "Expected", "expected a premise e -> t, found z <| {z}"),
            ("c4(zero#1, [z], same(true), [])", "Expected", "expected a premise e -> t, found z <| {z}"),
            ("c4(pred#1, [], same(z), [])", "Count", "needs 1 arguments, but has 0"),
            ("c4(@15, [], same(z), [])", "Unknown", "there is no program rule 15"),
        ],
    );
}

#[test]
fn rule5() {
    accepts(BOTH, &[("c5($heads, same(z))", "coin == z in CRWL"), ("c5(same(X), same(X))", "X == X in CRWL")]);
    let needs = |results| format!("needs the same total result, but has {results}");
    rejects(
        BOTH,
        &[
            ("c5($heads, $tails)", "SideCondition", &needs("z and s(z)")),
            ("c5(same(coin), same(coin))", "SideCondition", &needs("#bot and #bot")),
            ("c5(same(s(#bot)), same(s(#bot)))", "SideCondition", &needs("s(#bot) and s(#bot)")),
            ("c5(same(X), same(Y))", "SideCondition", &needs("X and Y")),
            ("c5(same(z), z)", "Expected", "expected a premise e -> t, found z <| {z}"),
        ],
    );
}

#[test]
fn rule6() {
    accepts(
        BOTH,
        &[
            ("c6($heads, $tails)", "coin <> coin in CRWL"),
            ("c6(same(p(#bot, a)), same(p(X, b)))", "p(#bot,a) <> p(X,b) in CRWL"),
        ],
    );
    let needs = |results| format!("needs results that clash, but has {results}");
    rejects(
        BOTH,
        &[
            ("c6($heads, $heads)", "SideCondition", &needs("z and z")),
            ("c6($heads, same(coin))", "SideCondition", &needs("z and #bot")),
            ("c6(same(s(X)), $tails)", "SideCondition", &needs("s(X) and s(z)")),
            ("c6(a, same(b))", "Expected", "expected a premise e -> t, found a <| {a}"),
        ],
    );
}
