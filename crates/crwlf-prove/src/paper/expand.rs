//! Writes an evaluation out in the paper's rules, by going through its rules again with the entries that it used.

use crate::budget::{Halt, Holding, Recursive};
use crate::code::{Match, Op, SiteId};
use crate::ids::Id;
use crate::proofs::{Derived, EntryId, Kind, Method, RecordId};
use crate::store::Store;
use crate::terms::{Call, Set, Term};

use super::rules::sets;

/// The entries that have been written out. Only those that use no derived rule can be.
#[derive(Default)]
pub struct Expansion {
    done: Vec<Option<Derived>>,
}

struct Expander<'e, 'a, 'o> {
    store: &'e mut Store<'a, 'o>,
    done: &'e mut Vec<Option<Derived>>,
}

/// The entries that an evaluation has still to use.
type Hints = std::vec::IntoIter<EntryId>;

impl Recursive for Expander<'_, '_, '_> {
    fn holding(&self) -> Holding {
        self.store.holding()
    }
}

impl Expansion {
    /// Whether some records rest on the paper's rules alone, and on no more than `most` calls.
    pub fn is_possible(store: &Store, records: &[RecordId], most: usize) -> bool {
        let (mut records, mut entries) = (records.to_vec(), Vec::new());
        while let Some(record) = records.pop() {
            match &store.records[record].method {
                Method::Evaluation(own) => entries.extend(own.iter().copied()),
                Method::Run(..) | Method::Refutation(_) => return false,
                _ => records.extend(store.records.premises(record)),
            }
        }
        Expansion::default().are_plain(store, entries, most)
    }

    pub fn is_possible_for(&self, store: &Store, entry: EntryId) -> bool {
        self.are_plain(store, vec![entry], usize::MAX)
    }

    fn are_plain(&self, store: &Store, mut pending: Vec<EntryId>, most: usize) -> bool {
        let mut seen = hashbrown::HashSet::new();
        while let Some(entry) = pending.pop() {
            if !matches!(store.entries[entry].kind, Kind::Left | Kind::Derived | Kind::Trimmed) || seen.len() > most {
                return false;
            }
            if !matches!(self.done.get(entry.index()), Some(Some(_))) && seen.insert(entry) {
                pending.extend(store.entries.premises(entry));
            }
        }
        true
    }

    pub fn record(&mut self, store: &mut Store, record: RecordId) -> Result<Derived, Halt> {
        let (subject, set) = (store.records[record].subject, store.records[record].set);
        let site = store.records.site(subject);
        match store.records[record].method {
            Method::Evaluation(_) => {
                let (mut hints, registers) = (store.entries_of(record).into_iter(), store.registers(subject));
                Expander { store, done: &mut self.done }.expression(site, &registers, &mut hints)
            }
            Method::Comparison([left, right]) => {
                let Op::Constraint(test) = store.code.sites[site].op else { unreachable!("it is a constraint") };
                let sides = [self.record(store, left)?, self.record(store, right)?];
                store.constraint(test, sides)
            }
            Method::Reduction(premise, target) => {
                let derived = self.record(store, premise)?;
                super::table1::reduction(store, derived, target)
            }
            Method::Paper(premise) => Ok(Derived { premise, set }),
            Method::Negation(_) | Method::Run(..) | Method::Refutation(_) => {
                unreachable!("the paper has no such steps")
            }
        }
    }

    pub fn entry(&mut self, store: &mut Store, call: Call, entry: EntryId) -> Result<Derived, Halt> {
        Expander { store, done: &mut self.done }.entry(call, entry)
    }
}

