//! Looks up the names of parsed statements, checks them, and builds their terms.

mod goal;
mod locals;
mod rule;

use hashbrown::{HashMap, HashSet};
use locals::Translated;

use crate::limits::{MAX_ARITY, MAX_NUMERAL};
use crate::name::{quoted, starts_variable, written};
use crate::parser::{Item, Shape, Term};
use crate::program::{CONS, Declared, NIL, SUCCESSOR, ZERO};
use crate::report::{Fault, Report, Source, Span};
use crate::{Kind, Program, SymbolId, TermId, slip};

/// An [`Item`] that has been looked up.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Resolved {
    Symbol(SymbolId),
    Variable(u32),
    Numeral { zero: SymbolId, successor: SymbolId, value: u32 },
}

impl Resolved {
    fn symbols(&self) -> impl Iterator<Item = SymbolId> + use<> {
        let symbols = match *self {
            Self::Symbol(symbol) => [Some(symbol), None],
            Self::Variable(_) => [None, None],
            Self::Numeral { zero, successor, .. } => [Some(zero), Some(successor)],
        };
        symbols.into_iter().flatten()
    }
}

/// A variable is left to the rule or goal that holds it.
enum Meaning<'t> {
    Fixed(Resolved),
    Variable(&'t str),
}

/// How the text uses a symbol that it has brought in.
#[derive(Clone, Copy)]
struct Usage {
    first: Span,
    first_in_pattern: Option<Span>,
    first_in_numeral: Option<Span>,
    count: u32,
}

pub(crate) struct Resolver<'a, 't> {
    pub program: &'a mut Program,
    pub report: &'a mut Report,
    pub source: Source<'t>,
    /// Set inside a `.rec` file, where every name must be declared: the variables of that file.
    pub rec_variables: Option<&'a HashSet<&'t str>>,
    /// The usage of the symbols from `first_new` on. Those that sugar made have none.
    usage: Vec<Option<Usage>>,
    first_new: usize,
    translated: Translated,
    /// Scratch space for one statement.
    variables: HashMap<&'t str, u32>,
    /// The name of each variable, by number.
    names: Vec<&'t str>,
    resolved: Vec<Resolved>,
    stack: Vec<TermId>,
}

impl<'a, 't> Resolver<'a, 't> {
    pub fn new(program: &'a mut Program, report: &'a mut Report, source: Source<'t>) -> Self {
        Self {
            first_new: program.symbols.len(),
            program,
            report,
            source,
            rec_variables: None,
            usage: Vec::new(),
            translated: Translated::default(),
            variables: HashMap::new(),
            names: Vec::new(),
            resolved: Vec::new(),
            stack: Vec::new(),
        }
    }

    /// Reports an error. The result is what a failed step returns.
    #[cold]
    fn refuse<T>(&mut self, fault: impl FnOnce(&Self) -> Fault) -> Option<T> {
        let mut report = std::mem::take(self.report);
        report.error(self.source, || fault(self));
        *self.report = report;
        None
    }

    fn usage(&self, symbol: SymbolId) -> Option<&Usage> {
        self.usage.get(symbol.index().checked_sub(self.first_new)?)?.as_ref()
    }

    fn usage_mut(&mut self, symbol: SymbolId) -> Option<&mut Usage> {
        self.usage.get_mut(symbol.index().checked_sub(self.first_new)?)?.as_mut()
    }

    fn name(&self, symbol: SymbolId) -> String {
        quoted(&self.program.symbol(symbol).name)
    }

