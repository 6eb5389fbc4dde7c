//! Writes the derivations of the statements, and nothing else, as a certificate.

use crwlf_check::format::{self, MAGIC, Step, VERSION};
use crwlf_syntax::{Calculus, Kind};

use crate::code::Code;
use crate::encode::Numbering;
use crate::store::{Proof, Store, Tag};
use crate::terms::{Term, Terms, WRITTEN};

/// Once a term is written, these of its flags count the references to it that take more than a byte.
const FAR_USES: u32 = 15;
const ONE_BYTE: u32 = 250;

struct Writer<'a> {
    code: &'a Code<'a>,
    store: Store<'a>,
    symbols: Numbering<'a>,
    bytes: Vec<u8>,
    steps: u32,
    /// The c-terms being written, each with the number of its arguments that have been seen to.
    pending: Vec<(Term, usize)>,
    references: Vec<Proof>,
    /// Those of the step in hand. A c-term is written while they are being found, and then uses the spare list.
    distances: Vec<u32>,
    spare: Vec<u32>,
}

pub fn certificate<'a>(code: &'a Code<'a>, mut store: Store<'a>, statements: &[Proof]) -> Vec<u8> {
    store.freeze();
    let calculus = match store.calculus {
        Calculus::Paper => format::Calculus::Paper,
        Calculus::Pruned => format::Calculus::Pruned,
    };
    let (records, mut symbols) = (store.reachable(statements), Numbering::new(code.source));
    let mut head = MAGIC.to_vec();
    format::append(&mut head, &(VERSION, symbols.program(), calculus));

    let (bytes, pending, references, distances, spare) = Default::default();
    let mut writer = Writer { code, store, symbols, bytes, steps: 0, pending, references, distances, spare };
    records.into_iter().for_each(|record| writer.write(record));
    let statements: Vec<u32> = statements.iter().map(|&proof| writer.position(proof)).collect();

    let Writer { mut bytes, symbols, steps, .. } = writer;
    format::append(&mut head, &(symbols.declared, steps));
    format::append(&mut bytes, &statements);
    bytes.splice(..0, head);
    bytes
}

