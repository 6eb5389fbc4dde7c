//! Hashes that a term has alike in a certificate and in a source, whatever its free variables are called.
//!
//! They only pick what to compare, or word a message. No verdict rests on two of them being equal.

use std::hash::BuildHasher;

use crwlf_check::{Checked, Head, TermId, format};
use crwlf_syntax::{Kind, Node, Program, TermId as SourceTerm};
use hashbrown::DefaultHashBuilder;

use crate::fold::Fold;

#[derive(Hash)]
enum Top<'a> {
    Name(&'a str),
    FreeVariable,
    RuleVariable(u32),
}

pub struct Fingerprints<'a> {
    checked: &'a Checked,
    program: &'a Program,
    hasher: DefaultHashBuilder,
    certificate: Fold<'a, u64>,
    /// Empty until it is needed.
    source: Vec<u64>,
}

impl<'a> Fingerprints<'a> {
    pub fn new(checked: &'a Checked, program: &'a Program) -> Self {
        Fingerprints {
            checked,
            program,
            hasher: Default::default(),
            certificate: Fold::new(checked),
            source: Vec::new(),
        }
    }

    pub fn of_certificate(&mut self, term: TermId) -> u64 {
        self.certificate.of(term, |head, arguments| {
            let top = match head {
                Head::Variable(number) => Top::RuleVariable(number),
                Head::Symbol(symbol) => match &self.checked.symbols()[symbol as usize] {
                    format::Symbol { kind: format::Kind::Variable, .. } => Top::FreeVariable,
                    symbol => Top::Name(&symbol.name),
                },
            };
            self.hasher.hash_one((top, arguments))
        })
    }

    pub fn of_source(&mut self, term: SourceTerm) -> u64 {
        if self.source.is_empty() {
            self.hash_source();
        }
        self.source[term.index()]
    }

    /// An argument comes before its parent, so one pass will do.
    fn hash_source(&mut self) {
        let mut below = Vec::new();
        for next in self.program.terms() {
            below.clear();
            let top = match self.program.node(next) {
                Node::Variable(number) => Top::RuleVariable(number),
                Node::Apply(symbol, arguments) => {
                    below.extend(arguments.iter().map(|argument| self.source[argument.index()]));
                    let symbol = self.program.symbol(symbol);
                    if symbol.kind == Kind::Variable { Top::FreeVariable } else { Top::Name(&symbol.name) }
                }
            };
            self.source.push(self.hasher.hash_one((top, &below[..])));
        }
    }
}
