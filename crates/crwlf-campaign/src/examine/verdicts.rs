//! The verdicts that the library `crwlf` reads from certificates, held against each other and against the theorems.

use std::fmt;

use crwlf::{Calculus, Verdict};
use crwlf_check::format::VERSION;

use super::setting::Setting;
use super::{Examination, Fact, are_compatible};
use crate::Property;
use crate::case::{Goal, Statement};
use crate::findings::Origin;

/// A goal that a derivation decides.
#[derive(Clone)]
pub(super) struct Ruling {
    pub goal: Goal,
    pub calculus: Calculus,
    pub is_proved: bool,
    pub finder: Finder,
}

/// Who found a derivation.
#[derive(Clone, Copy)]
pub(super) enum Finder {
    /// The model or the enumerator, with the records of version 2 or without.
    Model {
        is_derived: bool,
    },
    Prover(Setting),
}

impl Finder {
    pub fn setting(self) -> Option<Setting> {
        match self {
            Finder::Model { .. } => None,
            Finder::Prover(setting) => Some(setting),
        }
    }

    /// Whether the derivation may rest on the records of version 2.
    pub fn may_derive(self) -> bool {
        match self {
            Finder::Model { is_derived } => is_derived,
            Finder::Prover(setting) => setting.derived_rules,
        }
    }
}

impl fmt::Display for Ruling {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(if self.is_proved { "proved" } else { "refuted" })?;
        match self.finder {
            Finder::Prover(setting) => write!(f, " by the prover ({setting})"),
            Finder::Model { is_derived: true } => write!(f, " by a drawn derivation ({}, version 2)", self.calculus),
            Finder::Model { is_derived: false } => write!(f, " by a drawn derivation ({})", self.calculus),
        }
    }
}

impl Examination<'_> {
    /// Verifies the model's certificates against the goals.
    pub(super) fn judge_drawn(&mut self, goals: &[Goal], calculus: Calculus) {
        let (source, options) = (self.oracle.asking(goals), Setting::new(calculus).options());
        let drawn = self.drawn.iter().filter(|(other, _)| *other == calculus);
        let verified: Vec<_> = drawn.map(|(_, bytes)| crwlf::verify(bytes, source, &options)).collect();
        for verified in verified {
            let detail = || format!("a drawn certificate is refused: {}", verified.as_ref().err().unwrap());
            self.findings.require(Property::Verdicts, verified.is_ok(), detail);
            let Ok(verified) = verified else { continue };
            let finder = Finder::Model { is_derived: verified.certificate.checked().version() > VERSION };
            for (goal, judgement) in goals.iter().zip(&verified.findings.judgements) {
                self.note(goal, calculus, &judgement.verdict, finder);
            }
        }
        // A goal that the model has derived is proved, whatever else the table of verdicts says.
        for goal in goals {
            let is_goal = |fact: &Fact| {
                let is_exact =
                    !matches!(&fact.statement, Statement::Sas(_, set) if fact.is_derived && !set.is_complete());
                fact.calculus == calculus && is_exact && Some(&fact.statement) == meaning(goal, true).as_ref()
            };
            if self.facts.iter().any(is_goal) && self.findings.violation(Property::DrawnAccepted).is_none() {
                let (case, witness) = (self.case, self.witness(goal, calculus));
                let detail = || format!("a certificate of {} does not prove it ({calculus})", case.text(goal));
                self.findings.require(Property::Verdicts, witness.is_some_and(|it| it.is_proved), detail);
            }
        }
    }

    /// No other certificate may give the opposite verdict, and what the verdict says must stand up to the theorems.
    pub(super) fn note(&mut self, goal: &Goal, calculus: Calculus, verdict: &Verdict, finder: Finder) {
        let (case, is_proved) = match verdict {
            Verdict::Undecided(_) => return,
            verdict => (self.case, *verdict == Verdict::Proved),
        };
        let ruling = Ruling { goal: goal.clone(), calculus, is_proved, finder };
        let strategy = |ruling: &Ruling| ruling.finder.setting().and_then(|setting| setting.strategy);
        for other in self.rulings.iter().filter(|other| other.goal == *goal && are_compatible(other.calculus, calculus))
        {
            let are_forced =
                strategy(other).is_some() && strategy(&ruling).is_some_and(|it| Some(it) != strategy(other));
            let property = if are_forced { Property::Strategies } else { Property::Verdicts };
            let detail = || format!("{} is {other}, and {ruling}", case.text(goal));
            self.findings.require(property, other.is_proved == is_proved, detail);
        }
        if let (Goal::Reduce(e, t), false) = (goal, is_proved) {
            let is_value = self.oracle.denote(e).is_some_and(|denotation| denotation.values.contains(t));
            let detail = || format!("{} holds in CRWL, and is {ruling}", case.text(goal));
            self.findings.require(Property::Verdicts, !is_value, detail);
        }
        if let Some(statement) = meaning(goal, is_proved) {
            let origin = if finder.setting().is_some() { Origin::Prover } else { Origin::Model };
            self.learn(Fact::new(calculus, origin, statement));
        }
        self.rulings.push(ruling);
    }

    /// What decides the goal in this calculus, and demands the most of the prover: the model by the paper's rules, else
    /// the enumerator, else the model by the derived rules, else an attempt of the prover.
    pub(super) fn witness(&mut self, goal: &Goal, calculus: Calculus) -> Option<Ruling> {
        let applies = |ruling: &&Ruling| {
            let is_extended = (ruling.calculus, calculus) == (Calculus::Pruned, Calculus::Wellfounded);
            let is_of_crwl = ruling.is_proved && matches!(goal, Goal::Reduce(..));
            ruling.goal == *goal && (ruling.calculus == calculus || is_extended || is_of_crwl)
        };
        let rank = |ruling: &&Ruling| (ruling.finder.setting().is_some(), ruling.finder.may_derive());
        match (self.rulings.iter().filter(applies).min_by_key(rank), goal) {
            (Some(ruling @ Ruling { finder: Finder::Model { is_derived: false }, .. }), _) => Some(ruling.clone()),
            (_, Goal::Reduce(e, t)) if self.oracle.denote(e).is_some_and(|it| it.values.contains(t)) => Some(Ruling {
                goal: goal.clone(),
                calculus,
                is_proved: true,
                finder: Finder::Model { is_derived: false },
            }),
            (ruling, _) => ruling.cloned(),
        }
    }
}

/// The statement that a verdict amounts to, if there is one.
fn meaning(goal: &Goal, is_proved: bool) -> Option<Statement> {
    match (goal.clone(), is_proved) {
        (Goal::Sas(e, set), true) => Some(Statement::Sas(e, set)),
        (Goal::Reduce(e, t), true) => Some(Statement::Reduces(e, t)),
        (Goal::Constraint(constraint), true) => Some(Statement::Constraint(constraint)),
        (Goal::Constraint(constraint), false) => Some(Statement::Constraint(constraint.complement())),
        _ => None,
    }
}
