//! Finds the outcomes of a call: the heads of the members of its SAS.

use crwlf_syntax::Calculus;

use super::heap::{self, CellId, Kind, Memo, Outcome, Remainder, Untried, Value};
use super::instance::Applies;
use super::search::{Parallel, Reserve, Search};
use super::{Block, Lazy};
use crate::code::column;
use crate::terms::Term;

/// A call being evaluated.
struct Call {
    cell: CellId,
    search: Search,
    function: u32,
    arity: usize,
    /// Its arguments hold no cell of its own, so it can hand over to its body.
    flat: bool,
    outcomes: Vec<Outcome>,
    failure: bool,
    untried: Vec<Untried>,
    /// A choice further out that one of the untried rules waits for.
    waiting: Option<Block>,
    tail: Option<Value>,
}

impl Lazy<'_, '_> {
    /// Tries all that a call, or its remainder, has to try.
    pub(super) fn call(&mut self, cell: CellId, remainder: Option<u32>) -> Result<Memo, Block> {
        let (Kind::Site(site), Some((function, arity))) = (self.run.heap.cell(cell).kind, self.callee(cell)) else {
            unreachable!("the cell is a call");
        };
        let earlier = remainder.map(|remainder| self.run.heap.remainders[remainder as usize].clone());
        let (search, flat) = (self.begin(cell), earlier.is_none() && self.evaluator.code.site(site).flat);
        let (outcomes, untried) = (Vec::new(), Vec::new());
        let mut call =
            Call { cell, search, function, arity, flat, outcomes, failure: false, untried, waiting: None, tail: None };
        let result = match &earlier {
            None => self.try_rules(&mut call, None, None),
            Some(earlier) => self.resume(&mut call, earlier),
        };
        self.end(search);
        result.and_then(|()| self.conclude(call, earlier))
    }

    fn resume(&mut self, call: &mut Call, earlier: &Remainder) -> Result<(), Block> {
        let mut reserve = Reserve::default();
        earlier.untried.clone().try_for_each(|index| {
            let Untried { rule, ground, under } = self.run.heap.untried[index as usize].clone();
            self.assuming(call.search, under, |lazy| {
                lazy.take_turn(&mut reserve, |lazy| lazy.try_rules(call, rule, ground))
            })
        })
    }

    /// Tries one rule, or all of them, in each branch.
    fn try_rules(&mut self, call: &mut Call, rule: Option<u32>, ground: Option<Term>) -> Result<(), Block> {
        self.branch(call.search, &mut |lazy| {
            let result = lazy.spend(1).and_then(|()| match rule {
                None => lazy.try_all(call),
                Some(rule) => lazy.applies(call.cell, rule, ground).and_then(|applies| lazy.contribute(call, applies)),
            });
            lazy.postpone(call, rule, ground, result)
        })
    }

    /// Keeps for later what cannot go on now, so that the other alternatives get their turn.
    fn postpone(
        &mut self,
        call: &mut Call,
        rule: Option<u32>,
        ground: Option<Term>,
        result: Result<(), Block>,
    ) -> Result<(), Block> {
        match result {
            Err(Block::Starved) => {}
            Err(block @ Block::Undecided(_, level)) if level < call.search.level => {
                call.waiting.get_or_insert(block);
            }
            other => return other,
        }
        let under = self.own_decisions(call);
        call.untried.push(Untried { rule, ground, under });
        Ok(())
    }

    fn own_decisions(&mut self, call: &Call) -> std::ops::Range<u32> {
        let decisions = &self.decisions[call.search.decisions..];
        self.evaluator.store.meter.work += decisions.len() as u64 / 8;
        heap::store(&mut self.run.heap.decisions, decisions.iter().copied())
    }

