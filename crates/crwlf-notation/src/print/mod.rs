//! The printer behind [`readable`](crate::readable), for the renderer, which also prints what is no term of the
//! certificate. The time that a term takes depends on the width, not on its size as a tree.

mod sentence;

use std::borrow::Cow;
use std::cell::{Cell, OnceCell, RefCell};

use crwlf_check::format::{BOTTOM, FAIL, Kind};
use crwlf_check::{Checked, Head, TermId};
use hashbrown::HashMap;

use crate::notation::{Notation, Part};
pub use crate::term::Expr;
use crate::term::{Term, is_constructor, metered};
use sentence::inert;
pub use sentence::{Sentence, Verb, counted, shortened, thousands};

/// The shortest chain of one symbol that is written as a power.
const POWER: u32 = 5;
/// The distance between the links of a chain whose length is remembered.
const STRIDE: usize = 32;
/// The characters of `, …`.
const MORE: usize = 3;
/// The most work for each character, since a notation may read much and write nothing.
const WORK: usize = 64;

pub struct Printer<'a> {
    pub checked: &'a Checked,
    pub notation: &'a dyn Notation,
    pub width: usize,
    /// The arguments that were looked at, and the bytes that were written, whether they were kept or not.
    pub work: Cell<usize>,
    chains: RefCell<HashMap<TermId, (u32, TermId)>>,
    has_successor: OnceCell<bool>,
}

/// How a term begins, what stands inside it, and how it ends.
struct Start<'a> {
    open: Cow<'a, str>,
    inside: Inside<'a>,
    close: Cow<'a, str>,
}

