//! Tries induction on a goal `a <> b` or `a == b` whose variables come from generators.

use crwlf_syntax::{Condition, Goal, Node, Relation, SymbolId};

use crate::budget::{Activity, Halt};
use crate::induction::{self, Obstacle, Question};
use crate::proofs::Field;
use crate::store::Store;

#[derive(Default)]
pub struct Inducting {
    pub is_over: bool,
    /// The functions are total, no test finds an answer, and the arguments have no end. Little else could decide it.
    pub is_promising: bool,
    /// The fuel that it has saved, and that of its last attempt. Each attempt starts afresh, so it waits for twice that.
    saved: u64,
    last: u64,
}

impl Inducting {
    /// The fields of a proof that the goal's own function is never `true`.
    pub fn advance(&mut self, store: &mut Store, goal: &Goal, fuel: u64) -> Result<Option<Vec<Field>>, Halt> {
        let program = store.code.source;
        let function = match *goal {
            Goal::Constraint(Condition { relation: Relation::Joinable | Relation::NotJoinable, left, right }) => {
                match (program.node(left), program.node(right)) {
                    (Node::Apply(function, []), Node::Apply(SymbolId::TRUE, _)) => Some(function),
                    _ => None,
                }
            }
            _ => None,
        };
        self.is_over |= function.is_none() || self.last == 0 && program.reaches_fails(goal);
        self.saved = self.saved.saturating_add(fuel);
        let Some(goal) = function.filter(|_| !self.is_over && self.saved / 2 >= self.last) else { return Ok(None) };
        self.last = std::mem::take(&mut self.saved);
        let found =
            induction::find(program, Question { goal, helpers: &[], types: &[] }, true, &store.budget.apart(self.last));
        let (fields, steps) = match found {
            Ok((fields, steps)) => (Some(fields), steps),
            Err(miss) => {
                self.is_over = miss.limit != Some(crate::Reason::Steps);
                let is_stuck = matches!(&miss.obstacle, Obstacle::Stuck(case) if !case.is_empty());
                self.is_promising =
                    !self.is_over && (self.is_promising || is_stuck && induction::has_endless_domain(program, goal));
                (None, miss.steps)
            }
        };
        store.within(Activity::Induction, u64::MAX, |store| {
            // Alone, nothing else would notice that a limit is reached. A proof is kept even then.
            let spent = store.spend(steps as usize);
            if fields.is_some() { Ok(fields) } else { spent.map(|()| None) }
        })
    }
}
