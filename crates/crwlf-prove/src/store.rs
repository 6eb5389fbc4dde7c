//! Derivations as they are found: one constructor for each rule of Table 2.

use crwlf_syntax::{Calculus, SymbolId};
use hashbrown::HashTable;

use crate::hashing::mix;
use crate::meter::{Halt, Held, Meter, Metered};
use crate::sets::Set;
use crate::terms::{Term, Terms};

pub const TAGGED: u32 = 1 << 31;

/// The offset of a record or, if tagged, a c-term t that stands for the derivation of t ◁ {t}.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Proof(pub u32);

impl Proof {
    pub const fn of(term: Term) -> Proof {
        Proof(term.0 | TAGGED)
    }

    #[inline(always)]
    pub fn value(self) -> Option<Term> {
        (self.0 & TAGGED != 0).then_some(Term(self.0 & !TAGGED))
    }
}

/// A derivation with its SAS. For a constraint the set is {true}, {false} for its failure, or {⊥}.
#[derive(Clone, Copy, Debug)]
pub struct Derived {
    pub proof: Proof,
    pub set: Set,
}

impl Derived {
    pub const BOTTOM: Derived = Derived::value(Term::BOTTOM);

    pub const fn value(term: Term) -> Derived {
        Derived { proof: Proof::of(term), set: Set(term) }
    }
}

/// The kinds of record, each with its label and its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tag {
    /// A symbol; derivations that name its arguments.
    Rule1,
    /// A constructor; the premises.
    Rule3,
    /// Rule 4 on c-terms. The call; the contributions.
    Call,
    /// Rule 4 on other arguments. The function; the premises, then a `Call` for each tuple.
    Rule4,
    /// A program rule; the call.
    Rule5,
    /// A program rule; the call, the body, the conditions.
    Rule6,
    /// A program rule; the call, the premise, the position of the condition.
    Rule7,
    /// Rules 9 to 14. The rule's number; its premises.
    Fixed,
    /// Rules 1 to 3 of Table 1. A symbol; the premises, or derivations that name the arguments.
    Crwl1,
    Crwl3,
    /// A program rule; the arguments, the body, the conditions.
    Crwl4,
    /// Rules 5 and 6 of Table 1. The rule's number; its premises.
    CrwlFixed,
}

const TAGS: [Tag; 12] = {
    use Tag::*;
    [Rule1, Rule3, Call, Rule4, Rule5, Rule6, Rule7, Fixed, Crwl1, Crwl3, Crwl4, CrwlFixed]
};
const REACHED: u32 = 16;
const LENGTH_SHIFT: u32 = 5;

pub struct Store<'a> {
    pub terms: Terms,
    pub meter: Meter<'a>,
    pub calculus: Calculus,
    /// The last call that met itself, or term whose variable was in the way.
    pub blame: Option<Term>,
    /// The size of the largest set that was put under a constructor, or passed to a generator.
    pub widest: usize,
    /// Above zero, a record is looked for before it is added. It is for work that is repeated for several tuples.
    pub sharing: u32,
    pub pool: Vec<Term>,
    pub scratch: Vec<Term>,
    pub tuple: Vec<Term>,
    /// Records: a word for the tag and the number of operands, the label, the set, the operands.
    words: Vec<Proof>,
    shared: HashTable<(u32, Proof)>,
}

impl Metered for Store<'_> {
    fn held(&mut self) -> &mut Held {
        &mut self.meter.held
    }
}

impl<'a> Store<'a> {
    pub fn new(terms: Terms, meter: Meter<'a>, calculus: Calculus) -> Self {
        let (pool, scratch, tuple, shared) = Default::default();
        let words = vec![Proof(0)];
        Store { terms, meter, calculus, blame: None, widest: 0, sharing: 0, pool, scratch, tuple, words, shared }
    }

    #[inline(always)]
    pub fn spend(&mut self, units: u64) -> Result<(), Halt> {
        if self.meter.count(units) { self.poll() } else { Ok(()) }
    }

    #[cold]
    fn poll(&mut self) -> Result<(), Halt> {
        let words = self.words.len() + self.pool.len() + self.scratch.capacity();
        self.meter.poll(self.terms.bytes() + 4 * words + self.shared.allocation_size())
    }

    /// Frees all that is not needed to write the certificate.
    pub fn freeze(&mut self) {
        self.terms.freeze();
        (self.pool, self.scratch, self.shared) = Default::default();
    }

