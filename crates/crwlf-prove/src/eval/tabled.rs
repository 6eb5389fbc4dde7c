//! Derives each distinct call once, and finds the calls that lead to each other.
//!
//! This is Tarjan's algorithm. A call is *open* from when it is first met until its set is final. A call that meets
//! an open one gets what is known of that so far, and stays open too. When the oldest of them has been derived once,
//! they form a component, which [`Components`] completes.

use hashbrown::{HashMap, HashSet};

use super::component::{Components, Job, Next, Provisional};
use super::policy::{Decision, Policy};
use super::quiet::{negates, quieten};
use crate::budget::Halt;
use crate::code::SiteId;
use crate::proofs::EntryId;
use crate::store::{Standing, Store};
use crate::terms::Call;

/// Stands for no position among the open calls. It is above every real one.
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub struct Context {
    /// The position of the call among the open ones.
    slot: u32,
    /// The position of the oldest open call that the derivation rests on.
    oldest: u32,
    job: Job,
    /// The call that it has last met stands under `fails`.
    is_negating: bool,
    /// It is a call with an infinite value, which is derived as a part of its caller, and may nest this many more.
    levels: Option<u8>,
}

/// How far an evaluation looks. Within one, cycles close even beside infinite values and endless recursions.
#[derive(Clone, Copy)]
pub struct Horizon {
    /// The calls with an infinite value that may nest below the first.
    pub levels: u8,
    pub open_calls: usize,
    /// How often a call on a cycle may be derived again from below.
    pub rounds: usize,
}

pub struct Tabled {
    components: Components,
    /// The derivation that has just ended, if its caller now rests on open calls too.
    unfinished: Option<Context>,
    /// Without one, meeting an infinite value ends the evaluation.
    horizon: Option<Horizon>,
    /// The first calls that were left at ⊥ because too many were open. A dense graph has too many to keep them all.
    refused: HashSet<Call>,
    /// Those that earlier evaluations refused. They get twice the room, since an endless recursion fills any horizon.
    owed: HashSet<Call>,
    unfolded: HashMap<(Call, u8), EntryId>,
}

impl Tabled {
    pub fn new() -> (Self, Context) {
        Tabled::with_horizon(None, HashSet::new())
    }

    pub fn with_horizon(horizon: Option<Horizon>, owed: HashSet<Call>) -> (Self, Context) {
        let outermost = Context { slot: NONE, oldest: NONE, job: Job::First, is_negating: false, levels: None };
        let mut components = Components::default();
        components.provisional =
            horizon.map(|horizon| Provisional { entries: HashMap::new(), most_rounds: horizon.rounds, is_cut: false });
        let (refused, unfolded) = Default::default();
        (Tabled { components, unfinished: None, horizon, refused, owed, unfolded }, outermost)
    }

    /// Whether more open calls could tell more.
    pub fn lacks_room(&self) -> bool {
        !self.refused.is_empty()
    }

    /// Whether more rounds could tell more.
    pub fn lacks_rounds(&self) -> bool {
        self.components.provisional.as_ref().is_some_and(|it| it.is_cut)
    }

    /// The calls that the next evaluation is to keep room for.
    pub fn debts(&self) -> HashSet<Call> {
        &self.owed | &self.refused
    }

    /// What a call gets in place of a derivation: its provisional set, or ⊥ if there is no room for it.
    #[cold]
    fn stand_in(&mut self, horizon: Horizon, call: Call) -> Option<EntryId> {
        let open = self.components.open.len();
        // A call first met at the horizon had no room, however far off that is. So it is derived again where it has
        // more than twice as much.
        let room = |around: usize| horizon.open_calls.saturating_sub(around);
        if let Some(&(entry, around)) = self.components.provisional.as_ref()?.entries.get(&call)
            && (self.refused.is_empty() || room(open) <= 2 * room(around))
        {
            return Some(entry);
        }
        if open < horizon.open_calls << u8::from(self.owed.contains(&call)) {
            return None;
        }
        self.refused.extend((self.refused.len() < horizon.open_calls).then_some(call));
        Some(EntryId::LEFT)
    }

