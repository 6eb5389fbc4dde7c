//! Each rule of Table 2: steps that follow it, and steps that nearly do. Rule 8 has a file of its own.

use crwlf_check::format::Calculus::{Paper, Pruned};

use crate::tables::{BOTH, accepts, rejects};

#[test]
fn rule1() {
    accepts(
        BOTH,
        &[
            ("r1(coin, [])", "coin <| {#bot}"),
            ("r1(#bot, [])", "#bot <| {#bot}"),
            ("r1(#fail, [])", "#fail <| {#bot}"),
            ("r1(X, [])", "X <| {#bot}"),
            ("r1(p, [$coin, $tails])", "p(coin,coin) <| {#bot}"),
            ("r1(fails, [pred(z)])", "fails(pred(z)) <| {#bot}"),
        ],
    );
    rejects(
        BOTH,
        &[
            ("r1(s, [])", "Count", "needs 1 arguments, but has 0"),
            ("r1(#bot, [z])", "Count", "needs 0 arguments, but has 1"),
            ("r1(@99, [])", "Unknown", "there is no symbol 99"),
            ("r1(s, [r9(z, z)])", "Expected", "expected a step about one expression, found z == z"),
            ("r1(s, [c5(same(z), same(z))])", "Expected", "expected a step about one expression, found z == z in CRWL"),
            (
                "r1(s, [r5(coin#1, [])])",
                "Expected",
                "expected a step about one expression, found coin <| {#bot} by program rule 0",
            ),
            ("r1(s, [@0])", "Reference", "the distance 0 does not lead to an earlier entry"),
            ("r1(p, [z, @2])", "Reference", "the distance 2 does not lead to an earlier entry"),
        ],
    );
}

#[test]
fn rule2() {
    accepts(BOTH, &[("r2(X)", "X <| {X}")]);
    rejects(
        BOTH,
        &[
            ("r2(z)", "Expected", "expected a variable, found z"),
            ("r2(coin)", "Expected", "expected a variable, found coin"),
            ("r2(#bot)", "Expected", "expected a variable, found #bot"),
            ("r2(#fail)", "Expected", "expected a variable, found #fail"),
            ("r2(@99)", "Unknown", "there is no symbol 99"),
        ],
    );
}

#[test]
fn rule3() {
    accepts(
        BOTH,
        &[
            ("r3(z, [])", "z <| {z}"),
            ("r3(true, [])", "true <| {true}"),
            ("r3(#fail, [])", "#fail <| {#fail}"),
            ("r3(s, [coin])", "s(coin) <| {s(#bot)}"),
            ("r3(s, [#fail])", "s(#fail) <| {s(#fail)}"),
            ("r3(p, [$coin, $coin])", "p(coin,coin) <| {p(z,z),p(z,s(z)),p(s(z),z),p(s(z),s(z))}"),
            (
                "r3(w, [a, b, c, d, e, f, $coin, g])",
                "w(a,b,c,d,e,f,coin,g) <| {w(a,b,c,d,e,f,z,g),w(a,b,c,d,e,f,s(z),g)}",
            ),
        ],
    );
    rejects(
        BOTH,
        &[
            ("r3(#bot, [])", "Expected", "expected a constructor or #fail, found #bot"),
            ("r3(coin, [])", "Expected", "expected a constructor or #fail, found coin"),
            ("r3(fails, [z])", "Expected", "expected a constructor or #fail, found fails"),
            ("r3(X, [])", "Expected", "expected a constructor or #fail, found X"),
            ("r3(p, [z])", "Count", "needs 2 arguments, but has 1"),
            ("r3(#fail, [z])", "Count", "needs 0 arguments, but has 1"),
            ("r3(s, [$heads])", "Expected", "expected a premise e <| C, found coin -> z"),
            (
                "r3(s, [r6(coin#1, [], z, [])])",
                "Expected",
                "expected a premise e <| C, found coin <| {z} by program rule 0",
            ),
            ("r3(s, [@0])", "Reference", "the distance 0 does not lead to an earlier entry"),
            ("r3(s, [@4294967295])", "Reference", "the distance 4294967295 does not lead to an earlier entry"),
        ],
    );
}

