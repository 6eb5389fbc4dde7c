//! Evaluates a site: its arguments, then the rule for its symbol.

use crwlf_syntax::SymbolId;

use super::guide::Guide;
use super::{Evaluator, Frame, Progress};
use crate::code::{Code, Op, column};
use crate::demand::Demand;
use crate::meter::Halt;
use crate::store::{Derived, Store};
use crate::terms::Term;

/// With more tuples than this, finding out whether an argument is needed costs too much.
const FEW_TUPLES: u32 = 64;

/// Fills a slot of `derived` for each argument, from `base` on.
#[derive(Clone, Copy)]
pub struct ArgumentsFrame {
    site: u32,
    env: u32,
    guide: Guide,
    base: u32,
    /// Counts through the arguments that every rule needs, then once more through the others.
    next: u32,
}

impl ArgumentsFrame {
    /// Whether the argument in hand goes to a function like `take`, which may want only the start of it.
    pub fn feeds_partial_reader(&self, code: &Code) -> bool {
        let (site, Some(turn)) = (code.site(self.site), self.next.checked_sub(1)) else { return false };
        let Op::Call(function) = site.op else { return false };
        code.function(function).taken_apart & code.function(function).left_unread & column((turn % site.arity) as usize)
            != 0
    }
}

/// Adds a derivation for each tuple after those of the arguments.
#[derive(Clone, Copy)]
pub struct TuplesFrame {
    site: u32,
    function: u32,
    guide: Guide,
    base: u32,
    tuples: u32,
}