    #[inline(always)]
    pub fn parts(&self, proof: Proof) -> (Tag, u32, &[Proof]) {
        let words = &self.words[proof.0 as usize..];
        (TAGS[(words[0].0 % REACHED) as usize], words[1].0, &words[3..][..(words[0].0 >> LENGTH_SHIFT) as usize])
    }

    #[inline(always)]
    pub fn derived(&self, proof: Proof) -> Derived {
        Derived { proof, set: Set(proof.value().unwrap_or_else(|| Term(self.words[proof.0 as usize + 2].0))) }
    }

    #[inline(always)]
    pub fn word(&self, offset: u32) -> u32 {
        self.words.get(offset as usize + 2).map_or(0, |word| word.0)
    }

    /// The records that `roots` refer to, directly or not, in the order in which they were made.
    pub fn reachable(&mut self, roots: &[Proof]) -> Vec<Proof> {
        let (mut records, mut next) = (Vec::new(), 1);
        while let Some(header) = self.words.get(next) {
            records.push(Proof(next as u32));
            next += 3 + (header.0 >> LENGTH_SHIFT) as usize;
        }
        roots.iter().for_each(|&root| self.reach(root));
        for &record in records.iter().rev() {
            if !self.is_reached(record) {
                continue;
            }
            let (tag, label, operands) = self.parts(record);
            let (start, end) = (record.0 as usize + 3, record.0 as usize + 3 + operands.len());
            // A `Call` under rule 4 is no step: only its contributions are.
            let steps_end = match tag {
                Tag::Rule4 => start + self.terms.arity(label),
                Tag::Rule7 => end - 1,
                _ => end,
            };
            (start..steps_end).for_each(|at| self.reach(self.words[at]));
            for at in (steps_end..end).filter(|_| tag == Tag::Rule4) {
                let call = self.words[at];
                (0..self.parts(call).2.len()).for_each(|index| self.reach(self.words[call.0 as usize + 3 + index]));
            }
        }
        records.retain(|&record| self.is_reached(record));
        records
    }

    #[inline(always)]
    fn reach(&mut self, proof: Proof) {
        if proof.value().is_none() {
            self.words[proof.0 as usize].0 |= REACHED;
        }
    }

    fn is_reached(&self, record: Proof) -> bool {
        self.words[record.0 as usize].0 & REACHED != 0
    }

    /// Where a record that has been written stands in the certificate.
    #[inline(always)]
    pub fn position(&self, record: Proof) -> u32 {
        self.words[record.0 as usize + 2].0
    }

    /// The position takes the place of the set.
    pub fn set_position(&mut self, record: Proof, position: u32) {
        self.words[record.0 as usize + 2].0 = position;
    }

    #[inline(always)]
    pub fn record(
        &mut self,
        tag: Tag,
        label: u32,
        operands: &[Proof],
        more: &[Derived],
        set: impl FnOnce(&mut Self) -> Result<Set, Halt>,
    ) -> Result<Derived, Halt> {
        let at = self.words.len();
        let length = (operands.len() + more.len()) as u32;
        self.words.extend([Proof(tag as u32 | length << LENGTH_SHIFT), Proof(label), Proof(0)]);
        self.words.extend(operands.iter().copied());
        self.words.extend(more.iter().map(|derived| derived.proof));
        let mut hash = 0;
        if self.sharing > 0 {
            hash = (self.words[at..].iter().fold(1, |hash, word| mix(hash, word.0)) >> 32) as u32;
            if let Some(equal) = self.equal_record(hash, Proof(at as u32)) {
                self.words.truncate(at);
                return Ok(self.derived(equal));
            }
        }
        let set = set(self)?;
        self.words[at + 2].0 = set.0.0;
        if self.sharing > 0 {
            self.shared.insert_unique(mix(0, hash), (hash, Proof(at as u32)), |entry| mix(0, entry.0));
        }
        Ok(Derived { proof: Proof(at as u32), set })
    }

    fn equal_record(&self, hash: u32, new: Proof) -> Option<Proof> {
        let equal = |&(other, old): &(u32, Proof)| other == hash && self.parts(old) == self.parts(new);
        self.shared.find(mix(0, hash), equal).map(|entry| entry.1)
    }

    /// symbol(ē) ◁ {⊥}
    pub fn rule1(&mut self, symbol: u32, arguments: &[Derived]) -> Result<Derived, Halt> {
        self.record(Tag::Rule1, symbol, &[], arguments, |_| Ok(Set::BOTTOM))
    }

    /// t ◁ {⊥}
    pub fn rule1_on_term(&mut self, term: Term) -> Result<Derived, Halt> {
        if term == Term::BOTTOM {
            return Ok(Derived::BOTTOM);
        }
        let arguments: Vec<Derived> = self.terms.arguments(term).iter().map(|&t| Derived::value(t)).collect();
        self.rule1(self.terms.symbol(term), &arguments)
    }