    #[cold]
    fn unfold(&mut self, context: Context, call: Call) -> Result<Decision<Context>, Halt> {
        let horizon = self.horizon.ok_or(Halt::Endless)?;
        let Some(levels) = context.levels.map_or(Some(horizon.levels), |levels| levels.checked_sub(1)) else {
            return Ok(Decision::Use(EntryId::LEFT));
        };
        // The calls in it are read on behalf of its caller. They must not be assumed under `fails`.
        let job = if context.is_negating { Job::Again } else { context.job };
        let inner = Context { oldest: NONE, job, levels: Some(levels), ..context };
        Ok(self.unfolded.get(&(call, levels)).map_or(Decision::Derive(call, inner), |&entry| Decision::Use(entry)))
    }

    #[cold]
    fn finish_open(&mut self, store: &mut Store, context: Context, call: Call, entry: EntryId) -> Decision<Context> {
        let Context { slot, oldest, job, .. } = context;
        if let Some(levels) = context.levels {
            self.unfolded.extend((oldest == NONE).then_some(((call, levels), entry)));
            self.unfinished = Some(Context { job: Job::Inside, ..context });
            return Decision::Use(entry);
        }
        match self.components.finish(store, slot as usize, oldest as usize, job, entry) {
            Next::Derive(slot, job) => self.derive(slot, job),
            Next::Settled(entry) => Decision::Use(entry),
            Next::Open { slot, oldest, entry } => {
                let job = if job == Job::Inside { job } else { Job::First };
                self.unfinished = Some(Context { slot: slot as u32, oldest: oldest as u32, job, ..context });
                Decision::Use(entry)
            }
        }
    }

    #[inline(always)]
    fn derive(&self, slot: usize, job: Job) -> Decision<Context> {
        Decision::Derive(
            self.components.open[slot],
            Context { slot: slot as u32, oldest: NONE, job, is_negating: false, levels: None },
        )
    }
}

impl Policy for Tabled {
    type Context = Context;

    #[inline(always)]
    fn meet(
        &mut self,
        store: &mut Store,
        context: &mut Context,
        site: SiteId,
        call: Call,
    ) -> Result<Decision<Context>, Halt> {
        let (standing, open) = (store.standing(call), &self.components.open);
        if let Standing::Settled(entry) = standing {
            return Ok(Decision::Use(entry));
        }
        let within = store.code.sites[site].within;
        context.is_negating = within.fails;
        Ok(match standing {
            // Otherwise it was opened by an evaluation that is paused, or has given up.
            Standing::Open(slot) if open.get(slot) == Some(&call) => {
                context.oldest = context.oldest.min(slot as u32);
                match self.components.read(slot, context.slot as usize, context.job, within) {
                    Some(entry) => Decision::Use(entry),
                    None => self.derive(slot, Job::Inside),
                }
            }
            _ if store.code.function(store.calls.function(call)).is_endless => self.unfold(*context, call)?,
            _ => {
                if let Some(entry) = self.horizon.and_then(|horizon| self.stand_in(horizon, call)) {
                    return Ok(Decision::Use(entry));
                }
                store.open(call, self.components.open.len());
                self.components.open.push(call);
                self.derive(self.components.open.len() - 1, Job::First)
            }
        })
    }

    /// Other evaluations may have opened the same calls for themselves.
    fn wake(&mut self, store: &mut Store) {
        for (slot, &call) in self.components.open.iter().enumerate() {
            if store.settled(call).is_none() {
                store.open(call, slot);
            }
        }
    }

    #[inline(always)]
    fn finish(&mut self, store: &mut Store, context: Context, call: Call, mut entry: EntryId) -> Decision<Context> {
        if store.budget.options.wellfounded && negates(store, entry) {
            entry = quieten(store, &self.components, call, entry);
        }
        if context.oldest != NONE || context.job != Job::First || context.levels.is_some() {
            return self.finish_open(store, context, call, entry);
        }
        debug_assert_eq!(self.components.open.len(), context.slot as usize + 1);
        self.components.open.pop();
        self.components.conclude(store, call, entry);
        Decision::Use(entry)
    }

    #[inline(always)]
    fn resume(&mut self, caller: &mut Context) {
        if let Some(callee) = self.unfinished.take() {
            caller.oldest = caller.oldest.min(callee.oldest);
            if callee.job == Job::First {
                self.components.join(callee.slot as usize, caller.slot as usize, caller.job, caller.is_negating);
            }
        }
    }

    fn bytes(&self) -> usize {
        self.components.bytes() + self.refused.allocation_size() + self.owed.allocation_size()
    }
}
