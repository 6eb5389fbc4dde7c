//! The contributions by rule 8, which a certificate leaves implicit.

use crwlf_check::format::{BOTTOM, Kind};
use crwlf_check::{Head, Statement, TermId};
use hashbrown::HashSet;

use crate::view::View;

/// The most contributions by rule 8 that are all spelt out under one rule 4.
pub(crate) const SPELT: usize = 200;
/// How many are spelt out when there are more.
const SAMPLE: usize = 3;

/// A program rule whose patterns clash with a tuple.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Clash {
    pub rule: u32,
    pub tuple: Vec<TermId>,
}

pub(crate) struct Clashes {
    pub function: u32,
    pub spelt: Vec<Clash>,
    pub omitted: u128,
}

impl<'a> View<'a> {
    /// The pairs that the step of a call leaves out: all if they are at most `most`, or else the first few.
    pub fn clashes(&self, step: u32, most: usize) -> Clashes {
        let Head::Symbol(function) = self.checked.term(self.sas(step).0).0 else { unreachable!("a call has a symbol") };
        let rules = self.rules_of(function);
        let (sets, listed): (Vec<&[TermId]>, Vec<_>) = match self.steps.applied(step) {
            Some(applied) => (
                applied.arguments.iter().map(|&argument| self.sas(argument).1).collect(),
                applied.contributions.iter().map(|&step| self.pair(step)).collect(),
            ),
            None => {
                let pair = |tried: u32| (self.tuple(step), self.steps.tried[tried as usize].rule);
                (self.tuple(step).chunks(1).collect(), self.steps.tried(step).map(pair).collect())
            }
        };
        // The checker has walked this product, so it is not large.
        let tuples: usize = sets.iter().map(|set| set.len()).product();
        let count = tuples as u128 * rules.len() as u128 - listed.len() as u128;
        let wanted = if count <= most as u128 { count as usize } else { SAMPLE.min(most) };

        let mut spelt = Vec::new();
        if wanted > 0 {
            let listed: HashSet<_> = listed.into_iter().collect();
            for tuple in (0..tuples).map(|number| nth_tuple(&sets, number)) {
                let implicit = rules.iter().filter(|&&rule| !listed.contains(&(&tuple[..], rule)));
                spelt.extend(implicit.take(wanted - spelt.len()).map(|&rule| Clash { rule, tuple: tuple.clone() }));
                self.bounds.spend(tuple.len());
                if spelt.len() == wanted {
                    break;
                }
            }
        }
        self.bounds.spend(spelt.len() * sets.len());
        Clashes { function, spelt, omitted: count - wanted as u128 }
    }

    /// The tuple and the program rule of a contribution.
    pub fn pair(&self, contribution: u32) -> (&'a [TermId], u32) {
        let Statement::Contribution(rule, call, _) = self.checked.conclusion(contribution) else {
            unreachable!("the checker lets rule 4 list only contributions")
        };
        (self.checked.term(call).1, rule)
    }

    /// A subterm of the tuple and the pattern that it clashes with, unless they lie too deep to look for.
    pub fn witness(&self, clash: &Clash) -> Option<(TermId, TermId)> {
        let is_rigid = |head| match head {
            Head::Symbol(symbol) => {
                symbol != BOTTOM && self.checked.symbols()[symbol as usize].kind == Kind::Constructor
            }
            Head::Variable(_) => false,
        };
        let patterns = self.checked.term(self.checked.rules()[clash.rule as usize].head).1;
        let mut open = vec![clash.tuple.iter().zip(patterns)];
        for _ in 0..1000 {
            let Some((&term, &pattern)) = open.last_mut()?.next() else {
                open.pop();
                continue;
            };
            let ((head, inside), (wanted, patterns)) = (self.checked.term(term), self.checked.term(pattern));
            if term != pattern && is_rigid(head) && is_rigid(wanted) {
                if head != wanted {
                    return Some((term, pattern));
                }
                open.push(inside.iter().zip(patterns));
            }
        }
        None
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
