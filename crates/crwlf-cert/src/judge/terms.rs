//! Relates the terms of a certificate to those of a goal.

use crwlf_check::format::{self, BOTTOM, FAIL, FAILS};
use crwlf_check::{Checked, Head, TermId};
pub use crwlf_syntax::TermId as SourceTerm;
use crwlf_syntax::{Kind, Node, Program, SymbolId};
use hashbrown::{HashMap, HashSet};

use crate::term_map::TermMap;

/// The work allowed for comparisons is spent.
pub struct Exhausted;

pub struct Terms<'a> {
    checked: &'a Checked,
    program: &'a mut Program,
    /// For each symbol of the certificate, the one of the source with its name, kind and arity.
    symbols: Vec<Option<SymbolId>>,
    copies: TermMap<Option<SourceTerm>>,
    work: u64,
}

impl<'a> Terms<'a> {
    pub fn new(checked: &'a Checked, program: &'a mut Program, work: u64) -> Self {
        let variables = program.symbol_ids().filter(|&id| program.symbol(id).kind == Kind::Variable);
        let variables: HashMap<&str, SymbolId> = variables.map(|id| (program.symbol(id).name.as_str(), id)).collect();
        let counterpart = |(number, symbol): (u32, &format::Symbol)| {
            let kind = match (number, symbol.kind) {
                (BOTTOM, _) => return Some(SymbolId::BOTTOM),
                (FAIL, _) => return Some(SymbolId::FAIL),
                (FAILS, _) => return Some(SymbolId::FAILS),
                (_, format::Kind::Variable) => return variables.get(symbol.name.as_str()).copied(),
                (_, format::Kind::Constructor) => Kind::Constructor,
                (_, format::Kind::Function) => Kind::Function,
            };
            let id = program.lookup(&symbol.name)?;
            (program.symbol(id).kind == kind && program.symbol(id).arity == symbol.arity).then_some(id)
        };
        let symbols = (0..).zip(checked.symbols()).map(counterpart).collect();
        drop(variables);
        Terms { checked, program, symbols, copies: TermMap::new(), work }
    }

    /// The same term in the source, unless it has a symbol that the source has not.
    pub fn copy(&mut self, term: TermId) -> Option<SourceTerm> {
        let mut arguments = Vec::new();
        self.copies.fold(self.checked, term, |head, copies| {
            let Head::Symbol(symbol) = head else { return None };
            arguments.clear();
            for &copy in copies {
                arguments.push(copy?);
            }
            Some(self.program.apply(self.symbols[symbol as usize]?, &arguments))
        })
    }

    pub fn any_consistent(&mut self, pairs: impl Iterator<Item = (SourceTerm, TermId)>) -> Result<bool, Exhausted> {
        let mut pending = Vec::new();
        for pair in pairs {
            pending.clear();
            pending.push(pair);
            if self.all_consistent(&mut pending)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Two c-terms are consistent if they agree wherever neither is ⊥.
    fn all_consistent(&mut self, pending: &mut Vec<(SourceTerm, TermId)>) -> Result<bool, Exhausted> {
        let mut seen = HashSet::new();
        while let Some((source, derived)) = pending.pop() {
            self.work = self.work.checked_sub(1).ok_or(Exhausted)?;
            match (self.program.node(source), self.checked.term(derived)) {
                (Node::Apply(SymbolId::BOTTOM, _), _) | (_, (Head::Symbol(BOTTOM), _)) => {}
                (Node::Apply(own, left), (Head::Symbol(other), right)) if self.symbols[other as usize] == Some(own) => {
                    // Before the first fork no pair can come twice.
                    if pending.is_empty() && seen.is_empty() || seen.insert((source, derived)) {
                        pending.extend(left.iter().copied().zip(right.iter().copied()).rev());
                    }
                }
                _ => return Ok(false),
            }
        }
        Ok(true)
    }
}
