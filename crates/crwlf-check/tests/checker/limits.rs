//! Short files that ask for much: each is checked at once, or refused with the name of a limit.

use crwlf_check::format::{Certificate, Kind, MAGIC, Rule, Step, Term};
use crwlf_check::{Fault, Limits, Place};

use crate::builder::{Builder, certificate, symbol};
use crate::{accepted, rejected};

const OR: &str = "or(X, Y) -> X. or(X, Y) -> Y.";

fn within(certificate: &Certificate, set: impl Fn(&mut Limits)) -> Result<(), Fault> {
    let mut limits = Limits::default();
    set(&mut limits);
    crwlf_check::check_within(&certificate.encode(), limits).map(|_| ()).map_err(|error| error.fault)
}

/// `w(or(a, b), …)`, whose SAS has 2^n members.
pub fn product(n: usize) -> Certificate {
    certificate(OR, &[&format!("r3(w, [{}])", vec!["either(a, b)"; n].join(", "))])
}

/// For each leaf, a term of 2^60 leaves that shares its halves. Gives the positions of their steps.
fn towers<const N: usize>(builder: &mut Builder, leaves: [&str; N]) -> [u32; N] {
    leaves.map(|leaf| {
        let mut top = builder.derive(&format!("p({leaf}, {leaf})"));
        for _ in 1..60 {
            builder.certificate.steps.push(builder.certificate.steps[top as usize].clone());
            top += 1;
        }
        top
    })
}

#[test]
fn the_defaults_are_those_of_the_manual() {
    let Limits { max_product, max_work, max_memory, .. } = Limits::default();
    assert_eq!((max_product, max_work, max_memory), (4_194_304, 134_217_728, 4096));
}

#[test]
fn a_huge_claimed_length_allocates_nothing() {
    // What leads up to the length of each list and text of the format.
    let starts: [&[u8]; 11] = [
        &[],
        &[1],
        &[0],
        &[0, 1, 1, 3],
        &[0, 0],
        &[0, 0, 1, 0, 0],
        &[0, 0, 0, 0],
        &[0, 0, 0, 0, 1],
        &[0, 0, 0, 0, 0],
        &[0, 0, 0, 0, 0, 1, 2, 3],
        &[0, 0, 0, 0, 0, 0],
    ];
    for start in starts {
        let bytes = [&MAGIC[..], &[1], start, &[0xfc, 0xff, 0xff, 0xff, 0xff]].concat();
        assert_eq!(crwlf_check::check(&bytes).unwrap_err().fault, Fault::Truncated, "{start:?}");
        assert_eq!(Certificate::decode(&bytes).unwrap_err().fault, Fault::Truncated, "{start:?}");
        let bytes = [&MAGIC[..], &[1], start, &[0xfd], &[0xff; 8]].concat();
        let fault = crwlf_check::check(&bytes).unwrap_err().fault;
        assert!(matches!(fault, Fault::Truncated | Fault::Malformed(_)), "{fault:?} after {start:?}");
    }
}

#[test]
fn a_product_may_reach_its_limit_and_no_more() {
    assert_eq!(within(&product(3), |limits| limits.max_product = 8), Ok(()));
    assert_eq!(within(&product(3), |limits| limits.max_product = 7), Err(Fault::Limit("--max-product", 7)));
}

#[test]
fn a_huge_product_is_refused_before_it_is_built() {
    let limit = "checking needs more than the limit of 4194304 set by --max-product";
    for n in [23, 64, 200] {
        let place = Place::Step { step: 5, table: 2, rule: 3 };
        rejected(&product(n).encode(), place, "Limit", &format!("step 5, rule 3 of Table 2: {limit}"));
    }
    let program = format!("{OR} f({}) -> z.", ["z"; 64].join(", "));
    let call = certificate(&program, &[&format!("r4(f, [{}], [])", ["either(a, b)"; 64].join(", "))]);
    let place = Place::Step { step: 5, table: 2, rule: 4 };
    rejected(&call.encode(), place, "Limit", &format!("step 5, rule 4 of Table 2: {limit}"));
}

