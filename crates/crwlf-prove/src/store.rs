//! All that the strategies share: the program, the budget, the terms, and what has been derived.

use crwlf_syntax::{Calculus, SymbolId};

use crate::budget::{Activity, Budget, Halt, Holding, Recursive};
use crate::code::{Code, Match, RuleId, SiteId};
use crate::ids::Id;
use crate::proofs::{Entries, EntryId, Kind, Method, Obstacle, RecordId, Records, Steps, Subject};
use crate::terms::{Call, Calls, Holds, Set, Sets, Term, Terms, Test};

/// What the table knows about a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    New,
    /// An evaluation took it up, and put it at this position among its open calls.
    Open(usize),
    /// No derivation says more than this one.
    Settled(EntryId),
}

/// A [`Standing`] in one word.
#[derive(Default)]
pub struct PackedStanding(u32);

const OPEN: usize = 1 << 31;

/// What two sets say about a condition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It holds, by these two members.
    Holds(Term, Term),
    Fails,
    /// Neither, perhaps because of a variable in this member.
    Open(Term),
}

impl Verdict {
    pub fn set(self) -> Set {
        Set::of_verdict(if let Verdict::Open(_) = self { None } else { Some(self != Verdict::Fails) })
    }
}

pub struct Store<'a, 'o> {
    pub code: &'a Code<'a>,
    pub budget: &'a mut Budget<'o>,
    pub calculus: Calculus,
    pub terms: Terms,
    pub sets: Sets,
    pub calls: Calls<PackedStanding>,
    pub entries: Entries,
    pub records: Records,
    pub steps: Steps,
    pub scratch: Vec<Term>,
}

impl Recursive for Store<'_, '_> {
    fn holding(&self) -> Holding {
        self.budget.holding()
    }
}

impl<'a, 'o> Store<'a, 'o> {
    pub fn new(code: &'a Code<'a>, terms: Terms, budget: &'a mut Budget<'o>, calculus: Calculus) -> Self {
        let (sets, calls, entries) = (Sets::new(calculus), Calls::new(), Entries::new());
        let (records, steps, scratch) = Default::default();
        Store { code, budget, calculus, terms, sets, calls, entries, records, steps, scratch }
    }

    pub fn may_derive(&self) -> bool {
        self.budget.options.may_derive()
    }

    /// Whether F stays in a set beside other members.
    #[inline(always)]
    pub fn keeps_failure(&self) -> bool {
        self.calculus == Calculus::Paper
    }

    #[inline(always)]
    pub fn spend(&mut self, steps: usize) -> Result<(), Halt> {
        self.budget.charge(steps);
        if self.budget.is_due() { self.poll() } else { Ok(()) }
    }

    #[cold]
    pub fn poll(&mut self) -> Result<(), Halt> {
        let terms = self.code.bytes() + self.terms.bytes() + self.sets.bytes() + self.calls.bytes();
        self.budget.poll(terms + self.entries.bytes() + self.records.bytes() + self.steps.bytes())
    }

    /// Runs `work` in a slice of at most `fuel` steps.
    #[inline]
    pub fn within<T>(&mut self, activity: Activity, fuel: u64, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.budget.begin(activity, fuel);
        let result = work(self);
        self.budget.end(outer);
        result
    }

