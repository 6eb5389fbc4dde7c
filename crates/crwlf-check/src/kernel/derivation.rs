//! All that is known part of the way through a file, and how a record takes an earlier step.

use super::budget::{Budget, Limits};
use super::events::Observer;
use super::flaw::{Flaw, Found, Result, earlier, ensure};
use super::program::Program;
use super::reader::Reader;
use super::statement::{Statement, TermId};
use super::steps::{Set, Steps, mark};
use super::terms::Terms;
use crate::format::tag;

pub(crate) type Conclusion = Result<Statement<Set>>;

pub(crate) struct Derivation<'a> {
    pub reader: Reader<'a>,
    pub observer: Observer<'a>,
    pub terms: Terms,
    pub program: Program,
    pub steps: Steps,
    pub version: u32,
    /// It holds in the wellfounded calculus too.
    pub pruned: bool,
    pub wellfounded: bool,
    /// The tag of the record in hand, and whether it has taken an approximate set.
    pub(super) tag: u32,
    pub(super) took_approximation: bool,
    /// A bit for each term, all clear between calls of `distinct`.
    seen: Vec<u64>,
}

impl<'a> Derivation<'a> {
    pub fn new(bytes: &'a [u8], limits: Limits, observer: Observer<'a>) -> Self {
        let (reader, terms) = (Reader::new(bytes), Terms::new(Budget::new(limits, bytes.len())));
        let (program, steps, version, pruned, wellfounded, tag, took_approximation, seen) = Default::default();
        Derivation {
            reader,
            observer,
            terms,
            program,
            steps,
            version,
            pruned,
            wellfounded,
            tag,
            took_approximation,
            seen,
        }
    }

    /// Finishes a step of the record in hand, and gives its position.
    #[inline(always)]
    pub(super) fn conclude(&mut self, conclusion: Statement<Set>, mut marks: u8) -> Result<usize> {
        if let Statement::Sas(_, set) | Statement::Contribution(_, _, set) = &conclusion
            && (self.tag >= tag::EVALUATION || self.took_approximation)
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
        self.steps.entries[step].marks |= mark::USED;
        Ok(step)
    }

    /// Reads a distance, and gives the position of its step.
    pub(super) fn read_premise(&mut self) -> Result<usize> {
        let distance = self.reader.number()?;
        self.premise(distance)
    }

    /// The expression that a step is about. That does not make the step a premise.
    #[inline(always)]
    pub(super) fn about(&self, step: usize) -> Result<TermId> {
        match self.steps.get(step) {
            Statement::Sas(e, _) | Statement::Reduces(e, _) => Ok(e),
            _ => Flaw::Expected("a step about one expression", Found::Step(step)).reject(),
        }
    }

    pub(super) fn read_about(&mut self) -> Result<TermId> {
        let step = self.read_premise()?;
        self.about(step)
    }

    #[inline(always)]
    pub(super) fn sas(&mut self, step: usize) -> Result<(TermId, Set)> {
        let Statement::Sas(e, set) = self.steps.get(step) else {
            return Flaw::Expected("a premise e <| C", Found::Step(step)).reject();
        };
        self.took_approximation |= self.steps.is(step, mark::APPROXIMATE);
        Ok((e, set))
    }

    /// A step whose set has an order that the format defines.
    pub(super) fn ordered_sas(&mut self, step: usize) -> Result<(TermId, Set)> {
        let is_ordered = matches!(self.steps.entries[step].tag.into(), tag::RULE13 | tag::RULE14 | tag::EVALUATION..);
        ensure(is_ordered, "a set from a record of version 2 or from rule 13 or 14", || Found::Step(step))?;
        self.sas(step)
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