#[test]
fn rule4() {
    accepts(
        BOTH,
        &[
            ("$coin", "coin <| {z,s(z)}"),
            ("r4(coin, [], [r6(coin#2, [], s(z), []), r5(coin#1, [])])", "coin <| {s(z),#bot}"),
            ("either(z, z)", "or(z,z) <| {z}"),
            ("r4(pred, [z], [])", "pred(z) <| {#fail}"),
            ("r4(pred, [z], [r5(pred#1, [z])])", "pred(z) <| {#bot}"),
            ("r4(pred, [coin], [r5(pred#1, [#bot])])", "pred(coin) <| {#bot}"),
            ("r4(k, [z], [r7(k#1, [z], @0, r11(z, s(z)))])", "k(z) <| {#fail}"),
            // Call-time choice: both places get the same member.
            (
                "r4(twice, [$coin], [r6(twice#1, [z], p(z, z), []), r6(twice#1, [s(z)], p(s(z), s(z)), [])])",
                "twice(coin) <| {p(z,z),p(s(z),s(z))}",
            ),
        ],
    );
    let missing =
        |rule, call| format!("program rule {rule} does not clash with {call}, yet its contribution is missing");
    let stray = |contribution| format!("{contribution} is not for this function and these arguments");
    rejects(
        BOTH,
        &[
            ("r4(coin, [], [])", "MissingContribution", &missing(0, "coin")),
            ("r4(coin, [], [r5(coin#1, [])])", "MissingContribution", &missing(1, "coin")),
            ("r4(coin, [], [r5(coin#2, [])])", "MissingContribution", &missing(0, "coin")),
            ("r4(twice, [$coin], [r5(twice#1, [z])])", "MissingContribution", &missing(8, "twice(s(z))")),
            ("r4(twice, [$coin], [r5(twice#1, [s(z)])])", "MissingContribution", &missing(8, "twice(z)")),
            // As many contributions as are needed, but for the pairs that clash.
            ("r4(zero, [$coin], [r5(zero#2, [z]), r5(zero#1, [s(z)])])", "MissingContribution", &missing(5, "zero(z)")),
            (
                "r4(apart, [$coin, $coin], [r5(apart#1, [z, z]), r5(apart#1, [z, s(z)]), r5(apart#1, [s(z), s(z)])])",
                "MissingContribution",
                &missing(12, "apart(s(z),z)"),
            ),
            ("r4(k, [z], [])", "MissingContribution", &missing(11, "k(z)")),
            ("r4(pred, [z], [r5(zero#1, [z])])", "StrayContribution", &stray("zero(z) <| {#bot} by program rule 5")),
            (
                "r4(pred, [z], [r5(pred#1, [s(z)])])",
                "StrayContribution",
                &stray("pred(s(z)) <| {#bot} by program rule 4"),
            ),
            (
                "r4(pred, [z], [r5(pred#1, [#bot])])",
                "StrayContribution",
                &stray("pred(#bot) <| {#bot} by program rule 4"),
            ),
            (
                "r4(both, [z, a], [r5(both#1, [z, z])])",
                "StrayContribution",
                &stray("both(z,z) <| {#bot} by program rule 7"),
            ),
            (
                "r4(coin, [], [r5(coin#1, []), r6(coin#1, [], z, [])])",
                "Duplicate",
                "the contribution of program rule 0 to coin is given twice",
            ),
            (
                "r4(pred, [z], [r5(pred#1, [z]), r5(pred#1, [again(z)])])",
                "Duplicate",
                "the contribution of program rule 4 to pred(z) is given twice",
            ),
            ("r4(coin, [], [r5(coin#1, []), r5(coin#1, [])])", "Order", "entries are out of their canonical order"),
            (
                "r4(coin, [], unsorted(r5(coin#1, []), r5(coin#2, [])))",
                "Order",
                "entries are out of their canonical order",
            ),
            ("r4(coin, [], [$coin])", "Expected", "expected a contribution, found coin <| {z,s(z)}"),
            ("r4(pred, [same(z)], [])", "Expected", "expected a premise e <| C, found z -> z"),
            ("r4(s, [z], [])", "Expected", "expected a declared function, found s"),
            ("r4(fails, [z], [])", "Expected", "expected a declared function, found fails"),
            ("r4(X, [], [])", "Expected", "expected a declared function, found X"),
            ("r4(pred, [], [])", "Count", "needs 1 arguments, but has 0"),
            ("r4(pred, [z], [@0])", "Reference", "the distance 0 does not lead to an earlier entry"),
            ("r4(pred, [z], [@2])", "Reference", "the distance 2 does not lead to an earlier entry"),
        ],
    );
}

