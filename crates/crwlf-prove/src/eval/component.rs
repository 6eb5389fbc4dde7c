//! Completes a **component**: calls that lead to each other, its **members**. Only this file knows about cycles.
//!
//! ```text
//! next(a) -> b.    next(b) -> a.    reach(X) -> X.    reach(X) -> reach(next(X)).    ?- reach(a).
//! ```
//!
//! To derive `reach(a)` takes `reach(b)`, which takes `reach(a)` again. That is not finished, so `reach(b)` gets ⊥ for
//! it. Each of the two is now a **reader** of the other, and `tabled.rs` hands both over.
//!
//! | Phase | `reach(a)` | `reach(b)` | |
//! | --- | --- | --- | --- |
//! | first met | {a, b, ⊥} | {b, ⊥} | |
//! | 1. from below | {a, b, ⊥} | {b, a, ⊥} | A member is derived again whenever one that it reads has changed. |
//! | 2. assumed | {a, b} | {b, a} | The ⊥ never goes away by itself, so guess that it stands for nothing. |
//! | 2. discharged | {a, b} | {b, a} | Each is derived once more, and reads the guess. It comes out as guessed. |
//!
//! Phase 1 finds the values. What it has for a member is that member's **view**, which is also the **witness** that the
//! certificate needs for each value. Phase 2, an **attempt**, shows that there are no others. It needs the wellfounded
//! calculus, and ends in a cycle record. A guess that comes out otherwise is withdrawn, and the rest are tried without it.
//!
//! `fails` never reads a guess, only the view. Else `liar -> true <= fails(liar)` would get a value from a failure that
//! is merely guessed. A cycle that has closed may decide a `fails` in the other members, though, so both phases are
//! repeated while something closes. The members that are left keep their ⊥.
//!
//! Nothing here derives a call itself: [`Components::finish`] takes a derivation, and says which is wanted next.

use hashbrown::{HashMap, HashSet};

use crate::code::Within;
use crate::proofs::{Assumption, EntryId, Kind, Marks, Obstacle};
use crate::store::{Standing, Store};
use crate::terms::{Call, Holds, Set, Term};
use crate::tuning::FEW_VALUES;

/// Why a call is being derived.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Job {
    /// It has just been met.
    First,
    /// Phase 1: a member that it reads has changed.
    Again,
    /// Phase 1, for large sets: a member that it reads has new values, and it gets only those.
    /// If `reach(a)` grows from a thousand values to 1,001, its readers need not go through the thousand again.
    Spread,
    /// Phase 2: to see whether it comes out as it was assumed.
    Discharge,
    /// Phase 2: a discharge reads it, and it has [`Role::Inside`].
    Inside,
}

/// What the evaluation is to do after a derivation.
pub enum Next {
    /// Derive the call in this slot.
    Derive(usize, Job),
    /// The component is complete, and this is the entry for its oldest member.
    Settled(EntryId),
    /// The caller gets `entry` for now. It may still change, as it depends on the open call in the slot `oldest`.
    Open { slot: usize, oldest: usize, entry: EntryId },
}

/// The part that a member plays in an attempt to close a cycle.
#[derive(Clone, Copy, Default)]
enum Role {
    /// It is not assumed, and its readers get its view.
    #[default]
    Out,
    /// Its readers get the guess `entry`. `witness` derives the values of that, and `body` is the discharge, once made.
    Assumed { entry: EntryId, witness: EntryId, body: Option<EntryId> },
    /// Its view is like {box(⊥)}, and no guess may have ⊥ in a value. So it is derived from the guesses for the others,
    /// when a discharge first reads it, and that derivation is kept here.
    Inside(Option<EntryId>),
}

