//! What came of one case.

use std::fmt;

use crate::Property;

/// The rules of Table 2, then those of Table 1.
pub(crate) const RULES: usize = 14 + 6;

/// The records that version 2 adds, in the order of their tags.
pub(crate) const RECORDS: [&str; 5] = ["evaluation", "run", "test run", "reduction", "cycle"];

/// From so many rules on, the checker finds those of a call by a trie when it evaluates.
pub(crate) const WIDE: usize = 9;

/// Who made a derivation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Prover,
    Model,
}

/// A property that a case breaks.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Violation {
    /// The property.
    pub property: Property,
    /// The statements that break it.
    pub detail: String,
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}: {}", self.property, self.detail)
    }
}

/// The result of examining a case or a certificate.
#[derive(Clone, Debug, Default)]
pub struct Findings {
    held: [bool; Property::ALL.len()],
    violations: Vec<Violation>,
    /// A failure was compared with the enumerator, and some rule of the failing call matched.
    pub(crate) failure_beyond_clash: bool,
    /// A failure was compared with a whole denotation.
    pub(crate) failure_uncut: bool,
    /// An accepted evaluation or cycle derives a call of a function with [`WIDE`] rules or more.
    pub(crate) is_wide: bool,
    /// The uses of each rule in accepted certificates, by origin.
    pub(crate) rules: [[u64; 2]; RULES],
    pub(crate) records: [[u64; 2]; RECORDS.len()],
    /// The goals of a Curry module, and those of which both sides found all values, and the same.
    pub(crate) goals: u64,
    pub(crate) goals_agreed: u64,
    /// The valid forgeries that were read beside their source, and the claims that then came out as checked.
    pub(crate) forgeries: u64,
    pub(crate) forged_claims: u64,
    pub(crate) prover_steps: u64,
    /// Those that were accepted, by their version.
    pub(crate) certificates: [Vec<Vec<u8>>; 3],
}

impl Findings {
    /// Whether the premise of the property held, so that its conclusion was put to the test.
    pub fn held(&self, property: Property) -> bool {
        self.held[property as usize]
    }

    /// The first violation of each property that is broken.
    pub fn violations(&self) -> &[Violation] {
        &self.violations
    }

    pub(crate) fn violation(&self, property: Property) -> Option<&Violation> {
        self.violations.iter().find(|violation| violation.property == property)
    }

    /// Notes that the premise holds, and whether the conclusion does.
    pub(crate) fn require(&mut self, property: Property, conclusion: bool, detail: impl FnOnce() -> String) {
        self.held[property as usize] = true;
        if !conclusion && self.violation(property).is_none() {
            self.violations.push(Violation { property, detail: detail() });
        }
    }
}
