//! Terms for people. The time that one takes depends on the width, not on its size as a tree.

use std::borrow::Cow;
use std::cell::{OnceCell, RefCell};

use crwlf_check::format::{BOTTOM, FAIL, Kind};
use crwlf_check::{Checked, Head, TermId};
use hashbrown::HashMap;

/// The shortest chain of one symbol that is written as a power.
const POWER: u32 = 5;
/// The distance between the links of a chain whose length is remembered.
const STRIDE: usize = 32;
/// The characters of `, …`.
const MORE: usize = 3;

pub(crate) struct Printer<'a> {
    pub checked: &'a Checked,
    pub width: usize,
    chains: RefCell<HashMap<TermId, (u32, TermId)>>,
    has_successor: OnceCell<bool>,
}

/// How a term begins, and what stands between that and its closing bracket.
struct Start<'a> {
    text: Cow<'a, str>,
    inside: Option<Inside<'a>>,
}

#[derive(Clone, Copy)]
enum Inside<'a> {
    Arguments(&'a [TermId]),
    /// The base of a power.
    Base(TermId),
    /// The rest of a list.
    Elements(TermId),
    /// Only this closing bracket is left.
    End(char),
}

impl Start<'_> {
    /// The fewest characters that show something of the term.
    fn least(&self) -> usize {
        self.text.chars().count() + if self.inside.is_some() { "(…)".chars().count() } else { 0 }
    }
}

impl<'a> Printer<'a> {
    pub fn new(checked: &'a Checked, width: usize) -> Self {
        Printer { checked, width, chains: RefCell::default(), has_successor: OnceCell::new() }
    }

    pub fn term(&self, term: TermId) -> String {
        self.term_within(term, self.width)
    }

    pub fn term_within(&self, term: TermId, width: usize) -> String {
        self.whole(self.start(term), width).unwrap_or_else(|| self.abridged(self.start(term), width))
    }

    /// `name(arguments)`, which need not be a term of the certificate.
    pub fn call(&self, name: &str, arguments: &[TermId]) -> String {
        let start =
            || Start { text: name.into(), inside: (!arguments.is_empty()).then_some(Inside::Arguments(arguments)) };
        self.whole(start(), self.width).unwrap_or_else(|| self.abridged(start(), self.width))
    }

    pub fn whole_term(&self, term: TermId, width: usize) -> Option<String> {
        self.whole(self.start(term), width)
    }

    fn whole(&self, start: Start, width: usize) -> Option<String> {
        self.lay_out(start, width, false)
    }

    fn abridged(&self, start: Start, width: usize) -> String {
        if start.least() > width { None } else { self.lay_out(start, width, true) }.unwrap_or("…".into())
    }

    /// A term that is too wide has parts left out, or without `abridge` is given up.
    fn lay_out(&self, start: Start, width: usize, abridge: bool) -> Option<String> {
        let (mut text, mut column) = (String::new(), 0);
        // Each open bracket: what is left inside, the column by which that must end, and whether nothing is written yet.
        let mut open: Vec<(Inside, usize, bool)> = Vec::new();
        let mut next = Some((start, if abridge { width } else { usize::MAX }));
        while column <= width {
            let before = text.len();
            if let Some((start, end)) = next.take() {
                text += &start.text;
                if let Some(inside) = start.inside {
                    text.push(if matches!(inside, Inside::Elements(_)) { '[' } else { '(' });
                    open.push((inside, end - 1, true));
                }
            } else {
                let Some((inside, end, first)) = open.pop() else { return Some(text) };
                let (separator, term, rest) = match self.take(inside) {
                    Ok(taken) => taken,
                    Err(bracket) => {
                        text.push(bracket);
                        column += 1;
                        continue;
                    }
                };
                text += if first { "" } else { separator };
                let column = column + text.len() - before;
                let (start, room) = (self.start(term), end.saturating_sub(column));
                if start.least() + if matches!(rest, Inside::End(_)) { 0 } else { MORE } > room {
                    text += if matches!(inside, Inside::Elements(_)) { "…]" } else { "…)" };
                } else {
                    let share = if abridge { self.share(room, rest).max(start.least()) } else { room };
                    next = Some((start, column + share));
                    open.push((rest, end, false));
                }
            }
            column += text[before..].chars().count();
        }
        None
    }

