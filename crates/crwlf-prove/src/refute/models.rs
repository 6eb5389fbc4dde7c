//! The search for a finite model, with ever more elements in each sort.

use super::evidence::{self, Evidence, Sort};
use super::problem::{Miss, Problem};
use super::solver::{Domain, Solver, cost};
use super::tables::{Outline, Trial};
use super::terms::{Head, Term};
use super::theory::{Name, Theory};
use crate::budget::{Activity, Halt};
use crate::store::Store;
use crate::tuning::{LARGEST_ENCODING, LARGEST_ENUMERATION, LARGEST_SORT, LARGEST_TRIAL, OPEN_SIZES};

pub struct Models {
    outline: Outline,
    theory: Theory,
    /// The sizes that are neither ruled out nor found to do. To rule one out can be far harder than to solve the next.
    open: Vec<Solver>,
    /// The size to take up next, unless that is out of reach.
    next: Option<usize>,
}

impl Models {
    pub fn new(store: &mut Store, problem: &Problem) -> Result<Models, Miss> {
        let (outline, mut work) = (Outline::new(store, problem)?, 0);
        let theory = Theory::new(&outline, &mut work);
        store.budget.charge(work);
        Ok(Models { outline, theory, open: Vec::new(), next: Some(1) })
    }

    pub fn is_over(&self) -> bool {
        self.open.is_empty() && self.next.is_none()
    }

    pub fn bytes(&self) -> usize {
        self.open.iter().map(|solver| solver.bytes).sum()
    }

    fn domains(&self, size: usize) -> Vec<Domain> {
        let mut constants = vec![Some(0); self.outline.sorts];
        for (name, sorts) in &self.theory.relations {
            if let (Name::Unlisted(_) | Name::Bottom(_) | Name::Constructor(_), Some(&sort)) = (name, sorts.last()) {
                constants[sort] = constants[sort].filter(|_| sorts.len() == 1).map(|count| count + 1);
            }
        }
        let domain = |constants: Option<usize>| match constants {
            Some(count) if count <= LARGEST_ENUMERATION.max(size) => Domain { size: count.max(1), is_exact: true },
            _ => Domain { size, is_exact: false },
        };
        constants.into_iter().map(domain).collect()
    }

    pub fn advance(&mut self, store: &mut Store) -> Result<Option<Evidence>, Halt> {
        let mut turn = 0;
        loop {
            if turn == self.open.len() && !self.take_up_next(store.budget.fuel()) {
                return Ok(None);
            }
            let fuel = store.budget.fuel() / if turn + 1 < OPEN_SIZES && self.next.is_some() { 2 } else { 1 };
            match store.within(Activity::Models, fuel, |store| self.open[turn].solve(store, &self.theory)) {
                Ok(true) => {
                    let evidence = self.evidence(&self.open[turn]);
                    (self.open, self.next) = (Vec::new(), None);
                    return Ok(evidence);
                }
                // A smaller model would have given one of this size.
                Ok(false) => turn = (0, self.open.drain(..=turn)).0,
                Err(Halt::Fuel) if store.budget.fuel() > 0 => turn += 1,
                Err(halt) => return Err(halt),
            }
        }
    }

    fn take_up_next(&mut self, fuel: u64) -> bool {
        let Some(size) = self.next.filter(|_| self.open.len() < OPEN_SIZES) else { return false };
        let domains = self.domains(size);
        let cost = cost(&self.theory, &domains);
        if cost > LARGEST_ENCODING {
            self.next = None;
        }
        if cost > LARGEST_ENCODING || cost as u64 > fuel.saturating_mul(if self.open.is_empty() { 4 } else { 1 }) {
            return false;
        }
        self.next = (size < LARGEST_SORT && !domains.iter().all(|domain| domain.is_exact)).then_some(size + 1);
        self.open.push(Solver::new(&self.theory, domains));
        true
    }

    /// There is none if the checker would take too long over it.
    fn evidence(&self, solver: &Solver) -> Option<Evidence> {
        let rows = |name, are_members| solver.rows(&self.theory, name, are_members);
        let sort = |(number, domain): (usize, &Domain)| Sort {
            size: domain.size as u32,
            bottom: rows(Name::Bottom(number), true).first().map_or(0, |row| row[0]),
            constructors: Vec::new(),
            excluded: [0, 1, 2].map(|kind| rows(Name::Has(kind, number), false)),
        };
        let mut sorts = Vec::from_iter(solver.domains.iter().enumerate().map(sort));
        for (position, (symbol, sort, arguments)) in self.outline.constructors.iter().enumerate() {
            sorts[*sort].constructors.push((*symbol, arguments.clone(), rows(Name::Constructor(position), true)));
        }
        let tables = self.outline.tables.iter().enumerate().map(|(number, table)| evidence::Table {
            function: table.function,
            is_strict: table.is_strict,
            sorts: table.sorts.clone(),
            rows: rows(Name::Table(number), true),
            cases: table.cases.clone(),
        });
        let mut work = 0;
        let trials = self.outline.cases.iter().map(|case| self.ordered(case, &solver.domains, &mut work)).collect();
        let root = Some(self.outline.root.clone());
        (work <= LARGEST_TRIAL).then(|| Evidence { sorts, tables: tables.collect(), trials, listed: Vec::new(), root })
    }

    /// An order of the atoms in which the checker has few choices to keep at a time. `work` grows by a bound on its work.
    fn ordered(&self, case: &[Trial], domains: &[Domain], work: &mut usize) -> Vec<(usize, usize)> {
        let unknowns = |trial: &Trial| {
            let mut pending = Vec::from_iter(trial.atom.arguments().iter().zip(self.outline.sorts_of(trial)));
            let mut found = Vec::new();
            while let Some((term, sort)) = pending.pop() {
                found.extend(term.variable().map(|x| (x, domains[sort].size)).filter(|it| !found.contains(it)));
                let own = self.outline.constructors.iter().find(|it| term.is(Head::Symbol(it.0)));
                pending.extend(own.into_iter().flat_map(|it| Term::arguments(term).iter().zip(it.2.iter().copied())));
            }
            found
        };
        let mut rest = Vec::from_iter(case.iter().map(|trial| (trial, unknowns(trial))));
        let (mut live, mut order) = (Vec::<(u32, usize)>::new(), Vec::new());
        let choices = |unknowns: &[(u32, usize)]| unknowns.iter().fold(1_usize, |all, it| all.saturating_mul(it.1));
        while !rest.is_empty() {
            let step = |next: usize| {
                let all =
                    Vec::from_iter(live.iter().chain(rest[next].1.iter().filter(|it| !live.contains(it))).copied());
                let is_later =
                    |x: &(u32, usize)| (0..rest.len()).any(|other| other != next && rest[other].1.contains(x));
                (choices(&all), Vec::from_iter(all.into_iter().filter(is_later)), next)
            };
            let (tried, kept, next) =
                (0..rest.len()).map(step).min_by_key(|it| it.0.saturating_mul(choices(&it.1))).expect("some are left");
            let (trial, _) = rest.remove(next);
            *work = work.saturating_add(tried.saturating_mul(trial.atom.size() + live.len()));
            order.push((trial.position, trial.of));
            live = kept;
        }
        order
    }
}
