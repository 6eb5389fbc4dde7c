//! The cycles that an answer rests on, in words.

use std::collections::VecDeque;
use std::io::{self, Write};

use hashbrown::HashMap;

use crate::steps::Cycle;
use crate::view::View;
use crwlf_notation::Role;
use crwlf_notation::print::{counted, thousands};

/// The most cycles that get a paragraph.
const TOLD: usize = 3;
/// The most calls that are listed for one.
const LISTED: usize = 6;
/// The most steps to look through for a way round one.
const SEARCHED: usize = 100_000;

/// The cycles in `met` come first, and then those that are nearest to the statements.
pub(super) fn write(view: &View, met: impl Iterator<Item = usize>, out: &mut dyn Write) -> io::Result<()> {
    let (cycles, mut told) = (&view.steps.cycles, Vec::new());
    for position in met.chain((0..cycles.len()).rev()) {
        if told.len() == TOLD {
            break;
        }
        if !told.contains(&position) {
            told.push(position);
            paragraph(view, &cycles[position], out)?;
        }
    }
    if cycles.len() > told.len() {
        writeln!(out, "\nThe proof rests on {} too.", counted(cycles.len() - told.len(), "other cycle"))?;
    }
    Ok(())
}

fn paragraph(view: &View, cycle: &Cycle, out: &mut dyn Write) -> io::Result<()> {
    let call = |step| view.printer.term(view.sas(step).0);
    let is_shown = |&step: &u32| view.role_of(view.sas(step).0.into()) == Role::Shown;
    let mut calls: Vec<u32> = cycle.calls.clone().filter(is_shown).collect();
    if calls.is_empty() {
        calls.extend(cycle.calls.clone());
    }
    let all_fail = calls.iter().all(|&step| matches!(view.sas(step).1, &[only] if view.printer.is_fail(only)));
    let way = way_round(view, cycle, calls[0]).map(|way| Vec::from_iter(way.into_iter().filter(is_shown)));
    if let [only] = calls[..] {
        match all_fail {
            true => writeln!(out, "\n{} only leads back to itself, and never to a value, so it fails.", call(only))?,
            false => {
                writeln!(out, "\nApart from its values, {} only leads back to itself, so it has no more.", call(only))?
            }
        }
    } else {
        let these = format!("{} calls only lead to each other", thousands(calls.len()));
        match all_fail {
            true => writeln!(out, "\nThese {these}, and never to a value, so they fail:")?,
            false => writeln!(out, "\nApart from their values, these {these}, so they have no more:")?,
        }
        let mut listed: Vec<String> = calls.iter().take(LISTED).map(|&step| call(step)).collect();
        listed.extend((calls.len() > LISTED).then(|| format!("… {} more", thousands(calls.len() - LISTED))));
        let fits = listed.iter().map(|text| text.chars().count() + 2).sum::<usize>() <= view.printer.width;
        writeln!(out, "  {}", listed.join(if fits { ", " } else { "\n  " }))?;
    }
    let Some(way) = way.filter(|way| way.len() > 1) else { return Ok(()) };
    let mut lines: Vec<String> = way.iter().take(LISTED).map(|&step| call(step)).collect();
    lines.extend((way.len() > LISTED).then(|| format!("… {}", counted(way.len() - LISTED, "more call"))));
    writeln!(out, "One way round, where each call needs the next:")?;
    for (index, line) in lines.iter().enumerate() {
        let guide = if index == 0 {
            "┌─►"
        } else if index + 1 == lines.len() {
            "└──"
        } else {
            "│  "
        };
        writeln!(out, "  {guide} {line}")?;
    }
    Ok(())
}

/// The shortest way from a call of a cycle back to it, without the last stop.
fn way_round(view: &View, cycle: &Cycle, start: u32) -> Option<Vec<u32>> {
    let (mut before, mut pending) = (HashMap::new(), VecDeque::from([start]));
    while let Some(step) = pending.pop_front().filter(|_| before.len() < SEARCHED) {
        for premise in view.steps.premises(step) {
            if premise == start {
                let mut way: Vec<u32> = std::iter::successors(Some(step), |step| before.get(step).copied()).collect();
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
