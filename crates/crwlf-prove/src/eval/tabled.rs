//! Derives each distinct call once, and finds the calls that lead to each other.
//!
//! This is Tarjan's algorithm. A call is *open* from when it is first met until its set is final. A call that meets
//! an open one gets what is known of that so far, and stays open too. When the oldest of them has been derived once,
//! they form a component, which [`Components`] completes.

use super::component::{Components, Job, Next};
use super::machine::{Decision, Policy};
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
}

pub struct Tabled {
    components: Components,
    /// The derivation that has just ended, if its caller now rests on open calls too.
    unfinished: Option<Context>,
}

impl Tabled {
    pub fn new() -> (Self, Context) {
        let outermost = Context { slot: NONE, oldest: NONE, job: Job::First, is_negating: false };
        (Tabled { components: Components::default(), unfinished: None }, outermost)
    }

    #[cold]
    fn finish_open(&mut self, store: &mut Store, context: Context, entry: EntryId) -> Decision<Context> {
        let Context { slot, oldest, job, .. } = context;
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
            Context { slot: slot as u32, oldest: NONE, job, is_negating: false },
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
        let open = &mut self.components.open;
        context.is_negating = store.code.sites[site].within.fails;
        Ok(match store.standing(call) {
            Standing::Settled(entry) => Decision::Use(entry),
            // Otherwise it was opened by an evaluation that is paused, or has given up.
            Standing::Open(slot) if open.get(slot) == Some(&call) => {
                context.oldest = context.oldest.min(slot as u32);
                match self.components.read(slot, context.slot as usize, context.job, context.is_negating) {
                    Some(entry) => Decision::Use(entry),
                    None => self.derive(slot, Job::Inside),
                }
            }
            _ if store.code.function(store.calls.function(call)).is_endless => return Err(Halt::Endless),
            _ => {
                store.open(call, open.len());
                open.push(call);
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
    fn finish(&mut self, store: &mut Store, context: Context, call: Call, entry: EntryId) -> Decision<Context> {
        if context.oldest != NONE || context.job != Job::First {
            return self.finish_open(store, context, entry);
        }
        debug_assert_eq!(self.components.open.len(), context.slot as usize + 1);
        self.components.open.pop();
        store.settle(call, entry);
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
        self.components.bytes()
    }
}
