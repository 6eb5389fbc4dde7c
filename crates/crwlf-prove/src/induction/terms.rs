//! The terms of a proof, each made once. A variable carries its type.

use std::hash::BuildHasher;
use std::rc::Rc;

use crwlf_syntax::{Kind, Node, Program, SymbolId, TermId};
use hashbrown::{DefaultHashBuilder, HashTable};

use super::types::Type;
use crate::faults::Fault;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    Variable(u32, Type),
    Constructor(SymbolId),
    Function(SymbolId),
}

struct Entry {
    head: Head,
    arguments: Rc<[Term]>,
    size: u32,
    /// One more than its highest variable.
    variables: u32,
}

#[derive(Default)]
pub struct Terms {
    entries: Vec<Entry>,
    ids: HashTable<Term>,
    hasher: DefaultHashBuilder,
    /// How often one was asked for, which is the measure of all work.
    pub work: usize,
}

impl Terms {
    pub const FALSE: Term = Term(0);
    pub const TRUE: Term = Term(1);

    pub fn new() -> Self {
        let mut terms = Terms::default();
        for symbol in [SymbolId::FALSE, SymbolId::TRUE] {
            terms.make(Head::Constructor(symbol), &[]);
        }
        terms
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn make(&mut self, head: Head, arguments: &[Term]) -> Term {
        self.work += 1;
        let (Terms { entries, ids, hasher, .. }, key) = (self, (head, arguments));
        let (hash, at) = (hasher.hash_one(key), |term: &Term| &entries[term.0 as usize]);
        if let Some(&known) = ids.find(hash, |it| (at(it).head, &*at(it).arguments) == key) {
            return known;
        }
        let size = arguments.iter().fold(1u32, |size, it| size.saturating_add(at(it).size));
        let own = if let Head::Variable(number, _) = head { number + 1 } else { 0 };
        let variables = arguments.iter().fold(own, |highest, it| highest.max(at(it).variables));
        let term = Term(entries.len() as u32);
        ids.insert_unique(hash, term, |it| hasher.hash_one((at(it).head, &*at(it).arguments)));
        entries.push(Entry { head, arguments: arguments.into(), size, variables });
        term
    }

    pub fn variable(&mut self, number: u32, of: Type) -> Term {
        self.make(Head::Variable(number, of), &[])
    }

    pub fn head(&self, term: Term) -> Head {
        self.entries[term.0 as usize].head
    }

    pub fn arguments(&self, term: Term) -> Rc<[Term]> {
        self.entries[term.0 as usize].arguments.clone()
    }

    pub fn size(&self, term: Term) -> u32 {
        self.entries[term.0 as usize].size
    }

    /// The first number that none of its variables has or exceeds.
    pub fn unused(&self, term: Term) -> u32 {
        self.entries[term.0 as usize].variables
    }

    pub fn is_call(&self, term: Term) -> bool {
        matches!(self.head(term), Head::Function(_))
    }

    pub fn is_constructor(&self, term: Term) -> bool {
        matches!(self.head(term), Head::Constructor(_))
    }

    pub fn type_of_variable(&self, term: Term) -> Option<Type> {
        if let Head::Variable(_, of) = self.head(term) { Some(of) } else { None }
    }

    pub fn clash(&self, a: Term, b: Term) -> bool {
        self.is_constructor(a) && self.is_constructor(b) && self.head(a) != self.head(b)
    }

    /// Every occurrence of a subterm, outermost first.
    pub fn occurrences(&mut self, roots: &[Term]) -> Vec<Term> {
        let (mut found, mut pending) = (Vec::new(), Vec::from_iter(roots.iter().rev().copied()));
        while let Some(term) = pending.pop() {
            found.push(term);
            pending.extend(self.entries[term.0 as usize].arguments.iter().rev());
        }
        self.work += found.len() / 4;
        found
    }

    /// The distinct subterms that pass a test, outermost first.
    pub fn subterms(&mut self, roots: &[Term], test: impl Fn(&Self, Term) -> bool) -> Vec<Term> {
        let mut found = Vec::new();
        for term in self.occurrences(roots) {
            if test(self, term) && !found.contains(&term) {
                found.push(term);
            }
        }
        found
    }

    pub fn variables(&mut self, roots: &[Term]) -> Vec<Term> {
        self.subterms(roots, |terms, term| terms.type_of_variable(term).is_some())
    }

    pub fn contains(&self, whole: Term, part: Term) -> bool {
        let inside = || self.entries[whole.0 as usize].arguments.iter().any(|&it| self.contains(it, part));
        whole == part || self.size(whole) > self.size(part) && inside()
    }

    /// What stands in a term under one or more constructors, and under nothing else.
    pub fn proper_parts(&self, term: Term) -> Vec<Term> {
        if Fault::NotSmaller.is_planted() {
            return vec![term];
        }
        let fields = self.entries[term.0 as usize].arguments.iter().filter(|_| self.is_constructor(term));
        fields.flat_map(|&field| [field].into_iter().chain(self.proper_parts(field))).collect()
    }

    /// Replaces the outermost subterms for which `change` has something, from left to right.
    pub fn map(&mut self, term: Term, change: &mut impl FnMut(&mut Self, Term) -> Option<Term>) -> Term {
        change(self, term).unwrap_or_else(|| {
            let arguments = Vec::from_iter(self.arguments(term).iter().map(|&it| self.map(it, change)));
            self.make(self.head(term), &arguments)
        })
    }

    pub fn replace(&mut self, term: Term, old: Term, new: Term) -> Term {
        self.map(term, &mut |terms, it| {
            if it == old { Some(new) } else { (terms.size(it) <= terms.size(old)).then_some(it) }
        })
    }

    /// σ has a term for each variable, by its number.
    pub fn instance(&mut self, term: Term, sigma: &[Term]) -> Term {
        self.map(term, &mut |terms, it| match terms.head(it) {
            Head::Variable(number, _) => Some(sigma[number as usize]),
            _ => (terms.unused(it) == 0).then_some(it),
        })
    }

    /// Binds the variables of the pattern from `first` on, at their number less that.
    pub fn matches(&self, pattern: Term, term: Term, first: u32, sigma: &mut [Option<Term>]) -> bool {
        match self.head(pattern) {
            _ if self.unused(pattern) <= first => pattern == term,
            Head::Variable(number, _) => *sigma[(number - first) as usize].get_or_insert(term) == term,
            head => {
                let [patterns, terms] = [pattern, term].map(|it| &self.entries[it.0 as usize].arguments);
                head == self.head(term)
                    && patterns.iter().zip(&**terms).all(|(&p, &t)| self.matches(p, t, first, sigma))
            }
        }
    }

    /// A term of a rule, under σ.
    pub fn of_rule(&mut self, program: &Program, term: TermId, sigma: &[Term]) -> Term {
        match program.node(term) {
            Node::Variable(number) => sigma[number as usize],
            Node::Apply(symbol, arguments) => {
                let arguments = Vec::from_iter(arguments.iter().map(|&it| self.of_rule(program, it, sigma)));
                let is_call = program.symbol(symbol).kind == Kind::Function;
                self.make(if is_call { Head::Function(symbol) } else { Head::Constructor(symbol) }, &arguments)
            }
        }
    }

    /// Whether there is no clash with the patterns of a rule. It matches if there are no `blockers` either.
    pub fn fits(
        &self,
        program: &Program,
        patterns: &[TermId],
        terms: &[Term],
        sigma: &mut [Term],
        blockers: &mut Vec<Term>,
    ) -> bool {
        patterns.iter().zip(terms).all(|(&pattern, &term)| match (program.node(pattern), self.head(term)) {
            (Node::Variable(number), _) => {
                sigma[number as usize] = term;
                true
            }
            (Node::Apply(symbol, inner), Head::Constructor(own)) => {
                symbol == own && self.fits(program, inner, &self.entries[term.0 as usize].arguments, sigma, blockers)
            }
            _ => {
                blockers.push(term);
                true
            }
        })
    }
}
