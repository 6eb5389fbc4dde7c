//! Conjunctions of atoms about partial c-terms, and what can be done with them whatever the program is.

use crate::format::BOTTOM;
use crate::kernel::derivation::Derivation;
use crate::kernel::flaw::{Found, Result, ensure};
use crate::kernel::terms::Terms;

/// A term in prefix order, as the file has it: 2s for the symbol s, and 2x + 1 for the variable x.
pub type Term = Vec<u64>;

pub(super) const BOT: u64 = 2 * BOTTOM as u64;

/// What an atom says of its terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Predicate {
    /// The first is a result of this function for the others.
    Gives(u32),
    /// It holds no ⊥.
    Total,
    /// They have different constructors at some position.
    Clash,
    /// They are not the same.
    Differ,
    /// They are the same.
    Equal,
    /// This table has no row for them.
    Outside(u32),
}

/// One conjunct of a goal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct Atom {
    pub predicate: Predicate,
    pub terms: Vec<Term>,
}

pub(super) type Goal = Vec<Atom>;

pub(super) fn is_variable(token: u64) -> bool {
    token % 2 == 1
}

pub(super) fn tokens(goal: &[Atom]) -> impl Iterator<Item = u64> {
    goal.iter().flat_map(|atom| atom.terms.iter().flatten().copied())
}

/// About the bytes that it takes.
pub(super) fn bytes(goal: &[Atom]) -> usize {
    goal.iter().flat_map(|atom| &atom.terms).map(|term| 64 + size_of_val(&**term)).sum()
}

/// Whether the atoms about totality show that a term has no ⊥.
pub(super) fn is_total(goal: &[Atom], term: &[u64]) -> bool {
    let total = goal.iter().filter(|atom| atom.predicate == Predicate::Total);
    let known = hashbrown::HashSet::<_>::from_iter(total.flat_map(|atom| &atom.terms[0]));
    term.iter().all(|token| if is_variable(*token) { known.contains(token) } else { *token != BOT })
}

impl Derivation<'_> {
    pub(super) fn constructor_arity(&self, symbol: u32) -> Result<usize> {
        self.terms.declared(symbol)?;
        ensure(self.terms.is_constructor(symbol), "a constructor", || Found::Symbol(symbol))?;
        Ok(self.terms.arity(symbol))
    }

    /// A function, and the number of terms in an atom about it.
    pub(super) fn read_predicate(&mut self) -> Result<(u32, usize)> {
        self.read_function().map(|f| (f, 1 + self.terms.arity(f)))
    }

    pub(super) fn read_term(&mut self) -> Result<Term> {
        let (mut term, mut missing) = (Vec::new(), 1);
        while missing > 0 {
            let token = self.reader.number()?;
            let is_leaf = is_variable(token.into()) || u64::from(token) == BOT;
            missing = missing - 1 + if is_leaf { 0 } else { self.constructor_arity(token / 2)? };
            self.terms.budget.push(&mut term, token.into())?;
        }
        Ok(term)
    }

    pub(super) fn read_atom(&mut self) -> Result<Atom> {
        let (predicate, count) = match self.reader.tag("atom", 3)? {
            0 => self.read_predicate().map(|(f, count)| (Predicate::Gives(f), count))?,
            1 => (Predicate::Total, 1),
            tag => (if tag == 2 { Predicate::Clash } else { Predicate::Differ }, 2),
        };
        Ok(Atom { predicate, terms: self.read_many(count, Self::read_term)? })
    }
}

/// Two subterms at one position, which do not start alike.
type Place<'t> = [&'t [u64]; 2];

/// Whether the terms at a place are apart, whatever their variables stand for.
fn is_evident([t, u]: &Place) -> bool {
    !is_variable(t[0]) && !is_variable(u[0])
}

impl Terms {
    /// Splits off the first term.
    pub(super) fn first_of<'t>(&self, tokens: &mut &'t [u64]) -> &'t [u64] {
        let (mut length, mut missing) = (0, 1);
        while missing > 0 {
            let token = tokens[length];
            missing = missing - 1 + if is_variable(token) { 0 } else { self.arity((token / 2) as u32) };
            length += 1;
        }
        tokens.split_off(..length).expect("the term is whole")
    }

    /// The two terms of an atom are apart just if those at one of its places are.
    pub(super) fn places<'t>(&self, atom: &'t Atom) -> Vec<Place<'t>> {
        let (mut t, mut u, mut places) = (&*atom.terms[0], &*atom.terms[1], Vec::new());
        while !t.is_empty() {
            if t[0] == u[0] {
                (t, u) = (&t[1..], &u[1..]);
            } else {
                let place = [self.first_of(&mut t), self.first_of(&mut u)];
                places.extend((atom.predicate != Predicate::Clash || !place.contains(&&[BOT][..])).then_some(place));
            }
        }
        places
    }

    pub(super) fn instance<'b>(&self, goal: &[Atom], binding: impl Fn(u64) -> Option<&'b [u64]>) -> Result<Goal> {
        let size = tokens(goal).map(|token| binding(token).map_or(1, <[_]>::len)).sum::<usize>();
        self.budget.work(size + bytes(goal) / 8)?;
        self.budget.room(16 * size + 2 * bytes(goal))?;
        let term = |term: &Term| {
            term.iter().flat_map(|token| binding(*token).unwrap_or(std::slice::from_ref(token))).copied().collect()
        };
        Ok(goal.iter().map(|atom| Atom { terms: atom.terms.iter().map(term).collect(), ..*atom }).collect())
    }

    /// The goal without its equations and under their most general unifier, if they have one.
    pub(super) fn solved(&self, mut goal: Goal) -> Result<Option<Goal>> {
        self.budget.work(bytes(&goal) / 8)?;
        let is_equation = |atom: &&Atom| atom.predicate == Predicate::Equal;
        while let Some([t, u]) = goal.iter().filter(is_equation).find_map(|atom| self.places(atom).first().copied()) {
            // Of two variables the lower one stays, so the result does not depend on the order of the equations.
            let (x, term) = if (is_variable(t[0]), t[0]) > (is_variable(u[0]), u[0]) { (t[0], u) } else { (u[0], t) };
            if !is_variable(x) || term.contains(&x) {
                return Ok(None);
            }
            goal = self.instance(&goal, |token| (token == x).then_some(term))?;
        }
        goal.retain(|atom| !is_equation(&atom));
        Ok(Some(goal))
    }

    /// Checks that `goal` has all that `small` asks for, and serves two of its calls by two of its own.
    pub(super) fn is_inside(&self, small: &[Atom], goal: &[Atom]) -> Result<()> {
        self.budget.work(bytes(small).saturating_mul(bytes(goal)) / 256)?;
        let mut spare = Vec::from_iter(goal);
        for (position, atom) in (0..).zip(small) {
            let follows = match atom.predicate {
                Predicate::Gives(_) => spare.iter().position(|&own| own == atom).map(|at| spare.remove(at)).is_some(),
                Predicate::Total => is_total(goal, &atom.terms[0]),
                _ => {
                    let places = self.places(atom);
                    let is_among = |&[t, u]: &Place| places.contains(&[t, u]) || places.contains(&[u, t]);
                    let implies = |own: &Atom| own.predicate == atom.predicate && self.places(own).iter().all(is_among);
                    places.iter().any(is_evident) || goal.iter().any(implies)
                }
            };
            ensure(follows, "a link whose atoms all follow from its case, but for this one", || {
                Found::Number(position)
            })?;
        }
        Ok(())
    }
}
