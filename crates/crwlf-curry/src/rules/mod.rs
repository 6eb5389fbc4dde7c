//! From first-order code to rewrite rules.
//!
//! `case`s on parameters become patterns, choices become overlapping rules, and guards become conditions. Whatever
//! else needs a `case` or a `let` gets a function of its own.

mod generic;
mod inline;

use std::collections::VecDeque;

use hashbrown::{HashMap, HashSet};

use crate::code::{Code, Condition, Definition, Rule};
use crate::error::Result;
use crate::expr::{Branch, Expr, Site, Sym, Var, free_variables};
use crate::graph::{self, Graph, Symbols};
use crate::names::{self, Part};

/// The functions that the goals reach, each with its rules, in the order in which they are first used.
pub fn make(code: &mut Code, goals: &[Sym]) -> Result<Vec<(Sym, Vec<Rule>)>> {
    let mode = Mode::of(code, goals);
    let (seen, order, rules, pending) = Default::default();
    let mut maker = Maker { code, mode, seen, order, rules, pending };
    goals.iter().for_each(|&goal| maker.need(goal));
    while let Some(symbol) = maker.pending.pop_front() {
        maker.define(symbol)?;
    }
    maker.define_generic();
    Ok(maker.order.iter().filter_map(|function| maker.rules.remove_entry(function)).collect())
}

/// What a program needs beyond the plain translation.
struct Mode {
    /// It can call `error`. So it must be evaluated in Curry's order: a failure further on must not hide the error.
    sequential: bool,
    /// The constructors of the types whose unbound variables are marked. It is empty if none are.
    marked: HashSet<Sym>,
    /// A normal form may hold a closure with arguments, which `X == X` would look into.
    closures: bool,
    erring: Symbols,
    choosing: Symbols,
}

impl Mode {
    fn of(code: &Code, goals: &[Sym]) -> Self {
        let graph = Graph::new(code, goals);
        let reached = || code.symbols().filter(|&symbol| graph.reached.contains(symbol));
        let mut marked = HashSet::new();
        if [code.builtin.bound, code.builtin.unbound].iter().all(|&symbol| graph.reached.contains(symbol)) {
            for generator in reached().filter(|&symbol| code[symbol].is_generator) {
                if let Definition::Rules(rules) = &code[generator].definition {
                    marked.extend(rules.iter().filter_map(|rule| rule.body.symbol()));
                }
            }
        }
        Mode {
            sequential: reached().any(|symbol| code.is_error(symbol)),
            marked,
            closures: code.normalises_functions && reached().any(|s| code.suspends(s) && code[s].arity > 0),
            erring: graph.applying_or_leading_to(code, |symbol| code.is_error(symbol)),
            choosing: graph.applying_or_leading_to(code, |symbol| code.chooses(symbol)),
        }
    }

    fn marks(&self) -> bool {
        !self.marked.is_empty()
    }

    /// A condition holds once one alternative is true, even if another is an error.
    fn can_be_condition(&self, guard: &Expr) -> bool {
        !(self.erring.occur_in(guard) && (graph::has_choice(guard) || self.choosing.occur_in(guard)))
    }
}

/// The left side of a rule, as far as it is known.
#[derive(Clone)]
struct Head {
    function: Sym,
    patterns: Vec<Expr>,
    conditions: Vec<Condition>,
    /// Whether other rules overlap with it.
    is_alternative: bool,
}

impl Head {
    fn with(&self, variable: Var, pattern: &Expr) -> Head {
        let mut head = self.clone();
        head.patterns.iter_mut().for_each(|known| known.substitute(variable, pattern));
        head
    }
}

struct Maker<'c> {
    code: &'c mut Code,
    mode: Mode,
    seen: HashSet<Sym>,
    /// The functions, and the constructors that are ever built.
    order: Vec<Sym>,
    rules: HashMap<Sym, Vec<Rule>>,
    pending: VecDeque<Sym>,
}

