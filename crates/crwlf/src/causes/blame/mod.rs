//! Tells the end of a branch in terms of the user's source.

mod curry;

use std::collections::BTreeMap;

use crwlf_notation::Role;
use crwlf_notation::print::{inert, shortened};
use crwlf_syntax::{Relation, SymbolId};

use super::cause::Cause;
use super::guide::{Guide, Owner, Place, Spot};
use super::heap::Call;
use super::replay::{Failure, Replay};
use super::trail::trail;
use super::words::{WIDTH, Words};

/// The most lines that are quoted, and the most characters of one.
const LINES: usize = 8;
const LINE_WIDTH: usize = 160;

/// A cause that is being put together.
pub struct Blame<'b, 'a, 'r> {
    words: &'b Words<'a>,
    guide: &'a Guide<'a>,
    replay: &'b mut Replay<'r>,
    place: Option<Place<'a>>,
    /// The lines to quote, each with its notes.
    lines: BTreeMap<usize, Vec<String>>,
    remarks: Vec<String>,
}

impl<'b, 'a, 'r> Blame<'b, 'a, 'r> {
    pub fn new(words: &'b Words<'a>, replay: &'b mut Replay<'r>, spot: Spot) -> Self {
        let (guide, place) = (words.guide, words.guide.place(spot));
        let lines = place.iter().map(|place| (place.line, Vec::new())).collect();
        Blame { words, guide, replay, place, lines, remarks: Vec::new() }
    }

    pub fn failure(self, failure: &Failure) -> Cause {
        match (self.guide.owner(self.function(failure.call)), self.guide.places) {
            (Owner::Library, _) => self.in_library(failure.call),
            (_, Some(_)) => self.in_curry(failure),
            (_, None) => self.in_rules(failure),
        }
    }

    pub fn error(mut self, call: Call) -> Cause {
        let error = self.guide.error(self.function(call)).unwrap_or_default();
        let (entry, text) = self.entry(call);
        self.finish(entry, format!("{text} runs into {error}"), text)
    }

    pub fn cycle(mut self, call: Call) -> Cause {
        let text = self.text(call);
        self.finish(call, format!("{text} needs its own result"), text)
    }

    fn function(&self, call: Call) -> SymbolId {
        self.replay.heap.symbol(call.node)
    }

    fn text(&mut self, call: Call) -> String {
        self.words.call(self.replay, call)
    }

    /// A call, and those of the parts and of the operation that it is written in. A lambda is an operation here.
    fn parts(&self, call: Call) -> Vec<Call> {
        let is_part = |it| self.guide.owner(it) == Owner::Part && self.words.role(it) != Role::Shown;
        let count = self.replay.heap.callers(call).take_while(|&call| is_part(self.function(call))).count();
        self.replay.heap.callers(call).take(count + 1).collect()
    }

    /// The call of the operation that a part belongs to, and what to call that.
    fn operation(&mut self, part: Call) -> (Call, String) {
        let call = self.parts(part).pop().unwrap_or(part);
        let is_goal = matches!(self.guide.owner(self.function(call)), Owner::Goal | Owner::Library);
        (call, if is_goal { "the goal".into() } else { self.text(call) })
    }

    /// The calls with a name by which a library came to one of its own, from the inside out. Whoever passes a function
    /// on is not to blame for it, so they end at one that was passed.
    fn named(&self, call: Call) -> Vec<Call> {
        let name = |call| self.guide.program.symbol(self.function(call)).name.as_str();
        let mut named = Vec::new();
        for call in self.replay.heap.callers(call) {
            let function = self.function(call);
            if self.guide.owner(function) != Owner::Library || self.guide.is_apply(function) && !named.is_empty() {
                break;
            }
            let has_name = self.words.has_name(function) && !self.guide.is_opaque(function) && name(call) != "failed";
            named.extend(has_name.then_some(call));
        }
        named
    }

    /// The call to name for what happens in a library: the first there, or else the user's own that made it.
    fn entry(&mut self, call: Call) -> (Call, String) {
        if let Some(place) = self.place {
            (place.line..=place.last_line).take(3).for_each(|line| self.quote(line));
        }
        let is_users = |call: &Call| self.guide.owner(self.function(*call)) != Owner::Library;
        let users = self.replay.heap.callers(call).find(is_users);
        match (self.named(call).pop(), users) {
            (Some(entry), _) => (entry, self.text(entry)),
            (None, Some(users)) => self.operation(users),
            (None, None) => (call, "the goal".into()),
        }
    }

