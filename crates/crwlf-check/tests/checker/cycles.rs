//! Tag 23: assumptions, their witnesses, and what negation may see.

use crate::records::{PAPER, PRUNED, WELLFOUNDED, table};

const LOOPS: &str = "
    ping -> pong. pong -> ping.
    again -> z. again -> unbox(wrap). wrap -> box(again). unbox(box(X)) -> X.
    nat -> z. nat -> s(nat).
    boxed -> box(loop).
    liar -> true <= fails(liar) == true.
    sly -> true <= not(sly) == false.
    one -> true <= not(other) == true. other -> true <= not(one) == true.
";

fn rows(program: &str, rows: &[(&str, &str)]) {
    table(&[WELLFOUNDED], &format!("{LOOPS}{program}"), rows);
}

fn not_again(assumed: &str, derived: &str) -> String {
    format!("error: needs an assumed set that is derived again, but has {assumed} and {derived}")
}

fn negates(step: &str) -> String {
    format!("error: expected a step that does not negate, for a tuple with an assumed #fail, found {step}")
}

#[test]
fn calls_that_only_lead_to_each_other_fail() {
    rows(
        "",
        &[
            ("cycle 1 {loop} leave ; ^1", "loop <| {#fail}"),
            ("cycle 2 {ping} leave {pong} leave ; ^1 ^2", "ping <| {#fail}"),
            ("cycle 1 {ping} leave ; derive ^1", "ping <| {#fail}"),
            ("cycle 1 {loop} derive leave ; ^1", "loop <| {#fail}"),
            ("cycle 1 {loop} leave ; ^1 | evaluation {fails(loop)} ^1", "fails(loop) <| {true}"),
            ("cycle 1 {loop} leave ; ^1 | rule13 $0", "fails(loop) <| {true}"),
            ("cycle 1 {ping} leave ; derive ^1 | evaluation {fails(pong)} cut 1 ^1", "fails(pong) <| {true}"),
        ],
    );
}

#[test]
fn only_the_wellfounded_calculus_has_cycles() {
    let record = "cycle 1 {loop} leave ; ^1";
    table(&[PAPER], "", &[(record, "error: expected the wellfounded calculus, found paper")]);
    table(&[PRUNED], "", &[(record, "error: expected the wellfounded calculus, found pruned")]);
}

#[test]
fn each_value_needs_a_witness() {
    let not_complete = "error: expected a witness without the member #fail, and with no #bot in a member, found";
    rows(
        "",
        &[
            ("cycle 1 {again} derive leave leave ; derive ^1 derive", "again <| {z}"),
            // Without a witness for z, V is {F}.
            ("cycle 1 {again} leave ; derive ^1 derive", &not_again("{#fail}", "{z}")),
            ("cycle 1 {coin} gather 1 derive 1 ;", &not_again("{s(z)}", "{z,s(z)}")),
            ("cycle 1 {coin} gather 2 derive 1 ^1 0 ;", "coin <| {s(z),z}"),
            ("cycle 1 {none} derive derive ; ^3", &format!("{not_complete} none <| {{#fail}}")),
            ("cycle 1 {boxed} derive leave ; leave", &format!("{not_complete} boxed <~ {{box(#bot)}}")),
            // A witness cannot see the assumptions, which come after it.
            ("cycle 1 {loop} ^1 ; ^1", "error: expected a call step about loop, found loop <| {#bot}"),
        ],
    );
}

#[test]
fn each_assumption_is_derived_again_exactly() {
    rows(
        "",
        &[
            ("cycle 1 {loop} leave ; leave", &not_again("{#fail}", "{#bot}")),
            ("cycle 1 {again} derive leave leave ; leave leave", &not_again("{z}", "{z,#bot}")),
            ("cycle 1 {nat} gather 1 derive leave 0 ; ^1", &not_again("{z}", "{z,s(z)}")),
            ("cycle 2 {loop} leave {coin} leave ; ^2", &not_again("{#fail}", "{z,s(z)}")),
        ],
    );
}

#[test]
fn a_cycle_assumes_declared_functions_on_c_terms() {
    let expected = |found: &str| format!("error: expected a declared function applied to c-terms, found {found}");
    rows(
        "",
        &[
            ("cycle 0 ;", "error: expected a count of 1 or more, found 0"),
            ("cycle 1 {s(z)} leave ;", &expected("s(z)")),
            ("cycle 1 {#bot} leave ;", &expected("#bot")),
            ("cycle 1 {fails(z)} leave ;", &expected("fails(z)")),
            ("cycle 1 {isz(s(loop))} leave ;", &expected("isz(s(loop))")),
            ("cycle 1 {isz(s(#bot))} leave ;", "isz(s(#bot)) <| {#fail}"),
        ],
    );
}

