//! Which symbols lead to which.

use std::collections::BTreeSet;

use crate::code::{Code, Definition};
use crate::expr::{Expr, Sym};
use crate::names::Opacity;

/// A set of the symbols that there were when it was made.
pub struct Symbols(Vec<bool>);

impl Symbols {
    pub fn contains(&self, symbol: Sym) -> bool {
        self.0.get(symbol.index()) == Some(&true)
    }

    pub fn occur_in(&self, expr: &Expr) -> bool {
        expr.symbols().any(|symbol| self.contains(symbol))
    }
}

/// A function leads to the symbols in its definition, and a closure to its target.
pub struct Graph {
    /// The symbols that the goals lead to.
    pub reached: Symbols,
    /// For each symbol, the reached ones that lead directly to it.
    users: Vec<Vec<Sym>>,
}

impl Graph {
    pub fn new(code: &Code, goals: &[Sym]) -> Self {
        let mut users = vec![Vec::new(); code.symbols().len()];
        let reached = close(users.len(), goals.to_vec(), |symbol| {
            let used: Vec<_> = match &code[symbol].definition {
                Definition::Closure(target) => vec![*target],
                Definition::Body(_, body) => body.symbols().collect(),
                Definition::Rules(rules) => {
                    rules.iter().flat_map(|r| r.expressions()).flat_map(Expr::symbols).collect()
                }
                Definition::Constructor | Definition::Opaque(_) => Vec::new(),
            };
            used.iter().for_each(|used| users[used.index()].push(symbol));
            used
        });
        Graph { reached, users }
    }

    /// The symbols that lead directly to this one.
    pub fn users_of(&self, symbol: Sym) -> BTreeSet<Sym> {
        self.users[symbol.index()].iter().copied().collect()
    }

    /// The symbols that lead to one that passes the test.
    pub fn leading_to(&self, code: &Code, test: impl Fn(Sym) -> bool) -> Symbols {
        let start = code.symbols().filter(|&symbol| self.reached.contains(symbol) && test(symbol));
        close(self.users.len(), start.collect(), |symbol| self.users[symbol.index()].clone())
    }

    /// The same, if `apply` may be given any closure of the program.
    pub fn applying_or_leading_to(&self, code: &Code, test: impl Fn(Sym) -> bool) -> Symbols {
        let direct = self.leading_to(code, test);
        let is_closure = |symbol| matches!(code[symbol].definition, Definition::Closure(_));
        let through_apply = code.symbols().any(|symbol| is_closure(symbol) && direct.contains(symbol));
        self.leading_to(code, |symbol| direct.contains(symbol) || through_apply && symbol == code.builtin.apply)
    }
}

fn close(count: usize, mut pending: Vec<Sym>, mut next: impl FnMut(Sym) -> Vec<Sym>) -> Symbols {
    let mut found = vec![false; count];
    while let Some(symbol) = pending.pop() {
        if !std::mem::replace(&mut found[symbol.index()], true) {
            pending.extend(next(symbol));
        }
    }
    Symbols(found)
}

pub fn has_choice(expr: &Expr) -> bool {
    expr.nodes().any(|node| matches!(node, Expr::Or(..)))
}

impl Code {
    /// Whether the definition itself makes a choice.
    pub fn chooses(&self, symbol: Sym) -> bool {
        self[symbol].is_generator || matches!(&self[symbol].definition, Definition::Body(_, body) if has_choice(body))
    }

    pub fn is_error(&self, symbol: Sym) -> bool {
        matches!(self[symbol].definition, Definition::Opaque(Opacity::Error))
    }
}
