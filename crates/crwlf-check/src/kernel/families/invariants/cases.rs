//! Sees that a row is closed: its arguments are taken apart as deep as the patterns, and each case is examined.

use hashbrown::HashSet;

use super::tables::{Tables, may_be_fail};
use super::values::Instance;
use crate::format::state::ANYTHING;
use crate::format::{Production, Row};
use crate::kernel::flaw::{Found, Result, ensure};
use crate::kernel::statement::TermId;
use crate::kernel::terms::Terms;

/// Some of the arguments that a row stands for.
struct Case {
    /// The states of the places that are still to be matched, the next one last.
    places: Vec<u32>,
    /// The other rules can only contribute F.
    candidates: Vec<Candidate>,
}

#[derive(Clone)]
struct Candidate {
    rule: u32,
    /// One for each place. A place below a variable has ⊥.
    patterns: Vec<TermId>,
    /// One that is never bound lies inside `ANYTHING`.
    variables: Vec<u32>,
    may_match: bool,
    may_clash: bool,
}

pub fn close(tables: &Tables, row: &Row) -> Result<()> {
    let Tables { program, terms, .. } = tables;
    let mut first = Case { places: row.arguments.iter().rev().copied().collect(), candidates: Vec::new() };
    let mut held = 0;
    for &rule in &program.rules_of[row.function as usize] {
        let source = &program.rules[rule as usize];
        let patterns = terms.arguments(source.head).iter().rev().copied().collect();
        let variables = vec![ANYTHING; source.variables];
        first.candidates.push(Candidate { rule, patterns, variables, may_match: true, may_clash: false });
        held += 4 * (source.variables + row.arguments.len());
        terms.budget.room(held)?;
    }
    terms.budget.work(held)?;
    let results = HashSet::from_iter(row.results.iter().copied());
    let may_fail = row.results.iter().any(|&q| may_be_fail(q));

    // Each case is kept with the bytes that it and those below it hold.
    let mut cases = vec![(first, held)];
    while let Some((mut case, mut held)) = cases.pop() {
        terms.budget.work(1 + case.candidates.len())?;
        let Some(q) = case.places.pop() else {
            let mut all_may_fail = true;
            for candidate in &case.candidates {
                all_may_fail &= candidate.examine(tables, &results)?;
            }
            ensure(may_fail || !all_may_fail, "#fail in the row of a call that may fail", || {
                Found::Symbol(row.function)
            })?;
            continue;
        };
        let inspects = |it: &Candidate| it.patterns.last().is_some_and(|&pattern| terms.constructor(pattern).is_some());
        if tables.productions(q).is_empty() || !case.candidates.iter().any(inspects) {
            case.candidates.retain_mut(|candidate| candidate.step(terms, q, None));
            cases.push((case, held));
            continue;
        }
        let size = case.candidates.iter().map(|it| 16 + it.patterns.len() + it.variables.len()).sum::<usize>();
        for production in tables.productions(q) {
            let size = size + case.places.len() + production.parts.len() * (1 + case.candidates.len());
            held += 8 * size;
            terms.budget.work(size)?;
            terms.budget.room(held)?;
            let mut candidates = case.candidates.clone();
            candidates.retain_mut(|candidate| candidate.step(terms, q, Some(production)));
            let places = case.places.iter().chain(production.parts.iter().rev()).copied().collect();
            cases.push((Case { places, candidates }, held));
        }
    }
    Ok(())
}

impl Candidate {
    /// Matches the next place, which has the state `q` and perhaps this production. Says whether it is still a candidate.
    fn step(&mut self, terms: &Terms, q: u32, production: Option<&Production>) -> bool {
        let pattern = self.patterns.pop().expect("a pattern for each place");
        match (terms.constructor(pattern), production) {
            (Some(c), Some(production)) if c != production.constructor => return false,
            (Some(_), Some(_)) => self.patterns.extend(terms.arguments(pattern).iter().rev()),
            (Some(_), None) => {
                self.may_match &= q == ANYTHING;
                self.may_clash |= may_be_fail(q);
            }
            (None, _) => {
                terms.variable(pattern).into_iter().for_each(|variable| self.variables[variable as usize] = q);
                self.patterns.extend(production.iter().flat_map(|it| &it.parts).map(|_| Terms::BOTTOM));
            }
        }
        self.may_match || !self.may_clash
    }

    /// Sees that the values of the rule are among the results, and says whether it may contribute F.
    fn examine(&self, tables: &Tables, results: &HashSet<u32>) -> Result<bool> {
        if !self.may_match {
            return Ok(self.may_clash);
        }
        let rule = &tables.program.rules[self.rule as usize];
        let instance = Instance { tables, rule: self.rule, variables: &self.variables };
        let (mut may_apply, mut may_fail) = (true, self.may_clash);
        for condition in &rule.conditions {
            let (holds, fails) = instance.test(condition)?;
            (may_apply, may_fail) = (may_apply && holds, may_fail || fails);
        }
        for q in if may_apply { instance.states(rule.body)? } else { Vec::new() } {
            ensure(q < ANYTHING || results.contains(&q), "a row that lists each value", || Found::Term(rule.head))?;
            may_fail |= may_be_fail(q);
        }
        Ok(may_fail)
    }
}
