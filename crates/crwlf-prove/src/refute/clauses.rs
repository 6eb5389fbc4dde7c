//! The program as Horn clauses, and the cases of an atom. Their order and their variables are those of the checker.

use crwlf_syntax::{Condition, Kind, Node, Program, Relation, Rule, SymbolId, TermId};
use hashbrown::{HashMap, HashSet};

use super::gaps::places;
use super::terms::{Head, Term, TooLarge, above, size, unifier};
use crate::faults::Fault;
use crate::tuning::{LARGEST_ATOM, LARGEST_CLAUSE};

pub struct Clause {
    pub head: Term,
    pub premises: Vec<Term>,
}

/// Atoms to which expressions are being added. Each call in them gets a variable for its result.
pub struct Draft<'p> {
    program: &'p Program,
    pub atoms: Vec<Term>,
    unused: u32,
    visited: usize,
}

impl<'p> Draft<'p> {
    pub fn new(program: &'p Program) -> Self {
        Draft { program, atoms: Vec::new(), unused: 0, visited: 0 }
    }

    pub fn add(&mut self, head: Head, terms: impl IntoIterator<Item = Term>) -> Result<(), TooLarge> {
        self.atoms.push(Term::new(head, terms).within_limit()?);
        Ok(())
    }

    pub fn flatten(&mut self, e: TermId) -> Result<Term, TooLarge> {
        self.flatten_within(e, LARGEST_ATOM)
    }

    fn flatten_within(&mut self, e: TermId, depth: usize) -> Result<Term, TooLarge> {
        self.visited += 1;
        let depth = depth.checked_sub(1).filter(|_| self.visited <= LARGEST_CLAUSE).ok_or(TooLarge)?;
        let (symbol, arguments) = match self.program.node(e) {
            Node::Variable(x) => return Ok(Term::Variable(x)),
            Node::Apply(SymbolId::FAILS, _) if Fault::FailsIsFalse.is_planted() => (SymbolId::FALSE, &[][..]),
            Node::Apply(SymbolId::FAILS, _) => return Ok(self.fresh()),
            Node::Apply(symbol, arguments) => (symbol, arguments),
        };
        let mut terms = Vec::new();
        for &argument in arguments {
            terms.push(self.flatten_within(argument, depth)?);
        }
        if self.program.symbol(symbol).kind != Kind::Function {
            return Term::new(Head::Symbol(symbol), terms).within_limit();
        }
        let result = self.fresh();
        self.add(Head::Gives(symbol), [result.clone()].into_iter().chain(terms))?;
        if Fault::MissingBottom.is_planted() {
            self.add(Head::Total, [result.clone()])?;
        }
        Ok(result)
    }

    fn fresh(&mut self) -> Term {
        self.unused += 1;
        Term::Variable(self.unused - 1)
    }

    /// A constraint and its failure are read alike: as the constraint.
    pub fn condition(&mut self, condition: &Condition) -> Result<(), TooLarge> {
        let (t, u) = (self.flatten(condition.left)?, self.flatten(condition.right)?);
        if matches!(condition.relation, Relation::Divergent | Relation::NotDivergent) {
            return self.add(Head::Clash, [t, u]);
        }
        self.add(Head::Equal, [t.clone(), u])?;
        self.add(Head::Total, [t])
    }

    /// The atoms with their equations solved, if they can be.
    pub fn solved(self) -> Result<Option<Vec<Term>>, TooLarge> {
        let (equations, atoms): (Vec<_>, Vec<_>) = self.atoms.into_iter().partition(|atom| atom.is(Head::Equal));
        let pairs = equations.iter().map(|atom| [0, 1].map(|side| atom.arguments()[side].clone()));
        let Some(bindings) = unifier(pairs.collect())? else { return Ok(None) };
        atoms.iter().map(|atom| atom.under(&bindings).within_limit()).collect::<Result<_, _>>().map(Some)
    }

