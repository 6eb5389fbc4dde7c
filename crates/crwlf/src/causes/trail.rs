//! The chain of calls from the goal to a cause.

use crwlf_notation::Role;
use crwlf_notation::print::{counted, inert};
use hashbrown::HashMap;

use super::guide::Owner;
use super::heap::Call;
use super::replay::Replay;
use super::words::Words;

/// The most calls at either end of a chain: without the internals, and with them.
const ENDS: [usize; 2] = [8, 500];

/// Each call up to `last`, with its place. Of a recursion, the first call and the last are kept.
pub fn trail(words: &Words, replay: &mut Replay, last: Call) -> Vec<(String, String)> {
    let (guide, heap) = (words.guide, &replay.heap);
    let is_told = |call: &Call| {
        let function = heap.symbol(call.node);
        let is_users =
            matches!(guide.owner(function), Owner::User | Owner::Part) && words.role(function) == Role::Shown;
        // Without any source, the calls of the program are all that there is to tell.
        let is_unplaced = guide.places.is_some_and(|it| it.files().is_empty()) && words.role(function) == Role::Shown;
        is_users || is_unplaced || call.node == last.node || words.internals
    };
    let mut calls = Vec::from_iter(heap.callers(last).filter(is_told));
    calls.reverse();
    let mut ends = HashMap::new();
    for (position, call) in calls.iter().enumerate() {
        ends.entry(heap.symbol(call.node)).or_insert([position; 2])[1] = position;
    }
    let is_kept = |position: &usize| words.internals || ends[&heap.symbol(calls[*position].node)].contains(position);
    let (mut kept, most) = (Vec::from_iter((0..calls.len()).filter(is_kept)), ENDS[usize::from(words.internals)]);
    if kept.len() > 2 * most {
        kept.drain(most..kept.len() - most);
    }

    let (mut trail, mut next) = (Vec::new(), 0);
    for position in kept {
        // One call takes no more room than the word that it is left out.
        if position > next + 1 {
            trail.push((format!("… {}", counted(position - next, "more call")), String::new()));
            next = position;
        }
        for &call in &calls[next..=position] {
            let place = guide.place(guide.site(&replay.heap, call).0);
            let place = place.map(|place| inert(format!("{}:{}", place.file, place.line)));
            trail.push((words.call(replay, call), place.unwrap_or_default()));
        }
        next = position + 1;
    }
    if trail.len() > 1 { trail } else { Vec::new() }
}
