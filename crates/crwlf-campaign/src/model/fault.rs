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
}

#[cfg(not(test))]
impl Planted {
    pub fn is(self, _: Fault) -> bool {
        false
    }

    pub fn any(self) -> bool {
        false
    }
}
