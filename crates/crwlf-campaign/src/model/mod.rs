//! Tables 1 and 2 on plain trees, sharing nothing with the prover or the checker.
//!
//! Each rule is written once, as a function from an expression to a list of derivations. A [`Strategy`] says how
//! much of that list is kept. The depth of a derivation is how deeply it nests the bodies and conditions of rules.

mod derived;
mod fault;
mod relations;
mod table1;
mod table2;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use crwlf::Calculus;
use crwlf_check::format::Step;
use fastrand::Rng;
use hashbrown::HashMap;

pub(crate) use derived::Drawer;
pub(crate) use fault::{Fault, Planted, Slip};
pub(crate) use relations::{related, sets_related};

use crate::case::Case;
use crate::term::{Sas, Term};

/// Larger terms are not evaluated or built.
const MAX_SIZE: usize = 48;

/// Where rules 1 and 5 of Table 2 are used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Strategy {
    /// Only where no other rule applies. This gives the most defined SAS of its depth.
    Greedy,
    /// At one place in so many, too.
    Random(u32),
    /// In every way. This gives every SAS of its depth.
    Exhaustive,
}

/// A step, and what it says of its expression.
#[derive(Clone, Debug)]
pub(crate) struct Derived<T> {
    pub step: u32,
    pub result: T,
}

/// Derivations with distinct results.
pub(crate) type Found<T> = Rc<[Derived<T>]>;

pub(crate) struct Model<'a> {
    case: &'a Case,
    calculus: Calculus,
    planted: Planted,
    pub rng: Rng,
    /// Steps refer to each other by position, and to symbols by their numbers in the case.
    pub steps: Vec<Step>,
    names: HashMap<Term, u32>,
    strategy: Strategy,
    fuel: usize,
    cut: bool,
    has_met_depth: bool,
    known_sas: HashMap<(Term, u32, Strategy), Found<Sas>>,
    known_reductions: HashMap<(Term, u32), Found<Term>>,
}

impl<'a> Model<'a> {
    pub fn new(case: &'a Case, calculus: Calculus, planted: Planted) -> Self {
        Model {
            case,
            calculus,
            planted,
            rng: Rng::with_seed(case.seed),
            steps: Vec::with_capacity(256),
            names: HashMap::with_capacity(64),
            strategy: Strategy::Greedy,
            fuel: 0,
            cut: false,
            has_met_depth: false,
            known_sas: HashMap::with_capacity(32),
            known_reductions: HashMap::new(),
        }
    }

    /// Starts a search that may do this much work.
    pub fn start(&mut self, strategy: Strategy, fuel: usize) {
        if self.cut {
            self.known_sas.clear();
            self.known_reductions.clear();
        }
        (self.strategy, self.fuel, self.cut) = (strategy, fuel, false);
    }

    /// Whether the search left something out for lack of fuel. What it did find is derivable all the same.
    pub fn is_cut(&self) -> bool {
        self.cut
    }

    /// Whether any search so far left out a rule of the program because of its depth.
    pub fn has_met_depth(&self) -> bool {
        self.has_met_depth
    }

    fn spend(&mut self, amount: usize) -> bool {
        let left = self.fuel.checked_sub(amount);
        self.fuel = left.unwrap_or(self.fuel);
        self.cut |= left.is_none();
        left.is_some()
    }

    fn fits(&mut self, term: &Term) -> bool {
        self.cut |= term.size() > MAX_SIZE;
        term.size() <= MAX_SIZE
    }

    fn push(&mut self, step: Step) -> u32 {
        self.steps.push(step);
        self.steps.len() as u32 - 1
    }

    /// Adds a derivation unless its result is there already.
    fn add<T: PartialEq>(&mut self, found: &mut Vec<Derived<T>>, result: T, step: impl FnOnce(&mut Self) -> Step) {
        if found.iter().all(|other| other.result != result) {
            let step = step(self);
            found.push(Derived { step: self.push(step), result });
        }
    }

    /// Rule 1 of Table 2, which also serves to name an expression.
    fn name(&mut self, e: &Term) -> u32 {
        if let Some(&step) = self.names.get(e) {
            return step;
        }
        let arguments = self.names_of(e.arguments());
        let step = self.push(Step::Rule1 { symbol: e.head().number(), arguments });
        self.names.insert(e.clone(), step);
        step
    }

    fn names_of(&mut self, terms: &[Term]) -> Vec<u32> {
        terms.iter().map(|term| self.name(term)).collect()
    }

    /// Every way to take one item from each factor, unless there are more than the fuel allows.
    fn product<'f, T: Clone + 'f>(&mut self, factors: impl Iterator<Item = &'f [T]> + Clone) -> Option<Vec<Vec<T>>> {
        let count = factors.clone().map(<[T]>::len).fold(1, usize::saturating_mul);
        let tuple = |mut index: usize| {
            let item = |factor: &[T]| {
                let item = factor[index % factor.len()].clone();
                index /= factor.len();
                item
            };
            factors.clone().map(item).collect()
        };
        self.spend(count).then(|| (0..count).map(tuple).collect())
    }

    /// Every way to take one derivation for each argument.
    fn premises<T: Clone>(
        &mut self,
        e: &Term,
        mut derive: impl FnMut(&mut Self, &Term) -> Found<T>,
    ) -> Vec<Vec<Derived<T>>> {
        let found: Vec<Found<T>> = e.arguments().iter().map(|argument| derive(self, argument)).collect();
        self.product(found.iter().map(|found| &found[..])).unwrap_or_default()
    }
}

fn steps<T>(premises: &[Derived<T>]) -> Vec<u32> {
    premises.iter().map(|premise| premise.step).collect()
}
