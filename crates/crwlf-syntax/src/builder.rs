//! Makes a program from symbols, terms and rules, for translators that have no text.

use std::fmt;

use hashbrown::{HashMap, HashSet};

use crate::limits::{MAX_ARITY, MAX_NAME_BYTES};
use crate::name::{is_forbidden, quoted};
use crate::program::{CONS, NIL};
use crate::{Condition, Kind, Node, Program, Relation, Rule, SymbolId, TermId};

/// Why a symbol, a term or a rule cannot be part of a well-formed program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BuildError(String);

impl fmt::Display for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for BuildError {}

/// What a term holds, so that a shared term is looked at once.
#[derive(Clone, Copy, Default)]
struct Contents {
    /// One more than the highest number of a variable, or 0.
    variables: u32,
    has_call: bool,
}

/// Builds a [`Program`], and refuses whatever would make it ill formed.
///
/// Ids stay valid in the finished program, where [`Program::apply`] makes the terms of goals.
/// A method panics if it is given an id of another program.
///
/// ```
/// use crwlf_syntax::{Builder, Goal, SymbolId};
///
/// let mut builder = Builder::new();
/// let second = builder.function("second", 2)?;
/// let (x, y) = (builder.variable(7), builder.variable(3));
/// let head = builder.apply(second, &[x, y])?;
/// builder.rule(head, y, Vec::new())?;
/// let mut program = builder.finish()?;
/// assert_eq!(program.to_string(), "second(X1, X2) -> X2.\n");
///
/// let truth = program.apply(SymbolId::TRUE, &[]);
/// let goal = Goal::Evaluate(program.apply(second, &[truth, truth]));
/// assert_eq!(program.goal_text(&goal, 80), "second(true, true)");
/// # Ok::<(), crwlf_syntax::BuildError>(())
/// ```
#[derive(Clone)]
pub struct Builder {
    program: Program,
    contents: Vec<Contents>,
}

impl Default for Builder {
    fn default() -> Self {
        Self::new()
    }
}

impl Builder {
    /// Starts with the built-in symbols and no rules.
    pub fn new() -> Self {
        let mut builder = Self { program: Program::new(), contents: Vec::new() };
        builder.note_change();
        builder
    }

    /// The symbols, terms and rules so far. A function may still lack its rules.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The constructor of this name, which is declared if it is new.
    ///
    /// # Errors
    ///
    /// If a certificate cannot hold the name or the arity, or the name has another meaning.
    pub fn constructor(&mut self, name: &str, arity: u32) -> Result<SymbolId, BuildError> {
        self.symbol(name, arity, Kind::Constructor)
    }

    /// The function of this name, which is declared if it is new. It must get a rule.
    ///
    /// # Errors
    ///
    /// As for [`constructor`](Self::constructor).
    pub fn function(&mut self, name: &str, arity: u32) -> Result<SymbolId, BuildError> {
        self.symbol(name, arity, Kind::Function)
    }

    fn symbol(&mut self, name: &str, arity: u32, kind: Kind) -> Result<SymbolId, BuildError> {
        let is_list = matches!((name, arity, kind), (NIL, 0, Kind::Constructor) | (CONS, 2, Kind::Constructor));
        let problem = match self.program.lookup(name) {
            Some(id) if (self.program.symbol(id).arity, self.program.symbol(id).kind) == (arity, kind) => {
                return Ok(id);
            }
            Some(_) => "is already declared, with another kind or arity",
            None if !(1..=MAX_NAME_BYTES).contains(&name.len()) => "must have 1 to 1,024 bytes",
            None if name.contains(|c| c == '`' || is_forbidden(c)) => "holds a backtick or an invisible character",
            None if arity > MAX_ARITY => "has more arguments than the limit of 65,535",
            None if matches!(name, NIL | CONS) && !is_list => "is kept for lists",
            None => {
                let id = self.program.declare(name, arity, kind);
                self.note_change();
                return Ok(id);
            }
        };
        Err(BuildError(format!("the name {} {problem}", quoted(&name.replace(is_forbidden, "\u{fffd}")))))
    }

    /// A variable of a rule. Any numbers will do, but memory is taken for all smaller ones.
    pub fn variable(&mut self, number: u32) -> TermId {
        self.program.arena.variable(number)
    }

    /// The term `symbol(arguments)`.
    ///
    /// # Errors
    ///
    /// If the number of arguments is not the arity, or the symbol is ⊥ or F, which no rule may hold.
    pub fn apply(&mut self, symbol: SymbolId, arguments: &[TermId]) -> Result<TermId, BuildError> {
        if matches!(symbol, SymbolId::BOTTOM | SymbolId::FAIL) {
            return Err(self.error(symbol, "cannot be used in a rule"));
        }
        if self.program.symbol(symbol).arity as usize != arguments.len() {
            return Err(self.error(symbol, "is given the wrong number of arguments"));
        }
        match symbol {
            SymbolId::FAILS => {
                [SymbolId::TRUE, SymbolId::FALSE].into_iter().for_each(|t| self.program.sugar.mention(t))
            }
            _ => self.program.sugar.mention(symbol),
        }
        Ok(self.program.apply(symbol, arguments))
    }

