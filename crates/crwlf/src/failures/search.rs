//! Looks in turn for an invariant that no call of an operation fails, and for a call that does.

use crwlf_check::format;
use crwlf_curry::properties::{Calls, Guide, Module, Operation};
use crwlf_prove::Reason as Stop;
use crwlf_prove::failures::{Analysis, Arguments, Narrowing, Progress, Question};
use crwlf_syntax::SymbolId;

use super::claim;
use crate::properties::posed::Posed;
use crate::properties::{Checked, Effort, Rounds, Verdict};
use crate::{Causes, InternalError, Options, Produced, Reason};

/// The steps of each search in the first round, and the rounds of [`Effort::Fixed`].
const FIRST_ROUND: u64 = 30_000;
const ROUNDS: u32 = 5;
/// The least steps for proving that a call fails, and how many calls may turn out not to.
const PROVING: u64 = 2_000_000;
const MISSES: u32 = 8;
/// The plain search gets this fraction of a round. It decides only an operation with few cases.
const PLAIN: u64 = 4;

/// Decides whether an operation of a module can fail. The limits of `options` are for all of that together.
///
/// # Errors
///
/// Only if the prover is at fault.
pub fn decide(
    module: &Module,
    operation: &Operation,
    options: &Options,
    effort: Effort,
) -> Result<Checked, InternalError> {
    let calls = module.calls(operation);
    let translated =
        calls.as_ref().map_err(Clone::clone).and_then(|it| Ok((it, module.translate_calls(&operation.name, it)?)));
    let mut wants_memory = false;
    let Found { verdict, bytes, causes } = match translated {
        Ok((calls, (translation, guide))) => {
            let (posed, rounds) = (claim::pose(translation, operation, None), Rounds::new(options));
            let mut search = Search { module, operation, calls, rounds, obstacle: None, misses: 0 };
            let found = search.run(&posed, &guide, effort)?;
            wants_memory = search.rounds.was_cramped && found.bytes.is_none();
            found
        }
        Err(error) => Found::nothing(error.to_string()),
    };
    let outcome = claim::outcome(module, operation, calls.as_ref().ok(), verdict);
    Ok(Checked { outcome, bytes, notes: Vec::new(), causes, wants_memory })
}

struct Found {
    verdict: Verdict,
    bytes: Option<Vec<u8>>,
    causes: Causes,
}

impl Found {
    fn nothing(reason: String) -> Self {
        Found { verdict: Verdict::Undecided(reason), bytes: None, causes: Causes::default() }
    }

    fn never(bytes: Option<Vec<u8>>) -> Self {
        Found { verdict: Verdict::Never, bytes, causes: Causes::default() }
    }
}

struct Search<'a> {
    module: &'a Module,
    operation: &'a Operation,
    calls: &'a Calls,
    rounds: Rounds,
    /// The first call that keeps the verdict from being `never`, and is not one to show as failing.
    obstacle: Option<Found>,
    misses: u32,
}