#[test]
fn an_open_set_is_neither_cut_nor_gathered() {
    rows(
        "",
        &[
            (
                "cycle 1 {loop} leave ; cut 1 ^1",
                "error: expected a set that is not open, to cut, found loop <| {#fail}",
            ),
            (
                "cycle 1 {ping} leave ; gather 1 derive ^1 0",
                "error: expected a set that is not open, to gather from, found pong <| {#fail}",
            ),
            ("cycle 1 {none} leave ; cut 1 derive", "none <| {#fail}"),
        ],
    );
}

#[test]
fn fails_does_not_see_an_open_failure() {
    // Each of these would hold if `fails` gave true, as it then makes the condition fail.
    let program = "
        direct -> a <= fails(direct) == false.
        body -> a <= fails(via) == false. via -> body.
        left -> a <= fails(left1) == false. left1 -> a <= left == a.
        right -> a <= fails(right1) == false. right1 -> a <= a == right.
        argument -> a <= fails(isz(argument)) == false.
        inside -> a <= fails(isz(s(inside))) == false.
        several -> a <= fails(second(coin)) == false. second(s(X)) -> several.
        product -> a <= fails(neither(coin, product)) == false. neither(a, X) -> a.
    ";
    let unknown = not_again("{#fail}", "{#bot}");
    rows(
        program,
        &[
            ("cycle 1 {liar} leave ; ^1", &unknown),
            ("cycle 1 {direct} leave ; ^1", &unknown),
            ("cycle 1 {body} leave ; derive ^1", &unknown),
            ("cycle 1 {left} leave ; derive ^1", &unknown),
            ("cycle 1 {right} leave ; derive ^1", &unknown),
            ("cycle 1 {argument} leave ; ^1 derive", &unknown),
            ("cycle 1 {inside} leave ; ^1 derive", &unknown),
            ("cycle 1 {several} leave ; derive derive derive ^3", &unknown),
            ("cycle 1 {product} leave ; derive ^2 derive derive", &unknown),
        ],
    );
}

#[test]
fn fails_sees_a_closed_failure_and_an_open_value() {
    rows(
        "safe -> safe <= fails(none) == true. sure -> a. sure -> b <= fails(sure) == true.",
        &[
            ("cycle 1 {safe} leave ; derive derive ^3", "safe <| {#fail}"),
            ("cycle 1 {sure} derive leave ; ^1", "sure <| {a}"),
        ],
    );
}

#[test]
fn an_assumed_failure_does_not_reach_fails_through_a_variable() {
    let program = "
        deep -> a <= inner(s(deep)) == false. inner(s(X)) -> not(X).
        many -> a <= not2(coin, many) == false. not2(X, Y) -> fails(Y).
    ";
    let step = negates("not(#fail) <| {true}");
    rows(
        program,
        &[
            ("cycle 1 {sly} leave ; ^1 derive", &step),
            ("cycle 1 {sly} leave ; ^1 leave", &not_again("{#fail}", "{#bot}")),
            // `one` fails if `other` is true, which has no witness; and `other` is not true just because `one` is assumed.
            ("cycle 2 {one} leave {other} leave ; ^1 derive", &step),
            ("cycle 1 {one} leave ; derive ^1 derive derive", &step),
            ("cycle 1 {deep} leave ; ^1 derive derive", &negates("inner(s(#fail)) <| {true}")),
            ("cycle 1 {many} leave ; derive ^2 derive derive", &negates("not2(z,#fail) <| {true}")),
            // It is no better to derive the step first, or to pass it through a cut or a gather.
            ("evaluation {not(#fail)} derive | cycle 1 {sly} leave ; ^1 ^3", &step),
            ("cycle 1 {sly} leave ; ^1 cut 1 derive", &step),
            ("cycle 1 {sly} leave ; ^1 gather 2 derive 0 leave 0", &negates("not(#fail) <~ {true,#bot}")),
        ],
    );
}

#[test]
fn a_suspect_tuple_may_have_a_step_that_does_not_negate() {
    let program = "
        reach -> isz(reach).
        closed -> isz(constant(closed)). constant(X) -> negation. negation -> fails(none).
        plain -> plain <= not(none) == true.
        valued -> z. valued -> z <= not2(valued, none) == true. not2(X, Y) -> fails(Y).
        spin(X) -> spin(X). start -> spin(start).
    ";
    rows(
        program,
        &[
            ("cycle 1 {reach} leave ; ^1 derive", "reach <| {#fail}"),
            // `negation` has no F in its tuple, so it does not negate.
            ("cycle 1 {closed} leave ; ^1 derive derive derive derive derive", "closed <| {#fail}"),
            // These tuples have an F, but not from an open value.
            ("cycle 1 {plain} leave ; derive derive derive ^4", "plain <| {#fail}"),
            ("cycle 1 {valued} derive leave leave leave ; ^1 derive derive derive", "valued <| {z}"),
            ("cycle 2 {start} leave {spin(#fail)} leave ; ^2 ^1 ^1", "start <| {#fail}"),
        ],
    );
}

