//! Where a `.rec` result may not be that of a rewriting engine.

use crwlf_check::format::Kind;
use crwlf_check::{Checked, Head, Statement, TermId};
use crwlf_notation::readable;

use crate::Sas;

/// The most characters in the call that is named.
const WIDTH: usize = 100;
const DIFFERENCE: &str = "Here such a call fails, but a rewriting engine keeps it as a normal form, and may give \
                          another result";

/// A note, if the proof rests on a call to which no rule applies.
pub fn note(checked: &Checked) -> Option<String> {
    let holds_failure = |&step: &u32| {
        Sas::of(checked, step).is_some_and(|sas| sas.members().iter().any(|&member| checked.has_fail(member)))
    };
    let why =
        if checked.is_wellfounded() { "to which no rule applies, or which loops" } else { "to which no rule applies" };
    // A call is derived after those that it needs, so the first to fail does so of itself.
    match (0..checked.steps() as u32).find_map(|step| failed_call(checked, step)) {
        Some(call) => {
            let call = readable::term(checked, call, WIDTH);
            Some(format!("the result rests on the stuck term {call}, {why}. {DIFFERENCE}"))
        }
        None if checked.statements().iter().any(holds_failure) => {
            Some(format!("the result rests on a stuck term, {why}. {DIFFERENCE}"))
        }
        None => None,
    }
}

fn failed_call(checked: &Checked, step: u32) -> Option<TermId> {
    let Statement::Sas(e, &[only]) = checked.conclusion(step) else { return None };
    let is_call =
        || matches!(checked.term(e).0, Head::Symbol(f) if checked.symbols()[f as usize].kind == Kind::Function);
    (checked.has_fail(only) && Sas::of(checked, step)?.is_failure() && is_call()).then_some(e)
}