impl Maker<'_> {
    fn need(&mut self, symbol: Sym) {
        if self.seen.insert(symbol) {
            self.order.push(symbol);
            self.pending.push_back(symbol);
        }
    }

    fn add(&mut self, function: Sym, rule: Rule) {
        rule.expressions().flat_map(Expr::symbols).for_each(|symbol| self.need(symbol));
        self.rules.entry(function).or_default().push(rule);
    }

    fn define(&mut self, symbol: Sym) -> Result<()> {
        match self.code[symbol].definition.clone() {
            Definition::Constructor => {}
            Definition::Closure(target) => self.define_application(symbol, target)?,
            Definition::Opaque(_) => self.define_opaque(symbol),
            Definition::Rules(_) if self.is_generic(symbol) => self.need_for_generic(),
            Definition::Rules(rules) => {
                for mut rule in rules {
                    if self.code[symbol].is_generator {
                        rule.body = self.term(symbol, rule.body)?;
                    }
                    self.add(symbol, rule);
                }
            }
            Definition::Body(parameters, mut body) => {
                inline::inline(self.code, &mut body)?;
                let patterns = parameters.into_iter().map(Expr::Var).collect();
                self.branch(Head { function: symbol, patterns, conditions: Vec::new(), is_alternative: false }, body)?;
            }
        }
        Ok(())
    }

    /// Adds the rules for `head -> body`.
    fn branch(&mut self, mut head: Head, body: Expr) -> Result<()> {
        head.patterns.iter().chain([&body]).try_for_each(|part| self.code.spend_on(part))?;
        // Patterns are matched before conditions are tested, so none can be added after one.
        let is_open = head.conditions.is_empty();
        match body {
            Expr::Or(left, right) if is_open => {
                head.is_alternative = true;
                self.branch(head.clone(), *left)?;
                self.branch(head, *right)
            }
            Expr::Case(tested, branches) if is_open && self.can_match(&head, &tested, &branches) => {
                let Expr::Var(variable) = *tested else { unreachable!("only a variable can be matched") };
                self.matching(&head, variable, branches)
            }
            Expr::Case(guard, mut branches)
                if (is_open || !self.mode.sequential) && self.is_condition(&guard, &branches) =>
            {
                let condition = self.condition(head.function, *guard)?;
                head.conditions.push(condition);
                self.branch(head, branches[0].body.take())
            }
            body => {
                let body = self.term(head.function, body)?;
                self.add(head.function, Rule { patterns: head.patterns, body, conditions: head.conditions });
                Ok(())
            }
        }
    }

    fn is_condition(&self, tested: &Expr, branches: &[Branch]) -> bool {
        self.code.is_guard(branches) && self.mode.can_be_condition(tested)
    }

    fn may_be_marked(&self, branches: &[Branch]) -> bool {
        branches[0].pattern.symbol().is_some_and(|constructor| self.mode.marked.contains(&constructor))
    }

    /// The rule for a mark starts the call again, which would repeat the other alternatives.
    fn can_match(&self, head: &Head, tested: &Expr, branches: &[Branch]) -> bool {
        matches!(tested, Expr::Var(_)) && !(head.is_alternative && self.may_be_marked(branches))
    }

    fn matching(&mut self, head: &Head, variable: Var, branches: Vec<Branch>) -> Result<()> {
        let builtin = self.code.builtin;
        let last = if self.may_be_marked(&branches) {
            let patterns = head.with(variable, &builtin.unbound.on(&[variable])).patterns;
            Some(Rule::new(patterns, head.function.of(head.patterns.clone())))
        } else if self.mode.sequential && branches.iter().all(|b| matches!(b.body, Expr::Case(..) | Expr::Or(..))) {
            // As long as this variable has no value, this rule is not ruled out, whatever the later ones are.
            Some(Rule::new(head.with(variable, &builtin.never.alone()).patterns, builtin.failed.alone()))
        } else {
            None
        };
        for Branch { pattern, mut body } in branches {
            let uses = body.variables().filter(|&used| used == variable).count();
            self.code.spend(uses * pattern.nodes().count())?;
            body.substitute(variable, &pattern.clone().at(Site::default()));
            self.branch(head.with(variable, &pattern), body)?;
        }
        last.into_iter().for_each(|rule| self.add(head.function, rule));
        Ok(())
    }

    /// The condition that a guard is true. Where a primitive only stands for a condition, that is taken instead.
    fn condition(&mut self, owner: Sym, guard: Expr) -> Result<Condition> {
        Ok(match self.term(owner, guard)? {
            Expr::Apply(unify, mut sides) if unify == self.code.builtin.unify && !self.mode.sequential => {
                Condition::joinable(sides.remove(0), sides.remove(0))
            }
            guard => Condition::joinable(guard, self.code.builtin.truth.alone()),
        })
    }

    /// An expression with only variables and symbols.
    fn term(&mut self, owner: Sym, expr: Expr) -> Result<Expr> {
        let Expr::Apply(symbol, arguments) = expr else { return self.lift(owner, expr) };
        let mut arguments = arguments.into_iter().map(|a| self.term(owner, a)).collect::<Result<Vec<_>>>()?;
        if self.mode.marks() {
            let normal = self.code.runtime("normal");
            for argument in &mut arguments[..self.code[symbol].inspects] {
                if symbol == normal {
                    // A later part of the value may bind a variable of an earlier one, so none is tried until the end.
                    *argument = normal.of([argument.take()]);
                }
                let is_constant = argument.nodes().all(|node| node.symbol().is_some_and(|top| self.code.is_data(top)));
                if !is_constant {
                    *argument = self.code.builtin.plain.of([argument.take()]);
                }
            }
        } else if symbol == self.code.builtin.unbound {
            return Ok(arguments.remove(0));
        }
        Ok(symbol.of(arguments))
    }

    /// A call of a new function for a `case`, a `let` or a choice. What the function binds or tests comes first.
    #[inline(never)]
    fn lift(&mut self, owner: Sym, mut body: Expr) -> Result<Expr> {
        self.code.spend_on(&body)?;
        let (mut parameters, mut arguments, mut part) = (Vec::new(), Vec::new(), Part::Inner);
        match &mut body {
            Expr::Var(_) => return Ok(body),
            Expr::Case(tested, branches) if !self.is_condition(tested, branches) => {
                let variable = if let Expr::Var(variable) = **tested { variable } else { self.code.variable() };
                arguments.push(std::mem::replace(&mut **tested, Expr::Var(variable)));
                parameters.push(variable);
                part = Part::Case;
            }
            _ => {
                while let Expr::Let(variable, bound, inner) = &mut body
                    && !bound.variables().any(|used| parameters.contains(&used))
                {
                    parameters.push(*variable);
                    arguments.push(bound.take());
                    body = inner.take();
                }
            }
        }
        let mut arguments = arguments.into_iter().map(|a| self.term(owner, a)).collect::<Result<Vec<_>>>()?;
        let mut captured = free_variables([&body]);
        captured.retain(|variable| !parameters.contains(variable));
        arguments.extend(captured.iter().copied().map(Expr::Var));
        parameters.extend(captured);
        Ok(self.code.define(&names::part(&self.code[owner].name, part), parameters, body).of(arguments))
    }
}
