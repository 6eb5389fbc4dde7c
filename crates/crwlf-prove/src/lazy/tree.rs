//! The decision trees by which a lazy run matches the rules of a function. They grow as they are walked.

use crwlf_syntax::{Node, SymbolId, TermId};
use hashbrown::HashMap;

use super::backoff::Backoff;
use crate::budget::{Halt, Holding};
use crate::code::{Code, RuleId};
use crate::ids::{Arena, id};
use crate::store::Store;
use crate::tuning::FEW_RULES;

id!(TreeId);
id!(TestId);

#[derive(Clone)]
pub struct Row {
    pub rule: RuleId,
    /// The columns that are not inspected and in which it has a constructor, each with its pattern.
    pub pending: Vec<(u32, TermId)>,
    /// For each slot of the rule, its column, once that is known.
    pub columns: Vec<u32>,
}

/// The rows that are left of a match, after some columns have been inspected.
pub struct Tree {
    pub rows: Vec<Row>,
    /// The number of columns.
    pub width: usize,
    /// The tests that can come next: first those that every row needs, then those of earlier rows.
    pub tests: std::ops::Range<usize>,
}

pub struct Test {
    pub column: usize,
    /// Every row has a constructor there.
    pub is_needed: bool,
    /// For evaluating the column without a fork.
    pub probing: Backoff,
    /// The rows with a variable there.
    others: Vec<u32>,
    /// For each constructor, in increasing order, the rows that have it and the tree that follows.
    cases: Vec<(SymbolId, Vec<u32>, Option<TreeId>)>,
    /// The trees that follow the other symbols, by their arity.
    unlisted: Vec<(u32, TreeId)>,
    parts: Option<[TreeId; 2]>,
}

impl Test {
    /// The constructors that the rows have in the column.
    pub fn symbols(&self) -> impl ExactSizeIterator<Item = SymbolId> {
        self.cases.iter().map(|case| case.0)
    }
}

pub struct Trees {
    pub trees: Arena<TreeId, Tree>,
    pub tests: Arena<TestId, Test>,
    roots: Vec<Option<TreeId>>,
    bytes: usize,
    holding: Holding,
}

impl Trees {
    pub fn new(store: &Store) -> Self {
        let (trees, tests, roots, bytes) = Default::default();
        Trees { trees, tests, roots, bytes, holding: store.budget.holding() }
    }

    #[inline(always)]
    pub fn root(&mut self, store: &mut Store, function: SymbolId) -> Result<TreeId, Halt> {
        self.roots.get(function.index()).copied().flatten().map_or_else(|| self.add_root(store, function), Ok)
    }

    #[cold]
    fn add_root(&mut self, store: &mut Store, symbol: SymbolId) -> Result<TreeId, Halt> {
        let (code, function) = (store.code, store.code.function(symbol));
        if function.rules.len() > FEW_RULES {
            store.afford(function.rules.len() * 4)?;
        }
        let row = |&rule: &RuleId| {
            let mut row = Row { rule, pending: Vec::new(), columns: vec![0; code.variables(rule).len()] };
            row.open(code, code.rules[rule].head, 0);
            row
        };
        let tree = self.add(store, function.rules.iter().map(row).collect(), function.arity);
        self.roots.resize(self.roots.len().max(symbol.index() + 1), None);
        self.roots[symbol.index()] = Some(tree);
        Ok(tree)
    }

    /// The tree after a column has turned out to start with a symbol.
    #[inline(always)]
    pub fn after(&mut self, store: &mut Store, tree: TreeId, test: TestId, symbol: SymbolId) -> TreeId {
        let cases = &self.tests[test].cases;
        match cases.binary_search_by_key(&symbol, |case| case.0).ok().and_then(|position| cases[position].2) {
            Some(next) => next,
            None => self.add_case(store, tree, test, symbol),
        }
    }

