//! Evaluates a call on c-terms: one contribution for each rule that does not clash.

use super::guide::Guide;
use super::{Evaluator, Frame, Progress};
use crate::demand::Demand;
use crate::matching::Match;
use crate::sets::Set;
use crate::store::Derived;
use crate::terms::Term;

const NO_RULE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub struct CallFrame {
    pub call: Term,
    site: u32,
    guide: Guide,
    /// The low half of the meter when it was entered.
    started: u32,
    /// Where its registers, its untried rules and its contributions start on their stacks.
    env: u32,
    rules: u32,
    contributions: u32,
    /// The rule in hand, its guide, and where the derivations of its conditions start.
    rule: u32,
    inner: Guide,
    conditions: u32,
}

impl Evaluator<'_> {
    #[inline(always)]
    pub(super) fn enter_call(&mut self, call: Term, site: u32, guide: Guide) -> Progress {
        self.store.spend(1)?;
        let tabled = match guide {
            Guide::NONE => self.consult(call)?,
            _ => self.recall(call, guide, site),
        };
        if tabled.is_none() {
            self.store.meter.work += 1;
            let stacks = &mut self.stacks;
            let (env, rules, contributions) = (stacks.registers.len(), stacks.rules.len(), stacks.derived.len());
            stacks.registers.extend(self.store.terms.arguments(call).iter().copied());
            self.store.candidates(
                self.code,
                self.store.terms.symbol(call),
                &mut stacks.registers,
                env,
                &mut stacks.rules,
            );
            let (env, rules, contributions) = (env as u32, rules as u32, contributions as u32);
            let (rule, inner, conditions, started) = (NO_RULE, Guide::NONE, 0, self.store.meter.work as u32);
            self.push(Frame::Call(CallFrame {
                call,
                site,
                guide,
                started,
                env,
                rules,
                contributions,
                rule,
                inner,
                conditions,
            }));
        }
        Ok(tabled)
    }

    #[inline(always)]
    pub(super) fn resume_call(
        &mut self,
        mut frame: CallFrame,
        mut last: Option<Derived>,
        demand: Option<&Demand>,
    ) -> Progress {
        let (code, top, call) = (self.code, self.stacks.frames.len() - 1, frame.call);
        let function = self.store.terms.symbol(call);
        let tuple_end = frame.env as usize + self.store.terms.arity(function);
        loop {
            while frame.rule == NO_RULE {
                if self.stacks.rules.len() == frame.rules as usize {
                    return self.finish_call(frame, function);
                }
                let number = self.stacks.rules.pop().expect("a rule is left");
                self.stacks.registers.truncate(tuple_end);
                let found = self.store.matches(code, code.rule(number), &mut self.stacks.registers, frame.env as usize);
                let inner = match (found, demand) {
                    (Match::Clash, _) => continue,
                    (Match::Blocked, _) => None,
                    (Match::Yes, None) => Some(Guide::NONE),
                    (Match::Yes, Some(demand)) => self.push_guide(demand, frame.guide, frame.site, number, frame.env),
                };
                match inner {
                    Some(inner) => {
                        (frame.rule, frame.inner, frame.conditions) = (number, inner, self.stacks.derived.len() as u32);
                    }
                    None => self.stacks.derived.push(self.store.rule5(number, call)?),
                }
            }

            let rule = code.rule(frame.rule);
            let (conditions, decided) = (code.conditions(rule), &self.stacks.derived[frame.conditions as usize..]);
            let next = conditions.get(decided.len());
            let contribution = match (last.take(), next) {
                (Some(body), None) => self.store.rule6(frame.rule, call, body, decided)?,
                (Some(failure), Some(_)) if failure.set == Set::FALSE => {
                    self.store.rule7(frame.rule, call, decided.len(), failure)?
                }
                (Some(condition), Some(_)) => {
                    self.stacks.derived.push(condition);
                    continue;
                }
                (None, None) if decided.iter().any(|condition| condition.set != Set::TRUE) => {
                    self.store.rule5(frame.rule, call)?
                }
                (None, next) => {
                    last = self.enter(*next.unwrap_or(&rule.body), frame.env, frame.inner, demand)?;
                    if last.is_none() {
                        self.stacks.frames[top] = Frame::Call(frame);
                        return Ok(None);
                    }
                    continue;
                }
            };
            self.stacks.derived.truncate(frame.conditions as usize);
            self.stacks.derived.push(contribution);
            self.pop_guide(frame.inner);
            frame.rule = NO_RULE;
        }
    }

    #[inline(always)]
    fn finish_call(&mut self, frame: CallFrame, function: u32) -> Progress {
        let contributions = &self.stacks.derived[frame.contributions as usize..];
        self.store.meter.work += contributions.len() as u64;
        let derived = self.store.call(frame.call, contributions, self.code.function(function).rules.len())?;
        self.enter_result(frame.call, derived, frame.guide == Guide::NONE);
        if frame.guide != Guide::NONE {
            let work = (self.store.meter.work as u32).wrapping_sub(frame.started);
            self.keep(frame.call, frame.guide, frame.site, derived, work);
        }
        self.stacks.derived.truncate(frame.contributions as usize);
        self.stacks.registers.truncate(frame.env as usize);
        self.stacks.frames.pop();
        Ok(Some(derived))
    }
}
