//! Tells a paradox from a goal that has a meaning which no rule reaches. It only words a reason, and proves nothing.
//!
//! ```text
//! liar -> true <= fails(liar).        items -> a.    items -> b <= fails(isC(items)).    isC(c) -> true.
//! ```
//!
//! Start from the guess that no call has a value. Compute the values while `fails` looks only at the guess, and take
//! them as the next guess. For `liar` the guesses alternate for ever: {F}, {true}, {F}. For `items` they come to rest
//! at {a, b}, which is its meaning in the well-founded model. Yet the rule for cycles cannot derive that: to assume b
//! it needs a derivation of b, and that needs all the values of `items` first.

use hashbrown::{HashMap, HashSet};

use super::evaluation::Evaluation;
use super::policy::{Decision, Policy};
use crate::budget::{Activity, Halt};
use crate::code::{Code, Op, SiteId};
use crate::ids::Id;
use crate::proofs::{EntryId, Kind, Marks};
use crate::store::Store;
use crate::terms::{Call, Set, Term, Test};
use crate::tuning::DIAGNOSIS;

/// A set for each call, in the order in which they were met.
type Guess = Vec<EntryId>;

/// Whether the guesses come to rest for a call and all that it leads to. If that is not seen soon, it says no.
pub fn has_meaning(store: &mut Store, call: Call) -> bool {
    let none = store.entries.add(Kind::Assumed, Set::FAIL, Marks::NONE, &[]);
    let mut table =
        Table { calls: vec![call], positions: HashMap::from([(call, 0)]), none, doubtful: doubtful(store.code) };
    store.within(Activity::Other, DIAGNOSIS, |store| table.alternate(store)) == Some(true)
}

/// The sites under any `fails` but a plain condition `fails(e) == true`. There a guess could bear itself out: `false`
/// from `fails`, or `true` from two of them, comes of a value that is only guessed.
fn doubtful(code: &Code) -> HashSet<SiteId> {
    let sites = |op| (0..code.sites.len()).map(SiteId::at).filter(move |&site| code.sites[site].op == op);
    let tested = sites(Op::Constraint(Test::Join)).map(|condition| code.children(condition));
    let plain: HashSet<_> =
        tested.filter(|sides| code.sites[sides[1]].op == Op::Value(Term::TRUE)).map(|sides| sides[0]).collect();
    let outermost = sites(Op::Fails).filter(|&site| !code.sites[site].within.fails);
    let is_nested = |site| code.subsites(site).filter(|&part| code.sites[part].op == Op::Fails).nth(1).is_some();
    outermost.filter(|&site| !plain.contains(&site) || is_nested(site)).flat_map(|site| code.subsites(site)).collect()
}

struct Table {
    calls: Vec<Call>,
    positions: HashMap<Call, usize>,
    /// The entry {F}, for a call that has shown no value.
    none: EntryId,
    doubtful: HashSet<SiteId>,
}

impl Table {
    fn alternate(&mut self, store: &mut Store) -> Option<bool> {
        let (mut earlier, mut guess) = (Guess::new(), Guess::new());
        loop {
            let known = self.calls.len();
            let next = self.values(store, &guess)?;
            if self.calls.len() > known {
                (earlier, guess) = Default::default();
            } else if are_equal(store, &next, &guess) || are_equal(store, &next, &earlier) {
                return Some(are_equal(store, &next, &guess));
            } else {
                (earlier, guess) = (guess, next);
            }
        }
    }

    /// The least sets that the rules give if `fails` goes by the guess.
    fn values(&mut self, store: &mut Store, guess: &[EntryId]) -> Option<Guess> {
        let mut values = Guess::new();
        loop {
            let before = values.clone();
            values.resize(self.calls.len(), self.none);
            for position in (0..values.len()).rev() {
                let call = self.calls[position];
                let entry = Evaluation::of_call(store, call, (Lookup { table: self, guess, values: &values }, false));
                values[position] = entry.ok().filter(|&entry| is_plain(store, entry))?;
            }
            if values.len() == self.calls.len() && are_equal(store, &before, &values) {
                return Some(values);
            }
        }
    }
}

/// A call that negates an F in its arguments would take that from the values, and not from the guess.
fn is_plain(store: &Store, entry: EntryId) -> bool {
    store.is_complete(store.entries[entry].set) && !store.entries[entry].marks.has(Marks::NEGATES)
}

fn are_equal(store: &Store, these: &[EntryId], those: &[EntryId]) -> bool {
    let is_same = |(&this, &that)| store.sets.are_equal(store.entries[this].set, store.entries[that].set);
    these.len() == those.len() && these.iter().zip(those).all(is_same)
}

/// Derives one call, and looks up those that it meets.
struct Lookup<'t> {
    table: &'t mut Table,
    guess: &'t [EntryId],
    values: &'t [EntryId],
}

impl Policy for Lookup<'_> {
    /// Whether the derivation has begun.
    type Context = bool;

    fn meet(
        &mut self,
        store: &mut Store,
        &mut has_begun: &mut bool,
        site: SiteId,
        call: Call,
    ) -> Result<Decision<bool>, Halt> {
        if !has_begun {
            store.spend(1)?;
            return Ok(Decision::Derive(call, true));
        }
        if let Some(entry) = store.settled(call).filter(|&entry| is_plain(store, entry)) {
            return Ok(Decision::Use(entry));
        }
        let Table { calls, positions, none, doubtful } = &mut *self.table;
        if doubtful.contains(&site) {
            return Ok(Decision::Use(EntryId::LEFT));
        }
        let position = *positions.entry(call).or_insert(calls.len());
        calls.extend((position == calls.len()).then_some(call));
        let sets = if store.code.sites[site].within.fails { self.guess } else { self.values };
        Ok(Decision::Use(*sets.get(position).unwrap_or(none)))
    }

    fn finish(&mut self, _: &mut Store, _: bool, _: Call, entry: EntryId) -> Decision<bool> {
        Decision::Use(entry)
    }

    fn bytes(&self) -> usize {
        self.table.positions.allocation_size()
    }
}
