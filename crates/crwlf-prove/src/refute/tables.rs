//! The tables that a model needs, the cases that they must rule out, and the sorts of all that occurs in them.

use crwlf_syntax::SymbolId;
use hashbrown::HashMap;

use super::evidence::Hint;
use super::gaps::{is_gap, is_simple, places, pruned};
use super::goals::{Goal, absurd};
use super::problem::{Miss, Problem};
use super::terms::{BOTTOM, Head, Term};
use crate::store::Store;
use crate::tuning::{DEEPEST_INLINING, MOST_SPLITS};

pub struct Table {
    pub function: SymbolId,
    /// It has only the calls with a total result, and so needs no ⊥ for those.
    pub is_strict: bool,
    pub sorts: Vec<usize>,
    pub cases: Vec<Hint>,
}

/// An atom of a case that the tables must rule out.
pub struct Trial {
    pub position: usize,
    pub atom: Term,
    /// Its table, or the sort of its terms.
    pub of: usize,
}

impl Trial {
    pub fn has_table(&self) -> bool {
        matches!(self.atom.head(), Some(Head::Gives(_) | Head::Outside(_)))
    }
}

/// A constructor, its sort, and the sorts of its arguments.
pub type Constructor = (SymbolId, usize, Vec<usize>);

/// All of a model but its elements.
pub struct Outline {
    pub root: Hint,
    pub tables: Vec<Table>,
    pub cases: Vec<Vec<Trial>>,
    pub constructors: Vec<Constructor>,
    pub sorts: usize,
}

impl Outline {
    pub fn new(store: &mut Store, problem: &Problem) -> Result<Outline, Miss> {
        let mut callers = HashMap::new();
        let clauses = problem.clauses.functions.iter().flat_map(|&function| problem.clauses.of(function));
        for function in clauses.flat_map(|clause| &clause.premises).chain(&problem.root).filter_map(Term::function) {
            *callers.entry(function).or_insert(0) += 1;
        }
        let mut planner = Planner { problem, callers, tables: Vec::new(), numbers: HashMap::new(), cases: Vec::new() };
        let (root, mut done) = (planner.hint(store, &problem.root, 0)?, 0);
        while let Some(&Table { function, is_strict, .. }) = planner.tables.get(done) {
            let terms = || (0..=store.code.source.symbol(function).arity).map(Term::Variable);
            let total = is_strict.then(|| Term::new(Head::Total, terms().take(1)));
            let [call, outside] =
                [Head::Gives(function), Head::Outside(done)].map(|head| Some(Term::new(head, terms())));
            let cases = problem.cases(store, &Vec::from_iter([call, total, outside].into_iter().flatten()), 0)?;
            planner.tables[done].cases =
                cases.iter().map(|case| planner.hint(store, case, 0)).collect::<Result<_, _>>()?;
            done += 1;
        }
        let Planner { tables, mut cases, .. } = planner;
        // Without ⊥, totality tells no element from another.
        if !cases.iter().flatten().any(|trial| trial.atom.has_bottom()) {
            cases.iter_mut().for_each(|case| case.retain(|trial| !trial.atom.is(Head::Total)));
        }
        let mut outline = Outline { root, tables, cases, constructors: Vec::new(), sorts: 0 };
        outline.infer_sorts(store);
        Ok(outline)
    }

    /// Two positions have the same sort if some variable or constructor stands at both.
    fn infer_sorts(&mut self, store: &Store) {
        let mut classes = Classes::default();
        for (number, case) in self.cases.iter().enumerate() {
            for trial in case {
                for (index, term) in trial.atom.arguments().iter().enumerate() {
                    let table = trial.has_table().then(|| Slot::Part(self.tables[trial.of].function, index));
                    classes.add(term, table.unwrap_or(Slot::Atom(number, trial.position)), number);
                }
            }
        }
        let mut numbers = HashMap::new();
        let constructors = std::mem::take(&mut classes.constructors);
        let mut sort = |slot| {
            let next = numbers.len();
            *numbers.entry(classes.find(slot)).or_insert(next)
        };
        let parts =
            |symbol| (0..=store.code.source.symbol(symbol).arity as usize).map(move |index| Slot::Part(symbol, index));
        for table in &mut self.tables {
            table.sorts = parts(table.function).map(&mut sort).collect();
        }
        for symbol in constructors {
            self.constructors.push((
                symbol,
                sort(Slot::Part(symbol, 0)),
                parts(symbol).skip(1).map(&mut sort).collect(),
            ));
        }
        for (number, case) in self.cases.iter_mut().enumerate() {
            case.iter_mut()
                .filter(|trial| !trial.has_table())
                .for_each(|it| it.of = sort(Slot::Atom(number, it.position)));
        }
        self.sorts = numbers.len();
    }

