//! Cycles: guesses which calls to assume, and keeps the guesses that are discharged.

use crwlf::Calculus;
use crwlf_check::format::{hint, tag};

use super::evaluation::{FUEL, Progress};
use super::{Drawer, Kind, Value};
use crate::model::{Fault, Slip};
use crate::term::{Head, Term};

/// How many records to try for one expression. A later one can rest on those before.
const TRIES: usize = 4;
/// The most calls that one record assumes.
const MAX_CALLS: usize = 5;
/// How deeply a witness or a derivation nests calls.
const DEPTH: usize = 8;

impl Drawer<'_> {
    pub(super) fn cycles(&mut self, e: &Term) {
        for _ in 0..TRIES {
            let loops = self.loops(e);
            if loops.is_empty() {
                return;
            }
            // One call of each loop is enough to close it.
            let chosen = if self.one_in(2) { loops } else { vec![self.pick(&loops)] };
            let mut calls = Vec::new();
            for calls_of_loop in chosen {
                calls.extend(if self.one_in(3) { calls_of_loop } else { vec![self.pick(&calls_of_loop)] });
            }
            let mut calls = Value::of(calls).members;
            calls.truncate(MAX_CALLS);
            self.whims = self.pick(&[6, 1000, 1000]);
            let assumed = self.attempt(|this| this.cycle(&calls));
            self.results.extend(assumed.into_iter().flatten());
        }
    }

    /// The loops that an evaluation meets. Nothing is written.
    fn loops(&mut self, e: &Term) -> Vec<Vec<Term>> {
        (self.progress, self.whims) = (Progress::new(FUEL, DEPTH, 1), u32::MAX);
        self.attempt(|this| this.value(e).and(None::<()>));
        std::mem::take(&mut self.progress.loops)
    }

    /// Tag 23. It gives the assumed steps.
    fn cycle(&mut self, calls: &[Term]) -> Option<std::ops::Range<usize>> {
        self.require(self.calculus == Calculus::Wellfounded, Slip::CycleNotAskedFor)?;
        let names: Vec<usize> = calls.iter().map(|call| self.name(call)).collect();
        self.begin(tag::CYCLE);
        self.numbers.push(calls.len() as u32);
        let (mut sets, mut negates) = (Vec::new(), false);
        for (call, name) in calls.iter().zip(names) {
            self.refer(name);
            let mut witness = self.witness(call);
            negates |= witness.negates;
            if self.planted.is(Fault::MissingWitness) && self.one_in(2) {
                witness.members.push(Term::leaf(Head::TRUE));
            }
            witness.members.retain(|member| !member.is(Head::Bottom));
            sets.push(if witness.members.is_empty() { Value::only(Head::Fail) } else { Value::of(witness.members) });
        }

        let assumed = self.steps.len()..self.steps.len() + calls.len();
        for (call, set) in calls.iter().zip(sets) {
            self.conclude(Kind::Call, call, Value { is_open: true, ..set });
        }
        self.progress = Progress::new(FUEL, DEPTH, 1);
        for (call, step) in calls.iter().zip(assumed.clone()) {
            let (derived, set) = (self.derivation(call)?, &self.steps[step].value.members);
            let is_same = derived.members.len() == set.len() && set.iter().all(|t| derived.members.contains(t));
            self.require(is_same, Slip::Undischarged)?;
            negates |= derived.negates;
        }
        self.require(!(negates && self.progress.has_open_suspect), Slip::SuspectNegates)?;
        for made in &mut self.steps[assumed.start..] {
            made.value.negates |= std::mem::take(&mut made.value.is_open) && negates && made.about.has(Head::Fail);
        }
        Some(assumed)
    }

    /// Writes a hint with the values that a bounded derivation finds, or now and then with too few.
    fn witness(&mut self, call: &Term) -> Value {
        self.progress = Progress::new(FUEL, DEPTH, self.pick(&[1, 2, 4]));
        let found = self.attempt(|this| {
            let start = this.numbers.len();
            let (step, set) = this.hint(call)?;
            let is_whole = |member: &Term| !member.is(Head::Fail) && !member.has(Head::Bottom);
            let is_fit = set.members.iter().all(|member| is_whole(member) || member.is(Head::Bottom));
            if this.one_in(2) && this.permits(is_fit, Slip::UnfitWitness) {
                return Some(set);
            }
            let is_kept = |&position: &usize| is_whole(&set.members[position]) && !this.one_in(8);
            let positions: Vec<usize> = (0..set.members.len()).filter(is_kept).collect();
            let (&first, others) = positions.split_first()?;
            // The hint that is written already becomes the first of a gather.
            this.numbers.splice(start..start, [hint::GATHER, positions.len() as u32]);
            this.numbers.push(first as u32);
            for &position in others {
                this.take(step);
                this.numbers.push(position as u32);
            }
            let members = positions.iter().map(|&position| set.members[position].clone()).collect();
            let step = this.gathered(call, members, set.negates);
            Some(this.steps[step].value.clone())
        });
        found.unwrap_or_else(|| {
            self.take(None);
            Value::only(Head::Bottom)
        })
    }
}