#[test]
fn rule4_keeps_failure_only_in_the_paper_calculus() {
    let rows = [
        ("r4(zero, [z], [r6(zero#1, [z], true, [])])", "zero(z) <| {true,#fail}", "zero(z) <| {true}"),
        ("r4(zero, [z], [r5(zero#1, [z])])", "zero(z) <| {#fail,#bot}", "zero(z) <| {#bot}"),
        ("r4(pred, [$coin], [r6(pred#1, [s(z)], z, [])])", "pred(coin) <| {z,#fail}", "pred(coin) <| {z}"),
        ("either(#fail, z)", "or(#fail,z) <| {z,#fail}", "or(#fail,z) <| {z}"),
        ("either(s(#fail), z)", "or(s(#fail),z) <| {z,s(#fail)}", "or(s(#fail),z) <| {z,s(#fail)}"),
        ("either(#fail, #fail)", "or(#fail,#fail) <| {#fail}", "or(#fail,#fail) <| {#fail}"),
    ];
    for (derivation, paper, pruned) in rows {
        accepts(&[Paper], &[(derivation, paper)]);
        accepts(&[Pruned], &[(derivation, pruned)]);
    }
}

#[test]
fn rule4_of_one_calculus_is_rejected_under_the_name_of_the_other() {
    let zero = "r4(zero, [z], [r6(zero#1, [z], true, [])])";
    let pruned = format!("r4(twice, [{zero}], [r5(twice#1, [true])])");
    let paper = format!("r4(twice, [{zero}], [r5(twice#1, [true]), r5(twice#1, [#fail])])");
    accepts(&[Pruned], &[(&pruned, "twice(zero(z)) <| {#bot}")]);
    accepts(&[Paper], &[(&paper, "twice(zero(z)) <| {#bot}")]);
    let missing = "program rule 8 does not clash with twice(#fail), yet its contribution is missing";
    rejects(&[Paper], &[(&pruned, "MissingContribution", missing)]);
    let stray = "twice(#fail) <| {#bot} by program rule 8 is not for this function and these arguments";
    rejects(&[Pruned], &[(&paper, "StrayContribution", stray)]);
}

#[test]
fn rule5() {
    accepts(
        BOTH,
        &[
            ("r5(coin#2, [])", "coin <| {#bot} by program rule 1"),
            ("r5(pred#1, [z])", "pred(z) <| {#bot} by program rule 4"),
            ("r5(or#1, [p(X, #bot), #fail])", "or(p(X,#bot),#fail) <| {#bot} by program rule 2"),
            ("r4(pred, [z], [r5(pred#1, [r1(z, [])])])", "pred(z) <| {#bot}"),
            ("r4(pred, [z], [r5(pred#1, [same(z)])])", "pred(z) <| {#bot}"),
        ],
    );
    rejects(
        BOTH,
        &[
            ("r5(pred#1, [coin])", "Expected", "expected a c-term in the tuple, found coin"),
            ("r5(or#1, [z, s(coin)])", "Expected", "expected a c-term in the tuple, found s(coin)"),
            ("r5(pred#1, [fails(z)])", "Expected", "expected a c-term in the tuple, found fails(z)"),
            ("r5(pred#1, [r9(z, z)])", "Expected", "expected a step about one expression, found z == z"),
            ("r5(pred#1, [])", "Count", "needs 1 arguments, but has 0"),
            ("r5(@15, [])", "Unknown", "there is no program rule 15"),
        ],
    );
}

