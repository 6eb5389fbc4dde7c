//! Follows the branches of one goal, and groups their failures by place.

use std::time::Instant;

use crwlf_syntax::TermId;
use hashbrown::{HashMap, HashSet};

use super::blame::Blame;
use super::cause::{Cause, Causes};
use super::guide::{Owner, Spot};
use super::replay::{End, Failure, Forks, Replay};
use super::words::Words;

/// The most places that are told.
const PLACES: usize = 5;
/// The work before the first look at the clock and at what was found. It then doubles.
const FIRST_STAGE: usize = 1 << 12;
/// How many of the outermost calls are searched for one that repeats.
const CYCLE: usize = 1_000;

pub struct Survey<'s, 'a> {
    pub words: &'s Words<'a>,
    pub goal: TermId,
    /// The work after which it is content with the causes that it has, and that after which it gives up.
    pub enough: usize,
    pub most: usize,
    pub deadline: Option<Instant>,
    /// Whether the goal may fail by looping.
    pub may_loop: bool,
    /// The work so far.
    pub spent: usize,
}

impl Survey<'_, '_> {
    /// Raises the limit of a replay that has reached it, if it may go on.
    fn extend(&self, replay: &mut Replay) -> bool {
        replay.limit = (2 * replay.limit).min(self.most);
        replay.work < replay.limit && self.deadline.is_none_or(|deadline| Instant::now() < deadline)
    }

    /// The first error that a Curry system would run into.
    pub fn error(&mut self) -> Causes {
        let mut replay = Replay::new(self.words.guide, self.goal, false, FIRST_STAGE);
        let found = loop {
            match replay.run() {
                End::Error(call) => break Some(call),
                End::Paused if self.extend(&mut replay) => {}
                End::Value | End::Fails(_) if replay.go_back() => {}
                _ => break None,
            }
        };
        self.spent += replay.work;
        let blame = |call| {
            let spot = self.words.guide.site(&replay.heap, call).0;
            Blame::new(self.words, &mut replay, spot).error(call)
        };
        Causes { list: Vec::from_iter(found.map(blame)), is_error: true, ..Causes::default() }
    }

    /// Where one side of a call goes on for ever and the other fails, the order decides whether that is found.
    pub fn failures(&mut self) -> Causes {
        let causes = self.in_order(false);
        self.most /= 4;
        if causes.list.is_empty() { self.in_order(true) } else { causes }
    }

    fn in_order(&mut self, backwards: bool) -> Causes {
        let guide = self.words.guide;
        let mut replay = Replay::new(guide, self.goal, backwards, FIRST_STAGE);
        let (mut failures, mut examples, mut cycle) = (Vec::<(Spot, Forks)>::new(), HashMap::new(), None);
        let is_over = loop {
            match replay.run() {
                End::Fails(failure) => {
                    let (spot, work) = guide.spot(&replay.heap, failure.call);
                    replay.work += work;
                    // The last of all need not be found again.
                    if !replay.has_other_branches() {
                        examples.insert(failures.len(), Blame::new(self.words, &mut replay, spot).failure(&failure));
                    }
                    failures.push((spot, failure.forks));
                    if !replay.go_back() {
                        break true;
                    }
                }
                End::Over => break true,
                End::Paused => {
                    cycle = self.may_loop.then(|| self.cycle(&mut replay)).flatten();
                    let is_content = replay.work >= self.enough && {
                        let is_rescued = replay.rescued();
                        failures.iter().any(|&(_, forks)| !is_rescued(forks))
                    };
                    if cycle.is_some() || is_content || !self.extend(&mut replay) {
                        break false;
                    }
                }
                End::Error(_) => break false,
                // The certificate says otherwise, as the paper's calculus can where `fails` sees a failed branch.
                End::Value => return Causes::default(),
            }
        };
        self.spent += replay.work;

        // For each place: its first failure, and how many it has.
        let (is_rescued, mut places, mut groups) = (replay.rescued(), HashMap::new(), HashMap::new());
        for (number, &(spot, _)) in failures.iter().enumerate().filter(|(_, failure)| !is_rescued(failure.1)) {
            let place = *places.entry(spot).or_insert_with(|| guide.place(spot).map(|place| (place.file, place.line)));
            groups.entry(place).or_insert((number, 0)).1 += 1;
        }
        let mut groups = Vec::from_iter(groups.into_values());
        groups.sort_by_key(|&(first, count)| (std::cmp::Reverse(count), first));
        let branches = groups.iter().map(|group| group.1).sum::<usize>() + usize::from(cycle.is_some());
        let (unlisted, is_complete) = (groups.len().saturating_sub(PLACES), is_over && !replay.is_partial);
        groups.truncate(PLACES);
        drop(is_rescued);
        let work = replay.work;
        drop(replay);

        let missing = groups.iter().map(|group| group.0).filter(|first| !examples.contains_key(first)).collect();
        examples.extend(self.find_again(backwards, work, missing));
        let told = groups.iter().filter_map(|&(first, branches)| Some(Cause { branches, ..examples.remove(&first)? }));
        let mut list = Vec::from_iter(told.chain(cycle));
        list.iter_mut().skip(1).filter(|_| !self.words.internals).for_each(|cause| cause.trail.clear());
        Causes { list, branches, unlisted, is_complete, ..Causes::default() }
    }

    /// Tells the failures with these numbers. Which they are is known only once the state of each is gone.
    fn find_again(&mut self, backwards: bool, work: usize, mut wanted: HashSet<usize>) -> Vec<(usize, Cause)> {
        let (mut replay, mut told) = (Replay::new(self.words.guide, self.goal, backwards, work + 1), Vec::new());
        for number in 0.. {
            let Some(End::Fails(failure @ Failure { call, .. })) = (!wanted.is_empty()).then(|| replay.run()) else {
                break;
            };
            if wanted.remove(&number) {
                let spot = self.words.guide.spot(&replay.heap, call).0;
                told.push((number, Blame::new(self.words, &mut replay, spot).failure(&failure)));
            }
            if !replay.go_back() {
                break;
            }
        }
        self.spent += replay.work;
        told
    }

    /// The first call of the user's that is made again while it waits for its value.
    fn cycle(&self, replay: &mut Replay) -> Option<Cause> {
        let guide = self.words.guide;
        let open = replay.open_calls().filter(|call| guide.owner(replay.heap.symbol(call.node)) == Owner::User);
        let (open, mut seen, before) = (Vec::from_iter(open), HashSet::new(), self.words.printer.work.get());
        for &call in open.iter().rev().take(CYCLE) {
            let (function, text) = (replay.heap.symbol(call.node), self.words.call(replay, call));
            if !text.contains('…') && !seen.insert((function, text)) {
                let spot = guide.site(&replay.heap, call).0;
                return Some(Blame::new(self.words, replay, spot).cycle(call));
            } else if self.words.printer.work.get() - before > 4 * replay.work {
                break;
            }
        }
        None
    }
}
