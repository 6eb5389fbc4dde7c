//! Examines one case: gathers statements from the model and the prover, then holds them to the theorems.

mod certificates;
mod derived;
mod drawn;
mod oracle;
mod prover;
mod relations;
mod setting;
mod theorems;
mod verdicts;

use crwlf::Calculus;
use crwlf_check::format::{self, Step};
use crwlf_syntax::Program;
use fastrand::Rng;
use hashbrown::HashMap;

use crate::case::{Case, Statement};
use crate::draft::Encoded;
use crate::findings::{Findings, Origin};
use crate::model::{Model, Planted, Strategy};
use crate::read::{FromChecked, plain_name};
use crate::term::{Head, Sas, Term};
use crate::{Property, forgery, free, inventory, panics, universal};
use oracle::Oracle;
use verdicts::Ruling;

/// The calculi of finite failure, which the model of Table 2 has.
const CALCULI: [Calculus; 2] = [Calculus::Paper, Calculus::Pruned];

/// The depth of the greedy search, and of the enumerator, which spends depth at least as fast.
const DEPTH: u32 = 8;
/// The work of one greedy search.
const FUEL: usize = 200;

/// A statement that was derived.
#[derive(Clone, Debug)]
struct Fact {
    calculus: Calculus,
    origin: Origin,
    statement: Statement,
    /// Whether its last step lists a contribution, which a call that only clashes has none of.
    beyond_clash: bool,
    /// Whether it may rest on the records of version 2. A set with ⊥ then only approximates a SAS.
    is_derived: bool,
}

impl Fact {
    fn new(calculus: Calculus, origin: Origin, statement: Statement) -> Fact {
        Fact { calculus, origin, statement, beyond_clash: false, is_derived: false }
    }

    /// Notes its last step, if that is one of version 1.
    fn by(self, step: Option<&Step>) -> Fact {
        Fact {
            beyond_clash: matches!(step, Some(Step::Rule4 { contributions, .. }) if !contributions.is_empty()),
            ..self
        }
    }
}

struct Examination<'a> {
    case: &'a Case,
    encoded: Encoded,
    oracle: Oracle,
    planted: Planted,
    rng: Rng,
    facts: Vec<Fact>,
    /// The facts that come from an exhaustive search that was not cut.
    listed: Vec<(Calculus, Statement)>,
    /// The SAS of an expression that refines all others, if the model reaches it.
    best: HashMap<(Calculus, Term), Option<Sas>>,
    /// The model's certificates.
    drawn: Vec<(Calculus, Vec<u8>)>,
    rulings: Vec<Ruling>,
    findings: &'a mut Findings,
}

impl Case {
    /// Tests every [`Property`] on this case. The same case always gives the same findings.
    pub fn examine(&self) -> Findings {
        self.examine_with(Planted::default())
    }

    /// With a fault planted, the checker and the prover stay out: only the theorems can catch it.
    pub(crate) fn examine_with(&self, planted: Planted) -> Findings {
        panics::guard(|findings| {
            let Some((case, program)) = round_trip(self, findings) else { return };
            let mut examination = Examination::new(&case, program, planted, findings);
            let thorough = examination.choose(&CALCULI).copied();
            CALCULI.into_iter().for_each(|calculus| examination.draw(calculus, thorough == Some(calculus)));
            examination.proposition1();
            if !planted.any() || planted.is_in_records() {
                examination.draw_records();
            }
            if !planted.any() {
                examination.run_prover();
            }
            examination.theorems();
            if !planted.any() && self.seed % free::ODDS == free::ODDS - 1 {
                free::examine(self.seed / free::ODDS, planted, findings);
            }
            if !planted.any() && self.seed % universal::ODDS == 1 {
                universal::examine(self.seed / universal::ODDS, findings);
            }
            if !planted.any() && self.seed % forgery::ODDS == forgery::ODDS / 2 {
                forgery::examine(self.seed / forgery::ODDS, planted, findings);
            }
        })
    }
}

/// Checks a certificate and, if it is accepted, holds the conclusions of its steps to the theorems.
///
/// No premise holds if it is rejected, or if its program is too large for the model of the calculus.
pub fn examine_certificate(bytes: &[u8]) -> Findings {
    /// The last steps matter most, and the comparisons are quadratic.
    const STEPS: usize = 64;

    panics::guard(|findings| {
        let (Ok(checked), records) = inventory::take(bytes, inventory::low_limits()) else { return };
        if checked.version() == format::VERSION {
            let decoded = format::Certificate::decode(bytes).expect("what the checker accepts decodes");
            findings.require(Property::RoundTrip, decoded.encode() == bytes, || "a second encoding is accepted".into());
        }
        let Some((case, program)) = Case::from_checked(&checked).and_then(|case| round_trip(&case, findings)) else {
            return;
        };
        let calculus = Calculus::of(&checked);
        let mut examination = Examination::new(&case, program, Planted::default(), findings);
        let mut reader = FromChecked::new(&checked, &case, plain_name);
        // The model's own SASs make Theorem 1 bite where `fails` keeps the enumerator out.
        let mut model = Model::new(&case, calculus, Planted::default());
        model.start(Strategy::Greedy, 4 * FUEL);
        for step in (0..checked.steps() as u32).rev().take(STEPS) {
            let Some(fact) = certificates::fact(&mut reader, Origin::Prover, bytes, &records, step) else { continue };
            if let Statement::Sas(e, _) = &fact.statement {
                let own = model.sas(e, DEPTH)[0].clone();
                let statement = Statement::Sas(e.clone(), own.result);
                examination.learn(Fact::new(calculus, Origin::Model, statement).by(model.steps.get(own.step as usize)));
            }
            examination.learn(fact);
        }
        examination.theorems();
    })
}

