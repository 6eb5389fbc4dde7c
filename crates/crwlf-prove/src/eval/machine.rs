//! Runs the instructions of rules, on stacks of its own, so that it can go to any depth and pause anywhere.

use std::hint::black_box;

use crwlf_syntax::SymbolId;
use hashbrown::HashMap;

use super::policy::{Decision, Policy};
use crate::budget::{Halt, Holding};
use crate::code::{Address, Instruction, Match, Op, Pure, RuleId, SiteId};
use crate::ids::{Id, Span};
use crate::proofs::{EntryId, Kind, Marks, Method, Obstacle};
use crate::store::{PackedStanding, Store, Verdict};
use crate::terms::{Call, Calls, Holds, Set, Term, Test};
use crate::tuning::{BATCH, FEW_TUPLES, OUTER_FRAMES, UNWINDING};

#[derive(Clone, Copy)]
struct Operand {
    set: Set,
    /// It rests on an assumption of a cycle that is not closed yet.
    is_open: bool,
}

impl Operand {
    fn closed(set: Set) -> Self {
        Operand { set, is_open: false }
    }
}

fn sets(operands: &[Operand]) -> impl DoubleEndedIterator<Item = Set> + ExactSizeIterator + Clone {
    operands.iter().map(|operand| operand.set)
}

/// A call being derived, or at the bottom the expression being evaluated.
#[derive(Clone, Copy)]
struct Frame<C> {
    call: Call,
    context: C,
    next: Address,
    /// Where its parts start on the four stacks.
    registers: u32,
    rules: u32,
    operands: u32,
    premises: u32,
    /// How many tuples of the call instruction in hand have been asked for.
    asked: u32,
    arity: u16,
    marks: Marks,
    /// Some rule clashes, and so contributes {F}.
    has_clash: bool,
    /// A condition of the rule in hand is not decided.
    is_undecided: bool,
    /// The tuple in hand takes an F from an open operand.
    is_suspect: bool,
}

impl<C> Frame<C> {
    #[inline(always)]
    fn new(call: Call, context: C) -> Self {
        let (next, registers, rules, operands, premises, asked, arity) = Default::default();
        let (marks, has_clash, is_undecided, is_suspect) = Default::default();
        Frame {
            call,
            context,
            next,
            registers,
            rules,
            operands,
            premises,
            asked,
            arity,
            marks,
            has_clash,
            is_undecided,
            is_suspect,
        }
    }
}

pub struct Machine<P: Policy> {
    pub policy: P,
    /// The most tuples in a product that a test might have pruned.
    pub widest: usize,
    /// How often each call on a cycle has come out as just the start of one value.
    starts: HashMap<Call, u32>,
    /// Some call has done so again and again, so its value is likely to be infinite.
    pub is_unwinding: bool,
    frame: Frame<P::Context>,
    callers: Vec<Frame<P::Context>>,
    /// Where the bottom frame ends.
    end: Address,
    registers: Vec<Term>,
    /// The rules still to try, last first.
    rules: Vec<RuleId>,
    /// The contributions of the rules that were tried, then the operands of the rule in hand.
    operands: Vec<Operand>,
    premises: Vec<EntryId>,
    /// Terms with a variable that was in the way, each with the number of callers at the time.
    blocked: Vec<(usize, Term)>,
    tuple: Vec<Term>,
    holding: Holding,
}

impl<P: Policy> Machine<P> {
    pub fn new(store: &Store, policy: P, context: P::Context, registers: Vec<Term>) -> Self {
        let (callers, end, rules, operands, premises, blocked, tuple) = Default::default();
        let (frame, holding) = (Frame::new(Call::default(), context), store.budget.holding());
        Machine {
            policy,
            widest: 0,
            starts: HashMap::new(),
            is_unwinding: false,
            frame,
            callers,
            end,
            registers,
            rules,
            operands,
            premises,
            blocked,
            tuple,
            holding,
        }
    }

    pub fn start(&mut self, store: &Store, site: SiteId) {
        let instructions = &store.code.sites[site].instructions;
        (self.frame.next, self.end) = (instructions.start, instructions.end);
    }

    pub fn start_call(&mut self, store: &mut Store, call: Call) -> Result<(), Halt> {
        self.ask(store, SiteId::default(), call)
    }