#[test]
fn work_is_bounded_by_the_size_of_the_file_and_the_limit() {
    assert_eq!(within(&product(4), |limits| limits.max_work = 0), Ok(()));
    assert_eq!(within(&product(4), |limits| limits.max_work = u64::MAX), Ok(()));
    assert_eq!(within(&product(22), |limits| limits.max_work = 5), Err(Fault::Limit("--max-work", 5)));
    assert_eq!(within(&product(12), |limits| limits.max_work = 5), Err(Fault::Limit("--max-work", 5)));
    assert_eq!(within(&product(12), |limits| limits.max_work = 1 << 20), Ok(()));
}

#[test]
fn memory_is_bounded() {
    assert_eq!(within(&product(1), |limits| limits.max_memory = 0), Err(Fault::Limit("--max-memory", 0)));
    assert_eq!(within(&product(12), |limits| limits.max_memory = 1), Ok(()));
    assert_eq!(within(&product(14), |limits| limits.max_memory = 1), Err(Fault::Limit("--max-memory", 1)));
    assert_eq!(within(&product(1), |limits| limits.max_memory = u64::MAX), Ok(()));
}

#[test]
fn comparing_every_pair_of_two_large_sets_is_work() {
    let apart = |last: &str| {
        let set = format!("r3(w, [{}, {last}])", ["either(a, b)"; 9].join(", "));
        within(&certificate(OR, &[&format!("r11({set}, r3(s, [{set}]))")]), |limits| limits.max_work = 0)
    };
    assert_eq!(apart("#bot"), Err(Fault::Limit("--max-work", 0)));
    // Ground members need no such comparison.
    assert_eq!(apart("a"), Ok(()));
}

#[test]
fn shared_terms_are_compared_and_printed_as_graphs() {
    type Constraint = fn(u32, u32) -> Step;
    let rules: [Constraint; 4] = [
        |left, right| Step::Rule9 { left, right },
        |left, right| Step::Rule10 { left, right },
        |left, right| Step::Rule11 { left, right },
        |left, right| Step::Rule12 { left, right },
    ];
    let rows = [
        (["a", "again(a)"], [true, false, false, true]),
        (["a", "b"], [false, true, true, false]),
        (["a", "X"], [false, false, false, false]),
        (["a", "#bot"], [false, false, false, false]),
        (["#bot", "#fail"], [false, false, true, true]),
    ];
    for (leaves, verdicts) in rows {
        for (rule, holds) in rules.into_iter().zip(verdicts) {
            let mut builder = Builder::new("");
            let [left, right] = towers(&mut builder, leaves);
            builder.certificate.steps.push(rule(right + 1 - left, 1));
            builder.certificate.statements.push(right + 1);
            match within(&builder.certificate, |limits| limits.max_work = 0) {
                Err(Fault::SideCondition(_, sets)) => assert!(!holds && sets.matches('…').count() == 2, "{leaves:?}"),
                other => assert!(holds && other.is_ok(), "{leaves:?}: {other:?}"),
            }
        }
    }
    let mut builder = Builder::new("");
    let [top] = towers(&mut builder, ["a"]);
    builder.certificate.statements.push(top);
    assert_eq!(accepted(&builder.certificate).print_conclusion(top, 6), "p(p(p(… <| {p(p(p(…}");
}

#[test]
fn a_union_needs_room_for_all_its_parts() {
    // Each rule of `f` contributes the same 1,024 members, which takes 4 KiB until they are merged.
    let union = |rules: usize| {
        let body = format!("r3(w, [{}])", ["either(a, b)"; 10].join(", "));
        let parts: Vec<String> = (1..=rules).map(|rule| format!("r6(f#{rule}, [], {body}, [])")).collect();
        let program = format!("f -> w({}). ", ["or(a, b)"; 10].join(", ")).repeat(rules) + OR;
        certificate(&program, &[&format!("r4(f, [], [{}])", parts.join(", "))])
    };
    assert_eq!(within(&union(100), |limits| limits.max_memory = 1), Ok(()));
    assert_eq!(within(&union(260), |limits| limits.max_memory = 1), Err(Fault::Limit("--max-memory", 1)));
}