#[test]
fn a_record_that_negates_has_no_open_step_for_a_suspect_tuple() {
    // hide(F) fails only because `fails` sees its argument, and lift(F) has a value for that reason.
    let program = "
        hide(X) -> hide(X). hide(X) -> a <= fails(X) == false. shy -> hide(shy).
        lift(X) -> fails(X). lift(X) -> lift(X). bold -> a <= lift(bold) == false.
        calm(X) -> calm(X). quiet -> calm(quiet).
        outer(X) -> hide(X). far -> outer(far).
    ";
    let open = |step: &str| {
        format!("error: needs no open step for a tuple with an assumed #fail, since it negates, but has {step}")
    };
    rows(
        program,
        &[
            ("cycle 1 {hide(#fail)} leave ; ^1", "hide(#fail) <| {#fail}"),
            ("cycle 2 {shy} leave {hide(#fail)} leave ; ^2 ^1 ^1", &open("hide(#fail) <| {#fail}")),
            ("cycle 2 {hide(#fail)} leave {shy} leave ; ^2 ^1 ^2", &open("hide(#fail) <| {#fail}")),
            ("cycle 2 {bold} leave {lift(#fail)} derive leave ; ^2 ^1 ^1", &open("lift(#fail) <| {true}")),
            // Once the record has ended, its open steps with F negate.
            ("cycle 1 {hide(#fail)} leave ; ^1 | cycle 1 {shy} leave ; ^1 ^2", &negates("hide(#fail) <| {#fail}")),
            (
                "cycle 2 {outer(#fail)} leave {hide(#fail)} leave ; ^1 ^1 | cycle 1 {far} leave ; ^1 ^3",
                &negates("outer(#fail) <| {#fail}"),
            ),
            ("cycle 1 {calm(#fail)} leave ; ^1 | cycle 1 {quiet} leave ; ^1 ^2", "quiet <| {#fail}"),
        ],
    );
}

#[test]
fn a_record_that_negates_may_have_steps_that_are_only_suspect_or_only_open() {
    let program = "
        hide(X) -> a <= fails(X) == false. hide(X) -> isz(hide(X)).
        veil(X) -> a <= fails(X) == false. veil(X) -> relay(coin). relay(X) -> loop.
    ";
    rows(
        program,
        &[
            ("cycle 1 {hide(#fail)} leave ; ^1 derive", "hide(#fail) <| {#fail}"),
            ("cycle 2 {veil(#fail)} leave {loop} leave ; derive derive ^2 derive ^3 ^4", "veil(#fail) <| {#fail}"),
        ],
    );
}

#[test]
fn a_witness_that_negates_makes_its_record_negate() {
    // The derivation of part 3 leaves `not`, and gets its value from the assumption alone.
    let program = "
        echo(X) -> echo(X). echo(X) -> true <= or(echo(X), not(X)) == true.
        bold -> a <= echo(bold) == false.
    ";
    let first = "cycle 1 {echo(#fail)} derive leave leave derive derive ; ^1 ^1 leave derive";
    rows(
        program,
        &[
            (first, "echo(#fail) <| {true}"),
            (&format!("{first} | cycle 1 {{bold}} leave ; ^1 ^3"), &negates("echo(#fail) <| {true}")),
        ],
    );
}

#[test]
fn the_end_of_a_record_marks_only_its_open_steps_with_failure_in_their_tuples() {
    let program = "
        hide(X) -> hide(X). hide(X) -> a <= fails(X) == false. hide(X) -> isz(X). hide(X) -> loop.
        user -> isz(user). relay(X) -> loop. caller -> relay(caller).
    ";
    let first = "cycle 2 {hide(#fail)} leave {loop} leave ; ^2 derive ^2 ^2";
    rows(
        program,
        &[
            (&format!("{first} | cycle 1 {{user}} leave ; ^1 ^2"), "user <| {#fail}"),
            (&format!("{first} | cycle 1 {{caller}} leave ; ^1 derive ^3"), "caller <| {#fail}"),
        ],
    );
}

#[test]
fn something_outside_uses_a_step_of_each_cycle() {
    rows(
        "",
        &[
            ("cycle 1 {loop} leave ; ^1 | evaluation {a}", "error: nothing uses it"),
            ("cycle 1 {loop} derive leave ; ^1 | evaluation {loop} ^2", "loop <~ {#bot}"),
        ],
    );
}
