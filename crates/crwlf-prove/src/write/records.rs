//! Writes the records of later formats: evaluations, cycles, runs, reductions and refutations.

use crwlf_check::format::hint::{CUT, DERIVE, GATHER, LEAVE};
use crwlf_check::format::tag::{ALL_VALUES, CYCLE, EVALUATION, NEVER_PASSES, NEVER_TRUE, REDUCTION, RUN, TEST_RUN};

use super::output::{Output, Position, Positions};
use crate::code::{Op, SiteId};
use crate::ids::Id;
use crate::proofs::{Assumption, Derived, EntryId, Inference, Kind, Method, Premise, RecordId, Trace, Word};
use crate::store::Store;
use crate::terms::{Set, Test};

struct Writer<'w, 'a, 'o> {
    output: &'w mut Output<'a>,
    store: &'w mut Store<'a, 'o>,
    entries: Positions<EntryId>,
    records: Positions<RecordId>,
    /// The entries being written, each with the number of its premises that have been begun.
    pending: Vec<(EntryId, u32)>,
}

/// Gives the position of each statement.
pub fn write<'a>(output: &mut Output<'a>, store: &mut Store<'a, '_>, statements: &[RecordId]) -> Vec<Position> {
    let needed = needed_records(store, statements);
    let cycles = needed_assumptions(store, &needed);
    let (entries, records) = (Positions::new(store.entries.len()), Positions::new(store.records.len()));
    let mut writer = Writer { output, store, entries, records, pending: Vec::new() };
    // A cycle rests on no record, and an evaluation cannot hold one.
    cycles.chunk_by(|one, other| one.1.cycle == other.1.cycle).for_each(|cycle| writer.write_cycle(cycle));
    for record in needed {
        let position = writer.write_record(record);
        writer.records.set(record, position);
    }
    statements.iter().map(|&statement| writer.position(statement)).collect()
}

/// In the order in which they were made, which puts premises first.
fn needed_records(store: &Store, statements: &[RecordId]) -> Vec<RecordId> {
    let (mut is_needed, mut pending) = (vec![false; store.records.len()], statements.to_vec());
    while let Some(record) = pending.pop() {
        if !std::mem::replace(&mut is_needed[record.index()], true) {
            pending.extend(store.records.premises(record));
        }
    }
    (0..is_needed.len()).filter(|&index| is_needed[index]).map(RecordId::at).collect()
}

fn needed_assumptions(store: &Store, records: &[RecordId]) -> Vec<(EntryId, Assumption)> {
    if store.entries.cycles == 0 {
        return Vec::new();
    }
    let (mut is_seen, mut found) = (vec![false; store.entries.len()], Vec::new());
    let mut pending: Vec<EntryId> = records.iter().flat_map(|&record| store.entries_of(record)).collect();
    while let Some(entry) = pending.pop() {
        if std::mem::replace(&mut is_seen[entry.index()], true) {
            continue;
        }
        pending.extend(store.entries.premises(entry));
        if store.entries[entry].kind == Kind::Assumed {
            let assumption = store.entries.assumptions[&entry];
            pending.extend([assumption.witness, assumption.body]);
            found.push((entry, assumption));
        }
    }
    found.sort_unstable_by_key(|&(entry, assumption)| (assumption.cycle, entry));
    found
}

