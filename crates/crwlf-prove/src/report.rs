//! Says why a goal is undecided, and whether its partial result is fit to show.

use crwlf_syntax::{Kind, SymbolId};
use hashbrown::{HashMap, HashSet};

use crate::api::Reason;
use crate::code::Op;
use crate::evaluator::Evaluator;
use crate::sets::Set;
use crate::store::Store;
use crate::terms::{HAS_BOTTOM, HAS_VARIABLE, Term};

const READABLE_MEMBERS: usize = 16;
const READABLE_SYMBOLS: usize = 200;
const WIDTH: usize = 200;

/// What stands in the way of the goal at `site`. `blame` is the last obstacle that its own search met.
pub fn obstacle(evaluator: &Evaluator, site: u32, blame: Option<Term>) -> Reason {
    let (code, terms) = (evaluator.code, &evaluator.store.terms);
    let sites = &code.sites[code.site(site).first as usize..=site as usize];
    let in_goal = |flag| sites.iter().any(|site| matches!(site.op, Op::Value(term) if terms.has(term, flag)));
    let is_call = |term| terms.kind(terms.symbol(term)) == Kind::Function;
    // A call that another goal left in the table shows its obstacle only to that goal.
    let inherited =
        evaluator.store.blame.filter(|&term| !in_goal(HAS_BOTTOM) && (is_call(term) || in_goal(HAS_VARIABLE)));
    match blame.or(inherited) {
        Some(call) if is_call(call) => Reason::Cycle(text(evaluator, call)),
        Some(mut term) => {
            while let Some(&inner) = terms.arguments(term).iter().find(|&&t| terms.has(t, HAS_VARIABLE)) {
                term = inner;
            }
            Reason::Variable(text(evaluator, term))
        }
        None if in_goal(HAS_BOTTOM) => Reason::Bottom,
        None => Reason::Underivable,
    }
}

fn text(evaluator: &Evaluator, root: Term) -> String {
    let (mut program, terms) = (evaluator.code.source.clone(), &evaluator.store.terms);
    let (mut parts, mut seen, mut next) = (vec![root], HashSet::new(), 0);
    while let Some(&term) = parts.get(next) {
        parts.extend(terms.arguments(term).iter().filter(|&&argument| seen.insert(argument)));
        next += 1;
    }
    parts.sort_unstable();
    let (symbols, mut made): (Vec<SymbolId>, _) = (program.symbol_ids().collect(), HashMap::new());
    for term in parts {
        let arguments: Vec<_> = terms.arguments(term).iter().map(|argument| made[argument]).collect();
        made.insert(term, program.apply(symbols[terms.symbol(term) as usize], &arguments));
    }
    program.term_text(made[&root], WIDTH)
}

pub fn is_readable(store: &Store, set: Set) -> bool {
    let members = store.members(&set);
    if members.len() > READABLE_MEMBERS {
        return false;
    }
    let mut pending = members.to_vec();
    for _ in 0..READABLE_SYMBOLS {
        let Some(term) = pending.pop() else { return true };
        pending.extend(store.terms.arguments(term));
    }
    false
}

/// Whether some member has ⊥ under `depth` constructors or more.
pub fn has_bottom_below(store: &Store, set: Set, depth: u32) -> bool {
    let mut layer = store.members(&set).to_vec();
    for _ in 0..depth {
        layer = layer.iter().flat_map(|&term| store.terms.arguments(term)).copied().collect();
        layer.retain(|&term| store.terms.has(term, HAS_BOTTOM));
        layer.sort_unstable();
        layer.dedup();
        if layer.is_empty() {
            break;
        }
    }
    !layer.is_empty()
}
