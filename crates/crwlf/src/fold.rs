//! Computes something of each term of a certificate, so that a shared term is visited once.

use crwlf_check::{Checked, Head, TermId};
use hashbrown::HashMap;

pub struct Fold<'a, T> {
    checked: &'a Checked,
    known: HashMap<TermId, T>,
}

impl<'a, T: Copy> Fold<'a, T> {
    pub fn new(checked: &'a Checked) -> Self {
        Fold { checked, known: HashMap::new() }
    }

    /// The result for `root`, made from its head and the results for its arguments unless it is known.
    pub fn of(&mut self, root: TermId, mut combine: impl FnMut(Head, &[T]) -> T) -> T {
        let (mut pending, mut results) = (vec![(root, false)], Vec::new());
        while let Some((term, arguments_done)) = pending.pop() {
            let (head, arguments) = self.checked.term(term);
            if arguments_done {
                let first = results.len() - arguments.len();
                let result = combine(head, &results[first..]);
                results.truncate(first);
                results.push(result);
                self.known.insert(term, result);
            } else if let Some(&result) = self.known.get(&term) {
                results.push(result);
            } else {
                pending.push((term, true));
                pending.extend(arguments.iter().rev().map(|&argument| (argument, false)));
            }
        }
        results[0]
    }
}