#[test]
fn rule6() {
    accepts(
        BOTH,
        &[
            ("r6(pred#1, [s(X)], X, [])", "pred(s(X)) <| {X} by program rule 4"),
            ("r6(pred#1, [s(#bot)], #bot, [])", "pred(s(#bot)) <| {#bot} by program rule 4"),
            ("r6(twice#1, [#fail], p(#fail, #fail), [])", "twice(#fail) <| {p(#fail,#fail)} by program rule 8"),
            ("r6(swap#1, [p(a, b)], p(b, a), [])", "swap(p(a,b)) <| {p(b,a)} by program rule 9"),
            ("r6(one#1, [], pred(s(s(z))), [])", "one <| {#bot} by program rule 10"),
            ("r6(not#1, [z], r13(r4(pred, [z], [])), [])", "not(z) <| {true} by program rule 14"),
            ("r6(first#1, [z, a], z, [r9(z, z), r10(a, z)])", "first(z,a) <| {z} by program rule 13"),
        ],
    );
    let other = |given, of| format!("{given} is not the rule's instance of {of}");
    let premise = |relation, found| format!("expected a premise e {relation} e' from the same table, found {found}");
    rejects(
        BOTH,
        &[
            ("r6(pred#1, [z], z, [])", "NotAnInstance", &other("pred(z)", "pred(s(X1))")),
            ("r6(pred#1, [#bot], #bot, [])", "NotAnInstance", &other("pred(#bot)", "pred(s(X1))")),
            ("r6(pred#1, [#fail], #fail, [])", "NotAnInstance", &other("pred(#fail)", "pred(s(X1))")),
            ("r6(pred#1, [X], X, [])", "NotAnInstance", &other("pred(X)", "pred(s(X1))")),
            ("r6(pred#1, [t(z)], z, [])", "NotAnInstance", &other("pred(t(z))", "pred(s(X1))")),
            ("r6(both#1, [#bot, z], true, [])", "NotAnInstance", &other("both(#bot,z)", "both(z,z)")),
            ("r6(coin#1, [], s(z), [])", "NotAnInstance", &other("s(z)", "z")),
            ("r6(pred#1, [s(#bot)], z, [])", "NotAnInstance", &other("z", "X1")),
            ("r6(pred#1, [s(z)], $coin, [])", "NotAnInstance", &other("coin", "X1")),
            ("r6(twice#1, [z], p(z, s(z)), [])", "NotAnInstance", &other("p(z,s(z))", "p(X1,X1)")),
            ("r6(twice#1, [z], p(s(z), z), [])", "NotAnInstance", &other("p(s(z),z)", "p(X1,X1)")),
            ("r6(swap#1, [p(a, b)], p(a, b), [])", "NotAnInstance", &other("p(a,b)", "p(X2,X1)")),
            ("r6(one#1, [], zero(s(s(z))), [])", "NotAnInstance", &other("zero(s(s(z)))", "pred(s(s(z)))")),
            ("r6(one#1, [], pred(s(z)), [])", "NotAnInstance", &other("pred(s(z))", "pred(s(s(z)))")),
            ("r6(k#1, [z], z, [r9(s(z), s(z))])", "NotAnInstance", &other("s(z)", "X1")),
            ("r6(k#1, [z], z, [r9(z, z)])", "NotAnInstance", &other("z", "s(z)")),
            ("r6(apart#1, [a, b], true, [r10(b, a)])", "NotAnInstance", &other("b", "X1")),
            ("r6(k#1, [z], z, [])", "Count", "needs 1 conditions, but has 0"),
            ("r6(first#1, [z, a], z, [r9(z, z)])", "Count", "needs 2 conditions, but has 1"),
            ("r6(coin#1, [], z, [r9(z, z)])", "Count", "needs 0 conditions, but has 1"),
            ("r6(first#1, [z, a], z, [r10(a, z), r9(z, z)])", "Expected", &premise("==", "a <> z")),
            ("r6(first#1, [z, z], z, [r9(z, z), r9(z, z)])", "Expected", &premise("<>", "z == z")),
            ("r6(k#1, [z], z, [r11(z, s(z))])", "Expected", &premise("==", "z >/< s(z)")),
            ("r6(apart#1, [a, b], true, [r11(a, b)])", "Expected", &premise("<>", "a >/< b")),
            ("r6(apart#1, [a, b], true, [c6(same(a), same(b))])", "Expected", &premise("<>", "a <> b in CRWL")),
            ("r6(coin#1, [], same(z), [])", "Expected", "expected a premise e <| C, found z -> z"),
            ("r6(twice#1, [coin], p(coin, coin), [])", "Expected", "expected a c-term in the tuple, found coin"),
            ("r6(coin#1, [], @0, [])", "Reference", "the distance 0 does not lead to an earlier entry"),
        ],
    );
}

