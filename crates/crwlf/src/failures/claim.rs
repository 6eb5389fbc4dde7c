//! What a certificate says of an operation. Every verdict is made here, whether for a search or for a file at hand.
//!
//! The labels only choose an operation and its arguments. The rules and the goals are made from the user's module.

use crwlf_check::Checked;
use crwlf_curry::Translation;
use crwlf_curry::properties::{Calls, Case, Module, Operation};
use crwlf_syntax::{Goal, Node, SymbolId};

use crate::properties::posed::{ARGUMENTS, OPERATION, Posed, label};
use crate::properties::{self, Outcome, Verdict, list};
use crate::{Calculus, Loaded, Mismatch, Options, Request, Sas, judge};

/// A claim about one call of an operation, or else about all.
pub fn pose(translation: Translation, operation: &Operation, case: Option<&Case>) -> Posed {
    let chosen = case.map(|case| (ARGUMENTS, case.to_string()));
    Posed::new(translation, [(OPERATION, operation.name.clone())].into_iter().chain(chosen))
}

/// The function of the first goal.
pub fn goal(posed: &Posed) -> SymbolId {
    let Goal::Evaluate(call) = posed.loaded.listed[0].goal else { unreachable!("it asks for values") };
    let Node::Apply(function, _) = posed.loaded.source.program.node(call) else { unreachable!("it is a call") };
    function
}

/// Whether a certificate with the rules of the claim about all calls shows that none fails.
pub fn shows_never(posed: &Posed, calls: &Calls, checked: &Checked, options: &Options) -> bool {
    let source = &posed.loaded.source;
    let is_own = |number: u32, own| checked.symbols()[number as usize].name == source.program.symbol(own).name;
    let by_invariant = checked.invariants().any(|invariant| {
        let opaque =
            hashbrown::HashSet::<_>::from_iter(invariant.opaque.iter().map(|&it| &checked.symbols()[it as usize].name));
        let is_declared = |(function, _): &(SymbolId, _)| opaque.contains(&source.program.symbol(*function).name);
        is_own(invariant.rows[0].function, goal(posed)) && source.opaque.iter().all(is_declared)
    });
    // To a derivation, a stand-in is just one function among many.
    let by_derivation = || {
        posed.sets(checked, &options.within(Calculus::Pruned)).is_ok_and(|sets| sets[0].is_some_and(Sas::is_failure))
    };
    let is_pruned = Calculus::of(checked) == Calculus::Pruned;
    is_pruned && !calls.has_functionals && (by_invariant || !calls.has_functions && by_derivation())
}

/// The call of a claim about one, and whether a certificate with its rules shows it to fail. `None` unless it counts.
pub fn call(posed: &Posed, calls: &Calls, checked: &Checked, options: &Options) -> Option<(String, bool)> {
    let sets = posed
        .sets(checked, &options.within(Calculus::Pruned))
        .ok()
        .filter(|_| Calculus::of(checked) == Calculus::Pruned)?;
    let text = calls.text(checked, &*posed.loaded.notation(checked), sets[1]?.values().next()?);
    Some((text, sets[0].is_some_and(Sas::is_failure)))
}

pub fn outcome(module: &Module, operation: &Operation, calls: Option<&Calls>, verdict: Verdict) -> Outcome {
    let scope = match (&verdict, calls) {
        (Verdict::Fails(text) | Verdict::Undecided(text), _) => text.clone(),
        (_, Some(calls)) => {
            let instances = (!calls.instances.is_empty()).then(|| format!("with {}", list(&calls.instances)));
            let functions = calls.has_functions.then(|| "given functions that do not fail".into());
            let condition = calls.condition.as_ref().map(|condition| format!("where {condition} is True"));
            Vec::from_iter([instances, functions, condition].into_iter().flatten()).join(", ")
        }
        _ => String::new(),
    };
    let (name, file, line) = (operation.name.clone(), module.path().into(), operation.line);
    let types = calls.map(|calls| calls.types.clone()).unwrap_or_default();
    Outcome { name, file, line, verdict, types, scope, details: Vec::new() }
}

/// The verdict that a certificate gives on an operation of the module, and the source of that claim.
pub fn recall(checked: &Checked, request: &Request, options: &Options) -> Result<(Loaded, Outcome), Mismatch> {
    let (module, refuse) = (properties::load(request)?, |cause: &dyn ToString| Mismatch::Property(cause.to_string()));
    let operation = module.operations().iter().find(|operation| Some(&*operation.name) == label(checked, OPERATION));
    let operation = operation.ok_or_else(|| refuse(&"it names none of its operations"))?;
    let calls = module.calls(operation).map_err(|error| refuse(&error))?;
    let case = label(checked, ARGUMENTS).map(str::parse::<Case>).transpose().map_err(|error| refuse(&error))?;
    let translation = match &case {
        Some(case) => module.translate_call(&operation.name, &calls, case),
        None => module.translate_calls(&operation.name, &calls).map(|(translation, _)| translation),
    };
    let posed = pose(translation.map_err(|error| refuse(&error))?, operation, case.as_ref());
    if judge::difference(checked, &posed.loaded.source).is_some() {
        return Err(Mismatch::of_program(checked, posed.loaded));
    }
    let verdict = match case {
        Some(_) => {
            call(&posed, &calls, checked, options).and_then(|(text, fails)| fails.then_some(Verdict::Fails(text)))
        }
        None => shows_never(&posed, &calls, checked, options).then_some(Verdict::Never),
    };
    let verdict = verdict.ok_or_else(|| refuse(&"it does not decide the claim that it names"))?;
    Ok((posed.loaded, outcome(&module, operation, Some(&calls), verdict)))
}
