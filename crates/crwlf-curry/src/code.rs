//! The program while it is being translated: its symbols, and what each stands for.

use std::ops::{Index, IndexMut};

use crwlf_syntax::Relation;
use hashbrown::HashMap;

use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::expr::{Branch, Expr, Site, Sym, Var};
use crate::flat::Variable;
use crate::limits::MAX_WORK;
use crate::names::{self, Opacity};

pub struct Symbol {
    pub name: String,
    pub arity: usize,
    pub definition: Definition,
    /// Whether it stands for a free variable: its values are all those of some type.
    pub is_generator: bool,
    /// How many of its first arguments a primitive takes apart, without knowing about [`Builtin::unbound`].
    pub inspects: usize,
}

#[derive(Clone)]
pub enum Definition {
    Constructor,
    /// A constructor that stands for this symbol with its first arguments.
    Closure(Sym),
    /// A function, with its parameters.
    Body(Vec<Var>, Expr),
    Rules(Vec<Rule>),
    /// A function whose calls can never be decided.
    Opaque(Opacity),
}

#[derive(Clone)]
pub struct Rule {
    pub patterns: Vec<Expr>,
    pub body: Expr,
    pub conditions: Vec<Condition>,
}

impl Rule {
    pub fn new(patterns: impl IntoIterator<Item = Expr>, body: Expr) -> Self {
        Rule { patterns: patterns.into_iter().collect(), body, conditions: Vec::new() }
    }

    /// The body and the sides of the conditions.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        [&self.body].into_iter().chain(self.conditions.iter().flat_map(|condition| &condition.sides))
    }
}

#[derive(Clone)]
pub struct Condition {
    pub relation: Relation,
    pub sides: [Expr; 2],
}

impl Condition {
    pub fn joinable(left: Expr, right: Expr) -> Self {
        Condition { relation: Relation::Joinable, sides: [left, right] }
    }
}

/// The symbols of `runtime.crwl` that the translation treats specially.
#[derive(Clone, Copy)]
pub struct Builtin {
    pub truth: Sym,
    pub fails: Sym,
    pub failed: Sym,
    pub never: Sym,
    pub and: Sym,
    pub apply: Sym,
    pub total: Sym,
    pub bound: Sym,
    pub unify: Sym,
    pub plain: Sym,
    /// A constructor around a generator, by which `total` knows to leave it alone. Most programs do without.
    pub unbound: Sym,
}

pub struct Code {
    symbols: Vec<Symbol>,
    by_name: HashMap<String, Sym>,
    /// How many functions have asked for each name.
    copies: HashMap<String, u32>,
    variables: u32,
    /// The variables that FlatCurry declares, with their numbers there.
    pub declared: HashMap<Var, Variable>,
    work: u64,
    pub budget: Budget,
    pub builtin: Builtin,
    /// Whether, for all that the types say, a value that is brought to normal form may hold a function.
    pub normalises_functions: bool,
}

impl Code {
    /// A program with just the built-in symbols, whose rules are still to be loaded.
    pub fn new() -> Self {
        let [truth, fails, failed, never, and, apply, total, bound, unify, plain, unbound] =
            std::array::from_fn(Sym::new);
        let builtin = Builtin { truth, fails, failed, never, and, apply, total, bound, unify, plain, unbound };
        let (symbols, by_name, copies, budget, normalises_functions) = Default::default();
        let mut code = Code {
            symbols,
            by_name,
            copies,
            variables: 0,
            declared: HashMap::new(),
            work: 0,
            budget,
            builtin,
            normalises_functions,
        };
        let names = "true fails failed never and apply total bound unify plain unbound".split(' ');
        for (name, arity) in names.zip([0, 1, 0, 0, 2, 2, 1, 1, 2, 1, 1]) {
            code.named(name, arity);
        }
        code[fails].definition = Definition::Rules(Vec::new());
        code
    }

    pub fn symbols(&self) -> impl ExactSizeIterator<Item = Sym> + use<> {
        (0..self.symbols.len()).map(Sym::new)
    }

    pub fn find(&self, name: &str) -> Option<Sym> {
        self.by_name.get(name).copied()
    }

    /// A symbol of `runtime.crwl`.
    pub fn runtime(&self, name: &str) -> Sym {
        self.by_name[name]
    }

    /// The symbol of this name, which is made a constructor if it is new.
    pub fn named(&mut self, name: &str, arity: usize) -> Sym {
        *self.by_name.entry_ref(name).or_insert_with(|| {
            let definition = Definition::Constructor;
            self.symbols.push(Symbol { name: name.into(), arity, definition, is_generator: false, inspects: 0 });
            Sym::new(self.symbols.len() - 1)
        })
    }

