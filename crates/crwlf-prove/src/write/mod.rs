//! Writes the proofs of the statements, and nothing else, as a certificate.

mod encode;
mod output;
mod records;
mod steps;

pub use encode::Numbering;

use crate::paper::Expansion;
use crate::proofs::RecordId;
use crate::store::Store;
use crate::tuning::SMALL_PROOF;
use output::Output;

/// Small proofs are written out in the paper's rules, and so are all where the derived ones are not allowed.
pub fn certificate(store: &mut Store, statements: &[RecordId]) -> Vec<u8> {
    let is_free = store.budget.options.strategy.is_none();
    let is_plain = !store.may_derive() || (is_free && Expansion::is_possible(store, statements, SMALL_PROOF));
    let positions;
    let mut output = Output::new(store);
    if is_plain {
        let mut expansion = Expansion::default();
        let mut expand = |&record| expansion.record(store, record).expect("the limits have been lifted").premise;
        let premises: Vec<_> = statements.iter().map(&mut expand).collect();
        drop(expansion);
        store.calls.freeze();
        positions = premises.into_iter().map(|premise| output.write_step(store, premise)).collect();
    } else {
        store.calls.freeze();
        positions = records::write(&mut output, store, statements);
    }
    output.finish(store, &positions)
}
