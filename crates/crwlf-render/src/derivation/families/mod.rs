//! Runs the checker, and hands each record to its family. A new family is one file here, and an entry in the table.
//!
//! The least that it does is to give an account of each record by [`Steps::tell`], as `reductions` does. If the record
//! makes an assertion and no step, the account goes into [`Steps::asserted`] in place of [`Steps::made`].
//!
//! What is kept means something only once the checker has accepted the whole file.

pub mod evaluations;
mod induction;
mod invariants;
pub mod paper;
mod reductions;
mod refutations;
pub mod runs;

use crwlf_check::explain::Event;
use crwlf_check::{Checked, Error, Fault, Options, Place};

use crate::derivation::steps::{Family, Steps};

/// What is kept here may take this part of the checker's limit on memory.
const SHARE: u64 = 3;

fn table(room: usize) -> Vec<Box<dyn Family>> {
    vec![
        Box::new(paper::Paper),
        Box::new(evaluations::Evaluations::default()),
        Box::new(runs::Runs::new(room)),
        Box::new(reductions::Reductions),
        Box::new(invariants::Invariants::default()),
        Box::new(refutations::Refutations::default()),
        Box::new(induction::Induction::default()),
    ]
}

pub fn check(bytes: &[u8], options: Options) -> Result<(Checked, Steps), Error> {
    let limit = options.limits.max_memory;
    // Positions in the tables must fit 32 bits.
    let room = usize::try_from((limit.saturating_mul(1 << 20) / SHARE).min(u32::MAX.into())).unwrap_or(usize::MAX);
    let mut kept = Some((table(room), Steps::default()));
    // The family of the record in hand, and where that starts.
    let mut open: Option<(usize, usize)> = None;
    let checked = crwlf_check::explain(bytes, options, &mut |event| {
        let Some((families, steps)) = &mut kept else { return };
        if let Event::Record { tag, offset } = event {
            open.inspect(|&(family, start)| families[family].close(&bytes[start..], steps));
            open = families.iter().position(|family| family.takes(tag)).map(|family| (family, offset));
        }
        open.inspect(|&(family, _)| families[family].see(event, steps));
        kept.take_if(|(families, steps)| steps.bytes() + families.iter().map(|f| f.bytes()).sum::<usize>() > room);
    })?;
    let (mut families, mut steps) = kept.ok_or(Fault::Limit("--max-memory", limit).at(Place::File))?;
    open.inspect(|&(family, start)| families[family].close(&bytes[start..], &mut steps));
    families.iter_mut().for_each(|family| family.finish(&checked, &mut steps));
    // If some assertion has no account, it is not known which have the others.
    if steps.asserted.len() != checked.print_assertions(0).len() {
        steps.asserted.clear();
    }
    Ok((checked, steps))
}
