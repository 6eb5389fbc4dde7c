//! What a case is tested for.

use std::fmt;

use serde::{Deserialize, Serialize};

macro_rules! properties {
    ($($variant:ident, $name:literal, $claim:literal;)*) => {
        /// A claim about every case. It has a premise, which only some cases meet.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
        #[non_exhaustive]
        pub enum Property {
            $(#[doc = $claim] #[serde(rename = $name)] $variant,)*
        }

        impl Property {
            /// Every property, in the order of reports.
            pub const ALL: &[Property] = &[$(Property::$variant),*];

            /// What it claims, in one line.
            pub fn claim(self) -> &'static str {
                match self {
                    $(Property::$variant => $claim,)*
                }
            }
        }

        /// The name in reports.
        impl fmt::Display for Property {
            fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.pad(match self {
                    $(Property::$variant => $name,)*
                })
            }
        }
    };
}

properties! {
    Theorem2, "theorem-2", "an expression that fails has no CRWL value";
    Theorem1, "theorem-1", "SASs of consistent expressions are consistent";
    Corollary1, "corollary-1", "no constraint holds beside its complement";
    Proposition1, "proposition-1", "the four relations keep their laws";
    Proposition2, "proposition-2", "statements survive refinement";
    Proposition3, "proposition-3", "statements survive total substitutions";
    Proposition4a, "proposition-4a", "each member of a SAS is a CRWL value";
    Proposition4b, "proposition-4b", "each CRWL value is in some SAS";
    Proposition4cd, "proposition-4cd", "both tables prove the same conditions";
    Proposition5, "proposition-5", "each CRWL value fits a member of each SAS";
    SameValues, "same-values", "without fails the calculi agree";
    Table1, "table-1", "the enumerator finds what Table 1 derives";
    DrawnAccepted, "drawn-accepted", "the checker accepts random derivations";
    NearMissRejected, "near-miss-rejected", "the checker rejects a false side condition";
    ProvedAccepted, "proved-accepted", "the checker accepts the prover's certificates";
    Verdicts, "verdicts", "each verdict is what the certificate states";
    Completeness, "completeness", "the prover decides what a derivation decides";
    NothingLeft, "nothing-left", "no derivation decides a goal given up for good";
    Determinism, "determinism", "the same goals give the same bytes";
    Auto, "auto", "auto is the paper calculus, unless pruning is safe";
    RoundTrip, "round-trip", "printed programs read back as themselves";
    NoPanic, "no-panic", "nothing panics";
    Admissible, "admissible", "the derived rules give no more than Table 2";
    Wellfounded, "wellfounded", "a SAS by cycles has the CRWL values";
    Strategies, "strategies", "the prover's strategies agree";
    FreeVariables, "free-variables", "the answers are those of the instances";
    Claims, "claims", "no forgery gets a false claim shown as checked";
    Invariants, "invariants", "what an invariant covers fails on no instance";
    Refutations, "refutations", "what a closed set or a model refutes has no instance";
    Induction, "induction", "what induction proves holds of each instance";
    Translation, "translation", "a Curry goal has the values that an interpreter finds";
}
