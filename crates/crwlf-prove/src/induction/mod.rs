//! Proves a property for all finite arguments, by induction and with lemmas of its own. See `spec/induction.md`.
//!
//! ```
//! use crwlf_prove::induction::{Question, prove};
//!
//! let source = "nat -> z. nat -> s(nat). even(z) -> true. even(s(z)) -> false. even(s(s(N))) -> even(N).
//!               twice(z) -> z. twice(s(N)) -> s(s(twice(N))). holds(N) -> even(twice(N)). goal -> holds(nat).";
//! let program = crwlf_syntax::parse("example", source)?.program;
//! let question = Question { goal: program.lookup("goal").unwrap(), helpers: &[], types: &[] };
//!
//! let checked = crwlf_check::check(&prove(&program, question, &Default::default()).unwrap())?;
//! assert_eq!(Vec::from_iter(checked.print_assertions(80)), ["holds(nat) is true for all finite arguments"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// Each module imports only those above it. From `rewriting` on, they add methods to the one `Prover`.
mod types;

mod terms;

mod inference;
mod proof;

mod prover;

mod cases;
mod rewriting;
mod totality;

mod exploring;
mod generalising;
mod moves;
mod testing;

mod search;

mod claims;
mod write;

use crwlf_check::format::{self, tag};
use crwlf_syntax::{DataType, Node, Program, SymbolId};

use crate::api::{Options, Reason, Strategy};
use crate::budget::Budget;
use crate::proofs::Field;
use crate::rules::Rules;
use crate::tuning::{DEEPEST_PROOF, INDUCTION_STACK};
use crate::write::with_one_assertion;
use inference::Inference;
use prover::{Flaw, Prover};
use terms::{Head, Term, Terms};
use types::Types;

/// What is to be proved.
#[derive(Clone, Copy, Debug)]
pub struct Question<'a> {
    /// A function with the one rule `G -> h(generators)`. The claim is that h is `true` on all that they generate.
    pub goal: SymbolId,
    /// Further goals of that kind. Each serves as a lemma once it is proved.
    pub helpers: &'a [SymbolId],
    /// Without any, the constructors that may stand in one place make up a type.
    pub types: &'a [DataType],
}

/// Why there is no proof.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Obstacle {
    /// The goal has another form, or its arguments have no types.
    Unsuited,
    /// The rules of this function overlap.
    Choice(SymbolId),
    /// This function uses `fails`.
    Failure(SymbolId),
    /// The claim is not true on some small arguments.
    False,
    /// This function has no rule for some arguments.
    Partial(SymbolId),
    /// No argument of this function was seen to get smaller.
    Endless(SymbolId),
    /// The search was stuck, at this case if it is known. The conclusion is its first equation.
    Stuck(Vec<[Sketch; 2]>),
}

/// A term of a case.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Sketch {
    Variable(u32),
    Apply(SymbolId, Vec<Sketch>),
}

/// A search that found no proof.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Miss {
    /// What stood in the way.
    pub obstacle: Obstacle,
    /// The limit that ended it, unless it had nothing more to try.
    pub limit: Option<Reason>,
    /// The steps that it took.
    pub steps: u64,
}

/// Gives a certificate of format version 3 in the pruned calculus, without labels.
///
/// # Errors
///
/// If no proof is found within the limits.
pub fn prove(program: &Program, question: Question, options: &Options) -> Result<Vec<u8>, Miss> {
    let (fields, _) = find(program, question, false, options)?;
    Ok(with_one_assertion(program, tag::ALWAYS_TRUE, |symbols, bytes| {
        fields.into_iter().for_each(|field| format::append(bytes, &symbols.field(field)))
    }))
}

