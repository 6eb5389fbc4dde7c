//! Whether the rule for refutations may be used on some expressions, and the functions that they lead to.

use crwlf_syntax::{Kind, Node, Program, Relation, Rule, SymbolId, TermId};
use hashbrown::{HashMap, HashSet};

/// `None` if they hold ⊥, F or a free variable, or lead to an opaque function, whose rules do not say what it means.
pub fn functions(program: &Program, expressions: &[TermId], opaque: &[SymbolId]) -> Option<Vec<SymbolId>> {
    let mut rules = HashMap::<_, Vec<&Rule>>::new();
    for rule in program.rules() {
        if let Node::Apply(function, _) = program.node(rule.head) {
            rules.entry(function).or_default().push(rule);
        }
    }
    let constant = |e| if let Node::Apply(symbol, []) = program.node(e) { Some(symbol) } else { None };
    // The checker knows such a function by the shape of its rule: `f -> e <= g == g`, where `g -> c(g)`.
    let is_endless = |g: SymbolId| match rules.get(&g).map(Vec::as_slice) {
        Some([only]) if only.conditions.is_empty() => matches!(program.node(only.body),
            Node::Apply(c, &[inner]) if program.symbol(c).kind == Kind::Constructor && constant(inner) == Some(g)),
        _ => false,
    };
    let is_opaque = |rule: &Rule| match &rule.conditions[..] {
        [only] if only.relation == Relation::Joinable && constant(rule.head).is_some() => {
            constant(only.left).is_some_and(|g| constant(only.right) == Some(g) && is_endless(g))
        }
        _ => false,
    };

    let (mut pending, mut seen) = (expressions.to_vec(), HashSet::new());
    let (mut found, mut known) = (Vec::new(), HashSet::new());
    while let Some(e) = pending.pop() {
        let (Node::Apply(symbol, arguments), true) = (program.node(e), seen.insert(e)) else { continue };
        if [SymbolId::BOTTOM, SymbolId::FAIL].contains(&symbol) || program.symbol(symbol).kind == Kind::Variable {
            return None;
        }
        pending.extend(arguments);
        let Some(rules) = rules.get(&symbol).filter(|_| known.insert(symbol)) else { continue };
        if opaque.contains(&symbol) || rules.iter().any(|rule| is_opaque(rule)) {
            return None;
        }
        found.push(symbol);
        for rule in rules {
            pending.extend(rule.conditions.iter().flat_map(|c| [c.left, c.right]).chain([rule.body]));
        }
    }
    Some(found)
}