#[derive(Default)]
struct Member {
    /// Its best derivation that rests on no guess.
    view: EntryId,
    /// The slots of the members whose derivations have used it.
    readers: Vec<u32>,
    /// It is waiting to be derived again.
    is_dirty: bool,
    /// How often it has been derived again from below, if that is bounded.
    rounds: u32,
    /// Some `fails` looks at it, or at its assumed failure.
    is_negated: bool,
    /// In this attempt, the calls in its arguments give their views. With `not(X) -> fails(X)`, a guess that `p` fails
    /// may not be passed to `not(p)`, since `fails` would see it. The view {⊥} may, and that can be enough.
    is_wary: bool,
    role: Role,
    values: Option<Box<Values>>,
}

/// The values of a member that has many, for [`Job::Spread`].
#[derive(Default)]
struct Values {
    seen: HashSet<Term>,
    /// For each value, a derivation that has it, and its position there.
    witnesses: Vec<(EntryId, u32)>,
    /// How many of them the readers have got, and how many the view has. It is brought up to date only at the end.
    spread: usize,
    shown: usize,
}

/// A component that is being completed. Its members are the open calls from `base` on.
#[derive(Default)]
struct Completion {
    base: usize,
    /// The oldest open call that a member has read. If that is below `base`, this is only a part of a larger component.
    oldest: usize,
    /// The member whose new values are being passed on, those values, and who is still to get them.
    news: (usize, EntryId, Vec<u32>),
    /// During an attempt, the members to discharge.
    attempt: Option<Vec<usize>>,
    /// A guess has led to calls that phase 1 never met. They have no guess yet, so the attempt must be made again.
    has_grown: bool,
    /// An attempt has closed nothing.
    is_exhausted: bool,
}

/// A [horizon](super::Horizon) cuts an evaluation short. A set with ⊥ is then not final, and is kept out of the store.
pub struct Provisional {
    /// Those sets, each with the number of calls that were open around it.
    pub entries: HashMap<Call, (EntryId, usize)>,
    /// How often a member may be derived again from below. With an infinite value there would be no end to it.
    pub most_rounds: usize,
    /// Whether that bound has left something out.
    pub is_cut: bool,
}

/// The calls whose sets are not final yet. A position in `open` is a **slot**, and a lower slot is an older call.
#[derive(Default)]
pub struct Components {
    pub open: Vec<Call>,
    /// Present if the evaluation has a horizon.
    pub provisional: Option<Provisional>,
    /// Only for the open calls that are on a cycle.
    members: HashMap<usize, Member>,
    /// One inside the other: a new call can lead to a component of its own.
    completions: Vec<Completion>,
    /// The work of phase 1: members that have new values for their readers, whose view lacks some, and to derive again.
    spreading: Vec<usize>,
    behind: Vec<usize>,
    dirty: Vec<usize>,
    /// The readers and values of all members, roughly.
    items: usize,
}

