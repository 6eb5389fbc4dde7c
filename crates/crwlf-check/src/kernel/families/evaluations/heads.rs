//! The head of a rule as a list of tests, which tell an instance from a clash in one pass.

use crate::kernel::derivation::Derivation;
use crate::kernel::flaw::Result;
use crate::kernel::patterns::{Edge, clashes, is_unknown};
use crate::kernel::statement::TermId;
use crate::kernel::terms::Terms;

/// One position of a head: an argument of an earlier position, where 0 is the head itself and 1 the first test.
struct Test {
    parent: u32,
    argument: u32,
    edge: Edge,
}

pub(super) enum Match {
    Instance,
    Clash,
    /// ⊥ or a free variable is in the way.
    Neither,
}

#[derive(Default)]
pub(super) struct Heads {
    tests: Vec<Test>,
    /// Where the tests of each rule start and end. There are none until the rule is needed.
    rules: Vec<Option<(u32, u32)>>,
    /// The subterm at each position of the head in hand.
    subterms: Vec<TermId>,
    path: Vec<(TermId, u32, u32)>,
}

impl Heads {
    /// Matches the head of a rule against a call on c-terms. For an instance, what it appends to `theta` is θ.
    #[inline(always)]
    pub fn bind(&mut self, d: &Derivation, rule: u32, call: TermId, theta: &mut Vec<TermId>) -> Result<Match> {
        let terms = &d.terms;
        let (first, end) = match self.rules.get(rule as usize) {
            Some(&Some(tests)) => tests,
            _ => self.add(terms, rule as usize, d.program.rules[rule as usize].head)?,
        };
        let (tests, mut found) = (&self.tests[first as usize..end as usize], Match::Instance);
        terms.budget.work(1 + tests.len())?;
        self.subterms[0] = call;
        for (position, test) in tests.iter().enumerate() {
            let term = match self.subterms[test.parent as usize] {
                Terms::BOTTOM => Terms::BOTTOM,
                parent => terms.argument(parent, test.argument as usize),
            };
            match test.edge {
                Edge::Variable => terms.budget.push(theta, term)?,
                Edge::Ground(pattern) if term == pattern => {}
                Edge::Ground(pattern) if clashes(terms, term, pattern)? => return Ok(Match::Clash),
                Edge::Constructor(c) if terms.symbol(term) == c => self.subterms[position + 1] = term,
                Edge::Constructor(_) if !is_unknown(terms, term) => return Ok(Match::Clash),
                _ => (self.subterms[position + 1], found) = (Terms::BOTTOM, Match::Neither),
            }
        }
        Ok(found)
    }

    /// The tests come in prefix order, so they meet the variables 0, 1, 2, … in turn.
    #[cold]
    fn add(&mut self, terms: &Terms, rule: usize, head: TermId) -> Result<(u32, u32)> {
        let (budget, first) = (&terms.budget, self.tests.len());
        budget.push(&mut self.path, (head, 0, 0))?;
        while let Some((term, parent, argument)) = self.path.pop() {
            let Some(&pattern) = terms.arguments(term).get(argument as usize) else { continue };
            self.path.push((term, parent, argument + 1));
            let edge = Edge::of(terms, pattern);
            budget.push(&mut self.tests, Test { parent, argument, edge })?;
            if let Edge::Constructor(_) = edge {
                budget.push(&mut self.path, (pattern, (self.tests.len() - first) as u32, 0))?;
            }
        }
        while self.subterms.len() <= self.tests.len() - first {
            budget.push(&mut self.subterms, Terms::BOTTOM)?;
        }
        while self.rules.len() <= rule {
            budget.push(&mut self.rules, None)?;
        }
        Ok(*self.rules[rule].insert((first as u32, self.tests.len() as u32)))
    }
}
