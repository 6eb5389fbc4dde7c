//! `let`, whose bindings may refer to each other.
//!
//! A recursive binding becomes a function, which computes the value anew at each turn. That is the same value only if
//! the binding makes no choice, and any other is left undecided.

use hashbrown::HashSet;

use crate::code::{Code, Definition};
use crate::error::Result;
use crate::expr::{Expr, Sym, Var, free_variables};
use crate::graph::Graph;
use crate::names::{self, Opacity, Part};

type Bindings = Vec<(Var, Expr)>;

/// The functions that were made for recursive bindings.
#[derive(Default)]
pub struct RecursiveLets(Vec<Sym>);

impl RecursiveLets {
    /// `let bindings in body`, in the operation `owner`.
    pub fn bind(&mut self, code: &mut Code, owner: &str, mut bindings: Bindings, body: Expr) -> Result<Expr> {
        let mut ordered = Vec::new();
        loop {
            bindings.iter().try_for_each(|(_, bound)| code.spend_on(bound))?;
            let waiting: HashSet<_> = bindings.iter().map(|binding| binding.0).collect();
            let before = ordered.len();
            ordered.extend(bindings.extract_if(.., |(_, bound)| !bound.variables().any(|v| waiting.contains(&v))));
            if ordered.len() == before {
                break;
            }
        }
        if !bindings.is_empty() {
            let mut inner: HashSet<_> = bindings.iter().map(|binding| binding.0).collect();
            for (_, bound) in &mut bindings {
                if !float(code, bound, &mut inner, &mut ordered)? {
                    share(code, bound, &mut ordered);
                }
            }
            ordered.extend(self.unroll(code, owner, bindings)?);
        }
        Ok(Expr::bind_all(ordered, body))
    }

    /// Bindings to the same variables that are not recursive.
    fn unroll(&mut self, code: &mut Code, owner: &str, bindings: Bindings) -> Result<Bindings> {
        let mut captured = free_variables(bindings.iter().map(|binding| &binding.1));
        captured.retain(|variable| bindings.iter().all(|binding| binding.0 != *variable));
        code.spend(bindings.len().pow(2) * (captured.len() + 1))?;
        let name = names::part(owner, Part::Recursive);
        let functions: Vec<_> = bindings.iter().map(|_| code.fresh(&name, captured.len())).collect();
        let calls: Bindings =
            bindings.iter().zip(&functions).map(|(binding, f)| (binding.0, f.on(&captured))).collect();
        for ((_, bound), &function) in bindings.into_iter().zip(&functions) {
            code[function].definition = Definition::Body(captured.clone(), Expr::bind_all(calls.clone(), bound));
        }
        self.0.extend(functions);
        Ok(calls)
    }

    /// Makes those opaque that could choose. The whole program must be there to tell.
    pub fn refuse_choices(self, code: &mut Code, goals: &[Sym]) {
        if self.0.is_empty() {
            return;
        }
        let graph = Graph::new(code, goals);
        let by_itself = graph.leading_to(code, |symbol| code.chooses(symbol));
        let through_arguments = graph.applying_or_leading_to(code, |symbol| code.chooses(symbol));
        for function in self.0 {
            let (arity, place) = (code[function].arity, names::place(&code[function].name));
            if if arity == 0 { &by_itself } else { &through_arguments }.contains(function) {
                let what = format!("a recursive `let` that may make a choice, in {place}");
                code[function].definition =
                    Definition::Body(code.variables(arity), code.opaque(Opacity::Unsupported, &what));
            }
        }
    }
}

/// Moves the parts of a recursive binding that use no `inner` variable out to `outer`, where their choices are made
/// once. Returns whether the expression uses one.
fn float(code: &mut Code, expr: &mut Expr, inner: &mut HashSet<Var>, outer: &mut Bindings) -> Result<bool> {
    code.spend_on(expr)?;
    if !free_variables([&*expr]).iter().any(|variable| inner.contains(variable)) {
        return Ok(false);
    }
    inner.extend(expr.binders());
    for child in expr.children_mut() {
        if !float(code, child, inner, outer)? {
            share(code, child, outer);
        }
    }
    Ok(true)
}

fn share(code: &mut Code, expr: &mut Expr, outer: &mut Bindings) {
    match expr {
        Expr::Var(_) => {}
        Expr::Apply(symbol, arguments) if code.is_data(*symbol) => {
            arguments.iter_mut().for_each(|argument| share(code, argument, outer));
        }
        _ => {
            let variable = code.variable();
            outer.push((variable, std::mem::replace(expr, Expr::Var(variable))));
        }
    }
}
