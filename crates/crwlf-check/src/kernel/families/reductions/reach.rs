//! Whether `fails` is in reach of a term: in it, or in a rule of a function that it calls, however indirectly.

use crate::kernel::flaw::Result;
use crate::kernel::program::Program;
use crate::kernel::statement::TermId;
use crate::kernel::terms::{Terms, has};

/// Marks what has `fails` in reach. It searches backwards: from a symbol to the terms that start with it, from a
/// term to those above it, and from the expressions of a rule to its function.
pub(super) fn mark(program: &Program, terms: &mut Terms) -> Result<()> {
    #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
    enum Vertex {
        Symbol(u32),
        Term(TermId),
    }
    let (mut edges, mut reached) = (Vec::new(), Vec::new());
    for &(term, _) in program.table.iter().filter(|(term, _)| terms.has(*term, has::CALL)) {
        if terms.has(term, has::FAILS) {
            terms.budget.push(&mut reached, Vertex::Term(term))?;
            continue;
        }
        let calls = terms.arguments(term).iter().filter(|&&e| terms.has(e, has::CALL));
        for from in calls.map(|&e| Vertex::Term(e)).chain([Vertex::Symbol(terms.symbol(term))]) {
            terms.budget.push(&mut edges, (from, Vertex::Term(term)))?;
        }
    }
    if reached.is_empty() {
        return Ok(());
    }
    for rule in &program.rules {
        for e in rule.expressions().filter(|&e| terms.has(e, has::CALL)) {
            terms.budget.push(&mut edges, (Vertex::Term(e), Vertex::Symbol(rule.function)))?;
        }
    }
    edges.sort_unstable();
    while let Some(vertex) = reached.pop() {
        let first = edges.partition_point(|edge| edge.0 < vertex);
        for &(_, user) in edges[first..].iter().take_while(|edge| edge.0 == vertex) {
            let is_new = match user {
                Vertex::Symbol(function) => terms.function_reaches_fails(function),
                Vertex::Term(term) => terms.term_reaches_fails(term),
            };
            if is_new {
                terms.budget.push(&mut reached, user)?;
            }
        }
    }
    Ok(())
}
