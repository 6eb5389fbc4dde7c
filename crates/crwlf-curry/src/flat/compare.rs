//! Whether two compilations of a module are the same.
//!
//! The front end numbers local operations and lambdas throughout the module, so one more declaration can rename them.
//! Hence they are paired by where they are called, starting from the operations of the top level.

use hashbrown::HashMap;

use super::{Expr, Function, Module, Name};

/// What differs, if `second` is not `first` with just the operations that are `added`, which nothing else calls.
///
/// The imports do not count, since the front end lists only those that are used.
pub fn difference(first: &Module, second: &Module, added: impl Fn(&Name) -> bool) -> Option<String> {
    if first.types != second.types {
        return Some("its types or classes".into());
    } else if first.fixities != second.fixities {
        return Some("its fixities".into());
    }
    let old: HashMap<_, _> = first.functions.iter().map(|function| (&function.name, function)).collect();
    let new: HashMap<_, _> =
        second.functions.iter().filter(|function| !added(&function.name)).map(|f| (&f.name, f)).collect();
    let mut pairing = Pairing { module: &first.name, partners: HashMap::new(), pending: Vec::new() };
    for function in first.functions.iter().chain(&second.functions).rev() {
        if !function.name.is_local() && (old.contains_key(&function.name) || !added(&function.name)) {
            pairing.pair(&function.name, &function.name);
        }
    }
    while let Some((name, partner)) = pairing.pending.pop() {
        if !old.get(name).zip(new.get(partner)).is_some_and(|(old, new)| pairing.functions(old, new)) {
            return Some(format!("the operation `{}`", name.local));
        }
    }
    (old.len() != new.len()).then(|| "its local operations".into())
}

struct Pairing<'m> {
    module: &'m str,
    partners: HashMap<&'m Name, &'m Name>,
    pending: Vec<(&'m Name, &'m Name)>,
}

impl<'m> Pairing<'m> {
    /// Whether the two may stand for each other, provided that all pending pairs can.
    fn pair(&mut self, first: &'m Name, second: &'m Name) -> bool {
        let partner = self.partners.entry(first).or_insert_with(|| {
            self.pending.push((first, second));
            second
        });
        *partner == second
    }

    fn functions(&mut self, first: &'m Function, second: &'m Function) -> bool {
        (first.arity, &first.signature, &first.parameters) == (second.arity, &second.signature, &second.parameters)
            && match (&first.body, &second.body) {
                // Each node says how many children it has, so the two lists end together.
                (Some(first), Some(second)) => first.nodes().zip(second.nodes()).all(|(a, b)| self.tops(a, b)),
                (first, second) => first.is_none() && second.is_none(),
            }
    }

    fn tops(&mut self, first: &'m Expr, second: &'m Expr) -> bool {
        match (first, second) {
            (Expr::Variable(a), Expr::Variable(b)) => a == b,
            (Expr::Literal(a), Expr::Literal(b)) => a == b,
            (Expr::Call(a, given, missing), Expr::Call(b, also_given, also_missing)) => {
                (given.len(), missing) == (also_given.len(), also_missing)
                    && if &*a.module == self.module && a.is_local() { self.pair(a, b) } else { a == b }
            }
            (Expr::Construct(a, given), Expr::Construct(b, also_given)) => a == b && given.len() == also_given.len(),
            (Expr::Let(a, _), Expr::Let(b, _)) => a.iter().map(|bound| bound.0).eq(b.iter().map(|bound| bound.0)),
            (Expr::Free(a, _), Expr::Free(b, _)) => a == b,
            (Expr::Or(..), Expr::Or(..)) => true,
            (Expr::Case(_, a), Expr::Case(_, b)) => a.iter().map(|case| &case.0).eq(b.iter().map(|case| &case.0)),
            (Expr::Typed(_, a), Expr::Typed(_, b)) => a == b,
            _ => false,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn operation(name: &str, body: &str) -> String {
        format!(r#"Func ("M","{name}") 0 Public (TVar 0) (Rule [] ({body}))"#)
    }

    fn calling(name: &str, callee: &str) -> String {
        operation(name, &format!(r#"Comb FuncCall ("M","{callee}") []"#))
    }

    fn module(types: &str, operations: &[String], fixities: &str) -> Module {
        let text = format!(r#"Prog "M" [] [{types}] [{}] [{fixities}]"#, operations.join(","));
        crate::flat::parse("M.fcy", &text, Default::default()).unwrap()
    }

    #[test]
    fn only_new_operations_and_new_numbers_make_no_difference() {
        let (one, two, goal) = ("Lit (Intc 1)", "Lit (Intc 2)", calling("goal", "f"));
        let with = |local, body| vec![calling("f", local), operation(local, body), goal.clone()];
        let alone = module("", &with("f._#lambda1", one)[..2], "");
        let differs = |types, operations: &[String], fixities| {
            difference(&alone, &module(types, operations, fixities), |name| &*name.local == "goal")
        };
        let same = with("f._#lambda2", one);
        let and = |more| [&same[..], &[more]].concat();
        assert_eq!(differs("", &same, ""), None);
        for (found, expected) in [
            (differs("", &with("f._#lambda2", two), ""), "`f._#lambda1`"),
            (differs("", &[calling("f", "goal"), goal.clone()], ""), "`f._#lambda1`"),
            (differs("", &[operation("f", one), goal.clone()], ""), "`f`"),
            (differs("", &same[1..], ""), "`f`"),
            (differs("", &and(operation("_inst#Prelude.Eq#M.T", one)), ""), "`_inst#Prelude.Eq#M.T`"),
            (differs("", &and(operation("f.g.3", one)), ""), "local operations"),
            (differs(r#"Type ("M","T") Public [] []"#, &same, ""), "types"),
            (differs("", &same, r#"Op ("M","f") InfixOp 1"#), "fixities"),
        ] {
            assert!(found.as_ref().is_some_and(|found| found.contains(expected)), "{found:?}: {expected}");
        }
    }
}
