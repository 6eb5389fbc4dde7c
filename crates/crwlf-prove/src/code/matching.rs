//! Matches rules against tuples of c-terms.

use crwlf_syntax::SymbolId;

use super::{Check, Code, RuleId};
use crate::budget::Budget;
use crate::terms::{Holds, Term, Terms, Test};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Match {
    Yes,
    /// Rule 8 applies.
    Clash,
    /// ⊥ or a free variable in this term stands where the pattern has a constructor, so only rule 5 applies.
    Blocked(Term),
}

impl Code<'_> {
    /// Matches the tuple in `registers[start..]`, and appends the other registers of the rule.
    #[inline(always)]
    pub fn matches(
        &self,
        rule: RuleId,
        registers: &mut Vec<Term>,
        start: usize,
        terms: &Terms,
        budget: &mut Budget,
    ) -> Match {
        let mut obstacle = None;
        for &check in self.rules[rule].checks.of(&self.checks) {
            match check {
                Check::Equal(register, pattern) => {
                    let term = registers[start + register as usize];
                    if term != pattern {
                        if !terms.has(term, Holds::ANY) || terms.decide(Test::Join, term, pattern, budget).is_some() {
                            return Match::Clash;
                        }
                        obstacle = obstacle.max(Some(term));
                    }
                }
                Check::Open(register, constructor, arity) => {
                    let term = registers[start + register as usize];
                    if terms.symbol(term) == constructor {
                        terms.arguments(term).iter().for_each(|&argument| registers.push(argument));
                    } else if terms.is_unknown(term) {
                        registers.resize(registers.len() + usize::from(arity), Term::BOTTOM);
                        obstacle = obstacle.max(Some(term));
                    } else {
                        return Match::Clash;
                    }
                }
            }
        }
        obstacle.map_or(Match::Yes, Match::Blocked)
    }

    /// Appends, last rule first, the rules that do not clash with the tuple in `registers[start..]`.
    #[inline(always)]
    pub fn unrefuted(
        &self,
        function: SymbolId,
        (registers, start): (&mut Vec<Term>, usize),
        rules: &mut Vec<RuleId>,
        terms: &Terms,
        budget: &mut Budget,
    ) {
        let (function, end) = (self.function(function), registers.len());
        let mut selected = Vec::new();
        let candidates = function.index.as_ref().map_or(&function.rules[..], |index| {
            index.select(self, terms, registers, start, &mut selected);
            selected.sort_unstable();
            budget.charge(selected.len() / 2);
            &selected
        });
        for &rule in candidates.iter().rev() {
            if self.matches(rule, registers, start, terms, budget) != Match::Clash {
                rules.push(rule);
            }
            registers.truncate(end);
        }
    }
}
