//! Replaces a free variable by the value that `=:=` binds it to, where that can be seen in the code.
//!
//! A generator has only ground values, so `x =:= e` tries every value of each variable that is still unbound in `e`.
//! With `let x = e` nothing is tried. Each step here keeps the values of the expression.

use std::collections::VecDeque;

use hashbrown::{HashMap, HashSet};

use crate::code::{Code, Definition};
use crate::error::Result;
use crate::expr::{Branch, Expr, Sym, Var};
use crate::names::{self, Part};

/// The most nodes that are copied into each branch of a `case`, and the most copies in one function.
const SMALL: usize = 40;
const MAX_DUPLICATIONS: usize = 200;
/// The most functions that are made to return what they bind.
const MAX_SOLVED: usize = 500;

pub fn eliminate(code: &mut Code) -> Result<()> {
    let mut originals = HashMap::new();
    for symbol in code.symbols() {
        if let Definition::Body(parameters, body) = code[symbol].definition.clone() {
            code.spend_on(&body)?;
            originals.insert(symbol, (parameters, body));
        }
    }
    let pending = code.symbols().filter(|symbol| originals.contains_key(symbol)).collect();
    let mut pass = Pass { code, originals, pending, solved: HashMap::new(), duplications: 0 };
    while let Some(function) = pass.pending.pop_front() {
        let (parameters, mut body) = pass.originals[&function].clone();
        pass.duplications = 0;
        pass.visit(&mut body)?;
        pass.code[function].definition = Definition::Body(parameters, body);
    }
    Ok(())
}

/// Moves the guards of a goal's value in front of the pair with its bindings, since the value is certain to be needed.
pub fn expose_guards(code: &mut Code, goal: Sym) {
    fn hoist(code: &Code, expr: Expr) -> Expr {
        let (truth, constraints) = (code.builtin.truth.alone(), [code.builtin.unify, code.runtime("both")].map(Some));
        match expr {
            Expr::Let(variable, bound, body) => Expr::bind(variable, *bound, hoist(code, *body)),
            Expr::Apply(pair, mut parts) if code.is_data(pair) && parts.len() == 2 => {
                let (guard, value) = match parts[0].take() {
                    Expr::Case(guard, mut branches) if code.is_guard(&branches) => (*guard, branches[0].body.take()),
                    constraint if constraints.contains(&constraint.symbol()) => (constraint, truth),
                    value => return pair.of([value, parts[1].take()]),
                };
                code.guard(guard, hoist(code, pair.of([value, parts[1].take()])))
            }
            other => other,
        }
    }
    if let Definition::Body(parameters, body) = code[goal].definition.clone() {
        code[goal].definition = Definition::Body(parameters, hoist(code, body));
    }
}

struct Pass<'c> {
    code: &'c mut Code,
    /// The functions as they were before this pass.
    originals: HashMap<Sym, (Vec<Var>, Expr)>,
    pending: VecDeque<Sym>,
    /// By the function, the parameter, its generator, and the constructor that the result must have.
    solved: HashMap<(Sym, usize, Sym, Sym), Sym>,
    duplications: usize,
}

/// A free variable.
#[derive(Clone, Copy)]
struct Free {
    variable: Var,
    generator: Sym,
}

