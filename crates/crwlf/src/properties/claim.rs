//! What a certificate says of a property. Every verdict is made here, whether for a search or for a file at hand.
//!
//! The labels only choose a property and its arguments. The rules and the goals are made from the user's module.

use crwlf_check::Checked;
use crwlf_curry::properties::{Case, Claim, Domain, Module, Property, Refutation, Subject, Values};

use super::induction::Theorem;
use super::posed::{ARGUMENTS, INDUCTION, NO_WITNESS, PROPERTY, Posed, SIZE, label};
use super::verdict::{Outcome, Verdict, Way, list};
use crate::{Calculus, Loaded, Mismatch, Options, Rejection, Request, Sas, judge};

/// A claim about a property.
pub struct Claimed<'m> {
    domain: &'m Domain,
    claim: Claim,
    pub posed: Posed,
}

/// What a certificate says of a claim.
pub enum Finding {
    Verdict(Verdict),
    /// The property is false for these arguments, which want a certificate of their own.
    Counterexample(Case),
    Nothing,
}

impl<'m> Claimed<'m> {
    pub fn new(module: &Module, name: &str, domain: &'m Domain, claim: Claim) -> Result<Self, crwlf_curry::Error> {
        let chosen = match &claim {
            Claim::Case(case) => Some((ARGUMENTS, case.to_string())),
            Claim::UpTo(size) => Some((SIZE, size.to_string())),
            Claim::NoWitness => Some((NO_WITNESS, String::new())),
            _ => None,
        };
        let labels = [(PROPERTY, name.into())].into_iter().chain(chosen);
        Ok(Claimed { domain, posed: Posed::new(module.translate(name, domain, &claim)?, labels), claim })
    }

    pub fn calculus(&self) -> Calculus {
        if self.claim == Claim::NoWitness { Calculus::Wellfounded } else { Calculus::Pruned }
    }

    /// The certificate must have the rules of the source.
    pub fn read(&self, checked: &Checked, options: &Options) -> Result<Finding, Rejection> {
        let (sets, domain) = (self.posed.sets(checked, &options.within(self.calculus()))?, self.domain);
        let values = |set: &Option<Sas>| match set {
            Some(set) => Values { members: set.values().collect(), is_complete: set.is_complete() },
            None => Values::default(),
        };
        let (is_flawless, sets) = (sets[0].is_some_and(Sas::is_failure), Vec::from_iter(sets.iter().map(values)));
        let has_arguments = !domain.types.is_empty();
        Ok(Finding::Verdict(match &self.claim {
            Claim::Case(_) if is_flawless && !has_arguments => Verdict::Proved,
            Claim::All if is_flawless && !domain.has_functions => Verdict::Proved,
            Claim::NoWitness if is_flawless => Verdict::Proved,
            Claim::NoWitness => return Ok(Finding::Nothing),
            Claim::UpTo(size) if is_flawless => Verdict::Tested(*size),
            _ if sets[0].members.is_empty() => return Ok(Finding::Nothing),
            Claim::Case(_) => {
                match (Refutation::read(checked, &*self.posed.loaded.notation(checked), &sets), &domain.generator) {
                    (Some(refutation), None) => Verdict::Refuted(refutation),
                    (Some(Refutation { arguments, .. }), Some(generator)) => Verdict::Undecided(format!(
                        "it is false for {}, but it may be meant only for what `{generator}` generates",
                        list(&arguments)
                    )),
                    (None, _) => return Ok(Finding::Nothing),
                }
            }
            _ => match domain.case(checked, &sets[0].members) {
                Ok(case) => return Ok(Finding::Counterexample(case)),
                Err(error) => Verdict::Undecided(error.to_string()),
            },
        }))
    }
}

/// The verdict that a certificate gives on a property of the module, and the source of that claim.
pub fn recall(checked: &Checked, request: &Request, options: &Options) -> Result<(Loaded, Outcome), Mismatch> {
    let (module, refuse) = (super::load(request)?, |cause: &str| Mismatch::Property(cause.into()));
    let property = module.properties().iter().find(|property| Some(&*property.name) == label(checked, PROPERTY));
    let Some(property @ Property { subject: Subject::Pure(domain), .. }) = property else {
        return Err(refuse("it names none that can be checked"));
    };
    if let Some(helpers) = label(checked, INDUCTION) {
        let named = |name| {
            module
                .properties()
                .iter()
                .find(|other| other.name == name)
                .ok_or_else(|| refuse("it names a lemma that is no property"))
        };
        let mut properties = vec![property];
        for name in helpers.split_whitespace().take(module.properties().len()) {
            properties.push(named(name)?);
        }
        let theorem = Theorem::new(&module, &properties).map_err(|error| refuse(&error.to_string()))?;
        return match judge::difference(checked, &theorem.posed.loaded.source) {
            Some(_) => Err(Mismatch::of_program(checked, theorem.posed.loaded)),
            None if theorem.is_shown_by(checked) => {
                Ok((theorem.posed.loaded, Outcome::new(&module, property, Verdict::Proved)))
            }
            None => Err(refuse("it does not prove the claim that it names")),
        };
    }
    let claim = match (label(checked, ARGUMENTS), label(checked, SIZE)) {
        (Some(case), _) => Claim::Case(case.parse().map_err(|_| refuse("its arguments cannot be read"))?),
        (_, Some(size)) => Claim::UpTo(size.parse().map_err(|_| refuse("its size is not a number"))?),
        _ if label(checked, NO_WITNESS).is_some() => Claim::NoWitness,
        _ => Claim::All,
    };
    let claimed = Claimed::new(&module, &property.name, domain, claim).map_err(|error| refuse(&error.to_string()))?;
    if judge::difference(checked, &claimed.posed.loaded.source).is_some() {
        return Err(Mismatch::of_program(checked, claimed.posed.loaded));
    }
    match claimed.read(checked, options) {
        Ok(Finding::Verdict(Verdict::Undecided(reason))) => Err(refuse(&reason)),
        Ok(Finding::Verdict(verdict)) => {
            let way = if claimed.calculus() == Calculus::Wellfounded { Way::Refutation } else { Way::Search };
            let outcome = Outcome::new(&module, property, verdict).by(way, property);
            Ok((claimed.posed.loaded, outcome))
        }
        Ok(_) => Err(refuse("its statements do not decide the claim that it names")),
        Err(_) => Err(refuse(&format!("it is not in the {} calculus", claimed.calculus()))),
    }
}