    #[inline]
    pub fn rule3(&mut self, constructor: u32, premises: &[Derived]) -> Result<Derived, Halt> {
        if premises.iter().all(|premise| premise.proof.value().is_some()) {
            return Ok(Derived::value(self.applied_to_tuple(constructor, premises, 0)));
        }
        self.record(Tag::Rule3, constructor, &[], premises, |store| store.product(constructor, premises))
    }

    /// Rule 4 for a call on c-terms. Those of the function's `rules` that do not contribute must clash.
    #[inline]
    pub fn call(&mut self, call: Term, contributions: &[Derived], rules: usize) -> Result<Derived, Halt> {
        self.record(Tag::Call, call.0, &[], contributions, |store| {
            store.union(contributions, contributions.len() < rules)
        })
    }

    /// Rule 4, from the SASs of the arguments followed by a [`call`](Self::call) for each tuple.
    #[inline]
    pub fn rule4(&mut self, function: u32, parts: &[Derived]) -> Result<Derived, Halt> {
        let (premises, calls) = parts.split_at(self.terms.arity(function));
        if premises.iter().all(|premise| premise.proof.value().is_some()) {
            return Ok(calls[0]);
        }
        self.record(Tag::Rule4, function, &[], parts, |store| store.union(calls, false))
    }

    pub fn rule5(&mut self, rule: u32, call: Term) -> Result<Derived, Halt> {
        self.record(Tag::Rule5, rule, &[Proof::of(call)], &[], |_| Ok(Set::BOTTOM))
    }

    #[inline]
    pub fn rule6(&mut self, rule: u32, call: Term, body: Derived, conditions: &[Derived]) -> Result<Derived, Halt> {
        self.record(Tag::Rule6, rule, &[Proof::of(call), body.proof], conditions, |_| Ok(body.set))
    }

    pub fn rule7(&mut self, rule: u32, call: Term, condition: usize, premise: Derived) -> Result<Derived, Halt> {
        let operands = [Proof::of(call), premise.proof, Proof(condition as u32)];
        self.record(Tag::Rule7, rule, &operands, &[], |_| Ok(Set::FAIL))
    }

    /// Rules 9 to 12: `==` or, if not `joinable`, `<>`; or its failure; or neither.
    pub fn constraint(&mut self, joinable: bool, left: Derived, right: Derived) -> Result<Derived, Halt> {
        let (number, set) = match self.witness(joinable, left.set, right.set)? {
            Witness::Pair(..) => (9, Set::TRUE),
            Witness::None => (11, Set::FALSE),
            Witness::Unknown => return Ok(Derived::BOTTOM),
        };
        self.record(Tag::Fixed, number + u32::from(!joinable), &[], &[left, right], |_| Ok(set))
    }

    /// Looks for members related by ↓ or, if not `joinable`, by ↑.
    pub fn witness(&mut self, joinable: bool, left: Set, right: Set) -> Result<Witness, Halt> {
        let mut found = Witness::None;
        for i in 0..self.members(&left).len() {
            let t = self.members(&left)[i];
            if joinable && self.members(&right).binary_search(&t).is_ok() && self.joins(t, t) == Some(true) {
                return Ok(Witness::Pair(t, t));
            }
        }
        for i in 0..self.members(&left).len() {
            for j in 0..self.members(&right).len() {
                self.spend(1)?;
                let (t, u) = (self.members(&left)[i], self.members(&right)[j]);
                match if joinable { self.joins(t, u) } else { self.diverges(t, u) } {
                    Some(true) => return Ok(Witness::Pair(t, u)),
                    Some(false) => {}
                    None => {
                        self.blame_variable(u);
                        self.blame_variable(t);
                        found = Witness::Unknown;
                    }
                }
            }
        }
        Ok(found)
    }

    /// Rule 13 or 14, or rule 1 where neither applies.
    pub fn fails(&mut self, argument: Derived) -> Result<Derived, Halt> {
        let (number, set) = match self.members(&argument.set) {
            [Term::FAIL] => (13, Set::TRUE),
            [.., last] if *last > Term::FAIL => (14, Set::FALSE),
            _ => return self.rule1(SymbolId::FAILS.index() as u32, &[argument]),
        };
        self.record(Tag::Fixed, number, &[], &[argument], |_| Ok(set))
    }
}

pub enum Witness {
    Pair(Term, Term),
    /// The relation fails for every pair.
    None,
    Unknown,
}