    #[cold]
    fn add_case(&mut self, store: &mut Store, tree: TreeId, test: TestId, symbol: SymbolId) -> TreeId {
        let (Tree { rows, width, .. }, Test { column, others, cases, unlisted, .. }) =
            (&self.trees[tree], &self.tests[test]);
        let (position, arity) =
            (cases.binary_search_by_key(&symbol, |case| case.0), store.code.source.symbol(symbol).arity);
        if let (Err(_), Some(&(_, next))) = (position, unlisted.iter().find(|known| known.0 == arity)) {
            return next;
        }
        let mut chosen = [position.map_or(&[][..], |position| &cases[position].1), others].concat();
        chosen.sort_unstable();
        let inspected = |number: u32| {
            let mut row = rows[number as usize].clone();
            if let Some(at) = row.pending.iter().position(|pending| pending.0 as usize == *column) {
                let (_, pattern) = row.pending.remove(at);
                row.open(store.code, pattern, *width);
            }
            row
        };
        let (rows, width) = (chosen.into_iter().map(inspected).collect(), width + arity as usize);
        let next = self.add(store, rows, width);
        match position {
            Ok(position) => self.tests[test].cases[position].2 = Some(next),
            Err(_) => self.tests[test].unlisted.push((arity, next)),
        }
        next
    }

    /// The rows with a constructor in a column, and the others.
    pub fn split(&mut self, store: &mut Store, tree: TreeId, test: TestId) -> [TreeId; 2] {
        self.tests[test].parts.unwrap_or_else(|| {
            let (column, Tree { rows, width, .. }) = (self.tests[test].column as u32, &self.trees[tree]);
            let (with, without) = rows.iter().cloned().partition(|row| row.pending.iter().any(|p| p.0 == column));
            let parts = [(with, *width), (without, *width)].map(|(rows, width)| self.add(store, rows, width));
            *self.tests[test].parts.insert(parts)
        })
    }

    fn add(&mut self, store: &mut Store, rows: Vec<Row>, width: usize) -> TreeId {
        // For each column, in the order in which the rows come to test it, its rows with their constructors.
        let (mut positions, mut columns) = (HashMap::new(), Vec::<(u32, Vec<(SymbolId, u32)>)>::new());
        for (number, row) in (0..).zip(&rows) {
            for &(column, pattern) in &row.pending {
                let Node::Apply(symbol, _) = store.code.source.node(pattern) else { unreachable!("it is pending") };
                let position = *positions.entry(column).or_insert_with(|| {
                    columns.push((column, Vec::new()));
                    columns.len() - 1
                });
                columns[position].1.push((symbol, number));
            }
        }
        columns.sort_by_key(|(_, tested)| tested.len() < rows.len());

        let (first, size) = (self.tests.len(), rows.len() * (2 + columns.len()) + 1);
        for (column, mut tested) in columns {
            let is_other = |number: &u32| tested.binary_search_by_key(number, |entry| entry.1).is_err();
            let others: Vec<u32> = (0..rows.len() as u32).filter(is_other).collect();
            tested.sort_unstable();
            let case = |same: &[(SymbolId, u32)]| (same[0].0, same.iter().map(|entry| entry.1).collect(), None);
            let cases = tested.chunk_by(|one, other| one.0 == other.0).map(case).collect();
            let (column, is_needed, probing) = (column as usize, others.is_empty(), Backoff::default());
            self.tests.add(Test { column, is_needed, probing, others, cases, unlisted: Vec::new(), parts: None });
        }
        store.budget.charge(size);
        self.bytes += 64 * size;
        self.holding.set(self.bytes);
        self.trees.add(Tree { rows, width, tests: first..self.tests.len() })
    }
}

impl Row {
    /// Takes the arguments of a pattern as the columns from `first` on.
    fn open(&mut self, code: &Code, pattern: TermId, first: usize) {
        let Node::Apply(_, arguments) = code.source.node(pattern) else { unreachable!("a variable is not opened") };
        for (column, &argument) in (first as u32..).zip(arguments) {
            match code.source.node(argument) {
                Node::Apply(..) => self.pending.push((column, argument)),
                Node::Variable(number) => {
                    if let Ok(slot) = code.variables(self.rule).binary_search(&number) {
                        self.columns[slot] = column;
                    }
                }
            }
        }
    }
}
