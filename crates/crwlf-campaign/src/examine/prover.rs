//! Runs the prover, and holds what it claims against its certificates and against the model.

use crwlf_check::format::Certificate;
use crwlf_prove::{Attempt, Claim, Options, Outcome, prove};
use crwlf_syntax::Calculus;

use super::{CALCULI, Examination, Fact, cite, named};
use crate::Property;
use crate::case::{Goal, Statement};
use crate::findings::Origin;
use crate::term::Head;

/// The steps of a first attempt. Many goals never end, so this decides the speed of a campaign.
const STEPS: u64 = 300;
/// The steps within which the prover must match a derivation of the model. Few goals need a thousandth of them.
const PATIENT_STEPS: u64 = 100_000_000;
/// Enough for the paper's SASs to outgrow the work that `auto` gives them.
const AUTO_STEPS: u64 = 1_000_000;

/// What a statement makes of a goal: the table of verdicts in the manual.
fn verdict(goal: &Goal, statement: &Statement) -> Option<Claim> {
    let (proves, refutes) = match (goal, statement) {
        (Goal::Evaluate(e), Statement::Sas(about, set)) if e == about => (set.is_complete(), false),
        (Goal::Sas(e, wanted), Statement::Sas(about, set)) if e == about => (set == wanted, !set.consistent(wanted)),
        (Goal::Constraint(wanted), Statement::Constraint(c)) => (c == wanted, *c == wanted.complement()),
        (Goal::Reduce(e, t), Statement::Reduces(about, u)) => (e == about && t == u, false),
        (Goal::Reduce(e, t), Statement::Sas(about, set)) if e == about => (false, !set.iter().any(|u| u.consistent(t))),
        _ => (false, false),
    };
    proves.then_some(Claim::Proved).or(refutes.then_some(Claim::Refuted))
}

fn options(calculus: Option<Calculus>, max_steps: u64) -> Options {
    let mut options = Options::default();
    (options.calculus, options.max_steps, options.timeout) = (calculus, max_steps, None);
    // Every thread may be here at once.
    options.max_memory = 1024;
    options
}

fn is_same(one: &Attempt, other: &Attempt) -> bool {
    (one.calculus, &one.certificate, &one.outcomes) == (other.calculus, &other.certificate, &other.outcomes)
}

