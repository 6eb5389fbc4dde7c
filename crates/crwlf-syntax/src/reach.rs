//! Which terms can lead to a call of `fails`.

use crate::{Goal, Node, Program, SymbolId, TermId};

/// For each term of a program, whether `fails` is in its reach.
pub(crate) struct Reach {
    /// Empty if no term holds `fails`.
    reaches: Vec<bool>,
}

impl Reach {
    /// Searches backwards from `fails`, once, so that any number of goals can be asked about.
    pub fn new(program: &Program) -> Self {
        let is_fails = |term| matches!(program.node(term), Node::Apply(SymbolId::FAILS, _));
        if !program.terms().any(is_fails) {
            return Self {
                reaches: Vec::new(),
            };
        }

        // The vertices are the terms, then the symbols. An edge leads to whatever uses a vertex.
        let terms = program.terms().len();
        let vertex = |symbol: SymbolId| terms + symbol.index();
        let mut users = Edges::new(terms + program.symbols().len());
        let mut pure_data: Vec<bool> = Vec::with_capacity(terms);
        for term in program.terms() {
            let mut pure = true;
            if let Node::Apply(symbol, arguments) = program.node(term) {
                let call = program.is_call(symbol).then(|| vertex(symbol));
                let impure = arguments
                    .iter()
                    .map(|a| a.index())
                    .filter(|&a| !pure_data[a]);
                for used in impure.chain(call) {
                    users.add(used, term.index());
                    pure = false;
                }
            }
            pure_data.push(pure);
        }
        for rule in program.rules() {
            let sides = rule.conditions.iter().flat_map(|c| [c.left, c.right]);
            for used in sides.chain([rule.body]).filter(|t| !pure_data[t.index()]) {
                users.add(used.index(), vertex(program.head(rule).0));
            }
        }
        Self {
            reaches: users.closure(vertex(SymbolId::FAILS)),
        }
    }

    pub fn term(&self, term: TermId) -> bool {
        self.reaches.get(term.index()) == Some(&true)
    }

    pub fn goal(&self, goal: &Goal) -> bool {
        match goal {
            Goal::Evaluate(e) | Goal::Sas(e, _) | Goal::Reduce(e, _) => self.term(*e),
            Goal::Constraint(c) => self.term(c.left) || self.term(c.right),
        }
    }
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
        Self {
            latest: vec![0; vertices],
            edges: Vec::new(),
        }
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
