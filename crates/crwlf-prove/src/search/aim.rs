//! What a goal asks, and what a statement makes of it.

use crwlf_syntax::{Condition, Goal, Relation, TermId};

use crate::budget::{Budget, Halt};
use crate::code::{Code, SiteId};
use crate::lazy::Question;
use crate::paper::Expansion;
use crate::proofs::{Method, RecordId};
use crate::store::Store;
use crate::terms::{Holds, Set, Term, Terms};

pub struct Aim {
    pub goal: Goal,
    /// The expression or the constraint.
    pub site: SiteId,
    /// What a lazy run evaluates. For `e -> t` with a total t that is `e == t`, which ends a branch at a difference.
    pub lazy_site: SiteId,
    pub wish: Wish,
}

pub enum Wish {
    Evaluate,
    /// The members are sorted.
    Sas(Vec<Term>),
    /// `==` or `<>` if true, and otherwise the failure of one.
    Constraint(bool),
    Reduce(Term),
}

pub enum Finding {
    Proved(RecordId),
    Refuted(RecordId),
    /// Not by this statement.
    Open,
}

impl Aim {
    pub fn new(code: &mut Code, terms: &Terms, goal: &Goal) -> Aim {
        let value = |term: &TermId| code.value(*term).expect("the syntax allows only c-terms here");
        let (site, wish) = match goal {
            Goal::Evaluate(e) => (code.add_goal(*e), Wish::Evaluate),
            &Goal::Reduce(left, right) if !terms.has(value(&right), Holds::BOTTOM) => {
                let wish = Wish::Reduce(value(&right));
                let lazy_site = code.add_goal_constraint(&Condition { relation: Relation::Joinable, left, right });
                return Aim { goal: goal.clone(), site: code.children(lazy_site)[0], lazy_site, wish };
            }
            Goal::Reduce(e, t) => {
                let wish = Wish::Reduce(value(t));
                (code.add_goal(*e), wish)
            }
            Goal::Sas(e, members) => {
                let mut members: Vec<Term> = members.iter().map(value).collect();
                members.sort_unstable();
                members.dedup();
                (code.add_goal(*e), Wish::Sas(members))
            }
            Goal::Constraint(constraint) => {
                let is_positive = matches!(constraint.relation, Relation::Joinable | Relation::Divergent);
                (code.add_goal_constraint(constraint), Wish::Constraint(is_positive))
            }
        };
        Aim { goal: goal.clone(), site, lazy_site: site, wish }
    }

    pub fn question(&self, store: &mut Store) -> Question {
        match &self.wish {
            Wish::Evaluate => Question::Members { depth: store.budget.options.depth.unwrap_or(u32::MAX) },
            Wish::Sas(members) => Question::Outside(store.sets.collect(&mut store.terms, members.iter().copied())),
            Wish::Constraint(_) => Question::Any,
            &Wish::Reduce(target) => Question::Above(target),
        }
    }

    /// Whether a statement that decides nothing is still worth reporting.
    pub fn takes_partial_result(&self) -> bool {
        matches!(self.wish, Wish::Evaluate | Wish::Sas(_))
    }

    pub fn judge(&self, store: &mut Store, record: RecordId) -> Result<Finding, Halt> {
        let set = store.records[record].set;
        Ok(match self.wish {
            Wish::Evaluate if store.is_complete(set) => Finding::Proved(record),
            Wish::Constraint(is_positive) if set == Set::of_verdict(Some(is_positive)) => Finding::Proved(record),
            Wish::Constraint(_) if set != Set::BOTTOM => Finding::Refuted(record),
            Wish::Evaluate | Wish::Constraint(_) => Finding::Open,
            Wish::Sas(ref wanted) => judge_set(store, wanted, record)?,
            Wish::Reduce(target) => self.judge_reduction(store, target, record),
        })
    }

    fn judge_reduction(&self, store: &mut Store, target: Term, mut record: RecordId) -> Finding {
        if let Method::Comparison([left, _]) = store.records[record].method {
            record = left;
        }
        let (subject, set) = (store.records[record].subject, store.records[record].set);
        let (reduces, may_reduce) = if store.records.site(subject) == self.site {
            let (terms, members) = (&store.terms, store.sets.members(&set));
            let reduces = members.iter().any(|&member| terms.is_below(target, member, store.budget));
            (reduces, members.iter().any(|&member| terms.are_consistent(target, member, store.budget)))
        } else {
            (set == Set::TRUE, set != Set::FALSE)
        };
        match (reduces, may_reduce) {
            (true, _) => {
                Finding::Proved(store.records.add(subject, Set::of(target), Method::Reduction(record, target), None))
            }
            (false, true) => Finding::Open,
            (false, false) => Finding::Refuted(record),
        }
    }

    /// The members of a goal `e <| C` that a less informative derivation than the best one could still prove.
    pub fn partial_sas(&self, store: &mut Store, best: Option<RecordId>) -> Result<Option<&[Term]>, Halt> {
        let Wish::Sas(wanted) = &self.wish else { return Ok(None) };
        let is_partial = wanted.iter().any(|&member| store.terms.has(member, Holds::BOTTOM));
        let is_possible = match best.map(|best| store.sets.sorted(store.records[best].set)) {
            Some(members) if is_partial => covers(store, wanted, &members, Terms::is_below)?,
            _ => is_partial,
        };
        Ok(is_possible.then_some(wanted))
    }
}

fn judge_set(store: &mut Store, wanted: &[Term], record: RecordId) -> Result<Finding, Halt> {
    let (subject, set) = (store.records[record].subject, store.records[record].set);
    let members = store.sets.sorted(set);
    Ok(match () {
        _ if !covers(store, wanted, &members, Terms::are_consistent)? => Finding::Refuted(record),
        _ if members != wanted => Finding::Open,
        _ if store.is_complete(set) => Finding::Proved(record),
        // With ⊥ in it, only the paper's own rules derive just that set.
        _ if Expansion::is_possible(store, &[record], usize::MAX) => {
            let premise = Expansion::default().record(store, record)?.premise;
            Finding::Proved(store.records.add(subject, set, Method::Paper(premise), None))
        }
        _ => Finding::Open,
    })
}

/// Whether each term of either sorted list is related to one of the other.
fn covers(
    store: &mut Store,
    left: &[Term],
    right: &[Term],
    related: fn(&Terms, Term, Term, &mut Budget) -> bool,
) -> Result<bool, Halt> {
    for (these, those, is_flipped) in [(left, right, false), (right, left, true)] {
        for &this in these.iter().filter(|this| those.binary_search(this).is_err()) {
            store.spend(those.len() / 4)?;
            let mut pairs = those.iter().map(|&that| if is_flipped { (that, this) } else { (this, that) });
            if !pairs.any(|(t, u)| related(&store.terms, t, u, store.budget)) {
                return Ok(false);
            }
        }
    }
    Ok(true)
}
