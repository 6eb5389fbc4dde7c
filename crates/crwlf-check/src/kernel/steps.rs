//! The conclusions of the steps accepted so far, at twelve bytes each, and their sets.

use super::budget::Budget;
use super::flaw::Result;
use super::statement::{Constraint, Relation, Statement, TermId};
use super::terms::{Terms, has};

/// A SAS. It is never empty.
#[derive(Clone, Copy)]
pub(crate) enum Set {
    One(TermId),
    /// A position in `Steps::sets`.
    Many(u32),
}

/// What is known of a step besides its conclusion, as bits.
pub(crate) mod mark {
    pub const USED: u8 = 1;
    pub const APPROXIMATE: u8 = 2;
    /// It may be claimed, and no record may refer to it.
    pub const FINAL: u8 = 32;
    // The rest are set by evaluations and cycles.
    pub const CALL_STEP: u8 = 4;
    pub const OPEN: u8 = 8;
    pub const NEGATES: u8 = 16;
}

/// How to read the two numbers of an entry.
#[derive(Clone, Copy)]
enum Shape {
    One,
    /// The second is a position in `Steps::sets`.
    Many,
    /// The second is a position in `Steps::contributions`.
    Contribution,
    Constraint(Relation),
    Reduces,
    CrwlConstraint(Relation),
}

pub(crate) struct Entry {
    /// The expression that the step is about, or the left side of its constraint.
    pub about: TermId,
    second: TermId,
    shape: Shape,
    /// That of the record which made it.
    pub tag: u8,
    pub marks: u8,
}

/// Where a set of several members stands in `Steps::members`: once in increasing order, and once in its own.
struct Span {
    sorted: u32,
    ordered: u32,
    count: u32,
    has_bottom: bool,
}

#[derive(Default)]
pub(crate) struct Steps {
    pub entries: Vec<Entry>,
    contributions: Vec<(u32, Set)>,
    sets: Vec<Span>,
    members: Vec<TermId>,
    /// The set that was stored or recalled last. A call often just passes it on.
    latest: u32,
}

impl Steps {
    #[inline(always)]
    pub fn push(&mut self, budget: &Budget, conclusion: Statement<Set>, tag: u32, marks: u8) -> Result<()> {
        let (about, second, shape) = match conclusion {
            Statement::Sas(e, Set::One(t)) => (e, t, Shape::One),
            Statement::Sas(e, Set::Many(position)) => (e, TermId(position), Shape::Many),
            Statement::Contribution(rule, call, set) => {
                budget.push(&mut self.contributions, (rule, set))?;
                (call, TermId(self.contributions.len() as u32 - 1), Shape::Contribution)
            }
            Statement::Constraint(c) => (c.left, c.right, Shape::Constraint(c.relation)),
            Statement::Reduces(e, t) => (e, t, Shape::Reduces),
            Statement::CrwlConstraint(c) => (c.left, c.right, Shape::CrwlConstraint(c.relation)),
        };
        budget.push(&mut self.entries, Entry { about, second, shape, tag: tag as u8, marks })
    }

    #[inline(always)]
    pub fn get(&self, step: usize) -> Statement<Set> {
        let Entry { about: left, second: right, shape, .. } = self.entries[step];
        match shape {
            Shape::One => Statement::Sas(left, Set::One(right)),
            Shape::Many => Statement::Sas(left, Set::Many(right.0)),
            Shape::Contribution => {
                let (rule, set) = self.contributions[right.index()];
                Statement::Contribution(rule, left, set)
            }
            Shape::Constraint(relation) => Statement::Constraint(Constraint { relation, left, right }),
            Shape::Reduces => Statement::Reduces(left, right),
            Shape::CrwlConstraint(relation) => Statement::CrwlConstraint(Constraint { relation, left, right }),
        }
    }

    /// The same as `get`, with the members of the set in increasing order.
    pub fn conclusion(&self, step: usize) -> Statement<&[TermId]> {
        let second = &self.entries[step].second;
        match self.get(step) {
            Statement::Sas(e, Set::One(_)) => Statement::Sas(e, std::slice::from_ref(second)),
            Statement::Sas(e, Set::Many(position)) => Statement::Sas(e, self.span(position, |span| span.sorted)),
            Statement::Contribution(rule, call, _) => {
                Statement::Contribution(rule, call, self.sorted(&self.contributions[second.index()].1))
            }
            Statement::Constraint(constraint) => Statement::Constraint(constraint),
            Statement::Reduces(e, t) => Statement::Reduces(e, t),
            Statement::CrwlConstraint(constraint) => Statement::CrwlConstraint(constraint),
        }
    }

    #[inline(always)]
    pub fn is(&self, step: usize, mark: u8) -> bool {
        self.entries[step].marks & mark != 0
    }

    #[inline(always)]
    pub fn sorted<'s>(&'s self, set: &'s Set) -> &'s [TermId] {
        match set {
            Set::One(member) => std::slice::from_ref(member),
            Set::Many(position) => self.span(*position, |span| span.sorted),
        }
    }

    /// The members in the order in which they were stored.
    #[inline(always)]
    pub fn ordered<'s>(&'s self, set: &'s Set) -> &'s [TermId] {
        match set {
            Set::One(member) => std::slice::from_ref(member),
            Set::Many(position) => self.span(*position, |span| span.ordered),
        }
    }

    /// Whether ⊥ occurs in a member.
    #[inline(always)]
    pub fn has_bottom(&self, terms: &Terms, set: Set) -> bool {
        match set {
            Set::One(member) => terms.has(member, has::BOTTOM),
            Set::Many(position) => self.sets[position as usize].has_bottom,
        }
    }

    /// Appends the members in their order.
    #[inline(always)]
    pub fn recall(&mut self, budget: &Budget, set: Set, list: &mut Vec<TermId>) -> Result<()> {
        if let Set::Many(position) = set {
            self.latest = position;
        }
        budget.extend(list, self.ordered(&set))
    }

    fn span(&self, position: u32, start: impl Fn(&Span) -> u32) -> &[TermId] {
        let span = &self.sets[position as usize];
        &self.members[start(span) as usize..][..span.count as usize]
    }

    /// Makes a set of terms that are distinct, and of which there is one at least.
    #[inline(always)]
    pub fn store(&mut self, terms: &Terms, members: &[TermId]) -> Result<Set> {
        if let [member] = *members { Ok(Set::One(member)) } else { self.store_many(terms, members) }
    }

    fn store_many(&mut self, terms: &Terms, members: &[TermId]) -> Result<Set> {
        let budget = &terms.budget;
        assert!(!members.is_empty(), "no rule gives an empty SAS");
        if self.sets.is_empty() || self.ordered(&Set::Many(self.latest)) != members {
            let ordered = self.members.len();
            budget.extend(&mut self.members, members)?;
            if !members.is_sorted() {
                budget.extend(&mut self.members, members)?;
                self.members[ordered + members.len()..].sort_unstable();
            }
            let (sorted, count) = ((self.members.len() - members.len()) as u32, members.len() as u32);
            self.latest = self.sets.len() as u32;
            let has_bottom = members.iter().any(|&t| terms.has(t, has::BOTTOM));
            budget.push(&mut self.sets, Span { sorted, ordered: ordered as u32, count, has_bottom })?;
        }
        Ok(Set::Many(self.latest))
    }
}
