//! Whether `fails` is in reach of an expression of a certificate, which may come without its source.

use crwlf_check::format::{FAILS, Kind};
use crwlf_check::{Checked, Head, TermId};
use hashbrown::HashMap;

use super::term_map::TermMap;

pub struct Reach<'a> {
    checked: &'a Checked,
    /// For each symbol, whether a call of it can lead to `fails`. Empty until it is needed.
    symbols: Vec<bool>,
    terms: TermMap<bool>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Vertex {
    Symbol(u32),
    Term(TermId),
}

impl<'a> Reach<'a> {
    pub fn new(checked: &'a Checked) -> Self {
        Reach { checked, symbols: Vec::new(), terms: TermMap::new() }
    }

    pub fn reaches_fails(&mut self, expression: TermId) -> bool {
        if self.symbols.is_empty() {
            self.symbols = callers_of_fails(self.checked);
        }
        self.terms.fold(self.checked, expression, |head, arguments| {
            matches!(head, Head::Symbol(symbol) if self.symbols[symbol as usize]) || arguments.contains(&true)
        })
    }
}

/// Searches backwards from `fails`, through the terms that use a symbol and the functions whose rules use a term.
fn callers_of_fails(checked: &Checked) -> Vec<bool> {
    let mut pending = Vec::new();
    for rule in checked.rules() {
        let sides = rule.conditions.iter().flat_map(|condition| [condition.left, condition.right]);
        pending.extend(sides.chain([rule.body]).map(|term| (term, Vertex::Symbol(rule.function))));
    }

    let (mut users, mut holds_call) = (HashMap::<Vertex, Vec<Vertex>>::new(), TermMap::new());
    let is_call =
        |head| matches!(head, Head::Symbol(symbol) if checked.symbols()[symbol as usize].kind == Kind::Function);
    while let Some((term, user)) = pending.pop() {
        if !holds_call.fold(checked, term, |head, arguments| is_call(head) || arguments.contains(&true)) {
            continue;
        }
        let known = users.entry(Vertex::Term(term)).or_default();
        known.push(user);
        if let (1, (Head::Symbol(symbol), arguments)) = (known.len(), checked.term(term)) {
            users.entry(Vertex::Symbol(symbol)).or_default().push(Vertex::Term(term));
            pending.extend(arguments.iter().map(|&argument| (argument, Vertex::Term(term))));
        }
    }

    let mut reaches = vec![false; checked.symbols().len()];
    let mut reached = vec![Vertex::Symbol(FAILS)];
    while let Some(vertex) = reached.pop() {
        if let Vertex::Symbol(symbol) = vertex {
            reaches[symbol as usize] = true;
        }
        reached.extend(users.remove(&vertex).into_iter().flatten());
    }
    reaches
}
