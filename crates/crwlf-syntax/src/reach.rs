//! Which goals and functions can lead to a call of `fails`, or of another function.

use hashbrown::HashSet;

use crate::{Goal, Node, Program, SymbolId, TermId};

impl Program {
    /// Whether evaluating the goal can call `fails`, directly or through rules. A `default` rule does.
    pub fn reaches_fails(&self, goal: &Goal) -> bool {
        let terms: &[TermId] = match *goal {
            Goal::Evaluate(e) | Goal::Sas(e, _) | Goal::Reduce(e, _) => &[e],
            Goal::Constraint(condition) => &[condition.left, condition.right],
        };
        self.has_call(terms, |function| self.can_call_fails(function))
    }

    /// Whether the terms hold a call of a function that passes the test.
    pub(crate) fn has_call(&self, terms: &[TermId], test: impl Fn(SymbolId) -> bool) -> bool {
        let mut pending = terms.to_vec();
        let mut seen = HashSet::new();
        while let Some(term) = pending.pop() {
            if let Node::Apply(symbol, arguments) = self.node(term)
                && self.numeral_value(term).is_none()
                && seen.insert(term)
            {
                if self.is_call(symbol) && test(symbol) {
                    return true;
                }
                pending.extend(arguments);
            }
        }
        false
    }

    /// Whether the symbol is `fails`, or a function whose rules lead to it.
    pub(crate) fn can_call_fails(&self, symbol: SymbolId) -> bool {
        let own = || self.calls_fails.get_or_init(|| callers_of(self, SymbolId::FAILS));
        match symbol.index() {
            _ if !self.is_call(symbol) => false,
            index if index < self.own_symbols => own()[index],
            _ => self.sugar.calls_fails.contains(&symbol),
        }
    }
}

/// For each symbol, whether it leads to `target`. It searches backwards, once for any number of goals.
pub(crate) fn callers_of(program: &Program, target: SymbolId) -> Vec<bool> {
    // The vertices are the symbols, then the terms. An edge leads to whatever uses a vertex.
    let symbols = program.symbols().len();
    let mut users = Edges::new(symbols + program.terms().len());
    let mut has_call: Vec<bool> = Vec::with_capacity(program.terms().len());
    for term in program.terms() {
        let before = users.edges.len();
        if let Node::Apply(symbol, arguments) = program.node(term) {
            let inner = arguments.iter().filter(|a| has_call[a.index()]);
            let top = program.is_call(symbol).then_some(symbol.index());
            for used in inner.map(|a| symbols + a.index()).chain(top) {
                users.add(used, symbols + term.index());
            }
        }
        has_call.push(users.edges.len() > before);
    }
    for rule in program.rules() {
        let sides = rule.conditions.iter().flat_map(|c| [c.left, c.right]);
        for used in sides.chain([rule.body]).filter(|t| has_call[t.index()]) {
            users.add(symbols + used.index(), program.head(rule).0.index());
        }
    }
    users.closure(target.index())[..symbols].to_vec()
}

/// A graph as linked lists of edges.
struct Edges {
    /// For each vertex, one more than the index of its latest edge, or 0.
    latest: Vec<u32>,
    /// The target, and a link like those of `latest`.
    edges: Vec<(u32, u32)>,
}

impl Edges {
    fn new(vertices: usize) -> Self {
        Self { latest: vec![0; vertices], edges: Vec::new() }
    }

    fn add(&mut self, from: usize, to: usize) {
        self.edges.push((to as u32, self.latest[from]));
        self.latest[from] = self.edges.len() as u32;
    }

    fn closure(&self, start: usize) -> Vec<bool> {
        let mut seen = vec![false; self.latest.len()];
        let mut pending = vec![start];
        while let Some(vertex) = pending.pop() {
            if std::mem::replace(&mut seen[vertex], true) {
                continue;
            }
            let mut link = self.latest[vertex];
            while link != 0 {
                let (to, next) = self.edges[link as usize - 1];
                pending.push(to as usize);
                link = next;
            }
        }
        seen
    }
}
