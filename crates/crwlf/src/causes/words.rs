//! Writes the nodes of a replay in the notation of the source.

use crwlf_check::Checked;
use crwlf_check::format::{self, FIRST_DECLARED};
use crwlf_notation::print::{Expr, Printer};
use crwlf_notation::{Notation, Role};
use crwlf_syntax::{Kind, Node, SymbolId, TermId};
use hashbrown::HashMap;

use super::guide::{Guide, Owner};
use super::heap::{Call, Ref};
use super::replay::Replay;

/// The most characters in a term.
pub const WIDTH: usize = 80;
/// The most nodes in one copy. This bounds the recursion.
const NODES: usize = 1_200;
/// The most work to evaluate one node that the replay had no need of, and all those of one term.
const SETTLE: [usize; 2] = [5_000, 40_000];

pub struct Words<'a> {
    pub guide: &'a Guide<'a>,
    pub printer: Printer<'a>,
    /// Whether to show what a translation added, and the insides of libraries.
    pub internals: bool,
    /// For each symbol of the source, its number in the certificate.
    numbers: Vec<Option<u32>>,
}

impl<'a> Words<'a> {
    pub fn new(guide: &'a Guide<'a>, checked: &'a Checked, notation: &'a dyn Notation, internals: bool) -> Self {
        let declared = (0..).zip(checked.symbols()).skip(FIRST_DECLARED as usize);
        let numbers: HashMap<_, u32> = declared
            .map(|(number, it)| ((it.name.as_str(), it.arity, it.kind == format::Kind::Variable), number))
            .collect();
        let numbers = (0..).zip(guide.program.symbols()).map(|(own, it)| match own {
            ..FIRST_DECLARED => Some(own),
            _ => numbers.get(&(it.name.as_str(), it.arity, it.kind == Kind::Variable)).copied(),
        });
        Words { guide, printer: Printer::new(checked, notation, WIDTH), internals, numbers: numbers.collect() }
    }

    fn symbol(&self, function: SymbolId) -> Option<&'a format::Symbol> {
        self.numbers[function.index()].map(|number| &self.printer.checked.symbols()[number as usize])
    }

    pub fn role(&self, function: SymbolId) -> Role {
        self.symbol(function).map_or(Role::Hidden, |symbol| self.printer.notation.role(symbol))
    }

    /// Whether a user could call it by its name.
    pub fn has_name(&self, function: SymbolId) -> bool {
        let name = self.symbol(function).and_then(|symbol| self.printer.notation.name(symbol));
        matches!(self.role(function), Role::Shown | Role::Folded) && !name.is_some_and(|name| name.starts_with('<'))
    }

    pub fn call(&self, replay: &mut Replay, call: Call) -> String {
        let (function, arguments) = (replay.heap.symbol(call.node), replay.heap.arguments(call).to_vec());
        self.write(replay, |copier| copier.apply(function, &arguments, |copier, &argument| copier.node(argument)))
    }

    pub fn value(&self, replay: &mut Replay, node: Ref) -> String {
        self.write(replay, |copier| copier.node(node))
    }

    /// A term of a rule of a `.crwl` or `.rec` program, as it is written there.
    pub fn in_rule(&self, replay: &mut Replay, rule: u32, term: TermId) -> String {
        let names = self.guide.program.origin(rule as usize).map(|origin| origin.variables).unwrap_or_default();
        let variable = |_: &mut Copier, number| Expr::Named(names.get(number as usize).copied().unwrap_or("_").into());
        self.write(replay, |copier| copier.term(term, &variable))
    }

    fn write(&self, replay: &mut Replay, copy: impl FnOnce(&mut Copier) -> Expr) -> String {
        let mut copier = Copier { words: self, replay, room: NODES, allowance: SETTLE[1] };
        let expr = copy(&mut copier);
        let work = NODES - copier.room + SETTLE[1] - copier.allowance;
        self.printer.work.set(self.printer.work.get() + work);
        self.printer.term(expr)
    }
}

struct Copier<'c, 'a, 'r> {
    words: &'c Words<'a>,
    replay: &'c mut Replay<'r>,
    room: usize,
    allowance: usize,
}

impl Copier<'_, '_, '_> {
    /// A value says more than the expression for it, and half of a number says nothing.
    fn node(&mut self, node: Ref) -> Expr {
        if self.replay.heap.data(node).is_none() {
            self.allowance = self.allowance.saturating_sub(self.replay.settle(node, self.allowance.min(SETTLE[0])));
        }
        if let Some((symbol, arguments)) = self.replay.heap.data(node).map(|(top, below)| (top, below.to_vec())) {
            return self.apply(symbol, &arguments, |copier, &argument| copier.node(argument));
        }
        let written = self.replay.heap.node(node);
        let first = written.within.map_or(0, |instance| self.replay.heap.instances[instance as usize].variables);
        self.term(written.term, &|copier, number| copier.node(copier.replay.heap.refs[(first + number) as usize]))
    }

    fn term(&mut self, term: TermId, variable: &dyn Fn(&mut Self, u32) -> Expr) -> Expr {
        let words = self.words;
        let is_nameless = |function| words.guide.owner(function) == Owner::Part && words.role(function) != Role::Shown;
        match words.guide.program.node(term) {
            Node::Variable(number) => variable(self, number),
            Node::Apply(symbol, _) if is_nameless(symbol) && !words.internals => Expr::Elided,
            Node::Apply(symbol, terms) => self.apply(symbol, terms, |copier, &term| copier.term(term, variable)),
        }
    }

    /// One argument must leave some room for those after it.
    fn apply<T>(&mut self, symbol: SymbolId, arguments: &[T], copy: impl Fn(&mut Self, &T) -> Expr) -> Expr {
        let (Some(left), Some(number)) = (self.room.checked_sub(arguments.len()), self.words.numbers[symbol.index()])
        else {
            return Expr::Elided;
        };
        self.room = left;
        let captured = self.words.guide.source(symbol).filter(|_| !self.words.internals).map_or(0, |it| it.captured);
        let arguments = &arguments[captured.min(arguments.len())..];
        let mut copies = Vec::with_capacity(arguments.len());
        for argument in arguments {
            let spare = if copies.len() + 1 < arguments.len() { self.room / 3 } else { 0 };
            self.room -= spare;
            copies.push(copy(self, argument));
            self.room += spare;
        }
        Expr::Apply(number, copies.into())
    }
}
