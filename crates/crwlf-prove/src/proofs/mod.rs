//! What has been derived, and how, in the three forms that a certificate can hold.

mod entries;
mod records;
mod steps;
mod trace;

pub use entries::{Assumption, Entries, Entry, EntryId, Kind, Marks, Obstacle};
pub use records::{Field, Lemma, Method, RecordId, Records, Refutation, Subject};
pub use steps::{Derived, Inference, Premise, StepId, Steps};
pub use trace::{Move, Trace, Word};
