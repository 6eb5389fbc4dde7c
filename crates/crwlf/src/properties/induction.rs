//! Proves a property for all arguments by induction, and says what stood in the way if it cannot.

use crwlf_check::{Checked, format};
use crwlf_curry::Curry;
use crwlf_curry::properties::{Module, Property, Theorems};
use crwlf_notation::print::{Expr, Printer};
use crwlf_prove::Reason as Stop;
use crwlf_prove::induction::{self, Obstacle, Question, Sketch};
use crwlf_syntax::{Goal, SymbolId};

use super::posed::{INDUCTION, PROPERTY, Posed};
use super::rounds::Rounds;
use crate::{Calculus, InternalError, Options};

/// The most other properties that are offered as lemmas. The nearest in the file are taken.
const HELPERS: usize = 8;
/// The most characters in a term of a case.
const WIDTH: usize = 100;

/// The claim that a property holds for all finite arguments, beside those of its helpers.
pub struct Theorem {
    pub posed: Posed,
    guide: Theorems,
}

impl Theorem {
    /// The property comes first.
    pub fn new(module: &Module, properties: &[&Property]) -> Result<Self, crwlf_curry::Error> {
        let (translation, guide) = module.translate_theorems(properties)?;
        let helpers = Vec::from_iter(properties[1..].iter().map(|it| &*it.name)).join(" ");
        let labels = [(PROPERTY, properties[0].name.clone()), (INDUCTION, helpers)];
        Ok(Theorem { posed: Posed::new(translation, labels.into_iter()), guide })
    }

    /// The certificate must have the rules of the source.
    pub fn is_shown_by(&self, checked: &Checked) -> bool {
        let own = &self.posed.loaded.source.program.symbol(self.guide.goals[0]).name;
        Calculus::of(checked) == Calculus::Pruned
            && checked.always_true().any(|goal| checked.symbols()[goal as usize].name == *own)
    }
}

/// The attempts at one property.
pub struct Attempts {
    /// Alone, and with its helpers. Each is dropped when more steps cannot help it.
    theorems: Vec<(Theorem, bool)>,
    obstacle: Option<Obstacle>,
}

impl Attempts {
    pub fn new(module: &Module, property: &Property) -> Self {
        let mut helpers = module.related(property);
        helpers.sort_by_key(|other| other.line.abs_diff(property.line));
        helpers.truncate(HELPERS);
        helpers.sort_by_key(|other| other.line);
        let sets = [Some(vec![property]), (!helpers.is_empty()).then(|| [vec![property], helpers].concat())];
        let theorems = sets.into_iter().flatten().map_while(|properties| Theorem::new(module, &properties).ok());
        Attempts { theorems: theorems.map(|theorem| (theorem, true)).collect(), obstacle: None }
    }

    /// Whether the property makes no choice, and may not end.
    pub fn may_loop(&self) -> bool {
        matches!(self.obstacle, Some(Obstacle::Endless(_)))
    }

    pub fn is_over(&self) -> bool {
        self.theorems.iter().all(|(_, is_open)| !is_open)
    }

    /// The certificate, once the checker has accepted it. The attempts share the steps.
    pub fn advance(&mut self, rounds: &mut Rounds, steps: u64) -> Result<Option<Vec<u8>>, InternalError> {
        let steps = steps / self.theorems.iter().filter(|it| it.1).count().max(1) as u64;
        for (position, (theorem, is_open)) in self.theorems.iter_mut().enumerate().filter(|it| it.1.1) {
            let (source, Theorems { goals, types, .. }) = (&theorem.posed.loaded.source, &theorem.guide);
            let question = Question { goal: goals[0], helpers: &goals[1..], types };
            match induction::prove(&source.program, question, &rounds.share(steps).for_prover(source)) {
                Ok(bytes) => {
                    let bytes = format::with_labels(bytes, &source.all_labels());
                    match theorem.posed.confirm(&bytes, &rounds.options, |checked| theorem.is_shown_by(checked))? {
                        Ok(()) => return Ok(Some(bytes)),
                        Err(_) => (*is_open, rounds.was_cramped) = (false, true),
                    }
                }
                Err(miss) => {
                    rounds.spend(miss.steps);
                    *is_open = miss.limit == Some(Stop::Steps);
                    if position == 0 && (self.obstacle.is_none() || miss.obstacle != Obstacle::Stuck(Vec::new())) {
                        self.obstacle = Some(miss.obstacle);
                    }
                }
            }
        }
        Ok(None)
    }

    /// Why there is no proof, in a sentence.
    pub fn note(&self, options: &Options) -> Result<Option<String>, InternalError> {
        let (Some(obstacle), Some((theorem, _))) = (&self.obstacle, self.theorems.first()) else { return Ok(None) };
        let source = &theorem.posed.loaded.source;
        let about = |function: &SymbolId, what: &str| {
            let opaque = source
                .opaque
                .iter()
                .find(|it| it.0 == *function)
                .map(|(_, why)| format!("there may be arguments for which {why}"));
            let name = Curry::written(&source.program.symbol(*function).name)
                .map_or("the property".into(), |name| format!("`{name}`"));
            opaque.unwrap_or(format!("{name} {what}"))
        };
        let cause = match obstacle {
            Obstacle::Choice(function) => about(function, "makes a choice, and induction needs one value"),
            Obstacle::Failure(function) => about(function, "uses a set function or a default rule"),
            Obstacle::Partial(function) => about(function, "is not total: it may have no rule for some arguments"),
            Obstacle::Endless(function) => {
                about(function, "is not known to be total: its recursion, or one that it calls, is not seen to end")
            }
            Obstacle::False => {
                "a test of larger arguments does not give True, though they may lie outside their type".into()
            }
            Obstacle::Stuck(equations) if !equations.is_empty() => {
                format!("it is stuck at the case {}", case(&theorem.posed, equations, options)?)
            }
            _ => "no induction was found".into(),
        };
        Ok(Some(format!("no proof for all arguments: {cause}")))
    }
}

/// Terms are printed by the symbols of a certificate, so this makes one that has the program and no more.
fn case(posed: &Posed, equations: &[[Sketch; 2]], options: &Options) -> Result<String, InternalError> {
    let mut source = posed.asked().source;
    source.goals.truncate(1);
    source.goals[0].goal = Goal::Evaluate(source.program.apply(SymbolId::TRUE, &[]));
    let produced = crate::produce(&source, &Options { timeout: None, ..options.clone() })?;
    let Some(checked) = produced.report.certificate.as_ref().map(crate::Certificate::checked) else {
        return Ok("…".into());
    };
    let notation = posed.loaded.notation(checked);
    let number = |symbol| checked.symbols().iter().position(|it| it.name == source.program.symbol(symbol).name);
    let printer = Printer::new(checked, &*notation, WIDTH);
    let equations = Vec::from_iter(equations.iter().map(|sides| sides.each_ref().map(|side| expr(side, &number))));
    Ok(printer.implication(&equations[1..], &equations[0]))
}

fn expr(sketch: &Sketch, number: &dyn Fn(SymbolId) -> Option<usize>) -> Expr {
    match sketch {
        Sketch::Variable(position) => Expr::Variable(*position),
        Sketch::Apply(symbol, arguments) => number(*symbol).map_or(Expr::Elided, |symbol| {
            Expr::Apply(symbol as u32, arguments.iter().map(|it| expr(it, number)).collect())
        }),
    }
}
