//! The cycles that an answer rests on, in words.

use std::collections::VecDeque;

use crwlf_notation::Role;
use crwlf_notation::print::{counted, thousands};
use hashbrown::HashMap;

use crate::derivation::steps::Cycle;
use crate::derivation::view::Evaluated;
use crate::explanation::why::reason::Why;

/// The most cycles that get a paragraph.
const TOLD: usize = 3;
/// The most calls that are listed for one.
const LISTED: usize = 6;
/// The most steps to look through for a way round one.
const SEARCHED: usize = 100_000;

impl Why<'_> {
    /// The cycles in `met` come first, and then those that are nearest to the statements.
    pub(super) fn cycles(&self, met: impl Iterator<Item = usize>) -> Vec<String> {
        let (cycles, mut told) = (&self.steps.cycles, Vec::new());
        for position in met.chain((0..cycles.len()).rev()) {
            told.extend((told.len() < TOLD && !told.contains(&position)).then_some(position));
        }
        let others = cycles.len() - told.len();
        let others = (others > 0).then(|| format!("The proof rests on {} too.", counted(others, "other cycle")));
        told.into_iter().map(|position| self.paragraph(&cycles[position])).chain(others).collect()
    }

    fn paragraph(&self, cycle: &Cycle) -> String {
        let call = |&step: &u32| self.printer.term(self.sas(step).0);
        let is_shown = |&step: &u32| self.role_of(self.sas(step).0.into()) == Role::Shown;
        let mut calls: Vec<u32> = cycle.calls.clone().filter(is_shown).collect();
        if calls.is_empty() {
            calls.extend(cycle.calls.clone());
        }
        let mut listed: Vec<String> = calls.iter().take(LISTED).map(call).collect();
        listed.extend((calls.len() > LISTED).then(|| format!("… {} more", thousands(calls.len() - LISTED))));
        let fits = listed.iter().map(|text| text.chars().count() + 2).sum::<usize>() <= self.printer.width;
        let all = listed.join(if fits { ", " } else { "\n  " });
        let these = format!("{} calls only lead to each other", thousands(calls.len()));
        let text = match (calls.len(), calls.iter().all(|&step| self.fails(Evaluated::Step(step)))) {
            (1, true) => format!("{all} only leads back to itself, and never to a value, so it fails."),
            (1, false) => format!("Apart from its values, {all} only leads back to itself, so it has no more."),
            (_, true) => format!("These {these}, and never to a value, so they fail:\n  {all}"),
            (_, false) => format!("Apart from their values, these {these}, so they have no more:\n  {all}"),
        };
        let way: Vec<u32> = self.way_round(cycle, calls[0]).into_iter().flatten().filter(is_shown).collect();
        let mut lines: Vec<String> = way.iter().take(LISTED).map(call).collect();
        lines.extend((way.len() > LISTED).then(|| format!("… {}", counted(way.len() - LISTED, "more call"))));
        let [first, between @ .., last] = &lines[..] else { return text };
        let between: String = between.iter().map(|line| format!("  │   {line}\n")).collect();
        format!("{text}\nOne way round, where each call needs the next:\n  ┌─► {first}\n{between}  └── {last}")
    }

    /// The shortest way from a call of a cycle back to it, without the last stop.
    fn way_round(&self, cycle: &Cycle, start: u32) -> Option<Vec<u32>> {
        let (mut before, mut pending) = (HashMap::new(), VecDeque::from([start]));
        while let Some(step) = pending.pop_front().filter(|_| before.len() < SEARCHED) {
            for premise in self.steps.premises(step) {
                if premise == start {
                    let mut way: Vec<u32> =
                        std::iter::successors(Some(step), |step| before.get(step).copied()).collect();
                    way.reverse();
                    return Some(way);
                }
                if (cycle.calls.start..cycle.end).contains(&premise) && !before.contains_key(&premise) {
                    before.insert(premise, step);
                    pending.push_back(premise);
                }
            }
        }
        None
    }
}