impl Expander<'_, '_, '_> {
    /// A constraint is taken like an expression.
    fn expression(&mut self, root: SiteId, registers: &[Term], hints: &mut Hints) -> Result<Derived, Halt> {
        let (code, mut stack) = (self.store.code, Vec::new());
        self.store.spend(code.subsites(root).len())?;
        for site in code.subsites(root) {
            let start = stack.len() - code.children(site).len();
            let mut derived = match code.sites[site].op {
                Op::Variable { register, .. } => Derived::of(registers[register as usize]),
                Op::Value(term) => Derived::of(term),
                Op::Construct(constructor) => self.store.rule3(constructor, &stack[start..])?,
                Op::Fails => self.store.fails(stack[start]),
                Op::Constraint(test) => self.store.constraint(test, [stack[start], stack[start + 1]])?,
                Op::Call(function) => {
                    let (end, tuples) = (stack.len(), self.store.sets.tuples(sets(&stack[start..])));
                    if hints.as_slice()[..tuples].iter().all(|&entry| self.store.entries[entry].kind == Kind::Left) {
                        hints.nth(tuples - 1);
                        self.store.rule1(function, &stack[start..])
                    } else {
                        for (number, entry) in hints.take(tuples).enumerate() {
                            let call = self.store.call_on(function, &stack[start..end], number);
                            stack.push(self.entry(call, entry)?);
                        }
                        self.store.rule4(function, &stack[start..])
                    }
                }
            };
            // Only a pure site that is no part of another has instructions.
            if let (true, Some(&next)) =
                (code.sites[site].is_watched && code.sites[site].is_pure, hints.as_slice().first())
                && !code.sites[site].instructions.is_empty()
                && self.store.entries[next].kind == Kind::Trimmed
            {
                let [term, part] = [derived.set, self.store.entries[next].set].map(|set| set.only().expect("a c-term"));
                derived = self.store.part_of(term, part);
                hints.next();
            }
            stack.truncate(start);
            stack.push(derived);
        }
        Ok(stack[0])
    }

    fn entry(&mut self, call: Call, entry: EntryId) -> Result<Derived, Halt> {
        if self.store.entries[entry].kind == Kind::Left {
            let rules = &self.store.code.function(self.store.calls.function(call)).rules;
            self.store.spend(rules.len())?;
            let contributions: Vec<Derived> = rules.iter().map(|&rule| self.store.rule5(rule, call)).collect();
            return Ok(self.store.rule4_on_tuple(call, &contributions));
        }
        if let Some(&Some(done)) = self.done.get(entry.index()) {
            return Ok(done);
        }
        let derived = self.deeper(|this| this.derive(call, entry))?;
        debug_assert_eq!(
            self.store.sets.members(&derived.set),
            self.store.sets.members(&self.store.entries[entry].set)
        );
        self.done.resize(self.done.len().max(entry.index() + 1), None);
        Ok(*self.done[entry.index()].insert(derived))
    }

    fn derive(&mut self, call: Call, entry: EntryId) -> Result<Derived, Halt> {
        assert_eq!(self.store.entries[entry].kind, Kind::Derived, "a derived rule has no steps of the paper");
        let (code, mut hints, mut contributions) =
            (self.store.code, self.store.entries.premises(entry).to_vec().into_iter(), Vec::new());
        'rules: for rule in self.store.unrefuted(call) {
            let ((found, registers), mut conditions) = (self.store.matches(rule, call), Vec::new());
            for (number, &site) in code.conditions(rule).iter().enumerate().filter(|_| found == Match::Yes) {
                let condition = self.expression(site, &registers, &mut hints)?;
                if condition.set == Set::FALSE {
                    contributions.push(self.store.rule7(rule, call, number, condition));
                    continue 'rules;
                }
                conditions.push(condition);
            }
            contributions.push(if found == Match::Yes && sets(&conditions).all(|set| set == Set::TRUE) {
                let body = self.expression(code.rules[rule].body, &registers, &mut hints)?;
                self.store.rule6(rule, call, body, &conditions)
            } else {
                self.store.rule5(rule, call)
            });
        }
        debug_assert_eq!(hints.len(), 0);
        Ok(self.store.rule4_on_tuple(call, &contributions))
    }
}
