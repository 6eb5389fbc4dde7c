//! What a certificate says of a property. Every verdict is made here, whether for a search or for a file at hand.
//!
//! The labels only choose a property and its arguments. The rules and the goals are made from the user's module.

use crwlf_check::Checked;
use crwlf_check::format::Label;
use crwlf_curry::properties::{Case, Claim, Domain, Module, Property, Refutation, Subject, Values};

use super::verdict::{Outcome, Verdict, list};
use crate::language::curry;
use crate::{Calculus, Loaded, Mismatch, Options, Rejection, Request, Sas, judge, verify};

const PROPERTY: &str = "property";
const ARGUMENTS: &str = "arguments";
const SIZE: &str = "size";

/// A claim about a property, as rules and goals.
pub struct Posed<'m> {
    domain: &'m Domain,
    claim: Claim,
    /// It has the goals as those that a certificate lists, and asks none.
    pub loaded: Loaded,
}

/// What a certificate says of a claim.
pub enum Finding {
    Verdict(Verdict),
    /// The property is false for these arguments, which want a certificate of their own.
    Counterexample(Case),
    Nothing,
}

impl<'m> Posed<'m> {
    pub fn new(module: &Module, name: &str, domain: &'m Domain, claim: Claim) -> Result<Self, crwlf_curry::Error> {
        let mut loaded = curry::loaded(module.translate(name, domain, &claim)?, &[]);
        let chosen = match &claim {
            Claim::Case(case) => Some((ARGUMENTS, case.to_string())),
            Claim::UpTo(size) => Some((SIZE, size.to_string())),
            _ => None,
        };
        let labels = [(PROPERTY, name.into())].into_iter().chain(chosen);
        loaded.source.labels.extend(labels.map(|(key, value)| Label { key: key.into(), value }));
        Ok(Posed { domain, claim, loaded })
    }

    /// The certificate must have the rules of the source. Only in the pruned calculus does a failure mean what it should.
    pub fn read(&self, checked: &Checked, options: &Options) -> Result<Finding, Rejection> {
        let (mut source, domain) = (self.loaded.source.clone(), self.domain);
        source.goals = self.loaded.listed.clone();
        let options = Options { calculus: Some(Calculus::Pruned), ..options.clone() };
        let judgements = verify::findings(checked, &source, &options)?.judgements;
        let sets = Vec::from_iter(judgements.iter().map(|judgement| Sas::of(checked, judgement.step?)));
        let values = |set: &Option<Sas>| match set {
            Some(set) => Values { members: set.values().collect(), is_complete: set.is_complete() },
            None => Values::default(),
        };
        let (is_flawless, sets) = (sets[0].is_some_and(Sas::is_failure), Vec::from_iter(sets.iter().map(values)));
        let has_arguments = !domain.types.is_empty();
        Ok(Finding::Verdict(match &self.claim {
            Claim::Case(_) if is_flawless && !has_arguments => Verdict::Proved,
            Claim::All if is_flawless && !domain.has_functions => Verdict::Proved,
            Claim::UpTo(size) if is_flawless => Verdict::Tested(*size),
            _ if sets[0].members.is_empty() => return Ok(Finding::Nothing),
            Claim::Case(_) => {
                match (Refutation::read(checked, &*self.loaded.notation(checked), &sets), &domain.generator) {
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

fn label<'c>(checked: &'c Checked, key: &str) -> Option<&'c str> {
    checked.labels().iter().find(|label| label.key == key).map(|label| &*label.value)
}

/// Whether a certificate says that it is about a property. Nothing vouches for that but a [`Reading`](crate::Reading).
pub fn is_about_property(checked: &Checked) -> bool {
    label(checked, PROPERTY).is_some()
}

/// The verdict that a certificate gives on a property of the module, and the source of that claim.
pub fn recall(checked: &Checked, request: &Request, options: &Options) -> Result<(Loaded, Outcome), Mismatch> {
    let (module, refuse) = (super::load(request)?, |cause: &str| Mismatch::Property(cause.into()));
    let property = module.properties().iter().find(|property| Some(&*property.name) == label(checked, PROPERTY));
    let Some(property @ Property { subject: Subject::Pure(domain), .. }) = property else {
        return Err(refuse("it names none that can be checked"));
    };
    let claim = match (label(checked, ARGUMENTS), label(checked, SIZE)) {
        (Some(case), _) => Claim::Case(case.parse().map_err(|_| refuse("its arguments cannot be read"))?),
        (_, Some(size)) => Claim::UpTo(size.parse().map_err(|_| refuse("its size is not a number"))?),
        _ => Claim::All,
    };
    let posed = Posed::new(&module, &property.name, domain, claim).map_err(|error| refuse(&error.to_string()))?;
    if judge::difference(checked, &posed.loaded.source).is_some() {
        return Err(Mismatch::of_program(checked, posed.loaded));
    }
    match posed.read(checked, options) {
        Ok(Finding::Verdict(Verdict::Undecided(reason))) => Err(refuse(&reason)),
        Ok(Finding::Verdict(verdict)) => Ok((posed.loaded, Outcome::new(&module, property, verdict))),
        Ok(_) => Err(refuse("its statements do not decide the claim that it names")),
        Err(_) => Err(refuse("it is not in the pruned calculus")),
    }
}
