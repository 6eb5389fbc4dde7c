//! `a & b`, which evaluates b even if a is `False`.
//!
//! That shows only if b runs into an error. Wherever it cannot show, the two become guards, one after the other, from
//! which the later passes can learn what they bind.

use hashbrown::HashSet;

use crate::code::{Code, Definition};
use crate::error::Result;
use crate::expr::{Expr, Sym};
use crate::graph::Graph;

pub fn split(code: &mut Code, goals: &[Sym]) -> Result<()> {
    let graph = Graph::new(code, goals);
    let can_err = code.symbols().any(|symbol| graph.reached.contains(symbol) && code.is_error(symbol));
    for function in graph.users_of(code.runtime("both")) {
        if let Definition::Body(parameters, mut body) = code[function].definition.clone() {
            visit(code, &mut body, can_err)?;
            code[function].definition = Definition::Body(parameters, body);
        }
    }
    Ok(())
}

fn visit(code: &mut Code, expr: &mut Expr, can_err: bool) -> Result<()> {
    expr.children_mut().into_iter().try_for_each(|child| visit(code, child, can_err))?;
    match expr {
        Expr::Apply(both, sides) if *both == code.runtime("both") => {
            let mut looked_into = HashSet::new();
            if !(can_err && may_be_false(code, &sides[0], &mut looked_into)) {
                *expr = code.guard(sides[0].take(), code.guard(sides[1].take(), code.builtin.truth.alone()));
            }
            code.spend(looked_into.len())?;
        }
        Expr::Case(tested, branches) if code.is_guard(branches) => {
            *expr = code.guard(tested.take(), branches[0].body.take());
        }
        _ => {}
    }
    Ok(())
}

fn may_be_false<'c>(code: &'c Code, expr: &'c Expr, looked_into: &mut HashSet<Sym>) -> bool {
    let constraints = ["true", "failed", "unify", "matches", "both"].map(|name| code.runtime(name));
    let mut results = vec![expr];
    while let Some(result) = results.pop() {
        match result {
            Expr::Var(_) => return true,
            Expr::Apply(function, _) if constraints.contains(function) || !looked_into.insert(*function) => {}
            Expr::Apply(function, _) => match &code[*function].definition {
                Definition::Body(_, body) => results.push(body),
                _ => return true,
            },
            Expr::Or(..) => results.extend(result.children()),
            Expr::Let(..) | Expr::Case(..) => results.extend(&result.children()[1..]),
        }
    }
    false
}