impl Writer<'_, '_, '_> {
    fn position(&self, record: RecordId) -> Position {
        self.records.get(record).expect("premises are written first")
    }

    fn begin(&mut self, tag: u32) {
        self.output.has_derived_rules = true;
        self.output.count_record();
        self.output.number(tag);
    }

    /// Writes steps that name an expression of a record.
    fn name(&mut self, record: RecordId, site: SiteId) -> Position {
        let registers = self.store.registers(self.store.records[record].subject);
        let named = self.store.mention(site, &registers);
        self.output.write_step(self.store, named.premise)
    }

    fn write_record(&mut self, record: RecordId) -> Position {
        let (code, set) = (self.store.code, self.store.records[record].set);
        let site = self.store.records.site(self.store.records[record].subject);
        match (&self.store.records[record].method, code.sites[site].op) {
            (&Method::Paper(premise), _) => return self.output.write_step(self.store, premise),
            (&Method::Negation(premise), _) => return self.write_inference(Inference::Fails, set, &[premise]),
            (&Method::Comparison(sides), Op::Constraint(test)) => {
                return self.write_inference(Inference::Constraint(test), set, &sides);
            }
            (&Method::Reduction(premise, target), _) => {
                let target = self.output.write_step(self.store, Premise::Term(target));
                self.begin(REDUCTION);
                [self.position(premise), target].into_iter().for_each(|position| self.output.refer(position));
            }
            (Method::Refutation(refutation), _) if refutation.is_induction => {
                self.begin(NEVER_TRUE);
                self.write_fields(record);
            }
            (Method::Refutation(_), Op::Constraint(test)) => {
                let sides = [0, 1].map(|side| self.name(record, code.children(site)[side]));
                self.begin(NEVER_PASSES);
                self.output.number(u32::from(test == Test::Diverge));
                sides.into_iter().for_each(|side| self.output.refer(side));
                self.write_fields(record);
            }
            (Method::Refutation(refutation), _) => {
                let (values, witness) = (refutation.values.clone(), refutation.witness);
                let premise =
                    if let Some(witness) = witness { self.position(witness) } else { self.name(record, site) };
                let values =
                    Vec::from_iter(values.iter().map(|&t| self.output.write_step(self.store, Premise::Term(t))));
                self.begin(ALL_VALUES);
                self.output.refer(premise);
                self.output.number(values.len() as u32);
                values.into_iter().for_each(|value| self.output.refer(value));
                self.write_fields(record);
            }
            (Method::Run(..), Op::Constraint(test)) => {
                let sides = [0, 1].map(|side| self.name(record, code.children(site)[side]));
                self.begin(TEST_RUN);
                self.output.number(u32::from(test == Test::Diverge) + 2 * u32::from(set == Set::FALSE));
                sides.into_iter().for_each(|side| self.output.refer(side));
                self.write_trace(record);
            }
            (&Method::Run(_, witness), _) => {
                let about = self.name(record, site);
                self.begin(RUN);
                self.output.refer(about);
                self.output.number(witness.map_or(0, |witness| self.output.distance(self.position(witness))));
                self.write_trace(record);
            }
            (Method::Evaluation(_) | Method::Comparison(_), _) => {
                let about = self.name(record, site);
                self.begin(EVALUATION);
                self.output.refer(about);
                self.store.entries_of(record).into_iter().for_each(|entry| self.write_hint(entry));
            }
        }
        self.output.count_step()
    }

    fn write_inference(&mut self, inference: Inference, set: Set, premises: &[RecordId]) -> Position {
        let mut distances: Vec<u32> =
            premises.iter().map(|&premise| self.output.distance(self.position(premise))).collect();
        self.output.write_inference(self.store, inference, set, &mut distances)
    }

    fn write_trace(&mut self, record: RecordId) {
        let Method::Run(trace, _) = &self.store.records[record].method else { unreachable!("it is a run") };
        self.output.needs_version_3 |= trace.has_select();
        for word in Trace::words(trace) {
            match word {
                Word::Number(number) => self.output.number(number),
                Word::Statement(lemma) => self.output.refer(self.records.get(lemma).expect("lemmas are written first")),
            }
        }
    }

    fn write_fields(&mut self, record: RecordId) {
        let Method::Refutation(refutation) = &self.store.records[record].method else { unreachable!("it is one") };
        self.output.needs_version_3 = true;
        for &field in &refutation.fields {
            let number = self.output.symbols.field(field);
            self.output.number(number);
        }
    }

    fn write_cycle(&mut self, cycle: &[(EntryId, Assumption)]) {
        let mut name = |&(_, Assumption { call, .. }): &(EntryId, Assumption)| {
            let arguments: Vec<Derived> = self.store.arguments(call).iter().map(|&term| Derived::of(term)).collect();
            let named = self.store.rule1(self.store.calls.function(call), &arguments);
            self.output.write_step(self.store, named.premise)
        };
        let names: Vec<Position> = cycle.iter().map(&mut name).collect();
        self.begin(CYCLE);
        self.output.number(cycle.len() as u32);
        for (about, (_, assumption)) in names.into_iter().zip(cycle) {
            self.output.refer(about);
            self.write_hint(assumption.witness);
        }
        cycle.iter().for_each(|&(entry, _)| self.entries.set(entry, self.output.count_step()));
        for (_, assumption) in cycle {
            for index in 0..self.store.entries.premises(assumption.body).len() {
                self.write_hint(self.store.entries.premises(assumption.body)[index]);
            }
        }
    }

    /// An entry is derived where it is first needed, and referred to from then on.
    fn write_hint(&mut self, root: EntryId) {
        self.begin_hint(root);
        while let Some((entry, begun)) = self.pending.last_mut() {
            let (entries, entry) = (&self.store.entries, *entry);
            if *begun > 0 && entries[entry].kind == Kind::Gathered {
                self.output.number(entries.positions(entry)[*begun as usize - 1]);
            }
            if let Some(&premise) = entries.premises(entry).get(*begun as usize) {
                *begun += 1;
                self.begin_hint(premise);
            } else {
                self.pending.pop();
                self.entries.set(entry, self.output.count_step());
            }
        }
    }

    #[inline(always)]
    fn begin_hint(&mut self, entry: EntryId) {
        if let Some(position) = self.entries.get(entry) {
            return self.output.number(GATHER + self.output.distance(position));
        }
        match self.store.entries[entry].kind {
            Kind::Left => return self.output.number(LEAVE),
            Kind::Derived => self.output.number(DERIVE),
            Kind::Cut(depth) => [CUT, depth.into()].into_iter().for_each(|number| self.output.number(number)),
            Kind::Gathered => {
                let count = self.store.entries.premises(entry).len() as u32;
                [GATHER, count].into_iter().for_each(|number| self.output.number(number));
            }
            Kind::Trimmed => unreachable!("nothing is trimmed where the derived rules are allowed"),
            Kind::Assumed => unreachable!("cycles are written first"),
        }
        self.pending.push((entry, 0));
    }
}
