//! Removes each `let` that shares nothing.

use crate::code::Code;
use crate::error::Result;
use crate::expr::Expr;

/// Only an expression of fewer nodes is moved, so that a chain of them cannot nest without bound.
const SMALL: usize = 60;

pub fn inline(code: &mut Code, expr: &mut Expr) -> Result<()> {
    expr.children_mut().into_iter().try_for_each(|child| inline(code, child))?;
    if let Expr::Let(variable, bound, body) = expr {
        code.spend_on(body)?;
        let uses = body.variables().filter(|used| used == variable).count();
        if uses == 0 || matches!(**bound, Expr::Var(_)) || uses == 1 && bound.is_smaller_than(SMALL) {
            body.substitute(*variable, bound);
            *expr = body.take();
        }
    }
    Ok(())
}