impl Pass<'_> {
    fn visit(&mut self, expr: &mut Expr) -> Result<()> {
        expr.children_mut().into_iter().try_for_each(|child| self.visit(child))?;
        let mut declared = Vec::new();
        match expr {
            Expr::Let(variable, bound, body) => {
                if let Some(generator) = self.generator(bound) {
                    declared.push(Free { variable: *variable, generator });
                    *expr = body.take();
                }
            }
            Expr::Case(call, _) if call.symbol().is_some() => {
                for argument in call.children_mut() {
                    if let Some(generator) = self.anonymous(argument) {
                        let variable = self.code.variable();
                        declared.push(Free { variable, generator });
                        *argument = Expr::Var(variable);
                    }
                }
            }
            _ => {}
        }
        declared.into_iter().try_for_each(|free| self.sink(free, expr.take()).map(|sunk| *expr = sunk))
    }

    /// The generator, if this is what a free variable is bound to and its type is no enumeration.
    fn generator(&self, bound: &Expr) -> Option<Sym> {
        match bound {
            Expr::Apply(mark, inner) if *mark == self.code.builtin.unbound => inner[0].symbol(),
            _ => None,
        }
    }

    /// The same for `_`, which is a call of `unknown = let x free in x`.
    fn anonymous(&self, call: &Expr) -> Option<Sym> {
        match &self.originals.get(&call.symbol()?)?.1 {
            Expr::Let(variable, bound, body) if **body == Expr::Var(*variable) => self.generator(bound),
            _ => None,
        }
    }

    /// `let free in expr`, with the declaration as far inside as it can go.
    fn sink(&mut self, free: Free, mut expr: Expr) -> Result<Expr> {
        self.code.spend_on(&expr)?;
        if !expr.mentions(free.variable) {
            return Ok(expr);
        }
        let first = match &expr {
            Expr::Let(_, first, _) | Expr::Case(first, _) if !first.mentions(free.variable) => 1,
            Expr::Or(..) => 0,
            Expr::Apply(symbol, _) if *symbol == self.code.builtin.unify => {
                return self.sink(free, self.code.guard(expr, self.code.builtin.truth.alone()));
            }
            Expr::Let(..) | Expr::Case(..) => return self.first_use(free, expr),
            _ => return Ok(self.declare(free, expr)),
        };
        for child in expr.children_mut().into_iter().skip(first) {
            *child = self.sink(free, child.take())?;
        }
        Ok(expr)
    }

    fn declare(&self, free: Free, body: Expr) -> Expr {
        Expr::bind(free.variable, self.code.builtin.unbound.of([free.generator.alone()]), body)
    }

    /// The variable is in what the expression binds or tests.
    fn first_use(&mut self, free: Free, mut expr: Expr) -> Result<Expr> {
        if let Some(value) = self.take_binding(free.variable, &mut expr, &mut HashSet::new()) {
            return Ok(Expr::bind(free.variable, value, expr));
        }
        let Expr::Case(tested, branches) = &mut expr else { return Ok(self.declare(free, expr)) };
        let rewritten = match &mut branches[..] {
            [only] => self.decompose(free, tested, only).or_else(|| self.push_inside(tested, only)),
            _ => None,
        };
        if let Some(rewritten) = rewritten {
            return self.sink(free, rewritten);
        }
        let solved = if let [only] = &mut branches[..] { self.solve(free, tested, only) } else { None };
        Ok(solved.unwrap_or_else(|| self.declare(free, expr)))
    }

    /// Finds `variable =:= e` in a run of guards and `let`s, leaves a test that the variable is total, and returns `e`.
    ///
    /// What comes `earlier` may then have `e` evaluated sooner, so it must not be what binds a variable of `e`.
    fn take_binding(&self, variable: Var, expr: &mut Expr, earlier: &mut HashSet<Var>) -> Option<Expr> {
        earlier.extend(expr.binders());
        let (first, rest) = match expr {
            Expr::Let(_, bound, body) => (bound, &mut **body),
            Expr::Case(condition, branches) if self.code.is_guard(branches) => {
                if let Some([own, other]) = self.equation(condition, |side| *side == Expr::Var(variable))
                    && !other.variables().any(|used| used == variable || earlier.contains(&used))
                {
                    let (own, value) = (own.take(), other.take());
                    **condition = self.code.builtin.bound.of([own]);
                    return Some(value);
                }
                (condition, &mut branches[0].body)
            }
            _ => return None,
        };
        earlier.extend(first.variables());
        self.take_binding(variable, rest, earlier)
    }

    /// The sides of an equation, with one that passes the test first.
    fn equation<'e>(&self, expr: &'e mut Expr, test: impl Fn(&Expr) -> bool) -> Option<[&'e mut Expr; 2]> {
        let Expr::Apply(symbol, sides) = expr else { return None };
        let [left, right] = &mut sides[..] else { return None };
        let sides = if test(left) { [left, right] } else { [right, left] };
        (*symbol == self.code.builtin.unify && test(sides[0])).then_some(sides)
    }

    /// The guard `C a b =:= e` is `case e of C x y` with the guards `a =:= x` and `b =:= y`.
    fn decompose(&mut self, free: Free, tested: &mut Expr, branch: &mut Branch) -> Option<Expr> {
        let [pattern, other] =
            self.equation(tested, |side| side.symbol().is_some() && self.exposes(side, free.variable))?;
        if !self.code.is_guard(std::slice::from_ref(branch)) || other.mentions(free.variable) {
            return None;
        }
        let Expr::Apply(constructor, parts) = pattern.take() else { unreachable!("it has a symbol") };
        let (fields, unify) = (self.code.variables(parts.len()), self.code.builtin.unify);
        let equations = parts.into_iter().zip(&fields).map(|(part, &field)| unify.of([part, Expr::Var(field)]));
        let body = equations.rfold(branch.body.take(), |body, equation| self.code.guard(equation, body));
        Some(Expr::unpack(other.take(), constructor.on(&fields), body))
    }

    /// Whether only constructors stand above the variable.
    fn exposes(&self, expr: &Expr, variable: Var) -> bool {
        match expr {
            Expr::Apply(symbol, parts) if self.code.is_data(*symbol) => parts.iter().any(|p| self.exposes(p, variable)),
            _ => *expr == Expr::Var(variable),
        }
    }

    /// Tests each result of a `let`, a `case` or a choice where it arises.
    fn push_inside(&mut self, tested: &mut Expr, branch: &Branch) -> Option<Expr> {
        let first = match tested {
            Expr::Let(..) | Expr::Case(..) => 1,
            Expr::Or(..) => 0,
            _ => return None,
        };
        self.duplications += tested.children().len() - first - 1;
        if self.duplications > MAX_DUPLICATIONS || !branch.body.is_smaller_than(SMALL) {
            return None;
        }
        for result in tested.children_mut().into_iter().skip(first) {
            *result = self.test(result.take(), branch.clone());
        }
        Some(tested.take())
    }

    fn test(&self, tested: Expr, branch: Branch) -> Expr {
        if self.code.is_guard(std::slice::from_ref(&branch)) {
            return self.code.guard(tested, branch.body);
        }
        Expr::unpack(tested, branch.pattern, branch.body)
    }

    /// Has a function that binds its parameter return the value instead, beside the fields of its own result.
    fn solve(&mut self, free: Free, tested: &mut Expr, branch: &mut Branch) -> Option<Expr> {
        let is_once = tested.variables().filter(|&used| used == free.variable).count() == 1;
        let (Expr::Apply(function, arguments), Expr::Apply(constructor, fields)) = (tested, &mut branch.pattern) else {
            return None;
        };
        let position = arguments.iter().position(|argument| is_once && *argument == Expr::Var(free.variable))?;
        if !fields.iter().all(|field| matches!(field, Expr::Var(_))) {
            return None;
        }
        let solved = self.solved(*function, position, free.generator, *constructor)?;
        arguments.remove(position);
        fields.push(Expr::Var(free.variable));
        let results = self.code.results(fields.len()).of(fields.drain(..));
        Some(Expr::unpack(solved.of(arguments.drain(..)), results, branch.body.take()))
    }

    fn solved(&mut self, function: Sym, position: usize, generator: Sym, constructor: Sym) -> Option<Sym> {
        let key = (function, position, generator, constructor);
        if let Some(&known) = self.solved.get(&key) {
            return Some(known);
        }
        let original =
            self.originals.get(&function).filter(|(parameters, body)| self.binds(body, parameters[position]));
        let (mut parameters, body) = original.filter(|_| self.solved.len() < MAX_SOLVED)?.clone();
        let variable = parameters.remove(position);
        let fields = self.code.variables(self.code[constructor].arity);
        let results = self.code.results(fields.len() + 1).on(&[&fields[..], &[variable]].concat());
        let body = self.test(body, Branch { pattern: constructor.on(&fields), body: results });
        let body = self.declare(Free { variable, generator }, body);

        let solved = self.code.fresh(&names::part(&self.code[function].name, Part::Solved), parameters.len());
        self.originals.insert(solved, (parameters, body));
        self.pending.push_back(solved);
        self.solved.insert(key, solved);
        Some(solved)
    }

    /// Whether a body equates its parameter with something, and does not match it.
    fn binds(&self, body: &Expr, parameter: Var) -> bool {
        let parameter = Expr::Var(parameter);
        let unify = self.code.builtin.unify;
        body.nodes().any(|node| matches!(node, Expr::Apply(f, sides) if *f == unify && sides.contains(&parameter)))
            && !body.nodes().any(|node| matches!(node, Expr::Case(tested, _) if **tested == parameter))
    }
}
