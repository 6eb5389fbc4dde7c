//! The printer behind [`readable`](crate::readable), for the renderer, which also prints what is no term of the
//! certificate. The time that a term takes depends on the width, not on its size as a tree.

mod sentence;

use std::cell::{Cell, OnceCell, RefCell};

use crwlf_check::format::{BOTTOM, FAIL, FALSE, Kind, TRUE};
use crwlf_check::{Checked, Head, TermId};
use hashbrown::HashMap;

use crate::notation::{Form, Notation, Part};
pub use crate::term::Expr;
use crate::term::{Term, is_constructor, metered};
pub use sentence::{Sentence, Verb, counted, inert, shortened, thousands};

/// The shortest chain of one symbol that is written as a power.
const POWER: u32 = 5;
/// The distance between the links of a chain whose length is remembered.
const STRIDE: usize = 32;
/// The characters of `, …`.
const MORE: usize = 3;
/// The most later parts that one leaves room for one by one.
const LOOKED_AT: usize = 8;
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

fn characters(text: &str) -> usize {
    text.chars().count()
}

/// The parts of a form that is being written come last first, so that the next is popped.
impl Form<'_> {
    /// The fewest characters that show something of the term.
    fn least(&self) -> usize {
        let inside = self.parts.last().map_or(0, |first| characters(&first.before) + 1);
        characters(&self.open) + inside + characters(&self.close)
    }
}

/// `open a, b close`, with no more terms than it takes to overflow the width.
fn commas<'a>(open: String, terms: impl Iterator<Item = Term<'a>>, width: usize) -> Form<'a> {
    let part = |form: Form<'a>, (index, term)| form.part(if index == 0 { "" } else { ", " }, term, 0);
    terms.take(width / 2 + 2).enumerate().fold(Form::new(open), part)
}

impl<'a> Printer<'a> {
    pub fn new(checked: &'a Checked, notation: &'a dyn Notation, width: usize) -> Self {
        let (work, chains, has_successor) = Default::default();
        Printer { checked, notation, width, work, chains, has_successor }
    }

