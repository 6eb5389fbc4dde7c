//! What a certificate says beside a source.
//!
//! Nothing that the certificate says of itself is believed. Its labels only choose goals. Each is read against the
//! user's source as any goal is, and what comes of that is compared with the checked statements, as terms.

mod afresh;
mod mismatch;
mod names;

use std::borrow::Cow;

use crwlf_check::Checked;
use crwlf_notation::Notation;
use hashbrown::{HashMap, HashSet};
pub use mismatch::Mismatch;

use crate::judge::{self, Judge};
use crate::language::{self, Loaded, Request};
use crate::properties::posed::{OPERATION, label};
use crate::properties::{self, Outcome};
use crate::{Calculus, Findings, Options, Question, Verdict, calculus, failures, verify};

/// A certificate, as far as a source bears it out.
#[derive(Debug)]
pub struct Reading<'a> {
    checked: &'a Checked,
    loaded: Cow<'a, Loaded>,
    basis: Basis,
    findings: Findings,
    /// For each statement that answers a goal of which its own terms say too little: that goal, and its verdict.
    goals: HashMap<u32, (Question, Verdict)>,
    /// The statements that the source bears out.
    borne_out: HashSet<u32>,
    property: Option<Outcome>,
}

/// What ties a certificate to a source.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Basis {
    /// Its rules are those of the source.
    Rules,
    /// Its goals were proved afresh from the source, with the same results. Its derivation is about other rules.
    Results,
    /// Nothing. Its goals and names are its own word.
    None,
}

/// One statement of a certificate.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Claim<'a> {
    /// The step that concludes it.
    pub step: u32,
    /// The goal that it answers and the verdict on that, where the statement is about the goal's translation.
    pub goal: Option<(&'a Question, &'a Verdict)>,
    /// Whether it holds of the user's source, goal and names and all. If not, it must not be displayed as if it did.
    pub is_checked: bool,
}

impl<'a> Reading<'a> {
    /// Reads a certificate beside a source. `loaded` is what [`load`](crate::load) made of `request`.
    ///
    /// If the certificate was made by another version of the translation from Curry, its goals are proved afresh,
    /// within the limits of `options`.
    ///
    /// # Errors
    ///
    /// If it is about another program, or in a calculus that is not asked for.
    pub fn new(
        checked: &'a Checked,
        loaded: &'a Loaded,
        request: &Request,
        options: &Options,
    ) -> Result<Self, Mismatch> {
        Reading::by_rules(checked, loaded, request, options)?.or_else(|again| {
            let has_rules = judge::difference(checked, &again.source).is_none();
            if !has_rules && !again.language.may_have_made(checked) {
                return Err(Mismatch::of_program(checked, *again));
            }
            let goals = Vec::from_iter(loaded.source.goals.iter().map(|question| question.text.clone()));
            let mut reading = Reading::alone(checked, &goals, options)?;
            afresh::confirm(checked, &reading.loaded, &again, options)?;
            reading.loaded.to_mut().language = again.language;
            (reading.basis, reading.borne_out) = (Basis::Results, checked.statements().iter().copied().collect());
            Ok(reading)
        })
    }

