//! Mistakes that the campaign's tests plant in the searches, to show that it would catch them.
//!
//! Only a build with the feature `faults` can switch one on.

/// A way to get a search wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// In an invariant, a call that matches no rule does not fail.
    NoRuleIsNoFailure,
    /// In an invariant, a condition cannot fail.
    ConditionsHold,
    /// In the clauses, no call gives ⊥.
    MissingBottom,
    /// In the clauses, `fails` gives only `false`.
    FailsIsFalse,
    /// One call of a case serves for two of the goal that it is linked to.
    CallUsedTwice,
    /// An induction hypothesis is used on the term itself.
    NotSmaller,
    /// The last form of a type gets no case.
    MissingCase,
    /// Every call is taken to be total.
    NotTotal,
}

#[cfg(feature = "faults")]
thread_local! {
    /// The fault that is switched on in this thread.
    pub static PLANTED: std::cell::Cell<Option<Fault>> = const { std::cell::Cell::new(None) };
}

impl Fault {
    pub(crate) fn is_planted(self) -> bool {
        #[cfg(feature = "faults")]
        return PLANTED.get() == Some(self);
        #[cfg(not(feature = "faults"))]
        false
    }
}