impl Writer<'_> {
    /// A c-term is written when it is first needed.
    #[inline(always)]
    fn position(&mut self, proof: Proof) -> u32 {
        let Some(term) = proof.value() else { return self.store.position(proof) };
        if !self.store.terms.has(term, WRITTEN) {
            self.write_term(term);
        }
        self.store.terms.spare(term)
    }

    fn write_term(&mut self, root: Term) {
        let outer = std::mem::take(&mut self.distances);
        self.distances = std::mem::take(&mut self.spare);
        self.pending.push((root, 0));
        while let Some((term, seen)) = self.pending.pop() {
            let (terms, steps) = (&self.store.terms, self.steps);
            let arguments = terms.arguments(term);
            if let Some(index) = (seen..arguments.len()).find(|&index| !terms.has(arguments[index], WRITTEN)) {
                self.pending.extend([(term, index + 1), (arguments[index], 0)]);
                continue;
            }
            self.distances.clear();
            self.distances.extend(arguments.iter().map(|&argument| steps - terms.spare(argument)));
            self.append(Proof::of(term));
            self.store.terms.set_flags(term, WRITTEN, FAR_USES);
            self.store.terms.set_spare(term, steps);
        }
        self.spare = std::mem::replace(&mut self.distances, outer);
    }

    #[inline(always)]
    fn write(&mut self, record: Proof) {
        self.gather(record);
        self.distances.clear();
        for index in 0..self.references.len() {
            let position = self.position(self.references[index]);
            self.distances.push(position);
        }
        for (reference, distance) in self.references.iter().zip(&mut self.distances) {
            *distance = self.steps - *distance;
            if let (Some(term), true) = (reference.value(), *distance > ONE_BYTE) {
                note_far_use(&mut self.store.terms, term, *distance);
            }
        }
        self.store.set_position(record, self.steps);
        self.append(record);
    }

    /// Lists what the step for `proof` refers to, in the order of its fields.
    #[inline(always)]
    fn gather(&mut self, proof: Proof) {
        let Writer { store, references, .. } = self;
        let arguments = |term: Term| store.terms.arguments(term).iter().map(|&argument| Proof::of(argument));
        references.clear();

        let (tag, label, operands) = store.parts(proof);
        let rest = match tag {
            Tag::Call => {
                references.extend(arguments(Term(label)));
                operands
            }
            Tag::Rule4 => {
                let (premises, calls) = operands.split_at(store.terms.arity(label));
                references.extend(premises.iter().copied());
                return calls.iter().for_each(|&call| references.extend(store.parts(call).2.iter().copied()));
            }
            Tag::Rule5 | Tag::Rule6 | Tag::Rule7 => {
                references.extend(arguments(operands[0].value().expect("a contribution names its call")));
                if tag == Tag::Rule7 { &operands[1..2] } else { &operands[1..] }
            }
            _ => operands,
        };
        references.extend(rest.iter().copied());
    }

    #[inline(always)]
    fn append(&mut self, proof: Proof) {
        let Writer { code, store, symbols, distances, .. } = self;
        let (tag, label, operands) = match proof.value() {
            Some(Term::BOTTOM) => (Tag::Rule1, format::BOTTOM, &[][..]),
            Some(term) => (Tag::Rule3, store.terms.symbol(term), &[][..]),
            None => store.parts(proof),
        };
        let is_variable = || store.terms.kind(label) == Kind::Variable;
        let step = match tag {
            Tag::Rule1 => Step::Rule1 { symbol: symbols.number(label), arguments: &distances[..] },
            Tag::Rule3 if is_variable() => Step::Rule2 { variable: symbols.number(label) },
            Tag::Rule3 => Step::Rule3 { constructor: symbols.number(label), premises: &distances[..] },
            Tag::Call | Tag::Rule4 => {
                let function = if tag == Tag::Call { store.terms.symbol(Term(label)) } else { label };
                let (premises, contributions) = distances.split_at_mut(store.terms.arity(function));
                contributions.sort_unstable();
                Step::Rule4 { function: symbols.number(function), premises: &*premises, contributions: &*contributions }
            }
            Tag::Rule5 => Step::Rule5 { rule: label, tuple: &distances[..] },
            Tag::Rule6 | Tag::Rule7 | Tag::Crwl4 => {
                let (tuple, rest) = distances.split_at(store.terms.arity(code.rule(label).function));
                match tag {
                    Tag::Rule6 => Step::Rule6 { rule: label, tuple, body: rest[0], conditions: &rest[1..] },
                    Tag::Rule7 => Step::Rule7 { rule: label, tuple, condition: operands[2].0, premise: rest[0] },
                    _ => Step::Crwl4 { rule: label, premises: tuple, body: rest[0], conditions: &rest[1..] },
                }
            }
            Tag::Crwl1 => Step::Crwl1 { symbol: symbols.number(label), arguments: &distances[..] },
            Tag::Crwl3 if is_variable() => Step::Crwl2 { variable: symbols.number(label) },
            Tag::Crwl3 => Step::Crwl3 { constructor: symbols.number(label), premises: &distances[..] },
            Tag::Fixed | Tag::CrwlFixed => match (label, &distances[..]) {
                (5, &[left, right]) => Step::Crwl5 { left, right },
                (6, &[left, right]) => Step::Crwl6 { left, right },
                (9, &[left, right]) => Step::Rule9 { left, right },
                (10, &[left, right]) => Step::Rule10 { left, right },
                (11, &[left, right]) => Step::Rule11 { left, right },
                (12, &[left, right]) => Step::Rule12 { left, right },
                (13, &[premise]) => Step::Rule13 { premise },
                (14, &[premise]) => Step::Rule14 { premise },
                _ => unreachable!("no other rule is recorded by its number"),
            },
        };
        format::append(&mut self.bytes, &step);
        self.steps += 1;
    }
}

/// A c-term that is named very often, or often and from very far, is written again: near distances are shorter.
fn note_far_use(terms: &mut Terms, term: Term, distance: u32) {
    let uses = (terms.flags(term) + 1) & FAR_USES;
    let pays = uses == 0 && (distance <= 2 * ONE_BYTE || distance > u16::MAX.into());
    terms.set_flags(term, uses, (FAR_USES & !uses) | if pays { WRITTEN } else { 0 });
}