impl Components {
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.open)
            + 2 * self.members.allocation_size()
            + 16 * self.items
            + self.provisional.as_ref().map_or(0, |provisional| provisional.entries.allocation_size())
    }

    /// Enters the best that this evaluation can derive for a call.
    #[inline(always)]
    pub fn conclude(&mut self, store: &mut Store, call: Call, entry: EntryId) {
        match &mut self.provisional {
            Some(provisional) if !store.is_complete(store.entries[entry].set) => {
                provisional.entries.insert(call, (entry, self.open.len()));
            }
            _ => store.settle(call, entry),
        }
    }

    fn member(&mut self, slot: usize) -> &mut Member {
        self.members.entry(slot).or_default()
    }

    fn completion(&mut self) -> &mut Completion {
        self.completions.last_mut().expect("a component is being completed")
    }

    fn is_settled(&self, store: &Store, slot: usize) -> bool {
        store.settled(self.open[slot]).is_some()
    }

    fn add_reader(&mut self, slot: usize, reader: usize) {
        let readers = &mut self.members.entry(slot).or_default().readers;
        if readers.last() != Some(&(reader as u32)) {
            if readers.len() == readers.capacity() {
                self.items -= readers.len();
                readers.sort_unstable();
                readers.dedup();
                readers.reserve(readers.len());
                self.items += readers.len();
            }
            readers.push(reader as u32);
            self.items += 1;
        }
    }

    /// What `reader` gets for the open call in `slot`: its view, or in a discharge the guess.
    /// `None` if it has [`Role::Inside`] and must be derived first.
    pub fn read(&mut self, slot: usize, reader: usize, job: Job, within: Within) -> Option<EntryId> {
        self.add_reader(slot, reader);
        let is_wary = within.call && job == Job::Discharge && self.member(reader).is_wary;
        let (member, completion) = (self.members.get_mut(&slot)?, self.completions.last());
        member.is_negated |= within.fails;
        let Some(completion) = completion.filter(|completion| slot >= completion.base) else {
            return Some(member.view);
        };
        match (job, &mut member.role) {
            (Job::Spread, _) if completion.news.0 == slot => Some(completion.news.1),
            (Job::First | Job::Again | Job::Spread, _) | (_, Role::Out) => Some(member.view),
            _ if within.fails || is_wary => Some(member.view),
            (_, Role::Assumed { entry, .. } | Role::Inside(Some(entry))) => Some(*entry),
            (_, Role::Inside(inside)) => {
                // Should it meet itself, it gets what is known from below.
                *inside = Some(member.view);
                None
            }
        }
    }

    /// What a reader may have got for a call, if that is open. The more informative entry comes first.
    pub fn entries_of(&self, store: &Store, call: Call) -> impl Iterator<Item = EntryId> {
        let member = match store.standing(call) {
            Standing::Open(slot) if self.open.get(slot) == Some(&call) => self.members.get(&slot),
            _ => None,
        };
        member.into_iter().flat_map(|member| match member.role {
            Role::Assumed { entry, .. } | Role::Inside(Some(entry)) => [entry, member.view],
            Role::Out | Role::Inside(None) => [member.view; 2],
        })
    }

    /// A new call has stayed open, and its caller has read it.
    pub fn join(&mut self, slot: usize, reader: usize, job: Job, is_negated: bool) {
        self.add_reader(slot, reader);
        self.member(slot).is_negated |= is_negated;
        if matches!(job, Job::Discharge | Job::Inside) {
            self.completion().has_grown = true;
        }
    }

    /// Takes a derivation of the call in `slot`. `oldest` is the oldest open call that it has read, directly or not.
    pub fn finish(&mut self, store: &mut Store, slot: usize, oldest: usize, job: Job, entry: EntryId) -> Next {
        match job {
            Job::First | Job::Again => self.update(store, slot, entry),
            Job::Spread if store.is_complete(store.entries[entry].set) => self.update(store, slot, entry),
            Job::Spread => self.note_values(store, slot, entry),
            Job::Discharge => self.discharge(store, slot, entry),
            Job::Inside => {
                self.member(slot).role = Role::Inside(Some(entry));
                return Next::Open { slot, oldest, entry };
            }
        }
        if job == Job::First {
            self.completions.push(Completion { base: slot, oldest, ..Completion::default() });
        }
        let completion = self.completion();
        completion.oldest = completion.oldest.min(oldest);
        self.next(store)
    }

    /// Phase 1 while it has work, then an attempt, and so on until an attempt closes nothing.
    fn next(&mut self, store: &mut Store) -> Next {
        let &mut Completion { base, oldest, .. } = self.completion();
        if oldest < base {
            // It is part of an older component, which takes over what is left to do.
            self.completions.pop();
            let entry = store.settled(self.open[base]).unwrap_or(self.member(base).view);
            return Next::Open { slot: base, oldest, entry };
        }
        let is_own = |slot: &mut usize| *slot >= base;
        loop {
            store.budget.charge(1);
            let (slot, job) = if let Some(reader) = self.completion().news.2.pop() {
                (reader as usize, Job::Spread)
            } else if let Some(slot) = self.spreading.pop_if(is_own) {
                self.spread(store, slot);
                continue;
            } else if let Some(slot) = self.behind.pop_if(is_own) {
                self.show(store, slot);
                continue;
            } else if let Some(slot) = self.dirty.pop_if(is_own) {
                self.member(slot).is_dirty = false;
                (slot, Job::Again)
            } else if let Some(attempt) = &mut self.completion().attempt {
                let Some(slot) = attempt.pop() else {
                    self.close(store, base);
                    continue;
                };
                if !matches!(self.member(slot).role, Role::Assumed { body: None, .. }) {
                    continue;
                }
                return Next::Derive(slot, Job::Discharge);
            } else if store.budget.options.wellfounded && !self.completion().is_exhausted {
                self.assume(store, base);
                continue;
            } else {
                return Next::Settled(self.give_up(store, base));
            };
            if !self.is_settled(store, slot) && self.take_round(slot) {
                return Next::Derive(slot, job);
            }
        }
    }

    /// Counts a derivation of a member from below, or refuses it.
    fn take_round(&mut self, slot: usize) -> bool {
        let Some(provisional) = &mut self.provisional else { return true };
        let rounds = &mut self.members.entry(slot).or_default().rounds;
        *rounds = rounds.saturating_add(1);
        let is_allowed = *rounds as usize <= provisional.most_rounds;
        provisional.is_cut |= !is_allowed;
        is_allowed
    }

    /// Takes a new view of a member. One without ⊥ is final.
    fn update(&mut self, store: &mut Store, slot: usize, entry: EntryId) {
        let (set, member) = (store.entries[entry].set, self.member(slot));
        let has_changed = !store.sets.are_equal(store.entries[member.view].set, set);
        store.budget.charge(store.sets.size(set) / 4);
        if has_changed || member.view == EntryId::LEFT {
            member.view = entry;
        }
        if store.is_complete(set) {
            store.settle(self.open[slot], entry);
        } else if store.may_derive() && store.sets.size(set) > FEW_VALUES {
            self.note_values(store, slot, entry);
        }
        if has_changed {
            self.disturb_readers(store, slot);
        }
    }

    fn disturb_readers(&mut self, store: &mut Store, slot: usize) {
        let readers = std::mem::take(&mut self.member(slot).readers);
        store.budget.charge(readers.len() / 4);
        readers.iter().for_each(|&reader| self.disturb(reader as usize));
        self.member(slot).readers = readers;
    }

    /// Has a member derived again.
    fn disturb(&mut self, slot: usize) {
        if !std::mem::replace(&mut self.member(slot).is_dirty, true) {
            self.dirty.push(slot);
        }
    }

    /// Keeps the values of a derivation that are new, to pass them on.
    fn note_values(&mut self, store: &mut Store, slot: usize, entry: EntryId) {
        let values = self.members.entry(slot).or_default().values.get_or_insert_default();
        let (before, set) = (values.witnesses.len(), store.entries[entry].set);
        store.budget.charge(store.sets.size(set) / 2);
        for (position, &value) in (0..).zip(store.sets.members(&set)) {
            if value != Term::FAIL && !store.terms.has(value, Holds::BOTTOM) && values.seen.insert(value) {
                values.witnesses.push((entry, position));
            }
        }
        self.items += values.witnesses.len() - before;
        if values.witnesses.len() > before && values.spread == before {
            self.spreading.push(slot);
        }
    }

    /// Hands the new values of a member to its readers.
    fn spread(&mut self, store: &mut Store, slot: usize) {
        let member = self.members.get_mut(&slot).expect("it has values");
        let values = member.values.as_mut().expect("it has values");
        if values.shown == values.spread {
            self.behind.push(slot);
        }
        let new = &values.witnesses[std::mem::replace(&mut values.spread, values.witnesses.len())..];
        let (news, mut readers) =
            (store.entries.gather(new, &mut store.sets, &mut store.terms), member.readers.clone());
        readers.sort_unstable();
        readers.dedup();
        store.budget.charge(new.len() + readers.len());
        self.completion().news = (slot, news, readers);
    }

    /// Makes the view of a member hold all its values.
    fn show(&mut self, store: &mut Store, slot: usize) {
        let member = self.members.get_mut(&slot).expect("it has values");
        let (values, view) = (member.values.as_mut().expect("it has values"), store.entries[member.view].set);
        values.shown = values.spread;
        let others =
            (0..).zip(store.sets.members(&view)).filter(|(_, t)| **t != Term::BOTTOM && !values.seen.contains(*t));
        let picks: Vec<_> = values.witnesses.iter().copied().chain(others.map(|(at, _)| (member.view, at))).collect();
        store.budget.charge(picks.len());
        if picks.len() + usize::from(store.sets.members(&view).contains(&Term::BOTTOM)) > store.sets.size(view) {
            member.view = store.entries.gather(&picks, &mut store.sets, &mut store.terms);
            self.disturb(slot);
            self.disturb_readers(store, slot);
        }
    }

    /// Starts an attempt: each member that is not settled is assumed to have no more values than it has shown.
    fn assume(&mut self, store: &mut Store, base: usize) {
        let mut attempt = Vec::new();
        for slot in base..self.open.len() {
            let view = self.member(slot).view;
            let role = if self.is_settled(store, slot) { Role::Out } else { assumption(store, view) };
            attempt.extend(matches!(role, Role::Assumed { .. }).then_some(slot));
            let member = self.member(slot);
            (member.role, member.is_wary) = (role, false);
        }
        attempt.reverse();
        let completion = self.completion();
        (completion.attempt, completion.has_grown) = (Some(attempt), false);
    }

    /// Compares what a member has come out as with the guess for it.
    fn discharge(&mut self, store: &mut Store, slot: usize, derived: EntryId) {
        let Role::Assumed { entry, body, .. } = &mut self.member(slot).role else { unreachable!("it was assumed") };
        *body = Some(derived);
        let is_confirmed = store.sets.are_equal(store.entries[*entry].set, store.entries[derived].set);
        let is_refused = store.entries[derived].marks.has(Marks::REFUSED);
        self.member(slot).is_negated |= is_refused;
        // An attempt that must be made again goes on only to meet all the new members at once.
        if is_confirmed || self.completion().has_grown {
            return;
        }
        if is_refused { self.try_warily(store, slot) } else { self.withdraw(store, slot) }
    }

    /// Discharges a member again without assumptions in its arguments, or withdraws it if that has been tried.
    fn try_warily(&mut self, store: &mut Store, slot: usize) {
        match self.member(slot) {
            Member { is_wary: is_wary @ false, role: Role::Assumed { body, .. }, .. } => {
                (*is_wary, *body) = (true, None);
                self.completion().attempt.get_or_insert_default().push(slot);
            }
            _ => self.withdraw(store, slot),
        }
    }

    /// Takes back an assumption, and all that was derived from it.
    fn withdraw(&mut self, store: &mut Store, slot: usize) {
        let member = self.member(slot);
        let has_parts =
            matches!(member.role, Role::Assumed { witness, .. } if witness != member.view && witness != EntryId::LEFT);
        member.role = if has_parts { Role::Inside(None) } else { Role::Out };
        let mut affected = member.readers.clone();
        while let Some(reader) = affected.pop() {
            store.budget.charge(1);
            let member = self.member(reader as usize);
            match &mut member.role {
                Role::Assumed { body: body @ Some(_), .. } => {
                    *body = None;
                    self.completion().attempt.get_or_insert_default().push(reader as usize);
                }
                Role::Inside(inside @ Some(_)) => {
                    *inside = None;
                    affected.extend(&member.readers);
                }
                _ => {}
            }
        }
    }

    /// Ends an attempt in which every guess that is left has come out right. Those are settled, as one cycle.
    fn close(&mut self, store: &mut Store, base: usize) {
        if self.completion().has_grown {
            self.completion().attempt = None;
            return;
        }
        let (mut closed, mut marks, cycle) = (Vec::new(), Marks::NONE, store.entries.cycles);
        for slot in base..self.open.len() {
            if let Role::Assumed { entry, witness, body: Some(body) } = self.member(slot).role {
                [witness, body].into_iter().for_each(|part| marks |= store.entries[part].marks);
                closed.push((slot, entry, Assumption { call: self.open[slot], witness, body, cycle }));
            }
        }
        // One member passes a guessed F to another, and some member applies `fails` to an F that it was passed.
        // The checker takes them for the same F, and would refuse the record.
        if marks.has(Marks::NEGATES) && marks.has(Marks::SUSPECT) {
            closed.retain(|(.., assumption)| store.entries[assumption.body].marks.has(Marks::SUSPECT));
            return closed.into_iter().for_each(|(slot, ..)| self.try_warily(store, slot));
        }

        let completion = self.completion();
        (completion.attempt, completion.is_exhausted) = (None, closed.is_empty());
        store.entries.cycles += u32::from(!closed.is_empty());
        for &(_, entry, assumption) in &closed {
            let negates = marks.has(Marks::NEGATES) && store.tuple_has(assumption.call, Holds::FAIL);
            store.entries.set_marks(entry, if negates { Marks::NEGATES } else { Marks::NONE });
            store.entries.assumptions.insert(entry, assumption);
            store.settle(assumption.call, entry);
        }
        if (base..self.open.len()).all(|slot| self.is_settled(store, slot)) {
            self.completion().is_exhausted = true;
        } else {
            closed.into_iter().for_each(|(slot, ..)| self.disturb_readers(store, slot));
        }
    }

    /// Settles the members that are left with what is known from below, and gives the entry of the oldest.
    fn give_up(&mut self, store: &mut Store, base: usize) -> EntryId {
        let oldest = store.settled(self.open[base]).unwrap_or(self.member(base).view);
        let is_negative =
            |slot| self.members.get(&slot).is_some_and(|member| member.is_negated) && !self.is_settled(store, slot);
        let negated = (base..self.open.len()).find(|&slot| store.budget.options.wellfounded && is_negative(slot));
        let negative = negated.map(|slot| Obstacle::NegativeCycle(self.open[slot]));
        for (slot, call) in (base..).zip(self.open.split_off(base)) {
            let member = self.members.remove(&slot).unwrap_or_default();
            self.items -= member.readers.len() + member.values.map_or(0, |values| values.witnesses.len());
            if store.settled(call).is_none() {
                store.entries.obstacles.entry(member.view).or_insert(negative.unwrap_or(Obstacle::Cycle(call)));
                self.conclude(store, call, member.view);
            }
        }
        self.completions.pop();
        oldest
    }
}

