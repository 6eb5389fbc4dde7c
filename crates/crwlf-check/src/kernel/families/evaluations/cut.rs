//! Cuts terms at a depth. What is left of a term is below it, which is all that soundness needs.

use hashbrown::HashMap;

use crate::kernel::flaw::Result;
use crate::kernel::statement::TermId;
use crate::kernel::terms::{Terms, has};

/// Replaces, in each c-term, every branching subterm that lies below `depth` others with ⊥.
pub(super) fn cut(terms: &mut Terms, members: &mut [TermId], depth: u32) -> Result<()> {
    let (mut done, mut pending, mut tuple) = (HashMap::new(), Vec::new(), Vec::new());
    let known = |terms: &Terms, done: &HashMap<(TermId, u32), TermId>, term, depth| match depth {
        _ if !terms.has(term, has::BRANCHING) => Some(term),
        0 if terms.arguments(term).len() >= 2 => Some(Terms::BOTTOM),
        _ => done.get(&(term, depth)).copied(),
    };
    for member in members {
        pending.push((*member, depth));
        while let Some(&(term, depth)) = pending.last() {
            if let Some(result) = known(terms, &done, term, depth) {
                // The member itself is the last to leave the stack.
                *member = result;
                pending.pop();
                continue;
            }
            let (arguments, before) = (terms.arguments(term), pending.len());
            let below = depth - u32::from(arguments.len() >= 2);
            terms.budget.work(8 * (1 + arguments.len()))?;
            tuple.clear();
            for &argument in arguments {
                match known(terms, &done, argument, below) {
                    Some(result) => tuple.push(result),
                    None => pending.push((argument, below)),
                }
            }
            terms.budget.room(48 * (done.len() + pending.len()))?;
            if pending.len() == before {
                done.insert((term, depth), terms.construct(terms.symbol(term), &tuple)?);
            }
        }
    }
    Ok(())
}
