//! Matches a rule lazily, and builds the cells of its instance.

use super::heap::{CellId, Kind, Value};
use super::search::Parallel;
use super::{Block, Lazy};
use crate::code::{Op, Rule, Test};
use crate::demand::{self, Place};
use crate::hashing::mix;
use crate::terms::Term;

pub enum Applies {
    Body(Value),
    /// By rule 7 or 8.
    No,
    /// Only rule 5 will ever apply.
    Stuck,
}

impl Lazy<'_, '_> {
    pub(super) fn applies(&mut self, call: CellId, number: u32, ground: Option<Term>) -> Result<Applies, Block> {
        let (code, env) = (self.evaluator.code, self.registers.len());
        let rule = code.rule(number);
        for index in 0..self.arity(rule.function) {
            self.registers.push(self.child(ground.map_or(call.value(), Value::of), index));
        }
        let parts =
            self.match_rule(rule, env).map(|found| found.map(|yes| yes.then(|| self.instance(call, number, env))));
        self.registers.truncate(env);
        let parts = match parts? {
            Some(Some(parts)) => parts as usize,
            Some(None) => return Ok(Applies::No),
            None => return Ok(Applies::Stuck),
        };

        let (conditions, mut parallel) = (code.conditions(rule).len(), Parallel::default());
        for index in 0..conditions {
            let condition = self.run.heap.values[parts + index];
            match self.in_parallel(&mut parallel, |lazy| lazy.force(condition))?.and_then(Value::term) {
                Some(Term::FALSE) => return Ok(Applies::No),
                Some(Term::BOTTOM) => parallel.stuck = true,
                _ => {}
            }
        }
        Ok(parallel.conclude(true)?.map_or(Applies::Stuck, |_| Applies::Body(self.run.heap.values[parts + conditions])))
    }

    fn match_rule(&mut self, rule: &Rule, env: usize) -> Result<Option<bool>, Block> {
        let (code, mut parallel) = (self.evaluator.code, Parallel::default());
        for &test in code.tests(rule) {
            match test {
                Test::Equal(register, pattern) => {
                    let value = self.registers[env + register as usize];
                    match self.in_parallel(&mut parallel, |lazy| lazy.joins(value, Value::of(pattern)))? {
                        Some(Some(false)) => return Ok(Some(false)),
                        Some(None) => parallel.stuck = true,
                        _ => {}
                    }
                }
                Test::Open(register, constructor) => {
                    let value = self.registers[env + register as usize];
                    let head = self.in_parallel(&mut parallel, |lazy| lazy.force(value))?.unwrap_or(Value::BOTTOM);
                    let (symbol, arity) = (self.symbol(head), self.arity(constructor));
                    if symbol == constructor {
                        (0..arity).for_each(|index| self.registers.push(self.child(head, index)));
                    } else if head == Value::FAIL || self.is_constructor(symbol) {
                        return Ok(Some(false));
                    } else {
                        self.evaluator.store.blame_variable(Term(head.0));
                        self.registers.resize(self.registers.len() + arity, Value::BOTTOM);
                        parallel.stuck = true;
                    }
                }
            }
        }
        parallel.conclude(true)
    }

    /// Where the conditions and then the body of an instance stand among the heap's values.
    fn instance(&mut self, call: CellId, number: u32, env: usize) -> u32 {
        let code = self.evaluator.code;
        let (rule, heap) = (code.rule(number), &mut self.run.heap);
        let used = code.used(rule).iter().map(|&register| env + register as usize);
        let key = used.clone().fold(mix(1, number), |hash, slot| mix(hash, self.registers[slot].0));
        let (start, parts) = (heap.values.len(), code.conditions(rule).len() + 1);
        if let Some(old) = heap.instances.get_or_insert(call.0, key, start as u32) {
            return old;
        }
        heap.values.resize(start + parts, Value::BOTTOM);

        let mut known = 0;
        for (bit, slot) in used.clone().enumerate() {
            if let Some(term) = self.known_outright(self.registers[slot]) {
                self.registers[slot] = Value::of(term);
                known |= 1u64.checked_shl(bit as u32).unwrap_or(0);
            }
        }
        let values = used.map(|slot| Term(self.registers[slot].0));
        let (place, identity) = (self.run.heap.cell(call).place, demand::identity(number, known, values));
        let block = self.run.demand.add_instance(place, identity, number, known, rule.body + 1 - rule.first);

        let (built, watched) = (self.registers.len(), self.overlaps(number));
        self.build(rule.first..rule.body + 1, block, call, env, watched);
        self.run.heap.values[start..][..parts].copy_from_slice(&self.registers[built..]);
        start as u32
    }