/// The guess for a view: {a} for {a, ⊥}, {F} for {⊥}, and {s(z)} for {s(⊥), s(z)}. There is none for {s(⊥), z}.
fn assumption(store: &mut Store, view: EntryId) -> Role {
    let set = store.entries[view].set;
    let members = (0..).zip(store.sets.members(&set).iter().copied()).filter(|&(_, member)| member != Term::BOTTOM);
    let (parts, whole): (Vec<_>, Vec<_>) = members.partition(|&(_, member)| store.terms.has(member, Holds::BOTTOM));
    store.budget.charge(1 + whole.len() * (1 + parts.len()) / 4);
    if !parts.iter().all(|&(_, part)| whole.iter().any(|&(_, value)| store.terms.is_below(part, value, store.budget))) {
        return Role::Inside(None);
    }
    let (witness, set) = if whole.is_empty() {
        (EntryId::LEFT, Set::FAIL)
    } else {
        let picks: Vec<_> = whole.iter().map(|&(position, _)| (view, position)).collect();
        let witness =
            if parts.is_empty() { view } else { store.entries.gather(&picks, &mut store.sets, &mut store.terms) };
        (witness, store.sets.collect(&mut store.terms, whole.iter().map(|&(_, value)| value)))
    };
    Role::Assumed { entry: store.entries.add(Kind::Assumed, set, Marks::OPEN, &[]), witness, body: None }
}