impl Examination<'_> {
    pub(super) fn run_prover(&mut self) {
        let extra = self.rng.u32(..6);
        for (index, calculus) in (0..).zip(CALCULI) {
            let (goals, options) = (self.goals(calculus), options(Some(calculus), STEPS));
            let attempt = self.attempt(&goals, &options);
            self.judge(&goals, &attempt);
            if extra == index {
                let same = is_same(&self.prove(&goals, &options), &attempt);
                self.findings.require(Property::Determinism, same, || format!("two runs differ ({})", named(calculus)));
            }
            if extra == 2 && calculus == Calculus::Paper {
                self.auto(&goals, &attempt);
            }
        }
        if extra == 3 {
            let mut options = options(self.choose(&CALCULI).copied(), STEPS);
            options.depth = Some(self.rng.u32(..3));
            self.attempt(&self.case.goals, &options);
        }
    }

    /// Left to choose, the prover starts as it does in the paper calculus, and leaves that only where it may.
    fn auto(&mut self, goals: &[Goal], paper: &Attempt) {
        let same = is_same(&self.prove(goals, &options(None, STEPS)), paper);
        self.findings.require(Property::Auto, same, || "it does not start as the paper calculus does".into());

        // Running long enough to tempt it costs as much as a hundred cases.
        let (case, goals) = (self.case, &self.case.goals);
        let unfinished = |outcome: &Outcome| matches!(&outcome.claim, Claim::Undecided(reason) if reason.is_limit());
        if paper.outcomes.iter().take(goals.len()).any(unfinished) && self.rng.u32(..8) == 0 {
            let attempt = self.attempt(goals, &options(None, AUTO_STEPS));
            let may_prune = goals.iter().all(|goal| {
                !matches!(goal, Goal::Sas(_, set) if !set.is(Head::Fail))
                    && !goal.expressions().into_iter().any(|e| case.reaches_fails(e))
            });
            let allowed = may_prune || attempt.calculus == Calculus::Paper;
            self.findings.require(Property::Auto, allowed, || "the pruned calculus was chosen".into());
            self.judge(goals, &attempt);
        }
    }

    /// The goals of the case, with an `e <| C` and an `e -> t` that are known to be derivable.
    fn goals(&mut self, calculus: Calculus) -> Vec<Goal> {
        let (mut exact, mut reductions) = (Vec::new(), Vec::new());
        for fact in &self.facts {
            match &fact.statement {
                Statement::Sas(e, set) if fact.calculus == calculus && !set.is(Head::Bottom) => {
                    exact.push(Goal::Sas(e.clone(), set.clone()))
                }
                Statement::Reduces(e, t) => reductions.push(Goal::Reduce(e.clone(), t.clone())),
                _ => {}
            }
        }
        let mut goals = self.case.goals.clone();
        goals.extend([self.choose(&exact), self.choose(&reductions)].into_iter().flatten().cloned());
        goals
    }

    fn prove(&mut self, goals: &[Goal], options: &Options) -> Attempt {
        let goals: Vec<_> = goals.iter().map(|goal| self.oracle.goal(goal)).collect();
        let attempt = prove(&self.oracle.program, &goals, options);
        self.findings.prover_steps += options.control.steps();
        attempt
    }

    /// Runs the prover, checks its certificate, and learns what that states.
    fn attempt(&mut self, goals: &[Goal], options: &Options) -> Attempt {
        let attempt = self.prove(goals, options);
        let (case, calculus) = (self.case, options.calculus.unwrap_or(attempt.calculus));
        let mut stated = Vec::new();
        if let Some(bytes) = &attempt.certificate {
            let accepted = Certificate::decode(bytes).map_err(|error| error.to_string()).and_then(|certificate| {
                stated = self.accept(Origin::Prover, calculus, &certificate, bytes.clone())?;
                for (statement, &step) in stated.iter().zip(&certificate.statements) {
                    let Some(statement) = statement.clone() else { continue };
                    self.learn(Fact::new(calculus, Origin::Prover, statement, &certificate.steps[step as usize]));
                }
                Ok(())
            });
            let all = || goals.iter().map(|goal| case.text(goal)).collect::<Vec<_>>().join("; ");
            let detail = || format!("{}, for the goals {}", accepted.clone().unwrap_err(), all());
            self.findings.require(Property::ProvedAccepted, accepted.is_ok(), detail);
            if accepted.is_err() {
                return attempt;
            }
        }
        let complete = attempt.outcomes.len() == goals.len() && attempt.calculus == calculus;
        self.findings.require(Property::Verdicts, complete, || "the answer is to other goals or options".into());
        for (goal, outcome) in goals.iter().zip(&attempt.outcomes) {
            let statement = match outcome.statement.map(|position| stated.get(position)) {
                Some(Some(None)) => continue,
                statement => statement.flatten().and_then(Option::as_ref),
            };
            let agrees = match (&outcome.claim, statement) {
                (Claim::Undecided(_), None) => outcome.statement.is_none(),
                (Claim::Undecided(_), Some(statement)) => {
                    let about = matches!(statement, Statement::Sas(e, _) if goal.expressions().contains(&e));
                    about && verdict(goal, statement).is_none()
                }
                (claim, _) => statement.and_then(|statement| verdict(goal, statement)).as_ref() == Some(claim),
            };
            self.findings.require(Property::Verdicts, agrees, || {
                let statement = statement.map_or("nothing".into(), |statement| case.text(statement));
                format!("{} is {:?}, with {statement} certified ({})", case.text(goal), outcome.claim, named(calculus))
            });
        }
        attempt
    }

    /// A goal that some derivation decides must not stay undecided.
    fn judge(&mut self, goals: &[Goal], attempt: &Attempt) {
        let (case, calculus) = (self.case, attempt.calculus);
        for (goal, outcome) in goals.iter().zip(&attempt.outcomes) {
            let witness = self.witness(goal, calculus);
            let detail = |claim: &Claim| {
                let reason = if let Claim::Undecided(reason) = claim { reason.to_string() } else { "?".into() };
                let witness = witness.as_ref().map(|fact| cite(case, fact)).unwrap_or_default();
                format!("{} is undecided ({reason}), yet {witness} decides it", case.text(goal))
            };
            let due = witness.as_ref().is_some_and(|fact| self.is_within_reach(goal, fact, calculus));
            let mut claim = outcome.claim.clone();
            if due && matches!(&claim, Claim::Undecided(reason) if reason.is_limit()) {
                let patient = self.attempt(std::slice::from_ref(goal), &options(Some(calculus), PATIENT_STEPS));
                claim = patient.outcomes.into_iter().next().map_or(claim, |outcome| outcome.claim);
            }
            match &claim {
                Claim::Undecided(reason) if !reason.is_limit() => {
                    self.findings.require(Property::NothingLeft, witness.is_none(), || detail(&claim));
                }
                _ if due => {
                    let decided = !matches!(claim, Claim::Undecided(_));
                    self.findings.require(Property::Completeness, decided, || detail(&claim));
                }
                _ => {}
            }
        }
    }

    /// Whether a limit is no excuse. Fairness sets no bound, so it takes a witness of the kind that the prover seeks.
    fn is_within_reach(&self, goal: &Goal, witness: &Fact, calculus: Calculus) -> bool {
        let mut drawn = self.facts.iter().filter(|fact| (fact.origin, fact.calculus) == (Origin::Model, calculus));
        match (goal, &witness.statement) {
            // The SASs to choose from can be exponentially many.
            (Goal::Sas(_, wanted), Statement::Sas(_, set)) if set == wanted && !set.is_complete() => {
                self.listed.contains(&(calculus, witness.statement.clone()))
            }
            // The prover reads `e → t` off a SAS, which can be vast where the derivation by Table 1 is small.
            (_, Statement::Reduces(e, t)) => drawn.any(|fact| match &fact.statement {
                Statement::Sas(about, set) => about.hat() == *e && set.iter().any(|member| t.below(member)),
                _ => false,
            }),
            _ => witness.origin == Origin::Model,
        }
    }

    /// A derivation that decides the goal: the model's, the enumerator's, or one of an earlier attempt.
    fn witness(&mut self, goal: &Goal, calculus: Calculus) -> Option<Fact> {
        let applies = |fact: &Fact| fact.calculus == calculus || matches!(fact.statement, Statement::Reduces(..));
        let decides = |fact: &&Fact| applies(fact) && verdict(goal, &fact.statement).is_some();
        self.facts.iter().find(decides).cloned().or_else(|| {
            let Goal::Reduce(e, t) = goal else { return None };
            let statement = Statement::Reduces(e.clone(), t.clone());
            let fact = Fact { calculus, origin: Origin::Model, statement, beyond_clash: false };
            self.oracle.denote(self.case, e)?.values.contains(t).then_some(fact)
        })
    }
}