    /// The sort of each term of a trial.
    pub fn sorts_of(&self, trial: &Trial) -> Vec<usize> {
        if trial.has_table() {
            self.tables[trial.of].sorts.clone()
        } else {
            vec![trial.of; trial.atom.arguments().len()]
        }
    }
}

struct Planner<'p> {
    problem: &'p Problem,
    callers: HashMap<SymbolId, usize>,
    tables: Vec<Table>,
    numbers: HashMap<(SymbolId, bool), usize>,
    cases: Vec<Vec<Trial>>,
}

impl Planner<'_> {
    fn hint(&mut self, store: &mut Store, case: &[Term], depth: usize) -> Result<Hint, Miss> {
        if let Some(position) = absurd(case) {
            return Ok(Hint::Cases(position, Vec::new()));
        }
        let goal = Goal::of(case, &self.problem.ignored);
        let matters = |atom: &Term| goal.calls.contains(atom) || is_gap(atom) && goal.gaps.contains(&pruned(atom));
        let is_result =
            |t: &Term| case.iter().any(|own| matches!(own.head(), Some(Head::Outside(_))) && own.arguments()[0] == *t);
        let splits = goal.gaps.iter().fold(1_usize, |product, gap| product.saturating_mul(places(gap).len()));
        let is_next = |atom: &Term| match atom.function() {
            Some(function) => self.is_inlined(function) && (goal.demands(atom) || is_result(&atom.arguments()[0])),
            None => !is_simple(atom) && splits <= MOST_SPLITS,
        };
        if let Some(position) = case.iter().position(|atom| depth < DEEPEST_INLINING && matters(atom) && is_next(atom))
        {
            let cases = self.problem.cases(store, case, position)?;
            let hints = cases.iter().map(|case| self.hint(store, case, depth + 1));
            return Ok(Hint::Cases(position, hints.collect::<Result<_, _>>()?));
        }
        let mut trials = Vec::<Trial>::new();
        for (position, atom) in case.iter().enumerate() {
            let of = match atom.head() {
                _ if trials.iter().any(|trial| trial.atom == *atom) => continue,
                Some(Head::Outside(table)) => table,
                Some(Head::Total)
                    if !atom.is_ground() && !atom.all_variables(&|x| !goal.is_total(&Term::Variable(x))) =>
                {
                    0
                }
                _ if !matters(atom) => continue,
                Some(Head::Gives(function)) => self.table(function, goal.is_total(&atom.arguments()[0])),
                _ => 0,
            };
            trials.push(Trial { position, atom: atom.clone(), of });
        }
        if trials.is_empty() {
            return Err(Miss::Solvable);
        }
        self.cases.push(trials);
        Ok(Hint::Model(self.cases.len() - 1))
    }

    /// A function of one rule needs no table if it is called in one place, as those for local variables are, or calls none.
    fn is_inlined(&self, function: SymbolId) -> bool {
        let [only] = self.problem.clauses.of(function) else { return self.problem.clauses.of(function).is_empty() };
        self.callers[&function] == 1 || only.premises.iter().all(|atom| atom.function().is_none())
    }

    fn table(&mut self, function: SymbolId, is_strict: bool) -> usize {
        *self.numbers.entry((function, is_strict)).or_insert_with(|| {
            self.tables.push(Table { function, is_strict, sorts: Vec::new(), cases: Vec::new() });
            self.tables.len() - 1
        })
    }
}

/// Something that has a sort.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Slot {
    /// The result of a symbol, and then its arguments.
    Part(SymbolId, usize),
    /// These two are of a case.
    Variable(usize, u32),
    Atom(usize, usize),
}

#[derive(Default)]
struct Classes {
    parents: HashMap<Slot, Slot>,
    constructors: Vec<SymbolId>,
}

impl Classes {
    fn find(&mut self, slot: Slot) -> Slot {
        let mut root = slot;
        while let Some(&parent) = self.parents.get(&root).filter(|&&parent| parent != root) {
            root = parent;
        }
        self.parents.insert(slot, root);
        root
    }

    fn add(&mut self, term: &Term, at: Slot, case: usize) {
        let own = match (term, term.head()) {
            (&Term::Variable(x), _) => Slot::Variable(case, x),
            (_, Some(Head::Symbol(symbol))) if !term.is(BOTTOM) => {
                self.constructors.extend((!self.parents.contains_key(&Slot::Part(symbol, 0))).then_some(symbol));
                Slot::Part(symbol, 0)
            }
            _ => return,
        };
        let (one, other) = (self.find(own), self.find(at));
        self.parents.insert(one, other);
        if let Slot::Part(symbol, _) = own {
            (1..)
                .zip(term.arguments())
                .for_each(|(index, argument)| self.add(argument, Slot::Part(symbol, index), case));
        }
    }
}