    /// As [`new`](Self::new), but the derivation itself must be about the source. So nothing is proved afresh.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn exact(
        checked: &'a Checked,
        loaded: &'a Loaded,
        request: &Request,
        options: &Options,
    ) -> Result<Self, Mismatch> {
        Reading::by_rules(checked, loaded, request, options)?.map_err(|again| Mismatch::of_program(checked, *again))
    }

    /// Reads a certificate without a source, and these goals by its own names. No claim is then checked.
    ///
    /// # Errors
    ///
    /// If a goal cannot be read against it, or it is in a calculus that is not asked for.
    pub fn alone(checked: &'a Checked, goals: &[String], options: &Options) -> Result<Self, Mismatch> {
        let stand_in = language::stand_in(checked, goals, options.limits)?.ok_or(Mismatch::NoSource)?;
        Reading::judge(checked, Cow::Owned(stand_in), Basis::None, options)
    }

    /// The inner error is the source as it was read for the certificate, if the rules do not tie the two.
    fn by_rules(
        checked: &'a Checked,
        loaded: &'a Loaded,
        request: &Request,
        options: &Options,
    ) -> Result<Result<Self, Box<Loaded>>, Mismatch> {
        if loaded.is_translated() && loaded.source.goals.is_empty() && properties::is_about_property(checked) {
            let recall = if label(checked, OPERATION).is_some() { failures::recall } else { properties::recall };
            let (loaded, outcome) = recall(checked, request, options)?;
            let reading = Reading::judge(checked, Cow::Owned(loaded), Basis::Rules, options)?;
            return Ok(Ok(Reading { property: Some(outcome), ..reading }));
        }
        // A translation means what its source does only where failures are pruned.
        let is_meant = !loaded.is_translated()
            || !calculus::negates_unpruned(checked)
            || options.named_calculus(&loaded.source) == Some(Calculus::Paper);
        let fits = |loaded: &Loaded| is_meant && judge::difference(checked, &loaded.source).is_none();
        let mut first = None;
        if fits(loaded) {
            let reading = Reading::judge(checked, Cow::Borrowed(loaded), Basis::Rules, options)?;
            if checked.labels().is_empty() || loaded.is_translated() {
                return Ok(Ok(reading));
            }
            first = Some(reading);
        }
        let again = language::load_for(request, Some(checked))?;
        if fits(&again) {
            return Reading::judge(checked, Cow::Owned(again), Basis::Rules, options).map(Ok);
        }
        Ok(first.ok_or_else(|| Box::new(again)))
    }

    fn judge(checked: &'a Checked, loaded: Cow<'a, Loaded>, basis: Basis, options: &Options) -> Result<Self, Mismatch> {
        let source = &loaded.source;
        let findings = verify::findings(checked, source, options).map_err(Mismatch::Calculus)?;
        let (mut judge, mut goals) = (Judge::new(checked, &source.program, options.limits.max_work), HashMap::new());
        let is_translated = |question: &&Question| loaded.is_translated() || question.has_sugar(&source.program);
        for question in source.goals.iter().chain(&loaded.listed).filter(is_translated) {
            for (finding, step) in judge.findings(question).into_iter().filter(|it| it.0.answers(&question.goal)) {
                goals.entry(step).or_insert_with(|| (question.clone(), finding.verdict()));
            }
        }
        let mut borne_out = HashSet::new();
        if basis == Basis::Rules {
            borne_out.extend(goals.keys().copied());
            borne_out.extend(
                (!loaded.is_translated()).then(|| names::plain_statements(checked, source)).into_iter().flatten(),
            );
        }
        Ok(Reading { checked, loaded, basis, findings, goals, borne_out, property: None })
    }

    /// The source with the goals that were asked, or what stands in for it.
    pub fn loaded(&self) -> &Loaded {
        &self.loaded
    }

    pub(crate) fn checked(&self) -> &'a Checked {
        self.checked
    }

    /// What ties the certificate to the source.
    pub fn basis(&self) -> Basis {
        self.basis
    }

    /// What the certificate says of the goals that were asked. A refutation is a valid certificate too.
    pub fn findings(&self) -> &Findings {
        &self.findings
    }

    /// The verdict on a property or an operation of the source, if the certificate gives one.
    pub fn property(&self) -> Option<&Outcome> {
        self.property.as_ref()
    }

    /// The statement that a step concludes.
    pub fn claim(&self, step: u32) -> Claim<'_> {
        let goal = self.goals.get(&step).map(|(question, verdict)| (question, verdict));
        Claim { step, goal, is_checked: self.borne_out.contains(&step) }
    }

    /// Each statement, in order.
    pub fn claims(&self) -> impl ExactSizeIterator<Item = Claim<'_>> {
        self.checked.statements().iter().map(|&step| self.claim(step))
    }

    /// Whether the source bears out every name in the certificate, and so its whole derivation.
    pub fn has_checked_names(&self) -> bool {
        self.basis == Basis::Rules && names::are_all_known(self.checked, &self.loaded)
    }

    /// How to write the terms and rules of the certificate.
    pub fn notation(&self) -> Box<dyn Notation> {
        self.loaded.notation(self.checked)
    }

    /// What the user should know about the results.
    pub fn notes(&self) -> Vec<String> {
        match self.basis {
            Basis::Rules => self.loaded.notes(self.checked),
            Basis::Results => vec![afresh::NOTE.into()],
            Basis::None => Vec::new(),
        }
    }
}
