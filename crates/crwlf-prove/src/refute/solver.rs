//! Asks a SAT solver for a model with sorts of given sizes.

use batsat::{Callbacks, ClauseKind, Lit, SolverInterface, lbool};

use super::evidence::Rows;
use super::theory::{Name, Theory};
use crate::budget::Halt;
use crate::store::Store;
use crate::tuning::SOLVER_BURST;

/// The solver cannot be given fuel, so it is stopped after so many more conflicts.
struct Conflicts(u64);

impl Callbacks for Conflicts {
    fn on_new_clause(&mut self, _: &[Lit], kind: ClauseKind) {
        self.0 = self.0.saturating_sub(matches!(kind, ClauseKind::Learnt).into());
    }

    fn stop(&self) -> bool {
        self.0 == 0
    }
}

#[derive(Clone, Copy)]
pub struct Domain {
    pub size: usize,
    /// It has only constants, and an element for each.
    pub is_exact: bool,
}

/// The number of literals in all instances of the clauses.
pub fn cost(theory: &Theory, domains: &[Domain]) -> usize {
    let instances = |sorts: &[usize]| sorts.iter().fold(1_usize, |all, &sort| all.saturating_mul(domains[sort].size));
    theory.clauses.iter().fold(0, |sum, it| sum.saturating_add(instances(&it.sorts).saturating_mul(it.literals.len())))
}

/// Calls `visit` on each tuple of elements, the last changing fastest.
fn each_tuple<E>(sizes: &[usize], mut visit: impl FnMut(&[usize]) -> Result<(), E>) -> Result<(), E> {
    let mut tuple = vec![0; sizes.len()];
    loop {
        visit(&tuple)?;
        let Some(last) = (0..sizes.len()).rfind(|&at| tuple[at] + 1 < sizes[at]) else { return Ok(()) };
        tuple[last] += 1;
        tuple[last + 1..].fill(0);
    }
}

pub struct Solver {
    sat: batsat::Solver<Conflicts>,
    pub domains: Vec<Domain>,
    /// The first propositional variable of each relation. The others follow in the order of the tuples.
    starts: Vec<usize>,
    /// The clauses of the theory that have been entered.
    entered: usize,
    /// The work that a conflict took of late.
    pace: u64,
    pub bytes: usize,
}

impl Solver {
    pub fn new(theory: &Theory, domains: Vec<Domain>) -> Solver {
        let (sat, bytes) = (batsat::Solver::new(Default::default(), Conflicts(0)), 24 * cost(theory, &domains));
        let mut solver = Solver { sat, domains, starts: vec![0], entered: 0, pace: u64::MAX, bytes };
        for (number, (_, sorts)) in theory.relations.iter().enumerate() {
            solver.starts.push(solver.starts[number] + solver.sizes(sorts).iter().product::<usize>());
        }
        solver.sat.var_of_int(solver.starts[theory.relations.len()] as u32);
        solver.enter_functions(theory);
        solver
    }

    fn sizes(&self, sorts: &[usize]) -> Vec<usize> {
        sorts.iter().map(|&sort| self.domains[sort].size).collect()
    }

    fn add(&mut self, literals: impl IntoIterator<Item = (usize, bool)>) {
        let literal = |(variable, is_positive)| Lit::new(self.sat.var_of_int(variable as u32), is_positive);
        let mut clause = literals.into_iter().map(literal).collect();
        self.sat.add_clause_reuse(&mut clause);
    }

    /// Each term has just one element. The elements of a sort could be numbered in any way, so the constants take them in
    /// order.
    fn enter_functions(&mut self, theory: &Theory) {
        let mut functions = Vec::from_iter(theory.relations.iter().enumerate());
        functions.retain(|(_, (name, _))| matches!(name, Name::Unlisted(_) | Name::Bottom(_) | Name::Constructor(_)));
        functions.sort_by_key(|(_, (name, _))| !matches!(name, Name::Unlisted(_)));
        let mut constants = vec![Vec::new(); self.domains.len()];
        for (relation, (_, sorts)) in functions {
            let (sort, start) = (sorts[sorts.len() - 1], self.starts[relation]);
            let Domain { size, is_exact } = self.domains[sort];
            for cell in (start..self.starts[relation + 1]).step_by(size) {
                self.add((cell..cell + size).map(|x| (x, true)));
                (cell..cell + size).for_each(|x| (cell..x).for_each(|y| self.add([(x, false), (y, false)])));
            }
            if is_exact {
                self.add([(start + constants[sort].len(), true)]);
            } else if sorts.len() == 1 {
                for x in 1..size {
                    self.add(constants[sort].iter().map(|earlier| (earlier + x - 1, true)).chain([(start + x, false)]));
                }
            }
            constants[sort].extend((sorts.len() == 1).then_some(start));
        }
    }

    /// Whether there is a model. If it halts, it can go on later.
    pub fn solve(&mut self, store: &mut Store, theory: &Theory) -> Result<bool, Halt> {
        let mut literals = Vec::new();
        while let Some(clause) = theory.clauses.get(self.entered) {
            let sizes = self.sizes(&clause.sorts);
            store.without_pause(|store| {
                each_tuple(&sizes, |tuple| {
                    literals.clear();
                    for literal in &clause.literals {
                        let index = literal.variables.iter().fold(0, |index, &x| index * sizes[x] + tuple[x]);
                        let variable = self.sat.var_of_int((self.starts[literal.relation] + index) as u32);
                        literals.push(Lit::new(variable, literal.is_positive));
                    }
                    self.sat.add_clause_reuse(&mut literals);
                    store.spend(2 + clause.literals.len())
                })
            })?;
            self.entered += 1;
            store.poll()?;
        }
        loop {
            let (conflicts, propagations) = (self.sat.num_conflicts(), self.sat.num_propagations());
            self.sat.cb_mut().0 = (store.budget.fuel().min(SOLVER_BURST) / self.pace).max(16);
            let result = self.sat.solve_limited(&[]);
            // To propagate a variable is to visit the clauses that watch it.
            let watchers = 2 + self.sat.num_clauses() / u64::from(self.sat.num_vars()) / 2;
            let (conflicts, propagations) =
                (self.sat.num_conflicts() - conflicts, self.sat.num_propagations() - propagations);
            let work = propagations * watchers + conflicts * 200 + self.sat.num_clauses() / 4;
            self.pace = 1 + work / conflicts.max(1);
            store.budget.charge(work as usize);
            if result != lbool::UNDEF {
                return Ok(result == lbool::TRUE);
            }
            store.poll()?;
        }
    }

    /// The tuples that a relation has in the model, or else those that it has not. It has none if no clause is about it.
    pub fn rows(&self, theory: &Theory, name: Name, are_members: bool) -> Rows {
        let Some(&relation) = theory.numbers.get(&name) else { return Rows::new() };
        let (mut rows, mut values) = (Rows::new(), self.sat.get_model()[self.starts[relation]..].iter());
        let Ok(()) = each_tuple::<std::convert::Infallible>(&self.sizes(&theory.relations[relation].1), |tuple| {
            let is_member = values.next() == Some(&lbool::TRUE);
            rows.extend((is_member == are_members).then(|| tuple.iter().map(|&x| x as u32).collect()));
            Ok(())
        });
        rows
    }
}
