//! Invariants: each condition of the format, and the ways in which a false one could pass for closed.

use crwlf_check::format::{Invariant, MAGIC, Production, Program, Row, State, append, tag};
use crwlf_check::{Limits, Options, check_with};

use crate::builder::Builder;

const PRUNED: u32 = 1;

/// `states` are between `;`, each with `!` for its flag and its productions between `|`. A production is a constructor
/// and its parts, and lists every rule unless it ends in `@` and its own. `rows` are as `f 3 4 : 1 5`, between `;`.
fn tables(program: &Program, opaque: &str, states: &str, rows: &str) -> Invariant {
    let names =
        ["#bot", "#fail", "fails", "true", "false"].into_iter().chain(program.symbols.iter().map(|it| &*it.name));
    let symbol = |name: &str| names.clone().position(|other| other == name).unwrap_or(99) as u32;
    let numbers = |text: &str| Vec::from_iter(text.split_whitespace().map(|it| it.parse::<u32>().unwrap()));
    let applied = |text: &str| {
        let (name, rest) = text.trim().split_once(' ').unwrap_or((text.trim(), ""));
        (symbol(name), numbers(rest))
    };
    let production = |text: &str| {
        let (text, own) = text.split_once('@').map_or((text, None), |(text, own)| (text, Some(numbers(own))));
        let (constructor, parts) = applied(text);
        Production { constructor, parts, rules: own.unwrap_or((0..program.rules.len() as u32).collect()) }
    };
    let state = |text: &str| State {
        may_hold_fail: text.contains('!'),
        productions: text.replace('!', "").split('|').map(production).collect(),
    };
    let row = |text: &str| {
        let (call, results) = text.split_once(':').unwrap();
        let (function, arguments) = applied(call);
        Row { function, arguments, results: numbers(results) }
    };
    Invariant {
        opaque: opaque.split_whitespace().map(symbol).collect(),
        states: states.split_terminator(';').map(state).collect(),
        rows: rows.split_terminator(';').map(row).collect(),
    }
}

fn file(header: [u32; 2], program: &str, opaque: &str, states: &str, rows: &str) -> Vec<u8> {
    let (mut bytes, program) = (MAGIC.to_vec(), Builder::new(program).certificate.program);
    let invariant = tables(&program, opaque, states, rows);
    append(&mut bytes, &(header[0], program, [header[1], 0, 1, tag::INVARIANT], invariant, [0u32, 0]));
    bytes
}

fn outcome(bytes: &[u8]) -> String {
    match check_with(bytes, Options::any(Limits::default())) {
        Ok(checked) => checked.print_assertions(80).collect(),
        Err(error) => error.to_string().replace("step 0, in an invariant: ", ""),
    }
}

#[track_caller]
fn gives(program: &str, opaque: &str, cases: &[(&str, &str, &str)]) {
    for (states, rows, expected) in cases {
        let found = outcome(&file([3, PRUNED], program, opaque, states, rows));
        assert!(found.contains(expected), "{states} with {rows}: {found}");
    }
}

const HOLDS: &str = "no SAS of goal holds a value";
const UNLISTED: &str = "expected a row that lists each value";
const MAY_FAIL: &str = "expected #fail in the row of a call that may fail";

const PRED: &str = "goal -> true <= fails(pred(s(nat))) == true. nat -> z. nat -> s(nat). pred(s(N)) -> N.";
const STATES: &str = "true; false; z; s 5 | s 6";
const ROWS: &str = "goal : 1; nat : 5 6; pred 6 : 5 6";

#[test]
fn a_closed_table_asserts_and_makes_no_step() {
    let checked = crwlf_check::check(&file([3, PRUNED], PRED, "", STATES, ROWS)).unwrap();
    assert_eq!(Vec::from_iter(checked.print_assertions(80)), [HOLDS]);
    assert_eq!((checked.steps(), checked.rests_on().to_string()), (0, "paper, invariants".into()));
    assert_eq!(Vec::from_iter(checked.invariants().map(|it| it.rows.len())), [3]);
}

