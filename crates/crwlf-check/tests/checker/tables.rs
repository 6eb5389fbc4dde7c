//! Runs tables of steps against one program.

use std::sync::LazyLock;

use crwlf_check::Place;
use crwlf_check::format::Calculus;

use crate::builder::Builder;
use crate::notation::Tree;

const PROGRAM: &str = "
    coin -> z.
    coin -> s(z).
    or(X, Y) -> X.
    or(X, Y) -> Y.
    pred(s(X)) -> X.
    zero(z) -> true.
    zero(s(X)) -> false.
    both(z, z) -> true.
    twice(X) -> p(X, X).
    swap(p(X, Y)) -> p(Y, X).
    one -> pred(s(s(z))).
    k(X) -> z <= X == s(z).
    apart(X, Y) -> true <= X <> Y.
    first(X, Y) -> X <= X == z, Y <> z.
    not(X) -> fails(pred(X)).";

/// Derivations that many rows need.
const NAMED: [(&str, &str); 3] = [
    ("$coin", "r4(coin, [], [r6(coin#1, [], z, []), r6(coin#2, [], s(z), [])])"),
    ("$heads", "c4(coin#1, [], same(z), [])"),
    ("$tails", "c4(coin#2, [], same(s(z)), [])"),
];

pub const BOTH: &[Calculus] = &[Calculus::Paper, Calculus::Pruned];

fn build(derivation: &str, calculus: Calculus) -> (Builder, Tree, u32) {
    static START: LazyLock<Builder> = LazyLock::new(|| Builder::new(PROGRAM));
    let derivation = NAMED.iter().fold(derivation.to_owned(), |text, (name, steps)| text.replace(name, steps));
    let mut builder = START.clone();
    builder.certificate.calculus = calculus;
    let step = builder.derive(&derivation);
    (builder, Tree::parse(&derivation), step)
}

/// Each row is a derivation and its conclusion.
#[track_caller]
pub fn accepts(calculi: &[Calculus], rows: &[(&str, &str)]) {
    for &calculus in calculi {
        for &(derivation, conclusion) in rows {
            let (mut builder, tree, step) = build(derivation, calculus);
            let claim = if matches!(&*tree.name, "r5" | "r6" | "r7") { builder.complete(&tree) } else { step };
            builder.certificate.statements.push(claim);
            let found = crwlf_check::check(&builder.certificate.encode()).map(|c| c.print_conclusion(step, 200));
            assert_eq!(found.as_deref(), Ok(conclusion), "{derivation} in {calculus:?}");
        }
    }
}

/// Each row is a derivation whose last step is wrong, the variant of the fault and the message after the place.
#[track_caller]
pub fn rejects(calculi: &[Calculus], rows: &[(&str, &str, &str)]) {
    for &calculus in calculi {
        for &(derivation, fault, message) in rows {
            let (mut builder, tree, step) = build(derivation, calculus);
            builder.certificate.statements.push(step);
            let (table, rule) = (if tree.name.starts_with('r') { 2 } else { 1 }, tree.name[1..].parse().unwrap());
            let place = Place::Step { step: step as usize, table, rule };
            let message = format!("step {step}, rule {rule} of Table {table}: {message}");
            crate::rejected(&builder.certificate.encode(), place, fault, &message);
        }
    }
}