    /// Runs `work` past the end of the slice, if need be. The limits of the whole search still stop it.
    pub fn without_pause<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.budget.suspend();
        let result = work(self);
        self.budget.end(outer);
        result
    }

    #[inline(always)]
    pub fn standing(&self, call: Call) -> Standing {
        match self.calls.state(call).0 as usize {
            0 => Standing::New,
            word @ OPEN.. => Standing::Open(word - OPEN),
            word => Standing::Settled(EntryId::at(word)),
        }
    }

    pub fn settled(&self, call: Call) -> Option<EntryId> {
        if let Standing::Settled(entry) = self.standing(call) { Some(entry) } else { None }
    }

    #[inline(always)]
    pub fn open(&mut self, call: Call, position: usize) {
        self.calls.set_state(call, PackedStanding((OPEN + position) as u32));
    }

    /// A call that is settled keeps its entry.
    #[inline(always)]
    pub fn settle(&mut self, call: Call, entry: EntryId) {
        debug_assert_ne!(entry, EntryId::LEFT);
        if self.settled(call).is_none() {
            self.calls.set_state(call, PackedStanding(entry.index() as u32));
        }
    }

    #[inline(always)]
    pub fn call(&mut self, function: SymbolId, arguments: &[Term]) -> Call {
        self.calls.make(&mut self.terms, function, self.code.function(function).parameter, arguments)
    }

    #[inline(always)]
    pub fn arguments(&self, call: Call) -> &[Term] {
        self.calls.arguments(call, self.code.function(self.calls.function(call)).arity)
    }

    pub fn tuple_has(&self, call: Call, holds: Holds) -> bool {
        self.arguments(call).iter().any(|&argument| self.terms.has(argument, holds))
    }

    /// The rules that do not clash with a call, in program order.
    pub fn unrefuted(&mut self, call: Call) -> Vec<RuleId> {
        let (mut tuple, mut rules) = (self.arguments(call).to_vec(), Vec::new());
        self.code.unrefuted(self.calls.function(call), &mut tuple, &mut rules, &self.terms, self.budget);
        rules.reverse();
        rules
    }

    /// Matches a rule against a call, and gives its registers.
    pub fn matches(&mut self, rule: RuleId, call: Call) -> (Match, Vec<Term>) {
        let mut registers = self.arguments(call).to_vec();
        (self.code.matches(rule, &mut registers, 0, &self.terms, self.budget), registers)
    }

    /// The expression at a site, under the registers of its rule.
    pub fn subject(&mut self, site: SiteId, registers: &[Term]) -> Subject {
        let (uses, slots) = (self.code.sites[site].uses, self.code.registers(site).iter().enumerate());
        let value = |(slot, &register)| if uses.contains(slot) { registers[register as usize] } else { Term::BOTTOM };
        self.records.subject(site, &slots.map(value).collect::<Vec<_>>())
    }

    /// The inverse of [`subject`](Self::subject).
    pub fn registers(&self, subject: Subject) -> Vec<Term> {
        let numbers = self.code.registers(self.records.site(subject));
        let mut registers = vec![Term::BOTTOM; numbers.iter().max().map_or(0, |&last| last as usize + 1)];
        numbers.iter().zip(self.records.values(subject)).for_each(|(&at, &value)| registers[at as usize] = value);
        registers
    }

    #[inline(always)]
    pub fn is_complete(&self, set: Set) -> bool {
        self.sets.is_complete(&self.terms, set)
    }

    /// The number of members without ⊥ or F.
    pub fn count_values(&self, set: Set) -> usize {
        self.sets.members(&set).iter().filter(|&&member| !self.terms.has(member, Holds::BOTTOM_OR_FAIL)).count()
    }

    /// The number of tuples in a product, if the limit allows it.
    #[inline(always)]
    pub fn tuples(&self, factors: impl Iterator<Item = Set>) -> Result<usize, Halt> {
        let count = self.sets.tuples(factors);
        let most = self.budget.options.max_product.clamp(1, u32::MAX.into());
        if count as u64 > most { Err(Halt::Product) } else { Ok(count) }
    }

    /// The set of rule 3. It is made in one go, so there has to be fuel for all of it.
    #[inline(always)]
    pub fn product(
        &mut self,
        constructor: SymbolId,
        factors: impl DoubleEndedIterator<Item = Set> + ExactSizeIterator + Clone,
    ) -> Result<Set, Halt> {
        let count = self.tuples(factors.clone())?;
        if count > 1 {
            self.afford(count * (1 + factors.len() / 4))?;
        }
        Ok(self.sets.product(&mut self.terms, constructor, factors, &mut self.scratch))
    }

    /// Pays for work that cannot be paused and takes memory in proportion, if there is fuel and room for it.
    pub fn afford(&mut self, steps: usize) -> Result<(), Halt> {
        if steps as u64 > self.budget.fuel() {
            return Err(Halt::Fuel);
        }
        let mut room = self.budget.holding();
        room.set(steps * 32);
        self.spend(steps)
    }

    /// Rules 9 to 12.
    #[inline]
    pub fn verdict(&mut self, test: Test, left: Set, right: Set) -> Result<Verdict, Halt> {
        let mut verdict = Verdict::Fails;
        // Two total terms are joinable only if they are the same, so large sets need not be compared pair by pair.
        let is_large = test == Test::Join && self.sets.size(left).min(self.sets.size(right)) > 1;
        let (mut total, mut others) = (Vec::new(), Vec::new());
        if is_large {
            self.budget.charge(self.sets.size(right));
            (total, others) = self.sets.sorted(right).into_iter().partition(|&u| !self.terms.has(u, Holds::ANY));
        }
        for index in 0..self.sets.size(left) {
            let t = self.sets.members(&left)[index];
            let is_plain = is_large && !self.terms.has(t, Holds::ANY);
            if is_plain && total.binary_search(&t).is_ok() {
                return Ok(Verdict::Holds(t, t));
            }
            let opposite = if is_plain { &others } else { self.sets.members(&right) };
            for &u in opposite {
                match self.terms.decide(test, t, u, self.budget) {
                    Some(true) => return Ok(Verdict::Holds(t, u)),
                    Some(false) => {}
                    None => verdict = Verdict::Open(if self.terms.has(t, Holds::VARIABLE) { t } else { u }),
                }
            }
            if opposite.len() > 1 {
                self.spend(1 + opposite.len() / 4)?;
            }
        }
        self.budget.charge(self.sets.size(left) / 4);
        Ok(verdict)
    }

    /// The set that rule 13 or 14 gives for `fails` of an expression with this set, or else {⊥}.
    #[inline]
    pub fn negation(&self, set: Set) -> Set {
        let has_value = self.sets.members(&set).iter().any(|&member| member != Term::BOTTOM && member != Term::FAIL);
        Set::of_verdict((has_value || set == Set::FAIL).then_some(!has_value))
    }

    /// Whether a lazy strategy should take a finished set for a function. It unfolds generators itself, to prune them.
    pub fn suits_laziness(&self, function: SymbolId, set: Set) -> bool {
        let is_structured = |&&t: &&Term| !self.terms.has(t, Holds::FAIL) && !self.terms.arguments(t).is_empty();
        !self.code.function(function).is_generator
            || self.sets.members(&set).iter().filter(is_structured).nth(1).is_none()
    }

    /// The entries that a record uses directly.
    pub fn entries_of(&self, record: RecordId) -> Vec<EntryId> {
        match &self.records[record].method {
            Method::Evaluation(entries) => entries.to_vec(),
            Method::Comparison(sides) => sides.iter().flat_map(|&side| self.entries_of(side)).collect(),
            _ => Vec::new(),
        }
    }

    /// Whether an evaluation takes a call from a cycle, which no lazy run could have got through.
    pub fn is_cyclic(&self, record: RecordId) -> bool {
        let is_stuck = !self.is_complete(self.records[record].set);
        is_stuck || self.entries_of(record).iter().any(|&entry| self.entries[entry].kind == Kind::Assumed)
    }

    /// What keeps a record from being complete.
    pub fn obstacle(&self, record: RecordId) -> Option<Obstacle> {
        let mut found = self.entries.obstacles_behind(&self.entries_of(record), &self.sets, &self.terms);
        found.splice(..0, self.records[record].obstacle);
        // A cycle that the rule for cycles leaves open may only be waiting for something else.
        let rank = |obstacle: &Obstacle| match obstacle {
            Obstacle::Opaque(_) => 0,
            Obstacle::Cycle(_) if self.budget.options.wellfounded => 3,
            Obstacle::NegativeCycle(_) => 2,
            _ => 1,
        };
        found.into_iter().min_by_key(rank)
    }

    /// The entry of a settled call, if it suits a lazy strategy or could not have been found by one.
    pub fn settled_for_laziness(&self, call: Call) -> Option<EntryId> {
        let is_cyclic = |entry| self.entries[entry].kind == Kind::Assumed;
        let suits = |entry| self.suits_laziness(self.calls.function(call), self.entries[entry].set);
        self.settled(call).filter(|&entry| suits(entry) || is_cyclic(entry))
    }
}