    /// The next term inside a bracket with the separator before it, or else the closing bracket.
    fn take<'t>(&self, inside: Inside<'t>) -> Result<(&'static str, TermId, Inside<'t>), char> {
        match inside {
            Inside::End(bracket) => Err(bracket),
            Inside::Arguments([]) => Err(')'),
            Inside::Base(last) | Inside::Arguments(&[last]) => Ok((", ", last, Inside::End(')'))),
            Inside::Arguments([first, rest @ ..]) => Ok((", ", *first, Inside::Arguments(rest))),
            Inside::Elements(list) => Ok(match *self.checked.term(list).1 {
                [element, rest] if self.is(list, "[|]", 2) => {
                    (", ", element, if self.is(rest, "[]", 0) { Inside::End(']') } else { Inside::Elements(rest) })
                }
                _ => ("|", list, Inside::End(']')),
            }),
        }
    }

    /// The part of `room` that one term may take, so that a long one does not hide those after it.
    fn share(&self, room: usize, rest: Inside) -> usize {
        match rest {
            Inside::Arguments(later) => {
                let fair = room / (later.len() + 1);
                let wanted =
                    |&term| Some(self.start(term)).filter(|s| s.inside.is_none()).map_or(fair, |s| s.least() + 2);
                room.saturating_sub(later.iter().take(8).map(|term| wanted(term).min(fair).max(MORE)).sum())
            }
            Inside::Elements(_) => room - (room / 3).max(MORE),
            Inside::Base(_) | Inside::End(_) => room,
        }
    }

    fn start(&self, term: TermId) -> Start<'a> {
        let leaf = |text| Start { text, inside: None };
        let (symbol, arguments) = match self.checked.term(term) {
            (Head::Variable(number), _) => return leaf(format!("X{}", u64::from(number) + 1).into()),
            (Head::Symbol(symbol), arguments) => (symbol, arguments),
        };
        let name = self.name(symbol);
        match arguments {
            [] if self.is(term, "z", 0) && self.has_successor() => leaf("0".into()),
            [] => leaf(name.into()),
            [_, _] if self.is(term, "[|]", 2) => Start { text: "".into(), inside: Some(Inside::Elements(term)) },
            [_] => match self.chain(term) {
                (length, base) if self.is(term, "s", 1) && self.is(base, "z", 0) => leaf(length.to_string().into()),
                (length @ POWER.., base) => {
                    Start { text: format!("{name}^{length}").into(), inside: Some(Inside::Base(base)) }
                }
                _ => Start { text: name.into(), inside: Some(Inside::Arguments(arguments)) },
            },
            _ => Start { text: name.into(), inside: Some(Inside::Arguments(arguments)) },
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

    /// Whether a term starts with this constructor.
    fn is(&self, term: TermId, name: &str, arity: u32) -> bool {
        matches!(self.checked.term(term).0, Head::Symbol(symbol) if self.names(symbol as usize, name, arity))
    }

    fn names(&self, symbol: usize, name: &str, arity: u32) -> bool {
        let symbol = &self.checked.symbols()[symbol];
        symbol.arity == arity && symbol.name == name && symbol.kind == Kind::Constructor
    }

    /// Without `s`, a `z` is more likely a letter than a number.
    fn has_successor(&self) -> bool {
        *self.has_successor.get_or_init(|| (0..self.checked.symbols().len()).any(|symbol| self.names(symbol, "s", 1)))
    }

    /// How often a term repeats its unary symbol, and what stands below.
    fn chain(&self, top: TermId) -> (u32, TermId) {
        let (head, mut chains) = (self.checked.term(top).0, self.chains.borrow_mut());
        let (mut term, mut walked, mut marks) = (top, 0, Vec::new());
        let (below, base) = loop {
            let (here, arguments) = self.checked.term(term);
            if here != head {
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
        (below + walked as u32, base)
    }
}