    /// A new function, which is numbered if the name is taken. It has no rules until it is defined.
    pub fn fresh(&mut self, name: &str, arity: usize) -> Sym {
        let mut candidate = name.to_owned();
        while self.by_name.contains_key(&candidate) {
            let copies = self.copies.entry_ref(name).or_insert(1);
            *copies += 1;
            candidate = names::numbered(name, *copies);
        }
        let function = self.named(&candidate, arity);
        self[function].definition = Definition::Rules(Vec::new());
        function
    }

    pub fn define(&mut self, name: &str, parameters: Vec<Var>, body: Expr) -> Sym {
        let function = self.fresh(name, parameters.len());
        self[function].definition = Definition::Body(parameters, body);
        function
    }

    pub fn opaque(&mut self, opacity: Opacity, description: &str) -> Expr {
        let function = self.named(&names::opaque(opacity, description), 0);
        self[function].definition = Definition::Opaque(opacity);
        function.alone()
    }

    /// The constructor that stands for `target` with some arguments, but not all.
    pub fn closure(&mut self, target: Sym, held: usize) -> Sym {
        let closure = self.named(&names::closure(&self[target].name, held), held);
        self[closure].definition = Definition::Closure(target);
        closure
    }

    /// A constructor that only holds several results together.
    pub fn results(&mut self, count: usize) -> Sym {
        self.named(&names::numbered(names::RESULTS, count as u32), count)
    }

    /// `target` applied to as many arguments as it takes, or fewer.
    pub fn partial(&mut self, target: Sym, arguments: Vec<Expr>) -> Expr {
        let whole = arguments.len() == self[target].arity;
        if whole { target.of(arguments) } else { self.closure(target, arguments.len()).of(arguments) }
    }

    /// Whether it is a constructor of a value, which [`Builtin::unbound`] is not.
    pub fn is_data(&self, symbol: Sym) -> bool {
        symbol != self.builtin.unbound
            && matches!(self[symbol].definition, Definition::Constructor | Definition::Closure(_))
    }

    /// Whether it is a closure of a function, whose arguments a normal form leaves as they are.
    ///
    /// As in PAKCS, those of a constructor are evaluated even if some are missing.
    pub fn suspends(&self, symbol: Sym) -> bool {
        matches!(self[symbol].definition, Definition::Closure(target) if !self.is_data(target))
    }

    pub fn variable(&mut self) -> Var {
        self.variables += 1;
        Var(self.variables, Site::default())
    }

    pub fn variables(&mut self, count: usize) -> Vec<Var> {
        (0..count).map(|_| self.variable()).collect()
    }

    /// `body`, if `condition` is true. A conjunction becomes one guard after another.
    pub fn guard(&self, condition: Expr, body: Expr) -> Expr {
        let Builtin { truth, and, .. } = self.builtin;
        match condition {
            Expr::Apply(symbol, _) if symbol == truth => body,
            Expr::Apply(symbol, sides) if symbol == and => {
                sides.into_iter().rfold(body, |body, side| self.guard(side, body))
            }
            Expr::Case(first, mut rest) if self.is_guard(&rest) => {
                self.guard(*first, self.guard(rest[0].body.take(), body))
            }
            _ => Expr::unpack(condition, truth.alone(), body),
        }
    }

    /// A call of a function of `runtime.crwl` that takes its arguments apart.
    pub fn strict(&mut self, name: &str, arguments: Vec<Expr>) -> Expr {
        let function = self.runtime(name);
        self[function].inspects = arguments.len();
        function.of(arguments)
    }

    pub fn is_guard(&self, branches: &[Branch]) -> bool {
        matches!(branches, [only] if only.pattern.symbol() == Some(self.builtin.truth))
    }

    /// Counts steps of translation against the limit.
    pub fn spend(&mut self, steps: usize) -> Result<()> {
        self.work += steps as u64;
        if self.work > MAX_WORK {
            return Err(Error::new(format!("the program is too large: its translation takes over {MAX_WORK} steps")));
        }
        self.budget.spend(steps)
    }

    /// Counts a pass over an expression.
    pub fn spend_on(&mut self, expr: &Expr) -> Result<()> {
        self.spend(expr.nodes().count())
    }
}

impl Index<Sym> for Code {
    type Output = Symbol;

    fn index(&self, symbol: Sym) -> &Symbol {
        &self.symbols[symbol.index()]
    }
}

impl IndexMut<Sym> for Code {
    fn index_mut(&mut self, symbol: Sym) -> &mut Symbol {
        &mut self.symbols[symbol.index()]
    }
}