#[test]
fn the_file_counts_towards_the_memory() {
    let mut padded = product(12);
    assert_eq!(within(&padded, |limits| limits.max_memory = 1), Ok(()));
    padded.statements.extend(vec![0; 900_000]);
    assert_eq!(within(&padded, |limits| limits.max_memory = 1), Err(Fault::Limit("--max-memory", 1)));
}

#[test]
fn a_shared_ground_pattern_is_not_walked() {
    let mut certificate = certificate("f(p(a, a)) -> a.", &["true"]);
    let terms = &mut certificate.program.terms;
    terms.splice(2..2, vec![Term::Apply(6, vec![1, 1]); 59]);
    certificate.program.rules = vec![Rule { head: 61, body: 0, conditions: vec![] }];
    assert_eq!(within(&certificate, |limits| limits.max_work = 0), Ok(()));
}

#[test]
fn a_shared_body_meets_the_limit_on_work() {
    let mut builder = Builder::new("f(X) -> p(X, X).");
    builder.certificate.program.terms.extend(vec![Term::Apply(6, vec![1, 1]); 59]);
    builder.certificate.program.rules[0].body = 61;
    let [top] = towers(&mut builder, ["a"]);
    builder.certificate.steps.extend([
        Step::Rule6 { rule: 0, tuple: vec![top + 1], body: 1, conditions: vec![] },
        Step::Rule4 { function: 5, premises: vec![top + 2], contributions: vec![1] },
    ]);
    builder.certificate.statements.push(top + 2);
    assert_eq!(within(&builder.certificate, |limits| limits.max_work = 0), Err(Fault::Limit("--max-work", 0)));
}

#[test]
fn a_tuple_does_not_pay_for_the_rules_that_clash() {
    // 2^12 tuples and 2^12 rules make more pairs than the size of this file pays for.
    let tuples = format!("r3(w, [{}])", ["either(a, b)"; 12].join(", "));
    let mut certificate = certificate(&format!("{OR} f(z) -> z."), &[&format!("r4(f, [{tuples}], [])")]);
    let last = certificate.program.rules[2].clone();
    certificate.program.rules.extend(vec![last; 1 << 12]);
    assert_eq!(within(&certificate, |limits| limits.max_work = 0), Ok(()));
}

#[test]
fn a_shared_ground_body_is_not_walked() {
    let mut builder = Builder::new("f -> p(a, a).");
    builder.certificate.program.terms.extend(vec![Term::Apply(7, vec![1, 1]); 59]);
    builder.certificate.program.rules[0].body = 61;
    let [top] = towers(&mut builder, ["a"]);
    builder.certificate.steps.extend([
        Step::Rule6 { rule: 0, tuple: vec![], body: 1, conditions: vec![] },
        Step::Rule4 { function: 5, premises: vec![], contributions: vec![1] },
    ]);
    builder.certificate.statements.push(top + 2);
    assert_eq!(within(&builder.certificate, |limits| limits.max_work = 0), Ok(()));
}

#[test]
fn a_comparison_needs_room_for_its_pairs() {
    let mut certificate = certificate("", &["s(z)", "s(#fail)"]);
    certificate.symbols.push(symbol("w", Kind::Constructor, 40_000));
    let wide = |distance| Step::Rule3 { constructor: 7, premises: vec![distance; 40_000] };
    certificate.steps.extend([wide(3), wide(2)]);
    certificate.statements = vec![4, 5];
    assert_eq!(within(&certificate, |limits| limits.max_memory = 2), Ok(()));
    certificate.steps.push(Step::Rule12 { left: 2, right: 1 });
    certificate.statements = vec![6];
    assert_eq!(within(&certificate, |limits| limits.max_memory = 2), Err(Fault::Limit("--max-memory", 2)));
    assert_eq!(within(&certificate, |limits| limits.max_memory = 3), Ok(()));
}

#[test]
fn each_claim_of_a_large_set_is_work() {
    let mut certificate = product(12);
    certificate.statements = certificate.statements.repeat(1000);
    assert_eq!(within(&certificate, |limits| limits.max_work = 1 << 20), Err(Fault::Limit("--max-work", 1 << 20)));
}