impl Search<'_> {
    fn run(&mut self, posed: &Posed, guide: &Guide, effort: Effort) -> Result<Found, InternalError> {
        let (source, &Guide { call, condition, arguments, .. }) = (&posed.loaded.source, guide);
        let mut analysis = Analysis::new(&source.program, claim::goal(posed), &guide.declared);
        let question = Question { call, condition: Some(condition), types: &guide.sorts, argument: arguments };
        let mut narrowing = Narrowing::new(&source.program, question);
        let (mut is_analysing, mut is_narrowing, mut limit) = (true, true, None);
        for (round, steps) in (1..).zip(Rounds::steps(FIRST_ROUND)) {
            if is_analysing {
                match analysis.advance(&self.rounds.share(steps).for_prover(source)) {
                    Progress::Found(_) if self.calls.has_functionals => is_analysing = false,
                    Progress::Found(bytes) => {
                        return self.confirm(posed, format::with_labels(bytes, &source.all_labels()));
                    }
                    Progress::Stopped(Stop::Steps) => {}
                    Progress::Stopped(reason) => (is_analysing, limit) = (false, Some(reason)),
                    _ => is_analysing = false,
                }
            }
            while is_narrowing {
                match narrowing.advance(&self.rounds.share(steps).for_prover(source), &analysis) {
                    Progress::Found(arguments) => match self.try_call(posed, &arguments, steps)? {
                        Some(found) => return Ok(found),
                        None => is_narrowing = self.misses < MISSES,
                    },
                    Progress::Stopped(Stop::Steps) => break,
                    Progress::Stopped(reason) => (is_narrowing, limit) = (false, Some(reason)),
                    _ => is_narrowing = false,
                }
            }
            // A call that cannot be decided rules out both kinds of proof.
            let mut is_searching = self.obstacle.is_none() && !self.calls.has_functions;
            is_analysing &= self.obstacle.is_none();
            if is_searching {
                let (options, mut asked) = (self.rounds.share(steps / PLAIN), posed.asked());
                asked.source.goals.truncate(1);
                let Produced { report, bytes, .. } = crate::produce(&asked.source, &options)?;
                if report.certificate.is_some_and(|it| claim::shows_never(posed, self.calls, it.checked(), &options)) {
                    return Ok(Found::never(bytes));
                }
                is_searching = report.judgements[0].verdict == crate::Verdict::Undecided(Reason::Search(Stop::Steps));
            }
            let has_rounds = round < ROUNDS || effort == Effort::UpToLimits;
            if !(has_rounds && self.rounds.spend(steps) && (is_analysing || is_narrowing || is_searching)) {
                break;
            }
        }
        self.rounds.was_cramped |= limit == Some(Stop::Memory);
        Ok(self.obstacle.take().unwrap_or_else(|| Found::nothing(self.doubt(posed, analysis.suspects(), limit))))
    }

    fn confirm(&mut self, posed: &Posed, bytes: Vec<u8>) -> Result<Found, InternalError> {
        let options = &self.rounds.options;
        let confirmed =
            posed.confirm(&bytes, options, |checked| claim::shows_never(posed, self.calls, checked, options))?;
        self.rounds.was_cramped |= confirmed.is_err();
        Ok(confirmed
            .map_or_else(|limit| Found::nothing(Reason::Checker(limit).to_string()), |()| Found::never(Some(bytes))))
    }

    /// Proves that a call fails, if it does. It has the time afresh, since finding it may have used that up.
    fn try_call(&mut self, all: &Posed, found: &Arguments, steps: u64) -> Result<Option<Found>, InternalError> {
        self.misses += u32::from(found.opaque.is_none());
        let Some(case) = self.calls.case(&all.loaded.source.program, &found.constructors) else { return Ok(None) };
        let Ok(translation) = self.module.translate_call(&self.operation.name, self.calls, &case) else {
            return Ok(None);
        };
        let (posed, options) = (claim::pose(translation, self.operation, Some(&case)), &self.rounds.options);
        let (asked, options) =
            (posed.asked(), &Options { max_steps: steps.max(PROVING).min(options.max_steps), ..options.clone() });
        let Produced { report, bytes, .. } = crate::produce(&asked.source, options)?;
        let read = report.certificate.as_ref().and_then(|it| claim::call(&posed, self.calls, it.checked(), options));
        let reason = match (read, &report.judgements[0].verdict) {
            (Some((text, true)), _) if self.calls.may_be_unwritable && !self.module.accepts(&text) => {
                self.misses = MISSES;
                format!("it fails on `{text}`, but the module cannot name those arguments")
            }
            (Some((text, true)), _) => {
                let causes = report.causes_of([0], &asked, options, false).remove(0);
                return Ok(Some(Found { verdict: Verdict::Fails(text), bytes, causes }));
            }
            (Some((text, _)), crate::Verdict::Undecided(Reason::Opaque(why))) => {
                format!("`{text}` {}", why.strip_prefix("it ").unwrap_or(why))
            }
            _ => return Ok(None),
        };
        if self.obstacle.is_none() {
            let causes = report.causes_of([0], &asked, options, false).remove(0);
            self.obstacle = Some(Found { causes, ..Found::nothing(reason) });
        }
        Ok(None)
    }

    /// Why there is no verdict, if no call stands in the way.
    fn doubt(&self, posed: &Posed, suspects: &[SymbolId], limit: Option<Stop>) -> String {
        let source = &posed.loaded.source;
        let opaque = source.opaque.iter().find(|(function, _)| suspects.last() == Some(function));
        let named = suspects.iter().rev().find_map(|&it| crwlf_curry::Curry::written(&source.program.symbol(it).name));
        let cause = match (opaque, named, limit) {
            _ if self.calls.has_functionals => "a function that takes a function may do anything with it".into(),
            (Some((_, why)), ..) => format!("there may be one for which {why}"),
            (_, Some(name), _) => format!("no invariant rules out a failure in `{name}`"),
            (.., Some(limit)) => limit.to_string(),
            _ => "no invariant rules one out".into(),
        };
        format!("no failing call was found, but {cause}")
    }
}
