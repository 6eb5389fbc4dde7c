//! Matches rules against tuples of c-terms.

use crwlf_syntax::{Node, SymbolId};

use super::{Check, Code, Function, RuleId};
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

/// The symbols at the top of the first four arguments, in 16 bits each. Most rules that clash show it there.
#[derive(Clone, Copy, Default)]
pub(super) struct Outline {
    symbols: u64,
    /// The bits of the arguments that have a constructor or F.
    known: u64,
}

impl Outline {
    #[inline(always)]
    fn new(tops: impl Iterator<Item = Option<SymbolId>>) -> Self {
        tops.take(4).fold(Outline::default(), |Outline { symbols, known }, top| Outline {
            symbols: symbols << 16 | top.map_or(0, |symbol| symbol.index() as u64 & 0xFFFF),
            known: known << 16 | top.map_or(0, |_| 0xFFFF),
        })
    }

    #[inline(always)]
    fn clashes(self, other: Outline) -> bool {
        (self.symbols ^ other.symbols) & self.known & other.known != 0
    }
}

impl Code<'_> {
    pub(super) fn outline(&self, rule: RuleId) -> Outline {
        let top = |pattern| if let Node::Apply(symbol, _) = self.source.node(pattern) { Some(symbol) } else { None };
        let Node::Apply(_, patterns) = self.source.node(self.rules[rule].head) else {
            unreachable!("a head is a call")
        };
        Outline::new(patterns.iter().map(|&pattern| top(pattern)))
    }

    /// Appends, last rule first, at least the rules that do not clash with the tuple in `registers[start..]`.
    #[inline(always)]
    pub fn candidates(
        &self,
        function: &Function,
        (registers, start): (&mut Vec<Term>, usize),
        rules: &mut Vec<RuleId>,
        terms: &Terms,
    ) {
        if let Some(index) = &function.index {
            let first = rules.len();
            index.select(self, terms, registers, start, rules);
            return rules[first..].sort_unstable_by(|one, other| other.cmp(one));
        }
        let outline = Outline::new(registers[start..].iter().map(|&t| (!terms.is_unknown(t)).then(|| terms.symbol(t))));
        for &(rule, _) in function.outlines.iter().rev().filter(|(_, pattern)| !pattern.clashes(outline)) {
            rules.push(rule);
        }
    }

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

    /// Appends, last rule first, just the rules that do not clash with a tuple.
    pub fn unrefuted(
        &self,
        function: SymbolId,
        tuple: &mut Vec<Term>,
        rules: &mut Vec<RuleId>,
        terms: &Terms,
        budget: &mut Budget,
    ) {
        let (first, arity) = (rules.len(), tuple.len());
        self.candidates(self.function(function), (tuple, 0), rules, terms);
        budget.charge((rules.len() - first) / 2);
        let mut kept = first;
        for position in first..rules.len() {
            rules[kept] = rules[position];
            kept += usize::from(self.matches(rules[kept], tuple, 0, terms, budget) != Match::Clash);
            tuple.truncate(arity);
        }
        rules.truncate(kept);
    }
}
