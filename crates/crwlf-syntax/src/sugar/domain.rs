//! What free variables range over: a generator for each set of constructors that a goal needs.

use std::sync::Arc;

use hashbrown::{HashMap, HashSet};

use super::names;
use crate::reach::callers_of;
use crate::{Kind, Program, Rule, SymbolId};

#[derive(Clone, Default)]
pub(super) struct Domains {
    /// The constructors of the program, once they are needed.
    pub vocabulary: Option<HashSet<SymbolId>>,
    /// The program's own functions from which its generator is in reach, and the positions of their rules.
    open_functions: HashSet<SymbolId>,
    open_rules: Vec<usize>,
    /// The first is the program's own.
    list: Vec<Domain>,
    /// The position in `list`, by the constructors that the program lacks.
    positions: HashMap<Vec<SymbolId>, usize>,
}

#[derive(Clone)]
pub(super) struct Domain {
    pub constructors: Arc<[SymbolId]>,
    pub generator: SymbolId,
    /// The copy of each function that must use this generator. It is empty until a goal calls one.
    pub copies: Arc<HashMap<SymbolId, SymbolId>>,
}

impl Program {
    /// The generator of the program's own domain. Its rules come later, when all constructors are known.
    pub(crate) fn generator(&mut self) -> SymbolId {
        self.lookup(names::GENERATOR).unwrap_or_else(|| self.declare_generated(names::GENERATOR, 0, Kind::Function))
    }

    /// Gives the generator that the rules use its own rules. Returns the functions from which it is in reach.
    pub(crate) fn finish_generator(&mut self) -> Vec<SymbolId> {
        let generator = self.generator();
        let is_open = callers_of(self, generator);
        let functions: Vec<_> = self.symbol_ids().filter(|symbol| is_open[symbol.index()]).collect();
        let rules = (0..self.rules.len()).filter(|&rule| is_open[self.head(&self.rules[rule]).0.index()]);
        self.sugar.domains.open_rules = rules.collect();
        self.sugar.domains.open_functions = functions.iter().copied().collect();
        self.domain_position(Vec::new());
        functions
    }

    /// Whether a free variable is in reach of this function, so that its values can depend on the domain.
    pub fn is_open(&self, symbol: SymbolId) -> bool {
        self.sugar.domains.open_functions.contains(&symbol)
    }

    /// Whether the program's own free variables range over this constructor.
    pub fn is_in_domain(&self, constructor: SymbolId) -> bool {
        self.sugar.domains.vocabulary.as_ref().is_some_and(|known| known.contains(&constructor))
    }

    /// The domain of a goal that holds these symbols, with the rules that it needs.
    pub(super) fn domain(&mut self, symbols: &[SymbolId]) -> Domain {
        self.domain_position(Vec::new());
        let known = self.sugar.domains.vocabulary.as_ref().expect("the program's own domain was just made");
        let is_new = |symbol: &SymbolId| self.symbol(*symbol).kind == Kind::Constructor && !known.contains(symbol);
        let mut new: Vec<_> = symbols.iter().copied().filter(is_new).collect();
        new.sort();
        new.dedup();

        let position = self.domain_position(new);
        let lacks_copies = position > 0 && self.sugar.domains.list[position].copies.is_empty();
        if lacks_copies && symbols.iter().any(|&symbol| self.is_open(symbol)) {
            self.copy_open_functions(position);
        }
        self.sugar.domains.list[position].clone()
    }

    fn domain_position(&mut self, new: Vec<SymbolId>) -> usize {
        if let Some(&position) = self.sugar.domains.positions.get(&new) {
            return position;
        }
        let position = self.sugar.domains.list.len();
        let constructors = self.constructors_with(&new);
        let generator = match position {
            0 => self.generator(),
            _ => self.declare_generated(&names::copy(names::GENERATOR, position), 0, Kind::Function),
        };
        let head = self.apply(generator, &[]);
        for &constructor in &constructors {
            let arguments = vec![head; self.symbol(constructor).arity as usize];
            let body = self.apply(constructor, &arguments);
            self.add_rule(Rule { head, body, conditions: Vec::new(), variables: 0 }, None);
            self.sugar.added += if position == 0 { 0 } else { 2 + arguments.len() };
        }
        let domain = Domain { constructors: constructors.into(), generator, copies: Arc::default() };
        self.sugar.domains.list.push(domain);
        self.sugar.domains.positions.insert(new, position);
        position
    }

    /// In an order that depends only on names and arities, so that it is the same whatever else was read.
    fn constructors_with(&mut self, new: &[SymbolId]) -> Vec<SymbolId> {
        let known = self.sugar.domains.vocabulary.take().unwrap_or_else(|| self.own_constructors().collect());
        let mut constructors: Vec<_> = known.iter().chain(new).copied().collect();
        self.sugar.domains.vocabulary = Some(known);
        constructors.sort_by_key(|&id| (self.symbol(id).arity, &self.symbol(id).name));
        if constructors.first().is_none_or(|&first| self.symbol(first).arity > 0) {
            constructors.extend(STAND_INS);
        }
        constructors
    }

    pub(super) fn own_constructors(&self) -> impl Iterator<Item = SymbolId> {
        let declared = self.symbol_ids().take(self.own_symbols).filter(|&id| id > SymbolId::FALSE);
        declared.filter(|&id| self.symbol(id).kind == Kind::Constructor).chain(self.sugar.truths.iter().copied())
    }

    fn copy_open_functions(&mut self, position: usize) {
        let (own, new) = (self.sugar.domains.list[0].generator, self.sugar.domains.list[position].generator);
        let mut copies = HashMap::from([(own, new)]);
        let rules = self.sugar.domains.open_rules.clone();
        for &rule in &rules {
            let function = self.head(&self.rules[rule]).0;
            if !copies.contains_key(&function) {
                let (name, arity) = (names::copy(&self.symbol(function).name, position), self.symbol(function).arity);
                let copy = self.declare_generated(&name, arity, Kind::Function);
                if self.can_call_fails(function) {
                    self.sugar.calls_fails.insert(copy);
                }
                copies.insert(function, copy);
            }
        }
        let (mut done, size) = (HashMap::new(), self.arena.size());
        for original in rules {
            let mut rule = self.rules[original].clone();
            for term in rule.terms_mut() {
                *term = self.rewrite(*term, &mut done, |symbol| *copies.get(&symbol).unwrap_or(&symbol));
                self.sugar.added += 1;
            }
            self.add_rule(rule, self.origins.get(original));
        }
        self.sugar.added += done.len() + self.arena.size() - size;
        self.sugar.domains.list[position].copies = copies.into();
    }
}

/// These end a domain that has no constant of its own, and so would have no ground term.
/// In any other domain `false` comes before `true`.
pub(super) const STAND_INS: [SymbolId; 2] = [SymbolId::TRUE, SymbolId::FALSE];
