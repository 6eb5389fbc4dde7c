//! What a certified set says about the values of its expression.

use std::hash::BuildHasher;

use crwlf_check::format::FAIL;
use crwlf_check::{Checked, Head, Statement, TermId};
use hashbrown::{DefaultHashBuilder, HashSet};

use crate::Question;
use crate::fold::Fold;

/// The set of a statement `e <| C`, or `e <~ K` if it is approximate.
#[derive(Clone, Copy, Debug)]
pub struct Sas<'a> {
    checked: &'a Checked,
    step: u32,
    members: &'a [TermId],
}

/// One way to solve a goal for its unknowns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer<'a> {
    /// A term for each of [`Question::unknowns`].
    pub bindings: &'a [TermId],
    /// A value that the goal then has. That of a constraint is `true`.
    pub value: TermId,
}

impl<'a> Sas<'a> {
    /// The set that a step concludes, if it concludes one.
    pub fn of(checked: &'a Checked, step: u32) -> Option<Self> {
        match checked.conclusion(step) {
            Statement::Sas(_, members) | Statement::Contribution(_, _, members) => Some(Sas { checked, step, members }),
            _ => None,
        }
    }

    /// The certificate that the terms belong to.
    pub fn checked(self) -> &'a Checked {
        self.checked
    }

    /// Every member.
    pub fn members(self) -> &'a [TermId] {
        self.members
    }

    /// The members without ⊥ or F. Each is a value of the expression, whether or not the set is complete.
    pub fn values(self) -> impl Iterator<Item = TermId> + use<'a> {
        self.members.iter().copied().filter(move |&member| self.is_value(member))
    }

    /// One of the values, read as an answer to a goal with unknowns. `None` if it has not that shape.
    pub fn answer(self, question: &Question, value: TermId) -> Option<Answer<'a>> {
        let (&value, bindings) = self.checked.term(value).1.split_last()?;
        (bindings.len() == question.unknowns.len()).then_some(Answer { bindings, value })
    }

    /// Whether a set of any certificate has other values. It goes by hashes, so a difference may just be missed.
    pub fn differs_in_values(self, other: Sas) -> bool {
        let hasher = DefaultHashBuilder::default();
        let hashes = |sas: Sas| {
            let name = |head| if let Head::Symbol(symbol) = head { sas.checked.print_symbol(symbol) } else { "" };
            let mut fold = Fold::new(sas.checked);
            let hash = |value| fold.of(value, |head, arguments: &[u64]| hasher.hash_one((name(head), arguments)));
            sas.values().map(hash).collect::<HashSet<_>>()
        };
        hashes(self) != hashes(other)
    }

    /// Whether a term holds neither ⊥ nor F.
    pub fn is_value(self, member: TermId) -> bool {
        !self.checked.has_bottom(member) && !self.checked.has_fail(member)
    }

    /// Whether no member holds ⊥, so that the values are all there are.
    pub fn is_complete(self) -> bool {
        !self.members.iter().any(|&member| self.checked.has_bottom(member))
    }

    /// Whether the set is `{F}`.
    pub fn is_failure(self) -> bool {
        matches!(self.members, &[only] if self.checked.term(only).0 == Head::Symbol(FAIL))
    }

    /// Whether the set is partial and rests on derived rules. Then some SAS refines it, but it need not be one.
    pub fn is_approximate(self) -> bool {
        self.checked.is_approximate(self.step)
    }
}
