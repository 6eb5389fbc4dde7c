//! What comes of a call: where its results are from, and the contributions by rule 8, which are left implicit.

use crwlf_check::format::{FAIL, Kind};
use crwlf_check::{Head, TermId};
use hashbrown::HashSet;

use crate::derivation::rule::Standing;
use crate::derivation::steps::{Made, NONE, optional};
use crate::derivation::view::{Attempt, Evaluated, Shape, VISITS, View};

/// The most contributions by rule 8 that are all spelt out under one rule 4.
pub const SPELT: usize = 200;
/// How many are spelt out when there are more.
const SAMPLE: usize = 3;

/// A program rule whose patterns clash with a tuple.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Clash {
    pub rule: u32,
    pub tuple: Vec<TermId>,
}

pub struct Clashes {
    pub function: u32,
    pub spelt: Vec<Clash>,
    pub omitted: u64,
}

impl<'a> View<'a> {
    /// The attempts that the step of a call has, each with its tuple and its rule.
    pub fn listed(&self, step: u32) -> Vec<((&'a [TermId], u32), Attempt)> {
        let contributions = self.steps.applied(step).unwrap_or_default().contributions;
        let inner = |tried| ((self.tuple(step), self.steps.tried[tried as usize].rule), Attempt::Inner(step, tried));
        let listed = contributions.iter().map(|&step| (self.pair(step), Attempt::Step(step)));
        listed.chain(self.steps.tried(step).map(inner)).collect()
    }

    /// The pairs that the step of a call leaves out: all if they are at most `most`, or else the first few.
    pub fn clashes(&self, step: u32, most: usize) -> Clashes {
        let Head::Symbol(function) = self.checked.term(self.sas(step).0).0 else { unreachable!("a call has a symbol") };
        let rules = self.rules_of(function);
        let sets: Vec<&[TermId]> = match self.steps.applied(step) {
            Some(applied) => applied.arguments.iter().map(|&argument| self.sas(argument).1).collect(),
            None => self.tuple(step).chunks(1).collect(),
        };
        let listed = self.listed(step);
        // The checker has walked this product, so it is not large.
        let tuples: usize = sets.iter().map(|set| set.len()).product();
        let count = (tuples as u64).saturating_mul(rules.len() as u64) - listed.len() as u64;
        let wanted = if count <= most as u64 { count as usize } else { SAMPLE.min(most) };

        let mut spelt = Vec::new();
        if wanted > 0 {
            let listed: HashSet<_> = listed.into_iter().map(|(pair, _)| pair).collect();
            for tuple in (0..tuples).map(|number| nth_tuple(&sets, number)) {
                let implicit = rules.iter().filter(|&&rule| !listed.contains(&(&tuple[..], rule)));
                spelt.extend(implicit.take(wanted - spelt.len()).map(|&rule| Clash { rule, tuple: tuple.clone() }));
                self.spend(tuple.len());
                if spelt.len() == wanted {
                    break;
                }
            }
        }
        self.spend(spelt.len() * sets.len());
        Clashes { function, spelt, omitted: count - wanted as u64 }
    }

    /// A way down the tuple and the patterns of a clash, to where they differ, unless that is too deep to look for.
    pub fn way_to_clash(&self, clash: &Clash) -> Option<Vec<(TermId, TermId)>> {
        let is_rigid = |head| matches!(head, Head::Symbol(s @ FAIL..) if self.symbol(s).kind == Kind::Constructor);
        let patterns = self.checked.term(self.checked.rules()[clash.rule as usize].head).1;
        let (mut open, mut way) = (vec![clash.tuple.iter().zip(patterns)], Vec::new());
        for _ in 0..1000 {
            way.truncate(open.len().checked_sub(1)?);
            let Some((&term, &pattern)) = open.last_mut()?.next() else {
                open.pop();
                continue;
            };
            let ((head, inside), (wanted, patterns)) = (self.checked.term(term), self.checked.term(pattern));
            if term != pattern && is_rigid(head) && is_rigid(wanted) {
                way.push((term, pattern));
                if head != wanted {
                    return Some(way);
                }
                open.push(inside.iter().zip(patterns));
            }
        }
        None
    }

    /// Whether a step joins what each rule contributes to a call.
    pub fn lists_contributions(&self, step: u32) -> bool {
        self.steps.rule(step).standing == Standing::Paper(2, 4) || matches!(self.steps.made(step), Made::Call { .. })
    }

    pub fn fails(&self, evaluated: Evaluated) -> bool {
        matches!(self.set(evaluated), &[only] if self.is_fail(only))
    }

    /// The members of a set other than ⊥, and than F, which the paper's rule 4 keeps beside real results.
    pub fn known(&self, evaluated: Evaluated) -> impl Iterator<Item = TermId> + Clone {
        self.set(evaluated).iter().copied().filter(|&t| !self.is_fail(t) && !self.is_bottom(t))
    }

    /// The one result of an expression, if it is evaluated far enough to have no other.
    pub fn only(&self, evaluated: Evaluated) -> Option<TermId> {
        let mut results = self.set(evaluated).iter().copied().filter(|&t| !self.is_fail(t));
        results.next().filter(|&only| results.next().is_none() && !self.is_bottom(only))
    }

    /// The attempt that gives a member of the set of a call, and the member as it is there, before any cut. That of
    /// an assumed call is traced to its witness, which does not lead round the cycle.
    pub fn origin(&self, call: Evaluated, mut member: TermId) -> Option<(Attempt, TermId)> {
        let has = |evaluated, member| self.set(evaluated).binary_search(&member).is_ok();
        let source = |steps: &[u32], member| steps.iter().copied().find(|&step| has(Evaluated::Step(step), member));
        let mut step = source(&self.parts(call), member)?;
        loop {
            self.spend(1);
            step = match self.steps.made(step) {
                Made::Call { witness, .. } if self.steps.cycle_of(step).is_some() => optional(witness)?,
                Made::Narrowed { from, depth: NONE } => source(self.steps.links(from), member)?,
                Made::Narrowed { from, .. } => {
                    let &whole = self.steps.links(from).first()?;
                    member = self.above(Evaluated::Step(whole), member)?;
                    whole
                }
                _ => break,
            };
        }
        let gives = |&attempt: &Attempt| self.attempted(attempt).body.is_some_and(|body| has(body, member));
        self.attempts(step).find(gives).map(|attempt| (attempt, member))
    }

    /// The parts of a call, each as it is before any cut.
    pub fn uncut_parts(&self, call: Evaluated) -> Vec<u32> {
        let uncut = |&step: &u32| match self.steps.made(step) {
            Made::Narrowed { from, depth } if depth != NONE && !self.is_spent() => {
                self.steps.links(from).first().copied().inspect(|_| self.spend(1))
            }
            _ => None,
        };
        self.parts(call).into_iter().filter_map(|step| std::iter::successors(Some(step), uncut).last()).collect()
    }

    pub fn matches_no_rule(&self, call: Evaluated) -> bool {
        let is_stuck = |step| matches!(self.steps.made(step), Made::Call { tried, .. } if tried.range().is_empty());
        let is_call = || matches!(self.shape(call), Shape::Call(..));
        self.fails(call) && is_call() && self.uncut_parts(call).into_iter().all(is_stuck)
    }

    /// The attempt that makes the whole set of a call, if there is just one.
    pub fn only_attempt(&self, call: Evaluated) -> Option<Attempt> {
        let [part] = self.uncut_parts(call)[..] else { return None };
        let mut attempts = self.attempts(part);
        attempts.next().filter(|_| attempts.next().is_none() && self.steps.cycle_of(part).is_none())
    }

    /// A member of a set that a term is below.
    pub fn above(&self, evaluated: Evaluated, term: TermId) -> Option<TermId> {
        let set = self.set(evaluated);
        if set.binary_search(&term).is_ok() {
            return Some(term);
        }
        self.spend(set.len());
        set.iter().copied().take_while(|_| !self.is_spent()).find(|&member| self.is_below(term, member))
    }

    /// Whether a c-term is another with ⊥ for some subterms, as far as a short look tells.
    fn is_below(&self, lower: TermId, upper: TermId) -> bool {
        let mut pending = vec![(lower, upper)];
        for _ in 0..VISITS {
            let Some((lower, upper)) = pending.pop() else { break };
            if lower != upper && !self.is_bottom(lower) {
                let ((head, parts), (other, others)) = (self.checked.term(lower), self.checked.term(upper));
                if head != other {
                    return false;
                }
                self.spend(parts.len());
                pending.extend(parts.iter().copied().zip(others.iter().copied()).take(VISITS));
            }
        }
        true
    }
}

fn nth_tuple(sets: &[&[TermId]], mut number: usize) -> Vec<TermId> {
    let digit = |set: &&[TermId]| {
        let member = set[number % set.len()];
        number /= set.len();
        member
    };
    let mut tuple: Vec<TermId> = sets.iter().rev().map(digit).collect();
    tuple.reverse();
    tuple
}
