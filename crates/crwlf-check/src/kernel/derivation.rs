//! All that is known part of the way through a file, and how a record takes an earlier step.

use std::any::Any;
use std::ops::Range;
use std::panic::UnwindSafe;

use super::budget::{Budget, Limits};
use super::flaw::{Flaw, Found, Result, earlier, ensure};
use super::program::Program;
use super::reader::Reader;
use super::statement::{Statement, TermId};
use super::steps::{Set, Steps, mark};
use super::terms::Terms;
use crate::explain::Observer;

pub(crate) type Conclusion = Result<Statement<Set>>;

/// A kind of statement that only one family has. It is no step, so no rule of the core can take it as a premise.
pub(crate) trait Assertion: Any + Send + UnwindSafe {
    /// The statement on one line, given how to print a term.
    fn print(&self, term: &dyn Fn(TermId) -> String) -> String;
}

pub(crate) struct Derivation<'a> {
    pub reader: Reader<'a>,
    pub observer: Observer<'a>,
    pub terms: Terms,
    pub program: Program,
    pub steps: Steps,
    /// The file claims all of them.
    pub assertions: Vec<Box<dyn Assertion>>,
    /// Steps that one record made together. It is not padding if one of them is used.
    pub groups: Vec<Range<usize>>,
    pub version: u32,
    /// It holds in the wellfounded calculus too.
    pub pruned: bool,
    pub wellfounded: bool,
    /// The tag of the record in hand.
    pub(super) tag: u32,
    /// Whether its sets only approximate a SAS: it is of a further family, or has taken such a set.
    pub(super) approximates: bool,
    /// A bit for each term, all clear between calls of `distinct`.
    seen: Vec<u64>,
}

impl<'a> Derivation<'a> {
    pub fn new(bytes: &'a [u8], limits: Limits, observer: Observer<'a>) -> Self {
        Derivation {
            reader: Reader::new(bytes),
            observer,
            terms: Terms::new(Budget::new(limits, bytes.len())),
            program: Program::default(),
            steps: Steps::default(),
            assertions: Vec::new(),
            groups: Vec::new(),
            version: 0,
            pruned: false,
            wellfounded: false,
            tag: 0,
            approximates: false,
            seen: Vec::new(),
        }
    }

    /// Finishes a step of the record in hand, and gives its position.
    #[inline(always)]
    pub(super) fn conclude(&mut self, conclusion: Statement<Set>, mut marks: u8) -> Result<usize> {
        if let Statement::Sas(_, set) | Statement::Contribution(_, _, set) = &conclusion
            && self.approximates
        {
            marks |= u8::from(self.steps.has_bottom(&self.terms, *set)) * mark::APPROXIMATE;
        }
        self.steps.push(&self.terms.budget, conclusion, self.tag, marks)?;
        Ok(self.steps.entries.len() - 1)
    }

    /// The position of the step at a distance.
    #[inline(always)]
    pub(super) fn premise(&mut self, distance: u32) -> Result<usize> {
        let step = earlier(self.steps.entries.len(), distance)?;
        ensure(!self.steps.is(step, mark::FINAL), "a step that is not final", || Found::Step(step))?;
        self.steps.entries[step].marks |= mark::USED;
        Ok(step)
    }

    /// The expression that a step is about. That does not make the step a premise.
    #[inline(always)]
    pub(super) fn about(&self, step: usize) -> Result<TermId> {
        match self.steps.get(step) {
            Statement::Sas(e, _) | Statement::Reduces(e, _) => Ok(e),
            _ => Flaw::Expected("a step about one expression", Found::Step(step)).reject(),
        }
    }

    #[inline(always)]
    pub(super) fn sas(&mut self, step: usize) -> Result<(TermId, Set)> {
        let Statement::Sas(e, set) = self.steps.get(step) else {
            return Flaw::Expected("a premise e <| C", Found::Step(step)).reject();
        };
        self.approximates |= self.steps.is(step, mark::APPROXIMATE);
        Ok((e, set))
    }

    /// Leaves only the first of equal terms in `list[start..]`.
    pub(super) fn distinct(&mut self, list: &mut Vec<TermId>, start: usize) -> Result<()> {
        self.terms.budget.work(list.len() - start)?;
        let mut end = start;
        for position in start..list.len() {
            let (term, word) = (list[position], list[position].index() / 64);
            while self.seen.len() <= word {
                self.terms.budget.push(&mut self.seen, 0)?;
            }
            let bit = 1 << (term.index() % 64);
            list[end] = term;
            end += usize::from(self.seen[word] & bit == 0);
            self.seen[word] |= bit;
        }
        list.truncate(end);
        list[start..].iter().for_each(|term| self.seen[term.index() / 64] = 0);
        Ok(())
    }

    /// Turns `list[start..]`, a union of contributions, into the set that rule 4 keeps of it.
    #[inline(always)]
    pub(super) fn keep(&mut self, list: &mut Vec<TermId>, start: usize) -> Result<()> {
        if list.len() - start > 1 {
            self.distinct(list, start)?;
            self.prune(list, start);
        }
        Ok(())
    }

    /// The same for terms that are distinct.
    #[inline(always)]
    pub(super) fn prune(&self, list: &mut Vec<TermId>, start: usize) {
        if list.len() - start > 1
            && self.pruned
            && let Some(position) = list[start..].iter().position(|&t| t == Terms::FAIL)
        {
            list.remove(start + position);
        }
    }
}
