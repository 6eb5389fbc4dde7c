//! The states of an expression, and what a condition may do, when each variable has a state.

use super::tables::{Tables, may_be_fail};
use crate::format::state::{ANYTHING, UNDEFINED};
use crate::format::{FAILS, FALSE, Production, TRUE};
use crate::kernel::flaw::{Flaw, Found, Result};
use crate::kernel::statement::{Constraint, Relation, TermId};

/// A rule, with a state for each variable.
pub struct Instance<'a> {
    pub tables: &'a Tables<'a>,
    pub rule: u32,
    pub variables: &'a [u32],
}

impl Instance<'_> {
    /// There is at least one, since a call that gives nothing still gives ⊥.
    pub fn states(&self, e: TermId) -> Result<Vec<u32>> {
        let terms = self.tables.terms;
        let (mut pending, mut sets, mut held) = (vec![(e, false)], Vec::<Vec<u32>>::new(), 0);
        while let Some((e, has_arguments)) = pending.pop() {
            let arguments = terms.arguments(e);
            terms.budget.work(8 + arguments.len())?;
            terms.budget.room(32 * (pending.len() + sets.len()) + 4 * held)?;
            let set = if let Some(variable) = terms.variable(e) {
                vec![self.variables[variable as usize]]
            } else if has_arguments {
                let given = sets.split_off(sets.len() - arguments.len());
                held -= given.iter().map(Vec::capacity).sum::<usize>();
                self.union(e, &given)?
            } else {
                pending.push((e, true));
                pending.extend(arguments.iter().rev().map(|&argument| (argument, false)));
                continue;
            };
            held += set.capacity();
            sets.push(set);
        }
        Ok(sets.remove(0))
    }

    /// What the symbol of `e` gives on the tuples of a product.
    fn union(&self, e: TermId, sets: &[Vec<u32>]) -> Result<Vec<u32>> {
        let Tables { terms, built, rows, .. } = self.tables;
        let missing = |what| Flaw::Expected(what, Found::Term(e));
        let build =
            |c, parts: &[u32]| built.get(&(self.rule, c, parts)).copied().ok_or(missing("a state for each term"));
        let (symbol, mut union) = (terms.symbol(e), Vec::new());
        for mut index in 0..terms.budget.product(sets.iter().map(Vec::len))? {
            let tuple = Vec::from_iter(sets.iter().map(|set| {
                let q = set[index % set.len()];
                index /= set.len();
                q
            }));
            let before = union.len();
            if symbol == FAILS {
                union.extend(may_be_fail(tuple[0]).then(|| build(TRUE, &[])).transpose()?);
                union.extend((tuple[0] >= ANYTHING).then(|| build(FALSE, &[])).transpose()?);
            } else if self.tables.is_opaque(symbol) {
                union.push(ANYTHING);
            } else if terms.is_call(symbol) {
                union.extend(*rows.get(&(symbol, &tuple[..])).ok_or(missing("a row for each call"))?);
            } else {
                union.push(build(symbol, &tuple)?);
            }
            terms.budget.work(8 + tuple.len() + 4 * (union.len() - before))?;
            terms.budget.room(8 * union.len())?;
        }
        union.sort_unstable();
        union.dedup();
        Ok(if union.is_empty() { vec![UNDEFINED] } else { union })
    }

    /// Whether a condition may hold, and whether it may fail. Only the outermost constructors are compared.
    pub fn test(&self, &Constraint { relation, left, right }: &Constraint) -> Result<(bool, bool)> {
        let (tables, budget) = (self.tables, &self.tables.terms.budget);
        // Both sides are then the same value, which cannot clash with itself.
        let is_same = left == right && tables.terms.variable(left).is_some();
        let (lefts, rights) = (self.states(left)?, self.states(right)?);
        let (mut holds, mut fails) = (false, false);
        for (a, b) in lefts.iter().flat_map(|&a| rights.iter().map(move |&b| (a, b))) {
            let (xs, ys) = (tables.productions(a), tables.productions(b));
            let some_pair = |related: fn(&Production, &Production) -> bool| {
                for x in xs {
                    let found = ys.iter().position(|y| related(x, y));
                    budget.work(1 + found.unwrap_or(ys.len()))?;
                    if found.is_some() {
                        return Ok(true);
                    }
                }
                budget.work(1).map(|()| a == ANYTHING || b == ANYTHING)
            };
            let agree = some_pair(|x, y| x.constructor == y.constructor)?;
            let differ = some_pair(|x, y| x.constructor != y.constructor || !x.parts.is_empty())?;
            if relation == Relation::Joinable {
                holds |= agree;
                fails |= tables.may_hold_fail(a) || tables.may_hold_fail(b) || differ && !is_same;
            } else {
                holds |= differ;
                fails |= may_be_fail(a) || may_be_fail(b) || agree;
            }
        }
        Ok((holds, fails))
    }
}
