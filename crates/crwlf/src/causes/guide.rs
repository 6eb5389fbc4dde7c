//! What the source says about the functions and rules of its program.

use std::cell::OnceCell;
use std::ops::Range;

use crwlf_curry::{FunctionSource, Places};
use crwlf_syntax::{Generated, Node, Program, SymbolId, TermId};
use hashbrown::HashMap;

use super::heap::{Call, Heap};
use crate::Loaded;

/// Whose a function is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Owner {
    /// The user wrote it as a function.
    User,
    /// It stands for a part of such a function, as for a `case` or a `where`.
    Part,
    /// It stands for the goal.
    Goal,
    /// It has no place in the user's files.
    Library,
}

/// What a failure is laid to. It is cheap to find, and its [`Place`] is not.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Spot {
    /// The rules of a function.
    Rules(SymbolId),
    /// A call in a rule.
    Call(u32, TermId),
    Goal,
}

/// Some lines of a file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Place<'a> {
    pub file: &'a str,
    pub line: usize,
    pub last_line: usize,
    /// The expression that stands there, if it is known.
    pub text: Option<&'a str>,
}

impl<'a> Place<'a> {
    /// `None` for a place in a goal.
    pub fn of(place: &'a crwlf_curry::Place) -> Option<Self> {
        let crwlf_curry::Place { ref file, line, last_line, ref text, .. } = *place;
        (line > 0).then_some(Place { file, line, last_line, text: Some(text) })
    }
}

/// All that a file holds, and the bytes of its lines.
type Text<'a> = (&'a str, OnceCell<Vec<Range<usize>>>);

pub struct Guide<'a> {
    pub program: &'a Program,
    /// Those of a Curry program. Any other is its own source.
    pub places: Option<&'a Places>,
    /// For each symbol: the positions of its rules, whose it is, and the reason if it is opaque.
    symbols: Vec<(Vec<u32>, Owner, Option<&'a str>)>,
    /// The user's files, by their names.
    files: HashMap<&'a str, Text<'a>>,
}

impl<'a> Guide<'a> {
    pub fn new(loaded: &'a Loaded) -> Self {
        let (program, places) = (&loaded.source.program, loaded.language.places());
        let owner = |symbol| match (places.map(|it| it.function(symbol)), Generated::of(&program.symbol(symbol).name)) {
            (Some(None), _) | (None, Some(Generated::Generator)) => Owner::Library,
            (Some(Some(source)), _) if source.is_part => Owner::Part,
            (Some(Some(source)), _) if source.operation == "the goal" => Owner::Goal,
            (None, Some(Generated::Where(_))) => Owner::Part,
            (None, Some(Generated::Goal(_) | Generated::GoalPart)) => Owner::Goal,
            _ => Owner::User,
        };
        let mut symbols = Vec::from_iter(program.symbol_ids().map(|symbol| (Vec::new(), owner(symbol), None)));
        for (position, rule) in (0..).zip(program.rules()) {
            if let Node::Apply(function, _) = program.node(rule.head) {
                symbols[function.index()].0.push(position);
            }
        }
        // The user wrote the rules of `h'` for `h`, so they take the place of the rule that hands a call on to them.
        for (position, function, ordinary) in (0..program.rules().len()).filter_map(|rule| forwarding(program, rule)) {
            let moved = symbols[ordinary.index()].0.clone();
            let rules = &mut symbols[function.index()].0;
            rules.retain(|&rule| rule as usize != position);
            rules.splice(..0, moved);
        }
        loaded.source.opaque.iter().for_each(|(function, why)| symbols[function.index()].2 = Some(why.as_str()));
        let native =
            (0..program.rules().len()).filter_map(|rule| program.origin(rule)).map(|it| (it.file, it.file_text));
        let curry = places.into_iter().flat_map(Places::files).map(|file| (&*file.name, &*file.text));
        let files = native.chain(curry).map(|(name, text)| (name, (text, OnceCell::new()))).collect();
        Guide { program, places, symbols, files }
    }

    pub fn rules(&self, function: SymbolId) -> &[u32] {
        &self.symbols[function.index()].0
    }

    pub fn owner(&self, function: SymbolId) -> Owner {
        self.symbols[function.index()].1
    }

    pub fn is_opaque(&self, function: SymbolId) -> bool {
        self.symbols[function.index()].2.is_some()
    }

