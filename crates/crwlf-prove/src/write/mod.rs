//! Writes the proofs of the statements, and nothing else, as a certificate.

mod encode;
mod output;
mod records;
mod steps;

use crwlf_check::format::{self, MAGIC, VERSION_3};
use crwlf_syntax::Program;
pub use encode::Numbering;

use crate::budget::Halt;
use crate::paper::Expansion;
use crate::proofs::RecordId;
use crate::store::Store;
use crate::terms::Calls;
use crate::tuning::SMALL_PROOF;
use output::Output;

/// Small proofs are written out in the paper's rules, and so are all where the derived ones are not allowed.
/// That takes memory, and so can fail. After the last certificate the store is of no further use.
pub fn certificate(store: &mut Store, statements: &[RecordId], is_last: bool) -> Result<Vec<u8>, Halt> {
    let is_free = store.budget.options.strategy.is_none();
    let is_plain = !store.may_derive() || (is_free && Expansion::is_possible(store, statements, SMALL_PROOF));
    let (mut expansion, mut steps) = (Expansion::default(), Vec::new());
    for &statement in statements.iter().filter(|_| is_plain) {
        steps.push(expansion.record(store, statement)?.premise);
    }
    drop(expansion);
    // This makes room for the certificate. Only cycles and the paper's steps name their calls.
    if is_last {
        store.calls.freeze();
    }
    if is_last && store.entries.cycles == 0 && store.steps.is_empty() {
        store.calls = Calls::new();
    }

    let mut output = Output::new(store);
    let positions = match is_plain {
        true => steps.into_iter().map(|step| output.write_step(store, step)).collect(),
        false => records::write(&mut output, store, statements),
    };
    Ok(output.finish(store, &positions))
}

/// A certificate in the pruned calculus with no statement and one record, whose fields `record` gives.
pub fn with_one_assertion(program: &Program, tag: u32, record: impl FnOnce(&mut Numbering, &mut Vec<u8>)) -> Vec<u8> {
    let (mut symbols, mut bytes, none) = (Numbering::new(program), MAGIC.to_vec(), Vec::<u32>::new());
    format::append(&mut bytes, &(VERSION_3, symbols.program(), format::Calculus::Pruned, &none, 1u32, tag));
    record(&mut symbols, &mut bytes);
    // There are no statements and no labels.
    format::append(&mut bytes, &(&none, &none));
    bytes
}
