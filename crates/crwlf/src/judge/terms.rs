//! Relates the terms of a certificate to those of a source.

use crwlf_check::format::{self, BOTTOM, FAIL, FAILS};
use crwlf_check::{Checked, Head, TermId};
use crwlf_syntax::{Kind, Node, Program, SymbolId, TermId as SourceTerm};
use hashbrown::{HashMap, HashSet};

/// Of a chain such as a numeral, one link in so many is remembered. Following the others again is quicker.
const STRIDE: usize = 16;

/// The work allowed for comparisons is spent.
pub struct Exhausted;

pub struct Terms<'a> {
    checked: &'a Checked,
    program: &'a Program,
    /// For each symbol of the certificate but a free variable, the one of the source with its name, kind and arity.
    symbols: Vec<Option<SymbolId>>,
    /// The variable of the goal that each of the statement stands for. No two stand for the same.
    renaming: HashMap<u32, SymbolId>,
    renamed: HashSet<SymbolId>,
    /// Terms that were found equal.
    equals: HashSet<(SourceTerm, TermId)>,
    /// The work that went into `equals`. It is charged only if that is thrown away, for until then it is not repeated.
    unpaid: u64,
    /// What is left, or `None` once there was too little.
    work: Option<u64>,
}

impl<'a> Terms<'a> {
    pub fn new(checked: &'a Checked, program: &'a Program, work: u64) -> Self {
        let counterpart = |(number, symbol): (u32, &format::Symbol)| {
            let kind = match (number, symbol.kind) {
                (BOTTOM, _) => return Some(SymbolId::BOTTOM),
                (FAIL, _) => return Some(SymbolId::FAIL),
                (FAILS, _) => return Some(SymbolId::FAILS),
                (_, format::Kind::Variable) => return None,
                (_, format::Kind::Constructor) => Kind::Constructor,
                (_, format::Kind::Function) => Kind::Function,
            };
            let id = program.lookup(&symbol.name)?;
            (program.symbol(id).kind == kind && program.symbol(id).arity == symbol.arity).then_some(id)
        };
        Terms {
            checked,
            program,
            symbols: (0..).zip(checked.symbols()).map(counterpart).collect(),
            renaming: HashMap::new(),
            renamed: HashSet::new(),
            equals: HashSet::new(),
            unpaid: 0,
            work: Some(work),
        }
    }

    /// Starts on another goal or statement, whose free variables may be named in another way.
    pub fn forget_names(&mut self) -> Result<(), Exhausted> {
        if self.renaming.is_empty() {
            // Once the work is spent, nothing more is compared.
            return self.charge(0);
        }
        (self.renaming, self.renamed) = Default::default();
        self.forget_equals()
    }

    /// Whether two terms are the same, if free variables that are new to the renaming are added to it.
    pub fn equal(&mut self, source: SourceTerm, derived: TermId) -> Result<bool, Exhausted> {
        let mut pending = vec![(source, derived)];
        while let Some((source, derived)) = pending.pop() {
            self.unpaid += 1;
            let (head, right) = self.checked.term(derived);
            // This is noted before the arguments are seen, so after a difference all of it must be forgotten.
            if (right.len() > 1 || source.index() % STRIDE == 0) && !self.equals.insert((source, derived)) {
                continue;
            }
            match (self.program.node(source), head) {
                (Node::Variable(own), Head::Variable(other)) if own == other => {}
                (Node::Apply(own, left), Head::Symbol(other)) if self.identify(own, other) => {
                    pending.extend(left.iter().copied().zip(right.iter().copied()));
                }
                _ => {
                    self.unpaid += pending.len() as u64;
                    return self.forget_equals().map(|()| false);
                }
            }
        }
        Ok(true)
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
        self.charge(1)?;
        while let Some((source, derived)) = pending.pop() {
            match (self.program.node(source), self.checked.term(derived)) {
                (Node::Apply(SymbolId::BOTTOM, _), _) | (_, (Head::Symbol(BOTTOM), _)) => {}
                (Node::Apply(own, left), (Head::Symbol(other), right)) if self.counterpart(other) == Some(own) => {
                    // Before the first fork no pair can come twice.
                    if pending.is_empty() && seen.is_empty() || seen.insert((source, derived)) {
                        self.charge(left.len() as u64)?;
                        pending.extend(left.iter().copied().zip(right.iter().copied()).rev());
                    }
                }
                _ => return Ok(false),
            }
        }
        Ok(true)
    }

    fn counterpart(&self, symbol: u32) -> Option<SymbolId> {
        self.symbols[symbol as usize].or_else(|| self.renaming.get(&symbol).copied())
    }

    /// Whether two symbols are the same, or are free variables that may be made so.
    fn identify(&mut self, own: SymbolId, other: u32) -> bool {
        if let Some(known) = self.counterpart(other) {
            return known == own;
        }
        let are_variables = self.program.symbol(own).kind == Kind::Variable
            && self.checked.symbols()[other as usize].kind == format::Kind::Variable;
        are_variables && self.renamed.insert(own) && self.renaming.insert(other, own).is_none()
    }

    fn forget_equals(&mut self) -> Result<(), Exhausted> {
        self.equals = HashSet::new();
        let unpaid = std::mem::take(&mut self.unpaid);
        self.charge(unpaid)
    }

    fn charge(&mut self, units: u64) -> Result<(), Exhausted> {
        self.work = self.work.and_then(|work| work.checked_sub(units));
        self.work.map(drop).ok_or(Exhausted)
    }
}
