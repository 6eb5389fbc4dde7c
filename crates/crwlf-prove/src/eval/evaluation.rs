//! The evaluation of one expression or constraint, from its start to its record.

use super::machine::Machine;
use super::policy::Policy;
use crate::budget::Halt;
use crate::code::{Op, SiteId};
use crate::proofs::{EntryId, Method, Obstacle, RecordId, Subject};
use crate::store::{Store, Verdict};
use crate::terms::{Call, Holds, Term};

pub struct Evaluation<P: Policy> {
    machine: Machine<P>,
    subject: Subject,
    registers: Vec<Term>,
    /// The records of the parts that are done: the expression, or the two sides of a constraint.
    done: Vec<RecordId>,
}

impl<P: Policy> Evaluation<P> {
    pub fn new(store: &Store, subject: Subject, (policy, context): (P, P::Context)) -> Self {
        let registers = store.registers(subject);
        let mut machine = Machine::new(store, policy, context, registers.clone());
        machine.start(store, parts(store, subject)[0]);
        Evaluation { machine, subject, registers, done: Vec::new() }
    }

    /// Derives one call, without a pause.
    pub fn of_call(store: &mut Store, call: Call, (policy, context): (P, P::Context)) -> Result<EntryId, Halt> {
        let mut machine = Machine::new(store, policy, context, Vec::new());
        machine.start_call(store, call)?;
        Ok(machine.run(store)?.1[0])
    }

    /// After running out of fuel it can be called again.
    pub fn advance(&mut self, store: &mut Store) -> Result<RecordId, Halt> {
        let parts = parts(store, self.subject);
        while let Some(&site) = parts.get(self.done.len()) {
            let (set, entries) = self.machine.run(store)?;
            let subject = if parts.len() == 1 { self.subject } else { store.subject(site, &self.registers) };
            self.done.push(store.records.add(subject, set, Method::Evaluation(entries.into()), None));
            parts.get(self.done.len()).into_iter().for_each(|&next| self.machine.start(store, next));
        }
        let (Op::Constraint(test), &[left, right]) =
            (store.code.sites[store.records.site(self.subject)].op, &*self.done)
        else {
            return Ok(self.done[0]);
        };
        let verdict = store.verdict(test, store.records[left].set, store.records[right].set)?;
        let obstacle = match verdict {
            Verdict::Open(term) if store.terms.has(term, Holds::VARIABLE) => Some(Obstacle::Variable(term)),
            _ => None,
        };
        Ok(store.records.add(self.subject, verdict.set(), Method::Comparison([left, right]), obstacle))
    }

    pub fn policy(&self) -> &P {
        &self.machine.policy
    }

    /// The most tuples in a product that a test might have pruned.
    pub fn widest(&self) -> usize {
        self.machine.widest
    }

    /// Whether it seems to be going round a cycle that makes one value ever longer.
    pub fn is_unwinding(&self) -> bool {
        self.machine.is_unwinding
    }

    pub fn feeds_partial_reader(&self, store: &Store) -> bool {
        self.machine.feeds_partial_reader(store)
    }
}

fn parts(store: &Store, subject: Subject) -> Vec<SiteId> {
    let site = store.records.site(subject);
    if let Op::Constraint(_) = store.code.sites[site].op { store.code.children(site).to_vec() } else { vec![site] }
}
