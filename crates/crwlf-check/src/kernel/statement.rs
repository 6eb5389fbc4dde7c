//! What a step concludes.

/// A term of a checked certificate. An argument's id is below its parent's.
///
/// Two c-terms are equal exactly if their ids are. A term with a call in it may have several ids.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TermId(pub(super) u32);

impl TermId {
    /// A small number, for indexing tables. Not every number is used.
    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What a term starts with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    /// A symbol, by number. ⊥, F and the free variables of statements are symbols.
    Symbol(u32),
    /// A variable of a program rule.
    Variable(u32),
}

/// The four constraints.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// ⋈, written `==`
    Joinable,
    /// `<>`
    Divergent,
    /// The failure of ⋈, written `>/<`
    NotJoinable,
    /// The failure of <>, written `</>`
    NotDivergent,
}

impl Relation {
    /// The complementary constraint.
    pub fn complement(self) -> Relation {
        match self {
            Relation::Joinable => Relation::NotJoinable,
            Relation::Divergent => Relation::NotDivergent,
            Relation::NotJoinable => Relation::Joinable,
            Relation::NotDivergent => Relation::Divergent,
        }
    }
}

/// `left relation right`
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Constraint {
    pub relation: Relation,
    pub left: TermId,
    pub right: TermId,
}

/// The conclusion of a step. `S` is a SAS; the API gives it as a slice in increasing order of id.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Statement<S> {
    /// `e ◁ C`
    Sas(TermId, S),
    /// `f(t̄) ◁_R C`: the number of R, the call and C.
    Contribution(u32, TermId, S),
    /// A constraint, by Table 2.
    Constraint(Constraint),
    /// `e → t`, by Table 1.
    Reduces(TermId, TermId),
    /// ⋈ or <>, by Table 1.
    CrwlConstraint(Constraint),
}