#[test]
fn rule7() {
    accepts(
        BOTH,
        &[
            ("r7(k#1, [z], @0, r11(z, s(z)))", "k(z) <| {#fail} by program rule 11"),
            ("r7(apart#1, [X, X], @0, r12(X, X))", "apart(X,X) <| {#fail} by program rule 12"),
            ("r7(first#1, [#bot, z], @1, r12(z, z))", "first(#bot,z) <| {#fail} by program rule 13"),
        ],
    );
    rejects(
        BOTH,
        &[
            ("r7(k#1, [z], @0, r10(z, s(z)))", "Expected", "expected a premise e >/< e', found z <> s(z)"),
            ("r7(k#1, [s(z)], @0, r9(s(z), s(z)))", "Expected", "expected a premise e >/< e', found s(z) == s(z)"),
            ("r7(k#1, [s(z)], @0, r12(s(z), s(z)))", "Expected", "expected a premise e >/< e', found s(z) </> s(z)"),
            ("r7(apart#1, [z, z], @0, r9(z, z))", "Expected", "expected a premise e </> e', found z == z"),
            ("r7(first#1, [a, a], @1, r11(a, z))", "Expected", "expected a premise e </> e', found a >/< z"),
            ("r7(k#1, [z], @0, #fail)", "Expected", "expected a premise e >/< e', found #fail <| {#fail}"),
            ("r7(k#1, [s(z)], @0, r11(z, s(z)))", "NotAnInstance", "z is not the rule's instance of X1"),
            ("r7(k#1, [s(z)], @0, r11(s(z), z))", "NotAnInstance", "z is not the rule's instance of s(z)"),
            ("r7(pred#1, [z], @0, r11(z, s(z)))", "NotAnInstance", "pred(z) is not the rule's instance of pred(s(X1))"),
            ("r7(k#1, [z], @1, r11(z, s(z)))", "Unknown", "there is no condition 1"),
            ("r7(coin#1, [], @0, r11(z, s(z)))", "Unknown", "there is no condition 0"),
        ],
    );
}

/// Each row is the derivations of the two sides, and their SASs.
#[track_caller]
fn unrelated(rule: &str, needs: &str, rows: &[(&str, &str)]) {
    for (sides, sets) in rows {
        rejects(BOTH, &[(&format!("{rule}({sides})"), "SideCondition", &format!("needs {needs}, but has {sets}"))]);
    }
    rejects(
        BOTH,
        &[
            (&format!("{rule}(same(z), z)"), "Expected", "expected a premise e <| C, found z -> z"),
            (&format!("{rule}(z, r9(z, z))"), "Expected", "expected a premise e <| C, found z == z"),
            (&format!("{rule}(z, @0)"), "Reference", "the distance 0 does not lead to an earlier entry"),
        ],
    );
}

#[test]
fn rule9() {
    accepts(
        BOTH,
        &[
            ("r9(z, z)", "z == z"),
            ("r9(s(X), s(X))", "s(X) == s(X)"),
            ("r9($coin, s(z))", "coin == s(z)"),
            ("r9(either(#bot, a), either(a, #bot))", "or(#bot,a) == or(a,#bot)"),
        ],
    );
    unrelated(
        "r9",
        "a common total member",
        &[
            ("z, s(z)", "{z} and {s(z)}"),
            ("coin, coin", "{#bot} and {#bot}"),
            ("s(#bot), s(#bot)", "{s(#bot)} and {s(#bot)}"),
            ("s(z), s(#bot)", "{s(z)} and {s(#bot)}"),
            ("#fail, #fail", "{#fail} and {#fail}"),
            ("s(#fail), s(#fail)", "{s(#fail)} and {s(#fail)}"),
            ("X, Y", "{X} and {Y}"),
            ("either(#bot, a), either(b, #bot)", "{a,#bot} and {b,#bot}"),
        ],
    );
}

#[test]
fn rule10() {
    accepts(
        BOTH,
        &[
            ("r10(z, s(#bot))", "z <> s(#bot)"),
            ("r10(p(#fail, a), p(X, b))", "p(#fail,a) <> p(X,b)"),
            ("r10($coin, $coin)", "coin <> coin"),
            ("r10(either(#bot, a), either(#bot, b))", "or(#bot,a) <> or(#bot,b)"),
        ],
    );
    unrelated(
        "r10",
        "two members that clash",
        &[
            ("z, z", "{z} and {z}"),
            ("z, #bot", "{z} and {#bot}"),
            ("s(#bot), s(z)", "{s(#bot)} and {s(z)}"),
            ("X, z", "{X} and {z}"),
            ("X, Y", "{X} and {Y}"),
            ("#fail, z", "{#fail} and {z}"),
            ("either(#bot, a), either(X, a)", "{a,#bot} and {a,X}"),
        ],
    );
}

