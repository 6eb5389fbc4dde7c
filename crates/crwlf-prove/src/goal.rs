//! What a SAS says of a goal.

use crwlf_syntax::{Goal, Relation, TermId};

use crate::code::Code;
use crate::lazy::Question;
use crate::meter::Halt;
use crate::sets::Set;
use crate::store::{Derived, Proof, Store};
use crate::terms::Term;

/// A goal, less its expression.
pub enum Aim {
    Evaluate,
    /// The members are sorted.
    Sas(Vec<Term>),
    /// `==` or `<>` if true, and otherwise the failure of one.
    Constraint(bool),
    Reduce(Term),
}

pub enum Finding {
    Proved(Proof),
    Refuted(Proof),
    /// Not by this SAS.
    Open,
}

impl Aim {
    /// Adds the goal's expression to the code, and returns its site.
    pub fn new(code: &mut Code, goal: &Goal) -> (u32, Aim) {
        let value = |term: &TermId| code.value(*term).expect("the syntax allows only c-terms here");
        let (expression, aim) = match goal {
            Goal::Evaluate(e) => (e, Aim::Evaluate),
            Goal::Reduce(e, t) => (e, Aim::Reduce(value(t))),
            Goal::Sas(e, members) => {
                let mut members: Vec<Term> = members.iter().map(value).collect();
                members.sort_unstable();
                members.dedup();
                (e, Aim::Sas(members))
            }
            Goal::Constraint(condition) => {
                let positive = matches!(condition.relation, Relation::Joinable | Relation::Divergent);
                return (code.add_constraint(condition, &[]), Aim::Constraint(positive));
            }
        };
        (code.add_expression(*expression, &[], false), aim)
    }

    pub fn question(&self, depth: Option<u32>) -> Question {
        match self {
            Aim::Evaluate => Question::Members(depth),
            Aim::Constraint(_) => Question::Members(None),
            Aim::Sas(members) => Question::Outside(members.clone()),
            Aim::Reduce(term) => Question::Above(*term),
        }
    }

    pub fn judge(&self, store: &mut Store, derived: Derived) -> Result<Finding, Halt> {
        let Derived { proof, set } = derived;
        Ok(match self {
            Aim::Evaluate if store.is_complete(set) => Finding::Proved(proof),
            Aim::Constraint(positive) if set != Set::BOTTOM && *positive == (set == Set::TRUE) => {
                Finding::Proved(proof)
            }
            Aim::Constraint(_) if set != Set::BOTTOM => Finding::Refuted(proof),
            Aim::Evaluate | Aim::Constraint(_) => Finding::Open,
            Aim::Sas(wanted) if store.members(&set) == wanted => Finding::Proved(proof),
            Aim::Sas(wanted) => {
                let members = store.members(&set).to_vec();
                let consistent = |store: &mut Store, t, u| !store.compare(t, u).inconsistent;
                if covers(store, wanted, &members, consistent)? { Finding::Open } else { Finding::Refuted(proof) }
            }
            &Aim::Reduce(target) => {
                let mut finding = Finding::Refuted(proof);
                for member in store.members(&set).to_vec() {
                    let found = store.compare(target, member);
                    if found.approximates() {
                        return Ok(Finding::Proved(crate::crwl::reduction(store, proof, member, target)?));
                    } else if !found.inconsistent {
                        finding = Finding::Open;
                    }
                }
                finding
            }
        })
    }

    /// The members of a goal `e ◁ C` that a less informative derivation than the best one could still prove.
    pub fn partial_sas(&self, store: &mut Store, best: Option<Set>) -> Result<Option<&[Term]>, Halt> {
        let Aim::Sas(wanted) = self else { return Ok(None) };
        let partial = wanted.iter().any(|&term| !store.is_complete(Set(term)));
        let below = |store: &mut Store, t, u| store.compare(t, u).approximates();
        let possible = match best.map(|set| store.members(&set).to_vec()) {
            Some(members) if partial => covers(store, wanted, &members, below)?,
            _ => partial,
        };
        Ok(possible.then_some(wanted))
    }
}

/// Whether each term of either sorted list is related to one of the other.
fn covers(
    store: &mut Store,
    left: &[Term],
    right: &[Term],
    related: fn(&mut Store, Term, Term) -> bool,
) -> Result<bool, Halt> {
    for (these, those, flipped) in [(left, right, false), (right, left, true)] {
        for &this in these.iter().filter(|this| those.binary_search(this).is_err()) {
            store.spend(those.len() as u64 / 4)?;
            if !those.iter().any(|&that| if flipped { related(store, that, this) } else { related(store, this, that) })
            {
                return Ok(false);
            }
        }
    }
    Ok(true)
}