#[test]
fn it_needs_the_pruned_calculus_and_version_3() {
    for (header, expected) in [([3, 0], "the pruned calculus"), ([3, 2], "the pruned calculus"), ([2, 1], "the tag 40")]
    {
        assert!(outcome(&file(header, PRED, "", STATES, ROWS)).contains(expected), "{header:?}");
    }
}

#[test]
fn the_fields_must_mean_something() {
    let (kind, first) = ("a symbol of the right kind", "a first row without arguments");
    let cases = [
        ("true; false; z 5; s 5 | s 6", ROWS, kind),
        ("true; false; z | nat; s 5 | s 6", ROWS, kind),
        ("true; false; z | #fail; s 5 | s 6", ROWS, kind),
        ("true; false; z | other; s 5 | s 6", ROWS, "symbol 99"),
        ("true; false; z; s 5 | s 6 | s 7", ROWS, "state 7"),
        ("true; false; z @ 4; s 5 | s 6", ROWS, "rule 4"),
        ("true; false; z; s 5 | s 6; z @ 1", ROWS, "one state for what a rule builds"),
        ("true; false; z; s 5 | s 6 | s 1", ROWS, "a flag on each state"),
        ("true; false; z; s 5 | s 6 | s 2", ROWS, "a flag on each state"),
        ("true; false; z; s 5 | s 6 | s 7; ! s 1", ROWS, "a flag on each state"),
        (STATES, "goal : 1; nat : 5 6; pred 6 : 5 6; fails 5 : 4", kind),
        (STATES, "goal : 1; nat : 5 6; pred 6 : 5 6; z : 5", kind),
        (STATES, "goal : 1; nat : 5 6 7; pred 6 : 5 6", "state 7"),
        (STATES, "goal : 1; nat : 5 6; pred 6 : 5 6; nat : 5 6", "one row for a call"),
        (STATES, "pred 5 : 1", first),
        (STATES, "", first),
        (STATES, "nat : 5 6", "only the states 0 and 1"),
        (STATES, "goal : 2; nat : 5 6; pred 6 : 5 6", "only the states 0 and 1"),
    ];
    gives(PRED, "", &cases);
    gives(PRED, "pred", &[(STATES, ROWS, kind)]);
    gives(PRED, "goal", &[(STATES, ROWS, first)]);
}

#[test]
fn nothing_may_be_left_out() {
    let cases = [
        (STATES, "goal : ; nat : 5 6; pred 6 : 5 6", MAY_FAIL),
        (STATES, "goal : 1; nat : 5; pred 6 : 5 6", UNLISTED),
        (STATES, "goal : 1; nat : 5 6; pred 6 : 6", UNLISTED),
        (STATES, "goal : 1; nat : 5 6; pred 6 : 5 6 1", UNLISTED),
        (STATES, "goal : 1; nat : 5 6; pred 6 : 5 6; pred 5 : ", MAY_FAIL),
        (STATES, "goal : 1; nat : 5 6; pred 6 : 5 6; pred 1 : ", MAY_FAIL),
        (STATES, "goal : 1; nat : 5 6; pred 6 : 5 6; pred 2 : 1", UNLISTED),
        (STATES, "goal : 1; nat : 5 6; pred 6 : 5 6; pred 0 : ; pred 2 : 2", HOLDS),
        (STATES, "goal : 1; nat : 5 6", "a row for each call"),
        ("true; false; z; s 5", ROWS, "a state for each term"),
        ("true; false; z @ 0; s 5 | s 6", ROWS, "a state for each term"),
        ("true; false; z | s 5", "goal : 1; nat : 5; pred 5 : 5", MAY_FAIL),
    ];
    gives(PRED, "", &cases);
}

