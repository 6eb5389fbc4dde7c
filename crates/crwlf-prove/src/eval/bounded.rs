//! Evaluates everything, but only so far.

use crwlf_syntax::SymbolId;
use hashbrown::HashMap;

use super::evaluation::Evaluation;
use super::policy::{Decision, Policy};
use super::speculation::{Odds, Speculator};
use super::tabled::Tabled;
use crate::budget::{Activity, Halt, Recursive};
use crate::code::SiteId;
use crate::proofs::{EntryId, Kind};
use crate::store::Store;
use crate::terms::{Call, Term};
use crate::tuning::UNCUT;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bound {
    /// Calls nest no deeper than this. From some depth on, that refines any derivation, which makes the search fair.
    Calls(u32),
    /// No more calls than this nest *under constructors*. That tables the first few cells of each list, however many
    /// ways there are to go on.
    Constructors(u8),
}

pub struct Bounded {
    /// A call under way is left at ⊥.
    derived: HashMap<(Call, Bound), EntryId>,
    speculator: Speculator,
    odds: HashMap<SymbolId, Odds>,
    /// Whether the bound has left anything out.
    pub is_cut: bool,
}

impl Bounded {
    pub fn new(bound: Bound) -> (Self, Bound) {
        Bounded::with_attempts(bound, 0)
    }

    /// An attempt to finish a call outright gets at least this much fuel.
    pub fn with_attempts(bound: Bound, fuel: u64) -> (Self, Bound) {
        let (derived, odds) = Default::default();
        (Bounded { derived, speculator: Speculator::new(Activity::Bounded, fuel), odds, is_cut: false }, bound)
    }

    /// The final entry of a call, if it is small and quickly had.
    fn finished(&mut self, store: &mut Store, call: Call) -> Result<Option<EntryId>, Halt> {
        let odds = self.odds.entry(store.calls.function(call)).or_default();
        if store.settled(call).is_some() || !self.speculator.is_due(store, *odds) {
            return Ok(store.settled_for_laziness(call));
        }
        self.speculator.attempt(store, odds, |store| {
            Evaluation::of_call(store, call, Tabled::new())?;
            Ok(store.settled_for_laziness(call))
        })
    }
}

impl Policy for Bounded {
    type Context = Bound;

    fn meet(
        &mut self,
        store: &mut Store,
        bound: &mut Bound,
        site: SiteId,
        call: Call,
    ) -> Result<Decision<Bound>, Halt> {
        let inner = match *bound {
            Bound::Calls(depth) => depth.checked_sub(1).map(Bound::Calls),
            Bound::Constructors(depth) => {
                depth.checked_sub(store.code.sites[site].within.constructor.into()).map(Bound::Constructors)
            }
        };
        if let Some(&entry) = inner.and_then(|inner| self.derived.get(&(call, inner))) {
            return Ok(Decision::Use(entry));
        }
        if (inner.is_some() || matches!(bound, Bound::Constructors(_)))
            && let Some(entry) = self.finished(store, call)?
            // Past the bound, a part of a value would only keep members apart.
            && (inner.is_some() || store.is_complete(store.entries[entry].set))
        {
            return Ok(Decision::Use(entry));
        }
        let Some(inner) = inner else {
            self.is_cut = true;
            return Ok(Decision::Use(EntryId::LEFT));
        };
        store.budget.charge(2);
        self.derived.insert((call, inner), EntryId::LEFT);
        Ok(Decision::Derive(call, inner))
    }

    fn finish(&mut self, store: &mut Store, bound: Bound, call: Call, mut entry: EntryId) -> Decision<Bound> {
        let (set, marks) = (store.entries[entry].set, store.entries[entry].marks);
        if store.is_complete(set) {
            store.settle(call, entry);
        }
        if let (Bound::Constructors(depth), true) = (bound, store.may_derive() && store.sets.size(set) > UNCUT) {
            let (mut done, depth) = (HashMap::new(), depth.saturating_add(1));
            let members: Vec<_> = store.sets.members(&set).to_vec();
            let members: Vec<_> = members.into_iter().map(|member| cut(store, member, depth, &mut done)).collect();
            let coarser = store.sets.collect(&mut store.terms, members);
            // It pays only where many members fall together.
            if 2 * store.sets.size(coarser) <= store.sets.size(set) {
                self.is_cut = true;
                entry = store.entries.add(Kind::Cut(depth), coarser, marks, &[entry]);
            }
        }
        self.derived.insert((call, bound), entry);
        Decision::Use(entry)
    }

    fn bytes(&self) -> usize {
        self.derived.allocation_size()
    }
}

/// A term with ⊥ for each branching subterm that lies below `depth` others.
fn cut(store: &mut Store, term: Term, depth: u8, done: &mut HashMap<(Term, u8), Term>) -> Term {
    let arity = store.terms.arguments(term).len();
    let Some(inner) = depth.checked_sub((arity > 1).into()) else { return Term::BOTTOM };
    if let Some(&known) = if arity == 0 { Some(&term) } else { done.get(&(term, depth)) } {
        return known;
    }
    store.budget.charge(arity);
    let mut arguments = store.terms.arguments(term).to_vec();
    arguments.iter_mut().for_each(|argument| *argument = store.deeper(|store| cut(store, *argument, inner, done)));
    let result = store.terms.make(store.terms.symbol(term), &arguments);
    done.insert((term, depth), result);
    result
}
