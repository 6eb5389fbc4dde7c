//! Reductions: the step from Table 2 to Table 1. See "Reduction" in `spec/format-2.md`.

mod reach;

use super::Rules;
use crate::explain::Event;
use crate::kernel::derivation::{Conclusion, Derivation};
use crate::kernel::flaw::{Flaw, Found, Result, ensure};
use crate::kernel::statement::{Constraint, Relation, Statement, TermId};
use crate::kernel::terms::has;

struct Reductions;

/// The terms of the steps inherit the marks of the program's symbols, so these are set before any step is read.
pub(super) fn start(d: &mut Derivation) -> Result<Box<dyn Rules>> {
    reach::mark(&d.program, &mut d.terms)?;
    Ok(Box::new(Reductions))
}

impl Rules for Reductions {
    fn check(&mut self, d: &mut Derivation, _: u32) -> Result<()> {
        let conclusion = reduction(d)?;
        d.conclude(conclusion, 0).map(drop)
    }
}

/// Proposition 4. From e ◁ K with t below a member of K, or from e ⋈ t: e → t
fn reduction(d: &mut Derivation) -> Conclusion {
    let (premise, t) = (d.read_premise()?, d.read_about()?);
    ensure(!d.terms.has(t, has::CALL + has::FAIL), "a c-term without #fail as the target", || Found::Term(t))?;
    let (e, follows) = match d.steps.conclusion(premise) {
        Statement::Sas(e, members) => (e, d.terms.some_pair(&[t], members, |t, u| d.terms.is_below(t, u))?),
        Statement::Constraint(Constraint { relation: Relation::Joinable, left, right }) => (left, right == t),
        _ => return Flaw::Expected("a premise e <| C or e == t by Table 2", Found::Step(premise)).reject(),
    };
    ensure(follows, "a premise that gives the target", || Found::Step(premise))?;
    let is_crwl = !d.terms.has(e, has::FAIL + has::FAILS_IN_REACH);
    ensure(is_crwl, "an expression without #fail and with no fails in reach", || Found::Term(e))?;
    d.observer.tell(|| Event::Reduction { premise: premise as u32 });
    Ok(Statement::Reduces(e, t))
}

impl crate::Checked {
    /// Whether `fails` occurs in a term, or in a rule of a function that it calls, directly or through other rules.
    pub fn reaches_fails(&self, term: TermId) -> bool {
        self.terms.has(term, has::FAILS_IN_REACH)
    }
}