    fn meaning(&mut self, item: Item) -> Option<Meaning<'t>> {
        let text = self.source.slice(item.span);
        let symbol = match item.shape {
            Shape::Name if self.program.is_rec() => return self.declared(text, item),
            Shape::Name => self.symbol(text, item.arity, item.span)?,
            Shape::Quoted => self.symbol(&text[1..text.len() - 1], item.arity, item.span)?,
            Shape::Nil => self.symbol(NIL, 0, item.span)?,
            Shape::Cons => self.symbol(CONS, 2, item.span)?,
            Shape::Variable => return self.variable(text, item),
            Shape::Numeral => return self.numeral(text, item),
            Shape::Bottom => self.with_arity(SymbolId::BOTTOM, item.arity, item.span)?,
            Shape::Fail => self.with_arity(SymbolId::FAIL, item.arity, item.span)?,
            Shape::True => SymbolId::TRUE,
        };
        Some(Meaning::Fixed(Resolved::Symbol(symbol)))
    }

    /// A bare word of a `.rec` file, or of a goal about one.
    fn declared(&mut self, text: &'t str, item: Item) -> Option<Meaning<'t>> {
        let declared = match self.rec_variables {
            Some(own) if own.contains(text) => Some(Declared::Variable),
            _ => self.program.declared.as_ref()?.get(text).copied(),
        };
        let symbol = match declared {
            Some(Declared::Variable) => return self.variable(text, item),
            Some(Declared::Symbol(symbol)) => self.with_arity(symbol, item.arity, item.span)?,
            None if self.rec_variables.is_some() => return self.undeclared(text, item.span),
            None if text.bytes().all(|byte| byte.is_ascii_digit()) => return self.numeral(text, item),
            None if item.arity == 0 && text.starts_with(starts_variable) => {
                if !text.starts_with('_') {
                    self.report.warn(self.source, || {
                        let message = format!("{} is not declared, so it is read as a free variable", quoted(text));
                        Fault::new(item.span, message, "if that is meant, start the name with `_`")
                    });
                }
                return self.variable(text, item);
            }
            None => self.symbol(text, item.arity, item.span)?,
        };
        Some(Meaning::Fixed(Resolved::Symbol(symbol)))
    }

    fn undeclared<T>(&mut self, name: &str, span: Span) -> Option<T> {
        self.refuse(|this| {
            let help = match slip::nearest(this.program, name) {
                _ if matches!(name, NIL | CONS) => "a .rec program has no list notation: use its constructors".into(),
                Some(near) => format!("did you mean {}?", this.name(near)),
                None => "declare it under CONS, OPNS or VARS".into(),
            };
            Fault::new(span, format!("{} is not declared", quoted(name)), help)
        })
    }

    fn variable(&mut self, name: &'t str, item: Item) -> Option<Meaning<'t>> {
        if item.arity == 0 {
            return Some(Meaning::Variable(name));
        }
        self.refuse(|this| {
            let help = match slip::nearest(this.program, name) {
                Some(near) => format!("did you mean {}?", this.name(near)),
                _ if this.program.is_rec() => "only constructors and operations take arguments".into(),
                _ => "start the name of a function or constructor with a small letter, or put it in backticks".into(),
            };
            Fault::new(item.span, format!("the variable {} cannot take arguments", quoted(name)), help)
        })
    }

    fn numeral(&mut self, digits: &str, item: Item) -> Option<Meaning<'t>> {
        let span = item.span;
        if item.arity > 0 {
            let help = "a name made of digits goes in backticks";
            return self.refuse(|_| Fault::new(span, "a numeral cannot take arguments", help));
        }
        let Some(value) = digits.parse::<u32>().ok().filter(|&value| value <= MAX_NUMERAL) else {
            return self.refuse(|_| {
                let message = format!("the numeral {} is above the limit of 10,000,000", quoted(digits));
                Fault::new(
                    span,
                    message,
                    "a numeral stands for that many nested `s`; write large numbers in binary, as lists of digits",
                )
            });
        };
        if let Some(left) = &mut self.program.sugar.numerals_left {
            let Some(rest) = left.checked_sub(value.into()) else {
                return self.refuse(|_| Fault::new(span, "the numerals are too large", "raise --max-memory"));
            };
            *left = rest;
        }
        let zero = self.numeral_symbol(ZERO, 0, span)?;
        let successor = if value == 0 { zero } else { self.numeral_symbol(SUCCESSOR, 1, span)? };
        Some(Meaning::Fixed(Resolved::Numeral { zero, successor, value }))
    }

    fn numeral_symbol(&mut self, name: &str, arity: u32, span: Span) -> Option<SymbolId> {
        let problem = match self.program.lookup(name).map(|id| self.program.symbol(id)) {
            Some(symbol) if symbol.kind == Kind::Function => "is a function".into(),
            Some(symbol) if symbol.arity != arity => format!("has {}", arguments(symbol.arity)),
            None if self.program.is_rec() => "is not declared".into(),
            _ => {
                let symbol = self.symbol(name, arity, span)?;
                if let Some(usage) = self.usage_mut(symbol) {
                    usage.first_in_numeral.get_or_insert(span);
                }
                return Some(symbol);
            }
        };
        self.refuse(|_| no_numerals(span, name, &problem))
    }

    /// The constructor or function of this name. A new name is a constructor until it heads a rule.
    fn symbol(&mut self, name: &str, arity: u32, span: Span) -> Option<SymbolId> {
        if let Some(symbol) = self.program.lookup(name) {
            if let Some(usage) = self.usage_mut(symbol) {
                usage.count += 1;
            }
            return self.with_arity(symbol, arity, span);
        }
        if self.program.is_rec() {
            return self.undeclared(name, span);
        }
        if arity > MAX_ARITY {
            return self.refuse(|_| too_many_arguments(span, name));
        }
        if matches!((name, arity), (NIL, 1..) | (CONS, 0 | 1 | 3..)) {
            let message = format!("the list constructor {} cannot have {}", quoted(name), arguments(arity));
            return self.refuse(|_| Fault::new(span, message, "choose another name"));
        }
        Some(self.introduce(name, arity, Kind::Constructor, span))
    }

    /// Adds a symbol whose name is still free.
    pub fn introduce(&mut self, name: &str, arity: u32, kind: Kind, first: Span) -> SymbolId {
        self.usage.resize(self.program.symbols.len() - self.first_new, None);
        self.usage.push(Some(Usage { first, first_in_pattern: None, first_in_numeral: None, count: 1 }));
        self.program.declare(name, arity, kind)
    }

    fn with_arity(&mut self, symbol: SymbolId, arity: u32, span: Span) -> Option<SymbolId> {
        let known = self.program.symbol(symbol).arity;
        if known == arity {
            return Some(symbol);
        }
        self.refuse(|this| {
            let (name, here, there) = (this.name(symbol), arguments(arity), arguments(known));
            let (message, help) = match this.usage(symbol) {
                Some(usage) => {
                    let line = this.source.line(usage.first);
                    let within = if usage.first_in_numeral == Some(usage.first) { "in the numeral " } else { "" };
                    (
                        format!("{name} has {here} here, but {there} {within}on line {line}"),
                        "a name has one arity: correct one of the uses, or rename it".into(),
                    )
                }
                None => (
                    format!("{name} has {here} here, but it takes {there}"),
                    format!("write it as {}", this.template(symbol)),
                ),
            };
            Fault::new(span, message, help)
        })
    }

    /// A use of the symbol with its arguments left open.
    fn template(&self, symbol: SymbolId) -> String {
        let symbol = self.program.symbol(symbol);
        match symbol.arity as usize {
            0 => quoted(&symbol.name),
            arity => quoted(&format!("{}({})", written(&symbol.name), vec!["_"; arity].join(", "))),
        }
    }

    /// Builds a term of the current statement, all of whose items have been resolved.
    fn build(&mut self, term: &Term) -> TermId {
        self.stack.clear();
        for &resolved in &self.resolved[term.clone()] {
            let built = match resolved {
                Resolved::Variable(number) => self.program.arena.variable(number),
                Resolved::Numeral { zero, successor, value } => self.program.numeral(zero, successor, value),
                Resolved::Symbol(symbol) => {
                    let first = self.stack.len() - self.program.symbol(symbol).arity as usize;
                    let built = self.program.apply(symbol, &self.stack[first..]);
                    self.stack.truncate(first);
                    built
                }
            };
            self.stack.push(built);
        }
        self.stack[0]
    }

    /// Warns of each suspect that looks like a slip for a symbol that `is_meant` allows.
    fn warn_of_slips(&mut self, suspects: &[SymbolId], is_meant: impl Fn(&Self, SymbolId) -> bool) -> Vec<SymbolId> {
        let slips = slip::find(self.program, suspects, |symbol| is_meant(self, symbol));
        for &(suspect, meant) in &slips {
            let span = self.usage(suspect).map(|usage| usage.first).unwrap_or_default();
            let (name, near) = (self.name(suspect), self.name(meant));
            let message = if self.program.is_call(meant) {
                format!("{name} has no rules, so it is a constructor")
            } else {
                format!("{name} is a constructor that no rule matches")
            };
            self.report.warn(self.source, || Fault::new(span, message, format!("did you mean {near}?")));
        }
        slips.into_iter().map(|(suspect, _)| suspect).collect()
    }
}

fn arguments(count: u32) -> String {
    match count {
        0 => "no arguments".into(),
        1 => "1 argument".into(),
        _ => format!("{count} arguments"),
    }
}

fn no_numerals(span: Span, name: &str, problem: &str) -> Fault {
    Fault::new(
        span,
        format!("a numeral stands for the constructors `z` and `s(_)`, but `{name}` {problem}"),
        format!("write the number out in the program's own constructors, or keep the name `{name}` for numerals"),
    )
}

pub(crate) fn too_many_arguments(span: Span, name: &str) -> Fault {
    let message = format!("{} has more arguments than the limit of 65,535", quoted(name));
    Fault::new(span, message, "group the arguments in a list")
}
