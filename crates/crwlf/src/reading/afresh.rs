//! Proves the goals of a certificate again, from the source, where its own rules cannot be relied on.
//!
//! Correcting the translation from Curry changes the rules, and keeping the old translation would keep its faults.

use std::time::Instant;

use crwlf_check::{Checked, Head, TermId};
use hashbrown::{HashMap, HashSet};

use super::mismatch::Mismatch;
use crate::fold::Fold;
use crate::judge::{self, Judge};
use crate::language::Loaded;
use crate::{Calculus, Options, Sas, Verdict};

pub const NOTE: &str = "the certificate's derivation is not one that today's translation from Curry gives in the \
                        pruned calculus; its goals were proved afresh from the source, with the same results";

/// By how much the number of values to look for grows, until the certificate's are among them.
const GROWTH: u64 = 4;

/// `stand_in` has the goals that the certificate lists, as its own functions. `loaded` has them translated anew.
pub fn confirm(checked: &Checked, stand_in: &Loaded, loaded: &Loaded, options: &Options) -> Result<(), Mismatch> {
    let other = |cause: &str| {
        let explanation =
            loaded.language.explain(checked).filter(|_| judge::difference(checked, &loaded.source).is_some());
        Mismatch::Translation(Vec::from_iter(explanation.into_iter().chain([cause.into()])).join("\n"))
    };
    if stand_in.listed.len() != loaded.listed.len() {
        return Err(other("the goals that it lists are not goals about the source"));
    }
    let mut judge = Judge::new(checked, &stand_in.source.program, options.limits.max_work);
    let sets_of = |question| {
        let found = judge.findings(question).into_iter().filter(|(finding, _)| finding.answers(&question.goal));
        Vec::from_iter(found.map(|(_, step)| step))
    };
    let steps = Vec::from_iter(stand_in.listed.iter().map(sets_of));
    let answering: HashSet<_> = steps.iter().flatten().copied().collect();
    if !checked.statements().iter().all(|step| answering.contains(step)) {
        return Err(other("it has a statement that is about none of the goals that it lists"));
    }

    let mut prover = Prover { loaded: loaded.clone(), options: options.clone(), start: Instant::now() };
    prover.options.calculus = match Calculus::of(checked) {
        Calculus::Paper => options.calculus,
        calculus => Some(calculus),
    };
    // The fresh proofs have to be believed too, so they keep to the families that are allowed.
    prover.options.derived_rules &= ["evaluations", "runs"].iter().all(|name| options.allow.contains(name));
    prover.options.refutations &= options.allow.contains("refutations");
    for (number, (question, steps)) in (1..).zip(loaded.listed.iter().zip(steps)) {
        prover.loaded.source.goals = vec![question.clone()];
        for claimed in steps.into_iter().filter_map(|step| Sas::of(checked, step)) {
            if !prover.agrees_with(claimed)? {
                return Err(other(&format!("proved afresh from the source, its goal {number} has another result")));
            }
        }
    }
    Ok(())
}

struct Prover {
    /// With one goal.
    loaded: Loaded,
    options: Options,
    start: Instant,
}

impl Prover {
    /// Whether the goal has the values of this set, and no other if that is complete.
    fn agrees_with(&self, claimed: Sas) -> Result<bool, Mismatch> {
        let mut numbers = Numbers { loaded: &self.loaded, known: HashMap::new() };
        let values = numbers.of(claimed);
        // A goal asks for normal forms, so any other member is ⊥ or F itself.
        let is_partial = |&member: &TermId| !claimed.is_value(member) && !claimed.checked().term(member).1.is_empty();
        if claimed.members().iter().any(is_partial) {
            return Ok(false);
        } else if values.is_empty() && !claimed.is_complete() {
            return Ok(true);
        }
        let mut options = self.options.clone();
        options.max_values = (!claimed.is_complete()).then_some(values.len() as u64);
        loop {
            options.timeout = self.options.timeout.map(|timeout| timeout.saturating_sub(self.start.elapsed()));
            let Ok(produced) = crate::produce(&self.loaded.source, &options) else { return Ok(false) };
            let (certificate, judgement) = (&produced.report.certificate, &produced.report.judgements[0]);
            let mut families = certificate.iter().flat_map(|it| it.checked().rests_on().names());
            if let Some(family) = families.find(|name| !options.allow.contains(name)) {
                return Err(Mismatch::NotAllowed(family));
            }
            let fresh = certificate.as_ref().zip(judgement.step).and_then(|(it, step)| Sas::of(it.checked(), step));
            let found = fresh.map(|fresh| numbers.of(fresh)).unwrap_or_default();
            match &judgement.verdict {
                _ if !claimed.is_complete() && values.is_subset(&found) => return Ok(true),
                Verdict::Proved => return Ok(values == found),
                _ if claimed.is_complete() && !found.is_subset(&values) => return Ok(false),
                _ if options.max_values.is_some_and(|most| found.len() as u64 >= most) => {
                    options.max_values = Some(GROWTH * found.len() as u64);
                }
                Verdict::Undecided(reason) if reason.is_limit() => return Err(Mismatch::Limit(reason.clone())),
                _ => return Ok(false),
            }
        }
    }
}

/// Numbers the terms of several certificates, so that equal ones get the same.
struct Numbers<'a> {
    loaded: &'a Loaded,
    known: HashMap<(String, Vec<usize>), usize>,
}

impl Numbers<'_> {
    fn of(&mut self, sas: Sas) -> HashSet<usize> {
        let (symbols, mut fold) = (sas.checked().symbols(), Fold::new(sas.checked()));
        let mut number = |head, arguments: &[usize]| {
            let name = if let Head::Symbol(symbol) = head { &*symbols[symbol as usize].name } else { "" };
            let next = self.known.len();
            *self.known.entry((self.loaded.language.lasting_name(name).into(), arguments.to_vec())).or_insert(next)
        };
        sas.values().map(|value| fold.of(value, &mut number)).collect()
    }
}