#[test]
fn a_call_fails_only_if_every_rule_does_on_the_same_arguments() {
    let program = "goal -> goal. f(a, Y) -> a. f(X, b) -> b. g(X) -> f(X, b). g(X) -> f(b, a).";
    let cases = [
        ("a; b", "goal : ; f 3 3 : 3; f 4 4 : 4; f 1 4 : 4; f 4 3 : 1; g 4 : 4", HOLDS),
        ("a; b", "goal : ; f 4 3 : ", MAY_FAIL),
        ("a; b", "goal : ; f 0 3 : ; f 0 4 : 4", HOLDS),
        ("a; b", "goal : ; f 0 4 : ", UNLISTED),
        ("a | b", "goal : ; f 3 3 : 3", MAY_FAIL),
    ];
    gives(program, "", &cases);
    // Failure is parallel: a clash counts beside an argument that loops.
    gives(
        "goal -> goal. f(a, b) -> a.",
        "",
        &[("a; b", "goal : ; f 0 3 : ", MAY_FAIL), ("a; b", "goal : ; f 0 4 : ", HOLDS)],
    );
}

#[test]
fn a_call_without_results_still_gives_bottom_to_a_lazy_caller() {
    let program = "goal -> k(loop). k(X) -> a. loop -> loop.";
    gives(
        program,
        "",
        &[("a", "goal : ; loop : ", "a row for each call"), ("a", "goal : ; loop : ; k 0 : 3", UNLISTED)],
    );
}

#[test]
fn a_condition_is_judged_by_roots_and_flags() {
    let program = "goal -> goal. total(X) -> a <= X == X. eq(X, Y) -> a <= X == Y. ne(X, Y) -> a <= X <> Y. s -> c(b).";
    let states = "a; b; c 3 | c 4; ! c 1";
    let holding = "goal : ; total 5 : 3; total 0 : ; eq 3 3 : 3; eq 3 4 : 1; eq 1 3 : 1; eq 0 3 : ; ne 3 4 : 3; ne 6 3 : 3; \
        ne 3 3 : 1; ne 1 3 : 1; ne 0 3 : ";
    gives(program, "", &[(states, holding, HOLDS)]);
    for call in ["total 6", "total 2", "eq 5 5", "eq 3 4", "eq 0 1", "eq 6 0", "ne 5 5", "ne 3 3", "ne 0 1", "ne 2 0"] {
        gives(program, "", &[(states, &format!("goal : ; {call} : 3"), MAY_FAIL)]);
    }
    for call in ["total 5", "eq 5 5", "eq 2 3", "eq 3 2", "ne 5 5", "ne 3 4", "ne 3 2"] {
        gives(program, "", &[(states, &format!("goal : ; {call} : 1"), UNLISTED)]);
    }
    // A later condition may fail though an earlier one never holds.
    gives("goal -> a <= goal == a, a == b.", "", &[("a; b", "goal : ", MAY_FAIL)]);
}

#[test]
fn an_opaque_call_may_do_anything() {
    let (states, error) = ("true; false", "error -> error.");
    let fails = format!("goal -> true <= fails(error) == true. {error}");
    gives(&fails, "", &[(states, "goal : ; error : ", HOLDS)]);
    gives(&fails, "error", &[(states, "goal : 1; error : ", UNLISTED)]);
    gives(&format!("goal -> true <= fails(error) == false. {error}"), "error", &[(states, "goal : 1", UNLISTED)]);
    let unused = format!("goal -> true <= fails(k(error)) == true. k(X) -> true. {error}");
    gives(&unused, "error", &[(states, "goal : 1; k 2 : 3", &format!("{HOLDS}, whatever is given by error"))]);
}

#[test]
fn a_short_file_cannot_take_long() {
    let (patterns, states) = (["a"; 40].join(", "), ["3"; 40].join(" "));
    let each = (0..40)
        .map(|at| Vec::from_iter((0..40).map(|other| if other == at { "a".into() } else { format!("X{other}") })));
    let rules: String = each.map(|patterns| format!("f({}) -> b. ", patterns.join(", "))).collect();
    let bytes =
        file([3, PRUNED], &format!("goal -> f({patterns}). {rules}"), "", "a | b", &format!("f {states} : 1 3"));
    let mut limits = Limits::default();
    limits.max_work = 1 << 16;
    assert!(check_with(&bytes, Options::any(limits)).unwrap_err().to_string().contains("--max-work"));
}
