//! Reductions, and what has `fails` in reach.

use crwlf_check::Statement;

use crate::accepted;
use crate::builder::certificate;
use crate::records::{PAPER, PRUNED, WELLFOUNDED, table};

#[test]
fn a_reduction_follows_from_a_member_or_a_joinability() {
    let expected = |what: &str, found: &str| format!("error: expected {what}, found {found}");
    let (gives, is_crwl) =
        ("a premise that gives the target", "an expression without #fail and with no fails in reach");
    let (target, premise) = ("a c-term without #fail as the target", "a premise e <| C or e == t by Table 2");
    table(
        &[PAPER, PRUNED, WELLFOUNDED],
        "far -> k(near). near -> a <= not(a) == false.",
        &[
            ("evaluation {coin} derive | reduction $0 {s(z)}", "coin -> s(z)"),
            ("evaluation {coin} derive | reduction $0 {s(#bot)}", "coin -> s(#bot)"),
            ("evaluation {s(none)} derive derive | reduction $0 {s(#bot)}", "s(none) -> s(#bot)"),
            ("reduction {either(X,b)} {X}", "or(X,b) -> X"),
            ("reduction {r9(either(a,b),b)} {b}", "or(a,b) -> b"),
            ("reduction {a} {a} | 17 $0 $0", "a == a in CRWL"),
            ("evaluation {coin} derive | reduction $0 {s(s(#bot))}", &expected(gives, "coin <| {z,s(z)}")),
            ("reduction {s(#bot)} {s(z)}", &expected(gives, "s(#bot) <| {s(#bot)}")),
            ("reduction {r9(either(a,b),b)} {a}", &expected(gives, "or(a,b) == b")),
            ("reduction {r9(b,either(a,b))} {b}", &expected(gives, "b == or(a,b)")),
            ("reduction {r10(a,b)} {b}", &expected(premise, "a <> b")),
            ("reduction {r11(a,b)} {b}", &expected(premise, "a >/< b")),
            ("reduction {c5(same(a),same(a))} {a}", &expected(premise, "a == a in CRWL")),
            ("reduction {same(a)} {a}", &expected(premise, "a -> a")),
            ("evaluation {none} derive derive | reduction $0 {#fail}", &expected(target, "#fail")),
            ("reduction {r9(a,either(a,a))} {or(a,a)}", &expected(target, "or(a,a)")),
            ("evaluation {k(#fail)} derive | reduction $0 {z}", &expected(is_crwl, "k(#fail)")),
            ("reduction {r14(a)} {false}", &expected(is_crwl, "fails(a)")),
            ("evaluation {not(a)} derive | reduction $0 {false}", &expected(is_crwl, "not(a)")),
            ("evaluation {s(far)} derive leave derive | reduction $0 {s(z)}", &expected(is_crwl, "s(far)")),
        ],
    );
}

#[test]
fn fails_is_in_reach_through_bodies_conditions_and_cycles() {
    let program = "
        both -> late. both -> left.
        body -> s(s(late)). left -> a <= body == a. right -> a <= a <> s(left).
        ping -> pong. pong -> ping. pong -> right. late -> fails(a). user -> k(loop). k(X) -> X. loop -> loop.
    ";
    let rows =
        [("body", true), ("k(s(ping))", true), ("both", true), ("fails(a)", true), ("user", false), ("s(a)", false)];
    for (term, reaches) in rows {
        let checked = accepted(&certificate(program, &[term]));
        let Statement::Sas(e, _) = checked.conclusion(checked.statements()[0]) else { panic!("not a SAS") };
        assert_eq!(checked.reaches_fails(e), reaches, "{term}");
        let bodies: Vec<bool> = checked.rules().iter().map(|rule| checked.reaches_fails(rule.body)).collect();
        assert_eq!(bodies, [true, true, true, false, false, true, true, true, true, false, false, false]);
    }
}
