//! Certificates of version 2, written record by record, so that they do not depend on how the prover searches.

use crwlf_check::format::hint::{CUT, DERIVE, GATHER, LEAVE};
use crwlf_check::format::trace::{END, FORK, INSPECT, LEMMA, PAIR, TEST, UNFOLD};
use crwlf_check::format::{FIRST_DECLARED, MAGIC, Program, Step, VERSION_2, WELLFOUNDED, append, tag};
use crwlf_check::{Error, Options};
use crwlf_render::Derivation;

use crate::samples::GRAPH;

const PRUNED: u32 = 1;

const COINS: &str = "
    coin -> z.
    coin -> s(z).
    positive(s(X)) -> true.
    keep(X) -> X <= positive(X) == true.
    large(X) -> X <= X == s(s(z)).
    tree -> node(node(z, z), z).";

/// A file under way. Its first steps only name expressions.
struct File {
    program: Program,
    records: Vec<Vec<u8>>,
}

impl File {
    fn new(source: &str) -> File {
        let program = crwlf_prove::encode_program(&crwlf_syntax::parse("test.crwl", source).unwrap().program);
        File { program, records: Vec::new() }
    }

    /// Names a symbol applied to the expressions of the steps at these distances.
    fn name(mut self, name: &str, arguments: &[u32]) -> File {
        let symbol = FIRST_DECLARED + self.program.symbols.iter().position(|s| s.name == name).unwrap() as u32;
        let mut record = Vec::new();
        append(&mut record, &Step::Rule1 { symbol, arguments: arguments.to_vec() });
        self.records.push(record);
        self
    }

    fn record(mut self, numbers: &[u32]) -> File {
        let mut record = Vec::new();
        numbers.iter().for_each(|number| append(&mut record, number));
        self.records.push(record);
        self
    }

    fn bytes(self, calculus: u32, statement: u32) -> Vec<u8> {
        let mut bytes = MAGIC.to_vec();
        append(&mut bytes, &(VERSION_2, self.program, calculus, 0, self.records.len()));
        bytes.extend(self.records.concat());
        append(&mut bytes, &vec![statement]);
        bytes
    }
}

pub fn check(bytes: &[u8]) -> Result<Derivation, Error> {
    Derivation::with(bytes, Options::any(Default::default()))
}

/// `path(c, d)` fails, by an evaluation that derives it, `next(c)` and `path(F, d)`.
pub fn evaluation() -> Vec<u8> {
    let file = File::new(GRAPH).name("c", &[]).name("d", &[]).name("path", &[2, 1]);
    file.record(&[tag::EVALUATION, 1, DERIVE, DERIVE, DERIVE]).bytes(PRUNED, 6)
}

/// `tree <~ {node(⊥, z)}`
pub fn cut() -> Vec<u8> {
    File::new(COINS).name("tree", &[]).record(&[tag::EVALUATION, 1, CUT, 1, DERIVE]).bytes(PRUNED, 3)
}

/// `coin <~ {1, ⊥}`
pub fn gather() -> Vec<u8> {
    File::new(COINS).name("coin", &[]).record(&[tag::EVALUATION, 1, GATHER, 1, DERIVE, 1]).bytes(PRUNED, 3)
}

fn kept_coin() -> File {
    let trace = [UNFOLD, TEST, 0, PAIR, 0, UNFOLD, INSPECT, 0, UNFOLD, FORK, 2, END, END];
    File::new(COINS).name("coin", &[]).name("keep", &[1]).record(&[&[tag::RUN, 1, 0], &trace[..]].concat())
}

/// `keep(coin)` yields 1 in one branch, and no rule of `positive` matches in the other.
pub fn run() -> Vec<u8> {
    kept_coin().bytes(PRUNED, 2)
}

/// `keep(coin) → 1`, from that run.
pub fn reduction() -> Vec<u8> {
    kept_coin().name("z", &[]).name("s", &[1]).record(&[tag::REDUCTION, 3, 1]).bytes(PRUNED, 5)
}

/// `large(coin)` fails its condition in both branches, which take their coin from an evaluation.
pub fn failed_run() -> Vec<u8> {
    let file = File::new(COINS).name("coin", &[]).record(&[tag::EVALUATION, 1, DERIVE]).name("large", &[1]);
    let trace = [UNFOLD, TEST, 0, PAIR, 0, LEMMA, 2, FORK, 2, END, PAIR, 0, END];
    file.record(&[&[tag::RUN, 1, 0], &trace[..]].concat()).bytes(PRUNED, 4)
}

/// `coin == z` passes in the first branch.
pub fn test_run() -> Vec<u8> {
    let file = File::new(COINS).name("coin", &[]).name("z", &[]);
    file.record(&[tag::TEST_RUN, 0, 2, 1, PAIR, 0, UNFOLD, FORK, 2, END, END]).bytes(PRUNED, 2)
}

/// A run of `[bit, …] == [o, …]` for so many bits. Each has 100 values, of which only the last is `o`.
pub fn wide_run(bits: usize) -> Vec<u8> {
    let wrong: String = (1..100).map(|n| format!("bit -> b{n}. ")).collect();
    let list = |item| vec![item; bits].join(", ");
    let file = File::new(&format!("{wrong} bit -> o. guess -> yes <= [{}] == [{}].", list("bit"), list("o")));
    let level = [&[PAIR, 0, PAIR, 0, UNFOLD, FORK, 100][..], &[END; 99]].concat();
    let trace = [&[tag::RUN, 1, 0, UNFOLD, TEST, 0], &level.repeat(bits)[..], &[PAIR, 0, END]].concat();
    file.name("guess", &[]).record(&trace).bytes(PRUNED, 1)
}

/// `reach(a)` fails: it leads to `reach(b)`, to `reach(c)` and back.
pub fn cycle() -> Vec<u8> {
    let file = File::new("reach(a) -> reach(b). reach(b) -> reach(c). reach(c) -> reach(a).");
    let file = ["a", "b", "c"].into_iter().fold(file, |file, node| file.name(node, &[]).name("reach", &[1]));
    let at = |distance| GATHER + distance;
    file.record(&[tag::CYCLE, 3, 5, LEAVE, 3, LEAVE, 1, LEAVE, at(2), at(1), at(3)]).bytes(WELLFOUNDED, 6)
}

/// `again` gives z, and otherwise calls itself.
pub fn cycle_with_a_value() -> Vec<u8> {
    let file = File::new("again -> again. again -> z.").name("again", &[]);
    file.record(&[tag::CYCLE, 1, 1, DERIVE, LEAVE, GATHER + 1]).bytes(WELLFOUNDED, 2)
}

pub const SMALL: [fn() -> Vec<u8>; 9] =
    [evaluation, cut, gather, run, reduction, failed_run, test_run, cycle, cycle_with_a_value];

pub fn checked(bytes: Vec<u8>) -> Derivation {
    check(&bytes).unwrap()
}

pub fn all() -> Vec<Derivation> {
    SMALL.into_iter().map(|sample| sample()).chain([wide_run(2)]).map(checked).collect()
}
