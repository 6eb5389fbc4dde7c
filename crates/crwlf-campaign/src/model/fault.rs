//! Mistakes that tests plant in the model, to show that a campaign would catch them.

/// A way to get the calculus wrong. Outside this crate's own tests none can be switched on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    Rule4SkipsRule,
    Rule4SkipsTuple,
    /// A variable of a head is bound to the argument itself, not to one of its values.
    RunTimeChoice,
    /// Rules `l -> l` are dropped. That changes nothing in CRWL, but can leave a function without rules.
    FunctionWithoutRules,
    /// Each rule 4 of a derivation picks its own calculus.
    MixedCalculi,
    PruningDropsBottom,
    Rule6SkipsCondition,
    /// A condition that was not proved is taken to have failed.
    Rule7WithoutPremise,
    BottomClashes,
    VariableClashes,
    Rule9AcceptsPartial,
    FailDiverges,
    Rule11WithExists,
    Rule12WithExists,
    Rule13AcceptsBottom,
    Rule14AcceptsFail,
    /// A cycle assumes a value that no witness has.
    MissingWitness,
    /// `fails` gives true of a failure that is only assumed.
    NegatesOpenAssumption,
    UncleanGuardCatches,
    /// A condition of a record is never looked at.
    Unchecked(Slip),
    /// Each occurrence of a free variable chooses for itself.
    FreeVariableNotShared,
    /// Each occurrence of a local variable is evaluated by itself.
    LocalVariableNotShared,
    /// Free variables range over constants of other goals too.
    WiderDomain,
    /// The interpreter of FlatCurry evaluates the arguments of a partial application to get its normal form.
    NormalFormEntersFunctions,
    /// A certificate is read by its own names and labels, and all that it says is taken as checked.
    CertificateIsBelieved,
    /// A claim that the source does not bear out is shown like the others.
    UncheckedMarkIsLost,
}

macro_rules! slips {
    ($($(#[$meaning:meta])* $slip:ident,)*) => {
        /// A way to break a condition of `spec/format-2.md`. A checker must reject a record with one.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Slip {
            $($(#[$meaning])* $slip,)*
        }

        impl Slip {
            pub const ALL: &[Slip] = &[$(Slip::$slip),*];
        }
    };
}

slips! {
    /// A cycle in a calculus other than the wellfounded one.
    CycleNotAskedFor,
    /// A witness with the member F, or with ⊥ inside a member.
    UnfitWitness,
    /// An assumed call derives to another set.
    Undischarged,
    /// A failure that is only assumed is passed to a call that negates it.
    SuspectNegates,
    /// A cut or a gather takes an open set.
    TakesOpenSet,
    /// A lemma or a vouch is about another expression.
    NotCovered,
    /// Inspect forces a cell for which some row has a variable.
    ForcesForVariable,
    VouchesForUnknown,
    DecidesUnknown,
    /// A test run concludes a failure, though a branch is unknown.
    UnknownBranch,
    WitnessWithoutFailure,
    /// The target of a reduction is below no member.
    OtherTarget,
    /// A reduction holds F or `fails`.
    ReducesBeyondCrwl,
}

/// The fault that is switched on, if any.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Planted(#[cfg(test)] pub Option<Fault>);

#[cfg(test)]
impl Planted {
    pub fn is(self, fault: Fault) -> bool {
        self.0 == Some(fault)
    }

    pub fn any(self) -> bool {
        self.0.is_some()
    }

    /// Whether the fault is in the model of the records of version 2.
    pub fn is_in_records(self) -> bool {
        use Fault::*;
        matches!(self.0, Some(MissingWitness | NegatesOpenAssumption | UncleanGuardCatches | Unchecked(_)))
    }
}

#[cfg(not(test))]
impl Planted {
    pub fn is(self, _: Fault) -> bool {
        false
    }

    pub fn any(self) -> bool {
        false
    }

    pub fn is_in_records(self) -> bool {
        false
    }
}
