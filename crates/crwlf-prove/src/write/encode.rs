//! Puts a program into its one encoding.

use crwlf_check::format::{self, FIRST_DECLARED};
use crwlf_syntax::{Kind, Node, Program, Relation, SymbolId, TermId};

use crate::proofs::Field;

const UNSEEN: u32 = u32::MAX;

/// Numbers the symbols of a program in the order of their first use.
pub struct Numbering<'a> {
    source: &'a Program,
    numbers: Vec<u32>,
    next: u32,
    /// The symbols numbered since this list was last taken.
    pub declared: Vec<format::Symbol>,
}

impl<'a> Numbering<'a> {
    pub fn new(source: &'a Program) -> Self {
        let mut numbers: Vec<u32> = (0..FIRST_DECLARED).collect();
        numbers.resize(source.symbols().len(), UNSEEN);
        Numbering { source, numbers, next: FIRST_DECLARED, declared: Vec::new() }
    }

    #[inline]
    pub fn number(&mut self, symbol: SymbolId) -> u32 {
        if self.numbers[symbol.index()] == UNSEEN {
            self.declare(symbol.index());
        }
        self.numbers[symbol.index()]
    }

    pub fn field(&mut self, field: Field) -> u32 {
        match field {
            Field::Number(number) => number,
            Field::Symbol(symbol) => self.number(symbol),
            Field::Head(symbol) => 2 * self.number(symbol),
        }
    }

    #[cold]
    fn declare(&mut self, index: usize) {
        let symbol = &self.source.symbols()[index];
        let kind = match symbol.kind {
            Kind::Function => format::Kind::Function,
            Kind::Variable => format::Kind::Variable,
            _ => format::Kind::Constructor,
        };
        self.declared.push(format::Symbol { name: symbol.name.clone(), kind, arity: symbol.arity });
        self.numbers[index] = self.next;
        self.next += 1;
    }

    pub fn program(&mut self) -> format::Program {
        let source = self.source;
        let (mut terms, mut positions, mut pending) = (Vec::new(), vec![UNSEEN; source.terms().len()], Vec::new());
        let mut visit = |root: TermId| {
            pending.push((root, false));
            while let Some((term, entered)) = pending.pop() {
                let here = terms.len() as u32;
                terms.push(match source.node(term) {
                    _ if positions[term.index()] != UNSEEN => continue,
                    Node::Variable(number) => format::Term::Variable(number),
                    Node::Apply(symbol, arguments) if entered => {
                        let distances = arguments.iter().map(|argument| here - positions[argument.index()]);
                        format::Term::Apply(self.number(symbol), distances.collect())
                    }
                    Node::Apply(_, arguments) => {
                        pending.push((term, true));
                        pending.extend(arguments.iter().rev().map(|&argument| (argument, false)));
                        continue;
                    }
                });
                positions[term.index()] = here;
            }
            positions[root.index()]
        };
        let rules = source.rules().iter().map(|rule| format::Rule {
            head: visit(rule.head),
            body: visit(rule.body),
            conditions: (rule.conditions.iter())
                .map(|condition| match (visit(condition.left), visit(condition.right)) {
                    (left, right) if condition.relation == Relation::Joinable => {
                        format::Condition::Joinable(left, right)
                    }
                    (left, right) => format::Condition::Divergent(left, right),
                })
                .collect(),
        });
        let rules = rules.collect();
        format::Program { symbols: std::mem::take(&mut self.declared), terms, rules }
    }
}
