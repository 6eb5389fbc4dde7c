//! Functional patterns, which evaluate no more of their argument than the match needs.
//!
//! The variables of `xs ++ [x] =:<= v` cannot be generated and then compared, since they may stand for parts of v that
//! have no value. So the pattern is unfolded, until it shows a constructor that v can be matched with:
//!
//! ```text
//! match v = (case v of [x] -> ([], x))
//!         ? (case v of y : w -> case match w of (ys, x) -> (y : ys, x))
//! ```
//!
//! What is left of it there, `ys ++ [x]`, has been seen before, and so is a call. A pattern that keeps growing, or that
//! gives a variable to a primitive, is left to `matches` of `runtime.crwl`.

mod matcher;
mod unfold;

use hashbrown::HashMap;

use self::matcher::Matchers;
use crate::code::{Code, Definition};
use crate::error::Result;
use crate::expr::{Expr, Sym, Var, free_variables};
use crate::graph::{Graph, Symbols, has_choice};
use crate::names::{self, Part};

/// What a variable is to the pattern in which it stands.
#[derive(Clone, PartialEq)]
enum Kind {
    /// It is still to be bound. If it never is, it has the values of this generator.
    Unknown(Expr),
    /// It holds nothing that a match could bind, as a part of the argument does not.
    Ground,
    /// It may hold a free variable.
    Other,
}

pub fn invert(code: &mut Code, goals: &[Sym]) -> Result<()> {
    let graph = Graph::new(code, goals);
    let choosing = graph.leading_to(code, |symbol| code.chooses(symbol));
    for function in graph.users_of(code.runtime("matches")) {
        if let Definition::Body(parameters, body) = code[function].definition.clone() {
            let name = names::part(&code[function].name, Part::Inner);
            let body = Pass { code, choosing: &choosing, name, kinds: HashMap::new() }.visit(body, Vec::new())?;
            code[function].definition = Definition::Body(parameters, body);
        }
    }
    Ok(())
}

struct Pass<'c> {
    code: &'c mut Code,
    choosing: &'c Symbols,
    /// The name for the functions that are made.
    name: String,
    kinds: HashMap<Var, Kind>,
}

impl Pass<'_> {
    /// `let free in expr`, with its patterns replaced.
    fn visit(&mut self, mut expr: Expr, mut free: Vec<(Var, Expr)>) -> Result<Expr> {
        let matches = self.code.runtime("matches");
        match &mut expr {
            Expr::Let(variable, bound, body) if self.generator(bound).is_some() => {
                free.push((*variable, bound.take()));
                return self.visit(body.take(), free);
            }
            Expr::Apply(symbol, _) if *symbol == matches => {
                return self.visit(self.code.guard(expr, self.code.builtin.truth.alone()), free);
            }
            Expr::Case(tested, branches) if tested.symbol() == Some(matches) && self.code.is_guard(branches) => {
                let outside = Vec::from_iter(free.extract_if(.., |it| tested.children()[1].mentions(it.0)));
                let inner = self.guard(tested.take(), branches[0].body.take(), free)?;
                return Ok(Expr::bind_all(outside, inner));
            }
            _ => {}
        }
        for child in expr.children_mut() {
            *child = self.visit(child.take(), Vec::new())?;
        }
        Ok(Expr::bind_all(free, expr))
    }

    /// `let free in pattern =:<= argument &> body`
    fn guard(&mut self, equation: Expr, body: Expr, mut free: Vec<(Var, Expr)>) -> Result<Expr> {
        let [pattern, argument] = equation.children()[..] else { unreachable!("`matches` has two arguments") };
        let own = Vec::from_iter(free.extract_if(.., |declared| pattern.mentions(declared.0)));
        self.kinds.extend(own.iter().map(|(variable, generator)| (*variable, Kind::Unknown(generator.clone()))));
        self.code.spend_on(&body)?;
        let wanted = self.unknowns(pattern, |variable| body.mentions(variable));

        // What a match binds is ground, unless the pattern turns out to leave some variable unbound.
        for kind in [Kind::Ground, Kind::Other] {
            let mut matchers = Matchers::new(self, pattern, kind.clone());
            let call = matchers.call(pattern.clone(), argument.clone(), &wanted);
            let (work, leaves_unbound) = (matchers.work, matchers.leaves_unbound);
            self.code.spend(work)?;
            match call {
                Some(_) if leaves_unbound && kind == Kind::Ground => {}
                Some(call) => {
                    self.kinds.extend(own.iter().map(|declared| (declared.0, kind.clone())));
                    return Ok(Expr::unpack(call, self.results(&wanted), self.visit(body, free)?));
                }
                None => break,
            }
        }
        self.kinds.extend(own.iter().map(|declared| (declared.0, Kind::Other)));
        let body = self.visit(body, free)?;
        Ok(Expr::bind_all(own, self.code.guard(equation, body)))
    }

    /// The generator, if this is what a free variable is bound to.
    fn generator(&self, bound: &Expr) -> Option<Sym> {
        match bound {
            Expr::Apply(mark, inner) if *mark == self.code.builtin.unbound => inner[0].symbol(),
            _ => bound.symbol().filter(|&symbol| self.code[symbol].is_generator),
        }
    }

    fn kind(&self, variable: Var) -> &Kind {
        self.kinds.get(&variable).unwrap_or(&Kind::Other)
    }

    fn is_unknown(&self, variable: Var) -> bool {
        matches!(self.kind(variable), Kind::Unknown(_))
    }

    /// Those of an expression that pass the test, in the order of their first use.
    fn unknowns(&self, expr: &Expr, test: impl Fn(Var) -> bool) -> Vec<Var> {
        let variables = free_variables([expr]).into_iter();
        variables.filter(|&variable| self.is_unknown(variable) && test(variable)).collect()
    }

    /// Whether it is to be unfolded. If not, it can be evaluated like any other expression.
    fn is_open(&self, expr: &Expr) -> bool {
        self.choosing.occur_in(expr) || has_choice(expr) || !self.unknowns(expr, |_| true).is_empty()
    }

    /// The kind of the parts of an expression without unknowns.
    fn kind_of(&self, expr: &Expr) -> Kind {
        let variables = free_variables([expr]);
        let is_ground = !self.is_open(expr) && variables.iter().all(|&variable| *self.kind(variable) == Kind::Ground);
        if is_ground { Kind::Ground } else { Kind::Other }
    }

    /// What a matcher returns.
    fn results(&mut self, variables: &[Var]) -> Expr {
        if variables.is_empty() { self.code.builtin.truth } else { self.code.results(variables.len()) }.on(variables)
    }
}