    fn clause(mut self, function: SymbolId, patterns: &[TermId], rule: &Rule) -> Result<Option<Clause>, TooLarge> {
        let patterns = patterns.iter().map(|&p| self.flatten(p)).collect::<Result<Vec<_>, _>>()?;
        self.unused = above(&patterns);
        rule.conditions.iter().try_for_each(|condition| self.condition(condition))?;
        let result = self.flatten(rule.body)?;
        self.add(Head::Gives(function), [result].into_iter().chain(patterns))?;
        Ok(self.solved()?.map(|mut premises| Clause { head: premises.pop().expect("it came last"), premises }))
    }
}

/// The clauses of the functions that a goal leads to.
pub struct Clauses {
    of: HashMap<SymbolId, Vec<Clause>>,
    /// In the order in which they are reached.
    pub functions: Vec<SymbolId>,
    /// They put constructors on each other, and do nothing else.
    pub generators: HashSet<SymbolId>,
}

impl Clauses {
    /// `functions` must hold all that they call. `work` grows by about the steps that it takes.
    pub fn new(program: &Program, functions: Vec<SymbolId>, work: &mut usize) -> Result<Clauses, TooLarge> {
        let mut of: HashMap<_, _> = functions.iter().map(|&f| (f, Vec::new())).collect();
        for rule in program.rules() {
            let Node::Apply(function, patterns) = program.node(rule.head) else { continue };
            let Some(clauses) = of.get_mut(&function) else { continue };
            clauses.extend(Draft::new(program).clause(function, patterns, rule)?);
            *work += clauses.last().map_or(1, |clause| 8 * (clause.head.size() + size(&clause.premises)));
        }
        let mut generators = HashSet::from_iter(functions.iter().copied().filter(|&f| program.symbol(f).arity == 0));
        loop {
            let only_builds = |Clause { head, premises }: &Clause| {
                let (built, calls) = (&head.arguments()[0], premises.iter().map(Term::function));
                built.head().is_some()
                    && built.arguments().iter().eq(premises.iter().map(|call| &call.arguments()[0]))
                    && calls.into_iter().all(|f| f.is_some_and(|f| generators.contains(&f)))
            };
            let rest = HashSet::from_iter(generators.iter().copied().filter(|f| of[f].iter().all(only_builds)));
            *work += generators.len();
            if rest.len() == generators.len() {
                return Ok(Clauses { of, functions, generators });
            }
            generators = rest;
        }
    }

    pub fn of(&self, function: SymbolId) -> &[Clause] {
        &self.of[&function]
    }

    /// The goals that the atom at `position` leads to. If it is about totality, it must hold ⊥.
    pub fn cases(&self, goal: &[Term], position: usize) -> Result<Vec<Vec<Term>>, TooLarge> {
        let (atom, rest) = (&goal[position], || goal[..position].iter().chain(&goal[position + 1..]).cloned());
        let Some(function) = atom.function() else {
            let Some(kind @ (Head::Clash | Head::Differ)) = atom.head() else { return Ok(Vec::new()) };
            let case = |place: [&Term; 2]| rest().chain([Term::new(kind, place.map(Term::clone))]).collect();
            return Ok(places(atom).into_iter().map(case).collect());
        };
        let (first, mut cases) = (above(goal), Vec::new());
        let mut add = |pair: [Term; 2], premises: &[Term]| {
            let Some(bindings) = unifier(vec![pair])? else { return Ok(()) };
            let atoms = rest().chain(premises.iter().map(|atom| atom.renamed(&mut |x| first + x)));
            cases.push(atoms.map(|atom| atom.under(&bindings).within_limit()).collect::<Result<_, _>>()?);
            Ok(())
        };
        add([atom.arguments()[0].clone(), Term::bottom()], &[])?;
        for Clause { head, premises } in self.of(function).iter().filter(|clause| clause.head.fits(atom)) {
            add([atom.clone(), head.renamed(&mut |x| first + x)], premises)?;
        }
        Ok(cases)
    }
}
