//! Replaces parts of a shared term, without recursion.

use hashbrown::HashMap;

use crate::{Node, Program, SymbolId, TermId};

impl Program {
    /// The term with its subterms replaced as `done` says, and its other symbols as `rename` says.
    ///
    /// `done` gains each subterm, so that a later call need not look at it again. Numerals stay as they are.
    pub(crate) fn rewrite(
        &mut self,
        root: TermId,
        done: &mut HashMap<TermId, TermId>,
        rename: impl Fn(SymbolId) -> SymbolId,
    ) -> TermId {
        let mut pending = vec![root];
        while let Some(&term) = pending.last() {
            let new = match self.node(term) {
                _ if done.contains_key(&term) => done[&term],
                Node::Apply(symbol, arguments) if self.numeral_value(term).is_none() => {
                    let before = pending.len();
                    pending.extend(arguments.iter().filter(|argument| !done.contains_key(*argument)));
                    if pending.len() > before {
                        continue;
                    }
                    let arguments: Vec<_> = arguments.iter().map(|argument| done[argument]).collect();
                    self.apply(rename(symbol), &arguments)
                }
                _ => term,
            };
            done.insert(term, new);
            pending.pop();
        }
        done[&root]
    }
}
