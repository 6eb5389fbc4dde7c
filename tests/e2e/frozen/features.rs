//! Which parts of format version 2 a certificate uses.

use std::collections::BTreeSet;

use crwlf_check::explain::Event;
use crwlf_check::format::{Calculus, tag, trace};
use crwlf_check::{Limits, Options};

/// Each move or end of a trace, with its number of fields.
const MOVES: [(u32, &str, usize); 15] = [
    (trace::END, "end", 0),
    (trace::FORK, "fork", 1),
    (trace::UNFOLD, "unfold", 0),
    (trace::LEMMA, "lemma", 1),
    (trace::INSPECT, "inspect", 1),
    (trace::SPLIT, "split", 1),
    (trace::TEST, "test", 1),
    (trace::CITE, "cite", 2),
    (trace::KEEP, "keep", 0),
    (trace::PAIR, "pair", 1),
    (trace::FLIP, "flip", 1),
    (trace::DECIDE, "decide", 1),
    (trace::PROBE, "probe", 1),
    (trace::VOUCH, "vouch", 2),
    (trace::ABANDON, "abandon", 0),
];
const TEST_RUNS: [&str; 4] = ["test run ==", "test run <>", "test run >/<", "test run </>"];
const OTHERS: [&str; 14] = [
    "paper",
    "pruned",
    "wellfounded",
    "approximation",
    "evaluation",
    "run",
    "run with a witness",
    "reduction",
    "cycle",
    "leave",
    "derive",
    "cut",
    "gather",
    "earlier step",
];

pub fn all() -> BTreeSet<&'static str> {
    MOVES.iter().map(|row| row.1).chain(TEST_RUNS).chain(OTHERS).collect()
}

pub fn of(bytes: &[u8]) -> BTreeSet<&'static str> {
    let (mut found, mut runs, mut made_step) = (BTreeSet::new(), Vec::new(), false);
    let checked = crwlf_check::explain(bytes, Options::any(Limits::default()), &mut |event| {
        found.extend(match event {
            Event::Record { tag: tag::RUN | tag::TEST_RUN, offset } => return runs.push(offset),
            Event::Evaluation => Some("evaluation"),
            Event::Run { witness } => Some(if witness.is_some() { "run with a witness" } else { "run" }),
            Event::Reduction { .. } => Some("reduction"),
            Event::Assumed => Some("cycle"),
            Event::Hint(None) => Some("leave"),
            Event::Hint(Some(_)) if !made_step => Some("earlier step"),
            Event::Derived => Some("derive"),
            Event::Cut { .. } => Some("cut"),
            Event::Gather { .. } => Some("gather"),
            _ => None,
        });
        made_step = matches!(event, Event::Derived | Event::Cut { .. } | Event::Gather { .. });
    });
    let checked = checked.unwrap();
    assert_eq!(checked.version(), 2);
    found.insert(match checked.calculus() {
        Calculus::Paper => "paper",
        Calculus::Pruned if checked.is_wellfounded() => "wellfounded",
        Calculus::Pruned => "pruned",
    });
    found.extend(checked.statements().iter().any(|&step| checked.is_approximate(step)).then_some("approximation"));
    runs.into_iter().for_each(|offset| in_run(&bytes[offset..], &mut found));
    found
}

/// The checker tells of no single move, so the trace is read here.
fn in_run(mut record: &[u8], found: &mut BTreeSet<&'static str>) {
    let mut next = || {
        let (first, rest) = record.split_first().unwrap();
        let (digits, rest) = rest.split_at(if *first < 251 { 0 } else { 2 << (first - 251) });
        record = rest;
        digits.iter().rev().map(|&byte| u32::from(byte)).reduce(|high, low| high << 8 | low).unwrap_or((*first).into())
    };
    if next() == tag::TEST_RUN {
        found.insert(TEST_RUNS[next() as usize]);
    }
    let (_, _, mut branches) = (next(), next(), 1);
    while branches > 0 {
        let code = next();
        let &(_, name, fields) = MOVES.iter().find(|row| row.0 == code).unwrap();
        found.insert(name);
        match (code, (0..fields).map(|_| next()).last()) {
            (trace::FORK, Some(count)) => branches += count - 1,
            (trace::END | trace::ABANDON, _) => branches -= 1,
            _ => {}
        }
    }
}