    /// The set of what was started, and the entries of its calls. After running out of fuel it can be called again.
    pub fn run(&mut self, store: &mut Store) -> Result<(Set, Vec<EntryId>), Halt> {
        self.policy.wake(store);
        let result = self.execute(store);
        self.report();
        result?;
        debug_assert!(self.operands.len() == 1 && self.rules.is_empty());
        Ok((self.pop().set, std::mem::take(&mut self.premises)))
    }

    /// Whether it is computing an argument of which perhaps only the start is read.
    pub fn feeds_partial_reader(&self, store: &Store) -> bool {
        self.callers.iter().take(OUTER_FRAMES).any(|frame| {
            // Only a call with several steps to it is still the next instruction.
            let address = frame.next.index().saturating_sub(usize::from(frame.asked == 0));
            matches!(store.code.instructions.get(address),
                Some(&(Instruction::Call(site) | Instruction::FlatCall(site, ..))) if store.code.sites[site].within.partial_reader)
        })
    }

    fn report(&mut self) {
        let words = self.registers.len() + self.rules.len() + 2 * self.operands.len() + self.premises.len();
        self.holding.set(size_of_val(&*self.callers) + 4 * words + self.starts.allocation_size() + self.policy.bytes());
    }

    #[inline(always)]
    fn spend(&mut self, store: &mut Store, steps: usize) -> Result<(), Halt> {
        store.budget.charge(steps);
        if store.budget.is_due() {
            self.report();
            store.poll()?;
        }
        Ok(())
    }

