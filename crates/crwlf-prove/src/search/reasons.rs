//! Says why a goal cannot be decided.

use crwlf_syntax::SymbolId;
use hashbrown::{HashMap, HashSet};

use super::aim::{Aim, Wish};
use crate::api::Reason;
use crate::code::Op;
use crate::eval::has_meaning;
use crate::proofs::{Obstacle, RecordId};
use crate::store::Store;
use crate::terms::{Call, Holds, Set, Term};
use crate::tuning::QUOTED;

/// `best` is a statement that no other would improve on.
pub fn reason(store: &mut Store, aim: &Aim, best: RecordId) -> Reason {
    let (code, options) = (store.code, store.budget.options);
    if let (Wish::Evaluate, Some(depth)) = (&aim.wish, options.depth)
        && has_bottom_below(store, store.records[best].set, depth)
    {
        return Reason::Depth;
    }
    let obstacle = store.obstacle(best);
    let is_meant = matches!(obstacle, Some(Obstacle::NegativeCycle(call)) if has_meaning(store, call));
    let is_bottom = |site| matches!(code.sites[site].op, Op::Value(term) if store.terms.has(term, Holds::BOTTOM));
    let call_text = |call: Call| text(store, store.calls.function(call), store.arguments(call));
    match obstacle {
        Some(Obstacle::Opaque(call)) => Reason::Opaque(store.calls.function(call), call_text(call)),
        Some(Obstacle::Variable(mut term)) => {
            while let Some(&inner) = store.terms.arguments(term).iter().find(|&&t| store.terms.has(t, Holds::VARIABLE))
            {
                term = inner;
            }
            Reason::Variable(text(store, store.terms.symbol(term), &[]))
        }
        Some(Obstacle::NegativeCycle(call)) if is_meant => Reason::BeyondCycles(call_text(call)),
        Some(Obstacle::NegativeCycle(call)) => Reason::NegativeCycle(call_text(call)),
        Some(Obstacle::Cycle(call)) if !options.wellfounded => Reason::Cycle(call_text(call)),
        _ if code.subsites(aim.site).any(is_bottom) => Reason::Bottom,
        Some(Obstacle::Cycle(call)) => Reason::Cycle(call_text(call)),
        None => Reason::Underivable,
    }
}

/// Whether some member has ⊥ under `depth` constructors or more.
fn has_bottom_below(store: &Store, set: Set, depth: u32) -> bool {
    let mut layer = store.sets.members(&set).to_vec();
    for _ in 0..depth {
        layer = layer.iter().flat_map(|&term| store.terms.arguments(term)).copied().collect();
        layer.retain(|&term| store.terms.has(term, Holds::BOTTOM));
        layer.sort_unstable();
        layer.dedup();
        if layer.is_empty() {
            break;
        }
    }
    !layer.is_empty()
}

/// `symbol(arguments)` as the source would have it.
fn text(store: &Store, symbol: SymbolId, arguments: &[Term]) -> String {
    let (mut program, terms) = (store.code.source.clone(), &store.terms);
    let (mut parts, mut seen, mut pending) = (Vec::new(), HashSet::new(), arguments.to_vec());
    while let Some(term) = pending.pop() {
        if seen.insert(term) {
            parts.push(term);
            pending.extend(terms.arguments(term));
        }
    }
    parts.sort_unstable();
    let mut copies = HashMap::new();
    for term in parts {
        let arguments: Vec<_> = terms.arguments(term).iter().map(|argument| copies[argument]).collect();
        copies.insert(term, program.apply(terms.symbol(term), &arguments));
    }
    let whole = program.apply(symbol, &arguments.iter().map(|argument| copies[argument]).collect::<Vec<_>>());
    program.term_text(whole, QUOTED)
}