    fn in_library(mut self, call: Call) -> Cause {
        let (entry, text) = self.entry(call);
        let is_failed = self.guide.program.symbol(self.function(call)).name == "failed";
        let message = match self.named(call)[..] {
            [] if is_failed
                && self.place.is_some_and(|place| place.text.is_some_and(|text| text.ends_with("failed"))) =>
            {
                format!("failed is called in {text}")
            }
            [] => {
                // The place is only that of what needed the value, so any line of the operation may be the one.
                let whole = self.guide.source(self.function(entry)).and_then(|source| Place::of(&source.place));
                whole.into_iter().flat_map(|it| it.line..=it.last_line).for_each(|line| self.quote(line));
                format!("an expression fails in {text}")
            }
            [only] if only.node == call.node && self.words.role(self.function(call)) == Role::Shown => {
                format!("no rule applies to {text}")
            }
            _ => format!("{text} fails"),
        };
        if let Some(Place { line, text: Some(source), .. }) = self.place.filter(|_| !self.named(call).is_empty())
            && source.matches('(').count() == source.matches(')').count()
        {
            self.note(line, format!("in {}", shortened(source, WIDTH / 2)));
        }
        let last = if self.words.internals { call } else { entry };
        self.finish(last, message, text)
    }

    /// In `.crwl` and `.rec`.
    fn in_rules(mut self, failure: &Failure) -> Cause {
        let (function, file) = (self.function(failure.call), self.place.map(|place| place.file));
        for (index, &(rule, condition)) in failure.refuted.iter().enumerate() {
            let condition = self.guide.program.rules()[rule as usize].conditions[condition as usize];
            let relation = if condition.relation == Relation::Joinable { "==" } else { "<>" };
            let [left, right] = match failure.sides.filter(|_| index + 1 == failure.refuted.len()) {
                Some(sides) if self.place.is_none() => sides.map(|side| self.words.value(self.replay, side)),
                _ => [condition.left, condition.right].map(|side| self.words.in_rule(self.replay, rule, side)),
            };
            let line = self.guide.rule(rule).filter(|place| Some(place.file) == file).map_or(0, |place| place.line);
            self.note(line, format!("{left} {relation} {right} does not hold"));
        }
        let places = self.guide.rules(function).iter().take(LINES + 1).filter_map(|&rule| self.guide.rule(rule));
        Vec::from_iter(places.filter(|place| Some(place.file) == file)).iter().for_each(|place| self.quote(place.line));
        let (owner, text) = (self.guide.owner(function), self.text(failure.call));
        let message = match owner {
            Owner::User => format!("no rule applies to {text}"),
            _ => format!("a condition does not hold in {text}"),
        };
        let operation = self.parts(failure.call).pop().unwrap_or(failure.call);
        self.finish(operation, message, text)
    }

    fn quote(&mut self, line: usize) {
        if self.lines.len() < LINES {
            self.lines.entry(line).or_default();
        }
    }

    /// The line 0 is that of the goal.
    fn note(&mut self, line: usize, note: String) {
        let is_quoted = line > 0 && self.place.is_some();
        if self.lines.len() + self.remarks.len() < 2 * LINES {
            let notes = if is_quoted { self.lines.entry(line).or_default() } else { &mut self.remarks };
            notes.extend((notes.len() < LINES && !notes.contains(&note)).then_some(note));
        }
    }

    fn finish(self, last: Call, message: String, call: String) -> Cause {
        let file = self.place.map(|place| place.file);
        let line = |number| shortened(&expand_tabs(self.guide.line(file.unwrap_or_default(), number)), LINE_WIDTH);
        Cause {
            file: file.map(String::from),
            line: self.place.map(|place| place.line),
            call,
            message: inert(message),
            branches: 1,
            quoted: self.lines.into_iter().map(|(number, notes)| (number, line(number), notes)).collect(),
            remarks: self.remarks,
            trail: trail(self.words, self.replay, last),
        }
    }
}

fn expand_tabs(line: &str) -> String {
    line.trim_end().chars().take(LINE_WIDTH + 1).fold(String::new(), |mut text, c| {
        match c {
            '\t' => text += &" ".repeat(8 - text.chars().count() % 8),
            _ => text.push(c),
        }
        text
    })
}