    pub fn view(&self, expr: impl Into<Expr>) -> Term<'a> {
        Term::new(self.checked, expr)
    }

    pub fn term(&self, expr: impl Into<Expr>) -> String {
        self.term_within(expr, self.width)
    }

    pub fn term_within(&self, expr: impl Into<Expr>, width: usize) -> String {
        self.fitted(&self.view(expr), 0, width)
    }

    pub fn whole_term(&self, term: TermId, width: usize) -> Option<String> {
        self.lay_out(self.start(&self.view(term), 0, width), width, false)
    }

    /// `a = b, if c = d and e = f`. An equation with `true` is just its left side, and a false one is a contradiction.
    pub fn implication(&self, hypotheses: &[[Expr; 2]], conclusion: &[Expr; 2]) -> String {
        let truth = |side: &Expr| self.view(side.clone()).number().filter(|it| [TRUE, FALSE].contains(it));
        let equation = |[left, right]: &[Expr; 2]| match (truth(left), truth(right)) {
            (None, Some(TRUE)) => self.term(left.clone()),
            _ => [left, right].map(|side| self.term(side.clone())).join(" = "),
        };
        let assumed = Vec::from_iter(hypotheses.iter().map(equation)).join(" and ");
        match conclusion.each_ref().map(truth) {
            _ if assumed.is_empty() => equation(conclusion),
            [Some(left), Some(right)] if left != right => format!("it cannot be that {assumed}"),
            _ => format!("{}, if {assumed}", equation(conclusion)),
        }
    }

    /// The arguments of a call: `a` or `(a, b)`. In a notation of its own, it is the whole call.
    pub fn tuple(&self, call: &Expr) -> String {
        let call = self.view(call.clone());
        let mut form = commas("(".into(), call.arguments(), self.width).close(")");
        form.parts.reverse();
        match call.arity() {
            _ if self.has_own_form(&call) => self.term(call.expr),
            1 => self.term(call.argument(0).expr),
            _ => self.fit(form, self.width),
        }
    }

    /// Whether a term is written in one piece, as a number is.
    pub fn is_literal(&self, term: TermId) -> bool {
        self.start(&self.view(term), 0, self.width).parts.is_empty()
    }

    pub fn has_own_form(&self, term: &Term<'a>) -> bool {
        self.notation.form(term, 0, 0).is_some()
    }

    pub(crate) fn fitted(&self, term: &Term<'a>, context: u8, width: usize) -> String {
        self.fit(self.start(term, context, width), width)
    }

    fn fit(&self, form: Form<'a>, width: usize) -> String {
        let whole = self.lay_out(form.clone(), width, false);
        whole.or_else(|| self.lay_out(form, width, true)).unwrap_or("…".into())
    }

    /// A term that is too wide has parts left out, or without `abridge` is given up.
    fn lay_out(&self, form: Form<'a>, width: usize, abridge: bool) -> Option<String> {
        let (mut text, mut column, mut promised, began) = (String::new(), 0, 0, self.work.get());
        // Each term that is begun, and the column by which its inside must end.
        let mut open: Vec<(Form, usize)> = Vec::new();
        let mut next = Some((form, if abridge { width } else { usize::MAX }));
        while column <= width && (abridge || promised <= width) {
            // A whole term pays as it goes, since its width may be vast.
            let earned = if abridge { width } else { column.max(promised) };
            let is_spent = self.work.get() - began > earned.saturating_add(WORK).saturating_mul(WORK);
            let before = text.len();
            if is_spent && !abridge {
                break;
            } else if let Some((form, end)) = next.take() {
                promised += form.parts.iter().map(|part| characters(&part.before)).sum::<usize>();
                text += &form.open;
                let end = end.saturating_sub(characters(&form.close));
                open.push((form, end));
            } else {
                let Some((outer, end)) = open.last_mut() else { return Some(inert(text)) };
                if let Some(part) = outer.parts.pop() {
                    let (lead, more) = (characters(&part.before), if outer.parts.is_empty() { 0 } else { MORE });
                    let room = end.saturating_sub(column + lead);
                    let form = (!is_spent).then(|| self.start(&part.term, part.context, room.min(width)));
                    text += if room > 0 { &part.before } else { "" };
                    if let Some(form) = form.filter(|form| form.least() + more <= room) {
                        let share = if abridge { self.share(room, &outer.parts).max(form.least()) } else { room };
                        next = Some((form, column + lead + share));
                    } else {
                        text += "…";
                        outer.parts.clear();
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
    fn share(&self, room: usize, later: &[Part<'a>]) -> usize {
        let fair = room / (later.len() + 1);
        let wanted = |part: &Part<'a>| {
            let leaf = Some(self.start(&part.term, part.context, fair)).filter(|form| form.parts.is_empty());
            let lead = characters(&part.before);
            leaf.map_or(fair, |leaf| leaf.least() + lead).min(fair).max(lead + 1)
        };
        room.saturating_sub(if later.len() > LOOKED_AT { (room / 3).max(MORE) } else { later.iter().map(wanted).sum() })
    }

    /// The form of a term, ready to be written, and paid for.
    fn start(&self, term: &Term<'a>, context: u8, width: usize) -> Form<'a> {
        let own = || term.number().and_then(|_| self.notation.form(term, context, width));
        let (mut form, looks) = metered(|| own().unwrap_or_else(|| self.plain(term, width)));
        self.work.set(self.work.get() + 1 + looks + form.open.len() + form.close.len());
        form.parts.reverse();
        form
    }

    /// The form that a term has in `.crwl`.
    fn plain(&self, term: &Term<'a>, width: usize) -> Form<'a> {
        let Some(symbol) = term.number() else {
            return Form::new(match &term.expr {
                Expr::Named(name) => name.to_string(),
                &Expr::Variable(number) => {
                    let letters =
                        if self.has_own_form(&self.view(Expr::Apply(TRUE, [].into()))) { "xyzuvw" } else { "XYZUVW" };
                    format!(
                        "{}{}",
                        &letters[number as usize % 6..][..1],
                        Some(number / 6).filter(|&it| it > 0).map_or(String::new(), |it| it.to_string())
                    )
                }
                &Expr::Stored(variable) => self.checked.print_term(variable, usize::MAX),
                _ => "…".into(),
            });
        };
        let function = term.symbol().filter(|symbol| symbol.kind == Kind::Function);
        let name =
            function.and_then(|function| self.notation.name(function)).unwrap_or_else(|| self.name(symbol).into());
        match (term.arity(), (term.arity() == 1).then(|| self.chain(term))) {
            (0, _) => Form::new(if term.is("z", 0) && self.has_successor() { "0".into() } else { name }),
            (_, Some((length, base))) if term.is("s", 1) && base.is("z", 0) => Form::new(length.to_string()),
            (_, Some((length @ POWER.., base))) => Form::new(format!("{name}^{length}(")).part("", base, 0).close(")"),
            _ if term.is("[|]", 2) => {
                let mut rest = term.clone();
                let element = || rest.is("[|]", 2).then(|| (rest.argument(0), rest = rest.argument(1)).0);
                let form = commas("[".into(), std::iter::from_fn(element), width);
                if rest.is("[]", 0) { form } else { form.part("|", rest, 0) }.close("]")
            }
            _ => commas(name + "(", term.arguments(), width).close(")"),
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