/// The case as the parser reads its text. That is what is examined, so a saved case behaves as the original did.
fn round_trip(case: &Case, findings: &mut Findings) -> Option<(Case, Program)> {
    let (text, plain) = (case.to_string(), case.without_defaults().to_string());
    let read = |text: &str| -> Result<(Case, Program), String> {
        let program = crwlf_syntax::parse("case.crwl", text).map_err(|errors| errors.render(false))?.program;
        Ok((Case::from_program(&program, case.seed).ok_or("the case has grown")?, program))
    };
    let result = read(&text).and_then(|(first, program)| {
        let second = read(&program.to_string())?.0;
        match [&first, &second].map(Case::to_string).into_iter().find(|again| *again != plain) {
            Some(other) => Err(format!("the case reads back as\n{other}")),
            None => Ok((first, program)),
        }
    });
    findings.require(Property::RoundTrip, result.is_ok(), || result.as_ref().err().cloned().unwrap_or_default());
    result.ok()
}

impl<'a> Examination<'a> {
    fn new(case: &'a Case, program: Program, planted: Planted, findings: &'a mut Findings) -> Self {
        let (encoded, oracle, rng) = (Encoded::new(case), Oracle::new(program), Rng::with_seed(case.seed));
        let (facts, listed, best, drawn, rulings) = Default::default();
        Examination { case, encoded, oracle, planted, rng, facts, listed, best, drawn, rulings, findings }
    }

    /// Whether the fact is new.
    fn learn(&mut self, fact: Fact) -> bool {
        let is_same = |old: &Fact| {
            (old.calculus, old.is_derived, &old.statement) == (fact.calculus, fact.is_derived, &fact.statement)
        };
        let new = !self.facts.iter().any(is_same);
        self.facts.extend(new.then_some(fact));
        new
    }

    fn choose<'t, T>(&mut self, items: &'t [T]) -> Option<&'t T> {
        (!items.is_empty()).then(|| &items[self.rng.u32(..items.len() as u32) as usize])
    }

    /// A term below `e`.
    fn blur(&mut self, e: &Term) -> Term {
        e.blurred(&mut || self.rng.u32(..3) == 0)
    }

    /// A c-term over the constructors and variables of the case, with ⊥ and F unless it is to be total.
    fn value(&mut self, depth: u32, total: bool) -> Term {
        loop {
            let symbol = self.rng.u32(..self.case.symbols.len() as u32);
            let (head, arity) = (self.case.head(symbol), self.case.symbols[symbol as usize].arity);
            let fits = match head {
                Head::Bottom | Head::Fail => !total,
                Head::Constructor(_) | Head::Free(_) => arity == 0 || depth > 0 && arity < 4,
                _ => false,
            };
            if fits {
                return Term::new(head, (0..arity).map(|_| self.value(depth - 1, total)).collect());
            }
        }
    }

    /// A random substitution for the free variables.
    fn substitution(&mut self, total: bool) -> impl Fn(&Term) -> Term + use<> {
        let variables = (0..self.case.symbols.len() as u32).map(|symbol| self.case.head(symbol));
        let variables: Vec<Head> = variables.filter(|head| matches!(head, Head::Free(_))).collect();
        let theta: Vec<(Head, Term)> = variables.into_iter().map(|x| (x, self.value(2, total))).collect();
        move |e| e.replace(&mut |term| theta.iter().find(|(x, _)| term.is(*x)).map(|(_, value)| value.clone()))
    }
}

/// Whether one calculus has all the statements of both. The wellfounded one extends the pruned one.
fn are_compatible(one: Calculus, other: Calculus) -> bool {
    (one == Calculus::Paper) == (other == Calculus::Paper)
}

/// A fact, as a violation cites it.
fn cite(case: &Case, fact: &Fact) -> String {
    let origin = if fact.origin == Origin::Prover { "certified" } else { "drawn" };
    let rules = if fact.is_derived { ", version 2" } else { "" };
    format!("{} ({origin}, {}{rules})", case.text(&fact.statement), fact.calculus)
}
