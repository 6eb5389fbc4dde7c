//! The table of the families of rules. `docs/contributing.md` walks through adding one.

#[cfg(feature = "cycles")]
mod cycles;
#[cfg(feature = "evaluations")]
mod evaluations;
#[cfg(test)]
mod example;
#[cfg(feature = "induction")]
pub(crate) mod induction;
#[cfg(feature = "invariants")]
mod invariants;
#[cfg(any(feature = "induction", feature = "refutations"))]
mod lists;
#[cfg(feature = "reductions")]
mod reductions;
#[cfg(feature = "refutations")]
pub(crate) mod refutations;
#[cfg(feature = "runs")]
pub(crate) mod runs;
#[cfg(any(test, feature = "evaluations", feature = "reductions", feature = "refutations", feature = "runs"))]
mod shared;

use super::derivation::Derivation;
use super::flaw::{Flaw, Result};
use crate::explain::Event;
use crate::format::{VERSION, VERSION_2, VERSION_3, tag};

pub(crate) struct Family {
    /// That of its folder and its feature too.
    pub name: &'static str,
    /// It is called once the program is read. A build without the family has none.
    start: Option<Start>,
    /// The first format version that has its records.
    version: u32,
    /// The tag of each, below 256, and what an error calls it.
    records: &'static [(u32, &'static str)],
    /// Every other family whose code it runs. A certificate that rests on it rests on these.
    pub uses: &'static [&'static str],
}

type Start = fn(&mut Derivation) -> Result<Box<dyn Rules>>;

trait Rules {
    /// Reads the fields of one record and checks them. It concludes steps, or makes assertions.
    fn check(&mut self, d: &mut Derivation, tag: u32) -> Result<()>;
}

/// A row with these fields, and with its `start` only if its feature is on.
macro_rules! family {
    ($name:literal, $start:path, $version:expr, $records:expr, $uses:expr) => {{
        #[cfg(feature = $name)]
        let start: Option<Start> = Some($start);
        #[cfg(not(feature = $name))]
        let start = None;
        Family { name: $name, start, version: $version, records: &$records, uses: &$uses }
    }};
}

pub(crate) const TABLE: &[Family] = &[
    // This row only gives the core a name.
    Family { name: "paper", start: None, version: VERSION, records: &[], uses: &[] },
    family!("evaluations", evaluations::start, VERSION_2, [(tag::EVALUATION, "an evaluation")], []),
    family!("runs", runs::start, VERSION_2, [(tag::RUN, "a run"), (tag::TEST_RUN, "a test run")], []),
    family!("reductions", reductions::start, VERSION_2, [(tag::REDUCTION, "a reduction")], []),
    family!("cycles", cycles::start, VERSION_2, [(tag::CYCLE, "a cycle")], ["evaluations"]),
    family!("invariants", invariants::start, VERSION_3, [(tag::INVARIANT, "an invariant")], []),
    family!(
        "refutations",
        refutations::start,
        VERSION_3,
        [(tag::ALL_VALUES, "a list of all values"), (tag::NEVER_PASSES, "a refutation")],
        []
    ),
    family!(
        "induction",
        induction::start,
        VERSION_3,
        [(tag::ALWAYS_TRUE, "an induction"), (tag::NEVER_TRUE, "a refutation by induction")],
        ["reductions"]
    ),
    #[cfg(test)]
    example::ROW,
];

/// The row of the family that has the record of this tag, and the record's name.
pub(crate) fn record(tag: u32) -> Option<(usize, &'static str)> {
    let name = |family: &Family| family.records.iter().find(|record| record.0 == tag).map(|record| record.1);
    TABLE.iter().enumerate().find_map(|(row, family)| Some((row, name(family)?)))
}

/// The rules of each row, if they are built.
pub(super) struct Started(Vec<Option<Box<dyn Rules>>>);

impl Started {
    pub fn new(d: &mut Derivation) -> Result<Self> {
        TABLE.iter().map(|family| family.start.map(|start| start(d)).transpose()).collect::<Result<_>>().map(Started)
    }

    pub fn check(&mut self, d: &mut Derivation, tag: u32, admit: &mut dyn FnMut(usize) -> Result<()>) -> Result<()> {
        let Some((row, _)) = record(tag).filter(|&(row, _)| TABLE[row].version <= d.version) else {
            return Flaw::UnknownTag { of: "step", tag }.reject();
        };
        admit(row)?;
        let rules = self.0[row].as_mut().ok_or(Flaw::NotBuilt(TABLE[row].name))?;
        d.observer.tell(|| Event::Record { tag, offset: d.reader.start });
        rules.check(d, tag)
    }
}
