//! Matches rules against tuples of c-terms.

use crwlf_syntax::Kind;

use crate::code::{Code, Rule, Test};
use crate::store::Store;
use crate::terms::{HAS_ANY, Term};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Match {
    Yes,
    /// Rule 8 applies.
    Clash,
    /// A ⊥ or a free variable stands where the pattern has a constructor, so only rule 5 applies.
    Blocked,
}

impl Store<'_> {
    /// Matches the tuple in `registers[start..]`, and appends the other registers of the rule.
    #[inline(always)]
    pub fn matches(&mut self, code: &Code, rule: &Rule, registers: &mut Vec<Term>, start: usize) -> Match {
        let mut obstacle = None;
        for &test in code.tests(rule) {
            match test {
                Test::Equal(register, pattern) => {
                    let term = registers[start + register as usize];
                    if term != pattern {
                        if !self.terms.has(term, HAS_ANY) || self.joins(term, pattern).is_some() {
                            return Match::Clash;
                        }
                        obstacle = obstacle.max(Some(term));
                    }
                }
                Test::Open(register, constructor) => {
                    let term = registers[start + register as usize];
                    let symbol = self.terms.symbol(term);
                    if symbol == constructor {
                        registers.extend(self.terms.arguments(term).iter().copied());
                    } else if matches!(self.terms.kind(symbol), Kind::Bottom | Kind::Variable) {
                        registers.resize(registers.len() + self.terms.arity(constructor), Term::BOTTOM);
                        obstacle = obstacle.max(Some(term));
                    } else {
                        return Match::Clash;
                    }
                }
            }
        }
        let Some(obstacle) = obstacle else { return Match::Yes };
        self.blame_variable(obstacle);
        Match::Blocked
    }

    /// Appends, last rule first, at least the rules that do not clash with the tuple in `registers[start..]`.
    #[inline(always)]
    pub fn candidates(
        &mut self,
        code: &Code,
        function: u32,
        registers: &mut Vec<Term>,
        start: usize,
        out: &mut Vec<u32>,
    ) {
        let function = code.function(function);
        let Some(index) = &function.index else { return out.extend(function.rules.iter().rev()) };
        let before = out.len();
        index.select(&self.terms, registers, start, out);
        out[before..].sort_unstable_by(|a, b| b.cmp(a));
        self.meter.work += (out.len() - before) as u64 / 8;
    }

    /// Appends, last rule first, exactly the rules that do not clash with `tuple`.
    pub fn unrefuted(&mut self, code: &Code, function: u32, tuple: &mut Vec<Term>, out: &mut Vec<u32>) {
        let (before, arity, blame) = (out.len(), tuple.len(), self.blame);
        self.candidates(code, function, tuple, 0, out);
        let mut kept = before;
        for next in before..out.len() {
            if self.matches(code, code.rule(out[next]), tuple, 0) != Match::Clash {
                out[kept] = out[next];
                kept += 1;
            }
            tuple.truncate(arity);
        }
        out.truncate(kept);
        self.blame = blame;
    }
}

impl Store<'_> {
    /// The patterns of a rule, with ⊥ for their variables.
    pub fn least_match(&mut self, code: &Code, rule: &Rule) -> Vec<Term> {
        let (tests, arity) = (code.tests(rule), self.terms.arity(rule.function));
        let opened = |test: &Test| if let Test::Open(_, c) = *test { self.terms.arity(c) } else { 0 };
        let mut registers = vec![Term::BOTTOM; arity + tests.iter().map(opened).sum::<usize>()];
        for &test in tests.iter().rev() {
            match test {
                Test::Equal(register, term) => registers[register as usize] = term,
                Test::Open(register, constructor) => {
                    let start = registers.len() - self.terms.arity(constructor);
                    registers[register as usize] = self.terms.make(constructor, &registers[start..]);
                    registers.truncate(start);
                }
            }
        }
        registers
    }
}
