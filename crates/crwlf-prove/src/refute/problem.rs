//! Atoms that are to have no solution, and the clauses that they are about.

use std::rc::Rc;

use crwlf_syntax::SymbolId;
use hashbrown::HashSet;

use super::clauses::Clauses;
use super::terms::{Term, TooLarge, size};
use crate::budget::Halt;
use crate::store::Store;

pub struct Problem {
    pub clauses: Rc<Clauses>,
    pub root: Vec<Term>,
    /// Generators that count as giving any term. Few refutations need the types that they stand for.
    pub ignored: HashSet<SymbolId>,
}

/// Why a search ended without a refutation.
pub enum Miss {
    Halt(Halt),
    /// The atoms have a solution, and so no refutation.
    Solvable,
    TooLarge,
}

impl From<Halt> for Miss {
    fn from(halt: Halt) -> Miss {
        Miss::Halt(halt)
    }
}

impl From<TooLarge> for Miss {
    fn from(_: TooLarge) -> Miss {
        Miss::TooLarge
    }
}

impl Problem {
    /// [`Clauses::cases`], paid for.
    pub fn cases(&self, store: &mut Store, atoms: &[Term], position: usize) -> Result<Vec<Vec<Term>>, Miss> {
        let cases = self.clauses.cases(atoms, position)?;
        let clauses = atoms[position].function().map_or(0, |function| self.clauses.of(function).len());
        store.spend(10 + clauses + size(atoms) + cases.iter().map(|case| 30 + 3 * size(case)).sum::<usize>())?;
        Ok(cases)
    }
}