    /// An instruction that halts has changed nothing.
    fn execute(&mut self, store: &mut Store) -> Result<(), Halt> {
        let code = store.code;
        while self.frame.next != self.end || !self.callers.is_empty() {
            match code.instructions[self.frame.next] {
                Instruction::Term(pure) => self.push_term(store, pure),
                Instruction::Construct(site) => self.construct(store, site)?,
                Instruction::Call(site) => self.call(store, site)?,
                Instruction::FlatCall(site, function, arguments) => self.flat_call(store, site, function, arguments)?,
                Instruction::Gate(site, argument) => self.gate(store, site, argument.into())?,
                Instruction::Negated(site) => self.recall(store, site),
                Instruction::Fails => self.fails(store),
                Instruction::Test(test) => self.test(store, test)?,
                Instruction::Commit if self.frame.is_undecided => self.contribute(store, Set::BOTTOM),
                Instruction::Commit => self.advance(),
                Instruction::Contribute => self.next_rule(store),
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn advance(&mut self) {
        self.frame.next = Address::at(self.frame.next.index() + 1);
    }

    #[inline(always)]
    fn pop(&mut self) -> Operand {
        self.operands.pop().expect("an instruction has its operands")
    }

    /// Puts the result of an instruction in place of the operands from `base` on.
    #[inline(always)]
    fn conclude(&mut self, base: usize, set: Set) {
        let is_open = self.operands[base..].iter().any(|operand| operand.is_open);
        self.operands.truncate(base);
        self.operands.push(Operand { set, is_open });
        self.advance();
    }

    #[inline(always)]
    fn term_at(&self, store: &mut Store, pure: Pure) -> Term {
        let start = self.frame.registers as usize;
        match pure {
            Pure::Register(register) => self.registers[start + register as usize],
            Pure::Value(term) => term,
            Pure::Nested(site) => {
                store.budget.charge(store.code.subsites(site).len() / 4);
                store.code.term_at(site, &self.registers[start..], &mut store.terms, &mut store.scratch)
            }
        }
    }

    #[inline(always)]
    fn push_term(&mut self, store: &mut Store, pure: Pure) {
        let mut trimmed = None;
        if let Pure::Nested(site) = pure {
            trimmed =
                self.policy.trimmed(store, self.frame.context, site, &self.registers[self.frame.registers as usize..]);
        }
        if let Some(term) = trimmed {
            self.premises.push(store.entries.add(Kind::Trimmed, Set::of(term), Marks::NONE, &[]));
        }
        let term = trimmed.unwrap_or_else(|| self.term_at(store, pure));
        self.operands.push(Operand::closed(Set::of(term)));
        self.advance();
    }

    #[inline(always)]
    fn construct(&mut self, store: &mut Store, site: SiteId) -> Result<(), Halt> {
        let Op::Construct(constructor) = store.code.sites[site].op else { unreachable!("it is a constructor") };
        let base = self.operands.len() - store.code.children(site).len();
        self.widest = self.widest.max(store.sets.tuples(sets(&self.operands[base..])));
        let set = store.product(constructor, sets(&self.operands[base..]))?;
        self.conclude(base, set);
        Ok(())
    }

    #[inline(always)]
    fn flat_call(
        &mut self,
        store: &mut Store,
        site: SiteId,
        function: SymbolId,
        arguments: Span<Pure>,
    ) -> Result<(), Halt> {
        self.spend(store, 1)?;
        self.tuple.clear();
        for &argument in arguments.of(&store.code.arguments) {
            let term = self.term_at(store, argument);
            self.tuple.push(term);
        }
        let call = store.call(function, &self.tuple);
        self.advance();
        self.ask(store, site, call)
    }

    /// Asks for the next tuple, or unites the sets of them all.
    #[inline(always)]
    fn call(&mut self, store: &mut Store, site: SiteId) -> Result<(), Halt> {
        self.spend(store, 1)?;
        let Op::Call(function) = store.code.sites[site].op else { unreachable!("it is a call") };
        let asked = self.frame.asked as usize;
        let results = self.operands.len() - asked;
        let base = results - store.code.children(site).len();
        let arguments = &self.operands[base..results];
        let tuples = store.tuples(sets(arguments))?;
        if asked == tuples {
            let set = self.unite(store, results, false);
            (self.frame.asked, self.frame.is_suspect) = (0, false);
            self.conclude(base, set);
            return Ok(());
        }
        if tuples > 1 && asked.is_multiple_of(BATCH) {
            // Each of many partial results is extended, or each of a great many combinations is tested.
            let is_product = sets(arguments).all(|set| store.sets.size(set) < tuples);
            let weight = if store.code.function(function).is_generator { 1 } else { FEW_TUPLES };
            self.widest = self.widest.max(if weight == 1 || is_product { tuples / weight } else { 0 });
            self.foresee(store, base..results, tuples);
        }
        let arguments = &self.operands[base..results];
        self.tuple.clear();
        store.sets.tuple(sets(arguments), asked, &mut self.tuple);
        self.frame.is_suspect =
            arguments.iter().zip(&self.tuple).any(|(a, &t)| a.is_open && store.terms.has(t, Holds::FAIL));
        self.frame.asked += 1;
        let call = store.call(function, &self.tuple);
        self.ask(store, site, call)
    }

    /// Reads the entries that the next tuples are likely to have, so that the cache misses overlap.
    fn foresee(&self, store: &Store, arguments: std::ops::Range<usize>, tuples: usize) {
        let Some(only) = self.operands[arguments].iter().find(|operand| store.sets.size(operand.set) == tuples) else {
            return;
        };
        let members = store.sets.members(&only.set)[self.frame.asked as usize..].iter().take(BATCH);
        let entries =
            members.filter_map(|&member| store.settled(Calls::<PackedStanding>::first_on(&store.terms, member)));
        black_box(entries.filter(|&entry| store.entries[entry].set == Set::FAIL).count());
    }

    /// The union that rule 4 keeps of the operands from `base` on.
    #[inline(always)]
    fn unite(&self, store: &mut Store, base: usize, failure: bool) -> Set {
        if let ([only], false) = (&self.operands[base..], failure) {
            return only.set;
        }
        let parts = sets(&self.operands[base..]);
        store.budget.charge(parts.clone().map(|part| store.sets.size(part)).sum::<usize>() / 4);
        store.sets.keep(&mut store.terms, parts, failure)
    }

    /// Leaves an argument at ⊥ unless some rule that the other arguments leave open needs it. That makes `if` lazy.
    fn gate(&mut self, store: &mut Store, site: SiteId, argument: usize) -> Result<(), Halt> {
        self.spend(store, 1)?;
        self.advance();
        let (code, base) = (store.code, self.operands.len() - argument);
        let (Op::Call(function), children) = (code.sites[site].op, code.children(site)) else { unreachable!("a call") };
        let tuples = store.sets.tuples(sets(&self.operands[base..]));
        let is_needed = |number| {
            self.tuple.clear();
            store.sets.tuple(sets(&self.operands[base..]), number, &mut self.tuple);
            for &later in &children[argument..] {
                let term = if code.sites[later].is_pure { self.term_at(store, code.pure(later)) } else { Term::BOTTOM };
                self.tuple.push(term);
            }
            let start = self.rules.len();
            code.unrefuted(function, &mut self.tuple, &mut self.rules, &store.terms, store.budget);
            self.rules.drain(start..).any(|rule| code.rules[rule].needs.contains(argument))
        };
        if tuples <= FEW_TUPLES && !(0..tuples).any(is_needed) {
            self.leave(store, children[argument]);
        }
        Ok(())
    }

    /// Evaluates an expression with all its calls left at ⊥.
    fn leave(&mut self, store: &mut Store, site: SiteId) {
        let code = store.code;
        store.budget.charge(code.subsites(site).len() / 4);
        while self.frame.next != code.sites[site].instructions.end {
            let arity = match code.instructions[self.frame.next] {
                Instruction::Call(site) => code.children(site).len(),
                Instruction::FlatCall(..) => 0,
                other => {
                    match other {
                        Instruction::Term(pure) => self.push_term(store, pure),
                        Instruction::Construct(site) => self.construct(store, site).expect("there is one tuple"),
                        Instruction::Fails => self.fails(store),
                        _ => self.advance(),
                    }
                    continue;
                }
            };
            self.premises.push(EntryId::LEFT);
            self.conclude(self.operands.len() - arity, Set::BOTTOM);
        }
    }

    #[inline(always)]
    fn recall(&mut self, store: &mut Store, site: SiteId) {
        self.advance();
        if let Some(record) = self.policy.recall(store, site, &self.registers[self.frame.registers as usize..])
            && let Method::Evaluation(entries) = &store.records[record].method
        {
            entries.iter().for_each(|&entry| self.frame.marks |= store.entries[entry].marks);
            self.premises.extend(entries);
            self.operands.push(Operand::closed(store.records[record].set));
            self.frame.next = store.code.sites[site].instructions.end;
        }
    }

    #[inline(always)]
    fn fails(&mut self, store: &Store) {
        let argument = self.pop();
        debug_assert!(!argument.is_open, "under `fails` a call is never assumed");
        let set = store.negation(argument.set);
        if set == Set::TRUE {
            self.frame.marks |= Marks::NEGATES;
        }
        self.conclude(self.operands.len(), set);
    }

    #[inline(always)]
    fn test(&mut self, store: &mut Store, test: Test) -> Result<(), Halt> {
        self.spend(store, 1)?;
        let base = self.operands.len() - 2;
        let verdict = store.verdict(test, self.operands[base].set, self.operands[base + 1].set)?;
        self.operands.truncate(base);
        self.advance();
        match verdict {
            Verdict::Holds(..) => {}
            Verdict::Fails => self.contribute(store, Set::FAIL),
            Verdict::Open(term) => {
                self.frame.is_undecided = true;
                self.note_variable(store, term);
            }
        }
        Ok(())
    }

    #[cold]
    fn note_variable(&mut self, store: &Store, term: Term) {
        let depth = self.callers.len();
        if store.terms.has(term, Holds::VARIABLE) && self.blocked.last().is_none_or(|last| last.0 != depth) {
            self.blocked.push((depth, term));
        }
    }

    #[inline(always)]
    fn ask(&mut self, store: &mut Store, site: SiteId, call: Call) -> Result<(), Halt> {
        match self.policy.meet(store, &mut self.frame.context, site, call)? {
            Decision::Use(entry) => self.receive(store, entry),
            Decision::Derive(call, context) => {
                self.callers.push(self.frame);
                self.enter(store, call, context);
                self.next_rule(store);
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn receive(&mut self, store: &Store, mut entry: EntryId) {
        if self.frame.is_suspect {
            // No `fails` may see a failure that is only assumed.
            if store.entries[entry].marks.has(Marks::NEGATES) {
                self.frame.marks |= Marks::REFUSED;
                entry = EntryId::LEFT;
            } else if store.entries[entry].marks.has(Marks::OPEN) {
                self.frame.marks |= Marks::SUSPECT;
            }
        }
        let (set, marks) = (store.entries[entry].set, store.entries[entry].marks);
        self.frame.marks |= marks;
        self.premises.push(entry);
        self.operands.push(Operand { set, is_open: marks.has(Marks::OPEN) });
    }

    #[inline(always)]
    fn enter(&mut self, store: &mut Store, call: Call, context: P::Context) {
        let (symbol, start, rules) = (store.calls.function(call), self.registers.len(), self.rules.len());
        let function = store.code.function(symbol);
        store.calls.arguments(call, function.arity).iter().for_each(|&argument| self.registers.push(argument));
        if !function.is_opaque {
            store.code.candidates(function, (&mut self.registers, start), &mut self.rules, &store.terms);
        }
        store.budget.charge(self.rules.len() - rules);
        self.frame = Frame {
            registers: start as u32,
            rules: rules as u32,
            operands: self.operands.len() as u32,
            premises: self.premises.len() as u32,
            has_clash: self.rules.len() - rules < function.rules.len(),
            arity: function.arity as u16,
            ..Frame::new(call, context)
        };
    }

    fn contribute(&mut self, store: &mut Store, set: Set) {
        self.operands.push(Operand::closed(set));
        self.next_rule(store);
    }

    /// Goes on to the next rule that matches, or else back to the caller.
    fn next_rule(&mut self, store: &mut Store) {
        loop {
            let start = self.frame.registers as usize;
            if self.rules.len() > self.frame.rules as usize {
                let (code, rule) = (store.code, self.rules.pop().expect("a rule is left"));
                self.registers.truncate(start + usize::from(self.frame.arity));
                match code.matches(rule, &mut self.registers, start, &store.terms, store.budget) {
                    Match::Yes => {}
                    Match::Clash => {
                        self.frame.has_clash = true;
                        continue;
                    }
                    Match::Blocked(term) => {
                        self.note_variable(store, term);
                        self.operands.push(Operand::closed(Set::BOTTOM));
                        continue;
                    }
                }
                self.policy.take_rule(store, &mut self.frame.context, rule, &self.registers[start..]);
                (self.frame.next, self.frame.is_undecided) = (code.rules[rule].start, false);
                return;
            }
            let entry = self.close(store);
            self.registers.truncate(start);
            match self.policy.finish(store, self.frame.context, self.frame.call, entry) {
                Decision::Derive(call, context) => {
                    self.note_start(store, entry);
                    self.enter(store, call, context);
                }
                Decision::Use(entry) => {
                    self.frame = self.callers.pop().expect("a call has a caller");
                    self.policy.resume(&mut self.frame.context);
                    return self.receive(store, entry);
                }
            }
        }
    }

    /// The call in hand is on a cycle, and has been derived once more.
    #[cold]
    fn note_start(&mut self, store: &Store, entry: EntryId) {
        let is_start = |term: Term| term != Term::BOTTOM && store.terms.has(term, Holds::BOTTOM);
        if store.entries[entry].set.only().is_some_and(is_start) {
            let count = self.starts.entry(self.frame.call).or_default();
            *count += 1;
            self.is_unwinding |= *count > UNWINDING;
        }
    }

    /// Rule 4 for the call in hand.
    #[inline(always)]
    fn close(&mut self, store: &mut Store) -> EntryId {
        let Frame { call, operands, premises, mut marks, has_clash, .. } = self.frame;
        let (operands, premises) = (operands as usize, premises as usize);
        if self.operands.len() == operands && store.code.function(store.calls.function(call)).is_opaque {
            let entry = store.entries.add(Kind::Left, Set::BOTTOM, Marks::NONE, &[]);
            store.entries.obstacles.insert(entry, Obstacle::Opaque(call));
            return entry;
        }
        if marks.has(Marks::NEGATES) && !store.tuple_has(call, Holds::FAIL) {
            marks = marks.without(Marks::NEGATES);
        }
        let set = self.unite(store, operands, has_clash && store.keeps_failure());
        let entry = store.entries.add(Kind::Derived, set, marks, &self.premises[premises..]);
        self.operands.truncate(operands);
        self.premises.truncate(premises);
        if let Some((_, term)) = self.blocked.pop_if(|blocked| blocked.0 == self.callers.len()) {
            store.entries.obstacles.insert(entry, Obstacle::Variable(term));
        }
        entry
    }
}
