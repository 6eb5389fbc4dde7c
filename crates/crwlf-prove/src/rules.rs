//! The rules of a program, by their function.

use crwlf_syntax::{Kind, Node, Program, Rule, SymbolId, TermId};
use hashbrown::HashSet;

pub struct Rules<'p> {
    pub program: &'p Program,
    positions: Vec<Vec<u32>>,
}

impl<'p> Rules<'p> {
    pub fn new(program: &'p Program) -> Self {
        let mut positions = vec![Vec::new(); program.symbols().len()];
        for (position, rule) in (0..).zip(program.rules()) {
            if let Node::Apply(function, _) = program.node(rule.head) {
                positions[function.index()].push(position);
            }
        }
        Rules { program, positions }
    }

    /// A constructor has none.
    pub fn of(&self, symbol: SymbolId) -> &[u32] {
        &self.positions[symbol.index()]
    }

    pub fn at(&self, position: u32) -> (&'p Rule, &'p [TermId]) {
        let rule = &self.program.rules()[position as usize];
        let Node::Apply(_, patterns) = self.program.node(rule.head) else { unreachable!("a head is a call") };
        (rule, patterns)
    }

    /// What its rules call, `fails` included.
    pub fn callees(&self, function: SymbolId) -> Vec<SymbolId> {
        let rules = self.of(function).iter().map(|&position| self.at(position).0);
        let sides = |rule: &'p Rule| rule.conditions.iter().flat_map(|it| [it.left, it.right]).chain([rule.body]);
        let (mut pending, mut seen, mut found) = (Vec::from_iter(rules.flat_map(sides)), HashSet::new(), Vec::new());
        while let Some(term) = pending.pop() {
            if let Node::Apply(symbol, arguments) = self.program.node(term)
                && seen.insert(term)
            {
                found.extend(
                    (symbol == SymbolId::FAILS || self.program.symbol(symbol).kind == Kind::Function).then_some(symbol),
                );
                pending.extend(arguments);
            }
        }
        found
    }

    /// These functions and all that they lead to. Each comes after those that it calls, but for recursion.
    pub fn reach(&self, roots: Vec<SymbolId>) -> Vec<SymbolId> {
        let (mut pending, mut seen, mut found) =
            (Vec::from_iter(roots.into_iter().map(|it| (it, false))), HashSet::new(), Vec::new());
        while let Some((function, is_done)) = pending.pop() {
            if is_done {
                found.push(function);
            } else if seen.insert(function) {
                pending.push((function, true));
                pending.extend(self.callees(function).into_iter().map(|it| (it, false)));
            }
        }
        found
    }

    /// Whether it calls itself, or calls a function that calls it.
    pub fn is_recursive(&self, function: SymbolId) -> bool {
        self.callees(function).into_iter().any(|it| it == function || self.callees(it).contains(&function))
    }

    /// Whether two of its rules can match the same arguments.
    pub fn overlap(&self, function: SymbolId) -> bool {
        let clash = |these: &[TermId], those: &[TermId]| {
            let mut pending = Vec::from_iter(these.iter().zip(those));
            while let Some((&p, &q)) = pending.pop() {
                match (self.program.node(p), self.program.node(q)) {
                    (Node::Apply(c, _), Node::Apply(d, _)) if c != d => return true,
                    (Node::Apply(_, these), Node::Apply(_, those)) => pending.extend(these.iter().zip(those)),
                    _ => {}
                }
            }
            false
        };
        let rules = self.of(function);
        (0..rules.len()).any(|at| rules[..at].iter().any(|&other| !clash(self.at(rules[at]).1, self.at(other).1)))
    }
}
