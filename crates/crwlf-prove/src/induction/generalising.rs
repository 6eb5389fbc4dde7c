//! More general statements of a goal, which an induction may prove where the goal itself is too special.

use super::proof::{Fact, Statement};
use super::prover::{Context, Prover};
use super::terms::{Term, Terms};
use crate::tuning::MOST_OCCURRENCES;

/// A statement, with the terms that its new variables stand for.
#[derive(Clone, PartialEq)]
pub struct Conjecture {
    pub statement: Statement,
    pub hidden: Vec<(Term, Term)>,
}

impl Prover<'_> {
    /// Those that pass the tests, the boldest first. An instance of each settles the goal.
    pub fn generalisations(&mut self, context: &Context, goal: &Statement) -> Vec<Conjecture> {
        let (mut bases, mut found) = (vec![goal.clone()], Vec::new());
        while let Some(inner) = self.cancelled(&bases[0]).filter(|inner| self.test(inner).is_some()) {
            bases.insert(0, inner);
        }
        if self.test(goal) == Some(0) {
            bases.insert(0, Statement::equation(goal.hypotheses.clone(), Terms::FALSE, Terms::TRUE));
        }
        for base in bases {
            let mut versions = vec![Conjecture { statement: self.with_fewer_hypotheses(base), hidden: Vec::new() }];
            for is_apart in [false, true] {
                let mut version = versions[0].clone();
                while self.hide_a_term(context, &mut version, is_apart).is_some() {}
                versions.insert(0, Conjecture { statement: self.with_fewer_hypotheses(version.statement), ..version });
            }
            versions.swap(0, 1);
            versions.into_iter().for_each(|version| found.extend((!found.contains(&version)).then_some(version)));
        }
        found
    }

    /// From f(a, c) = f(b, c), that a = b.
    fn cancelled(&mut self, statement: &Statement) -> Option<Statement> {
        let Fact::Equal(left, right) = statement.conclusion else { return None };
        let (these, those) = (self.terms.arguments(left), self.terms.arguments(right));
        let mut different = these.iter().zip(&*those).filter(|(a, b)| a != b);
        let (&a, &b) = different
            .next()
            .filter(|_| different.next().is_none() && self.terms.head(left) == self.terms.head(right))?;
        Some(Statement::equation(statement.hypotheses.clone(), a, b))
    }

    fn with_fewer_hypotheses(&mut self, mut statement: Statement) -> Statement {
        let mut by_size = statement.hypotheses.clone();
        by_size.sort_by_key(|&(a, b)| std::cmp::Reverse(self.terms.size(a) + self.terms.size(b)));
        for hypothesis in by_size {
            let mut fewer = statement.clone();
            fewer.hypotheses.retain(|&other| other != hypothesis);
            if self.test(&fewer).is_some() {
                statement = fewer;
            }
        }
        statement
    }

    /// Puts a new variable for all occurrences of a term, or for some of them if it is to be taken apart.
    fn hide_a_term(&mut self, context: &Context, conjecture: &mut Conjecture, is_apart: bool) -> Option<()> {
        let roots = conjecture.statement.terms();
        let occurrences = self.terms.occurrences(&roots);
        let mut candidates = self.terms.subterms(&roots, |terms, it| terms.unused(it) > 0 || is_apart);
        candidates.sort_by_key(|&it| (!self.terms.is_call(it), std::cmp::Reverse(self.terms.size(it))));
        let number = context.variables + conjecture.hidden.len() as u32;
        for term in candidates {
            let count = occurrences.iter().filter(|&&it| it == term).count().min(63) as u32;
            let (all, is_variable) = ((1u64 << count) - 1, self.terms.type_of_variable(term).is_some());
            // Of a variable, which occurrences keep their name makes no difference.
            let some = (1..if is_variable { all.div_ceil(2) } else { all })
                .take_while(|_| is_apart && count <= MOST_OCCURRENCES);
            let mut masks = Vec::from_iter(some.chain((!is_variable && (is_apart || count > 1)).then_some(all)));
            masks.sort_by_key(|mask| std::cmp::Reverse(mask.count_ones()));
            let Some(of) = self
                .type_of(term)
                .filter(|&of| !masks.is_empty() && self.types.data(of).is_some() && !self.types.is_enumeration(of))
            else {
                continue;
            };
            let variable = self.terms.variable(number, of);
            for mask in masks {
                let mut bits = (0..).map(|position: u32| mask >> position.min(62) & 1 == 1);
                let mut change =
                    |_: &mut Terms, it| (it == term).then(|| if bits.next() == Some(true) { variable } else { it });
                let statement = conjecture.statement.map(|side| self.terms.map(side, &mut change));
                let is_bare = |&(a, b): &(Term, Term)| a == variable || b == variable;
                if !statement.hypotheses.iter().any(is_bare)
                    && self.test(&statement).is_some()
                    && self.is_total(context, term)
                {
                    let original = conjecture.hidden.iter().fold(term, |term, &(x, t)| self.terms.replace(term, x, t));
                    conjecture.hidden.push((variable, original));
                    conjecture.statement = statement;
                    return Some(());
                }
            }
        }
        None
    }
}