    fn try_all(&mut self, call: &mut Call) -> Result<(), Block> {
        let mut rules = Vec::new();
        let ground = match self.select(call, &mut rules)? {
            Selected::Tabled => return Ok(()),
            Selected::Rules(ground) => ground,
        };
        let (untried, work, mut reserve) = (call.untried.len(), self.evaluator.store.meter.work, Reserve::default());
        if call.flat {
            self.try_flat(call, &rules, ground)?;
        } else {
            for &rule in rules.iter().rev() {
                self.take_turn(&mut reserve, |lazy| lazy.try_rules(call, Some(rule), ground))?;
            }
        }
        let finished = call.untried.len() == untried && call.tail.is_none();
        if let Some(ground) = ground.filter(|_| finished && call.outcomes.iter().all(|o| o.value.term().is_some())) {
            self.table(call.cell, ground, self.evaluator.store.meter.work - work)?;
        }
        Ok(())
    }

    /// Evaluates the arguments that every rule matches. Then takes the result from the table, or lists the rules.
    fn select(&mut self, call: &mut Call, rules: &mut Vec<u32>) -> Result<Selected, Block> {
        let (code, mut parallel) = (self.evaluator.code, Parallel::default());
        let function = code.function(call.function);
        let mut tuple = vec![Term::BOTTOM; call.arity];
        // An argument that is at hand may rule out every rule, and save evaluating the others.
        for index in (0..call.arity).filter(|&index| function.unmatched & column(index) == 0) {
            let argument = self.run.heap.argument(call.cell, index);
            if self.pending(argument).is_some() && (index == 0 || self.any_rule(call, &mut tuple, rules)) {
                self.in_parallel(&mut parallel, |lazy| lazy.force(argument))?;
            }
        }

        let ground = self.ground_call(call.cell, call.function, &mut tuple)?;
        if let Some(set) = ground.map_or(Ok(None), |ground| self.speculate(ground, true))? {
            for index in 0..self.evaluator.store.members(&set).len() {
                self.add_outcome(call, Value::of(self.evaluator.store.members(&set)[index]));
            }
            return Ok(Selected::Tabled);
        }
        self.evaluator.store.unrefuted(code, call.function, &mut tuple, rules);
        call.failure |= rules.len() < function.rules.len();
        Ok(Selected::Rules(ground))
    }

    fn any_rule(&mut self, call: &Call, tuple: &mut Vec<Term>, rules: &mut Vec<u32>) -> bool {
        for (index, term) in tuple.iter_mut().enumerate() {
            *term = self.outline(self.run.heap.argument(call.cell, index));
        }
        let code = self.evaluator.code;
        if code.function(call.function).index.is_some() {
            return true;
        }
        self.evaluator.store.unrefuted(code, call.function, tuple, rules);
        rules.drain(..).next().is_some()
    }

    /// Decides all the rules before it evaluates a body, for if just one applies then that body is a tail call.
    fn try_flat(&mut self, call: &mut Call, rules: &[u32], ground: Option<Term>) -> Result<(), Block> {
        let (mut bodies, mut reserve) = (Vec::new(), Reserve::default());
        for &rule in rules.iter().rev() {
            let result = self.take_turn(&mut reserve, |lazy| match lazy.applies(call.cell, rule, ground)? {
                Applies::Body(body) => {
                    bodies.push((rule, body));
                    Ok(())
                }
                other => lazy.contribute(call, other),
            });
            self.postpone(call, Some(rule), ground, result)?;
        }
        let alone = call.untried.is_empty() && call.outcomes.is_empty() && !(call.failure && self.keeps_failure());
        // A call on c-terms stays to be tabled, unless it hands over to another one.
        let code = self.evaluator.code;
        if let ([(rule, body)], true) = (&bodies[..], alone)
            && (ground.is_none() || code.site(code.rule(*rule).body).flat)
        {
            call.tail = Some(*body);
            return Ok(());
        }
        // Every level of a recursion holds the members from below. Paying for that on the way down keeps the
        // lazy run from going further than a derivation can follow.
        let (outer, terms) = (self.carried, &self.evaluator.store.terms);
        let is_constant = |value: Value| value.term().is_some_and(|term| terms.arguments(term).is_empty());
        self.carried += (bodies.iter().filter(|(_, body)| !is_constant(*body)).count() as u64).saturating_sub(1);
        self.evaluator.store.meter.work += self.carried / 4;
        let result = bodies.into_iter().try_for_each(|(rule, body)| {
            self.take_turn(&mut reserve, |lazy| {
                lazy.branch(call.search, &mut |lazy| {
                    let result = lazy.spend(1).and_then(|()| lazy.contribute(call, Applies::Body(body)));
                    lazy.postpone(call, Some(rule), ground, result)
                })
            })
        });
        self.carried = outer;
        result
    }

