//! The rules of a program, by their function.

use crwlf_syntax::{Node, Program, Rule, SymbolId, TermId};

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
}