    /// Adds `head -> body <= conditions`, with its variables numbered anew in the order of the head.
    ///
    /// # Errors
    ///
    /// Unless the head is a function applied to linear patterns that hold every variable of the rule,
    /// and each condition is `==` or `<>`.
    pub fn rule(&mut self, head: TermId, body: TermId, conditions: Vec<Condition>) -> Result<(), BuildError> {
        self.summarise();
        let (function, patterns) = match self.program.node(head) {
            Node::Apply(top, patterns) if self.program.symbol(top).kind == Kind::Function => (top, patterns),
            Node::Apply(top, _) => return Err(self.error(top, "is not a function, so no rule can define it")),
            Node::Variable(_) => return Err(BuildError("a rule cannot define a variable".into())),
        };
        if patterns.iter().any(|pattern| self.contents[pattern.index()].has_call) {
            return Err(self.error(function, "has a rule with a call in a pattern"));
        }
        if conditions.iter().any(|c| !matches!(c.relation, Relation::Joinable | Relation::Divergent)) {
            return Err(self.error(function, "has a condition that is neither `==` nor `<>`"));
        }
        let numbers = self.numbers(head).ok_or_else(|| self.error(function, "has a variable twice in a head"))?;
        let mut rule = Rule { head, body, conditions, variables: numbers.len() as u32 };
        let is_numbered = (0..).zip(&numbers).all(|(new, &old)| new == old);
        let is_closed = match is_numbered {
            true => rule.terms().all(|term| self.contents[term.index()].variables <= rule.variables),
            false => self.renumber(&mut rule, &numbers),
        };
        if !is_closed {
            return Err(self.error(function, "has a rule with a variable that its head lacks"));
        }
        self.program.rules.push(rule);
        self.note_change();
        Ok(())
    }

    /// The program.
    ///
    /// # Errors
    ///
    /// If a function has no rule. One that is meant to have no value needs a rule that always fails.
    pub fn finish(self) -> Result<Program, BuildError> {
        if let Some(&function) = self.program.functions_without_rules().first() {
            return Err(self.error(function, "is a function without rules"));
        }
        Ok(self.program)
    }

    /// Keeps [`program`](Self::program) true after a new symbol or rule.
    fn note_change(&mut self) {
        self.program.own_symbols = self.program.symbols.len();
        self.program.calls_fails.take();
    }

    fn error(&self, symbol: SymbolId, problem: &str) -> BuildError {
        BuildError(format!("{} {problem}", quoted(&self.program.symbol(symbol).name)))
    }

    /// Extends `contents` to the terms made since the last rule.
    fn summarise(&mut self) {
        for term in self.program.arena.ids_from(self.contents.len()) {
            let contents = match self.program.node(term) {
                Node::Variable(number) => Contents { variables: number + 1, has_call: false },
                Node::Apply(symbol, arguments) => {
                    let inner = || arguments.iter().map(|argument| self.contents[argument.index()]);
                    Contents {
                        variables: inner().map(|inner| inner.variables).max().unwrap_or(0),
                        has_call: self.program.is_call(symbol) || inner().any(|inner| inner.has_call),
                    }
                }
            };
            self.contents.push(contents);
        }
    }

    /// The variables of a head from left to right, if it is linear.
    fn numbers(&self, head: TermId) -> Option<Vec<u32>> {
        let (mut numbers, mut seen, mut pending) = (Vec::new(), HashSet::new(), vec![head]);
        while let Some(term) = pending.pop() {
            match self.program.node(term) {
                Node::Variable(number) if seen.insert(number) => numbers.push(number),
                Node::Variable(_) => return None,
                Node::Apply(_, arguments) => {
                    pending.extend(arguments.iter().rev().filter(|a| self.contents[a.index()].variables > 0));
                }
            }
        }
        Some(numbers)
    }

    /// Gives each variable its position in `numbers` as its number, and tells whether all had one.
    fn renumber(&mut self, rule: &mut Rule, numbers: &[u32]) -> bool {
        let arena = &mut self.program.arena;
        let pairs = (0..).zip(numbers).map(|(new, &old)| (arena.variable(old), arena.variable(new)));
        let mut done: HashMap<_, _> = pairs.collect();
        rule.terms_mut().for_each(|term| *term = self.program.rewrite(*term, &mut done, |symbol| symbol));
        done.keys().filter(|&&term| matches!(self.program.node(term), Node::Variable(_))).count() == numbers.len()
    }
}