    pub(super) fn instantiate_goal(&mut self, site: u32) -> Value {
        self.build(self.evaluator.code.site(site).first..site + 1, 0, CellId::ROOT, 0, false);
        self.registers.pop().expect("a goal has one expression")
    }

    /// Leaves on the registers a value for each expression among the sites.
    fn build(&mut self, sites: std::ops::Range<u32>, block: Place, call: CellId, env: usize, watched: bool) {
        let code = self.evaluator.code;
        self.evaluator.store.meter.work += sites.len() as u64;
        for number in sites.clone() {
            let (site, place) = (code.site(number), block + (number - sites.start));
            let start = self.registers.len() - site.arity as usize;
            let is_result = |site: u32| matches!(code.site(site).op, Op::Variable { exposed: true, .. });
            let value = match site.op {
                Op::Value(term) => Value::of(term),
                Op::Variable { register, exposed } if exposed && number + 1 == sites.end => {
                    self.pass(self.registers[env + register as usize], place, None, watched)
                }
                Op::Variable { register, .. } => self.registers[env + register as usize],
                Op::Construct(constructor) => {
                    for (index, &child) in
                        code.children(site).iter().enumerate().filter(|(_, child)| is_result(**child))
                    {
                        let (value, place) = (self.registers[start + index], block + (child - sites.start));
                        self.registers[start + index] = self.pass(value, place, Some(constructor), watched);
                    }
                    self.construct(constructor, start, call)
                }
                _ => self.run.heap.add_cell(Kind::Site(number), place, call, &self.registers[start..]).value(),
            };
            for (index, &child) in code.children(site).iter().enumerate() {
                let own = !matches!(code.site(child).op, Op::Variable { .. });
                if let (true, Some(part), Some(whole)) = (own, self.registers[start + index].cell(), value.cell()) {
                    self.run.heap.cell(part).parent = whole;
                }
            }
            self.registers.truncate(start);
            self.registers.push(value);
        }
    }

    /// A constructor applied to the registers from `start` on.
    fn construct(&mut self, constructor: u32, start: usize, parent: CellId) -> Value {
        let arguments = &self.registers[start..];
        if arguments.iter().any(|argument| argument.term().is_none()) {
            return self.run.heap.add_cell(Kind::Construct(constructor), 0, parent, arguments).value();
        }
        let store = &mut self.evaluator.store;
        store.tuple.clear();
        store.tuple.extend(arguments.iter().map(|argument| Term(argument.0)));
        Value::of(store.terms.make(constructor, &store.tuple))
    }

    /// Lets a value into a result, under the constructor `above`.
    ///
    /// Where rules overlap, results that differ only in parts that nobody looks at would multiply in the SAS.
    /// So it is `watched` how far unfinished values, and the spines of finished ones, are looked at.
    fn pass(&mut self, value: Value, place: Place, above: Option<u32>, watched: bool) -> Value {
        let terms = &self.evaluator.store.terms;
        let is_spine = |term: Term| Some(terms.symbol(term)) == above && terms.arguments(term).len() > 1;
        if watched && value.term().is_none_or(is_spine) {
            return self.run.heap.add_cell(Kind::Watch, place, CellId::ROOT, &[value]).value();
        }
        self.run.demand.need_whole(place);
        value
    }

    pub(super) fn watch(&mut self, cell: CellId) -> Result<Value, Block> {
        let head = self.force(self.run.heap.argument(cell, 0))?;
        let (constructor, place, start) = (self.symbol(head), self.run.heap.cell(cell).place, self.registers.len());
        let arity = self.arity(constructor);
        if arity == 0 {
            return Ok(head);
        }
        let block = self.run.demand.add_positions(place, constructor, arity);
        for index in 0..arity {
            let child = self.child(head, index);
            let child = self.known_outright(child).map_or(child, Value::of);
            let child = self.pass(child, block + index as u32, Some(constructor), true);
            self.registers.push(child);
        }
        let value = self.construct(constructor, start, CellId::ROOT);
        self.registers.truncate(start);
        Ok(value)
    }

    /// Whether another rule can apply where this one does, with no conditions to tell the two apart.
    fn overlaps(&mut self, number: u32) -> bool {
        let code = self.evaluator.code;
        let rule = code.rule(number);
        if code.function(rule.function).rules.len() == 1 || code.used(rule).is_empty() {
            return false;
        }
        let store = &mut self.evaluator.store;
        *self.run.heap.overlaps.entry(number).or_insert_with(|| {
            let (mut tuple, mut others) = (store.least_match(code, rule), Vec::new());
            store.unrefuted(code, rule.function, &mut tuple, &mut others);
            let plain = |rule: &Rule| code.conditions(rule).is_empty();
            others.iter().any(|&other| other != number && (plain(rule) || plain(code.rule(other))))
        })
    }
}