    /// The error that a function stands for, if it does.
    pub fn error(&self, function: SymbolId) -> Option<&'a str> {
        error_in(self.symbols[function.index()].2?)
    }

    pub fn source(&self, function: SymbolId) -> Option<&'a FunctionSource> {
        self.places?.function(function)
    }

    /// Where the user's code made a call, or the library call that led to it. The second result is the work.
    pub fn site(&self, heap: &Heap, call: Call) -> (Spot, usize) {
        let written = |node| {
            let parent = heap.parent(node)?;
            let owner = self.owner(heap.symbol(parent.call.node));
            (owner != Owner::Library).then(|| (owner, parent.rule, heap.node(node).term))
        };
        let (mut passed, mut work) = (None, 0);
        let is_library = self.owner(heap.symbol(call.node)) == Owner::Library;
        let made = heap.callers(call).find_map(|call| {
            work += 1;
            if is_library && passed.is_none() && self.is_apply(heap.symbol(call.node)) {
                passed = written(heap.resolve(heap.arguments(call)[0])).filter(|found| found.0 != Owner::Goal);
            }
            written(call.node)
        });
        // A library's function that was passed on is looked for where it is named, as in `f = head . g`.
        let found = passed.filter(|passed| made.is_none_or(|made| made.1 != passed.1)).or(made);
        (found.map_or(Spot::Goal, |(_, rule, term)| Spot::Call(rule, term)), work)
    }

    /// Whether it is the function by which a translation calls a function value.
    pub fn is_apply(&self, function: SymbolId) -> bool {
        self.places.is_some() && self.program.symbol(function).name == "apply"
    }

    /// The same for a call that has no rule, unless its rules are the user's.
    pub fn spot(&self, heap: &Heap, call: Call) -> (Spot, usize) {
        match heap.symbol(call.node) {
            function if self.owner(function) == Owner::Library => self.site(heap, call),
            function => (Spot::Rules(function), 0),
        }
    }

    /// `None` for the goal.
    pub fn place(&self, spot: Spot) -> Option<Place<'a>> {
        match (spot, self.places) {
            (Spot::Goal, _) => None,
            (Spot::Rules(function), Some(places)) => Place::of(&places.function(function)?.place),
            (Spot::Rules(function), None) => self.rule(*self.rules(function).first()?),
            (Spot::Call(rule, term), _) => self.call(rule, term).map_or_else(|| self.rule(rule), Place::of),
        }
    }

    /// The source of a call in a rule of a Curry program.
    pub fn call(&self, rule: u32, term: TermId) -> Option<&'a crwlf_curry::Place> {
        Some(&self.places?.rule(rule as usize)?.calls.iter().find(|call| call.term == term)?.place)
    }

    pub fn rule(&self, rule: u32) -> Option<Place<'a>> {
        if let Some(places) = self.places {
            return Some(Place { text: None, ..Place::of(&places.rule(rule as usize)?.place)? });
        }
        let origin = self.program.origin(rule as usize)?;
        Some(Place { file: origin.file, line: origin.line, last_line: origin.last_line, text: None })
    }

    /// A line of a file, from 1.
    pub fn line(&self, file: &str, number: usize) -> &'a str {
        let Some((text, known)) = self.files.get(file) else { return "" };
        known.get_or_init(|| lines(text)).get(number - 1).map_or("", |bytes| &text[bytes.clone()])
    }
}

/// The position, `h` and `h'`, if a rule is the `h(X) -> h'(X)` that stands before a `default` rule.
fn forwarding(program: &Program, position: usize) -> Option<(usize, SymbolId, SymbolId)> {
    let top = |term| if let Node::Apply(symbol, _) = program.node(term) { Some(symbol) } else { None };
    let [rule, default, ..] = &program.rules()[position..] else { return None };
    let Node::Apply(SymbolId::FAILS, &[negated]) = program.node(default.conditions.first()?.left) else { return None };
    let (function, ordinary) = (top(rule.head)?, top(rule.body)?);
    let has_shape = rule.conditions.is_empty() && (top(default.head), top(negated)) == (Some(function), Some(ordinary));
    (has_shape && program.origin(position)?.written?.starts_with("default ")).then_some((position, function, ordinary))
}

/// The error that the reason for an opaque function names, if it names one.
pub fn error_in(reason: &str) -> Option<&str> {
    reason.strip_prefix(crwlf_curry::RUNS_INTO_ERROR)
}

fn lines(text: &str) -> Vec<Range<usize>> {
    let ends = text.match_indices(['\n', '\r']).map(|end| end.0).filter(|&end| !text[end..].starts_with("\r\n"));
    ends.chain([text.len()]).scan(0, |start, end| Some(std::mem::replace(start, end + 1)..end)).collect()
}