#[test]
fn rule11() {
    accepts(
        BOTH,
        &[
            ("r11(z, s(#bot))", "z >/< s(#bot)"),
            ("r11(#bot, s(#fail))", "#bot >/< s(#fail)"),
            ("r11(#fail, #fail)", "#fail >/< #fail"),
            ("r11($coin, either(a, s(#fail)))", "coin >/< or(a,s(#fail))"),
        ],
    );
    unrelated(
        "r11",
        "a clash or #fail in every pair",
        &[
            ("z, z", "{z} and {z}"),
            ("z, #bot", "{z} and {#bot}"),
            ("X, z", "{X} and {z}"),
            ("X, s(X)", "{X} and {s(X)}"),
            ("$coin, z", "{z,s(z)} and {z}"),
            ("$coin, s(z)", "{z,s(z)} and {s(z)}"),
            ("s(z), $coin", "{s(z)} and {z,s(z)}"),
            ("either(#bot, a), z", "{a,#bot} and {z}"),
        ],
    );
}

#[test]
fn rule12() {
    accepts(
        BOTH,
        &[
            ("r12(s(X), s(X))", "s(X) </> s(X)"),
            ("r12(#bot, #fail)", "#bot </> #fail"),
            ("r12(p(#fail, a), p(#bot, a))", "p(#fail,a) </> p(#bot,a)"),
            ("r12(either(s(#fail), s(z)), s(z))", "or(s(#fail),s(z)) </> s(z)"),
        ],
    );
    unrelated(
        "r12",
        "every pair to agree up to #fail",
        &[
            ("z, s(z)", "{z} and {s(z)}"),
            ("#bot, #bot", "{#bot} and {#bot}"),
            ("s(#bot), s(#bot)", "{s(#bot)} and {s(#bot)}"),
            ("X, Y", "{X} and {Y}"),
            ("X, z", "{X} and {z}"),
            ("z, s(#fail)", "{z} and {s(#fail)}"),
            ("p(#fail, a), p(a, b)", "{p(#fail,a)} and {p(a,b)}"),
            ("$coin, $coin", "{z,s(z)} and {z,s(z)}"),
            ("z, $coin", "{z} and {z,s(z)}"),
        ],
    );
}

#[test]
fn rule13() {
    accepts(BOTH, &[("r13(#fail)", "fails(#fail) <| {true}"), ("r13(r4(pred, [z], []))", "fails(pred(z)) <| {true}")]);
    rejects(
        BOTH,
        &[
            ("r13(z)", "SideCondition", "needs the SAS {#fail}, but has {z}"),
            ("r13(coin)", "SideCondition", "needs the SAS {#fail}, but has {#bot}"),
            ("r13(s(#fail))", "SideCondition", "needs the SAS {#fail}, but has {s(#fail)}"),
            ("r13(r11(a, b))", "Expected", "expected a premise e <| C, found a >/< b"),
            (
                "r13(r7(k#1, [z], @0, r11(z, s(z))))",
                "Expected",
                "expected a premise e <| C, found k(z) <| {#fail} by program rule 11",
            ),
        ],
    );
    rejects(
        &[Paper],
        &[
            ("r13(either(#bot, #fail))", "SideCondition", "needs the SAS {#fail}, but has {#fail,#bot}"),
            ("r13(either(z, #fail))", "SideCondition", "needs the SAS {#fail}, but has {z,#fail}"),
        ],
    );
    rejects(&[Pruned], &[("r13(either(#bot, #fail))", "SideCondition", "needs the SAS {#fail}, but has {#bot}")]);
}

#[test]
fn rule14() {
    accepts(
        BOTH,
        &[
            ("r14(X)", "fails(X) <| {false}"),
            ("r14(s(#fail))", "fails(s(#fail)) <| {false}"),
            ("r14(either(#bot, s(#bot)))", "fails(or(#bot,s(#bot))) <| {false}"),
            ("r14(r13(#fail))", "fails(fails(#fail)) <| {false}"),
        ],
    );
    let needs = |set| format!("needs a member other than #bot and #fail, but has {set}");
    rejects(
        BOTH,
        &[
            ("r14(coin)", "SideCondition", &needs("{#bot}")),
            ("r14(r1(z, []))", "SideCondition", &needs("{#bot}")),
            ("r14(#fail)", "SideCondition", &needs("{#fail}")),
            ("r14($heads)", "Expected", "expected a premise e <| C, found coin -> z"),
            ("r14(@1)", "Reference", "the distance 1 does not lead to an earlier entry"),
        ],
    );
    rejects(&[Paper], &[("r14(either(#bot, #fail))", "SideCondition", &needs("{#fail,#bot}"))]);
}
