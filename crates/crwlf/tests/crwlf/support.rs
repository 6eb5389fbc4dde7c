//! Small sources, and certificates for them.

use crwlf::{Calculus, Findings, Judgement, Options, Produced, Reason, Source, Verdict};

pub const BASICS: &str = "
    coin -> z. coin -> s(z).
    h -> s(h).
    k(s(X)) -> X.
    id(X) -> X.
    no -> fails(coin).
    far -> wrap(no).
    guarded -> z <= no == false.";

pub fn source(program: &str, goals: &[&str]) -> Source {
    let mut source = Source::new(crwlf::syntax::parse("test.crwl", program).unwrap().program);
    for goal in goals {
        source.ask(goal).unwrap();
    }
    source
}

pub fn within(calculus: Option<Calculus>) -> Options {
    let mut options = Options::default();
    (options.calculus, options.max_steps) = (calculus, 100_000);
    options
}

pub fn produce(program: &str, goals: &[&str], calculus: Calculus) -> Produced {
    crwlf::produce(&source(program, goals), &within(Some(calculus))).unwrap()
}

/// A certificate by the paper's own rules, in which each of these goals is a statement.
pub fn stating(program: &str, statements: &[&str]) -> Vec<u8> {
    let mut options = within(Some(Calculus::Paper));
    options.derived_rules = false;
    let produced = crwlf::produce(&source(program, statements), &options).unwrap();
    assert!(produced.report.judgements.iter().all(|judgement| judgement.verdict == Verdict::Proved), "{produced:?}");
    produced.bytes.unwrap()
}

pub fn findings(bytes: &[u8], goals: &[&str]) -> Findings {
    crwlf::verify(bytes, &source(BASICS, goals), &Options::default()).unwrap().findings
}

/// The verdict or, if there is none, a word for the reason.
pub fn word(judgement: &Judgement) -> &'static str {
    match &judgement.verdict {
        Verdict::Undecided(Reason::LeftOpen) => "open",
        Verdict::Undecided(Reason::Unrelated) => "unrelated",
        Verdict::Undecided(Reason::Comparison) => "too large",
        verdict => verdict.name(),
    }
}

/// Each goal gets its word from a certificate for [`BASICS`], when it is asked alone and among the others.
#[track_caller]
pub fn holds(bytes: &[u8], table: &[(&str, &str)]) {
    let together = findings(bytes, &Vec::from_iter(table.iter().map(|row| row.0)));
    for (&(goal, expected), judgement) in table.iter().zip(&together.judgements) {
        assert_eq!(word(judgement), expected, "{goal}");
        assert_eq!(judgement.step.is_none(), expected == "unrelated", "{goal}");
        assert_eq!(findings(bytes, &[goal]).judgements, std::slice::from_ref(judgement), "{goal}");
    }
}