    fn keeps_failure(&self) -> bool {
        self.evaluator.store.calculus == Calculus::Paper
    }

    fn contribute(&mut self, call: &mut Call, applies: Applies) -> Result<(), Block> {
        let value = match applies {
            Applies::Body(body) => self.force(body)?,
            Applies::No => Value::FAIL,
            Applies::Stuck => Value::BOTTOM,
        };
        self.add_outcome(call, value);
        Ok(())
    }

    fn add_outcome(&mut self, call: &mut Call, value: Value) {
        match self.known(value) {
            Some(Term::FAIL) => call.failure = true,
            Some(term) => call.outcomes.push(Outcome { value: Value::of(term), implies: 0..0 }),
            None => {
                let implies = self.own_decisions(call);
                call.outcomes.push(Outcome { value, implies });
            }
        }
    }

    /// Hands out what was found, with a remainder for what was not tried.
    fn conclude(&mut self, call: Call, earlier: Option<Remainder>) -> Result<Memo, Block> {
        let Call { cell, mut outcomes, mut untried, .. } = call;
        if let Some(tail) = call.tail {
            return Ok(Memo::Same(tail));
        }
        if outcomes.len() > 1 {
            let mut seen = hashbrown::HashSet::new();
            outcomes.retain(|outcome| !outcome.implies.is_empty() || seen.insert(outcome.value));
        }
        let (given, failure_given) = earlier.as_ref().map_or((false, false), |e| (e.given, e.failure_given));
        let only_failure = !given && outcomes.is_empty() && untried.is_empty();
        let failure = only_failure || (call.failure && !failure_given && self.keeps_failure());
        outcomes.extend(failure.then_some(Outcome { value: Value::FAIL, implies: 0..0 }));

        let (starved, heap) = (self.starved(), &mut self.run.heap);
        let unfinished = !untried.is_empty();
        if unfinished {
            if outcomes.is_empty() {
                // With nothing to hand out, a remainder only pays if it spares the branches that are done.
                match call.waiting {
                    Some(block) => return Err(block),
                    None if untried.iter().all(|untried| untried.under.is_empty()) => return Err(Block::Starved),
                    None => {}
                }
            }
            // A branch that keeps splitting must not push the others ever further back.
            untried.sort_by_key(|untried| untried.under.len());
            let untried = heap::store(&mut heap.untried, untried);
            let (given, failure_given) = (given || !outcomes.is_empty(), failure_given || failure);
            heap.remainders.push(Remainder { untried, given, failure_given });
            let place = heap.cell(cell).place;
            let remainder = heap.add_cell(Kind::Remainder(heap.remainders.len() as u32 - 1), place, cell, &[]);
            if outcomes.is_empty() {
                let node = heap.cell(remainder).memo;
                heap.memos[node as usize] = starved;
                return Ok(Memo::Same(remainder.value()));
            }
            outcomes.push(Outcome { value: remainder.value(), implies: 0..0 });
        }
        Ok(match &outcomes[..] {
            [] => Memo::Nothing,
            [only] if only.implies.is_empty() => Memo::Same(only.value),
            _ => Memo::Choice(heap.add_choice(cell, outcomes, unfinished)),
        })
    }
}

enum Selected {
    /// The outcomes came from the table.
    Tabled,
    /// With the call itself, if its arguments are c-terms.
    Rules(Option<Term>),
}