impl Evaluator<'_> {
    /// Starts on a site whose registers begin at `env`.
    #[inline(always)]
    pub(super) fn enter(&mut self, number: u32, env: u32, guide: Guide, demand: Option<&Demand>) -> Progress {
        let (code, site) = (self.code, self.code.site(number));
        if let Some(demand) = demand {
            match site.op {
                Op::Variable { register, exposed: true } => {
                    let term = self.stacks.registers[(env + register) as usize];
                    return self.trimmed(demand, guide, number, term).map(Some);
                }
                Op::Variable { .. } | Op::Value(_) => return Ok(Some(Derived::value(self.build(number, env)))),
                Op::Construct(_) => {}
                _ if self.is_needed(demand, guide, number) => {}
                Op::Constraint { .. } => return Ok(Some(Derived::BOTTOM)),
                _ => return self.unevaluated(number, env).map(Some),
            }
        } else if site.pure {
            return Ok(Some(Derived::value(self.build(number, env))));
        }
        match site.op {
            Op::Call(function) if site.flat => {
                let start = self.stacks.scratch.len();
                for &child in code.children(site) {
                    let argument = self.build(child, env);
                    self.stacks.scratch.push(argument);
                }
                let call = self.store.terms.make(function, &self.stacks.scratch[start..]);
                self.stacks.scratch.truncate(start);
                self.enter_call(call, number, guide)
            }
            Op::Constraint { joinable } if site.flat => {
                let [left, right] = [0, 1].map(|side| Derived::value(self.build(code.children(site)[side], env)));
                self.store.constraint(joinable, left, right).map(Some)
            }
            _ => {
                let base = self.stacks.derived.len();
                self.stacks.derived.resize(base + site.arity as usize, Derived::BOTTOM);
                self.push(Frame::Arguments(ArgumentsFrame { site: number, env, guide, base: base as u32, next: 0 }));
                Ok(None)
            }
        }
    }

    /// The c-term at a pure site.
    #[inline(always)]
    fn build(&mut self, number: u32, env: u32) -> Term {
        match self.code.site(number).op {
            Op::Variable { register, .. } => self.stacks.registers[(env + register) as usize],
            Op::Value(term) => term,
            _ => self.build_nested(number, env),
        }
    }

    fn build_nested(&mut self, number: u32, env: u32) -> Term {
        let scratch = &mut self.stacks.scratch;
        for site in &self.code.sites[self.code.site(number).first as usize..=number as usize] {
            let start = scratch.len() - site.arity as usize;
            let term = match site.op {
                Op::Variable { register, .. } => self.stacks.registers[(env + register) as usize],
                Op::Value(term) => term,
                Op::Construct(constructor) => self.store.terms.make(constructor, &scratch[start..]),
                _ => unreachable!("the site is pure"),
            };
            scratch.truncate(start);
            scratch.push(term);
        }
        self.store.meter.work += u64::from(number - self.code.site(number).first) / 4;
        scratch.pop().expect("a site has a term")
    }

    fn unevaluated(&mut self, number: u32, env: u32) -> Result<Derived, Halt> {
        let registers = &self.stacks.registers[env as usize..];
        self.store.unevaluated(self.code, number, registers, &mut self.stacks.derived)
    }

    #[inline(always)]
    pub(super) fn resume_arguments(
        &mut self,
        mut frame: ArgumentsFrame,
        mut last: Option<Derived>,
        demand: Option<&Demand>,
    ) -> Progress {
        let (code, site, top) = (self.code, self.code.site(frame.site), self.stacks.frames.len() - 1);
        let (children, base, arity) = (code.children(site), frame.base as usize, site.arity);
        let (function, optional) = match site.op {
            Op::Call(function) if demand.is_none() => (function, code.function(function).optional),
            _ => (0, 0),
        };
        let slot = |turn: u32| (if turn < arity { turn } else { turn - arity }) as usize;
        loop {
            if let Some(derived) = last.take() {
                self.stacks.derived[base + slot(frame.next - 1)] = derived;
            }
            if frame.next == if optional == 0 { arity } else { 2 * arity } {
                break;
            }
            let (index, late) = (slot(frame.next), frame.next >= arity);
            frame.next += 1;
            if late != (optional & column(index) != 0 && !code.site(children[index]).pure) {
                continue;
            }
            last = if late && !self.may_need(function, base, index) {
                Some(self.unevaluated(children[index], frame.env)?)
            } else {
                self.enter(children[index], frame.env, frame.guide, demand)?
            };
            if last.is_none() {
                self.stacks.frames[top] = Frame::Arguments(frame);
                return Ok(None);
            }
        }

        self.stacks.frames.pop();
        self.store.spend(1)?;
        let premises = &self.stacks.derived[base..];
        let derived = match site.op {
            Op::Construct(constructor) => self.store.rule3(constructor, premises)?,
            Op::Constraint { joinable } => self.store.constraint(joinable, premises[0], premises[1])?,
            Op::Fails => self.store.fails(premises[0])?,
            Op::Call(function) => {
                if code.function(function).generator {
                    self.store.note_width(premises);
                }
                let tuples = self.store.product_size(premises)?;
                if tuples > 1 {
                    self.store.foresee_calls(premises);
                }
                let ArgumentsFrame { site, guide, base, .. } = frame;
                self.store.sharing += u32::from(guide != Guide::NONE && tuples > 1);
                self.push(Frame::Tuples(TuplesFrame { site, function, guide, base, tuples }));
                return Ok(None);
            }
            Op::Variable { .. } | Op::Value(_) => unreachable!("a leaf has no frame"),
        };
        self.stacks.derived.truncate(base);
        Ok(Some(derived))
    }

    /// Whether some rule that the arguments so far leave open needs this one. That makes if-then-else lazy.
    fn may_need(&mut self, function: u32, base: usize, index: usize) -> bool {
        let (arguments, rules, tuple) =
            (&self.stacks.derived[base..], &mut self.stacks.rules, &mut self.stacks.scratch);
        let Ok(tuples @ ..=FEW_TUPLES) = self.store.product_size(arguments) else { return true };
        let start = rules.len();
        (0..tuples).any(|number| {
            self.store.tuple(arguments, number, tuple);
            self.store.unrefuted(self.code, function, tuple, rules);
            tuple.clear();
            rules.drain(start..).any(|rule| self.code.rule(rule).needs & column(index) != 0)
        })
    }

    #[inline(always)]
    pub(super) fn resume_tuples(&mut self, frame: TuplesFrame, mut last: Option<Derived>) -> Progress {
        let base = frame.base as usize;
        let calls = base + self.code.site(frame.site).arity as usize;
        loop {
            self.stacks.derived.extend(last);
            let number = (self.stacks.derived.len() - calls) as u32;
            if number == frame.tuples {
                break;
            }
            let call = self.store.applied_to_tuple(frame.function, &self.stacks.derived[base..calls], number);
            last = self.enter_call(call, frame.site, frame.guide)?;
            if last.is_none() {
                return Ok(None);
            }
        }
        self.stacks.frames.pop();
        self.store.sharing -= u32::from(frame.guide != Guide::NONE && frame.tuples > 1);
        let derived = self.store.rule4(frame.function, &self.stacks.derived[base..])?;
        self.stacks.derived.truncate(base);
        Ok(Some(derived))
    }
}

impl Store<'_> {
    /// Rule 1 for the expression at a site. `stack` is left as it was.
    pub fn unevaluated(
        &mut self,
        code: &Code,
        number: u32,
        registers: &[Term],
        stack: &mut Vec<Derived>,
    ) -> Result<Derived, Halt> {
        for site in &code.sites[code.site(number).first as usize..=number as usize] {
            self.spend(1)?;
            let start = stack.len() - site.arity as usize;
            let derived = match site.op {
                Op::Variable { register, .. } => Derived::value(registers[register as usize]),
                Op::Value(term) => Derived::value(term),
                Op::Construct(constructor) if site.pure => self.rule3(constructor, &stack[start..])?,
                Op::Construct(symbol) | Op::Call(symbol) => self.rule1(symbol, &stack[start..])?,
                Op::Fails => self.rule1(SymbolId::FAILS.index() as u32, &stack[start..])?,
                Op::Constraint { .. } => unreachable!("a constraint is no expression"),
            };
            stack.truncate(start);
            stack.push(derived);
        }
        let derived = stack.pop().expect("a site has an expression");
        derived.proof.value().map_or(Ok(derived), |term| self.rule1_on_term(term))
    }
}