/// The fields of the record, and the steps taken. A refutation shows that the one condition of h never holds.
pub(crate) fn find(
    program: &Program,
    question: Question,
    is_refutation: bool,
    options: &Options,
) -> Result<(Vec<Field>, u64), Miss> {
    let (rules, at_once) = (Rules::new(program), |obstacle| Miss { obstacle, limit: None, steps: 0 });
    let (function, generators) = claims::call_of(&rules, question.goal).ok_or(at_once(Obstacle::Unsuited))?;
    let choice = |function| {
        rules.reach(vec![function]).into_iter().find_map(|it| match () {
            _ if rules.callees(it).contains(&SymbolId::FAILS) => Some(Obstacle::Failure(it)),
            _ => rules.overlap(it).then_some(Obstacle::Choice(it)),
        })
    };
    if let Some(obstacle) = choice(function) {
        return Err(at_once(obstacle));
    }
    let mut helpers = question.helpers.to_vec();
    helpers.retain(|&helper| claims::call_of(&rules, helper).is_some_and(|(function, _)| choice(function).is_none()));

    stacker::grow(INDUCTION_STACK, || {
        let declared = if question.types.is_empty() {
            Inference::guess(&rules, question.goal)
        } else {
            Some(question.types.into())
        };
        let mut prover =
            Prover::new(&rules, Types::new(declared.ok_or(at_once(Obstacle::Unsuited))?), Budget::new(options));
        let last = search(&mut prover, question.goal, &helpers, is_refutation);
        let fields =
            last.and_then(|last| write::fields(&mut prover, question.goal, generators, last).ok_or(Obstacle::Unsuited));
        let steps = prover.budget.work();
        fields.map(|fields| (fields, steps)).map_err(|obstacle| Miss {
            obstacle,
            limit: prover.budget.stopped.clone(),
            steps,
        })
    })
}

/// Whether a generator of the goal recurses.
pub(crate) fn has_endless_domain(program: &Program, goal: SymbolId) -> bool {
    let rules = Rules::new(program);
    let generators = claims::call_of(&rules, goal).map(|call| call.1).unwrap_or_default();
    let symbols = generators.iter().filter_map(|&it| match program.node(it) {
        Node::Apply(symbol, _) => Some(symbol),
        _ => None,
    });
    rules.reach(symbols.collect()).into_iter().any(|generator| rules.is_recursive(generator))
}

fn search(prover: &mut Prover, goal: SymbolId, helpers: &[SymbolId], is_refutation: bool) -> Result<usize, Obstacle> {
    let claim = prover.claim(goal, is_refutation).ok_or(Obstacle::Unsuited)?;
    let (flaw, is_false) = (prover.flaw(&claim), prover.test(&claim.statement).is_none());
    let (flaw, is_false) = prover.go_on().map_or((None, false), |()| (flaw, is_false));
    let mut stuck = None;
    // Alone, it is being tested itself, and most of all on false claims.
    if !is_false || prover.budget.options.strategy == Some(Strategy::Induction) {
        let mut helpers = Vec::from_iter(helpers.iter().filter_map(|&helper| prover.claim(helper, false)));
        helpers.retain(|helper| prover.test(&helper.statement).is_some());
        prover.recognise_equalities([&claim].into_iter().chain(&helpers));
        for depth in (2..=DEEPEST_PROOF).step_by(2) {
            helpers.retain(|helper| prover.prove_claim(helper, depth).is_none());
            prover.stuck = None;
            match prover.prove_claim(&claim, depth) {
                Some(last) => return Ok(last),
                None if prover.go_on().is_none() => break,
                None => stuck = prover.stuck.take().or(stuck),
            }
        }
    }
    Err(match flaw {
        Some(Flaw::NoRule(function)) => Obstacle::Partial(function),
        Some(Flaw::NoDescent(function)) => Obstacle::Endless(function),
        _ if is_false => Obstacle::False,
        _ => {
            let sides = stuck.map(|case| prover.canonical(&case).0.terms()).unwrap_or_default();
            Obstacle::Stuck(sides.chunks(2).map(|pair| [0, 1].map(|side| sketch(&prover.terms, pair[side]))).collect())
        }
    })
}

fn sketch(terms: &Terms, term: Term) -> Sketch {
    match terms.head(term) {
        Head::Variable(number, _) => Sketch::Variable(number),
        Head::Constructor(symbol) | Head::Function(symbol) => {
            Sketch::Apply(symbol, terms.arguments(term).iter().map(|&it| sketch(terms, it)).collect())
        }
    }
}