/// The parts of a term that are still to be written.
enum Inside<'a> {
    Nothing,
    /// The arguments of a term from a position on.
    Arguments(Term<'a>, usize),
    /// The rest of a list, and whether that is all of it.
    Elements(Term<'a>, bool),
    /// The last part comes first.
    Parts(Vec<Part<'a>>),
}

fn characters(text: &str) -> usize {
    text.chars().count()
}

impl<'a> Start<'a> {
    fn leaf(text: impl Into<Cow<'a, str>>) -> Self {
        Start { open: text.into(), inside: Inside::Nothing, close: "".into() }
    }

    fn applied(name: &str, inside: Inside<'a>) -> Self {
        Start { open: format!("{name}(").into(), inside, close: ")".into() }
    }

    /// The characters that the whole term takes at least.
    fn promised(&self) -> usize {
        let parts = if let Inside::Parts(parts) = &self.inside { &parts[..] } else { &[] };
        characters(&self.open) + parts.iter().map(|part| characters(&part.before)).sum::<usize>()
    }

    /// The fewest characters that show something of the term.
    fn least(&self) -> usize {
        let inside = match &self.inside {
            Inside::Nothing => 0,
            Inside::Parts(parts) => parts.last().map_or(0, |first| characters(&first.before)) + 1,
            Inside::Arguments(..) | Inside::Elements(..) => 1,
        };
        characters(&self.open) + inside + characters(&self.close)
    }
}

impl<'a> Inside<'a> {
    fn is_empty(&self) -> bool {
        matches!(self, Inside::Nothing)
    }

    fn parts(mut parts: Vec<Part<'a>>) -> Self {
        parts.reverse();
        if parts.is_empty() { Inside::Nothing } else { Inside::Parts(parts) }
    }

    fn take(&mut self) -> Option<Part<'a>> {
        let part = |before: &'static str, term| Part { before: before.into(), term, context: 0 };
        let (taken, rest) = match std::mem::replace(self, Inside::Nothing) {
            Inside::Nothing => return None,
            Inside::Arguments(term, index) => (
                part(if index == 0 { "" } else { ", " }, term.argument(index)),
                (index + 1 < term.arity()).then(|| Inside::Arguments(term, index + 1)),
            ),
            Inside::Elements(list, first) if list.is("[|]", 2) => (
                part(if first { "" } else { ", " }, list.argument(0)),
                Some(list.argument(1)).filter(|rest| !rest.is("[]", 0)).map(|rest| Inside::Elements(rest, false)),
            ),
            Inside::Elements(tail, _) => (part("|", tail), None),
            Inside::Parts(mut parts) => (parts.pop()?, (!parts.is_empty()).then_some(Inside::Parts(parts))),
        };
        *self = rest.unwrap_or(Inside::Nothing);
        Some(taken)
    }
}

impl<'a> Printer<'a> {
    pub fn new(checked: &'a Checked, notation: &'a dyn Notation, width: usize) -> Self {
        Printer {
            checked,
            notation,
            width,
            work: Cell::new(0),
            chains: RefCell::default(),
            has_successor: OnceCell::new(),
        }
    }

    pub fn view(&self, expr: impl Into<Expr>) -> Term<'a> {
        Term::new(self.checked, expr)
    }

    pub fn term(&self, expr: impl Into<Expr>) -> String {
        self.term_within(expr, self.width)
    }

    pub fn term_within(&self, expr: impl Into<Expr>, width: usize) -> String {
        let term = self.view(expr);
        self.fitted(|| self.start(&term, 0, width), width)
    }

    /// A side of a constraint.
    pub fn side(&self, expr: impl Into<Expr>) -> String {
        let term = self.view(expr);
        self.fitted(|| self.start(&term, 1, self.width), self.width)
    }

    pub fn whole_term(&self, term: TermId, width: usize) -> Option<String> {
        self.lay_out(self.start(&self.view(term), 0, width), width, false)
    }

    /// The arguments of a call: `a` or `(a, b)`. In a notation of its own, it is the whole call.
    pub fn tuple(&self, call: &Expr) -> String {
        let call = self.view(call.clone());
        match call.arity() {
            _ if self.has_own_form(&call) => self.term(call.expr),
            0 => "()".into(),
            1 => self.term(call.argument(0).expr),
            _ => self.fitted(|| Start::applied("", Inside::Arguments(call.clone(), 0)), self.width),
        }
    }

    /// Whether a term is written in one piece, as a number is.
    pub fn is_literal(&self, term: TermId) -> bool {
        self.start(&self.view(term), 0, self.width).inside.is_empty()
    }

    pub fn has_own_form(&self, term: &Term<'a>) -> bool {
        self.notation.form(term, 0, 0).is_some()
    }

    fn fitted(&self, start: impl Fn() -> Start<'a>, width: usize) -> String {
        let abridged = || self.lay_out(Some(start()).filter(|start| start.least() <= width)?, width, true);
        self.lay_out(start(), width, false).or_else(abridged).unwrap_or("…".into())
    }

    /// A term that is too wide has parts left out, or without `abridge` is given up.
    fn lay_out(&self, start: Start<'a>, width: usize, abridge: bool) -> Option<String> {
        let (mut text, mut column) = (String::new(), 0);
        // Each term that is begun, and the column by which its inside must end.
        let mut open: Vec<(Start, usize)> = Vec::new();
        let mut next = Some((start, if abridge { width } else { usize::MAX }));
        let (began, mut promised) = (self.work.get(), 0);
        while column <= width && promised <= width {
            // A whole term pays as it goes, since its width may be vast.
            let earned = if abridge { width } else { column.max(promised) };
            let is_spent = self.work.get() - began > earned.saturating_add(WORK).saturating_mul(WORK);
            if is_spent && !abridge {
                break;
            }
            let before = text.len();
            if let Some((start, end)) = next.take() {
                promised += if abridge { 0 } else { start.promised() };
                text += &start.open;
                let end = end.saturating_sub(characters(&start.close));
                open.push((start, end));
            } else {
                let Some((outer, end)) = open.last_mut() else { return Some(inert(text)) };
                if let Some(part) = outer.inside.take() {
                    let lead = characters(&part.before);
                    let room = end.saturating_sub(column + lead);
                    let start = (!is_spent).then(|| self.start(&part.term, part.context, room.min(width)));
                    if room > 0 {
                        text += &part.before;
                    }
                    let more = if outer.inside.is_empty() { 0 } else { MORE };
                    if let Some(start) = start.filter(|start| start.least() + more <= room) {
                        let share = if abridge { self.share(room, &outer.inside).max(start.least()) } else { room };
                        next = Some((start, column + lead + share));
                    } else {
                        text += "…";
                        outer.inside = Inside::Nothing;
                    }
                } else {
                    text += &outer.close;
                    open.pop();
                }
            }
            column += characters(&text[before..]);
        }
        None
    }

    /// The part of `room` that one term may take, so that a long one does not hide those after it.
    fn share(&self, room: usize, rest: &Inside<'a>) -> usize {
        const LOOKED_AT: usize = 8;
        let (count, later): (usize, Vec<_>) = match rest {
            Inside::Nothing => return room,
            Inside::Elements(..) => return room - (room / 3).max(MORE),
            Inside::Parts(parts) if parts.len() > LOOKED_AT => return room - (room / 3).max(MORE),
            Inside::Parts(parts) => {
                (parts.len(), parts.iter().map(|p| (characters(&p.before), p.term.clone(), p.context)).collect())
            }
            Inside::Arguments(term, next) => {
                let later = (*next..term.arity()).take(LOOKED_AT).map(|index| (2, term.argument(index), 0));
                (term.arity() - next, later.collect())
            }
        };
        let fair = room / (count + 1);
        let wanted = |(lead, term, context): (usize, Term<'a>, u8)| {
            let leaf = Some(self.start(&term, context, fair)).filter(|start| start.inside.is_empty());
            leaf.map_or(fair, |leaf| leaf.least() + lead).min(fair).max(lead + 1)
        };
        room.saturating_sub(later.into_iter().map(wanted).sum())
    }

    fn start(&self, term: &Term<'a>, context: u8, width: usize) -> Start<'a> {
        let (start, looks) = metered(|| self.top(term, context, width));
        self.work.set(self.work.get() + 1 + looks + start.open.len() + start.close.len());
        start
    }

    fn top(&self, term: &Term<'a>, context: u8, width: usize) -> Start<'a> {
        let Some(symbol) = term.number() else {
            return Start::leaf(match &term.expr {
                Expr::Named(name) => name.to_string(),
                &Expr::Stored(variable) => self.checked.print_term(variable, usize::MAX),
                _ => "…".into(),
            });
        };
        if let Some(form) = self.notation.form(term, context, width) {
            return Start { open: form.open, inside: Inside::parts(form.parts), close: form.close };
        }
        let function = term.symbol().filter(|symbol| symbol.kind == Kind::Function);
        let name = function.and_then(|function| self.notation.name(function));
        let name = name.map_or(Cow::from(self.name(symbol)), Cow::from);
        match term.arity() {
            0 if term.is("z", 0) && self.has_successor() => Start::leaf("0"),
            0 => Start::leaf(name),
            2 if term.is("[|]", 2) => {
                Start { open: "[".into(), inside: Inside::Elements(term.clone(), true), close: "]".into() }
            }
            1 => match self.chain(term) {
                (length, base) if term.is("s", 1) && base.is("z", 0) => Start::leaf(length.to_string()),
                (length @ POWER.., term) => {
                    let base = Part { before: "".into(), term, context: 0 };
                    Start::applied(&format!("{name}^{length}"), Inside::Parts(vec![base]))
                }
                _ => Start::applied(&name, Inside::Arguments(term.clone(), 0)),
            },
            _ => Start::applied(&name, Inside::Arguments(term.clone(), 0)),
        }
    }

    pub fn name(&self, symbol: u32) -> &'a str {
        match (symbol, self.checked.print_symbol(symbol)) {
            (BOTTOM, _) => "⊥",
            (FAIL, _) => "F",
            (_, "F") => "_`F`",
            (_, name) => name,
        }
    }

    /// Without `s`, a `z` is more likely a letter than a number.
    fn has_successor(&self) -> bool {
        *self.has_successor.get_or_init(|| self.checked.symbols().iter().any(|symbol| is_constructor(symbol, "s", 1)))
    }

    /// How often a term repeats its unary symbol, and what stands below.
    fn chain(&self, top: &Term<'a>) -> (u32, Term<'a>) {
        let (mut term, mut length) = (top.clone(), 0);
        while let Some(symbol) = term.number().filter(|&symbol| Some(symbol) == top.number()) {
            let (links, base) = match &term.expr {
                &Expr::Stored(stored) => self.stored_chain(symbol, stored, Expr::Stored),
                Expr::Instance(part, values) => {
                    self.stored_chain(symbol, *part, |base| Expr::Instance(base, values.clone()))
                }
                _ => (1, term.argument(0).expr),
            };
            (term, length) = (self.view(base), length + links);
        }
        (length, term)
    }

    fn stored_chain(&self, symbol: u32, top: TermId, expr: impl Fn(TermId) -> Expr) -> (u32, Expr) {
        let mut chains = self.chains.borrow_mut();
        let (mut term, mut walked, mut marks) = (top, 0, Vec::new());
        let (below, base) = loop {
            let (here, arguments) = self.checked.term(term);
            if here != Head::Symbol(symbol) {
                break (0, term);
            }
            if let Some(&known) = chains.get(&term) {
                break known;
            }
            if walked % STRIDE == STRIDE - 1 {
                marks.push((term, walked));
            }
            (term, walked) = (arguments[0], walked + 1);
        };
        chains.extend(marks.into_iter().map(|(mark, depth)| (mark, (below + (walked - depth) as u32, base))));
        (below + walked as u32, expr(base))
    }
}
