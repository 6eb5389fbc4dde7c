//! Writes files of version 2 from text, right or wrong. A record is its numbers between blanks, or words for them:
//!
//! | Word | Number |
//! | --- | --- |
//! | `run`, `derive`, `unfold`, `==`, … | that tag, hint, code or relation |
//! | `^2` | the hint that refers to the step at distance 2 |
//! | `{f(z)}` | the distance to a step of version 1, as `builder` writes it. All of these come first. |
//! | `$0` | the distance to the last step of record 0, or to the first that it assumes |
//! | `:s` | the symbol of that name |
//! | `;` | none: it stands where a cycle makes its assumptions |
//!
//! The file claims the last record, and is of version 3 if it has the word `select`.
//! The words are numbered here as on the format's page, not by the crate's constants.

use crwlf_check::format::{MAGIC, append};
use crwlf_check::{Checked, Error, Limits, Options, Statement};

use crate::builder::Builder;

pub const PAPER: u32 = 0;
pub const PRUNED: u32 = 1;
pub const WELLFOUNDED: u32 = 2;

/// What the tests of every kind of record share.
pub const PRELUDE: &str = "
    coin -> z. coin -> s(z).
    add(z, Y) -> Y. add(s(X), Y) -> s(add(X, Y)).
    double(X) -> add(X, X).
    twice(X) -> p(X, X).
    or(X, Y) -> X. or(X, Y) -> Y.
    isz(z) -> true.
    none -> isz(true).
    loop -> loop.
    k(X) -> z.
    not(X) -> fails(X).
";

const WORDS: [(u32, &str); 6] = [
    (0, "rule1 rule2 rule3 rule4 rule5 rule6 rule7 rule9 rule10 rule11 rule12 rule13 rule14"),
    (19, "evaluation run test-run reduction cycle"),
    (0, "leave derive cut gather"),
    (0, "end fork unfold lemma inspect split test cite keep pair flip decide probe vouch abandon select"),
    (0, "== <> >/< </>"),
    (0, "no-witness"),
];

pub fn file(calculus: u32, program: &str, records: &[&str]) -> Vec<u8> {
    let mut builder = Builder::new(program);
    let words = || records.iter().flat_map(|record| record.split_whitespace());
    let named: Vec<u32> =
        words().filter_map(|w| Some(builder.derive(w.strip_prefix('{')?.strip_suffix('}')?))).collect();
    let (start, mut named) = (builder.certificate, named.into_iter());

    let (mut bytes, version) = (MAGIC.to_vec(), 2 + u32::from(words().any(|word| word == "select")));
    append(&mut bytes, &(version, &start.program, calculus, &start.symbols, start.steps.len() + records.len()));
    start.steps.iter().for_each(|step| append(&mut bytes, step));
    let (mut steps, mut positions) = (start.steps.len() as u32, Vec::<u32>::new());
    for record in records {
        let mut assumed = None;
        for word in record.split_whitespace() {
            let number = match word.split_at(1) {
                (";", _) => {
                    assumed = Some(steps);
                    steps += record.split_whitespace().nth(1).unwrap().parse::<u32>().unwrap();
                    continue;
                }
                ("{", _) => steps - named.next().unwrap(),
                ("$", record) => steps - positions[record.parse::<usize>().unwrap()],
                ("^", distance) => 3 + distance.parse::<u32>().unwrap(),
                (":", name) => {
                    5 + start.program.symbols.iter().chain(&start.symbols).position(|s| s.name == name).unwrap() as u32
                }
                _ => word.parse().unwrap_or_else(|_| code(word)),
            };
            append(&mut bytes, &number);
            steps += u32::from(matches!(word, "derive" | "cut" | "gather"));
        }
        positions.push(assumed.unwrap_or(steps));
        steps += u32::from(assumed.is_none());
    }
    append(&mut bytes, &positions[positions.len() - 1..].to_vec());
    bytes.extend((version == 3).then_some(0));
    bytes
}

fn code(word: &str) -> u32 {
    let find = |&(first, words): &(u32, &str)| Some(first + words.split(' ').position(|known| known == word)? as u32);
    WORDS.iter().find_map(find).unwrap_or_else(|| panic!("no word {word}"))
}

pub fn check(bytes: &[u8]) -> Result<Checked, Error> {
    crwlf_check::check_with(bytes, Options::any(Limits::default()))
}

/// The claim, with the members of its set in alphabetical order; or else the error, without its place.
pub fn outcome(calculus: u32, program: &str, records: &[&str]) -> String {
    let checked = match check(&file(calculus, &format!("{PRELUDE}{program}"), records)) {
        Ok(checked) => checked,
        Err(error) => return format!("error: {}", error.to_string().split_once(": ").unwrap().1),
    };
    let step = checked.statements()[0];
    let text = checked.print_conclusion(step, 200);
    let Statement::Sas(_, set) = checked.conclusion(step) else { return text };
    assert!(set.is_sorted_by(|t, u| t < u), "{text} is not in increasing order");
    assert_eq!(checked.is_approximate(step), text.contains(" <~ "));
    let mut members: Vec<String> = set.iter().map(|&t| checked.print_term(t, 200)).collect();
    members.sort();
    format!("{}{{{}}}", text.split_once('{').unwrap().0, members.join(","))
}

/// Whether this build of the checker has the family of each record.
pub fn is_built(records: &str) -> bool {
    let built = [
        ("evaluation", cfg!(feature = "evaluations")),
        ("run", cfg!(feature = "runs")),
        ("test-run", cfg!(feature = "runs")),
        ("reduction", cfg!(feature = "reductions")),
        ("cycle", cfg!(feature = "cycles")),
    ];
    records.split_whitespace().all(|word| !built.contains(&(word, false)))
}

/// Each row has records, between `|`, and their [`outcome`] with the prelude and `program`.
///
/// A row that needs a family which this build leaves out is passed over.
#[track_caller]
pub fn table(calculi: &[u32], program: &str, rows: &[(&str, &str)]) {
    let mut wrong = Vec::new();
    let rows = rows.iter().filter(|(records, _)| is_built(records));
    for (calculus, (records, expected)) in calculi.iter().flat_map(|&c| rows.clone().map(move |row| (c, row))) {
        let found = outcome(calculus, program, &records.split(" | ").collect::<Vec<_>>());
        if found != *expected {
            wrong.push(format!("{records}, in calculus {calculus}\n  gives {found}\n  not   {expected}"));
        }
    }
    assert!(wrong.is_empty(), "\n{}", wrong.join("\n"));
}
