//! The conditions that give a program one encoding and keep padding out of a file. No statement's truth needs them.

use std::hash::BuildHasher;
use std::ops::Range;

use hashbrown::hash_table::Entry;
use hashbrown::{DefaultHashBuilder, HashTable};

use crate::error::{Error, Fault};
use crate::format::{FIRST_DECLARED, tag};
use crate::kernel::flaw::Place;
use crate::kernel::program::Program;
use crate::kernel::statement::{Head, TermId};
use crate::kernel::steps::{Steps, mark};
use crate::kernel::terms::{Terms, has};
use crate::print::Printer;

/// The symbols and terms of a program are distinct, all used, and in the order of their first use.
pub(crate) fn program(program: &Program, printer: Printer) -> Result<(), Error> {
    let (terms, hasher) = (printer.terms, DefaultHashBuilder::default());
    let (mut seen, mut next_symbol) = (HashTable::with_capacity(program.table.len()), FIRST_DECLARED);
    let parts = |term| (terms.head(term), terms.arguments(term));
    let hash = |&term: &TermId| hasher.hash_one(parts(term));
    for (position, &(term, _)) in program.table.iter().enumerate() {
        if let Head::Symbol(symbol) = terms.head(term) {
            if symbol > next_symbol {
                return Err(Fault::Order.at(Place::Term(position)));
            }
            next_symbol += u32::from(symbol == next_symbol);
        }
        // A c-term that is given again has its old id. Any other term may get a new one.
        let is_repeated = if terms.has(term, has::CALL_OR_RULE_VARIABLE) {
            let entry = seen.entry(hash(&term), |&other| parts(other) == parts(term), hash);
            let is_repeated = matches!(entry, Entry::Occupied(_));
            entry.or_insert(term);
            is_repeated
        } else {
            program.table[..position].last().is_some_and(|before| term <= before.0)
        };
        if is_repeated {
            return Err(Fault::Duplicate(printer.brief(term)).at(Place::Term(position)));
        }
    }
    if (next_symbol as usize) < program.rules_of.len() {
        return Err(Fault::Unused.at(Place::Symbol(next_symbol as usize)));
    }

    let mut order = PostOrder { table: &program.table, next: 0, path: Vec::new() };
    for (number, rule) in program.rules.iter().enumerate() {
        if ![rule.head].into_iter().chain(rule.expressions()).all(|term| order.visit(term, terms)) {
            return Err(Fault::Order.at(Place::ProgramRule(number)));
        }
    }
    if order.next < program.table.len() {
        return Err(Fault::Unused.at(Place::Term(order.next)));
    }
    Ok(())
}

/// Checks that the table lists terms in the order in which a walk of the rules finishes them.
struct PostOrder<'a> {
    table: &'a [(TermId, usize)],
    /// The entries before this one are finished. Ids rise along the table, so they can stand for positions.
    next: usize,
    path: Vec<(TermId, usize)>,
}

impl PostOrder<'_> {
    fn visit(&mut self, term: TermId, terms: &Terms) -> bool {
        self.path.push((term, 0));
        while let Some((term, visited)) = self.path.pop() {
            let Some(&(expected, _)) = self.table.get(self.next).filter(|entry| entry.0 <= term) else { continue };
            match terms.arguments(term).get(visited) {
                Some(&argument) => self.path.extend([(term, visited + 1), (argument, 0)]),
                None if expected == term => self.next += 1,
                None => return false,
            }
        }
        true
    }
}

/// Something uses each record, and each symbol from `first_further` on.
pub(crate) fn all_used(
    steps: &Steps,
    groups: &[Range<usize>],
    terms: &Terms,
    first_further: usize,
) -> Result<(), Error> {
    let mut used = vec![false; terms.symbols.len()];
    for (step, entry) in steps.entries.iter().enumerate() {
        if !steps.is(step, mark::USED + mark::CALL_STEP) {
            return Err(Fault::Unused.at(Place::of(step, entry.tag)));
        }
        if let tag::RULE1..=tag::RULE3 | tag::CRWL1..=tag::CRWL3 = entry.tag.into() {
            used[terms.symbol(entry.about) as usize] = true;
        }
    }
    if let Some(group) = groups.iter().find(|&group| !group.clone().any(|step| steps.is(step, mark::USED))) {
        return Err(Fault::Unused.at(Place::of(group.start, steps.entries[group.start].tag)));
    }
    match (first_further..used.len()).find(|&symbol| !used[symbol]) {
        Some(symbol) => Err(Fault::Unused.at(Place::Symbol(symbol))),
        None => Ok(()),
    }
}
